//! Mistakes with the segments of the geometry resource.

use glam::DVec2;
use ifc_gauge_kernel::internal::{Entity, Real, Record};

use super::rewrite::vector;
use super::{Original, Rewrite, SeededFault};
use crate::protocol::Point;

pub(super) const FAULTS: &[SeededFault] = &[
    SeededFault::in_file("Ignores the sign of a negative SegmentLength", |file| {
        file.each(Entity::IfcCurveSegment, |file, segment| {
            file.map(segment, "SegmentLength", f64::abs)
        });
    }),
    SeededFault::in_file("Ignores SegmentStart", |file| {
        file.each(Entity::IfcCurveSegment, |file, segment| {
            file.map(segment, "SegmentStart", |_| 0.0)
        });
    }),
    SeededFault::in_point(
        "Puts the origin of a line or circle at the Placement, not the start of its segment",
        unmoved_parent,
    ),
    SeededFault::in_file("Ignores the sign of ClothoidConstant", |file| {
        file.each(Entity::IfcClothoid, |file, clothoid| {
            file.map(clothoid, "ClothoidConstant", f64::abs)
        });
    }),
    SeededFault::in_file(
        "Takes a length along a clothoid for its parameter",
        lengths_as_parameters,
    ),
    SeededFault::in_file(
        "Takes the parameter of a line for a length, whatever its Magnitude",
        |file| {
            file.each(Entity::IfcVector, |file, vector| {
                file.map(vector, "Magnitude", |_| 1.0)
            });
        },
    ),
    SeededFault::in_file(
        "Ignores the SameSense of a composite curve's segments",
        |file| {
            file.each(Entity::IfcCompositeCurveSegment, |file, segment| {
                file.set(segment, "SameSense", ".T.")
            });
        },
    ),
    SeededFault::in_file("Draws three-point arcs as two straight lines", |file| {
        file.each(Entity::IfcIndexedPolyCurve, |file, curve| {
            let segments = curve.get("Segments")?.to_string();
            file.set(
                curve,
                "Segments",
                segments.replace("IFCARCINDEX", "IFCLINEINDEX"),
            )
        });
    }),
    SeededFault::in_file(
        "Joins the points of an indexed poly curve in the order of the list",
        |file| {
            file.each(Entity::IfcIndexedPolyCurve, |file, curve| {
                file.set(curve, "Segments", "$")
            });
        },
    ),
];

fn lengths_as_parameters(file: &mut Rewrite) {
    file.each(Entity::IfcCurveSegment, |file, segment| {
        segment.entity("ParentCurve", Entity::IfcClothoid).ok()?;
        ["SegmentStart", "SegmentLength"]
            .into_iter()
            .try_for_each(|attribute| {
                let length = Real(segment.number(attribute).ok()?);
                file.set(
                    segment,
                    attribute,
                    format_args!("IFCPARAMETERVALUE({length})"),
                )
            })
    });
}

fn unmoved_parent(original: &Original, distance: f64, point: Point) -> Option<Point> {
    let centreline =
        Some(&original.centreline).filter(|centreline| centreline.placement.is_none())?;
    let (built, along) = centreline.path.find(distance, centreline.tolerance)?;
    let segment = original.model.record(built.instance?).ok()?;
    let parent = segment.entity("ParentCurve", Entity::IfcCurve).ok()?;
    let metres = original.model.project().ok()?.units.metres;
    let plan = |owner: &Record, name| Some(vector(owner, owner.get(name)?)?.truncate());
    let run = along / metres * segment.number("SegmentLength").ok()?.signum();
    let on_parent = segment.number("SegmentStart").ok()? + run;
    let local = if parent.entity == Entity::IfcLine {
        let direction = plan(
            &parent.entity("Dir", Entity::IfcVector).ok()?,
            "Orientation",
        )?;
        plan(&parent, "Pnt")? + direction.normalize() * on_parent
    } else {
        let radius = parent.number("Radius").ok()?;
        let position = parent.entity("Position", Entity::IfcPlacement).ok()?;
        let x_axis = plan(&position, "RefDirection").map_or(DVec2::X, DVec2::normalize);
        plan(&position, "Location")? + x_axis.rotate(DVec2::from_angle(on_parent / radius)) * radius
    };
    let frame = &built.geometry;
    let placed = frame.origin + (frame.x * local.x + frame.y * local.y) * metres;
    Some(Point {
        x: Some(placed.x),
        y: Some(placed.y),
        ..point
    })
}
