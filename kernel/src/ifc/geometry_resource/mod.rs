//! IfcGeometryResource: points, placements and curves.

mod draft_terms;
pub(super) mod ifc_cartesian_point;
mod ifc_circle;
mod ifc_circular_arc_segment_2d;
mod ifc_clothoid;
pub(super) mod ifc_composite_curve;
pub(super) mod ifc_composite_curve_segment;
mod ifc_conic;
mod ifc_cosine;
mod ifc_cosine_spiral;
pub(super) mod ifc_curve;
mod ifc_curve_segment;
pub(super) mod ifc_curve_segment_2d;
pub(super) mod ifc_direction;
mod ifc_ellipse;
mod ifc_gradient_curve;
pub(super) mod ifc_indexed_poly_curve;
pub(super) mod ifc_line;
mod ifc_line_segment_2d;
pub(super) mod ifc_placement;
pub(super) mod ifc_polyline;
pub(super) mod ifc_polynomial_curve;
mod ifc_polynomial_spirals;
mod ifc_segmented_reference_curve;
mod ifc_sine;
mod ifc_sine_spiral;
mod ifc_spiral;
pub(super) mod ifc_transition_curve_segment_2d;
mod ifc_transition_curve_type;
pub(super) mod ifc_trimmed_curve;

pub(crate) use ifc_curve_segment_2d::DIRECTION_PLAY;
pub(crate) use ifc_gradient_curve::IfcGradientCurve;
pub(crate) use ifc_segmented_reference_curve::IfcSegmentedReferenceCurve;
pub(crate) use ifc_transition_curve_type::TRANSITION_CURVE_TYPES;
