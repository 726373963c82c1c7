//! Files that a release wrote must open for ever. The samples under `tests/formats` are never edited.

use std::fs;

use crate::support::{Scratch, package_path};

fn with_sample(name: &str) -> Scratch {
    let scratch = Scratch::with_cases();
    scratch.write(
        name,
        fs::read(package_path("tests/formats/v1").join(name)).unwrap(),
    );
    scratch
}

#[test]
fn a_case_table_and_a_results_table_open() {
    let certify = ["certify", "--cases", "cases", "--results", "results.csv"];
    with_sample("results.csv")
        .run(&certify)
        .exits(0)
        .prints("4 pass");
}

#[test]
fn a_baseline_opens_and_a_newer_one_is_refused() {
    let scratch = with_sample("baseline.csv");
    let certify = ["certify", "--cases", "cases", "--baseline", "baseline.csv"];
    scratch
        .run(&certify)
        .exits(1)
        .prints("line/north@legacy: unexpected pass (was fail)")
        .prints("line/north@layout: unexpected pass (was unsupported)");
    scratch.write(
        "baseline.csv",
        scratch.read("baseline.csv").replace(",1,", ",3,"),
    );
    scratch
        .run(&certify)
        .exits(2)
        .says("baseline.csv:2: the table has format 3");
}

#[test]
fn a_baseline_of_version_2_opens() {
    let scratch = Scratch::with_cases();
    scratch.copy_sample("v2/baseline.csv", "baseline.csv");
    scratch
        .run(&["certify", "--cases", "cases", "--baseline", "baseline.csv"])
        .exits(1)
        .prints("line/north@legacy: unexpected pass (was fail)")
        .prints("line/north@layout: unexpected pass (was unsupported)")
        .prints("not compared: 1 case")
        .prints("circle/quarter@curve: new case (pass)");
}

#[test]
fn a_run_record_opens_and_a_newer_one_is_refused() {
    let scratch = with_sample("record.json");
    scratch.run(&["report", "record.json"]);
    assert!(scratch.read("reports/index.html").contains("Sample CAD"));
    scratch.write(
        "record.json",
        scratch
            .read("record.json")
            .replacen("\"format\":1", "\"format\":2", 1),
    );
    scratch
        .run(&["report", "record.json"])
        .exits(2)
        .says("the record has format 2");
}

#[test]
fn a_results_table_opens_although_one_of_its_cases_has_become_open() {
    let scratch = Scratch::new();
    let table = "case,distance,x,y\npolyline/closed@curve,0,0,0\n";
    scratch.write("results.csv", table);
    scratch
        .run(&[
            "certify",
            "--results",
            "results.csv",
            "--case",
            "polyline/closed",
        ])
        .exits(0)
        .prints("1 open");
}
