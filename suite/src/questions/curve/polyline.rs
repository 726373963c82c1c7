//! Judging a library that only draws a curve: by its vertices, its ends, its direction of travel and its chords.
//!
//! A chord is held to the tolerance as a point is, so the form of an answer does not change its outcome.

use glam::DVec3;
use ifc_gauge_kernel::{Curve, Model};

use super::points::{as_seen, has};
use super::trace::{Foot, Trace, View, gap};
use crate::judgement::{Judgement, Scores, Terms, allowed, metres};
use crate::protocol::{Point, Polyline, Quantity, Request, Sample};
use crate::record::{CLOSE, Flaw, Outcome};
use crate::text;

/// The most vertices, and errors, of one view that are kept for plots.
const KEPT: usize = 200;

pub(super) fn judge(
    request: &Request,
    expected: &[Sample],
    got: &Polyline,
    terms: Terms,
) -> Judgement {
    let seen = as_seen(expected, terms);
    let allowed = allowed(terms.tolerance, &seen);
    let judgement = match true_curve(request, expected, allowed) {
        Some(curve) => {
            let is_loop = ["IfcCircle", "IfcEllipse"].contains(&request.entity.as_str());
            conclude(measure(&curve, is_loop, &seen, got, terms), &seen, allowed)
        }
        None => {
            let why = "a polyline cannot be judged here, since the kernel does not meet the expected values";
            Judgement::new(Outcome::Unsupported, Some(why.into()))
        }
    };
    let polyline = Polyline {
        space: thinned(&got.space),
        plan: thinned(&got.plan),
        profile: thinned(&got.profile),
    };
    Judgement {
        expected: seen,
        polyline: Some(polyline),
        ..judgement
    }
}

/// The kernel's curve, if it passes through every one of the oracle's samples.
fn true_curve(request: &Request, expected: &[Sample], allowed: f64) -> Option<Curve> {
    let model = Model::from_bytes("case", request.file.clone()).ok()?;
    let curve = request.curve_in(&model).ok()?;
    let meets = |wanted: &Sample| {
        curve.at(wanted.distance).is_ok_and(|sample| {
            let got = Point::of(&sample);
            let has_height = wanted.point.z.is_none() || got.z.is_some();
            has_height && gap(in_space(wanted), View::Space.place(0.0, &got)) <= allowed
        })
    };
    expected.iter().all(meets).then_some(curve)
}

fn in_space(sample: &Sample) -> DVec3 {
    View::Space.place(sample.distance, &sample.point)
}

/// The errors along the curve, and the first thing that is wrong besides them.
#[derive(Default)]
struct Findings {
    errors: Vec<Foot>,
    flaw: Option<(Flaw, String)>,
    /// Whether a vertex lies off the curve, which says more than any other flaw.
    leaves_curve: bool,
    /// The farthest that a chord strays, where the vertices are right.
    stray: Option<Foot>,
}

fn views(polyline: &Polyline) -> impl Iterator<Item = (View, Vec<DVec3>)> {
    let all: [(View, Vec<DVec3>); 3] = [
        (
            View::Space,
            polyline.space.iter().copied().map(DVec3::from).collect(),
        ),
        (
            View::Plan,
            polyline
                .plan
                .iter()
                .map(|&[x, y]| DVec3::new(x, y, 0.0))
                .collect(),
        ),
        (
            View::Profile,
            polyline
                .profile
                .iter()
                .map(|&[d, z]| DVec3::new(d, 0.0, z))
                .collect(),
        ),
    ];
    all.into_iter().filter(|(_, vertices)| !vertices.is_empty())
}

fn measure(
    curve: &Curve,
    is_loop: bool,
    expected: &[Sample],
    got: &Polyline,
    terms: Terms,
) -> Findings {
    let allowed = allowed(terms.tolerance, expected);
    let needs_height = expected.iter().any(|sample| sample.point.z.is_some());
    let lack = if got.space.is_empty() && got.plan.is_empty() {
        Some("has no vertices")
    } else if views(got).any(|(_, vertices)| vertices.iter().any(|vertex| !vertex.is_finite())) {
        Some("has a vertex that is not finite")
    } else if needs_height && got.space.is_empty() && got.profile.is_empty() {
        Some("has no heights")
    } else {
        None
    };
    let mut all = Findings::default();
    if let Some(lack) = lack {
        all.flaw = Some((
            Flaw::Missing(Quantity::Position),
            format!("the polyline {lack}"),
        ));
        return all;
    }
    for (view, mut vertices) in views(got) {
        let trace = Trace::new(curve, view, terms);
        if is_loop {
            cut_at_seam(&trace, &mut vertices, allowed);
        }
        let mut findings = follow(&trace, view, vertices.clone(), allowed);
        let close = allowed - terms.tolerance + CLOSE;
        if findings.leaves_curve && findings.errors.iter().all(|foot| foot.gap <= close) {
            // The vertices fail but are close, so the chords decide the grade.
            findings
                .errors
                .extend(follow(&trace, view, vertices, close).errors);
        }
        all.errors.extend(findings.errors);
        all.leaves_curve |= findings.leaves_curve;
        all.flaw = all.flaw.or(findings.flaw).filter(|_| !all.leaves_curve);
        all.stray = farthest(all.stray.into_iter().chain(findings.stray));
    }
    all.stray = all
        .stray
        .filter(|_| all.flaw.is_none() && !all.leaves_curve);
    if let Some(stray) = all.stray.filter(|stray| stray.gap > allowed) {
        let (sag, place) = (text::length(stray.gap), metres(stray.distance));
        let why =
            format!("the vertices lie on the curve, but a chord strays {sag} at distance {place}");
        all.flaw = Some((Flaw::TooFewChords, why));
    }
    all
}

