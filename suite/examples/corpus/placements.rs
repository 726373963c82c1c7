//! Linear placements and stations against what exporters and the authors of tests wrote down.

use std::path::Path;

use glam::DVec3;
use ifc_gauge_kernel::Model;

use crate::{Result, Tally, ifc_files, stem};

/// Each file's count of stored CartesianPositions, and the worst gap in millimetres that an
/// independent computation found, to the digits that it gives.
const STORED: [(&str, usize, f64); 3] = [
    ("STN01_SierraSoft", 2, 0.0001),
    ("pass-lip002-metric", 403, 0.014),
    ("UT_LP_3_GeometryGym", 182, 0.013),
];

/// The files whose axes are given, and so must come out as stored, within this many milliradians.
const GIVEN_AXES: [(&str, f64); 2] = [("STN01_SierraSoft", 0.001), ("pass-lip002-metric", 0.001)];

/// The signals of the test STN01: station, distance, and position as printed to 0.01 mm.
const SIGNALS: [(f64, f64, [f64; 3]); 2] = [
    (200.0, 353.1, [452_600.861_46, 4_539_527.817_61, 7.5]),
    (700.0, 853.1, [453_043.983_51, 4_539_754.928_64, 4.5]),
];

/// Exports of STN01, whose stations start at −153.1 m.
const STN01: [&str; 3] = [
    "placement/STN01_SierraSoft",
    "ifc4x3/STN01_ACCA",
    "ifc4x3/Quadri_Railway_STN01",
];

pub fn check(corpus: &Path, tally: &mut Tally) -> Result {
    let open = |name: &str| Model::open(corpus.join(format!("{name}.ifc")));
    for (name, count, bound) in STORED {
        let model = open(&format!("placement/{name}"))?;
        let stored = model
            .linear_placements()
            .into_iter()
            .filter_map(|id| model.cartesian_position(id).transpose());
        let pairs = stored.collect::<std::result::Result<Vec<_>, _>>()?;
        let gap = 1e3
            * worst(
                pairs
                    .iter()
                    .map(|[ours, theirs]| ours.translation.distance(theirs.translation)),
            );
        let what = format!(
            "{name}: {} stored positions, worst {gap:.5} mm of {bound}",
            pairs.len()
        );
        tally.check(pairs.len() == count && gap <= bound, what);
        if let Some((_, bound)) = GIVEN_AXES.iter().find(|(given, _)| *given == name) {
            let axes = pairs.iter().flat_map(|[ours, theirs]| {
                [0, 2].map(|n| ours.matrix3.col(n).distance(theirs.matrix3.col(n)))
            });
            let gap = 1e3 * worst(axes);
            tally.check(
                gap <= *bound,
                format!("{name}: their axes, worst {gap:.5} mrad of {bound}"),
            );
        }
    }
    signals(&open(STN01[0])?, tally)?;
    for name in STN01 {
        let model = open(name)?;
        let stationing = model.stationing(*model.alignments().first().ok_or("no alignment")?)?;
        let referents = &stationing.referents;
        let gaps = referents
            .iter()
            .map(|it| (it.station - (it.distance - 153.1)).abs());
        let gap = 1e3 * worst(gaps.chain([(stationing.station_at(0.0)? + 153.1).abs()]));
        tally.check(
            gap < 0.001,
            format!(
                "{name}: {} referents, worst {gap:.5} mm of 0.001",
                referents.len()
            ),
        );
    }
    for file in ifc_files(&corpus.join("placement"))? {
        let model = Model::open(&file)?;
        let ids = model.linear_placements();
        match ids.iter().try_for_each(|id| model.placement(*id).map(drop)) {
            Ok(()) => tally.check(
                !ids.is_empty(),
                format!("{}: {} placements evaluate", stem(&file), ids.len()),
            ),
            Err(error) => tally.check(false, error),
        }
    }
    Ok(())
}

fn signals(model: &Model, tally: &mut Tally) -> Result {
    let stationing = model.stationing(*model.alignments().first().ok_or("no alignment")?)?;
    for (number, (station, distance, printed)) in (1..).zip(SIGNALS) {
        let placement =
            model.placement(model.find_placed(&format!("Route Indicator_0{number}"))?)?;
        let gap = 1e3
            * (DVec3::from(placement.origin) - DVec3::from(printed))
                .abs()
                .max_element();
        let is_stationed = (stationing.distance_at(station)? - distance).abs() < 1e-6;
        tally.check(
            is_stationed && gap <= 0.005,
            format!("STN01: the signal at station {station}, {gap:.4} mm of 0.005"),
        );
    }
    Ok(())
}

fn worst(gaps: impl Iterator<Item = f64>) -> f64 {
    gaps.max_by(f64::total_cmp).unwrap_or(f64::NAN)
}
