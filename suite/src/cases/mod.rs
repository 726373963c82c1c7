//! The cases: what is asked of an implementation, and what it should answer (docs/writing-cases.md).

mod by_kernel;
pub(crate) mod design;
mod expected;
mod kinds;
mod load;
mod open_axes;
pub(crate) mod render;
mod row;
mod select;
mod solid_form;
mod solids;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::DesignedAlignment;

use crate::error::{Error, Result};
use crate::protocol::{Dialect, Question, Request};
pub(crate) use by_kernel::jumps;
pub(crate) use expected::{REJECT, Reading};
pub(crate) use kinds::{Doubt, DoubtReading, Level, Subject, Verdict};
pub(crate) use load::Suite;
pub(crate) use open_axes::without_open_axes;
use render::Rendered;
pub(crate) use row::Row;
pub(crate) use select::{Choice, Shard};
pub(crate) use solid_form::SolidForm;

/// Where along an invalid case's curve to ask, so that the request looks like any other.
const DECOY_FRACTIONS: [f64; 7] = [0.0, 0.125, 0.25, 0.5, 0.75, 0.875, 1.0];

/// One row of a case table in one dialect.
#[derive(Clone)]
pub(crate) struct Case {
    /// `id@dialect`.
    pub name: String,
    pub row: Arc<Row>,
    pub dialect: Dialect,
    /// The row's verdict, unless the case is open in this dialect.
    pub verdict: Verdict,
    pub doubt: Option<String>,
    /// One for a valid case, one per reading for an open case, none for an invalid case.
    pub readings: Vec<Reading>,
    /// Whether those come from the kernel, since the oracle has not been run on a user's table.
    pub is_expected_by_kernel: bool,
    pub is_of_course: bool,
    /// What is wrong with the expected values. It stops only the runs that choose this case.
    unready: Option<String>,
    rendered: Arc<OnceLock<Result<Rendered, String>>>,
}

impl Case {
    /// The case as an IFC file, made on first use.
    pub(crate) fn rendered(&self) -> Result<&Rendered> {
        let row = &self.row;
        let rendered = self.rendered.get_or_init(|| match &row.file {
            None if self.is_design() => design::render(&row.id, &row.cells),
            None => match row.solid {
                Some(form) => render::solid::render(&row.cells, form, self.dialect),
                None => render::from_row(&row.cells, self.dialect),
            },
            Some(file) if self.is_as_written() => Ok(Rendered {
                file: file.bytes.clone(),
                curve: file.curve,
            }),
            Some(file) => render::convert(&file.bytes, file.curve, self.dialect),
        });
        rendered.as_ref().map_err(|why| self.error(why))
    }

    pub(crate) fn is_design(&self) -> bool {
        self.row.question == Question::Writing
    }

    /// What a writer is given, if the case is of the writing question.
    pub(crate) fn design(&self) -> Result<Option<DesignedAlignment>> {
        let design = || design::from_row(&self.row.id, &self.row.cells);
        let design = self.is_design().then(design).transpose();
        design.map_err(|why| self.error(&why))
    }

    /// Only a valid case has a level.
    pub(crate) fn level(&self) -> Option<Level> {
        (self.verdict == Verdict::Valid).then_some(self.row.level)
    }

    /// Whether the case can be run: it renders, and has its expected values.
    pub(crate) fn check(&self) -> Result<()> {
        self.rendered()?;
        self.unready
            .as_ref()
            .map_or(Ok(()), |why| Err(self.error(why)))
    }

    fn error(&self, why: &str) -> Error {
        Error::new(format!("{}: case {}: {why}", self.row.place, self.name))
    }

    /// The question that an implementation gets.
    pub(crate) fn request(&self) -> Result<Request> {
        self.check()?;
        let Rendered { file, curve, .. } = self.rendered()?;
        let model = Model::from_bytes(&self.name, file.clone()).ok();
        let entity = model.as_ref().and_then(|model| model.entity_name(*curve));
        // The kernel has no table of a solid's product, and would name it in upper case.
        let entity = entity.filter(|_| self.row.solid.is_none());
        let entity = entity.unwrap_or_else(|| self.usual_entity().to_owned());
        let mut request = Request::new(file.clone(), *curve, entity, self.dialect, Vec::new());
        request.question = self.row.question;
        request.design = self.design()?;
        request.case.clone_from(&self.name);
        if let Some(file) = self.row.file.as_ref().filter(|_| self.is_as_written()) {
            request.format = file.format;
        }
        request.distances = match self.readings.iter().find(|reading| !reading.rejects()) {
            Some(reading) => reading
                .samples
                .iter()
                .map(|sample| sample.distance)
                .collect(),
            None if !self.row.at.is_empty() => self.row.at.clone(),
            None => {
                let curve = model.and_then(|model| request.curve_in(&model).ok());
                let length = curve.map_or(1.0, |curve| curve.length());
                DECOY_FRACTIONS.map(|part| part * length).to_vec()
            }
        };
        Ok(request)
    }

    fn is_as_written(&self) -> bool {
        self.row.dialects.first() == Some(&self.dialect)
    }

    /// What to call the instance asked about when the file is too broken to tell.
    fn usual_entity(&self) -> &str {
        match self.dialect {
            Dialect::Legacy | Dialect::Layout => "IfcAlignment",
            Dialect::Geometry => "IfcCompositeCurve",
            Dialect::Curve => self.row.entity().unwrap_or("IfcCurve"),
            Dialect::Ifc2x3 | Dialect::Ifc4 | Dialect::Ifc4x3 => "IfcBuildingElementProxy",
        }
    }
}
