//! The plots of one case: expected against got, and the error along the curve.

use super::sampling;
use crate::cases::Subject;
use crate::plot::diagram::{self, View};
use crate::plot::{Axis, Plot, Series, Style};
use crate::protocol::{Polyline, Quantity, Sample};
use crate::questions::definition::{Answered, expected_series};
use crate::record::{Aspect, CaseResult, Outcome};

/// About as many marks as fit side by side.
const MOST_MARKS: usize = 40;

pub(super) fn all(case: &CaseResult, answers: &[Answered]) -> Vec<Plot> {
    if case.expected.is_empty() {
        return Vec::new();
    }
    let curve = &sampling::expected(case).unwrap_or_else(|| {
        // Distances may be asked in any order.
        let mut samples = case.expected.clone();
        samples.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        samples
    });
    let mut plots: Vec<Plot> = views(case)
        .into_iter()
        .map(|view| compared(view, case, curve, answers))
        .collect();
    let gives_cant = answers
        .iter()
        .any(|answer| answer.result.worst(Quantity::Cant).is_some());
    let main = if case.subject == Subject::Cant && gives_cant {
        Quantity::Cant
    } else {
        Quantity::Position
    };
    plots.extend(
        Quantity::ALL
            .into_iter()
            .filter_map(|quantity| errors(quantity, main, answers)),
    );
    plots
}

/// The diagrams that show what the case is about.
fn views(case: &CaseResult) -> Vec<View> {
    let heights = || case.expected.iter().filter_map(|sample| sample.point.z);
    let climbs = heights().reduce(f64::min) != heights().reduce(f64::max);
    let cant = [View::RightRail, View::Bank]
        .into_iter()
        .find(|view| view.shows(&case.expected));
    match (case.subject, cant) {
        (Subject::Vertical, _) if View::Profile.shows(&case.expected) => vec![View::Profile],
        (Subject::Cant, Some(View::Bank)) if climbs => vec![View::Bank, View::Profile],
        (Subject::Cant, Some(cant)) => vec![cant],
        _ => [Some(View::Plan), climbs.then_some(View::Profile), cant]
            .into_iter()
            .flatten()
            .collect(),
    }
}

fn compared(view: View, case: &CaseResult, curve: &[Sample], answers: &[Answered]) -> Plot {
    let expected =
        |view: View| expected_series(case, view.places(curve), view.places(&case.expected));
    let is_cant = view == View::RightRail;
    let mut series = vec![expected(view)];
    if is_cant {
        series[0].name += ", right rail";
        series.push(Series {
            name: "left rail".into(),
            style: Style::ExpectedDashed,
            ..expected(View::LeftRail)
        });
    }
    for answer in answers {
        let mut points = view.places(&answer.result.got);
        if is_cant {
            points.extend(View::LeftRail.places(&answer.result.got));
        }
        let line = answer
            .result
            .polyline
            .as_ref()
            .map(|polyline| vertices(view, polyline));
        let how = match line {
            Some(_) => ", polyline",
            None if view == View::Profile && answer.is_at_track_centre => ", track centre",
            None => "",
        };
        series.push(Series {
            name: format!("{}{how}", answer.label),
            ..answer.series(line.unwrap_or_default(), points)
        });
    }
    view.plot(series)
}

fn vertices(view: View, polyline: &Polyline) -> Vec<[f64; 2]> {
    match view {
        View::Plan if polyline.plan.is_empty() => {
            polyline.space.iter().map(|&[x, y, _]| [x, y]).collect()
        }
        View::Plan => polyline.plan.clone(),
        View::Profile => polyline.profile.clone(),
        _ => Vec::new(),
    }
}

/// The `main` quantity is always plotted, and another where it is the first to fail.
fn errors(quantity: Quantity, main: Quantity, answers: &[Answered]) -> Option<Plot> {
    let measured = |answer: &Answered<'_>| -> Option<usize> {
        answer
            .result
            .aspects
            .iter()
            .position(|aspect| aspect.quantity == quantity && !aspect.errors.is_empty())
    };
    let aspects: Vec<(&Answered, &Aspect)> = answers
        .iter()
        .filter_map(|answer| Some((answer, &answer.result.aspects[measured(answer)?])))
        .collect();
    let is_first_failure = |(answer, _): &(&Answered, &Aspect)| {
        let failed = answer
            .result
            .aspects
            .iter()
            .find(|aspect| aspect.outcome == Outcome::Fail);
        failed.is_some_and(|aspect| aspect.quantity == quantity)
    };
    let is_wrong = aspects.iter().any(is_first_failure);
    let is_wanted = is_wrong || quantity == main;
    let (_, first) = aspects.first().filter(|_| is_wanted)?;

    let series = |(answer, aspect): &(&Answered, &Aspect)| {
        let mut errors = aspect.errors.clone();
        errors.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let worst = |near: &[[f64; 2]]| near.iter().copied().max_by(|a, b| a[1].total_cmp(&b[1]));
        let points = errors
            .chunks(errors.len().div_ceil(MOST_MARKS))
            .filter_map(worst)
            .collect();
        // A polyline's errors come from its plan and its profile by turns, and make no line.
        let line = if answer.result.polyline.is_some() {
            Vec::new()
        } else {
            errors
        };
        answer.series(line, points)
    };
    let series: Vec<Series> = aspects.iter().map(series).collect();
    let largest = aspects
        .iter()
        .filter_map(|(_, aspect)| aspect.worst)
        .fold(first.allowed, f64::max);
    let title = format!("Error of {} along the curve", quantity.name());
    let plot = Plot::new(
        title,
        diagram::distances(&series),
        Axis::errors(quantity, largest),
        series,
    );
    let is_shared = aspects
        .iter()
        .all(|(answer, _)| answer.tolerance == aspects[0].0.tolerance);
    Some(Plot {
        tolerance: is_shared.then_some(first.allowed),
        ..plot
    })
}
