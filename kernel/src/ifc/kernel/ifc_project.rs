//! IfcProject: the units and the precision that hold for a whole file. All releases have it.

use crate::file::{Entity, Finding, Model, Record, Result, Span, code};
use crate::ifc::measure_resource::{ANGLE, LENGTH, Quantity, Units, assigned_unit};

/// The precision of a file that states none, in metres.
pub(crate) const DEFAULT_PRECISION: f64 = 1e-5;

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

impl Model {
    #[doc(hidden)]
    pub fn project(&self) -> Result<&Project> {
        self.cache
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
