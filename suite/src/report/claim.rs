//! What a run shows, and within what scope. Every place that states a verdict takes its words from here.

use std::collections::BTreeSet;

use super::words;
use crate::judge::DEFAULT_TOLERANCE;
use crate::protocol::Question;
use crate::record::{Conformity, Criterion, Outcome, RunRecord};
use crate::text;

#[derive(Clone, Copy)]
pub(crate) struct Claim<'a>(pub &'a RunRecord);

impl Claim<'_> {
    pub(super) fn headline(self) -> &'static str {
        let valid = self.0.evaluation;
        match self.0.conformity {
            Conformity::Full => "Conforms",
            Conformity::Failing if self.0.selection.course => "Fails the course",
            Conformity::Failing => "Does not conform",
            Conformity::Unproven => "Not shown to conform",
            Conformity::Partial if valid.pass < valid.total() => "Right where supported",
            Conformity::Partial if self.0.is_whole_course() => "Passes the course",
            Conformity::Partial if !self.0.is_whole_suite() => "Passes the cases run",
            Conformity::Partial => "Right in the quantities judged",
        }
    }

    /// The class that gives the headline its colour and sign.
    pub(super) fn class(self) -> &'static str {
        let like = match self.0.conformity {
            Conformity::Full => Outcome::Pass,
            Conformity::Failing => Outcome::Fail,
            Conformity::Partial | Conformity::Unproven => Outcome::Unsupported,
        };
        like.name()
    }

    /// The subjects, levels, quantities, tolerance and version of the suite.
    pub(crate) fn scope(self) -> String {
        let totals = &self.0.totals;
        let subjects: BTreeSet<_> = totals.subjects.iter().map(|line| line.subject).collect();
        let levels: BTreeSet<_> = totals.subjects.iter().map(|line| line.level).collect();
        let cases = match self.selection() {
            None if self.is_of_a_writer() => "writing every design".into(),
            None => "every subject and level".into(),
            Some(selection) if levels.is_empty() => selection,
            Some(selection) => format!(
                "{selection}; {}; {} level",
                Vec::from_iter(subjects.iter().map(|s| s.title().to_lowercase())).join(", "),
                words::and(levels.iter().map(|level| level.name())),
            ),
        };
        let judged = totals
            .quantities
            .iter()
            .filter(|(_, c)| c.total() > c.unsupported);
        let judged = match self.is_of_a_writer() {
            true => self.written_scope(),
            false => words::and(judged.map(|(quantity, _)| quantity.name())),
        };
        let judged = match judged {
            none if none.is_empty() => "no quantity".into(),
            some => some,
        };
        let mut parts = vec![cases, format!("{judged} {}", self.tolerance())];
        parts.extend(self.not_judged());
        parts.extend(self.expected_by_kernel());
        parts.push(format!("suite {}", self.suite_version()));
        parts.join("; ")
    }

    /// Where the scope is narrower or laxer than that of a plain run on an implementation that offers everything.
    pub(crate) fn limits(self) -> Vec<String> {
        let is_usual = self.0.tolerance == DEFAULT_TOLERANCE;
        let mut limits = Vec::from_iter(self.selection());
        limits.extend((!is_usual).then(|| format!("judged {}", self.tolerance())));
        limits.extend(self.not_judged());
        limits.extend(self.expected_by_kernel());
        limits
    }

    fn expected_by_kernel(self) -> Option<String> {
        let cases = self
            .0
            .results
            .iter()
            .filter(|it| it.expected_by_kernel)
            .count();
        (cases > 0).then(|| {
            let cases = text::count(cases, "case");
            format!("the expected values of {cases} are the kernel’s, not the oracle’s")
        })
    }

    pub(super) fn tolerance(self) -> String {
        format!("within {}", text::length(self.0.tolerance))
    }

    pub(super) fn suite_version(self) -> String {
        words::line(&self.0.suite_version, 48)
    }

    /// Such as `direction not judged, bank not judged in 3 cases`.
    pub(super) fn not_judged(self) -> Option<String> {
        let quantities = self
            .0
            .totals
            .not_judged()
            .filter(|_| !self.is_of_a_writer());
        let (never, at_times): (Vec<_>, Vec<_>) =
            quantities.partition(|(_, c)| c.unsupported == c.total());
        let never = never.iter().map(|(quantity, _)| quantity.name().into());
        let names = words::and(never.chain(self.not_written()));
        let mut parts = Vec::from_iter((!names.is_empty()).then(|| format!("{names} not judged")));
        parts.extend(at_times.iter().map(|(quantity, counts)| {
            let cases = text::count(counts.unsupported, "case");
            format!("{} not judged in {cases}", quantity.name())
        }));
        (!parts.is_empty()).then(|| parts.join(", "))
    }

    fn is_of_a_writer(self) -> bool {
        let capabilities = &self.0.implementation.capabilities;
        !capabilities.is_run_on(Question::Curve)
    }

    /// What was asked of the written files and judged, and what was asked and never judged.
    fn criteria(self) -> [Vec<Criterion>; 2] {
        let unjudged: Vec<Criterion> = self.0.unjudged_criteria().collect();
        let is_judged =
            |it: &Criterion| !unjudged.contains(it) && it.tally(&self.0.results).0.total() > 0;
        [
            Criterion::ALL.into_iter().filter(is_judged).collect(),
            unjudged,
        ]
    }

    /// Such as `plan and profile of the layout`.
    fn written_scope(self) -> String {
        let [judged, _] = self.criteria();
        let parts = BTreeSet::from_iter(judged.iter().filter_map(|it| it.part()));
        let layers = BTreeSet::from_iter(judged.iter().filter_map(|it| it.layer()));
        match words::and(layers.iter().map(|layer| layer.name())) {
            none if none.is_empty() => none,
            layers => format!(
                "{} of the {layers}",
                words::and(parts.iter().map(|it| it.name()))
            ),
        }
    }

    /// The parts and the layers that were judged in no written file.
    fn not_written(self) -> Vec<String> {
        let [judged, unjudged] = self.criteria();
        let names = |criteria: &[Criterion]| -> Vec<String> {
            let parts = BTreeSet::from_iter(criteria.iter().filter_map(|it| it.part()));
            let layers = BTreeSet::from_iter(criteria.iter().filter_map(|it| it.layer()));
            let layers = layers.iter().map(|layer| format!("the {layer} layer"));
            parts
                .iter()
                .map(|it| it.name().into())
                .chain(layers)
                .collect()
        };
        let (judged, mut unjudged) = (names(&judged), names(&unjudged));
        unjudged.retain(|name| !judged.contains(name));
        unjudged
    }

    /// What was run, unless it was the whole suite.
    pub(super) fn selection(self) -> Option<String> {
        let (chosen, run) = (&self.0.selection, self.0.results.len());
        let quoted = |text: &String| format!("“{}”", words::line(text, 80));
        let how = [
            chosen.level.map(|level| format!("level {}", level.name())),
            chosen
                .filter
                .as_ref()
                .map(|text| format!("filter {}", quoted(text))),
            chosen
                .shard
                .as_ref()
                .map(|shard| format!("shard {}", words::line(shard, 80))),
            (!chosen.cases.is_empty()).then(|| "chosen by name".to_owned()),
        ];
        let how = match Vec::from_iter(how.into_iter().flatten()).join(", ") {
            none if none.is_empty() => none,
            how => format!(" ({how})"),
        };
        let part = format!(
            "only {run} of {}{how}",
            text::count(chosen.available, "case")
        );
        match (run < chosen.available, chosen.folder.as_ref().map(quoted)) {
            (false, None) if chosen.course => Some("the course, not the whole suite".into()),
            (true, None) if chosen.course => Some(format!("{part} of the course")),
            (false, None) => None,
            (true, None) => Some(part),
            (false, Some(folder)) => Some(format!("the cases in {folder}, not the suite’s own")),
            (true, Some(folder)) => Some(format!("{part} in {folder}, not the suite’s own")),
        }
    }
}
