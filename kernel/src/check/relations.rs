//! What an alignment may nest and aggregate, and where it belongs (ALB002 to ALB004, ALB010 and
//! ALB030 to ALB032).

use std::collections::{HashMap, HashSet};

use super::Check;
use super::representation::LAYERS;
use crate::file::{Entity, Model, Value, code};

/// The parts of each whole by one kind of relation. Evaluation takes either kind for the other;
/// these rules do not.
pub(super) struct Parts(HashMap<u64, Vec<(u64, Entity)>>);

impl Parts {
    pub fn by(relation: Entity, model: &Model) -> Self {
        let mut parts: HashMap<u64, Vec<(u64, Entity)>> = HashMap::new();
        let mut listed = HashSet::new();
        for relation in model
            .ids_of(relation)
            .filter_map(|id| model.record(id).ok())
        {
            let Some(whole) = relation.get("RelatingObject").and_then(Value::reference) else {
                continue;
            };
            let related = relation.items("RelatedObjects").unwrap_or_default();
            let ids = related
                .iter()
                .filter_map(Value::reference)
                .filter(|id| listed.insert((whole, *id)));
            parts
                .entry(whole)
                .or_default()
                .extend(ids.filter_map(|id| Some((id, model.entity_of(id)?))));
        }
        Self(parts)
    }

    fn of(&self, whole: u64) -> &[(u64, Entity)] {
        self.0.get(&whole).map_or(&[], Vec::as_slice)
    }

    /// How many horizontals, verticals and cants an alignment has.
    pub fn layouts(&self, alignment: u64) -> [usize; 3] {
        LAYERS.map(|(layout, _)| {
            self.of(alignment)
                .iter()
                .filter(|(_, kind)| *kind == layout)
                .count()
        })
    }

    fn alignments(&self, whole: u64) -> impl Iterator<Item = u64> {
        let parts = self.of(whole).iter();
        parts
            .filter(|(_, kind)| *kind == Entity::IfcAlignment)
            .map(|(id, _)| *id)
    }

    /// Everything that these wholes hold, at any depth.
    fn below(&self, wholes: impl Iterator<Item = u64>) -> HashSet<u64> {
        let (mut open, mut reached): (Vec<u64>, _) = (wholes.collect(), HashSet::new());
        while let Some(whole) = open.pop() {
            open.extend(
                self.of(whole)
                    .iter()
                    .map(|(id, _)| *id)
                    .filter(|id| reached.insert(*id)),
            );
        }
        reached
    }
}

const PARAMETERS: [(Entity, Entity); 3] = [
    (
        Entity::IfcAlignmentHorizontal,
        Entity::IfcAlignmentHorizontalSegment,
    ),
    (
        Entity::IfcAlignmentVertical,
        Entity::IfcAlignmentVerticalSegment,
    ),
    (Entity::IfcAlignmentCant, Entity::IfcAlignmentCantSegment),
];

fn is_layout(kind: Entity) -> bool {
    LAYERS.iter().any(|(layout, _)| *layout == kind)
}

impl Check<'_, '_> {
    pub(super) fn relations(&mut self, nests: &Parts) {
        let model = self.model;
        let aggregates = Parts::by(Entity::IfcRelAggregates, model);
        let in_project = aggregates.below(model.ids_of(Entity::IfcProject));
        let alignments = || model.ids_of(Entity::IfcAlignment);
        let children: HashSet<u64> = alignments()
            .flat_map(|id| aggregates.alignments(id))
            .collect();
        for id in alignments() {
            self.log.alignment = Some(id);
            let (is_parent, is_child) = (
                aggregates.alignments(id).next().is_some(),
                children.contains(&id),
            );
            if !in_project.contains(&id) {
                let message = "the alignment is not aggregated to the IfcProject, directly or through a parent";
                self.disagrees(code::NOT_IN_PROJECT, id, "", message);
            }
            self.aggregated_parts(aggregates.of(id));
            self.nested_parts(id, nests);
            self.object_placement(id);
            if is_parent && is_child {
                let message = "this child alignment has children of its own";
                self.disagrees(code::PARENT_LAYOUTS, id, "", message);
            } else if !nests.of(id).is_empty() {
                self.layout_set(id, nests.layouts(id), is_parent, is_child);
            }
        }
        for (layout, parameters) in PARAMETERS {
            for id in model.ids_of(layout) {
                self.log.alignment = model.parent_alignment(id);
                nests
                    .of(id)
                    .iter()
                    .for_each(|part| _ = self.nested_segment(*part, layout, parameters));
            }
        }
        self.log.alignment = None;
    }

