//! Any alignment or curve, evaluated by the printed forms of its entities alone.

use glam::{DAffine3, DVec3};

use super::exact;
use super::formulas::CurveFormulas;
use super::geometric_constraint_resource::ifc_alignment_cant_segment_type_enum::ψ;
use super::geometry_resource::{
    IfcGradientCurve, IfcOffsetCurveByDistances, T_N_U, ifc_curve, ifc_curve_segment_2d,
};
use super::layouts::Layouts;
use super::placement::object_placement;
use super::product_extension::{
    AlignmentParts, Description, IfcAlignment, Layer, placed_alignment,
};
use super::reader::Reader;
use crate::file::{Entity, ErrorKind, Model, Record, Result};
use crate::geometry::{Chain, HeightReference, Segment};

/// What the printed formulas give at one distance, in metres and radians.
#[derive(Debug, Clone, Copy, Default)]
pub struct PrintedPoint {
    /// The x and y coordinates.
    pub plan: [f64; 2],
    /// The z coordinate. On an alignment it is the height of the profile.
    pub z: Option<f64>,
    /// The heights of the left and right rail head above the profile.
    pub cant: Option<[f64; 2]>,
    /// The bank angle.
    pub bank: Option<f64>,
}

/// An alignment or curve as the standard prints it.
pub struct PrintedCurve(Box<dyn Fn(f64) -> Option<PrintedPoint>>);

impl PrintedCurve {
    /// The counterpart of [`Model::curve`]. It refuses a curve with a broken part.
    pub fn of(model: &Model, id: u64, layer: Option<Layer>) -> Result<Self> {
        let (record, mut reader) = (model.record(id)?, Reader::new(model)?);
        let curve = if record.entity.is_a(Entity::IfcLinearPositioningElement) {
            let alignment = IfcAlignment::read(&record, layer, &mut reader)?;
            match &alignment.description {
                Description::Layouts(parts) => layouts(parts, &record, &mut reader)?,
                Description::Curve(axis) => by_distance_in_plan(axis, &mut reader)?,
            }
            .placed(object_placement(&placed_alignment(&record)?, &mut reader)?)
        } else {
            curve(&record, &mut reader)?
        };
        reader.left_out.into_iter().next().map_or(Ok(curve), Err)
    }

    /// The curve at `distance`, or `None` where the standard prints no formula that gives a number.
    pub fn at(&self, distance: f64) -> Option<PrintedPoint> {
        self.0(distance)
            .filter(|point| (point.plan[0] + point.plan[1] + point.z.unwrap_or(0.0)).is_finite())
    }

    fn placed(self, placement: DAffine3) -> Self {
        Self(Box::new(move |distance| {
            let point = self.0(distance)?;
            let [x, y] = point.plan;
            let moved = placement.transform_point3(DVec3::new(x, y, point.z.unwrap_or(0.0)));
            Some(PrintedPoint {
                plan: [moved.x, moved.y],
                z: point.z.and(Some(moved.z)),
                ..point
            })
        }))
    }
}

