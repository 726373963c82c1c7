//! Sets up the web-ifc adapter with npm.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::cache::{self, Cache};
use super::{SOURCE_VARIABLE, files, tool};
use crate::error::{Error, Result};

pub(super) const PINS: [&str; 2] = ["package.json", "package-lock.json"];

const NEEDS: &str = "Node.js 18 or later, with npm";
const OLDEST_NODE: u32 = 18;
const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };
const ENTRY_POINT: &str = "web-ifc-api-node.js";

pub(super) fn command(cache: &Cache, source: Option<&Path>) -> Result<Command> {
    check_node()?;
    let (pins, code): (Vec<_>, Vec<_>) = files(&cache.name)
        .into_iter()
        .partition(|(name, _)| PINS.contains(name));
    let mut command = Command::new("node");
    let library = match source {
        Some(source) => {
            command.env(SOURCE_VARIABLE, built_package(source)?);
            cache.folder.clone()
        }
        None => cache.library(&pins, Path::new("node_modules"), install)?,
    };
    command.arg(cache::script(&library, &code)?.join("adapter.mjs"));
    Ok(command)
}

fn check_node() -> Result<()> {
    let version = tool::run(Command::new("node").arg("--version"), NEEDS)?;
    let major = version.trim_start_matches('v').split('.').next();
    match major.and_then(|major| major.parse::<u32>().ok()) {
        Some(major) if major < OLDEST_NODE => Err(Error::new(format!(
            "it needs {NEEDS}, and `node` is {}",
            version.trim()
        ))),
        _ => Ok(()),
    }
}

fn install(folder: &Path) -> Result<()> {
    let mut npm = Command::new(NPM);
    npm.args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]);
    tool::run(npm.current_dir(folder), NEEDS).map(drop)
}

/// The folder of the built package, given that folder or the repository.
fn built_package(source: &Path) -> Result<PathBuf> {
    [source.join("dist"), source.to_owned()]
        .into_iter()
        .find(|folder| folder.join(ENTRY_POINT).is_file())
        .ok_or_else(|| {
            Error::new(format!(
                "{} holds neither {ENTRY_POINT} nor dist/{ENTRY_POINT}; build it first with `npm run build-release`",
                source.display()
            ))
        })
}
