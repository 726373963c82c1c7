//! One result in plain text: input, expected, got and how to run it again.

use std::fmt::Write;

use crate::protocol::{FileFormat, Point, Polyline, Quantity, Sample};
use crate::record::{CaseResult, Outcome};
use crate::text;

/// The most lines of a case's file, and of a message, that are shown.
const FILE_LINES: usize = 80;
const MESSAGE_LINES: usize = 12;

const LABEL_WIDTH: usize = 10;

/// The outcome, the case and the first line of its message.
pub(crate) fn one_line(result: &CaseResult) -> String {
    let outcome = result.outcome.name().to_uppercase();
    match result
        .message
        .as_deref()
        .and_then(|message| message.lines().next())
    {
        Some(why) => format!("{outcome} {}: {}", result.case, text::shorten(why, 140)),
        None => format!("{outcome} {}", result.case),
    }
}

/// A block of labelled lines; `with_file` adds the IFC file.
pub(crate) fn in_full(result: &CaseResult, with_file: bool) -> String {
    let mut block = format!("{} {}\n", result.outcome.name().to_uppercase(), result.case);
    let mut add = |label: &str, body: &str, limit: usize| {
        for (number, line) in body.lines().take(limit).enumerate() {
            let label = if number == 0 { label } else { "" };
            let _ = writeln!(block, "  {label:LABEL_WIDTH$}{}", text::shorten(line, 400));
        }
        if body.lines().nth(limit).is_some() {
            let _ = writeln!(block, "  {:LABEL_WIDTH$}…", "");
        }
    };
    add(
        "why",
        result.message.as_deref().unwrap_or_default(),
        MESSAGE_LINES,
    );
    add("cause", result.cause.as_deref().unwrap_or_default(), 1);
    add("reading", &result.readings.join(", "), 1);
    add("catches", &result.catches, 1);
    add("clause", &result.clause, 1);
    add("input", &input(result), 1);
    if with_file {
        let file = result
            .written
            .as_ref()
            .map_or(Some(&result.file), |it| it.file.as_ref());
        add("file", file.map_or("", |file| &file.text), FILE_LINES);
    }
    // A written file is compared all along, and the message has the worst place.
    if result.written.is_none() {
        let (expected, got) = at_the_worst_point(result);
        let source = if result.expected_by_kernel {
            " (the kernel's)"
        } else {
            ""
        };
        add("expected", &(expected + source), 1);
        add("got", &got, 1);
    }
    if !result.rerun.is_empty() {
        let _ = writeln!(block, "  {:LABEL_WIDTH$}{}", "rerun", result.rerun);
    }
    text::printable(&block).into_owned()
}

fn input(result: &CaseResult) -> String {
    if !result.attributes.is_empty() {
        let cells = result
            .attributes
            .iter()
            .map(|(name, value)| format!("{name} = {value}"));
        let what = result
            .written
            .as_ref()
            .map_or(&*result.entity, |_| "the design");
        return format!("{what}: {}", cells.collect::<Vec<_>>().join(", "));
    }
    let mark = if result.file.format == FileFormat::Spf {
        '#'
    } else {
        'i'
    };
    format!(
        "{} {mark}{} of the case's file",
        result.entity, result.curve
    )
}

fn at_the_worst_point(result: &CaseResult) -> (String, String) {
    let failed = result
        .aspects
        .iter()
        .find(|aspect| aspect.outcome == Outcome::Fail);
    let aspect = failed.or(result.aspects.first());
    let quantity = aspect.map_or(Quantity::Position, |aspect| aspect.quantity);
    let errors = aspect.map_or(&[][..], |aspect| &aspect.errors);
    let worst = errors
        .iter()
        .max_by(|a, b| a[1].total_cmp(&b[1]))
        .map(|[distance, _]| *distance);
    let is_unmeasured = |sample: &Sample| {
        !errors
            .iter()
            .any(|[distance, _]| *distance == sample.distance)
    };
    let is_missing =
        |sample: &Sample| is_unmeasured(sample) && !values(&sample.point, quantity).is_empty();
    let index = result.expected.iter().position(is_missing);
    let index = index.or_else(|| {
        result
            .expected
            .iter()
            .position(|s| Some(s.distance) == worst)
    });
    let show = |sample: &Sample| {
        let values = Some(values(&sample.point, quantity)).filter(|values| !values.is_empty());
        format!(
            "at {}: {}",
            text::number(sample.distance),
            values.as_deref().unwrap_or("nothing")
        )
    };

    if let Some(polyline) = &result.polyline {
        let ends = result
            .expected
            .first()
            .into_iter()
            .chain(result.expected.last())
            .map(show);
        return (ends.collect::<Vec<_>>().join("; "), outlines(polyline));
    }
    let expected = match (
        &result.rule,
        index.and_then(|index| result.expected.get(index)),
    ) {
        (_, Some(sample)) => show(sample),
        (Some(rule), None) => format!("a rejection, for the rule {rule}"),
        (None, None) => String::new(),
    };
    let got = match index.and_then(|index| result.got.get(index)) {
        Some(sample) => show(sample),
        None if result.expected.is_empty() && result.outcome == Outcome::Pass => {
            "a rejection".into()
        }
        None if result.expected.is_empty() => "no rejection".into(),
        None => "no points".into(),
    };
    (expected, got)
}

/// A polyline by the ends of each of its views.
pub(crate) fn outlines(polyline: &Polyline) -> String {
    let views = [
        outline("in space", &polyline.space),
        outline("in plan", &polyline.plan),
        outline("in profile", &polyline.profile),
    ];
    let views: Vec<String> = views.into_iter().flatten().collect();
    format!("a polyline {}", views.join("; "))
}

fn outline<const N: usize>(view: &str, vertices: &[[f64; N]]) -> Option<String> {
    let show = |vertex: &[f64; N]| vertex.map(text::number).join(", ");
    Some(format!(
        "{view} from ({}) to ({})",
        show(vertices.first()?),
        show(vertices.last()?)
    ))
}

/// The values of one quantity, as `x = 1, y = 2`.
pub(crate) fn values(point: &Point, quantity: Quantity) -> String {
    let up = |axis: usize| point.up.map(|up| up[axis]);
    let named = match quantity {
        Quantity::Position => vec![
            ("distance", point.distance_along),
            ("x", point.x),
            ("y", point.y),
            ("z", point.z),
        ],
        Quantity::Direction => vec![
            ("tx", point.tx),
            ("ty", point.ty),
            ("tz", point.tz),
            ("up x", up(0)),
            ("up y", up(1)),
            ("up z", up(2)),
        ],
        Quantity::Cant => vec![
            ("cant_left", point.cant_left),
            ("cant_right", point.cant_right),
        ],
        Quantity::Bank => vec![
            ("bank", point.bank),
            ("up x", up(0)),
            ("up y", up(1)),
            ("up z", up(2)),
        ],
    };
    let given = named
        .into_iter()
        .filter_map(|(name, value)| Some(format!("{name} = {}", text::number(value?))));
    given.collect::<Vec<_>>().join(", ")
}
