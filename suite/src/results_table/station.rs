//! A station or distance as a report writes it.

use super::columns::Unit;
use crate::error::Result;
use crate::sheet::Line;

/// In the unit of its table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Station {
    /// What stands before the plus sign, with the sign of the whole.
    posts: f64,
    rest: f64,
    /// How many digits stand between the plus sign and the decimal mark, if there is such a sign.
    pub width: Option<usize>,
}

impl Station {
    /// `None` if the cell is empty.
    pub(super) fn read(line: Line, column: &str) -> Result<Option<Self>> {
        if let Some(station) = Self::parse(line.text(column)) {
            return Ok(Some(station));
        }
        let plain = |rest| Self {
            posts: 0.0,
            rest,
            width: None,
        };
        match line.value(column) {
            Ok(Some(number)) if !number.is_finite() => {
                Err(line.cell_error(column, "is not finite"))
            }
            number => Ok(number?.map(plain)),
        }
    }

    /// Reads `1+234.50`, `12+34,56` and `km -0+050`.
    fn parse(cell: &str) -> Option<Self> {
        let text = cell.replace('−', "-").replace(char::is_whitespace, "");
        let text = text.trim_start_matches(|c: char| c.is_alphabetic() || c == '.');
        let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
        let (posts, rest) = text.trim_start_matches(['-', '+']).split_once('+')?;
        let (units, fraction) = rest.split_once(['.', ',']).unwrap_or((rest, ""));
        let digits = [posts, units, fraction].concat();
        let is_station = digits.bytes().all(|byte| byte.is_ascii_digit())
            && (1..=9).contains(&posts.len())
            && (1..=3).contains(&units.len());
        is_station.then_some(())?;
        Some(Self {
            posts: sign * posts.parse::<f64>().ok()?,
            rest: sign * format!("{units}.{fraction}").parse::<f64>().ok()?,
            width: Some(units.len()),
        })
    }

    /// The plus sign follows the thousands, or the hundreds if no station of the report has three digits after it.
    pub(super) fn number(self, counts_hundreds: bool) -> f64 {
        self.posts * if counts_hundreds { 100.0 } else { 1000.0 } + self.rest
    }

    /// Whether a cell is a station of either form, perhaps with its unit.
    pub(super) fn is_written_in(cell: &str) -> bool {
        let bare = Unit::after_number(cell).map_or(cell, |(number, _)| number);
        Self::parse(bare).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notation_is_read_in_thousands_or_hundreds() {
        for (cell, counts_hundreds, number) in [
            ("1+234.50", false, 1234.5),
            ("1+234,500", false, 1234.5),
            ("km 1 + 5", false, 1005.0),
            ("Sta. 12+34.25", true, 1234.25),
            ("−0+050", false, -50.0),
            ("-1+20", true, -120.0),
        ] {
            assert_eq!(
                Station::parse(cell).unwrap().number(counts_hundreds),
                number
            );
        }
        for cell in ["1e+3", "1.2E+03", "+5", "1+2345", "1+2+3", "1+"] {
            assert_eq!(Station::parse(cell), None, "{cell}");
        }
    }
}
