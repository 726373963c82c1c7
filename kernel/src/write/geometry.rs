//! A design as the IFC 4.3 geometry layer.

use glam::DVec2;

use super::file::reals;
use super::layout::closed;
use super::{FileBuilder, Id, Unwritable, Written};
use crate::file::spf::write::{List, Optional, Real};
use crate::geometry::{
    Cant, Centreline, DegenerateSegment, Law, Polynomial, Pose, Profile, Segment, TransitionType,
};
use crate::ifc::{CantSegment, Design, PlanShape, ProfileShape, Units, curvature};
use crate::numerics::{Ramp, Series};

/// What an IfcCurveSegment runs along.
enum Parent {
    /// κ as a function of the parent's own arc length.
    Curvature(Series),
    /// The coefficients of y, with x = u.
    Polynomial(Vec<f64>),
    /// A circle of this curvature that already has the segment's slope at the origin, which is how
    /// published files write a vertical arc.
    CircleInPlace(f64),
}

/// An IfcCurveSegment before it is written.
struct CurveSegment {
    parent: Parent,
    start: f64,
    length: f64,
    /// Where it starts and ends, in plan or in the plane of station and height.
    ends: [Pose; 2],
    /// sin ψ at the start of a cant segment.
    bank_sine: Option<f64>,
}

pub(super) fn write(design: &Design, file: &mut FileBuilder) -> Result<Written, Unwritable> {
    let design = closed(design, &design.unscaled()?);
    let centreline = design.unscaled()?;
    let segments = write_segments(&horizontal(&design, &centreline)?, file)?;
    let plan = file.add(format_args!("IFCCOMPOSITECURVE({segments},.F.)"));
    let mut curve = plan;
    for (entity, segments) in [
        ("IFCGRADIENTCURVE", vertical(&design, &centreline)?),
        ("IFCSEGMENTEDREFERENCECURVE", cant(&design)),
    ] {
        if !segments.is_empty() {
            let segments = write_segments(&segments, file)?;
            curve = file.add(format_args!("{entity}({segments},.F.,{curve},$)"));
        }
    }
    let alignment = if curve == plan {
        file.alignment(&[("Axis", 2, plan)])
    } else {
        file.alignment(&[("FootPrint", 2, plan), ("Axis", 3, curve)])
    };
    Ok(Written {
        basis_curve: curve,
        alignment,
        curve,
        plan,
    })
}

/// The one segment, or for Helmert the two, whose curvature by t is `ramp`. `pose` takes t.
fn spirals(ramp: Ramp, length: f64, pose: impl Fn(f64) -> Pose) -> Vec<CurveSegment> {
    let part = |series: Series, [from, to]: [f64; 2]| CurveSegment {
        parent: Parent::Curvature(if length > 0.0 {
            series.substitute(0.0, 1.0 / length)
        } else {
            Series::polynomial(&[series.at(0.0).0])
        }),
        start: from * length,
        length: (to - from) * length,
        ends: [pose(from), pose(to)],
        bank_sine: None,
    };
    match ramp
        .second
        .filter(|second| *second != ramp.first && length > 0.0)
    {
        Some(second) => vec![part(ramp.first, [0.0, 0.5]), part(second, [0.5, 1.0])],
        None => vec![part(ramp.first, [0.0, 1.0])],
    }
}

fn constant(curvature: f64) -> Ramp {
    Series::polynomial(&[curvature]).into()
}

