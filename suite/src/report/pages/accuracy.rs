//! One run's errors on a log scale, as a histogram for each area.

use askama::Template;

use crate::cases::Verdict;
use crate::protocol::Quantity;
use crate::record::Outcome;
use crate::report::groups::grouped;
use crate::report::plot::{Axis, Percent};
use crate::report::run::Run;
use crate::report::site::Site;
use crate::report::tally::Deviation;
use crate::text;

/// Two for each power of ten from a nanometre to a kilometre.
const BINS: f64 = 24.0;
const LARGEST: f64 = 1e3;

#[derive(Template)]
#[template(path = "accuracy.html")]
pub(super) struct Chart {
    axis: Axis,
    tolerance: f64,
    pub rows: Vec<Row>,
}

impl askama::filters::HtmlSafe for Chart {}

pub(super) struct Row {
    title: &'static str,
    bars: Vec<Bar>,
    cases: usize,
    median: Deviation,
    worst: Deviation,
}

struct Bar {
    left: Percent,
    top: Percent,
    height: Percent,
    count: usize,
    is_within: bool,
}

impl Chart {
    pub(super) fn new(site: &Site, run: &Run) -> Self {
        let axis = Axis::errors(Quantity::Position, LARGEST * 0.999);
        let valid = site
            .results_of(run)
            .filter(|(_, result)| result.verdict == Verdict::Valid);
        let errors = valid.filter_map(|(case, result)| {
            let position = result
                .aspects
                .iter()
                .find(|aspect| aspect.quantity == Quantity::Position)?;
            let size = position
                .worst
                .filter(|_| result.outcome != Outcome::Unsupported)?;
            Some((case.subject.area, size, size <= position.allowed))
        });
        let row = |(area, mut errors): (crate::report::subjects::Area, Vec<(_, f64, bool)>)| {
            errors.sort_by(|a, b| a.1.total_cmp(&b.1));
            let bin = |size| (axis.share(size) * BINS).floor().min(BINS - 1.0) as u8;
            let bins = grouped(&errors, |&(_, size, is_within)| (bin(size), is_within));
            let bar = |((bin, is_within), members): ((u8, bool), Vec<_>)| {
                // By the square root, so that a single case still shows beside hundreds.
                let height = 0.1 + 0.85 * (members.len() as f64 / errors.len() as f64).sqrt();
                let left = Percent(f64::from(bin) / BINS);
                Bar {
                    left,
                    top: Percent(1.0 - height),
                    height: Percent(height),
                    count: members.len(),
                    is_within,
                }
            };
            let nth = |index: usize| Deviation {
                quantity: Quantity::Position,
                size: errors[index].1,
            };
            Row {
                title: area.title(),
                bars: bins.into_iter().map(bar).collect(),
                cases: errors.len(),
                median: nth((errors.len() - 1) / 2),
                worst: nth(errors.len() - 1),
            }
        };
        let rows = grouped(errors, |(area, ..)| area)
            .into_iter()
            .map(row)
            .collect();
        Self {
            axis,
            tolerance: run.record.tolerance,
            rows,
        }
    }
}
