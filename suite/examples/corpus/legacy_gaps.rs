//! How far each legacy segment ends from the next one's stated start.

use std::ops::RangeInclusive;
use std::path::Path;

use ifc_gauge_kernel::Model;

use crate::{Result, Tally};

/// Gaps that are only the rounding of the file's numbers: 1e-13 to 4e-12 m in exact arithmetic.
const ROUNDING: RangeInclusive<f64> = 0.0..=1e-11;

#[derive(Clone, Copy, Debug)]
enum Gap {
    Any,
    Plan,
    Height,
}

/// The worst gaps in metres from an independent computation, to the digits that it gives.
const KNOWN: [(&str, Gap, RangeInclusive<f64>); 8] = [
    ("Vertical_Alignment", Gap::Any, ROUNDING),
    ("Sectioned_Solid", Gap::Any, ROUNDING),
    ("UT_LinearPlacement_1", Gap::Any, ROUNDING),
    ("TerrainAndAlignment4x1", Gap::Any, 0.715e-3..=0.725e-3),
    ("Horizontal_Alignment", Gap::Any, 8.15e-3..=8.25e-3),
    ("vertical-alignment-2015", Gap::Height, 15.5..=16.5),
    ("ramp", Gap::Height, 685.5..=686.5),
    ("RWR_Rail_Phase2_UT_SAS_1", Gap::Plan, 0.1405..=0.1415),
];

pub fn check(folder: &Path, tally: &mut Tally) -> Result {
    for (name, kind, known) in KNOWN {
        let model = Model::open(folder.join(format!("{name}.ifc")))?;
        let (mut plan, mut height) = (0.0f64, 0.0f64);
        for id in model.alignments() {
            let curve = model.curve(id, None)?;
            for pair in curve.centreline().path.segments().windows(2) {
                plan = plan.max(
                    pair[0]
                        .geometry
                        .at(pair[0].length)
                        .point
                        .distance(pair[1].geometry.at(0.0).point),
                );
            }
            for pair in curve.centreline().profile.segments().windows(2) {
                height = height.max(
                    (pair[0].geometry.at(pair[0].length).height - pair[1].geometry.at(0.0).height)
                        .abs(),
                );
            }
        }
        let worst = match kind {
            Gap::Any => plan.max(height),
            Gap::Plan => plan,
            Gap::Height => height,
        };
        tally.check(
            known.contains(&worst),
            format!("{name}: worst gap {worst:.3e} m (plan {plan:.3e}, height {height:.3e})"),
        );
    }
    Ok(())
}