fn curve(record: &Record, reader: &mut Reader) -> Result<PrintedCurve> {
    match record.entity {
        entity if AlignmentParts::are_held_by(entity) => layouts(
            &AlignmentParts::of(record, &mut Vec::new())?,
            record,
            reader,
        ),
        Entity::IfcGradientCurve => reader.within(record, |reader| {
            let base = by_distance_in_plan(&record.entity("BaseCurve", Entity::IfcCurve)?, reader)?;
            let height = IfcGradientCurve::read(record, reader)?.printed(reader.precision);
            Ok(PrintedCurve(Box::new(move |distance| {
                Some(PrintedPoint {
                    z: height(distance)?,
                    ..base.0(distance)?
                })
            })))
        }),
        // No page prints a tangent, so the basis curve is taken in its exact form.
        Entity::IfcOffsetCurveByDistances => reader.within(record, |reader| {
            let basis = exact::basis(
                &record.entity("BasisCurve", Entity::IfcCurve)?,
                None,
                reader,
            )?;
            let curve = IfcOffsetCurveByDistances::read(record, &basis, reader)?;
            reader.is_3d = basis.geometry.is_path();
            let is_banked =
                basis.geometry.curve.basis.height_reference == HeightReference::TrackCentre;
            Ok(PrintedCurve(Box::new(move |d| {
                let at = basis.geometry.curve.at(d)?;
                let (C, T) = (
                    DVec3::new(at.x, at.y, at.z.unwrap_or(0.0)),
                    DVec3::new(at.tx, at.ty, at.tz.unwrap_or(0.0)),
                );
                let P = curve.printed(d, C, T_N_U(T, at.bank.filter(|_| is_banked).unwrap_or(0.0)));
                Some(PrintedPoint {
                    plan: [P.x, P.y],
                    z: Some(P.z),
                    ..PrintedPoint::default()
                })
            })))
        }),
        Entity::IfcSegmentedReferenceCurve => {
            let message = "the page gives no factor between curvature and cant (U15)";
            Err(record.error(ErrorKind::Unsupported, "", message))
        }
        _ => {
            let (curve, is_3d): (Box<dyn CurveFormulas>, _) =
                (ifc_curve::read(record, reader)?, reader.is_3d);
            Ok(PrintedCurve(Box::new(move |distance| {
                let point = curve.printed(distance)?;
                Some(PrintedPoint {
                    plan: [point.x, point.y],
                    z: is_3d.then_some(point.z),
                    ..PrintedPoint::default()
                })
            })))
        }
    }
}

fn by_distance_in_plan(record: &Record, reader: &mut Reader) -> Result<PrintedCurve> {
    let curve = curve(record, reader)?;
    if reader.is_3d && record.entity != Entity::IfcGradientCurve {
        let message = "no page says how distance in plan is measured on a 3D curve (U16)";
        return Err(record.error(ErrorKind::Unsupported, "", message));
    }
    Ok(curve)
}

fn layouts(parts: &AlignmentParts, owner: &Record, reader: &mut Reader) -> Result<PrintedCurve> {
    fn ranged<T>(start: f64, length: f64, geometry: T) -> Segment<T> {
        Segment {
            start,
            length,
            instance: None,
            geometry,
        }
    }
    let Layouts {
        horizontal,
        vertical,
        cant,
        rail_head_distance,
        origins,
    } = Layouts::read(parts, owner, reader)?;
    // The exact forms lend only the attributes that say where each segment lies.
    let plan = horizontal
        .into_iter()
        .map(|(_, it)| ranged(0.0, it.exact().segment_length, it));
    let profile = vertical.into_iter().map(|(_, it)| {
        ranged(
            it.exact().start_dist_along - origins[0],
            it.exact().horizontal_length,
            it,
        )
    });
    let cant = cant.into_iter().map(|(_, it)| {
        ranged(
            it.exact().start_dist_along - origins[1],
            it.exact().horizontal_length,
            it,
        )
    });
    let (plan, profile, cant) = (
        Chain::end_to_end(plan.collect()),
        Chain::new(profile.collect()),
        Chain::new(cant.collect()),
    );
    let (units, tolerance) = (reader.units, reader.precision / reader.units.metres);
    let bank = move |rails| Some(ψ(rails, rail_head_distance?)).filter(|bank| bank.is_finite());
    Ok(PrintedCurve(Box::new(move |distance| {
        let distance = distance / units.metres;
        let (segment, s) = plan.find(distance, tolerance)?;
        let Δψ = cant
            .find(segment.start + 0.5 * segment.length, 0.0)
            .and_then(|(ramp, _)| {
                let is_beside = (ramp.start - segment.start).abs()
                    + (ramp.length - segment.length).abs()
                    <= tolerance;
                let at = |x| bank(ramp.geometry.printed(x)).filter(|_| is_beside);
                Some(at(ramp.length)? - at(0.0)?)
            });
        let z = match profile.find(distance, tolerance) {
            Some((segment, x)) => Some(units.length(segment.geometry.printed(x)?)),
            None => None,
        };
        let rails = cant
            .find(distance, tolerance)
            .map(|(ramp, x)| ramp.geometry.printed(x));
        Some(PrintedPoint {
            plan: ifc_curve_segment_2d::printed(&*segment.geometry, s, Δψ, units)?.into(),
            z,
            cant: rails.map(|rails| rails.map(|height| units.length(height))),
            bank: rails.and_then(bank),
        })
    })))
}
