//! The edges of what stands on a curve: linear placements, stations, offset curves and the map.

use ifc_gauge_kernel::internal::Entity::{self, *};
use ifc_gauge_kernel::internal::Value;

use super::edge::{Edge, SHAPE, near};
use super::file::Probe;
use super::generic::{GIVEN, NEGATIVE, OMITTED, POSITIVE, ZERO};
use super::special::{Special, direction, has_parallel_axes, product};
use super::whole::{chain, is_tilted};

/// These have no edges but those below: what they inherit is covered with their supertype.
pub(super) const WITH_OWN_EDGES_ONLY: &[Entity] = &[
    IfcLinearSpanPlacement,
    IfcLinearPlacementWithInclination,
    IfcMapConversionScaled,
    IfcPropertySet,
];

#[rustfmt::skip]
pub(super) const PLACED: &[Special] = &[
    // Linear placements.
    (&[IfcLinearPlacement], &["PlacementRelTo"], &[
        Edge::when("moved", |p| chain(p).any(|axes| direction(&axes, "Location").iter().any(|c| *c != 0.0))),
        Edge::when("turned", |p| chain(p).any(|axes| matches!(direction(&axes, "RefDirection")[..], [_, y, ..] if y != 0.0))),
        Edge::when("tilted", |p| chain(p).any(|axes| is_tilted(&axes))),
        Edge::when("chained", |p| chain(p).count() > 1),
        Edge::when("a loop", |p| chain(p).count() > 10).forbidden(),
    ]),
    (&[IfcLinearPlacement], &["Orientation"], &[GIVEN, Edge::when("omitted", |p| p.value.is_none() && p.beside("Distance").value.is_some())]),
    (&[IfcLinearSpanPlacement], &["Span"], &[POSITIVE, ZERO.forbidden()]),
    (&[IfcLinearPlacementWithInclination], &["Inclinating"], &[GIVEN, OMITTED.forbidden()]),
    (&[IfcAxis2PlacementLinear], &["Location"], &[Edge::target("IfcCartesianPoint").forbidden()]),
    (&[IfcLinearPlacement], &["RelativePlacement"], &[
        Edge::when("Axis alone", |p| !direction(p, "Axis").is_empty() && direction(p, "RefDirection").is_empty()),
        Edge::when("RefDirection alone", |p| direction(p, "Axis").is_empty() && !direction(p, "RefDirection").is_empty()),
        Edge::when("leaning Axis", is_tilted),
        Edge::when("unnormalised axes", |p| product(p, "Axis", "Axis") > 2.0),
        Edge::when("RefDirection not square to Axis", |p| product(p, "Axis", "RefDirection").abs() > 0.1),
        Edge::when("parallel axes", has_parallel_axes).forbidden(),
    ]),
    (&[IfcPointByDistanceExpression], &["BasisCurve"], &[
        Edge::target("IfcCompositeCurve"), Edge::target("IfcGradientCurve"), Edge::target("IfcSegmentedReferenceCurve"),
        Edge::target("IfcOffsetCurveByDistances"), Edge::target("IfcPolyline"), Edge::target("IfcCircle"), OMITTED.forbidden(),
    ]),
    (&[IfcPointByDistanceExpression], &["DistanceAlong"], &[
        Edge::when("IfcNonNegativeLengthMeasure", |p| p.value.and_then(Value::type_name) == Some("IFCNONNEGATIVELENGTHMEASURE")),
        Edge::when("at a kink", |p| ends(p).any(|(end, code)| code == "CONTINUOUS" && p.number == Some(end))),
        Edge::when("at the end", |p| ends(p).last().is_some_and(|(end, _)| p.number == Some(end))),
        Edge::when("beyond the end", |p| ends(p).last().is_some_and(|(end, _)| p.number > Some(end + 1.0))),
        OMITTED.forbidden(),
    ]),

    // Offset curves.
    (&[IfcOffsetCurveByDistances], &["BasisCurve"], &[Edge::target("IfcOffsetCurveByDistances"), Edge::target("IfcAlignmentCurve")]),
    (&[IfcOffsetCurveByDistances], &["OffsetValues"], &[
        Edge::when("constant", |p| matches!(values(p, "OffsetLateral")[..], [a, .., b] if a == b)),
        Edge::when("varying", |p| matches!(values(p, "OffsetLateral")[..], [a, .., b] if a != b)),
        Edge::when("after the start", |p| matches!(values(p, "DistanceAlong")[..], [first, ..] if first > 0.0)),
        Edge::when("out of order", |p| !values(p, "DistanceAlong").is_sorted()),
        Edge::when("empty", |p| p.items().is_empty()).forbidden(),
    ]),

    // Stations.
    (&[IfcReferent], &["RestartDistance"], &[GIVEN]),
    (&[IfcReferent], &["ObjectPlacement"], &[OMITTED.forbidden()]),
    (&[IfcPropertySet], &["(Pset_Stationing)"], &[
        Edge::when("negative Station", |p| stated(p, "Station").is_some_and(|station| station < 0.0)),
        Edge::when("Station of zero", |p| stated(p, "Station") == Some(0.0)),
        Edge::when("step forwards", |p| step(p).is_some_and(|step| step > 0.0)),
        Edge::when("step backwards", |p| step(p).is_some_and(|step| step < 0.0)),
        Edge::when("equation in millimetres", |p| step(p).is_some() && near(p.file.length_unit, 0.001)),
        Edge::when("equation in feet", |p| step(p).is_some() && near(p.file.length_unit, 0.3048)),
        Edge::when("HasIncreasingStation true", |p| has_direction(p, "T")),
        Edge::when("HasIncreasingStation false", |p| has_direction(p, "F")),
        Edge::when("equation with falling stations", |p| step(p).is_some() && has_direction(p, "F")),
    ]),

    // The map.
    (&[IfcMapConversion], &[SHAPE], &[
        Edge::when("x axis to the north-east", |p| p.numbers(X_AXIS, |[east, north]| east > 0.0 && north > 0.0)),
        Edge::when("x axis to the north-west", |p| p.numbers(X_AXIS, |[east, north]| east < 0.0 && north > 0.0)),
        Edge::when("x axis to the south-west", |p| p.numbers(X_AXIS, |[east, north]| east < 0.0 && north < 0.0)),
        Edge::when("x axis to the south-east", |p| p.numbers(X_AXIS, |[east, north]| east > 0.0 && north < 0.0)),
        Edge::when("unnormalised x axis", |p| p.numbers(X_AXIS, |[east, north]| east.hypot(north) > 2.0)),
    ]),
    (&[IfcMapConversion], &["Scale"], &[
        Edge::number("0.001", |n| n == 0.001),
        Edge::number("a grid factor", |n| n != 1.0 && (n - 1.0).abs() < 0.01),
    ]),
    (&[IfcMapConversion], &["TargetCRS"], &[
        Edge::when("MapUnit omitted", |p| p.within("MapUnit").is_some_and(|unit| unit.value.is_none())),
        Edge::when("MapUnit by conversion", |p| p.within("MapUnit").and_then(|unit| unit.target()).is_some_and(|it| it.entity == IfcConversionBasedUnit)),
        OMITTED.forbidden(),
    ]),
    (&[IfcMapConversionScaled], &[SHAPE], &[
        Edge::when("equal in plan", |p| p.numbers(["FactorX", "FactorY", "FactorZ"], |[x, y, z]| x == y && y != z)),
        Edge::when("all different", |p| p.numbers(["FactorX", "FactorY", "FactorZ"], |[x, y, z]| x != y && y != z && x != z)),
        Edge::when("with a Scale other than 1", |p| p.numbers(["Scale"], |[scale]| scale != 1.0)),
    ]),
    (&[IfcMapConversionScaled], &["FactorZ"], &[OMITTED.forbidden()]),
    (&[IfcRigidOperation], &["FirstCoordinate", "SecondCoordinate"], &[NEGATIVE, POSITIVE]),
];

