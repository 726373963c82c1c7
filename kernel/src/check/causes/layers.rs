//! Why two layers differ: one of them is moved as a whole, or the geometry is banked wrongly.

use glam::{DAffine3, DVec3};

use crate::check::ends::Part;
use crate::check::log::Closing;
use crate::check::{Check, digits, words};
use crate::geometry::Sample;
use crate::ifc::MapConversion;

/// No track is banked by more than this many radians.
const IMPOSSIBLE_BANK: f64 = 0.35;

/// The layout and the geometry at one place.
pub(in crate::check) type Pair = (Sample, Sample);

pub(in crate::check) struct Cause {
    /// It continues a sentence that has given the difference.
    pub words: String,
    pub hint: Option<&'static str>,
    /// Whether the standard allows the file's reading as well as ours.
    pub is_open: bool,
}

impl Cause {
    fn new(words: String, hint: &'static str) -> Self {
        Self {
            words,
            hint: Some(hint),
            is_open: false,
        }
    }
}

impl Check<'_, '_> {
    /// A cause of a difference of `size` in plan or in height that holds from end to end.
    pub(in crate::check) fn moved_layer(
        &self,
        part: Part,
        pairs: &[Pair],
        size: f64,
        placement: Option<DAffine3>,
    ) -> Option<Cause> {
        let mask = if part == Part::Plan {
            DVec3::new(1.0, 1.0, 0.0)
        } else {
            DVec3::Z
        };
        let point = |sample: &Sample| DVec3::new(sample.x, sample.y, sample.z.unwrap_or(0.0));
        let points: Vec<[DVec3; 2]> = pairs
            .iter()
            .filter(|(layout, geometry)| part == Part::Plan || layout.z.and(geometry.z).is_some())
            .map(|(layout, geometry)| [point(layout), point(geometry)])
            .collect();
        // Whether `motion` takes the other layer to the one at position `moved`.
        let leads_to = |moved: usize, motion: DAffine3| {
            let left = |pair: &[DVec3; 2]| {
                ((motion.transform_point3(pair[1 - moved]) - pair[moved]) * mask).length()
            };
            let after = points.iter().map(left).fold(0.0, f64::max);
            after <= self.serious()
                && self.closes(Closing {
                    before: size,
                    after,
                })
        };
        let moved_by = |motion| {
            let layers = ["layout", "geometry"].into_iter().enumerate();
            layers
                .filter(|(moved, _)| leads_to(*moved, motion))
                .map(|(_, name)| name)
                .next()
        };
        if let Ok(Some(MapConversion { id, points, .. })) = self.model.map_conversion()
            && let Some(layer) = moved_by(points)
        {
            return Some(if part == Part::Plan {
                Cause::new(
                    format!("which is the map conversion #{id}: the {layer} has map coordinates"),
                    "write both layers in project coordinates; readers apply the IfcMapConversion themselves",
                )
            } else {
                Cause::new(
                    format!("which is the OrthogonalHeight of #{id}: the {layer} has map heights"),
                    "take OrthogonalHeight off the heights of that layer; readers add it themselves",
                )
            });
        }
        if let Some(layer) = placement.and_then(moved_by) {
            return Some(Cause::new(
                format!(
                    "which is the ObjectPlacement of the alignment: the {layer} has it applied already"
                ),
                "write both layers in the alignment's own coordinates; readers apply the ObjectPlacement to both",
            ));
        }
        let [layout, geometry] = points.get(points.len() / 2)?;
        let shift = *geometry - *layout;
        leads_to(1, DAffine3::from_translation(shift)).then(|| {
            let words = match part {
                Part::Plan => format!("since it is shifted by ({}, {})", words::length(shift.x), words::length(shift.y)),
                _ if shift.z > 0.0 => "and lies above it".into(),
                _ => "and lies below it".into(),
            };
            Cause::new(words, "the shapes agree, so find out which layer is in the right place, and shift the other")
        })
    }

    /// What the `segment` of the geometry gets wrong where the cant differs most, by `size`.
    pub(in crate::check) fn wrong_cant(
        &self,
        pairs: &[Pair],
        (layout, geometry): &Pair,
        size: f64,
        segment: u64,
        rail_head_distance: f64,
    ) -> Option<Cause> {
        let (meant, found) = (layout.bank?, geometry.bank?);
        // Whether the layers agree everywhere once the geometry's bank is read another way.
        let agrees_with = |sine: fn(f64) -> f64| {
            let left = |(layout, geometry): &Pair| {
                let tilt = 0.5 * rail_head_distance * (sine(geometry.bank?) - layout.bank?.sin());
                Some(tilt.abs() + (centre(layout)? - centre(geometry)?).abs())
            };
            pairs.iter().filter_map(left).fold(0.0, f64::max) <= self.serious().min(0.5 * size)
        };
        let is_about = |sine: f64| (sine - meant.sin()).abs() < 0.1 * (found - meant).abs();
        let degrees = |bank: f64| {
            digits(if bank.abs() > IMPOSSIBLE_BANK {
                bank.to_degrees().round()
            } else {
                bank.to_degrees()
            })
        };
        let banks = format!(
            "the Axis of #{segment} banks the track by {}°, not {}°",
            degrees(found),
            degrees(meant)
        );
        let rises = [centre(geometry)?, centre(layout)?];
        let is_raised = (rises[0] - rises[1]).abs() >= 0.5 * size;
        let [raised, should] = rises.map(words::length);
        let raises = format!("#{segment} raises the track centre by {raised}, not {should}");
        let (words, hint) = if is_about(found.tan()) && !is_raised {
            return Some(Cause {
                is_open: true,
                ..Cause::new(
                    "because its Axis is tilted by atan(D/b), not asin(D/b) (U8)".into(),
                    "the standard allows either; for the layers to agree, give the Axis a y of D/b",
                )
            });
        } else if rises[0].abs() > 1.0 && (rises[0] / rises[1] / 1e3 - 1.0).abs() < 0.01 {
            let hint = "write the Location of each cant segment in the project's length unit, and its Axis as (0, D/b, cos ψ)";
            (
                format!("because its cant is in millimetres: {raises}"),
                Some(hint),
            )
        } else if is_about(-found.sin()) {
            let hint = "turn the sign of the y of each Axis, which is positive where the right rail is the higher";
            (
                format!(
                    "because the geometry banks the other way: {found:+.6} rad against {meant:+.6} rad"
                ),
                agrees_with(|bank| -bank.sin()).then_some(hint),
            )
        } else if found.abs() > IMPOSSIBLE_BANK && meant.abs() <= IMPOSSIBLE_BANK {
            let hint = "write each Axis as (0, D/b, cos ψ), with D the right rail's cant less the left's; level track has (0,0,1)";
            (format!("because {banks}"), Some(hint))
        } else if is_raised {
            (format!("where {raises}"), None)
        } else {
            (format!("where {banks}"), None)
        };
        Some(Cause {
            words,
            hint,
            is_open: false,
        })
    }
}

fn centre(sample: &Sample) -> Option<f64> {
    Some(0.5 * (sample.cant_left? + sample.cant_right?))
}
