//! IfcAlignmentCant: the cant layout of IFC 4.3. It nests IfcAlignmentSegment instances, as
//! IfcAlignmentHorizontal and IfcAlignmentVertical do, which have no attributes of their own.

use crate::file::{Record, Result, Value};
use crate::ifc::kernel::own_values;

/// RailHeadDistance in the file's units, which IfcAlignment2DCant has too. The release candidates
/// put it in different places.
pub(crate) fn rail_head_distance(cant: &Record) -> Result<f64> {
    let named = cant.number("RailHeadDistance").ok();
    let stated = named.or_else(|| own_values(cant).iter().find_map(Value::number));
    stated
        .filter(|distance| *distance > 0.0)
        .ok_or_else(|| cant.invalid("RailHeadDistance", "must be a number above 0"))
}
