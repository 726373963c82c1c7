//! A closed viewer's meshes, from `export` to the report.

use crate::support::Scratch;

const FILTER: &str = "solid-parametric/circle-unit@";

/// A square within the circle of radius 1 m, this many millimetres deep, with Y up.
fn prism(depth: u32) -> String {
    let ring = |y| format!("v 1000 {y} 0\nv 0 {y} -1000\nv -1000 {y} 0\nv 0 {y} 1000\n");
    let faces = "f 4 3 2 1\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n";
    [ring(0), ring(depth), faces.into()].concat()
}

#[test]
fn exported_meshes_are_judged_and_a_wrong_one_is_drawn() {
    let scratch = Scratch::new();
    let export = ["export", "out", "--filter", FILTER];
    scratch.run(&export).exits(0).says("solids.txt");
    assert!(
        scratch
            .read("out/solids.txt")
            .contains("OBJ, STL, glTF or GLB")
    );
    scratch.write("out/solid-parametric/circle-unit.ifc2x3.stl", "solid");
    scratch.write("out/solid-parametric/circle-unit.ifc4.obj", prism(500));
    scratch.write("out/solid-parametric/circle-unit.ifc4x3.obj", prism(600));
    scratch.run(&export).exits(0);

    let run = scratch.run(&[
        "certify",
        "--results",
        "out",
        "--filter",
        FILTER,
        "--format",
        "json",
    ]);
    let record = run
        .exits(1)
        .says("Y-up and rescaled (in millimetres)")
        .json();
    let outcomes = [0, 1, 2].map(|index| record["results"][index]["outcome"].clone());
    assert_eq!(outcomes, ["error", "pass", "fail"]);
    assert_eq!(record["totals"]["coarse_facets"], 1);
    assert!(
        record["results"][2]["message"]
            .as_str()
            .unwrap()
            .contains("100 mm off")
    );
    let pages = crate::support::files_below(&scratch.path("reports")).into_values();
    let is_drawn = |page: Vec<u8>| String::from_utf8_lossy(&page).contains("Elevation");
    assert!(pages.into_iter().any(is_drawn));
}
