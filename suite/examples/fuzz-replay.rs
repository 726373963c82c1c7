//! Runs a fuzz target on each file of a folder, without a fuzzing engine.

use std::error::Error;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [name, folder] = arguments.as_slice() else {
        return Err("usage: fuzz-replay TARGET FOLDER".into());
    };
    let target = ifc_gauge::fuzzing::target(name)?;
    for file in fs::read_dir(folder)? {
        (target.run)(&fs::read(file?.path())?);
    }
    Ok(())
}
