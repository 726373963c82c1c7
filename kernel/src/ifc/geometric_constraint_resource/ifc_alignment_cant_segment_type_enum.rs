//! IfcAlignmentCantSegmentTypeEnum: how cant varies along a segment of IFC 4.3.

use std::f64::consts::PI as π;

use crate::geometry::Law;

/// The items. Constant cant has no law.
pub(crate) const CANT_TYPES: [(&str, Option<Law>); 7] = [
    ("CONSTANTCANT", None),
    ("LINEARTRANSITION", Some(Law::Linear)),
    ("BLOSSCURVE", Some(Law::Bloss)),
    ("COSINECURVE", Some(Law::Cosine)),
    ("SINECURVE", Some(Law::Sine)),
    ("HELMERTCURVE", Some(Law::Helmert)),
    ("VIENNESEBEND", Some(Law::Viennese)),
];

/// The factor of ΔD in each item's formula for D(s), at ξ = s/L. `Law::ramp` is the exact form.
pub(super) fn base_formula(item: Law, ξ: f64) -> f64 {
    match item {
        Law::Linear => ξ,
        Law::Helmert if ξ <= 0.5 => 2.0 * ξ.powi(2),
        Law::Helmert => 1.0 - 2.0 * (1.0 - ξ).powi(2),
        Law::Bloss => (3.0 - 2.0 * ξ) * ξ.powi(2),
        Law::Cosine => 0.5 * (1.0 - (π * ξ).cos()),
        Law::Sine => ξ - (2.0 * π * ξ).sin() / (2.0 * π),
        Law::Viennese => ξ.powi(4) * (35.0 - 84.0 * ξ + 70.0 * ξ.powi(2) - 20.0 * ξ.powi(3)),
    }
}

/// The cant angle of rails at these heights, with b the rail head distance (U8).
pub(crate) fn ψ([left, right]: [f64; 2], b: f64) -> f64 {
    let D = right - left;
    (D / b).asin()
}
