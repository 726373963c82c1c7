//! Sorting a mesh's triangles by the face that each stands for, and finding what they leave out or add.

use std::f64::consts::PI;

use glam::{DVec2, DVec3};

use super::chart::{self, Triangle};
use super::surface::{Located, Location, OnWall, Surface, Wall};
use crate::vector::off_segment;

/// No facet spans more of a turn than a side of a triangle does. The rest is for rounding.
const WIDEST: f64 = 2.0 * PI / 3.0 + 0.01;

/// The same round a disk, where a leaning ring adds to it. A triangle across the disk spans half a turn or more.
const WIDEST_ROUND: f64 = 5.0 * PI / 6.0;

/// A facet that spans no more of a turn than this is never taken for a missing stretch.
const NARROW: f64 = PI / 4.0 + 0.01;

/// A wider one is, if it is so many times the median of its segment.
const UNEVEN: f64 = 4.0;

/// How many triangles are measured, of those that stray and those that belong to no face.
const MEASURED: usize = 40;

/// A place, and how far it is from where it should be.
pub(super) type Miss = (DVec3, f64);

/// A triangle on a wall.
struct Facet {
    triangle: [usize; 3],
    chart: Triangle,
    /// Its least and greatest distance along the path.
    along: [f64; 2],
    /// How far the path turns along it, and how far it reaches round the disk.
    turn: f64,
    round: f64,
}

pub(super) struct Faces<'a> {
    surface: &'a Surface<'a>,
    mesh: &'a Located,
    walls: Vec<Vec<Facet>>,
    /// For each wall, the narrow facets that reach it but fit another better, each with its gap.
    shared: Vec<Vec<(Facet, f64)>>,
    caps: [Vec<[usize; 3]>; 2],
    strays: Vec<[usize; 3]>,
    /// The vertex that is farthest from the face of one of its triangles.
    pub worst: Miss,
}

impl Facet {
    fn new(wall: &Wall, triangle: [usize; 3], [a, b, c]: [OnWall; 3]) -> Self {
        let (b, c) = (wall.near(b, a.chart), wall.near(c, a.chart));
        let span = |a: f64, b: f64, c: f64| a.max(b).max(c) - a.min(b).min(c);
        let (u, v, w) = (a.chart.x, b.chart.x, c.chart.x);
        Self {
            triangle,
            chart: [a.chart, b.chart, c.chart],
            along: [u.min(v).min(w), u.max(v).max(w)],
            turn: span(a.turn, b.turn, c.turn),
            round: if wall.radius > 0.0 {
                span(a.chart.y, b.chart.y, c.chart.y) / wall.radius
            } else {
                0.0
            },
        }
    }

    fn length(&self) -> f64 {
        self.along[1] - self.along[0]
    }

    /// About how far its middle lies from the wall.
    fn sag(&self, wall: &Wall) -> f64 {
        (self.turn * self.length() + wall.radius * self.round * self.round) / 8.0
    }
}

impl<'a> Faces<'a> {
    /// A triangle may stand for a face if all its vertices are within `reach` of that. One that
    /// may stand for a wall is given to a cap only within `cap_reach`.
    pub(super) fn sort(
        surface: &'a Surface<'a>,
        mesh: &'a Located,
        reach: f64,
        cap_reach: f64,
    ) -> Self {
        let mut faces = Self {
            surface,
            mesh,
            walls: surface.walls.iter().map(|_| Vec::new()).collect(),
            shared: surface.walls.iter().map(|_| Vec::new()).collect(),
            caps: Default::default(),
            strays: Vec::new(),
            worst: (DVec3::ZERO, 0.0),
        };
        for &triangle in &mesh.triangles {
            faces.add(triangle, reach, cap_reach);
        }
        for (wall, facets) in surface.walls.iter().zip(&mut faces.walls) {
            faces.strays.extend(shortcuts(wall, facets));
        }
        faces
    }

