//! Wavefront OBJ.

use std::io::Cursor;

use glam::DVec3;
use tobj::{LoadError, LoadOptions};

use crate::protocol::Mesh;

pub(super) fn parse(bytes: &[u8]) -> Result<Mesh, String> {
    let mut text = Cursor::new(vertices_and_faces(bytes));
    let options = LoadOptions {
        ignore_points: true,
        ignore_lines: true,
        ..LoadOptions::default()
    };
    let loaded = tobj::load_obj_buf(&mut text, &options, |_| Err(LoadError::OpenFileFailed));
    let (models, _) = loaded.map_err(|why| match why {
        LoadError::PositionParseError | LoadError::FaceParseError => {
            let read = &text.get_ref().as_bytes()[..text.position() as usize];
            format!(
                "line {}: {why}",
                read.iter().filter(|byte| **byte == b'\n').count()
            )
        }
        _ => why.to_string(),
    })?;
    let mut mesh = Mesh::default();
    for tobj::Model { mesh: part, .. } in models {
        let first = mesh.vertices.len();
        mesh.vertices.extend(part.positions.as_chunks::<3>().0);
        let corners: Vec<usize> = part
            .indices
            .iter()
            .map(|index| first + *index as usize)
            .collect();
        // There are no arities if every face is a triangle.
        let (mut rest, mut arities) = (&corners[..], part.face_arities.iter());
        while let Some((face, after)) =
            rest.split_at_checked(arities.next().map_or(3, |it| *it as usize))
        {
            add_polygon(&mut mesh, face);
            rest = after;
        }
    }
    match mesh.triangles.is_empty() {
        true => Err("it has no faces".into()),
        false => Ok(mesh),
    }
}

/// The other lines are left blank, so that no fault in them matters and no library of materials is looked for.
fn vertices_and_faces(bytes: &[u8]) -> String {
    let text = encoding_rs::UTF_8.decode(bytes).0.replace("\r\n", "\n");
    let (mut kept, mut is_continued, mut is_wanted, mut breaks) = (String::new(), false, false, 0);
    for line in text.split(['\n', '\r']) {
        let line = line.split('#').next().unwrap_or(line).trim();
        if !is_continued {
            is_wanted = matches!(line.split_whitespace().next(), Some("v" | "f"));
        }
        is_continued = line.ends_with('\\');
        if is_wanted {
            kept.extend([line.trim_end_matches('\\'), " "]);
        }
        breaks += 1;
        if !is_continued {
            kept.extend(std::iter::repeat_n('\n', std::mem::take(&mut breaks)));
        }
    }
    kept
}

/// A fan would reach outside a face that is concave.
fn add_polygon(mesh: &mut Mesh, face: &[usize]) {
    let place = |corner: &usize| {
        mesh.vertices
            .get(*corner)
            .map_or(DVec3::NAN, |it| DVec3::from(*it))
    };
    let places: Vec<DVec3> = face
        .iter()
        .map(|corner| place(corner) - place(&face[0]))
        .collect();
    let normal: DVec3 = places.windows(2).map(|side| side[0].cross(side[1])).sum();
    let mut corners: Vec<usize> = Vec::new();
    match normal.try_normalize().filter(|_| face.len() > 3) {
        Some(normal) => {
            let (x, y) = normal.any_orthonormal_pair();
            let flat = places.iter().map(|place| [place.dot(x), place.dot(y)]);
            earcut::Earcut::new().earcut(flat, &[], &mut corners);
        }
        None => corners.extend((2..face.len()).flat_map(|last| [0, last - 1, last])),
    }
    let triangles = corners.as_chunks::<3>().0.iter();
    mesh.triangles
        .extend(triangles.map(|triangle| triangle.map(|corner| face[corner])));
}
