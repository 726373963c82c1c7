//! The true curve between the oracle's samples, as the kernel traces it, for measuring polylines.

use glam::DVec3;
use ifc_gauge_kernel::Curve;

use super::Terms;
use super::points::on_its_line;
use crate::protocol::Point;
use crate::reference;

/// The fewest cells between two joints.
const CELLS_PER_PIECE: usize = 16;

/// A cell is halved until its middle lies within this share of its chord, which leaves it a turn of about 0.1 rad.
const FLATNESS: f64 = 1.0 / 80.0;

/// Enough halvings for a thousand turns between two joints.
const HALVINGS: u32 = 12;

/// Golden-section steps; they shrink a cell 10¹⁵ times.
const SEARCH_STEPS: usize = 72;

/// The space that a polyline is drawn in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum View {
    /// x, y and z.
    Space,
    /// x and y.
    Plan,
    /// Distance and z.
    Profile,
}

impl View {
    /// Where a point of the curve lies in this view. A height that it lacks is NaN.
    pub(super) fn place(self, distance: f64, point: &Point) -> DVec3 {
        let [x, y, z] = [point.x, point.y, point.z].map(|part| part.unwrap_or(f64::NAN));
        match self {
            Self::Space => DVec3::new(x, y, z),
            Self::Plan => DVec3::new(x, y, 0.0),
            Self::Profile => DVec3::new(distance, 0.0, z),
        }
    }
}

/// The distance between two places; in plan alone if either has no height.
pub(super) fn gap(a: DVec3, b: DVec3) -> f64 {
    let rise = if (a.z - b.z).is_nan() { 0.0 } else { a.z - b.z };
    (a.x - b.x).hypot(a.y - b.y).hypot(rise)
}

/// The distance of a place from the chord between two others; in plan alone if any has no height.
pub(super) fn off_chord(place: DVec3, from: DVec3, to: DVec3) -> f64 {
    let mut places = [place, from, to];
    if places.iter().any(|place| place.z.is_nan()) {
        places = places.map(|place| place.with_z(0.0));
    }
    let (offset, chord) = (places[0] - places[1], places[2] - places[1]);
    let along = offset.dot(chord) / chord.length_squared();
    let along = if along.is_nan() {
        0.0
    } else {
        along.clamp(0.0, 1.0)
    };
    (offset - along * chord).length()
}

/// A stretch of the curve that is all but straight.
#[derive(Clone, Copy)]
struct Cell {
    start: f64,
    end: f64,
    from: DVec3,
    to: DVec3,
}

/// The nearest point of the curve to some place.
#[derive(Clone, Copy)]
pub(super) struct Foot {
    pub distance: f64,
    pub gap: f64,
}

/// A curve in one view.
pub(super) struct Trace<'a> {
    curve: &'a Curve,
    view: View,
    terms: Terms<'a>,
    cells: Vec<Cell>,
}

impl<'a> Trace<'a> {
    pub(super) fn new(curve: &'a Curve, view: View, terms: Terms<'a>) -> Self {
        let mut trace = Self {
            curve,
            view,
            terms,
            cells: Vec::new(),
        };
        for (start, end) in trace.between(curve.joints()) {
            if view == View::Profile && trace.at((start + end) / 2.0).z.is_nan() {
                continue;
            }
            // Uneven steps, so that a whole number of turns cannot hide between them.
            let step =
                |n: usize| start + (end - start) * (n as f64 / CELLS_PER_PIECE as f64).powf(1.1);
            // At a joint the later segment applies, so a piece ends just before it.
            let last = if end < curve.length() {
                end.next_down()
            } else {
                end
            };
            for n in 0..CELLS_PER_PIECE {
                trace.add_cells(step(n), step(n + 1).min(last), HALVINGS);
            }
        }
        trace
    }

    /// The stretches into which joints divide the curve.
    fn between(&self, mut joints: Vec<f64>) -> Vec<(f64, f64)> {
        let (start, end) = (0.0, self.curve.length());
        joints.retain(|joint| start < *joint && *joint < end);
        joints.extend([start, end]);
        joints.sort_by(f64::total_cmp);
        joints.windows(2).map(|pair| (pair[0], pair[1])).collect()
    }

    /// The stretches that are one segment each in this view.
    pub(super) fn segments(&self) -> Vec<(f64, f64)> {
        let plan = self.between(self.curve.plan_joints());
        let profile = self.curve.profile_joints();
        match self.view {
            View::Profile => self.between(profile),
            View::Space if !profile.is_empty() => [plan, self.between(profile)].concat(),
            _ => plan,
        }
    }

