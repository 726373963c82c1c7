//! Cant in millimetres, in a file whose length unit is larger, and ramps that are called constant.

use crate::check::log::Closing;
use crate::check::{Check, words};
use crate::file::code;
use crate::geometry::Law;
use crate::ifc::{CantSegment, Design};

/// No rail lies this many metres above the profile.
const IMPOSSIBLE_CANT: f64 = 3.0;
/// Real cant, in millimetres, stays below this.
const MOST_CANT: f64 = 500.0;
/// The rail head distances of real track, in millimetres.
const GAUGES: std::ops::RangeInclusive<f64> = 300.0..=3500.0;

fn values(segment: &mut CantSegment) -> impl Iterator<Item = (&'static str, &mut f64)> {
    let starts = ["StartCantLeft", "StartCantRight"]
        .into_iter()
        .zip(&mut segment.start_cant);
    let ends = ["EndCantLeft", "EndCantRight"]
        .into_iter()
        .zip(&mut segment.end_cant);
    starts.chain(ends.filter_map(|(name, value)| Some((name, value.as_mut()?))))
}

impl Check<'_, '_> {
    pub(super) fn correct_cant_types(&mut self, design: &mut Design) {
        let units = design.units;
        for position in 0..design.cant.len() {
            let next = design.cant.get(position + 1).map(|next| next.start_cant);
            let segment = &mut design.cant[position];
            let id = segment.header.instance.unwrap_or_default();
            if segment.law.is_some() {
                // Where the ramp leads is open (U9).
                self.assumed
                    .extend((segment.end_cant == [None; 2]).then_some(id));
                continue;
            }
            let Some(next) = next else { continue };
            let step = |segment: &CantSegment| {
                let [left, right] = segment.reached_cant();
                units.length((next[0] - left).abs().max((next[1] - right).abs()))
            };
            let ramp = CantSegment {
                law: Some(Law::Linear),
                ..segment.clone()
            };
            let gap = Closing {
                before: step(segment),
                after: step(&ramp),
            };
            if self.closes(gap) {
                let message = "the segment is called CONSTANTCANT, but its end values are those of a ramp to the next";
                let finding =
                    self.log
                        .warning(code::CANT_TYPE, Some(id), "PredefinedType", message);
                self.log
                    .add_once(id, self.graded(finding, gap.before), Some(gap));
                self.log.settle(id, "EndCantLeft");
                self.log.settle(id, "EndCantRight");
                self.assumed.insert(id);
                *segment = ramp;
            }
        }
    }

    pub(super) fn correct_cant(&mut self, design: &mut Design, layout: Option<u64>) {
        let units = design.units;
        let per_millimetre = 1e-3 / units.metres;
        let is_mistaken =
            |value: f64| units.length(value).abs() > IMPOSSIBLE_CANT && value.abs() < MOST_CANT;
        if design
            .cant
            .iter_mut()
            .flat_map(values)
            .any(|(_, value)| is_mistaken(*value))
        {
            for segment in &mut design.cant {
                let (id, distance) = (
                    segment.header.instance.unwrap_or_default(),
                    units.length(segment.start_dist_along),
                );
                // Cant is never a fraction of a millimetre, so such values are right as they are.
                for (attribute, value) in values(segment).filter(|(_, value)| value.abs() >= 1.0) {
                    let message = "the cant is in millimetres, not in the file's length unit, which lifts a rail by metres";
                    let finding = self
                        .log
                        .warning(code::CANT_UNIT, Some(id), attribute, message)
                        .at_distance(distance);
                    let finding = finding.into_error().sized(units.length(*value));
                    self.log.add_once(id, finding, None);
                    self.log.settle(id, "");
                    *value *= per_millimetre;
                }
            }
        }
        if let Some(distance) = design
            .rail_head_distance
            .as_mut()
            .filter(|distance| GAUGES.contains(distance) && units.length(**distance) > 50.0)
        {
            let message = format!(
                "RailHeadDistance is in millimetres, not in the file's length unit, which sets the rails {} apart",
                words::length(units.length(*distance))
            );
            let finding = self
                .log
                .warning(code::CANT_UNIT, layout, "RailHeadDistance", message);
            self.log.add(finding.into_error());
            *distance *= per_millimetre;
        }
    }
}
