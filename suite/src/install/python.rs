//! Sets up the IfcOpenShell adapter in a virtual environment.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::cache::{self, Cache};
use super::{SOURCE_VARIABLE, files, tool};
use crate::error::{Error, Result};

pub(super) const REQUIREMENTS: &str = "requirements.txt";

const NEEDS: &str = "Python 3.10 to 3.15";
const VERSION_CHECK: &str = "import sys; sys.exit(not (3, 10) <= sys.version_info < (3, 16))";
const INTERPRETER: &str = if cfg!(windows) {
    r"venv\Scripts\python.exe"
} else {
    "venv/bin/python"
};

pub(super) fn command(cache: &Cache, source: Option<&Path>) -> Result<Command> {
    let packages = source.map(package_parent).transpose()?;
    let (pins, code): (Vec<_>, Vec<_>) = files(&cache.name)
        .into_iter()
        .partition(|(name, _)| *name == REQUIREMENTS);
    let library = cache.library(&pins, Path::new(INTERPRETER), install)?;
    let python = || {
        let mut python = isolated(&library);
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
            .args(["-c", "import ifcopenshell.geom"])
            .current_dir(&library);
        tool::run(&mut check, NEEDS).map_err(|cause| {
            format!("the working copy cannot be imported; is its extension module built for this Python? {cause}")
        })?;
    }
    let mut command = python();
    command.arg(cache::script(&library, &code)?.join("adapter.py"));
    Ok(command)
}

/// The environment's Python, kept from finding another IfcOpenShell than the pinned one.
fn isolated(library: &Path) -> Command {
    let mut python = Command::new(library.join(INTERPRETER));
    python.env_remove("PYTHONPATH").env_remove("PYTHONHOME");
    // The library's EXPRESS rules are assertions, and it reports what it finds in sets.
    python
        .env_remove("PYTHONOPTIMIZE")
        .env("PYTHONHASHSEED", "0");
    python
}

fn install(folder: &Path) -> Result<()> {
    let python = ["python3", "python", "py"]
        .into_iter()
        .find(|name| tool::run(Command::new(name).args(["-c", VERSION_CHECK]), NEEDS).is_ok())
        .ok_or_else(|| format!("it needs {NEEDS} on the PATH, as `python3`, `python` or `py`"))?;
    let mut venv = Command::new(python);
    tool::run(venv.args(["-m", "venv", "venv"]).current_dir(folder), NEEDS)?;
    let mut pip = isolated(folder);
    pip.args([
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
    ])
    .args(["--no-compile", "--requirement", REQUIREMENTS])
    .current_dir(folder);
    tool::run(&mut pip, NEEDS).map(drop)
}

/// The folder that holds the package, given that folder, the package or the whole repository.
fn package_parent(source: &Path) -> Result<PathBuf> {
    let repository = source.join("src/ifcopenshell-python");
    let above = source.parent().filter(|_| source.ends_with("ifcopenshell"));
    [Some(source), Some(&repository), above]
        .into_iter()
        .flatten()
        .find(|folder| folder.join("ifcopenshell/__init__.py").is_file())
        .map(Path::to_owned)
        .ok_or_else(|| {
            Error::new(format!(
                "{} holds neither ifcopenshell/__init__.py nor src/ifcopenshell-python",
                source.display()
            ))
        })
}
