//! Builds an adapter in C++ against Debian's packages, which are unpacked in the cache and not installed.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde::Deserialize;

use super::cache::{self, Cache};
use super::folder::Folder;
use super::tool;
use crate::error::{Error, Result};

pub(super) const PINS: [&str; 1] = ["packages.txt"];
pub(super) const NEEDS: &str = "Debian or Ubuntu, with g++ and current package lists";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Install {
    /// The shared libraries to link with, without `lib` and `.so`.
    libraries: Vec<String>,
}

impl Install {
    pub(super) fn command(
        &self,
        cache: &Cache,
        library: &Folder,
        program: &str,
        source: Option<&Path>,
    ) -> Result<Command> {
        if source.is_some() {
            return Err(Error::new(
                "it comes only from Debian's packages; build the adapter against your copy, and use --cmd",
            ));
        }
        tool::run(Command::new("g++").arg("--version"), NEEDS)?;
        let pins = String::from_utf8_lossy(library.pins[0].1);
        let root = cache.library(&library.pins, Path::new(PINS[0]), |root| {
            unpack(&pins, root)
        })?;
        let folder = cache::keyed(&root, "program", (program, &library.code));
        cache::once(&folder, &library.code, || {
            cache.announce("compiling (a minute, the first time)", &folder);
            let libraries = root.join("usr/lib");
            let mut compiler = Command::new("g++");
            compiler
                .args(["-std=c++17", "-o", "program", program, "-isystem"])
                .arg(root.join("usr/include"))
                .arg("-L")
                .arg(&libraries)
                .args(["-Xlinker", "-rpath", "-Xlinker"])
                .arg(&libraries)
                .args(self.libraries.iter().map(|name| format!("-l{name}")));
            tool::run(compiler.current_dir(&folder), NEEDS).map(drop)
        })?;
        Ok(Command::new(folder.join("program")))
    }
}

/// Unpacks below `root` whatever the system lacks of the pinned packages. That takes no privileges.
fn unpack(pins: &str, root: &Path) -> Result<()> {
    let apt = |arguments: &[&str]| {
        let mut apt = Command::new("apt-get");
        apt.args(arguments).env("LC_ALL", "C").current_dir(root);
        apt
    };
    let wanted = pins.lines().filter(|line| !line.starts_with('#'));
    let mut simulation = apt(&["install", "--simulate", "--no-install-recommends"]);
    let missing = to_install(&tool::run(simulation.args(wanted), NEEDS)?);
    if !missing.is_empty() {
        tool::run(apt(&["download"]).args(missing), NEEDS)?;
    }
    let unreadable = |e| Error::io("read", root, e);
    for entry in fs::read_dir(root).map_err(unreadable)? {
        let path = entry.map_err(unreadable)?.path();
        if path.extension().is_some_and(|it| it == "deb") {
            let mut dpkg = Command::new("dpkg-deb");
            tool::run(dpkg.arg("--extract").arg(&path).arg(root), NEEDS)?;
            fs::remove_file(&path).map_err(|e| Error::io("remove", &path, e))?;
        }
    }
    Ok(())
}

/// Each `name=version` that a simulated installation lists.
fn to_install(simulation: &str) -> Vec<String> {
    let package = |line: &str| {
        let name = line.strip_prefix("Inst ")?.split(' ').next()?;
        let version = line.split_once('(')?.1.split(' ').next()?;
        Some(format!("{name}={version}"))
    };
    simulation.lines().filter_map(package).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_simulation_gives_the_new_version_of_each_package() {
        let simulation = "Reading package lists...\n\
                          Inst libfirst (1.74.0+ds1-21 Debian:12.15/oldstable [amd64])\n\
                          Inst libsecond [1.0] (2.0 Debian:12.15/oldstable [all])\n\
                          Conf libfirst (1.74.0+ds1-21 Debian:12.15/oldstable [amd64])\n";
        assert_eq!(
            to_install(simulation),
            ["libfirst=1.74.0+ds1-21", "libsecond=2.0"]
        );
    }
}
