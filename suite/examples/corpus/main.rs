//! Holds the kernel against files that others published: `just corpus DIR`.
//!
//! DIR has the folders `legacy`, `ifc4x3`, `landxml`, `placement`, `rail-tables`, `bsi-rules` and
//! `more-bsi-rules`, and the EXPRESS schemas lie in `DIR/../spec/schemas`.
//! None of these files is part of the project.

mod designs;
mod evaluation;
mod findings;
mod legacy_gaps;
mod levels;
mod placements;
mod rail_tables;
mod schemas;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    fn check(&mut self, holds: bool, what: impl std::fmt::Display) {
        println!("{} {what}", if holds { "ok    " } else { "FAILED" });
        *(if holds {
            &mut self.passed
        } else {
            &mut self.failed
        }) += 1;
    }
}

/// The IFC files of a folder, by name. An empty folder is an error, since it would pass anything.
fn ifc_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder
        .read_dir()
        .map_err(|cause| format!("{}: {cause}", folder.display()))?;
    let mut files: Vec<PathBuf> = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<_>>()?;
    files.retain(|file| file.extension().is_some_and(|extension| extension == "ifc"));
    files.sort();
    if files.is_empty() {
        Err(format!("{} holds no IFC file", folder.display()).into())
    } else {
        Ok(files)
    }
}

fn stem(file: &Path) -> String {
    file.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

fn run(tally: &mut Tally) -> Result {
    let corpus = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: corpus DIR")?);
    schemas::check(&corpus.join("../spec/schemas"), tally)?;
    legacy_gaps::check(&corpus.join("legacy"), tally)?;
    rail_tables::check(&corpus.join("rail-tables"), tally)?;
    findings::check(&corpus, tally)?;
    placements::check(&corpus, tally)?;
    designs::check(&corpus.join("landxml"), tally)?;
    levels::check(&corpus, tally)?;
    for folder in ["legacy", "ifc4x3"] {
        evaluation::check(&corpus.join(folder), tally)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let mut tally = Tally::default();
    if let Err(error) = run(&mut tally) {
        tally.check(false, error);
    }
    println!("corpus: {} passed, {} failed", tally.passed, tally.failed);
    ExitCode::from(u8::from(tally.failed > 0))
}
