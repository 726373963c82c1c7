//! Whole runs of implementations with one bug, and what the diagnosis says of each.

use std::sync::LazyLock;

use ifc_gauge_kernel::Model;

use super::*;
use crate::cases::{Case, Suite, Verdict};
use crate::faults::{Drawn, Original, SeededFault};
use crate::judge::{DEFAULT_TOLERANCE, Expectation, judge};
use crate::protocol::{Answer, Description, Implementation, Point, Polyline, Reply, Request};
use crate::record::Selection;
use crate::reference::Reference;
use crate::run;

/// The valid cases that points answer and that have small files, which is enough to tell causes apart and much quicker.
static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let mut cases = Suite::embedded().unwrap().cases;
    cases.retain(|case| {
        case.verdict == Verdict::Valid
            && case.request().unwrap().question != crate::Question::Solid
            && case.rendered().unwrap().file.len() < 4000
    });
    cases
});

struct Buggy<F>(F);

impl<F: Fn(&Original, &Request) -> Option<Answer>> Implementation for Buggy<F> {
    fn describe(&self) -> Description {
        Reference.describe()
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        let original = Original::read(request).unwrap();
        let answer = self.0(&original, request);
        answer
            .unwrap_or_else(|| Answer::Points(original.drawn().points()))
            .into()
    }
}

/// A run on the cases whose names contain one of `parts`. Where `bug` gives no answer, the right one is given.
fn run_with(
    parts: &[&str],
    deviations: &str,
    bug: impl Fn(&Original, &Request) -> Option<Answer>,
) -> RunRecord {
    let mut buggy = Buggy(bug);
    let mut record = run::begin(buggy.describe(), DEFAULT_TOLERANCE, Selection::default());
    let capabilities = record.implementation.capabilities.clone();
    for case in CASES
        .iter()
        .filter(|case| parts.iter().any(|part| case.name.contains(part)))
    {
        let result = run::one_case(case, &mut buggy, &capabilities, DEFAULT_TOLERANCE);
        record.results.push(result.unwrap());
    }
    let deviations = match deviations {
        "" => Deviations::default(),
        text => Deviations::parse(text.as_bytes()).unwrap(),
    };
    diagnose(&mut record, &deviations);
    record
}

fn summaries(record: &RunRecord) -> Vec<&str> {
    record
        .causes
        .iter()
        .map(|cause| cause.summary.as_str())
        .collect()
}

fn seeded<'a>(cause: &str, original: &'a Original) -> Option<Drawn<'a>> {
    SeededFault::all()
        .find(|fault| fault.cause == cause)
        .unwrap()
        .apply(original)
}

fn points_of(cause: &str, original: &Original) -> Option<Answer> {
    Some(Answer::Points(seeded(cause, original)?.points()))
}

fn holds(request: &Request, text: &str) -> bool {
    String::from_utf8_lossy(&request.file).contains(text)
}

fn shifted(original: &Original) -> Answer {
    let shift = |point: Point| Point {
        x: point.x.map(|x| x + 0.37),
        ..point
    };
    Answer::Points(original.drawn().points().into_iter().map(shift).collect())
}

const AS_PARABOLAS: &str = "Evaluates vertical circular arcs as parabolas";

#[test]
fn a_seeded_fault_is_told_from_a_rival_that_fits_many_of_its_answers() {
    for cause in [
        "Swaps left and right turns",
        "Turns left, whichever way the segment says",
    ] {
        let record = run_with(&["horizontal-"], "", |original, _| {
            points_of(cause, original)
        });
        assert_eq!(summaries(&record)[0], cause);
    }
}

#[test]
fn cases_with_two_bugs_get_no_trigger_of_their_own() {
    let cause = "Turns left, whichever way the segment says";
    let record = run_with(&["horizontal-arc/"], "", |original, request| {
        let mut points = seeded(cause, original)?.points();
        let is_right_turn = points != original.drawn().points();
        if is_right_turn && request.file.len() % 4 == 0 {
            points.iter_mut().for_each(|point| point.x = Some(1e6));
        }
        Some(Answer::Points(points))
    });
    assert!(
        record
            .results
            .iter()
            .any(|result| result.flaw.is_some() && result.cause.is_none())
    );
    assert_eq!(summaries(&record), [cause]);
}

