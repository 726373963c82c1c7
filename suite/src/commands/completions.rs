//! `ifc-gauge completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Status};
use crate::error::Result;
use crate::output;

const EXAMPLES: &str = "\
Examples:
  ifc-gauge completions bash > ~/.local/share/bash-completion/completions/ifc-gauge
  ifc-gauge completions powershell >> $PROFILE";

/// Print the completion script for a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The shell to complete in
    shell: Shell,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "ifc-gauge", &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(Status::Fine)
}
