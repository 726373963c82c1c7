//! ifcXML (ISO 10303-28, as the IFC4 XSDs configure it), read into the same instances as SPF.
//!
//! An element with `id="i24"` is instance 24. The others are numbered after the highest of those.

mod literal;
pub(super) mod tree;

use std::collections::HashMap;

use crate::file::index::{Entry, Index};
use crate::file::{
    Attribute, Data, Entity, Instance, Schema, SimpleRecord, Span, SyntaxError, Type, Value,
    excerpt,
};
use tree::{Element, without_prefix};

/// Inverse attributes that the XSD writes in place of the explicit attribute that they invert.
const INVERTED: [(&str, &str); 5] = [
    ("IsDefinedBy", "RelatedObjects"),
    ("HasCoordinateOperation", "SourceCRS"),
    ("IsNestedBy", "RelatingObject"),
    ("IsDecomposedBy", "RelatingObject"),
    ("StyledByItem", "Item"),
];

pub(crate) fn read(text: &[u8]) -> Result<Index, SyntaxError> {
    let root = tree::parse(text, &[])?;
    if !root.name.eq_ignore_ascii_case("ifcXML") {
        let advice = match root.name.as_str() {
            "LandXML" => "; `check` takes a design after --against",
            _ => "",
        };
        let message = format!(
            "this XML is not ifcXML of IFC4 or later: its root is <{}>, not <ifcXML>{advice}",
            excerpt(&root.name)
        );
        return Err(SyntaxError::new(root.span, message));
    }
    let declared = declared_schema(&root);
    let schema = declared.map_or(Schema::Ifc4x3, |(schema, _)| schema);
    let mut reader = Reader {
        schema,
        last_id: highest_id(&root),
        ids: HashMap::new(),
        instances: Vec::new(),
        inverted: HashMap::new(),
        problems: Vec::new(),
    };
    for element in root
        .children
        .iter()
        .filter(|element| element.name != "header")
    {
        reader.item(element);
    }
    let header = declared.map(|(schema, span)| SimpleRecord {
        name: "FILE_SCHEMA".into(),
        values: vec![Value {
            span,
            data: Data::Text(schema.name().into()),
        }],
    });
    Ok(Index {
        header: header.into_iter().collect(),
        ..reader.finish()
    })
}

/// The release that a namespace or schema location names.
fn declared_schema(root: &Element) -> Option<(Schema, Span)> {
    let addresses = root
        .attributes
        .iter()
        .filter(|attribute| matches!(attribute.name.as_str(), "xmlns" | "schemaLocation"));
    let mut releases = addresses.filter_map(|address| {
        let upper = address
            .value
            .to_ascii_uppercase()
            .replace("IFC4/", "IFC4X")
            .replace("IFC4_", "IFC4X");
        let release = upper
            .match_indices("IFC4")
            .map(|(at, _)| &upper[at..])
            .last()?;
        let is_numbered = release
            .strip_prefix("IFC4X")
            .is_some_and(|rest| rest.starts_with(['1', '2', '3']));
        Some((
            if is_numbered {
                Schema::named(release)?
            } else {
                Schema::Ifc4
            },
            address.span,
        ))
    });
    releases.next()
}

fn numbered(id: &str) -> Option<u64> {
    id.strip_prefix('i')
        .filter(|digits| !digits.starts_with(['0', '+']))?
        .parse::<i64>()
        .ok()?
        .try_into()
        .ok()
}

/// The id that an element refers to, with `ref="id"` or `href="#id"`.
fn target(element: &Element) -> Option<&str> {
    let by_address = || {
        element
            .attribute("href")
            .map(|href| href.value.strip_prefix('#').unwrap_or(&href.value))
    };
    element
        .attribute("ref")
        .map(|reference| reference.value.as_str())
        .or_else(by_address)
}

fn highest_id(element: &Element) -> u64 {
    let own = [
        element.attribute("id").map(|id| id.value.as_str()),
        target(element),
    ];
    let own = own.into_iter().flatten().filter_map(numbered);
    own.chain(element.children.iter().map(highest_id))
        .max()
        .unwrap_or(0)
}

/// Whether an XML attribute is the encoding's own rather than one of the entity.
fn is_markup(attribute: &tree::Attribute) -> bool {
    attribute
        .name
        .starts_with(|first: char| first.is_ascii_lowercase())
}

struct Reader {
    schema: Schema,
    last_id: u64,
    ids: HashMap<String, u64>,
    instances: Vec<(Entity, Instance)>,
    /// The explicit attribute that each instance has from an inverse one.
    inverted: HashMap<u64, (&'static str, Vec<Value>)>,
    problems: Vec<SyntaxError>,
}

impl Reader {
    fn finish(mut self) -> Index {
        let (mut entries, mut decoded) = (Vec::new(), Vec::new());
        for (position, (kind, mut instance)) in self.instances.into_iter().enumerate() {
            if let Some((name, mut owners)) = self.inverted.remove(&instance.id) {
                let table = kind.attributes(kind.nearest_schema(self.schema));
                if let Some(slot) = table.iter().position(|attribute| attribute.name == name) {
                    let value = &mut instance.parts[0].values[slot];
                    if matches!(table[slot].of, Type::Aggregate { .. }) {
                        value.data = Data::List(owners);
                    } else if let Some(owner) = owners.pop() {
                        *value = owner;
                    }
                }
            }
            entries.push(Entry {
                id: instance.id,
                offset: position as u32,
                entity: kind,
            });
            decoded.push(instance);
        }
        Index {
            entries,
            decoded: Some(decoded),
            loss: self.problems.first().cloned(),
            problems: self.problems,
            ..Index::default()
        }
    }

