//! `ifc-gauge traits`, for whoever writes a library's `deviations.toml`.

use std::path::PathBuf;

use serde_json::json;

use super::Status;
use crate::diagnosis::Observation;
use crate::error::Result;
use crate::output;
use crate::record::RunRecord;

/// Print the symptom and the traits of each result of a run, as JSON Lines
#[derive(clap::Args)]
pub(crate) struct Args {
    record: PathBuf,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let record = RunRecord::read(&args.record)?;
    for (index, result) in record.results.iter().enumerate() {
        let case = Observation::new(index, result, &record.implementation.capabilities);
        let line = json!({"case": result.case, "symptom": case.symptom, "traits": case.traits()});
        output::print(&format!("{line}\n"))?;
    }
    Ok(Status::Fine)
}
