//! Mistakes with the lists, relations and placements that hold an alignment together.

use ifc_gauge_kernel::internal::{Entity, List, Record, Value};

use super::{Rewrite, SeededFault};

pub(super) const FAULTS: &[SeededFault] = &[
    SeededFault::in_file(
        "Takes segments in the order of their instance numbers",
        |file| {
            file.each(Entity::IfcRelNests, |file, nests| {
                sort(file, nests, "RelatedObjects")
            });
            file.each(Entity::IfcCompositeCurve, |file, curve| {
                sort(file, curve, "Segments")
            });
            file.each(Entity::IfcAlignment2DHorizontal, |file, plan| {
                sort(file, plan, "Segments")
            });
        },
    ),
    SeededFault::in_file("Ignores the alignment's ObjectPlacement", |file| {
        file.each(Entity::IfcAlignment, |file, alignment| {
            file.set(alignment, "ObjectPlacement", "$")
        });
    }),
    SeededFault::in_file("Ignores PlacementRelTo", |file| {
        file.each(Entity::IfcLocalPlacement, |file, placement| {
            file.set(placement, "PlacementRelTo", "$")
        });
    }),
];

fn sort(file: &mut Rewrite, owner: &Record, list: &str) -> Option<()> {
    let mut items = owner.items(list).ok()?.to_vec();
    items.sort_by_key(Value::reference);
    file.set(owner, list, List(&items))
}
