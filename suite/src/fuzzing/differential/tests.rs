use ifc_gauge_kernel::Model;

use super::*;
use crate::cases::Suite;
use crate::judge::DEFAULT_TOLERANCE;
use crate::protocol::{Answer, Description, Reply, Request};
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

fn search(implementation: &mut dyn Implementation, inputs: usize) -> Search<'_> {
    let mut search = Search::new(implementation, 7, DEFAULT_TOLERANCE);
    (0..inputs).for_each(|_| search.step(&|| true).unwrap());
    search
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

fn kinds(search: &Search) -> Vec<String> {
    search.findings.keys().map(FindingKind::to_string).collect()
}

#[test]
fn the_kernel_passes_every_input() {
    let mut reference = Reference;
    let search = search(&mut reference, 150);
    assert_eq!(search.outcomes, [(Outcome::Pass, 150)].into());
}

#[test]
fn inputs_are_realistic_and_within_the_capabilities() {
    let capabilities = Capabilities::new([Dialect::Layout, Dialect::Legacy], []);
    for number in 1..300 {
        let specimen = input(3, number, &capabilities).unwrap();
        assert!(specimen.is_within(&Scope::REALISTIC), "{specimen:#?}");
        assert!(capabilities.dialects.contains(&specimen.dialect));
        assert!(!specimen.features().contains("cant"));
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
        (
            Dialect::Geometry,
            &["SEGMENTEDREFERENCECURVE", "IFCPARAMETERVALUE"],
        ),
    ] {
        for number in 1..100 {
            let specimen = input(3, number, &in_dialect(dialect)).unwrap();
            let file = String::from_utf8(specimen.write().unwrap().file).unwrap();
            assert!(!open.iter().any(|word| file.contains(word)), "{file}");
        }
    }
}

#[test]
fn a_seed_gives_the_same_inputs_whatever_is_answered() {
    let capabilities = in_dialect(Dialect::Layout);
    let inputs = |seed| Vec::from_iter((1..20).map(|n| input(seed, n, &capabilities).unwrap()));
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
    let finding = search.findings.values().next().unwrap();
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
fn a_finding_is_a_case_that_loads() {
    let mut faulty = misreading(Dialect::Curve, ".F.", ".T.");
    let search = search(&mut faulty, 40);
    let table = Finding::case_table(search.findings.iter()).unwrap();
    let names: Vec<_> = search
        .findings
        .keys()
        .map(|kind| kind.slug() + ".ifc")
        .collect();
    let files = names.iter().zip(search.findings.values());
    let mut files: Vec<_> = files.map(|(name, it)| (name.as_str(), it.file())).collect();
    files.push(("found.csv", &table));
    let cases = Suite::from_files(&files).unwrap().cases;
    assert_eq!(cases.len(), search.findings.len());
    assert!(
        cases[0]
            .name
            .starts_with("fuzz/curve-backwards-circle-trimmed-")
    );
    assert!(cases[0].rendered().is_ok());
}

#[test]
fn what_an_implementation_says_stays_inside_the_comment() {
    let words = "*/ #1=IFCWALL('\u{1b}ä'); /*\n**/";
    let mut faulty = Faulty(in_dialect(Dialect::Layout), |_: &Request| {
        Answer::Error(words.into()).into()
    });
    let search = search(&mut faulty, 3);
    assert_eq!(kinds(&search), ["layout line error"]);
    let finding = search.findings.values().next().unwrap();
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
    let kind = search.findings.keys().next().unwrap();
    let covers =
        |table: &str| Known::parse("known.csv", table.as_bytes()).map(|known| known.covers(kind));
    assert!(covers("kind\nBloss legacy\n").unwrap());
    assert!(!covers("kind\nlayout bloss\nlegacy bloss joint\n").unwrap());
    assert!(covers("kind,note\n,anything\n").is_err());
    assert!(covers("kind,format\nlegacy,2\n").is_err());
}
