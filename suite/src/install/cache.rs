//! One adapter's part of the cache: folders that are either finished or made anew.

use std::fs::{self, TryLockError};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{self, Path, PathBuf};
use std::{env, io};

use crate::error::{Error, Result};
use crate::output;

const ROOT_VARIABLE: &str = "IFC_GAUGE_CACHE";
/// Written last, so a folder without it was interrupted.
const FINISHED: &str = ".finished";

/// A relative path and its contents.
pub(super) type File<'a> = (&'a str, &'a [u8]);

/// The folder that holds every adapter.
pub(super) fn root() -> Result<PathBuf> {
    let chosen = env::var_os(ROOT_VARIABLE).filter(|value| !value.is_empty());
    let root = chosen
        .map(PathBuf::from)
        .or_else(|| Some(dirs::cache_dir()?.join("ifc-gauge")))
        .ok_or_else(|| format!("this user has no cache folder; name one in {ROOT_VARIABLE}"))?;
    path::absolute(&root).map_err(|e| Error::io("use the cache folder", &root, e))
}

/// The right to change one adapter's folder. The system takes it back however the process ends.
pub(super) struct Cache {
    pub(super) name: String,
    pub(super) folder: PathBuf,
    _lock: fs::File,
}

impl Cache {
    pub(super) fn open(root: &Path, name: &str) -> Result<Self> {
        let folder = root.join(name);
        let lock = lock(&folder, name).map_err(|cause| {
            Error::new(format!(
                "cannot use the cache folder {}: {cause}; name another in {ROOT_VARIABLE}",
                folder.display()
            ))
        })?;
        Ok(Self {
            name: name.to_owned(),
            folder,
            _lock: lock,
        })
    }

    /// The folder of the packages that `pins` describe, in which `install` has run.
    pub(super) fn library(
        &self,
        pins: &[File],
        needed: &Path,
        install: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<PathBuf> {
        let folder = keyed(&self.folder, "library", pins);
        // A link into a Python that has since been removed, for example.
        if !folder.join(needed).exists() {
            let _ = fs::remove_file(folder.join(FINISHED));
        }
        once(&folder, pins, || {
            self.announce("installing the pinned release", &folder);
            install(&folder)
        })?;
        Ok(folder)
    }

    pub(super) fn announce(&self, action: &str, folder: &Path) {
        output::message(format!("{}: {action} in {}", self.name, folder.display()));
    }
}

fn lock(folder: &Path, name: &str) -> io::Result<fs::File> {
    fs::create_dir_all(folder)?;
    let path = folder.join("lock");
    let file = fs::File::options()
        .create(true)
        .append(true)
        .read(true)
        .open(path)?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => {
            output::message(format!("{name}: waiting for another run to set it up"));
            file.lock()?;
        }
        Err(TryLockError::Error(cause)) => return Err(cause),
    }
    Ok(file)
}

/// The folder inside `library` that holds an adapter which needs no building.
pub(super) fn script(library: &Path, code: &[File]) -> Result<PathBuf> {
    let folder = keyed(library, "adapter", code);
    once(&folder, code, || Ok(()))?;
    Ok(folder)
}

/// A folder in `parent` whose name changes with `key`.
pub(super) fn keyed(parent: &Path, kind: &str, key: impl Hash) -> PathBuf {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    // Short, because Windows limits the length of a path.
    parent.join(format!("{kind}-{:012x}", hasher.finish() >> 16))
}

/// Unless `folder` is finished, starts it afresh with `files` and runs `finish`.
pub(super) fn once(
    folder: &Path,
    files: &[File],
    finish: impl FnOnce() -> Result<()>,
) -> Result<()> {
    if folder.join(FINISHED).exists() {
        return Ok(());
    }
    if folder.exists() {
        fs::remove_dir_all(folder).map_err(|e| Error::io("clear", folder, e))?;
    }
    write(folder, files)?;
    finish()?;
    output::write_file(&folder.join(FINISHED), "")
}

pub(super) fn write(folder: &Path, files: &[File]) -> Result<()> {
    files
        .iter()
        .try_for_each(|(path, contents)| output::write_file(&folder.join(path), contents))
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::thread;

    use super::*;

    const PINS: [File; 1] = [("pins.txt", b"library 1.0")];

    fn library(root: &Path, pins: &[File], installs: &AtomicUsize) -> PathBuf {
        let cache = Cache::open(root, "fake").unwrap();
        let install = |folder: &Path| {
            installs.fetch_add(1, Ordering::SeqCst);
            output::write_file(&folder.join("program"), "")
        };
        cache.library(pins, Path::new("program"), install).unwrap()
    }

    #[test]
    fn runs_at_once_install_once() {
        let (root, installs) = (tempfile::tempdir().unwrap(), AtomicUsize::new(0));
        thread::scope(|scope| {
            for _ in 0..8 {
                scope.spawn(|| library(root.path(), &PINS, &installs));
            }
        });
        assert_eq!(installs.into_inner(), 1);
    }

    #[test]
    fn a_broken_off_installation_is_cleared_and_done_again() {
        let (root, installs) = (tempfile::tempdir().unwrap(), AtomicUsize::new(0));
        let broken_off = |folder: &Path| {
            write(folder, &[("program", b""), ("half", b"")])?;
            Err(Error::new("no network"))
        };
        let cache = Cache::open(root.path(), "fake").unwrap();
        assert!(
            cache
                .library(&PINS, Path::new("program"), broken_off)
                .is_err()
        );
        drop(cache);

        let folder = library(root.path(), &PINS, &installs);
        assert_eq!(installs.into_inner(), 1);
        assert!(!folder.join("half").exists());
    }

    #[test]
    fn a_library_that_lost_its_program_is_installed_again() {
        let (root, installs) = (tempfile::tempdir().unwrap(), AtomicUsize::new(0));
        let program = library(root.path(), &PINS, &installs).join("program");
        fs::remove_file(&program).unwrap();
        library(root.path(), &PINS, &installs);
        assert!(program.exists());
    }

    #[test]
    fn new_code_keeps_the_library_and_new_pins_do_not() {
        let (root, installs) = (tempfile::tempdir().unwrap(), AtomicUsize::new(0));
        for code in ["old", "new"] {
            let library = library(root.path(), &PINS, &installs);
            let adapter = script(&library, &[("adapter", code.as_bytes())]).unwrap();
            assert_eq!(fs::read_to_string(adapter.join("adapter")).unwrap(), code);
        }
        assert_eq!(installs.load(Ordering::SeqCst), 1);
        library(root.path(), &[("pins.txt", b"library 2.0")], &installs);
        assert_eq!(installs.into_inner(), 2);
    }
}
