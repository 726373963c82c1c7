//! What a case is about, in a reader's words: its area, and its subject within that area.

use super::folder;
use crate::cases::{Topic, Verdict};
use crate::protocol::Dialect;
use crate::record::CaseResult;

/// A row of the first table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Area {
    Plan,
    Transitions,
    Gradients,
    VerticalArcs,
    Cant,
    Conics,
    Curves,
    Alignments,
    Files,
    Invalid,
}

impl Area {
    fn key_and_title(self) -> (&'static str, &'static str) {
        match self {
            Self::Plan => ("plan", "Lines and arcs in plan"),
            Self::Transitions => ("transitions", "Transition curves"),
            Self::Gradients => ("gradients", "Gradients and parabolas"),
            Self::VerticalArcs => ("vertical-arcs", "Vertical arcs"),
            Self::Cant => ("cant", "Cant"),
            Self::Conics => ("conics", "Circles and ellipses"),
            Self::Curves => ("curves", "Other curves"),
            Self::Alignments => ("alignments", "Whole alignments"),
            Self::Files => ("files", "Units, syntax, structure"),
            Self::Invalid => ("invalid", "Invalid files"),
        }
    }

    pub(super) fn key(self) -> &'static str {
        self.key_and_title().0
    }

    pub(super) fn title(self) -> &'static str {
        self.key_and_title().1
    }

    fn of(topic: Topic) -> Self {
        match topic {
            Topic::Plan => Self::Plan,
            Topic::Vertical => Self::Gradients,
            Topic::Cant => Self::Cant,
            Topic::Conic => Self::Conics,
            Topic::Curve => Self::Curves,
            Topic::Alignment => Self::Alignments,
        }
    }
}

/// The first word of a case id, with its area and title, in the order of the report.
const GROUPS: &[(&str, Area, &str)] = &[
    ("horizontal-line", Area::Plan, "Straights"),
    ("horizontal-arc", Area::Plan, "Horizontal arcs"),
    ("segment-line", Area::Plan, "Segments of a line"),
    ("segment-circle", Area::Plan, "Segments of a circle"),
    ("clothoid", Area::Transitions, "Clothoids"),
    ("bloss", Area::Transitions, "Bloss curves"),
    ("cosine", Area::Transitions, "Cosine curves"),
    ("sine", Area::Transitions, "Sine curves"),
    ("helmert", Area::Transitions, "Helmert curves"),
    ("viennese", Area::Transitions, "Viennese bends"),
    ("cubic", Area::Transitions, "Cubic parabolas"),
    (
        "segment-clothoid",
        Area::Transitions,
        "Segments of a clothoid",
    ),
    (
        "segment-cosine",
        Area::Transitions,
        "Segments of a cosine spiral",
    ),
    (
        "segment-sine",
        Area::Transitions,
        "Segments of a sine spiral",
    ),
    (
        "segment-second-order",
        Area::Transitions,
        "Segments of a second-order spiral",
    ),
    (
        "segment-third-order",
        Area::Transitions,
        "Segments of a third-order spiral",
    ),
    (
        "segment-seventh-order",
        Area::Transitions,
        "Segments of a seventh-order spiral",
    ),
    (
        "segment-polynomial",
        Area::Transitions,
        "Segments of a polynomial curve",
    ),
    ("vertical-line", Area::Gradients, "Constant gradients"),
    ("vertical-parabola", Area::Gradients, "Vertical parabolas"),
    ("vertical-clothoid", Area::Gradients, "Vertical clothoids"),
    (
        "vertical-transition",
        Area::Gradients,
        "Vertical transitions",
    ),
    ("vertical-arc", Area::VerticalArcs, "Vertical circular arcs"),
    ("cant-constant", Area::Cant, "Constant cant"),
    ("cant-line", Area::Cant, "Straight cant segments"),
    ("cant-linear", Area::Cant, "Linear cant ramps"),
    ("cant-transition", Area::Cant, "Cant transitions"),
    ("cant-bloss", Area::Cant, "Bloss cant ramps"),
    ("cant-cosine", Area::Cant, "Cosine cant ramps"),
    ("cant-sine", Area::Cant, "Sine cant ramps"),
    ("cant-helmert", Area::Cant, "Helmert cant ramps"),
    ("cant-viennese", Area::Cant, "Viennese cant ramps"),
    ("circle", Area::Conics, "Circles"),
    ("ellipse", Area::Conics, "Ellipses"),
    ("trimmed-circle", Area::Conics, "Trimmed circles"),
    ("trimmed-ellipse", Area::Conics, "Trimmed ellipses"),
    ("trimmed-line", Area::Curves, "Trimmed lines"),
    ("polyline", Area::Curves, "Polylines"),
    ("indexed-poly-curve", Area::Curves, "Indexed poly curves"),
    ("alignment", Area::Alignments, "Alignments of many segments"),
    ("axis", Area::Alignments, "Alignments along a polyline"),
    ("geometry", Area::Alignments, "Curves of many segments"),
    ("units", Area::Files, "Units"),
    ("syntax", Area::Files, "Part 21 syntax"),
    ("ifcxml", Area::Files, "ifcXML"),
    ("inverse", Area::Files, "Inverse attributes"),
    ("attributes", Area::Files, "Optional attributes"),
];

/// A kind of curve, or for invalid files the rule that they break. Subjects sort in the order of the report.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Subject {
    pub area: Area,
    rank: usize,
    /// Safe in a link.
    pub key: String,
    pub title: String,
}

impl Subject {
    pub(super) fn of(case: &CaseResult) -> Self {
        let group = case.id.split('/').next().unwrap_or_default();
        let known = GROUPS.iter().position(|(name, ..)| *name == group);
        let (area, name, title) = match (case.verdict, known) {
            (Verdict::Invalid, _) => {
                let rule = case.rule.as_deref().unwrap_or(group);
                (Area::Invalid, rule, format!("Rule {rule}"))
            }
            (_, Some(rank))
                if case.dialect == Dialect::Curve && GROUPS[rank].1 <= Area::Transitions =>
            {
                (
                    Area::Curves,
                    "segment-alone",
                    "Legacy segments by themselves".to_owned(),
                )
            }
            (_, Some(rank)) => (GROUPS[rank].1, group, GROUPS[rank].2.to_owned()),
            // A user's own cases.
            (_, None) => (Area::of(case.topic), group, group.to_owned()),
        };
        Self {
            area,
            rank: known.filter(|_| name == group).unwrap_or(GROUPS.len()),
            key: format!("{}.{}", area.key(), folder::stem(name)),
            title: super::words::line(&title, 60),
        }
    }
}
