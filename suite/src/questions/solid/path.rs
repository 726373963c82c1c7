//! A smooth stretch of an outline or a directrix, as cubics on which a nearest point is quick to find.

use glam::{DQuat, DVec3};

use crate::vector::{angle, off_segment};

/// The cubics keep within this of the curve, in metres.
pub(super) const ACCURACY: f64 = 1e-8;

/// The most that one cubic turns, in radians.
const TURN: f64 = 0.1;

/// A smaller change of direction at a joint is no corner.
const SMOOTH: f64 = 1e-6;

/// Enough for the tip of a needle-like ellipse.
const HALVINGS: u32 = 16;

/// A point of a curve, and the unit tangent there.
pub(super) type Pose = [DVec3; 2];

/// A place on a path.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub distance: f64,
    pub point: DVec3,
    pub tangent: DVec3,
    /// Square to the tangent, and carried along without twist.
    pub normal: DVec3,
    /// All turning since the start, to whichever side.
    pub turn: f64,
}

pub(super) struct Path {
    nodes: Vec<Frame>,
    cubics: Vec<Cubic>,
    /// A binary tree over the nodes, as a heap: how far each part strays from its chord.
    bulges: Vec<f64>,
    /// The distance and the turn at both ends of each segment.
    pub joints: Vec<[f64; 2]>,
    /// Whether it closes smoothly, and so has no ends.
    pub is_loop: bool,
    /// The forward normal of the plane in which it begins and ends. At a corner that is the mitre.
    pub cuts: [DVec3; 2],
}

/// The coefficients of 1, t, t² and t³.
struct Cubic([DVec3; 4]);

impl Cubic {
    fn between([from, leaving]: Pose, [to, arriving]: Pose) -> Self {
        let chord = to - from;
        // This speed makes the closest cubic to a circular arc.
        let speed = chord.length() / (angle(leaving, arriving) / 4.0).cos().powi(2);
        let (first, last) = (leaving * speed, arriving * speed);
        Self([
            from,
            first,
            3.0 * chord - 2.0 * first - last,
            first + last - 2.0 * chord,
        ])
    }

    fn at(&self, t: f64) -> DVec3 {
        let [a, b, c, d] = self.0;
        a + (b + (c + d * t) * t) * t
    }

    fn velocity(&self, t: f64) -> DVec3 {
        self.0[1] + (self.0[2] * 2.0 + self.0[3] * (3.0 * t)) * t
    }

    /// The parameter nearest to a place, by Newton's method.
    fn nearest(&self, place: DVec3) -> f64 {
        let [a, b, c, d] = self.0;
        let (offset, chord) = (a - place, b + c + d);
        let mut t = (-offset.dot(chord) / chord.length_squared()).clamp(0.0, 1.0);
        for _ in 0..8 {
            let (off, velocity) = (offset + (b + (c + d * t) * t) * t, self.velocity(t));
            let square = velocity.length_squared();
            let slope = square + off.dot(c * 2.0 + d * (6.0 * t));
            let before = t;
            t = (t - off.dot(velocity) / slope.max(0.1 * square)).clamp(0.0, 1.0);
            if (t - before).abs() < 1e-6 {
                break;
            }
        }
        if t.is_nan() { 0.0 } else { t }
    }
}

/// The smooth stretches of a curve, whose segments lie between the parameters `joints`.
pub(super) fn trace(at: impl Fn(f64) -> Option<Pose>, joints: &[f64]) -> Option<Vec<Path>> {
    let mut stretches: Vec<Vec<Vec<Pose>>> = Vec::new();
    let last = |stretch: &[Vec<Pose>]| stretch.last()?.last().copied();
    for pair in joints.windows(2).filter(|pair| pair[0] < pair[1]) {
        // At a joint, and within rounding of it, the later segment applies.
        let (start, end) = (pair[0], pair[1] - 16.0 * f64::EPSILON * pair[1].abs());
        let mut poses = vec![at(start)?];
        halve(&at, [start, end], at(end)?, HALVINGS, &mut poses)?;
        match stretches.last_mut() {
            Some(stretch) if continues(last(stretch)?, poses[0]) => stretch.push(poses),
            _ => stretches.push(vec![poses]),
        }
    }
    let (first, end) = (stretches.first()?[0][0], last(stretches.last()?)?);
    let is_closed = meet(first, end);
    if stretches.len() > 1 && continues(end, first) {
        let rest = stretches.remove(0);
        stretches.last_mut()?.extend(rest);
    }
    let is_loop = stretches.len() == 1 && stretches[0][0][0] == first && continues(end, first);
    if let ([only], true) = (&mut stretches[..], is_closed && !is_loop) {
        // With a single corner, both ends of one path would be the same place.
        let rest = only.split_off(1);
        stretches.extend((!rest.is_empty()).then_some(rest));
    }
    let mut paths: Vec<Path> = stretches.iter().map(|it| Path::new(it, is_loop)).collect();
    for later in usize::from(!is_closed)..paths.len() {
        let earlier = (later + paths.len() - 1) % paths.len();
        let (arriving, leaving) = (paths[earlier].cuts[1], paths[later].cuts[0]);
        let mitre = (arriving + leaving).normalize_or(leaving);
        (paths[earlier].cuts[1], paths[later].cuts[0]) = (mitre, mitre);
    }
    Some(paths)
}

fn meet(a: Pose, b: Pose) -> bool {
    a[0].distance(b[0]) <= 10.0 * ACCURACY
}

fn continues(a: Pose, b: Pose) -> bool {
    meet(a, b) && angle(a[1], b[1]) <= SMOOTH
}

