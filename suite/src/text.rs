//! Numbers for people, and other people's text made safe for terminals, spreadsheets, shells and file names.

use std::borrow::Cow;

/// A length to three digits in the unit that suits it, such as `64.2 mm`.
pub(crate) fn length(metres: f64) -> String {
    let units = [
        (1e3, "km"),
        (1.0, "m"),
        (1e-3, "mm"),
        (1e-6, "µm"),
        (1e-9, "nm"),
    ];
    in_units(metres, "m", &units)
}

/// An angle to three digits in the unit that suits it, such as `0.5 mrad`.
pub(crate) fn angle(radians: f64) -> String {
    let units = [(1.0, "rad"), (1e-3, "mrad"), (1e-6, "µrad"), (1e-9, "nrad")];
    in_units(radians, "rad", &units)
}

fn in_units(value: f64, base: &str, units: &[(f64, &str)]) -> String {
    if value == 0.0 {
        return format!("0 {base}");
    }
    // Rounded first, so that 0.9996 m becomes 1 m and not 1000 mm.
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or(value);
    let (size, unit) = units
        .iter()
        .find(|(size, _)| rounded.abs() >= *size)
        .unwrap_or(&units[units.len() - 1]);
    let scaled: f64 = format!("{:.2e}", rounded / size).parse().unwrap_or(value);
    if (1e-3..1e6).contains(&scaled.abs()) {
        format!("{scaled} {unit}")
    } else {
        format!("{rounded:e} {base}")
    }
}

/// A number that reads back exactly, with an exponent only where plain digits would be long.
pub(crate) fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// A number to 15 digits and to the picometre, so that 0.1 + 0.2 is written as 0.3.
pub(crate) fn without_noise(value: f64) -> f64 {
    let rounded = |digits: String| digits.parse().unwrap_or(value);
    let value: f64 = rounded(format!("{value:.14e}"));
    rounded(format!("{value:.12}")) + 0.0
}

/// `1 case`, `2 cases`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Text with every control character but line feed and tab spelled out, so that it cannot steer a terminal.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let steers = |c: char| {
        let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        (c.is_control() && c != '\n' && c != '\t') || reorders
    };
    if !text.contains(steers) {
        return text.into();
    }
    let mut safe = String::new();
    for c in text.chars() {
        if steers(c) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe.into()
}

/// The first `limit` characters, and an ellipsis if there were more.
pub(crate) fn shorten(text: &str, limit: usize) -> Cow<'_, str> {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// Somebody else's text as one short line without control characters.
pub(crate) fn line(foreign: &str, limit: usize) -> String {
    let words: Vec<&str> = foreign.split_whitespace().collect();
    shorten(&printable(&words.join(" ")), limit).into_owned()
}

/// A text cell that a spreadsheet will not run as a formula.
pub(crate) fn csv_safe(text: &str) -> Cow<'_, str> {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// One word of a command, quoted for this system's usual shell where it needs to be.
pub(crate) fn shell_word(word: &str) -> Cow<'_, str> {
    let plain = |c: char| c.is_ascii_alphanumeric() || "-_./@:+=".contains(c);
    if !word.is_empty() && word.chars().all(plain) {
        return word.into();
    }
    let quote = if cfg!(windows) { "''" } else { r"'\''" };
    format!("'{}'", word.replace('\'', quote)).into()
}

/// A short name of lower-case letters, digits and hyphens that is safe in a path or a link.
pub(crate) fn slug(name: &str) -> String {
    let lower = name.to_lowercase();
    let words: Vec<&str> = lower
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    if words.is_empty() {
        return "unnamed".into();
    }
    words.join("-").chars().take(60).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_take_the_unit_that_suits_them() {
        for (metres, text) in [
            (0.0, "0 m"),
            (0.064184835, "64.2 mm"),
            (0.9996, "1 m"),
            (1e-5, "10 µm"),
            (-2.0, "-2 m"),
            (3e-11, "0.03 nm"),
            (1.42e-14, "1.42e-14 m"),
            (5.4e6, "5400 km"),
            (1e300, "1e300 m"),
        ] {
            assert_eq!(length(metres), text);
        }
        assert_eq!(angle(5e-4), "500 µrad");
    }

    #[test]
    fn foreign_text_stays_text() {
        assert_eq!(printable("a\x1b[2J\nb"), "a\\u{1b}[2J\nb");
        assert_eq!(csv_safe("=1+1"), "'=1+1");
        assert_eq!(shell_word("arc/left@legacy"), "arc/left@legacy");
        assert_eq!(shell_word("$(a b)"), "'$(a b)'");
        assert_eq!(slug("../My CAD 2.0"), "my-cad-2-0");
        assert_eq!(shorten("äöü", 2), "äö…");
    }
}
