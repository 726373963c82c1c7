//! Traits of a solid, whose entities the kernel has no table of.

use ifc_gauge_kernel::Model;

use super::set::{Traits, Unit};
use super::shape;
use crate::questions::solid;

pub(super) fn add(traits: &mut Traits, model: &Model, product: u64) -> Option<()> {
    let item = solid::item(model, product)?;
    let metres = model.project().ok()?.units.metres;
    let number = |position: usize| item.values.get(position)?.number();
    let swept = model.record(item.values.first()?.reference()?).ok()?;
    let entity = model.entity_name(swept.id)?;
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
