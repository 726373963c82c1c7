use std::f64::consts::TAU;
use std::sync::LazyLock;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use super::*;
use crate::cases::Suite;
use crate::record::{EXACT, Outcome};

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| Suite::embedded().unwrap().cases);

const UNIT: &str = "solid-parametric/circle-unit";
const GRID: &str = "solid-parametric/circle-national-grid";
const GRID_CENTRE: [f64; 2] = [651_409.903, 313_177.27];

/// A prism of twelve sides, as the corners of its triangles.
fn cylinder([x, y]: [f64; 2], radius: f64, depth: f64) -> Vec<[f64; 3]> {
    let at = |n: u32, z| {
        let (sin, cos) = (TAU * f64::from(n) / 12.0).sin_cos();
        [x + radius * cos, y + radius * sin, z]
    };
    let sector = |n| {
        let (a, b, c, d) = (at(n, 0.0), at(n + 1, 0.0), at(n + 1, depth), at(n, depth));
        [a, b, c, a, c, d, [x, y, 0.0], b, a, [x, y, depth], d, c]
    };
    (0..12).flat_map(sector).collect()
}

fn unit_cylinder() -> Vec<[f64; 3]> {
    cylinder([0.0; 2], 1.0, 0.5)
}

fn obj(corners: &[[f64; 3]]) -> Vec<u8> {
    let vertices = corners.iter().map(|[x, y, z]| format!("v {x} {y} {z}\r\n"));
    let faces = (0..corners.len() / 3).map(|n| {
        format!(
            "f {}//1 {}//1 \\\r\n {}//1\r\n",
            3 * n + 1,
            3 * n + 2,
            3 * n + 3
        )
    });
    let text: String = vertices.chain(faces).collect();
    [
        b"# Gr\xf6\xdfe\r\nmtllib gone.mtl\r\nusemtl\r\nvn 0 0 1\r\n",
        text.as_bytes(),
    ]
    .concat()
}

fn floats(corners: &[[f64; 3]]) -> Vec<u8> {
    corners
        .as_flattened()
        .iter()
        .flat_map(|part| (*part as f32).to_le_bytes())
        .collect()
}

fn binary_stl(corners: &[[f64; 3]]) -> Vec<u8> {
    let mut bytes = format!("{:80}", "solid all the same").into_bytes();
    bytes.extend((corners.len() as u32 / 3).to_le_bytes());
    bytes.extend(
        corners
            .chunks(3)
            .flat_map(|facet| [vec![0; 12], floats(facet), vec![0; 2]].concat()),
    );
    bytes
}

fn text_stl(corners: &[[f64; 3]]) -> Vec<u8> {
    let facet = |facet: &[[f64; 3]]| {
        let lines: String = facet
            .iter()
            .map(|[x, y, z]| format!("  vertex {x:e} {y:e} {z:e}\n"))
            .collect();
        format!("facet normal 0 0 0\n outer loop\n{lines} endloop\nendfacet\n")
    };
    format!(
        "solid a\n{}endsolid a\n",
        corners.chunks(3).map(facet).collect::<String>()
    )
    .into_bytes()
}

/// The cylinder on the national grid, at half its size under nodes that scale it, move it and turn it Y-up.
fn scene(uri: Option<&str>) -> (Value, Vec<u8>) {
    let mut buffer = floats(&cylinder([0.0; 2], 11.25, 2.5));
    buffer.extend((0..144_u16).flat_map(u16::to_le_bytes));
    let [x, y] = GRID_CENTRE;
    let json = json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [
            {"rotation": [-0.707_106_77, 0, 0, 0.707_106_77], "children": [1]},
            {"matrix": [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, x, y, 0, 1], "mesh": 0},
            {"mesh": 0, "name": "not in the scene"}
        ],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}, {"attributes": {"POSITION": 0}, "mode": 1}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 144, "type": "VEC3"},
            {"bufferView": 1, "componentType": 5123, "count": 144, "type": "SCALAR"}
        ],
        "bufferViews": [{"buffer": 0, "byteLength": 1728}, {"buffer": 0, "byteOffset": 1728, "byteLength": 288}],
        "buffers": [{"byteLength": 2016, "uri": uri}]
    });
    (json, buffer)
}

fn glb() -> Vec<u8> {
    let (json, buffer) = scene(None);
    let json = format!("{:2000}", json.to_string());
    let word = |number: usize| (number as u32).to_le_bytes();
    let chunks = [
        &word(2000),
        b"JSON",
        json.as_bytes(),
        &word(buffer.len()),
        b"BIN\0",
        &buffer,
    ]
    .concat();
    [b"glTF", &word(2), &word(12 + chunks.len()), &chunks[..]].concat()
}

/// Reads a folder `results` of these files.
fn read(files: &[(String, Vec<u8>)]) -> MeshFiles {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join("results").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    MeshFiles::read(&folder.path().join("results"), &CASES).unwrap()
}

/// Empty for a pass.
fn complaint(files: &MeshFiles, name: String) -> String {
    let case = CASES.iter().find(|case| case.name == name).unwrap();
    match files.answer(&name) {
        Answer::Mesh(mesh) => {
            let judgement =
                solid::judge(&case.request().unwrap(), &case.readings[0], &mesh, EXACT).unwrap();
            assert_eq!(
                judgement.outcome == Outcome::Pass,
                judgement.message.is_none()
            );
            judgement.message.unwrap_or_default()
        }
        other => format!("{other:?}"),
    }
}

