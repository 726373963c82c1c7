//! Any bytes as each kind of table: a clear refusal, or a table that can be used.
//!
//! A form feed divides a case table from its expected values. Bytes that begin with `<` are the sheet
//! of a workbook, since no change to an archive gets past its checksums.

use std::sync::LazyLock;

use super::CASES;
use super::archive::{workbook, worksheet};
use super::differential::Known;
use crate::baseline::{AllCases, Baseline, Rewrite};
use crate::cases::{Case, Suite, Verdict};
use crate::judge::DEFAULT_TOLERANCE;
use crate::mesh_files::Format;
use crate::protocol::Implementation;
use crate::record::{CaseResult, Outcome};
use crate::results_table::{self, ResultsTable, Tables};
use crate::{Reference, embedded, run};

const DIVIDER: u8 = 0x0c;

/// The cases of one table that are run.
const MOST_CASES: usize = 4;

const SHEET_OF_EVERY_TYPE: &str = "<worksheet><sheetData><row r='2'><c r='B2' t='b'><v>1</v></c>\
    <c t='e'><v>#N/A</v></c><c t='d'><v>2000-01-01</v></c><c t='str'><v>x</v></c><c/></row></sheetData></worksheet>";

/// The cases that a table of results is read against.
static EXPORTED: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let valid = CASES.iter().filter(|case| case.verdict == Verdict::Valid);
    valid.step_by(400).cloned().collect()
});

/// Returns whether any reader took the table.
pub fn run(bytes: &[u8]) -> bool {
    if bytes.starts_with(b"<") {
        return as_results(&workbook(&[("Sheet", bytes)]));
    }
    _ = Known::parse("input.csv", bytes);
    // Mesh files are handed in beside the tables.
    _ = Format::ALL.map(|format| format.parse(bytes, |_| Ok(bytes.to_vec())));
    as_cases(bytes) | as_results(bytes) | as_baseline(bytes)
}

fn as_cases(bytes: &[u8]) -> bool {
    let mut parts = bytes.split(|byte| *byte == DIVIDER);
    let files = ["a.csv", "a.expected.csv"].into_iter().zip(&mut parts);
    let Ok(suite) = Suite::from_files(&files.collect::<Vec<_>>()) else {
        return false;
    };
    for case in suite.cases.iter().chain(&suite.designs).take(MOST_CASES) {
        _ = certify(case, &mut Reference);
    }
    true
}

fn as_results(bytes: &[u8]) -> bool {
    let mut tables = Tables::default();
    let added = tables.add("input.csv", &EXPORTED[0].name, bytes, false);
    let read = |()| ResultsTable::read("input", &tables, &EXPORTED, DEFAULT_TOLERANCE);
    let Ok(mut table) = added.and_then(read) else {
        return false;
    };
    for case in EXPORTED.iter() {
        let result = table
            .one_case(case, DEFAULT_TOLERANCE)
            .expect("a built-in case runs");
        let answered = result.got.iter().all(|got| got.point.x.is_some());
        assert!(
            result.outcome != Outcome::Pass || answered,
            "a blank passed"
        );
    }
    true
}

fn as_baseline(bytes: &[u8]) -> bool {
    let all = AllCases {
        cases: &EXPORTED,
        are_built_in: false,
    };
    let Ok(baseline) = Baseline::parse("input.csv", bytes, all) else {
        return false;
    };
    if let Ok(rewrite) = Rewrite::parse("input.csv", bytes, all) {
        let written = rewrite.into_csv().expect("a baseline can be written");
        let reread =
            Baseline::parse("written.csv", &written, all).expect("a written baseline is read");
        assert_eq!(reread.stale(all), baseline.stale(all));
        for case in EXPORTED.iter() {
            assert_eq!(reread.outcome(&case.name), baseline.outcome(&case.name));
        }
    }
    true
}

fn certify(case: &Case, implementation: &mut dyn Implementation) -> Option<CaseResult> {
    let capabilities = implementation.describe().capabilities;
    run::one_case(case, implementation, &capabilities, DEFAULT_TOLERANCE).ok()
}

/// Every few rows of the case tables alone with their expected values, and a table of each other kind.
pub fn seeds() -> Vec<Vec<u8>> {
    let text = |name: &str| {
        let (_, bytes) = embedded::CASES.iter().find(|(path, _)| *path == name)?;
        str::from_utf8(bytes).ok()
    };
    let mut seeds = vec![results(), results().replace(',', ";").replace('.', ",")];
    seeds.push("Report\nStation;Easting (ft);Northing;Elevation\n0+00,50;1,5';2;3\n".into());
    seeds.push("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1/1 2 3 -1\n".into());
    let name = &EXPORTED[0].name;
    seeds.push(format!(
        "case,outcome,format,note\n{name},fail,1,\"a, b\"\n*@legacy,unsupported,1,\n"
    ));
    let tables = embedded::CASES.iter().filter_map(|(path, _)| {
        let stem = path.strip_suffix(".expected.csv")?;
        Some((text(&format!("{stem}.csv"))?, text(path)?))
    });
    for (table, expected) in tables {
        let head = |text: &'static str| text.lines().next().unwrap_or_default();
        for row in table.lines().skip(1).step_by(3) {
            let id = row.split_inclusive(',').next().unwrap_or_default();
            let own: Vec<_> = expected
                .lines()
                .filter(|line| line.starts_with(id))
                .collect();
            let (divider, own) = (char::from(DIVIDER), own[..own.len().min(3)].join("\n"));
            seeds.push(format!(
                "{}\n{row}\n{divider}{}\n{own}\n",
                head(table),
                head(expected)
            ));
        }
    }
    let mut seeds: Vec<Vec<u8>> = seeds.into_iter().map(String::into_bytes).collect();
    seeds.push(worksheet(&format!("Station,X,Y,Name\n0,1.5,2,{name}")));
    seeds.push(SHEET_OF_EVERY_TYPE.into());
    seeds
}

fn results() -> String {
    let mut table =
        results_table::columns(crate::questions::of(crate::Question::Curve).form()).join(",");
    for case in EXPORTED.iter() {
        for sample in &case.readings[0].samples {
            let point = sample.point;
            let cells = [point.x, point.y, point.z, point.cant_left, point.cant_right];
            let cells = cells.map(|value| value.map_or(String::new(), |value| value.to_string()));
            table += &format!("\n{},,,{},{}", case.name, sample.distance, cells.join(","));
        }
    }
    table
}
