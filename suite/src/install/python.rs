//! Sets up a library from PyPI in a virtual environment.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;

use super::cache::{self, Cache};
use super::folder::{Folder, not_a_working_copy};
use super::{SOURCE_VARIABLE, tool};
use crate::error::Result;

pub(super) const PINS: [&str; 1] = ["requirements.txt"];

/// The folder of the code that the Python adapters share.
pub(super) const SHARED: &str = "python";

/// Fails unless this Python lies between the two versions that follow.
const VERSION_CHECK: &str = "import sys; a, b = (tuple(map(int, v.split('.'))) for v in sys.argv[1:]); \
                             sys.exit(not a <= sys.version_info[:2] <= b)";
const INTERPRETER: &str = if cfg!(windows) {
    r"venv\Scripts\python.exe"
} else {
    "venv/bin/python"
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Install {
    /// The oldest and the newest Python that the pins have wheels for.
    versions: [String; 2],
    /// A module that can be imported only from a working copy that has been built.
    module: String,
    /// Where the repository holds the package.
    #[serde(default)]
    folder: String,
}

impl Install {
    pub(super) fn needs(&self) -> String {
        format!("Python {}", self.versions.join(" to "))
    }

    pub(super) fn command(
        &self,
        cache: &Cache,
        library: &Folder,
        program: &str,
        source: Option<&Path>,
    ) -> Result<Command> {
        let packages = source
            .map(|source| self.package_parent(library, source))
            .transpose()?;
        let folder = cache.library(&library.pins, Path::new(INTERPRETER), |folder| {
            self.install(folder)
        })?;
        let python = || {
            let mut python = isolated(&folder);
            if let Some(packages) = &packages {
                python
                    .env("PYTHONPATH", packages)
                    .env(SOURCE_VARIABLE, packages);
            }
            python
        };
        if packages.is_some() {
            let mut check = python();
            check
                .args(["-c", &format!("import {}", self.module)])
                .current_dir(&folder);
            tool::run(&mut check, &self.needs()).map_err(|cause| {
                format!("the working copy cannot be imported; is its extension module built for this Python? {cause}")
            })?;
        }
        let mut command = python();
        command.arg(cache::script(&folder, &library.code)?.join(program));
        Ok(command)
    }

    fn install(&self, folder: &Path) -> Result<()> {
        let needs = self.needs();
        let will_do = |name: &&str| {
            let mut check = Command::new(name);
            tool::run(
                check.args(["-c", VERSION_CHECK]).args(&self.versions),
                &needs,
            )
            .is_ok()
        };
        let python = ["python3", "python", "py"]
            .into_iter()
            .find(will_do)
            .ok_or_else(|| {
                format!("it needs {needs} on the PATH, as `python3`, `python` or `py`")
            })?;
        let mut venv = Command::new(python);
        tool::run(
            venv.args(["-m", "venv", "venv"]).current_dir(folder),
            &needs,
        )?;
        let mut pip = isolated(folder);
        pip.args(["-m", "pip", "install", "--quiet"])
            .args(["--disable-pip-version-check", "--no-compile"])
            .args(["--requirement", PINS[0]])
            .current_dir(folder);
        tool::run(&mut pip, &needs).map(drop)
    }

    /// The folder that holds the package, given that folder, the package or the whole repository.
    fn package_parent(&self, library: &Folder, source: &Path) -> Result<PathBuf> {
        let package = self.module.split('.').next().unwrap_or_default();
        let wanted = format!("{package}/__init__.py");
        let repository = source.join(&self.folder);
        let above = source.parent().filter(|_| source.ends_with(package));
        [Some(source), Some(&repository), above]
            .into_iter()
            .flatten()
            .find(|folder| folder.join(&wanted).is_file())
            .map(Path::to_owned)
            .ok_or_else(|| not_a_working_copy(library, source, &wanted))
    }
}

/// The environment's Python, kept from finding another copy of the library than the pinned one.
fn isolated(folder: &Path) -> Command {
    let mut python = Command::new(folder.join(INTERPRETER));
    python.env_remove("PYTHONPATH").env_remove("PYTHONHOME");
    // A library's checks may be assertions, and it may report what it finds in sets.
    python
        .env_remove("PYTHONOPTIMIZE")
        .env("PYTHONHASHSEED", "0");
    python
}
