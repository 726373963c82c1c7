//! The true surface of a solid, as walls and caps, and where a place lies on each.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::path::{Frame, Path};

pub(crate) struct Solid {
    /// The outer curve and then the voids of a profile, or the one directrix.
    pub(super) curves: Vec<Vec<Path>>,
    pub(super) sweep: Sweep,
}

pub(super) enum Sweep {
    /// The curves lie in a plane that is square to the unit vector `axis`.
    Extrusion { axis: DVec3, depth: f64 },
    /// The outer radius, and any inner one.
    Disk(Vec<f64>),
}

/// A face that a path sweeps out. Its chart has the distance along the path as x, and the height or the way round the disk as y.
pub(super) struct Wall<'s> {
    pub path: &'s Path,
    /// The place among a cap's boundaries of the one that this wall has a part in.
    pub rim: usize,
    /// 0 in an extrusion.
    pub radius: f64,
    /// The far corner of its chart.
    pub size: DVec2,
    /// In an extrusion, 1 if the solid lies to the left of the path and -1 if to the right.
    side: f64,
}

/// A plane face at an end of the sweep. Its chart has the axes `x` and `y`.
pub(super) struct Cap {
    pub origin: DVec3,
    pub normal: DVec3,
    pub x: DVec3,
    pub y: DVec3,
}

pub(super) struct Surface<'s> {
    pub solid: &'s Solid,
    pub walls: Vec<Wall<'s>>,
    pub caps: [Cap; 2],
    /// Whether the sweep ends where it began. Its caps then lie inside it, and may be left out.
    pub is_closed: bool,
}

/// Where a place lies with respect to every face.
pub(super) struct Location {
    pub walls: Vec<OnWall>,
    /// The distance from each cap.
    pub caps: [f64; 2],
}

#[derive(Clone, Copy)]
pub(super) struct OnWall {
    pub gap: f64,
    pub chart: DVec2,
    /// How far the path has turned up to there.
    pub turn: f64,
}

/// A mesh without repeated or unused vertices, and where each of them lies.
pub(super) struct Located {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<[usize; 3]>,
    pub locations: Vec<Location>,
}

impl Location {
    /// The distance from the surface.
    pub(super) fn gap(&self) -> f64 {
        self.off_walls().min(self.caps[0]).min(self.caps[1])
    }

    pub(super) fn off_walls(&self) -> f64 {
        let walls = self.walls.iter();
        walls.fold(f64::INFINITY, |least, on| least.min(on.gap))
    }
}

impl Cap {
    fn new(origin: DVec3, normal: DVec3) -> Self {
        // At an odd angle, so that no edge is likely to run along a line of the chart.
        let (x, y) = normal.any_orthonormal_pair();
        let x = x * 0.41_f64.cos() + y * 0.41_f64.sin();
        Self {
            origin,
            normal,
            x,
            y: normal.cross(x),
        }
    }

    pub(super) fn chart(&self, place: DVec3) -> DVec2 {
        let offset = place - self.origin;
        DVec2::new(offset.dot(self.x), offset.dot(self.y))
    }

    pub(super) fn place(&self, chart: DVec2) -> DVec3 {
        self.origin + self.x * chart.x + self.y * chart.y
    }
}

impl Solid {
    pub(super) fn surface(&self) -> Surface<'_> {
        let outer = &self.curves[0];
        let (start, end) = (outer[0].start(), outer[outer.len() - 1].end());
        let mut walls = Vec::new();
        let mut add = |paths, rim, radius, across, side| {
            let paths: &[Path] = paths;
            walls.extend(paths.iter().map(|path| Wall {
                path,
                rim,
                radius,
                size: DVec2::new(path.end().distance, across),
                side,
            }));
        };
        let (caps, is_closed) = match &self.sweep {
            &Sweep::Extrusion { axis, depth } => {
                for (rim, paths) in self.curves.iter().enumerate() {
                    let is_left = (area(paths).dot(axis) > 0.0) == (rim == 0);
                    add(paths, rim, 0.0, depth, if is_left { 1.0 } else { -1.0 });
                }
                (
                    [0.0, depth].map(|up| Cap::new(start.point + axis * up, axis)),
                    false,
                )
            }
            Sweep::Disk(radii) => {
                for (rim, &radius) in radii.iter().enumerate() {
                    add(outer, rim, radius, TAU * radius, 0.0);
                }
                let caps = [start, end].map(|end| Cap::new(end.point, end.tangent));
                (caps, outer[0].is_loop)
            }
        };
        Surface {
            solid: self,
            walls,
            caps,
            is_closed,
        }
    }

    /// The distance of a place from the nearest of its curves.
    pub(super) fn off_curves(&self, place: DVec3) -> f64 {
        let gaps = self
            .curves
            .iter()
            .flatten()
            .map(|path| path.nearest(place).point.distance(place));
        gaps.fold(f64::INFINITY, f64::min)
    }
}

/// Twice the area that a closed curve encloses, along the axis about which it runs anticlockwise.
fn area(paths: &[Path]) -> DVec3 {
    let origin = paths[0].start().point;
    let chords = paths.iter().flat_map(|path| path.nodes().windows(2));
    chords
        .map(|chord| (chord[0].point - origin).cross(chord[1].point - origin))
        .sum()
}

