//! The cases that a baseline was written against, and what was judged of each.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use crate::cases::Verdict;
use crate::record::{CaseResult, Outcome};

/// The names of the quantities that were judged, or the one word [`OPEN`].
pub(super) type Judged = BTreeSet<String>;

/// By `id@dialect`.
pub(super) type Known = BTreeMap<String, Judged>;

pub(super) const OPEN: &str = "open";

/// Version 1 does not say which cases it was written against, but only one suite wrote it. This list never changes.
pub(super) static KNOWN_TO_VERSION_1: LazyLock<Known> = LazyLock::new(|| {
    let lines = include_str!("known-to-version-1.txt").lines();
    let rows = lines.filter_map(|line| line.split_once(' '));
    rows.filter_map(|(id, cell)| parse(id, cell))
        .flatten()
        .collect()
});

pub(super) fn judged(result: &CaseResult) -> Judged {
    if result.verdict == Verdict::Open {
        return [OPEN.into()].into();
    }
    let aspects = result.aspects.iter();
    let quantities = aspects
        .filter(|aspect| aspect.outcome != Outcome::Unsupported)
        .map(|aspect| aspect.quantity.name());
    let checks = result.written.iter().flat_map(|written| &written.checks);
    let layers = checks
        .filter(|check| check.worst.is_some())
        .filter_map(|check| Some(check.criterion.layer()?.name()));
    quantities.chain(layers).map(String::from).collect()
}

/// Reads a cell such as `layout legacy (direction position) geometry`.
pub(super) fn parse(id: &str, cell: &str) -> Option<Known> {
    let mut known = Known::new();
    for group in cell.to_lowercase().split_inclusive(')') {
        let (dialects, judged) = match group.strip_suffix(')') {
            Some(group) => group.split_once('(')?,
            None => (group, ""),
        };
        let (dialects, judged) = (words(dialects)?, words(judged)?);
        let names = dialects.iter().map(|dialect| format!("{id}@{dialect}"));
        known.extend(names.map(|name| (name, judged.clone())));
    }
    (!known.is_empty()).then_some(known)
}

fn words(text: &str) -> Option<BTreeSet<String>> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c.is_whitespace() || "-_".contains(c);
    let words = text.split_whitespace().map(String::from);
    text.chars().all(is_plain).then(|| words.collect())
}

/// For each id, the cell that [`parse`] reads.
pub(super) fn cells(known: &Known) -> BTreeMap<String, String> {
    let mut ids: BTreeMap<&str, BTreeMap<&Judged, Vec<&str>>> = BTreeMap::new();
    for (name, judged) in known {
        if let Some((id, dialect)) = name.rsplit_once('@') {
            let groups = ids.entry(id).or_default();
            groups.entry(judged).or_default().push(dialect);
        }
    }
    let group = |(judged, dialects): (&Judged, Vec<&str>)| {
        let judged: Vec<&str> = judged.iter().map(String::as_str).collect();
        match judged.join(" ").as_str() {
            "" => dialects.join(" "),
            judged => format!("{} ({judged})", dialects.join(" ")),
        }
    };
    let cell = |(id, groups): (&str, BTreeMap<_, _>)| {
        // In reverse, since the dialects without brackets must come last.
        let groups: Vec<String> = groups.into_iter().rev().map(group).collect();
        (id.to_owned(), groups.join(" "))
    };
    ids.into_iter().map(cell).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_knows_the_cases_of_its_release() {
        assert_eq!(KNOWN_TO_VERSION_1.len(), 2242);
    }

    #[test]
    fn a_cell_is_written_as_it_is_read() {
        let cell = "curve (position) layout legacy (direction position) geometry";
        let known = parse("a/b", cell).unwrap();
        assert_eq!(known["a/b@legacy"].len(), 2);
        assert!(known["a/b@geometry"].is_empty());
        assert_eq!(cells(&known)["a/b"], cell);
        for broken in ["", "layout (position", "layout position)", "(open)"] {
            assert_eq!(parse("a/b", broken), None);
        }
    }
}