/// Adds poses up to `to`, near enough together for one cubic between each two.
fn halve(
    at: &impl Fn(f64) -> Option<Pose>,
    [start, end]: [f64; 2],
    to: Pose,
    halvings: u32,
    poses: &mut Vec<Pose>,
) -> Option<()> {
    let from = *poses.last()?;
    let [point, tangent] = at(start + 0.37 * (end - start))?;
    let fits = || {
        let cubic = Cubic::between(from, to);
        let rounding = 4.0 * f64::EPSILON * point.abs().max_element();
        cubic.at(cubic.nearest(point)).distance(point) <= ACCURACY / 2.0 + rounding
    };
    if halvings == 0 || (angle(from[1], tangent) + angle(tangent, to[1]) <= TURN && fits()) {
        poses.push(to);
        return Some(());
    }
    let middle = (start + end) / 2.0;
    halve(at, [start, middle], at(middle)?, halvings - 1, poses)?;
    halve(at, [middle, end], to, halvings - 1, poses)
}

impl Path {
    fn new(segments: &[Vec<Pose>], is_loop: bool) -> Self {
        let [point, tangent] = segments[0][0];
        let mut last = Frame {
            distance: 0.0,
            point,
            tangent,
            normal: tangent.any_orthonormal_vector(),
            turn: 0.0,
        };
        let (mut nodes, mut cubics, mut joints) = (vec![last], Vec::new(), vec![[0.0; 2]]);
        for segment in segments {
            for pair in segment.windows(2) {
                let ([from, leaving], [point, tangent]) = (pair[0], pair[1]);
                let turn = angle(leaving, tangent);
                cubics.push(Cubic::between(pair[0], pair[1]));
                last = Frame {
                    distance: last.distance + from.distance(point) * (1.0 + turn * turn / 24.0),
                    point,
                    tangent,
                    normal: carried(last.normal, last.tangent, tangent),
                    turn: last.turn + turn,
                };
                nodes.push(last);
            }
            joints.push([last.distance, last.turn]);
        }
        let mut path = Self {
            bulges: vec![0.0; 4 * nodes.len()],
            cuts: [tangent, last.tangent],
            nodes,
            cubics,
            joints,
            is_loop,
        };
        path.measure_bulges(1, 0, path.cubics.len());
        path
    }

    fn measure_bulges(&mut self, part: usize, first: usize, last: usize) {
        let (from, to) = (self.nodes[first], self.nodes[last]);
        self.bulges[part] = if last == first + 1 {
            (to.distance - from.distance) * (to.turn - from.turn) / 4.0
        } else {
            let middle = (first + last) / 2;
            self.measure_bulges(2 * part, first, middle);
            self.measure_bulges(2 * part + 1, middle, last);
            off_segment(self.nodes[middle].point, from.point, to.point)
                + self.bulges[2 * part].max(self.bulges[2 * part + 1])
        };
    }

    pub(super) fn nodes(&self) -> &[Frame] {
        &self.nodes
    }

    pub(super) fn start(&self) -> Frame {
        self.nodes[0]
    }

    pub(super) fn end(&self) -> Frame {
        self.nodes[self.cubics.len()]
    }

    /// The nearest place of the path.
    pub(super) fn nearest(&self, place: DVec3) -> Frame {
        let mut best = (f64::INFINITY, 0, 0.0);
        self.search(place, [1, 0, self.cubics.len()], &mut best);
        let (_, index, t) = best;
        let (from, to, cubic) = (
            &self.nodes[index],
            &self.nodes[index + 1],
            &self.cubics[index],
        );
        let tangent = cubic.velocity(t).normalize_or(from.tangent);
        let normal = from.normal + (to.normal - from.normal) * t;
        Frame {
            distance: from.distance + t * (to.distance - from.distance),
            point: cubic.at(t),
            tangent,
            normal: (normal - tangent * normal.dot(tangent)).normalize(),
            turn: from.turn + t * (to.turn - from.turn),
        }
    }

    /// `best` is the least gap so far, with its cubic and the parameter on that.
    fn search(&self, place: DVec3, [part, first, last]: [usize; 3], best: &mut (f64, usize, f64)) {
        if last == first + 1 {
            let t = self.cubics[first].nearest(place);
            let gap = self.cubics[first].at(t).distance(place);
            if gap < best.0 {
                *best = (gap, first, t);
            }
            return;
        }
        let middle = (first + last) / 2;
        let halves = [[2 * part, first, middle], [2 * part + 1, middle, last]];
        let least = |[part, first, last]: [usize; 3]| {
            off_segment(place, self.nodes[first].point, self.nodes[last].point) - self.bulges[part]
        };
        let gaps = [least(halves[0]), least(halves[1])];
        let nearer = usize::from(gaps[1] < gaps[0]);
        if gaps[nearer] < best.0 {
            self.search(place, halves[nearer], best);
        }
        if gaps[1 - nearer] < best.0 {
            self.search(place, halves[1 - nearer], best);
        }
    }

    /// The node at or before a distance.
    pub(super) fn node_before(&self, distance: f64) -> Frame {
        let after = self.nodes.partition_point(|node| node.distance <= distance);
        self.nodes[after.saturating_sub(1)]
    }

    /// The place at a distance, near enough to point it out.
    pub(super) fn about(&self, distance: f64) -> Frame {
        let node = self.node_before(distance);
        self.nearest(node.point + node.tangent * (distance - node.distance))
    }
}

fn carried(normal: DVec3, from: DVec3, to: DVec3) -> DVec3 {
    let turned = DQuat::from_rotation_arc(from, to) * normal;
    turned.reject_from_normalized(to).normalize()
}
