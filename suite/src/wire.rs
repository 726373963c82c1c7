//! The protocol as JSON Lines.

use std::borrow::Cow;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::protocol::design::Entries;
use crate::protocol::{Answer, Description, Mesh, Point, Polyline, Quantity, Reply, Request};
use crate::{questions, text};

pub(crate) const VERSION: u32 = 1;

pub(crate) fn start() -> String {
    json!({"command": "start", "protocol": VERSION}).to_string()
}

/// `path` is where the request's file has been put.
pub(crate) fn request(seq: u64, path: &str, request: &Request) -> String {
    let form = questions::of(request.question).form();
    if let Some(design) = &request.design {
        let design = Entries::of(design).to_json();
        return json!({"command": form.command, "seq": seq, form.instance: design}).to_string();
    }
    let mut line = json!({
        "command": form.command,
        "seq": seq,
        "file": path,
        form.instance: request.curve,
        "entity": request.entity,
        "dialect": request.dialect,
    });
    if let Some(asked_at) = form.asked_at {
        line[format!("{asked_at}s")] = json!(request.distances);
    }
    line.to_string()
}

pub(crate) fn stop() -> String {
    json!({"command": "stop"}).to_string()
}

/// Reads the answer to `start`.
pub(crate) fn description(line: &[u8]) -> Result<Description, String> {
    #[derive(Deserialize)]
    struct Versioned {
        protocol: u32,
    }
    let Versioned { protocol } = parse(line)?;
    if protocol != VERSION {
        return Err(format!(
            "it speaks protocol {protocol}, and this ifc-gauge speaks {VERSION}"
        ));
    }
    parse(line)
}

/// Reads the answer to the request numbered `seq`.
pub(crate) fn reply(line: &[u8], seq: u64) -> Result<Reply, String> {
    #[derive(Deserialize)]
    struct Fields {
        seq: u64,
        points: Option<Vec<Option<Point>>>,
        polyline: Option<Polyline>,
        mesh: Option<Mesh>,
        ifc: Option<String>,
        unsupported: Option<String>,
        rejected: Option<String>,
        error: Option<String>,
        violations: Option<Vec<String>>,
        omits: Option<Vec<Quantity>>,
    }
    let fields: Fields = parse(line)?;
    if fields.seq != seq {
        return Err(format!(
            "it answered request {} when asked request {seq}",
            fields.seq
        ));
    }
    let points = fields
        .points
        .map(|all| all.into_iter().map(Option::unwrap_or_default).collect());
    let answers = [
        points.map(Answer::Points),
        fields.polyline.map(Answer::Polyline),
        fields.mesh.map(Answer::Mesh),
        fields.ifc.map(|text| Answer::File(text.into())),
        fields.unsupported.map(Answer::Unsupported),
        fields.rejected.map(Answer::Rejected),
        fields.error.map(Answer::Error),
    ];
    let mut answers = answers.into_iter().flatten();
    let (Some(answer), None) = (answers.next(), answers.next()) else {
        return Err(
            "a reply needs exactly one of points, polyline, mesh, ifc, unsupported, rejected and error"
                .into(),
        );
    };
    Ok(Reply {
        violations: fields.violations.unwrap_or_default(),
        omits: fields.omits.unwrap_or_default(),
        ..answer.into()
    })
}

fn parse<T: DeserializeOwned>(line: &[u8]) -> Result<T, String> {
    // The lossy reading is slow on a mesh of some megabytes.
    let line = str::from_utf8(line).map_or_else(|_| String::from_utf8_lossy(line), Cow::Borrowed);
    let line = line.trim_start_matches('\u{feff}').trim();
    let quoted = text::shorten(line, 120);
    if !line.starts_with('{') {
        return Err(format!(
            "it printed `{quoted}`, which is no JSON object; anything but replies belongs on standard error"
        ));
    }
    serde_json::from_str(line)
        .or_else(|_| serde_json::from_str(&null_for_non_finite(line)))
        .map_err(|why| format!("cannot read its reply `{quoted}`: {why}"))
}

/// Replaces the words that Python and C print for numbers that JSON lacks.
fn null_for_non_finite(line: &str) -> String {
    const WORDS: [&str; 7] = ["-Infinity", "Infinity", "NaN", "-nan", "nan", "-inf", "inf"];
    let mut json = String::with_capacity(line.len());
    let (mut rest, mut in_string, mut escaped) = (line, false, false);
    while let Some(next) = rest.chars().next() {
        let may_start_word = !in_string && matches!(next, '-' | 'I' | 'N' | 'n' | 'i');
        let word = may_start_word.then(|| WORDS.iter().find_map(|word| rest.strip_prefix(word)));
        if let Some(after) = word.flatten() {
            json.push_str("null");
            rest = after;
            continue;
        }
        in_string ^= next == '"' && !escaped;
        escaped = next == '\\' && !escaped;
        json.push(next);
        rest = &rest[next.len_utf8()..];
    }
    json
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn non_finite_numbers_are_missing_values_but_text_is_kept() {
        let line = br#"{"seq":1,"points":[{"x":NaN,"y":-Infinity,"z":-2},null],"violations":["a \"NaN\\"]}"#;
        let reply = reply(line, 1).unwrap();
        let first = Point {
            z: Some(-2.0),
            ..Point::default()
        };
        assert_eq!(reply.answer, Answer::Points(vec![first, Point::default()]));
        assert_eq!(reply.violations, [r#"a "NaN\"#]);
    }

    #[test]
    fn a_malformed_reply_is_explained() {
        for (line, cause) in [
            (r#"{"seq":1}"#, "exactly one of"),
            (r#"{"seq":1,"points":[],"error":"x"}"#, "exactly one of"),
            (r#"{"seq":2,"points":[]}"#, "request 2 when asked request 1"),
            (r#"{"seq":1,"points":[{"x":"1"}]}"#, "expected f64"),
            (
                r#"{"seq":1,"polyline":{"space":[[1,2]]}}"#,
                "2 coordinates in place of 3",
            ),
            ("Welcome!", "belongs on standard error"),
        ] {
            let message = reply(line.as_bytes(), 1).unwrap_err();
            assert!(message.contains(cause), "{message}");
        }
    }
}
