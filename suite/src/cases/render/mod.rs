//! A case as a complete IFC file, in each of its dialects.

mod cells;
mod extent;
pub(crate) mod solid;
mod surroundings;

use std::collections::BTreeMap;
use std::f64::consts::PI;

use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{self, Design, Entity, FileBuilder, Id, Schema, Units};

use super::Dialect;
use cells::Cells;

/// The columns that say something about the case, rather than about its entity.
pub(super) const ABOUT_THE_CASE: [&str; 25] = [
    "question", "id", "level", "verdict", "catches", "mistake", "clause", "tags", "rule", "bsi",
    "doubt", "dialects", "open_in", "at", "format", "file", "curve", "entity", "remark", "remarks",
    "note", "notes", "comment", "comments", "solids",
];

pub(crate) const LENGTH_UNITS: [(&str, f64); 7] = [
    ("metre", 1.0),
    ("millimetre", 0.001),
    ("centimetre", 0.01),
    ("kilometre", 1000.0),
    ("foot", 0.3048),
    ("inch", 0.0254),
    ("us-survey-foot", 0.304_800_609_601_219_2),
];
pub(crate) const ANGLE_UNITS: [(&str, f64); 3] =
    [("radian", 1.0), ("degree", PI / 180.0), ("gon", PI / 200.0)];

/// A file, and the instance in it to ask about.
#[derive(Debug, Clone)]
pub(crate) struct Rendered {
    pub file: Vec<u8>,
    pub curve: u64,
}

/// Renders a one-segment row, given as its filled cells by lower-case column.
pub(crate) fn from_row(
    row: &BTreeMap<String, String>,
    dialect: Dialect,
) -> Result<Rendered, String> {
    let cells = Cells::new(row);
    let kind = cells::entity(
        cells
            .get("entity")
            .ok_or("the row names neither an entity nor a file")?,
    )?;
    let mut file = FileBuilder::new(schema(&cells, kind)?, units(&cells)?);
    let native = match kind {
        _ if kind.is_a(Entity::IfcCurveSegment2D) && dialect == Dialect::Curve => Dialect::Curve,
        _ if kind.is_a(Entity::IfcCurveSegment2D) || kind.is_a(Entity::IfcAlignment2DSegment) => {
            Dialect::Legacy
        }
        _ if kind.is_a(Entity::IfcAlignmentParameterSegment) => Dialect::Layout,
        Entity::IfcCurveSegment => Dialect::Geometry,
        _ if kind.is_a(Entity::IfcCurve) => Dialect::Curve,
        _ => return Err(format!("{} is neither a curve nor a segment", kind.name())),
    };
    let id = cells.instance(&mut file, kind, "", &[("Transition", ".CONTSAMEGRADIENT.")])?;
    let curve = match native {
        Dialect::Geometry => surroundings::composite_curve(&mut file, id),
        Dialect::Curve => {
            surroundings::product(&mut file, id);
            id
        }
        _ => alignment(&cells, &mut file, kind, id, native)?,
    };
    if let Some(column) = cells
        .unused()
        .into_iter()
        .find(|column| !ABOUT_THE_CASE.contains(column))
    {
        return Err(format!(
            "column {column} is filled, but is no attribute of this {}; your own words go in a column `remarks`",
            kind.name()
        ));
    }
    let rendered = Rendered {
        file: file.text().into_bytes(),
        curve: curve.0,
    };
    if dialect == native {
        return Ok(rendered);
    }
    // The cant of a Viennese bend only serves its plan, which is what is judged.
    write(
        read_design(&rendered.file, rendered.curve)?,
        dialect,
        cells.has_within("Cant"),
    )
}

/// Writes the alignment `curve` of a legacy or layout file in another dialect.
pub(crate) fn convert(file: &[u8], curve: u64, dialect: Dialect) -> Result<Rendered, String> {
    write(read_design(file, curve)?, dialect, false)
}

fn read_design(file: &[u8], curve: u64) -> Result<Design, String> {
    let design = Model::from_bytes("the case", file.to_vec()).and_then(|model| model.design(curve));
    design
        .map_err(|error| error.to_string())?
        .ok_or("only a legacy or layout alignment converts to another dialect".into())
}

fn write(mut design: Design, dialect: Dialect, is_about_plan: bool) -> Result<Rendered, String> {
    let is_lead_in = |design: &Design| matches!(design.cant.as_slice(), [first, second, ..] if first.start_dist_along == 0.0 && first.law.is_none() && second.horizontal_length > 0.0);
    if dialect != Dialect::Legacy {
        surroundings::lead_cant_in(&mut design);
    } else if is_lead_in(&design) {
        design.cant.remove(0);
    }
    let (text, written) = design
        .write(alignment_dialect(dialect)?)
        .map_err(|cause| cause.to_string())?;
    Ok(Rendered {
        file: text.into_bytes(),
        curve: if is_about_plan {
            written.plan.0
        } else {
            written.curve.0
        },
    })
}

/// The kernel's name for a dialect of alignments.
pub(crate) fn alignment_dialect(dialect: Dialect) -> Result<internal::Dialect, String> {
    match dialect {
        Dialect::Legacy => Ok(internal::Dialect::Legacy),
        Dialect::Layout => Ok(internal::Dialect::Layout),
        Dialect::Geometry => Ok(internal::Dialect::Geometry),
        _ => Err(format!(
            "an alignment cannot be rendered in the dialect `{dialect}`"
        )),
    }
}

fn alignment(
    cells: &Cells,
    file: &mut FileBuilder,
    kind: Entity,
    mut id: Id,
    dialect: Dialect,
) -> Result<Id, String> {
    if kind.is_a(Entity::IfcCurveSegment2D) {
        id = cells.instance(
            file,
            Entity::IfcAlignment2DHorizontalSegment,
            "",
            &[("CurveGeometry", &id.to_string())],
        )?;
    }
    let mut design = surroundings::design(cells, file, kind, id);
    if dialect == Dialect::Layout {
        surroundings::lead_cant_in(&mut design);
    }
    let rail_head_distance = match cells.get("RailHeadDistance") {
        Some(cell) if cell.starts_with('!') => Some(cell[1..].to_owned()),
        Some(cell) => Some(cells::value(
            file,
            &internal::Type::Number(internal::Measure::Length),
            cell,
        )?),
        None => None,
    };
    let written = design.write_into(
        file,
        alignment_dialect(dialect)?,
        rail_head_distance.as_deref(),
    );
    Ok(written.map_err(|cause| cause.to_string())?.alignment)
}

fn units(cells: &Cells) -> Result<Units, String> {
    Ok(Units {
        metres: unit(cells, "length_unit", &LENGTH_UNITS)?,
        radians: unit(cells, "angle_unit", &ANGLE_UNITS)?,
    })
}

fn unit(cells: &Cells, column: &str, units: &[(&str, f64)]) -> Result<f64, String> {
    let name = cells.get(column).unwrap_or(units[0].0);
    let known = || {
        units
            .iter()
            .map(|(name, _)| *name)
            .collect::<Vec<_>>()
            .join(", ")
    };
    let found = units
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name));
    found
        .map(|(_, size)| *size)
        .ok_or_else(|| format!("{column} `{name}` is not one of {}", known()))
}

fn schema(cells: &Cells, kind: Entity) -> Result<Schema, String> {
    match cells.get("schema") {
        Some(name) => Schema::named(name).ok_or(format!("schema `{name}` is not a release of IFC")),
        None if kind.exists_in(Schema::Ifc4x3) => Ok(Schema::Ifc4x3),
        None => Ok(kind.nearest_schema(Schema::Ifc4x1)),
    }
}
