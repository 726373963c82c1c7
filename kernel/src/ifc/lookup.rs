//! Finding the alignments and curves of a model.

use super::product_extension::AlignmentParts;
use crate::file::{Entity, Error, ErrorKind, Model, Result, excerpt};

impl Model {
    /// The instance numbers of the alignments, without those that only group others.
    pub fn alignments(&self) -> Vec<u64> {
        let is_group = |id: u64| {
            let has_children = self
                .children(id)
                .iter()
                .flatten()
                .any(|(_, kind)| *kind == Entity::IfcAlignment);
            has_children
                && self
                    .parts(id)
                    .is_ok_and(|parts| parts.horizontal.or(parts.geometry).is_none())
        };
        self.ids_of(Entity::IfcAlignment)
            .filter(|id| !is_group(*id))
            .collect()
    }

    /// The instance numbers of the conics and bounded curves that [`Model::curve`] takes.
    pub fn curves(&self) -> Vec<u64> {
        let mut ids: Vec<u64> = self
            .ids_of(Entity::IfcConic)
            .chain(self.ids_of(Entity::IfcBoundedCurve))
            .collect();
        ids.sort_unstable();
        ids
    }

    /// The instance that `key` names: a number (`24` or `#24`), a GlobalId or a name.
    ///
    /// A bare number that is no alignment or curve is tried as a name too.
    pub fn find(&self, key: &str) -> Result<u64> {
        let numbered = key
            .trim()
            .trim_start_matches('#')
            .parse()
            .ok()
            .filter(|id| self.entity_of(*id).is_some());
        let is_curve = |id: &u64| {
            self.entity_of(*id)
                .is_some_and(|kind| kind.is_a(Entity::IfcCurve) || kind == Entity::IfcAlignment)
        };
        if let Some(id) = numbered.filter(|id| key.starts_with('#') || is_curve(id)) {
            return Ok(id);
        }
        let named = |kind, attribute| -> Vec<u64> {
            self.ids_of(kind)
                .filter(|id| {
                    self.record(*id)
                        .is_ok_and(|record| record.text(attribute) == Some(key))
                })
                .collect()
        };
        let searches = [
            (Entity::IfcLinearPositioningElement, "GlobalId"),
            (Entity::IfcLinearPositioningElement, "Name"),
            (Entity::IfcAlignmentHorizontal, "GlobalId"),
            (Entity::IfcAlignmentHorizontal, "Name"),
            (Entity::IfcAlignmentCurve, "Tag"),
        ];
        let found = searches
            .into_iter()
            .map(|(kind, attribute)| named(kind, attribute))
            .find(|ids| !ids.is_empty());
        let message = match (found.as_deref(), numbered) {
            (Some(&[id]), _) | (None, Some(id)) => return Ok(id),
            (Some(&[first, second, ..]), _) => format!(
                "`{}` names both #{first} and #{second}; choose one by its number",
                excerpt(key)
            ),
            _ => format!(
                "no instance has the number, and no alignment the GlobalId or name, `{}`",
                excerpt(key)
            ),
        };
        Err(Error::in_file(ErrorKind::NotFound, self.name(), message))
    }

    /// The Name of an alignment, or the Tag of a legacy alignment curve.
    pub fn label(&self, id: u64) -> Option<String> {
        let record = self.record(id).ok()?;
        record
            .text("Name")
            .or(record.text("Tag"))
            .filter(|label| !label.is_empty())
            .map(str::to_owned)
    }

    #[doc(hidden)]
    pub fn parts(&self, id: u64) -> Result<AlignmentParts> {
        AlignmentParts::of(&self.record(id)?, &mut Vec::new())
    }
}
