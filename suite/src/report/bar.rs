//! Counts of grades or outcomes, as a bar with its figures or in words.

use askama::Template;

use super::error_size::ErrorSize;
use super::words;
use crate::record::{Counts, Grades, Outcome};

#[derive(Template)]
#[template(path = "bar.html")]
pub(super) struct Bar {
    /// Only those that occur.
    pub shares: Vec<Share>,
    pub worst: Option<ErrorSize>,
    /// The class of the cell that holds it. Only the best result in every case earns `good`.
    pub tint: &'static str,
}

impl askama::filters::HtmlSafe for Bar {}

pub(super) struct Share {
    pub class: &'static str,
    pub word: &'static str,
    pub count: usize,
}

impl Bar {
    pub(super) fn of_grades(grades: &Grades) -> Self {
        let shares = [
            ("exact", grades.exact),
            ("close", grades.close),
            ("wrong", grades.wrong),
            ("unsupported", grades.unsupported),
        ];
        let shares = shares.map(|(word, count)| Share {
            class: word,
            word,
            count,
        });
        let tint = match grades {
            _ if grades.wrong > grades.exact + grades.close => "bad",
            _ if grades.wrong + grades.wrong_angle + grades.false_alarm > 0 => "mixed",
            _ if grades.exact == grades.total() && grades.exact > 0 => "good",
            _ => "plain",
        };
        Self::new(shares, ErrorSize::worst_of(grades), tint)
    }

    pub(super) fn of_outcomes(counts: &Counts) -> Self {
        use Outcome::*;
        let shares = [Pass, Open, Fail, Error, Timeout, Unsupported].map(|outcome| Share {
            class: outcome.name(),
            word: words::outcome(outcome),
            count: counts.of(outcome),
        });
        let tint = match counts {
            _ if counts.faults() > counts.pass + counts.open => "bad",
            _ if counts.faults() > 0 => "mixed",
            _ if counts.pass == counts.total() && counts.pass > 0 => "good",
            _ => "plain",
        };
        Self::new(shares, None, tint)
    }

    fn new(
        shares: impl IntoIterator<Item = Share>,
        worst: Option<ErrorSize>,
        tint: &'static str,
    ) -> Self {
        let shares = shares.into_iter().filter(|share| share.count > 0).collect();
        Self {
            shares,
            worst,
            tint,
        }
    }

    /// The grades or outcomes that occur, for the filter.
    pub(super) fn classes(&self) -> String {
        let classes: Vec<_> = self.shares.iter().map(|share| share.class).collect();
        classes.join(" ")
    }

    /// Such as `12 exact, 3 wrong`.
    pub(super) fn in_words(&self) -> String {
        let shares = self
            .shares
            .iter()
            .map(|s| format!("{} {}", s.count, s.word));
        match shares.collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => "not run".into(),
            words => words,
        }
    }
}

/// What the four counts of grades leave unsaid.
pub(crate) fn remarks(grades: &Grades) -> Vec<String> {
    let remarks = [
        (
            grades.coarse_chords,
            "on the right curve with coarse chords",
        ),
        (grades.coarse_facets, "with coarse facets"),
        (grades.wrong_angle, "off in direction or bank"),
        (grades.false_alarm, "wrongly called invalid"),
    ];
    let present = remarks.into_iter().filter(|(count, _)| *count > 0);
    present
        .map(|(count, what)| format!("{count} {what}"))
        .collect()
}
