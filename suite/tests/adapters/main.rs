//! The runner against adapters that misbehave. With `--fake MODE` this program is that adapter.

mod fake;
mod fuzz;
#[allow(dead_code)]
#[path = "../cli/support.rs"]
mod support;

use std::fs::File;
use std::process::{ExitCode, Stdio};
use std::time::Duration;
use std::{env, thread};

use fuzz::*;
use ifc_gauge::{Answer, Description, Harness, Implementation, Reference, Reply, Request};
use libtest_mimic::{Arguments, Trial};
use serde_json::{Value, json};
use support::{Run, Scratch};

/// Misbehaviours on one case: the mode, that case's outcome, and a part of its message.
const ON_ONE_CASE: [(&str, &str, &str); 12] = [
    ("hang", "timeout", "--timeout allows more"),
    ("crash", "error", "last words"),
    ("orphan", "error", "ended without a reply"),
    ("flood", "error", "longer than 16 MiB"),
    ("flood-lines", "error", "it printed `working`"),
    ("chatter", "error", "belongs on standard error"),
    (
        "out-of-order",
        "error",
        "answered request 3 when asked request 2",
    ),
    ("nan", "fail", "missing or not finite at distance 50 m"),
    ("too-few", "fail", "gave 2 points for 3 distances"),
    ("lie", "fail", "position is 2 mm off"),
    ("reject", "fail", "rejected the file"),
    ("complain", "fail", "violation in a valid file"),
];

/// Misbehaviours in the handshake, and a part of the message.
const AT_START: [(&str, &str); 4] = [
    ("banner", "Welcome to FakeCAD"),
    ("dies-at-start", "libfake.so is missing"),
    ("silent-at-start", "no reply within"),
    ("future", "speaks protocol 2"),
];

macro_rules! trials {
    ($($test:ident),* $(,)?) => { [$(trial(stringify!($test).into(), $test)),*] };
}

fn main() -> ExitCode {
    if let [_, flag, mode] = &env::args().collect::<Vec<_>>()[..]
        && flag == "--fake"
    {
        fake::main(mode);
        return ExitCode::SUCCESS;
    }
    if let Ok(mode) = env::var("FAKE_LIBRARY") {
        return in_a_harness(mode);
    }
    let mut all = Vec::from(trials![
        an_honest_adapter_passes,
        requests_do_not_give_the_case_away,
        noise_on_standard_error_does_no_harm,
        no_child_is_left_behind,
        restarts_are_capped,
        a_spell_of_crashes_does_not_cost_the_later_cases,
        supporting_nothing_is_not_conforming,
        objecting_to_everything_is_not_conforming,
        other_dialects_are_not_asked,
        a_quantity_that_is_no_longer_offered_is_a_change,
        a_killed_run_leaves_no_report,
        an_adapters_text_stays_text,
        one_broken_adapter_does_not_stop_the_others,
        the_harness_holds_a_library_to_its_baseline,
        fuzzing_the_kernel_finds_nothing,
        a_finding_is_a_file_with_expected_got_and_the_seed,
        only_new_kinds_fail_a_run_with_known_ones,
        a_run_replaces_its_own_findings_and_nothing_else,
        answering_no_input_is_not_fine,
        a_run_never_adds_to_its_known_list,
        a_users_table_or_notes_stop_a_search_before_it_begins,
        findings_outlive_a_file_that_is_in_their_way,
        a_folder_of_findings_without_a_manifest_is_still_ours,
    ]);
    #[cfg(unix)]
    all.extend(trials![an_interrupted_run_is_marked_and_ends_its_adapter]);
    all.extend(ON_ONE_CASE.map(|(mode, outcome, message)| {
        trial(format!("only_its_case_is_lost::{mode}"), move || {
            only_its_case_is_lost(mode, outcome, message)
        })
    }));
    all.extend(AT_START.map(|(mode, message)| {
        trial(
            format!("a_bad_start_is_a_job_not_done::{mode}"),
            move || {
                let timeout = if mode == "silent-at-start" {
                    "0.1"
                } else {
                    "60"
                };
                let scratch = Scratch::with_cases();
                certify(&scratch, mode, &["--timeout", timeout])
                    .exits(2)
                    .says(message);
                assert!(!scratch.path("reports/index.html").exists());
            },
        )
    }));
    libtest_mimic::run(&Arguments::from_args(), all).exit_code()
}

fn trial(name: String, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, || {
        test();
        Ok(())
    })
}

fn fake(mode: &str) -> String {
    format!(
        "\"{}\" --fake {mode}",
        env::current_exe().unwrap().display()
    )
}

fn certify(scratch: &Scratch, mode: &str, more: &[&str]) -> Run {
    scratch.run(&[&["certify", "--cases", "cases", "--cmd", &fake(mode)], more].concat())
}

fn record(scratch: &Scratch) -> Value {
    serde_json::from_str(&scratch.read("reports/fake.json")).unwrap()
}

fn outcomes(record: &Value) -> Vec<&str> {
    let results = record["results"].as_array().unwrap();
    results
        .iter()
        .map(|result| result["outcome"].as_str().unwrap())
        .collect()
}

