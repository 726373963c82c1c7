//! The edges that follow from an attribute's declaration alone.

use std::f64::consts::{PI, TAU};

use ifc_gauge_kernel::internal::{Attribute, Entity, Inverse, Measure, Schema, Type, Value};

use super::edge::{Edge, near};
use super::file::Probe;

/// Where single precision is coarser than a centimetre.
const NATIONAL_GRID: f64 = 2e5;
/// The excess over a full turn that is put down to rounding.
const ROUNDED_TURN: f64 = TAU + 1e-9;
const LONGEST_LABEL: usize = 255;

pub(super) const NEGATIVE: Edge = Edge::number("negative", |n| n < 0.0);
pub(super) const ZERO: Edge = Edge::number("zero", |n| n == 0.0 && n.is_sign_positive());
pub(super) const NEGATIVE_ZERO: Edge = Edge::number("-0", |n| n == 0.0 && n.is_sign_negative());
pub(super) const POSITIVE: Edge = Edge::number("positive", |n| n > 0.0);
pub(super) const OMITTED: Edge = Edge::when("omitted", |p| p.value.is_none());
pub(super) const GIVEN: Edge = Edge::when("given", |p| p.value.is_some());
const TRUE: Edge = Edge::when("true", |p| p.is_item("T"));
const FALSE: Edge = Edge::when("false", |p| p.is_item("F"));
pub(super) const FLAT: Edge = Edge::when("2", |p| p.dimension() == Some(2));
pub(super) const SPATIAL: Edge = Edge::when("3", |p| p.dimension() == Some(3));

pub(super) const LENGTH_UNITS: &[Edge] = &[
    Edge::when("metre", |p| near(p.file.length_unit, 1.0)),
    Edge::when("millimetre", |p| near(p.file.length_unit, 0.001)),
    Edge::when("foot", |p| near(p.file.length_unit, 0.3048)),
];
pub(super) const ANGLE_UNITS: &[Edge] = &[
    Edge::when("radian", |p| near(p.file.angle_unit, 1.0)),
    Edge::when("degree", in_degrees),
    Edge::when("gon", |p| near(p.file.angle_unit, PI / 200.0)),
];

const POINT: &[Edge] = &[
    Edge::when("origin", |p| is_origin(&p.vector())),
    Edge::when("negative coordinate", |p| {
        p.vector().iter().any(|c| *c < 0.0)
    }),
    Edge::when("national grid", is_far),
];
const MEASURE: &[Edge] = &[
    NEGATIVE,
    ZERO,
    POSITIVE,
    Edge::when("IfcLengthMeasure", |p| {
        p.value.and_then(Value::type_name) == Some("IFCLENGTHMEASURE")
    }),
    Edge::when("IfcParameterValue", |p| {
        p.value.and_then(Value::type_name) == Some("IFCPARAMETERVALUE")
    }),
];
const PLACEMENT: &[Edge] = &[
    Edge::when("at the origin", |p| {
        p.within("Location").is_some_and(|l| is_origin(&l.vector()))
    }),
    Edge::when("moved", |p| {
        p.within("Location")
            .is_some_and(|l| l.vector().iter().any(|c| *c != 0.0))
    }),
    Edge::when("turned", |p| {
        p.within("RefDirection")
            .is_some_and(|x| x.vector().get(1).is_some_and(|y| *y != 0.0))
    }),
];
const LABEL: &[Edge] = &[
    Edge::when("beyond ASCII", |p| !p.text().is_ascii()),
    Edge::when("255 characters", |p| {
        p.text().chars().count() == LONGEST_LABEL
    }),
    Edge::when("too long", |p| p.text().chars().count() > LONGEST_LABEL).forbidden(),
];

pub(super) const DIRECTION: &[Edge] = &[
    NEGATIVE_ZERO,
    Edge::number("π", |n| n == PI),
    Edge::number("-π", |n| n == -PI),
    Edge::when("exactly 2π", |p| p.as_written() == Some(TAU)),
    Edge::when("exactly -2π", |p| p.as_written() == Some(-TAU)),
    Edge::when("one step inside 2π", |p| {
        p.as_written() == Some(TAU.next_down())
    }),
    Edge::when("one step inside -2π", |p| {
        p.as_written() == Some((-TAU).next_up())
    }),
    Edge::when("2π rounded up", |p| {
        p.file.angle_unit == 1.0 && p.number.is_some_and(|n| n > TAU && n < ROUNDED_TURN)
    }),
    Edge::when("exactly 360°", |p| {
        in_degrees(p) && p.as_written() == Some(360.0)
    }),
    Edge::when("exactly -360°", |p| {
        in_degrees(p) && p.as_written() == Some(-360.0)
    }),
    Edge::when("one step inside 360°", |p| {
        in_degrees(p) && p.as_written() == Some(360_f64.next_down())
    }),
    Edge::when("one step inside -360°", |p| {
        in_degrees(p) && p.as_written() == Some((-360_f64).next_up())
    }),
    Edge::when("beyond 2π", |p| {
        !in_degrees(p) && p.number.is_some_and(|n| n > ROUNDED_TURN)
    })
    .forbidden(),
    Edge::when("beyond -2π", |p| {
        !in_degrees(p) && p.number.is_some_and(|n| n < -ROUNDED_TURN)
    })
    .forbidden(),
    Edge::when("beyond 360°", |p| {
        in_degrees(p) && p.number.is_some_and(|n| n > ROUNDED_TURN)
    })
    .forbidden(),
    Edge::when("beyond -360°", |p| {
        in_degrees(p) && p.number.is_some_and(|n| n < -ROUNDED_TURN)
    })
    .forbidden(),
];

