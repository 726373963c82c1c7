//! The course against the seeded faults, by the way of a user: station reports, rounded to millimetres.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use ifc_gauge_kernel::{Model, Severity};

use super::{ResultsTable, Tables, name};
use crate::cases::{Case, Level, Suite};
use crate::diagnosis::{Deviations, diagnose};
use crate::faults::{Drawn, Original, SeededFault};
use crate::judge::{self, DEFAULT_TOLERANCE, Expectation, strict};
use crate::protocol::{
    Answer, Capabilities, Dialect, FileFormat, Implementation, Point, Quantity, Question, Request,
};
use crate::record::{CLOSE, CaseResult, Evidence, Outcome, Selection};
use crate::reference::Reference;
use crate::run;

type Asked = Vec<(Case, Request)>;

static COURSE: LazyLock<Asked> = LazyLock::new(|| asked(Suite::course().unwrap().cases));

/// The smallest and so the quickest first.
fn asked(cases: Vec<Case>) -> Asked {
    let mut asked: Asked = cases
        .iter()
        .map(|it| (it.clone(), it.request().unwrap()))
        .collect();
    asked.sort_by_key(|(_, request)| request.file.len());
    asked
}

fn originals(asked: &Asked) -> Vec<(&Case, &Request, Original<'_>)> {
    let read = asked
        .iter()
        .map(|(case, request)| (case, request, Original::read(request).unwrap()));
    read.collect()
}

/// What the user hands in for one case. A report runs to the end that the program sees.
fn handed_in(case: &Case, request: &Request, drawn: &Drawn, interval: f64) -> String {
    let rows: Vec<(f64, Point)> = match request.question {
        Question::Curve => {
            let steps = (0..1000).map(|step| f64::from(step) * interval);
            let distances = steps
                .take_while(|it| *it < drawn.length())
                .chain([drawn.length()]);
            distances.map(|it| (it, drawn.at(it))).collect()
        }
        _ => request
            .distances
            .iter()
            .copied()
            .zip(drawn.points())
            .collect(),
    };
    let mut table = format!(
        "{}\nStation,Easting,Northing,Elevation,Cant left,Cant right\n",
        name(case)
    );
    for (station, point) in rows {
        let station = (station * 1e3).round() / 1e3;
        table += &format!("{}+{:07.3}", (station / 1e3).floor(), station % 1e3);
        for value in [point.x, point.y, point.z, point.cant_left, point.cant_right] {
            table += &value.map_or(",".into(), |it| format!(",{it:.3}"));
        }
        table.push('\n');
    }
    table
}

fn judged(case: &Case, table: &str) -> CaseResult {
    let mut tables = Tables::default();
    tables
        .add("report.csv", "", table.as_bytes(), false)
        .unwrap();
    let mut table = ResultsTable::read("mine", &tables, std::slice::from_ref(case), CLOSE).unwrap();
    table.one_case(case, CLOSE).unwrap()
}

/// The seeded faults that some core case of the suite catches, in any quantity and at the usual tolerance.
/// The solids have faults of their own, which no report can show.
fn caught_at_core_level() -> Vec<&'static SeededFault> {
    let mut cases = Suite::embedded().unwrap().cases;
    cases.retain(|case| case.level() == Some(Level::Core) && case.row.solid.is_none());
    let mut core = asked(cases);
    core.retain(|(_, request)| request.format == FileFormat::Spf);
    let (core, everything) = (
        originals(&core),
        Capabilities::new(Dialect::ALL, Quantity::ALL),
    );
    let is_caught = |fault: &&SeededFault| {
        core.iter().any(|(case, request, original)| {
            let drawn = fault.apply(original).filter(|drawn| !drawn.is_untouched());
            drawn.is_some_and(|drawn| {
                let (expectation, reply) = (
                    Expectation::of(case, request),
                    Answer::Points(drawn.points()).into(),
                );
                judge::judge(expectation, &reply, &everything, DEFAULT_TOLERANCE).outcome
                    == Outcome::Fail
            })
        })
    };
    SeededFault::all().filter(is_caught).collect()
}

/// The causes of the faults that fail none of the chosen cases. A fault that leaves no curve is among them.
fn missed(
    faults: &[&SeededFault],
    interval: f64,
    is_chosen: fn(&Request) -> bool,
) -> Vec<&'static str> {
    let mut course = originals(&COURSE);
    course.retain(|(_, request, _)| is_chosen(request));
    let slips_through = |fault: &&&SeededFault| {
        !course.iter().any(|(case, request, original)| {
            let drawn = fault.apply(original).filter(|drawn| !drawn.is_untouched());
            drawn.is_some_and(|it| {
                judged(case, &handed_in(case, request, &it, interval)).outcome == Outcome::Fail
            })
        })
    };
    faults
        .iter()
        .filter(slips_through)
        .map(|fault| fault.cause)
        .collect()
}

