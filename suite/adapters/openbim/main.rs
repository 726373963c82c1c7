//! The adapter for openbim's ifc-alignment.
//!
//! That library is under the AGPL, so this program is only ever built on the user's machine.

mod context;
#[path = "../rust/protocol.rs"]
mod protocol;

use std::io;

use axiolid_curve::{Curve2, Curve3, Elevated3};
use axiolid_evaluate::{derivative2, elevated_point, elevated_tangent, evaluate2};
use ifc_alignment::{
    AlignmentError, AlignmentView, CantLayout, gradient_curve3, lower_horizontal_plan,
};
use ifc_model::{Codec, EntityId};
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
            "This is the crate ifc-alignment, with ifc-step to read and axiolid-evaluate to evaluate. \
             The project's ifc-geometry, which reads other curves, is not examined.",
            "The caller supplies the unit factors: the adapter reads them from the file, \
             so a pass on a case about units is not the library's doing.",
            "The library leaves ObjectPlacement to the caller, so an alignment that is moved or turned \
             counts as unsupported.",
        ],
        "capabilities": {
            "dialects": ["layout"],
            "quantities": ["position", "direction", "cant", "bank"],
        },
    });
    protocol::serve(&description, open)
}

fn open(request: &Request) -> Outcome<Curve> {
    let model = StepCodec
        .read_path(&request.file)
        .map_err(|e| Refusal::Rejected(e.to_string()))?;
    let id = EntityId(request.curve);
    let view = AlignmentView::for_model(&model)?;
    let layouts = view.hierarchy(id)?;
    let units = context::units(&model).ok_or_else(|| {
        unsupported("the adapter cannot read the units that the caller must give")
    })?;
    if !context::stays_in_place(&model, id) {
        return Err(unsupported("ObjectPlacement is left to the caller"));
    }
    let Some(horizontal) = layouts.sole_horizontal()? else {
        return Err(unsupported(
            "a centreline is composed only for an alignment that nests a horizontal layout",
        ));
    };
    let cant = layouts
        .sole_cant()?
        .map(|cant| CantLayout::resolve(&model, cant, units))
        .transpose()?;
    let centreline = if layouts.sole_vertical()?.is_none() {
        Centreline::Plan(lower_horizontal_plan(&model, horizontal, units, cant.as_ref())?.curve)
    } else if let Curve3::Elevated(curve) = gradient_curve3(&model, id, units)? {
        Centreline::Space(curve)
    } else {
        return Err(unsupported("the adapter knows only elevated centrelines"));
    };
    if request.repeat.is_some() {
        // Freeing the model is no part of opening it.
        std::mem::forget(model);
    }
    Ok(Curve::AtDistance(Box::new(move |distance| {
        let mut point = centreline.at(distance)?;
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
