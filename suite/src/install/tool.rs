//! Runs package managers and compilers, and explains why they failed.

use std::io::ErrorKind;
use std::process::{Command, Stdio};

use crate::error::{Error, Result};

/// How much of a failed tool's output is shown.
const SHOWN_LINES: usize = 25;

/// What cargo, pip and npm say, in lower case, when they cannot reach their registry.
const NETWORK_WORDS: [&str; 11] = [
    "could not resolve",
    "couldn't resolve",
    "spurious network",
    "failed to download",
    "--offline",
    "offline mode",
    "connectionerror",
    "proxyerror",
    "error network",
    "enotcached",
    "econnrefused",
];

/// Runs `command` to its end and gives its standard output.
///
/// `needs` completes "it needs …" for a machine that lacks the program.
pub(super) fn run(command: &mut Command, needs: &str) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command.stdin(Stdio::null()).output().map_err(|cause| {
        Error::new(match cause.kind() {
            ErrorKind::NotFound => format!("it needs {needs}, and `{program}` is not on the PATH"),
            _ => format!("cannot start `{program}`: {cause}"),
        })
    })?;
    let stdout = String::from_utf8_lossy(&output.stdout);
    if output.status.success() {
        return Ok(stdout.into_owned());
    }
    let stderr = String::from_utf8_lossy(&output.stderr);
    let said = if stderr.trim().is_empty() {
        stdout
    } else {
        stderr
    };
    Err(Error::new(explain(&program, &said)))
}

fn explain(program: &str, said: &str) -> String {
    let lines: Vec<&str> = said.trim_end().lines().collect();
    let shown = lines[lines.len().saturating_sub(SHOWN_LINES)..].join("\n  ");
    let lower = said.to_lowercase();
    let cause = if NETWORK_WORDS.iter().any(|words| lower.contains(words)) {
        "could not fetch the packages. The first run needs the network: check the connection and any proxy"
    } else if lower.contains("from versions: none") {
        "found no release to install. Either the registry cannot be reached, or it has no wheel for this Python and platform"
    } else {
        "failed"
    };
    format!("`{program}` {cause}. It said:\n  {shown}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_program_says_what_to_install() {
        let error = run(&mut Command::new("no-such-program"), "Node.js").unwrap_err();
        assert_eq!(
            error.to_string(),
            "it needs Node.js, and `no-such-program` is not on the PATH"
        );
    }

    #[test]
    fn only_a_network_failure_is_blamed_on_the_network() {
        let offline = explain("cargo", "[6] Could not resolve hostname");
        assert!(offline.contains("needs the network"), "{offline}");
        let no_wheel = explain("pip", "Could not find a version (from versions: none)");
        assert!(no_wheel.contains("no wheel for this Python"), "{no_wheel}");
        assert_eq!(
            explain("cargo", "error[E0432]: unresolved import\n"),
            "`cargo` failed. It said:\n  error[E0432]: unresolved import"
        );
    }
}
