//! The plots of a solid: each wrong mesh over the true outline, from above and from the front.

use ifc_gauge_kernel::Model;

use super::outline::{self, ELEVATION, PLAN};
use super::tessellate::Division;
use crate::plot::{Plot, diagram::View};
use crate::questions::definition::{Answered, expected_series};
use crate::record::CaseResult;

pub(super) fn all(case: &CaseResult, answers: &[Answered]) -> Vec<Plot> {
    let model = Model::from_bytes("case", case.file.bytes()).ok();
    let Some(truth) = model.and_then(|model| super::mesh(&model, case.curve, Division::SMOOTH))
    else {
        return Vec::new();
    };
    let plot = |(view, axes): (View, [usize; 2])| {
        let mut expected = expected_series(case, joined(&outline::lines(&truth, axes)), Vec::new());
        if case.level.is_none() {
            expected.name = "first reading".into();
        }
        let wrong = answers.iter().filter_map(|answer| {
            let drawn = answer.result.mesh.as_ref()?;
            let lines = if axes == PLAN {
                &drawn.plan
            } else {
                &drawn.elevation
            };
            let worst = drawn.worst.map(|place| axes.map(|axis| place[axis]));
            Some(answer.series(joined(lines), worst.into_iter().collect()))
        });
        view.plot([expected].into_iter().chain(wrong).collect())
    };
    [(View::Plan, PLAN), (View::Elevation, ELEVATION)]
        .map(plot)
        .into()
}

fn joined(lines: &[Vec<[f64; 2]>]) -> Vec<[f64; 2]> {
    lines.join(&[f64::NAN; 2])
}
