//! The `report` command. What needs a browser is in `tests/browser`.

use serde_json::{Value, json};

use crate::support::{Scratch, files_below, package_path};

/// A folder with the sample cases, and the kernel's record of them.
pub fn certified(flags: &[&str]) -> (Scratch, Value) {
    let scratch = Scratch::with_cases();
    let record = certify(&scratch, flags);
    (scratch, record)
}

pub fn certify(scratch: &Scratch, flags: &[&str]) -> Value {
    let command = [
        "certify", "--cases", "cases", "--out", "kernel", "--format", "json",
    ];
    scratch.run(&[&command, flags].concat()).exits(0).json()
}

/// The record with other outcomes for its first results.
pub fn with_outcomes(record: &Value, version: &str, outcomes: &[&str]) -> Value {
    let mut record = record.clone();
    record["implementation"]["name"] = json!("Railkit");
    record["implementation"]["version"] = json!(version);
    for (index, outcome) in outcomes.iter().enumerate() {
        record["results"][index]["outcome"] = json!(outcome);
    }
    let results = record["results"].as_array().unwrap().clone();
    for (outcome, count) in record["summary"].as_object_mut().unwrap() {
        *count = json!(
            results
                .iter()
                .filter(|result| result["outcome"] == **outcome)
                .count()
        );
    }
    record
}

pub fn report(scratch: &Scratch, records: &[&Value]) -> crate::support::Run {
    let names: Vec<String> = (0..records.len()).map(|n| format!("{n}.json")).collect();
    for (name, record) in names.iter().zip(records) {
        scratch.write(name, record.to_string());
    }
    let names = names.iter().map(String::as_str);
    scratch.run(&["report"].into_iter().chain(names).collect::<Vec<_>>())
}

#[track_caller]
pub fn assert_holds(scratch: &Scratch, file: &str, text: &str) {
    let contents = scratch.read(&format!("reports/{file}"));
    assert!(
        contents.contains(text),
        "no `{text}` in {file}:\n{contents}"
    );
}

#[test]
fn the_record_alone_gives_the_report_that_certify_wrote() {
    let (scratch, _) = certified(&[]);
    let written = files_below(&scratch.path("kernel"));
    std::fs::remove_dir_all(scratch.path("cases")).unwrap();
    std::fs::remove_dir_all(scratch.path("kernel/pages")).unwrap();
    scratch
        .run(&["report", "kernel/reference.json", "--out", "kernel"])
        .exits(0)
        .says("index.html");
    assert!(files_below(&scratch.path("kernel")) == written);
}