#[test]
fn every_format_gives_the_solid_with_all_its_digits() {
    let (far, (beside, buffer)) = (cylinder(GRID_CENTRE, 22.5, 5.0), scene(Some("a%20b.bin")));
    let embedded = scene(Some(&format!(
        "data:application/octet-stream;base64,{}",
        BASE64_STANDARD.encode(&buffer)
    )))
    .0;
    for (id, extension, bytes) in [
        (GRID, "obj", obj(&far)),
        (GRID, "ifc.STL", text_stl(&far)),
        (UNIT, "stl", binary_stl(&unit_cylinder())),
        (GRID, "gltf", beside.to_string().into_bytes()),
        (GRID, "gltf", embedded.to_string().into_bytes()),
        (GRID, "glb", glb()),
    ] {
        let files = read(&[
            (format!("{id}.ifc4.{extension}"), bytes),
            ("solid-parametric/a b.bin".into(), buffer.clone()),
        ]);
        assert_eq!(complaint(&files, format!("{id}@ifc4")), "", "{extension}");
        assert!(complaint(&files, format!("{id}@ifc2x3")).contains("no mesh file"));
    }
}

#[test]
fn a_concave_face_keeps_its_shape() {
    let text = "v 0 2 0\nv 0 0 0\nv 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nf 3 4 5 6 1 2";
    let mesh = Format::Obj
        .parse(text.as_bytes(), |_| unreachable!())
        .unwrap();
    let area = |triangle: &[usize; 3]| {
        let [a, b, c] = triangle.map(|vertex| glam::DVec3::from(mesh.vertices[vertex]));
        (b - a).cross(c - a).length() / 2.0
    };
    assert_eq!(mesh.triangles.iter().map(area).sum::<f64>(), 3.0);
}

#[test]
fn the_convention_of_most_files_is_named_and_undone() {
    let exported = |scale: f64| {
        Vec::from_iter(
            unit_cylinder()
                .iter()
                .map(|[x, y, z]| [x * scale, z * scale, -y * scale]),
        )
    };
    let file = |dialect: &str, scale| (format!("{UNIT}.{dialect}.obj"), obj(&exported(scale)));
    let files = read(&[
        file("ifc2x3", 1000.0),
        file("ifc4", 1000.0),
        file("ifc4x3", 1.0),
    ]);
    assert!(
        files.remarks[0].contains("3 OBJ files. The export is Y-up and rescaled (in millimetres)"),
        "{:?}",
        files.remarks
    );
    assert_eq!(complaint(&files, format!("{UNIT}@ifc4")), "");
    assert!(complaint(&files, format!("{UNIT}@ifc4x3")).contains("the right solid, but rescaled"));
}

#[test]
fn a_bad_file_costs_only_its_case() {
    let changed = |pointer: &str, value: Value| {
        let mut json = scene(Some("a.bin")).0;
        *json.pointer_mut(pointer).unwrap() = value;
        json.to_string().into_bytes()
    };
    let outside = "only a file beside it";
    for (extension, bytes, words) in [
        ("obj", b"v 0 0 0\n\nv 1,5 0 0\nf 1 2 2".to_vec(), "line 3"),
        ("obj", b"v 0 0 0\nf 1 2 3".to_vec(), "out of bounds"),
        ("obj", Vec::new(), "no faces"),
        (
            "stl",
            binary_stl(&unit_cylinder())[..500].to_vec(),
            "cut short",
        ),
        ("stl", b"solid\nvertex 1 2\nendsolid".to_vec(), "line 2"),
        ("glb", glb()[..11].to_vec(), "cut short"),
        ("glb", glb()[..3000].to_vec(), "as glTF"),
        (
            "gltf",
            changed("/buffers/0/uri", json!("../../a.bin")),
            outside,
        ),
        (
            "gltf",
            changed("/buffers/0/uri", json!("%2Fa.bin")),
            outside,
        ),
        (
            "gltf",
            changed("/buffers/0/uri", json!("file:a.bin")),
            outside,
        ),
        (
            "gltf",
            changed("/buffers/0/uri", json!("gone.bin")),
            "gone.bin",
        ),
        ("gltf", changed("/nodes/0/children/0", json!(0)), "twice"),
        (
            "gltf",
            changed("/accessors/0/count", json!(u64::MAX)),
            "accessor 0",
        ),
        (
            "gltf",
            changed("/accessors/0/count", json!(3)),
            "the index 3",
        ),
        (
            "gltf",
            changed("/meshes/0/primitives/0/attributes/POSITION", json!(9)),
            "accessor 9",
        ),
    ] {
        let files = read(&[
            (format!("{GRID}.ifc4.{extension}"), bytes),
            (format!("{UNIT}.ifc4.obj"), obj(&unit_cylinder())),
            ("solid-parametric/a.bin".into(), scene(None).1),
            ("../a.bin".into(), scene(None).1),
            ("misnamed.obj".into(), Vec::new()),
        ]);
        let why = complaint(&files, format!("{GRID}@ifc4"));
        assert!(
            why.starts_with("Error") && why.contains(words) && why.contains("national-grid.ifc4."),
            "{why}"
        );
        assert_eq!(complaint(&files, format!("{UNIT}@ifc4")), "");
        assert!(files.remarks[1].contains("misnamed.obj"));
    }
}

#[cfg(unix)]
#[test]
fn a_link_out_of_the_folder_is_not_followed() {
    let folder = tempfile::tempdir().unwrap();
    let results = folder.path().join("results");
    fs::create_dir_all(results.join("solid-parametric")).unwrap();
    fs::write(folder.path().join("outside"), obj(&unit_cylinder())).unwrap();
    std::os::unix::fs::symlink(
        folder.path().join("outside"),
        results.join(format!("{UNIT}.ifc4.obj")),
    )
    .unwrap();
    let files = MeshFiles::read(&results, &CASES).unwrap();
    assert!(complaint(&files, format!("{UNIT}@ifc4")).contains("outside the folder"));
}
