//! Findings as JUnit XML: a suite for each file, and a test for each rule that it breaks.

use std::collections::BTreeMap;
use std::io::Write;

use ifc_gauge_kernel::{Finding, Severity};
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::Checked;
use super::plain::lines;
use crate::error::{Error, Result};

pub(crate) fn write(out: &mut impl Write, files: &[Checked]) -> Result<()> {
    let mut report = Report::new("ifc-gauge check");
    report.add_test_suites(files.iter().map(suite));
    report.serialize(out).map_err(Error::new)
}

fn suite(file: &Checked) -> TestSuite {
    let mut reading = TestCaseStatus::success();
    if let Err(error) = &file.findings {
        reading = TestCaseStatus::non_success(NonSuccessKind::Error);
        reading.set_message(error.to_string());
    }
    let mut by_rule: BTreeMap<&str, Vec<&Finding>> = BTreeMap::new();
    for finding in file.findings.iter().flatten() {
        by_rule.entry(finding.rule).or_default().push(finding);
    }
    let rules = by_rule
        .into_iter()
        .map(|(rule, findings)| test(&file.path, rule, &findings));
    let mut suite = TestSuite::new(&file.path);
    for mut test in [TestCase::new("readable", reading)]
        .into_iter()
        .chain(rules)
    {
        test.set_classname(&file.path);
        suite.add_test_case(test);
    }
    suite
}

/// Only errors fail, as with the exit status. Warnings are the test's output.
fn test(path: &str, rule: &str, findings: &[&Finding]) -> TestCase {
    let text = lines(path, findings, false).join("\n");
    let Some(error) = findings
        .iter()
        .find(|finding| finding.severity == Severity::Error)
    else {
        let mut test = TestCase::new(rule, TestCaseStatus::success());
        test.set_system_out(text);
        return test;
    };
    let mut status = TestCaseStatus::non_success(NonSuccessKind::Failure);
    status
        .set_message(&error.message)
        .set_type(rule)
        .set_description(text);
    TestCase::new(rule, status)
}
