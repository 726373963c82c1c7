mod planted;

use std::collections::BTreeSet;
use std::fs;

use ifc_gauge_kernel::{Model, internal};

use super::benchmark::Seeded;
use super::generated::{CORE_FIRST, Generated};
use super::*;
use crate::cases::{Case, Suite};
use crate::faults::SeededFault;
use crate::protocol::{Answer, Description, Part, Quantity, Question, Reply, Request};
use crate::record::Outcome;
use crate::run::one_case;
use crate::{Dialect, Reference};

/// The kernel, with something done to each request or reply.
struct Faulty<F>(Capabilities, F);

impl<F: FnMut(&Request) -> Reply> Implementation for Faulty<F> {
    fn describe(&self) -> Description {
        Description::new("faulty", "1", self.0.clone())
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        self.1(request)
    }
}

fn in_dialect(dialect: Dialect) -> Capabilities {
    Capabilities::new([dialect], Quantity::ALL)
}

fn search_with(
    implementation: &mut dyn Implementation,
    inputs: usize,
    deviations: &Deviations,
    more: &[Start],
) -> Tally {
    let known = Known::default();
    let search = Search {
        inputs: Some(inputs),
        ..Search::plain(7, deviations, &known)
    };
    search.run(implementation, more, &|_| true).unwrap()
}

fn search(implementation: &mut dyn Implementation, inputs: usize) -> Tally {
    search_with(implementation, inputs, &Deviations::default(), &[])
}

fn input(seed: u64, number: usize, capabilities: &Capabilities) -> Generated {
    let level = Level::Extreme;
    Inputs {
        seed,
        level,
        capabilities,
    }
    .nth(number)
    .unwrap()
}

fn seeded(cause: &str) -> Seeded {
    Seeded(
        SeededFault::all()
            .find(|it| it.cause.starts_with(cause))
            .unwrap(),
    )
}

/// Reads one word of every file as another.
fn misreading(dialect: Dialect, word: &str, taken_for: &str) -> impl Implementation {
    Faulty(in_dialect(dialect), move |request: &Request| {
        let file = String::from_utf8_lossy(&request.file).replace(word, taken_for);
        Reference.evaluate(&Request {
            file: file.into(),
            ..request.clone()
        })
    })
}

fn kinds(tally: &Tally) -> Vec<String> {
    tally
        .findings
        .iter()
        .map(|it| it.kind.to_string())
        .collect()
}

#[test]
fn the_kernel_passes_every_input() {
    assert_eq!(
        search(&mut Reference, 400).outcomes,
        [(Outcome::Pass, 400)].into()
    );
}

#[test]
fn core_inputs_come_first_and_later_ones_reach_every_level_and_question() {
    let capabilities = Reference.describe().capabilities;
    let numbers = CORE_FIRST - 60..=CORE_FIRST + 150;
    let all: Vec<_> = numbers.map(|it| input(3, it, &capabilities)).collect();
    assert!(all[..=60].iter().all(|it| it.level == Level::Core));
    assert_eq!(
        BTreeSet::from_iter(all.iter().map(|it| it.level)),
        Level::ALL.into()
    );
    let questions = all.iter().map(|it| it.request.question);
    assert_eq!(BTreeSet::from_iter(questions), Question::ALL.into());
}

#[test]
fn inputs_are_within_the_capabilities() {
    let capabilities = Capabilities::new([Dialect::Layout, Dialect::Legacy], []);
    for number in CORE_FIRST..CORE_FIRST + 100 {
        let Generated { input, request, .. } = input(3, number, &capabilities);
        assert!(capabilities.dialects.contains(&request.dialect));
        assert_eq!(request.question, Question::Curve);
        assert!(!input.features().contains("cant"));
    }
}

