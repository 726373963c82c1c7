//! The judge against meshes that are built here from closed forms.

mod borderline;
mod meshes;

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::LazyLock;

use glam::DVec3;

use crate::cases::{Case, Suite};
use crate::protocol::{Answer, Description, Implementation, Mesh, Quantity, Reply, Request};
use crate::record::{CaseResult, EXACT, Flaw, Grade, Outcome};
use crate::reference::Reference;
use crate::run;
use meshes::*;

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| Suite::embedded().unwrap().cases);

/// Radius 1 m, 0.5 m deep.
const CYLINDER: &str = "solid-parametric/circle-unit@ifc4";
/// A quarter of radius 10 m with its chord, 2 m deep.
const SEGMENT: &str = "solid-extruded/trimmed-circle-quarter@ifc2x3";
/// A disk of radius 0.5 m along that quarter.
const BEND: &str = "solid-disk-params/trimmed-circle-quarter@ifc2x3";
/// Radii of 0.1 and 0.08 m along the third quarter of a circle of 3 m.
const TUBE: &str = "solid-disk-hollow/trimmed-circle-ifc2x3-degrees@ifc4x3";

const OFF: Flaw = Flaw::Off(Quantity::Position);

struct Gives(Mesh);

impl Implementation for Gives {
    fn describe(&self) -> Description {
        Reference.describe()
    }

    fn evaluate(&mut self, _: &Request) -> Reply {
        Answer::Mesh(self.0.clone()).into()
    }
}

fn judged(name: &str, mesh: &Mesh) -> CaseResult {
    let case = CASES.iter().find(|case| case.name == name).unwrap();
    let capabilities = Reference.describe().capabilities;
    run::one_case(case, &mut Gives(mesh.clone()), &capabilities, EXACT).unwrap()
}

#[track_caller]
fn passes(name: &str, mesh: &Mesh) -> CaseResult {
    let result = judged(name, mesh);
    assert_eq!(
        (result.outcome, result.grade),
        (Outcome::Pass, Some(Grade::Exact)),
        "{name}, {} triangles: {:?}",
        mesh.triangles.len(),
        result.message
    );
    result
}

#[track_caller]
fn fails(name: &str, mesh: &Mesh, flaw: Flaw) -> CaseResult {
    let result = judged(name, mesh);
    assert_eq!(
        (result.outcome, result.flaw),
        (Outcome::Fail, Some(flaw)),
        "{name}: {:?}",
        result.message
    );
    result
}

#[test]
fn an_extrusion_passes_coarse_or_fine_and_its_facets_are_measured() {
    for sides in [3, 4, 7, 24, 1000] {
        let result = passes(CYLINDER, &prism(&polygon(sides), 0.5));
        let sagitta = 1.0 - (PI / f64::from(sides)).cos();
        assert!(
            (result.chord_stray.unwrap() - sagitta).abs() < 1e-7,
            "{sides}: {:?}",
            result.chord_stray
        );
        assert_eq!(result.has_coarse_chords(), sides < 1000);
    }
    for chords in [2, 5, 300] {
        passes(SEGMENT, &prism(&points(&quarter(chords)), 2.0));
    }
    for sides in [5, 12, 200] {
        let rim = points(&arc([40.0, 20.0], 0.1, 0.1 + TAU, sides)[1..]);
        passes("solid-parametric/ellipse-wide@ifc4x3", &prism(&rim, 5.0));
    }
    let slender = points(&arc([100.0, 10.0], 0.26, 0.26 + TAU, 12)[1..]);
    passes(
        "solid-parametric/ellipse-slender@ifc4",
        &prism(&slender, 5.0),
    );
}

#[test]
fn the_triangulation_does_not_matter() {
    let (bottom, top) = (polygon(16), raised(&polygon(16), 0.5));
    let twisted = raised(&points(&arc([1.0; 2], 0.4, 0.4 + TAU, 16)[1..]), 0.2);
    let mut mesh = Mesh::default();
    add_band(&mut mesh, &bottom, &twisted);
    add_band(&mut mesh, &twisted, &top);
    let inner: Vec<DVec3> = bottom.iter().map(|point| *point * 0.3).collect();
    add_band(&mut mesh, &bottom, &inner);
    add_fan(&mut mesh, &inner);
    add_band(&mut mesh, &top, &[DVec3::new(0.1, 0.2, 0.5); 16]);
    passes(CYLINDER, &mesh);
    mesh.triangles.extend(
        mesh.triangles
            .clone()
            .into_iter()
            .map(|[a, b, c]| [c, b, a]),
    );
    mesh.vertices.push([f64::NAN; 3]);
    passes(CYLINDER, &mesh);
}

