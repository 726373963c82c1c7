//! The cases against every seeded fault, through the real judge.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use ifc_gauge_kernel::internal::Entity;

use super::{Original, SeededFault, numerics};
use crate::cases::{Case, Suite, Verdict};
use crate::judge::{self, DEFAULT_TOLERANCE, Expectation};
use crate::judgement::Judgement;
use crate::protocol::{Answer, Capabilities, Dialect, FileFormat, Quantity, Question, Request};
use crate::record::{Flaw, Outcome};

/// The valid SPF cases, the smallest and so the quickest first.
static SCORED: LazyLock<Vec<(Case, Request)>> = LazyLock::new(|| {
    let cases = Suite::embedded().unwrap().cases.into_iter();
    let valid = cases.filter(|case| case.verdict == Verdict::Valid);
    let mut asked: Vec<_> = valid
        .map(|case| (case.clone(), case.request().unwrap()))
        .collect();
    asked.retain(|(_, request)| {
        request.format == FileFormat::Spf && request.question != Question::Solid
    });
    asked.sort_by_key(|(_, request)| request.file.len());
    asked
});

static ORIGINALS: LazyLock<Vec<Original<'static>>> = LazyLock::new(|| {
    SCORED
        .iter()
        .map(|(_, request)| Original::read(request).unwrap())
        .collect()
});

fn scored() -> impl Iterator<Item = (&'static Case, &'static Original<'static>)> {
    SCORED.iter().map(|(case, _)| case).zip(ORIGINALS.iter())
}

fn everything() -> Capabilities {
    Capabilities::new(Dialect::ALL, Quantity::ALL)
}

pub(super) fn judged(case: &Case, original: &Original, answer: Answer) -> Judgement {
    let expectation = Expectation::of(case, original.request);
    judge::judge(
        expectation,
        &answer.into(),
        &everything(),
        DEFAULT_TOLERANCE,
    )
}

/// `None` if the mistake plays no part in the case, or leaves no curve.
fn judgement(fault: &SeededFault, case: &Case, original: &Original) -> Option<Judgement> {
    let drawn = fault
        .apply(original)
        .filter(|drawn| !drawn.is_untouched())?;
    Some(judged(case, original, Answer::Points(drawn.points())))
}

/// Whether the answer has every point, and fails for what is in them.
fn is_caught(judgement: &Judgement) -> bool {
    judgement.outcome == Outcome::Fail
        && matches!(judgement.flaw, Some(Flaw::Off(_) | Flaw::Missing(_)))
}

#[test]
fn the_cases_catch_every_fault_and_every_fault_passes_some() {
    let causes: BTreeSet<&str> = SeededFault::all().map(|fault| fault.cause).collect();
    assert_eq!(causes.len(), SeededFault::all().count());
    let slips_through = |fault: &&SeededFault| {
        let mut judgements =
            scored().filter_map(|(case, original)| judgement(fault, case, original));
        !judgements.any(|judgement| is_caught(&judgement))
    };
    let uncaught: Vec<&str> = SeededFault::all()
        .filter(slips_through)
        .map(|fault| fault.cause)
        .collect();
    assert!(uncaught.is_empty(), "no case catches {uncaught:#?}");
    for fault in SeededFault::all() {
        let passes = |(case, original)| {
            let answer = fault
                .apply(original)
                .map(|drawn| Answer::Points(drawn.points()));
            answer.is_some_and(|answer| judged(case, original, answer).outcome == Outcome::Pass)
        };
        assert!(scored().any(passes), "passes no case: {}", fault.cause);
    }
}

#[test]
fn without_a_mistake_the_same_plumbing_passes() {
    let harmless = [
        SeededFault::in_file("respells the values that faults change", |file| {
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
        SeededFault::in_design("changes a tag", |design| {
            design.horizontal[0].header.end_tag = Some("changed".into())
        }),
        SeededFault::in_point("sums the whole series", |original, distance, point| {
            // Beyond a few turns the terms cancel, and no number of them helps.
            let converges = point.curvature?.abs() * distance < 20.0;
            numerics::clothoid_series(original, distance, point, 30).filter(|_| converges)
        }),
    ];
    for fault in &harmless {
        let mut touched = 0;
        for (case, original) in scored() {
            let drawn = fault.apply(original).unwrap();
            touched += usize::from(!drawn.is_untouched());
            let Judgement {
                outcome, message, ..
            } = judged(case, original, Answer::Points(drawn.points()));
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

/// The source of the figures in docs/fuzzing.md: `just faults`.
#[test]
#[ignore = "prints a table; every fault on every case"]
fn how_many_cases_catch_each_fault() {
    for fault in SeededFault::all() {
        let caught = |(case, original): &(&Case, &Original)| {
            judgement(fault, case, original).is_some_and(|j| is_caught(&j))
        };
        let catching: Vec<_> = scored().filter(caught).collect();
        let (first, _) = catching
            .first()
            .unwrap_or_else(|| panic!("no case catches: {}", fault.cause));
        println!("{:5}  {}  ({})", catching.len(), fault.cause, first.name);
    }
    println!(
        "{} faults, {} cases",
        SeededFault::all().count(),
        SCORED.len()
    );
}
