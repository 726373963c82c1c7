//! What ifc-alignment leaves to its caller: the file's units and the alignment's placement.

use ifc_alignment::AlignmentUnits;
use ifc_model::{Entity, EntityId, Model, Value};

/// Ends a chain of references that runs in a circle.
const MAX_DEPTH: usize = 32;

const PREFIXES: [(&str, f64); 16] = [
    ("EXA", 1e18),
    ("PETA", 1e15),
    ("TERA", 1e12),
    ("GIGA", 1e9),
    ("MEGA", 1e6),
    ("KILO", 1e3),
    ("HECTO", 1e2),
    ("DECA", 1e1),
    ("DECI", 1e-1),
    ("CENTI", 1e-2),
    ("MILLI", 1e-3),
    ("MICRO", 1e-6),
    ("NANO", 1e-9),
    ("PICO", 1e-12),
    ("FEMTO", 1e-15),
    ("ATTO", 1e-18),
];

/// The project's units; metres and radians where it names none.
pub fn units(model: &Model) -> Option<AlignmentUnits> {
    let assigned = model
        .of_type("IFCPROJECT")
        .find_map(|(_, project)| follow(model, project, 8)?.attributes.first()?.as_list())
        .unwrap_or_default();
    let factor = |kind: &str| {
        assigned
            .iter()
            .filter_map(|unit| model.get(unit.as_ref_id()?))
            .find(|unit| item(unit, 1) == Some(kind))
            .map_or(Some(1.0), |unit| si_factor(model, unit, MAX_DEPTH))
    };
    Some(AlignmentUnits {
        length_to_metres: factor("LENGTHUNIT")?,
        angle_to_radians: factor("PLANEANGLEUNIT")?,
    })
}

fn si_factor(model: &Model, unit: &Entity, depth: usize) -> Option<f64> {
    if unit.type_name.eq_ignore_ascii_case("IFCSIUNIT") {
        let Some(prefix) = item(unit, 2) else {
            return Some(1.0);
        };
        return Some(PREFIXES.iter().find(|(name, _)| *name == prefix)?.1);
    }
    let conversion = follow(model, unit, 3)?;
    let value = conversion.attributes.first()?.unwrap_typed().as_f64()?;
    Some(value * si_factor(model, follow(model, conversion, 1)?, depth.checked_sub(1)?)?)
}

/// Whether every placement above the product has its origin and axes at their defaults.
pub fn stays_in_place(model: &Model, product: EntityId) -> bool {
    let first = model.get(product).and_then(|p| follow(model, p, 5));
    std::iter::successors(first, |placement| follow(model, placement, 0))
        .take(MAX_DEPTH)
        .filter_map(|placement| follow(model, placement, 1))
        .all(|axes| {
            let defaults: &[[f64; 3]] = match axes.attributes.len() {
                2 => &[[0.0; 3], [1.0, 0.0, 0.0]],
                _ => &[[0.0; 3], [0.0, 0.0, 1.0], [1.0, 0.0, 0.0]],
            };
            defaults.iter().enumerate().all(|(index, default)| {
                follow(model, axes, index).is_none_or(|given| has_numbers(given, default))
            })
        })
}

fn has_numbers(point_or_direction: &Entity, numbers: &[f64]) -> bool {
    let list = point_or_direction.attributes.first();
    list.and_then(Value::as_list).is_some_and(|list| {
        list.iter()
            .zip(numbers)
            .all(|(a, b)| a.as_f64() == Some(*b))
    })
}

fn follow<'m>(model: &'m Model, entity: &Entity, attribute: usize) -> Option<&'m Entity> {
    model.get(entity.attributes.get(attribute)?.as_ref_id()?)
}

fn item(entity: &Entity, attribute: usize) -> Option<&str> {
    match entity.attributes.get(attribute)? {
        Value::Enum(item) => Some(item),
        _ => None,
    }
}