fn transition(
    transition_type: TransitionType,
    curvatures: [f64; 2],
    length: f64,
    gravity_center_shift: f64,
    pose: impl Fn(f64) -> Pose,
) -> Result<Vec<CurveSegment>, Unwritable> {
    match transition_type {
        _ if length == 0.0 || (curvatures[0] == curvatures[1] && gravity_center_shift == 0.0) => {
            Ok(spirals(constant(curvatures[0]), length, pose))
        }
        TransitionType::Spiral(law) => Ok(spirals(
            law.curvature(curvatures, length, gravity_center_shift),
            length,
            pose,
        )),
        TransitionType::CubicAlongCurve => {
            let (coefficient, start) = TransitionType::cubic(curvatures, length);
            let parent = Parent::Polynomial(vec![0.0, 0.0, 0.0, coefficient]);
            Ok(vec![CurveSegment {
                parent,
                start,
                length,
                ends: [pose(0.0), pose(1.0)],
                bank_sine: None,
            }])
        }
        TransitionType::CubicAlongX => Err(Unwritable::Inexpressible("a cubic measured along x")),
    }
}

fn horizontal(design: &Design, centreline: &Centreline) -> Result<Vec<CurveSegment>, Unwritable> {
    let mut segments = Vec::new();
    for (segment, built) in design.horizontal.iter().zip(centreline.path.segments()) {
        let pose = |t: f64| built.geometry.at(t * built.length);
        segments.extend(match segment.shape {
            PlanShape::Line => spirals(constant(0.0), built.length, pose),
            PlanShape::Arc { radius } => spirals(constant(curvature(radius)), built.length, pose),
            PlanShape::Transition(curve) => {
                let gravity_center_shift = segment
                    .gravity_center_shift(Units::default(), built.start, centreline)
                    .unwrap_or(0.0);
                transition(
                    curve.transition_type,
                    curve.curvatures(Units::default()),
                    built.length,
                    gravity_center_shift,
                    pose,
                )?
            }
        });
    }
    Ok(segments)
}

fn vertical(design: &Design, centreline: &Centreline) -> Result<Vec<CurveSegment>, Unwritable> {
    let mut segments = Vec::new();
    for (segment, built) in design.vertical.iter().zip(centreline.profile.segments()) {
        segments.extend(vertical_segment(segment.shape, built)?);
    }
    Ok(segments)
}

fn vertical_segment(
    shape: ProfileShape,
    built: &Segment<Profile>,
) -> Result<Vec<CurveSegment>, Unwritable> {
    let (profile, width) = (&built.geometry, built.length);
    let at = |x: f64| {
        let point = profile.at(x);
        Pose {
            point: DVec2::new(built.start + x, point.height),
            tangent: point.direction,
            curvature: profile.curvature(x),
        }
    };
    let [start, end] = [at(0.0), at(width)];
    if let Some((placed, length)) = profile.curve() {
        let (transition_type, curvatures) = match shape {
            ProfileShape::Transition(curve) => {
                (curve.transition_type, curve.curvatures(Units::default()))
            }
            _ => (
                TransitionType::Spiral(Law::Linear),
                [start.curvature, end.curvature],
            ),
        };
        return transition(transition_type, curvatures, length, 0.0, |t| {
            let pose = placed.at(t * length);
            Pose {
                point: start.point + pose.point,
                ..pose
            }
        });
    }
    if matches!(shape, ProfileShape::Parabola(_)) && start.curvature != 0.0 {
        let coefficients = vec![
            0.0,
            profile.at(0.0).gradient,
            0.5 * start.curvature / start.tangent.x.powi(3),
        ];
        let parabola = Polynomial::new(vec![
            DVec2::ZERO,
            DVec2::new(1.0, coefficients[1]),
            DVec2::new(0.0, coefficients[2]),
        ]);
        let length = parabola
            .length(0.0, width)
            .map_err(|cause| DegenerateSegment {
                instance: built.instance,
                cause,
            })?;
        return Ok(vec![CurveSegment {
            parent: Parent::Polynomial(coefficients),
            start: 0.0,
            length,
            ends: [start, end],
            bank_sine: None,
        }]);
    }
    // An arc is its chord times (turn/2)/sin(turn/2), which unlike R·turn holds as R grows.
    let chord = width / (start.tangent + end.tangent).normalize().x;
    let sine = 0.5 * start.curvature * chord;
    let length = if sine == 0.0 {
        chord
    } else {
        chord * sine.asin() / sine
    };
    let parent = if start.curvature == 0.0 {
        Parent::Curvature(Series::polynomial(&[0.0]))
    } else {
        Parent::CircleInPlace(start.curvature)
    };
    Ok(vec![CurveSegment {
        parent,
        start: 0.0,
        length,
        ends: [start, end],
        bank_sine: None,
    }])
}

