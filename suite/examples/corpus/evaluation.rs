//! Every alignment of a folder evaluates, or, in a file without one, every curve.

use std::path::Path;

use ifc_gauge_kernel::Model;

use crate::{Result, Tally, ifc_files, stem};

pub fn check(folder: &Path, tally: &mut Tally) -> Result {
    for file in ifc_files(folder)? {
        let model = Model::open(&file)?;
        let (ids, what) = match model.alignments() {
            alignments if alignments.is_empty() => (model.curves(), "curves"),
            alignments => (alignments, "alignments"),
        };
        if ids.is_empty() {
            println!("note   {} holds no alignment and no curve", stem(&file));
            continue;
        }
        let evaluate = |id: &u64| {
            let curve = model.curve(*id, None)?;
            let between = (1..100).map(|part| curve.length() * f64::from(part) / 100.0);
            curve
                .joints()
                .into_iter()
                .chain(between)
                .try_for_each(|distance| curve.at(distance).map(drop))
        };
        match ids.iter().try_for_each(evaluate) {
            Ok(()) => tally.check(
                true,
                format!("{}: {} {what} evaluate", stem(&file), ids.len()),
            ),
            Err(error) => tally.check(false, error),
        }
    }
    Ok(())
}
