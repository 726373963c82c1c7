//! Sets up a library from npm.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;

use super::cache::{self, Cache};
use super::folder::{Folder, not_a_working_copy};
use super::{SOURCE_VARIABLE, tool};
use crate::error::{Error, Result};

pub(super) const PINS: [&str; 2] = ["package.json", "package-lock.json"];

/// The folder of the code that the JavaScript adapters share.
pub(super) const SHARED: &str = "node";

const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Install {
    /// The oldest major version of Node.js that will do.
    oldest: u32,
    /// The file that the built package must hold.
    entry_point: String,
    /// Where the repository holds the built package.
    #[serde(default)]
    folder: String,
}

impl Install {
    pub(super) fn needs(&self) -> String {
        format!("Node.js {} or later, with npm", self.oldest)
    }

    pub(super) fn command(
        &self,
        cache: &Cache,
        library: &Folder,
        program: &str,
        source: Option<&Path>,
    ) -> Result<Command> {
        self.check_node()?;
        let mut command = Command::new("node");
        let packages = match source {
            Some(source) => {
                let package = self
                    .built_package(source)
                    .ok_or_else(|| not_a_working_copy(library, source, &self.entry_point))?;
                command.env(SOURCE_VARIABLE, package);
                cache.folder.clone()
            }
            None => cache.library(&library.pins, Path::new("node_modules"), |folder| {
                self.install(folder)
            })?,
        };
        command.arg(cache::script(&packages, &library.code)?.join(program));
        Ok(command)
    }

    fn check_node(&self) -> Result<()> {
        let needs = self.needs();
        let version = tool::run(Command::new("node").arg("--version"), &needs)?;
        let major = version.trim_start_matches('v').split('.').next();
        match major.and_then(|major| major.parse::<u32>().ok()) {
            Some(major) if major < self.oldest => Err(Error::new(format!(
                "it needs {needs}, and `node` is {}",
                version.trim()
            ))),
            _ => Ok(()),
        }
    }

    fn install(&self, folder: &Path) -> Result<()> {
        let mut npm = Command::new(NPM);
        npm.args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]);
        tool::run(npm.current_dir(folder), &self.needs()).map(drop)
    }

    /// The folder of the built package, given that folder or the repository.
    fn built_package(&self, source: &Path) -> Option<PathBuf> {
        [source.join(&self.folder), source.to_owned()]
            .into_iter()
            .find(|folder| folder.join(&self.entry_point).is_file())
    }
}
