//! A run's badge. It holds no text from the record, only counts.

use askama::Template;

use super::run::Run;
use crate::error::Result;
use crate::judge::DEFAULT_TOLERANCE;

use crate::record::Outcome;
use crate::text;

const LABEL_WIDTH: usize = 68;
const PADDING: usize = 6;

#[derive(Template)]
#[template(path = "badge.svg")]
struct Badge {
    words: String,
    colour: &'static str,
    /// The text is stretched to this, so it fits in any font.
    text_width: usize,
}

pub(super) fn svg(run: &Run) -> Result<String> {
    let valid = run.valid.counts;
    let mut words = format!("{}/{} valid pass", valid.pass, valid.total());
    if run.faults() > 0 {
        words += &format!(", {}", text::count(run.faults(), "fault"));
    }
    if !run.is_whole() {
        words += ", not the full suite";
    }
    if run.record.tolerance != DEFAULT_TOLERANCE {
        words += &format!(", within {}", run.tolerance());
    }
    let colour = match run.verdict().0 {
        Outcome::Fail => "#b8372b",
        Outcome::Pass if run.is_whole() => "#1a7348",
        _ => "#646d78",
    };
    let width = |c: char| if " ,./fijlt".contains(c) { 38 } else { 66 };
    let text_width = words.chars().map(width).sum::<usize>() / 10;
    Ok(Badge {
        words,
        colour,
        text_width,
    }
    .render()?)
}
