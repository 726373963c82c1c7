//! The findings on a file, rule by rule and worst first.

use ifc_gauge_kernel::{Finding, Severity, internal};

use crate::text::count;

/// The findings of one rule, worst first. There is at least one.
pub(crate) struct Rule<'a> {
    pub findings: Vec<&'a Finding>,
}

/// Errors before warnings, and the larger before the smaller. Equals stay in order of line.
pub(crate) fn worst_first(findings: &[Finding]) -> Vec<&Finding> {
    let mut ranked: Vec<&Finding> = findings.iter().collect();
    ranked.sort_by(|a, b| a.worst_first(b));
    ranked
}

/// The rules in the order of their worst findings.
pub(crate) fn by_rule(findings: &[Finding]) -> Vec<Rule<'_>> {
    let mut rules: Vec<Rule> = Vec::new();
    for finding in worst_first(findings) {
        match rules
            .iter_mut()
            .find(|rule| rule.worst().rule == finding.rule)
        {
            Some(rule) => rule.findings.push(finding),
            None => rules.push(Rule {
                findings: vec![finding],
            }),
        }
    }
    rules
}

pub(crate) fn is_error(finding: &Finding) -> bool {
    finding.severity == Severity::Error
}

impl<'a> Rule<'a> {
    pub(crate) fn worst(&self) -> &'a Finding {
        self.findings[0]
    }

    /// The size of the worst finding, or nothing if it has none.
    pub(crate) fn worst_size(&self) -> String {
        self.worst().size.map(internal::length).unwrap_or_default()
    }

    /// `12`, `487 (1 error)` or `1 (111 places)`.
    pub(crate) fn tally(&self) -> String {
        let all = self.findings.len();
        let errors = self
            .findings
            .iter()
            .filter(|finding| is_error(finding))
            .count();
        let places: usize = self
            .findings
            .iter()
            .map(|finding| finding.occurrences.len().max(1))
            .sum();
        if errors > 0 && errors < all {
            format!("{all} ({})", count(errors, "error"))
        } else if places > all {
            format!("{all} ({places} places)")
        } else {
            all.to_string()
        }
    }
}
