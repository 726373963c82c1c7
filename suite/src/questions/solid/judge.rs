//! Judging a mesh both ways: it lies on the true surface, and it covers that surface.

use std::collections::HashMap;

use glam::DVec3;

use super::faces::{Faces, Miss, worst};
use super::path::ACCURACY;
use super::rings;
use super::surface::{Located, Location, Solid, Surface, Sweep};
use crate::protocol::{Mesh, Quantity};
use crate::record::{CLOSE, EXACT, Flaw};
use crate::text;

/// Vertices that round to the same multiple of this are one, in metres.
const WELD: f64 = ACCURACY;

/// What a mesh is held to, in metres.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub tolerance: f64,
    /// What the suite's own numbers may be off by.
    pub rounding: f64,
    /// The length unit of the file.
    pub unit: f64,
}

#[derive(Default)]
pub(super) struct Findings {
    pub flaw: Option<(Flaw, String)>,
    /// The largest error, and where it is.
    pub worst: Option<Miss>,
    /// How far the facets of a right mesh stray.
    pub sag: Option<f64>,
}

pub(super) fn measure(solid: &Solid, mesh: &Mesh, limits: Limits) -> Findings {
    let mut surface = solid.surface();
    let mut located = match locate(&surface, mesh) {
        Ok(located) => located,
        Err(lack) => {
            let flaw = Some((
                Flaw::Missing(Quantity::Position),
                format!("the mesh {lack}"),
            ));
            return Findings {
                flaw,
                ..Findings::default()
            };
        }
    };
    let allowed = limits.tolerance + limits.rounding;
    let exact = limits.tolerance.min(EXACT) + limits.rounding;
    let single = single_precision(&located.vertices, limits.unit);
    let lean = rings::straighten(&surface, &mut located, exact);
    let reach = limits.tolerance.max(CLOSE) + limits.rounding;
    surface.move_seam(&mut located, reach);
    let rounded = |gap: f64| {
        single.filter(|rounding| gap <= *rounding)?;
        let gap = text::length(gap);
        let why = format!(
            "the vertices are in single precision, which puts them up to {gap} off the surface"
        );
        Some((Flaw::SinglePrecision, why))
    };
    let off = |(place, gap): Miss, face: &str| {
        let why = format!(
            "a vertex is {} off {face}, at {}",
            text::length(gap),
            words(place)
        );
        (gap > allowed).then(|| rounded(gap).unwrap_or((Flaw::Off(Quantity::Position), why)))
    };

    let gaps = located.locations.iter().map(Location::gap);
    let farthest = [
        (
            worst(located.vertices.iter().copied().zip(gaps)),
            reach,
            "the surface",
        ),
        (
            farthest_from_walls(&located, 2.0 * reach),
            2.0 * reach,
            "its wall",
        ),
    ];
    for (vertex, reach, face) in farthest {
        if let Some(vertex) = vertex.filter(|vertex| vertex.1 > reach) {
            return Findings {
                flaw: off(vertex, face),
                worst: Some(vertex),
                sag: None,
            };
        }
    }

    // The vertices are at least close, so what the triangles make of them decides the grade.
    let by_triangles = |cap_reach: f64| {
        let faces = Faces::sort(&surface, &located, 2.0 * reach, cap_reach);
        let slack = exact.max(2.0 * faces.worst.1);
        let [bare_cap, excess] = faces.bare_and_excess_cap(slack);
        let is_open = faces.has_no_caps() && matches!(solid.sweep, Sweep::Disk(_));
        let (bare, stray) = (
            "leaves a part of the surface out",
            "has a triangle that belongs to no face",
        );
        // A wall may be bare because the mesh has it a little way off, as where a chord cuts across it.
        let in_space = |(place, in_chart): Miss| match faces.off_mesh(place) {
            gap if gap > reach => (place, gap.min(in_chart)),
            _ => (place, in_chart),
        };
        let all = [
            (faces.bare_wall(slack).map(in_space), Flaw::Uncovered, bare),
            (
                worst(excess.into_iter().chain(faces.stray())),
                Flaw::StrayTriangles,
                stray,
            ),
            match is_open {
                true => (
                    bare_cap,
                    Flaw::OpenEnds,
                    "follows the wall of the pipe, but leaves its ends open",
                ),
                false => (bare_cap, Flaw::Uncovered, bare),
            },
        ];
        let mut misses = all.into_iter().filter_map(|(miss, flaw, how)| {
            Some((miss.filter(|miss| miss.1 > allowed.max(slack))?, flaw, how))
        });
        let worst_of_all = worst(misses.clone().map(|(miss, ..)| miss).chain([faces.worst]));
        let largest = worst_of_all.map_or(0.0, |miss| miss.1);
        let amiss = misses.next().map(|((place, gap), flaw, how)| {
            let why = format!(
                "the mesh {how}, by {} at {}",
                text::length(gap),
                words(place)
            );
            // Rounding may move a sharp corner along its walls, and so leave their ends bare.
            let rounded = rounded(largest).filter(|_| flaw != Flaw::OpenEnds);
            rounded.unwrap_or((flaw, why))
        });
        let flaw = match (amiss, off(faces.worst, "the surface")) {
            // Open ends say that all else is right.
            (Some((Flaw::OpenEnds, _)), Some(off @ (Flaw::Off(_), _))) => Some((
                off.0,
                format!("{}; and the ends of the pipe are open", off.1),
            )),
            (amiss, off) => amiss.or(off),
        };
        let sag = flaw.is_none().then(|| faces.sag(slack).max(lean));
        Findings {
            flaw,
            worst: worst_of_all,
            sag,
        }
    };
    let findings = by_triangles(2.0 * reach);
    // Near the end of a thin pipe, a facet that cuts across the wall looks like a misplaced cap.
    let may_be_facet = findings.flaw.is_some() && matches!(solid.sweep, Sweep::Disk(_));
    let as_facet = may_be_facet.then(|| by_triangles(allowed));
    as_facet.filter(|it| it.flaw.is_none()).unwrap_or(findings)
}

