//! A curve on the map, cut into nearly straight pieces so that its nearest point is quickly found.

use std::cell::Cell;

use glam::DVec2;

use crate::geometry::Sample;

/// How far within a piece its ends are evaluated, in metres, since at a joint rounding picks the segment.
pub(super) const INSET: f64 = 1e-8;
/// The most that a piece turns, in radians, unless its segment turns four times round.
const TURN: f64 = 0.1;
const MOST_PIECES_PER_SEGMENT: f64 = 256.0;
/// What a metre along the curve from the expected place counts as beside it. Where a curve passes
/// a place twice, as a helix does, this picks the right pass.
const DETOUR: f64 = 1e-4;

/// The evaluations that one comparison may still make. Once they are spent, every curve is empty.
pub(super) struct Work(Cell<usize>);

impl Work {
    pub fn new(evaluations: usize) -> Self {
        Self(Cell::new(evaluations))
    }

    /// Whether any are left afterwards.
    pub fn spend(&self, evaluations: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(evaluations));
        self.0.get() > 0
    }
}

/// The point of a curve that is nearest to another.
#[derive(Clone, Copy)]
pub(super) struct Foot {
    pub distance: f64,
    pub gap: f64,
    pub tangent: DVec2,
}

impl Foot {
    /// The gap, and a little more the farther it is from the distance `expected`.
    pub fn cost(self, expected: f64) -> f64 {
        self.gap + DETOUR * (self.distance - expected).abs()
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Bounds(pub DVec2, pub DVec2);

impl Bounds {
    pub fn around(first: DVec2, second: DVec2) -> Self {
        Self(first.min(second), first.max(second))
    }

    pub fn gap(self, other: Self) -> f64 {
        let apart = (self.0 - other.1).max(other.0 - self.1);
        apart.max(DVec2::ZERO).length()
    }
}

pub(super) fn point(sample: &Sample) -> DVec2 {
    DVec2::new(sample.x, sample.y)
}

pub(super) fn tangent(sample: &Sample) -> DVec2 {
    DVec2::new(sample.tx, sample.ty).normalize_or_zero()
}

pub(super) struct Trace<'a> {
    sample: Box<dyn Fn(f64) -> Option<Sample> + 'a>,
    pub work: &'a Work,
    /// Metres on the map for each metre of distance.
    pub scale: f64,
    /// From and to, ascending. No joint lies within one, and none covers a broken segment.
    pub pieces: Vec<[f64; 2]>,
    /// The ends of the pieces, ascending.
    pub cuts: Vec<f64>,
    /// A binary tree over the pieces. The children of node n are 2n + 1 and 2n + 2.
    bounds: Vec<Bounds>,
}

impl<'a> Trace<'a> {
    /// `None` if it has no extent.
    pub fn new(
        sample: impl Fn(f64) -> Option<Sample> + 'a,
        mut joints: Vec<f64>,
        scale: f64,
        work: &'a Work,
    ) -> Option<Self> {
        let mut trace = Self {
            sample: Box::new(sample),
            work,
            scale,
            pieces: Vec::new(),
            cuts: Vec::new(),
            bounds: Vec::new(),
        };
        joints.sort_by(f64::total_cmp);
        let mut leaves = Vec::new();
        for pair in joints.windows(2).filter(|it| it[1] - it[0] > 4.0 * INSET) {
            trace.add([pair[0], pair[1]], &mut leaves);
        }
        trace.cuts = trace.pieces.concat();
        trace.cuts.dedup();
        trace.bounds = vec![Bounds::default(); 2 * leaves.len().next_power_of_two()];
        (!leaves.is_empty()).then(|| {
            trace.enclose(0, &leaves);
            trace
        })
    }

    fn add(&mut self, [from, to]: [f64; 2], leaves: &mut Vec<Bounds>) -> Option<()> {
        let at = |share: f64| from * (1.0 - share) + to * share;
        let mut turn: f64 = 0.0;
        for share in [0.01, 0.25, 0.5, 0.75, 0.99] {
            turn = turn.max((self.at(at(share))?.curvature * (to - from)).abs());
        }
        let count = (turn / TURN).ceil().clamp(1.0, MOST_PIECES_PER_SEGMENT);
        for position in 0..count as u32 {
            let piece = [0, 1].map(|end| at(f64::from(position + end) / count));
            let Bounds(low, high) =
                Bounds::around(self.within(piece, piece[0])?, self.within(piece, piece[1])?);
            // Twice the rise of an arc over its chord.
            let margin = self.scale * (piece[1] - piece[0]) * (0.25 * turn / count).min(1.0);
            // A piece is kept in memory, and so costs more than its evaluations.
            self.work.spend(20);
            leaves.push(Bounds(low - margin, high + margin));
            self.pieces.push(piece);
        }
        Some(())
    }

