//! A curve in space as an alignment: its plan and its profile.

use glam::{DVec2, DVec3};

use super::{
    Centreline, Chain, Conic, Degenerate, HeightReference, PlacedShape, Profile, ProfilePoint,
    Segment, Shape,
};
use crate::numerics::unit_direction;

/// An arc whose plane is closer to plumb than this is straight in plan, to a nanometre per
/// kilometre of radius.
const PLUMB: f64 = 1e-12;

impl Centreline {
    /// A path in space as plan and profile, by distance in plan. Any other is that already.
    pub(crate) fn in_plan(self) -> Result<Self, Degenerate> {
        if self.height_reference != HeightReference::Path {
            return Ok(self);
        }
        let (mut plans, mut profiles) = (Vec::new(), Vec::new());
        for segment in self.path.segments() {
            let (plan, profile, length) = project(&segment.geometry, segment.length)?;
            plans.push(Segment::of_length(length, segment.instance, plan));
            profiles.push(Segment::of_length(length, segment.instance, profile));
        }
        Ok(Self {
            path: Chain::end_to_end(plans),
            profile: Chain::end_to_end(profiles),
            ..Self::default()
        })
    }
}

/// The plan of that length of `placed`, its profile, and its length in plan.
pub fn project(
    placed: &PlacedShape,
    length: f64,
) -> Result<(PlacedShape, Profile, f64), Degenerate> {
    let PlacedShape {
        origin,
        x,
        y,
        ref shape,
    } = *placed;
    let start = ProfilePoint::heading(origin.z, DVec2::new(x.truncate().length(), x.z));
    let straight = || -> Result<_, Degenerate> {
        let direction = unit_direction(x.truncate()).ok_or(Degenerate::Vertical)?;
        Ok(PlacedShape::in_plan(
            origin.truncate(),
            direction,
            Shape::Line,
        ))
    };
    match shape {
        _ if x.z == 0.0 && y.z == 0.0 => Ok((placed.clone(), Profile::line(start), length)),
        Shape::Line => Ok((
            straight()?,
            Profile::line(start),
            length * start.direction.x,
        )),
        Shape::Arc { curvature, .. } if x.cross(y).z.abs() < PLUMB => {
            let (profile, width) =
                Profile::along(start, Shape::arc(curvature * y.z.signum(), length)?, length)?;
            Ok((straight()?, profile, width))
        }
        Shape::Arc { curvature, .. } => tilted_arc(placed, *curvature, length),
        Shape::Reversed(forwards, _) if matches!(**forwards, Shape::Line | Shape::Arc { .. }) => {
            let pose = shape.at(0.0);
            let (origin, x) = placed.place(pose);
            let y = placed.y * pose.tangent.x - placed.x * pose.tangent.y;
            project(
                &PlacedShape {
                    origin,
                    x,
                    y,
                    shape: Shape::arc(pose.curvature, length)?,
                },
                length,
            )
        }
        _ => Err(Degenerate::Tilted),
    }
}

/// A tilted circle is an ellipse in plan, whose major axis is the circle's level diameter.
fn tilted_arc(
    placed: &PlacedShape,
    curvature: f64,
    length: f64,
) -> Result<(PlacedShape, Profile, f64), Degenerate> {
    let normal = placed.x.cross(placed.y);
    let level = DVec3::Z.cross(normal).normalize();
    let steepest = normal.cross(level);
    let outwards = -placed.y / curvature;
    let start = outwards.dot(steepest).atan2(outwards.dot(level));
    let foreshortening = normal.z.abs();
    let conic = Conic::new(
        DVec2::new(1.0, foreshortening) / curvature.abs(),
        start,
        curvature * length,
    )?;
    let width = conic.length();
    let (shape, centre) = (Shape::Conic(Box::new(conic)), placed.origin - outwards);
    let profile = Profile::over_conic(centre.z, shape.clone(), steepest.z / foreshortening);
    Ok((
        PlacedShape {
            origin: centre,
            x: level,
            y: steepest.with_z(0.0) / foreshortening,
            shape,
        },
        profile,
        width,
    ))
}
