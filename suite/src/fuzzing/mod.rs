//! Generators and properties for fuzzing (docs/fuzzing.md). Nothing here knows of a fuzzing engine.
//!
//! Each target's `run` takes any bytes, and panics if its property does not hold. It returns
//! whether the input got past validation, so that a test can tell when too few do.

pub mod archive;
pub mod differential;
mod exercise;
mod generate;
pub mod hostile;
pub mod ifcxml;
pub mod invariants;
pub mod landxml;
mod repeats;
pub mod replies;
pub mod spf;
pub mod tables;
#[cfg(test)]
mod tests;

use std::fmt::Display;
use std::sync::LazyLock;

use crate::cases::{Case, Suite};
use crate::output;
use crate::protocol::FileFormat;

/// A fuzz target.
pub struct Target {
    /// Also the name of its binary, its dictionary and its corpus.
    pub name: &'static str,
    /// Checks the property on one input.
    pub run: fn(&[u8]) -> bool,
    /// Inputs to start from.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

macro_rules! targets {
    ($($module:ident),*) => {
        [$(Target { name: stringify!($module), run: $module::run, seeds: $module::seeds }),*]
    };
}

/// Every target.
pub const TARGETS: [Target; 7] =
    targets![spf, ifcxml, landxml, tables, replies, hostile, invariants];

/// The target of that name, or a message that lists them.
pub fn target(name: &str) -> Result<Target, String> {
    let found = TARGETS.into_iter().find(|target| target.name == name);
    found.ok_or_else(|| {
        let names = TARGETS.map(|target| target.name).join(", ");
        format!("there is no target `{name}`; choose one of {names}")
    })
}

static CASES: LazyLock<Vec<Case>> =
    LazyLock::new(|| Suite::embedded().expect("the built-in cases load").cases);

/// The files of the cases in that format. The rows of a table differ little, so a few stand for all.
fn case_files(format: FileFormat) -> Vec<Vec<u8>> {
    const ROWS_PER_SEED: usize = 10;
    let rows = CASES
        .iter()
        .filter(|case| case.row.file.is_none() && format == FileFormat::Spf);
    let rendered = rows.step_by(ROWS_PER_SEED).flat_map(Case::rendered);
    let files = CASES.iter().filter_map(|case| case.row.file.as_ref());
    let files = files.filter(|file| file.format == format);
    let mut all: Vec<_> = files.map(|file| file.bytes.clone()).collect();
    all.dedup();
    all.extend(rendered.map(|rendered| rendered.file.clone()));
    all
}

/// Bytes that depend on the two numbers alone, on every platform (SplitMix64).
fn random_bytes(seed: u64, index: u64) -> Vec<u8> {
    /// More than the largest specimen needs.
    const WORDS: u64 = 128;
    let mix = |count: u64, from: u64| {
        let mut z = from.wrapping_add(count.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    };
    let stream = mix(index, mix(0, seed));
    let words = (0..WORDS).map(|count| mix(count, stream));
    words.flat_map(u64::to_le_bytes).collect()
}

/// Prints what an input was decoded to, if `IFC_GAUGE_SHOW_INPUT` is set.
fn show(decoded: impl Display) {
    static IS_WANTED: LazyLock<bool> =
        LazyLock::new(|| std::env::var_os("IFC_GAUGE_SHOW_INPUT").is_some());
    if *IS_WANTED {
        output::message(decoded);
    }
}
