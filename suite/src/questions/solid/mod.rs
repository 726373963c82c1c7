//! The solid question: which triangles make up this product? (docs/solids.md)
//!
//! The oracle gives a few points of the solid's curve. The kernel supplies the rest, if it meets them.

mod chart;
mod convention;
mod faces;
mod judge;
mod outline;
mod path;
#[cfg(feature = "cli")]
mod plots;
mod read;
mod rings;
mod surface;
mod tessellate;
#[cfg(test)]
mod tests;

use glam::DVec3;
use ifc_gauge_kernel::{Error, Model};

use super::definition::{Definition, Form};
use crate::cases::{Reading, Row, Subject};
use crate::error::Result;
use crate::judgement::{Judgement, Scores, Terms, allowed};
use crate::protocol::{Answer, Mesh, Point, Quantity, Request, Sample};
use crate::record::{Flaw, MeshOutline, Outcome};
use crate::sheet::Line;
pub(crate) use convention::Convention;
use judge::{Findings, Limits};
use read::Parameters;
pub(crate) use read::item;
pub(crate) use tessellate::Division;
#[cfg(feature = "cli")]
use {super::definition::Answered, crate::plot::Plot, crate::record::CaseResult};

pub(super) struct Solid;

impl Definition for Solid {
    fn form(&self) -> &Form {
        &Form {
            command: "solid",
            instance: "product",
            asked_at: None,
            table: "",
            columns: &[],
        }
    }

    fn subject(&self, row: &Row, _: &str) -> Subject {
        match row.solid {
            Some(form) if form.is_extruded() => Subject::Extrusion,
            _ => Subject::SweptDisk,
        }
    }

    fn answer(&self, model: &Model, request: &Request) -> Result<Answer, Error> {
        let other =
            || Answer::Unsupported("only the kinds of solid that the cases hold are read".into());
        Ok(mesh(model, request.curve, Division::USUAL).map_or_else(other, Answer::Mesh))
    }

    fn filled_in(&self, line: Line) -> Result<Point> {
        Err(line.cell_error(
            "case",
            "is a solid, which is answered by a mesh file and not in a table",
        ))
    }

    fn judge_points(&self, _: &[Sample], _: &[Point], _: Terms) -> Judgement {
        Judgement::failed(
            Flaw::PointCount,
            "gave points for a solid, and no mesh".into(),
        )
    }

    fn judge_mesh(
        &self,
        request: &Request,
        reading: &Reading,
        got: &Mesh,
        terms: Terms,
    ) -> Option<Judgement> {
        let why =
            "a mesh cannot be judged here, since the kernel does not meet the expected values";
        let unjudged = || Judgement::new(Outcome::Unsupported, Some(why.into()));
        Some(judge(request, reading, got, terms.tolerance).unwrap_or_else(unjudged))
    }

    #[cfg(feature = "cli")]
    fn plots(&self, case: &CaseResult, answers: &[Answered]) -> Vec<Plot> {
        plots::all(case, answers)
    }
}

/// The kernel's mesh of a product.
pub(crate) fn mesh(model: &Model, product: u64, division: Division) -> Option<Mesh> {
    let solid = read::solid(model, product, Parameters::Accumulated)?;
    Some(tessellate::mesh(&solid, division))
}

/// `None` unless the solid's curve passes through every one of the oracle's points.
pub(crate) fn judge(
    request: &Request,
    reading: &Reading,
    got: &Mesh,
    tolerance: f64,
) -> Option<Judgement> {
    let model = Model::from_bytes("case", request.file.clone()).ok()?;
    let limits = Limits {
        tolerance,
        rounding: allowed(2.0 * path::ACCURACY, &reading.samples),
        unit: model.project().ok()?.units.metres,
    };
    let is_met_by = |solid: &surface::Solid| {
        let place = |Sample { point, .. }: &Sample| Some(DVec3::new(point.x?, point.y?, point.z?));
        let mut places = reading.samples.iter().map(place);
        places.all(|place| place.is_some_and(|place| solid.off_curves(place) <= limits.rounding))
    };
    let solid = read::solid(&model, request.curve, Parameters::under(&reading.name))?;
    // A reading of the parameters may leave out the part of the directrix that has the points.
    if !is_met_by(&solid) {
        read::solid(&model, request.curve, Parameters::Ignored).filter(is_met_by)?;
    }

    let Findings { flaw, worst, sag } = judge::measure(&solid, got, limits);
    let mut scores = Scores::new(tolerance + limits.rounding, None);
    scores.measured(
        Quantity::Position,
        [(0.0, worst.map(|(_, gap)| gap))].into_iter(),
    );
    let mesh = flaw.is_some().then(|| MeshOutline {
        plan: outline::lines(got, outline::PLAN),
        elevation: outline::lines(got, outline::ELEVATION),
        worst: worst.map(|(place, _)| place.to_array()),
    });
    if let Some((flaw, why)) = flaw {
        let named = other_convention(&solid, got, limits)
            .map(|it| format!("the mesh is the right solid, but {it}: {why}"));
        scores.fail_position(flaw, named.unwrap_or(why));
    }
    Some(Judgement {
        expected: reading.samples.clone(),
        mesh,
        chord_stray: sag,
        ..scores.conclude(false)
    })
}

/// The axes and unit in which a wrong mesh would be right.
fn other_convention(solid: &surface::Solid, got: &Mesh, limits: Limits) -> Option<Convention> {
    let fitting = Convention::fitting(got, &tessellate::mesh(solid, Division::USUAL), limits.unit);
    let is_right = |convention: &Convention| {
        let flaw = judge::measure(solid, &convention.undo(got, limits.unit), limits).flaw;
        matches!(
            flaw,
            None | Some((Flaw::SinglePrecision | Flaw::OpenEnds, _))
        )
    };
    let is_other = |it: &Convention| it.undo(got, limits.unit) != *got;
    fitting.into_iter().filter(is_other).find(is_right)
}
