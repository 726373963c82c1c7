//! The room that a curve takes up and leaves, so that a solid made of it can be given sound sizes.

use glam::DVec3;
use ifc_gauge_kernel::Model;

use crate::vector::angle;

/// The chords that stand for a curved segment.
const CHORDS: u32 = 16;

/// A chord that turns by more than this, as none of a circle does, may hold the tip of an ellipse.
const SHARP: f64 = 0.4;

/// A curve must turn by half a turn to cross itself. This leaves room for what its chords miss, in radians.
const TURNS_BACK: f64 = 2.0;

/// Its lengths are in the file's unit.
pub(super) struct Extent {
    pub dimension: usize,
    /// A polyline along the curve.
    pub points: Vec<DVec3>,
    /// At its start and its end.
    pub tangents: [DVec3; 2],
    /// The least radius of a bend, or length of a segment.
    pub tightest: f64,
    /// The largest change of direction at a joint, in radians.
    pub sharpest_corner: f64,
    /// About how far the curve strays from the polyline.
    pub sag: f64,
}

impl Extent {
    pub(super) fn of(model: &Model, id: u64, unit: f64) -> Result<Self, String> {
        let curve = model.curve(id, None).map_err(|why| why.to_string())?;
        let at = |distance| {
            let at = curve.at(distance).map_err(|why| why.to_string())?;
            let point = DVec3::new(at.x, at.y, at.z.unwrap_or(0.0)) / unit;
            Ok::<_, String>((point, DVec3::new(at.tx, at.ty, at.tz.unwrap_or(0.0))))
        };
        let (start, leaving) = at(0.0)?;
        let (mut points, mut heading) = (vec![start], leaving);
        let (mut tightest, mut sharpest_corner, mut sag) = (f64::INFINITY, 0.0_f64, 0.0_f64);
        for pair in curve.joints().windows(2) {
            let (length, first) = (pair[1] - pair[0], at(pair[0])?.1);
            sharpest_corner = sharpest_corner.max(angle(heading, first));
            (tightest, heading) = (tightest.min(length / unit), first);
            let is_straight = angle(first, at(pair[0] + 0.37 * length)?.1) < 1e-12;
            let chords = if is_straight { 1 } else { CHORDS };
            for chord in 1..=chords {
                let distance = pair[0] + length * f64::from(chord) / f64::from(chords);
                // At a joint, and within rounding of it, the later segment applies.
                let distance = match pair[1] < curve.length() {
                    true => distance.min(pair[1] * (1.0 - 16.0 * f64::EPSILON)),
                    false => distance.min(curve.length()),
                };
                let (point, tangent) = at(distance)?;
                sag = sag.max(angle(heading, tangent) * length / f64::from(chords) / 8.0 / unit);
                // The tip of an ellipse is sharper than its chord shows.
                let curvature = curve.at(distance).map_or(0.0, |at| at.curvature.abs());
                let curvature = curvature.max(angle(heading, tangent) * f64::from(chords) / length);
                let stretch = [distance - length / f64::from(CHORDS), distance];
                let curvature = match angle(heading, tangent) > SHARP {
                    true => curvature.max(peak(&at, stretch, [heading, tangent])?),
                    false => curvature,
                };
                (tightest, heading) = (tightest.min(1.0 / curvature / unit), tangent);
                points.push(point);
            }
        }
        let dimension = model.dimension(id).unwrap_or(2);
        let mut extent = Self {
            dimension,
            points,
            tangents: [leaving, heading],
            tightest,
            sharpest_corner,
            sag,
        };
        if extent.is_closed() {
            extent.sharpest_corner = sharpest_corner.max(angle(heading, leaving));
        }
        Ok(extent)
    }

    pub(super) fn ends(&self) -> [DVec3; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }

    pub(super) fn is_closed(&self) -> bool {
        let [start, end] = self.ends();
        start.distance(end) <= 1e-9 * self.size()
    }

    pub(super) fn bounds(&self) -> [DVec3; 2] {
        let corners = self.points.iter();
        corners.fold([self.points[0]; 2], |[low, high], point| {
            [low.min(*point), high.max(*point)]
        })
    }

    pub(super) fn size(&self) -> f64 {
        let [low, high] = self.bounds();
        (high - low).max_element()
    }

    /// Whether the parts of the curve that are no neighbours stay apart, each with a disk of this radius round it.
    pub(super) fn keeps_clear(&self, radius: f64) -> bool {
        let mut along = vec![0.0];
        for chord in self.points.windows(2) {
            along.push(along[along.len() - 1] + chord[0].distance(chord[1]));
        }
        let (count, rounding) = (self.points.len() - 1, 1e-7 * self.size());
        let clear = 2.0 * radius + rounding;
        let is_closed = self.is_closed();
        let chord = |index: usize| self.points[index % count + 1] - self.points[index % count];
        // A short stretch keeps clear of itself too, unless it turns back.
        let are_neighbours = |first: usize, last: usize, between: f64| {
            let turns = (first..last).map(|index| angle(chord(index), chord(index + 1)));
            last == first + 1 || (between <= 2.0 * clear && turns.sum::<f64>() <= TURNS_BACK)
        };
        let are_apart = |one: usize, other: usize| {
            are_neighbours(one, other, along[other] - along[one + 1])
                || (is_closed
                    && are_neighbours(
                        other,
                        one + count,
                        along[count] - along[other + 1] + along[one],
                    ))
                || apart(&self.points[one..], &self.points[other..]) > clear
        };
        let folds_back = |index: usize| {
            let (a, b) = (chord(index), chord(index + 1));
            a.dot(b) < 0.0 && a.cross(b).length() <= rounding * a.length().max(b.length())
        };
        !(0..count - usize::from(!is_closed)).any(folds_back)
            && (0..count).all(|one| (one + 2..count).all(|other| are_apart(one, other)))
    }
}

/// The greatest curvature between two distances with these tangents, by keeping to the half that turns more.
fn peak(
    at: &impl Fn(f64) -> Result<(DVec3, DVec3), String>,
    [mut from, mut to]: [f64; 2],
    [mut leaving, mut arriving]: [DVec3; 2],
) -> Result<f64, String> {
    for _ in 0..8 {
        let middle = (from + to) / 2.0;
        match at(middle)?.1 {
            tangent if angle(leaving, tangent) > angle(tangent, arriving) => {
                (to, arriving) = (middle, tangent)
            }
            tangent => (from, leaving) = (middle, tangent),
        }
    }
    Ok(angle(leaving, arriving) / (to - from))
}

/// The distance between the first chords of two polylines.
fn apart(one: &[DVec3], other: &[DVec3]) -> f64 {
    let (a, b, offset) = (one[1] - one[0], other[1] - other[0], other[0] - one[0]);
    let normal = a.cross(b);
    let crossing = offset.cross(b).dot(normal) / normal.length_squared();
    let on_one = if crossing.is_finite() {
        crossing.clamp(0.0, 1.0)
    } else {
        0.0
    };
    let on_other = ((a * on_one - offset).dot(b) / b.length_squared()).clamp(0.0, 1.0);
    let near = offset + b * on_other;
    near.distance(a * (near.dot(a) / a.length_squared()).clamp(0.0, 1.0))
}
