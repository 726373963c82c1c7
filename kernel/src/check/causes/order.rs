//! Segments that are listed out of order, and closing segments that were never put in place.

use std::collections::HashMap;

use glam::DVec3;

use crate::check::ends::{Ends, Part};
use crate::check::log::Closing;
use crate::check::{Check, station, words};
use crate::file::{Entity, Finding, code};

/// How many segments with the same start are told apart. It keeps the search linear.
const MOST_AT_ONE_POINT: usize = 8;
const MOST_LISTED: usize = 24;

/// A list of segments that should follow each other.
pub(in crate::check) struct Listing<'a> {
    /// The layout or curve.
    pub owner: u64,
    pub part: Part,
    pub segments: &'a [Ends],
    /// The buildingSMART rule that a gap in it fails.
    pub bsi: Option<&'static str>,
}

impl Check<'_, '_> {
    /// The positions of the segments in the order that was meant and without a stray closing
    /// segment, unless the list is right as it is.
    pub(in crate::check) fn correct_order(&mut self, listing: &Listing) -> Option<Vec<usize>> {
        let is_stray = self.stray_closing_segment(listing).is_some();
        let segments = &listing.segments[..listing.segments.len() - usize::from(is_stray)];
        self.better_order(&Listing {
            segments,
            ..*listing
        })
        .or_else(|| is_stray.then(|| (0..segments.len()).collect()))
    }

    fn stray_closing_segment(&mut self, listing: &Listing) -> Option<()> {
        let [.., last, closing] = listing.segments else {
            return None;
        };
        let (left, meant, near) = (closing.start, last.end, self.serious());
        let is_unset = match listing.part {
            Part::Plan => left.x == 0.0 && left.y == 0.0,
            Part::Profile => (0..2).all(|i| left[i] == 0.0 || (left[i] - meant[i]).abs() <= near),
            Part::Cant => left.x == 0.0 && meant.x.abs() > near,
        };
        let gap = last.gap_to(closing);
        (is_unset && closing.is_closing() && gap > near).then_some(())?;
        let [x, y] = [meant.x, meant.y].map(|metres| self.as_written(metres));
        let (place, away) = match listing.part {
            Part::Plan => ("the origin".to_owned(), format!("({x}, {y})")),
            Part::Profile => (
                format!(
                    "distance {} and height {}",
                    station(left.x),
                    station(left.y)
                ),
                format!("distance {x} and height {y}"),
            ),
            Part::Cant => ("distance 0".to_owned(), format!("distance {x}")),
        };
        let mut joints = listing.segments.windows(2).rev().skip(1);
        let is_whole = joints.all(|pair| pair[0].gap_to(&pair[1]) <= near);
        let rest = if is_whole {
            ", and the curve itself is whole"
        } else {
            ""
        };
        let message = format!(
            "the closing segment #{} was left at {place}, {} from the end of #{}; it belongs at {away}{rest}",
            closing.id,
            words::length(gap),
            last.id
        );
        let finding = self
            .log
            .warning(code::CLOSING_SEGMENT, Some(closing.id), "", message);
        let finding = self.on_gap(listing, finding, gap);
        self.log.add(finding.at_distance(last.end_distance));
        Some(())
    }

    fn better_order(&mut self, listing: &Listing) -> Option<Vec<usize>> {
        let (segments, near) = (listing.segments, self.serious());
        let gap = |pair: &[usize]| segments[pair[0]].gap_to(&segments[pair[1]]);
        let open = |order: &[usize]| order.windows(2).filter(|pair| gap(pair) > near).count();
        let listed: Vec<usize> = (0..segments.len()).collect();
        let before = Some(open(&listed)).filter(|count| *count > 0)?;
        let order = end_to_end(segments, near);
        let after = open(&order);
        (2 * after < before).then_some(())?;

        let mut left = vec![0.0; segments.len()];
        order.windows(2).for_each(|pair| left[pair[0]] = gap(pair));
        let (entity, attribute, list) = self.list_of(listing.owner);
        let message = format!(
            "{list} is out of order: the segments follow each other as {}",
            named(segments, &order)
        );
        let finding = self
            .log
            .warning(code::SEGMENT_ORDER, Some(entity), attribute, message);
        for pair in listed
            .windows(2)
            .filter(|pair| gap(pair) > near && left[pair[0]] <= near)
        {
            let closing = Closing {
                before: gap(pair),
                after: left[pair[0]],
            };
            let finding = self.on_gap(listing, finding.clone(), closing.before);
            let finding = finding.at_distance(segments[pair[0]].end_distance);
            self.log
                .add_once(segments[pair[1]].id, finding, Some(closing));
        }
        Some(order)
    }

