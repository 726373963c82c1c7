//! Traits of a file's units, instances and attributes.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use glam::DVec3;
use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Data, Entity, Measure, Record, Type, Units, Value};

use super::set::{Traits, Unit};
use crate::text;

const NAMED_UNITS: [(f64, &str); 10] = [
    (0.001, "millimetres"),
    (0.01, "centimetres"),
    (0.1, "decimetres"),
    (1000.0, "kilometres"),
    (0.0254, "inches"),
    (0.3048, "feet"),
    (1200.0 / 3937.0, "US survey feet"),
    (0.9144, "yards"),
    (PI / 180.0, "degrees"),
    (PI / 200.0, "gon"),
];

pub(super) fn add(traits: &mut Traits, model: &Model, asked: u64) {
    let units = model
        .project()
        .map(|project| project.units)
        .unwrap_or_default();
    add_unit(traits, "lengths", "metres", units.metres, text::length);
    add_unit(traits, "angles", "radians", units.radians, text::angle);
    if let Some(schema) = model.schema_name() {
        traits.add(format!("the schema {}", schema.to_uppercase()));
    }
    let records: Vec<Record> = model.records().collect();
    traits.add_bulk("instances", records.len(), Unit::Count);
    let highest = records.iter().map(|record| record.id).max().unwrap_or(0);
    traits.add_bulk("an instance number", highest as usize, Unit::Ratio);
    traits.add_if(
        !records.is_sorted_by_key(|record| record.span.start),
        "instances out of numerical order",
    );
    let alignments: Vec<u64> = model.ids_of(Entity::IfcAlignment).collect();
    traits.add_if(alignments.len() > 1, "several alignments");
    traits.add_if(
        alignments.iter().skip(1).any(|id| *id == asked),
        "another alignment before the one asked about",
    );

    let mut referrers: HashMap<(u64, [&str; 2]), usize> = HashMap::new();
    for record in &records {
        traits.add_entity(&model.entity_name(record.id).unwrap_or_default());
        for (attribute, value) in record.attributes.iter().zip(record.values.iter()) {
            let names = [record.entity.name(), attribute.name];
            add_value(traits, names, value, scale(attribute.of, value, units));
            let written = model.source().get(value.span.range()).unwrap_or_default();
            // Every file writes its precision with one.
            if attribute.name != "Precision" && value.text().is_none() && has_exponent(written) {
                traits.add("a number with an exponent");
            }
            value.each_reference(&mut |id, _| {
                traits.add_if(id > record.id, "a reference to a later instance");
                *referrers.entry((id, names)).or_default() += 1;
            });
        }
        add_structure(traits, record);
    }
    for ((id, names), count) in referrers {
        let target = model.entity_of(id).unwrap_or(Entity::Other);
        if matches!(
            target,
            Entity::Other | Entity::IfcCartesianPoint | Entity::IfcDirection
        ) && count == 1
        {
            continue;
        }
        let how = if count > 1 { "shared " } else { "" };
        traits.add_of_attribute(names, &format!("an {} {how}as {{}}", target.name()), None);
    }
    let nests_layout = |record: &&Record| {
        let is_layout = |item: &Value| {
            let entity = item.reference().and_then(|id| model.entity_of(id));
            matches!(
                entity,
                Some(
                    Entity::IfcAlignmentHorizontal
                        | Entity::IfcAlignmentVertical
                        | Entity::IfcAlignmentCant
                )
            )
        };
        record.get("RelatingObject").and_then(Value::reference) == Some(asked)
            && record
                .items("RelatedObjects")
                .is_ok_and(|items| items.iter().any(is_layout))
    };
    let relations = records.iter().filter(nests_layout).count();
    traits.add_if(relations > 1, "layouts in more than one IfcRelNests");
}

fn has_exponent(written: &[u8]) -> bool {
    let is_exponent = |at: &[u8]| {
        matches!(
            at,
            [b'0'..=b'9' | b'.', b'E' | b'e', b'0'..=b'9' | b'-' | b'+']
        )
    };
    written.windows(3).any(is_exponent)
}

fn add_unit(traits: &mut Traits, quantity: &str, base: &str, size: f64, show: fn(f64) -> String) {
    if size != 1.0 {
        traits.add(format!("{quantity} in another unit than {base}"));
        let named = NAMED_UNITS
            .iter()
            .find(|(known, _)| (size / known - 1.0).abs() < 1e-9);
        let unit = named.map_or_else(
            || format!("units of {}", show(size)),
            |(_, name)| (*name).into(),
        );
        traits.add(format!("{quantity} in {unit}"));
    }
}

