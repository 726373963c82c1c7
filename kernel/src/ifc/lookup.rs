//! Finding the alignments and curves of a model.

use super::kernel::ifc_product;
use super::product_extension::AlignmentParts;
use crate::file::{Entity, Error, ErrorKind, Model, Record, Result, excerpt};

/// The products that can be read, in order of number.
fn products(model: &Model) -> impl Iterator<Item = Record<'_>> {
    let entries = model
        .index
        .entries
        .chunk_by(|a, b| a.id == b.id)
        .map(|twins| &twins[0]);
    let possible = entries
        .filter(|entry| entry.entity == Entity::Other || entry.entity.is_a(Entity::IfcProduct));
    possible.filter_map(|entry| ifc_product::read(model.record(entry.id).ok()?))
}

/// Placements in ascending order, and the product of each.
struct PlacedProducts((Vec<u64>, Vec<u64>));

impl PlacedProducts {
    fn read(model: &Model) -> Self {
        let pair =
            |product: Record| Some((product.get("ObjectPlacement")?.reference()?, product.id));
        let mut pairs: Vec<(u64, u64)> = products(model).filter_map(pair).collect();
        pairs.sort_unstable();
        Self(pairs.into_iter().unzip())
    }
}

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

    /// The instance numbers of the conics, bounded curves and offset curves that [`Model::curve`] takes.
    pub fn curves(&self) -> Vec<u64> {
        let mut ids: Vec<u64> = self
            .ids_of(Entity::IfcConic)
            .chain(self.ids_of(Entity::IfcBoundedCurve))
            .chain(self.ids_of(Entity::IfcOffsetCurveByDistances))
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
            (Entity::IfcOffsetCurveByDistances, "Tag"),
        ];
        let found = searches
            .into_iter()
            .map(|(kind, attribute)| named(kind, attribute))
            .find(|ids| !ids.is_empty());
        self.only_one(key, found, numbered, "alignment")
    }

    fn only_one(
        &self,
        key: &str,
        found: Option<Vec<u64>>,
        numbered: Option<u64>,
        what: &str,
    ) -> Result<u64> {
        let message = match (found.as_deref(), numbered) {
            (Some(&[id]), _) | (None, Some(id)) => return Ok(id),
            (Some(&[first, second, ..]), _) => format!(
                "`{}` names both #{first} and #{second}; choose one by its number",
                excerpt(key)
            ),
            _ => format!(
                "no instance has the number, and no {what} the GlobalId or name, `{}`",
                excerpt(key)
            ),
        };
        Err(Error::in_file(ErrorKind::NotFound, self.name(), message))
    }

    /// The product or placement that `key` names: a number (`24` or `#24`), or the GlobalId or name
    /// of a product.
    ///
    /// A bare number that is no product or placement is tried as a name too.
    pub fn find_placed(&self, key: &str) -> Result<u64> {
        let number = key.trim().trim_start_matches('#').parse().ok();
        let numbered = number.filter(|id| self.entity_of(*id).is_some());
        if let Some(id) =
            numbered.filter(|id| key.starts_with('#') || self.object_placement(*id).is_ok())
        {
            return Ok(id);
        }
        let (mut by_global_id, mut by_name) = (Vec::new(), Vec::new());
        for product in products(self) {
            by_global_id.extend((product.text("GlobalId") == Some(key)).then_some(product.id));
            by_name.extend((product.text("Name") == Some(key)).then_some(product.id));
        }
        let found = [by_global_id, by_name]
            .into_iter()
            .find(|ids| !ids.is_empty());
        self.only_one(key, found, numbered, "product")
    }

    /// The instance numbers of the products whose ObjectPlacement is `placement`, ascending.
    pub fn placed_products(&self, placement: u64) -> &[u64] {
        let (placements, products) = &self.cache.get_or_init(|| PlacedProducts::read(self)).0;
        let [from, to] = [false, true].map(|past| {
            placements.partition_point(|id| *id < placement || (past && *id == placement))
        });
        &products[from..to]
    }

    /// The Name of an alignment or other product, or the Tag of a curve.
    pub fn label(&self, id: u64) -> Option<String> {
        let record = self.record(id).ok()?;
        let record = ifc_product::read(record.clone()).unwrap_or(record);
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
