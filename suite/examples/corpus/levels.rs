//! The core ranges of `cases/levels.json` are those of the published files (docs/levels.md).

#[path = "../../src/coverage/ranges.rs"]
mod ranges;

use std::collections::BTreeSet;
use std::path::Path;

use ifc_gauge_kernel::Model;

use crate::{Result, Tally, ifc_files, stem};
use ranges::{Levels, Measures, is_within};

const FOLDERS: [&str; 5] = ["ifc4x3", "landxml", "legacy", "placement", "rail-tables"];
/// Their numbers are not those of their designs: wrong flags, constants or units.
const FAULTY: [&str; 3] = [
    "RWR_Rail_Phase2_UT_SAS_1",
    "ramp",
    "vertical-alignment-2015",
];

pub fn check(corpus: &Path, tally: &mut Tally) -> Result {
    let stated = Path::new(env!("CARGO_MANIFEST_DIR")).join("../cases/levels.json");
    let levels: Levels = serde_json::from_slice(&std::fs::read(stated)?)?;
    let (mut measures, mut forms) = (Measures::new(), BTreeSet::new());
    for folder in FOLDERS {
        let mut files = ifc_files(&corpus.join(folder))?;
        files.retain(|file| !FAULTY.contains(&&*stem(file)));
        for file in files {
            let model = Model::open(&file)?;
            let curves = |ids: Vec<u64>| ids.into_iter().flat_map(|id| model.curve(id, None));
            measures.extend(curves(model.alignments()).flat_map(|it| ranges::of_alignment(&it)));
            // A whole circle in these files is only the parent of an arc.
            let mut others = model.curves();
            others.retain(|id| model.entity_name(*id).as_deref() != Some("IfcCircle"));
            measures.extend(curves(others).flat_map(|it| ranges::of_curve(&it)));
            forms.extend(ranges::forms(&model));
        }
    }
    // These are made up for testing, so only their units count.
    for file in ifc_files(&corpus.join("bsi-rules"))? {
        let of_file = ranges::forms(&Model::open(&file)?).into_iter();
        forms.extend(of_file.filter(|form| form.contains(" unit ")));
    }
    // An arc of a road may as well be written as a trimmed circle.
    let in_plan = measures.iter().filter(|it| it.0 == "horizontal radius");
    measures.extend(in_plan.map(|it| ("curve radius", it.1)).collect::<Vec<_>>());
    for (name, range) in &levels.ranges {
        let of_name = measures.iter().filter(|it| it.0 == name).map(|it| it.1);
        // Exporters write slivers, and 1e18 for the radius of a straight. Neither is a design value.
        let values: Vec<f64> = of_name.filter(|it| is_within(*it, range.edge)).collect();
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let most = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let [low, high] = range.core;
        let is_near = |end: f64, found: f64| is_within(end / found, [0.5, 2.0]);
        tally.check(
            is_within(least, range.core)
                && is_within(most, range.core)
                && (low == 0.0 || is_near(low, least))
                && is_near(high, most),
            format!("{name}: core is {low} to {high}, published {least:.4} to {most:.4}"),
        );
    }
    let differing: Vec<_> = forms.symmetric_difference(&levels.forms).collect();
    tally.check(
        differing.is_empty(),
        format!("core forms that differ from the published: {differing:?}"),
    );
    Ok(())
}
