//! Which entity has which rules. A subtype inherits those of its supertypes.

use super::geometric_constraint_resource::*;
use super::geometry_resource::*;
use super::kernel::ifc_product;
use super::representation_resource::*;
use super::rules::{Dimensions, Rules};
use crate::file::Entity::{self, *};
use crate::file::{Findings, Record};

type Rule = fn(&mut Rules) -> Option<()>;

#[rustfmt::skip]
const RULES: &[(Entity, Rule)] = &[
    (IfcCartesianPoint, ifc_cartesian_point::rules),
    (IfcDirection, ifc_direction::rules),
    (IfcVector, ifc_line::vector_rules),
    (IfcLine, ifc_line::rules),
    (IfcPlacement, ifc_placement::rules),
    (IfcAxis2Placement2D, ifc_placement::axis2_placement_2d_rules),
    (IfcAxis2Placement3D, ifc_placement::axis2_placement_3d_rules),
    (Entity::IfcAxis2PlacementLinear, ifc_axis2_placement_linear::rules),
    (IfcCoordinateReferenceSystem, ifc_coordinate_reference_system::rules),
    (Entity::IfcMapConversion, ifc_map_conversion::rules),
    (Entity::IfcRigidOperation, ifc_rigid_operation::rules),
    (IfcLocalPlacement, ifc_local_placement::rules),
    (IfcProduct, ifc_product::rules),
    (IfcCurveSegment2D, ifc_curve_segment_2d::rules),
    (IfcAlignmentHorizontalSegment, ifc_alignment_horizontal_segment::rules),
    (IfcAlignment2DVerSegCircularArc, ifc_alignment_2d_ver_seg_circular_arc::rules),
    (IfcAlignment2DVerSegTransition, ifc_alignment_2d_ver_seg_transition::rules),
    (IfcTrimmedCurve, ifc_trimmed_curve::rules),
    (IfcCompositeCurve, ifc_composite_curve::rules),
    (IfcCompositeCurveSegment, ifc_composite_curve_segment::rules),
    (IfcPolyline, ifc_polyline::rules),
    (IfcIndexedPolyCurve, ifc_indexed_poly_curve::rules),
    (IfcPolynomialCurve, ifc_polynomial_curve::rules),
];

/// Applies the WHERE rules, and the limits that the standard states only in words.
pub(crate) fn apply_rules(record: &Record, dimensions: &mut Dimensions, findings: &mut Findings) {
    let mut rules = Rules {
        record,
        dimensions,
        findings,
    };
    for (_, rule) in RULES
        .iter()
        .filter(|(entity, _)| record.entity.is_a_in(*entity, record.model.schema()))
    {
        rule(&mut rules);
    }
}
