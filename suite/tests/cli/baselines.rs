//! Baselines while the suite grows and their users edit them.

use crate::support::{Run, Scratch};

const FAILS: &str = "9 9|18 9";
const PASSES: &str = "0 0|9 0";

/// Writes a table of polylines, each of which should run along x from the origin.
fn with_lines(scratch: &Scratch, lines: &[(&str, &str)]) {
    let mut cases = "id,verdict,dialects,entity,Points\n".to_owned();
    let mut expected = "case,distance,x,y\n".to_owned();
    for (name, points) in lines {
        cases += &format!("line/{name},valid,curve,IfcPolyline,{points}\n");
        expected += &format!("line/{name},4,4,0\n");
    }
    scratch.write("cases/t.csv", cases);
    scratch.write("cases/t.expected.csv", expected);
}

fn certify(scratch: &Scratch, more: &[&str]) -> Run {
    let usual = ["certify", "--cases", "cases", "--baseline", "known.csv"];
    scratch.run(&[&usual, more].concat())
}

/// A baseline in which `line/a` passes and `line/b` fails.
fn written() -> Scratch {
    let scratch = Scratch::new();
    with_lines(&scratch, &[("a", PASSES), ("b", FAILS)]);
    certify(&scratch, &["--write-baseline"]).exits(0);
    scratch
}