    fn add(&mut self, triangle @ [i, j, k]: [usize; 3], reach: f64, cap_reach: f64) {
        let mesh = self.mesh;
        let (a, b, c) = (&mesh.locations[i], &mesh.locations[j], &mesh.locations[k]);
        let mut fits: Vec<(f64, usize, Facet)> = Vec::new();
        for (index, wall) in self.surface.walls.iter().enumerate() {
            let on = [a.walls[index], b.walls[index], c.walls[index]];
            let gap = on[0].gap.max(on[1].gap).max(on[2].gap);
            if gap <= reach {
                fits.push((gap, index, Facet::new(wall, triangle, on)));
            }
        }
        let misfit =
            |(gap, wall, facet): &(f64, usize, Facet)| gap + facet.sag(&self.surface.walls[*wall]);
        fits.sort_by(|a, b| misfit(a).total_cmp(&misfit(b)));
        let mut fits = fits.into_iter();
        let best = fits.next();
        let off_cap = |cap: usize| a.caps[cap].max(b.caps[cap]).max(c.caps[cap]);
        let cap = usize::from(off_cap(1) < off_cap(0));
        let faces_like_cap = || {
            let normal =
                (mesh.vertices[j] - mesh.vertices[i]).cross(mesh.vertices[k] - mesh.vertices[i]);
            normal.dot(self.surface.caps[cap].normal).abs() >= 0.9 * normal.length()
        };
        let is_cap = match best {
            Some(_) => off_cap(cap) <= cap_reach && faces_like_cap(),
            None => off_cap(cap) <= reach,
        };
        let gaps = if is_cap {
            self.caps[cap].push(triangle);
            [a.caps[cap], b.caps[cap], c.caps[cap]]
        } else if let Some((_, wall, facet)) = best {
            self.walls[wall].push(facet);
            for (gap, other, facet) in fits.filter(|fit| fit.2.turn <= NARROW) {
                self.shared[other].push((facet, gap));
            }
            [a.walls[wall].gap, b.walls[wall].gap, c.walls[wall].gap]
        } else {
            self.strays.push(triangle);
            [a.gap(), b.gap(), c.gap()]
        };
        for corner in 0..3 {
            if gaps[corner] > self.worst.1 {
                self.worst = (mesh.vertices[triangle[corner]], gaps[corner]);
            }
        }
    }

    /// The facets of a wall, with those that it has in common with another, as a flat arc has with its own chord.
    ///
    /// Such a facet counts if it keeps to the wall, or if the mesh has no finer division of that stretch.
    fn facets(&self, index: usize, slack: f64) -> Vec<&Facet> {
        let wall = &self.surface.walls[index];
        let is_undivided = |facet: &Facet| {
            let stretch = facet.along[0] + slack..facet.along[1] - slack;
            let mut vertices = self.mesh.locations.iter().map(|it| it.walls[index]);
            !vertices.any(|on| on.gap <= slack && stretch.contains(&on.chart.x))
        };
        let counts = |(facet, gap): &&(Facet, f64)| {
            *gap <= slack && (facet.sag(wall) <= slack || is_undivided(facet))
        };
        let shared = self.shared[index].iter().filter(counts).map(|it| &it.0);
        self.walls[index].iter().chain(shared).collect()
    }

