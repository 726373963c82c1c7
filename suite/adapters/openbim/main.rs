//! The adapter for openbim's crates ifc-alignment and ifc-geometry.
//!
//! They are under the AGPL, so this program is only ever built on the user's machine.

mod geometry;
mod placement;
#[path = "../rust/protocol.rs"]
mod protocol;

use std::io;

use axiolid_curve::{Curve2, Curve3, Elevated3};
use axiolid_evaluate::{derivative2, elevated_point, elevated_tangent, evaluate2};
use ifc_alignment::{
    AlignmentError, AlignmentUnits, AlignmentView, CantLayout, gradient_curve3,
    lower_horizontal_plan,
};
use ifc_geometry::{Transform, UnitScale, product_world_transform, units};
use ifc_model::{Codec, EntityId, Model};
use ifc_step::StepCodec;
use serde_json::json;

use protocol::{Curve, Outcome, Point, Refusal, Request};

fn main() -> io::Result<()> {
    let description = json!({
        "protocol": 1,
        "name": "openbim",
        "version": protocol::version("ifc-alignment"),
        "language": "Rust",
        "notes": [
            format!(
                "Layouts are read by the crate ifc-alignment, whose version this is. Curves, units and \
                 placements are read by ifc-geometry {}. Both use ifc-step and axiolid-evaluate.",
                protocol::version("ifc-geometry"),
            ),
            format!(
                "Layouts and gradient curves are evaluated at a distance. Other curves are polylines \
                 from the reference backend, with a tolerance of {:e} m.",
                geometry::CHORD_ERROR,
            ),
            format!(
                "Meshes come from the same backend, with Tolerance::MILLIMETRE as in its documentation, \
                 and a chord error of {} m, or its default where it refuses that.",
                geometry::FACET_ERROR,
            ),
            "The crate ifc-xml is not asked: it numbers the instances anew, so a request could not name one.",
            "Products are placed by product_world_transform_with_evaluator, put on the map by ifc-georef, and stations found by Stationing.",
        ],
        "capabilities": {
            "dialects": ["layout", "geometry", "curve", "ifc2x3", "ifc4", "ifc4x3"],
            "questions": ["curve", "placement", "map", "station", "solid"],
            "quantities": ["position", "direction", "cant", "bank"],
        },
    });
    protocol::serve(&description, open, placement::ask, geometry::solid)
}

/// The file, and the instance that is asked about.
fn read(request: &Request) -> Outcome<(Model, EntityId)> {
    let model = StepCodec
        .read_path(&request.file)
        .map_err(|e| Refusal::Rejected(e.to_string()))?;
    Ok((model, EntityId(request.instance)))
}

fn alignment_units(scale: &UnitScale) -> AlignmentUnits {
    AlignmentUnits {
        length_to_metres: scale.length_to_metres,
        angle_to_radians: scale.angle_to_radians,
    }
}

fn open(request: &Request) -> Outcome<Curve> {
    let (model, id) = read(request)?;
    if !request.placements.is_empty() {
        return Ok(placement::origins(Box::leak(Box::new(model))));
    }
    let curve = match request.dialect.as_str() {
        "layout" => layout(&model, id),
        _ => geometry::open(&model, id),
    };
    if request.repeat.is_some() {
        // Freeing the model is no part of opening it.
        std::mem::forget(model);
    }
    curve
}

fn layout(model: &Model, id: EntityId) -> Outcome<Curve> {
    let layouts = AlignmentView::for_model(model)?.hierarchy(id)?;
    let scale = units::resolve(model);
    let units = alignment_units(&scale);
    let placement = product_world_transform(model, &scale, id)?;
    let is_moved = placement != Transform::identity();
    let Some(horizontal) = layouts.sole_horizontal()? else {
        return Err(unsupported(
            "a centreline is composed only for an alignment that nests a horizontal layout",
        ));
    };
    let cant = layouts
        .sole_cant()?
        .map(|cant| CantLayout::resolve(model, cant, units))
        .transpose()?;
    let centreline = if layouts.sole_vertical()?.is_none() {
        Centreline::Plan(lower_horizontal_plan(model, horizontal, units, cant.as_ref())?.curve)
    } else if let Curve3::Elevated(curve) = gradient_curve3(model, id, units)? {
        Centreline::Space(curve)
    } else {
        return Err(unsupported("the adapter knows only elevated centrelines"));
    };
    Ok(Curve::AtDistance(Box::new(move |distance| {
        let mut point = centreline.at(distance)?;
        if is_moved {
            place(&mut point, &placement);
        }
        if let Some(cant) = &cant {
            add_cant(&mut point, cant, distance)?;
        }
        Ok(point)
    })))
}

enum Centreline {
    Plan(Curve2),
    Space(Elevated3),
}

impl Centreline {
    fn at(&self, distance: f64) -> Outcome<Point> {
        match self {
            Self::Plan(curve) => evaluate2(curve, distance).and_then(|point| {
                let tangent = derivative2(curve, distance)?;
                Ok(Point::in_plan(point.into(), tangent.into()))
            }),
            Self::Space(curve) => elevated_point(curve, distance).and_then(|point| {
                let tangent = elevated_tangent(curve, distance)?;
                Ok(Point::in_space(point.into(), tangent.into()))
            }),
        }
        .map_err(|e| Refusal::Rejected(e.to_string()))
    }
}

fn place(point: &mut Point, placement: &Transform) {
    let [x, y, z] = placement.apply([point.x, point.y, point.z.unwrap_or(0.0)]);
    let [tx, ty, tz] = placement.apply_direction([point.tx, point.ty, point.tz.unwrap_or(0.0)]);
    (point.x, point.y, point.z) = (x, y, point.z.and(Some(z)));
    (point.tx, point.ty, point.tz) = (tx, ty, point.tz.and(Some(tz)));
}

fn add_cant(point: &mut Point, cant: &CantLayout, distance: f64) -> Outcome<()> {
    match cant.frame_at_distance(distance) {
        Ok(frame) => {
            point.cant_left = Some(frame.left);
            point.cant_right = Some(frame.right);
            // The library's angle is positive where the left rail is the higher.
            point.bank = Some(-frame.bank_angle);
            Ok(())
        }
        Err(AlignmentError::InvalidUnits { detail }) if detail.contains("outside") => Ok(()),
        Err(error) => Err(error.into()),
    }
}

fn unsupported(why: &str) -> Refusal {
    Refusal::Unsupported(why.to_owned())
}

impl From<AlignmentError> for Refusal {
    fn from(error: AlignmentError) -> Self {
        match error {
            AlignmentError::Unsupported { .. }
            | AlignmentError::UnsupportedSchema { .. }
            | AlignmentError::BudgetExceeded { .. } => Self::Unsupported(error.to_string()),
            // A limit of the one curve that can be evaluated by distance, and no fault of the file.
            AlignmentError::SemanticViolation { rule, .. } if rule.contains("cannot carry") => {
                Self::Unsupported(error.to_string())
            }
            _ => Self::Rejected(error.to_string()),
        }
    }
}