#[test]
fn a_newer_case_is_reported_and_does_not_fail_the_run() {
    let scratch = written();
    with_lines(
        &scratch,
        &[("a", PASSES), ("b", FAILS), ("c", FAILS), ("d", PASSES)],
    );
    certify(&scratch, &[])
        .exits(0)
        .prints("not compared: 2 cases, 1 failing")
        .prints("line/c@curve: new case (fail)");
    certify(&scratch, &["--format", "junit"])
        .exits(0)
        .prints(r#"failures="0""#)
        .prints("new case (fail)")
        .prints("new case (pass)");
    certify(&scratch, &["--filter", "line/c"])
        .exits(0)
        .prints("nothing was compared");

    with_lines(&scratch, &[("a", FAILS), ("b", FAILS), ("d", PASSES)]);
    certify(&scratch, &[])
        .exits(1)
        .prints("line/a@curve: new failure");
}

#[test]
fn deleting_the_row_of_a_failure_demands_a_pass() {
    let scratch = written();
    let known = scratch.read("known.csv");
    scratch.write("known.csv", known.replace("line/b@curve,fail,2,,\n", ""));
    certify(&scratch, &[])
        .exits(1)
        .prints("line/b@curve: new failure");
}

#[test]
fn a_baseline_knows_exactly_the_parts_that_were_written() {
    let whole = written().read("known.csv");
    let scratch = Scratch::new();
    with_lines(&scratch, &[("a", PASSES), ("b", FAILS)]);
    certify(&scratch, &["--write-baseline", "--shard", "1/2"]).exits(0);
    certify(&scratch, &[])
        .exits(0)
        .prints("line/b@curve: new case");
    certify(&scratch, &["--write-baseline", "--shard", "2/2"])
        .exits(0)
        .prints("no valid case passed");
    assert_eq!(scratch.read("known.csv"), whole);
}

#[test]
fn a_baseline_of_other_cases_is_neither_passed_nor_replaced() {
    let scratch = written();
    let known = scratch.read("known.csv");
    with_lines(&scratch, &[("x", PASSES), ("y", FAILS)]);
    certify(&scratch, &[]).exits(2).says("knows none");
    certify(&scratch, &["--write-baseline"])
        .exits(2)
        .says("baseline of other cases");
    assert_eq!(scratch.read("known.csv"), known);

    let built_in =
        |more: &[&str]| scratch.run(&[&["certify", "--baseline", "part.csv"], more].concat());
    built_in(&["--case", "horizontal-arc/left@legacy", "--write-baseline"]).exits(0);
    built_in(&["--case", "horizontal-arc/left@layout"])
        .exits(2)
        .says("knows none");
}

#[test]
fn version_1_knows_the_first_release_or_else_all_of_a_users_cases() {
    let scratch = Scratch::new();
    scratch.write("known.csv", "case,outcome,format,note\n");
    with_lines(&scratch, &[("a", PASSES), ("b", FAILS)]);
    certify(&scratch, &[])
        .exits(1)
        .prints("line/b@curve: new failure");

    let one_case = [
        "certify",
        "--case",
        "horizontal-arc/left@legacy",
        "--baseline",
        "known.csv",
    ];
    scratch
        .run(&[&one_case[..], &["--write-baseline"]].concat())
        .exits(0);
    let known = scratch.read("known.csv");
    assert!(known.contains("\nhorizontal-line/"), "{known}");
    assert!(!known.contains("\nline/a,"), "{known}");
}

#[test]
fn a_case_that_ceases_or_begins_to_be_scored_does_not_fail_the_run() {
    let scratch = Scratch::new();
    let open = scratch
        .run(&["certify", "--filter", "@legacy", "--format", "json"])
        .json();
    let mut results = open["results"].as_array().unwrap().iter();
    let open = results.find(|it| it["outcome"] == "open").unwrap();
    let (id, case) = (open["id"].as_str().unwrap(), open["case"].as_str().unwrap());
    for (rows, status) in [
        (format!("{case},fail,1,"), 0),
        (format!("{case},unsupported,2,\n{id},known,2,legacy"), 0),
        (
            format!("{case},unsupported,2,\n{id},known,2,legacy (open)"),
            1,
        ),
    ] {
        scratch.write("known.csv", format!("case,outcome,format,judged\n{rows}\n"));
        scratch
            .run(&["certify", "--case", case, "--baseline", "known.csv"])
            .exits(status);
    }

    with_lines(&scratch, &[("a", PASSES), ("b", FAILS)]);
    let rows = "line/a,known,2,curve\nline/b,known,2,curve (open)";
    scratch.write("known.csv", format!("case,outcome,format,judged\n{rows}\n"));
    certify(&scratch, &[])
        .exits(0)
        .prints("line/b@curve: new case (fail)");
}

#[test]
fn a_table_that_is_no_baseline_is_left_as_it_is() {
    for table in [
        "case,owner,hours\nline/b@curve,Ann,3\n",
        "case,note\nline/b@curve,later\n",
        "case,outcome,owner\nline/b@curve,fail,Ann\n",
        "case,file,curve,distance,x,y\nline/a@curve,a.ifc,1,4,4,0\n",
    ] {
        let scratch = Scratch::new();
        with_lines(&scratch, &[("a", PASSES), ("b", FAILS)]);
        scratch.write("known.csv", table);
        certify(&scratch, &["--write-baseline"])
            .exits(2)
            .says("known.csv is no baseline");
        assert_eq!(scratch.read("known.csv"), table);
        assert!(!scratch.path("reports").exists());
    }
}

#[test]
fn all_that_a_user_wrote_in_a_baseline_stays() {
    let scratch = Scratch::new();
    with_lines(&scratch, &[("a", PASSES), ("b", FAILS), ("c", PASSES)]);
    scratch.write(
        "known.csv",
        b"Pr\xfcfung\r\nTicket;Case;Outcome;Format;Note\r\n\
          T-3;line/gone@curve;fail;1;\r\n\
          T-1;line/a@curve;fail;1;\r\n\
          # ask the vendor\r\n\
          =1+1;line/b@curve;error;1;- 1,5 days\r\n\
          ;line/c@curve;fail;1;\r\n",
    );
    let rewritten = "\u{feff}Prüfung\nTicket;Case;Outcome;Format;Note;judged\n\
        T-1;line/a@curve;pass;2;;\n\
        # ask the vendor\n\
        =1+1;line/b@curve;fail;2;- 1,5 days;\n\
        ;line/a;known;2;;curve (position)\n\
        ;line/b;known;2;;curve (position)\n\
        ;line/c;known;2;;curve (position)\n\
        # T-3;line/gone@curve;fail;1;;\n";
    for _ in 0..2 {
        certify(&scratch, &["--write-baseline"]).exits(0);
        assert_eq!(scratch.read("known.csv"), rewritten);
    }
    certify(&scratch, &[]).exits(0);
}