#[test]
fn inputs_take_no_open_reading() {
    for (dialect, open) in [
        (
            Dialect::Legacy,
            &["CUBIC", "BIQUADRATIC", "SEGTRANSITION"][..],
        ),
        (Dialect::Layout, &["CUBIC"]),
        (Dialect::Geometry, &["IFCPARAMETERVALUE"]),
    ] {
        for number in CORE_FIRST..CORE_FIRST + 100 {
            let Generated { input, request, .. } = input(3, number, &in_dialect(dialect));
            let has_ramp = input.features().iter().any(|word| word.ends_with("ramp"));
            assert!(!has_ramp || dialect != Dialect::Geometry);
            let file = String::from_utf8(request.file).unwrap();
            assert!(!open.iter().any(|word| file.contains(word)), "{file}");
        }
    }
}

#[test]
fn a_seed_gives_the_same_inputs_whatever_is_answered() {
    let capabilities = in_dialect(Dialect::Layout);
    let inputs = |seed| Vec::from_iter((1..20).map(|n| input(seed, n, &capabilities).input));
    assert_eq!(inputs(1), inputs(1));
    assert!(
        inputs(1)
            .iter()
            .all(|specimen| !inputs(2).contains(specimen))
    );
}

#[test]
fn one_mistake_shrinks_to_one_segment_of_round_numbers() {
    let mut faulty = misreading(Dialect::Legacy, ".BLOSSCURVE.", ".CLOTHOIDCURVE.");
    let search = search(&mut faulty, 60);
    assert_eq!(kinds(&search), ["legacy bloss wrong-position"]);
    let finding = &search.findings[0];
    assert!(finding.inputs > 1, "duplicates are grouped");
    assert_eq!(finding.inputs, search.outcomes[&Outcome::Fail]);

    let model = Model::from_bytes("finding", finding.annotated("seed 7").into()).unwrap();
    assert_eq!(model.validate(), []);
    let design = model.design(model.alignments()[0]).unwrap().unwrap();
    let [segment] = design.horizontal.as_slice() else {
        panic!("{design:?}")
    };
    assert_eq!(
        (segment.start_point, segment.start_direction),
        ([0.0; 2], 0.0)
    );
    assert_eq!(segment.segment_length.log10().fract(), 0.0);
    assert!(design.vertical.is_empty());
}

#[test]
fn a_feature_that_the_mistake_needs_is_kept() {
    let mut faulty = misreading(Dialect::Layout, ".MILLI.", "$");
    let search = search(&mut faulty, 80);
    assert!(!kinds(&search).is_empty());
    assert!(
        kinds(&search)
            .iter()
            .all(|kind| kind.contains("length-unit"))
    );
}

#[test]
fn several_copies_give_the_findings_of_one() {
    let start: Start = &|| Ok(Box::new(seeded("Swaps left and right turns")));
    let written = |more: &[Start]| {
        let tally = search_with(&mut *start().unwrap(), 60, &Deviations::default(), more);
        let files = tally.findings.iter().map(|it| it.file().to_vec());
        let list = Finding::list(&tally.findings, 7, &Known::default()).unwrap();
        (files.collect::<Vec<_>>(), list, tally.outcomes)
    };
    let alone = written(&[]);
    assert!(alone.0.len() > 1);
    assert_eq!(written(&[start, start]), alone);
}

#[test]
fn a_copy_that_does_not_start_ends_the_run() {
    let (deviations, known) = Default::default();
    let start: Start = &|| Err(Error::new("no licence"));
    let ended = Search::plain(1, &deviations, &known).run(&mut Reference, &[start], &|_| true);
    assert_eq!(ended.err().unwrap().to_string(), "no licence");
}

#[test]
fn what_is_found_is_not_shrunk_again_and_again() {
    let mut questions = 0;
    let mut faulty = Faulty(in_dialect(Dialect::Legacy), |_: &Request| {
        questions += 1;
        Answer::Error("no".into()).into()
    });
    assert_eq!(search(&mut faulty, 200).findings[0].inputs, 200);
    assert!(questions < 260, "{questions}");
}

