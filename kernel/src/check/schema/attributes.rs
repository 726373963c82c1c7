//! Each attribute against its declared type.

use std::collections::HashSet;

use super::notation::Notation;
use crate::file::{Data, Entity, Findings, Measure, Quirk, Record, Schema, Type, Value, code};

/// Returns whether the values match up with the attributes, so that other rules can rely on them.
pub(super) fn check(record: &Record, notation: &mut Notation, findings: &mut Findings) -> bool {
    let kind = record.entity;
    let declared = kind.nearest_schema(record.model.schema());
    // Files headed plain IFC4X3 are from before these two lost their last attributes.
    if matches!(kind, Entity::IfcMapConversion | Entity::IfcReferent)
        && record.model.schema_name() == Some("IFC4X3")
        && record.values.len() == kind.attributes(Schema::Ifc4x3Rc4).len()
    {
        return check_in(Schema::Ifc4x3Rc4, record, notation, findings);
    }
    if record.model.schema().shapes().count() == 1 {
        return check_in(declared, record, notation, findings);
    }
    let faults = |schema: &Schema| {
        let mut found = Findings::default();
        let fits = check_in(*schema, record, &mut Notation::default(), &mut found);
        (!fits, found.list.len())
    };
    let shapes = record.model.schema().shapes();
    let best = shapes
        .filter(|schema| kind.exists_in(*schema))
        .min_by_key(faults);
    check_in(best.unwrap_or(declared), record, notation, findings)
}

fn check_in(
    schema: Schema,
    record: &Record,
    notation: &mut Notation,
    findings: &mut Findings,
) -> bool {
    let (kind, name) = (record.entity, record.entity.name());
    if kind.is_abstract_in(schema) {
        findings.add(record.finding(
            code::ABSTRACT_ENTITY,
            "",
            format!("{name} is abstract: only its subtypes may have instances"),
        ));
        return false;
    }
    let table = kind.attributes(schema);
    if record.values.len() != table.len() {
        let message = format!(
            "{name} has {} attributes in {}, not {}",
            table.len(),
            schema.name(),
            record.values.len()
        );
        let finding = record.finding(code::ATTRIBUTE_COUNT, "", message);
        // The drafts behind one release candidate's name differ in the attributes of products.
        let is_draft = kind.is_a(Entity::IfcProduct) && schema.is_candidate();
        // Files from while a release was being drafted lack the optional attributes that it added.
        let is_older = record.values.len() == record.attributes.len()
            && table.get(record.values.len()..).is_some_and(|added| {
                added
                    .iter()
                    .all(|attribute| attribute.optional_in.contains(schema))
            });
        findings.add(if is_draft || is_older {
            finding.into_warning()
        } else {
            finding
        });
        return false;
    }
    for (attribute, value) in table.iter().zip(record.values.iter()) {
        let is_derived = kind == Entity::IfcSIUnit && attribute.name == "Dimensions";
        if is_derived || (value.data == Data::Omitted && attribute.optional_in.contains(schema)) {
            continue;
        }
        if value.data == Data::Omitted {
            findings.add(record.finding(
                code::REQUIRED_ATTRIBUTE,
                attribute.name,
                format!("{} is required but omitted", attribute.name),
            ));
        } else {
            Checker {
                record,
                attribute: attribute.name,
                notation,
                findings,
            }
            .value(value, &attribute.of);
        }
    }
    true
}

struct Checker<'a, 'm> {
    record: &'a Record<'m>,
    attribute: &'static str,
    notation: &'a mut Notation,
    findings: &'a mut Findings,
}

impl Checker<'_, '_> {
    fn report(&mut self, rule: &'static str, value: &Value, complaint: std::fmt::Arguments) {
        let message = format!("{} {complaint}", self.attribute);
        self.findings.add(self.record.model.finding(
            rule,
            Some(self.record.id),
            value.span,
            message,
        ));
    }

