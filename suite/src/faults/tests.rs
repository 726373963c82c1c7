//! The cases against every seeded fault, through the real judge.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use ifc_gauge_kernel::internal::Entity;

use super::{Drawn, Fault, Subject, numerics};
use crate::cases::{Case, Suite, Verdict};
use crate::judge::{self, DEFAULT_TOLERANCE, Flaw, Judgement, Question};
use crate::protocol::{
    Answer, Capabilities, Dialect, FileFormat, Point, Polyline, Quantity, Request,
};
use crate::record::Outcome;

/// The valid SPF cases, the smallest and so the quickest first.
static SCORED: LazyLock<Vec<(Case, Request)>> = LazyLock::new(|| {
    let cases = Suite::embedded().unwrap().cases.into_iter();
    let valid = cases.filter(|case| case.verdict == Verdict::Valid);
    let mut asked: Vec<_> = valid
        .map(|case| (case.clone(), case.request().unwrap()))
        .collect();
    asked.retain(|(_, request)| request.format == FileFormat::Spf);
    asked.sort_by_key(|(_, request)| request.file.len());
    asked
});

static SUBJECTS: LazyLock<Vec<Subject<'static>>> = LazyLock::new(|| {
    SCORED
        .iter()
        .map(|(_, request)| Subject::read(request).unwrap())
        .collect()
});

fn scored() -> impl Iterator<Item = (&'static Case, &'static Subject<'static>)> {
    SCORED.iter().map(|(case, _)| case).zip(SUBJECTS.iter())
}

fn everything() -> Capabilities {
    Capabilities::new(Dialect::ALL, Quantity::ALL)
}

fn judged(case: &Case, subject: &Subject, answer: Answer) -> Judgement {
    let question = Question::of(case, subject.request);
    judge::judge(question, &answer.into(), &everything(), DEFAULT_TOLERANCE)
}

/// `None` if the mistake plays no part in the case, or leaves no curve.
fn judgement(fault: &Fault, case: &Case, subject: &Subject) -> Option<Judgement> {
    let drawn = fault.apply(subject).filter(|drawn| !drawn.is_untouched())?;
    Some(judged(case, subject, Answer::Points(drawn.points())))
}

/// Whether the answer has every point, and fails for what is in them.
fn is_caught(judgement: &Judgement) -> bool {
    judgement.outcome == Outcome::Fail
        && matches!(judgement.flaw, Some(Flaw::Off(_) | Flaw::Missing(_)))
}

#[test]
fn the_cases_catch_every_fault_and_every_fault_passes_some() {
    let causes: BTreeSet<&str> = Fault::all().map(|fault| fault.cause).collect();
    assert_eq!(causes.len(), Fault::all().count());
    let slips_through = |fault: &&Fault| {
        let mut judgements = scored().filter_map(|(case, subject)| judgement(fault, case, subject));
        !judgements.any(|judgement| is_caught(&judgement))
    };
    let uncaught: Vec<&str> = Fault::all()
        .filter(slips_through)
        .map(|fault| fault.cause)
        .collect();
    assert!(uncaught.is_empty(), "no case catches {uncaught:#?}");
    for fault in Fault::all() {
        let passes = |(case, subject)| {
            let answer = fault
                .apply(subject)
                .map(|drawn| Answer::Points(drawn.points()));
            answer.is_some_and(|answer| judged(case, subject, answer).outcome == Outcome::Pass)
        };
        assert!(scored().any(passes), "passes no case: {}", fault.cause);
    }
}

#[test]
fn without_a_mistake_the_same_plumbing_passes() {
    let harmless = [
        Fault::in_file("respells the values that faults change", |file| {
            let respelt = [
                (Entity::IfcUnitAssignment, "Units"),
                (Entity::IfcCartesianPoint, "Coordinates"),
                (Entity::IfcCurveSegment, "SegmentLength"),
            ];
            for (kind, attribute) in respelt {
                file.each(kind, |file, record| {
                    file.set(
                        record,
                        attribute,
                        format_args!(" {} ", record.get(attribute)?),
                    )
                });
            }
            super::conics::Trimmed::each(file, |file, arc| {
                let radians = file.units().radians;
                arc.set_angles(file, arc.written?.map(|u| u * radians))
            });
        }),
        Fault::in_design("changes a tag", |design| {
            design.horizontal[0].header.end_tag = Some("changed".into())
        }),
        Fault::in_point("sums the whole series", |subject, distance, point| {
            // Beyond a few turns the terms cancel, and no number of them helps.
            let converges = point.curvature?.abs() * distance < 20.0;
            numerics::clothoid_series(subject, distance, point, 30).filter(|_| converges)
        }),
    ];
    for fault in &harmless {
        let mut touched = 0;
        for (case, subject) in scored() {
            let drawn = fault.apply(subject).unwrap();
            touched += usize::from(!drawn.is_untouched());
            let Judgement {
                outcome, message, ..
            } = judged(case, subject, Answer::Points(drawn.points()));
            assert_eq!(
                outcome,
                Outcome::Pass,
                "{} {}: {message:?}",
                fault.cause,
                case.name
            );
        }
        assert!(
            touched > 100,
            "{} acts on only {touched} cases",
            fault.cause
        );
    }
}