    /// The place of a wall that is farthest from every facet.
    pub(super) fn bare_wall(&self, slack: f64) -> Option<Miss> {
        let bare = |(index, wall): (usize, &Wall)| {
            let facets = self.facets(index, slack);
            let size = wall.size;
            let mut triangles: Vec<Triangle> = facets.iter().map(|facet| facet.chart).collect();
            // A facet across a seam shows on both sides of the chart.
            for (wraps, axis) in [(wall.path.is_loop, 0), (wall.radius > 0.0, 1)] {
                let (step, mut copies) = (size * DVec2::AXES[axis], Vec::new());
                for &[a, b, c] in triangles.iter().filter(|_| wraps) {
                    if a[axis].min(b[axis]).min(c[axis]) < 0.0 {
                        copies.push([a + step, b + step, c + step]);
                    } else if a[axis].max(b[axis]).max(c[axis]) > size[axis] {
                        copies.push([a - step, b - step, c - step]);
                    }
                }
                triangles.extend(copies);
            }
            let rim = vec![DVec2::ZERO, size.with_y(0.0), size, size.with_x(0.0)];
            let repeated = chart::area(&triangles[facets.len()..]);
            let (at, gap) = chart::compare(&triangles, repeated, &[rim], slack).uncovered?;
            Some((self.surface.on(wall, &wall.path.about(at.x), at.y), gap))
        };
        worst(self.surface.walls.iter().enumerate().filter_map(bare))
    }

    /// The same for the caps, and the place of a cap's triangle that is farthest outside the polygon which the walls leave.
    pub(super) fn bare_and_excess_cap(&self, slack: f64) -> [Option<Miss>; 2] {
        let (mut bare, mut excess) = (Vec::new(), Vec::new());
        for (index, cap) in self
            .surface
            .caps
            .iter()
            .enumerate()
            .filter(|_| !self.surface.is_closed)
        {
            let chart = |vertex: usize| cap.chart(self.mesh.vertices[vertex]);
            let triangles: Vec<Triangle> = self.caps[index]
                .iter()
                .map(|&[a, b, c]| [chart(a), chart(b), chart(c)])
                .collect();
            let mut rims: Vec<Vec<DVec2>> = Vec::new();
            for (number, wall) in self.surface.walls.iter().enumerate() {
                let on_both = |(vertex, location): (usize, &Location)| {
                    let on = location.walls[number];
                    let order = if wall.radius > 0.0 {
                        on.chart.y
                    } else {
                        on.chart.x
                    };
                    (on.gap.max(location.caps[index]) <= slack).then_some((order, vertex))
                };
                let mut rim: Vec<_> = self
                    .mesh
                    .locations
                    .iter()
                    .enumerate()
                    .filter_map(on_both)
                    .collect();
                rim.sort_by(|a, b| a.0.total_cmp(&b.0));
                rims.resize(wall.rim + 1, Vec::new());
                rims[wall.rim].extend(rim.into_iter().map(|(_, vertex)| chart(vertex)));
            }
            let differences = chart::compare(&triangles, 0.0, &rims, slack);
            bare.extend(differences.uncovered.map(|(at, gap)| (cap.place(at), gap)));
            excess.extend(differences.excess.map(|(at, gap)| (cap.place(at), gap)));
        }
        [worst(bare), worst(excess)]
    }

    /// The distance of a place from the nearest triangle, whichever face that stands for.
    pub(super) fn off_mesh(&self, place: DVec3) -> f64 {
        let off = |triangle: &[usize; 3]| {
            let [a, b, c] = triangle.map(|vertex| self.mesh.vertices[vertex]);
            let (sides, normal) = ([[a, b], [b, c], [c, a]], (b - a).cross(c - a));
            let is_over =
                |[from, to]: &[DVec3; 2]| (to - from).cross(place - from).dot(normal) > 0.0;
            match sides.iter().all(is_over) {
                true => (place - a).dot(normal.normalize()).abs(),
                false => sides.iter().fold(f64::INFINITY, |least, [from, to]| {
                    off_segment(place, *from, *to).min(least)
                }),
            }
        };
        self.mesh
            .triangles
            .iter()
            .map(off)
            .fold(f64::INFINITY, f64::min)
    }

    pub(super) fn has_no_caps(&self) -> bool {
        self.caps.iter().all(Vec::is_empty)
    }

    /// The farthest place of the triangles that belong to no face.
    pub(super) fn stray(&self) -> Option<Miss> {
        let spread = self
            .strays
            .iter()
            .step_by(self.strays.len().div_ceil(MEASURED).max(1));
        worst(spread.filter_map(|triangle| self.deepest(triangle)))
    }

