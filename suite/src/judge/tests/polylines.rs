use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;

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
    let question = Question {
        request: &request,
        verdict: Verdict::Valid,
        readings: &[expected],
    };
    judge(
        question,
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

fn flaw_on_arc(turn: f64, plan: Vec<[f64; 2]>) -> Option<Flaw> {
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
    let judgement = drawn(
        &cells,
        Dialect::Legacy,
        expected,
        Polyline {
            plan,
            ..Polyline::default()
        },
    );
    assert_eq!(
        judgement.outcome,
        if judgement.flaw.is_some() { Fail } else { Pass }
    );
    judgement.flaw
}

#[test]
fn an_honest_tessellation_passes() {
    for (turn, count) in [(1.0, 4), (1.0, 500), (TAU, 11), (2.5 * TAU, 24), (0.008, 1)] {
        assert_eq!(
            flaw_on_arc(turn, chords(count, 0.0, turn, on_arc)),
            None,
            "{turn} in {count}"
        );
    }
    let repeated = chords(8, 0.0, 1.0, on_arc)
        .into_iter()
        .flat_map(|vertex| [vertex; 2]);
    assert_eq!(flaw_on_arc(1.0, repeated.collect()), None);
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
        (1.0, changed(|plan| plan.swap(5, 9)), Flaw::Backwards),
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
    assert_eq!(outcome(36, 0.0, TAU), Pass);
    assert_eq!(outcome(35, 0.0, TAU * 35.0 / 36.0), Pass);
    assert_eq!(outcome(36, FRAC_PI_2, FRAC_PI_2 + TAU), Pass);
    assert_eq!(outcome(36, 0.05, 0.05 + TAU), Pass);
    assert_eq!(
        [
            outcome(36, TAU, 0.0),
            outcome(36, 0.5, TAU - 0.5),
            outcome(36, 0.0, 2.0 * TAU)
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
    assert_eq!(judged(chords(10, 0.0, 100.0, height), 10.0).outcome, Pass);
    assert_eq!(judged(chords(10, -5.0, 110.0, height), 10.0).outcome, Pass);
    assert_eq!(
        judged(chords(1, 0.0, 100.0, height), 10.0).flaw,
        Some(Flaw::TooFewChords)
    );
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

/// The kernel's curve as a tessellator would draw it: each stretch between joints in chords of up to 0.1 rad.
fn tessellated(request: &Request) -> Polyline {
    let model = ifc_gauge_kernel::Model::from_bytes("case", request.file.clone()).unwrap();
    let curve = crate::reference::curve(&model, request).unwrap();
    let mut polyline = Polyline::default();
    let mut joints = curve.joints();
    joints.resize(joints.len().max(2), 0.0);
    for piece in joints.windows(2) {
        let at = |part: f64| {
            curve
                .at((piece[0] + part * (piece[1] - piece[0])).min(piece[1].next_down().max(0.0)))
                .unwrap()
        };
        let sharpest = (0..=8)
            .map(|n| at(f64::from(n) / 8.0).curvature.abs())
            .fold(0.0, f64::max);
        let count = (10.0 * sharpest * (piece[1] - piece[0])).clamp(12.0, 5000.0) as u32;
        for sample in (0..=count).map(|n| at(f64::from(n) / f64::from(count))) {
            if request.dialect == Dialect::Layout {
                polyline.plan.push([sample.x, sample.y]);
                polyline
                    .profile
                    .extend(sample.z.map(|z| [sample.distance, z]));
            } else {
                polyline
                    .space
                    .push([sample.x, sample.y, sample.z.unwrap_or(0.0)]);
            }
        }
    }
    polyline
}

#[test]
fn the_cases_can_be_passed_by_a_tessellation() {
    let cases = crate::cases::Suite::load(None).unwrap().cases;
    let valid = cases.iter().filter(|case| case.verdict == Verdict::Valid);
    let mut failures = Vec::new();
    let hard = [
        "circle/radius-1e12@curve",
        "ellipse/needle@curve",
        "sine/thirty-turns@geometry",
    ];
    let some = valid
        .enumerate()
        .filter(|(n, case)| n % 50 == 0 || hard.contains(&case.name.as_str()));
    for (_, case) in some {
        let request = case.request().unwrap();
        let reply = Answer::Polyline(tessellated(&request)).into();
        let judgement = judge(
            Question::of(case, &request),
            &reply,
            &offering([]),
            DEFAULT_TOLERANCE,
        );
        if !judgement.agrees() {
            failures.push(format!("{}: {:?}", case.name, judgement.message));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}