/// The causes given for a fault's answers, on the first cases that it fails by being off.
fn causes(fault: &Fault, answer: fn(&Drawn) -> Answer) -> impl Iterator<Item = Option<String>> {
    scored().filter_map(move |(case, subject)| {
        let drawn = fault.apply(subject).filter(|drawn| !drawn.is_untouched())?;
        let judgement = judged(case, subject, answer(&drawn));
        matches!(judgement.flaw, Some(Flaw::Off(_))).then(|| {
            judge::cause(
                Question::of(case, subject.request),
                &judgement,
                &everything(),
            )
        })
    })
}

fn fault(cause: &str) -> &'static Fault {
    Fault::all().find(|fault| fault.cause == cause).unwrap()
}

#[test]
fn a_fault_is_never_given_the_cause_of_another() {
    let mut named = 0;
    for fault in Fault::all() {
        let given: Vec<String> = causes(fault, |drawn| Answer::Points(drawn.points()))
            .take(2)
            .flatten()
            .collect();
        assert!(
            given.iter().all(|cause| cause == fault.cause),
            "{}: {given:?}",
            fault.cause
        );
        named += usize::from(!given.is_empty());
    }
    assert!(
        2 * named > Fault::all().count(),
        "only {named} faults are named"
    );
}

#[test]
fn a_polyline_gets_its_cause() {
    let tessellated = |drawn: &Drawn| {
        let vertex = |n| drawn.at(drawn.length() * f64::from(n) / 40.0);
        let plan = (0..=40)
            .map(vertex)
            .filter_map(|point| Some([point.x?, point.y?]))
            .collect();
        Answer::Polyline(Polyline {
            plan,
            ..Polyline::default()
        })
    };
    let fault = fault("Reads angles as radians, whatever the file's unit");
    let first = causes(fault, tessellated)
        .flatten()
        .find(|cause| !cause.starts_with("Gives no"));
    assert_eq!(first.as_deref(), Some(fault.cause));
}

#[test]
fn an_answer_that_only_resembles_a_fault_gets_no_cause() {
    let fault = fault("Evaluates vertical circular arcs as parabolas");
    let overdone = |drawn: &Drawn| {
        let further = |(wrong, right): (Point, Point)| Point {
            z: wrong
                .z
                .zip(right.z)
                .map(|(wrong, right)| wrong + 0.1 * (wrong - right)),
            ..right
        };
        Answer::Points(
            drawn
                .points()
                .into_iter()
                .zip(drawn.subject.drawn().points())
                .map(further)
                .collect(),
        )
    };
    assert_eq!(
        causes(fault, overdone).take(20).collect::<Vec<_>>(),
        vec![None; 20]
    );
}

#[test]
fn a_fault_is_not_blamed_if_the_answer_lacks_its_other_effects() {
    // Swapped rails move a Viennese bend in just the same way, but they would show in the cant.
    let fault = fault("Gives the cant term of the Viennese bend the wrong sign");
    let given: BTreeSet<String> = causes(fault, |drawn| Answer::Points(drawn.points()))
        .flatten()
        .collect();
    assert_eq!(given, BTreeSet::from([fault.cause.to_owned()]));
}

/// The source of the figures in docs/fuzzing.md: `just faults`.
#[test]
#[ignore = "prints a table; every fault on every case"]
fn how_many_cases_catch_each_fault() {
    for fault in Fault::all() {
        let caught = |(case, subject): &(&Case, &Subject)| {
            judgement(fault, case, subject).is_some_and(|j| is_caught(&j))
        };
        let catching: Vec<_> = scored().filter(caught).collect();
        let (first, _) = catching
            .first()
            .unwrap_or_else(|| panic!("no case catches: {}", fault.cause));
        println!("{:5}  {}  ({})", catching.len(), fault.cause, first.name);
    }
    println!("{} faults, {} cases", Fault::all().count(), SCORED.len());
}