    fn enclose(&mut self, node: usize, leaves: &[Bounds]) -> Bounds {
        self.bounds[node] = if let [leaf] = leaves {
            *leaf
        } else {
            let (first, second) = leaves.split_at(leaves.len() / 2);
            let first = self.enclose(2 * node + 1, first);
            let second = self.enclose(2 * node + 2, second);
            Bounds(first.0.min(second.0), first.1.max(second.1))
        };
        self.bounds[node]
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds[0]
    }

    /// The first and the last distance.
    pub fn ends(&self) -> [f64; 2] {
        [self.cuts[0], self.cuts[self.cuts.len() - 1]]
    }

    /// The length on the map.
    pub fn length(&self) -> f64 {
        let [start, end] = self.ends();
        (end - start) * self.scale
    }

    pub fn at(&self, distance: f64) -> Option<Sample> {
        self.work.spend(1).then_some(())?;
        (self.sample)(distance).filter(|sample| point(sample).is_finite())
    }

    pub fn point(&self, distance: f64) -> Option<DVec2> {
        self.at(distance).as_ref().map(point)
    }

    /// The point at a distance on a piece, of that piece even at its ends.
    pub fn within(&self, piece: [f64; 2], distance: f64) -> Option<DVec2> {
        self.point(inset(piece, distance))
    }

    /// The cuts that lie strictly between two distances, which may come in either order.
    pub fn cuts_between(&self, [first, second]: [f64; 2]) -> &[f64] {
        let from = self.cuts.partition_point(|cut| *cut <= first.min(second));
        let to = self.cuts.partition_point(|cut| *cut < first.max(second));
        &self.cuts[from..to.max(from)]
    }

    /// The point of one piece that is nearest to `target`.
    pub fn foot_on(&self, piece: [f64; 2], target: DVec2) -> Option<Foot> {
        let mut distance = piece[0].midpoint(piece[1]);
        let mut steps = 0;
        loop {
            let at = inset(piece, distance);
            let sample = self.at(at)?;
            let (way, tangent) = (target - point(&sample), tangent(&sample));
            let next = (at + way.dot(tangent) / self.scale).clamp(piece[0], piece[1]);
            if (next - distance).abs() < INSET || steps == 8 {
                return Some(Foot {
                    distance: next,
                    gap: way.length(),
                    tangent,
                });
            }
            (distance, steps) = (next, steps + 1);
        }
    }

    /// The point that is nearest to `target`; of several, the one nearest to the distance `expected`.
    pub fn nearest(&self, target: DVec2, expected: f64) -> Option<Foot> {
        let detour = |from: f64, to: f64| DETOUR * (from - expected).max(expected - to).max(0.0);
        let entry = |node: usize, pieces: &'_ [[f64; 2]]| {
            let gap = self.bounds[node].gap(Bounds(target, target));
            gap + detour(pieces[0][0], pieces[pieces.len() - 1][1])
        };
        let (mut best, mut least) = (None, f64::INFINITY);
        let mut open = vec![(entry(0, &self.pieces), 0, &self.pieces[..])];
        while let Some((bound, node, pieces)) = open.pop().filter(|_| self.work.spend(1)) {
            if bound >= least {
                continue;
            }
            if let [piece] = pieces {
                let foot = self.foot_on(*piece, target)?;
                let cost = foot.cost(expected);
                if cost < least {
                    (best, least) = (Some(foot), cost);
                }
                continue;
            }
            let (first, second) = pieces.split_at(pieces.len() / 2);
            let mut children = [(2 * node + 1, first), (2 * node + 2, second)]
                .map(|(node, pieces)| (entry(node, pieces), node, pieces));
            children.sort_by(|a, b| b.0.total_cmp(&a.0));
            open.extend(children);
        }
        best
    }
}

fn inset([from, to]: [f64; 2], distance: f64) -> f64 {
    distance.max(from + INSET).min(to - INSET)
}
