//! `ifc-gauge direct`, for `just confirm`.

use super::Status;
use crate::error::Result;
use crate::{install, output};

/// Set up a known library, and print as JSON the command that calls it without its adapter
#[derive(clap::Args)]
pub(crate) struct Args {
    name: String,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let command = install::direct_command(&args.name)?;
    let words = [command.get_program()]
        .into_iter()
        .chain(command.get_args());
    let words: Vec<_> = words.map(|word| word.to_string_lossy()).collect();
    output::print(&(serde_json::to_string(&words)? + "\n"))?;
    Ok(Status::Fine)
}
