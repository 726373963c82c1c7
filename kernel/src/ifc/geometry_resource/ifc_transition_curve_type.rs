//! IfcTransitionCurveType: the transition curves of IFC4X1 to IFC4X3_RC1. The exact form and the
//! property test are those of IfcTransitionCurveSegment2D.

use std::f64::consts::PI as π;

use glam::DVec2;

use crate::geometry::{Law, TransitionType};
use crate::numerics::integrate_heading;

/// The items. The biquadratic parabola stands for the Helmert curve (U6).
pub(crate) const TRANSITION_CURVE_TYPES: [(&str, TransitionType); 6] = [
    ("CLOTHOIDCURVE", TransitionType::Spiral(Law::Linear)),
    ("BLOSSCURVE", TransitionType::Spiral(Law::Bloss)),
    ("COSINECURVE", TransitionType::Spiral(Law::Cosine)),
    ("SINECURVE", TransitionType::Spiral(Law::Sine)),
    ("BIQUADRATICPARABOLA", TransitionType::Spiral(Law::Helmert)),
    ("CUBICPARABOLA", TransitionType::CubicAlongX),
];

/// The point at distance l along a curve of length L, from a straight to the radius R.
///
/// The page has these as images. The series of the clothoid, cosine and sine curves are restored
/// from their order of truncation, so their terms may be grouped otherwise there.
#[rustfmt::skip]
pub(super) fn printed(item: TransitionType, l: f64, R: f64, L: f64) -> Option<DVec2> {
    let (x, y) = match item {
        TransitionType::CubicAlongX => (l, l.powi(3) / (6.0 * R * L)),
        TransitionType::Spiral(Law::Linear) => {
            let A2 = R * L;
            (
                l - l.powi(5) / (40.0 * A2.powi(2)) + l.powi(9) / (3456.0 * A2.powi(4)),
                l.powi(3) / (6.0 * A2) - l.powi(7) / (336.0 * A2.powi(3))
                    + l.powi(11) / (42240.0 * A2.powi(5)),
            )
        }
        TransitionType::Spiral(Law::Helmert) => {
            let x = l;
            let y = if x <= L / 2.0 {
                x.powi(4) / (6.0 * R * L * L)
            } else {
                -x.powi(4) / (6.0 * R * L * L) + 2.0 * x.powi(3) / (3.0 * R * L) - x * x / (2.0 * R)
                    + L * x / (6.0 * R) - L * L / (48.0 * R)
            };
            (x, y)
        }
        TransitionType::Spiral(Law::Bloss) => {
            let θ = |l: f64| l.powi(3) / (R * L * L) - l.powi(4) / (2.0 * R * L.powi(3));
            integrate_heading(θ, [0.0, l])?.into()
        }
        TransitionType::Spiral(Law::Cosine) => {
            let ψ = π * l / L;
            let (sin, cos) = ψ.sin_cos();
            (
                l - L * L / (8.0 * π * π * R * R) * L / π
                    * (ψ.powi(3) / 3.0 + ψ / 2.0 - sin * cos / 2.0 - 2.0 * (sin - ψ * cos)),
                L * L / (2.0 * π * π * R) * (ψ * ψ / 2.0 + cos - 1.0)
                    - L.powi(4) / (48.0 * π.powi(4) * R.powi(3))
                    * (ψ.powi(4) / 4.0 + sin * sin * cos / 3.0 - 16.0 * cos / 3.0
                        + 3.0 * ψ * ψ * cos - 6.0 * ψ * sin + 3.0 * ψ * ψ / 4.0
                        - 3.0 * ψ * (2.0 * ψ).sin() / 4.0 - 3.0 * (2.0 * ψ).cos() / 8.0
                        + 137.0 / 24.0),
            )
        }
        TransitionType::Spiral(Law::Sine) => {
            let ψ = 2.0 * π * l / L;
            let (sin, cos) = ψ.sin_cos();
            let θ = |l: f64| {
                l * l / (2.0 * R * L) + L / (4.0 * π * π * R) * ((2.0 * π * l / L).cos() - 1.0)
            };
            (
                l * (1.0 - L * L / (32.0 * π.powi(4) * R * R))
                    - L.powi(3) / (3840.0 * π.powi(5) * R * R)
                    * (3.0 * ψ.powi(5) - 20.0 * ψ.powi(3) + 30.0 * ψ - (240.0 - 60.0 * ψ * ψ) * sin
                        + 30.0 * cos * sin + 120.0 * ψ * cos),
                integrate_heading(θ, [0.0, l])?.y,
            )
        }
        TransitionType::Spiral(Law::Viennese) | TransitionType::CubicAlongCurve => return None,
    };
    Some(DVec2::new(x, y))
}
