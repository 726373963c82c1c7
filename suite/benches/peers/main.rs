//! `just bench`: the kernel beside the libraries that it judges, on the same files in one run.
//!
//! Usage: `peers PYTHON [points|opening|placements|against|certify]`, where PYTHON can run the oracle.

mod against;
mod libraries;
mod opening;
mod placements;
mod points;
mod sides;
mod workloads;

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use ifc_gauge_kernel::internal::{Design, Dialect};

use libraries::Side;
use sides::Job;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Each figure is the best of this many fresh processes.
const ROUNDS: usize = 3;

fn main() -> Result {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect();
    let (python, only) = match arguments.as_slice() {
        [role] if role == sides::KERNEL => return sides::serve_kernel(),
        [python, only @ ..] => (Path::new(python), only),
        [] => return Err("run this through `just bench`".into()),
    };
    let folder = tempfile::tempdir()?;
    let sides = libraries::sides()?;
    let parts: [(&str, &dyn Fn() -> Result); 5] = [
        ("points", &|| points::report(folder.path(), python, &sides)),
        ("opening", &|| opening::report(folder.path(), &sides)),
        ("placements", &|| placements::report(folder.path(), &sides)),
        ("against", &|| against::report(folder.path())),
        ("certify", &|| certify(folder.path())),
    ];
    for (_, report) in parts
        .iter()
        .filter(|(name, _)| only.is_empty() || only.iter().any(|wanted| wanted == name))
    {
        report()?;
        println!();
    }
    Ok(())
}

fn certify(folder: &Path) -> Result {
    let mut best = f64::INFINITY;
    for round in 0..ROUNDS {
        let clock = Instant::now();
        let output = Command::new(env!("CARGO_BIN_EXE_ifc-gauge"))
            .args(["certify", "--out"])
            .arg(folder.join(format!("report-{round}")))
            .output()?;
        if !output.status.success() {
            return Err("the kernel does not pass its own cases".into());
        }
        best = best.min(clock.elapsed().as_secs_f64());
    }
    println!(
        "`certify` of the kernel with its report: {best:.2} s; under 2 s {}.",
        verdict(best < 2.0)
    );
    Ok(())
}

/// Writes the design, padded to `bytes`, unless the dialect cannot express it.
fn job(
    folder: &Path,
    design: &Design,
    dialect: Dialect,
    side: &Side,
    bytes: usize,
) -> Result<Option<Job>> {
    let Ok((text, written)) = design.write(dialect) else {
        return Ok(None);
    };
    let file = folder.join("timed.ifc");
    std::fs::write(&file, workloads::padded(&text, bytes))?;
    let curve = if side.takes_curve {
        written.curve
    } else {
        written.alignment
    };
    Ok(Some(Job {
        file,
        curve: curve.0,
        dialect: format!("{dialect:?}").to_lowercase(),
        distances: Vec::new(),
        placements: Vec::new(),
        repeat: 1,
    }))
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}
