//! Running cases on an implementation, and recording what came of them.

pub(crate) mod explain;

use std::time::SystemTime;

use crate::cases::Case;
use crate::error::Result;
use crate::judge::{self, Expectation};
use crate::protocol::{Capabilities, Description, Implementation};
use crate::questions;
use crate::record::{self, CaseResult, Conformity, Counts, RunRecord, Selection, Totals};

/// Asks and judges one case. The result's `rerun` is for the caller to fill.
pub(crate) fn one_case(
    case: &Case,
    implementation: &mut dyn Implementation,
    capabilities: &Capabilities,
    tolerance: f64,
) -> Result<CaseResult> {
    let request = case.request()?;
    let capabilities = &capabilities.for_rule(case.row.rule.as_ref());
    let expectation = Expectation::of(case, &request);
    let reply = judge::ask(implementation, capabilities, &request);
    let judgement = judge::judge(expectation, &reply, capabilities, tolerance);
    let row = &case.row;
    let mut result = CaseResult {
        id: row.id.clone(),
        verdict: case.verdict,
        level: case.level(),
        crashed: reply.crashed,
        catches: row.catches.clone(),
        mistake: row.mistake.clone(),
        clause: row.clause.clone(),
        tags: row.tags.clone(),
        rule: row.rule.clone(),
        doubt: case.doubt.clone(),
        entity: row.entity().unwrap_or(&request.entity).to_owned(),
        subject: questions::of(request.question).subject(row, &request.entity),
        attributes: row.attributes.clone(),
        expected_by_kernel: case.is_expected_by_kernel,
        ..judgement.into_result(&request)
    };
    result.grade = result.graded(tolerance);
    Ok(result)
}

/// The record of a run that begins now. It is incomplete until [`finish`].
pub(crate) fn begin(
    implementation: Description,
    tolerance: f64,
    selection: Selection,
) -> RunRecord {
    RunRecord {
        format: record::FORMAT,
        suite_version: env!("CARGO_PKG_VERSION").into(),
        started: SystemTime::UNIX_EPOCH
            .elapsed()
            .map_or(0, |since| since.as_secs()),
        complete: false,
        tolerance,
        implementation,
        selection,
        conformity: Conformity::Unproven,
        summary: Counts::default(),
        evaluation: Counts::default(),
        rejection: Counts::default(),
        totals: Totals::default(),
        coverage: Vec::new(),
        doubts: Vec::new(),
        causes: Vec::new(),
        results: Vec::new(),
    }
}

/// Counts the results. The run is complete if there is one for each of the `planned` cases.
pub(crate) fn finish(record: &mut RunRecord, planned: usize) {
    record.complete = record.results.len() == planned;
    record.count();
}

/// Whether a run showed nothing in the implementation's favour. Rejections count only if no valid case was chosen.
pub(crate) fn supports_nothing(record: &RunRecord) -> bool {
    // A writer may keep every design, in files that all break one rule.
    let is_writer = record.results.iter().any(|result| result.written.is_some());
    match record.evaluation.total() {
        0 => record.summary.pass + record.summary.open == 0,
        _ if is_writer && record.totals.valid.right_position > 0 => false,
        _ => record.evaluation.pass == 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cases::Suite;
    use crate::protocol::{Answer, Reply, Request};
    use crate::record::Outcome;
    use crate::reference::Reference;

    struct AcceptsAnything;

    impl Implementation for AcceptsAnything {
        fn describe(&self) -> Description {
            Reference.describe()
        }

        fn evaluate(&mut self, _: &Request) -> Reply {
            Answer::Points(Vec::new()).into()
        }
    }

    #[test]
    fn a_validator_is_held_only_to_the_rules_that_it_claims() {
        let cases = Suite::load(None).unwrap().cases;
        let mut capabilities = AcceptsAnything.describe().capabilities;
        capabilities.unchecked = vec!["syntax".into()];
        for (rule, wanted) in [
            ("syntax", Outcome::Unsupported),
            ("duplicate-id", Outcome::Fail),
        ] {
            let breaks_it = |case: &&Case| case.row.rule.as_deref() == Some(rule);
            let case = cases.iter().find(breaks_it).unwrap();
            let result = one_case(case, &mut AcceptsAnything, &capabilities, 1e-5).unwrap();
            assert_eq!(result.outcome, wanted, "{}", case.name);
        }
    }
}