    fn aggregated_parts(&mut self, parts: &[(u64, Entity)]) {
        for &(part, kind) in parts
            .iter()
            .filter(|(_, kind)| *kind != Entity::IfcAlignment)
        {
            if is_layout(kind) {
                self.report_aggregation(part, true);
            } else {
                let name = self.name_of(part);
                let message = format!(
                    "this {name} is aggregated by an alignment, which may aggregate only alignments"
                );
                self.disagrees(code::DECOMPOSITION, part, "", message);
            }
        }
    }

    fn nested_parts(&mut self, alignment: u64, nests: &Parts) {
        let mut has_referent = false;
        for &(part, kind) in nests.of(alignment) {
            has_referent |= kind == Entity::IfcReferent;
            if !is_layout(kind) && kind != Entity::IfcReferent {
                let name = self.name_of(part);
                let message = format!(
                    "this {name} is nested by an alignment, which may nest only layouts and referents"
                );
                self.disagrees(code::NESTED_ENTITY, part, "", message);
            }
        }
        if !has_referent && nests.layouts(alignment)[0] > 0 {
            let message = "the alignment nests a horizontal but no IfcReferent";
            self.disagrees(code::NO_REFERENT, alignment, "", message);
        }
    }

    /// One that is omitted is `missing-placement`.
    fn object_placement(&mut self, alignment: u64) -> Option<()> {
        let placement = self
            .model
            .record(alignment)
            .ok()?
            .get("ObjectPlacement")?
            .reference()?;
        if self.model.entity_of(placement)? != Entity::IfcLocalPlacement {
            let name = self.name_of(placement);
            let message = format!("ObjectPlacement is an {name}, not an IfcLocalPlacement");
            self.disagrees(
                code::ALIGNMENT_PLACEMENT,
                alignment,
                "ObjectPlacement",
                message,
            );
        }
        None
    }

    fn layout_set(&mut self, alignment: u64, counts: [usize; 3], is_parent: bool, is_child: bool) {
        let (rule, role, holds) = if is_parent {
            (
                code::PARENT_LAYOUTS,
                "parent alignment",
                counts == [1, 0, 0],
            )
        } else if is_child {
            (
                code::PARENT_LAYOUTS,
                "child alignment",
                matches!(counts, [0, 1, 0 | 1]),
            )
        } else {
            (
                code::LAYOUT_SET,
                "alignment",
                matches!(counts, [1, 0, 0] | [1, 1, 0 | 1]),
            )
        };
        if !holds {
            let counted = |count, name| match count {
                0 => format!("no {name}"),
                1 => format!("1 {name}"),
                _ => format!("{count} {name}s"),
            };
            let [horizontals, verticals, cants] = counts;
            let message = format!(
                "this {role} nests {}, {} and {}",
                counted(horizontals, "horizontal"),
                counted(verticals, "vertical"),
                counted(cants, "cant")
            );
            self.disagrees(rule, alignment, "", message);
        }
    }

    fn nested_segment(
        &mut self,
        (part, kind): (u64, Entity),
        layout: Entity,
        wanted: Entity,
    ) -> Option<()> {
        let layout = layout.name();
        if kind != Entity::IfcAlignmentSegment {
            let name = self.name_of(part);
            let message = format!(
                "this {name} is nested by an {layout}, which may nest only IfcAlignmentSegment"
            );
            self.disagrees(code::DECOMPOSITION, part, "", message);
            return None;
        }
        let parameters = self
            .model
            .record(part)
            .ok()?
            .get("DesignParameters")?
            .reference()?;
        if self.model.entity_of(parameters)? != wanted {
            let name = self.name_of(parameters);
            let message =
                format!("DesignParameters is an {name}, but the segment is nested by an {layout}");
            self.disagrees(code::DECOMPOSITION, part, "DesignParameters", message);
        }
        None
    }
}
