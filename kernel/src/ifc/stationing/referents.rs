//! Which referents station an alignment, and where each stands.

use glam::DVec3;

use crate::file::{Entity, Model, Record, Result, limits::REFERENCE_DEPTH};
use crate::geometry::Sample;
use crate::ifc::basis_curves::basis;
use crate::ifc::geometric_constraint_resource::IfcLinearPlacement;
use crate::ifc::geometry_resource::DistanceAlong;
use crate::ifc::product_extension::IfcReferent;
use crate::ifc::reader::Reader;

/// Gives the start of the alignment, which few referents need.
pub(crate) type Start<'a> = &'a dyn Fn() -> Result<Sample>;

/// Stations and places that differ by less are the same, in metres (U29).
pub(super) const SAME: f64 = 0.001;

/// The referents with a station, each with its distance and number, in order of distance.
///
/// A child alignment that has none, and shares its parent's horizontal, shares those too.
pub(super) fn read(
    model: &Model,
    id: u64,
    start: Start,
    reader: &mut Reader,
) -> Result<Vec<(f64, u64, IfcReferent)>> {
    let sharing = std::iter::successors(alignment_of(model, id), |child| {
        let parent = model.parent_alignment(*child)?;
        let has_own = model
            .first_layout(*child, Entity::IfcAlignmentHorizontal)
            .is_some();
        (!has_own && model.parts(*child).ok()?.horizontal.is_some()).then_some(parent)
    });
    for alignment in sharing.take(REFERENCE_DEPTH) {
        let referents = nested(model, alignment, start, reader)?;
        if !referents.is_empty() {
            return Ok(referents);
        }
    }
    Ok(Vec::new())
}

/// The alignment itself, or the one that a layout or curve belongs to.
pub(super) fn alignment_of(model: &Model, id: u64) -> Option<u64> {
    if model
        .entity_of(id)?
        .is_a(Entity::IfcLinearPositioningElement)
    {
        return Some(id);
    }
    model
        .parent_alignment(id)
        .or_else(|| Some(model.owners(id).first()?.alignment))
}

fn nested(
    model: &Model,
    alignment: u64,
    start: Start,
    reader: &mut Reader,
) -> Result<Vec<(f64, u64, IfcReferent)>> {
    let (mut referents, mut unplaced) = (Vec::new(), None);
    for child in model.children(alignment) {
        let (id, Entity::IfcReferent) = child? else {
            continue;
        };
        let record = model.record(id)?;
        let Some(referent) = IfcReferent::read(&record, reader)? else {
            continue;
        };
        match distance(&record, start, reader) {
            Ok(distance) => referents.push((distance, id, referent)),
            // Stations after an equation cannot be known without it. A mere mark can be spared.
            Err(error) if referent.is_equation(true) => return Err(error),
            Err(error) => {
                reader.leave_out(&model.record(alignment)?, error.clone());
                unplaced.get_or_insert(error);
            }
        }
    }
    // At one place, a start station comes before an equation.
    referents.sort_by(|a, b| {
        a.0.total_cmp(&b.0)
            .then(a.2.is_equation(true).cmp(&b.2.is_equation(true)))
    });
    let is_known = referents
        .first()
        .is_some_and(|(_, _, first)| !first.is_equation(true));
    unplaced.filter(|_| !is_known).map_or(Ok(referents), Err)
}

/// The DistanceAlong of a referent's placement.
fn distance(referent: &Record, start: Start, reader: &mut Reader) -> Result<f64> {
    let placement = referent.entity("ObjectPlacement", Entity::IfcObjectPlacement)?;
    if !placement.entity.is_a(Entity::IfcLinearPlacement) {
        // Without a curve to measure along, exporters put the start station at the start point.
        let (origin, start) = (
            DVec3::from(referent.model.placement(placement.id)?.origin),
            start()?,
        );
        if (origin.x - start.x).hypot(origin.y - start.y) <= SAME {
            return Ok(0.0);
        }
        let complaint = "is neither a linear placement nor at the start of the alignment, so the referent's distance is unknown";
        return Err(referent.invalid("ObjectPlacement", complaint));
    }
    let linear = IfcLinearPlacement::read(&placement, reader)?;
    match linear.point.distance_along() {
        DistanceAlong::Length(distance) if distance.is_finite() => Ok(distance),
        along => {
            let (user, attribute) = linear.curve();
            basis(user, attribute, None)?
                .basis
                .distance(&linear.location, along, reader)
        }
    }
}
