//! The cells of a case row as Part 21 instances, guided by the schema's attribute tables.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use ifc_gauge_kernel::internal::{Attribute, Entity, FileBuilder, Id, List, Real, Text, Type};

/// How many dots a column's name may have. IFC needs two.
const DEEPEST: usize = 8;

/// A row, which remembers the columns that were asked for.
pub(super) struct Cells<'a> {
    row: &'a BTreeMap<String, String>,
    used: RefCell<BTreeSet<String>>,
}

impl<'a> Cells<'a> {
    pub fn new(row: &'a BTreeMap<String, String>) -> Self {
        Self {
            row,
            used: RefCell::default(),
        }
    }

    pub fn get(&self, column: &str) -> Option<&'a str> {
        let column = column.to_ascii_lowercase();
        let cell = self.row.get(&column).map(String::as_str);
        self.used.borrow_mut().insert(column);
        cell
    }

    pub fn number(&self, column: &str) -> Option<f64> {
        self.get(column).and_then(|cell| number(cell).ok())
    }

    pub fn has_within(&self, column: &str) -> bool {
        let prefix = format!("{}.", column.to_ascii_lowercase());
        self.row.keys().any(|column| column.starts_with(&prefix))
    }

    /// The filled columns that nothing asked for.
    pub fn unused(&self) -> Vec<&'a str> {
        self.row
            .keys()
            .filter(|column| !self.used.borrow().contains(*column))
            .map(String::as_str)
            .collect()
    }

    /// Adds an instance from the columns that start with `prefix`. `defaults` has Part 21 text
    /// for attributes whose cell is empty.
    pub fn instance(
        &self,
        file: &mut FileBuilder,
        kind: Entity,
        prefix: &str,
        defaults: &[(&str, &str)],
    ) -> Result<Id, String> {
        if prefix.matches('.').count() > DEEPEST {
            return Err(format!("{prefix} is nested too deeply"));
        }
        let mut values = Vec::new();
        for attribute in kind.attributes(kind.nearest_schema(file.schema)) {
            let written =
                self.attribute(file, attribute, &format!("{prefix}{}", attribute.name))?;
            let default = defaults
                .iter()
                .find(|(name, _)| *name == attribute.name)
                .map_or("$", |(_, text)| text);
            values.push(written.unwrap_or_else(|| default.to_owned()));
        }
        Ok(file.add(format_args!(
            "{}{}",
            kind.name().to_ascii_uppercase(),
            List(&values)
        )))
    }

    fn attribute(
        &self,
        file: &mut FileBuilder,
        attribute: &Attribute,
        column: &str,
    ) -> Result<Option<String>, String> {
        let cell = self.get(column);
        if let Some(raw) = cell.and_then(|cell| cell.strip_prefix('!')) {
            return Ok(Some(raw.to_owned()));
        }
        let is_3d = |inner: &str| {
            let first = self
                .get(&format!("{column}.{inner}"))
                .and_then(|cell| cell.split('|').next());
            first.is_some_and(|numbers| numbers.split_whitespace().count() == 3)
        };
        let kind = match (attribute.of, cell) {
            (Type::Entity(Entity::IfcPlacement) | Type::Select("IfcAxis2Placement", _), None) => {
                let has_axis = self.get(&format!("{column}.Axis")).is_some();
                if is_3d("Location") || has_axis {
                    Entity::IfcAxis2Placement3D
                } else {
                    Entity::IfcAxis2Placement2D
                }
            }
            (Type::Entity(Entity::IfcCartesianPointList), None) if self.has_within(column) => {
                if is_3d("CoordList") {
                    Entity::IfcCartesianPointList3D
                } else {
                    Entity::IfcCartesianPointList2D
                }
            }
            (Type::Entity(Entity::IfcVector), None) if self.has_within(column) => Entity::IfcVector,
            (_, None) => return Ok(None),
            (Type::Entity(_) | Type::Select("IfcAxis2Placement", _), Some(name))
                if name.starts_with(['I', 'i']) =>
            {
                entity(name)?
            }
            (of, Some(cell)) => {
                return value(file, &of, cell)
                    .map(Some)
                    .map_err(|cause| format!("column {column}: {cause}"));
            }
        };
        let origin = (kind.is_a(Entity::IfcPlacement) && !self.has_within(column))
            .then(|| file.point(&[0.0; 2]).to_string());
        let defaults: Vec<_> = origin
            .iter()
            .map(|origin| ("Location", origin.as_str()))
            .collect();
        Ok(Some(
            self.instance(file, kind, &format!("{column}."), &defaults)?
                .to_string(),
        ))
    }
}

