//! One run's failures, grouped so that each group is one thing to fix.

use std::cmp::Reverse;

use super::groups::{by_frequency, grouped};
use super::run::Run;
use super::site::{Case, Site};
use super::tally::Deviation;
use super::words;
use crate::protocol::Dialect;
use crate::record::{CaseResult, Outcome};

const TITLE_CHARS: usize = 140;

/// The tag of cases whose values are those of a real road or railway.
const EVERYDAY_TAG: &str = "ordinary";

pub(super) type Member<'s> = (&'s Case<'s>, &'s CaseResult);

pub(super) struct Group<'s> {
    pub outcome: Outcome,
    pub title: String,
    /// Where the failures occur, or what their cases test.
    pub scope: String,
    /// In the order of the report.
    pub members: Vec<Member<'s>>,
    pub worst: Option<Deviation>,
    /// The worst of the everyday cases, or else the first: tables begin with the plainest.
    pub example: Member<'s>,
}

/// What the members of a group have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    Cause(String),
    /// No known mistake explains these, so they go by the kind of curve and the dialect.
    Subject(String, Dialect),
    Message(String),
}

/// The failures, crashes and timeouts, the largest group first.
pub(super) fn faults<'s>(site: &'s Site, run: &Run) -> Vec<Group<'s>> {
    groups(
        site.results_of(run)
            .filter(|(_, result)| result.outcome.is_fault()),
    )
}

/// The unsupported cases by the reason given, the largest group first.
pub(super) fn unsupported<'s>(site: &'s Site, run: &Run) -> Vec<Group<'s>> {
    groups(
        site.results_of(run)
            .filter(|(_, result)| result.outcome == Outcome::Unsupported),
    )
}

fn groups<'s>(members: impl Iterator<Item = Member<'s>>) -> Vec<Group<'s>> {
    let key = |(case, result): Member| {
        let reason = match (&result.cause, result.outcome) {
            (Some(cause), _) => Reason::Cause(words::line(cause, TITLE_CHARS)),
            (None, Outcome::Fail) => Reason::Subject(case.subject.title.clone(), result.dialect),
            (None, _) => {
                Reason::Message(gist(result.message.as_deref().unwrap_or("No reason given")))
            }
        };
        (result.outcome, reason)
    };
    let mut groups: Vec<Group> = grouped(members, key).into_iter().map(Group::new).collect();
    groups.sort_by_key(|group| Reverse(group.members.len()));
    groups
}

impl<'s> Group<'s> {
    fn new(((outcome, reason), members): ((Outcome, Reason), Vec<Member<'s>>)) -> Self {
        let subjects = by_frequency(members.iter().map(|(case, _)| case.subject.title.clone()));
        let (title, scope) = match reason {
            Reason::Cause(title) | Reason::Message(title) => {
                let dialects = by_frequency(
                    members
                        .iter()
                        .map(|(_, result)| words::dialect(result.dialect)),
                );
                (
                    title,
                    format!("{} ({})", words::some_of(&subjects, 3), dialects.join(", ")),
                )
            }
            Reason::Subject(subject, dialect) => {
                let kinds = by_frequency(
                    members
                        .iter()
                        .map(|(_, result)| words::mistake(&result.mistake)),
                );
                (
                    format!(
                        "{subject} ({}): beyond the tolerance",
                        words::dialect(dialect)
                    ),
                    format!("In cases that test {}", words::some_of(&kinds, 4)),
                )
            }
        };
        let sized =
            |member: &Member<'s>| Deviation::of(member.1).filter(|_| outcome == Outcome::Fail);
        let worst = Deviation::worst(members.iter().filter_map(sized));
        let has_length =
            |member: &&Member<'s>| sized(member).is_some_and(|error| error.is_length());
        let is_everyday =
            |member: &&Member<'s>| member.1.tags.iter().any(|tag| tag == EVERYDAY_TAG);
        let size = |member: &&Member<'s>| sized(member).map_or(0.0, |error| error.size);
        let everyday = members
            .iter()
            .filter(has_length)
            .filter(is_everyday)
            .max_by(|a, b| size(a).total_cmp(&size(b)));
        let example = *everyday
            .or(members.iter().find(is_everyday))
            .or(members.iter().find(has_length))
            .unwrap_or(&members[0]);
        Self {
            outcome,
            title,
            scope,
            members,
            worst,
            example,
        }
    }

    /// The median error, among those of the same kind as the worst, unless most failures have none.
    pub(super) fn typical(&self) -> Option<Deviation> {
        let is_length = self.worst?.is_length();
        let errors = self
            .members
            .iter()
            .filter_map(|(_, result)| Deviation::of(result));
        let mut errors: Vec<Deviation> = errors
            .filter(|error| error.is_length() == is_length)
            .collect();
        errors.sort_by(Deviation::order);
        let is_telling = 2 * errors.len() >= self.members.len();
        is_telling.then(|| errors[(errors.len() - 1) / 2])
    }

    pub(super) fn has_polylines(&self) -> bool {
        self.members
            .iter()
            .any(|(_, result)| result.polyline.is_some())
    }

    /// The members by what their cases test, the largest part first.
    pub(super) fn by_mistake(&self) -> Vec<(String, Vec<Member<'s>>)> {
        let parts = grouped(self.members.iter().copied(), |(_, result)| {
            words::mistake(&result.mistake)
        });
        let mut parts: Vec<_> = parts.into_iter().collect();
        parts.sort_by_key(|(_, members)| Reverse(members.len()));
        parts
    }
}

/// A message's first line without its numbers, which differ from case to case.
fn gist(message: &str) -> String {
    let general = |word: &str| {
        let bare = word.trim_matches(|c: char| !c.is_alphanumeric());
        let is_measure =
            bare.parse::<f64>().is_ok() && bare.starts_with(|c: char| c.is_ascii_digit());
        if is_measure && bare != "4.3" {
            word.replace(bare, "…")
        } else {
            word.to_owned()
        }
    };
    let first = message
        .lines()
        .find(|line| !line.trim().is_empty())
        .unwrap_or_default();
    let general: Vec<String> = first.split_whitespace().map(general).collect();
    words::line(&general.join(" "), TITLE_CHARS)
}

#[cfg(test)]
mod tests {
    use super::gist;

    #[test]
    fn messages_that_differ_in_numbers_have_one_gist() {
        assert_eq!(
            gist("#12: radius -1.5e-3 in IFC4X1\ntrace"),
            "#…: radius -… in IFC4X1"
        );
        assert_eq!(gist("#7: radius -20 in IFC4X1"), "#…: radius -… in IFC4X1");
    }
}
