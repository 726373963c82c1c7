//! The true curve between the oracle's samples, as the kernel traces it, for measuring polylines.

use glam::DVec3;
use ifc_gauge_kernel::Curve;

use super::points::on_its_line;
use crate::judgement::Terms;
use crate::protocol::Point;
use crate::vector::off_segment;

/// The fewest cells between two joints.
const CELLS_PER_SEGMENT: usize = 16;

/// A cell is halved until its tangent turns by no more than this, in radians.
const TURN: f64 = 0.1;

/// Enough halvings for the tip of a needle-like ellipse, and enough cells for a thousand turns.
const HALVINGS: u32 = 40;
const CELLS: usize = 200_000;

/// Most searches need three or four steps. From the sixth on every third is a bisection, and 50 of those exhaust a double.
const SEARCH_STEPS: usize = 155;

/// The space that a polyline is drawn in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum View {
    /// x, y and z.
    Space,
    /// x and y.
    Plan,
    /// Distance and z.
    Profile,
}

impl View {
    /// Where a point of the curve lies in this view. A height that it lacks is NaN.
    pub(crate) fn place(self, distance: f64, point: &Point) -> DVec3 {
        let [x, y, z] = [point.x, point.y, point.z].map(|part| part.unwrap_or(f64::NAN));
        match self {
            Self::Space => DVec3::new(x, y, z),
            Self::Plan => DVec3::new(x, y, 0.0),
            Self::Profile => DVec3::new(distance, 0.0, z),
        }
    }
}

/// The distance between two places; in plan alone if either has no height.
pub(crate) fn gap(a: DVec3, b: DVec3) -> f64 {
    let rise = if (a.z - b.z).is_nan() { 0.0 } else { a.z - b.z };
    (a.x - b.x).hypot(a.y - b.y).hypot(rise)
}

/// The distance of a place from the chord between two others; in plan alone if any has no height.
pub(crate) fn off_chord(place: DVec3, from: DVec3, to: DVec3) -> f64 {
    let mut places = [place, from, to];
    if places.iter().any(|place| place.z.is_nan()) {
        places = places.map(|place| place.with_z(0.0));
    }
    off_segment(places[0], places[1], places[2])
}

/// A part of the curve that is all but straight.
#[derive(Clone, Copy)]
struct Cell {
    start: f64,
    end: f64,
    from: DVec3,
    to: DVec3,
}

