//! Builds an adapter that is written in Rust, as a program of its own.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;

use super::cache::{self, Cache, File};

use super::folder::{Folder, files, not_a_working_copy};
use super::{SOURCE_VARIABLE, tool};
use crate::error::{Error, Result};

/// Cargo.toml and Cargo.lock under other names, because `cargo package` leaves out any folder that has them.
pub(super) const PINS: [&str; 2] = ["crate.toml", "crate.lock"];

/// The folder of the code that the Rust adapters share.
const SHARED: &str = "rust";
pub(super) const NEEDS: &str = "Rust (https://rustup.rs)";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Install {
    /// The crate that a working copy must hold.
    #[serde(rename = "crate")]
    package: String,
}

/// What `cargo metadata` prints.
#[derive(Deserialize)]
struct Workspace {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    manifest_path: PathBuf,
}

/// A line of cargo's JSON messages.
#[derive(Deserialize)]
struct Artifact {
    executable: PathBuf,
}

impl Install {
    pub(super) fn command(
        &self,
        cache: &Cache,
        library: &Folder,
        program: &str,
        source: Option<&Path>,
    ) -> Result<Command> {
        let crates = source.map(crates_in).transpose()?.unwrap_or_default();
        if let Some(source) = source
            && !crates.iter().any(|package| package.name == self.package)
        {
            let wanted = format!("the crate {}", self.package);
            return Err(not_a_working_copy(library, source, &wanted));
        }
        let sources = sources(library, &crates);
        let binary = if program == library.adapter {
            "adapter"
        } else {
            "direct"
        };
        let sources: Vec<File> = sources
            .iter()
            .map(|(p, c)| (p.as_str(), c.as_slice()))
            .collect();
        let folder = cache::keyed(&cache.folder, binary, &sources);
        let program = folder.join(format!("{binary}{EXE_SUFFIX}"));
        let build = |action: &str| {
            cache.announce(action, &cache.folder);
            let built = build(cache, &folder, binary, source.is_none())?;
            // By way of a rename, since another run may be using the program.
            let copy = folder.join("program.new");
            fs::copy(built, &copy)
                .and_then(|_| fs::rename(&copy, &program))
                .map_err(|e| Error::io("write", &program, e))
        };
        let mut command = Command::new(&program);
        if let Some(source) = source {
            // Only cargo knows whether the working copy has changed.
            cache::write(&folder, &sources)?;
            build("building the working copy")?;
            command.env(SOURCE_VARIABLE, source);
        } else {
            cache::once(&folder, &sources, || {
                build("building the pinned release (minutes, the first time)")
            })?;
        }
        Ok(command)
    }
}

/// The adapter's package beside the shared code, depending on `crates` in place of their releases.
fn sources(library: &Folder, crates: &[Package]) -> Vec<(String, Vec<u8>)> {
    let name = library.name;
    let own = library.pins.iter().chain(&library.code).copied();
    let own = own.map(|(file, contents)| match file {
        "crate.toml" => ("Cargo.toml", redirect(contents, crates).into_bytes()),
        "crate.lock" => ("Cargo.lock", contents.to_vec()),
        _ => (file, contents.to_vec()),
    });
    let shared = files(SHARED);
    own.map(|(file, contents)| (format!("{name}/{file}"), contents))
        .chain(shared.map(|(file, contents)| (format!("{SHARED}/{file}"), contents.to_vec())))
        .collect()
}

fn redirect(manifest: &[u8], crates: &[Package]) -> String {
    let redirected = |line: &str| {
        let (name, wanted) = line.split_once(" = ")?;
        let package = crates.iter().find(|package| package.name == name)?;
        // A JSON string is also a TOML string.
        let path = serde_json::to_string(package.manifest_path.parent()?).ok()?;
        // In a table the version comes first, and what follows it stays.
        let rest = wanted.find(',').map_or(" }", |comma| &wanted[comma..]);
        Some(format!("{name} = {{ path = {path}{rest}"))
    };
    String::from_utf8_lossy(manifest)
        .lines()
        .map(|line| redirected(line).unwrap_or_else(|| line.to_owned()) + "\n")
        .collect()
}

/// The crates of the workspace at `source`.
fn crates_in(source: &Path) -> Result<Vec<Package>> {
    let manifest = source.join("Cargo.toml");
    let mut crates = Vec::new();
    if manifest.is_file() {
        let mut cargo = Command::new("cargo");
        cargo.args([
            "metadata",
            "--no-deps",
            "--format-version=1",
            "--manifest-path",
        ]);
        let metadata = tool::run(cargo.arg(manifest), NEEDS)?;
        crates = serde_json::from_str::<Workspace>(&metadata)?.packages;
    }
    Ok(crates)
}

/// Builds the package that [`sources`] laid out in `folder`, and gives the program's path.
fn build(cache: &Cache, folder: &Path, binary: &str, locked: bool) -> Result<PathBuf> {
    let mut cargo = Command::new("cargo");
    cargo
        .args([
            "build",
            "--release",
            "--quiet",
            "--message-format=json-render-diagnostics",
        ])
        .args(["--bin", binary])
        .args(locked.then_some("--locked"))
        .arg("--target-dir")
        .arg(cache.folder.join("target"))
        .current_dir(folder.join(&cache.name));
    tool::run(&mut cargo, NEEDS)?
        .lines()
        .rev()
        .find_map(|line| serde_json::from_str::<Artifact>(line).ok())
        .map(|artifact| artifact.executable)
        .ok_or_else(|| Error::new("cargo built no program"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_working_copy_replaces_only_its_own_crates() {
        let crates = [Package {
            name: "ifc-step".into(),
            manifest_path: "my \"copy\"/Cargo.toml".into(),
        }];
        assert_eq!(
            redirect(b"ifc-step = \"0.5.0\"\nifc-step-x = \"1\"\n", &crates),
            "ifc-step = { path = \"my \\\"copy\\\"\" }\nifc-step-x = \"1\"\n"
        );
        assert_eq!(
            redirect(
                br#"ifc-step = { version = "1", features = ["a"] }"#,
                &crates
            ),
            "ifc-step = { path = \"my \\\"copy\\\"\", features = [\"a\"] }\n"
        );
    }
}
