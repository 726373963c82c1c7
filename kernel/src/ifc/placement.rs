//! Where a product stands: its placement, through all its parents.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use glam::{DAffine3, DVec3};

use super::basis_curves::{OwnedBasis, Owner, basis};
use super::geometric_constraint_resource::{IfcLinearPlacement, ifc_local_placement};
use super::geometry_resource::ifc_placement;
use super::kernel::ifc_product;
use super::reader::Reader;
use crate::file::{Entity, ErrorKind, Finding, Model, Record, Result, limits::REFERENCE_DEPTH};
use crate::geometry::Degenerate;

/// An origin and axes in project coordinates, in metres. The Y axis is Z × X.
///
/// ```
/// let file = "ISO-10303-21; HEADER; FILE_SCHEMA(('IFC4X3_ADD2')); ENDSEC; DATA;
///     #1=IFCCARTESIANPOINT((0.,0.)); #2=IFCCARTESIANPOINT((0.,100.)); #3=IFCPOLYLINE((#1,#2));
///     #4=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(40.),3.,2.5,$,#3);
///     #5=IFCAXIS2PLACEMENTLINEAR(#4,$,$); #6=IFCLINEARPLACEMENT($,#5,$);
///     ENDSEC; END-ISO-10303-21;";
/// let model = ifc_gauge_kernel::Model::from_bytes("signal.ifc", file.into())?;
/// for id in model.linear_placements() {
///     let placement = model.placement(id)?;
///     assert_eq!(placement.origin, [-3.0, 40.0, 2.5]);
///     assert_eq!(placement.x_axis, [0.0, 1.0, 0.0]);
/// }
/// # Ok::<(), ifc_gauge_kernel::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// The origin.
    pub origin: [f64; 3],
    /// The X axis, of length 1.
    pub x_axis: [f64; 3],
    /// The Z axis, of length 1.
    pub z_axis: [f64; 3],
    /// The curve of this linear placement, or of the nearest one among its parents.
    pub curve: Option<u64>,
    /// The distance along that curve.
    pub distance: Option<f64>,
    /// How doubtful parts of the placement were read. Its curve has warnings of its own.
    pub warnings: Vec<Finding>,
}

/// Where along its curve a linear placement is, in metres.
#[derive(Clone, Copy)]
pub(crate) struct PlaceOnCurve {
    /// The instance that has the DistanceAlong.
    pub point: u64,
    pub curve: u64,
    pub distance: f64,
    /// How far that is beyond the end or, if negative, before the start. It is 0 on the curve.
    pub beyond: f64,
}

/// A frame, with the curve and distance of the nearest linear placement that it rests on.
#[derive(Clone, Copy, Default)]
struct Placed {
    frame: DAffine3,
    along: Option<(u64, f64)>,
}

impl Placed {
    fn within(self, parent: Self) -> Self {
        Self {
            frame: parent.frame * self.frame,
            along: self.along.or(parent.along),
        }
    }
}

/// One placement, before its parent.
struct Link {
    placed: Placed,
    /// The instance that PlacementRelTo names.
    parent: Option<u64>,
    /// The alignment that owns the curve of a linear placement, unless the parent is its placement.
    owner: Option<Owner>,
}

impl Link {
    fn read(record: &Record, reader: &mut Reader) -> Result<Self> {
        let parent = || record.optional("PlacementRelTo", referred_placement);
        if !record.entity.is_a(Entity::IfcLinearPlacement) {
            let frame = ifc_local_placement::relative_placement(record, reader)?;
            let placed = Placed { frame, along: None };
            return Ok(Self {
                placed,
                parent: parent()?,
                owner: None,
            });
        }
        let linear = IfcLinearPlacement::read(record, reader)?;
        let (user, attribute) = linear.curve();
        let OwnedBasis {
            basis,
            owners,
            warning,
        } = &*basis(user, attribute, linear.inclinating)?;
        reader.warnings.extend(warning.clone());
        let distance = basis.distance(&linear.location, linear.point.distance_along(), reader)?;
        let parent = if linear.has_no_parent_attribute() {
            None
        } else {
            parent()?
        };
        let is_own = owners.iter().any(|owner| owner.placement == parent);
        Ok(Self {
            placed: Placed {
                frame: linear.exact(basis, distance)?,
                along: Some((basis.id, distance)),
            },
            parent,
            owner: owners.first().copied().filter(|_| !is_own),
        })
    }