impl Cell {
    /// No point of the cell is nearer to the place than this.
    fn least_gap(&self, place: DVec3) -> f64 {
        off_chord(place, self.from, self.to) - TURN / 2.0 * gap(self.from, self.to)
    }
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
        let mut joints = curve.joints();
        joints.retain(|joint| 0.0 < *joint && *joint < curve.length());
        joints.extend([0.0, curve.length()]);
        joints.sort_by(f64::total_cmp);
        for (start, end) in joints.windows(2).map(|pair| (pair[0], pair[1])) {
            if view == View::Profile && trace.at((start + end) / 2.0).z.is_nan() {
                continue;
            }
            // Uneven steps, so that a whole number of turns cannot hide between them.
            let step =
                |n: usize| start + (end - start) * (n as f64 / CELLS_PER_SEGMENT as f64).powf(1.1);
            // At a joint the later segment applies, so a segment ends just before it.
            let last = if end < curve.length() {
                end.next_down()
            } else {
                end
            };
            for n in 0..CELLS_PER_SEGMENT {
                trace.add_cells(step(n), step(n + 1).min(last), HALVINGS);
            }
        }
        trace
    }

    fn add_cells(&mut self, start: f64, end: f64, halvings: u32) {
        let middle = (start + end) / 2.0;
        if halvings > 0 && self.cells.len() < CELLS && self.bends([start, middle, end]) {
            self.add_cells(start, middle, halvings - 1);
            self.add_cells(middle, end, halvings - 1);
        } else {
            self.cells.push(Cell {
                start,
                end,
                from: self.at(start),
                to: self.at(end),
            });
        }
    }

    /// Whether the curve turns too much between these distances to be one cell.
    fn bends(&self, distances: [f64; 3]) -> bool {
        let [Ok(first), Ok(middle), Ok(last)] = distances.map(|distance| self.curve.at(distance))
        else {
            return false;
        };
        let [a, b, c] =
            [&first, &middle, &last].map(|s| DVec3::new(s.tx, s.ty, s.tz.unwrap_or(0.0)));
        // After whole turns the tangents agree again, but the chord is short.
        let [from, to] = [&first, &last].map(|s| DVec3::new(s.x, s.y, s.z.unwrap_or(0.0)));
        let rounding = 8.0 * f64::EPSILON * from.abs().max_element();
        a.distance(b) + b.distance(c) > TURN
            || from.distance(to) + rounding < (distances[2] - distances[0]) / 2.0
    }

    pub(super) fn at(&self, distance: f64) -> DVec3 {
        let point = self.curve.at(distance).map(|sample| Point::of(&sample));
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
        let foot = |cell: &Cell| (cell.least_gap(place) <= reach).then(|| self.search(place, cell));
        let meets = |foot: &Foot| foot.gap <= reach && foot.distance >= distance - 2.0 * reach;
        let feet = ahead.iter().map(|cell| foot(cell).filter(meets));
        let mut feet = feet.skip_while(Option::is_none);
        // The place may lie some cells on, since those before a corner are shorter than the reach.
        let mut nearest = feet.next()??;
        while let Some(next) = feet.next().flatten().filter(|next| next.gap <= nearest.gap) {
            nearest = next;
        }
        Some(nearest)
    }

    /// The position of the cell whose chord is nearest.
    pub(super) fn nearest_cell(&self, place: DVec3) -> Option<usize> {
        let cells = self.cells.iter();
        let off = cells.map(|cell| off_chord(place, cell.from, cell.to));
        Some(off.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?.0)
    }

    /// The nearest point of the whole curve, to 1 % of its gap.
    pub(super) fn nearest(&self, place: DVec3) -> Option<Foot> {
        let mut nearest = self.search(place, &self.cells[self.nearest_cell(place)?]);
        // Where the curve passes close to itself, the nearest chord may be that of another stretch.
        for cell in &self.cells {
            if cell.least_gap(place) < 0.99 * nearest.gap {
                let foot = self.search(place, cell);
                nearest = if foot.gap < nearest.gap {
                    foot
                } else {
                    nearest
                };
            }
        }
        Some(nearest)
    }

    /// Where the curve strays farthest, between two distances, from the chord between two places.
    pub(super) fn sag(&self, (start, end): (f64, f64), from: DVec3, to: DVec3) -> Foot {
        let inside = &self.cells[self.cells.partition_point(|cell| cell.start <= start)..];
        let corners = inside
            .iter()
            .take_while(|cell| cell.start < end)
            .map(|cell| (cell.start, cell.from));
        let quarters = [0.25, 0.5, 0.75].map(|part| start + part * (end - start));
        let places = corners.chain(quarters.map(|distance| (distance, self.at(distance))));
        let feet = places.map(|(distance, place)| Foot {
            distance,
            gap: off_chord(place, from, to),
        });
        let on_chord = Foot {
            distance: start,
            gap: 0.0,
        };
        feet.fold(on_chord, |a, b| if b.gap > a.gap { b } else { a })
    }

    /// The point of a cell that lies abreast of a place, by secants along the cell's chord.
    fn search(&self, place: DVec3, cell: &Cell) -> Foot {
        let flat = |v: DVec3| if v.z.is_nan() { v.with_z(0.0) } else { v };
        let heading = flat(cell.to - cell.from).normalize_or_zero();
        let rounding = 2.0 * f64::EPSILON * place.abs().max_element().max(cell.end);
        let probe = |distance, at: DVec3| {
            let ahead = flat(at - place).dot(heading);
            // What is left along the curve then is the rounding of the distance, and no error.
            let at = if ahead.abs() <= rounding {
                at - ahead * heading
            } else {
                at
            };
            let foot = Foot {
                distance,
                gap: gap(place, at).min(f64::MAX),
            };
            (foot, ahead)
        };
        let (mut low, mut high) = (probe(cell.start, cell.from), probe(cell.end, cell.to));
        let mut last_two = [low, high];
        for step in 1..=SEARCH_STEPS {
            if !(low.1 < -rounding && high.1 > rounding) {
                break;
            }
            let ([earlier, later], within) = (last_two, low.0.distance..high.0.distance);
            let share = later.1 / (later.1 - earlier.1);
            let secant = later.0.distance + share * (earlier.0.distance - later.0.distance);
            let distance = match (step < 6 || step % 3 != 0) && within.contains(&secant) {
                true => secant,
                false => within.start.midpoint(within.end),
            };
            let next = probe(distance, self.at(distance));
            *(if next.1 < 0.0 { &mut low } else { &mut high }) = next;
            last_two = [later, next];
        }
        if low.0.gap < high.0.gap {
            low.0
        } else {
            high.0
        }
    }
}