    fn number(&mut self, id: Option<&str>) -> u64 {
        let mut fresh = || {
            self.last_id += 1;
            self.last_id
        };
        match id {
            Some(id) => {
                numbered(id).unwrap_or_else(|| *self.ids.entry(id.to_owned()).or_insert_with(fresh))
            }
            None => fresh(),
        }
    }

    /// An element that is named for its own type: an instance, a reference or a wrapped value.
    fn item(&mut self, element: &Element) -> Value {
        match element.name.strip_suffix("-wrapper") {
            Some(name) => literal::wrapped(name, &element.text, element.span),
            None => self.instance(element, &element.name),
        }
    }

    /// A reference to the instance that the element holds or refers to.
    fn instance(&mut self, element: &Element, default_entity: &str) -> Value {
        let span = element.span;
        if let Some(id) = target(element) {
            return Value {
                span,
                data: Data::Reference(self.number(Some(id))),
            };
        }
        let id = self.number(element.attribute("id").map(|id| id.value.as_str()));
        let name = element
            .attribute("type")
            .map_or(default_entity, |entity| without_prefix(&entity.value));
        let kind = Entity::named(name.as_bytes());
        // A product that is not in the table still has the attributes that all products have.
        let is_product = kind == Entity::Other && element.child("ObjectPlacement").is_some();
        let known = if is_product { Entity::IfcProduct } else { kind };
        let table = known.attributes(known.nearest_schema(self.schema));
        let is_explicit = |name: &str| table.iter().any(|attribute| attribute.name == name);
        let mut values: Vec<Value> = table
            .iter()
            .map(|attribute| self.explicit(element, attribute))
            .collect();
        for child in element
            .children
            .iter()
            .filter(|child| !is_explicit(&child.name))
        {
            let value = self.property(child, None);
            if let Some((_, explicit)) = INVERTED.iter().find(|(inverse, _)| *inverse == child.name)
            {
                let owner = Value {
                    span,
                    data: Data::Reference(id),
                };
                value.each_reference(&mut |related, _| {
                    let owners = self
                        .inverted
                        .entry(related)
                        .or_insert((explicit, Vec::new()));
                    owners.1.push(owner.clone());
                });
            } else if kind == Entity::Other {
                values.push(value);
            }
        }
        let strays = element.attributes.iter().filter(|attribute| {
            kind != Entity::Other && !is_markup(attribute) && !is_explicit(&attribute.name)
        });
        self.problems.extend(strays.map(|stray| {
            SyntaxError::new(
                stray.span,
                format!("{} has no attribute {}", kind.name(), excerpt(&stray.name)),
            )
        }));
        let parts = vec![SimpleRecord {
            name: name.to_ascii_uppercase(),
            values,
        }];
        self.instances.push((
            kind,
            Instance {
                id,
                span,
                parts,
                is_complex: false,
            },
        ));
        Value {
            span,
            data: Data::Reference(id),
        }
    }

    fn explicit(&mut self, owner: &Element, attribute: &Attribute) -> Value {
        if let Some(twin) = owner
            .children
            .iter()
            .filter(|child| child.name == attribute.name)
            .nth(1)
        {
            self.problems.push(SyntaxError::new(
                twin.span,
                format!("{} is given twice", attribute.name),
            ));
        }
        match (owner.attribute(attribute.name), owner.child(attribute.name)) {
            (Some(written), _) => literal::typed(&written.value, &attribute.of, written.span),
            (None, Some(child)) => self.property(child, Some(&attribute.of)),
            (None, None) => Value {
                span: owner.span,
                data: Data::Omitted,
            },
        }
    }

    /// An element that is named for an attribute, whose type may be unknown.
    fn property(&mut self, element: &Element, of: Option<&Type>) -> Value {
        let span = element.span;
        let is_nil = element
            .attribute("nil")
            .is_some_and(|nil| matches!(nil.value.as_str(), "true" | "1"));
        let holds_items = !element.children.is_empty()
            && element
                .children
                .iter()
                .all(|child| child.name.starts_with("Ifc"));
        match (of, element.children.as_slice()) {
            _ if target(element).is_some() => self.instance(element, ""),
            _ if is_nil => Value {
                span,
                data: Data::Omitted,
            },
            (Some(of), []) if !element.text.is_empty() => literal::typed(&element.text, of, span),
            (Some(Type::Aggregate { of, .. }), items) => {
                let item = |this: &mut Self, item: &Element| match of {
                    Type::Number(_) | Type::Text(..) => literal::typed(&item.text, of, item.span),
                    _ => this.item(item),
                };
                Value {
                    span,
                    data: Data::List(items.iter().map(|element| item(self, element)).collect()),
                }
            }
            (Some(_), [only]) if holds_items => self.item(only),
            (_, items) if holds_items => Value {
                span,
                data: Data::List(items.iter().map(|item| self.item(item)).collect()),
            },
            (Some(of @ (Type::Entity(_) | Type::OtherEntity(_))), _) => {
                self.instance(element, &of.to_string())
            }
            _ if element.attribute("Coordinates").is_some() => {
                self.instance(element, "IfcCartesianPoint")
            }
            _ if element.attribute("DirectionRatios").is_some() => {
                self.instance(element, "IfcDirection")
            }
            _ if element.name == "StyledByItem" => self.instance(element, "IfcStyledItem"),
            _ => self.instance(element, &element.name),
        }
    }
}