    /// Without a parent, the curve lies where its alignment does (U26).
    fn next(&self) -> Option<u64> {
        self.parent.or(self.owner.and_then(|owner| owner.placement))
    }
}

/// The number in an attribute that must name an IfcObjectPlacement.
fn referred_placement(owner: &Record, attribute: &str) -> Result<u64> {
    let is_placement = |id: &u64| {
        owner
            .model
            .entity_of(*id)
            .is_some_and(|it| it.is_a(Entity::IfcObjectPlacement))
    };
    let found = owner.required(attribute)?.reference().filter(is_placement);
    found.map_or_else(
        || Ok(owner.entity(attribute, Entity::IfcObjectPlacement)?.id),
        Ok,
    )
}

/// The placement `id` through every PlacementRelTo.
fn chain(model: &Model, id: u64, reader: &mut Reader) -> Result<Placed> {
    let (mut total, mut seen, mut id) = (Placed::default(), Vec::new(), id);
    loop {
        let record = model.record(id)?;
        let link = Link::read(&record, reader)?;
        total = total.within(link.placed);
        seen.push(id);
        id = match link.next() {
            None => return Ok(total),
            Some(next) if seen.contains(&next) => {
                let complaint = format!("leads back to #{next}: the placements form a cycle");
                return Err(record.invalid("PlacementRelTo", complaint));
            }
            Some(_) if seen.len() == REFERENCE_DEPTH => {
                let message = format!("placements are nested more than {REFERENCE_DEPTH} deep");
                return Err(record.error(ErrorKind::Limit, "PlacementRelTo", message));
            }
            Some(next) => next,
        };
    }
}

#[derive(Default)]
struct Parents(HashMap<u64, Result<(Placed, Vec<Finding>)>>);

/// As [`chain`], for a placement that many others may rest on.
fn parent(model: &Model, id: Option<u64>, warnings: &mut Vec<Finding>) -> Result<Placed> {
    let Some(id) = id else {
        return Ok(Placed::default());
    };
    let cache = model.cache.get_or_init(Mutex::<Parents>::default);
    let mut cache = cache.lock().unwrap_or_else(PoisonError::into_inner);
    let (placed, noted) = cache
        .0
        .entry(id)
        .or_insert_with(|| {
            let mut reader = Reader::new(model)?;
            reader.warnings.clear();
            Ok((chain(model, id, &mut reader)?, reader.warnings))
        })
        .clone()?;
    warnings.extend(noted);
    Ok(placed)
}

/// The product's ObjectPlacement in metres. A product without one is not moved.
pub(crate) fn object_placement(product: &Record, reader: &mut Reader) -> Result<DAffine3> {
    let id = product.optional("ObjectPlacement", referred_placement)?;
    Ok(parent(product.model, id, &mut reader.warnings)?.frame)
}

/// Notes where a linear placement does not name its alignment's placement, if that matters (U26).
fn note_owner(record: &Record, link: &Link, used: Placed, reader: &mut Reader) {
    let Some(Owner {
        alignment,
        placement,
    }) = link.owner
    else {
        return;
    };
    let (other, message) = match link.parent {
        Some(id) => (
            parent(record.model, placement, &mut Vec::new()).ok(),
            format!(
                "PlacementRelTo is #{id}, which lies elsewhere than alignment #{alignment}; it is used as written (U26)"
            ),
        ),
        None => (
            Some(Placed::default()),
            format!("no parent placement is given; that of alignment #{alignment} is used (U26)"),
        ),
    };
    let [used, other] = [used, other.unwrap_or(used)].map(|it| it.frame * link.placed.frame);
    if !used.abs_diff_eq(other, reader.precision) {
        reader.assume(record, "PlacementRelTo", message);
    }
}

