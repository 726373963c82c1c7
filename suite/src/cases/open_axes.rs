//! The axes of a placement that the standard leaves open, where the kernel stands in for the oracle.

use glam::DVec3;
use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Entity, Record, Schema};

use crate::protocol::{Point, Question};

/// Parts of unit vectors that differ by less are equal.
const ROUNDING: f64 = 1e-12;

/// The kernel's answer to a question about a product, with only the axes that every reading agrees on.
pub(crate) fn without_open_axes(
    model: &Model,
    question: Question,
    product: u64,
    point: Point,
) -> Point {
    let any = |entity, holds: fn(&Record) -> bool| {
        let mut records = model.ids_of(entity).filter_map(|id| model.record(id).ok());
        records.any(|record| holds(&record))
    };
    let origin_alone = Point {
        tx: None,
        ty: None,
        tz: None,
        up: None,
        ..point
    };
    let is_distorted = any(Entity::IfcMapConversionScaled, |map| {
        let [x, y, z] = ["FactorX", "FactorY", "FactorZ"].map(|name| map.number(name).ok());
        x != y || y != z
    });
    if question == Question::Map && is_distorted {
        return origin_alone;
    }
    let on_curve = model.placement(product).ok().and_then(|placement| {
        let curve = model.curve(placement.curve?, None).ok()?;
        curve.at(placement.distance?).ok()
    });
    let Some(basis) = on_curve else {
        return point;
    };
    let has_given_axes = any(Entity::IfcAxis2PlacementLinear, |axes| {
        axes.get("Axis").or(axes.get("RefDirection")).is_some()
    });
    let rise = basis.tz.unwrap_or(0.0);
    let is_along_x = basis.tx > 0.0 && basis.ty.hypot(rise) <= ROUNDING;
    // U28, U24 and U25, in this order.
    if model.schema() != Schema::Ifc4x3
        || basis.bank.is_some_and(|bank| bank != 0.0)
        || (has_given_axes && !is_along_x)
    {
        return origin_alone;
    }
    if rise.abs() <= ROUNDING {
        return point;
    }
    // On a slope only the heading is certain (U24), and a tilted parent takes that away too.
    let ahead = DVec3::from([point.tx, point.ty, point.tz].map(Option::unwrap_or_default));
    let left = DVec3::from(point.up.unwrap_or_default()).cross(ahead);
    let is_upright = (ahead.z - rise).hypot(left.z) <= ROUNDING;
    let heading = ahead.truncate().try_normalize().filter(|_| is_upright);
    Point {
        tx: heading.map(|it| it.x),
        ty: heading.map(|it| it.y),
        ..origin_alone
    }
}