/// Turns the tangent by `turn` wherever there is cant, and adds `error` to the bank where there is a Bloss ramp.
fn with_cant_faults(turn: f64, error: f64) -> impl Implementation {
    Faulty(in_dialect(Dialect::Layout), move |request: &Request| {
        let file = String::from_utf8_lossy(&request.file);
        let mut ramps = file.lines().filter(|it| it.contains("CANTSEGMENT"));
        let (has_cant, has_bloss) = (
            ramps.clone().count() > 0,
            ramps.any(|it| it.contains("BLOSS")),
        );
        let mut reply = Reference.evaluate(request);
        if let (Answer::Points(points), true) = (&mut reply.answer, has_cant) {
            for point in points {
                let (tx, ty) = (point.tx.unwrap(), point.ty.unwrap());
                (point.tx, point.ty) = (Some(tx - turn * ty), Some(ty + turn * tx));
                point.bank = point.bank.map(|it| if has_bloss { it + error } else { it });
            }
        }
        reply
    })
}

#[test]
fn a_fault_on_top_of_a_known_deviation_still_shows() {
    let deviations = Deviations::parse(
        br#"run = ""
        [[deviation]]
        name = "turns"
        summary = "Turns the tangent"
        confirm = []
        explains = [{ symptoms = ["direction"], with = ["an IfcAlignmentCantSegment"], largest = 0.002 }]"#,
    );
    let deviations = deviations.unwrap();
    let known = Known::parse("known.csv", b"kind,deviation\n,turns\n").unwrap();
    known.check(&deviations).unwrap();
    assert!(known.check(&Deviations::default()).is_err());
    let new = |turn, bank| {
        let tally = search_with(&mut with_cant_faults(turn, bank), 80, &deviations, &[]);
        assert!(tally.outcomes[&Outcome::Fail] > 5);
        let new = tally.findings.iter().filter(|it| !known.covers(&it.kind));
        new.map(|it| it.kind.to_string()).collect::<Vec<_>>()
    };
    assert_eq!(new(0.001, 0.0), [""; 0]);
    // One is in a quantity behind the first that is wrong, and one is too large for the deviation.
    assert_eq!(
        new(0.001, 0.01),
        ["layout bloss-ramp cant profile wrong-bank"]
    );
    assert_eq!(new(0.01, 0.0), ["layout cant profile wrong-direction"]);
}

#[test]
fn a_run_without_a_pass_counts_only_if_a_deviation_explains_it() {
    let deviations = Deviations::parse(
        br#"run = ""
        [[deviation]]
        name = "refuses"
        summary = "Refuses every file"
        confirm = []
        explains = [{ symptoms = ["rejects"] }]"#,
    );
    let has_judged_any = |deviations: &Deviations| {
        let refuse = |_: &Request| Answer::Rejected("no".into()).into();
        let mut refusing = Faulty(in_dialect(Dialect::Curve), refuse);
        search_with(&mut refusing, 3, deviations, &[]).has_judged_any()
    };
    assert!(has_judged_any(&deviations.unwrap()));
    assert!(!has_judged_any(&Deviations::default()));
}