#[test]
fn a_pipe_passes_coarse_or_fine_however_its_rings_stand() {
    let ellipse = "solid-disk-params/trimmed-ellipse-oblique-start@ifc4";
    for style in [Rings::SquareToTangent, Rings::SquareToChord, Rings::Mitred] {
        for (chords, sides) in [(2, 3), (4, 8), (11, 11), (90, 24)] {
            passes(BEND, &pipe(&rings(&quarter(chords), 0.5, sides, style)));
            passes(
                ellipse,
                &pipe(&rings(
                    &arc([30.0, 12.0], 0.8, 2.6, 2 * chords),
                    0.5,
                    sides,
                    style,
                )),
            );
            let ring = rings(&arc([1.0; 2], 0.0, TAU, 3 * chords), 0.1, sides, style);
            passes("solid-disk/circle-unit@ifc4", &wall(&ring));
        }
        passes(TUBE, &tube(style).0);
        let mut poses = quarter(7);
        poses.insert(0, [DVec3::new(10.0, -5.0, 0.0), DVec3::Y]);
        poses.push([DVec3::new(-5.0, 10.0, 0.0), -DVec3::X]);
        passes(
            "solid-disk-composite/trimmed-circle-quarter@ifc4",
            &pipe(&rings(&poses, 0.5, 8, style)),
        );
    }
}

#[test]
fn one_cylinder_for_each_chord_passes() {
    let (mut mesh, poses) = (Mesh::default(), quarter(9));
    let cylinders: Vec<_> = poses
        .windows(2)
        .map(|chord| rings(chord, 0.5, 8, Rings::SquareToChord))
        .collect();
    cylinders
        .iter()
        .for_each(|ends| add_band(&mut mesh, &ends[0], &ends[1]));
    add_fan(&mut mesh, &cylinders[0][0]);
    add_fan(&mut mesh, &cylinders[8][1]);
    passes(BEND, &mesh);
}

#[test]
fn a_loop_may_be_swept_as_an_open_path_with_or_without_caps() {
    for (chords, sides) in [(8, 4), (24, 12)] {
        // These rings have vertices on the axis that they lean about, and so share them at the seam.
        let poses = arc([1.0; 2], 0.0, TAU, chords);
        let section = points(&arc([0.1; 2], 0.0, TAU, sides)[1..]);
        let ring = |n: usize| {
            let chord = poses[(n + 1).min(poses.len() - 1)][0] - poses[n.max(1) - 1][0];
            let side = DVec3::Z.cross(chord.normalize());
            Vec::from_iter(
                section
                    .iter()
                    .map(|at| poses[n][0] + side * at.x + DVec3::Z * at.y),
            )
        };
        let rings: Vec<_> = (0..poses.len()).map(ring).collect();
        passes("solid-disk/circle-unit@ifc4", &wall(&rings));
        passes("solid-disk/circle-unit@ifc4", &pipe(&rings));
        fails(
            "solid-disk/circle-unit@ifc4",
            &wall(&rings[1..]),
            Flaw::Uncovered,
        );
    }
}

#[test]
fn the_sizes_of_a_solid_are_in_the_unit_of_its_file() {
    // A radius of 750 mm round (2000, 3000), 200 mm deep.
    let place = |place: DVec3| place * DVec3::new(0.75, 0.75, 1.0) + DVec3::new(2.0, 3.0, 0.0);
    passes(
        "solid-parametric/circle-millimetres@ifc4",
        &moved(&prism(&polygon(9), 0.2), place),
    );
    // A disk of 1 ft along a radius of 50 ft, from 270° to 315°.
    let poses = arc([15.24; 2], 1.5 * PI, 1.75 * PI, 5);
    let mesh = pipe(&rings(&poses, 0.3048, 8, Rings::SquareToTangent));
    passes(
        "solid-disk-params/trimmed-circle-feet-and-degrees@ifc4",
        &mesh,
    );
}

#[test]
fn leaning_rings_excuse_no_wrong_size_or_place() {
    for style in [Rings::SquareToChord, Rings::Mitred] {
        let with = |bend, end, radius| pipe(&rings(&arc([bend; 2], 0.0, end, 4), radius, 8, style));
        fails(BEND, &with(10.002, FRAC_PI_2, 0.5), OFF);
        fails(BEND, &with(10.0, FRAC_PI_2, 0.503), OFF);
        fails(BEND, &with(10.0, FRAC_PI_2 + 0.001, 0.5), OFF);
        assert_eq!(
            judged(BEND, &with(10.0, FRAC_PI_2 - 0.001, 0.5)).outcome,
            Outcome::Fail
        );
    }
}

#[test]
fn a_hundred_thousand_triangles_pass_and_one_less_fails() {
    let mut mesh = pipe(&bend(500, 100));
    assert!(mesh.triangles.len() > 100_000);
    passes(BEND, &mesh);
    mesh.triangles.remove(43_210);
    fails(BEND, &mesh, Flaw::Uncovered);
}

