//! Meshes from closed forms, which owe nothing to the kernel.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::DVec3;

use crate::protocol::Mesh;

pub(super) fn arc([a, b]: [f64; 2], from: f64, to: f64, chords: u32) -> Vec<[DVec3; 2]> {
    let pose = |n| {
        let (sin, cos) = (from + (to - from) * f64::from(n) / f64::from(chords)).sin_cos();
        [
            DVec3::new(a * cos, b * sin, 0.0),
            DVec3::new(-a * sin, b * cos, 0.0).normalize(),
        ]
    };
    (0..=chords).map(pose).collect()
}

pub(super) fn points(poses: &[[DVec3; 2]]) -> Vec<DVec3> {
    poses.iter().map(|pose| pose[0]).collect()
}

pub(super) fn polygon(sides: u32) -> Vec<DVec3> {
    points(&arc([1.0; 2], 0.3, 0.3 + TAU, sides)[1..])
}

/// Every triangle has vertices of its own.
pub(super) fn add(mesh: &mut Mesh, corners: [DVec3; 3]) {
    let first = mesh.vertices.len();
    mesh.vertices
        .extend(corners.map(|corner| corner.to_array()));
    mesh.triangles.push([first, first + 1, first + 2]);
}

pub(super) fn add_band(mesh: &mut Mesh, near: &[DVec3], far: &[DVec3]) {
    for (n, next) in (0..near.len()).map(|n| (n, (n + 1) % near.len())) {
        add(mesh, [near[n], near[next], far[next]]);
        add(mesh, [near[n], far[n], far[next]]);
    }
}

pub(super) fn add_fan(mesh: &mut Mesh, rim: &[DVec3]) {
    rim[1..]
        .windows(2)
        .for_each(|side| add(mesh, [rim[0], side[0], side[1]]));
}

pub(super) fn raised(rim: &[DVec3], by: f64) -> Vec<DVec3> {
    rim.iter().map(|point| point.with_z(by)).collect()
}

/// The wall comes first.
pub(super) fn prism(rim: &[DVec3], depth: f64) -> Mesh {
    let mut mesh = Mesh::default();
    add_band(&mut mesh, rim, &raised(rim, depth));
    add_fan(&mut mesh, rim);
    add_fan(&mut mesh, &raised(rim, depth));
    mesh
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rings {
    SquareToTangent,
    SquareToChord,
    Mitred,
}

/// The rings of a pipe along a directrix in plan.
pub(super) fn rings(
    poses: &[[DVec3; 2]],
    radius: f64,
    sides: u32,
    style: Rings,
) -> Vec<Vec<DVec3>> {
    let chord = |n: usize| (poses[n + 1][0] - poses[n][0]).normalize();
    let ring = |n: usize| {
        let (before, after) = (chord(n.max(1) - 1), chord(n.min(poses.len() - 2)));
        let normal = match style {
            Rings::SquareToTangent => poses[n][1],
            Rings::SquareToChord => after,
            Rings::Mitred => (before + after).normalize(),
        };
        let stretch = if style == Rings::Mitred {
            1.0 / normal.dot(after)
        } else {
            1.0
        };
        let place = |at: DVec3| {
            poses[n][0] + (DVec3::Z.cross(normal) * stretch * at.x + DVec3::Z * at.y) * radius
        };
        polygon(sides).into_iter().map(place).collect()
    };
    (0..poses.len()).map(ring).collect()
}

pub(super) fn wall(rings: &[Vec<DVec3>]) -> Mesh {
    let mut mesh = Mesh::default();
    rings
        .windows(2)
        .for_each(|pair| add_band(&mut mesh, &pair[0], &pair[1]));
    mesh
}

pub(super) fn pipe(rings: &[Vec<DVec3>]) -> Mesh {
    let mut mesh = wall(rings);
    add_fan(&mut mesh, &rings[0]);
    add_fan(&mut mesh, &rings[rings.len() - 1]);
    mesh
}

pub(super) fn quarter(chords: u32) -> Vec<[DVec3; 2]> {
    arc([10.0; 2], 0.0, FRAC_PI_2, chords)
}

pub(super) fn bend(chords: u32, sides: u32) -> Vec<Vec<DVec3>> {
    rings(&quarter(chords), 0.5, sides, Rings::SquareToTangent)
}

pub(super) fn tube(style: Rings) -> (Mesh, [Vec<Vec<DVec3>>; 2]) {
    let [outer, inner] =
        [0.1, 0.08].map(|radius| rings(&arc([3.0; 2], PI, 1.5 * PI, 6), radius, 10, style));
    let mut mesh = wall(&outer);
    inner
        .windows(2)
        .for_each(|pair| add_band(&mut mesh, &pair[0], &pair[1]));
    [0, 6]
        .into_iter()
        .for_each(|end| add_band(&mut mesh, &outer[end], &inner[end]));
    (mesh, [outer, inner])
}

pub(super) fn moved(mesh: &Mesh, change: impl Fn(DVec3) -> DVec3) -> Mesh {
    let vertices = mesh
        .vertices
        .iter()
        .map(|vertex| change((*vertex).into()).to_array());
    Mesh {
        vertices: vertices.collect(),
        ..mesh.clone()
    }
}

pub(super) fn rounded(place: DVec3) -> DVec3 {
    place.map(|part| f64::from(part as f32))
}
