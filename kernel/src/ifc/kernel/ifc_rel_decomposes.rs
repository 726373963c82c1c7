//! IfcRelDecomposes, with its subtypes IfcRelNests and IfcRelAggregates, looked up from either
//! end. The same table leads from a legacy curve back to its IfcLinearAxisWithInclination.

use std::collections::HashMap;

use crate::file::{Entity, Error, Model, Record, Result};

#[derive(Debug, Default)]
pub(crate) struct Relations {
    /// The IfcRelNests and IfcRelAggregates of each relating object.
    decompositions: HashMap<u64, Vec<u64>>,
    /// The relating object of each alignment and layout.
    parents: HashMap<u64, u64>,
    /// The layouts of each alignment, so that its children need not each search all their siblings.
    layouts: HashMap<u64, Vec<(u64, Entity)>>,
    /// The IfcLinearAxisWithInclination instances of each Directrix.
    inclinations: HashMap<u64, Vec<u64>>,
    /// The first relation that could not be read, and so may hide a part of any alignment.
    pub unreadable: Option<Error>,
}

impl Relations {
    fn read(model: &Model) -> Self {
        let mut relations = Self::default();
        for id in model
            .ids_of(Entity::IfcRelDecomposes)
            .chain(model.ids_of(Entity::IfcLinearAxisWithInclination))
        {
            if let Err(error) = model
                .record(id)
                .and_then(|relation| relations.add(&relation))
            {
                relations.unreadable.get_or_insert(error);
            }
        }
        relations
    }

    fn add(&mut self, relation: &Record) -> Result<()> {
        let target = |name| {
            relation
                .required(name)?
                .reference()
                .ok_or_else(|| relation.invalid(name, "must be a reference"))
        };
        if relation.entity == Entity::IfcLinearAxisWithInclination {
            self.inclinations
                .entry(target("Directrix")?)
                .or_default()
                .push(relation.id);
            return Ok(());
        }
        let parent = target("RelatingObject")?;
        let parent_kind = relation.model.entity_of(parent).unwrap_or(Entity::Other);
        if parent_kind.is_a(Entity::IfcProduct) {
            self.decompositions
                .entry(parent)
                .or_default()
                .push(relation.id);
        }
        if parent_kind == Entity::IfcAlignment {
            let children = relation
                .items("RelatedObjects")?
                .iter()
                .filter_map(|child| child.reference());
            for child in children {
                self.parents.insert(child, parent);
                if let Some(
                    kind @ (Entity::IfcAlignmentHorizontal | Entity::IfcAlignmentVertical),
                ) = relation.model.entity_of(child)
                {
                    self.layouts.entry(parent).or_default().push((child, kind));
                }
            }
        }
        Ok(())
    }
}

impl Model {
    pub(crate) fn relations(&self) -> &Relations {
        self.cache.get_or_init(|| Relations::read(self))
    }

    /// The alignment that nests or aggregates an alignment or layout.
    #[doc(hidden)]
    pub fn parent_alignment(&self, id: u64) -> Option<u64> {
        self.relations().parents.get(&id).copied()
    }

    /// The first horizontal or vertical layout of an alignment.
    pub(crate) fn first_layout(&self, alignment: u64, wanted: Entity) -> Option<u64> {
        let layouts = self.relations().layouts.get(&alignment)?;
        layouts
            .iter()
            .find(|(_, kind)| *kind == wanted)
            .map(|(id, _)| *id)
    }

    /// The IfcLinearAxisWithInclination instances whose Directrix is `curve`.
    pub(crate) fn inclinations(&self, curve: u64) -> &[u64] {
        self.relations()
            .inclinations
            .get(&curve)
            .map_or(&[], Vec::as_slice)
    }

    /// The IfcRelNests and IfcRelAggregates that list the parts of a product.
    pub(crate) fn decompositions(&self, parent: u64) -> &[u64] {
        let relations = self.relations().decompositions.get(&parent);
        relations.map_or(&[], Vec::as_slice)
    }

    /// What an alignment or layout nests, in order, and what it aggregates, as many files do
    /// instead. A reference to a missing instance is an error in its place.
    #[doc(hidden)]
    pub fn children(&self, parent: u64) -> Vec<Result<(u64, Entity)>> {
        let relations = self.decompositions(parent).iter();
        let mut relations: Vec<Record> = relations.filter_map(|id| self.record(*id).ok()).collect();
        relations.sort_by_key(|relation| relation.entity != Entity::IfcRelNests);
        let mut seen = std::collections::HashSet::new();
        let mut children = Vec::new();
        for relation in &relations {
            for item in relation.items("RelatedObjects").unwrap_or_default() {
                match item
                    .reference()
                    .and_then(|id| Some((id, self.entity_of(id)?)))
                {
                    Some(child) => children.extend(seen.insert(child.0).then_some(Ok(child))),
                    None => children.extend(
                        relation
                            .follow("RelatedObjects", item, Entity::IfcRoot)
                            .err()
                            .map(Err),
                    ),
                }
            }
        }
        children
    }
}