impl Model {
    /// Where an IfcLinearPlacement, an IfcLocalPlacement or a product with either stands.
    ///
    /// The frame is computed, and never taken from CartesianPosition. A distance off the curve is
    /// an error of kind [`ErrorKind::OutOfRange`]. The model keeps each curve that it has built,
    /// so many placements on one curve cost no more each than a few.
    pub fn placement(&self, id: u64) -> Result<Placement> {
        let record = self.object_placement(id)?;
        let mut reader = Reader::new(self)?;
        let link = Link::read(&record, &mut reader)?;
        let parent = parent(self, link.next(), &mut reader.warnings)?;
        note_owner(&record, &link, parent, &mut reader);
        let Placed { frame, along } = link.placed.within(parent);
        if !frame.is_finite() {
            return Err(Degenerate::Overflow.at(&record));
        }
        // Adding 0 turns −0 into 0.
        let numbers = |vector: DVec3| (vector + 0.0).to_array();
        Ok(Placement {
            origin: numbers(frame.translation),
            x_axis: numbers(frame.matrix3.x_axis),
            z_axis: numbers(frame.matrix3.z_axis),
            curve: along.map(|(curve, _)| curve),
            distance: along.map(|(_, distance)| distance),
            warnings: reader.warnings,
        })
    }

    /// The instance numbers of the linear placements, ascending.
    pub fn linear_placements(&self) -> Vec<u64> {
        self.ids_of(Entity::IfcLinearPlacement).collect()
    }

    /// The placement `id` itself, or the ObjectPlacement of the product `id`.
    #[doc(hidden)]
    pub fn object_placement(&self, id: u64) -> Result<Record<'_>> {
        let record = self.record(id)?;
        if record.entity.is_a(Entity::IfcObjectPlacement) {
            return Ok(record);
        }
        let refusal = record.error(
            ErrorKind::NotFound,
            "",
            "this is not a linear or local placement, nor a product that has one",
        );
        let product = ifc_product::read(record).ok_or(refusal)?;
        if product.get("ObjectPlacement").is_none() {
            let message = "the product has no ObjectPlacement, so it stands nowhere";
            return Err(product.error(ErrorKind::Invalid, "ObjectPlacement", message));
        }
        product.entity("ObjectPlacement", Entity::IfcObjectPlacement)
    }

    pub(crate) fn place_on_curve(&self, placement: &Record) -> Result<PlaceOnCurve> {
        let mut reader = Reader::new(self)?;
        let linear = IfcLinearPlacement::read(placement, &mut reader)?;
        let (user, attribute) = linear.curve();
        let basis = &basis(user, attribute, linear.inclinating)?.basis;
        let distance =
            basis.distance(&linear.location, linear.point.distance_along(), &mut reader)?;
        let beyond = distance - distance.min(basis.geometry.length()).max(0.0);
        Ok(PlaceOnCurve {
            point: linear.location.id,
            curve: basis.id,
            distance,
            beyond: if basis.geometry.is_on(distance) {
                0.0
            } else {
                beyond
            },
        })
    }

    /// The frame of a linear placement before its parent, and the copy of it in CartesianPosition.
    #[doc(hidden)]
    pub fn cartesian_position(&self, id: u64) -> Result<Option<[DAffine3; 2]>> {
        let (record, mut reader) = (self.record(id)?, Reader::new(self)?);
        record.optional("CartesianPosition", |record, name| {
            Ok([
                Link::read(record, &mut reader)?.placed.frame,
                ifc_placement::frame(record, name, &mut reader)?,
            ])
        })
    }

    /// [`Model::placement`] by the printed forms. No page prints a tangent, so the point and
    /// tangent of the curve are the exact ones.
    #[doc(hidden)]
    pub fn printed_placement(&self, id: u64) -> Result<Placement> {
        let (exact, record) = (self.placement(id)?, self.object_placement(id)?);
        let (true, Some(distance)) = (
            record.entity.is_a(Entity::IfcLinearPlacement),
            exact.distance,
        ) else {
            return Ok(exact);
        };
        let mut reader = Reader::new(self)?;
        let linear = IfcLinearPlacement::read(&record, &mut reader)?;
        let (user, attribute) = linear.curve();
        let (C, T, ψ) = basis(user, attribute, linear.inclinating)?
            .basis
            .point_tangent_bank(&linear.location, distance)?;
        let parent = parent(
            self,
            Link::read(&record, &mut reader)?.next(),
            &mut reader.warnings,
        )?;
        let frame = parent.frame * linear.printed(C, T, ψ);
        Ok(Placement {
            origin: frame.translation.into(),
            x_axis: frame.matrix3.x_axis.into(),
            z_axis: frame.matrix3.z_axis.into(),
            ..exact
        })
    }
}
