//! The writing question: here is a design; what IFC file do you make of it? (docs/exporters.md)
//!
//! The file is judged by its geometry alone, so it may have other segments, units and coordinates than the design.

#[cfg(test)]
mod faults;
mod inspection;
#[cfg(test)]
mod tests;
mod trial;
mod verdict;

use ifc_gauge_kernel::{Error, Model};

use super::curve::Curve;
use super::definition::{Definition, Form};
use crate::cases::{Row, Subject};
use crate::error::Result;
use crate::judgement::{Judgement, Terms};
use crate::protocol::{Answer, Point, Request, Sample};
use crate::record::Flaw;
use crate::sheet::Line;
pub(crate) use inspection::Inspection;
pub(crate) use verdict::unanswered;
#[cfg(feature = "cli")]
use {super::definition::Answered, crate::plot::Plot, crate::record::CaseResult};

pub(super) struct Writing;

impl Definition for Writing {
    fn form(&self) -> &Form {
        &Form {
            command: "write",
            instance: "design",
            asked_at: None,
            table: "designs.csv",
            columns: &[],
        }
    }

    fn subject(&self, _: &Row, _: &str) -> Subject {
        Subject::Writing
    }

    /// The points of the design itself.
    fn answer(&self, model: &Model, request: &Request) -> Result<Answer, Error> {
        Curve.answer(model, request)
    }

    fn filled_in(&self, _: Line) -> Result<Point> {
        Ok(Point::default())
    }

    fn judge_points(&self, _: &[Sample], _: &[Point], _: Terms) -> Judgement {
        Judgement::failed(Flaw::PointCount, "gave points in place of a file".into())
    }

    fn judge_file(
        &self,
        request: &Request,
        expected: &[Sample],
        file: &[u8],
        terms: Terms,
    ) -> Option<Judgement> {
        Some(verdict::judge(
            request.design.as_ref()?,
            expected,
            file,
            terms,
        ))
    }

    #[cfg(feature = "cli")]
    fn plots(&self, case: &CaseResult, answers: &[Answered]) -> Vec<Plot> {
        Curve.plots(case, answers)
    }
}
