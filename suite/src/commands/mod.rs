//! The command line. Each subcommand has a file with its `Args` and its `run`.

mod answer_key;
mod certify;
pub(crate) mod check;
mod completions;
mod direct;
mod eval;
mod export;
mod fuzz;
mod input;
mod report;
mod traits;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::output;

/// How a job that could be done turned out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    /// Exit status 0.
    Fine,
    /// Exit status 1.
    FaultsFound,
}

const JOB_NOT_DONE: u8 = 2;

const AFTER_HELP: &str = "\
Examples:
  ifc-gauge certify                      certify the built-in kernel; writes reports/index.html
  ifc-gauge certify ifcopenshell         set up a known library and certify it
  ifc-gauge certify --cmd './adapter'    certify your own

Exit status: 0 all is well, 1 faults were found, 2 the job could not be done.";

/// Does this software put IFC curves where the standard says they are?
#[derive(Parser)]
#[command(name = "ifc-gauge", version, max_term_width = 110, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Certify(Box<certify::Args>),
    Export(export::Args),
    Eval(eval::Args),
    Fuzz(fuzz::Args),
    Check(check::Args),
    Report(report::Args),
    Completions(completions::Args),
    #[command(hide = true)]
    AnswerKey(answer_key::Args),
    #[command(hide = true)]
    Direct(direct::Args),
    #[command(hide = true)]
    Traits(traits::Args),
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    // A Windows console shows colour codes as text until it is asked not to.
    anstyle_query::windows::enable_ansi_colors();
    let result = match Cli::parse().command {
        Command::Certify(args) => certify::run(*args),
        Command::Export(args) => export::run(args),
        Command::Check(args) => check::run(args),
        Command::Eval(args) => eval::run(args),
        Command::Report(args) => report::run(args),
        Command::AnswerKey(args) => answer_key::run(args),
        Command::Direct(args) => direct::run(args),
        Command::Traits(args) => traits::run(args),
        Command::Fuzz(args) => fuzz::run(args),
        Command::Completions(args) => completions::run(args),
    };
    match result {
        Ok(Status::Fine) => ExitCode::SUCCESS,
        Ok(Status::FaultsFound) => ExitCode::FAILURE,
        Err(error) => {
            output::message(format_args!("error: {error}"));
            ExitCode::from(JOB_NOT_DONE)
        }
    }
}

/// The command that starts a bundled adapter, for the benchmark.
pub fn adapter_command(name: &str) -> Result<std::process::Command, String> {
    crate::install::command(name, None).map_err(|error| error.to_string())
}
