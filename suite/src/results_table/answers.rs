//! The rows of one case as an answer: each paired with the values that it is held to.

use super::convention::Convention;
use super::right::{Right, digits_lost};
use super::rows::Row;
use super::segments::{self, Shortfall};
use crate::cases::Case;
use crate::error::{Error, Result};
use crate::judgement::{metres, position_error};
use crate::protocol::{Point, Sample};

pub(super) struct Answers {
    /// What each point is held to, where that is not just what the case asks.
    pub expected: Option<Vec<Sample>>,
    pub points: Vec<Point>,
    pub counts: Counts,
    pub shortfall: Option<Shortfall>,
    /// A mistake with units or axes that explains every row.
    pub mix_up: Option<&'static str>,
    /// How far the rounding of the coordinates may have moved a point, in metres.
    pub rounding: f64,
}

/// What became of the rows.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub asked: usize,
    pub extra: usize,
    pub skipped: usize,
}

impl Answers {
    pub(super) fn of(case: &Case, rows: &[Row], right: &Right, tolerance: f64) -> Result<Self> {
        let convention = Convention::of(rows, right);
        let mut slots: Vec<Option<(Sample, Point)>> = vec![None; right.asked.len()];
        let (mut extras, mut counts) = (Vec::new(), Counts::default());
        for row in rows {
            let point = convention.point(row, right);
            let Some((number, slack)) = convention.number(row, right) else {
                counts.skipped += 1;
                continue;
            };
            let near = right.asked_near(number, slack.max(tolerance));
            // A report may list the points of its profile with a height alone.
            let between = || {
                right
                    .between(number, slack, &point)
                    .filter(|_| point.x.or(point.y).is_some())
            };
            let is_repeated = |&index: &usize| slots[index].is_some_and(|(_, it)| it == point);
            if let Some(&index) = near.iter().find(|&&index| slots[index].is_none()) {
                // The point of a rounded station may be that of either number.
                let asked = right.asked[index];
                let is_that_one = (asked.distance - number).abs() <= digits_lost(number)
                    || position_error(&asked.point, &point).is_none_or(|it| it <= tolerance);
                let own = (!is_that_one).then(between).flatten();
                slots[index] = Some((own.unwrap_or(asked), point));
                counts.asked += 1;
            } else if near.iter().any(is_repeated) {
                counts.asked += 1;
            } else if let Some(sample) = between() {
                extras.push((sample, point));
                counts.extra += 1;
            } else if near.is_empty() {
                counts.skipped += 1;
            } else {
                let why = "an earlier row has other values for this case and distance";
                return Err(Error::new(format!("{}: {why}", row.place)));
            }
        }

        // A report at its own stations need not have those that the table asks for.
        let is_report = right.curve.is_some()
            && (case.is_of_course || !extras.is_empty())
            && counts.asked + counts.extra > 0
            && slots.contains(&None);
        let filled = slots
            .into_iter()
            .zip(right.asked)
            .filter_map(|(slot, asked)| {
                slot.or((!is_report).then_some((*asked, Point::default())))
            });
        let mut pairs: Vec<(Sample, Point)> = filled.collect();
        if is_report || !extras.is_empty() {
            pairs.append(&mut extras);
            pairs.sort_by(|a, b| a.0.distance.total_cmp(&b.0.distance));
        }
        let given: Vec<f64> = pairs.iter().map(|(sample, _)| sample.distance).collect();
        let shortfall = is_report
            .then(|| segments::shortfall(&given, right, widest_gap(case, right)))
            .flatten();
        if let Some(Shortfall::End(end)) = shortfall {
            let asked = right.asked.iter().find(|sample| sample.distance == end);
            pairs.extend(asked.map(|sample| (*sample, Point::default())));
        }
        let (expected, points): (Vec<Sample>, _) = pairs.into_iter().unzip();
        Ok(Self {
            expected: (expected != right.asked).then_some(expected),
            points,
            counts,
            shortfall,
            mix_up: convention.mix_up(rows, right),
            rounding: convention.rounding(rows, right),
        })
    }
}

impl Shortfall {
    pub(super) fn words(&self) -> String {
        match self {
            Self::End(end) => format!("the rows stop short of the end at {}", metres(*end)),
            Self::Sparse(why) => format!("the rows are too far apart to pass: {why}"),
        }
    }
}

/// The widest gap between the distances asked, and outside the course at least a quarter of their range.
fn widest_gap(case: &Case, right: &Right) -> f64 {
    let mut asked: Vec<f64> = right.asked.iter().map(|sample| sample.distance).collect();
    asked.sort_by(f64::total_cmp);
    let [from, to] = right.range();
    let least = if case.is_of_course {
        0.0
    } else {
        (to - from) / 4.0
    };
    asked
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .fold(least, f64::max)
}
