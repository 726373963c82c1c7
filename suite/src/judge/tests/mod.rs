//! Expected values here are closed forms.

mod polylines;

use std::f64::consts::TAU;

use super::*;
use crate::judgement::allowed;
use crate::protocol::Sample;
use crate::protocol::{Dialect, Height, Point, Polyline, Quantity};
use Outcome::{Fail, Open, Pass, Unsupported};
use Quantity::{Cant, Direction, Position};

fn reading(name: &str, points: impl IntoIterator<Item = (f64, Point)>) -> Reading {
    let samples = points
        .into_iter()
        .map(|(distance, point)| Sample { distance, point });
    Reading {
        name: name.into(),
        samples: samples.collect(),
    }
}

fn offering(quantities: impl IntoIterator<Item = Quantity>) -> Capabilities {
    Capabilities::new(Dialect::ALL, quantities)
}

fn judged(
    verdict: Verdict,
    readings: &[Reading],
    reply: impl Into<Reply>,
    offer: &Capabilities,
) -> Judgement {
    let request = Request::new(
        Vec::new(),
        1,
        "IfcAlignment".into(),
        Dialect::Layout,
        Vec::new(),
    );
    judge(
        Expectation {
            request: &request,
            verdict,
            readings,
        },
        &reply.into(),
        offer,
        DEFAULT_TOLERANCE,
    )
}

fn scored(expected: Point, got: Point, offer: &Capabilities) -> Judgement {
    judged(
        Verdict::Valid,
        &[reading("", [(0.0, expected)])],
        Answer::Points(vec![got]),
        offer,
    )
}

fn aspects(judgement: &Judgement) -> Vec<Outcome> {
    judgement
        .aspects
        .iter()
        .map(|aspect| aspect.outcome)
        .collect()
}

/// Level, heading along x, with the right rail 150 mm up on a base of 1.5 m.
fn canted() -> Point {
    Point {
        z: Some(7.0),
        tx: Some(1.0),
        ty: Some(0.0),
        tz: Some(0.0),
        cant_left: Some(0.0),
        cant_right: Some(0.15),
        bank: Some(0.1_f64.asin()),
        ..Point::new(3.0, 4.0)
    }
}

#[test]
fn a_question_that_is_not_declared_is_not_asked() {
    let mut request = Request::new(
        Vec::new(),
        1,
        "IfcSignal".into(),
        Dialect::Layout,
        Vec::new(),
    );
    request.question = crate::Question::Placement;
    let first_protocol = br#"{"dialects":["layout"]}"#;
    let reply = ask(
        &mut crate::Reference,
        &serde_json::from_slice(first_protocol).unwrap(),
        &request,
    );
    assert_eq!(
        reply.answer,
        Answer::Unsupported("does not answer the placement question".into())
    );
}

#[test]
fn the_tolerance_is_a_distance_and_grows_by_four_ulp() {
    let at = |x, y| scored(Point::new(0.0, 0.0), Point::new(x, y), &offering([])).outcome;
    assert_eq!(
        [at(1e-5, 0.0), at(0.8e-5, 0.8e-5), at(f64::MAX, f64::MAX)],
        [Pass, Fail, Fail]
    );
    let far = reading("", [(0.0, Point::new(1.0, -(2.0_f64.powi(40))))]);
    assert_eq!(allowed(0.0, &far.samples), 4.0 / 4096.0);
}

#[test]
fn a_declared_value_that_is_missing_or_not_finite_fails() {
    let all = offering(Quantity::ALL);
    assert_eq!(scored(canted(), canted(), &all).outcome, Pass);
    for (got, quantity) in [
        (
            Point {
                z: None,
                ..canted()
            },
            Position,
        ),
        (
            Point {
                x: Some(f64::NAN),
                ..canted()
            },
            Position,
        ),
        (
            Point {
                tx: Some(0.0),
                ..canted()
            },
            Direction,
        ),
        (
            Point {
                tz: None,
                ..canted()
            },
            Direction,
        ),
        (
            Point {
                cant_left: Some(f64::INFINITY),
                ..canted()
            },
            Cant,
        ),
        (
            Point {
                bank: None,
                ..canted()
            },
            Quantity::Bank,
        ),
    ] {
        let judgement = scored(canted(), got, &all);
        assert_eq!(
            (judgement.outcome, judgement.flaw),
            (Fail, Some(Flaw::Missing(quantity)))
        );
    }
}

