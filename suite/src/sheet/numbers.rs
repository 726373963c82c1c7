//! Numbers with a decimal point or comma, and perhaps grouped digits.
//!
//! Most numbers show their decimal mark by themselves. One like `1,250` does not, and is read as the rest of its table is written.

/// Marks that can only group digits.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What separates the numbers of a cell that holds several.
const BETWEEN: [char; 4] = [' ', '|', '(', ')'];

/// How a table writes its numbers, as far as they show it.
#[derive(Clone)]
pub(super) struct Notation {
    point: Use,
    comma: Use,
}

#[derive(Default, Clone, Copy)]
struct Use {
    decimal: bool,
    grouping: bool,
}

enum Shape {
    Certain {
        plain: String,
        decimal: Option<char>,
        grouping: Option<char>,
    },
    /// One mark, with one to three digits before it and three after.
    Doubtful { text: String, mark: char },
}

impl Notation {
    pub(super) fn of<'a>(cells: impl Iterator<Item = &'a str>, separator: u8) -> Self {
        let mut notation = Self {
            point: Use::default(),
            comma: Use::default(),
        };
        let mut of_stations = None;
        for cell in cells {
            if let Some((posts, rest)) = cell.trim().split_once('+')
                && posts.parse::<i32>().is_ok()
            {
                of_stations = rest
                    .chars()
                    .find(|c| matches!(c, '.' | ','))
                    .or(of_stations);
            }
            if !is_numeric(cell) {
                continue;
            }
            for word in cell.split(BETWEEN) {
                if let Some(Shape::Certain {
                    decimal, grouping, ..
                }) = shape(word)
                {
                    for (mark, seen) in [('.', &mut notation.point), (',', &mut notation.comma)] {
                        seen.decimal |= decimal == Some(mark);
                        seen.grouping |= grouping == Some(mark);
                    }
                }
            }
        }
        // Where no number shows the decimal mark, a station such as 1+250,000 does.
        if !notation.point.decimal && !notation.comma.decimal {
            notation.point.decimal = of_stations == Some('.');
            notation.comma.decimal = of_stations == Some(',');
        }
        // Commas separate cells where the point is the decimal mark.
        notation.point.decimal |= separator == b',' && !notation.comma.decimal;
        notation
    }

    fn settle(&self, text: &str, mark: char) -> Result<String, String> {
        let (this, other) = match mark {
            '.' => (self.point, self.comma),
            _ => (self.comma, self.point),
        };
        let (fraction, thousands) = (text.replace(mark, "."), text.replace(mark, ""));
        match (this.decimal, this.grouping) {
            (true, false) if !other.decimal => Ok(fraction),
            (false, true) => Ok(thousands),
            _ => Err(format!(
                "is ambiguous: it may be {fraction} or {thousands}; write {text}0 or {thousands}"
            )),
        }
    }
}

/// The value of a cell that holds one number.
pub(super) fn parse<'a>(cell: &str, notation: impl Fn() -> &'a Notation) -> Result<f64, String> {
    let three_decimals = cell
        .rsplit_once('.')
        .is_some_and(|(_, decimals)| decimals.len() == 3);
    if let (false, Ok(value)) = (three_decimals, cell.parse()) {
        return Ok(value);
    }
    let plain = plain(cell, &notation)?;
    plain
        .and_then(|plain| plain.parse().ok())
        .ok_or_else(|| "is not a number".into())
}

/// A cell with each of its numbers in plain notation, if it consists of numbers.
pub(super) fn rewrite<'a>(
    cell: &str,
    notation: impl Fn() -> &'a Notation,
) -> Result<String, String> {
    if !is_numeric(cell) {
        return Ok(cell.to_owned());
    }
    let mut rewritten = String::new();
    for piece in cell.split_inclusive(BETWEEN) {
        let word = piece.trim_end_matches(BETWEEN);
        rewritten += plain(word, &notation)?.as_deref().unwrap_or(word);
        rewritten += &piece[word.len()..];
    }
    Ok(rewritten)
}

/// Whether a cell holds only numbers, bare or typed as in `IfcParameterValue(0.5)`.
fn is_numeric(cell: &str) -> bool {
    let is_type = |word: &str| {
        word.get(..3)
            .is_some_and(|start| start.eq_ignore_ascii_case("ifc"))
    };
    let mut words = cell.trim().split(BETWEEN);
    words.all(|word| word.is_empty() || is_type(word) || shape(word).is_some())
}

fn plain<'a>(word: &str, notation: &impl Fn() -> &'a Notation) -> Result<Option<String>, String> {
    match shape(word) {
        Some(Shape::Certain { plain, .. }) => Ok(Some(plain)),
        Some(Shape::Doubtful { text, mark }) => notation().settle(&text, mark).map(Some),
        None => Ok(None),
    }
}

fn shape(word: &str) -> Option<Shape> {
    let text = word.trim().replace('−', "-");
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(&text);
    let sign = &text[..text.len() - unsigned.len()];
    let (digits, exponent) = unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let last_mark = digits.chars().rfind(|c| matches!(c, '.' | ','));
    let decimal = last_mark.filter(|&mark| digits.matches(mark).count() == 1);
    let (whole, fraction) = decimal
        .and_then(|mark| digits.split_once(mark))
        .unwrap_or((digits, ""));

    let grouping = whole.chars().find(|c| !c.is_ascii_digit());
    let leads_groups = |head: &str| (1..=3).contains(&head.len()) && !head.starts_with('0');
    if let Some(mark) = grouping {
        let mut groups = whole.split(mark);
        let in_threes = groups.next().is_some_and(leads_groups) && groups.all(|g| g.len() == 3);
        if !in_threes || !(matches!(mark, '.' | ',') || SPACERS.contains(&mark)) {
            return None;
        }
    }
    let whole: String = whole.chars().filter(|&c| Some(c) != grouping).collect();
    let point = if decimal.is_some() { "." } else { "" };
    let plain = format!("{sign}{whole}{point}{fraction}{exponent}");
    plain.parse::<f64>().ok()?;
    match decimal {
        Some(mark) if leads_groups(&whole) && fraction.len() == 3 && exponent.is_empty() => {
            Some(Shape::Doubtful { text, mark })
        }
        _ => Some(Shape::Certain {
            plain,
            decimal,
            grouping,
        }),
    }
}