pub(super) fn entity(name: &str) -> Result<Entity, String> {
    Some(Entity::named(name.as_bytes()))
        .filter(|kind| *kind != Entity::Other)
        .ok_or(format!("`{name}` is not an entity that a row can hold"))
}

fn number(cell: &str) -> Result<f64, String> {
    cell.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or(format!("`{cell}` is not a number"))
}

fn numbers(cell: &str) -> Result<Vec<f64>, String> {
    cell.split_whitespace().map(number).collect()
}

/// The Part 21 text of a cell, after adding any points and directions that it holds.
pub(super) fn value(file: &mut FileBuilder, of: &Type, cell: &str) -> Result<String, String> {
    let cell = cell.trim();
    Ok(match of {
        Type::Number(_) => Real(number(cell)?).to_string(),
        Type::Integer(_) => cell
            .parse::<i64>()
            .map_err(|_| format!("`{cell}` is not a whole number"))?
            .to_string(),
        Type::Text(..) => Text(cell).to_string(),
        Type::Boolean | Type::Logical => match cell.to_ascii_lowercase().as_str() {
            "true" => ".T.".into(),
            "false" => ".F.".into(),
            "unknown" => ".U.".into(),
            _ => return Err(format!("`{cell}` is not true, false or unknown")),
        },
        Type::Enumeration(_, items) => {
            match items.iter().find(|item| item.eq_ignore_ascii_case(cell)) {
                Some(item) => format!(".{item}."),
                None => return Err(format!("`{cell}` is not one of {}", items.join(", "))),
            }
        }
        Type::Entity(Entity::IfcCartesianPoint | Entity::IfcPoint) => {
            file.point(&numbers(cell)?).to_string()
        }
        Type::Entity(Entity::IfcDirection) => file.direction(&numbers(cell)?).to_string(),
        Type::Defined(_, of) => value(file, of, cell)?,
        Type::Aggregate { of, .. } => {
            let is_flat = matches!(of, Type::Number(_) | Type::Integer(_));
            let items = cell
                .split(if is_flat { ' ' } else { '|' })
                .filter(|item| !item.is_empty());
            List(
                &items
                    .map(|item| value(file, of, item))
                    .collect::<Result<Vec<_>, _>>()?,
            )
            .to_string()
        }
        Type::Select(_, choices) => select(file, choices, cell)?,
        _ => return Err(format!("`{cell}` is not an {of}")),
    })
}

/// `IfcType(value)`, several numbers for a point, or one for the first choice that is a number.
fn select(file: &mut FileBuilder, choices: &[Type], cell: &str) -> Result<String, String> {
    let (choice, inner) = match cell
        .strip_suffix(')')
        .and_then(|typed| typed.split_once('('))
    {
        Some((name, inner)) => (
            choices
                .iter()
                .find(|choice| choice.to_string().eq_ignore_ascii_case(name.trim())),
            inner,
        ),
        None if cell.contains(' ') => (
            choices
                .iter()
                .find(|choice| matches!(choice, Type::Entity(_))),
            cell,
        ),
        None => (
            choices
                .iter()
                .find(|choice| matches!(choice, Type::Number(_))),
            cell,
        ),
    };
    let names = || {
        choices
            .iter()
            .map(Type::to_string)
            .collect::<Vec<_>>()
            .join(" or ")
    };
    let choice = choice.ok_or_else(|| format!("`{cell}` is not an {}", names()))?;
    let written = value(file, choice, inner)?;
    Ok(if matches!(choice, Type::Entity(_)) {
        written
    } else {
        format!("{}({written})", choice.to_string().to_ascii_uppercase())
    })
}
