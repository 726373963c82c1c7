//! The project's units and precision.

use crate::error::{ErrorKind, Result};
use crate::finding::{Finding, code};
use crate::instance::Span;
use crate::limits;
use crate::model::{Model, record::Record};
use crate::schema::Entity;

/// The precision of a file that states none, in metres.
pub(crate) const DEFAULT_PRECISION: f64 = 1e-5;

pub(crate) const PREFIXES: [(&str, f64); 16] = [
    ("EXA", 1e18),
    ("PETA", 1e15),
    ("TERA", 1e12),
    ("GIGA", 1e9),
    ("MEGA", 1e6),
    ("KILO", 1e3),
    ("HECTO", 1e2),
    ("DECA", 1e1),
    ("DECI", 1e-1),
    ("CENTI", 1e-2),
    ("MILLI", 1e-3),
    ("MICRO", 1e-6),
    ("NANO", 1e-9),
    ("PICO", 1e-12),
    ("FEMTO", 1e-15),
    ("ATTO", 1e-18),
];

/// The size of a file's length unit and plane angle unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Units {
    pub metres: f64,
    pub radians: f64,
}

impl Default for Units {
    fn default() -> Self {
        Self {
            metres: 1.0,
            radians: 1.0,
        }
    }
}

impl Units {
    /// A length in metres.
    pub fn length(self, value: f64) -> f64 {
        // 1000 is exact in binary and 0.001 is not, so millimetres are divided.
        let per_metre = (1.0 / self.metres).round();
        if 1.0 / per_metre == self.metres {
            value / per_metre
        } else {
            value * self.metres
        }
    }

    /// An angle in radians.
    pub fn angle(self, value: f64) -> f64 {
        value * self.radians
    }
}

/// What holds for a whole file.
#[derive(Debug, Clone)]
pub struct Project {
    pub units: Units,
    /// In metres.
    pub precision: f64,
    /// The instance that is the plane angle unit.
    pub angle_unit: Option<u64>,
    pub warnings: Vec<Finding>,
}

#[derive(Clone, Copy)]
struct Quantity {
    unit_type: &'static str,
    base_unit: &'static str,
    name: &'static str,
}

const LENGTH: Quantity = Quantity {
    unit_type: "LENGTHUNIT",
    base_unit: "METRE",
    name: "length",
};
const ANGLE: Quantity = Quantity {
    unit_type: "PLANEANGLEUNIT",
    base_unit: "RADIAN",
    name: "plane angle",
};

impl Model {
    #[doc(hidden)]
    pub fn project(&self) -> Result<&Project> {
        self.project
            .get_or_init(|| read_project(self))
            .as_ref()
            .map_err(Clone::clone)
    }
}

fn read_project(model: &Model) -> Result<Project> {
    let mut warnings = Vec::new();
    let mut projects = model.ids_of(Entity::IfcProject);
    let project = projects.next().map(|id| model.record(id)).transpose()?;
    let mut warn = |message: String| {
        let span = project
            .as_ref()
            .map_or(Span::default(), |project| project.span_of("UnitsInContext"));
        warnings.push(
            model
                .finding(
                    code::UNITS,
                    project.as_ref().map(|project| project.id),
                    span,
                    message,
                )
                .into_warning(),
        );
    };
    if let Some(second) = projects.next() {
        warn(format!(
            "#{second} is a second IfcProject; the units of this one are used"
        ));
    }
    let assignment = match &project {
        Some(project) => project.optional("UnitsInContext", |project, name| {
            project.entity(name, Entity::IfcUnitAssignment)
        })?,
        None => model
            .ids_of(Entity::IfcUnitAssignment)
            .next()
            .map(|id| model.record(id))
            .transpose()?,
    };
    if let (None, Some(assignment)) = (&project, &assignment) {
        warn(format!(
            "there is no IfcProject; the units of #{} are used",
            assignment.id
        ));
    }
    let mut assigned = |quantity: Quantity| -> Result<_> {
        let unit = assignment
            .as_ref()
            .map(|assignment| assigned_unit(assignment, quantity))
            .transpose()?
            .flatten();
        if unit.is_none() {
            warn(format!(
                "no {} unit is assigned; the {} is assumed",
                quantity.name,
                quantity.base_unit.to_lowercase()
            ));
        }
        Ok(unit.unzip())
    };
    let ((_, metres), (angle_unit, radians)) = (assigned(LENGTH)?, assigned(ANGLE)?);
    let units = Units {
        metres: metres.unwrap_or(1.0),
        radians: radians.unwrap_or(1.0),
    };
    let precision =
        stated_precision(model, project.as_ref()).map(|precision| units.length(precision));
    let precision = precision
        .filter(|precision| precision.is_normal())
        .unwrap_or(DEFAULT_PRECISION);
    Ok(Project {
        units,
        precision,
        angle_unit,
        warnings,
    })
}