    fn add_cells(&mut self, start: f64, end: f64, halvings: u32) {
        let (from, to, middle) = (self.at(start), self.at(end), (start + end) / 2.0);
        let rounding = 8.0 * f64::EPSILON * from.abs().max_element();
        if halvings > 0
            && off_chord(self.at(middle), from, to) > FLATNESS * gap(from, to) + rounding
        {
            self.add_cells(start, middle, halvings - 1);
            self.add_cells(middle, end, halvings - 1);
        } else {
            self.cells.push(Cell {
                start,
                end,
                from,
                to,
            });
        }
    }

    pub(super) fn at(&self, distance: f64) -> DVec3 {
        let point = self
            .curve
            .at(distance)
            .map(|sample| reference::point(&sample));
        self.view.place(
            distance,
            &on_its_line(point.unwrap_or_default(), self.terms),
        )
    }

    /// The distances at which the trace begins and ends, if the view shows anything.
    pub(super) fn range(&self) -> Option<(f64, f64)> {
        Some((self.cells.first()?.start, self.cells.last()?.end))
    }

    /// The same for the part that has a height.
    pub(super) fn range_with_height(&self) -> Option<(f64, f64)> {
        let mut cells = self
            .cells
            .iter()
            .filter(|cell| !cell.from.z.is_nan() && !cell.to.z.is_nan());
        let first = cells.next()?;
        Some((first.start, cells.next_back().unwrap_or(first).end))
    }

    /// The first point from `distance` on that is within `reach` of a place.
    pub(super) fn meet(&self, place: DVec3, distance: f64, reach: f64) -> Option<Foot> {
        let ahead = &self.cells[self
            .cells
            .partition_point(|cell| cell.end < distance - reach)..];
        let is_near = |cell: &Cell| {
            off_chord(place, cell.from, cell.to) <= 4.0 * FLATNESS * gap(cell.from, cell.to) + reach
        };
        let foot = |cell: &Cell| self.search(place, cell.start.max(distance - reach), cell.end);
        let feet = ahead.iter().map(|cell| is_near(cell).then(|| foot(cell)));
        let mut feet = feet.skip_while(|foot| foot.is_none_or(|foot| foot.gap > reach));
        // The place may lie just inside the next cell.
        let (first, next) = (feet.next()??, feet.next().flatten());
        Some(next.filter(|next| next.gap < first.gap).unwrap_or(first))
    }

    /// The nearest point of the whole curve.
    pub(super) fn nearest(&self, place: DVec3) -> Option<Foot> {
        let off = self
            .cells
            .iter()
            .map(|cell| off_chord(place, cell.from, cell.to));
        let (index, _) = off.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        let around = self.cells.iter().skip(index.saturating_sub(1)).take(3);
        let feet = around.map(|cell| self.search(place, cell.start, cell.end));
        feet.min_by(|a, b| a.gap.total_cmp(&b.gap))
    }

    /// How far the curve strays, between two distances, from the chord between two places.
    pub(super) fn sag(&self, (start, end): (f64, f64), from: DVec3, to: DVec3) -> f64 {
        let inside = &self.cells[self.cells.partition_point(|cell| cell.start <= start)..];
        let corners = inside
            .iter()
            .take_while(|cell| cell.start < end)
            .map(|cell| cell.from);
        let quarters = [0.25, 0.5, 0.75].map(|part| self.at(start + part * (end - start)));
        corners
            .chain(quarters)
            .map(|place| off_chord(place, from, to))
            .fold(0.0, f64::max)
    }

    /// Golden-section search, which needs no tangent and so is at home at corners.
    fn search(&self, place: DVec3, mut low: f64, mut high: f64) -> Foot {
        let foot = |distance| Foot {
            distance,
            gap: gap(place, self.at(distance)).min(f64::MAX),
        };
        let ratio = (5.0_f64.sqrt() - 1.0) / 2.0;
        let mut left = foot(high - ratio * (high - low));
        let mut right = foot(low + ratio * (high - low));
        for _ in 0..SEARCH_STEPS {
            if left.gap < right.gap {
                (high, right) = (right.distance, left);
                left = foot(high - ratio * (high - low));
            } else {
                (low, left) = (left.distance, right);
                right = foot(low + ratio * (high - low));
            }
        }
        if left.gap < right.gap { left } else { right }
    }
}
