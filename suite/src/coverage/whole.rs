//! The edges of a file as a whole: its units, placements, sizes and instances, and what is asked of it.

use ifc_gauge_kernel::internal::Entity::{self, *};
use ifc_gauge_kernel::internal::Value;

use super::edge::{ANGLE_UNIT, Edge, LENGTH_UNIT};
use super::file::Probe;
use super::special::{Special, direction, product};

/// These have no edges but those below.
pub(super) const AROUND_THE_CURVE: &[Entity] = &[IfcProject, IfcAlignment];

#[rustfmt::skip]
pub(super) const WHOLE: &[Special] = &[
    (&[IfcProject], &[LENGTH_UNIT, ANGLE_UNIT], &[
        prefix("EXA"), prefix("PETA"), prefix("TERA"), prefix("GIGA"), prefix("MEGA"), prefix("KILO"), prefix("HECTO"), prefix("DECA"),
        prefix("DECI"), prefix("CENTI"), prefix("MILLI"), prefix("MICRO"), prefix("NANO"), prefix("PICO"), prefix("FEMTO"), prefix("ATTO"),
        Edge::when("named in lower case", |p| is_named(p, |name| name == "foot" || name == "degree")),
        Edge::when("named in upper case", |p| is_named(p, |name| name == "FOOT" || name == "DEGREE")),
        Edge::when("named in mixed case", |p| is_named(p, |name| name == "Inch" || name == "Degree")),
        Edge::when("name holds that of another unit", |p| is_named(p, |name| name.ends_with(" metre") || name.ends_with(" degree"))),
        Edge::when("with an offset", |p| assigned(p).is_some_and(|unit| unit.beside("ConversionOffset").value.is_some())),
        Edge::when("converted from a prefixed unit", |p| assigned(p).and_then(base).is_some_and(|unit| unit.beside("Prefix").value.is_some())),
        Edge::when("converted in three steps", |p| std::iter::successors(assigned(p), |unit| base(unit.beside("Name"))).nth(3).is_some()),
        Edge::when("after an unassigned unit", |p| assigned(p).is_some_and(|unit| {
            let earlier = p.file.records().iter().take_while(|record| record.id < unit.record.id);
            unit.record.entity == IfcSIUnit && earlier.filter(|record| record.entity.is_a(IfcConversionBasedUnit)).count() > 1
        })),
    ]),
    (&[IfcProject], &["(instance numbers)"], &[
        Edge::when("beyond 2¹⁶", |p| (1 << 16..1 << 24).contains(&last_number(p))),
        Edge::when("beyond 2²⁴", |p| (1 << 24..1 << 31).contains(&last_number(p))),
        Edge::when("beyond 2³²", |p| last_number(p) > 1 << 32),
        Edge::when("sparse", |p| last_number(p) > 1000 * p.file.records().len() as u64),
    ]),
    (&[IfcProject], &["(distances asked)"], &[
        Edge::when("descending", |p| steps(p).next().is_some() && steps(p).all(|step| step < 0.0)),
        Edge::when("shuffled", |p| steps(p).any(|step| step < 0.0) && steps(p).any(|step| step > 0.0)),
        Edge::when("repeated", |p| steps(p).any(|step| step == 0.0)),
    ]),
    (&[IfcAlignment], &["ObjectPlacement"], &[
        Edge::when("2D", |p| chain(p).any(|axes| axes.target().is_some_and(|it| it.entity == IfcAxis2Placement2D))),
        Edge::when("axes omitted", |p| chain(p).any(|axes| direction(&axes, "RefDirection").is_empty())),
        Edge::when("turned", |p| chain(p).any(|axes| matches!(direction(&axes, "RefDirection")[..], [_, y, ..] if y != 0.0))),
        Edge::when("half a turn", |p| chain(p).any(|axes| direction(&axes, "RefDirection") == [-1.0, 0.0, 0.0])),
        Edge::when("tilted", |p| chain(p).any(|axes| is_tilted(&axes))),
        Edge::when("within a tilted placement", |p| chain(p).skip(1).any(|axes| is_tilted(&axes))),
        Edge::when("upside down", |p| chain(p).any(|axes| matches!(direction(&axes, "Axis")[..], [_, _, z] if z < 0.0))),
        Edge::when("unnormalised axes", |p| chain(p).any(|axes| product(&axes, "Axis", "Axis") > 2.0)),
        Edge::when("RefDirection not square to Axis", |p| chain(p).any(|axes| product(&axes, "Axis", "RefDirection").abs() > 0.1)),
        Edge::when("chained", |p| chain(p).count() > 1),
        Edge::when("chained more than ten deep", |p| chain(p).count() > 10),
    ]),
    (&[IfcAlignment], &["Description"], &[Edge::when("over 30,000 characters", |p| p.text().len() > 30_000)]),
    (&[IfcAlignment], &["IsNestedBy"], &[
        Edge::when("one IfcRelNests of layouts", |p| nests_of_layouts(p) == 1),
        Edge::when("two IfcRelNests of layouts", |p| nests_of_layouts(p) == 2),
        Edge::when("three IfcRelNests of layouts", |p| nests_of_layouts(p) == 3),
    ]),
    (&[IfcAlignment], &["Name"], &[
        Edge::when("omitted", |p| p.value.is_none()),
        Edge::when("shared with another alignment", |p| {
            let names = p.file.records().iter().filter(|record| record.entity == IfcAlignment).filter_map(|record| record.get("Name"));
            names.filter(|name| name.text() == Some(p.text())).nth(1).is_some()
        }),
    ]),

    // Sizes.
    (&[IfcAlignment2DHorizontal, IfcAlignment2DVertical, IfcCompositeCurve], &["Segments"], LONG_LISTS),
    (&[IfcAlignment2DCant, IfcGradientCurve, IfcIndexedPolyCurve], &["Segments"], &[Edge::when("over 64 items", |p| p.items().len() > 64)]),
    (&[IfcPolyline], &["Points"], LONG_LISTS),
    (&[IfcIndexedPolyCurve], &["Points"], &[Edge::when("over 4,096 points", |p| p.within("CoordList").is_some_and(|list| list.items().len() > 4096))]),
    (&[IfcProject], &["(segments of a layout)"], &[
        Edge::when("over 1,024 horizontal", |p| longest_layout(p, IfcAlignmentHorizontal) > 1024),
        Edge::when("over 256 vertical", |p| longest_layout(p, IfcAlignmentVertical) > 256),
        Edge::when("over 256 of cant", |p| longest_layout(p, IfcAlignmentCant) > 256),
    ]),

    // Heights and coordinates.
    (&[IfcAlignment2DVerSegLine, IfcAlignment2DVerSegCircularArc, IfcAlignmentVerticalSegment], &["StartHeight"], &[
        Edge::number("below -400 m", |n| n < -400.0),
        Edge::number("above 5,000 m", |n| n > 5000.0),
    ]),
    (&[IfcLineSegment2D, IfcCircularArcSegment2D, IfcTransitionCurveSegment2D, IfcAlignmentHorizontalSegment], &["StartPoint"], &[
        Edge::when("far north-east", |p| is_far_towards(p, 1.0, 1.0)), Edge::when("far north-west", |p| is_far_towards(p, -1.0, 1.0)),
        Edge::when("far south-west", |p| is_far_towards(p, -1.0, -1.0)), Edge::when("far south-east", |p| is_far_towards(p, 1.0, -1.0)),
        Edge::when("zone prefix", |p| p.vector().first().is_some_and(|x| x * p.file.length_unit > 3e7)),
    ]),
];

