use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI};

use super::*;
use crate::cases::render;

/// Judges a polyline on the curve that `cells` describe and `expected` samples.
fn drawn(cells: &str, dialect: Dialect, expected: Reading, polyline: Polyline) -> Judgement {
    let cell = |pair: &str| {
        pair.split_once('=')
            .map(|(k, v)| (k.to_owned(), v.to_owned()))
            .unwrap()
    };
    let cells: BTreeMap<String, String> = cells.split(',').map(cell).collect();
    let rendered = render::from_row(&cells, dialect).unwrap();
    let request = Request::new(
        rendered.file,
        rendered.curve,
        cells["entity"].clone(),
        dialect,
        Vec::new(),
    );
    let expectation = Expectation {
        request: &request,
        verdict: Verdict::Valid,
        readings: &[expected],
    };
    judge(
        expectation,
        &Answer::Polyline(polyline).into(),
        &offering([]),
        DEFAULT_TOLERANCE,
    )
}

/// The point at an angle along a left turn of 100 m radius from the origin.
fn on_arc(angle: f64) -> [f64; 2] {
    [100.0 * angle.sin(), 100.0 * (1.0 - angle.cos())]
}

fn chords(count: usize, from: f64, to: f64, at: impl Fn(f64) -> [f64; 2]) -> Vec<[f64; 2]> {
    (0..=count)
        .map(|n| at(from + (to - from) * n as f64 / count as f64))
        .collect()
}

fn arc(turn: f64, plan: Vec<[f64; 2]>) -> Judgement {
    let cells = format!(
        "entity=IfcCircularArcSegment2D,startpoint=0 0,startdirection=0,segmentlength={},radius=100,isccw=true",
        100.0 * turn
    );
    let sample = |angle| {
        (
            100.0 * angle,
            Point::new(on_arc(angle)[0], on_arc(angle)[1]),
        )
    };
    let expected = reading("", [0.0, turn / 2.0, turn].map(sample));
    drawn(
        &cells,
        Dialect::Legacy,
        expected,
        Polyline {
            plan,
            ..Polyline::default()
        },
    )
}

fn flaw_on_arc(turn: f64, plan: Vec<[f64; 2]>) -> Option<Flaw> {
    let judgement = arc(turn, plan);
    assert_eq!(
        judgement.outcome,
        if judgement.flaw.is_some() { Fail } else { Pass }
    );
    judgement.flaw
}

/// With n chords, an arc of 100 m radius that turns by θ strays 100·(1 − cos(θ/2n)).
#[test]
fn chords_are_held_to_the_tolerance_and_their_stray_is_measured() {
    for (turn, count) in [(1.0, 1200), (TAU, 7200), (2.5 * TAU, 18000), (0.0008, 1)] {
        let flaw = flaw_on_arc(turn, chords(count, 0.0, turn, on_arc));
        assert_eq!(flaw, None, "{turn} in {count}");
    }
    let repeated = chords(1200, 0.0, 1.0, on_arc)
        .into_iter()
        .flat_map(|vertex| [vertex; 2]);
    assert_eq!(flaw_on_arc(1.0, repeated.collect()), None);
    for count in [4, 20, 1000] {
        let judgement = arc(1.0, chords(count, 0.0, 1.0, on_arc));
        let sagitta = 100.0 * (1.0 - (0.5 / count as f64).cos());
        assert_eq!(judgement.flaw, Some(Flaw::TooFewChords));
        assert!((judgement.chord_stray.unwrap() / sagitta - 1.0).abs() < 1e-6);
        assert_eq!(judgement.aspects[0].worst, judgement.chord_stray);
    }
}

#[test]
fn close_vertices_do_not_hide_coarse_chords() {
    let mut plan = chords(20, 0.0, 1.0, on_arc);
    plan[7][1] += 1e-4;
    let judgement = arc(1.0, plan);
    assert_eq!(judgement.chord_stray, None);
    assert!(judgement.aspects[0].worst.unwrap() > 0.03);
}

#[test]
fn a_close_vertex_at_a_corner_is_measured_from_the_corner() {
    let corner = |distance, x, y| (distance, Point::new(x, y));
    let corners = [
        corner(0.0, 0.0, 0.0),
        corner(700.0, 700.0, 0.0),
        corner(1200.0, 300.0, 300.0),
    ];
    let plan = vec![[0.0, 0.0], [700.00002, 0.0], [300.0, 300.0]];
    let judgement = drawn(
        "entity=IfcPolyline,points=0 0|700 0|300 300",
        Dialect::Curve,
        reading("", corners),
        Polyline {
            plan,
            ..Polyline::default()
        },
    );
    assert!(
        (judgement.aspects[0].worst.unwrap() - 2e-5).abs() < 1e-9,
        "{:?}",
        judgement.message
    );
}

