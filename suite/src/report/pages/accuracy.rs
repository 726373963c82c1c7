//! One run's errors at its first level, on a log scale, as a histogram for each subject.

use askama::Template;

use crate::cases::{Level, Subject};
use crate::plot::{Axis, Percent};
use crate::protocol::Quantity;
use crate::record::Outcome;
use crate::report::error_size::ErrorSize;
use crate::report::grouping::grouped;
use crate::report::run::Run;
use crate::text;

/// Two for each power of ten from a nanometre to a kilometre.
const BINS: f64 = 24.0;
const LARGEST: f64 = 1e3;

#[derive(Template)]
#[template(path = "accuracy.html")]
pub(super) struct Chart {
    axis: Axis,
    pub level: Level,
    tolerance: f64,
    pub rows: Vec<Row>,
}

impl askama::filters::HtmlSafe for Chart {}

pub(super) struct Row {
    title: &'static str,
    bars: Vec<Bin>,
    cases: usize,
    median: ErrorSize,
    worst: ErrorSize,
}

struct Bin {
    left: Percent,
    top: Percent,
    height: Percent,
    count: usize,
    is_within: bool,
}

impl Chart {
    pub(super) fn new(run: &Run) -> Self {
        let axis = Axis::errors(Quantity::Position, LARGEST * 0.999);
        let level = run.record.totals.first_level().unwrap_or(Level::Core);
        let results = run.record.results.iter().filter(|r| r.level == Some(level));
        let errors = results.filter_map(|result| {
            let position = result
                .aspects
                .iter()
                .find(|aspect| aspect.quantity == Quantity::Position)?;
            let size = position
                .worst
                .filter(|_| result.outcome != Outcome::Unsupported)?;
            Some((result.subject, size, size <= position.allowed))
        });
        let row = |(subject, mut errors): (Subject, Vec<(_, f64, bool)>)| {
            errors.sort_by(|a, b| a.1.total_cmp(&b.1));
            let bin = |size| (axis.share(size) * BINS).floor().min(BINS - 1.0) as u8;
            let bins = grouped(&errors, |&(_, size, is_within)| (bin(size), is_within));
            let bar = |((bin, is_within), members): ((u8, bool), Vec<_>)| {
                // By the square root, so that a single case still shows beside hundreds.
                let height = 0.1 + 0.85 * (members.len() as f64 / errors.len() as f64).sqrt();
                let left = Percent(f64::from(bin) / BINS);
                Bin {
                    left,
                    top: Percent(1.0 - height),
                    height: Percent(height),
                    count: members.len(),
                    is_within,
                }
            };
            let nth = |index: usize| ErrorSize {
                quantity: Quantity::Position,
                size: errors[index].1,
            };
            Row {
                title: subject.title(),
                bars: bins.into_iter().map(bar).collect(),
                cases: errors.len(),
                median: nth((errors.len() - 1) / 2),
                worst: nth(errors.len() - 1),
            }
        };
        let rows = grouped(errors, |(subject, ..)| subject)
            .into_iter()
            .map(row)
            .collect();
        Self {
            axis,
            level,
            tolerance: run.record.tolerance,
            rows,
        }
    }
}