/// The edges that every entity needs for this attribute.
pub(super) fn of_attribute(attribute: &Attribute, schema: Schema) -> Vec<Edge> {
    let mut edges = match attribute.of {
        Type::Number(Measure::PositiveLength) => {
            vec![
                POSITIVE,
                Edge::number("not positive", |n| n <= 0.0).forbidden(),
            ]
        }
        Type::Number(Measure::NonNegativeLength) => vec![NEGATIVE.forbidden(), ZERO, POSITIVE],
        // A term is the reciprocal of a coefficient, so zero has no meaning.
        Type::Number(_)
            if attribute.name.ends_with("Term") || attribute.name.ends_with("Constant") =>
        {
            vec![NEGATIVE, POSITIVE]
        }
        Type::Number(_) => vec![NEGATIVE, ZERO, POSITIVE],
        Type::Boolean => vec![TRUE, FALSE],
        Type::Logical => vec![TRUE, FALSE, Edge::when("unknown", |p| p.is_item("U"))],
        Type::Enumeration(_, items) => items.iter().map(|item| Edge::item(item)).collect(),
        Type::Entity(Entity::IfcCartesianPoint) => POINT.to_vec(),
        Type::Select("IfcCurveMeasureSelect", _) => MEASURE.to_vec(),
        Type::Select("IfcAxis2Placement", _) => PLACEMENT.to_vec(),
        Type::Entity(Entity::IfcPlacement) if attribute.name != "EndPoint" => PLACEMENT.to_vec(),
        Type::Aggregate {
            most: None,
            least: 1,
            ..
        } => vec![
            Edge::when("one item", |p| p.items().len() == 1),
            Edge::when("several items", |p| p.items().len() > 1),
        ],
        Type::Aggregate { most: None, .. } => vec![
            Edge::when("two items", |p| p.items().len() == 2),
            Edge::when("more items", |p| p.items().len() > 2),
        ],
        _ => vec![GIVEN],
    };
    if attribute.optional_in.contains(schema) {
        edges.push(OMITTED);
    }
    edges
}

/// What an entity that is covered in depth needs besides: every way to break the attribute's declaration.
pub(super) fn ways_to_break(attribute: &Attribute, schema: Schema) -> Vec<Edge> {
    let mut edges = match attribute.of {
        Type::Number(Measure::PositiveLength) => vec![ZERO.forbidden(), NEGATIVE.forbidden()],
        Type::Text(..) => LABEL.to_vec(),
        Type::Entity(_) | Type::Select(..) => {
            vec![
                Edge::when("dangling", |p| {
                    p.value
                        .and_then(Value::reference)
                        .is_some_and(|id| p.record.model.entity_of(id).is_none())
                })
                .forbidden(),
            ]
        }
        _ => Vec::new(),
    };
    edges.push(Edge::when("wrong type", |p| p.has_wrong_type()).forbidden());
    if !attribute.optional_in.contains(schema) {
        edges.push(OMITTED.forbidden());
    }
    edges
}

pub(super) fn of_inverse(inverse: &Inverse, is_in_depth: bool) -> Vec<Edge> {
    const NONE: Edge = Edge::when("none", |p| p.referrers() == Some(0));
    const SEVERAL: Edge = Edge::when("several", |p| p.referrers() > Some(1));
    let none = if inverse.least == 0 {
        NONE
    } else {
        NONE.forbidden()
    };
    let several = if inverse.most.is_none() {
        SEVERAL
    } else {
        SEVERAL.forbidden()
    };
    let edges = [
        none,
        Edge::when("one", |p| p.referrers() == Some(1)),
        several,
    ];
    edges
        .into_iter()
        .filter(|edge| is_in_depth || !edge.is_forbidden)
        .collect()
}

pub(super) fn is_far(point: &Probe) -> bool {
    point
        .vector()
        .iter()
        .any(|c| c.abs() * point.file.length_unit > NATIONAL_GRID)
}

fn is_origin(point: &[f64]) -> bool {
    !point.is_empty() && point.iter().all(|c| *c == 0.0)
}

fn in_degrees(probe: &Probe) -> bool {
    near(probe.file.angle_unit, PI / 180.0)
}
