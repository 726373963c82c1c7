//! Where a run's record goes. The last complete record stays until there is another.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::{output, record, text};

pub(super) struct RecordFile {
    path: PathBuf,
    /// For an interrupted run, where `path` holds a complete one.
    interrupted: PathBuf,
}

/// Enough of a record to know it for one.
#[derive(Deserialize)]
struct Head {
    format: u32,
    complete: bool,
    implementation: Named,
    #[serde(rename = "results")]
    _results: Vec<serde::de::IgnoredAny>,
}

#[derive(Deserialize)]
struct Named {
    name: String,
}

impl Head {
    fn parse(bytes: &[u8]) -> Option<Self> {
        let (json, ..) = encoding_rs::UTF_8.decode(bytes);
        let head: Self = serde_json::from_str(&json).ok()?;
        (head.format <= record::FORMAT).then_some(head)
    }

    fn read(path: &Path) -> Option<Self> {
        Self::parse(&fs::read(path).ok()?)
    }
}

impl RecordFile {
    /// Fails if `stem.json` is anything but an earlier record of the implementation with that `name`.
    pub(super) fn claim(folder: &Path, stem: &str, name: &str) -> Result<Self> {
        let path = folder.join(format!("{stem}.json"));
        output::check_writable(&path)?;
        let mut owner = None;
        output::check_replaceable(&path, |bytes| {
            owner = Head::parse(bytes).map(|head| head.implementation.name);
            owner.is_some()
        })?;
        let is_another = |owner: &String| {
            text::slug(owner) == stem && owner.to_lowercase() != name.to_lowercase()
        };
        if let Some(owner) = owner.filter(is_another) {
            return Err(Error::new(format!(
                "{} is the record of `{owner}`, not of `{name}`; move it away, or choose another --name or --out",
                path.display()
            )));
        }
        let interrupted = folder.join(format!("{stem}.interrupted.json"));
        Ok(Self { path, interrupted })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn write(&self, json: &str, is_complete: bool) -> Result<()> {
        let is_interrupted = |head: Head| !head.complete;
        if !is_complete && Head::read(&self.path).is_some_and(|head| head.complete) {
            let is_ours = |bytes: &[u8]| Head::parse(bytes).is_some_and(is_interrupted);
            output::check_replaceable(&self.interrupted, is_ours)?;
            return output::write_file(&self.interrupted, json);
        }
        output::write_file(&self.path, json)?;
        if Head::read(&self.interrupted).is_some_and(is_interrupted) {
            output::remove_file(&self.interrupted)?;
        }
        Ok(())
    }
}
