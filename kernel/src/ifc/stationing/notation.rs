//! Stations as engineers write them: 1+234.5 in metres, and 12+34.56 in feet.

use crate::ifc::measure_resource::Units;

/// The size in metres of the foot that a file in feet or inches counts its stations in.
pub(crate) fn foot(units: Units) -> Option<f64> {
    let feet = [units.metres, 12.0 * units.metres];
    feet.into_iter()
        .find(|foot| (foot / 0.3048 - 1.0).abs() < 1e-4)
}

/// A station in metres. A plain number is in metres already.
pub(super) fn parse(text: &str, foot: Option<f64>) -> Result<f64, &'static str> {
    let text = text.trim().replace('\u{2212}', "-");
    if let Some(metres) = text.parse::<f64>().ok().filter(|it| it.is_finite()) {
        return Ok(metres);
    }
    let (width, hint) = match foot {
        Some(_) => (
            2,
            "write metres, or hundreds of feet and feet as in 12+34.56, since the file is in feet",
        ),
        None => (3, "write metres, or kilometres and metres as in 1+234.5"),
    };
    let sign = if text.starts_with('-') { "-" } else { "" };
    let (whole, rest) = text
        .strip_prefix(['-', '+'])
        .unwrap_or(&text)
        .split_once('+')
        .ok_or(hint)?;
    let (units, fraction) = rest.split_once('.').unwrap_or((rest, ""));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    if whole.is_empty()
        || !(1..=width).contains(&units.len())
        || ![whole, units, fraction].into_iter().all(is_digits)
    {
        return Err(hint);
    }
    // As one numeral it is rounded once, and equals the same station written plainly.
    let number = format!("{sign}{whole}{units:0>width$}.{fraction}").parse::<f64>();
    Ok(number.ok().filter(|it| it.is_finite()).ok_or(hint)? * foot.unwrap_or(1.0))
}

/// A station for a message, in metres and as it is written.
pub(super) fn describe(station: f64, foot: Option<f64>) -> String {
    if station.is_nan() || station.abs() >= 1e12 {
        return format!("{station:?}");
    }
    let written = with_plus(station / foot.unwrap_or(1.0), foot);
    format!("{} ({written})", rounded(station))
}

/// A station as it is written, to three decimals.
pub(crate) fn written_station(station: f64, foot: Option<f64>) -> String {
    if station.is_nan() || station.abs() >= 1e12 {
        return format!("{station:?}");
    }
    with_plus((station / foot.unwrap_or(1.0) * 1e3).round() / 1e3, foot)
}

/// `number` is in feet if there is a `foot`.
fn with_plus(number: f64, foot: Option<f64>) -> String {
    let width = if foot.is_some() { 2 } else { 3 };
    let digits = rounded(number.abs());
    let point = digits.find('.').unwrap_or(digits.len());
    let padded = format!(
        "{}{digits}",
        "0".repeat((width + 1usize).saturating_sub(point))
    );
    let (whole, rest) = padded.split_at(point.max(width + 1) - width);
    let sign = if number < 0.0 && digits != "0" {
        "-"
    } else {
        ""
    };
    format!("{sign}{whole}+{rest}")
}

/// To a micrometre, without trailing zeros.
pub(super) fn rounded(metres: f64) -> String {
    if metres.is_nan() || metres.abs() >= 1e15 {
        return format!("{metres:?}");
    }
    format!("{}", (metres * 1e6).round() / 1e6 + 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stations_are_read_as_they_are_written() {
        for (text, metres) in [
            ("1+234.5", 1234.5),
            ("-0+050", -50.0),
            ("\u{2212}1+000.25", -1000.25),
            ("+2+005", 2005.0),
            ("0+50", 50.0),
            (" 1234.5 ", 1234.5),
            ("-153.1", -153.1),
            ("1e+3", 1000.0),
        ] {
            assert_eq!(parse(text, None), Ok(metres), "{text}");
        }
        assert_eq!(parse("12+34.56", Some(0.3048)), Ok(1234.56 * 0.3048));
        assert_eq!(parse("100", Some(0.3048)), Ok(100.0));
        for text in [
            "", "1+", "1+2345", "1+-20", "1.5+020", "1+2+3", "km 1", "inf", "NaN", "1+2e1",
            "--1+000",
        ] {
            assert!(parse(text, None).is_err(), "{text}");
        }
        assert!(parse("1+234.5", Some(0.3048)).unwrap_err().contains("feet"));
    }

    #[test]
    fn stations_are_described_in_both_forms() {
        assert_eq!(describe(1234.5, None), "1234.5 (1+234.5)");
        assert_eq!(describe(-50.0, None), "-50 (-0+050)");
        assert_eq!(describe(999.999_999_9, None), "1000 (1+000)");
        assert_eq!(describe(30.48, Some(0.3048)), "30.48 (1+00)");
    }
}
