//! What a verdict claims, and how the report tells it.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::report::{assert_holds, certified, report, with_outcomes};
use crate::support::{Scratch, package_path};

const GREEN: &str = "#1a7348";
const PAGE: &str = "pages/implementations/railkit.html";

/// The kernel's record of the sample cases, as if they were the whole suite.
fn whole(flags: &[&str]) -> (Scratch, Value) {
    let (scratch, mut record) = certified(flags);
    record["selection"]["folder"] = Value::Null;
    (scratch, with_outcomes(&record, "1", &[]))
}

/// Gives one quantity of one result another outcome and error.
fn alter(result: &mut Value, quantity: &str, outcome: &str, worst: Option<f64>) {
    let mut aspects = result["aspects"].as_array_mut().unwrap().iter_mut();
    let aspect = aspects.find(|a| a["quantity"] == quantity).unwrap();
    aspect["outcome"] = json!(outcome);
    aspect["worst"] = json!(worst);
}

fn green_badges(scratch: &Scratch) -> usize {
    let badges = fs::read_dir(scratch.path("reports/badges")).unwrap();
    let texts = badges.map(|badge| fs::read_to_string(badge.unwrap().path()).unwrap());
    texts.filter(|svg| svg.contains(GREEN)).count()
}

#[track_caller]
fn assert_claims(scratch: &Scratch, headline: &str, limit: &str) {
    for file in ["index.html", "summary.md", PAGE] {
        assert_holds(scratch, file, headline);
        assert_holds(scratch, file, limit);
    }
    assert_holds(scratch, "badges/railkit.svg", limit);
    assert_eq!(green_badges(scratch) > 0, headline == "Conforms");
}

fn bytes_below(folder: &Path) -> u64 {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap());
    let size = |entry: fs::DirEntry| match entry.metadata().unwrap() {
        folder if folder.is_dir() => bytes_below(&entry.path()),
        file => file.len(),
    };
    entries.map(size).sum()
}

#[test]
fn a_part_of_the_suite_does_not_conform() {
    let scratch = Scratch::with_cases();
    for part in [
        ["--filter", "horizontal-line/"],
        ["--shard", "1/200"],
        ["--case", "horizontal-arc/high-speed-rail"],
        ["--cases", "cases"],
    ] {
        let run = scratch.run(&[&["certify", "--format", "json"], &part[..]].concat());
        let run = run
            .exits(0)
            .says("passes every valid case that was run. Limits");
        assert_eq!(run.json()["conformity"], "partial", "{part:?}");
    }
    let core = ["certify", "--level", "core", "--filter", "horizontal-arc/"];
    scratch.run(&core).exits(0).prints("(level core, filter");
    assert_eq!(green_badges(&scratch), 0);
}

#[test]
fn a_tolerance_may_be_a_millimetre_and_no_more() {
    let (scratch, record) = whole(&["--tolerance", "0.001"]);
    report(&scratch, &[&record]).exits(0);
    assert_claims(&scratch, "Conforms", "within 1 mm");

    let (scratch, record) = whole(&["--tolerance", "0.0011"]);
    assert_eq!(record["conformity"], "unproven");
    report(&scratch, &[&record]).exits(0);
    assert_claims(&scratch, "Not shown to conform", "within 1.1 mm");
    let absurd = ["certify", "--cases", "cases", "--tolerance", "1e15"];
    scratch.run(&absurd).prints("is not shown to conform");
}

#[test]
fn a_quantity_that_was_not_judged_is_named() {
    let (scratch, mut record) = whole(&[]);
    alter(&mut record["results"][0], "direction", "unsupported", None);
    report(&scratch, &[&record]).exits(0);
    let headline = "Right in the quantities judged";
    assert_claims(&scratch, headline, "direction not judged in 1 case");
    for index in 1..4 {
        alter(
            &mut record["results"][index],
            "direction",
            "unsupported",
            None,
        );
    }
    report(&scratch, &[&record]).exits(0);
    assert_claims(&scratch, headline, "direction not judged");
    assert!(!scratch.read("reports/summary.md").contains("judged in"));
}

#[test]
fn the_record_holds_the_lines_that_the_terminal_prints() {
    let (scratch, record) = certified(&[]);
    assert_eq!(record["totals"]["right_position"], 4);
    let line = &record["totals"]["subjects"][0];
    assert_eq!([&line["level"], &line["subject"]], ["core", "plan"]);
    let run = scratch
        .run(&["certify", "--cases", "cases"])
        .prints("right in 4 of 4");
    let words = |line: &str| Vec::from_iter(line.split_whitespace().take(5)).join(" ");
    let wanted = format!("Plan {} 0 0 0", line["exact"]);
    assert!(
        run.stdout.lines().any(|line| words(line) == wanted),
        "{run:?}"
    );
}

/// Four valid cases of one subject: two wrong, of which one is extreme, one close, and one with a wrong direction.
fn failing() -> (Scratch, Value) {
    let (scratch, record) = whole(&[]);
    let mut record = with_outcomes(&record, "1", &["fail"; 4]);
    let failures = [
        ("extreme", "wrong", "position", 5000.0),
        ("core", "wrong", "position", 0.064),
        ("core", "close", "position", 0.0005),
        ("core", "exact", "direction", 0.001),
    ];
    for (index, (level, grade, quantity, worst)) in failures.into_iter().enumerate() {
        let result = &mut record["results"][index];
        alter(result, quantity, "fail", Some(worst));
        result["topic"] = json!("plan");
        result["level"] = json!(level);
        result["grade"] = json!(grade);
    }
    (scratch, record)
}

