//! Mistakes in the list of segments of a composite, gradient or reference curve.

use super::Listing;
use crate::check::Check;
use crate::check::curves::{Claim, CurveSegment};
use crate::check::ends::{Ends, Part};
use crate::check::log::Closing;
use crate::file::{Entity, Record, Value, code};

impl Check<'_, '_> {
    /// Tries the other reading of an IfcParameterValue on a clothoid (U12), and keeps it for the
    /// rest of the file if it closes gaps and opens none.
    pub(in crate::check) fn correct_clothoid_parameters(
        &mut self,
        curve: &Record,
        segments: &mut Vec<Option<CurveSegment>>,
    ) -> Option<()> {
        let gap = |pair: &[Option<CurveSegment>]| {
            let later = pair[1]?;
            let Some(earlier) = pair[0] else {
                return Some(f64::INFINITY);
            };
            Some(match curve.entity {
                Entity::IfcSegmentedReferenceCurve => {
                    (later.start.point.x - earlier.start.point.x - earlier.length).abs()
                }
                _ => earlier.end.point.distance(later.start.point),
            })
        };
        let listed = curve.items("Segments").ok()?;
        let suspects: Vec<usize> = (0..segments.len().saturating_sub(1))
            .filter(|i| gap(&segments[*i..]).is_some_and(|gap| gap > self.serious()))
            .filter(|i| has_clothoid_parameter(curve, &listed[*i]) == Some(true))
            .collect();
        suspects.first()?;
        self.has_other_clothoid_parameter ^= true;
        let other = self.segments(curve).unwrap_or_else(|| segments.clone());
        let closing = |i: usize| {
            Some(Closing {
                before: gap(&segments[i..])?,
                after: gap(&other[i..]).filter(|gap| gap.is_finite())?,
            })
        };
        let closed: Vec<(usize, Closing)> = suspects
            .iter()
            .filter_map(|i| Some((*i, closing(*i).filter(|gap| self.closes(*gap))?)))
            .collect();
        let is_opened = |i: usize| {
            gap(&other[i..]) > Some(self.serious()) && gap(&segments[i..]) <= Some(self.serious())
        };
        if closed.is_empty() || (0..segments.len() - 1).any(is_opened) {
            self.has_other_clothoid_parameter ^= true;
            return None;
        }
        for (position, gap) in closed {
            let id = other[position]?.id;
            let message = "the curve is broken on our reading of an IfcParameterValue on a clothoid, but the file means the other one (U12)";
            let finding = self
                .log
                .warning(code::CLOTHOID_PARAMETER, Some(id), "", message);
            self.log.add_once(id, finding.sized(gap.before), Some(gap));
        }
        *segments = other;
        None
    }

    /// Names what is wrong with the list of segments and puts it right, and tries repairs on the rest.
    pub(in crate::check) fn correct_curve(
        &mut self,
        curve: &Record,
        segments: &mut Vec<Option<CurveSegment>>,
        is_bsi: bool,
    ) -> Option<()> {
        let (part, bsi) = match curve.entity {
            Entity::IfcGradientCurve => (Part::Profile, Some("ALS017")),
            Entity::IfcSegmentedReferenceCurve => (Part::Cant, None),
            _ => (Part::Plan, Some("ALS016")),
        };
        let mut distance = 0.0;
        let ends = segments
            .iter()
            .map(|segment| Some(segment.as_ref()?.ends(part, &mut distance)));
        let mut ends: Vec<Ends> = ends.collect::<Option<_>>()?;
        let mut joints = segments.iter().flatten().zip(ends.windows(2));
        joints.find(|(earlier, pair)| {
            earlier.claim > Claim::Nothing && pair[0].gap_to(&pair[1]) > self.serious()
        })?;
        let listing = Listing {
            owner: curve.id,
            part,
            segments: &ends,
            bsi: bsi.filter(|_| is_bsi),
        };
        if let Some(order) = self.correct_order(&listing) {
            if !order.is_sorted() {
                self.disordered
                    .extend(ends.iter().map(|segment| segment.id));
            }
            *segments = order.iter().map(|position| segments[*position]).collect();
            ends = order.iter().map(|position| ends[*position]).collect();
        }
        self.try_repairs(&ends, part);
        None
    }
}

fn has_clothoid_parameter(curve: &Record, item: &Value) -> Option<bool> {
    let segment = curve
        .follow("Segments", item, Entity::IfcCurveSegment)
        .ok()?;
    segment.entity("ParentCurve", Entity::IfcClothoid).ok()?;
    let is_parameter =
        |name| segment.get(name).and_then(Value::type_name) == Some("IFCPARAMETERVALUE");
    Some(is_parameter("SegmentStart") || is_parameter("SegmentLength"))
}