/// The vertex that is farthest from every wall, among those of the triangles that lie in neither cap.
///
/// The vertices of a hole that is too wide are all on the caps, and so on the surface.
fn farthest_from_walls(mesh: &Located, reach: f64) -> Option<Miss> {
    let is_in_no_cap = |triangle: &&[usize; 3]| {
        (0..2).all(|cap| {
            triangle
                .iter()
                .any(|it| mesh.locations[*it].caps[cap] > reach)
        })
    };
    let vertices = mesh.triangles.iter().filter(is_in_no_cap).flatten();
    worst(vertices.map(|&it| (mesh.vertices[it], mesh.locations[it].off_walls())))
}

/// The error says what the mesh lacks.
fn locate(surface: &Surface, mesh: &Mesh) -> Result<Located, String> {
    if mesh.triangles.is_empty() {
        return Err("has no triangles".into());
    }
    let (mut vertices, mut triangles) = (Vec::new(), Vec::with_capacity(mesh.triangles.len()));
    let mut welded: Vec<Option<usize>> = vec![None; mesh.vertices.len()];
    let mut by_place: HashMap<[u64; 3], usize> = HashMap::with_capacity(mesh.vertices.len());
    let mut weld = |index: usize| match (welded.get(index), mesh.vertices.get(index)) {
        (Some(&Some(known)), _) => Ok(known),
        (_, Some(&[x, y, z])) if x.is_finite() && y.is_finite() && z.is_finite() => {
            let key = |part: f64| ((part / WELD).round() + 0.0).to_bits();
            let known = *by_place
                .entry([key(x), key(y), key(z)])
                .or_insert(vertices.len());
            if known == vertices.len() {
                // Beyond this a square would overflow, and the vertex is as wrong as can be.
                vertices.push(DVec3::new(x, y, z).clamp(DVec3::splat(-1e100), DVec3::splat(1e100)));
            }
            welded[index] = Some(known);
            Ok(known)
        }
        (_, Some(_)) => Err("has a vertex that is not finite".to_owned()),
        (_, None) => Err(format!(
            "has a triangle with vertex {index}, but its {} are counted from 0",
            text::count(mesh.vertices.len(), "point")
        )),
    };
    for &[a, b, c] in &mesh.triangles {
        triangles.push([weld(a)?, weld(b)?, weld(c)?]);
    }
    let locations = vertices
        .iter()
        .map(|vertex| surface.locate(*vertex))
        .collect();
    Ok(Located {
        vertices,
        triangles,
        locations,
    })
}

/// How far single precision may have moved the vertices, if all are such numbers in metres, millimetres or the file's unit.
fn single_precision(vertices: &[DVec3], unit: f64) -> Option<f64> {
    let largest = vertices
        .iter()
        .fold(0.0, |most, vertex| vertex.abs().max_element().max(most));
    let last_place = largest * f64::from(f32::EPSILON);
    // A text file has six decimals or so.
    let printed = (last_place / 16.0).min(6e-7);
    let are_single = |unit: f64| {
        let is_single =
            |part: f64| (f64::from((part / unit) as f32) * unit - part).abs() <= printed;
        vertices
            .iter()
            .all(|vertex| is_single(vertex.x) && is_single(vertex.y) && is_single(vertex.z))
    };
    [1.0, 0.001, unit]
        .into_iter()
        .any(are_single)
        .then_some(2.0 * last_place)
}

fn words(place: DVec3) -> String {
    let [x, y, z] = place
        .to_array()
        .map(|part| text::number((part * 1e3).round() / 1e3 + 0.0));
    format!("({x}, {y}, {z})")
}