fn farthest(feet: impl Iterator<Item = Foot>) -> Option<Foot> {
    feet.max_by(|a, b| a.gap.total_cmp(&b.gap))
}

/// A whole conic has no ends, so its polyline may begin anywhere and leave out the closing chord.
/// This makes such a loop run from u = 0 to u = 2π.
fn cut_at_seam(trace: &Trace, vertices: &mut Vec<DVec3>, allowed: f64) {
    let longest = vertices
        .windows(2)
        .map(|chord| gap(chord[0], chord[1]))
        .fold(0.0, f64::max);
    let closing = gap(vertices[vertices.len() - 1], vertices[0]);
    let Some((start, end)) = trace.range().filter(|_| closing <= 1.5 * longest + allowed) else {
        return;
    };
    let seam = trace.at(start);
    let at_seam = vertices
        .iter()
        .position(|vertex| gap(*vertex, seam) <= allowed);
    let earliest = at_seam.or_else(|| {
        // Only the vertices of the first few cells are worth a search.
        let cells = Vec::from_iter(vertices.iter().map(|vertex| trace.nearest_cell(*vertex)));
        let last = cells.iter().flatten().min()? + 3;
        let early = (0..cells.len()).filter(|index| cells[*index] <= Some(last));
        let feet =
            early.filter_map(|index| Some((index, trace.nearest(vertices[index])?.distance)));
        Some(feet.min_by(|a, b| a.1.total_cmp(&b.1))?.0)
    });
    vertices.rotate_left(earliest.unwrap_or(0));
    vertices.dedup_by(|a, b| gap(*a, *b) == 0.0);
    if vertices.len() > 1 && gap(vertices[0], vertices[vertices.len() - 1]) <= allowed {
        vertices.pop();
    }
    vertices.insert(0, seam);
    vertices.push(trace.at(end));
}

/// A profile may run on beyond the plan, and is judged where both exist.
/// Returns whether its first and its last vertex are cuts through a chord, not the library's own.
fn clip(vertices: &mut Vec<DVec3>, (start, end): (f64, f64), allowed: f64) -> [bool; 2] {
    let advances = |chord: &[DVec3]| chord[0].x <= chord[1].x + allowed;
    if !vertices.windows(2).all(advances) {
        return [false; 2];
    }
    let cut = |x: f64| {
        let crosses = |chord: &&[DVec3]| chord[0].x < x - allowed && x + allowed < chord[1].x;
        let chord = vertices.windows(2).find(crosses)?;
        Some(chord[0].lerp(chord[1], (x - chord[0].x) / (chord[1].x - chord[0].x)))
    };
    let cuts = [cut(start), cut(end)];
    let is_inside = |vertex: &DVec3| (start - allowed..=end + allowed).contains(&vertex.x);
    let inside: Vec<DVec3> = vertices.iter().copied().filter(is_inside).collect();
    let has_own = !inside.is_empty();
    let clipped: Vec<DVec3> = cuts[0].into_iter().chain(inside).chain(cuts[1]).collect();
    if !clipped.is_empty() {
        *vertices = clipped;
    }
    cuts.map(|cut| cut.is_some() && has_own)
}

