//! The axes and units in which programs export meshes.

use std::fmt;

use glam::DVec3;

use super::outline::bounds;
use crate::protocol::Mesh;

/// The metres in each unit; `None` is the unit of the IFC file.
const UNITS: [(Option<f64>, &str); 8] = [
    (Some(1.0), "in metres"),
    (Some(0.001), "in millimetres"),
    (Some(0.01), "in centimetres"),
    (Some(0.0254), "in inches"),
    (Some(0.3048), "in feet"),
    (None, "in the length unit of the IFC file"),
    (Some(100.0), "at a hundredth of its size"),
    (Some(1000.0), "at a thousandth of its size"),
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Convention {
    is_y_up: bool,
    unit: (Option<f64>, &'static str),
}

impl Convention {
    pub(crate) fn in_metres(is_y_up: bool) -> Self {
        Self {
            is_y_up,
            unit: UNITS[0],
        }
    }

    /// The likelier ones first.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        UNITS
            .into_iter()
            .flat_map(|unit| [false, true].map(|is_y_up| Self { is_y_up, unit }))
    }

    fn place(self, [x, y, z]: [f64; 3], file_unit: f64) -> DVec3 {
        DVec3::from(if self.is_y_up { [x, -z, y] } else { [x, y, z] })
            * self.unit.0.unwrap_or(file_unit)
    }

    /// A mesh of this convention in metres, with Z up.
    pub(crate) fn undo(self, mesh: &Mesh, file_unit: f64) -> Mesh {
        let vertices = mesh
            .vertices
            .iter()
            .map(|vertex| self.place(*vertex, file_unit).to_array());
        Mesh {
            vertices: vertices.collect(),
            triangles: mesh.triangles.clone(),
        }
    }

    /// Those in which a mesh fills about the same box as the true one does.
    pub(crate) fn fitting(mesh: &Mesh, truth: &Mesh, file_unit: f64) -> Vec<Self> {
        let Some((own, [low, high])) = bounds(mesh).zip(bounds(truth)) else {
            return Vec::new();
        };
        let fits = |convention: &Self| {
            let [a, b] = own.map(|corner| convention.place(corner.to_array(), file_unit));
            let apart = (a.min(b) - low).abs().max((a.max(b) - high).abs());
            apart.max_element() <= 0.2 * (high - low).max_element()
        };
        Self::all().filter(fits).collect()
    }
}

impl fmt::Display for Convention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.is_y_up, self.unit.0) {
            (true, Some(1.0)) => f.write_str("Y-up"),
            (true, _) => write!(f, "Y-up and rescaled ({})", self.unit.1),
            (false, Some(1.0)) => f.write_str("Z-up"),
            (false, _) => write!(f, "rescaled ({})", self.unit.1),
        }
    }
}
