//! A run's badges: one for the whole, and one for each subject at the first level.

use askama::Template;

use super::bar::{self, Bar};
use super::folder::File;
use super::run::Run;
use crate::error::Result;
use crate::record::{Conformity, Grades, SubjectLine};
use crate::text;

const PADDING: usize = 6;

const GREEN: &str = "#1a7348";
const AMBER: &str = "#946200";
const RED: &str = "#b8372b";
const GREY: &str = "#646d78";

#[derive(Template)]
#[template(path = "badge.svg")]
struct Badge {
    label: String,
    words: String,
    colour: &'static str,
}

pub(super) fn all(run: &Run) -> Result<Vec<File>> {
    let totals = &run.record.totals;
    let mut files = vec![File::new(run.badge_path(), of_run(run).render()?)];
    for line in totals.headlines() {
        let path = run.subject_badge_path(line.subject);
        files.push(File::new(path, of_subject(run, line).render()?));
    }
    Ok(files)
}

fn of_run(run: &Run) -> Badge {
    let record = run.record;
    let valid = record.evaluation;
    let mut words = format!("{}/{} valid pass", valid.pass, valid.total());
    if record.summary.faults() > 0 {
        words += &format!(", {}", text::count(record.summary.faults(), "fault"));
    }
    if let Some(level) = record.totals.first_level() {
        let grades: Grades = record
            .results
            .iter()
            .filter(|r| r.level == Some(level))
            .collect();
        words = format!(
            "{}: {} | {words}",
            level.name(),
            Bar::of_grades(&grades).in_words()
        );
    }
    let colour = match record.conformity {
        Conformity::Full => GREEN,
        Conformity::Failing => RED,
        Conformity::Partial | Conformity::Unproven => GREY,
    };
    Badge::new(run, words, colour)
}

fn of_subject(run: &Run, line: &SubjectLine) -> Badge {
    let bar = Bar::of_grades(&line.grades);
    let counts = [vec![bar.in_words()], bar::remarks(&line.grades)]
        .concat()
        .join(", ");
    let colour = match bar.tint {
        "good" if run.record.has_full_scope() => GREEN,
        "mixed" => AMBER,
        "bad" => RED,
        _ => GREY,
    };
    let words = format!("{}, {}: {counts}", line.subject.title(), line.level.name());
    Badge::new(run, words, colour)
}

impl Badge {
    /// Adds the scope, since a badge is shown far from its report.
    fn new(run: &Run, words: String, colour: &'static str) -> Self {
        let mut parts = vec![words];
        parts.extend(run.record.selection.course.then(|| "the course".into()));
        parts.extend((!run.record.is_whole_suite()).then(|| "not the full suite".into()));
        parts.push(run.claim.tolerance());
        parts.extend(run.claim.not_judged());
        Self {
            label: format!("ifc-gauge {}", run.claim.suite_version()),
            words: parts.join(", "),
            colour,
        }
    }
}

/// The text is stretched to this, so it fits in any font.
fn width(text: &str) -> usize {
    let tenths = |c: char| if " ,./:|fijlt".contains(c) { 38 } else { 66 };
    text.chars().map(tenths).sum::<usize>() / 10
}