#[test]
fn no_triangle_can_be_left_out() {
    let meshes = [
        (SEGMENT, prism(&points(&quarter(5)), 2.0)),
        (BEND, pipe(&bend(3, 5))),
    ];
    for (name, whole) in meshes {
        for index in 0..whole.triangles.len() {
            let mut mesh = whole.clone();
            mesh.triangles[index] = mesh.triangles[(index + 1) % mesh.triangles.len()];
            fails(name, &mesh, Flaw::Uncovered);
        }
    }
}

#[test]
fn the_other_arc_a_missing_stretch_and_no_surface_fail() {
    let other = arc([10.0; 2], FRAC_PI_2, TAU, 30);
    fails(SEGMENT, &prism(&points(&other), 2.0), OFF);
    fails(BEND, &pipe(&rings(&other, 0.5, 8, Rings::Mitred)), OFF);
    fails(
        SEGMENT,
        &prism(&points(&quarter(20)[..20]), 2.0),
        Flaw::Uncovered,
    );
    fails(SEGMENT, &prism(&points(&quarter(1)), 2.0), Flaw::Uncovered);
    fails(BEND, &pipe(&bend(20, 8)[1..]), Flaw::Uncovered);
    fails(BEND, &pipe(&bend(1, 8)), Flaw::Uncovered);
    for kept in [18, 27, 31] {
        fails(CYLINDER, &prism(&polygon(36)[..kept], 0.5), Flaw::Uncovered);
    }

    let whole = prism(&polygon(12), 0.5);
    let missing = Flaw::Missing(Quantity::Position);
    let with = |triangles| Mesh {
        triangles,
        ..whole.clone()
    };
    fails(CYLINDER, &Mesh::default(), missing);
    fails(CYLINDER, &with(Vec::new()), missing);
    fails(CYLINDER, &with(vec![[0, 1, 1000]]), missing);
    fails(
        CYLINDER,
        &moved(&whole, |place| place.with_x(f64::NAN)),
        missing,
    );
    fails(CYLINDER, &moved(&whole, |place| place * 1e300), OFF);
    let dots = fails(
        CYLINDER,
        &with((0..72).map(|n| [n; 3]).collect()),
        Flaw::Uncovered,
    );
    assert_eq!(dots.grade, Some(Grade::Wrong));
    fails(
        CYLINDER,
        &with(whole.triangles[..24].to_vec()),
        Flaw::Uncovered,
    );
    fails(BEND, &wall(&bend(8, 8)), Flaw::OpenEnds);
}

#[test]
fn a_filled_hole_and_a_triangle_through_the_solid_fail() {
    let (mut mesh, [outer, inner]) = tube(Rings::SquareToTangent);
    fails(TUBE, &pipe(&outer), Flaw::Uncovered);
    add_fan(&mut mesh, &inner[0]);
    fails(TUBE, &mesh, Flaw::StrayTriangles);

    let mut mesh = pipe(&bend(8, 8));
    add_fan(&mut mesh, &bend(8, 8)[4]);
    fails(BEND, &mesh, Flaw::StrayTriangles);
    let (mut mesh, rim) = (prism(&polygon(12), 0.5), polygon(12));
    add(&mut mesh, [rim[0], rim[6], rim[6].with_z(0.5)]);
    fails(CYLINDER, &mesh, Flaw::StrayTriangles);

    // The plate reaches 5 m or more beyond a circle of 18 m round (120, -45).
    let plate = [[95.0, -70.0], [145.0, -70.0], [145.0, -20.0], [95.0, -20.0]]
        .map(|[x, y]| DVec3::new(x, y, 0.0));
    let hole = points(&arc([18.0; 2], 1.25 * PI, 3.25 * PI, 4)[..4]);
    let hole: Vec<DVec3> = hole
        .iter()
        .map(|point| *point + DVec3::new(120.0, -45.0, 0.0))
        .collect();
    let loops = [
        plate.to_vec(),
        hole.clone(),
        raised(&hole, 5.0),
        raised(&plate, 5.0),
        plate.to_vec(),
    ];
    let (name, mut mesh) = ("solid-void/circle-off-centre@ifc4", wall(&loops));
    passes(name, &mesh);
    fails(name, &prism(&plate, 5.0), Flaw::Uncovered);
    add_fan(&mut mesh, &hole);
    fails(name, &mesh, Flaw::StrayTriangles);
}

