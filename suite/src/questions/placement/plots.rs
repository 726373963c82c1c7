//! Where a product should stand, and where it does.

use glam::DVec2;
use ifc_gauge_kernel::Model;

use crate::plot::diagram::View;
use crate::plot::{Plot, Series, Style};
use crate::protocol::Sample;
use crate::questions::curve::sampling;
use crate::questions::definition::{Answered, expected_series};
use crate::record::CaseResult;

/// The X axis is drawn at least this long, in metres.
const SHORTEST_AXIS: f64 = 2.0;

/// The plan, with each origin and its X axis, and the heights.
pub(super) fn all(case: &CaseResult, answers: &[Answered], has_alignment: bool) -> Vec<Plot> {
    let Some(wanted) = case.expected.first() else {
        return Vec::new();
    };
    let origin = |sample: &Sample| DVec2::from(View::Plan.place(sample));
    let given = || {
        answers
            .iter()
            .filter_map(|answer| Some((answer, answer.result.got.first()?)))
    };
    // Long enough that the plot takes in every answer.
    let gaps = given().map(|(_, got)| origin(got).distance(origin(wanted)));
    let length = gaps
        .filter(|gap| gap.is_finite())
        .fold(SHORTEST_AXIS, f64::max);
    let x_axis = |sample: &Sample| {
        let ahead = sample
            .point
            .tx
            .zip(sample.point.ty)
            .map_or(DVec2::NAN, DVec2::from);
        let tip = origin(sample) + length * ahead.normalize();
        vec![origin(sample).into(), tip.into()]
    };
    let mut plan = vec![expected_series(
        case,
        x_axis(wanted),
        vec![origin(wanted).into()],
    )];
    plan.extend(
        has_alignment
            .then(|| alignment(case, wanted, length))
            .flatten(),
    );
    plan.extend(given().map(|(answer, got)| answer.series(x_axis(got), vec![origin(got).into()])));

    let height = |sample| vec![View::Profile.place(sample)];
    let mut heights = vec![expected_series(case, Vec::new(), height(wanted))];
    heights.extend(given().map(|(answer, got)| answer.series(Vec::new(), height(got))));
    let mut plan = View::Plan.plot(plan);
    plan.title = "Origin and X axis in plan".into();
    let climbs = given().any(|(answer, got)| {
        let apart = got
            .point
            .z
            .zip(wanted.point.z)
            .map(|(got, wanted)| (got - wanted).abs());
        apart > Some(answer.tolerance)
    });
    let heights = climbs.then(|| View::Profile.plot_around_all(heights));
    [plan].into_iter().chain(heights).collect()
}

/// The part of the nearest alignment that passes the expected origin.
fn alignment(case: &CaseResult, wanted: &Sample, reach: f64) -> Option<Series> {
    let model = Model::from_bytes("case", case.file.bytes()).ok()?;
    let curves = model
        .alignments()
        .into_iter()
        .filter_map(|id| model.curve(id, None).ok());
    let gap = |curve: &_| {
        let abreast = View::Plan.place(&sampling::sample(curve, wanted.distance)?);
        Some(DVec2::from(abreast).distance(View::Plan.place(wanted).into()))
    };
    let near = curves.filter_map(|curve| Some((gap(&curve)?, curve)));
    let (gap, curve) = near.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let reach = 2.0 * reach.max(gap);
    let (from, to) = (
        (wanted.distance - reach).max(0.0),
        (wanted.distance + reach).min(curve.length()),
    );
    Some(Series {
        name: "alignment".into(),
        style: Style::ExpectedDashed,
        line: View::Plan.places(&sampling::between(&curve, from, to, 20.0)),
        points: Vec::new(),
    })
}