/// Waits up to half a minute.
#[track_caller]
fn eventually(mut holds: impl FnMut() -> bool) {
    let held = (0..3000).any(|_| {
        thread::sleep(Duration::from_millis(10));
        holds()
    });
    assert!(held);
}

#[track_caller]
fn assert_nothing_lingers(scratch: &Scratch) {
    let lock = File::open(scratch.path("lock")).unwrap();
    eventually(|| lock.try_lock().is_ok());
}

fn only_its_case_is_lost(mode: &str, outcome: &str, message: &str) {
    let scratch = Scratch::with_cases();
    let timeout = if mode == "hang" { "3" } else { "60" };
    certify(&scratch, mode, &["--timeout", timeout])
        .exits(1)
        .prints(message)
        .prints("does not conform");
    assert_eq!(
        outcomes(&record(&scratch)),
        ["pass", outcome, "pass", "pass", "pass"]
    );
    if mode == "hang" || mode == "orphan" {
        assert_nothing_lingers(&scratch);
    }
}

fn an_honest_adapter_passes() {
    let scratch = Scratch::with_cases();
    certify(&scratch, "honest", &[])
        .exits(0)
        .prints("fake passes every valid case that was run.");
    assert_eq!(record(&scratch)["conformity"], "partial");
}

fn requests_do_not_give_the_case_away() {
    let scratch = Scratch::with_cases();
    certify(&scratch, "honest", &[]).exits(0);
    let log = scratch.read("requests.log");
    let invalid: Value = serde_json::from_str(log.lines().last().unwrap()).unwrap();
    let fields: Vec<&String> = invalid.as_object().unwrap().keys().collect();
    assert_eq!(
        fields,
        [
            "command",
            "curve",
            "dialect",
            "distances",
            "entity",
            "file",
            "seq"
        ]
    );
    assert_eq!(invalid["distances"].as_array().unwrap().len(), 7);
    assert!(!log.contains("valid"), "{log}");
}

fn noise_on_standard_error_does_no_harm() {
    let run = certify(&Scratch::with_cases(), "flood-stderr", &[]).exits(0);
    assert!(run.stderr.len() < 1000);
}

fn no_child_is_left_behind() {
    for mode in ["stays", "leave-child"] {
        let scratch = Scratch::with_cases();
        certify(&scratch, mode, &[]).exits(0);
        assert_nothing_lingers(&scratch);
    }
}

/// Sixty straights along x.
fn many_cases() -> Scratch {
    let scratch = Scratch::new();
    let rows = |row: fn(usize) -> String| (0..60).map(row).collect::<String>();
    let cases = rows(|n| format!("line/n{n},valid,curve,IfcPolyline,0 0|9 0\n"));
    scratch.write(
        "cases/t.csv",
        format!("id,verdict,dialects,entity,Points\n{cases}"),
    );
    let expected = rows(|n| format!("line/n{n},4,4,0\n"));
    scratch.write(
        "cases/t.expected.csv",
        format!("case,distance,x,y\n{expected}"),
    );
    scratch
}

fn restarts_are_capped() {
    let scratch = many_cases();
    let run = certify(&scratch, "always-crash", &[]).exits(1);
    assert_eq!(record(&scratch)["summary"]["error"], 60);
    assert_eq!(scratch.read("requests.log").lines().count(), 50);
    assert!(run.stdout.lines().count() < 100, "{}", run.stdout);
}

fn a_spell_of_crashes_does_not_cost_the_later_cases() {
    let scratch = many_cases();
    certify(&scratch, "crash-spell", &[]).exits(1);
    let summary = &record(&scratch)["summary"];
    assert_eq!(
        (&summary["error"], &summary["pass"]),
        (&json!(50), &json!(10))
    );
}

fn supporting_nothing_is_not_conforming() {
    for mode in ["always-unsupported", "always-only-validate"] {
        let scratch = Scratch::with_cases();
        certify(&scratch, mode, &[])
            .exits(1)
            .prints("not shown to conform");
        assert_eq!(record(&scratch)["conformity"], "unproven");
        certify(&scratch, mode, &["--write-baseline", "--format", "junit"])
            .exits(1)
            .prints("<failure");
    }
}

fn objecting_to_everything_is_not_conforming() {
    for mode in ["always-reject", "always-complain"] {
        let scratch = Scratch::with_cases();
        certify(&scratch, mode, &[]).exits(1);
        assert_eq!(
            outcomes(&record(&scratch)),
            ["fail", "fail", "fail", "fail", "pass"]
        );
    }
}

fn other_dialects_are_not_asked() {
    let scratch = Scratch::with_cases();
    certify(&scratch, "layout-only", &["--write-baseline"])
        .exits(0)
        .prints("1 of 4 valid cases");
    assert_eq!(scratch.read("requests.log").lines().count(), 1);
    assert!(
        scratch
            .read("reports/fake.baseline.csv")
            .contains("*@legacy,unsupported")
    );
    certify(
        &scratch,
        "layout-only",
        &["--baseline", "reports", "--filter", "@legacy"],
    )
    .exits(0);
    certify(&scratch, "honest", &["--baseline", "reports"])
        .exits(1)
        .prints("unexpected pass");
}

