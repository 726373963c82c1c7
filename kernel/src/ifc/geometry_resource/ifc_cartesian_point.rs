//! IfcCartesianPoint: two or three Coordinates. All releases have it.

use glam::DVec3;

use crate::file::{Record, Result, code};
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;

/// Two or three numbers, and whether they are three.
pub(super) fn triple(numbers: &[f64]) -> Option<(DVec3, bool)> {
    match *numbers {
        [x, y] => Some((DVec3::new(x, y, 0.0), false)),
        [x, y, z] => Some((DVec3::new(x, y, z), true)),
        _ => None,
    }
}

pub(super) fn triple_in(record: &Record, attribute: &str) -> Result<(DVec3, bool)> {
    triple(&record.numbers(attribute)?)
        .ok_or_else(|| record.invalid(attribute, "must be two or three numbers"))
}

/// In the file's units.
pub(super) fn coordinates(point: &Record) -> Result<DVec3> {
    Ok(triple_in(point, "Coordinates")?.0)
}

/// A point of the curve that is being read, in metres.
pub(super) fn read(point: &Record, reader: &mut Reader) -> Result<DVec3> {
    Ok(in_metres(triple_in(point, "Coordinates")?, reader))
}

pub(super) fn in_metres((point, is_3d): (DVec3, bool), reader: &mut Reader) -> DVec3 {
    reader.is_3d |= is_3d;
    point.map(|value| reader.units.length(value))
}

/// CP2Dor3D
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    (rules.record.items("Coordinates").ok()?.len() == 1).then_some(())?;
    let message = "a point needs two or three coordinates";
    rules.broken(code::DIMENSION, "Coordinates", message)
}
