//! Sets up the bundled adapters, and the libraries that they drive, in a cache folder.
//!
//! ```text
//! CACHE/NAME/lock                       held during a set-up, so that two runs take turns
//! CACHE/NAME/adapter-KEY/               a Rust adapter, keyed by its code and lock file
//! CACHE/NAME/target/                    cargo's, shared by every version of that adapter
//! CACHE/NAME/library-KEY/               Python or npm packages, keyed by the files that pin them
//! CACHE/NAME/library-KEY/adapter-KEY/   a script, keyed by its code
//! ```
//!
//! A keyed folder never changes once it is finished, so runs of different versions can share a cache.

mod cache;
mod node;
mod python;
mod rust;
mod tool;

use std::path::{self, Path};
use std::process::Command;

use crate::embedded;
use crate::error::{Error, Result};
use cache::{Cache, File};

/// Tells an adapter where the working copy is, if it runs one.
const SOURCE_VARIABLE: &str = "IFC_GAUGE_SOURCE";

enum Toolchain {
    Rust {
        /// The crate that a working copy must hold.
        library: &'static str,
    },
    Python,
    Node,
}

const ADAPTERS: [(&str, Toolchain); 4] = [
    (
        "ifc-lite",
        Toolchain::Rust {
            library: "ifc-lite-geometry",
        },
    ),
    ("ifcopenshell", Toolchain::Python),
    (
        "openbim",
        Toolchain::Rust {
            library: "ifc-alignment",
        },
    ),
    ("web-ifc", Toolchain::Node),
];

/// The names of the bundled adapters.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    ADAPTERS.iter().map(|(name, _)| *name)
}

/// The command that starts the adapter `name`, which is set up first if need be.
///
/// It drives the pinned release of its library, or the working copy at `source`.
pub(crate) fn command(name: &str, source: Option<&Path>) -> Result<Command> {
    let Some((_, toolchain)) = ADAPTERS.iter().find(|(known, _)| *known == name) else {
        return Err(Error::new(format!(
            "no implementation is called `{name}`; the names are reference, {}. For any other, use --cmd",
            names().collect::<Vec<_>>().join(", ")
        )));
    };
    let source = source.map(working_copy).transpose()?;
    let source = source.as_deref();
    let cache = Cache::open(&cache::root()?, name)?;
    let mut command = match toolchain {
        Toolchain::Rust { library } => rust::command(&cache, library, source),
        Toolchain::Python => python::command(&cache, source),
        Toolchain::Node => node::command(&cache, source),
    }
    .map_err(|cause| Error::new(format!("cannot set up {name}: {cause}")))?;
    if source.is_none() {
        command.env_remove(SOURCE_VARIABLE);
    }
    Ok(command)
}

fn working_copy(path: &Path) -> Result<path::PathBuf> {
    path.read_dir()
        .and_then(|_| path::absolute(path))
        .map_err(|e| Error::io("open the working copy", path, e))
}

/// The embedded files of one folder of `suite/adapters`, without its folders.
fn files(folder: &str) -> Vec<File<'static>> {
    embedded::ADAPTERS
        .iter()
        .filter_map(|(path, contents)| {
            let (parent, name) = path.rsplit_once('/')?;
            (parent == folder).then_some((name, *contents))
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_name_lists_the_known_ones() {
        let message = command("ifclite", None).unwrap_err().to_string();
        assert!(message.contains("`ifclite`"), "{message}");
        assert!(message.contains("ifc-lite, ifcopenshell, openbim, web-ifc"));
    }

    #[test]
    fn a_missing_working_copy_is_named() {
        let error = command("web-ifc", Some(Path::new("no/such/folder"))).unwrap_err();
        assert!(error.to_string().contains("working copy no/such/folder"));
    }

    #[test]
    fn every_adapter_is_embedded_with_the_files_that_pin_it() {
        for (name, toolchain) in &ADAPTERS {
            let pins: &[&str] = match toolchain {
                Toolchain::Rust { .. } => &[rust::MANIFEST, rust::LOCK],
                Toolchain::Python => &[python::REQUIREMENTS],
                Toolchain::Node => &node::PINS,
            };
            let files = files(name);
            assert!(files.len() > pins.len(), "{name} has no code");
            for pin in pins {
                assert!(files.iter().any(|(file, _)| file == pin), "{name}/{pin}");
            }
        }
    }
}
