//! The edges that follow from what an attribute means.

use std::f64::consts::TAU;

use ifc_gauge_kernel::internal::Entity::{self, *};
use ifc_gauge_kernel::internal::Value;

use super::edge::{ANGLE_UNIT, Edge, SHAPE, near};
use super::file::Probe;
use super::generic::{ANGLE_UNITS, DIRECTION, FLAT, NEGATIVE_ZERO, SPATIAL, is_far};

/// Each of the entities needs the edges on each of the attributes.
pub(super) type Special = (&'static [Entity], &'static [&'static str], &'static [Edge]);

const CONICS: &[Entity] = &[IfcCircle, IfcEllipse];
const ARCS: &[Entity] = &[IfcCircularArcSegment2D, IfcAlignmentHorizontalSegment];
const VERTICAL_ARCS: &[Entity] = &[IfcAlignment2DVerSegCircularArc, IfcAlignmentVerticalSegment];
const CANTS: &[Entity] = &[
    IfcAlignment2DCantSegLine,
    IfcAlignment2DCantSegTransition,
    IfcAlignmentCantSegment,
];
const TRANSITIONS: &[Entity] = &[IfcTransitionCurveSegment2D, IfcAlignmentHorizontalSegment];
const COMPOSITES: &[Entity] = &[
    IfcCompositeCurve,
    IfcGradientCurve,
    IfcSegmentedReferenceCurve,
];
const IN_EITHER_DIMENSION: &[Entity] = &[
    IfcConic,
    IfcCircle,
    IfcEllipse,
    IfcLine,
    IfcTrimmedCurve,
    IfcPolyline,
    IfcIndexedPolyCurve,
    IfcCompositeCurve,
];
const IN_THE_PLANE: &[Entity] = &[
    IfcLineSegment2D,
    IfcCircularArcSegment2D,
    IfcTransitionCurveSegment2D,
    IfcCurveSegment,
    IfcCompositeCurveSegment,
    IfcPolynomialCurve,
    IfcClothoid,
    IfcCosineSpiral,
    IfcSineSpiral,
    IfcSecondOrderPolynomialSpiral,
    IfcThirdOrderPolynomialSpiral,
    IfcSeventhOrderPolynomialSpiral,
];

#[rustfmt::skip]
pub(super) const SPECIAL: &[Special] = &[
    (&[IfcConic, IfcAlignment2DCantSegment], &[SHAPE], &[
        Edge::when("abstract entity instantiated", |p| p.record.entity.is_abstract_in(p.record.model.schema())).forbidden(),
    ]),
    (&[IfcCircle, IfcEllipse, IfcTrimmedCurve, IfcLineSegment2D, IfcCircularArcSegment2D, IfcTransitionCurveSegment2D,
       IfcAlignment2DVerSegCircularArc, IfcAlignmentHorizontalSegment, IfcCurveSegment], &[ANGLE_UNIT], ANGLE_UNITS),

    // Derived attributes.
    (IN_EITHER_DIMENSION, &["Dim"], &[FLAT, SPATIAL]),
    (IN_THE_PLANE, &["Dim"], &[FLAT]),
    (&[IfcGradientCurve, IfcSegmentedReferenceCurve], &["Dim"], &[SPATIAL]),
    (COMPOSITES, &["NSegments"], &[Edge::when("more than two", |p| p.beside("Segments").items().len() > 2)]),
    (COMPOSITES, &["ClosedCurve"], &[Edge::when("false", |p| is_closed(p) == Some(false))]),
    (&[IfcCompositeCurve], &["ClosedCurve"], &[Edge::when("true", |p| is_closed(p) == Some(true))]),

    // Conics.
    (&[IfcCircle, IfcCircularArcSegment2D, IfcAlignment2DVerSegCircularArc], &["Radius"], RADII),
    (&[IfcAlignmentHorizontalSegment], &["StartRadiusOfCurvature"], RADII),
    (CONICS, &["Position"], &[
        Edge::target("IfcAxis2Placement2D"),
        Edge::target("IfcAxis2Placement3D"),
        Edge::when("national grid", |p| p.within("Location").is_some_and(|location| is_far(&location))),
        Edge::when("2D, defaulted", |p| direction(p, "RefDirection").is_empty() && p.dimension() == Some(2)),
        Edge::when("3D, defaulted", |p| direction(p, "RefDirection").is_empty() && p.dimension() == Some(3)),
        Edge::when("tilted", |p| matches!(direction(p, "Axis")[..], [x, y, z] if x.hypot(y) > 0.0 && z != 0.0)),
        Edge::when("upright", |p| matches!(direction(p, "Axis")[..], [_, _, z] if z == 0.0)),
        Edge::when("upside down", |p| matches!(direction(p, "Axis")[..], [_, _, z] if z < 0.0)),
        Edge::when("unnormalised Axis", |p| product(p, "Axis", "Axis") > 2.0),
        Edge::when("unnormalised RefDirection", |p| product(p, "RefDirection", "RefDirection") > 2.0),
        Edge::when("RefDirection not square to Axis", |p| product(p, "Axis", "RefDirection").abs() > 0.1),
    ]),
    (&[IfcConic], &["Position"], &[
        Edge::when("Axis alone", |p| !direction(p, "Axis").is_empty() && direction(p, "RefDirection").is_empty()).forbidden(),
        Edge::when("RefDirection alone", |p| direction(p, "Axis").is_empty() && direction(p, "RefDirection").len() == 3 && p.dimension() == Some(3)).forbidden(),
        Edge::when("zero direction", |p| direction(p, "RefDirection") == [0.0, 0.0]).forbidden(),
        Edge::when("parallel axes", has_parallel_axes).forbidden(),
    ]),
    (&[IfcEllipse], &[SHAPE], &[
        Edge::when("wide", |p| p.numbers(["SemiAxis1", "SemiAxis2"], |[a, b]| a > b)),
        Edge::when("round", |p| p.numbers(["SemiAxis1", "SemiAxis2"], |[a, b]| a == b)),
        Edge::when("tall", |p| p.numbers(["SemiAxis1", "SemiAxis2"], |[a, b]| a < b)),
        Edge::when("a hundred times as long as wide", |p| p.numbers(["SemiAxis1", "SemiAxis2"], |[a, b]| a >= 100.0 * b)),
    ]),

    // Other curves.
    (&[IfcTrimmedCurve], &["BasisCurve"], &[Edge::target("IfcCircle"), Edge::target("IfcEllipse"), Edge::target("IfcLine"), Edge::target("IfcPolyline").forbidden()]),
    (&[IfcTrimmedCurve], &["Trim1", "Trim2"], &[
        Edge::when("parameter", |p| matches!(p.items(), [trim] if trim.number().is_some())),
        Edge::when("point", |p| matches!(p.items(), [trim] if trim.reference().is_some())),
        Edge::when("both", |p| matches!(p.items(), [a, b] if a.number().is_some() != b.number().is_some())),
        Edge::when("two of a kind", |p| matches!(p.items(), [a, b] if a.number().is_some() == b.number().is_some())).forbidden(),
    ]),
    (&[IfcTrimmedCurve], &[SHAPE], &[
        Edge::when("circle across the seam", |p| sweep(p, IfcCircle, "T").is_some_and(|sweep| sweep < 0.0)),
        Edge::when("circle backwards across the seam", |p| sweep(p, IfcCircle, "F").is_some_and(|sweep| sweep > 0.0)),
        Edge::when("ellipse across the seam", |p| sweep(p, IfcEllipse, "T").is_some_and(|sweep| sweep < 0.0)),
        Edge::when("ellipse backwards across the seam", |p| sweep(p, IfcEllipse, "F").is_some_and(|sweep| sweep > 0.0)),
        Edge::when("line backwards", |p| sweep(p, IfcLine, "F").is_some()),
        Edge::when("full turn", |p| sweep(p, IfcCircle, "T") == Some(TAU)),
        Edge::when("full turn rounded up", |p| sweep(p, IfcCircle, "T").is_some_and(|sweep| sweep > TAU && sweep < TAU + 1e-6)),
        Edge::when("full turn rounded down", |p| sweep(p, IfcCircle, "T").is_some_and(|sweep| sweep < TAU && sweep > TAU - 1e-6)),
    ]),
    (&[IfcLine], &["Dir"], &[
        Edge::when("magnitude other than 1", |p| p.within("Magnitude").and_then(|m| m.as_written()).is_some_and(|m| m != 1.0)),
        Edge::when("unnormalised", |p| product(p, "Orientation", "Orientation") > 2.0),
    ]),
    (&[IfcIndexedPolyCurve], &["Segments"], &[
        Edge::when("IfcLineIndex", |p| p.items().iter().any(|item| item.type_name() == Some("IFCLINEINDEX"))),
        Edge::when("IfcArcIndex", |p| p.items().iter().any(|item| item.type_name() == Some("IFCARCINDEX"))),
    ]),
    (&[IfcCurveSegment], &["ParentCurve"], &[
        Edge::target("IfcLine"), Edge::target("IfcCircle"), Edge::target("IfcClothoid"), Edge::target("IfcCosineSpiral"),
        Edge::target("IfcSineSpiral"), Edge::target("IfcSecondOrderPolynomialSpiral"), Edge::target("IfcThirdOrderPolynomialSpiral"),
        Edge::target("IfcSeventhOrderPolynomialSpiral"), Edge::target("IfcPolynomialCurve"),
    ]),

    // The plan.
    (&[IfcCircularArcSegment2D], &["StartPoint"], &[Edge::when("3D", |p| p.vector().len() == 3).forbidden()]),
    (ARCS, &["StartDirection"], DIRECTION),
    (ARCS, &["SegmentLength"], LENGTHS),
    (&[IfcCircularArcSegment2D], &[SHAPE], &[
        Edge::when("exactly a turn", |p| p.numbers(["SegmentLength", "Radius"], |[l, r]| near(l, TAU * r))),
        Edge::when("more than a turn", |p| p.numbers(["SegmentLength", "Radius"], |[l, r]| l > 1.01 * TAU * r)),
        Edge::when("a hundred turns", |p| p.numbers(["SegmentLength", "Radius"], |[l, r]| l >= 100.0 * TAU * r)),
    ]),
    (TRANSITIONS, &[SHAPE], &[
        Edge::when("from a straight", |p| curvatures(p, |start, end| start == 0.0 && end != 0.0)),
        Edge::when("to a straight", |p| curvatures(p, |start, end| start != 0.0 && end == 0.0)),
        Edge::when("tightening", |p| curvatures(p, |start, end| start * end > 0.0 && end / start > 1.0)),
        Edge::when("easing", |p| curvatures(p, |start, end| start * end > 0.0 && end / start < 1.0)),
        Edge::when("reversing curvature", |p| curvatures(p, |start, end| start * end < 0.0)),
        Edge::when("nearly straight", |p| curvatures(p, |start, end| start != end && start.abs() + end.abs() < 1e-8)),
        Edge::when("nearly equal radii", |p| curvatures(p, |start, end| start != end && (end / start - 1.0).abs() < 1e-6)),
        Edge::when("under 10 cm long", |p| transition(p, |_, length| length > 0.0 && length < 0.1)),
        Edge::when("over 10 km long", |p| transition(p, |_, length| length > 1e4)),
        Edge::when("over ten turns", |p| transition(p, |mean_curvature, length| mean_curvature * length > 10.0 * TAU)),
    ]),

    // Each type of transition, in plan and in cant.
    (&[IfcAlignmentHorizontalSegment], &["(CLOTHOID)", "(HELMERTCURVE)", "(VIENNESEBEND)"], SIDES),
    (&[IfcAlignmentCantSegment], &["(LINEARTRANSITION)", "(HELMERTCURVE)", "(VIENNESEBEND)"], SIDES),
    (&[IfcTransitionCurveSegment2D], &["(CLOTHOIDCURVE)", "(BIQUADRATICPARABOLA)"], SIDES),
    (&[IfcAlignment2DCantSegTransition], &["(BIQUADRATICPARABOLA)"], SIDES),
    (&[IfcAlignment2DCantSegLine], &[SHAPE], SIDES),
    (&[IfcAlignmentHorizontalSegment, IfcAlignmentCantSegment, IfcTransitionCurveSegment2D, IfcAlignment2DCantSegTransition],
     &["(BLOSSCURVE)", "(COSINECURVE)", "(SINECURVE)"], SIDES),

    // The profile.
    (VERTICAL_ARCS, &["HorizontalLength"], LENGTHS),
    (VERTICAL_ARCS, &[SHAPE], &[
        Edge::when("crest from below -1", |p| crest(p, |g| g < -1.0)), Edge::when("sag from below -1", |p| sag(p, |g| g < -1.0)),
        Edge::when("crest from -1", |p| crest(p, |g| g == -1.0)), Edge::when("sag from -1", |p| sag(p, |g| g == -1.0)),
        Edge::when("crest from a fall", |p| crest(p, |g| g < 0.0 && g > -1.0)), Edge::when("sag from a fall", |p| sag(p, |g| g < 0.0 && g > -1.0)),
        Edge::when("crest from level", |p| crest(p, |g| g == 0.0)), Edge::when("sag from level", |p| sag(p, |g| g == 0.0)),
        Edge::when("crest from a rise", |p| crest(p, |g| g > 0.0 && g < 1.0)), Edge::when("sag from a rise", |p| sag(p, |g| g > 0.0 && g < 1.0)),
        Edge::when("crest from 1", |p| crest(p, |g| g == 1.0)), Edge::when("sag from 1", |p| sag(p, |g| g == 1.0)),
        Edge::when("crest from above 1", |p| crest(p, |g| g > 1.0)), Edge::when("sag from above 1", |p| sag(p, |g| g > 1.0)),
    ]),
    (&[IfcAlignment2DVerSegCircularArc], &[SHAPE], &[
        Edge::when("crest past the vertical", |p| passes_vertical(p, "T", -1.0)).forbidden(),
        Edge::when("sag past the vertical", |p| passes_vertical(p, "F", 1.0)).forbidden(),
    ]),
    (&[IfcAlignmentVerticalSegment], &["RadiusOfCurvature"], &[
        Edge::when("sign against the gradients", |p| p.numbers(["StartGradient", "EndGradient", "RadiusOfCurvature"], |[start, end, r]| (end - start) * r < 0.0)),
    ]),

    // Cant.
    (CANTS, &["StartCantLeft", "EndCantLeft", "StartCantRight", "EndCantRight"], &[NEGATIVE_ZERO]),
    (CANTS, &[SHAPE], &[
        Edge::when("constant", |p| rails(p, |[left, right]| left[0] == left[1] && right[0] == right[1] && left != right)),
        Edge::when("left rail ramps", |p| rails(p, |[left, right]| left[0] != left[1] && right[0] == right[1])),
        Edge::when("right rail ramps", |p| rails(p, |[left, right]| left[0] == left[1] && right[0] != right[1])),
        Edge::when("both rails ramp", |p| rails(p, |[left, right]| left[0] != left[1] && right[0] != right[1])),
        Edge::when("reversing", |p| rails(p, |[left, right]| (right[0] - left[0]) * (right[1] - left[1]) < 0.0)),
    ]),
];

#[rustfmt::skip]
pub(super) const SIDES: &[Edge] = &[
    Edge::when("entering to the left", |p| leftward(p, |a, b| a == 0.0 && b > 0.0)),
    Edge::when("entering to the right", |p| leftward(p, |a, b| a == 0.0 && b < 0.0)),
    Edge::when("leaving the left", |p| leftward(p, |a, b| a > 0.0 && b == 0.0)),
    Edge::when("leaving the right", |p| leftward(p, |a, b| a < 0.0 && b == 0.0)),
    Edge::when("tightening to the left", |p| leftward(p, |a, b| 0.0 < a && a < b)),
    Edge::when("tightening to the right", |p| leftward(p, |a, b| b < a && a < 0.0)),
    Edge::when("easing on the left", |p| leftward(p, |a, b| 0.0 < b && b < a)),
    Edge::when("easing on the right", |p| leftward(p, |a, b| a < b && b < 0.0)),
    Edge::when("reversing to the left", |p| leftward(p, |a, b| a < 0.0 && b > 0.0)),
    Edge::when("reversing to the right", |p| leftward(p, |a, b| a > 0.0 && b < 0.0)),
];
const RADII: &[Edge] = &[
    Edge::number("1 mm", |n| near(n.abs(), 1e-3)),
    Edge::number("100 m to 10 km", |n| (1e2..=1e4).contains(&n.abs())),
    Edge::number("1e9 m", |n| near(n.abs(), 1e9)),
    Edge::number("1e12 m", |n| near(n.abs(), 1e12)),
];
const LENGTHS: &[Edge] = &[
    Edge::number("1 mm", |n| near(n, 1e-3)),
    Edge::number("100 km", |n| near(n, 1e5)),
];

fn is_closed(curve: &Probe) -> Option<bool> {
    let last = curve
        .file
        .follow(curve.beside("Segments").items().last()?)?;
    Some(last.get("Transition")?.enumeration()? != "DISCONTINUOUS")
}

/// The ratios of a direction within a placement or vector; none if it is omitted.
pub(super) fn direction(placement: &Probe, name: &'static str) -> Vec<f64> {
    placement
        .within(name)
        .map(|direction| direction.vector())
        .unwrap_or_default()
}

pub(super) fn product(placement: &Probe, first: &'static str, second: &'static str) -> f64 {
    direction(placement, first)
        .iter()
        .zip(direction(placement, second))
        .map(|(a, b)| a * b)
        .sum()
}

pub(super) fn has_parallel_axes(placement: &Probe) -> bool {
    let squares =
        product(placement, "Axis", "Axis") * product(placement, "RefDirection", "RefDirection");
    squares > 0.0 && near(product(placement, "Axis", "RefDirection").powi(2), squares)
}

/// Trim2 less Trim1, if both are parameters and the basis and sense are as given.
fn sweep(curve: &Probe, basis: Entity, sense: &str) -> Option<f64> {
    let parameter = |trim| curve.beside(trim).items().iter().find_map(Value::number);
    let is_meant = curve.beside("BasisCurve").target()?.entity == basis
        && curve.beside("SenseAgreement").is_item(sense);
    is_meant.then_some((parameter("Trim2")? - parameter("Trim1")?) * curve.file.angle_unit)
}

/// Tests the signed curvatures at the ends of a legacy or layout segment.
fn curvatures(segment: &Probe, holds: impl Fn(f64, f64) -> bool) -> bool {
    let curvature = |signed, unsigned, is_ccw| {
        let sense = if segment.beside(is_ccw).is_item("F") {
            -1.0
        } else {
            1.0
        };
        let radius = segment
            .beside(signed)
            .number
            .or(segment.beside(unsigned).number);
        radius
            .filter(|radius| *radius != 0.0)
            .map_or(0.0, |radius| sense / radius)
    };
    holds(
        curvature("StartRadiusOfCurvature", "StartRadius", "IsStartRadiusCCW"),
        curvature("EndRadiusOfCurvature", "EndRadius", "IsEndRadiusCCW"),
    )
}

/// Tests the curvature or the cant at both ends, positive in a left-hand curve, if the segment is of
/// the type that the heading names.
fn leftward(segment: &Probe, holds: fn(f64, f64) -> bool) -> bool {
    let stated = ["PredefinedType", "TransitionCurveType"].map(|name| segment.record.get(name));
    let stated = stated.into_iter().flatten().find_map(Value::enumeration);
    if stated.is_some_and(|it| it != segment.attribute.trim_matches(['(', ')'])) {
        return false;
    }
    if segment.record.get("StartCantLeft").is_none() {
        return curvatures(segment, holds);
    }
    rails(segment, |[left, right]| {
        holds(right[0] - left[0], right[1] - left[1])
    })
}

/// Tests the mean curvature and the length of a segment whose curvature changes.
fn transition(segment: &Probe, holds: fn(f64, f64) -> bool) -> bool {
    let Some(length) = segment.beside("SegmentLength").number else {
        return false;
    };
    curvatures(segment, |start, end| {
        start != end && holds((start + end).abs() / 2.0, length)
    })
}

fn crest(arc: &Probe, start_gradient: fn(f64) -> bool) -> bool {
    is_convex(arc) == Some(true)
        && arc
            .beside("StartGradient")
            .number
            .is_some_and(start_gradient)
}

fn sag(arc: &Probe, start_gradient: fn(f64) -> bool) -> bool {
    is_convex(arc) == Some(false)
        && arc
            .beside("StartGradient")
            .number
            .is_some_and(start_gradient)
}

fn is_convex(arc: &Probe) -> Option<bool> {
    if arc.beside("PredefinedType").is_item("CIRCULARARC") {
        return Some(arc.numbers(["StartGradient", "EndGradient"], |[start, end]| end < start));
    }
    arc.record.boolean("IsConvex").ok()
}

/// The sine of the slope changes by H/R, upwards if `sign` is 1.
fn passes_vertical(arc: &Probe, is_convex: &str, sign: f64) -> bool {
    let reaches_one = |[gradient, length, radius]: [f64; 3]| {
        radius > 0.0 && sign * gradient.atan().sin() + length / radius > 1.0
    };
    arc.beside("IsConvex").is_item(is_convex)
        && arc.numbers(["StartGradient", "HorizontalLength", "Radius"], reaches_one)
}

/// Tests the start and end height of the left rail and of the right.
fn rails(cant: &Probe, holds: impl Fn([[f64; 2]; 2]) -> bool) -> bool {
    cant.numbers(
        [
            "StartCantLeft",
            "EndCantLeft",
            "StartCantRight",
            "EndCantRight",
        ],
        |[a, b, c, d]| holds([[a, b], [c, d]]),
    )
}