/// Walks along the curve from vertex to vertex.
fn follow(trace: &Trace, view: View, mut drawn: Vec<DVec3>, allowed: f64) -> Findings {
    let Some(mut range) = trace.range() else {
        return Findings::default();
    };
    let is_cut = match view {
        View::Profile => clip(&mut drawn, range, allowed),
        _ => [false; 2],
    };
    // A cut lies on a chord, so it counts towards the stray and is not asked to be on the curve.
    let (mut vertices, last) = (drawn.clone(), drawn.len() - 1);
    for (is_cut, index, distance) in [(is_cut[0], 0, range.0), (is_cut[1], last, range.1)] {
        if is_cut {
            vertices[index] = trace.at(distance);
        }
    }
    let ends = |(start, end)| {
        [(start, vertices[0]), (end, vertices[last])].map(|(distance, vertex)| Foot {
            distance,
            gap: gap(vertex, trace.at(distance)),
        })
    };
    let are_met = |ends: [Foot; 2]| ends.iter().all(|end| end.gap <= allowed);
    // A line in space may also keep to the part that has a height.
    range = trace
        .range_with_height()
        .filter(|part| are_met(ends(*part)))
        .unwrap_or(range);

    let (errors, in_order) = feet(trace, &vertices, range.0, allowed);
    let mut findings = Findings {
        leaves_curve: errors.iter().any(|foot| foot.gap > allowed),
        errors,
        ..Findings::default()
    };
    let is_reversed = || {
        let reversed: Vec<DVec3> = vertices.iter().rev().copied().collect();
        feet(trace, &reversed, range.0, allowed).1
    };
    let flaw = if findings.leaves_curve {
        None
    } else if !in_order && is_reversed() {
        Some((Flaw::Backwards, "runs against the direction of travel"))
    } else if !are_met(ends(range)) {
        Some((
            Flaw::WrongEnds,
            "does not begin and end where the curve does",
        ))
    } else if !in_order {
        Some((Flaw::DoublesBack, "doubles back"))
    } else {
        let mut distances: Vec<f64> = findings.errors.iter().map(|foot| foot.distance).collect();
        // The last vertex stands for the end, which the curve may have passed through a turn earlier.
        distances.push(range.1);
        drawn.push(drawn[last]);
        let chords = distances.windows(2).zip(drawn.windows(2));
        let strays: Vec<Foot> = chords
            .map(|(along, chord)| trace.sag((along[0], along[1]), chord[0], chord[1]))
            .collect();
        findings.stray = farthest(strays.iter().copied());
        findings.errors.extend(strays);
        None
    };
    findings.flaw = flaw.map(|(flaw, how)| (flaw, format!("the polyline {how}")));
    findings.errors.extend(ends(range));
    findings
}

/// The point of the curve at each vertex, and whether each was met after the one before.
fn feet(trace: &Trace, vertices: &[DVec3], start: f64, allowed: f64) -> (Vec<Foot>, bool) {
    let mut feet: Vec<Foot> = Vec::new();
    for vertex in vertices {
        let reached = feet.last().map_or(start, |foot| foot.distance);
        let Some(foot) = trace.meet(*vertex, reached, allowed) else {
            // The verdict is settled; the others only tell how large the error is.
            let rest = &vertices[feet.len()..];
            let some = rest.iter().step_by(rest.len().div_ceil(KEPT));
            feet.extend(some.filter_map(|vertex| trace.nearest(*vertex)));
            return (feet, false);
        };
        feet.push(foot);
    }
    (feet, true)
}

fn conclude(mut findings: Findings, expected: &[Sample], allowed: f64) -> Judgement {
    findings
        .errors
        .sort_by(|a, b| a.distance.total_cmp(&b.distance));
    let runs = findings
        .errors
        .chunks(findings.errors.len().div_ceil(KEPT).max(1));
    let peaks = runs.filter_map(|run| farthest(run.iter().copied()));
    let mut scores = Scores::new(allowed, Some("distance"));
    scores.measured(
        Quantity::Position,
        peaks.map(|foot| (foot.distance, Some(foot.gap))),
    );
    if let Some((flaw, why)) = findings.flaw {
        scores.fail_position(flaw, why);
    }
    for quantity in [Quantity::Direction, Quantity::Cant, Quantity::Bank] {
        if expected.iter().any(|sample| has(&sample.point, quantity)) {
            scores.not_offered(quantity);
        }
    }
    Judgement {
        chord_stray: findings.stray.map(|stray| stray.gap),
        ..scores.conclude(false)
    }
}

/// Whether there are vertices enough to tell one curve from another between the same ends.
pub(crate) fn shows_shape(polyline: &Polyline) -> bool {
    views(polyline).any(|(_, vertices)| vertices.len() > 4)
}

/// The kernel traces only its own reading of an open case. Another is taken if it alone explains the polyline's end.
pub(crate) fn settle_by_ends(trials: &mut [Judgement], got: &Polyline, terms: Terms) {
    let ends_alike = |trial: &Judgement| {
        let Some(end) = trial
            .expected
            .iter()
            .max_by(|a, b| a.distance.total_cmp(&b.distance))
        else {
            return false;
        };
        let allowed = allowed(terms.tolerance, &trial.expected);
        let meets = |(view, vertices): (View, Vec<DVec3>)| {
            gap(
                view.place(end.distance, &end.point),
                vertices[vertices.len() - 1],
            ) <= allowed
        };
        views(got).next().is_some() && views(got).all(meets)
    };
    if trials
        .iter()
        .any(|trial| !trial.aspects.is_empty() && ends_alike(trial))
    {
        return;
    }
    for trial in trials.iter_mut().filter(|trial| ends_alike(trial)) {
        let allowed = allowed(terms.tolerance, &trial.expected);
        trial.aspects = conclude(Findings::default(), &trial.expected, allowed).aspects;
        trial.outcome = Outcome::Pass;
    }
}

/// Evenly chosen finite vertices, the last among them.
fn thinned<const N: usize>(vertices: &[[f64; N]]) -> Vec<[f64; N]> {
    let step = vertices.len().div_ceil(KEPT);
    let chosen = vertices
        .iter()
        .enumerate()
        .filter(|(n, _)| n % step == 0 || n + 1 == vertices.len());
    chosen
        .map(|(_, vertex)| *vertex)
        .filter(|vertex| vertex.iter().all(|part| part.is_finite()))
        .collect()
}
