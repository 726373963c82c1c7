//! glTF and GLB. Every index is checked here, since the crate's own readers panic on a bad one.

use base64::prelude::{BASE64_STANDARD_NO_PAD, Engine};
use glam::{DMat4, DQuat, DVec3};
use gltf::json::accessor::{ComponentType, Type};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Accessor, Index, Root};
use serde::Deserialize;

use crate::protocol::Mesh;

/// Far more vertices and corners than one solid needs. Instances could multiply them without end.
const MOST_ITEMS: usize = 20_000_000;

/// The nodes in double precision. The crate's are single, which would spoil a translation to a national grid.
#[derive(Deserialize)]
struct Tree {
    #[serde(default)]
    nodes: Vec<Node>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Node {
    mesh: Option<usize>,
    children: Vec<usize>,
    matrix: Option<[f64; 16]>,
    translation: [f64; 3],
    rotation: Option<[f64; 4]>,
    scale: Option<[f64; 3]>,
}

impl Node {
    fn transform(&self) -> DMat4 {
        let rotation = self
            .rotation
            .map_or(DQuat::IDENTITY, |it| DQuat::from_array(it).normalize());
        let scale = self.scale.map_or(DVec3::ONE, DVec3::from);
        let parts =
            DMat4::from_scale_rotation_translation(scale, rotation, self.translation.into());
        self.matrix.as_ref().map_or(parts, DMat4::from_cols_array)
    }
}

pub(super) fn parse(
    bytes: &[u8],
    neighbour: impl Fn(&str) -> Result<Vec<u8>, String>,
) -> Result<Mesh, String> {
    let stated = bytes
        .get(8..)
        .and_then(|rest| rest.first_chunk())
        .map(|it| u32::from_le_bytes(*it));
    let (json, chunk) = match bytes.starts_with(b"glTF") {
        true if stated < Some(20) => return Err("it is cut short".into()),
        true => {
            let glb = gltf::Glb::from_slice(bytes).map_err(|why| why.to_string())?;
            (glb.json, glb.bin)
        }
        false => (bytes.into(), None),
    };
    let json = encoding_rs::UTF_8.decode(&json).0;
    let json = json.trim_end_matches('\0');
    let root = Root::from_str(json).map_err(|why| why.to_string())?;
    let Tree { nodes } = serde_json::from_str(json).map_err(|why| why.to_string())?;
    let is_about_shape = |name: &&String| {
        ["compression", "quantization", "instancing"]
            .iter()
            .any(|it| name.contains(it))
    };
    if let Some(name) = root.extensions_required.iter().find(is_about_shape) {
        return Err(format!(
            "it needs the extension {name}; export without that"
        ));
    }
    let mut file = File {
        root: &root,
        buffers: Vec::new(),
        mesh: Mesh::default(),
    };
    for buffer in &root.buffers {
        let bytes = match &buffer.uri {
            Some(uri) => fetch(uri, &neighbour)?,
            None => chunk.as_deref().ok_or("a buffer has no data")?.to_vec(),
        };
        file.buffers.push(bytes);
        if file.buffers.iter().map(Vec::len).sum::<usize>() as u64 > super::MOST_BYTES {
            return Err("its buffers are too large".into());
        }
    }

    let scene = root
        .scenes
        .get(root.scene.map_or(0, |it| it.value()))
        .ok_or("it has no scene")?;
    let mut ahead: Vec<(usize, DMat4)> = scene
        .nodes
        .iter()
        .map(|it| (it.value(), DMat4::IDENTITY))
        .collect();
    let mut is_seen = vec![false; nodes.len()];
    while let Some((index, parent)) = ahead.pop() {
        let node = nodes
            .get(index)
            .ok_or(format!("there is no node {index}"))?;
        if std::mem::replace(&mut is_seen[index], true) {
            return Err(format!("node {index} is in the scene twice"));
        }
        let transform = parent * node.transform();
        ahead.extend(node.children.iter().map(|child| (*child, transform)));
        if let Some(mesh) = node.mesh {
            for primitive in &root
                .meshes
                .get(mesh)
                .ok_or(format!("there is no mesh {mesh}"))?
                .primitives
            {
                file.add(primitive, transform)?;
            }
        }
    }
    Ok(file.mesh)
}

/// Only what is embedded or lies beside the file.
fn fetch(
    uri: &str,
    neighbour: impl Fn(&str) -> Result<Vec<u8>, String>,
) -> Result<Vec<u8>, String> {
    if let Some((_, data)) = uri
        .strip_prefix("data:")
        .and_then(|it| it.split_once(";base64,"))
    {
        let decoded = BASE64_STANDARD_NO_PAD.decode(data.trim_end_matches('='));
        return decoded.map_err(|why| format!("an embedded buffer is broken: {why}"));
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    let is_beside =
        !name.contains([':', '\\']) && name.split('/').all(|part| !["", ".."].contains(&part));
    let bytes = if is_beside {
        neighbour(&name)
    } else {
        Err("only a file beside it is read".into())
    };
    bytes.map_err(|why| format!("its buffer `{}`: {why}", crate::text::shorten(&name, 80)))
}

struct File<'a> {
    root: &'a Root,
    buffers: Vec<Vec<u8>>,
    mesh: Mesh,
}

impl File<'_> {
    fn add(&mut self, primitive: &Primitive, transform: DMat4) -> Result<(), String> {
        let positions = primitive.attributes.get(&Valid(Semantic::Positions));
        // Lines and points are no surface.
        let (
            Valid(mode @ (Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan)),
            Some(positions),
        ) = (primitive.mode, positions)
        else {
            return Ok(());
        };
        let (first, parts) = (
            self.mesh.vertices.len(),
            self.numbers(*positions, Type::Vec3)?,
        );
        let count = parts.len() / 3;
        let corners: Vec<usize> = match primitive.indices {
            Some(indices) => self
                .numbers(indices, Type::Scalar)?
                .into_iter()
                .map(|it| it as usize)
                .collect(),
            None => (0..count).collect(),
        };
        if let Some(corner) = corners.iter().find(|corner| **corner >= count) {
            return Err(format!(
                "a primitive of {count} vertices has the index {corner}"
            ));
        }
        if first + count + 3 * (self.mesh.triangles.len() + corners.len()) > MOST_ITEMS {
            return Err("it has too many triangles".into());
        }
        let placed = |vertex: &[f64; 3]| {
            (transform * DVec3::from(*vertex).extend(1.0))
                .truncate()
                .to_array()
        };
        self.mesh
            .vertices
            .extend(parts.as_chunks::<3>().0.iter().map(placed));
        let triangle = |last: usize| {
            let start = if mode == Mode::TriangleFan {
                0
            } else {
                last - 2
            };
            [start, last - 1, last].map(|at| first + corners[at])
        };
        let lasts = (2..corners.len()).step_by(if mode == Mode::Triangles { 3 } else { 1 });
        self.mesh.triangles.extend(lasts.map(triangle));
        Ok(())
    }

