//! The libraries that take part: those whose manifest has a `bench` table.

use std::fs;
use std::path::Path;

use ifc_gauge_kernel::internal::Dialect;
use serde::Deserialize;

use crate::Result;
use crate::sides::KERNEL;

/// How one side is timed.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Side {
    #[serde(skip)]
    pub name: String,
    /// The dialect in which it opens a large file.
    opening: Option<DialectName>,
    /// The dialects in which it evaluates at any distance.
    points: Vec<DialectName>,
    pub cant: bool,
    /// Whether it evaluates linear placements.
    pub placements: bool,
    /// Whether it is given the curve, where the others start from the alignment.
    pub takes_curve: bool,
    /// How many times as fast as this side the kernel should be on spirals.
    pub spiral_goal: Option<f64>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum DialectName {
    Legacy,
    Layout,
    Geometry,
}

impl From<DialectName> for Dialect {
    fn from(name: DialectName) -> Self {
        match name {
            DialectName::Legacy => Self::Legacy,
            DialectName::Layout => Self::Layout,
            DialectName::Geometry => Self::Geometry,
        }
    }
}

impl Side {
    pub fn opening(&self) -> Option<Dialect> {
        self.opening.map(Dialect::from)
    }

    pub fn points(&self) -> impl Iterator<Item = Dialect> {
        self.points.iter().copied().map(Dialect::from)
    }
}

/// The kernel, and then the libraries by name.
pub fn sides() -> Result<Vec<Side>> {
    #[derive(Deserialize)]
    struct Manifest {
        name: String,
        bench: Option<Side>,
    }
    let mut sides = vec![Side {
        name: KERNEL.into(),
        opening: Some(DialectName::Layout),
        points: vec![
            DialectName::Legacy,
            DialectName::Layout,
            DialectName::Geometry,
        ],
        cant: true,
        ..Side::default()
    }];
    for folder in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("adapters"))? {
        let path = folder?.path().join("library.toml");
        if path.is_file() {
            let Manifest { name, bench } = toml::from_slice(&fs::read(&path)?)
                .map_err(|why| format!("{}: {why}", path.display()))?;
            sides.extend(bench.map(|side| Side { name, ..side }));
        }
    }
    sides[1..].sort_by(|a, b| a.name.cmp(&b.name));
    Ok(sides)
}