#[test]
fn unsupported_never_looks_like_a_pass() {
    let (scratch, record) = certified(&[]);
    for (outcomes, verdict, badge) in [
        (
            &["unsupported"; 4][..],
            "Not shown to conform",
            "0/4 valid pass",
        ),
        (&["unsupported"], "Right where supported", "3/4 valid pass"),
        (
            &["pass", "pass", "pass", "pass", "error"],
            "Does not conform",
            "4/4 valid pass, 1 fault",
        ),
    ] {
        report(&scratch, &[&with_outcomes(&record, "1", outcomes)]).exits(0);
        assert_holds(&scratch, "index.html", verdict);
        assert_holds(&scratch, "summary.md", verdict);
        assert_holds(&scratch, "badges/railkit.svg", badge);
    }
    report(
        &scratch,
        &[&with_outcomes(&record, "1", &["unsupported"; 5])],
    )
    .exits(0);
    assert!(
        !scratch
            .read("reports/index.html")
            .contains(r#"class="good""#)
    );
}

#[test]
fn two_runs_of_one_library_are_compared_in_order_of_time() {
    let (scratch, record) = certified(&[]);
    let old = with_outcomes(
        &record,
        "1",
        &["fail", "pass", "fail", "unsupported", "pass"],
    );
    let mut new = with_outcomes(
        &record,
        "2",
        &["pass", "unsupported", "unsupported", "pass", "error"],
    );
    new["started"] = json!(record["started"].as_u64().unwrap() + 1);
    report(&scratch, &[&new, &old]).exits(0);
    let changes = "2 broke, 1 fixed, 1 newly supported, 1 changed otherwise";
    assert_holds(
        &scratch,
        "summary.md",
        &format!("From Railkit 1 to 2: {changes}"),
    );
    assert_holds(
        &scratch,
        "summary.md",
        &format!("- fixed: {}", record["results"][0]["id"].as_str().unwrap()),
    );
    assert_holds(&scratch, "pages/changes.html", changes);
    assert_holds(&scratch, "badges/railkit.svg", "2/4 valid pass");
    assert_holds(&scratch, "badges/railkit.2.svg", "1/4 valid pass");
}

#[test]
fn two_runs_of_one_version_are_told_apart() {
    let (scratch, record) = certified(&[]);
    let run = with_outcomes(&record, "1", &[]);
    report(&scratch, &[&run, &run]).exits(0);
    assert_holds(
        &scratch,
        "summary.md",
        "From Railkit 1, run 1 to 1, run 2: no outcome changed",
    );
}

#[test]
fn runs_that_do_not_compare_say_so() {
    let (scratch, whole) = certified(&[]);
    let mut part = certify(&scratch, &["--filter", "@legacy", "--tolerance", "0.001"]);
    part["suite_version"] = json!("0.0.1");
    report(&scratch, &[&whole, &with_outcomes(&part, "1", &[])]).exits(0);
    for file in [
        "index.html",
        "summary.md",
        "pages/implementations/railkit.html",
    ] {
        for notice in [
            "of 5 cases (filter",
            "1 mm for Railkit",
            "0.0.1 for Railkit",
            "totals do not compare",
        ] {
            assert_holds(&scratch, file, notice);
        }
    }
    assert_holds(
        &scratch,
        "badges/railkit.svg",
        "not the full suite, within 1 mm",
    );
}

#[test]
fn shards_are_joined() {
    let (scratch, first) = certified(&["--shard", "1/2"]);
    let second = certify(&scratch, &["--shard", "2/2"]);
    report(&scratch, &[&first]).exits(0);
    assert_holds(&scratch, "index.html", "(shard 1/2)");
    report(&scratch, &[&first, &second]).exits(0);
    assert_holds(&scratch, "badges/reference.svg", "4/4 valid pass");
    assert!(!scratch.read("reports/index.html").contains("shard"));
}

#[test]
fn stale_pages_go_and_other_files_stay() {
    let (scratch, record) = certified(&[]);
    let theirs = [
        "reports/x.baseline.csv",
        "reports/pages/cases/mine.html",
        "reports/badges/mine.svg",
        "outside",
    ];
    theirs.iter().for_each(|name| scratch.write(name, "mine"));
    report(&scratch, &[&with_outcomes(&record, "1", &[])]).exits(0);
    let stale = ["pages/implementations/railkit.html", "badges/railkit.svg"]
        .map(|name| scratch.path("reports").join(name));
    assert!(stale.iter().all(|path| path.exists()));
    let manifest = scratch.read("reports/pages/manifest.txt");
    scratch.write(
        "reports/pages/manifest.txt",
        manifest + "pages/../../outside\nx.baseline.csv\n",
    );

    report(&scratch, &[&record]).exits(0);
    assert!(!stale.iter().any(|path| path.exists()));
    assert!(theirs.iter().all(|name| scratch.read(name) == "mine"));
}

#[test]
fn a_file_of_the_users_is_not_replaced() {
    for name in [
        "index.html",
        "summary.md",
        "pages/style.css",
        "pages/manifest.txt",
    ] {
        let (scratch, record) = certified(&[]);
        let path = format!("reports/{name}");
        scratch.write(&path, "mine");
        report(&scratch, &[&record]).exits(2).says("move it away");
        assert_eq!(files_below(&scratch.path("reports")).len(), 1);
        scratch
            .run(&["certify", "--cases", "cases"])
            .exits(2)
            .says("move it away");
        assert_eq!(scratch.read(&path), "mine");
    }
}

#[test]
fn a_record_chooses_no_path_and_writes_no_markup() {
    let (scratch, record) = certified(&[]);
    let mut record = with_outcomes(&record, "1 | [a](b)\n# c", &["fail"]);
    record["implementation"]["name"] = json!("../../<b>");
    record["results"][0]["id"] = json!("../../../escaped");
    record["results"][1]["id"] = json!(scratch.path("absolute"));
    record["results"][0]["cause"] = json!("<img> | `x`");
    record["causes"] =
        json!([{"evidence": "trigger", "summary": "<img> | `x`", "example": "../a"}]);
    let before = files_below(&scratch.path("")).len();
    report(&scratch, &[&record]).exits(0);
    assert_eq!(
        files_below(&scratch.path("")).len(),
        before + 1 + files_below(&scratch.path("reports")).len()
    );
    assert_holds(&scratch, "summary.md", r"| ../../\<b\> 1 \| \[a\](b) #");
    assert_holds(&scratch, "summary.md", r"| \<img\> \| \`x\` |");
}

#[test]
fn wild_numbers_are_drawn_without_nan() {
    let (scratch, mut record) = certified(&[]);
    record["started"] = json!(u64::MAX);
    record["tolerance"] = json!(0);
    let result = &mut record["results"][0];
    result["expected"][0]["x"] = json!(f64::MAX);
    result["expected"][1]["x"] = json!(f64::MIN);
    result["got"][0]["y"] = json!(1e300);
    result["aspects"][0] = json!({"quantity": "position", "outcome": "fail", "allowed": -1, "worst": f64::MAX, "errors": [[1e308, -1], [-1e308, 0]]});
    report(&scratch, &[&record]).exits(0);
    for (path, contents) in files_below(&scratch.path("reports/pages")) {
        assert!(
            !String::from_utf8(contents).unwrap().contains("NaN"),
            "{path:?}"
        );
    }
}

#[test]
fn a_damaged_record_is_refused_and_nothing_is_written() {
    let (scratch, record) = certified(&[]);
    let json = record.to_string();
    scratch.write("cut.json", &json[..json.len() / 2]);
    scratch
        .run(&["report", "cut.json"])
        .exits(2)
        .says("cut.json");
    let mut shorter = record.clone();
    shorter["results"].as_array_mut().unwrap().pop();
    report(&scratch, &[&record, &shorter])
        .exits(2)
        .says("1.json: the record is damaged");
    let mut doubled = record.clone();
    doubled["results"][1] = record["results"][0].clone();
    report(&scratch, &[&doubled])
        .exits(2)
        .says("two results for");
    assert!(!scratch.path("reports").exists());
}

#[test]
fn a_checked_file_is_drawn_and_never_replaced_by_its_page() {
    let scratch = Scratch::new();
    let railway =
        std::fs::read_to_string(package_path("../cases/alignments/layout-railway.ifc")).unwrap();
    scratch.write("a.ifc", &railway);
    for _ in 0..2 {
        scratch
            .run(&["check", "a.ifc", "--html", "reports/a.html"])
            .exits(0);
    }
    for text in ["0 errors", ">Plan<", ">Profile<", ">Cant<"] {
        assert_holds(&scratch, "a.html", text);
    }
    scratch
        .run(&["check", "--html", "a.ifc", "a.ifc"])
        .exits(2)
        .says("is an IFC file");
    assert_eq!(scratch.read("a.ifc"), railway);
}
