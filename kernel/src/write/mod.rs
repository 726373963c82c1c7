//! Writing a design in each dialect.

mod file;
mod geometry;
mod layout;
mod legacy;

pub use file::{FileBuilder, Id};

use crate::file::Schema;
use crate::file::spf::write::{Optional, Text};
use crate::geometry::{Centreline, DegenerateSegment};
use crate::ifc::{Design, SegmentHeader, Units};

/// A way to write an alignment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// The entities of IFC4X1 to IFC4X3_RC1.
    Legacy,
    /// The IFC 4.3 layout alone.
    Layout,
    /// The IFC 4.3 geometry layer alone.
    Geometry,
}

/// Why a design cannot be written in a dialect.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unwritable {
    /// One of its segments defines no curve.
    #[error(transparent)]
    Degenerate(#[from] DegenerateSegment),
    /// The dialect has no entity for this.
    #[error("the dialect cannot express {0}")]
    Inexpressible(&'static str),
}

/// The instances that a written design can be asked about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Written {
    pub alignment: Id,
    /// The outermost curve of the geometry dialect; in the others, the alignment again.
    pub curve: Id,
    /// The IfcCompositeCurve of the geometry dialect; in the others, the alignment again.
    pub plan: Id,
    /// What a linear placement is measured along: `curve`, or the legacy IfcAlignmentCurve.
    pub basis_curve: Id,
}

impl Written {
    fn alignment(alignment: Id) -> Self {
        Self {
            alignment,
            curve: alignment,
            plan: alignment,
            basis_curve: alignment,
        }
    }
}

impl Design {
    /// The first schema that has all that the design needs.
    pub fn first_schema(&self, dialect: Dialect) -> Schema {
        match dialect {
            Dialect::Legacy => legacy::first_schema(self),
            _ => Schema::Ifc4x3,
        }
    }

    /// A complete file, in that schema.
    pub fn write(&self, dialect: Dialect) -> Result<(String, Written), Unwritable> {
        let mut fresh = self.clone();
        let horizontal = fresh
            .horizontal
            .iter_mut()
            .map(|segment| &mut segment.header);
        let vertical = fresh.vertical.iter_mut().map(|segment| &mut segment.header);
        for header in horizontal
            .chain(vertical)
            .chain(fresh.cant.iter_mut().map(|segment| &mut segment.header))
        {
            (header.instance, header.wrapper) = (None, None);
        }
        let mut file = FileBuilder::new(self.first_schema(dialect), self.units);
        let written = fresh.write_into(&mut file, dialect, None)?;
        Ok((file.text(), written))
    }

    /// Adds the design to `file`, which already holds the segments whose origin names an instance.
    /// `rail_head_distance` is Part 21 text to write in place of the design's own.
    pub fn write_into(
        &self,
        file: &mut FileBuilder,
        dialect: Dialect,
        rail_head_distance: Option<&str>,
    ) -> Result<Written, Unwritable> {
        let own = Optional(self.rail_head_distance.map(crate::file::spf::write::Real)).to_string();
        let rail_head_distance = rail_head_distance.unwrap_or(&own);
        match dialect {
            Dialect::Legacy => legacy::write(self, file, rail_head_distance),
            Dialect::Layout => {
                layout::write(self, file, rail_head_distance, None).map(Written::alignment)
            }
            Dialect::Geometry => geometry::write(self, file),
        }
    }

    /// Adds the design to `file` as one IFC 4.3 alignment with both layers, and no referent.
    pub fn write_layers_into(&self, file: &mut FileBuilder) -> Result<Written, Unwritable> {
        let written = geometry::write(self, file)?;
        let rails = Optional(self.rail_head_distance.map(crate::file::spf::write::Real));
        layout::write(self, file, &rails.to_string(), Some(written.alignment))?;
        Ok(written)
    }

    /// The geometry with the file's lengths left as they are, which is how they will be written.
    fn unscaled(&self) -> Result<Centreline, DegenerateSegment> {
        Self {
            units: Units {
                metres: 1.0,
                ..self.units
            },
            ..self.clone()
        }
        .centreline()
    }
}

impl SegmentHeader {
    /// The instance that stands for the segment, unless `write` has yet to add it.
    fn or_write(&self, write: impl FnOnce() -> Result<Id, Unwritable>) -> Result<Id, Unwritable> {
        self.wrapper
            .or(self.instance)
            .map_or_else(write, |id| Ok(Id(id)))
    }

    /// `StartTag,EndTag`
    fn tags(&self) -> String {
        format!(
            "{},{}",
            Optional(self.start_tag.as_deref().map(Text)),
            Optional(self.end_tag.as_deref().map(Text))
        )
    }
}

/// The name that `meaning` has in an enumeration.
fn name_of<T: PartialEq>(
    names: &[(&'static str, T)],
    meaning: T,
    what: &'static str,
) -> Result<&'static str, Unwritable> {
    names
        .iter()
        .find(|(_, known)| *known == meaning)
        .map(|(name, _)| *name)
        .ok_or(Unwritable::Inexpressible(what))
}