fn a_quantity_that_is_no_longer_offered_is_a_change() {
    for mode in ["no-direction", "always-omit-direction"] {
        let scratch = Scratch::with_cases();
        certify(&scratch, mode, &["--write-baseline"]).exits(0);
        certify(&scratch, "honest", &["--baseline", "reports"]).exits(0);
        certify(&scratch, "honest", &["--write-baseline"]).exits(0);
        certify(&scratch, mode, &["--baseline", "reports"])
            .exits(1)
            .prints("no longer offers direction");
    }
}

/// Starts a run, over the report of an earlier one, and waits until it is stuck on its second case.
fn stuck_run(scratch: &Scratch) -> std::process::Child {
    certify(scratch, "honest", &[]).exits(0);
    scratch.write("requests.log", "");
    let mut command = scratch.command(&["certify", "--cases", "cases", "--cmd", &fake("stall")]);
    let child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    eventually(|| scratch.path("lingering").exists());
    child
}

fn a_killed_run_leaves_no_report() {
    let scratch = Scratch::with_cases();
    let mut child = stuck_run(&scratch);
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(!scratch.path("reports/index.html").exists());
    assert_eq!(record(&scratch)["complete"], true);
}

#[cfg(unix)]
fn an_interrupted_run_is_marked_and_ends_its_adapter() {
    for signal in ["-INT", "-TERM"] {
        let scratch = Scratch::with_cases();
        let child = stuck_run(&scratch);
        let kill = format!("kill {signal} {}", child.id());
        assert!(
            std::process::Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
        assert_nothing_lingers(&scratch);
        assert_eq!(outcomes(&record(&scratch)), ["pass"; 5]);
        let interrupted = "reports/fake.interrupted.json";
        let record: Value = serde_json::from_str(&scratch.read(interrupted)).unwrap();
        assert_eq!(
            (&record["complete"], outcomes(&record)),
            (&json!(false), vec!["pass"])
        );
        assert!(!scratch.path("reports/index.html").exists());
        scratch
            .run(&["report", interrupted])
            .exits(2)
            .says("the run was interrupted");
        certify(&scratch, "honest", &[]).exits(0);
        assert!(!scratch.path(interrupted).exists());
    }
}

fn an_adapters_text_stays_text() {
    let scratch = Scratch::with_cases();
    for format in ["text", "json", "junit"] {
        let run = certify(&scratch, "always-markup", &["--format", format]).exits(1);
        assert!(
            !run.stdout.contains('\x1b') && !run.stderr.contains('\x1b'),
            "{run:?}"
        );
        assert!(
            format != "junit" || !(run.stdout.contains("<b>") || run.stdout.contains('\u{ffff}'))
        );
    }
    assert!(scratch.path("reports/b-2j.json").exists());
}

fn one_broken_adapter_does_not_stop_the_others() {
    let scratch = Scratch::with_cases();
    certify(&scratch, "banner", &["reference"])
        .exits(2)
        .prints("reference passes every valid case that was run.");
    assert!(scratch.path("reports/reference.json").exists());
}

/// The kernel, except that it panics on, or supports none of, some curves.
struct Library(String);

impl Implementation for Library {
    fn describe(&self) -> Description {
        Reference.describe()
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        match self.0.as_str() {
            "panics" if request.dialect == ifc_gauge::Dialect::Layout => panic!("no layouts"),
            "nothing" => Answer::Unsupported("no".into()).into(),
            _ => Reference.evaluate(request),
        }
    }
}

fn in_a_harness(mode: String) -> ExitCode {
    let harness = Harness::new(move || Library(mode.clone())).cases("cases");
    if std::path::Path::new("known.csv").exists() {
        return harness.baseline("known.csv").run();
    }
    harness.run()
}

fn the_harness_holds_a_library_to_its_baseline() {
    let scratch = Scratch::with_cases();
    let test = |mode: &str| {
        let mut command = std::process::Command::new(env::current_exe().unwrap());
        Run::of(
            command
                .env("FAKE_LIBRARY", mode)
                .current_dir(scratch.path("")),
        )
    };
    test("honest").exits(0).prints("5 passed");
    test("panics").exits(101).prints("panicked: no layouts");
    test("nothing").exits(1).says("passes no valid case");
    scratch.write("known.csv", "case,outcome\nline/north@layout,error\n");
    test("panics").exits(0).prints("known failure");
    test("honest").exits(101).prints("unexpected pass");
    scratch.write("known.csv", "case\nline/gone@layout\n");
    test("honest").exits(101).prints("stale entry");
    scratch.write(
        "known.csv",
        "case,outcome,format,judged\nline/north,known,2,legacy\n",
    );
    test("panics").exits(0).prints("new case (error)");
    scratch.write(
        "known.csv",
        "case,outcome,format,judged\nline/gone,known,2,legacy\n",
    );
    test("honest").exits(1).says("knows none");
}
