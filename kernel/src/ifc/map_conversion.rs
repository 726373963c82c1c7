//! From project coordinates to those of a map.

use glam::{DAffine3, DMat3, DVec3};

use super::formulas::MapFormulas;
use super::geometry_resource::ifc_placement::frame;
use super::placement::Placement;
use super::reader::Reader;
use super::representation_resource::{IfcMapConversion, IfcMapConversionScaled, IfcRigidOperation};
use crate::file::{Entity, Finding, Model, Record, Result};
use crate::geometry::{Degenerate, Sample};

/// Turns project coordinates into easting, northing and height. Both are in metres.
///
/// Directions are turned. Distances, stations, gradients and curvatures stay as they are.
#[derive(Debug, Clone)]
pub struct MapConversion {
    /// The instance that it was read from.
    pub(crate) id: u64,
    pub(crate) points: DAffine3,
    directions: DMat3,
    warnings: Vec<Finding>,
}

impl MapConversion {
    /// The easting, northing and height of a point.
    pub fn point(&self, point: [f64; 3]) -> [f64; 3] {
        self.points.transform_point3(point.into()).into()
    }

    /// The sample on the map. One without a z gets no height.
    pub fn sample(&self, sample: Sample) -> Sample {
        let [x, y, z] = self.point([sample.x, sample.y, sample.z.unwrap_or(0.0)]);
        let [tx, ty, tz] = self.direction([sample.tx, sample.ty, sample.tz.unwrap_or(0.0)]);
        Sample {
            x,
            y,
            z: sample.z.and(Some(z)),
            tx,
            ty,
            tz: sample.tz.and(Some(tz)),
            ..sample
        }
    }

    /// The placement on the map.
    pub fn placement(&self, placement: Placement) -> Placement {
        Placement {
            origin: self.point(placement.origin),
            x_axis: self.direction(placement.x_axis),
            z_axis: self.direction(placement.z_axis),
            ..placement
        }
    }

    /// How doubtful parts of the conversion were read.
    pub fn warnings(&self) -> &[Finding] {
        &self.warnings
    }

    fn direction(&self, direction: [f64; 3]) -> [f64; 3] {
        (self.directions * DVec3::from(direction) + 0.0).into()
    }
}

/// An operation, and the step from the project into the WorldCoordinateSystem that it starts from.
fn read(operation: &Record, reader: &mut Reader) -> Result<(Box<dyn MapFormulas>, DAffine3)> {
    let formulas: Box<dyn MapFormulas> = match operation.entity {
        Entity::IfcMapConversion => Box::new(IfcMapConversion::read(operation, reader)?),
        Entity::IfcMapConversionScaled => {
            Box::new(IfcMapConversionScaled::read(operation, reader)?)
        }
        Entity::IfcRigidOperation => Box::new(IfcRigidOperation::read(operation, reader)?),
        _ => return Err(operation.abstract_error()),
    };
    let context = match source(operation) {
        // A subcontext has the WorldCoordinateSystem of its parent.
        Some(Entity::Other) | None => {
            let first = operation
                .model
                .ids_of(Entity::IfcGeometricRepresentationContext)
                .next();
            first.map(|id| operation.model.record(id)).transpose()?
        }
        _ => Some(operation.entity("SourceCRS", Entity::IfcGeometricRepresentationContext)?),
    };
    let mut world = DAffine3::IDENTITY;
    if let Some(context) = context.filter(|it| it.get("WorldCoordinateSystem").is_some()) {
        world = frame(&context, "WorldCoordinateSystem", reader)?;
        if !world.abs_diff_eq(DAffine3::IDENTITY, 1e-12) {
            let message = "the WorldCoordinateSystem is moved; points are expressed in it before they go on the map (U31)";
            reader.assume(&context, "WorldCoordinateSystem", message);
        }
    }
    Ok((formulas, world.inverse()))
}

fn source(operation: &Record) -> Option<Entity> {
    operation
        .model
        .entity_of(operation.get("SourceCRS")?.reference()?)
}

impl Model {
    /// The file's IfcMapConversion, IfcMapConversionScaled or IfcRigidOperation, if it has one.
    pub fn map_conversion(&self) -> Result<Option<MapConversion>> {
        let operations = self.coordinate_operations()?;
        let Some((operation, others)) = operations.split_first() else {
            return Ok(None);
        };
        let mut reader = Reader::new(self)?;
        let (formulas, into_world) = read(operation, &mut reader)?;
        let (on_map, scale) = formulas.exact();
        let points = on_map * DAffine3::from_scale(scale) * into_world;
        if !points.is_finite() {
            return Err(Degenerate::Overflow.at(operation));
        }
        let differs = |other: &&Record| {
            let other = Reader::new(self).and_then(|mut reader| read(other, &mut reader));
            !other.is_ok_and(|(other, _)| other.exact() == (on_map, scale))
        };
        if let Some(other) = others.iter().find(differs) {
            let message = format!(
                "#{} is a different map conversion; this one is used",
                other.id
            );
            reader.assume(operation, "", message);
        }
        Ok(Some(MapConversion {
            id: operation.id,
            points,
            directions: on_map.matrix3 * into_world.matrix3,
            warnings: reader.warnings,
        }))
    }

    /// The operations that start from the model and not from another map, those of a 3D model first.
    fn coordinate_operations(&self) -> Result<Vec<Record<'_>>> {
        let all = self
            .ids_of(Entity::IfcCoordinateOperation)
            .map(|id| self.record(id));
        let mut operations: Vec<Record> = all.collect::<Result<_>>()?;
        operations.retain(|it| {
            !source(it).is_some_and(|it| it.is_a(Entity::IfcCoordinateReferenceSystem))
        });
        operations.sort_by_cached_key(|operation| {
            let context = operation.entity("SourceCRS", Entity::IfcGeometricRepresentationContext);
            !context.is_ok_and(|it| {
                it.text("ContextType")
                    .is_some_and(|it| it.eq_ignore_ascii_case("Model"))
            })
        });
        Ok(operations)
    }

    /// [`MapConversion::point`] by the printed form.
    #[doc(hidden)]
    pub fn printed_map_point(&self, point: [f64; 3]) -> Result<Option<[f64; 3]>> {
        let operations = self.coordinate_operations()?;
        let converted = operations.first().map(|operation| {
            let (formulas, into_world) = read(operation, &mut Reader::new(self)?)?;
            Ok(formulas
                .printed(into_world.transform_point3(point.into()))
                .into())
        });
        converted.transpose()
    }
}
