//! The outline of a mesh from above and from the front, in few enough points for a run record.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};

use crate::protocol::Mesh;
use crate::vector::off_segment;

/// The most points of one view.
const KEPT: usize = 500;

/// The project's axes that a view has across and up.
pub(super) const PLAN: [usize; 2] = [0, 1];
pub(super) const ELEVATION: [usize; 2] = [0, 2];

/// Lines along the edges that have triangles on only one side in this view.
pub(super) fn lines(mesh: &Mesh, [across, up]: [usize; 2]) -> Vec<Vec<[f64; 2]>> {
    let Some([low, high]) = bounds(mesh) else {
        return Vec::new();
    };
    let (origin, size) = (
        DVec2::new(low[across], low[up]),
        (high - low).max_element().max(1e-9),
    );
    // Whole steps of a fine grid, so that the vertices of different faces meet.
    let step = size / 1e6;
    let on_grid = |vertex: &[f64; 3]| {
        let place = (DVec2::new(vertex[across], vertex[up]) - origin) / step;
        place
            .is_finite()
            .then(|| [place.x.round() as i32, place.y.round() as i32])
    };
    let places: Vec<Option<[i32; 2]>> = mesh.vertices.iter().map(on_grid).collect();
    let place = |vertex: usize| *places.get(vertex)?;
    let mut sides: BTreeMap<[[i32; 2]; 2], [bool; 2]> = BTreeMap::new();
    for [a, b, c] in mesh
        .triangles
        .iter()
        .filter_map(|&[a, b, c]| Some([place(a)?, place(b)?, place(c)?]))
    {
        let to = |end: [i32; 2], axis: usize| f64::from(end[axis]) - f64::from(a[axis]);
        let area = to(b, 0) * to(c, 1) - to(b, 1) * to(c, 0);
        for (from, to) in [(a, b), (b, c), (c, a)]
            .into_iter()
            .filter(|(from, to)| from != to)
        {
            let seen = sides.entry([from.min(to), from.max(to)]).or_default();
            seen[usize::from((area > 0.0) == (from < to))] |= area != 0.0;
        }
    }
    let mut neighbours: BTreeMap<[i32; 2], Vec<[i32; 2]>> = BTreeMap::new();
    for ([from, to], _) in sides.into_iter().filter(|(_, seen)| *seen != [true; 2]) {
        neighbours.entry(from).or_default().push(to);
        neighbours.entry(to).or_default().push(from);
    }
    let mut lines: Vec<Vec<DVec3>> = chains(neighbours)
        .iter()
        .map(|chain| simplified(chain))
        .collect();
    let length = |line: &[DVec3]| {
        line.windows(2)
            .map(|pair| pair[0].distance(pair[1]))
            .sum::<f64>()
    };
    lines.sort_by_cached_key(|line| -(length(line) as i64));
    // Four digits of the size are more than a plot shows.
    let scale = 10_f64.powi(4 - size.log10().floor() as i32);
    let in_metres = |at: &DVec3| {
        (origin + at.truncate() * step)
            .to_array()
            .map(|part| (part * scale).round() / scale)
    };
    let mut room = KEPT;
    let fitting = lines.iter().map(|line| {
        let kept: Vec<[f64; 2]> = line.iter().take(room).map(in_metres).collect();
        room -= kept.len();
        kept
    });
    fitting.filter(|line| line.len() > 1).collect()
}

/// The least and the greatest coordinates, of the vertices that are drawn and are of any sensible size.
pub(super) fn bounds(mesh: &Mesh) -> Option<[DVec3; 2]> {
    let drawn = mesh
        .triangles
        .as_flattened()
        .iter()
        .filter_map(|vertex| mesh.vertices.get(*vertex));
    let sensible = drawn.filter(|[x, y, z]| x.abs() + y.abs() + z.abs() < 1e100);
    sensible
        .map(|vertex| [DVec3::from(*vertex); 2])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

fn chains(mut neighbours: BTreeMap<[i32; 2], Vec<[i32; 2]>>) -> Vec<Vec<DVec3>> {
    let mut chains = Vec::new();
    while let Some(mut here) = neighbours.keys().next().copied() {
        let mut chain = vec![here];
        while let Some(next) = neighbours.get_mut(&here).and_then(Vec::pop) {
            neighbours
                .entry(next)
                .or_default()
                .retain(|back| *back != here);
            chain.push(next);
            here = next;
        }
        neighbours.remove(&here);
        if chain.len() > 1 {
            chains.push(
                chain
                    .iter()
                    .map(|[x, y]| DVec3::new(f64::from(*x), f64::from(*y), 0.0))
                    .collect(),
            );
        }
    }
    chains
}

/// Without the points that shift the line by less than a thousandth of the mesh's size (Douglas and Peucker).
fn simplified(line: &[DVec3]) -> Vec<DVec3> {
    let (mut kept, mut ahead) = (vec![0], vec![line.len() - 1]);
    while let (Some(&from), Some(&to)) = (kept.last(), ahead.last()) {
        let off =
            (from + 1..to).map(|index| (index, off_segment(line[index], line[from], line[to])));
        match off.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, gap)) if gap > 1e3 => ahead.push(index),
            _ => kept.extend(ahead.pop()),
        }
    }
    kept.into_iter().map(|index| line[index]).collect()
}
