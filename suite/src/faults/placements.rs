//! Mistakes with linear placements, stations and map conversions.

use glam::{DAffine3, DVec3};
use ifc_gauge_kernel::internal::{Entity, Text};

use super::{Original, Rewrite, SeededFault};
use crate::protocol::Point;

pub(super) const FAULTS: &[SeededFault] = &[
    SeededFault::in_file(
        "Measures a placement's DistanceAlong on the slope, not in plan",
        |file| {
            along(file, |curve, distance| {
                Some(distance / curve.at(distance).ok()?.gradient?.hypot(1.0))
            });
        },
    ),
    SeededFault::in_file(
        "Takes the later segment for a placement at a kink",
        |file| {
            along(file, |curve, distance| {
                let [before, after] =
                    [distance - PAST_A_JOINT, distance + PAST_A_JOINT].map(|d| curve.at(d).ok());
                let (before, after) = (before?, after?);
                ((after.tx - before.tx).hypot(after.ty - before.ty) > 1e-3)
                    .then_some(after.distance)
            });
        },
    ),
    SeededFault::in_file(
        "Measures legacy distances in plan, whatever AlongHorizontal says",
        |file| {
            file.each(Entity::IfcDistanceExpression, |file, point| {
                file.replace(point, "AlongHorizontal", ".T.")
            });
        },
    ),
    SeededFault::in_file("Takes OffsetLateral as positive to the right", |file| {
        offset(file, "OffsetLateral", |a| -a)
    }),
    SeededFault::in_file("Ignores OffsetVertical", |file| {
        offset(file, "OffsetVertical", |_| 0.0)
    }),
    SeededFault::in_file("Ignores OffsetLongitudinal", |file| {
        offset(file, "OffsetLongitudinal", |_| 0.0)
    }),
    SeededFault::in_file("Adds OffsetLongitudinal to DistanceAlong", |file| {
        file.each(Entity::IfcPointByDistanceExpression, |file, point| {
            let ahead = point.number("OffsetLongitudinal").ok()?;
            file.map(point, "DistanceAlong", |distance| distance + ahead)?;
            file.map(point, "OffsetLongitudinal", |_| 0.0)
        });
    }),
    SeededFault::in_file("Does not apply the length unit to offsets", |file| {
        let metres = file.units().metres;
        offset(file, "OffsetLateral", |a| a / metres);
        offset(file, "OffsetVertical", |v| v / metres);
    }),
    SeededFault::in_file(
        "Ignores the Axis and RefDirection of an IfcAxis2PlacementLinear",
        |file| {
            file.each(Entity::IfcAxis2PlacementLinear, |file, axes| {
                file.set(axes, "Axis", "$");
                file.set(axes, "RefDirection", "$")
            });
        },
    ),
    SeededFault::in_placement(
        "Ignores the parent of a linear placement",
        |original, point| moved(point, parent(original)?.inverse()),
    ),
    SeededFault::in_placement(
        "Applies the alignment's placement twice to a linear placement",
        |original, point| moved(point, parent(original)?),
    ),
    SeededFault::in_file("Ignores station equations", |file| {
        unread(file, "IncomingStation")
    }),
    SeededFault::in_file("Takes stations for distances along the alignment", |file| {
        unread(file, "Station")
    }),
    SeededFault::in_file("Ignores HasIncreasingStation", |file| {
        unread(file, "HasIncreasingStation")
    }),
    SeededFault::in_file("Loses the quadrant of the map's rotation", |file| {
        file.each(Entity::IfcMapConversion, |file, map| {
            (map.number("XAxisAbscissa").ok()? < 0.0).then_some(())?;
            file.map(map, "XAxisOrdinate", |north| -north);
            file.map(map, "XAxisAbscissa", |east| -east)
        });
    }),
    SeededFault::in_file("Turns the map the wrong way", |file| {
        on_map(file, "XAxisOrdinate", |north| -north)
    }),
    SeededFault::in_file("Ignores the Scale of the map conversion", |file| {
        on_map(file, "Scale", |_| 1.0)
    }),
    SeededFault::in_file("Divides by the Scale of the map conversion", |file| {
        on_map(file, "Scale", f64::recip)
    }),
    SeededFault::in_file("Ignores OrthogonalHeight", |file| {
        on_map(file, "OrthogonalHeight", |_| 0.0)
    }),
    SeededFault::in_file("Ignores the factors of IfcMapConversionScaled", |file| {
        for factor in ["FactorX", "FactorY", "FactorZ"] {
            on_map(file, factor, |_| 1.0);
        }
    }),
];

/// Twice the precision of a case's file, in metres.
const PAST_A_JOINT: f64 = 2e-5;

/// Changes each DistanceAlong of IFC 4.3, in metres, knowing its basis curve.
fn along(file: &mut Rewrite, seen: impl Fn(&ifc_gauge_kernel::Curve, f64) -> Option<f64>) {
    let metres = file.units().metres;
    file.each(Entity::IfcPointByDistanceExpression, |file, point| {
        let curve = file
            .model
            .curve(point.get("BasisCurve")?.reference()?, None)
            .ok()?;
        let distance = seen(&curve, point.number("DistanceAlong").ok()? * metres)?;
        file.map(point, "DistanceAlong", |_| distance / metres)
    });
}

fn offset(file: &mut Rewrite, attribute: &str, seen: impl Fn(f64) -> f64) {
    for entity in [
        Entity::IfcPointByDistanceExpression,
        Entity::IfcDistanceExpression,
    ] {
        file.each(entity, |file, point| file.map(point, attribute, &seen));
    }
}

fn on_map(file: &mut Rewrite, attribute: &str, seen: impl Fn(f64) -> f64) {
    file.each(Entity::IfcMapConversion, |file, map| {
        file.map(map, attribute, &seen)
    });
}

fn unread(file: &mut Rewrite, property: &str) {
    file.each(Entity::IfcPropertySingleValue, |file, value| {
        (value.text("Name")? == property).then(|| file.set(value, "Name", Text("unread")))?
    });
}

/// The placement that the product's linear placement is relative to.
fn parent(original: &Original) -> Option<DAffine3> {
    let model = &original.model;
    let places_it = |id: &u64| model.placed_products(*id).contains(&original.request.curve);
    let own = model
        .record(model.linear_placements().into_iter().find(places_it)?)
        .ok()?;
    let parent = model
        .placement(own.get("PlacementRelTo")?.reference()?)
        .ok()?;
    let (x, z) = (DVec3::from(parent.x_axis), DVec3::from(parent.z_axis));
    Some(DAffine3::from_cols(x, z.cross(x), z, parent.origin.into()))
}

fn moved(point: Point, by: DAffine3) -> Option<Point> {
    let origin = by.transform_point3(DVec3::new(point.x?, point.y?, point.z?));
    let x_axis = by.transform_vector3(DVec3::new(point.tx?, point.ty?, point.tz?));
    let z_axis = by.transform_vector3(point.up?.into());
    Some(Point::placed(origin.into(), x_axis.into(), z_axis.into()))
}
