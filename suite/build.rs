//! Embeds the cases and the adapters, so that the binary works from any folder.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Folders that hold tools or their leavings, and no input of the suite.
const SKIPPED: [&str; 5] = [
    "oracle",
    "validation",
    "target",
    "node_modules",
    "__pycache__",
];

fn main() -> io::Result<()> {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("set by cargo"));
    // `cases` is a link that `cargo package` follows. Git on Windows checks it out as a plain file.
    let mut cases = package.join("cases");
    if !cases.is_dir() {
        cases = package.join("../cases");
    }
    // The first thread has 8 MB of stack elsewhere. With Microsoft's linker it would have 1 MB.
    if env::var("CARGO_CFG_TARGET_OS").as_deref() == Ok("windows") {
        let is_msvc = env::var("CARGO_CFG_TARGET_ENV").as_deref() == Ok("msvc");
        let option = if is_msvc { "/STACK:" } else { "-Wl,--stack," };
        println!("cargo::rustc-link-arg-bins={option}{}", 8 << 20);
    }
    let mut code = String::new();
    for (name, folder) in [("CASES", cases), ("ADAPTERS", package.join("adapters"))] {
        println!("cargo::rerun-if-changed={}", folder.display());
        let mut files = Vec::new();
        collect(&folder, "", &mut files)
            .map_err(|e| io::Error::other(format!("cannot embed {}: {e}", folder.display())))?;
        files.sort();
        let _ = writeln!(code, "pub(crate) static {name}: &[(&str, &[u8])] = &[");
        for (relative, path) in files {
            let _ = writeln!(code, "({relative:?}, include_bytes!({path:?})),");
        }
        code.push_str("];\n");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("set by cargo"));
    fs::write(out.join("embedded.rs"), code)
}

fn collect(folder: &Path, prefix: &str, files: &mut Vec<(String, PathBuf)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (name, path) = (
            entry.file_name().to_string_lossy().into_owned(),
            entry.path(),
        );
        if !path.is_dir() {
            // A script at the top of a folder checks it, and is no part of it.
            if !(prefix.is_empty() && name.ends_with(".py")) {
                files.push((format!("{prefix}{name}"), path));
            }
        } else if !name.starts_with('.') && !SKIPPED.contains(&name.as_str()) {
            collect(&path, &format!("{prefix}{name}/"), files)?;
        }
    }
    Ok(())
}
