//! Finding the segments of an IFC 4.3 layout, and the curves that represent it.

use super::Check;
use crate::file::{Entity, Model, Record};
use crate::ifc::{AlignmentParts, represented_by};

/// Each kind of layout, and the curve that it becomes.
pub(super) const LAYERS: [(Entity, Entity); 3] = [
    (Entity::IfcAlignmentHorizontal, Entity::IfcCompositeCurve),
    (Entity::IfcAlignmentVertical, Entity::IfcGradientCurve),
    (Entity::IfcAlignmentCant, Entity::IfcSegmentedReferenceCurve),
];

/// How an alignment comes to a curve. buildingSMART's rules differ in how far they follow.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Reach {
    /// An item of the alignment's own representation.
    Item,
    /// The BaseCurve of one.
    Base,
    /// Only through one of its layouts.
    Layout,
}

/// An IfcAlignmentSegment and its DesignParameters.
pub(super) struct LayoutSegment<'m> {
    pub wrapper: Record<'m>,
    pub parameters: Record<'m>,
}

/// Those that are in the file, or `None` if one of them cannot be read.
pub(super) fn layout_segments(model: &Model, layout: u64) -> Option<Vec<LayoutSegment<'_>>> {
    let mut segments = Vec::new();
    for (id, kind) in model.children(layout).into_iter().flatten() {
        if kind == Entity::IfcAlignmentSegment {
            let wrapper = model.record(id).ok()?;
            let parameters = wrapper
                .entity("DesignParameters", Entity::IfcAlignmentParameterSegment)
                .ok()?;
            segments.push(LayoutSegment {
                wrapper,
                parameters,
            });
        }
    }
    Some(segments)
}

impl Check<'_, '_> {
    /// Checks the layouts and curves of an alignment, each by itself and against the other.
    pub(super) fn representation(&mut self, alignment: u64, parts: &AlignmentParts) {
        let model = self.model;
        let layouts: Vec<(u64, Entity)> = model
            .children(alignment)
            .into_iter()
            .flatten()
            .filter(|(_, kind)| LAYERS.iter().any(|(layout, _)| layout == kind))
            .collect();
        let items_of = |id| {
            model
                .record(id)
                .map(|product| represented_by(&product))
                .unwrap_or_default()
        };
        let mut curves: Vec<(u64, Reach)> = items_of(alignment)
            .into_iter()
            .map(|id| (id, Reach::Item))
            .collect();
        add_bases(model, &mut curves, 0);
        let own = curves.len();
        let others = layouts
            .iter()
            .flat_map(|(layout, _)| items_of(*layout))
            .chain(parts.geometry);
        curves.extend(others.map(|id| (id, Reach::Layout)));
        add_bases(model, &mut curves, own);
        let mut listed = std::collections::HashSet::new();
        curves.retain(|(id, _)| {
            model
                .entity_of(*id)
                .is_some_and(|kind| kind.is_a(Entity::IfcCompositeCurve))
                && listed.insert(*id)
        });
        for &(curve, reach) in &curves {
            if self.is_final && !self.seen.contains(&curve) {
                self.curve_rules(curve, reach);
            }
            self.curve_joints(curve, self.is_final && reach <= Reach::Base);
        }
        for &(layout, kind) in &layouts {
            self.note_aggregation(layout);
            self.layout_rules(layout);
            let wanted = LAYERS
                .iter()
                .find(|(known, _)| *known == kind)
                .map(|(_, curve)| *curve);
            // Of several verticals, only its own representation says which curve each one has.
            let is_alone = layouts
                .iter()
                .filter(|(_, other)| *other == kind)
                .nth(1)
                .is_none();
            let own_items = items_of(layout);
            for &(curve, reach) in curves
                .iter()
                .filter(|(curve, _)| model.entity_of(*curve) == wanted)
            {
                if self.is_final
                    && (is_alone || own_items.contains(&curve))
                    && self.paired.insert([layout, curve])
                    && self.has_budget(curve)
                {
                    self.pair_rules(layout, curve, reach);
                }
            }
        }
    }
}

/// Appends the base of each curve from position `from` on, and the base of that.
fn add_bases(model: &Model, curves: &mut Vec<(u64, Reach)>, from: usize) {
    let base = |id: &u64| model.record(*id).ok()?.get("BaseCurve")?.reference();
    for position in from..curves.len() {
        let (curve, reach) = curves[position];
        let reach = if reach == Reach::Item {
            Reach::Base
        } else {
            reach
        };
        curves.extend(
            std::iter::successors(base(&curve), base)
                .take(2)
                .map(|id| (id, reach)),
        );
    }
}