impl Surface<'_> {
    pub(super) fn locate(&self, place: DVec3) -> Location {
        match &self.solid.sweep {
            &Sweep::Extrusion { axis, depth } => self.on_extrusion(place, axis, depth),
            Sweep::Disk(radii) => Location {
                walls: self.walls.iter().map(|wall| wall.on_tube(place)).collect(),
                caps: self.caps.each_ref().map(|cap| {
                    let across = cap.chart(place).length();
                    let inner = radii.get(1).copied().unwrap_or(0.0);
                    let outside = (across - radii[0]).max(inner - across).max(0.0);
                    outside.hypot((place - cap.origin).dot(cap.normal))
                }),
            },
        }
    }

    /// A closed pipe may be cut open anywhere. Puts its caps where the mesh has its largest triangle across the pipe.
    pub(super) fn move_seam(&mut self, mesh: &mut Located, reach: f64) {
        if !self.is_closed {
            return;
        }
        let wall = &self.walls[0];
        let is_across = |triangle: &&[usize; 3]| {
            let [first, others @ ..] = triangle.map(|vertex| mesh.locations[vertex].walls[0]);
            let ahead = |on: &OnWall| wall.near(*on, first.chart).chart.x - first.chart.x;
            others.iter().all(|on| ahead(on).abs() <= reach)
        };
        let area = |triangle: &[usize; 3]| {
            let [a, b, c] = triangle.map(|vertex| mesh.vertices[vertex]);
            (b - a).cross(c - a).length()
        };
        let across = mesh.triangles.iter().filter(is_across);
        if let Some(&[vertex, ..]) = across.max_by(|a, b| area(a).total_cmp(&area(b))) {
            let foot = wall.path.nearest(mesh.vertices[vertex]);
            self.caps = [(); 2].map(|()| Cap::new(foot.point, foot.tangent));
            mesh.locations = mesh.vertices.iter().map(|it| self.locate(*it)).collect();
        }
    }

    fn on_extrusion(&self, place: DVec3, axis: DVec3, depth: f64) -> Location {
        let height = (place - self.caps[0].origin).dot(axis);
        let (in_plane, beyond) = (place - axis * height, height - height.clamp(0.0, depth));
        let (mut least, mut is_inside) = (f64::INFINITY, false);
        let on_wall = |wall: &Wall| {
            let foot = wall.path.nearest(in_plane);
            let offset = in_plane - foot.point;
            let gap = offset.length();
            if gap < least {
                let ahead = match foot.distance {
                    0.0 => wall.path.cuts[0],
                    end if end >= wall.size.x => wall.path.cuts[1],
                    _ => foot.tangent,
                };
                (least, is_inside) = (gap, offset.dot(axis.cross(ahead)) * wall.side > 0.0);
            }
            OnWall {
                gap: gap.hypot(beyond),
                chart: DVec2::new(foot.distance, height),
                turn: foot.turn,
            }
        };
        let walls = self.walls.iter().map(on_wall).collect();
        let outside = if is_inside { 0.0 } else { least };
        Location {
            walls,
            caps: [outside.hypot(height), outside.hypot(height - depth)],
        }
    }

    /// The place on a wall at `across` in its chart, abreast of `frame`.
    pub(super) fn on(&self, wall: &Wall, frame: &Frame, across: f64) -> DVec3 {
        match self.solid.sweep {
            Sweep::Extrusion { axis, .. } => frame.point + axis * across,
            Sweep::Disk(_) => {
                let (sin, cos) = (across / wall.radius).sin_cos();
                frame.point
                    + (frame.normal * cos + frame.tangent.cross(frame.normal) * sin) * wall.radius
            }
        }
    }
}

impl Wall<'_> {
    fn on_tube(&self, place: DVec3) -> OnWall {
        let (path, foot) = (self.path, self.path.nearest(place));
        let offset = place - foot.point;
        let across = DVec2::new(
            offset.dot(foot.normal),
            offset.dot(foot.tangent.cross(foot.normal)),
        );
        let (mut along, mut beyond) = (foot.distance, 0.0_f64);
        let ends = [(path.start(), -path.cuts[0]), (path.end(), path.cuts[1])];
        for (end, outward) in ends.into_iter().filter(|_| !path.is_loop) {
            if (foot.distance - end.distance).abs() <= (4.0 * self.radius).min(self.size.x / 2.0) {
                let (past, slant) = ((place - end.point).dot(outward), outward.dot(end.tangent));
                if slant.abs() < 1.0 - 1e-12 {
                    // A mitre is slanted, but it is the chart's edge all the same.
                    along = end.distance + past / slant;
                }
                beyond = beyond.max(past);
            }
        }
        OnWall {
            gap: (across.length() - self.radius).hypot(beyond),
            chart: DVec2::new(along, across.to_angle().rem_euclid(TAU) * self.radius),
            turn: foot.turn,
        }
    }

    /// The same place of the chart, whole rounds of a loop or a disk nearer to another.
    pub(super) fn near(&self, mut on: OnWall, other: DVec2) -> OnWall {
        if self.path.is_loop {
            let rounds = ((other.x - on.chart.x) / self.size.x).round();
            on.chart.x += rounds * self.size.x;
            on.turn += rounds * self.path.end().turn;
        }
        if self.radius > 0.0 {
            on.chart.y += ((other.y - on.chart.y) / self.size.y).round() * self.size.y;
        }
        on
    }
}
