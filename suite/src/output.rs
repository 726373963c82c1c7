//! Writing to files and to the standard streams without half-written files or panics.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};
use std::path::Path;
use std::{fs, process};

use crate::error::{Error, Result};
use crate::text;

/// Writes a whole file or none of it, and makes its folder if need be.
pub(crate) fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|e| Error::io("make the folder", folder, e))?;
    }
    // A rename would replace a device or pipe, such as /dev/stdout, with a plain file.
    if fs::metadata(path).is_ok_and(|target| !target.is_file()) {
        return fs::write(path, contents).map_err(|e| Error::io("write", path, e));
    }
    let mut temporary = path.as_os_str().to_owned();
    temporary.push(format!(".{}.tmp", process::id()));
    fs::write(&temporary, contents)
        .and_then(|()| fs::rename(&temporary, path))
        .map_err(|e| {
            let _ = fs::remove_file(&temporary);
            Error::io("write", path, e)
        })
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
