//! A folder that a command shares with its user's own files.
//!
//! A manifest lists each file that the command wrote, with a checksum. Only a file that still matches is replaced or removed.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Component, Path, PathBuf};

use super::{check_replaceable, is_same_file, refusal, remove_file, stable_hash, write_file};
use crate::error::Result;

const TITLE: &str = "Files written by ifc-gauge, format 2";

/// Its lines have no checksums.
const TITLE_OF_FORMAT_1: &str = "Files written by ifc-gauge, format 1";

/// A file to write. Its path is relative, with `/` between folders.
pub(crate) struct File {
    path: String,
    contents: Vec<u8>,
}

impl File {
    pub(crate) fn new(path: impl Into<String>, contents: impl Into<Vec<u8>>) -> Self {
        Self {
            path: path.into(),
            contents: contents.into(),
        }
    }

    pub(crate) fn path(&self) -> &str {
        &self.path
    }
}

pub(crate) struct Folder {
    root: PathBuf,
    manifest: PathBuf,
    /// A file has two checksums while it is being replaced, and none in a manifest of format 1.
    written: BTreeMap<String, BTreeSet<u64>>,
}

impl Folder {
    /// Neither the folder nor its `manifest` need exist.
    pub(crate) fn open(root: &Path, manifest: &str) -> Result<Self> {
        let manifest = root.join(manifest);
        let text = fs::read(&manifest).unwrap_or_default();
        let text = String::from_utf8_lossy(&text);
        let mut lines = text.lines();
        let is_ours = matches!(lines.next(), Some(TITLE | TITLE_OF_FORMAT_1));
        check_replaceable(&manifest, |_| is_ours)?;
        let mut written: BTreeMap<String, BTreeSet<u64>> = BTreeMap::new();
        for line in lines {
            let (path, sum) = line.split_once('\t').unwrap_or((line, ""));
            if is_inside(path) {
                let sums = written.entry(path.into()).or_default();
                sums.extend(u64::from_str_radix(sum, 16));
            }
        }
        Ok(Self {
            root: root.into(),
            manifest,
            written,
        })
    }

    /// The files that the manifest names.
    pub(crate) fn listed(&self) -> Vec<String> {
        self.written.keys().cloned().collect()
    }

    /// Whether the manifest names this file, under any spelling of its path.
    pub(crate) fn lists(&self, file: &Path) -> bool {
        let mut paths = self.written.keys();
        paths.any(|path| is_same_file(&self.root.join(path), file))
    }

    /// Takes a file that has no checksum for ours if its contents say so. The first release kept no checksums.
    pub(crate) fn adopt(&mut self, path: &str, is_ours: impl FnOnce(&[u8]) -> bool) {
        let file = self.root.join(path);
        let is_unknown = self.written.get(path).is_none_or(BTreeSet::is_empty);
        if is_unknown && is_inside(path) && file.is_file() {
            match fs::read(file) {
                Ok(bytes) if is_ours(&bytes) => {
                    self.written.insert(path.into(), [checksum(&bytes)].into())
                }
                _ => self.written.remove(path),
            };
        }
    }

    /// Fails if writing this file would cost somebody's work.
    pub(crate) fn check(&self, path: &str) -> Result<()> {
        self.check_unless(path, |_| false)
    }

    fn check_unless(&self, path: &str, is_harmless: impl FnOnce(&[u8]) -> bool) -> Result<()> {
        let file = self.root.join(path);
        // We make no links, pipes or devices, and no folder where a file belongs.
        if fs::symlink_metadata(&file).is_ok_and(|it| !it.is_file()) {
            return Err(refusal(&file));
        }
        check_replaceable(&file, |bytes| {
            is_harmless(bytes) || self.is_as_written(path, bytes)
        })
    }

    fn is_as_written(&self, path: &str, bytes: &[u8]) -> bool {
        let sums = self.written.get(path);
        sums.is_some_and(|sums| sums.contains(&checksum(bytes)))
    }

    /// Removes a file if it is still as we wrote it.
    pub(crate) fn remove(&mut self, path: &str) -> Result<()> {
        let file = self.root.join(path);
        let is_plain = fs::symlink_metadata(&file).is_ok_and(|it| it.is_file());
        if is_plain && fs::read(&file).is_ok_and(|bytes| self.is_as_written(path, &bytes)) {
            remove_file(&file)?;
        }
        self.written.remove(path);
        Ok(())
    }

    /// Fails if [`Self::add`] would refuse one of the files.
    pub(crate) fn check_all(&self, files: &[File]) -> Result<()> {
        let check = |file: &File| self.check_unless(&file.path, |bytes| bytes == file.contents);
        files.iter().try_for_each(check)
    }

    /// Writes `files` in order, or refuses before it writes any.
    pub(crate) fn add(&mut self, files: &[File]) -> Result<()> {
        self.check_all(files)?;
        let sums: Vec<u64> = files.iter().map(|file| checksum(&file.contents)).collect();
        // Listed before they exist, so that an interrupted command's files are known as ours too.
        for (file, &sum) in files.iter().zip(&sums) {
            let sums = self.written.entry(file.path.clone()).or_default();
            sums.insert(sum);
        }
        self.write_manifest()?;
        for (file, &sum) in files.iter().zip(&sums) {
            let path = self.root.join(&file.path);
            // Most files do not change between runs, and reading one is far cheaper than making it.
            if !fs::read(&path).is_ok_and(|present| present == file.contents) {
                write_file(&path, &file.contents)?;
            }
            self.written.insert(file.path.clone(), [sum].into());
        }
        self.write_manifest()
    }

    /// Like [`Self::add`], and removes what else was written earlier.
    pub(crate) fn replace(&mut self, files: &[File]) -> Result<()> {
        self.add(files)?;
        let new: BTreeSet<&str> = files.iter().map(File::path).collect();
        for path in self.listed() {
            if !new.contains(path.as_str()) {
                self.remove(&path)?;
            }
        }
        self.write_manifest()
    }

    /// For a folder in which only files are left that [`Self::adopt`] will know again.
    pub(crate) fn remove_manifest(self) -> Result<()> {
        remove_file(&self.manifest)
    }

    fn write_manifest(&self) -> Result<()> {
        let mut text = format!("{TITLE}\n");
        for (path, sums) in &self.written {
            text.extend(sums.iter().map(|sum| format!("{path}\t{sum:016x}\n")));
        }
        write_file(&self.manifest, text)
    }
}

/// Without carriage returns, which git may add to a folder that is committed.
fn checksum(bytes: &[u8]) -> u64 {
    stable_hash(bytes.iter().copied().filter(|&byte| byte != b'\r'))
}

/// A manifest is open to editing, so it cannot name a file elsewhere.
fn is_inside(path: &str) -> bool {
    let mut parts = Path::new(path).components();
    !path.is_empty() && parts.all(|part| matches!(part, Component::Normal(_)))
}
