//! The known libraries: one for each folder of `suite/adapters` that holds a manifest.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::cache::File;
use super::folder::files;
use super::{debian, node, python, rust};
use crate::embedded;
use crate::protocol::Description;

const MANIFEST: &str = "library.toml";

/// A library's manifest. docs/contributing.md explains the fields.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Library {
    /// The name of its folder, and its name on the command line.
    pub name: String,
    pub title: String,
    pub licence: String,
    homepage: String,
    /// The file in which the adapter starts.
    pub(super) adapter: String,
    /// What `--source` names.
    pub source: String,
    /// The library that this one is a part of. Its pins, its installation and its code serve both.
    base: Option<String>,
    /// Whether it installs in seconds, with nothing to compile.
    #[serde(default)]
    pub quick: bool,
    pub(super) install: Toolchain,
    /// The benchmark reads this table itself.
    #[serde(default, rename = "bench")]
    _bench: IgnoredAny,
}

#[derive(Deserialize)]
#[serde(tag = "toolchain", rename_all = "lowercase")]
pub(super) enum Toolchain {
    Rust(rust::Install),
    Python(python::Install),
    Node(node::Install),
    Debian(debian::Install),
}

/// Every known library, in the order of their names.
pub(crate) fn libraries() -> &'static [Library] {
    static ALL: LazyLock<Vec<Library>> = LazyLock::new(|| {
        let manifests = embedded::ADAPTERS
            .iter()
            .filter(|(path, _)| path.split('/').nth(1) == Some(MANIFEST));
        let read = |(path, text): &File| {
            toml::from_slice(text).unwrap_or_else(|why| panic!("suite/adapters/{path}: {why}"))
        };
        let mut all: Vec<Library> = manifests.map(read).collect();
        all.sort_by(|a, b| a.name.cmp(&b.name));
        all
    });
    &ALL
}

impl Library {
    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        libraries().iter().find(|library| library.name == name)
    }

    /// Adds what the manifest knows to what the adapter says.
    pub(crate) fn introduce(&self, description: &mut Description) {
        description.homepage = Some(self.homepage.clone());
        let licence = format!("The licence of {} is {}.", self.title, self.licence);
        description.notes.push(licence);
    }

    /// What must be on the machine. It completes "it needs …".
    pub(crate) fn needs(&self) -> String {
        match &self.install {
            Toolchain::Rust(_) => rust::NEEDS.into(),
            Toolchain::Python(install) => install.needs(),
            Toolchain::Node(install) => install.needs(),
            Toolchain::Debian(_) => debian::NEEDS.into(),
        }
    }

    /// A file of its folder, such as `direct/call.py`.
    pub(crate) fn file(&self, path: &str) -> Option<&'static [u8]> {
        let found = files(&self.name).find(|(name, _)| *name == path);
        found.map(|(_, contents)| contents)
    }

    /// The short program that calls the library without the adapter.
    pub(crate) fn direct_call(&self) -> Option<File<'static>> {
        files(&self.name).find(|(path, _)| path.starts_with("direct/call."))
    }

    /// The name under which its release is pinned and installed.
    pub(super) fn base(&self) -> &str {
        self.base.as_ref().unwrap_or(&self.name)
    }

    /// The files that pin its release.
    pub(super) fn pins(&self) -> Vec<File<'static>> {
        let pin = |name: &&str| files(self.base()).find(|(path, _)| path == name);
        self.pin_names().iter().filter_map(pin).collect()
    }

    /// The files of its programs. An edit to any other needs no new build.
    ///
    /// A script gets the code that its toolchain shares, and that of its base, as neighbours.
    pub(super) fn code(&self) -> Vec<File<'static>> {
        let shared = match self.install {
            Toolchain::Rust(_) | Toolchain::Debian(_) => None,
            Toolchain::Python(_) => Some(python::SHARED),
            Toolchain::Node(_) => Some(node::SHARED),
        };
        let folders = shared.into_iter().chain([self.base(), &self.name]);
        let code: BTreeMap<_, _> = folders
            .flat_map(files)
            .filter(|(path, _)| !path.ends_with(".toml") && !self.pin_names().contains(path))
            .collect();
        code.into_iter().collect()
    }

    fn pin_names(&self) -> &'static [&'static str] {
        match self.install {
            Toolchain::Rust(_) => &rust::PINS,
            Toolchain::Python(_) => &python::PINS,
            Toolchain::Node(_) => &node::PINS,
            Toolchain::Debian(_) => &debian::PINS,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    use super::*;

    #[test]
    fn every_folder_holds_what_its_manifest_names() {
        assert!(!libraries().is_empty());
        for library in libraries() {
            let name = &library.name;
            for file in [MANIFEST, &library.adapter] {
                assert!(library.file(file).is_some(), "{name}/{file} is missing");
            }
            let pins: Vec<_> = library.pins().iter().map(|(path, _)| *path).collect();
            assert_eq!(pins, library.pin_names(), "the pins of {name}");
            assert!(library.direct_call().is_some(), "{name}/direct/call.*");
        }
    }

    /// Comments, tests and the examples in the help may name a library.
    #[test]
    fn no_library_is_wired_in_outside_its_folder() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let places = "justfile .mypy.ini .ci .github suite/build.rs suite/src suite/benches \
                      suite/templates suite/adapters";
        let mut paths: Vec<_> = places.split(' ').map(|place| root.join(place)).collect();
        let mut found = Vec::new();
        while let Some(path) = paths.pop() {
            let skipped = ["node_modules", "__pycache__", "tests", "tests.rs"];
            if skipped.iter().any(|name| path.ends_with(name)) || path.join(MANIFEST).exists() {
                continue;
            }
            if let Ok(entries) = fs::read_dir(&path) {
                paths.extend(entries.map(|entry| entry.unwrap().path()));
                continue;
            }
            let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).to_lowercase();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for line in code.lines().map(str::trim) {
                let is_prose = ["//", "# ", "ifc-gauge "]
                    .iter()
                    .any(|s| line.starts_with(s));
                if !is_prose && libraries().iter().any(|known| line.contains(&known.name)) {
                    found.push(format!("{}: {line}", path.display()));
                }
            }
        }
        assert!(found.is_empty(), "read the manifests instead: {found:#?}");
    }
}