    fn value(&mut self, value: &Value, of: &Type) {
        match (of, &value.data) {
            (Type::Number(measure), Data::Real(number)) => self.measure(value, *measure, *number),
            (Type::Number(measure), Data::Integer(number)) => {
                self.notation
                    .note_quirks(self.record.id, [(Quirk::IntegerForReal, value.span)]);
                self.measure(value, *measure, *number as f64);
            }
            (Type::Integer(_), Data::Integer(_)) | (Type::AnyValue, Data::Typed(..)) => {}
            (Type::Boolean | Type::Logical, Data::Enumeration(item))
                if item == "T" || item == "F" => {}
            (Type::Logical, Data::Enumeration(item)) if item == "U" => {}
            (Type::Enumeration(_, items), Data::Enumeration(item))
                if items.is_empty() || items.contains(&item.as_str()) => {}
            (Type::Text(_, longest), Data::Text(text)) => {
                let length = text.chars().count();
                if let Some(longest) = longest.filter(|longest| length > *longest) {
                    self.report(
                        code::LABEL_LENGTH,
                        value,
                        format_args!("has {length} characters; at most {longest} are allowed"),
                    );
                }
            }
            (_, Data::Reference(id)) => self.reference(value, *id, of),
            (
                Type::Aggregate {
                    is_set,
                    least,
                    most,
                    of,
                },
                Data::List(items),
            ) => {
                self.size(value, items.len(), *least, *most);
                items.iter().for_each(|item| self.value(item, of));
                let mut seen = HashSet::new();
                if *is_set
                    && let Some(twin) = items
                        .iter()
                        .find(|item| item.reference().is_some_and(|id| !seen.insert(id)))
                {
                    self.report(
                        code::DUPLICATE_ITEM,
                        twin,
                        format_args!("is a set, but holds {twin} twice"),
                    );
                }
            }
            (Type::Defined(_, of), _) => self.value(value, of),
            (Type::Select(_, choices), Data::Typed(name, inner)) => match choices
                .iter()
                .find(|choice| choice.to_string().eq_ignore_ascii_case(name))
            {
                Some(choice) => self.value(inner, choice),
                None => self.mismatch(value, of),
            },
            // A select of entities that are not in the table may have other choices too.
            (Type::OtherEntity(_), Data::Typed(..)) => {}
            (_, Data::Typed(name, inner)) if of.to_string().eq_ignore_ascii_case(name) => {
                self.notation
                    .note_quirks(self.record.id, [(Quirk::NeedlessType, value.span)]);
                self.value(inner, of);
            }
            _ => self.mismatch(value, of),
        }
    }

    fn mismatch(&mut self, value: &Value, of: &Type) {
        self.report(
            code::ATTRIBUTE_TYPE,
            value,
            format_args!("must be of type {of}, but is {}", value.description()),
        );
    }

    fn measure(&mut self, value: &Value, measure: Measure, number: f64) {
        match measure {
            Measure::PositiveLength if number <= 0.0 => self.report(
                code::POSITIVE_MEASURE,
                value,
                format_args!(
                    "is {number:?}, but as an IfcPositiveLengthMeasure it must be above 0"
                ),
            ),
            Measure::NonNegativeLength if number < 0.0 => self.report(
                code::NON_NEGATIVE_MEASURE,
                value,
                format_args!("is {number:?}; it must be 0 or more"),
            ),
            _ => {}
        }
    }

    fn size(&mut self, value: &Value, size: usize, least: usize, most: Option<usize>) {
        if size < least {
            self.report(
                code::LIST_SIZE,
                value,
                format_args!("has {size} items; at least {least} are required"),
            );
        } else if let Some(most) = most.filter(|most| size > *most) {
            self.report(
                code::LIST_SIZE,
                value,
                format_args!("has {size} items; at most {most} are allowed"),
            );
        }
    }

    fn reference(&mut self, value: &Value, id: u64, of: &Type) {
        // A missing instance is reported as a dangling reference.
        let entries = self.record.model.index.numbered(id);
        let schema = self.record.model.schema();
        if !entries.is_empty() && !entries.iter().any(|entry| admits(of, entry.entity, schema)) {
            let entity = self.record.model.entity_name(id).unwrap_or_default();
            self.report(
                code::ATTRIBUTE_TYPE,
                value,
                format_args!("must be of type {of}, but #{id} is an {entity}"),
            );
        }
    }
}

/// Whether an instance of `kind` is, or for all the table knows may be, of that type.
fn admits(of: &Type, kind: Entity, schema: Schema) -> bool {
    match of {
        Type::Entity(expected) => {
            kind.is_a_in(*expected, schema)
                || (kind == Entity::Other && expected.has_other_subtypes())
        }
        Type::Select(_, choices) => choices.iter().any(|choice| admits(choice, kind, schema)),
        Type::OtherEntity(_) => true,
        _ => false,
    }
}
