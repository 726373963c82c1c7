//! The output folder, which the report shares with baselines, records and the user's own files.
//!
//! A manifest lists what the last report wrote. Nothing else is replaced or removed.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use crate::error::{Error, Result};
use crate::output;

pub(crate) const INDEX: &str = "index.html";
pub(super) const SUMMARY: &str = "summary.md";
pub(super) const BADGES: &str = "badges/";
pub(super) const PAGES: &str = "pages/";

const MANIFEST: &str = "pages/manifest.txt";
const MANIFEST_TITLE: &str = "Files written by ifc-gauge, format 1";

/// Every page, badge and summary holds these words, so it is known as ours even without the manifest.
const SIGNATURE: &str = "Written by ifc-gauge";

/// A file of the report. Its path is relative, with `/` between folders.
pub(crate) struct File {
    path: String,
    contents: String,
}

impl File {
    pub(super) fn new(path: impl Into<String>, contents: impl Into<String>) -> Self {
        Self {
            path: path.into(),
            contents: contents.into(),
        }
    }
}

/// A file name, less its extension, for a case id or any other text. Different texts get different names.
pub(super) fn stem(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-';
    let is_word = |part: &str| !part.is_empty() && part.chars().all(is_plain);
    let first = text.split('/').next().unwrap_or_default();
    let device = first.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_windows_device = ["aux", "com", "con", "lpt", "nul", "prn"].contains(&device);
    if text.len() <= 120 && text.split('/').all(is_word) && !is_windows_device {
        return text.replace('/', ".");
    }
    // FNV-1a: unlike the standard hasher it is the same in every release, so links stay stable.
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325, step);
    let letters: String = text.chars().filter(|&c| is_plain(c)).take(40).collect();
    format!("{letters}_{hash:016x}")
}

/// Removes what states an earlier run's verdict, so that it cannot pass for a newer run's.
///
/// Fails if the folder has a first page or a summary that is somebody else's.
pub(crate) fn withdraw(out: &Path) -> Result<()> {
    let listed = listed(out)?;
    for name in [INDEX, SUMMARY] {
        refuse_if_foreign(&out.join(name))?;
    }
    let badges = listed
        .iter()
        .map(String::as_str)
        .filter(|path| path.starts_with(BADGES));
    badges
        .chain([INDEX, SUMMARY])
        .try_for_each(|path| remove(&out.join(path)))
}

/// Makes `files` the folder's report. They are written in order, so the first page should come last.
pub(super) fn replace(out: &Path, files: &[File]) -> Result<()> {
    let old = listed(out)?;
    let new: BTreeSet<String> = files.iter().map(|file| file.path.clone()).collect();
    for path in new.difference(&old) {
        refuse_if_foreign(&out.join(path))?;
    }
    withdraw(out)?;
    // Listed before they exist, so that an interrupted report is cleared away too.
    write_manifest(out, old.union(&new))?;
    for path in old.difference(&new) {
        remove(&out.join(path))?;
    }
    for file in files {
        let path = out.join(&file.path);
        // Most pages do not change between runs, and reading a file is far cheaper than making one.
        if !fs::read(&path).is_ok_and(|present| present == file.contents.as_bytes()) {
            output::write_file(&path, &file.contents)?;
        }
    }
    write_manifest(out, new.iter())
}

fn listed(out: &Path) -> Result<BTreeSet<String>> {
    let path = out.join(MANIFEST);
    let manifest = match fs::read(&path) {
        Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
        Err(e) if e.kind() == ErrorKind::NotFound => return Ok(BTreeSet::new()),
        Err(e) => return Err(Error::io("read", &path, e)),
    };
    let mut lines = manifest.lines();
    if lines.next() != Some(MANIFEST_TITLE) {
        return Err(foreign(&path));
    }
    Ok(lines
        .filter(|line| is_page_or_badge(line))
        .map(String::from)
        .collect())
}

/// The manifest is as open to editing as a record, so it cannot name a file elsewhere.
fn is_page_or_badge(path: &str) -> bool {
    let is_name = |part: &str| {
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
        !part.is_empty() && !part.starts_with('.') && part.chars().all(is_allowed)
    };
    (path.starts_with(PAGES) || path.starts_with(BADGES)) && path.split('/').all(is_name)
}

fn write_manifest<'a>(out: &Path, paths: impl Iterator<Item = &'a String>) -> Result<()> {
    let paths = paths.filter(|path| is_page_or_badge(path));
    let lines: String = paths.flat_map(|path| [path, "\n"]).collect();
    output::write_file(&out.join(MANIFEST), format!("{MANIFEST_TITLE}\n{lines}"))
}

fn refuse_if_foreign(path: &Path) -> Result<()> {
    match fs::read(path) {
        Ok(bytes) if !String::from_utf8_lossy(&bytes).contains(SIGNATURE) => Err(foreign(path)),
        _ => Ok(()),
    }
}

fn foreign(path: &Path) -> Error {
    Error::new(format_args!(
        "{} is not from a report of this ifc-gauge; move it away, or choose another folder with --out",
        path.display()
    ))
}

fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(e) if e.kind() != ErrorKind::NotFound => Err(Error::io("remove", path, e)),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_case_id_keeps_its_words() {
        assert_eq!(stem("vertical-arc/crest-2"), "vertical-arc.crest-2");
    }

    #[test]
    fn any_other_text_becomes_a_harmless_name_of_its_own() {
        let long = "a".repeat(300);
        let texts = [
            "../a", "/a", "a/", "a.", "A", "a\\b", "C:a", "", "nul", "com1/a", "ü", &long,
        ];
        let stems: BTreeSet<String> = texts.map(stem).into();
        assert_eq!(stems.len(), texts.len());
        for stem in stems {
            assert!(stem.contains('_') && stem.len() < 60, "{stem}");
            assert!(
                !stem.contains('/') && is_page_or_badge(&format!("pages/{stem}.html")),
                "{stem}"
            );
        }
    }
}
