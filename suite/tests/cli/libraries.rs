//! The known libraries, on a machine that has none of their toolchains.

use std::fs;

use crate::support::{Run, Scratch, package_path};

fn without_toolchains(scratch: &Scratch, args: &[&str]) -> Run {
    let mut command = scratch.command(args);
    command
        .env("PATH", scratch.path("empty"))
        .env("IFC_GAUGE_CACHE", scratch.path("cache"));
    Run::of(&mut command)
}

/// The name of each library, and whether its manifest has this line.
fn libraries(line: &str) -> Vec<(String, bool)> {
    let folders = fs::read_dir(package_path("adapters")).unwrap();
    let library = |folder: fs::DirEntry| {
        let manifest = fs::read_to_string(folder.path().join("library.toml")).ok()?;
        let has_line = manifest.lines().any(|own| own == line);
        Some((folder.file_name().into_string().ok()?, has_line))
    };
    folders.flatten().filter_map(library).collect()
}

#[test]
fn a_library_that_cannot_be_installed_says_what_it_needs_and_stops_no_other() {
    let scratch = Scratch::with_cases();
    let args = ["certify", "all", "reference", "--cases", "cases"];
    let mut run = without_toolchains(&scratch, &args).exits(2);
    for (name, _) in libraries("") {
        run = run.says(&format!("error: cannot set up {name}: it needs "));
    }
    let record = scratch.read("reports/reference.json");
    assert!(record.contains(r#""complete":true"#));
    assert!(scratch.path("reports/index.html").exists());
}

#[test]
fn quick_stands_for_the_libraries_whose_manifests_say_so() {
    let scratch = Scratch::with_cases();
    let run = without_toolchains(&scratch, &["certify", "quick", "--cases", "cases"]).exits(2);
    for (name, is_quick) in libraries("quick = true") {
        let was_tried = run.stderr.contains(&format!("cannot set up {name}:"));
        assert_eq!(was_tried, is_quick, "{name}: {}", run.stderr);
    }
}
