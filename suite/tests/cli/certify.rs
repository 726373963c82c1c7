//! `certify` on the kernel and on users' own cases.

use serde_json::Value;

use crate::support::{Run, Scratch};

fn certify(scratch: &Scratch, more: &[&str]) -> Run {
    scratch.run(&[&["certify", "--cases", "cases"], more].concat())
}

fn chosen(scratch: &Scratch, more: &[&str]) -> Vec<String> {
    let record = certify(scratch, &[more, &["--format", "json"]].concat())
        .exits(0)
        .json();
    let name = |result: &Value| result["case"].as_str().unwrap().to_owned();
    record["results"]
        .as_array()
        .unwrap()
        .iter()
        .map(name)
        .collect()
}

fn edit(scratch: &Scratch, file: &str, from: &str, to: &str) {
    let text = scratch.read(file);
    assert!(text.contains(from), "{text}");
    scratch.write(file, text.replace(from, to));
}

/// The sample cases, with the two of `line/north` made to fail by 3 mm.
fn failing() -> Scratch {
    let scratch = Scratch::with_cases();
    edit(&scratch, "cases/sample.csv", "10.5 20", "10.503 20");
    scratch
}

#[test]
fn the_built_in_cases_run_from_any_folder() {
    let scratch = Scratch::new();
    let record = scratch
        .run(&["certify", "--filter", "crest", "--format", "json"])
        .exits(0)
        .json();
    assert!(record["summary"]["pass"].as_u64().unwrap() > 10);
    assert_eq!(
        serde_json::from_str::<Value>(&scratch.read("reports/reference.json")).unwrap(),
        record
    );
    assert!(scratch.read("reports/index.html").contains("reference"));
}

#[test]
fn a_failure_shows_input_expected_got_and_a_command_that_repeats_it() {
    let scratch = failing();
    let run = certify(&scratch, &["--tolerance", "0.002"])
        .exits(1)
        .prints("position is 3 mm off")
        .prints("StartPoint = 10.503 20")
        .prints("x = 10.5")
        .prints("x = 10.503");
    let rerun = run
        .stdout
        .lines()
        .find_map(|line| line.split_once("ifc-gauge "))
        .unwrap()
        .1;
    assert_eq!(
        rerun,
        "certify reference --cases cases --tolerance 0.002 --case line/north@legacy"
    );
    let report = scratch.read("reports/reference.json");
    scratch
        .run(&rerun.split(' ').collect::<Vec<_>>())
        .exits(1)
        .prints("1 case,")
        .prints("IFCLINESEGMENT2D");
    assert_eq!(scratch.read("reports/reference.json"), report);
    certify(&scratch, &["--tolerance", "0.004"])
        .exits(0)
        .prints("position 3 mm");
}

#[test]
fn filters_and_shards_choose_cases() {
    let scratch = Scratch::with_cases();
    assert_eq!(
        chosen(&scratch, &["--filter", "@Layout"]),
        ["line/north@layout"]
    );
    assert_eq!(
        chosen(&scratch, &["--case", "line/north"]),
        ["line/north@legacy", "line/north@layout"]
    );
    assert_eq!(
        chosen(&scratch, &["--filter", "invalid/"]),
        ["invalid/circle/negative-radius@curve"]
    );
    let mut parts = ["1/3", "2/3", "3/3"]
        .map(|shard| chosen(&scratch, &["--shard", shard]))
        .concat();
    let mut all = chosen(&scratch, &[]);
    parts.sort();
    all.sort();
    assert_eq!(parts, all);
}

#[test]
fn a_run_that_cannot_be_done_says_why() {
    let scratch = Scratch::with_cases();
    for (flags, cause) in [
        (
            &["--filter", "nothing"][..],
            "no case has `nothing` in its name",
        ),
        (&["--case", "line"], "no case is named `line`"),
        (&["--shard", "6/6"], "gets no case"),
        (&["--shard", "0/2"], "K from 1 to N"),
        (&["--tolerance", "NaN"], "must be a length"),
        (&["--tolerance", "-1"], "must be a length"),
        (&["--timeout", "1e99"], "expected seconds"),
        (&["--cmd", ""], "the command is empty"),
        (
            &["--cmd", "./no-such-adapter"],
            "`./no-such-adapter` did not start",
        ),
        (&["--baseline", "none.csv"], "--write-baseline makes it"),
        (&["--out", "cases/sample.csv"], "cannot make the folder"),
        (&["autocad"], "autocad"),
    ] {
        certify(&scratch, flags).exits(2).says(cause);
    }
    scratch
        .run(&["certify", "--cases", "nowhere"])
        .exits(2)
        .says("cannot read the folder nowhere");
}

