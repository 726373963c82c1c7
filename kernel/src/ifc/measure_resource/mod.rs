//! IfcMeasureResource: units.

mod ifc_named_unit;
mod ifc_unit_assignment;

pub(crate) use ifc_named_unit::{ANGLE, LENGTH, PREFIXES, Quantity, size as unit_size};
pub use ifc_unit_assignment::Units;
pub(crate) use ifc_unit_assignment::assigned_unit;
