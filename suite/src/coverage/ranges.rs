//! What a file holds, measured against the ranges of `cases/levels.json` (docs/levels.md).
//!
//! The corpus example includes this file, so that cases and published files are measured alike.

use std::collections::{BTreeMap, BTreeSet};

use ifc_gauge_kernel::internal::Entity;
use ifc_gauge_kernel::{Curve, Model};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Levels {
    pub ranges: BTreeMap<String, Range>,
    /// The units and segment types that a core case may have.
    pub forms: BTreeSet<String>,
}

/// The least and greatest value of a quantity at each level, in metres and radians.
#[derive(Deserialize)]
pub struct Range {
    pub core: [f64; 2],
    pub edge: [f64; 2],
}

/// Allows for the rounding of a unit's factor or a reciprocal.
pub fn is_within(value: f64, [least, most]: [f64; 2]) -> bool {
    least - 1e-9 * least.abs() <= value && value <= most + 1e-9 * most.abs()
}

pub type Measures = Vec<(&'static str, f64)>;

/// Of an alignment, or of a curve that stands for one.
pub fn of_alignment(curve: &Curve) -> Measures {
    let centreline = curve.centreline();
    let (plan, profile) = (centreline.path.segments(), centreline.profile.segments());
    let mut found = along(curve);
    found.push(("alignment length", curve.length()));
    found.push(("horizontal segments", plan.len() as f64));
    found.push(("vertical segments", profile.len() as f64));
    for segment in plan.iter().filter(|segment| segment.length > 0.0) {
        let quarters = [0.0, 0.25, 0.5, 0.75, 1.0].map(|part| part * segment.length);
        let bends = quarters.map(|s| segment.geometry.at(s).curvature);
        let turn = (bends[0] + bends[4]).abs() / 2.0 * segment.length;
        found.push(("horizontal segment length", segment.length));
        found.push(("turn of a segment", turn));
        found.extend(least_radius(bends).map(|radius| ("horizontal radius", radius)));
    }
    for segment in profile.iter().filter(|l| l.length > 0.0) {
        let [start, end] = [0.0, segment.length].map(|x| segment.geometry.at(x));
        found.push(("vertical segment length", segment.length));
        found.extend([&start, &end].map(|level| ("gradient", level.gradient.abs())));
        found.extend([&start, &end].map(|level| ("height", level.height)));
        let change = (end.gradient - start.gradient).abs();
        if change > 1e-15 {
            found.push(("vertical radius", segment.length / change));
        }
    }
    let cants = centreline
        .cant
        .segments()
        .iter()
        .filter(|segment| segment.length > 0.0);
    found.extend(cants.map(|segment| ("cant segment length", segment.length)));
    found
}

/// Of any other curve.
pub fn of_curve(curve: &Curve) -> Measures {
    let mut found = along(curve);
    found.push(("curve length", curve.length()));
    let bends = distances(curve).filter_map(|distance| curve.at(distance).ok());
    let radius = least_radius(bends.map(|at| at.curvature));
    found.extend(radius.map(|radius| ("curve radius", radius)));
    found
}

fn least_radius(curvatures: impl IntoIterator<Item = f64>) -> Option<f64> {
    let sharpest = curvatures.into_iter().map(f64::abs).fold(0.0, f64::max);
    (sharpest > 0.0).then(|| 1.0 / sharpest)
}

fn distances(curve: &Curve) -> impl Iterator<Item = f64> {
    let eighths = (0..=8).map(|eighth| curve.length() * f64::from(eighth) / 8.0);
    curve.joints().into_iter().chain(eighths)
}

fn along(curve: &Curve) -> Measures {
    let mut found = Measures::new();
    for at in distances(curve).filter_map(|distance| curve.at(distance).ok()) {
        found.push(("coordinate", at.x.abs().max(at.y.abs())));
        if let (Some(left), Some(right), Some(bank)) = (at.cant_left, at.cant_right, at.bank) {
            found.push(("cant", (right - left).abs()));
            if bank.abs() > 1e-6 {
                found.push(("rail head distance", (right - left) / bank.sin()));
            }
        }
    }
    found
}

/// The file's two units, and the types of its IFC 4.3 layout segments.
pub fn forms(model: &Model) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    if let Ok(project) = model.project() {
        found.insert(format!("length unit {:.6e} m", project.units.metres));
        found.insert(format!("angle unit {:.3e} rad", project.units.radians));
    }
    let segments = model
        .records()
        .filter(|record| record.entity.is_a(Entity::IfcAlignmentParameterSegment));
    for record in segments {
        if let Some(item) = record.get("PredefinedType").and_then(|it| it.enumeration()) {
            found.insert(format!("{} {item}", record.entity.name()));
        }
    }
    found
}
