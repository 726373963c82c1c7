//! The output folder, which the report shares with baselines, records and the user's own files.

use std::path::Path;

use crate::error::Result;
pub(crate) use crate::output::File;
use crate::output::{self, Folder};

pub(crate) const INDEX: &str = "index.html";
pub(crate) const SUMMARY: &str = "summary.md";
pub(super) const BADGES: &str = "badges/";
pub(super) const PAGES: &str = "pages/";

const MANIFEST: &str = "pages/manifest.txt";

/// Every page, badge and summary holds these words, so it is known as ours even without the manifest.
const SIGNATURE: &str = "Written by ifc-gauge";

/// The pages whose names do not depend on the run.
const USUAL_PAGES: [&str; 5] = [
    "style.css",
    "filter.js",
    "cases.html",
    "readings.html",
    "coverage.html",
];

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
    let hash = output::stable_hash(text.bytes());
    let letters: String = text.chars().filter(|&c| is_plain(c)).take(40).collect();
    format!("{letters}_{hash:016x}")
}

/// Removes what states an earlier run's verdict, so that it cannot pass for that of the run on `name` that begins.
///
/// Fails, and removes nothing, if a file that the report is sure to replace is somebody's work.
pub(crate) fn withdraw(out: &Path, name: &str) -> Result<()> {
    let name = stem(name);
    let mut paths = vec![
        format!("{BADGES}{name}.svg"),
        format!("{PAGES}implementations/{name}.html"),
    ];
    paths.extend(USUAL_PAGES.map(|page| format!("{PAGES}{page}")));
    let mut folder = open(out, &paths)?;
    paths.extend([INDEX, SUMMARY].map(String::from));
    paths.extend(folder.listed());
    paths.iter().try_for_each(|path| folder.check(path))?;
    remove_verdicts(&mut folder)
}

/// Makes `files` the folder's report. They are written in order, so the first page should come last.
pub(super) fn replace(out: &Path, files: &[File]) -> Result<()> {
    let paths: Vec<String> = files.iter().map(|file| file.path().into()).collect();
    let mut folder = open(out, &paths)?;
    folder.check_all(files)?;
    remove_verdicts(&mut folder)?;
    folder.replace(files)
}

/// Whether a file says that it is a page of ours.
pub(crate) fn is_signed(bytes: &[u8]) -> bool {
    String::from_utf8_lossy(bytes).contains(SIGNATURE)
}

fn open(out: &Path, paths: &[String]) -> Result<Folder> {
    let mut folder = Folder::open(out, MANIFEST)?;
    let listed = folder.listed();
    let paths = listed.iter().chain(paths).map(String::as_str);
    for path in paths.chain([INDEX, SUMMARY]) {
        let is_of_a_report = [PAGES, BADGES, INDEX, SUMMARY]
            .iter()
            .any(|it| path.starts_with(it));
        folder.adopt(path, |bytes| is_of_a_report && is_signed(bytes));
    }
    Ok(folder)
}

fn remove_verdicts(folder: &mut Folder) -> Result<()> {
    let listed = folder.listed();
    let badges = listed
        .iter()
        .map(String::as_str)
        .filter(|path| path.starts_with(BADGES));
    [INDEX, SUMMARY]
        .into_iter()
        .chain(badges)
        .try_for_each(|path| folder.remove(path))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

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
                stem.chars()
                    .all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)),
                "{stem}"
            );
        }
    }
}
