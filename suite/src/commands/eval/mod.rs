//! `ifc-gauge eval`: points along the curves of a file, and what stands on them.

mod args;
mod curves;
mod job;
mod placements;
mod table;

pub(crate) use args::Args;

use super::{Status, input};
use crate::error::{Error, Result};

pub(crate) fn run(args: Args) -> Result<Status> {
    let model = input::open(&args.file).map_err(Error::new)?;
    let job = job::Job::new(&model, &args)?;
    match &args.placement {
        Some(key) => placements::print(job, key),
        None => curves::print(job, &args),
    }
}
