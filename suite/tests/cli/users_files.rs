//! No command costs its user a file. `fuzz` and interrupted runs need an adapter, and are tested with those.

use std::fs;

use crate::support::Scratch;

const CERTIFY: [&str; 3] = ["certify", "--cases", "cases"];
const EXPORT: [&str; 4] = ["export", "out", "--cases", "cases"];

fn certify<'a>(more: &[&'a str]) -> Vec<&'a str> {
    [&CERTIFY, more].concat()
}

#[test]
fn a_file_with_the_name_of_one_of_ours_stops_the_command_before_it_writes() {
    let check = ["check", "cases/sample.csv", "--html", "notes.html"];
    for (args, file) in [
        (&CERTIFY[..], "reports/reference.json"),
        (&CERTIFY, "reports/badges/reference.svg"),
        (&CERTIFY, "reports/pages/style.css"),
        (&EXPORT, "out/line/north.layout.ifc"),
        (&EXPORT, "out/cases.csv"),
        (&check, "notes.html"),
        (&["answer-key", "key"], "key/7"),
    ] {
        let scratch = Scratch::with_cases();
        scratch.write(file, r#"{"format":1,"mine":true}"#);
        scratch.refuses(args, file);
    }
}

#[test]
fn an_edited_copy_of_what_we_wrote_is_not_replaced() {
    for (args, file, from, to) in [
        (
            &CERTIFY[..],
            "reports/summary.md",
            "reference",
            "our kernel",
        ),
        (&EXPORT, "out/results.csv", ",name\n", ",name,remarks\n"),
        (&EXPORT, "out/cases.csv", ",valid,", ",imported,"),
        (
            &EXPORT,
            "out/line/north.layout.ifc",
            "DATA;",
            "DATA; /* mine */",
        ),
    ] {
        let scratch = Scratch::with_cases();
        scratch.run(args).exits(0);
        scratch.run(args).exits(0);
        scratch.write(file, scratch.read(file).replace(from, to));
        scratch.refuses(args, file);
    }
}

#[test]
fn two_names_with_one_file_name_do_not_share_a_record() {
    let scratch = Scratch::with_cases();
    scratch.run(&certify(&["--name", "Road C++"])).exits(0);
    scratch.refuses(&certify(&["--name", "Road C#"]), "reports/road-c.json");
    scratch.run(&certify(&["--name", "road c++"])).exits(0);
}

#[test]
fn a_baseline_cannot_be_a_file_of_the_report() {
    let scratch = Scratch::with_cases();
    for file in ["reports/../reports/reference.json", "./reports/summary.md"] {
        scratch.refuses(&certify(&["--write-baseline", "--baseline", file]), file);
    }
}

#[test]
fn a_baseline_that_cannot_be_written_shows_before_the_run() {
    let scratch = Scratch::with_cases();
    let args = certify(&["--write-baseline", "--baseline", "known.csv"]);
    scratch.run(&args).exits(0);
    let mut permissions = fs::metadata(scratch.path("known.csv"))
        .unwrap()
        .permissions();
    permissions.set_readonly(true);
    fs::set_permissions(scratch.path("known.csv"), permissions).unwrap();
    scratch.refuses(&args, "known.csv");
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link() {
    use std::os::unix::fs::symlink;

    let scratch = Scratch::with_cases();
    scratch.write("team/known.csv", "case,outcome\n");
    symlink("team/known.csv", scratch.path("known.csv")).unwrap();
    scratch
        .run(&certify(&["--write-baseline", "--baseline", "known.csv"]))
        .exits(0);
    assert!(scratch.path("known.csv").is_symlink());
    assert!(scratch.read("team/known.csv").contains("line/north,known"));

    fs::rename(
        scratch.path("reports/index.html"),
        scratch.path("team/index.html"),
    )
    .unwrap();
    symlink("../team/index.html", scratch.path("reports/index.html")).unwrap();
    scratch.refuses(&CERTIFY, "reports/index.html");
}

#[test]
fn folders_without_checksums_are_still_ours() {
    let scratch = Scratch::with_cases();
    scratch.copy_sample("without-manifest/export", "out");
    let blank = scratch.read("out/results.csv");
    scratch.write(
        "out/results.csv",
        blank.replace("cant_right\n", "cant_right,remarks\n"),
    );
    scratch.refuses(&EXPORT, "out/results.csv");
    scratch.write("out/results.csv", blank);
    scratch.run(&EXPORT).exits(0);
    assert!(scratch.read("out/cases.csv").contains("circle/quarter"));

    let manifest = "Files written by ifc-gauge, format 1\nbadges/old.svg\n";
    scratch.write("reports/pages/manifest.txt", manifest);
    for file in ["reports/index.html", "reports/badges/old.svg"] {
        scratch.write(file, "<!-- Written by ifc-gauge -->");
    }
    scratch.copy_sample("v1/record.json", "reports/sample-cad.json");
    scratch.run(&certify(&["--name", "Sample CAD"])).exits(0);
    assert!(!scratch.path("reports/badges/old.svg").exists());
}