#[test]
fn the_course_catches_nine_tenths_of_the_faults_that_the_core_level_catches() {
    let faults = caught_at_core_level();
    let missed = missed(&faults, 20.0, |_| true);
    assert!(
        faults.len() > 80 && 10 * missed.len() <= faults.len(),
        "of {}: {missed:#?}",
        faults.len()
    );
}

/// The source of the figures in docs/closed-programs.md: `just faults`.
#[test]
#[ignore = "prints a table"]
fn how_many_faults_the_course_catches() {
    let faults = caught_at_core_level();
    let all: fn(&Request) -> bool = |_| true;
    for (what, interval, is_chosen) in [
        ("everything", 20.0, all),
        ("everything", 100.0, all),
        ("the reports alone", 20.0, |it| {
            it.question == Question::Curve
        }),
    ] {
        let missed = missed(&faults, interval, is_chosen);
        let (caught, of) = (faults.len() - missed.len(), faults.len());
        println!("{what}, every {interval} m: {caught} of {of}; missed: {missed:#?}");
    }
}

/// `just faults` runs this too.
#[test]
#[ignore = "diagnoses a run for every fault"]
fn no_seeded_fault_is_given_another_cause_in_the_course() {
    let mut course = originals(&COURSE);
    course.retain(|(case, request, _)| {
        request.dialect == Dialect::Layout && !case.name.contains("long")
    });
    let (mut named, mut wrong) = (0, Vec::new());
    for fault in SeededFault::all() {
        let result = |(case, request, original): &(&Case, &Request, Original)| {
            Some(judged(
                case,
                &handed_in(case, request, &fault.apply(original)?, 100.0),
            ))
        };
        let mut description = Reference.describe();
        description.capabilities.quantities = vec![Quantity::Position, Quantity::Cant];
        let mut record = run::begin(description, CLOSE, Selection::default());
        record.results = course.iter().filter_map(result).collect();
        diagnose(&mut record, &Deviations::default());
        for cause in record.causes {
            match cause.evidence {
                Evidence::Reproduced if cause.summary == fault.cause => named += 1,
                Evidence::Reproduced => wrong.push((fault.cause, cause.summary)),
                _ => println!("{}: {}", fault.cause, cause.summary),
            }
        }
    }
    assert!(named > 15 && wrong.is_empty(), "{named} named; {wrong:#?}");
}

#[test]
fn a_right_program_passes_at_any_interval() {
    for (case, request, original) in originals(&COURSE) {
        for interval in [100.0, 30.48, 17.3] {
            let result = judged(case, &handed_in(case, request, &original.drawn(), interval));
            assert_eq!(
                result.outcome,
                Outcome::Pass,
                "{} {interval}: {:?}",
                case.name,
                result.message
            );
        }
    }
}

#[test]
fn a_failure_names_the_segment_where_it_begins() {
    for (fault, case, words) in [
        (
            "Evaluates clothoids as cubic",
            "1-motorway@layout",
            "in horizontal segment 2 (CLOTHOID #",
        ),
        (
            "Swaps sine and cosine",
            "6-metro@legacy",
            "in horizontal segment 6 (COSINECURVE #",
        ),
        (
            "Evaluates vertical parabolas",
            "1-motorway@legacy",
            "in vertical segment 2 (IfcAlignment2DVerSegParabolicArc #",
        ),
        (
            "Ramps cant linearly",
            "4-fast-railway-layout@layout",
            "in cant segment 2 (BLOSSCURVE #",
        ),
        (
            "Ignores the sign of Clothoid",
            "2-loop-ramp@geometry",
            "in horizontal segment 2 (IfcClothoid #",
        ),
        (
            "Swaps the semi-axes",
            "2-park-drive@curve",
            "in horizontal segment 2 (IfcEllipse #",
        ),
    ] {
        let fault = SeededFault::all()
            .find(|it| it.cause.starts_with(fault))
            .unwrap();
        let (case, request) = COURSE
            .iter()
            .find(|(it, _)| it.name.ends_with(case))
            .unwrap();
        let original = Original::read(request).unwrap();
        let table = handed_in(case, request, &fault.apply(&original).unwrap(), 20.0);
        let message = judged(case, &table).message.unwrap();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_course_is_short_and_sound_and_the_kernel_meets_the_oracle_on_it() {
    let mut names: BTreeMap<Dialect, Vec<String>> = BTreeMap::new();
    for (case, request) in COURSE.iter() {
        strict::check(case, &Reference.evaluate(request)).unwrap();
        let model = Model::from_bytes(&case.name, request.file.clone()).unwrap();
        let excused = case.row.cells.get("bsi").cloned().unwrap_or_default();
        for finding in model.check(None) {
            let is_excused = finding
                .bsi
                .map_or(finding.severity != Severity::Error, |rule| {
                    excused.contains(rule)
                });
            assert!(
                is_excused,
                "{}: {} {:?}",
                case.name, finding.message, finding.bsi
            );
        }
        let own = names.entry(case.dialect).or_default();
        assert!(!own.contains(&name(case)), "{}", case.name);
        own.push(name(case));
    }
    assert!(names.values().all(|own| own.len() <= 12), "{names:#?}");
}