#[test]
fn a_mistake_in_a_case_table_is_named_with_its_line() {
    for (from, to, cause) in [
        (
            "circle/quarter,",
            "line/north,",
            "sample.csv:3: the id line/north is already taken",
        ),
        (
            "circle/quarter,",
            "../quarter,",
            "sample.csv:3: `../quarter` in the column `id`",
        ),
        (
            "quarter,valid",
            "quarter,good",
            "sample.csv:3: `good` in the column `verdict`",
        ),
        (
            "legacy layout",
            "legacy modern",
            "sample.csv:2: `modern` is no dialect",
        ),
        (
            "positive-measure",
            "",
            "sample.csv:5: case invalid/circle/negative-radius is invalid, and needs a `rule`",
        ),
        (
            "100,1,IfcLine",
            "100,2,IfcLine",
            "sample.csv:2: the table has format 2",
        ),
        (
            "IfcLineSegment2D",
            "IfcLoopSegment2D",
            "sample.csv:2: case line/north@legacy:",
        ),
    ] {
        let scratch = Scratch::with_cases();
        edit(&scratch, "cases/sample.csv", from, to);
        certify(&scratch, &[]).exits(2).says(cause);
    }
}

#[test]
fn case_tables_may_come_from_a_spreadsheet() {
    let scratch = Scratch::with_cases();
    edit(
        &scratch,
        "cases/sample.csv",
        "\"The direction is counted from north, not from x.\"",
        "",
    );
    for file in ["cases/sample.csv", "cases/sample.expected.csv"] {
        let german = scratch
            .read(file)
            .replace(',', ";")
            .replace('.', ",")
            .replace('\n', "\r\n");
        scratch.write(
            file,
            format!(
                "\u{feff}Meine Fälle\r\n\r\n{}",
                german.replacen("id;", "ID;", 1)
            ),
        );
    }
    certify(&scratch, &[])
        .exits(0)
        .prints("4 pass")
        .prints("reference passes every valid case that was run.");
}

#[test]
fn a_baseline_allows_exactly_the_known_failures() {
    let scratch = failing();
    let held = ["--baseline", "reports/reference.baseline.csv"];
    certify(&scratch, &["--write-baseline"]).exits(0);
    let known = scratch.read(held[1]);
    certify(&scratch, &held)
        .exits(0)
        .prints("matches its baseline");
    certify(&scratch, &["--baseline", "reports", "--shard", "1/2"]).exits(0);
    certify(&scratch, &[&held[..], &["--tolerance", "1"]].concat())
        .exits(1)
        .prints("unexpected pass");

    edit(&scratch, held[1], "line/north@layout", "line/gone@layout");
    certify(&scratch, &held)
        .exits(1)
        .prints("line/north@layout: new failure")
        .prints("line/gone@layout: stale entry");
    certify(&scratch, &[&held[..], &["--filter", "circle"]].concat())
        .exits(1)
        .prints("stale entry");

    // Rewriting a part keeps the entries of the cases that were not run.
    certify(&scratch, &["--write-baseline", "--filter", "@layout"]);
    assert_eq!(scratch.read(held[1]), known);
}

#[test]
fn junit_fails_where_the_exit_status_does() {
    let scratch = failing();
    let junit = |more: &[&str]| certify(&scratch, &[&["--format", "junit"], more].concat());
    junit(&[])
        .exits(1)
        .prints(r#"tests="5""#)
        .prints(r#"failures="2""#)
        .prints("--case line/north@legacy");
    junit(&["--write-baseline"]).exits(0);
    junit(&["--baseline", "reports"])
        .exits(0)
        .prints(r#"failures="0""#)
        .prints("known failure");
    junit(&["--baseline", "reports", "--tolerance", "1"])
        .exits(1)
        .prints("unexpected pass");
}

#[test]
fn a_closed_pipe_changes_nothing() {
    let scratch = failing();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Run::of(
        scratch
            .command(&["certify", "--cases", "cases"])
            .stdout(writer),
    )
    .exits(1);
    assert!(!run.stderr.contains("pipe"), "{run:?}");
}
