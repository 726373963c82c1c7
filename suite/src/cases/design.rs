//! The design in a row of the writing question: segments that each start where the last one ends (docs/exporters.md).

use std::collections::BTreeMap;

use ifc_gauge_kernel::internal::{
    ArcParameter, CantSegment, Design, DesignedAlignment, Dialect, HorizontalSegment, PlanShape,
    ProfileShape, StationEquation, Transition, TransitionType, VerticalSegment,
};

use super::render::{ABOUT_THE_CASE, Rendered};
use crate::protocol::design::law_named;

type Cells = BTreeMap<String, String>;

const COLUMNS: [&str; 9] = [
    "start",
    "direction",
    "plan",
    "height",
    "gradient",
    "profile",
    "cant",
    "rotation",
    "stations",
];

/// Of standard gauge, in metres.
const RAIL_HEAD_DISTANCE: f64 = 1.5;

/// The design in metres and radians. Its name is the id as one word, which also names its files.
pub(crate) fn from_row(id: &str, cells: &Cells) -> Result<DesignedAlignment, String> {
    let is_known = |column: &&String| {
        COLUMNS.contains(&column.as_str()) || ABOUT_THE_CASE.contains(&column.as_str())
    };
    if let Some(column) = cells.keys().find(|column| !is_known(column)) {
        return Err(format!(
            "column {column} is filled, but is no part of a design; your own words go in a column `remarks`"
        ));
    }
    let mut alignment = DesignedAlignment {
        name: id.replace('/', "-"),
        ..DesignedAlignment::default()
    };
    // Cant comes first, since it shapes a Viennese bend.
    add_cant(&mut alignment.design, cells)?;
    add_plan(&mut alignment.design, cells)?;
    add_profile(&mut alignment.design, cells)?;
    add_stations(&mut alignment, cells)?;
    Ok(alignment)
}

/// The design as an IFC layout, for plots and for finding causes. No writer sees it.
pub(crate) fn render(id: &str, cells: &Cells) -> Result<Rendered, String> {
    let written = from_row(id, cells)?.design.write(Dialect::Layout);
    let (text, written) = written.map_err(|why| why.to_string())?;
    Ok(Rendered {
        file: text.into_bytes(),
        curve: written.alignment.0,
    })
}

fn add_plan(design: &mut Design, cells: &Cells) -> Result<(), String> {
    let (mut point, [degrees]) = (numbers(cells, "start")?, numbers(cells, "direction")?);
    let mut direction = degrees.to_radians();
    for step in steps(cells, "plan")? {
        let law = law_named(&step.kind, "CLOTHOID");
        let shape = match (step.kind.as_str(), law, step.values.as_slice()) {
            ("LINE", _, []) => PlanShape::Line,
            ("CIRCULARARC", _, &[radius]) if radius != 0.0 => PlanShape::Arc { radius },
            ("VIENNESEBEND", Some(law), &[start_radius, end_radius, _])
            | (_, Some(law), &[start_radius, end_radius])
                if start_radius != end_radius =>
            {
                PlanShape::Transition(Transition {
                    transition_type: TransitionType::Spiral(law),
                    start_radius,
                    end_radius,
                })
            }
            _ => {
                return Err(step.unlike("`LINE 100`, `CIRCULARARC 120 300` or `CLOTHOID 80 0 300`"));
            }
        };
        design.horizontal.push(HorizontalSegment {
            start_point: point,
            start_direction: direction,
            segment_length: step.length,
            gravity_center_line_height: step.values.get(2).copied(),
            shape,
            ..HorizontalSegment::default()
        });
        let centreline = design.centreline().map_err(|why| why.to_string())?;
        if let Some(end) = centreline.at(centreline.length()) {
            (point, direction) = ([end.x, end.y], end.ty.atan2(end.tx));
        }
    }
    match design.horizontal.is_empty() {
        true => Err("a design needs a `plan`".into()),
        false => Ok(()),
    }
}

fn add_profile(design: &mut Design, cells: &Cells) -> Result<(), String> {
    if !cells.contains_key("profile") {
        return Ok(());
    }
    let ([mut height], [mut gradient]) = (numbers(cells, "height")?, numbers(cells, "gradient")?);
    let mut distance = 0.0;
    for step in steps(cells, "profile")? {
        let reached = step.values.first().copied().unwrap_or(gradient);
        let end = ArcParameter::EndGradient(reached);
        let (shape, start_gradient) = match (step.kind.as_str(), step.values.len()) {
            ("CONSTANTGRADIENT", 0 | 1) => (ProfileShape::Line, reached),
            ("PARABOLICARC", 1) if reached != gradient => (ProfileShape::Parabola(end), gradient),
            ("CIRCULARARC", 1) if reached != gradient => (ProfileShape::Circle(end), gradient),
            _ => return Err(step.unlike("`CONSTANTGRADIENT 100` or `PARABOLICARC 120 -0.01`")),
        };
        design.vertical.push(VerticalSegment {
            start_dist_along: distance,
            horizontal_length: step.length,
            start_height: height,
            start_gradient,
            shape,
            ..VerticalSegment::default()
        });
        let centreline = design.centreline().map_err(|why| why.to_string())?;
        if let Some(last) = centreline.profile.segments().last() {
            height = last.geometry.at(last.length).height;
        }
        (distance, gradient) = (distance + step.length, reached);
    }
    Ok(())
}

