//! The rings of a pipe, which most tessellators set square to a chord or mitre between two chords.
//!
//! Such a ring leaves the true surface by an amount that vanishes with finer chords, so it counts as coarse and not as wrong.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_3;

use glam::DVec3;

use super::surface::{Located, Location, Surface, Wall};

/// A ring may lean by this share of the turn of its longest chord. On a circle it takes a half, and on an ellipse a little more.
const LEAN: f64 = 0.65;

/// At the tip of a slender ellipse a chord leaves the tangent more steeply. A ring may follow it up to this angle, in radians.
const STEEPEST: f64 = 1.3;

/// The share that this angle may be off by, since the chord's ends are only known from the rings.
const SPARE: f64 = 0.03;

/// Stands each ring that is centred on the directrix upright, as far as its chords excuse.
/// Returns how far off the surface the farthest of their vertices was.
pub(super) fn straighten(surface: &Surface, mesh: &mut Located, exact: f64) -> f64 {
    let (mut farthest, given) = (0.0_f64, mesh.vertices.clone());
    for (index, wall) in surface.walls.iter().enumerate() {
        if wall.radius == 0.0 || wall.path.end().turn == 0.0 {
            continue;
        }
        // A leaning ring of a hollow pipe may come nearer to the other wall, but not with every vertex.
        let is_nearest = |location: &Location| location.walls[index].gap <= location.off_walls();
        for ring in rings(surface, index, mesh) {
            if !ring
                .vertices
                .iter()
                .any(|it| is_nearest(&mesh.locations[*it]))
            {
                continue;
            }
            let on = |vertex: &usize| mesh.locations[*vertex].walls[index];
            let first = on(&ring.vertices[0]).chart;
            let gap = ring
                .vertices
                .iter()
                .map(|vertex| on(vertex).gap)
                .fold(0.0, f64::max);
            let is_abreast =
                |vertex| (wall.near(on(vertex), first).chart.x - first.x).abs() <= exact;
            if ring.vertices.len() < 3 || (gap <= exact && ring.vertices.iter().all(is_abreast)) {
                continue;
            }
            let limit = gap.max(exact);
            let Some(places) = upright(wall, &ring, &given, limit) else {
                continue;
            };
            let locations: Vec<Location> =
                places.iter().map(|place| surface.locate(*place)).collect();
            if locations
                .iter()
                .all(|location| location.walls[index].gap <= limit && is_nearest(location))
            {
                farthest = farthest.max(gap);
                for ((&vertex, place), location) in ring.vertices.iter().zip(places).zip(locations)
                {
                    (mesh.vertices[vertex], mesh.locations[vertex]) = (place, location);
                }
            }
        }
    }
    farthest
}

#[derive(Default)]
struct Ring {
    /// In order round the disk.
    vertices: Vec<usize>,
    /// The largest turn of the directrix along a triangle at this ring, and the ends of that triangle.
    turn: f64,
    chord: [f64; 2],
}