const X_AXIS: [&str; 2] = ["XAxisAbscissa", "XAxisOrdinate"];

/// An attribute of each instance in a list.
fn each<'a>(list: &Probe<'a>, name: &'static str) -> impl Iterator<Item = Probe<'a>> + use<'a> {
    let file = list.file;
    let items = list.items().iter().filter_map(|item| file.follow(item));
    items.map(move |record| Probe::new(file, record, name))
}

fn values(list: &Probe, name: &'static str) -> Vec<f64> {
    each(list, name).filter_map(|it| it.number).collect()
}

/// The distance at which each segment of the basis curve ends, with its Transition.
fn ends<'a>(point: &Probe<'a>) -> impl Iterator<Item = (f64, &'a str)> + use<'a> {
    let segments = point.beside("BasisCurve").within("Segments");
    let lengths = segments
        .into_iter()
        .flat_map(|it| each(&it, "SegmentLength"));
    lengths.scan(0.0, |end, length| {
        *end += length.number?.abs();
        Some((*end, length.beside("Transition").value?.enumeration()?))
    })
}

fn property<'a>(set: &Probe<'a>, name: &str) -> Option<&'a Value> {
    let found = each(&set.beside("HasProperties"), "Name").find(|it| it.text() == name)?;
    found.beside("NominalValue").value
}

fn stated(set: &Probe, name: &str) -> Option<f64> {
    property(set, name)?.number()
}

fn step(set: &Probe) -> Option<f64> {
    Some(stated(set, "Station")? - stated(set, "IncomingStation")?)
}

fn has_direction(set: &Probe, item: &str) -> bool {
    property(set, "HasIncreasingStation").and_then(Value::enumeration) == Some(item)
}