#[test]
fn what_is_not_expected_is_not_judged() {
    let plan = Point {
        tx: Some(0.6),
        ty: Some(0.8),
        ..Point::new(3.0, 4.0)
    };
    let got = Point {
        tx: Some(3.0),
        ty: Some(4.0),
        tz: Some(9.0),
        ..canted()
    };
    assert_eq!(
        aspects(&scored(plan, got, &offering(Quantity::ALL))),
        [Pass, Pass]
    );
}

#[test]
fn quantities_are_judged_apart() {
    let reversed = Point {
        tx: Some(-1.0),
        ..canted()
    };
    let judgement = scored(canted(), reversed, &offering(Quantity::ALL));
    assert_eq!(
        (judgement.outcome, aspects(&judgement)),
        (Fail, vec![Pass, Fail, Pass, Pass])
    );
    let judgement = scored(canted(), reversed, &offering([Cant]));
    assert_eq!(
        (judgement.outcome, aspects(&judgement)),
        (Pass, vec![Pass, Unsupported, Pass, Unsupported])
    );
}

#[test]
fn without_cant_a_cant_case_cannot_pass_but_can_fail() {
    assert_eq!(
        scored(canted(), canted(), &offering([])).outcome,
        Unsupported
    );
    assert_eq!(
        scored(
            canted(),
            Point {
                y: Some(4.1),
                ..canted()
            },
            &offering([])
        )
        .outcome,
        Fail
    );
}

#[test]
fn a_frame_is_judged_on_the_raised_point_and_any_reading_of_bank() {
    let offer = Capabilities {
        height: Height::TrackCentre,
        ..offering([Direction, Quantity::Bank])
    };
    let outcome = |z, bank: f64| {
        let up = Some([0.0, bank.sin(), bank.cos()]);
        let frame = Point {
            z: Some(z),
            tx: Some(1.0),
            ty: Some(0.0),
            tz: Some(0.001),
            up,
            ..Point::new(3.0, 4.0)
        };
        scored(canted(), frame, &offer).outcome
    };
    assert_eq!(
        [0.1_f64.asin(), 0.1, 0.1_f64.atan()].map(|bank| outcome(7.075, bank)),
        [Pass; 3]
    );
    assert_eq!(
        [0.1003, 0.0995, -0.1, TAU / 2.0 - 0.1].map(|bank| outcome(7.075, bank)),
        [Fail; 4]
    );
    assert_eq!(outcome(7.0, 0.1), Fail);
}

#[test]
fn invalid_files_count_against_those_who_claim_to_validate_or_who_crash() {
    let outcomes = |validates| {
        let offer = Capabilities {
            validates,
            ..offering([])
        };
        let flagged = Reply {
            violations: vec!["radius".into()],
            ..Answer::Points(vec![]).into()
        };
        let answers = [Answer::Rejected, Answer::Unsupported, Answer::Error]
            .map(|kind| kind("why".into()).into());
        let replies = [flagged, Answer::Points(vec![]).into()]
            .into_iter()
            .chain(answers);
        replies
            .map(|reply| judged(Verdict::Invalid, &[], reply, &offer).outcome)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        outcomes(true),
        [Pass, Fail, Pass, Unsupported, Outcome::Error]
    );
    assert_eq!(
        outcomes(false),
        [Pass, Unsupported, Pass, Unsupported, Outcome::Error]
    );
}

#[test]
fn an_open_case_records_the_reading_taken() {
    let with_bank = |bank| Point {
        bank: Some(bank),
        ..canted()
    };
    let readings = [
        reading("asin", [(0.0, canted())]),
        reading("ratio", [(0.0, with_bank(0.1))]),
        reading("reject", []),
    ];
    let taken = |answer, offer| {
        let judgement = judged(Verdict::Open, &readings, answer, &offer);
        (judgement.outcome, judgement.readings.join(" "))
    };
    let all = || offering(Quantity::ALL);
    assert_eq!(
        taken(Answer::Points(vec![with_bank(0.1)]), all()),
        (Open, "ratio".into())
    );
    assert_eq!(
        taken(Answer::Points(vec![with_bank(0.2)]), all()),
        (Open, String::new())
    );
    assert_eq!(
        taken(Answer::Rejected("no".into()), all()),
        (Open, "reject".into())
    );
    assert_eq!(
        taken(Answer::Unsupported("no".into()), all()),
        (Unsupported, String::new())
    );
    assert_eq!(
        taken(Answer::Points(vec![canted()]), offering([])),
        (Unsupported, String::new())
    );
}