#[test]
fn a_fault_that_passing_cases_refute_is_not_the_cause() {
    let record = run_with(&["horizontal-arc/", "bloss/"], "", |original, request| {
        points_of("Swaps left and right turns", original).filter(|_| holds(request, ".BLOSSCURVE."))
    });
    let first = &record.causes[0];
    assert_eq!(first.evidence, Evidence::Trigger);
    assert!(
        first.summary.to_lowercase().contains("bloss"),
        "{}",
        first.summary
    );
}

#[test]
fn an_answer_that_only_resembles_a_fault_is_not_given_its_cause() {
    let record = run_with(&["vertical-"], "", |original, _| {
        let further = |(wrong, right): (Point, Point)| Point {
            z: wrong
                .z
                .zip(right.z)
                .map(|(wrong, right)| wrong + 0.1 * (wrong - right)),
            ..right
        };
        let pairs = seeded(AS_PARABOLAS, original)?
            .points()
            .into_iter()
            .zip(original.drawn().points());
        Some(Answer::Points(pairs.map(further).collect()))
    });
    let [summary] = summaries(&record)[..] else {
        panic!("{:#?}", record.causes)
    };
    assert!(summary.starts_with("Gives wrong heights in "), "{summary}");
    assert!(
        summary.contains("a circular arc in the profile") && !summary.contains("parabolas"),
        "{summary}"
    );
}

#[test]
fn a_fault_is_not_blamed_if_the_answer_lacks_its_other_effects() {
    // Swapped rails move a Viennese bend in just the same way, but they would show in the cant.
    let cause = "Gives the cant term of the Viennese bend the wrong sign";
    let record = run_with(&["viennese/"], "", |original, _| points_of(cause, original));
    assert_eq!(summaries(&record), [cause]);
}

#[test]
fn a_polyline_gets_its_cause_apart_from_its_chords() {
    let cause = "Reads angles as radians, whatever the file's unit";
    let record = run_with(&["horizontal-arc/"], "", |original, _| {
        let drawn = seeded(cause, original)?;
        let vertices = (0..=40).map(|n| drawn.at(drawn.length() * f64::from(n) / 40.0));
        let plan = vertices
            .filter_map(|point| Some([point.x?, point.y?]))
            .collect();
        Some(Answer::Polyline(Polyline {
            plan,
            ..Polyline::default()
        }))
    });
    let found = summaries(&record);
    assert!(
        found.contains(&cause) && found.contains(&MEASURED[0].1),
        "{found:#?}"
    );
}

#[test]
fn an_unknown_bug_gets_its_trigger_and_a_twin_that_passes() {
    let record = run_with(&[""], "", |original, request| {
        let model = Model::from_bytes("case", request.file.clone()).ok()?;
        let metres = model.project().ok()?.units.metres;
        ((metres - 0.3048).abs() < 1e-12).then(|| shifted(original))
    });
    let [cause] = &record.causes[..] else {
        panic!("{:#?}", record.causes)
    };
    assert!(
        cause.summary.contains("cases with lengths in feet"),
        "{}",
        cause.summary
    );
    let twin = record
        .results
        .iter()
        .find(|result| Some(&result.case) == cause.twin.as_ref());
    assert_eq!(twin.unwrap().grade, Some(crate::record::Grade::Exact));
}

#[test]
fn failures_at_random_stay_unexplained() {
    let record = run_with(&[""], "", |original, request| {
        let hash = request.file.iter().fold(7_u64, |hash, byte| {
            (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3)
        });
        (hash >> 20).is_multiple_of(20).then(|| shifted(original))
    });
    assert!(
        record
            .results
            .iter()
            .filter(|result| result.flaw.is_some())
            .count()
            > 30
    );
    assert_eq!(summaries(&record), [""; 0]);
}

