//! The report's words for outcomes, grades, levels, dialects and mistakes.

use crate::cases::{Level, Verdict};
use crate::protocol::Dialect;
use crate::record::{CaseResult, Grade, Outcome};
pub(super) use crate::text::line;

pub(super) fn outcome(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Pass => "passed",
        Outcome::Fail => "failed",
        Outcome::Unsupported => "unsupported",
        Outcome::Error => "gave an error",
        Outcome::Timeout => "timed out",
        Outcome::Open => "not scored",
    }
}

/// Only an error that ended the process is a crash.
pub(super) fn result(result: &CaseResult) -> &'static str {
    if result.crashed {
        "crashed"
    } else {
        outcome(result.outcome)
    }
}

pub(super) fn grade(grade: Grade) -> &'static str {
    match grade {
        Grade::Exact => "exact",
        Grade::Close => "close",
        Grade::Wrong => "wrong",
    }
}

pub(super) fn level_meaning(level: Level) -> &'static str {
    match level {
        Level::Core => "what real roads, railways and buildings commonly hold",
        Level::Edge => "something legal that a real file holds now and then",
        Level::Extreme => "numbers chosen to strain arithmetic",
    }
}

/// Only valid cases have a level.
pub(super) fn level_or_kind(result: &CaseResult) -> &'static str {
    result.level.map_or("invalid or unclear", Level::name)
}

pub(super) fn verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Valid => "Evaluating valid files",
        Verdict::Invalid => "Rejecting invalid files",
        Verdict::Open => "Unclear in the standard",
    }
}

pub(super) fn outcome_meaning(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Pass => "Every point is within the tolerance, or an invalid file was rejected.",
        Outcome::Fail => {
            "A wrong answer, a valid file refused, or an invalid file accepted by a validator."
        }
        Outcome::Unsupported => "The software does not offer this. That is never a pass.",
        Outcome::Error => {
            "It raised an exception, gave a reply that could not be read, or ended its process. A case’s page says which."
        }
        Outcome::Timeout => "No answer came in time.",
        Outcome::Open => "The standard is unclear here, so the answer is recorded and not judged.",
    }
}

pub(super) fn dialect(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Legacy => "Legacy",
        Dialect::Layout => "4.3 layout",
        Dialect::Geometry => "4.3 geometry",
        Dialect::Curve => "Plain curve",
        Dialect::Ifc2x3 => "2X3 solid",
        Dialect::Ifc4 => "4.0 solid",
        Dialect::Ifc4x3 => "4.3 solid",
    }
}

pub(super) fn dialect_meaning(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Legacy => {
            "Alignments of IFC4X1, IFC4X2 and the first release candidate of IFC 4.3."
        }
        Dialect::Layout => "IFC 4.3 alignments, read from their design parameters.",
        Dialect::Geometry => "IFC 4.3 alignments, read from the curves that represent them.",
        Dialect::Curve => "Circles, ellipses, trimmed curves and polylines outside an alignment.",
        Dialect::Ifc2x3 => "Extrusions and swept disks in IFC2X3, answered as triangles.",
        Dialect::Ifc4 => "Extrusions and swept disks in IFC4, answered as triangles.",
        Dialect::Ifc4x3 => "Extrusions and swept disks in IFC 4.3, answered as triangles.",
    }
}

/// What the cases with this kind of mistake test.
pub(super) fn mistake(kind: &str) -> String {
    let known = match kind {
        "basic" | "" => "the basics",
        "sign" => "signs",
        "unit" => "units",
        "range" => "extreme values",
        "approximation" => "approximations",
        "parameter" => "parameters",
        "trim" => "trims",
        "placement" => "placements",
        "default" => "defaults",
        "joint" => "joints",
        "rule" => "rules",
        other => return line(other, 30),
    };
    known.into()
}

/// Such as `a, b and c`.
pub(super) fn and(items: impl IntoIterator<Item = impl Into<String>>) -> String {
    let mut items: Vec<String> = items.into_iter().map(Into::into).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// The first few of a list, and how many more there are.
pub(super) fn some_of(items: &[String], most: usize) -> String {
    match items.split_at_checked(most) {
        Some((first, rest)) if !rest.is_empty() => {
            format!("{} and {} more", first.join(", "), rest.len())
        }
        _ => items.join(", "),
    }
}

/// A time in seconds since 1970, to the minute.
pub(super) fn time(seconds: u64) -> String {
    let time = i64::try_from(seconds)
        .ok()
        .and_then(|s| chrono::DateTime::from_timestamp(s, 0));
    time.map_or_else(
        || "an unknown date".into(),
        |time| time.format("%Y-%m-%d %H:%M UTC").to_string(),
    )
}
