//! Runs as JUnit XML. A test fails exactly where it makes the exit status 1.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::Run;
use crate::baseline::Change;
use crate::error::{Error, Result};
use crate::record::{CaseResult, Outcome};
use crate::run::explain;

pub(super) fn xml(runs: &[Run]) -> Result<String> {
    let mut report = Report::new("ifc-gauge");
    report.add_test_suites(runs.iter().map(suite));
    report.to_string().map_err(Error::new)
}

fn suite(run: &Run) -> TestSuite {
    let (name, results) = (&run.record.implementation.name, &run.record.results);
    let changes = run.changes.as_deref().unwrap_or_default();
    let mut tests = Vec::new();
    for result in results {
        let change = changes.iter().find(|change| change.case == result.case);
        tests.push((result.case.as_str(), status(result, change, run)));
    }
    let stale = changes
        .iter()
        .filter(|change| !results.iter().any(|result| result.case == change.case));
    tests.extend(stale.map(|entry| (entry.case.as_str(), failure(&entry.what))));
    if run.proves_nothing() {
        tests.push(("passes-a-valid-case", failure("no valid case passed")));
    }

    let mut suite = TestSuite::new(xml_text(name));
    suite.add_property((
        "version",
        xml_text(&run.record.implementation.version).as_str(),
    ));
    suite.add_test_cases(tests.into_iter().map(|(case, status)| {
        let mut test = TestCase::new(xml_text(case), status);
        test.set_classname(xml_text(name));
        test
    }));
    suite
}

fn status(result: &CaseResult, change: Option<&Change>, run: &Run) -> TestCaseStatus {
    let is_known = run.changes.is_some() && change.is_none();
    let is_new = run.is_new(&result.case);
    let mut status = match result.outcome {
        Outcome::Error | Outcome::Timeout if !is_known => {
            TestCaseStatus::non_success(NonSuccessKind::Error)
        }
        Outcome::Fail if !is_known => TestCaseStatus::non_success(NonSuccessKind::Failure),
        _ if change.is_some() => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Outcome::Pass if !is_new => return TestCaseStatus::success(),
        _ => TestCaseStatus::skipped(),
    };
    let heading = match change {
        Some(change) => change.what.clone(),
        None if is_new => format!("new case ({})", result.outcome.name()),
        None if is_known && result.outcome.is_fault() => "known failure".into(),
        None => result.outcome.name().into(),
    };
    let why = result
        .message
        .as_deref()
        .and_then(|message| message.lines().next());
    status.set_type(result.outcome.name());
    status.set_message(xml_text(
        &why.map_or(heading.clone(), |why| format!("{heading}: {why}")),
    ));
    if result.outcome.is_fault() {
        status.set_description(xml_text(&explain::in_full(result, false)));
    }
    status
}

fn failure(message: &str) -> TestCaseStatus {
    let mut status = TestCaseStatus::non_success(NonSuccessKind::Failure);
    status.set_message(message);
    status
}

/// XML has no way to write these two, nor most control characters.
fn xml_text(words: &str) -> String {
    crate::text::printable(words).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