#[test]
fn a_close_vertex_at_a_crossing_is_measured_from_its_own_stretch() {
    // Three quarters of a turn end at (-100, 100), and a line leaves there through the arc.
    let (end, far, turn) = (on_arc(1.5 * PI), [200.0, 100.0], 150.0 * PI);
    let ends = [
        (0.0, Point::new(0.0, 0.0)),
        (turn + 300.0, Point::new(far[0], far[1])),
    ];
    let mut plan = chords(12_000, 0.0, 1.5 * PI, on_arc);
    // The vertex that fails first is measured, and this one lies 1 mm from the line.
    plan[4000] = on_arc(FRAC_PI_2 + 1e-5);
    plan[4000][0] += 2e-5;
    plan.push(far);
    let cells = format!(
        "entity=IfcIndexedPolyCurve,points.coordlist=0 0|80 160|{} {}|200 100,segments=IfcArcIndex(1 2 3)|IfcLineIndex(3 4)",
        end[0], end[1]
    );
    let polyline = Polyline {
        plan,
        ..Polyline::default()
    };
    let judgement = drawn(&cells, Dialect::Curve, reading("", ends), polyline);
    let worst = judgement.aspects[0].worst.unwrap();
    assert!((worst - 2e-5).abs() < 1e-9, "{:?}", judgement.message);
}

#[test]
fn a_dishonest_polyline_fails_for_its_own_reason() {
    let changed = |change: fn(&mut Vec<[f64; 2]>)| {
        let mut plan = chords(20, 0.0, 1.0, on_arc);
        change(&mut plan);
        plan
    };
    for (turn, plan, flaw) in [
        (1.0, chords(1, 0.0, 1.0, on_arc), Flaw::TooFewChords),
        (1.0, chords(3, 0.0, 1.0, on_arc), Flaw::TooFewChords),
        (
            1.0,
            changed(|plan| drop(plan.drain(8..20))),
            Flaw::TooFewChords,
        ),
        (TAU + 1.0, chords(20, 0.0, 1.0, on_arc), Flaw::TooFewChords),
        (TAU, vec![[0.0, 0.0]], Flaw::TooFewChords),
        (1.0, chords(20, 1.0, 0.0, on_arc), Flaw::Backwards),
        (TAU, chords(20, TAU, 0.0, on_arc), Flaw::Backwards),
        (1.0, changed(|plan| plan.swap(5, 9)), Flaw::DoublesBack),
        (1.0, chords(20, 0.0, 0.9, on_arc), Flaw::WrongEnds),
        (1.0, chords(20, 0.0, 1.1, on_arc), Flaw::Off(Position)),
        (1.0, changed(|plan| plan[7][1] += 1e-4), Flaw::Off(Position)),
        (1.0, changed(|plan| plan[7][1] = 1e308), Flaw::Off(Position)),
        (
            1.0,
            changed(|plan| plan[7][1] = f64::NAN),
            Flaw::Missing(Position),
        ),
        (1.0, Vec::new(), Flaw::Missing(Position)),
    ] {
        assert_eq!(
            flaw_on_arc(turn, plan.clone()),
            Some(flaw),
            "{turn}: {plan:?}"
        );
    }
}

#[test]
fn a_whole_conic_may_be_drawn_from_anywhere_but_only_forwards_and_all_round() {
    let outcome = |count, from, to| {
        let plan = chords(count, from, to, |u| [40.0 * u.cos(), 20.0 * u.sin()]);
        let expected = reading("", [(0.0, Point::new(40.0, 0.0))]);
        let polyline = Polyline {
            plan,
            ..Polyline::default()
        };
        drawn(
            "entity=IfcEllipse,semiaxis1=40,semiaxis2=20",
            Dialect::Curve,
            expected,
            polyline,
        )
        .outcome
    };
    assert_eq!(outcome(6000, 0.0, TAU), Pass);
    assert_eq!(outcome(5999, 0.0, TAU * 5999.0 / 6000.0), Pass);
    assert_eq!(outcome(6000, FRAC_PI_2, FRAC_PI_2 + TAU), Pass);
    assert_eq!(outcome(6000, 0.05, 0.05 + TAU), Pass);
    assert_eq!(
        [
            outcome(6000, TAU, 0.0),
            outcome(6000, 0.5, TAU - 0.5),
            outcome(6000, 0.0, 2.0 * TAU)
        ],
        [Fail; 3]
    );
}