#[test]
fn a_deviation_takes_only_the_failures_that_meet_its_conditions_and_none_once_it_is_mended() {
    let deviations = format!(
        r#"run = "call"
        [[deviation]]
        name = "parabola"
        summary = "Arcs are parabolas."
        confirm = [{{ case = "vertical-arc/crest-motorway@legacy", call = "axis", measure = "points" }}]
        explains = [{{ dialects = ["legacy"], symptoms = ["height"], mistake = "{AS_PARABOLAS}" }}]"#
    );
    let record = run_with(
        &["vertical-arc/"],
        &deviations,
        |original, request| match holds(request, "(0.3048)") {
            true => Some(shifted(original)),
            false => points_of(AS_PARABOLAS, original),
        },
    );
    let first = &record.causes[0];
    assert_eq!(
        (first.evidence, first.example.as_str()),
        (Evidence::Confirmed, "vertical-arc/crest-motorway@legacy")
    );
    assert!(
        first
            .reproduction
            .as_ref()
            .unwrap()
            .command
            .starts_with("call axis case.ifc ")
    );
    for result in record
        .results
        .iter()
        .filter(|result| result.cause.as_ref() == Some(&first.summary))
    {
        assert!(
            result.case.ends_with("@legacy") && !result.file.text.contains("(0.3048)"),
            "{}",
            result.case
        );
    }
    let mended = run_with(&["vertical-arc/"], &deviations, |original, request| {
        points_of(AS_PARABOLAS, original).filter(|_| !request.case.contains("crest-motorway"))
    });
    assert!(
        mended
            .causes
            .iter()
            .all(|cause| cause.evidence != Evidence::Confirmed)
    );
}

#[test]
fn the_traits_of_a_segment_end_before_its_joint() {
    let cases = Suite::embedded().unwrap().cases;
    let kinks = cases
        .iter()
        .find(|case| case.name == "alignment/kinks-in-plan@layout");
    let traits = traits::Traits::of(&kinks.unwrap().request().unwrap());
    let has = |words| traits.iter().any(|(name, _)| name == words);
    assert!(has("a kink at a joint") && !has("a segment in plan that is a transition curve"));
}

#[test]
fn a_bound_may_grow_with_powers_of_traits_and_spare_the_end() {
    let cases = Suite::embedded().unwrap().cases;
    let case = cases
        .iter()
        .find(|it| it.name == "horizontal-arc/radius-beyond-single-precision@layout")
        .unwrap();
    let (request, capabilities) = (case.request().unwrap(), Reference.describe().capabilities);
    // The arc is 1500 m long with a radius of 2500.1 m, so that L²/R is just under 900 m.
    let is_explained = |errors: [f64; 2], more: &str| {
        let mut reply = Reference.evaluate(&request);
        let Answer::Points(points) = &mut reply.answer else {
            panic!()
        };
        for (index, error) in [0, points.len() - 1].into_iter().zip(errors) {
            points[index].x = points[index].x.map(|x| x + error);
        }
        let judgement = judge(Expectation::of(case, &request), &reply, &capabilities, 1e-5);
        let file = format!(
            r#"run = ""
            [[deviation]]
            name = "chords"
            summary = ""
            confirm = []
            explains = [{{ largest = 0.001, per = {{ "a whole length" = 2, "a radius in plan" = -1 }}{more} }}]"#
        );
        let deviations = Deviations::parse(file.as_bytes()).unwrap();
        deviations
            .explaining(&request, &judgement, &capabilities)
            .is_some()
    };
    let spared = ", except-at-the-end = true";
    assert!(is_explained([0.89, 0.89], "") && !is_explained([0.0, 0.9], ""));
    assert!(is_explained([0.89, 50.0], spared) && !is_explained([0.9, 0.0], spared));
}

#[test]
fn the_known_libraries_deviations_can_be_read() {
    for library in crate::install::libraries() {
        Deviations::of(library).unwrap();
    }
}

/// The source of the figures in docs/causes.md: `just faults`.
#[test]
#[ignore = "a whole run for every seeded fault"]
fn no_seeded_fault_is_given_the_cause_of_another() {
    let mut named = 0;
    for fault in SeededFault::all() {
        let record = run_with(&[""], "", |original, _| points_of(fault.cause, original));
        let is_other =
            |cause: &&Cause| cause.evidence == Evidence::Reproduced && cause.summary != fault.cause;
        assert_eq!(record.causes.iter().find(is_other), None, "{}", fault.cause);
        match summaries(&record).contains(&fault.cause) {
            true => named += 1,
            false => println!("{}: {:#?}", fault.cause, summaries(&record)),
        }
    }
    println!("{named} of {} faults are named", SeededFault::all().count());
}
