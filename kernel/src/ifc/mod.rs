//! One file for each IFC entity, in folders named after the standard's schemas.
//!
//! A file holds, in this order: what the entity is and which releases have it; its attributes and
//! how they are read; its rules; its formula as printed; the step to the exact form; and a
//! property test that holds those two together. Which attributes each release has, with their
//! types and inverses, is one table, `file/schema/entities.rs`, since reading a file needs it.
//!
//! Tags such as U1 name the places where the standard is unclear, in docs/readings.md.

mod basis_curves;
mod curve;
mod design;
pub(crate) mod exact;
mod formulas;
mod geometric_constraint_resource;
mod geometry_resource;
mod kernel;
mod layouts;
mod lookup;
mod map_conversion;
mod measure_resource;
mod placement;
mod printed;
mod product_extension;
mod reader;
mod representation_resource;
mod rules;
mod stationing;
mod validate;

#[cfg(test)]
mod placement_tests;
#[cfg(test)]
pub(crate) mod testing;

pub use curve::Curve;
pub(crate) use design::curvature;
pub use design::{
    ArcParameter, CantSegment, Design, HorizontalSegment, PlanShape, ProfileShape, SegmentHeader,
    Transition, VerticalSegment,
};
pub(crate) use geometric_constraint_resource::{CANT_TYPES, HORIZONTAL_TRANSITION_TYPES};
pub(crate) use geometry_resource::{
    DIRECTION_PLAY, IfcSegmentedReferenceCurve, TRANSITION_CURVE_TYPES,
};
pub(crate) use kernel::{DEFAULT_PRECISION, Project, representations, represented_by};
pub use map_conversion::MapConversion;
pub(crate) use measure_resource::PREFIXES;
pub use measure_resource::Units;
pub(crate) use placement::PlaceOnCurve;
pub use placement::Placement;
pub use printed::PrintedCurve;
pub(crate) use product_extension::AlignmentParts;
pub use product_extension::Layer;
pub(crate) use reader::Reader;
pub(crate) use rules::Dimensions;
pub use stationing::Stationing;
pub(crate) use stationing::{foot, written_station};
pub(crate) use validate::apply_rules;
