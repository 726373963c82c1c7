//! `just bench-fuzz-faults` and `just bench-fuzz-library`.

use std::path::Path;
use std::process::ExitCode;

use ifc_gauge::fuzzing::differential::benchmark;

const USAGE: &str = "expected `faults SEEDS`, or `speed LIBRARY INPUTS KNOWN.csv`";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|it| it != "--bench")
        .collect();
    let words: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match run(&words) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(why) => {
            eprintln!("error: {why}");
            ExitCode::from(2)
        }
    }
}

fn run(words: &[&str]) -> Result<bool, String> {
    let count = |word: &str| {
        word.parse()
            .ok()
            .filter(|count: &usize| *count > 0)
            .ok_or(USAGE)
    };
    match *words {
        ["faults", seeds] => benchmark::faults(count(seeds)? as u64),
        ["speed", name, inputs, known] => {
            benchmark::speed(name, count(inputs)?, Path::new(known)).map(|()| true)
        }
        _ => Err(USAGE.into()),
    }
}
