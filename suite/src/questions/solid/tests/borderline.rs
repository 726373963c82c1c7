//! Right meshes that come close to wrong ones, and the wrong ones beside them.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

use super::meshes::*;
use super::{BEND, OFF, fails, passes};
use crate::protocol::{Mesh, Quantity};
use crate::record::Flaw;

#[test]
fn a_flat_arc_may_be_one_chord_though_that_is_also_the_other_side() {
    let name = "solid-extruded/trimmed-circle-flat-arc@ifc4";
    let rim = |chords| points(&arc([10.0; 2], 0.0, 0.5, chords));
    let flat = passes(name, &prism(&rim(1), 1.0));
    let sagitta = 10.0 * (1.0 - 0.25_f64.cos());
    assert!((flat.chord_stray.unwrap() - sagitta).abs() < 1e-6);

    // The chord's wall does not stand in for that of an arc which the caps divide.
    let mut mesh = prism(&rim(4), 1.0);
    passes(name, &mesh);
    mesh.triangles.drain(..8);
    fails(name, &mesh, Flaw::Uncovered);
}

#[test]
fn a_ring_may_lean_with_its_chord_at_the_tip_of_an_ellipse() {
    let name = "solid-disk/ellipse-slender@ifc4";
    for style in [Rings::SquareToChord, Rings::Mitred] {
        for chords in [14, 23, 24] {
            let poses = arc([100.0, 10.0], 0.0, TAU, chords);
            passes(name, &wall(&rings(&poses, 0.2, 8, style)));
            fails(name, &wall(&rings(&poses, 0.203, 8, style)), OFF);
        }
    }
}

#[test]
fn a_ring_may_lean_though_rounding_puts_a_vertex_at_its_very_top() {
    let poses = quarter(4);
    let ring = |n: usize| {
        let chord = poses[n.min(3) + 1][0] - poses[n.min(3)][0];
        let side = DVec3::Z.cross(chord.normalize());
        let section = points(&arc([0.500_002; 2], 0.002, 0.002 + TAU, 8)[1..]);
        Vec::from_iter(
            section
                .iter()
                .map(|at| poses[n][0] + side * at.x + DVec3::Z * at.y),
        )
    };
    passes(BEND, &pipe(&Vec::from_iter((0..5).map(ring))));
}

#[test]
fn a_ring_of_a_hollow_pipe_may_lean_as_far_as_its_other_wall() {
    let name = "solid-disk-hollow/circle-millimetres@ifc4";
    let tube = |style, radii: [f64; 2]| {
        let poses = arc([0.75; 2], 0.0, TAU, 6);
        let [outer, inner] = radii.map(|radius| rings(&poses, radius, 8, style));
        let mut mesh = wall(&outer);
        for pair in inner.windows(2) {
            add_band(&mut mesh, &pair[0], &pair[1]);
        }
        moved(&mesh, |place| place + DVec3::new(2.0, 3.0, 0.0))
    };
    for style in [Rings::SquareToChord, Rings::Mitred] {
        passes(name, &tube(style, [0.05, 0.04]));
        fails(name, &tube(style, [0.05, 0.043]), OFF);
    }
}

#[test]
fn a_closed_pipe_may_have_caps_at_any_one_place() {
    let name = "solid-disk/circle-unit@ifc4";
    for style in [Rings::SquareToTangent, Rings::SquareToChord, Rings::Mitred] {
        let rings = rings(&arc([1.0; 2], 2.0, 2.0 + TAU, 16), 0.1, 8, style);
        let mut mesh = pipe(&rings);
        passes(name, &mesh);
        add_fan(&mut mesh, &rings[5]);
        fails(name, &mesh, Flaw::StrayTriangles);
    }
}

#[test]
fn a_facet_across_the_wall_near_an_end_is_no_misplaced_cap() {
    let mut poses = quarter(8);
    poses.insert(1, arc([10.0; 2], 0.0, 5e-5, 1)[1]);
    let rings = rings(&poses, 0.5, 8, Rings::SquareToTangent);
    let mut mesh = pipe(&rings);
    add_fan(&mut mesh, &[rings[0][0], rings[1][1], rings[0][2]]);
    passes(BEND, &mesh);
    // The same ring as the end of the pipe is half a millimetre short.
    fails(BEND, &pipe(&rings[1..]), OFF);
}

/// A plate round a circle of 18 m at (120, -45), with a square hole.
fn plate(radius: f64) -> Mesh {
    let plate = [[95.0, -70.0], [145.0, -70.0], [145.0, -20.0], [95.0, -20.0]];
    let plate = plate.map(|[x, y]| DVec3::new(x, y, 0.0)).to_vec();
    let corners = points(&arc([radius; 2], 1.25 * PI, 3.25 * PI, 4)[..4]);
    let hole = Vec::from_iter(corners.iter().map(|it| *it + DVec3::new(120.0, -45.0, 0.0)));
    let (hole_above, plate_above) = (raised(&hole, 5.0), raised(&plate, 5.0));
    wall(&[plate.clone(), hole, hole_above, plate_above, plate])
}

#[test]
fn a_hole_that_is_too_wide_is_off_by_that_much() {
    let name = "solid-void/circle-off-centre@ifc4";
    passes(name, &plate(18.0));
    for more in [1e-4, 1.5e-3, 0.01, 2.0] {
        let result = fails(name, &plate(18.0 + more), OFF);
        assert!((result.worst(Quantity::Position).unwrap() - more).abs() < 1e-7);
    }
}
