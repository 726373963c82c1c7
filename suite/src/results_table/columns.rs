//! The titles and units that reports give their columns.

/// The titles that stand for each column. Of several in one table, the first listed here is read.
#[rustfmt::skip]
const TITLES: [(&str, &[&str]); 9] = [
    ("x", &["x", "easting", "eastings", "east", "e", "rechtswert"]),
    ("y", &["y", "northing", "northings", "north", "n", "hochwert"]),
    ("z", &["z", "elevation", "elev", "height", "level", "rl", "h", "höhe"]),
    ("station", &["station", "stationing", "sta", "stn", "chainage", "ch"]),
    ("distance", &["distance", "distance_along"]),
    ("cant_left", &["cant_left", "left_cant"]),
    ("cant_right", &["cant_right", "right_cant"]),
    ("alignment", &["alignment", "alignment_name", "string", "string_name"]),
    ("name", &["name", "point_name"]),
];

/// Words that add nothing to a title, as in `Design elevation` and `X coordinate`.
const FILLERS: [&str; 5] = ["design", "profile", "coordinate", "coord", "in"];

/// The most words of a unit, as in `U.S. survey feet`.
const UNIT_WORDS: usize = 4;

pub(super) const FOOT: f64 = 0.3048;
pub(super) const SURVEY_FOOT: f64 = 1200.0 / 3937.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Unit {
    /// Its size in metres.
    Of(f64),
    /// Reports write `ft` for either foot, so it is that of the file.
    Foot,
}

impl Unit {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let mut word = text.to_lowercase();
        word.retain(|c| !" ._-()[]".contains(c));
        Some(match word.as_str() {
            "m" | "metre" | "metres" | "meter" | "meters" => Self::Of(1.0),
            "mm" => Self::Of(0.001),
            "cm" => Self::Of(0.01),
            "km" => Self::Of(1000.0),
            "ft" | "feet" | "foot" | "'" | "’" => Self::Foot,
            "ift" | "intft" => Self::Of(FOOT),
            "usft" | "ftus" | "sft" | "usfeet" | "ussurveyft" | "ussurveyfeet" | "ussurveyfoot" => {
                Self::Of(SURVEY_FOOT)
            }
            _ => return None,
        })
    }

    /// `foot` is the file's, if it is in feet.
    pub(super) fn metres(self, foot: Option<f64>) -> f64 {
        match self {
            Self::Of(size) => size,
            Self::Foot => foot.unwrap_or(FOOT),
        }
    }

    /// Splits a cell such as `12.5 m` or `1,250.5'`.
    pub(super) fn after_number(cell: &str) -> Option<(&str, Self)> {
        let (number, suffix) = cell.split_at(cell.rfind(|c: char| c.is_ascii_digit())? + 1);
        Some((number, Self::parse(suffix)?))
    }
}

/// A title without its unit, in lower case with underscores, and that unit.
pub(super) fn split_title(title: &str) -> (String, Option<Unit>) {
    let title = title.to_lowercase();
    let mut parts = title.split(['(', ')', '[', ']']);
    let outside = parts.next().unwrap_or_default();
    let inside: Vec<&str> = parts.map(str::trim).collect();
    let mut unit = inside.iter().find_map(|part| Unit::parse(part));
    // Surveyors' X is the northing, as in `X (North)`.
    let is_bearing = |part: &&&str| ["east", "north"].iter().any(|it| part.starts_with(it));
    let name = inside.iter().find(is_bearing).unwrap_or(&outside);
    let mut words: Vec<&str> = name
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty() && !FILLERS.contains(word))
        .collect();
    let mut starts = words.len().saturating_sub(UNIT_WORDS).max(1)..words.len();
    if let Some((at, found)) = starts.find_map(|at| Some((at, Unit::parse(&words[at..].concat())?)))
    {
        unit = Some(found);
        words.truncate(at);
    }
    (words.join("_"), unit)
}

/// The name of the column under each title. One that is not read gets a name that nothing asks for.
pub(super) fn names(titles: &[&str]) -> Vec<String> {
    let plain: Vec<String> = titles.iter().map(|title| split_title(title).0).collect();
    let name = |(index, own): (usize, &String)| {
        let is_present = |title: &&&str| plain.iter().any(|it| it == **title);
        match TITLES.iter().find(|(_, all)| all.contains(&own.as_str())) {
            Some((name, all)) if all.iter().find(is_present) == Some(&own.as_str()) => {
                // `Station` is read, and not `Station (ahead)` beside it.
                let is_bare = |at: usize| titles[at].trim().to_lowercase() == *own;
                let has_rival = (0..titles.len()).any(is_bare) && !is_bare(index);
                if has_rival {
                    index.to_string()
                } else {
                    (*name).to_owned()
                }
            }
            _ if titles[index].trim().is_empty() => String::new(),
            None if OWN.contains(&own.as_str()) => own.clone(),
            _ => index.to_string(),
        }
    };
    plain.iter().enumerate().map(name).collect()
}

/// The columns of our own tables that have no other title.
const OWN: [&str; 11] = [
    "case", "file", "curve", "product", "format", "xx", "xy", "xz", "zx", "zy", "zz",
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_are_read_with_their_units() {
        let metre = Some(Unit::Of(1.0));
        for (title, name, unit) in [
            ("EASTING", "x", None),
            ("Northing (m)", "y", metre),
            ("Design Elevation [ft]", "z", Some(Unit::Foot)),
            ("Sta.", "station", None),
            ("chainage_km", "station", Some(Unit::Of(1000.0))),
            ("Easting US ft", "x", Some(Unit::Of(SURVEY_FOOT))),
            (
                "Easting, U.S. survey feet",
                "x",
                Some(Unit::Of(SURVEY_FOOT)),
            ),
            ("X (North)", "y", None),
            ("Y-coordinate in m", "y", metre),
            ("Left cant (mm)", "cant_left", Some(Unit::Of(0.001))),
            ("Ground elevation", "0", None),
        ] {
            assert_eq!(names(&[title]), [name], "{title}");
            assert_eq!(split_title(title).1, unit, "{title}");
        }
    }

    #[test]
    fn of_two_titles_for_one_column_one_is_read() {
        assert_eq!(
            names(&["Easting", "x", "Note", "Note"]),
            ["0", "x", "2", "3"]
        );
        assert_eq!(names(&["z (old)", "z"]), ["0", "z"]);
    }
}