const LONG_LISTS: &[Edge] = &[
    Edge::when("over 64 items", |p| p.items().len() > 64),
    Edge::when("over 256 items", |p| p.items().len() > 256),
    Edge::when("over 1,024 items", |p| p.items().len() > 1024),
];

const fn prefix(name: &'static str) -> Edge {
    Edge::named(name, |p| assigned(p)?.beside("Prefix").value?.enumeration())
}

/// The Name of the project's unit of length or of angle, as the heading says.
fn assigned<'a>(project: &Probe<'a>) -> Option<Probe<'a>> {
    let unit_type = match project.attribute {
        LENGTH_UNIT => "LENGTHUNIT",
        _ => "PLANEANGLEUNIT",
    };
    let units = project.beside("UnitsInContext").within("Units")?.items();
    let units = units.iter().filter_map(|unit| project.file.follow(unit));
    units
        .map(|unit| Probe::new(project.file, unit, "Name"))
        .find(|unit| unit.beside("UnitType").is_item(unit_type))
}

fn is_named(project: &Probe, holds: fn(&str) -> bool) -> bool {
    assigned(project).is_some_and(|unit| holds(unit.text()))
}

/// The unit that a conversion-based one refers to.
fn base(unit: Probe) -> Option<Probe> {
    let component = unit.beside("ConversionFactor").within("UnitComponent")?;
    component.within("Name")
}

fn last_number(probe: &Probe) -> u64 {
    probe.file.records().last().map_or(0, |record| record.id)
}

fn steps(probe: &Probe) -> impl Iterator<Item = f64> {
    let distances = probe.file.distances.windows(2);
    distances.map(|pair| pair[1] - pair[0])
}

/// The RelativePlacement of each placement, from the innermost outwards. A cycle is cut off.
pub(super) fn chain<'a>(placement: &Probe<'a>) -> impl Iterator<Item = Probe<'a>> {
    let innermost = placement.within("RelativePlacement");
    let outer = |axes: &Probe<'a>| axes.beside("PlacementRelTo").within("RelativePlacement");
    std::iter::successors(innermost, outer).take(64)
}

pub(super) fn is_tilted(axes: &Probe) -> bool {
    matches!(direction(axes, "Axis")[..], [x, y, _] if x.hypot(y) > 0.0)
}

/// The RelatingObject of each IfcRelNests in the file.
fn nests<'a>(probe: &Probe<'a>) -> impl Iterator<Item = Probe<'a>> {
    let file = probe.file;
    let nests = file.records().iter().filter(|it| it.entity == IfcRelNests);
    nests.map(move |record| Probe::new(file, record, "RelatingObject"))
}

fn nests_of_layouts(alignment: &Probe) -> usize {
    let layouts = [
        IfcAlignmentHorizontal,
        IfcAlignmentVertical,
        IfcAlignmentCant,
    ];
    let is_layout =
        |part| (alignment.file.follow(part)).is_some_and(|it| layouts.contains(&it.entity));
    nests(alignment)
        .filter(|whole| whole.value.and_then(Value::reference) == Some(alignment.record.id))
        .filter(|whole| whole.beside("RelatedObjects").items().iter().any(is_layout))
        .count()
}

fn longest_layout(probe: &Probe, layout: Entity) -> usize {
    nests(probe)
        .filter(|whole| whole.target().is_some_and(|it| it.entity == layout))
        .map(|whole| whole.beside("RelatedObjects").items().len())
        .max()
        .unwrap_or(0)
}

fn is_far_towards(point: &Probe, east: f64, north: f64) -> bool {
    let is_far = |coordinate: f64| coordinate * point.file.length_unit > 5e4;
    matches!(point.vector()[..], [x, y] if is_far(x * east) && is_far(y * north))
}
