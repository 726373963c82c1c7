//! Mistakes with the lists, relations and placements that hold an alignment together.

use ifc_gauge_kernel::internal::{Entity, List, Record, Value};

use super::{Original, Rewrite, SeededFault};
use crate::protocol::Point;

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
    SeededFault::in_file(
        "Takes an ObjectPlacement for a shift and a turn about z",
        |file| {
            file.each(Entity::IfcLocalPlacement, |file, placement| {
                let axes = placement
                    .entity("RelativePlacement", Entity::IfcPlacement)
                    .ok()?;
                file.set(&axes, "Axis", "$")
            });
        },
    ),
    SeededFault::in_file(
        "Takes an ObjectPlacement for a shift, and ignores its rotation",
        |file| {
            file.each(Entity::IfcLocalPlacement, |file, placement| {
                let axes = placement
                    .entity("RelativePlacement", Entity::IfcPlacement)
                    .ok()?;
                file.set(&axes, "Axis", "$");
                file.set(&axes, "RefDirection", "$")
            });
        },
    ),
    SeededFault::in_file("Follows PlacementRelTo one step and no further", |file| {
        file.each(Entity::IfcAlignment, |file, alignment| {
            let own = alignment
                .entity("ObjectPlacement", Entity::IfcLocalPlacement)
                .ok()?;
            let parent = own
                .entity("PlacementRelTo", Entity::IfcLocalPlacement)
                .ok()?;
            file.set(&parent, "PlacementRelTo", "$")
        });
    }),
    SeededFault::in_file(
        "Reads only the first IfcRelNests that gives an alignment a layout",
        later_layouts_lost,
    ),
    SeededFault::in_point(
        "Keeps only the first 64 segments",
        |original, distance, _| cut_off(original, distance, 64),
    ),
    SeededFault::in_point(
        "Keeps only the first 1,000 segments",
        |original, distance, _| cut_off(original, distance, 1000),
    ),
    SeededFault::in_point(
        "Searches for a distance's segment from the last one found, and never back",
        |original, distance, _| {
            let asked = &original.request.distances;
            let earlier = &asked[..asked.iter().rposition(|asked| *asked == distance)?];
            let farthest = earlier.iter().copied().reduce(f64::max)?;
            let centreline = &original.centreline;
            let (reached, _) = centreline.path.find(farthest, centreline.tolerance)?;
            Some(original.drawn().at(distance.max(reached.start)))
        },
    ),
];

fn sort(file: &mut Rewrite, owner: &Record, list: &str) -> Option<()> {
    let mut items = owner.items(list).ok()?.to_vec();
    items.sort_by_key(Value::reference);
    file.set(owner, list, List(&items))
}

fn later_layouts_lost(file: &mut Rewrite) {
    let model = file.model;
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
    let mut served = Vec::new();
    for nests in model
        .ids_of(Entity::IfcRelNests)
        .filter_map(|id| model.record(id).ok())
    {
        let alignment = nests.get("RelatingObject").and_then(Value::reference);
        if nests
            .items("RelatedObjects")
            .is_ok_and(|items| items.iter().any(is_layout))
        {
            if served.contains(&alignment) {
                file.set(&nests, "RelatedObjects", "()");
            }
            served.push(alignment);
        }
    }
}

fn cut_off(original: &Original, distance: f64, kept: usize) -> Option<Point> {
    let first_lost = original.centreline.path.segments().get(kept)?;
    Some(original.drawn().at(distance.min(first_lost.start)))
}
