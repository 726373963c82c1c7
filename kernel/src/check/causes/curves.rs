//! Mistakes in the list of segments of a composite, gradient or reference curve.

use super::Listing;
use crate::check::Check;
use crate::check::curves::{Claim, CurveSegment};
use crate::check::ends::{Ends, Part};
use crate::check::log::Closing;
use crate::file::{Entity, Record, Value, code};

impl Check<'_, '_> {
    /// Tries the other reading of an IfcParameterValue on a clothoid (U12) on the segment that
    /// `item` lists. If that closes its gap, the rest of the file is read so too: a clothoid that
    /// is read too long winds many times, and would soon use up the limit on work.
    pub(in crate::check) fn reread_clothoid(
        &mut self,
        curve: &Record,
        item: &Value,
        earlier: Option<CurveSegment>,
        later: &CurveSegment,
    ) -> Option<CurveSegment> {
        let gap = |earlier: CurveSegment| match curve.entity {
            Entity::IfcSegmentedReferenceCurve => {
                (later.start.point.x - earlier.start.point.x - earlier.length).abs()
            }
            _ => earlier.end.point.distance(later.start.point),
        };
        let before = earlier.map_or(f64::INFINITY, gap);
        (before > self.serious() && !self.has_other_clothoid_parameter).then_some(())?;
        let record = curve
            .follow("Segments", item, Entity::IfcCurveSegment)
            .ok()?;
        record.entity("ParentCurve", Entity::IfcClothoid).ok()?;
        let is_parameter =
            |name| record.get(name).and_then(Value::type_name) == Some("IFCPARAMETERVALUE");
        (is_parameter("SegmentStart") || is_parameter("SegmentLength")).then_some(())?;
        self.clothoid_trials = self
            .clothoid_trials
            .checked_sub(usize::from(earlier.is_some()))?;

        self.has_other_clothoid_parameter = true;
        let other = self.segment(&record).filter(|other| {
            let after = gap(*other);
            self.closes(Closing { before, after })
        });
        self.has_other_clothoid_parameter = other.is_some();
        let after = gap(other?);
        let message = "the curve is broken on our reading of an IfcParameterValue on a clothoid, but the file means the other one, here and further on (U12)";
        let finding = self
            .log
            .warning(code::CLOTHOID_PARAMETER, Some(record.id), "", message);
        self.log.add_once(
            record.id,
            finding.sized(before),
            Some(Closing { before, after }),
        );
        other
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
