//! Writing to files and to the standard streams without lost work, half-written files or panics.

mod folder;

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};
use std::path::{Path, PathBuf};
use std::{fs, process};

use crate::error::{Error, Result};
use crate::text;
pub(crate) use folder::{File, Folder};

/// More links in a row than this are a loop.
const MOST_LINKS: usize = 40;

/// Writes a whole file or none of it, and makes its folder if need be. A link stays a link, and permissions stay.
pub(crate) fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let failed = |e| Error::io("write", path, e);
    let present = fs::metadata(path).ok();
    // A rename would replace a device or pipe, such as /dev/stdout, with a plain file.
    if present.as_ref().is_some_and(|it| !it.is_file()) {
        return fs::write(path, contents).map_err(failed);
    }
    let target = behind_links(path);
    make_folder_of(&target)?;
    let mut temporary = target.as_os_str().to_owned();
    temporary.push(format!(".{}.tmp", process::id()));
    fs::write(&temporary, contents)
        .and_then(|()| {
            present.map_or(Ok(()), |it| {
                fs::set_permissions(&temporary, it.permissions())
            })
        })
        .and_then(|()| fs::rename(&temporary, &target))
        .map_err(|e| {
            let _ = fs::remove_file(&temporary);
            failed(e)
        })
}

/// Removes a file, if it is there.
pub(crate) fn remove_file(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(e) if e.kind() != ErrorKind::NotFound => Err(Error::io("remove", path, e)),
        _ => Ok(()),
    }
}

/// Finds out before a long job whether its file can be written, and makes the folder.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    let failed = |e| Error::io("write", path, e);
    match fs::metadata(path) {
        Ok(it) if it.is_dir() => Err(failed(ErrorKind::IsADirectory.into())),
        Ok(it) if it.permissions().readonly() => Err(failed(ErrorKind::PermissionDenied.into())),
        Ok(it) if !it.is_file() => Ok(()),
        present => {
            // Windows cannot replace a file that a spreadsheet has open.
            if cfg!(windows) && present.is_ok() {
                fs::File::options().write(true).open(path).map_err(failed)?;
            }
            let target = behind_links(path);
            let probe = tempfile::tempfile_in(make_folder_of(&target)?);
            probe.map(drop).map_err(failed)
        }
    }
}

/// Fails if there is a file at `path` that is not empty and not known by its contents as ours.
pub(crate) fn check_replaceable(path: &Path, is_ours: impl FnOnce(&[u8]) -> bool) -> Result<()> {
    if !path.is_file() {
        return Ok(());
    }
    let bytes = fs::read(path).map_err(|e| Error::io("read", path, e))?;
    if bytes.is_empty() || is_ours(&bytes) {
        Ok(())
    } else {
        Err(refusal(path))
    }
}

fn refusal(path: &Path) -> Error {
    Error::new(format_args!(
        "{} holds somebody's work: this command did not write it, or it was changed since; move it away, or write elsewhere",
        path.display()
    ))
}

/// Whether writing to one path would change the other, however each is spelt. Neither need exist yet.
pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    resolved(one) == resolved(other)
}

fn resolved(path: &Path) -> PathBuf {
    let path = behind_links(path);
    let mut resolved = fs::canonicalize(".").unwrap_or_default();
    for part in path.components() {
        if part == std::path::Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(part);
            resolved = fs::canonicalize(&resolved).unwrap_or(resolved);
        }
    }
    resolved
}

/// The file that a link leads to, even if that is yet to be made.
fn behind_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            break;
        };
        path.pop();
        path.push(target);
    }
    path
}

fn make_folder_of(file: &Path) -> Result<&Path> {
    let folder = file.parent().filter(|it| !it.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    fs::create_dir_all(folder).map_err(|e| Error::io("make the folder", folder, e))?;
    Ok(folder)
}

/// FNV-1a, which unlike the standard hasher is the same in every release.
pub(crate) fn stable_hash(bytes: impl Iterator<Item = u8>) -> u64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.fold(0xcbf2_9ce4_8422_2325, step)
}

/// Buffered standard output; flush it at the end.
///
/// Once the reader has gone, as `head` does, the rest is dropped, so the exit status still tells the job's result.
pub(crate) fn stdout() -> impl Write {
    BufWriter::new(UntilClosed(io::stdout().lock()))
}

/// Writes text to [`stdout`].
pub(crate) fn print(contents: &str) -> Result<()> {
    let mut out = stdout();
    out.write_all(contents.as_bytes())
        .and_then(|()| out.flush())
        .map_err(|e| Error::new(format!("cannot write to standard output: {e}")))
}

/// Writes a line to standard error, with terminal controls made harmless.
pub(crate) fn message(line: impl Display) {
    let _ = writeln!(io::stderr(), "{}", text::printable(&line.to_string()));
}

struct UntilClosed(StdoutLock<'static>);

impl Write for UntilClosed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.0.write(bytes) {
            Err(e) if e.kind() == ErrorKind::BrokenPipe => Ok(bytes.len()),
            other => other,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self.0.flush() {
            Err(e) if e.kind() == ErrorKind::BrokenPipe => Ok(()),
            other => other,
        }
    }
}
