//! Opening the IFC file that a command was given.

use std::io;
use std::path::Path;

use ifc_gauge_kernel::{Error, Model};

/// How many curves a message lists.
const MOST_LISTED: usize = 20;

/// The file at `path`, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Model, Error> {
    if path == Path::new("-") {
        Model::from_reader("<stdin>", io::stdin().lock())
    } else {
        Model::open(path)
    }
}

/// Says that a file has no alignment, and what `--curve` could take instead.
pub(crate) fn no_alignment(model: &Model) -> String {
    let curves = model.curves();
    if curves.is_empty() {
        return "the file has no alignment, and no curve that --curve could take".into();
    }
    let named = |id: &u64| format!("#{id} {}", model.entity_name(*id).unwrap_or_default());
    let listed: Vec<String> = curves.iter().take(MOST_LISTED).map(named).collect();
    let more = curves
        .len()
        .checked_sub(MOST_LISTED)
        .filter(|more| *more > 0)
        .map(|more| format!(" and {more} more"));
    format!(
        "the file has no alignment; `eval --curve` could take {}{}",
        listed.join(", "),
        more.unwrap_or_default()
    )
}