fn add_cant(design: &mut Design, cells: &Cells) -> Result<(), String> {
    let rails: fn(f64) -> [f64; 2] = match cells.get("rotation").map(|it| it.to_lowercase()) {
        None => |cant| [(0.0 - cant).max(0.0), cant.max(0.0)],
        Some(about) if about == "centre" => |cant| [0.0 - cant / 2.0, cant / 2.0],
        Some(other) => return Err(format!("column rotation: `{other}` is not `centre`")),
    };
    let (mut distance, mut cant) = (0.0, 0.0);
    for step in steps(cells, "cant")? {
        let law = law_named(&step.kind, "LINEARTRANSITION");
        let (start, reached) = match (step.kind.as_str(), law, step.values.as_slice()) {
            ("CONSTANTCANT", _, []) => (cant, cant),
            ("CONSTANTCANT", _, &[level]) => (level, level),
            (_, Some(_), &[reached]) => (cant, reached),
            _ => return Err(step.unlike("`CONSTANTCANT 100` or `LINEARTRANSITION 80 0.12`")),
        };
        design.rail_head_distance = Some(RAIL_HEAD_DISTANCE);
        design.cant.push(CantSegment {
            start_dist_along: distance,
            horizontal_length: step.length,
            start_cant: rails(start),
            end_cant: rails(reached).map(Some),
            law,
            ..CantSegment::default()
        });
        (distance, cant) = (distance + step.length, reached);
    }
    Ok(())
}

fn add_stations(alignment: &mut DesignedAlignment, cells: &Cells) -> Result<(), String> {
    let mut reached = None;
    for item in items(cells, "stations") {
        match (parsed(item.split_whitespace()).as_deref(), reached) {
            (Some(&[0.0, station]), None) => {
                (alignment.start_station, reached) = (station, Some(0.0));
            }
            (Some(&[distance, station]), Some(last)) if distance > last => {
                alignment.equations.push(StationEquation {
                    distance,
                    station,
                    is_increasing: true,
                });
                reached = Some(distance);
            }
            _ => {
                return Err(format!(
                    "column stations: `{item}` is not a distance and its station, in order from distance 0"
                ));
            }
        }
    }
    Ok(())
}

/// One segment of a cell: its type, its length, and the values that it reaches.
struct Step<'a> {
    column: &'a str,
    text: &'a str,
    kind: String,
    length: f64,
    values: Vec<f64>,
}

impl Step<'_> {
    fn unlike(&self, examples: &str) -> String {
        let Self { column, text, .. } = self;
        format!("column {column}: `{text}` is no segment like {examples}")
    }
}

fn items<'a>(cells: &'a Cells, column: &str) -> impl Iterator<Item = &'a str> {
    let cell = cells.get(column).into_iter();
    cell.flat_map(|cell| cell.split('|')).map(str::trim)
}

fn steps<'a>(cells: &'a Cells, column: &'a str) -> Result<Vec<Step<'a>>, String> {
    let step = |text: &'a str| {
        let mut words = text.split_whitespace();
        match (words.next(), parsed(words).as_deref()) {
            (Some(kind), Some([length, values @ ..])) if *length > 0.0 => Ok(Step {
                column,
                text,
                kind: kind.to_uppercase(),
                length: *length,
                values: values.to_vec(),
            }),
            _ => Err(format!(
                "column {column}: `{text}` is not a segment's type, its length and its values"
            )),
        }
    };
    items(cells, column).map(step).collect()
}

fn numbers<const N: usize>(cells: &Cells, column: &str) -> Result<[f64; N], String> {
    let cell = cells.get(column).map_or("", String::as_str);
    let numbers = parsed(cell.split_whitespace()).and_then(|all| all.try_into().ok());
    numbers.ok_or_else(|| {
        let wanted = crate::text::count(N, "number");
        format!("column {column}: `{cell}` is not {wanted}")
    })
}

/// Among words, a comma can only be a decimal mark.
fn parsed<'a>(words: impl Iterator<Item = &'a str>) -> Option<Vec<f64>> {
    let finite = |word: &str| {
        word.replace(',', ".")
            .parse()
            .ok()
            .filter(|it: &f64| it.is_finite())
    };
    words.map(finite).collect()
}
