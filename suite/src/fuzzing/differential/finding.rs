//! A shrunk disagreement: as a file for a bug report, as a case, and as a row of the list.

use std::fmt::Write;

use super::kind::FORMAT;
use super::trial::Trial;
use super::{FindingKind, Known};
use crate::diagnosis::sole_mistake;
use crate::error::Result;
use crate::protocol::{Capabilities, Quantity};
use crate::record::Flaw;
use crate::run::explain;
use crate::{sheet, text};

pub(crate) struct Finding {
    trial: Trial,
    /// The known mistake that gives the same answer, if there is one.
    pub cause: Option<String>,
    /// The number of the input that it was shrunk from.
    pub first_input: usize,
    /// How many inputs shrank to this kind.
    pub inputs: usize,
}

impl Finding {
    pub(super) fn new(trial: Trial, first_input: usize, capabilities: &Capabilities) -> Self {
        Self {
            cause: sole_mistake(&trial.request, &trial.judgement, capabilities).map(String::from),
            trial,
            first_input,
            inputs: 0,
        }
    }

    /// The first line of what the judge said.
    pub(crate) fn summary(&self) -> &str {
        let message = self.trial.judgement.message.as_deref();
        message.and_then(|it| it.lines().next()).unwrap_or_default()
    }

    /// The file that the implementation was given.
    pub(crate) fn file(&self) -> &[u8] {
        &self.trial.request.file
    }

    /// That file with a comment in its header: the `introduction`, then expected and got.
    pub(crate) fn annotated(&self, introduction: &str) -> String {
        let comment = format!("{introduction}\n{}", self.details());
        let lines: String = comment.lines().map(comment_line).collect();
        String::from_utf8_lossy(self.file()).replacen(
            "HEADER;\n",
            &format!("HEADER;\n/*\n{lines}*/\n"),
            1,
        )
    }

    fn details(&self) -> String {
        let Trial {
            request, judgement, ..
        } = &self.trial;
        let mut details = format!(
            "Curve: {} #{}. Distances and values are in metres and radians.\n{}\n",
            request.entity,
            request.curve,
            judgement.message.as_deref().unwrap_or_default()
        );
        if let Some(cause) = &self.cause {
            _ = writeln!(details, "Likely cause: {cause}");
        }
        let quantity = match judgement.flaw {
            Some(Flaw::Off(quantity) | Flaw::Missing(quantity)) => quantity,
            _ => Quantity::Position,
        };
        for (position, expected) in judgement.expected.iter().enumerate() {
            _ = writeln!(details, "at {}", text::number(expected.distance));
            _ = writeln!(
                details,
                "  expected  {}",
                explain::values(&expected.point, quantity)
            );
            if let Some(got) = judgement.got.get(position) {
                _ = writeln!(
                    details,
                    "  got       {}",
                    explain::values(&got.point, quantity)
                );
            }
        }
        match &judgement.polyline {
            Some(polyline) => {
                _ = writeln!(details, "got {}", explain::outlines(polyline));
                some_vertices(&mut details, "x, y, z", &polyline.space);
                some_vertices(&mut details, "x, y", &polyline.plan);
                some_vertices(&mut details, "distance, z", &polyline.profile);
            }
            None if judgement.got.is_empty() => details.push_str("got no points\n"),
            None => {}
        }
        details
    }

    /// A case table whose files lie beside it.
    pub(crate) fn case_table<'a>(
        all: impl Iterator<Item = (&'a FindingKind, &'a Self)>,
    ) -> Result<Vec<u8>> {
        let rows = all.map(|(kind, finding)| {
            let request = &finding.trial.request;
            let distances: Vec<_> = request
                .distances
                .iter()
                .copied()
                .map(text::number)
                .collect();
            [
                format!("fuzz/{}", kind.slug()),
                "valid".into(),
                finding.cause.clone().unwrap_or_default(),
                request.entity.clone(),
                request.dialect.to_string(),
                distances.join(" "),
                format!("{}.ifc", kind.slug()),
                request.curve.to_string(),
            ]
        });
        sheet::write(
            [
                "id", "verdict", "catches", "clause", "dialects", "at", "file", "curve",
            ],
            rows,
        )
    }

    /// `findings.csv`, which [`Known`] can read.
    pub(crate) fn list<'a>(
        all: impl Iterator<Item = (&'a FindingKind, &'a Self)>,
        seed: u64,
        known: &Known,
    ) -> Result<Vec<u8>> {
        let rows = all.map(|(kind, finding)| {
            [
                kind.to_string(),
                known.covers(kind).to_string(),
                finding.inputs.to_string(),
                format!("{}.ifc", kind.slug()),
                seed.to_string(),
                finding.first_input.to_string(),
                FORMAT.to_string(),
                text::csv_safe(&text::printable(finding.summary())).into_owned(),
            ]
        });
        sheet::write(
            [
                "kind",
                "known",
                "inputs",
                "file",
                "seed",
                "first_input",
                "format",
                "note",
            ],
            rows,
        )
    }
}

fn some_vertices<const N: usize>(details: &mut String, names: &str, vertices: &[[f64; N]]) {
    const MOST: usize = 12;
    for vertex in vertices.iter().step_by(vertices.len() / MOST + 1) {
        _ = writeln!(
            details,
            "  through {names} = {}",
            vertex.map(text::number).join(", ")
        );
    }
}

/// The text may quote the implementation. It must not end the comment, and should not mislead a
/// reader that looks for strings and instances without regard to comments.
fn comment_line(line: &str) -> String {
    let plain = line
        .replace('µ', "u")
        .replace("*/", "* /")
        .replace("/*", "/ *");
    let harmless = |c| match c {
        '\'' => '"',
        ';' => ',',
        ' '..='~' => c,
        _ => '?',
    };
    format!("  {}\n", plain.chars().map(harmless).collect::<String>())
}
