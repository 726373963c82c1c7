//! The files of some cases, their index, and the tables to fill in.

use std::collections::{BTreeMap, BTreeSet};

use ifc_gauge_kernel::Model;

use super::identity;
use crate::cases::{Case, Verdict};
use crate::error::Result;
use crate::output::File;
use crate::protocol::{Question, Request};
use crate::results_table::{self, INDEX};
use crate::{questions, sheet, text};

const INDEX_COLUMNS: [&str; 8] = [
    "case", "file", "curve", "verdict", "rule", "dialect", "schema", "name",
];

pub(super) struct Export {
    pub files: Vec<File>,
    pub ifc_files: usize,
    /// Such as `the 12 rows of results.csv`.
    pub tables: Vec<String>,
}

impl Export {
    /// `all` are the cases that they were chosen from.
    pub(super) fn of(cases: &[Case], all: &[Case]) -> Result<Self> {
        let (mut files, mut paths, mut index) = (Vec::new(), BTreeSet::new(), Vec::new());
        let mut points = BTreeMap::from([(Question::Curve, Vec::new())]);
        let is_course = cases.iter().any(|case| case.is_of_course);
        // The other tables keep the columns that they were released with.
        let has_names = |question| is_course || question == Question::Curve;
        for case in cases {
            let (request, owner) = (case.request()?, owner(case, all));
            let own_name = results_table::name(owner);
            let (bytes, mut name) = identity::renamed(&request, &own_name);
            let extension = request.format.extension();
            let file = match case.is_of_course {
                true => format!("{own_name}.{extension}"),
                false => format!("{}.{}.{extension}", case.row.id, case.dialect),
            };
            if paths.insert(file.clone()) {
                files.push(File::new(&file, bytes));
            }
            if case.is_of_course && request.question.is_about_a_product() {
                name = results_table::name(case);
            }
            let cells = [
                &case.name,
                &file,
                &request.curve.to_string(),
                case.verdict.name(),
                case.row.rule.as_deref().unwrap_or_default(),
                case.dialect.name(),
                &schema(&request),
                &name,
            ];
            index.push(cells.map(|cell| text::csv_safe(cell).into_owned()));
            if case.verdict == Verdict::Valid && case.row.solid.is_none() {
                for mut row in results_table::blank_rows(&request, &file) {
                    row.extend(has_names(request.question).then(|| name.clone()));
                    points.entry(request.question).or_default().push(row);
                }
            }
        }
        files.push(File::new(INDEX, sheet::write(INDEX_COLUMNS, index)?));
        let mut tables = Vec::new();
        for (question, rows) in points {
            let form = questions::of(question).form();
            let mut columns = results_table::columns(form);
            columns.extend(has_names(question).then_some("name"));
            tables.push(format!(
                "the {} of {}",
                text::count(rows.len(), "row"),
                form.table
            ));
            files.push(File::new(form.table, sheet::write(columns, rows)?));
        }
        Ok(Self {
            files,
            ifc_files: paths.len(),
            tables,
        })
    }
}

/// The case that a case's file is named after. In the course, posts and stations share the file of their alignment.
fn owner<'c>(case: &'c Case, all: &'c [Case]) -> &'c Case {
    let has_its_file = |other: &&Case| {
        other.row.question == Question::Curve
            && other.row.dialects[0] == other.dialect
            && other.row.cells.get("file") == case.row.cells.get("file")
    };
    match case.is_of_course && case.row.question != Question::Curve {
        true => all.iter().find(has_its_file).unwrap_or(case),
        false => case,
    }
}

/// The schema that the file declares; empty if it is too broken to tell.
fn schema(request: &Request) -> String {
    let model = Model::from_bytes("case", request.file.clone());
    model
        .ok()
        .and_then(|model| model.schema_name().map(String::from))
        .unwrap_or_default()
}
