//! IfcPropertySet, reached through IfcRelDefinesByProperties. All releases have them. Only the
//! sets of referents are read, and of those only each IfcPropertySingleValue.

use std::collections::HashMap;

use crate::file::{Entity, Model, Record, Result};

/// The property set definitions of each referent.
struct Definitions(Result<HashMap<u64, Vec<u64>>>);

fn definitions(model: &Model) -> Result<HashMap<u64, Vec<u64>>> {
    let mut definitions: HashMap<u64, Vec<u64>> = HashMap::new();
    for id in model.ids_of(Entity::IfcRelDefinesByProperties) {
        let relation = model.record(id)?;
        let (Some(objects), Some(sets)) = (
            relation.get("RelatedObjects"),
            relation.get("RelatingPropertyDefinition"),
        ) else {
            continue;
        };
        objects.each_reference(&mut |object, _| {
            if model.entity_of(object) == Some(Entity::IfcReferent) {
                let listed = definitions.entry(object).or_default();
                // An object has few sets. The bound keeps two long lists from multiplying.
                let items = sets.items().unwrap_or(std::slice::from_ref(sets));
                listed.extend(items.iter().take(100).filter_map(|set| set.reference()));
            }
        });
    }
    Ok(definitions)
}

/// The single values in those sets of `referent` that are called `name`.
pub(crate) fn single_values<'m>(referent: &Record<'m>, name: &str) -> Result<Vec<Record<'m>>> {
    let model = referent.model;
    let all = model.cache.get_or_init(|| Definitions(definitions(model)));
    let sets = all.0.as_ref().map_err(Clone::clone)?.get(&referent.id);
    let mut values = Vec::new();
    for id in sets.into_iter().flatten() {
        let set = model.record(*id)?;
        if set.entity != Entity::IfcPropertySet
            || !set
                .text("Name")
                .is_some_and(|it| it.eq_ignore_ascii_case(name))
        {
            continue;
        }
        for item in set.items("HasProperties")? {
            if item.reference().and_then(|id| model.entity_of(id)) != Some(Entity::Other) {
                values.push(set.follow("HasProperties", item, Entity::IfcPropertySingleValue)?);
            }
        }
    }
    Ok(values)
}
