//! IfcSpiral: a plane curve without ends that is given by its curvature. It is abstract, and in
//! IFC 4.3. Its Position is not read, since it cancels out in the IfcCurveSegment that uses it.

use glam::DVec2;

use crate::file::{Record, Result};
use crate::ifc::reader::Reader;
use crate::numerics::{Series, integrate_heading};

/// What a subtype supplies. Lengths are in metres.
pub(super) trait IfcSpiral {
    /// The printed heading at arc length s.
    fn θ(&self, s: f64) -> f64;

    /// The printed point: ∫₀ˢ cos θ along x, and ∫₀ˢ sin θ along y.
    fn λ(&self, s: f64) -> Option<DVec2> {
        integrate_heading(|t| self.θ(t), [0.0, s])
    }

    /// κ(s), from which `Spiral` works out the integrals once. It starts where the segment does,
    /// so the way from s = 0 costs neither time nor digits.
    fn exact(&self) -> Series;
}

/// A term of a spiral that a segment of length `L` uses. An omitted one adds no curvature, as an
/// infinite one would, and so it is read as infinite.
pub(super) fn term(spiral: &Record, attribute: &str, L: f64, reader: &mut Reader) -> Result<f64> {
    // Only the first after Position is required.
    let is_required = spiral
        .attributes
        .get(1)
        .is_some_and(|first| first.name == attribute);
    if !is_required && spiral.get(attribute).is_none() {
        return Ok(f64::INFINITY);
    }
    let term = spiral.number(attribute)?;
    if term == 0.0 && L > 0.0 {
        let message = format!("{attribute} is 0, which is read as adding no curvature");
        reader.assume(spiral, attribute, message);
    }
    Ok(if term == 0.0 {
        f64::INFINITY
    } else {
        reader.units.length(term)
    })
}

/// The coefficient of sⁿ in κ that a term Aₙ gives: sign(Aₙ)/|Aₙ|ⁿ⁺¹.
pub(super) fn coefficient(A: f64, n: usize) -> f64 {
    A.signum() / A.abs().powi(n as i32 + 1)
}