/// The instance and size of the assignment's unit for `quantity`.
fn assigned_unit(assignment: &Record, quantity: Quantity) -> Result<Option<(u64, f64)>> {
    let (mut found, mut unreadable) = (None, None);
    for item in assignment.items("Units")? {
        if item
            .reference()
            .and_then(|id| assignment.model.entity_of(id))
            == Some(Entity::Other)
        {
            continue;
        }
        match assignment.follow("Units", item, Entity::IfcNamedUnit) {
            Ok(unit)
                if unit
                    .enumeration("UnitType")
                    .is_ok_and(|stated| stated == quantity.unit_type) =>
            {
                let size = size(&unit, quantity, 0)?;
                if let Some((first, _)) = found.filter(|(_, first_size)| *first_size != size) {
                    return Err(assignment.invalid(
                        "Units",
                        format_args!(
                            "holds two {} units, #{first} and #{}",
                            quantity.name, unit.id
                        ),
                    ));
                }
                found = Some((unit.id, size));
            }
            Ok(unit) => unreadable = unreadable.or(unit.enumeration("UnitType").err()),
            Err(error) => unreadable = Some(error),
        }
    }
    // A unit that cannot be read matters only if it may be the one that is wanted.
    unreadable
        .filter(|_| found.is_none())
        .map_or(Ok(found), Err)
}

fn size(unit: &Record, quantity: Quantity, depth: usize) -> Result<f64> {
    if depth > limits::REFERENCE_DEPTH {
        return Err(unit.invalid(
            "ConversionFactor",
            "leads to no SI unit: the units are defined by one another in a cycle",
        ));
    }
    if unit.entity == Entity::IfcSIUnit {
        if unit.enumeration("Name")? != quantity.base_unit {
            return Err(unit.invalid(
                "Name",
                format_args!(
                    "must be {} for a {} unit",
                    quantity.base_unit, quantity.name
                ),
            ));
        }
        return Ok(unit
            .optional("Prefix", |unit, name| unit.choice(name, &PREFIXES))?
            .unwrap_or(1.0));
    }
    if !unit.entity.is_a(Entity::IfcConversionBasedUnit) {
        return Err(unit.error(
            ErrorKind::Unsupported,
            "",
            "the unit has no stated relation to an SI unit",
        ));
    }
    if unit
        .optional("ConversionOffset", Record::number)?
        .is_some_and(|offset| offset != 0.0)
    {
        return Err(unit.error(
            ErrorKind::Unsupported,
            "ConversionOffset",
            format!("a {} unit with an offset is not supported", quantity.name),
        ));
    }
    let factor = unit.entity("ConversionFactor", Entity::IfcMeasureWithUnit)?;
    let size = factor.positive("ValueComponent")?
        * size(
            &factor.entity("UnitComponent", Entity::IfcNamedUnit)?,
            quantity,
            depth + 1,
        )?;
    if size.is_normal() {
        Ok(size)
    } else {
        Err(factor.invalid(
            "ValueComponent",
            "is too large or too small to compute with",
        ))
    }
}

/// The first precision stated by a context of the project or, failing that, by any context.
fn stated_precision(model: &Model, project: Option<&Record>) -> Option<f64> {
    let listed = project
        .and_then(|project| project.items("RepresentationContexts").ok())
        .unwrap_or_default();
    let mut contexts = listed
        .iter()
        .filter_map(|item| item.reference())
        .chain(model.ids_of(Entity::IfcGeometricRepresentationContext));
    contexts.find_map(|id| model.record(id).ok()?.positive("Precision").ok())
}