#[test]
fn a_mesh_is_graded_by_its_error() {
    let mesh = prism(&polygon(12), 0.5);
    passes(CYLINDER, &moved(&mesh, |place| place + 5e-6));
    for (shift, grade) in [
        (3e-5, Grade::Close),
        (9e-4, Grade::Close),
        (2e-3, Grade::Wrong),
    ] {
        let result = fails(
            CYLINDER,
            &moved(&mesh, |place| place + DVec3::Z * shift),
            OFF,
        );
        assert_eq!(result.grade, Some(grade));
        assert!((result.worst(Quantity::Position).unwrap() - shift).abs() < 1e-9);
    }
    let mut holed = moved(&mesh, |place| place + 1e-4);
    holed.triangles.pop();
    assert_eq!(
        fails(CYLINDER, &holed, Flaw::Uncovered).grade,
        Some(Grade::Wrong)
    );
}

#[test]
fn single_precision_is_named_where_it_shows() {
    passes(
        BEND,
        &moved(&pipe(&rings(&quarter(40), 0.5, 16, Rings::Mitred)), rounded),
    );
    let road = rings(&arc([600.0; 2], 4.6, 4.95, 30), 0.5, 8, Rings::Mitred);
    let road = moved(&pipe(&road), |place| place + DVec3::new(150.0, 600.0, 0.0));
    passes("solid-disk-params/trimmed-circle-road-curve@ifc4", &road);

    let name = "solid-parametric/circle-national-grid@ifc4";
    let centre = DVec3::new(651_409.903, 313_177.27, 0.0);
    let mesh = moved(&prism(&polygon(24), 5.0), |place| {
        place * DVec3::new(22.5, 22.5, 1.0) + centre
    });
    passes(name, &mesh);
    assert_eq!(
        fails(name, &moved(&mesh, rounded), Flaw::SinglePrecision).grade,
        Some(Grade::Wrong)
    );
    fails(name, &moved(&mesh, |place| place + 0.02), OFF);
    fails(name, &moved(&mesh, |place| rounded(place + 1.0)), OFF);
}

#[test]
fn other_axes_and_units_are_named() {
    let mesh = prism(&points(&quarter(8)), 2.0);
    let y_up = |place: DVec3| DVec3::new(place.x, place.z, -place.y);
    for (mesh, words) in [
        (moved(&mesh, y_up), "but Y-up:"),
        (
            moved(&mesh, |place| place * 1000.0),
            "but rescaled (in millimetres):",
        ),
        (
            moved(&mesh, |place| y_up(place) / 0.3048),
            "but Y-up and rescaled (in feet):",
        ),
    ] {
        let message = fails(SEGMENT, &mesh, OFF).message.unwrap();
        assert!(message.contains(words), "{message}");
    }
    let message = fails(SEGMENT, &moved(&mesh, |place| y_up(place) * 1.05), OFF).message;
    assert!(!message.unwrap().contains("Y-up"));
}

#[test]
fn the_readings_of_an_open_solid_are_told_apart() {
    let straight = |length: f64| [-5.0, length - 5.0].map(|y| [DVec3::new(10.0, y, 0.0), DVec3::Y]);
    let mut whole = quarter(7);
    whole.insert(0, straight(0.0)[0]);
    whole.push([DVec3::new(-5.0, 10.0, 0.0), -DVec3::X]);
    let taken: [(&[_], &[&str]); 4] = [
        (&straight(5.0), &["accumulated"]),
        (&whole, &["ignored"]),
        (&straight(1.0), &["length"]),
        (&straight(2.0), &[]),
    ];
    for (poses, readings) in taken {
        let mesh = pipe(&rings(poses, 0.5, 8, Rings::Mitred));
        let result = judged(
            "solid-disk-composite-to-one/trimmed-circle-quarter@ifc4",
            &mesh,
        );
        assert_eq!(
            (result.outcome, result.readings),
            (
                Outcome::Open,
                readings.iter().map(|it| it.to_string()).collect()
            )
        );
    }
    let corner = [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0]].map(|[x, y]| [DVec3::new(x, y, 0.0); 2]);
    for (style, count) in [(Rings::Mitred, 1), (Rings::SquareToChord, 0)] {
        let mesh = pipe(&rings(&corner, 0.5, 8, style));
        assert_eq!(
            judged(
                "solid-disk-kinked/polyline-either-side-of-corner@ifc4",
                &mesh
            )
            .readings
            .len(),
            count
        );
    }
}

#[test]
fn a_wrong_mesh_is_recorded_as_its_outline() {
    let mesh = prism(&points(&quarter(500)), 3.0);
    let outline = fails(SEGMENT, &mesh, OFF).mesh.unwrap();
    let plan = outline.plan.concat();
    assert!(
        plan.len() < 50 && plan.iter().all(|[x, y]| (x.hypot(*y) - 10.0).abs() < 0.01),
        "{plan:?}"
    );
    assert!(outline.elevation.concat().contains(&[10.0, 3.0]));
    assert_eq!(outline.worst.unwrap()[2], 3.0);
}