    /// As severe as the gap would be by itself.
    fn on_gap(&self, listing: &Listing, finding: Finding, gap: f64) -> Finding {
        let finding = Finding {
            bsi: listing.bsi,
            ..self.graded(finding, gap)
        };
        if listing.part == Part::Cant {
            finding.into_warning()
        } else {
            finding
        }
    }

    /// The instance and attribute that list the segments of `owner`, and what to call the list.
    fn list_of(&self, owner: u64) -> (u64, &'static str, String) {
        let is_layout = self
            .model
            .entity_of(owner)
            .is_some_and(|kind| kind.is_a(Entity::IfcProduct));
        match self.model.decompositions(owner) {
            [relation] => (
                *relation,
                "RelatedObjects",
                format!("the nesting of #{owner}"),
            ),
            _ if is_layout => (owner, "", format!("the nesting of #{owner}")),
            _ => (
                owner,
                "Segments",
                format!("the list of segments of #{owner}"),
            ),
        }
    }

    /// A length in the file's unit, to be copied into it.
    fn as_written(&self, metres: f64) -> String {
        let text = format!("{:.9}", metres / self.project.units.metres);
        text.parse::<f64>()
            .map_or(text, |rounded| (rounded + 0.0).to_string())
    }
}

/// The instances in that order. A long list is cut to the part that begins where it first differs.
fn named(segments: &[Ends], order: &[usize]) -> String {
    let same = (0..order.len()).take_while(|i| order[*i] == *i).count();
    let from = same
        .saturating_sub(1)
        .min(order.len().saturating_sub(MOST_LISTED));
    let shown = order[from..].iter().take(MOST_LISTED);
    let mut names: Vec<String> = shown.map(|i| format!("#{}", segments[*i].id)).collect();
    names.extend((from + names.len() < order.len()).then(|| "…".into()));
    names.splice(..0, (from > 0).then(|| "…".into()));
    names.join(", ")
}

/// Each segment followed by the one that starts where it ends. Runs that do not meet keep the
/// order of their first segments, and a closing segment stays last.
fn end_to_end(segments: &[Ends], near: f64) -> Vec<usize> {
    let count = segments.len() - usize::from(segments.last().is_some_and(Ends::is_closing));
    let cell = |point: DVec3| [point.x, point.y].map(|value| (value / near).floor() as i64);
    let mut grid: HashMap<[i64; 2], Vec<usize>> = HashMap::new();
    for (position, segment) in segments[..count].iter().enumerate() {
        let there = grid.entry(cell(segment.start)).or_default();
        there.extend((there.len() < MOST_AT_ONE_POINT).then_some(position));
    }
    let followers = |earlier: usize| {
        let ([x, y], grid) = (cell(segments[earlier].end), &grid);
        let around =
            (0..9).map(move |i| [x.saturating_add(i / 3 - 1), y.saturating_add(i % 3 - 1)]);
        let found = around.filter_map(|cell| grid.get(&cell)).flatten().copied();
        found.filter(move |later| {
            *later != earlier && segments[earlier].gap_to(&segments[*later]) <= near
        })
    };
    let mut is_first = vec![true; count];
    for earlier in (0..count).filter(|earlier| segments[*earlier].length > near) {
        followers(earlier).for_each(|later| is_first[later] = false);
    }
    let (mut order, mut is_used) = (Vec::new(), vec![false; count]);
    for first in (0..count).filter(|first| is_first[*first]).chain(0..count) {
        let mut next = Some(first).filter(|first| !is_used[*first]);
        while let Some(current) = next {
            is_used[current] = true;
            order.push(current);
            // The shortest goes first, since the others still start within reach of its end.
            next = followers(current)
                .filter(|later| !is_used[*later])
                .min_by(|a, b| segments[*a].length.total_cmp(&segments[*b].length));
        }
    }
    order.extend(count..segments.len());
    order
}
