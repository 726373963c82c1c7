//! A solid as triangles: the reference's answer, and what the true outline is drawn from.

use glam::DVec3;

use super::path::{Frame, Path};
use super::surface::{Solid, Surface, Wall};
use crate::protocol::Mesh;

/// How finely a solid is divided.
#[derive(Clone, Copy)]
pub(crate) struct Division {
    /// A facet spans about this much of a turn of the curve, in radians.
    pub turn: f64,
    /// The facets round a disk.
    pub sides: u32,
}

impl Division {
    pub(crate) const USUAL: Self = Self {
        turn: 0.25,
        sides: 8,
    };
    #[cfg(feature = "cli")]
    pub(super) const SMOOTH: Self = Self {
        turn: 0.05,
        sides: 16,
    };
}

pub(super) fn mesh(solid: &Solid, division: Division) -> Mesh {
    let surface = solid.surface();
    let mut mesh = Mesh::default();
    let mut rims: [Vec<Vec<usize>>; 2] = Default::default();
    for (index, wall) in surface.walls.iter().enumerate() {
        let rows = add_wall(&mut mesh, &surface, wall, division);
        let is_last = surface
            .walls
            .get(index + 1)
            .is_none_or(|next| next.rim != wall.rim);
        for (end, rims) in rims.iter_mut().enumerate() {
            let is_first = rims.len() == wall.rim;
            rims.resize(wall.rim + 1, Vec::new());
            match (wall.radius > 0.0, end) {
                (false, _) => rims[wall.rim].extend(rows[1..].iter().map(|row| row[end])),
                (true, 0) if is_first => rims[wall.rim].extend(&rows[0][1..]),
                (true, 1) if is_last => rims[wall.rim].extend(&rows[rows.len() - 1][1..]),
                _ => {}
            }
        }
    }
    for (cap, rims) in surface.caps.iter().zip(rims).filter(|_| !surface.is_closed) {
        let vertices = rims.concat();
        let holes: Vec<usize> = (1..rims.len())
            .map(|hole| rims[..hole].iter().map(Vec::len).sum())
            .collect();
        let chart = vertices
            .iter()
            .map(|vertex| cap.chart(mesh.vertices[*vertex].into()).to_array());
        let mut corners: Vec<usize> = Vec::new();
        earcut::Earcut::new().earcut(chart, &holes, &mut corners);
        let triangles = corners.as_chunks::<3>().0.iter();
        mesh.triangles
            .extend(triangles.map(|triangle| triangle.map(|corner| vertices[corner])));
    }
    mesh
}

/// Returns its vertices, in one row for each place along the path.
fn add_wall(
    mesh: &mut Mesh,
    surface: &Surface,
    wall: &Wall,
    division: Division,
) -> Vec<Vec<usize>> {
    let sides = if wall.radius > 0.0 { division.sides } else { 1 };
    let frames = frames(wall.path, division.turn);
    let mut rows: Vec<Vec<usize>> = Vec::new();
    for (index, frame) in frames.iter().enumerate() {
        let cut = match index {
            0 => wall.path.cuts[0],
            last if last + 1 == frames.len() => wall.path.cuts[1],
            _ => frame.tangent,
        };
        let place = |side: u32| -> DVec3 {
            let square = surface.on(
                wall,
                frame,
                wall.size.y * f64::from(side) / f64::from(sides),
            );
            square - frame.tangent * ((square - frame.point).dot(cut) / frame.tangent.dot(cut))
        };
        let first = mesh.vertices.len();
        mesh.vertices
            .extend((0..=sides).map(|side| place(side).to_array()));
        rows.push((first..mesh.vertices.len()).collect());
    }
    for pair in rows.windows(2) {
        for (near, far) in pair[0].windows(2).zip(pair[1].windows(2)) {
            mesh.triangles
                .extend([[near[0], far[0], far[1]], [near[0], far[1], near[1]]]);
        }
    }
    rows
}

/// Every joint, and some nodes between.
fn frames(path: &Path, turn: f64) -> Vec<Frame> {
    let mut frames = vec![path.start()];
    for node in &path.nodes()[1..] {
        let is_joint = path.joints.iter().any(|joint| joint[0] == node.distance);
        if is_joint || node.turn - frames[frames.len() - 1].turn >= turn {
            frames.push(*node);
        }
    }
    frames
}
