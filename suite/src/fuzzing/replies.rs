//! Any bytes from an adapter, through the judge into a record and a report; and any bytes as a record.
//!
//! An exchange is three lines: a letter that picks the case, the handshake and the reply.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde_json::{Value, json};

use super::spf;
use crate::cases::{Case, Suite, Verdict};
use crate::judge::DEFAULT_TOLERANCE;
use crate::protocol::{Answer, Description, Implementation, Question, Reply, Request};
use crate::record::{Outcome, RunRecord, Selection};
use crate::wire;
use crate::{Reference, questions, report, run};

/// One case of each verdict and subject in each dialect.
static PANEL: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let kind = |case: &Case| {
        let subject = questions::of(case.row.question).subject(&case.row, "");
        (case.verdict, subject, case.dialect)
    };
    let suite = Suite::embedded().expect("the built-in cases load");
    let cases = suite.cases.iter().chain(&suite.designs);
    let kinds: BTreeMap<_, _> = cases.rev().map(|case| (kind(case), case)).collect();
    kinds.into_values().cloned().collect()
});

/// Says what it was told to.
struct Script(Description, Reply);

impl Implementation for Script {
    fn describe(&self) -> Description {
        self.0.clone()
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        // The name stands for any path that the file could have.
        let line = wire::request(1, &self.0.name, request);
        let sent: Value = serde_json::from_str(&line).expect("a request is JSON");
        let has_path = request.design.is_some() || sent["file"] == self.0.name;
        assert!(has_path && !line.contains('\n'), "garbled: {line}");
        self.1.clone()
    }
}

/// Returns whether there was a record to report on.
pub fn run(bytes: &[u8]) -> bool {
    let Some(record) = exchange(bytes).or_else(|| RunRecord::parse(bytes).ok()) else {
        return false;
    };
    report::render(&[record]).expect("every record can be reported on");
    true
}

fn exchange(bytes: &[u8]) -> Option<RunRecord> {
    let mut lines = bytes.split(|byte| *byte == b'\n');
    let case = &PANEL[usize::from(*lines.next()?.first()?) % PANEL.len()];
    let description = wire::description(lines.next()?).ok()?;
    let mut script = Script(description, wire::reply(lines.next()?, 1).ok()?);

    let mut record = run::begin(script.describe(), DEFAULT_TOLERANCE, Selection::default());
    let capabilities = &record.implementation.capabilities;
    let result = run::one_case(case, &mut script, capabilities, DEFAULT_TOLERANCE).ok()?;
    if result.outcome == Outcome::Pass && case.verdict == Verdict::Valid {
        assert_earned(case, &script.1);
    }
    record.results.push(result);
    run::finish(&mut record, 1);

    let json = serde_json::to_vec(&record).expect("a record can be written");
    assert_eq!(RunRecord::parse(&json).as_ref(), Ok(&record));
    Some(record)
}

/// A second, cruder judge: no reply passes a valid case without being there in plan.
fn assert_earned(case: &Case, reply: &Reply) {
    let expected = &case.readings[0].samples;
    assert!(reply.violations.is_empty(), "a false alarm passed");
    match &reply.answer {
        Answer::Points(got) => {
            assert_eq!(got.len(), expected.len());
            for (got, expected) in got.iter().zip(expected) {
                let is_near = |got: Option<f64>, expected: Option<f64>| {
                    let gap = got.zip(expected).map(|(got, expected)| got - expected);
                    gap.is_some_and(|gap| gap.abs() <= 2.0 * DEFAULT_TOLERANCE)
                };
                let wanted = expected.point;
                let is_there = match (case.row.question, got.distance_along) {
                    (Question::Station, _) if wanted.x.is_none() => got.x.is_none(),
                    (Question::Station, along @ Some(_)) => is_near(along, wanted.distance_along),
                    _ => is_near(got.x, wanted.x) && is_near(got.y, wanted.y),
                };
                assert!(is_there, "{got:?} passed");
            }
        }
        Answer::Polyline(got) => {
            let vertices = got.space.len().max(got.plan.len());
            let numbers = [got.space.as_flattened(), got.plan.as_flattened()].concat();
            let is_finite = numbers.iter().all(|number| number.is_finite());
            assert!(vertices > 1 && is_finite, "{got:?} passed");
        }
        Answer::Mesh(got) => assert!(got.triangles.len() >= 4, "{got:?} passed"),
        Answer::File(got) => {
            let model = spf::open(got).expect("a file that passed opens");
            assert!(!model.alignments().is_empty(), "no alignment passed");
        }
        answer => panic!("{answer:?} passed"),
    }
}

/// The right answer to each case of the panel in each form, the refusals, and the records of some.
pub fn seeds() -> Vec<Vec<u8>> {
    let mut handshake = json!(Reference.describe());
    handshake["protocol"] = json!(wire::VERSION);
    let mut seeds = Vec::new();
    for (position, case) in PANEL.iter().enumerate() {
        let answer = case
            .request()
            .map(|request| Reference.evaluate(&request).answer);
        // A multiple of the panel's size keeps the letter clear of the line feed.
        let letter = (position + PANEL.len()) as u8;
        let seed = |reply| [&[letter], format!("\n{handshake}\n{reply}").as_bytes()].concat();
        if let (true, Ok(layout)) = (case.is_design(), case.rendered()) {
            let file = String::from_utf8_lossy(&layout.file);
            seeds.push(seed(json!({"seq": 1, "ifc": file})));
        }
        let points = match answer {
            Ok(Answer::Mesh(mesh)) => {
                seeds.push(seed(json!({"seq": 1, "mesh": mesh})));
                continue;
            }
            Ok(Answer::Points(points)) => points,
            _ => Vec::new(),
        };
        let space: Vec<_> = points
            .iter()
            .map(|p| [p.x, p.y, p.z.or(Some(0.0))])
            .collect();
        let plan: Vec<_> = points.iter().map(|p| [p.x, p.y]).collect();
        let profile: Vec<_> = points.iter().map(|p| [p.x, p.z]).collect();
        for reply in [
            json!({"seq": 1, "points": points, "omits": []}),
            json!({"seq": 1, "polyline": {"space": space}}),
            json!({"seq": 1, "polyline": {"plan": plan, "profile": profile}}),
            json!({"seq": 1, "rejected": "why", "violations": ["rule"]}),
            json!({"seq": 1, "unsupported": "why"}),
            json!({"seq": 1, "error": "how"}),
        ] {
            seeds.push(seed(reply));
        }
    }
    let records = seeds.iter().step_by(7).filter_map(|seed| exchange(seed));
    let undated = records.map(|record| RunRecord {
        started: 0,
        ..record
    });
    let records: Vec<_> = undated
        .flat_map(|record| serde_json::to_vec(&record))
        .collect();
    seeds.extend(records);
    seeds
}