#[test]
fn headlines_come_from_the_core_level_and_keep_the_right_positions() {
    let (scratch, record) = failing();
    report(&scratch, &[&record]).exits(0);
    let summary = scratch.read("reports/summary.md");
    let (core, rest) = summary.split_once("### Extreme").unwrap();
    for row in [
        "| Plan | 1 exact, 1 close, 1 wrong<br><sub>1 off in direction or bank</sub> |",
        "| Right position | 1 of 3 |",
        "| Worst error | 64 mm |",
    ] {
        assert!(core.contains(row), "{core}");
    }
    assert!(rest.contains("| Worst error | 5 km |"), "{rest}");
    assert!(
        rest.contains("| Does not conform | 4 | 1 | 0 | 4 |"),
        "{rest}"
    );
    assert_holds(
        &scratch,
        "badges/railkit.svg",
        "core: 1 exact, 1 close, 1 wrong",
    );
    assert_holds(&scratch, "badges/railkit.plan.svg", "Plan, core: 1 exact");
}

#[test]
fn confirmed_deviations_come_first_and_the_rest_is_unexplained() {
    let (scratch, mut record) = failing();
    let causes = [
        (1, "trigger", "In feet"),
        (0, "confirmed", "Huge"),
        (2, "confirmed", "Chords"),
    ];
    let causes = causes.map(|(index, evidence, summary)| {
        record["results"][index]["cause"] = json!(summary);
        json!({
            "evidence": evidence, "summary": summary, "example": record["results"][index]["case"],
            "remedy": "Use more steps.",
            "reproduction": {"program": "call.py", "source": "import railkit", "command": "python call.py case.ifc"},
        })
    });
    record["causes"] = json!(causes);
    record["results"][2]["chord_stray"] = json!(0.0005);
    report(&scratch, &[&record]).exits(0);
    let page = scratch.read(&format!("reports/{PAGE}"));
    let in_order = [
        "<b>Chords</b>",
        "up to 500 µm off at core level",
        "Use more steps.",
        "<figure",
        r#"download="case.ifc""#,
        "python call.py case.ifc",
        "import railkit",
        "<b>Huge</b>",
        "<b>In feet</b>",
        "failures: 3. The causes account for 2 (66 %), and the confirmed deviations alone for 1 (33 %).",
        "1 unexplained case",
        record["results"][3]["case"].as_str().unwrap(),
        "How far the chords and facets stray",
        "1 on the right curve with coarse chords",
    ];
    in_order.iter().fold(page.as_str(), |rest, text| {
        let found = rest.split_once(text);
        found
            .unwrap_or_else(|| panic!("no `{text}` in its place in {page}"))
            .1
    });
}

#[test]
fn a_case_about_cant_is_not_close_without_cant() {
    let (scratch, record) = whole(&[]);
    let mut record = with_outcomes(&record, "1", &["fail"; 4]);
    let mut results = record["results"].as_array_mut().unwrap().iter_mut();
    let result = results.find(|result| result["topic"] == "cant").unwrap();
    alter(result, "position", "fail", Some(0.0005));
    alter(result, "cant", "unsupported", None);
    alter(result, "bank", "unsupported", None);
    // A result without a level is graded when it is read.
    result["level"] = Value::Null;
    report(&scratch, &[&record]).exits(0);
    assert_holds(&scratch, "summary.md", "| Cant | 1 unsupported |");
}

#[test]
fn only_the_end_of_a_process_is_a_crash() {
    let (scratch, record) = whole(&[]);
    let mut record = with_outcomes(&record, "1", &["error"]);
    for crashed in [false, true] {
        record["results"][0]["crashed"] = json!(crashed);
        report(&scratch, &[&record]).exits(0);
        let files = ["index.html", "summary.md", "pages/cases.html", PAGE];
        let all = files
            .map(|file| scratch.read(&format!("reports/{file}")))
            .concat();
        assert_eq!(all.to_lowercase().contains("crash"), crashed);
    }
}

#[test]
fn a_record_of_the_first_release_gets_its_lines_and_its_true_scope() {
    let scratch = Scratch::new();
    let sample = package_path("tests/formats/v1/record.json");
    scratch.run(&["report", sample.to_str().unwrap()]).exits(0);
    assert_holds(&scratch, "summary.md", "### Core level");
    assert_holds(&scratch, "summary.md", "| Plan | ");
    assert_holds(&scratch, "summary.md", "not the suite’s own");
    assert_eq!(green_badges(&scratch), 0);
}

#[test]
fn the_whole_suite_conforms_and_its_report_stays_under_ten_megabytes() {
    let scratch = Scratch::new();
    let run = scratch.run(&["certify", "--out", "kernel", "--format", "json"]);
    let mut record = run.exits(0).says("reference conforms.\n").json();
    assert_eq!(record["conformity"], "full");

    // The largest report is that of an implementation that fails everything.
    let results = record["results"].as_array_mut().unwrap();
    let outcomes = vec!["fail"; results.len()];
    for result in results {
        result["message"] = json!("position is 64.2 mm off at distance 100 m");
    }
    report(&scratch, &[&with_outcomes(&record, "1", &outcomes)]).exits(0);
    let bytes = bytes_below(&scratch.path("reports"));
    assert!(bytes < 10_000_000, "{bytes}");
}
