//! Sets up the bundled adapters, and the libraries that they drive, in a cache folder.
//!
//! ```text
//! CACHE/NAME/lock                       held during a set-up, so that two runs take turns
//! CACHE/NAME/adapter-KEY/               a Rust adapter, keyed by its code and lock file
//! CACHE/NAME/target/                    cargo's, shared by every version of that adapter
//! CACHE/NAME/library-KEY/               Python, npm or Debian packages, keyed by the files that pin them
//! CACHE/NAME/library-KEY/adapter-KEY/   a script, keyed by its code
//! CACHE/NAME/library-KEY/program-KEY/   a program in C++, keyed likewise
//! ```
//!
//! A keyed folder never changes once it is finished, so runs of different versions can share a cache.

mod cache;
mod debian;
mod folder;
mod library;
mod node;
mod python;
mod rust;
mod tool;

use std::path::{self, Path};
use std::process::Command;

use crate::error::{Error, Result};
use cache::Cache;
use folder::Folder;
use library::Toolchain;
pub(crate) use library::{Library, libraries};

/// Tells an adapter where the working copy is, if it runs one.
const SOURCE_VARIABLE: &str = "IFC_GAUGE_SOURCE";

/// The command that starts the adapter `name`, which is set up first if need be.
///
/// It drives the pinned release of its library, or the working copy at `source`.
pub(crate) fn command(name: &str, source: Option<&Path>) -> Result<Command> {
    let library = known(name)?;
    set_up(library, &library.adapter, source)
}

/// The command that calls the pinned release of `name` without its adapter.
pub(crate) fn direct_command(name: &str) -> Result<Command> {
    let library = known(name)?;
    let (program, _) = library
        .direct_call()
        .ok_or_else(|| format!("{name} has no direct call"))?;
    set_up(library, program, None)
}

/// The known libraries, for the help of the commands that take their names.
pub(crate) fn help() -> String {
    let entry = |library: &Library| {
        let Library {
            name,
            title,
            licence,
            source,
            ..
        } = library;
        let needs = library.needs();
        let quick = if library.quick { "; quick" } else { "" };
        // A line that is too long is wrapped under its own start.
        format!(
            "\n  {name}\n          {title} ({licence}); needs {needs}{quick}\n          --source: {source}"
        )
    };
    let entries: String = libraries().iter().map(entry).collect();
    format!("Known libraries:{entries}")
}

fn known(name: &str) -> Result<&'static Library> {
    Library::named(name).ok_or_else(|| {
        let names: Vec<_> = libraries().iter().map(|known| &*known.name).collect();
        Error::new(format!(
            "no implementation is called `{name}`; the names are reference, {}. For any other, use --cmd",
            names.join(", ")
        ))
    })
}

/// `program` is the file of the library's folder to run.
fn set_up(library: &Library, program: &str, source: Option<&Path>) -> Result<Command> {
    let source = source.map(working_copy).transpose()?;
    let source = source.as_deref();
    let cache = Cache::open(&cache::root()?, library.base())?;
    let folder = Folder {
        name: &library.name,
        adapter: &library.adapter,
        source: &library.source,
        pins: library.pins(),
        code: library.code(),
    };
    let mut command = match &library.install {
        Toolchain::Rust(install) => install.command(&cache, &folder, program, source),
        Toolchain::Python(install) => install.command(&cache, &folder, program, source),
        Toolchain::Node(install) => install.command(&cache, &folder, program, source),
        Toolchain::Debian(install) => install.command(&cache, &folder, program, source),
    }
    .map_err(|cause| Error::new(format!("cannot set up {}: {cause}", library.name)))?;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_name_lists_the_known_ones() {
        let message = command("ifclite", None).unwrap_err().to_string();
        assert!(message.contains("`ifclite`"), "{message}");
        assert!(libraries().iter().all(|l| message.contains(&l.name)));
    }

    #[test]
    fn a_missing_working_copy_is_named() {
        let error = command(&libraries()[0].name, Some(Path::new("no/such/folder"))).unwrap_err();
        assert!(error.to_string().contains("working copy no/such/folder"));
    }
}