/// The parent's curvature is the centre's rise over L², which holds in any length unit (U15).
/// Where the centre stays level, half the change between the rails gives the ramp its shape.
fn cant(design: &Design) -> Vec<CurveSegment> {
    let distance = design.rail_head_distance.unwrap_or(1.0);
    let segments_of = |segment: &CantSegment| {
        let (length, law) = (
            segment.horizontal_length,
            segment.law.unwrap_or(Law::Linear),
        );
        let (start, end) = (segment.start_cant, segment.reached_cant());
        let cant = Cant::new(start, end, law.ramp());
        let pose = |t: f64| Pose {
            point: DVec2::new(
                segment.start_dist_along + t * length,
                Cant::centre(cant.at(t).0),
            ),
            tangent: DVec2::X,
            curvature: f64::NAN,
        };
        let per_square = |rise: f64| {
            if length > 0.0 {
                rise / length / length
            } else {
                0.0
            }
        };
        let rises = match [start, end].map(Cant::centre) {
            [first, last] if first != last => [first, last],
            _ if law == Law::Linear || start == end => [0.0; 2],
            _ => [start, end].map(|rails| 0.5 * Cant::bank_sine(rails, 1.0)),
        };
        let mut parts = spirals(
            law.curvature(rises.map(per_square), length, 0.0),
            length,
            pose,
        );
        for (part, t) in parts.iter_mut().zip([0.0, 0.5]) {
            part.bank_sine = Some(Cant::bank_sine(cant.at(t).0, distance));
        }
        parts
    };
    design.cant.iter().flat_map(segments_of).collect()
}

fn write_segments(segments: &[CurveSegment], file: &mut FileBuilder) -> Result<String, Unwritable> {
    let mut ids = Vec::new();
    for (position, segment) in segments.iter().enumerate() {
        let [start, end] = segment.ends;
        let placement = match segment.bank_sine {
            None => file.placement_2d(start.point.into(), start.tangent.into()),
            Some(sine) if sine.abs() <= 1.0 => {
                let location = file.point(&[start.point.x, start.point.y, 0.0]);
                let (axis, direction) = (
                    file.direction(&[0.0, sine, (1.0 - sine * sine).sqrt()]),
                    file.direction(&[1.0, 0.0, 0.0]),
                );
                file.add(format_args!(
                    "IFCAXIS2PLACEMENT3D({location},{axis},{direction})"
                ))
            }
            Some(_) => {
                return Err(Unwritable::Inexpressible(
                    "rails that differ by more than their distance",
                ));
            }
        };
        let code = segments
            .get(position + 1)
            .map_or("DISCONTINUOUS", |next| transition_code(end, next.ends[0]));
        let (parent, [start, length]) = write_parent(segment, file)?;
        let (start, length) = (Real(start + 0.0), Real(length + 0.0));
        ids.push(file.add(format_args!("IFCCURVESEGMENT(.{code}.,{placement},IFCLENGTHMEASURE({start}),IFCLENGTHMEASURE({length}),{parent})")));
    }
    Ok(List(&ids).to_string())
}

/// The most that can be claimed of a joint. Cant claims only that it is continuous.
fn transition_code(end: Pose, next: Pose) -> &'static str {
    if end.curvature.is_nan() || end.tangent.distance(next.tangent) > 1e-9 {
        "CONTINUOUS"
    } else if (end.curvature - next.curvature).abs() > 1e-12 {
        "CONTSAMEGRADIENT"
    } else {
        "CONTSAMEGRADIENTSAMECURVATURE"
    }
}

