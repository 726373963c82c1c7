//! Unit vectors, from a small angle or from a direction.

use glam::DVec2;

use super::polynomial;

/// (cos φ, sin φ), by eight Taylor terms up to half a radian, where that is faster than the
/// library's general routine. The series alternate, so each errs by less than its first omitted
/// term: 0.5¹⁶/16! < 8e-19 for the cosine and 0.5¹⁷/17! < 3e-20 for the sine. Rounding adds up to
/// two units in the last place.
#[inline]
pub(crate) fn unit_vector(angle: f64) -> DVec2 {
    /// (−1)ⁿ/(2n)! and (−1)ⁿ/(2n + 1)!
    const TAYLOR: [DVec2; 8] = [
        DVec2::new(1.0, 1.0),
        DVec2::new(-1.0 / 2.0, -1.0 / 6.0),
        DVec2::new(1.0 / 24.0, 1.0 / 120.0),
        DVec2::new(-1.0 / 720.0, -1.0 / 5040.0),
        DVec2::new(1.0 / 40320.0, 1.0 / 362880.0),
        DVec2::new(-1.0 / 3628800.0, -1.0 / 39916800.0),
        DVec2::new(1.0 / 479001600.0, 1.0 / 6227020800.0),
        DVec2::new(-1.0 / 87178291200.0, -1.0 / 1307674368000.0),
    ];
    if angle.abs() > 0.5 {
        return DVec2::from_angle(angle);
    }
    polynomial(&TAYLOR, angle * angle) * DVec2::new(1.0, angle)
}

/// `None` also if the square underflows, which leaves too few digits for a unit vector.
pub(crate) fn unit_direction(vector: DVec2) -> Option<DVec2> {
    let is_normal = vector.length_squared().is_normal();
    vector.try_normalize().filter(|_| is_normal)
}

#[cfg(test)]
proptest::proptest! {
    #[test]
    fn the_series_keep_their_bound(angle in -0.6..0.6f64) {
        let exact = DVec2::from_angle(angle);
        assert!((unit_vector(angle) - exact).abs().cmple(exact.abs() * 2.0 * f64::EPSILON).all());
    }
}