#[test]
fn a_profile_is_judged_beside_its_plan() {
    // A sag of 1000 m from level: z = 5 + s² / 2000.
    let cells = "entity=IfcAlignment2DVerSegParabolicArc,startdistalong=0,horizontallength=100,\
                 startheight=5,startgradient=0,parabolaconstant=1000,isconvex=false";
    let height = |s: f64| [s, 5.0 + s * s / 2000.0];
    let judged = |profile, end_height| {
        let expected = reading(
            "",
            [(
                100.0,
                Point {
                    z: Some(end_height),
                    ..Point::new(100.0, 0.0)
                },
            )],
        );
        let polyline = Polyline {
            plan: vec![[0.0, 0.0], [100.0, 0.0]],
            profile,
            ..Polyline::default()
        };
        drawn(cells, Dialect::Legacy, expected, polyline)
    };
    assert_eq!(judged(chords(400, 0.0, 100.0, height), 10.0).outcome, Pass);
    assert_eq!(judged(chords(450, -5.0, 110.0, height), 10.0).outcome, Pass);
    assert_eq!(
        judged(chords(1, 0.0, 100.0, height), 10.0).flaw,
        Some(Flaw::TooFewChords)
    );
    // One chord that passes by the whole plan is judged where it does.
    let overhead = vec![[-5.0, 99.0], [110.0, 99.0]];
    assert_eq!(judged(overhead, 10.0).flaw, Some(Flaw::Off(Position)));
    assert_eq!(judged(Vec::new(), 10.0).flaw, Some(Flaw::Missing(Position)));
    let mut strays_backwards = chords(10, 0.0, -100.0, height);
    strays_backwards.push(height(100.0));
    assert_eq!(
        judged(strays_backwards, 10.0).flaw,
        Some(Flaw::Off(Position))
    );
    assert_eq!(judged(chords(10, 200.0, 300.0, height), 10.0).outcome, Fail);
    // The kernel stands in for the oracle only where the two agree.
    assert_eq!(
        judged(chords(10, 0.0, 100.0, height), 10.1).outcome,
        Unsupported
    );
}

/// The kernel's curve with `count` equal chords between each two joints, as distances and vertices.
fn tessellated(request: &Request, count: u32) -> Vec<(f64, Point)> {
    let model = ifc_gauge_kernel::Model::from_bytes("case", request.file.clone()).unwrap();
    let curve = request.curve_in(&model).unwrap();
    let mut joints = curve.joints();
    joints.resize(joints.len().max(2), 0.0);
    let mut vertices = Vec::new();
    for pair in joints.windows(2) {
        vertices.extend((0..=count).map(|n| {
            let distance = pair[0] + (pair[1] - pair[0]) * f64::from(n) / f64::from(count);
            let sample = curve.at(distance.min(pair[1].next_down().max(0.0)));
            (distance, Point::of(&sample.unwrap()))
        }));
    }
    vertices
}

fn as_polyline(vertices: &[(f64, Point)], dialect: Dialect) -> Answer {
    let mut polyline = Polyline::default();
    for (distance, point) in vertices {
        let (x, y) = (point.x.unwrap(), point.y.unwrap());
        if dialect == Dialect::Layout {
            polyline.plan.push([x, y]);
            polyline.profile.extend(point.z.map(|z| [*distance, z]));
        } else {
            polyline.space.push([x, y, point.z.unwrap_or(0.0)]);
        }
    }
    Answer::Polyline(polyline)
}

fn as_points(vertices: &[(f64, Point)], distances: &[f64]) -> Answer {
    let on_chord = |distance: &f64| {
        let next = vertices.partition_point(|(at, _)| at <= distance);
        let next = next.clamp(1, vertices.len() - 1);
        let ((start, from), (end, to)) = (vertices[next - 1], vertices[next]);
        let share = (distance - start) / (end - start).max(f64::MIN_POSITIVE);
        let between = |a: Option<f64>, b: Option<f64>| Some(a? + share * (b? - a?));
        Point {
            x: between(from.x, to.x),
            y: between(from.y, to.y),
            z: between(from.z, to.z),
            ..Point::default()
        }
    };
    Answer::Points(distances.iter().map(on_chord).collect())
}

fn valid_cases() -> impl Iterator<Item = (Case, Request)> {
    let cases = crate::cases::Suite::embedded().unwrap().cases.into_iter();
    let valid = cases.filter(|case| {
        case.verdict == Verdict::Valid && case.row.question == crate::Question::Curve
    });
    valid.map(|case| (case.clone(), case.request().unwrap()))
}

fn of_case(case: &Case, request: &Request, answer: Answer) -> Judgement {
    let expectation = Expectation::of(case, request);
    judge(
        expectation,
        &answer.into(),
        &offering([]),
        DEFAULT_TOLERANCE,
    )
}

#[test]
fn the_same_chords_get_the_same_outcome_as_points_and_as_a_polyline() {
    let (mut same, mut all) = (0, 0);
    for (case, request) in valid_cases() {
        let vertices = tessellated(&request, 8);
        let forms = [
            as_polyline(&vertices, case.dialect),
            as_points(&vertices, &request.distances),
        ];
        let [polyline, points] = forms.map(|answer| of_case(&case, &request, answer).outcome);
        same += usize::from(polyline == points);
        all += 1;
    }
    println!("{same} of {all} outcomes agree");
    assert!(100 * same >= 95 * all, "{same} of {all}");
}

#[test]
fn vertices_on_the_curve_are_recognised_in_the_hardest_cases() {
    let hard = [
        "circle/radius-1e12@curve",
        "ellipse/needle@curve",
        "sine/thirty-turns@geometry",
    ];
    for (n, (case, request)) in valid_cases().enumerate() {
        let is_hard = hard.contains(&case.name.as_str());
        if is_hard || n % 50 == 0 {
            let vertices = tessellated(&request, if is_hard { 5000 } else { 40 });
            let judgement = of_case(&case, &request, as_polyline(&vertices, case.dialect));
            let (name, message) = (&case.name, &judgement.message);
            assert!(judgement.chord_stray.is_some(), "{name}: {message:?}");
        }
    }
}