#[test]
fn a_finding_of_each_question_fails_again_as_a_case_and_the_kernel_passes_it() {
    for (question, cause, symptom) in [
        (Question::Curve, "Ignores SenseAgreement", "wrong-position"),
        (
            Question::Placement,
            "Ignores the Axis and RefDirection",
            "wrong-direction",
        ),
        (Question::Map, "Turns the map the wrong way", "wrong-"),
        (Question::Station, "Ignores station equations", "gap"),
        (
            Question::Solid,
            "Swaps the semi-axes of an ellipse",
            "ellipse",
        ),
    ] {
        let mut capabilities = Reference.describe().capabilities;
        capabilities.questions = vec![question];
        let mut fault = seeded(cause);
        let mut faulty = Faulty(capabilities.clone(), |it: &Request| fault.evaluate(it));
        let (deviations, known) = Default::default();
        let shows = |tally: &Tally| kinds(tally).iter().any(|it| it.contains(symptom));
        let search = Search {
            inputs: Some(2 * CORE_FIRST),
            ..Search::plain(7, &deviations, &known)
        };
        let tally = search.run(&mut faulty, &[], &|it| !shows(it)).unwrap();
        assert!(shows(&tally), "{cause}: {:?}", kinds(&tally));

        let folder = tempfile::tempdir().unwrap();
        let write = |name: &str, bytes: &[u8]| fs::write(folder.path().join(name), bytes).unwrap();
        write("found.csv", &Finding::case_table(&tally.findings).unwrap());
        for finding in &tally.findings {
            write(&(finding.kind.slug() + ".ifc"), finding.file());
        }
        let cases = Suite::load(Some(folder.path())).unwrap().cases;
        for finding in &tally.findings {
            let is_its_own = |case: &&Case| case.rendered().unwrap().file == finding.file();
            let case = cases.iter().find(is_its_own).unwrap();
            let run =
                |it: &mut dyn Implementation| one_case(case, it, &capabilities, 1e-5).unwrap();
            assert_eq!(run(&mut Reference).outcome, Outcome::Pass, "{}", case.name);
            assert_eq!(run(&mut faulty).message.unwrap(), finding.summary());
        }
    }
}

#[test]
fn a_faithful_writer_passes_every_design_and_a_finding_is_the_row_of_one() {
    let mut capabilities = in_dialect(Dialect::Layout);
    capabilities.questions = vec![Question::Writing];
    capabilities.writes = vec![Part::Profile, Part::Cant];
    let writer = |word: &'static str| {
        Faulty(capabilities.clone(), move |request: &Request| {
            let design = &request.design.as_ref().unwrap().design;
            let (text, _) = design.write(internal::Dialect::Layout).unwrap();
            Answer::File(text.replace(".BLOSSCURVE.", word).into()).into()
        })
    };
    assert_eq!(
        search(&mut writer(".BLOSSCURVE."), 40).outcomes,
        [(Outcome::Pass, 40)].into()
    );

    let findings = search(&mut writer(".COSINECURVE."), 20).findings;
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("found.csv"),
        Finding::case_table(&findings).unwrap(),
    )
    .unwrap();
    let case = &Suite::load(Some(folder.path())).unwrap().designs[0];
    let again = one_case(case, &mut writer(".COSINECURVE."), &capabilities, 1e-5).unwrap();
    assert!(case.name.contains("bloss"), "{}", case.name);
    assert_eq!(again.outcome, Outcome::Fail);
}

#[test]
fn what_an_implementation_says_stays_inside_the_comment() {
    let words = "*/ #1=IFCWALL('\u{1b}ä'); /*\n**/";
    let mut faulty = Faulty(in_dialect(Dialect::Layout), |_: &Request| {
        Answer::Error(words.into()).into()
    });
    let search = search(&mut faulty, 3);
    assert_eq!(kinds(&search), ["layout line error"]);
    let finding = &search.findings[0];
    let rewritten = |file: Vec<u8>| Model::from_bytes("file", file).unwrap().to_spf().unwrap();
    assert!(finding.annotated("").is_ascii());
    assert_eq!(
        rewritten(finding.annotated("").into()),
        rewritten(finding.file().into())
    );
}

#[test]
fn a_known_kind_covers_those_with_more_words() {
    let mut faulty = misreading(Dialect::Legacy, ".BLOSSCURVE.", ".CLOTHOIDCURVE.");
    let search = search(&mut faulty, 20);
    let kind = &search.findings[0].kind;
    let covers =
        |table: &str| Known::parse("known.csv", table.as_bytes()).map(|known| known.covers(kind));
    assert!(covers("kind\nBloss legacy\n").unwrap());
    assert!(!covers("kind\nlayout bloss\nlegacy bloss joint\n").unwrap());
    assert!(covers("kind,note\n,anything\n").is_err());
    assert!(covers("kind,format\nlegacy,2\n").is_err());
}
