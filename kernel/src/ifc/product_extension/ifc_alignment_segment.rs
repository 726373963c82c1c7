//! IfcAlignmentSegment: one segment of an IfcAlignmentHorizontal, IfcAlignmentVertical or
//! IfcAlignmentCant of IFC 4.3. Its DesignParameters hold the numbers.

use crate::file::{Entity, Record, Result, Value};
use crate::ifc::kernel::own_values;

/// The segments that a layout nests, in order. One that cannot be read is an error in its place.
pub(crate) fn nested_segments<'m>(layout: &Record<'m>) -> Vec<Result<Record<'m>>> {
    let model = layout.model;
    let mut ids: Vec<Result<u64>> = model
        .children(layout.id)
        .into_iter()
        .filter(|child| {
            !child
                .as_ref()
                .is_ok_and(|(_, entity)| *entity != Entity::IfcAlignmentSegment)
        })
        .map(|child| Ok(child?.0))
        .collect();
    // RC2 lists the segments in an attribute instead.
    if ids.is_empty() {
        let listed = own_values(layout).iter().find_map(Value::items);
        ids.extend(
            listed
                .into_iter()
                .flatten()
                .filter_map(Value::reference)
                .map(Ok),
        );
    }
    ids.into_iter().map(|id| model.record(id?)).collect()
}

/// The DesignParameters of what a layout lists, or `None` if that holds the numbers itself.
pub(crate) fn design_parameters<'m>(
    layout: &Record,
    segment: &Record<'m>,
) -> Result<Option<Record<'m>>> {
    let wanted = match layout.entity {
        Entity::IfcAlignmentHorizontal => Entity::IfcAlignmentHorizontalSegment,
        Entity::IfcAlignmentVertical => Entity::IfcAlignmentVerticalSegment,
        Entity::IfcAlignmentCant => Entity::IfcAlignmentCantSegment,
        _ => return Ok(None),
    };
    (!segment.entity.is_a_in(wanted, segment.model.schema()))
        .then(|| {
            let parameters = |kind| segment.entity("DesignParameters", kind);
            // RC2 has the legacy vertical segments as subtypes.
            parameters(wanted).or_else(|error| {
                let legacy = parameters(Entity::IfcAlignment2DVerticalSegment).ok();
                legacy
                    .filter(|it| it.entity.is_a_in(wanted, it.model.schema()))
                    .ok_or(error)
            })
        })
        .transpose()
}
