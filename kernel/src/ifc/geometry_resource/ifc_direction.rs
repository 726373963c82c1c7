//! IfcDirection: two or three DirectionRatios, of any size. All releases have it.

use glam::DVec3;

use super::ifc_cartesian_point::triple_in;
use crate::file::{Entity, Record, Result, code};
use crate::ifc::rules::Rules;

/// The unit vector of the direction in `attribute`.
pub(super) fn direction(owner: &Record, attribute: &str) -> Result<DVec3> {
    let direction = owner.entity(attribute, Entity::IfcDirection)?;
    let (ratios, _) = triple_in(&direction, "DirectionRatios")?;
    // Scaling first keeps the squares from overflowing or vanishing.
    let scaled = ratios / ratios.abs().max_element();
    if scaled.is_finite() {
        Ok(scaled / scaled.length())
    } else {
        Err(direction.invalid("DirectionRatios", "are all zero"))
    }
}

/// MagnitudeGreaterZero
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let ratios = rules.record.numbers("DirectionRatios").ok()?;
    (!ratios.is_empty() && ratios.iter().all(|ratio| *ratio == 0.0)).then_some(())?;
    let message = "DirectionRatios are all zero, which is no direction";
    rules.broken(code::ZERO_DIRECTION, "DirectionRatios", message)
}
