//! A case's numbers in full: what is expected at each distance, and what those who miss it gave.

use crate::protocol::Point;
use crate::record::{CaseResult, Outcome};
use crate::report::contents::RunResult;
use crate::{questions, text};

type Column = (&'static str, fn(&Point) -> Option<f64>);

const COLUMNS: [Column; 13] = [
    ("distance", |point| point.distance_along),
    ("x", |point| point.x),
    ("y", |point| point.y),
    ("z", |point| point.z),
    ("tx", |point| point.tx),
    ("ty", |point| point.ty),
    ("tz", |point| point.tz),
    ("cant_left", |point| point.cant_left),
    ("cant_right", |point| point.cant_right),
    ("bank", |point| point.bank),
    ("up x", |point| Some(point.up?[0])),
    ("up y", |point| Some(point.up?[1])),
    ("up z", |point| Some(point.up?[2])),
];

pub(super) struct Table {
    pub asked_at: &'static str,
    pub columns: Vec<&'static str>,
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    /// Empty under the expected values of the same distance.
    pub distance: String,
    pub source: String,
    /// Each value, and whether it is beyond the tolerance.
    pub cells: Vec<(String, bool)>,
}

impl Table {
    pub(super) fn new(case: &CaseResult, answers: &[RunResult]) -> Option<Self> {
        let is_used = |(_, value): &Column| {
            case.expected
                .iter()
                .any(|sample| value(&sample.point).is_some())
        };
        let columns: Vec<Column> = COLUMNS.into_iter().filter(is_used).collect();
        let misses = |answer: &&RunResult| {
            answer
                .result
                .aspects
                .iter()
                .any(|aspect| aspect.outcome == Outcome::Fail)
        };
        let cells = |got: &Point, wanted: &Point, tolerance: f64| {
            let cell = |(_, value): &Column| {
                let is_off = value(got)
                    .zip(value(wanted))
                    .is_some_and(|(got, wanted)| (got - wanted).abs() > tolerance);
                (value(got).map(text::number).unwrap_or_default(), is_off)
            };
            columns.iter().map(cell).collect()
        };
        let mut rows = Vec::new();
        for (index, sample) in case.expected.iter().enumerate() {
            let (distance, source) = (text::number(sample.distance), "expected".into());
            rows.push(Row {
                distance,
                source,
                cells: cells(&sample.point, &sample.point, 0.0),
            });
            for RunResult { run, result } in answers.iter().filter(misses) {
                if let (Some(got), Some(wanted)) =
                    (result.got.get(index), result.expected.get(index))
                {
                    let cells = cells(&got.point, &wanted.point, run.record.tolerance);
                    rows.push(Row {
                        distance: String::new(),
                        source: run.label.clone(),
                        cells,
                    });
                }
            }
        }
        let columns = columns.iter().map(|(name, _)| *name).collect();
        let asked_at = questions::of(case.question)
            .form()
            .asked_at
            .unwrap_or("distance");
        (!rows.is_empty()).then_some(Self {
            asked_at,
            columns,
            rows,
        })
    }
}