/// The parent curve, with the SegmentStart and SegmentLength that trim it.
fn write_parent(
    CurveSegment {
        parent,
        start,
        length,
        ends,
        ..
    }: &CurveSegment,
    file: &mut FileBuilder,
) -> Result<(Id, [f64; 2]), Unwritable> {
    if matches!(parent, Parent::Curvature(series) if series.at(0.0).0 == 0.0 && series.is_constant())
    {
        return Ok((file.unit_line(), [0.0, *length]));
    }
    let origin = match parent {
        Parent::CircleInPlace(curvature) => ends[0].tangent.perp() / *curvature + 0.0,
        _ => DVec2::ZERO,
    };
    let position = file.placement_2d(origin.into(), [1.0, 0.0]);
    let series = match parent {
        Parent::Curvature(series) => series,
        Parent::CircleInPlace(curvature) => {
            let radius = radius_of(*curvature);
            let circle = file.add(format_args!("IFCCIRCLE({position},{})", Real(radius)));
            let angle = (-origin).to_angle().rem_euclid(std::f64::consts::TAU);
            return Ok((circle, [radius * angle, length.copysign(*curvature)]));
        }
        Parent::Polynomial(y) => {
            return Ok((
                file.add(format_args!(
                    "IFCPOLYNOMIALCURVE({position},(0.,1.),{},$)",
                    reals(y)
                )),
                [*start, *length],
            ));
        }
    };
    // A coefficient cₙ needs the term Aₙ = sign(cₙ)·|cₙ|^(−1/(n+1)).
    let term = |coefficient: f64, order: usize| {
        Optional((coefficient != 0.0).then(|| {
            Real(
                coefficient
                    .abs()
                    .powf(-1.0 / (order + 1) as f64)
                    .copysign(coefficient),
            )
        }))
    };
    let terms = |highest: usize| {
        (0..=highest)
            .rev()
            .map(|order| term(series.powers[order], order).to_string())
            .collect::<Vec<_>>()
            .join(",")
    };
    let [constant, linear, ..] = series.powers;
    let wave = series.wave.filter(|_| !series.is_constant());
    let (instance, trims) = match (
        wave,
        (0..series.powers.len()).rfind(|order| series.powers[*order] != 0.0),
    ) {
        (Some(wave), _) if wave.cosine != 0.0 => (
            format!(
                "IFCCOSINESPIRAL({position},{},{})",
                term(wave.cosine, 0),
                terms(0)
            ),
            [*start, *length],
        ),
        (Some(wave), _) => (
            format!(
                "IFCSINESPIRAL({position},{},{})",
                term(wave.sine, 0),
                terms(1)
            ),
            [*start, *length],
        ),
        (None, Some(0)) => (
            format!("IFCCIRCLE({position},{})", Real(radius_of(constant))),
            [0.0, length.copysign(constant)],
        ),
        (None, Some(1)) => (
            format!("IFCCLOTHOID({position},{})", term(linear, 1)),
            [constant / linear + start, *length],
        ),
        (None, Some(2)) => (
            format!("IFCSECONDORDERPOLYNOMIALSPIRAL({position},{})", terms(2)),
            [*start, *length],
        ),
        (None, Some(3)) => (
            format!("IFCTHIRDORDERPOLYNOMIALSPIRAL({position},{})", terms(3)),
            [*start, *length],
        ),
        (None, Some(7)) => (
            format!("IFCSEVENTHORDERPOLYNOMIALSPIRAL({position},{})", terms(7)),
            [*start, *length],
        ),
        _ => {
            return Err(Unwritable::Inexpressible(
                "a Viennese bend between equal radii",
            ));
        }
    };
    Ok((file.add(instance), trims))
}

/// The shortest radius, as written, that has this curvature: 49 and not 49.00000000000001.
fn radius_of(curvature: f64) -> f64 {
    let radius = 1.0 / curvature.abs();
    format!("{radius:.14e}")
        .parse()
        .ok()
        .filter(|short| 1.0 / short == curvature.abs())
        .unwrap_or(radius)
}