    fn numbers(&self, index: Index<Accessor>, kind: Type) -> Result<Vec<f64>, String> {
        let read = || {
            let accessor = self
                .root
                .get(index)
                .filter(|it| it.type_ == Valid(kind) && it.sparse.is_none())?;
            let view = self.root.get(accessor.buffer_view?)?;
            let Valid(component) = accessor.component_type else {
                return None;
            };
            let size = component.0.size();
            let offset = |it: Option<gltf::json::validation::USize64>| {
                usize::try_from(it.map_or(0, |it| it.0)).ok()
            };
            let bytes = self
                .buffers
                .get(view.buffer.value())?
                .get(offset(view.byte_offset)?..)?;
            let bytes = bytes
                .get(..offset(Some(view.byte_length))?)?
                .get(offset(accessor.byte_offset)?..)?;
            let width = size * kind.multiplicity();
            let items = bytes.chunks(view.byte_stride.map_or(width, |it| it.0.max(width)));
            let count = offset(Some(accessor.count)).filter(|count| *count <= items.len())?;
            let mut numbers = Vec::new();
            for item in items.take(count) {
                for part in item.get(..width)?.chunks(size) {
                    let bits = part
                        .iter()
                        .rfold(0, |bits, byte| bits << 8 | u32::from(*byte));
                    numbers.push(match (component.0, kind) {
                        (ComponentType::F32, Type::Vec3) => f64::from(f32::from_bits(bits)),
                        (
                            ComponentType::U8 | ComponentType::U16 | ComponentType::U32,
                            Type::Scalar,
                        ) => f64::from(bits),
                        _ => return None,
                    });
                }
            }
            Some(numbers)
        };
        read().ok_or(format!(
            "accessor {} is missing, sparse, of the wrong type or beyond its buffer",
            index.value()
        ))
    }
}
