//! Numbers for people. A size comes in the unit that suits it, and is 0 only if it is 0.

/// A length in metres as `320 nm`, `8.21 mm`, `12.427 m` or `2.5 km`.
pub fn length(metres: f64) -> String {
    match metres.abs() {
        0.0 => "0 m".into(),
        1e-12..0.9995e-6 => format!("{} nm", digits(1e9 * metres)),
        0.9995e-6..0.99995 => format!("{} mm", digits(1e3 * metres)),
        0.99995..999.9995 => format!("{} m", thousandths(metres)),
        999.9995..1e9 => format!("{} km", thousandths(1e-3 * metres)),
        _ => format!("{metres:.2e} m"),
    }
}

/// An angle in radians as `0.83 µrad`, `1 mrad` or `84.3°`.
pub(crate) fn angle(radians: f64) -> String {
    match radians.abs() {
        ..1e-5 => format!("{} µrad", digits(1e6 * radians)),
        ..0.02 => format!("{} mrad", digits(1e3 * radians)),
        _ => format!("{}°", digits(radians.to_degrees())),
    }
}

/// A place along an alignment, to the millimetre.
pub(crate) fn station(metres: f64) -> String {
    if metres.abs() < 1e9 {
        format!("{} m", thousandths(metres))
    } else {
        format!("{metres:.2e} m")
    }
}

/// Three significant digits, or one decimal where that is more.
pub(crate) fn digits(value: f64) -> String {
    let size = value.abs();
    if size != 0.0 && !(1e-7..1e12).contains(&size) {
        return format!("{value:.2e}");
    }
    let rounded = if size < 100.0 {
        format!("{value:.2e}")
    } else {
        format!("{value:.1}")
    };
    rounded
        .parse::<f64>()
        .map_or(rounded, |rounded| (rounded + 0.0).to_string())
}

fn thousandths(value: f64) -> f64 {
    (value * 1e3).round() / 1e3 + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_takes_the_unit_that_suits_it() {
        for (metres, text) in [
            (0.0, "0 m"),
            (3e-20, "3.00e-20 m"),
            (3.28e-7, "328 nm"),
            (0.99999e-6, "0.001 mm"),
            (0.5377, "537.7 mm"),
            (0.99999, "1 m"),
            (-12.4271, "-12.427 m"),
            (999.9999, "1 km"),
            (2500.0, "2.5 km"),
            (1e300, "1.00e300 m"),
        ] {
            assert_eq!(length(metres), text);
        }
        let angles = [8.3e-7, 1e-3, 84f64.to_radians()].map(angle);
        assert_eq!(angles, ["0.83 µrad", "1 mrad", "84°"]);
    }

    #[test]
    fn only_zero_prints_as_zero() {
        for exponent in -320..300 {
            let size: f64 = format!("1e{exponent}").parse().unwrap();
            for text in [length(size), angle(size)] {
                assert!(!text.starts_with("0 "), "{size:e} is {text}");
            }
        }
    }
}