/// What only several attributes or instances show together.
fn add_structure(traits: &mut Traits, record: &Record) {
    let direction = |name| {
        let ratios = record.entity(name, Entity::IfcDirection).ok()?;
        let ratios = <[f64; 3]>::try_from(ratios.numbers("DirectionRatios").ok()?).ok()?;
        DVec3::from(ratios).try_normalize()
    };
    if record.entity == Entity::IfcAxis2Placement3D {
        let axes = direction("Axis").zip(direction("RefDirection"));
        let is_slanted = axes.is_some_and(|(z, x)| z.dot(x).abs() > 1e-9);
        traits.add_if(is_slanted, "a RefDirection that is not square to its Axis");
    }
    match record.entity {
        Entity::IfcConversionBasedUnit => {
            let name = record.text("Name").unwrap_or_default();
            traits.add_of_attribute(
                ["IfcConversionBasedUnit", "Name"],
                &format!("the {{}} '{name}'"),
                None,
            );
            let factor = record.entity("ConversionFactor", Entity::IfcMeasureWithUnit);
            if let Ok(unit) =
                factor.and_then(|factor| factor.entity("UnitComponent", Entity::IfcNamedUnit))
            {
                let is_si = unit.entity == Entity::IfcSIUnit && unit.get("Prefix").is_none();
                traits.add_if(!is_si, "a unit that is defined in another than the SI unit");
            }
        }
        Entity::IfcSIUnit => {
            traits.add_if(record.get("Prefix").is_some(), "an SI unit with a prefix")
        }
        Entity::IfcPropertySingleValue => {
            traits.add(format!(
                "the property {}",
                record.text("Name").unwrap_or_default()
            ));
        }
        Entity::IfcDirection => {
            let ratios = record.numbers("DirectionRatios").unwrap_or_default();
            let square: f64 = ratios.iter().map(|ratio| ratio * ratio).sum();
            traits.add_if(
                (square - 1.0).abs() > 1e-6,
                "an IfcDirection whose length is not 1",
            );
        }
        Entity::IfcLocalPlacement => {
            let parent =
                |placement: &Record<'_>| placement.get("PlacementRelTo").and_then(Value::reference);
            let chain =
                std::iter::successors(parent(record), |id| parent(&record.model.record(*id).ok()?));
            traits.add_size(
                "parents of one placement",
                chain.take(100).count() as f64,
                Unit::Count,
            );
        }
        Entity::IfcTrimmedCurve => {
            let has_parameter = |trim| {
                record
                    .items(trim)
                    .is_ok_and(|items| items.iter().any(|item| item.number().is_some()))
            };
            match ["Trim1", "Trim2"].map(has_parameter) {
                [true, true] => traits.add("trims by parameter"),
                [false, false] => traits.add("trims by points alone"),
                _ => traits.add("one trim by a point and one by parameter"),
            }
            let parameter = |trim| record.items(trim).ok()?.iter().find_map(Value::number);
            let descends = parameter("Trim1")
                .zip(parameter("Trim2"))
                .map(|(first, second)| first > second);
            let crosses = descends.is_some() && descends == record.boolean("SenseAgreement").ok();
            traits.add_if(crosses, "a trim across the seam");
        }
        _ => {}
    }
}

/// The size in SI units of the unit that a value is written in.
fn scale(declared: Type, value: &Value, units: Units) -> (f64, Unit) {
    match declared {
        Type::Number(Measure::PlaneAngle) => (units.radians, Unit::Radian),
        Type::Number(Measure::Length | Measure::PositiveLength | Measure::NonNegativeLength) => {
            (units.metres, Unit::Metre)
        }
        Type::Aggregate { of, .. } => scale(*of, value, units),
        _ if value
            .type_name()
            .is_some_and(|name| name.contains("LENGTH")) =>
        {
            (units.metres, Unit::Metre)
        }
        _ => (1.0, Unit::Ratio),
    }
}

fn add_value(traits: &mut Traits, names: [&str; 2], value: &Value, (factor, unit): (f64, Unit)) {
    let mut add = |pattern: &str| traits.add_of_attribute(names, pattern, None);
    match &value.data {
        Data::Omitted => add("{} omitted"),
        Data::Enumeration(item) => add(&format!("{{}} = .{item}.")),
        Data::Typed(name, inner) => {
            add(&format!("an {name} as {{}}"));
            add_value(traits, names, inner, (factor, unit));
        }
        Data::List(items) => {
            if !items.is_sorted_by_key(Value::reference) {
                add("{} out of numerical order");
            }
            traits.add_of_attribute(
                names,
                "items in {}",
                Some((items.len() as f64, Unit::Count)),
            );
            traits.add_size("items in one list", items.len() as f64, Unit::Count);
            for item in items.iter().filter(|item| item.reference().is_none()) {
                add_value(traits, names, item, (factor, unit));
            }
        }
        Data::Real(_) | Data::Integer(_) => {
            let number = value.number().unwrap_or_default() * factor;
            match number {
                0.0 => add("{} of 0"),
                ..0.0 => add("a negative {}"),
                _ => add("a positive {}"),
            }
            if matches!(unit, Unit::Radian) && number.abs() > PI {
                add(if number.abs() < TAU {
                    "{} beyond half a turn"
                } else {
                    "{} of a whole turn or more"
                });
            }
            traits.add_of_attribute(names, "{}", Some((number, unit)));
        }
        Data::Reference(_) | Data::Text(_) => add("{} given"),
        Data::Derived | Data::Binary(_) => {}
    }
}
