//! `ifc-gauge fuzz` on adapters that misbehave.

use crate::fake;
use crate::support::{Run, Scratch, package_path};

fn fuzz(scratch: &Scratch, mode: &str, more: &[&str]) -> Run {
    let command = fake(mode);
    let usual = [
        "fuzz", "--cmd", &command, "--seed", "1", "--inputs", "3", "--out", "out",
    ];
    scratch.run(&[&usual, more].concat())
}

pub fn fuzzing_the_kernel_finds_nothing() {
    let scratch = Scratch::new();
    scratch
        .run(&["fuzz", "--seconds", "0.2"])
        .exits(0)
        .prints("No disagreement found");
    assert_eq!(
        scratch
            .read("reports/fuzz/reference/findings.csv")
            .lines()
            .count(),
        1
    );
}

pub fn a_finding_is_a_file_with_expected_got_and_the_seed() {
    let scratch = Scratch::new();
    let first = fuzz(&scratch, "always-lie", &[])
        .exits(1)
        .prints("position is 2 mm off");
    let list = scratch.read("out/findings.csv");
    let name = list.lines().nth(1).unwrap().split(',').nth(3).unwrap();
    let file = scratch.read(&format!("out/{name}"));
    for words in ["--seed 1 --inputs ", "expected  x = ", "got       x = "] {
        assert!(file.contains(words), "{file}");
    }
    scratch.run(&["check", &format!("out/{name}")]).exits(0);
    assert!(
        !scratch
            .read(&format!("out/cases/{name}"))
            .contains("expected")
    );
    assert!(scratch.read("out/cases/found.csv").contains(name));
    assert_eq!(fuzz(&scratch, "always-lie", &[]).stdout, first.stdout);
    assert_eq!(scratch.read(&format!("out/{name}")), file);
}

pub fn only_new_kinds_fail_a_run_with_known_ones() {
    let scratch = Scratch::new();
    let known = package_path("tests/formats/v1/findings.csv");
    let known = ["--known", known.to_str().unwrap()];
    // The fake lies about one input of the three, and only once.
    fuzz(&scratch, "lie", &known)
        .exits(0)
        .prints("1 finding, 0 new");
    fuzz(&scratch, "always-crash", &known)
        .exits(1)
        .prints("FOUND");
}

pub fn a_run_replaces_its_own_findings_and_nothing_else() {
    let scratch = Scratch::new();
    scratch.write("out/mine.ifc", "");
    fuzz(&scratch, "always-reject", &[]).exits(1);
    fuzz(&scratch, "honest", &[]).exits(0);
    let count = |folder| scratch.path(folder).read_dir().unwrap().count();
    assert_eq!((count("out"), count("out/cases")), (3, 0));
    assert!(scratch.path("out/mine.ifc").exists());
}

pub fn answering_no_input_is_not_fine() {
    fuzz(&Scratch::new(), "always-unsupported", &[])
        .exits(1)
        .prints("No input passed");
}
