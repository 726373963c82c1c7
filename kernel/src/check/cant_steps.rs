//! Where the track centre of an IfcSegmentedReferenceCurve jumps.

use super::Check;
use crate::file::{Entity, code, words};
use crate::ifc::{IfcSegmentedReferenceCurve, Reader};

impl Check<'_, '_> {
    /// A ramp leads to the next placement whatever that is, so only a level segment can miss it.
    pub(super) fn cant_steps(&mut self) -> Option<()> {
        for curve in self.all(Entity::IfcSegmentedReferenceCurve) {
            let mut reader = Reader::new(self.model).ok()?;
            let read = IfcSegmentedReferenceCurve::read(&curve, &mut reader);
            for (segment, distance, rise) in read
                .map(|it| it.steps(self.serious(), &mut reader))
                .unwrap_or_default()
            {
                if rise.abs() > self.allowed {
                    let message = format!(
                        "the track centre jumps by {} at {}, where this level IfcLine ends; {}",
                        words::length(rise.abs()),
                        words::station(distance),
                        self.limit()
                    );
                    let finding =
                        self.log
                            .warning(code::CANT_GAP, Some(segment), "ParentCurve", message);
                    let hint = "lead from one cant to the next with a ramp, whose ParentCurve is a spiral such as an IfcClothoid";
                    self.log
                        .add(finding.sized(rise).at_distance(distance).with_hint(hint));
                }
            }
        }
        None
    }
}