    /// How far the facets lie from their walls.
    pub(super) fn sag(&self, slack: f64) -> f64 {
        let mut deepest = 0.0_f64;
        for (index, wall) in self.surface.walls.iter().enumerate() {
            let facets = self.facets(index, slack);
            // The likeliest of each part of the list, since measuring all would take long.
            for part in facets.chunks(facets.len().div_ceil(MEASURED / 4).max(1)) {
                let facet = part
                    .iter()
                    .max_by(|a, b| a.sag(wall).total_cmp(&b.sag(wall)));
                let corners = facet.map(|facet| self.middles(&facet.triangle));
                let gaps = corners
                    .into_iter()
                    .flatten()
                    .map(|place| self.surface.locate(place).walls[index].gap);
                deepest = gaps.fold(deepest, f64::max);
            }
        }
        deepest
    }

    fn middles(&self, triangle: &[usize; 3]) -> [DVec3; 4] {
        let [a, b, c] = triangle.map(|vertex| self.mesh.vertices[vertex]);
        [
            a.midpoint(b),
            b.midpoint(c),
            c.midpoint(a),
            (a + b + c) / 3.0,
        ]
    }

    fn deepest(&self, triangle: &[usize; 3]) -> Option<Miss> {
        worst(
            self.middles(triangle)
                .map(|place| (place, self.surface.locate(place).gap())),
        )
    }
}

pub(super) fn worst(misses: impl IntoIterator<Item = Miss>) -> Option<Miss> {
    misses.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))
}

/// Takes out the facets that cut across a stretch of the wall, rather than follow it coarsely.
fn shortcuts(wall: &Wall, facets: &mut Vec<Facet>) -> Vec<[usize; 3]> {
    if facets
        .iter()
        .all(|facet| facet.turn.max(facet.round) <= NARROW)
    {
        return Vec::new();
    }
    let joints = &wall.path.joints;
    let segment = |facet: &Facet| {
        let middle = (facet.along[0] + facet.length() / 2.0).rem_euclid(wall.size.x.next_up());
        joints[1..joints.len() - 1].partition_point(|joint| joint[0] <= middle)
    };
    let median = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or(0.0)
    };
    let usual_round = median(facets.iter().map(|facet| facet.round).collect());
    let usual = |index: usize| {
        let own = facets.iter().filter(|facet| segment(facet) == index);
        [
            median(own.clone().map(Facet::length).collect()),
            median(own.map(|facet| facet.turn).collect()),
        ]
    };
    let usual: Vec<[f64; 2]> = (0..joints.len() - 1).map(usual).collect();
    let cuts_along = |facet: &Facet| {
        let index = segment(facet);
        let share = facet.length() / (joints[index + 1][0] - joints[index][0]);
        // The tip of an ellipse turns far within a short way.
        let is_too_wide = facet.turn > PI - 0.01 || (facet.turn > WIDEST && share > 0.4);
        let is_uneven =
            facet.length() > UNEVEN * usual[index][0] && facet.turn > UNEVEN * usual[index][1];
        let skips = |pair: &[[f64; 2]]| {
            let ([start, before], [end, after]) = (pair[0], pair[1]);
            let spans = |shift: f64| {
                (facet.along[1] + shift).min(end) - (facet.along[0] + shift).max(start)
                    > 0.99 * (end - start)
            };
            after - before > NARROW && [-wall.size.x, 0.0, wall.size.x].into_iter().any(spans)
        };
        is_too_wide || is_uneven || joints.windows(2).any(skips)
    };
    let cuts = |facet: &mut Facet| {
        (facet.turn > NARROW && cuts_along(facet))
            || facet.round > WIDEST_ROUND.min(NARROW.max(UNEVEN * usual_round))
    };
    facets
        .extract_if(.., cuts)
        .map(|facet| facet.triangle)
        .collect()
}
