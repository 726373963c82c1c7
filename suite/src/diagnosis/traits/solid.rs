//! Traits of a solid, whose entities the kernel has no table of.

use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::Value;

use super::set::{Traits, Unit};
use super::shape;
use crate::questions::solid;

pub(super) fn add(traits: &mut Traits, model: &Model, product: u64) -> Option<()> {
    let item = solid::item(model, product)?;
    let metres = model.project().ok()?.units.metres;
    let number = |position: usize| item.values.get(position)?.number();
    let swept = model.record(item.values.first()?.reference()?).ok()?;
    let entity = model.entity_name(swept.id)?;
    add_sizes(
        traits,
        model,
        metres,
        number(if entity.contains("PROFILEDEF") { 3 } else { 1 })? * metres,
    );
    let curve = if entity.contains("PROFILEDEF") {
        traits.add("an extrusion");
        traits.add(match entity.as_str() {
            "IFCCIRCLEPROFILEDEF" | "IFCELLIPSEPROFILEDEF" => "a parametric profile",
            _ => "an arbitrary profile",
        });
        let void = swept.values.get(3).and_then(|voids| voids.items()?.first());
        traits.add_if(void.is_some(), "a profile with a void");
        void.or(swept.values.get(2))?.reference()?
    } else {
        traits.add("a swept disk");
        traits.add(format!("an {entity} as Directrix"));
        traits.add_if(number(2).is_some(), "an InnerRadius");
        traits.add_if(number(3).is_some(), "StartParam and EndParam");
        traits.add_if(
            number(3).is_some_and(|start| start != 0.0),
            "a StartParam other than 0",
        );
        traits.add_size("a disk with a radius", number(1)? * metres, Unit::Metre);
        swept.id
    };
    let curve = model.curve(curve, None).ok()?;
    let (start, end) = (curve.at(0.0).ok()?, curve.at(curve.length()).ok()?);
    let gap = (start.x - end.x)
        .hypot(start.y - end.y)
        .hypot(start.z.unwrap_or(0.0) - end.z.unwrap_or(0.0));
    traits.add_if(
        gap < 1e-6 && !entity.contains("PROFILEDEF"),
        "a closed curve as Directrix",
    );
    shape::add(traits, model, &curve, &[]);
    Some(())
}

/// What rounding and a library's least sizes are measured against. `thickness` is the depth, or the disk's radius.
fn add_sizes(traits: &mut Traits, model: &Model, metres: f64, thickness: f64) {
    let (mut point, mut radius) = (0.0_f64, 0.0_f64);
    for record in model.records() {
        let values = record.values.iter();
        match model
            .entity_name(record.id)
            .unwrap_or_default()
            .to_uppercase()
            .as_str()
        {
            name if name.starts_with("IFCCARTESIANPOINT") => {
                point = values.map(largest).fold(point, f64::max)
            }
            "IFCCIRCLE" | "IFCELLIPSE" | "IFCCIRCLEPROFILEDEF" | "IFCELLIPSEPROFILEDEF" => {
                radius = values.map(largest).fold(radius, f64::max);
            }
            _ => {}
        }
    }
    let coordinate = (point + radius) * metres + thickness;
    traits.add_size("a radius or semi-axis", radius * metres, Unit::Metre);
    traits.add_size("a coordinate of the solid", coordinate, Unit::Metre);
    traits.add_size("a thickness", thickness, Unit::Metre);
    traits.add_size(
        "a thickness, in the file's unit,",
        thickness / metres,
        Unit::Ratio,
    );
    traits.add_size(
        "a coordinate, in thicknesses,",
        coordinate / thickness,
        Unit::Ratio,
    );
}

/// Of the numbers in a value, by magnitude.
fn largest(value: &Value) -> f64 {
    match value.items() {
        Some(items) => items.iter().map(largest).fold(0.0, f64::max),
        None => value.number().unwrap_or(0.0).abs(),
    }
}
