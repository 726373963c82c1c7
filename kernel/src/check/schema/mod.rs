//! The rules of the schema: syntax, references, attribute types, inverse attributes and WHERE rules.

mod attributes;
mod notation;
mod references;
mod signs;

use std::collections::HashSet;

use crate::file::{Entity, Finding, Findings, Model, SyntaxError, code};
use crate::ifc::{self, Dimensions};

impl Model {
    /// Holds the file to the rules of its schema, for every entity that the kernel knows, and
    /// checks the syntax and references of all others. The findings are in order of line.
    pub fn validate(&self) -> Vec<Finding> {
        let mut findings = Findings::default();
        let mut notation = notation::Notation::default();
        let mut references = references::References::default();
        let mut dimensions = Dimensions::default();
        let syntax = |entity, fault: SyntaxError| {
            self.finding(code::SYNTAX, entity, fault.span, fault.message)
        };
        for problem in &self.index.problems {
            findings.add(syntax(None, problem.clone()));
        }
        let reported: HashSet<usize> = self
            .index
            .problems
            .iter()
            .map(|problem| self.line_at(problem.span))
            .collect();
        for entry in &self.index.entries {
            let (instance, quirks) = match self.decode(entry) {
                Ok(decoded) => decoded,
                Err(fault) => {
                    if !reported.contains(&self.line_at(self.start_of(entry))) {
                        findings.add(syntax(Some(entry.id), fault));
                    }
                    references.note_unreadable();
                    continue;
                }
            };
            notation.note_quirks(entry.id, quirks);
            let record = self.keep(entry, instance);
            references.note(&record, &mut findings);
            if record.entity != Entity::Other {
                notation.note_entity(&record);
                if attributes::check(&record, &mut notation, &mut findings) {
                    ifc::apply_rules(&record, &mut dimensions, &mut findings);
                }
            }
        }
        notation.report(self, &mut findings);
        references.report(self, &mut findings);
        for finding in &mut findings.list {
            signs::advise(self, finding);
        }
        findings.list.sort_by_key(|finding| finding.span.start);
        findings.list
    }
}
