//! The kernel's attribute tables against the published EXPRESS schemas.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use ifc_gauge_kernel::internal::{Entity, Inverse, Schema, Type};

use crate::{Result, Tally};

const FILES: [(Schema, &str); 8] = [
    (Schema::Ifc4, "IFC4_ADD2_TC1.exp"),
    (Schema::Ifc4x1, "IFC4x1.exp"),
    (Schema::Ifc4x2, "IFC4x2.exp"),
    (Schema::Ifc4x3Rc1, "IFC4x3_RC1.exp"),
    (Schema::Ifc4x3Rc2, "IFC4x3_RC2.exp"),
    (Schema::Ifc4x3Rc3, "IFC4x3_RC3.exp"),
    (Schema::Ifc4x3Rc4, "IFC4x3_RC4.exp"),
    (Schema::Ifc4x3, "IFC4X3_ADD2.exp"),
];

/// An entity as EXPRESS declares it, with white space collapsed.
#[derive(Default)]
struct Declaration {
    supertype: Option<String>,
    is_abstract: bool,
    explicit: Vec<String>,
    inverse: Vec<String>,
}

#[derive(Default)]
struct Express {
    entities: HashMap<String, Declaration>,
    enumerations: HashMap<String, BTreeSet<String>>,
}

impl Express {
    fn parse(text: &str) -> Self {
        let collapsed = |block: &str| block.split_whitespace().collect::<Vec<_>>().join(" ");
        let mut express = Self::default();
        for block in text.split("\nENTITY ").skip(1) {
            let block = collapsed(block.split("END_ENTITY").next().unwrap_or_default());
            // The table does not say which lists are unique; `check` reports a repeated point.
            let block = block.replace(" OF UNIQUE ", " OF ");
            let (head, body) = block.split_once(';').unwrap_or_default();
            let until_next = |part: &str| -> Vec<String> {
                let end = [" INVERSE ", " DERIVE ", " WHERE ", " UNIQUE "]
                    .iter()
                    .filter_map(|word| part.find(word))
                    .min();
                part[..end.unwrap_or(part.len())]
                    .split(';')
                    .map(|line| line.trim().to_owned())
                    .filter(|line| !line.is_empty())
                    .collect()
            };
            let declaration = Declaration {
                supertype: head
                    .split_once("SUBTYPE OF (")
                    .map(|(_, name)| name.trim_end_matches(')').to_owned()),
                is_abstract: head.contains(" ABSTRACT "),
                explicit: until_next(body),
                inverse: body
                    .split_once(" INVERSE ")
                    .map(|(_, part)| until_next(part))
                    .unwrap_or_default(),
            };
            express.entities.insert(
                head.split(' ').next().unwrap_or_default().to_owned(),
                declaration,
            );
        }
        for block in text.split("\nTYPE ").skip(1).map(collapsed) {
            if let Some((name, items)) = block
                .split(')')
                .next()
                .and_then(|head| head.split_once(" = ENUMERATION OF ("))
            {
                express.enumerations.insert(
                    name.to_owned(),
                    items
                        .split(',')
                        .map(|item| item.trim().to_owned())
                        .collect(),
                );
            }
        }
        express
    }

    /// The entity and its supertypes, by name.
    fn ancestry<'a>(&'a self, name: &'a str) -> Vec<&'a str> {
        std::iter::successors(Some(name), |name| {
            self.entities.get(*name)?.supertype.as_deref()
        })
        .collect()
    }
}

pub fn check(folder: &Path, tally: &mut Tally) -> Result {
    for (schema, file) in FILES {
        let bytes = std::fs::read(folder.join(file))
            .map_err(|cause| format!("{}: {cause}", folder.join(file).display()))?;
        let express = Express::parse(&String::from_utf8_lossy(&bytes));
        let differences: Vec<String> = Entity::ALL
            .iter()
            .filter_map(|kind| {
                Some(format!(
                    "\n         {}: {}",
                    kind.name(),
                    difference(*kind, schema, &express)?
                ))
            })
            .collect();
        let count = Entity::ALL
            .iter()
            .filter(|kind| kind.exists_in(schema))
            .count();
        tally.check(
            differences.is_empty(),
            format!(
                "{file}: the tables of {count} entities{}",
                differences.concat()
            ),
        );
    }
    Ok(())
}

fn difference(kind: Entity, schema: Schema, express: &Express) -> Option<String> {
    let Some(declaration) = express.entities.get(kind.name()) else {
        return kind
            .exists_in(schema)
            .then(|| "is not in the schema".into());
    };
    if !kind.exists_in(schema) {
        return Some("is in the schema".into());
    }
    let ancestry = express.ancestry(kind.name());
    let ours: Vec<&str> = kind
        .ancestry_in(schema)
        .filter(|kind| kind.exists_in(schema))
        .map(Entity::name)
        .collect();
    if ours != ancestry || declaration.is_abstract != kind.is_abstract_in(schema) {
        return Some(format!(
            "the schema has {ancestry:?}, abstract: {}",
            declaration.is_abstract
        ));
    }
    let is_stranger = |name: &&String| {
        Entity::named(name.as_bytes()) == Entity::Other
            && express.ancestry(name).contains(&kind.name())
    };
    if let Some(stranger) = express
        .entities
        .keys()
        .filter(|_| !kind.has_other_subtypes())
        .find(is_stranger)
    {
        return Some(format!("has the subtype {stranger}"));
    }
    let published: Vec<&String> = ancestry
        .iter()
        .rev()
        .flat_map(|name| &express.entities[*name].explicit)
        .collect();
    let mut ours = Vec::new();
    for attribute in kind.attributes(schema) {
        ours.push(format!(
            "{} : {}{}",
            attribute.name,
            if attribute.optional_in.contains(schema) {
                "OPTIONAL "
            } else {
                ""
            },
            attribute.of
        ));
        if let Type::Enumeration(name, items @ [_, ..]) = attribute.of
            && express.enumerations.get(name)
                != Some(&items.iter().map(|item| item.to_string()).collect())
        {
            return Some(format!("{name} has {:?}", express.enumerations.get(name)));
        }
    }
    if !ours.iter().eq(published.iter().copied()) {
        return Some(format!("the schema has {published:?}, the table {ours:?}"));
    }
    let is_declared = |inverse: &&Inverse| {
        let (name, least, most) = (
            inverse.name,
            inverse.least,
            inverse.most.map_or("?".into(), |most| most.to_string()),
        );
        // IFC4X2 demands exactly one PositioningElement, which the kernel does not follow (U20).
        let bounds = if (schema, name) == (Schema::Ifc4x2, "PositioningElement") {
            String::new()
        } else {
            format!("SET [{least}:{most}] OF ")
        };
        let line = format!(
            "{name} : {bounds}{} FOR {}",
            inverse.from.name(),
            inverse.attribute
        );
        ancestry
            .iter()
            .any(|name| express.entities[*name].inverse.contains(&line))
    };
    kind.inverses(schema)
        .find(|inverse| !is_declared(inverse))
        .map(|inverse| format!("the inverse {} differs", inverse.name))
}
