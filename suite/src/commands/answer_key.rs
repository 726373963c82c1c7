//! `ifc-gauge answer-key`, hidden: the cases in a form that the kernel can be held to without the suite.
//!
//! `just mutants` rebuilds the kernel a thousand times, and kernel/tests/answer_key.rs, which
//! describes the form, spares it rebuilding the suite as well.

use std::path::PathBuf;

use super::Status;
use crate::cases::{Case, Suite, Verdict};
use crate::error::Result;
use crate::judge::strict;
use crate::output;

#[derive(clap::Args)]
pub(crate) struct Args {
    folder: PathBuf,
}

pub(crate) fn run(Args { folder }: Args) -> Result<Status> {
    let mut cases = Suite::embedded()?.cases;
    // The kernel makes no meshes.
    cases.retain(|case| case.row.solid.is_none());
    for number in 0..cases.len() {
        output::check_replaceable(&folder.join(number.to_string()), is_entry)?;
    }
    for (number, case) in cases.iter().enumerate() {
        let request = case.request()?;
        let mut entry = entry(case, request.curve).into_bytes();
        entry.extend(request.file);
        output::write_file(&folder.join(number.to_string()), entry)?;
    }
    Ok(Status::Fine)
}

fn is_entry(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let words: Vec<&str> = text
        .lines()
        .take(1)
        .flat_map(|line| line.split(' '))
        .collect();
    matches!(words[..], [name, dialect, _, _] if name.ends_with(&format!("@{dialect}")))
}

fn entry(case: &Case, curve: u64) -> String {
    let first = case.readings.first();
    let demand = match (case.verdict, &case.row.rule) {
        (Verdict::Invalid, Some(rule)) => rule,
        _ if first.is_some_and(|reading| reading.rejects()) => "rejected",
        (verdict, _) => verdict.name(),
    };
    let (name, dialect, question) = (&case.name, case.dialect, case.row.question.name());
    let mut entry = format!("{name} {dialect} {question} {curve} {demand}\n");
    let samples = first.map_or(&[][..], |reading| &reading.samples);
    let length = strict::length_limit(samples);
    for sample in samples {
        entry += &format!("{:?}", sample.distance);
        for (name, value, limit) in strict::bounds(&sample.point, length) {
            entry.extend(value.map(|value| format!(" {name} {value:?} {limit:?}")));
        }
        entry.push('\n');
    }
    if let Some((end, limit)) = strict::end(case) {
        entry += &format!("{end:?} length {end:?} {limit:?}\n");
    }
    entry + "\n"
}