/// The vertices near a wall, as they are joined by edges that run across it rather than along it.
///
/// Two rings that lean apart, as at the seam of a loop, may share the vertices that they lean about.
/// So a ring is found once by the triangles ahead of it, and once by those behind.
fn rings(surface: &Surface, index: usize, mesh: &Located) -> Vec<Ring> {
    let wall = &surface.walls[index];
    let is_near = |(place, location): (&DVec3, &Location)| {
        let gap = location.walls[index].gap;
        let is_in_a_mitre = || {
            let outside = wall.radius..wall.radius / STEEPEST.cos();
            outside.contains(&wall.path.nearest(*place).point.distance(*place))
        };
        let mut others = surface.walls.iter().zip(&location.walls);
        others.all(|(other, on)| other.rim != wall.rim || gap <= on.gap)
            && (gap < 0.9 * wall.radius || is_in_a_mitre())
    };
    let places = mesh.vertices.iter().zip(&mesh.locations);
    let near: Vec<bool> = places.map(is_near).collect();
    // Twice a vertex's number stands for it as seen from ahead, and one more from behind.
    let mut leaders: Vec<usize> = (0..2 * near.len()).collect();
    let mut chords = vec![(0.0, [0.0; 2]); leaders.len()];
    for &[a, b, c] in mesh
        .triangles
        .iter()
        .filter(|[a, b, c]| near[*a] && near[*b] && near[*c])
    {
        let first = mesh.locations[a].walls[index];
        let second = wall.near(mesh.locations[b].walls[index], first.chart);
        let third = wall.near(mesh.locations[c].walls[index], first.chart);
        let (u, v, w) = (first.chart.x, second.chart.x, third.chart.x);
        let chord = [u.min(v).min(w), u.max(v).max(w)];
        let middle = (chord[0] + chord[1]) / 2.0;
        let normal =
            (mesh.vertices[b] - mesh.vertices[a]).cross(mesh.vertices[c] - mesh.vertices[a]);
        let tangent = wall.path.node_before(wrapped(wall, middle)).tangent;
        if normal.dot(tangent).abs() >= 0.5 * normal.length() {
            // It is part of a cap.
            continue;
        }
        let turn = first.turn.max(second.turn).max(third.turn)
            - first.turn.min(second.turn).min(third.turn);
        let seen = |vertex: usize, along: f64| 2 * vertex + usize::from(along > middle);
        let (a, b, c) = (seen(a, u), seen(b, v), seen(c, w));
        for (one, other, apart) in [(a, b, u - v), (b, c, v - w), (c, a, w - u)] {
            if turn > chords[one].0 {
                chords[one] = (turn, chord);
            }
            if one % 2 == other % 2 && apart.abs() < 0.4 * (chord[1] - chord[0]) {
                let (one, other) = (leader(&mut leaders, one), leader(&mut leaders, other));
                leaders[one.max(other)] = one.min(other);
            }
        }
    }
    let mut rings: BTreeMap<usize, Ring> = BTreeMap::new();
    for (seen, &(turn, chord)) in chords.iter().enumerate().filter(|(_, chord)| chord.0 > 0.0) {
        let ring = rings.entry(leader(&mut leaders, seen)).or_default();
        ring.vertices.push(seen / 2);
        if turn > ring.turn {
            (ring.turn, ring.chord) = (turn, chord);
        }
    }
    let round = |vertex: &usize| mesh.locations[*vertex].walls[index].chart.y;
    for ring in rings.values_mut() {
        ring.vertices.sort_by(|a, b| round(a).total_cmp(&round(b)));
    }
    rings.into_values().collect()
}

fn wrapped(wall: &Wall, distance: f64) -> f64 {
    match wall.path.is_loop {
        true => distance.rem_euclid(wall.size.x),
        false => distance,
    }
}

fn leader(leaders: &mut [usize], mut vertex: usize) -> usize {
    while leaders[vertex] != vertex {
        leaders[vertex] = leaders[leaders[vertex]];
        vertex = leaders[vertex];
    }
    vertex
}

/// `None` if the ring's centre is more than `limit` off the directrix.
fn upright(wall: &Wall, ring: &Ring, vertices: &[DVec3], limit: f64) -> Option<Vec<DVec3>> {
    let places: Vec<DVec3> = ring
        .vertices
        .iter()
        .map(|vertex| vertices[*vertex])
        .collect();
    let centre = centroid(&places)?;
    let foot = wall.path.nearest(centre);
    if foot.point.distance(centre) > limit {
        return None;
    }
    let [from, to] = ring
        .chord
        .map(|distance| wall.path.about(wrapped(wall, distance)));
    // A ring leans about this axis, so along it nothing is excused.
    let binormal = from.tangent.cross(to.tangent).normalize_or_zero();
    let chord = match from.point.distance(centre) < to.point.distance(centre) {
        true => to.point - centre,
        false => centre - from.point,
    };
    let with_chord = (chord.angle_between(foot.tangent) * (1.0 + SPARE))
        .min(ring.turn)
        .min(STEEPEST);
    let (lean, radius) = (
        (LEAN * ring.turn).min(FRAC_PI_3).max(with_chord),
        wall.radius,
    );
    let moved = |place: &DVec3| {
        let ahead = (*place - centre).dot(foot.tangent);
        let across = *place - centre - foot.tangent * ahead;
        let outward = across.try_normalize()?;
        // The farthest from that axis that the vertex could be in an upright ring.
        let aside = (across - binormal * across.dot(binormal)).length() / lean.cos();
        let along = aside.min(radius) * lean.tan();
        let out = radius.hypot(along) - radius;
        Some(
            *place
                - foot.tangent * ahead.clamp(-along, along)
                - outward * (across.length() - radius).clamp(-out, out),
        )
    };
    places.iter().map(moved).collect()
}

/// Of the polygon's area, which a repeated vertex does not shift.
fn centroid(polygon: &[DVec3]) -> Option<DVec3> {
    let (mut moment, mut area) = (DVec3::ZERO, 0.0);
    for side in polygon[1..].windows(2) {
        let (a, b) = (side[0] - polygon[0], side[1] - polygon[0]);
        let part = a.cross(b).length();
        moment += (a + b) * (part / 3.0);
        area += part;
    }
    (area > 0.0).then(|| polygon[0] + moment / area)
}
