//! The coverage table: which cases reach each edge of each attribute of each entity.
//!
//! It is read from the rendered files, so a case counts for what it holds and not for what it claims.

mod edge;
mod file;
mod generic;
#[cfg(test)]
mod level_tests;
mod placed;
#[cfg(any(test, feature = "cli"))]
pub(crate) mod ranges;
mod solids;
mod special;
mod table;
#[cfg(test)]
mod tests;
mod whole;

use ifc_gauge_kernel::Model;

use crate::cases::{Case, Verdict};
use crate::record::CoverageRow;
use edge::Edge;
use file::{CaseFile, Probe};
use table::CoveredEntity;

/// A common edge is reached by hundreds of cases; the record names this many.
const EXAMPLES: usize = 6;

/// One row per edge, holes included.
pub(crate) fn rows(cases: &[Case]) -> Vec<CoverageRow> {
    let table = table::entities();
    let cells = tally(&table, cases);
    cells
        .iter()
        .map(Cell::to_row)
        .chain(solids::rows(cases))
        .collect()
}

/// An edge and the cases that reach it, in their order.
struct Cell<'a> {
    entity: &'a CoveredEntity,
    attribute: &'static str,
    edge: &'a Edge,
    cases: Vec<&'a Case>,
}

impl<'a> Cell<'a> {
    fn offer(&mut self, case: &'a Case, probe: &Probe) {
        let is_counted = self
            .cases
            .last()
            .is_some_and(|last| last.row.id == case.row.id);
        // Nothing is evaluated in an invalid file, and a valid one shows no refusal.
        let misses_the_point = if self.edge.is_forbidden {
            Verdict::Valid
        } else {
            Verdict::Invalid
        };
        if !is_counted && case.verdict != misses_the_point && self.edge.is_reached(probe) {
            self.cases.push(case);
        }
    }

    fn to_row(&self) -> CoverageRow {
        let entity = self.entity.kind.name();
        let mut cases = self.cases.clone();
        // Cases about the entity make better examples than those that have it in their surroundings.
        cases.sort_by_key(|case| case.row.entity() != Some(entity));
        CoverageRow {
            entity: entity.to_owned(),
            attribute: self.attribute.to_owned(),
            edge: self.edge.name.to_owned(),
            count: cases.len(),
            cases: cases
                .iter()
                .take(EXAMPLES)
                .map(|case| case.row.id.clone())
                .collect(),
        }
    }
}

fn tally<'a>(table: &'a [CoveredEntity], cases: &'a [Case]) -> Vec<Cell<'a>> {
    let cells_of = |entity: &'a CoveredEntity| -> Vec<Cell<'a>> {
        entity
            .edges
            .iter()
            .map(|(attribute, edge)| Cell {
                entity,
                attribute,
                edge,
                cases: Vec::new(),
            })
            .collect()
    };
    let mut cells: Vec<Vec<Cell>> = table.iter().map(cells_of).collect();
    // A solid repeats the curve of its row, and has a table of its own.
    for case in cases.iter().filter(|case| case.row.solid.is_none()) {
        // A file that cannot be rendered or indexed holds nothing that could count.
        let Ok(rendered) = case.rendered() else {
            continue;
        };
        let Ok(model) = Model::from_bytes(&case.name, rendered.file.clone()) else {
            continue;
        };
        let asked = case.readings.iter().take(1).flat_map(|it| &it.samples);
        let file = CaseFile::new(&model, asked.map(|sample| sample.distance).collect());
        for record in file.records() {
            let matching = table
                .iter()
                .zip(&mut cells)
                .filter(|(entity, _)| record.entity.is_a(entity.kind));
            for same_attribute in matching
                .flat_map(|(_, cells)| cells.chunk_by_mut(|a, b| a.attribute == b.attribute))
            {
                let probe = Probe::new(&file, record, same_attribute[0].attribute);
                for cell in same_attribute {
                    cell.offer(case, &probe);
                }
            }
        }
    }
    cells.into_iter().flatten().collect()
}
