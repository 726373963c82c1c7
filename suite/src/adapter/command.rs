//! The value of `--cmd`.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::error::{Error, Result};

/// Splits a command line into words as a shell would, without running one.
pub(crate) fn parse_command(line: &str) -> Result<Command> {
    let words = words(line, cfg!(windows)).ok_or_else(|| {
        Error::new(format!(
            "the command `{line}` has an unclosed quotation mark"
        ))
    })?;
    let (program, arguments) = words
        .split_first()
        .ok_or_else(|| Error::new("the command is empty"))?;
    let path = env::var_os("PATH").filter(|_| cfg!(windows));
    let batch_file = path.and_then(|path| batch_file(program, &path));
    let mut command = Command::new(batch_file.unwrap_or_else(|| program.into()));
    command.args(arguments);
    Ok(command)
}

fn words(line: &str, is_windows: bool) -> Option<Vec<String>> {
    if !is_windows {
        return shlex::split(line);
    }
    // A backslash separates folders and escapes nothing. No argument can hold its stand-in.
    let words = shlex::split(&line.replace('\\', "\0"))?;
    Some(words.iter().map(|it| it.replace('\0', r"\")).collect())
}

/// The batch file that a Windows shell would take `program` for, such as `npx.cmd`.
/// Without a shell, only an .exe is found by its bare name.
fn batch_file(program: &str, path: &OsStr) -> Option<PathBuf> {
    let folders = match Path::new(program).components().count() {
        1 => env::split_paths(path).collect(),
        _ => vec![PathBuf::new()],
    };
    let names = ["exe", "bat", "cmd"].map(|extension| format!("{program}.{extension}"));
    folders
        .iter()
        .flat_map(|folder| names.iter().map(|name| folder.join(name)))
        .find(|file| file.is_file())
        .filter(|file| file.extension().is_some_and(|it| it != "exe"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backslash_on_windows_is_kept_however_it_is_quoted() {
        let line = r#"C:\a.exe '\\server\my files' "D:\my files\""#;
        let wanted = [r"C:\a.exe", r"\\server\my files", r"D:\my files\"];
        assert_eq!(words(line, true).unwrap(), wanted);
        assert_eq!(words(r"my\ adapter", false).unwrap(), ["my adapter"]);
    }

    #[test]
    fn a_batch_file_is_found_unless_a_program_comes_first() {
        let folder = tempfile::tempdir().unwrap();
        let (path, file) = (folder.path().as_os_str(), |name| folder.path().join(name));
        for name in ["npx", "npx.cmd", "node.cmd", "node.exe"] {
            std::fs::write(file(name), "").unwrap();
        }
        assert_eq!(batch_file("npx", path), Some(file("npx.cmd")));
        let whole = file("npx").display().to_string();
        assert_eq!(batch_file(&whole, "".as_ref()), Some(file("npx.cmd")));
        assert_eq!(batch_file("node", path), None);
        assert_eq!(batch_file("deno", path), None);
    }
}
