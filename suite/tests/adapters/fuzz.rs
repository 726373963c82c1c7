//! `ifc-gauge fuzz` on adapters that misbehave.

use crate::fake;
use crate::support::{Run, Scratch, files_below, package_path};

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
    let again = [
        "certify",
        "--cases",
        "out/cases",
        "--cmd",
        &fake("always-lie"),
    ];
    let run = scratch.run(&again).exits(1);
    run.prints("position is 2 mm off")
        .prints("are the kernel’s");
    scratch.run(&again[..3]).exits(0);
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

pub fn a_run_never_adds_to_its_known_list() {
    let scratch = Scratch::new();
    fuzz(&scratch, "honest", &[]).exits(0);
    let accepted = scratch.read("out/findings.csv");
    let absolute = scratch.path("out/findings.csv");
    #[cfg_attr(not(unix), expect(unused_mut))]
    let mut spellings = vec![
        "out/findings.csv",
        "./out/../out/findings.csv",
        absolute.to_str().unwrap(),
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&absolute, scratch.path("link.csv")).unwrap();
        spellings.push("link.csv");
    }
    for known in spellings {
        fuzz(&scratch, "always-reject", &["--known", known])
            .exits(1)
            .prints("latest-findings.csv");
        assert_eq!(scratch.read("out/findings.csv"), accepted);
    }

    let latest = scratch.read("out/latest-findings.csv");
    fuzz(
        &scratch,
        "always-lie",
        &["--known", "out/latest-findings.csv"],
    )
    .exits(1);
    assert_eq!(scratch.read("out/latest-findings.csv"), latest);
}

#[track_caller]
fn is_refused_over(scratch: &Scratch, file: &str) {
    scratch.refuses(
        &[
            "fuzz",
            "--cmd",
            &fake("honest"),
            "--inputs",
            "1",
            "--out",
            "out",
        ],
        file,
    );
}

pub fn a_users_table_or_notes_stop_a_search_before_it_begins() {
    for file in ["out/cases/found.csv", "out/findings.csv"] {
        let scratch = Scratch::new();
        scratch.write(file, "id,kind,file\nmine,own,mine.ifc\n");
        is_refused_over(&scratch, file);

        let scratch = Scratch::new();
        fuzz(&scratch, "always-reject", &[]).exits(1);
        scratch.write(file, scratch.read(file).trim_end().to_owned() + "0\n");
        is_refused_over(&scratch, file);
    }
}

pub fn findings_outlive_a_file_that_is_in_their_way() {
    let scratch = Scratch::new();
    fuzz(&scratch, "always-reject", &[]).exits(1);
    let list = scratch.read("out/findings.csv");
    let name = list.lines().nth(1).unwrap().split(',').nth(3).unwrap();

    let scratch = Scratch::new();
    scratch.write(&format!("out/{name}"), "mine");
    let run = fuzz(&scratch, "always-reject", &[]).exits(2).says(name);
    let (_, spare) = run.stderr.split_once("findings are in ").unwrap();
    assert_eq!(
        scratch.read(&format!("{}/findings.csv", spare.trim())),
        list
    );
    assert_eq!(scratch.read(&format!("out/{name}")), "mine");
}

pub fn a_folder_of_findings_without_a_manifest_is_still_ours() {
    let scratch = Scratch::new();
    scratch.copy_sample("without-manifest/fuzz", "out");
    let list = scratch.read("out/findings.csv");
    scratch.write(
        "out/findings.csv",
        list.trim_end().to_owned() + " (reported upstream)\n",
    );
    is_refused_over(&scratch, "out/findings.csv");
    scratch.write("out/findings.csv", list);
    fuzz(&scratch, "honest", &[]).exits(0);
    assert_eq!(files_below(&scratch.path("out")).len(), 1);
}
