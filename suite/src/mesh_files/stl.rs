//! STL, binary or text.

use std::io::Cursor;

use crate::protocol::Mesh;

const HEADER: usize = 80;
const FACET: u64 = 50;

pub(super) fn parse(bytes: &[u8]) -> Result<Mesh, String> {
    // A binary header may begin with `solid` too, so the length tells them apart.
    let count = bytes
        .get(HEADER..)
        .and_then(|rest| rest.first_chunk())
        .map(|it| u32::from_le_bytes(*it));
    let is_binary = count
        .is_some_and(|count| HEADER as u64 + 4 + u64::from(count) * FACET <= bytes.len() as u64);
    let vertices = if is_binary {
        binary(bytes)?
    } else {
        text(bytes)?
    };
    let triangles = (0..vertices.len() / 3)
        .map(|n| [3 * n, 3 * n + 1, 3 * n + 2])
        .collect();
    Ok(Mesh {
        vertices,
        triangles,
    })
}

fn binary(bytes: &[u8]) -> Result<Vec<[f64; 3]>, String> {
    let mut untitled = Cursor::new([&[0; HEADER], &bytes[HEADER..]].concat());
    let mut vertices = Vec::new();
    for facet in stl_io::create_stl_reader(&mut untitled).map_err(|why| why.to_string())? {
        let corners = facet.map_err(|why| why.to_string())?.vertices;
        vertices.extend(corners.map(|corner| corner.0.map(f64::from)));
    }
    Ok(vertices)
}

/// `stl_io` would round the digits to single precision, and the program would be blamed for that.
fn text(bytes: &[u8]) -> Result<Vec<[f64; 3]>, String> {
    let text = encoding_rs::UTF_8.decode(bytes).0.to_ascii_lowercase();
    let (mut vertices, mut last) = (Vec::new(), "");
    for (line, number) in text.lines().zip(1..) {
        let mut words = line.split_whitespace();
        last = words.next().unwrap_or(last);
        if last == "vertex" && !line.trim().is_empty() {
            let parts: Option<Vec<f64>> = words.map(|word| word.parse().ok()).collect();
            let vertex = parts.and_then(|parts| <[f64; 3]>::try_from(parts).ok());
            vertices.push(vertex.ok_or(format!("line {number}: a vertex needs three numbers"))?);
        } else if last == "endloop" && vertices.len() % 3 != 0 {
            return Err(format!("line {number}: a facet needs three vertices"));
        }
    }
    match last {
        "endsolid" => Ok(vertices),
        _ => Err("it is cut short, or is no STL file".into()),
    }
}
