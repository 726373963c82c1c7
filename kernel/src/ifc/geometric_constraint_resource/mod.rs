//! IfcGeometricConstraintResource: the segments of alignments, and the placement of products.

pub(super) mod ifc_alignment_2d_cant;
mod ifc_alignment_2d_cant_seg_line;
mod ifc_alignment_2d_cant_seg_transition;
mod ifc_alignment_2d_cant_segment;
pub(super) mod ifc_alignment_2d_horizontal;
mod ifc_alignment_2d_segment;
pub(super) mod ifc_alignment_2d_ver_seg_circular_arc;
mod ifc_alignment_2d_ver_seg_line;
mod ifc_alignment_2d_ver_seg_parabolic_arc;
pub(super) mod ifc_alignment_2d_ver_seg_transition;
pub(super) mod ifc_alignment_2d_vertical;
mod ifc_alignment_2d_vertical_segment;
mod ifc_alignment_cant_segment;
pub(super) mod ifc_alignment_cant_segment_type_enum;
mod ifc_alignment_curve;
pub(super) mod ifc_alignment_horizontal_segment;
mod ifc_alignment_parameter_segment;
mod ifc_alignment_vertical_segment;
mod ifc_linear_placement;
pub(super) mod ifc_local_placement;

pub(crate) use ifc_alignment_2d_segment::header;
pub(crate) use ifc_alignment_cant_segment::IfcAlignmentCantSegment;
pub(crate) use ifc_alignment_cant_segment_type_enum::CANT_TYPES;
pub(crate) use ifc_alignment_curve::IfcAlignmentCurve;
pub(crate) use ifc_alignment_horizontal_segment::{
    HORIZONTAL_TRANSITION_TYPES, IfcAlignmentHorizontalSegment,
};
pub(crate) use ifc_alignment_vertical_segment::IfcAlignmentVerticalSegment;
pub(crate) use ifc_linear_placement::IfcLinearPlacement;
