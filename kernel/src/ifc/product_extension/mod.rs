//! IfcProductExtension: the alignment and its IFC 4.3 layouts.

mod ifc_alignment;
mod ifc_alignment_cant;
mod ifc_alignment_horizontal;
mod ifc_alignment_segment;
pub(super) mod ifc_referent;

pub use ifc_alignment::{AlignmentParts, Layer};
pub(crate) use ifc_alignment::{Description, IfcAlignment, placed_alignment};
pub(crate) use ifc_alignment_cant::rail_head_distance;
pub(crate) use ifc_alignment_horizontal::{Stretch, origins};
pub(crate) use ifc_alignment_segment::{design_parameters, nested_segments};
pub(crate) use ifc_referent::IfcReferent;
