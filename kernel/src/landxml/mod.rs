//! LandXML 1.2 alignments as designs. docs/comparing-designs.md has the mapping.
//!
//! Elements are known by their local names, since national profiles use namespaces of their own.

mod cant;
mod plan;
mod profile;
mod reader;

#[cfg(test)]
mod tests;

use std::io::Read;
use std::path::Path;

use crate::compare::{DesignedAlignment, StationEquation};
use crate::file::{Document, Element, ErrorKind, Result, excerpt, unreadable};
use crate::geometry::limits::PIECES_PER_CURVE;
use crate::ifc::foot;
use reader::Reader;

const FORMAT: &str = "LandXML";
/// Terrain is most of a large file, and no part of an alignment.
const SKIPPED: [&str; 3] = ["Surfaces", "ProfSurf", "CrossSects"];

/// The alignments of a LandXML file, which [`Model::check_against`](crate::Model::check_against)
/// holds an IFC file to.
///
/// Nothing that the file refers to is fetched, and a DOCTYPE is refused.
#[derive(Debug, Clone)]
pub struct LandXml {
    name: String,
    alignments: Vec<DesignedAlignment>,
}

impl LandXml {
    /// Reads the file at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let file = std::fs::File::open(path).map_err(|cause| unreadable(&name, &cause))?;
        Self::from_reader(&name, file)
    }

    /// Reads `reader` to its end. Messages call the file `name`.
    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self> {
        Self::from_bytes(name, Document::bytes(name, reader, FORMAT)?)
    }

    /// Reads a file that is in memory. Messages call it `name`. One without an alignment is an error.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self> {
        let document = Document::read(name, bytes, FORMAT, &SKIPPED)?;
        let reader = Reader::new(&document)?;
        let (mut alignments, mut pieces) = (Vec::new(), 0);
        for group in document.root.children_named("Alignments") {
            for element in group.children_named("Alignment") {
                alignments.extend(alignment(&reader, element, &mut pieces)?);
            }
        }
        if alignments.is_empty() {
            let message = "the file has no Alignment to compare with";
            return Err(document.error(ErrorKind::NotFound, document.root.span, message));
        }
        Ok(Self {
            name: name.to_owned(),
            alignments,
        })
    }

    /// The name under which the file was read.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// One for each Alignment or, where that has several, for each of its ProfAlign.
    #[doc(hidden)]
    pub fn alignments(&self) -> &[DesignedAlignment] {
        &self.alignments
    }
}

/// `pieces` counts the work on the whole file.
fn alignment(
    reader: &Reader,
    element: &Element,
    pieces: &mut usize,
) -> Result<Vec<DesignedAlignment>> {
    let mut spend = |more: usize, element: &Element| {
        *pieces += more;
        let message = format!("the designs need more than the limit of {PIECES_PER_CURVE} pieces");
        let refusal = || {
            reader
                .document
                .error(ErrorKind::Limit, element.span, message)
        };
        (*pieces <= PIECES_PER_CURVE)
            .then_some(())
            .ok_or_else(refusal)
    };
    let name = |element: &Element| excerpt(element.value("name").unwrap_or_default());
    let mut alignment = DesignedAlignment {
        name: name(element),
        foot: foot(reader.units),
        ..DesignedAlignment::default()
    };
    match reader.optional_length(element, "staStart")? {
        Some(station) => alignment.start_station = station,
        None => reader.assume(&mut alignment, element, "has no staStart; 0 is used"),
    }
    for equation in element.children_named("StaEquation") {
        let senses = [("increasing", true), ("decreasing", false)];
        alignment.equations.push(StationEquation {
            distance: reader.length(equation, "staInternal")? - alignment.start_station,
            station: reader.length(equation, "staAhead")?,
            is_increasing: reader.choice(equation, "staIncrement", &senses)? != Some(false),
        });
    }
    let equations = &mut alignment.equations;
    equations.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    let geometry = element.children_named("CoordGeom");
    let weight = plan::read(reader, geometry, &mut alignment, &mut spend)?;
    cant::read(reader, element, &mut alignment)?;

    let profiles = element.children_named("Profile");
    let profiles: Vec<&Element> = profiles
        .flat_map(|it| it.children_named("ProfAlign"))
        .filter(|it| it.children.iter().any(profile::is_point))
        .collect();
    let mut alternatives = Vec::new();
    for element in &profiles {
        if !alternatives.is_empty() {
            let lists = [alignment.design.cant.len(), alignment.equations.len()];
            let notes = alignment.unknown.len() + alignment.assumptions.len();
            spend(weight + lists.iter().sum::<usize>() + notes, element)?;
        }
        let mut alternative = DesignedAlignment {
            profile: (profiles.len() > 1).then(|| name(element)),
            is_alternative: !alternatives.is_empty(),
            ..alignment.clone()
        };
        profile::read(reader, element, &mut alternative)?;
        alternatives.push(alternative);
    }
    alternatives.extend(profiles.is_empty().then_some(alignment));
    Ok(alternatives)
}
