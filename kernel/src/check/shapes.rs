//! How alignments, layouts and segments are represented (ALB021, ALS004 to ALS008 and ALS010).
//!
//! Products may share a shape, and shapes a representation, so each is read once.

use std::collections::{HashMap, HashSet};

use super::Check;
use super::relations::Parts;
use crate::file::Entity::{self, *};
use crate::file::{Record, Value, code, excerpt};
use crate::ifc::representations;

const IDENTIFIER: &str = "RepresentationIdentifier";
const TYPE: &str = "RepresentationType";

const PLANE_CURVES: &[Entity] = &[
    IfcCompositeCurve,
    IfcIndexedPolyCurve,
    IfcPolyline,
    IfcOffsetCurveByDistances,
];
const SPACE_CURVES: &[Entity] = &[
    IfcGradientCurve,
    IfcSegmentedReferenceCurve,
    IfcIndexedPolyCurve,
    IfcPolyline,
    IfcOffsetCurveByDistances,
];

/// The parts of an alignment, each with its rule, the RepresentationType of its 'Axis' and its items.
#[rustfmt::skip]
const PARTS: [(Entity, &str, &str, &[Entity]); 4] = [
    (IfcAlignmentSegment, code::SEGMENT_REPRESENTATION, "Segment", &[IfcCurveSegment]),
    (IfcAlignmentHorizontal, code::HORIZONTAL_REPRESENTATION, "Curve2D", &[IfcCompositeCurve, IfcIndexedPolyCurve, IfcPolyline]),
    (IfcAlignmentVertical, code::VERTICAL_REPRESENTATION, "Curve3D", &[IfcGradientCurve]),
    (IfcAlignmentCant, code::CANT_REPRESENTATION, "Curve3D", &[IfcSegmentedReferenceCurve]),
];

/// Whether a shape has a composite curve as Axis, a gradient curve and a reference curve.
type Curves = [bool; 3];

pub(super) fn shape_of(product: &Record) -> Option<u64> {
    product.get("Representation")?.reference()
}

pub(super) fn items(representation: &Record) -> impl Iterator<Item = u64> {
    let items = representation.items("Items").unwrap_or_default();
    items.iter().filter_map(Value::reference)
}

/// The representations of a product that are not in `seen` yet.
pub(super) fn unseen<'m>(product: &Record<'m>, seen: &mut HashSet<u64>) -> Vec<Record<'m>> {
    let listed = listed(product, |shape| seen.insert(shape));
    let fresh = listed.into_iter().filter(|id| seen.insert(*id));
    fresh
        .filter_map(|id| product.model.record(id).ok())
        .filter(|it| it.entity.is_a(IfcRepresentation))
        .collect()
}

/// The numbers of a product's representations, if its shape `is_wanted`.
fn listed(product: &Record, is_wanted: impl FnOnce(u64) -> bool) -> Vec<u64> {
    let ids = || {
        let shape = shape_of(product)?;
        let shape = is_wanted(shape)
            .then(|| product.model.record(shape))?
            .ok()?;
        Some(
            shape
                .items("Representations")
                .ok()?
                .iter()
                .filter_map(Value::reference)
                .collect(),
        )
    };
    ids().unwrap_or_default()
}

impl Check<'_, '_> {
    pub(super) fn shapes(&mut self, nests: &Parts) {
        let (mut seen, mut curves) = (HashSet::new(), HashMap::new());
        for alignment in self.all(IfcAlignment) {
            self.log.alignment = Some(alignment.id);
            unseen(&alignment, &mut seen)
                .iter()
                .for_each(|it| self.of_alignment(it));
            self.curves_fit_layouts(&alignment, nests.layouts(alignment.id), &mut curves);
        }
        self.log.alignment = None;
        for (kind, rule, type_name, allowed) in PARTS {
            let mut seen = HashSet::new();
            for representation in self.all(kind).flat_map(|part| unseen(&part, &mut seen)) {
                let owner = format!("an {}", kind.name());
                self.require_label(rule, &representation, IDENTIFIER, &["Axis"], &owner);
                self.require_label(rule, &representation, TYPE, &[type_name], &owner);
                self.require_items(rule, &representation, allowed, &owner);
            }
        }
        let mut seen = [HashSet::new(), HashSet::new()];
        self.all(IfcAlignmentSegment)
            .for_each(|segment| _ = self.item_count(&segment, &mut seen));
    }

    fn of_alignment(&mut self, representation: &Record) {
        let rule = code::ALIGNMENT_REPRESENTATION;
        self.require_label(
            rule,
            representation,
            IDENTIFIER,
            &["Axis", "FootPrint"],
            "an alignment",
        );
        match (representation.text(IDENTIFIER), representation.text(TYPE)) {
            (Some("Axis"), Some("Curve2D")) => {
                self.require_items(rule, representation, PLANE_CURVES, "an Axis in 'Curve2D'")
            }
            (Some("Axis"), Some("Curve3D")) => {
                self.require_items(rule, representation, SPACE_CURVES, "an Axis in 'Curve3D'")
            }
            (identifier, _) => {
                if identifier == Some("FootPrint") {
                    self.require_label(rule, representation, TYPE, &["Curve2D"], "a FootPrint");
                }
                let any = [&PLANE_CURVES[..1], SPACE_CURVES].concat();
                self.require_items(rule, representation, &any, "an alignment");
            }
        }
    }

    fn require_label(
        &mut self,
        rule: &'static str,
        representation: &Record,
        attribute: &str,
        allowed: &[&str],
        owner: &str,
    ) {
        let label = representation.text(attribute);
        if !label.is_some_and(|label| allowed.contains(&label)) {
            let found = label.map_or("omitted".into(), |label| format!("'{}'", excerpt(label)));
            let message = format!(
                "{attribute} is {found}, but for {owner} it is '{}'",
                allowed.join("' or '")
            );
            self.disagrees(rule, representation.id, attribute, message);
        }
    }

    fn require_items(
        &mut self,
        rule: &'static str,
        representation: &Record,
        allowed: &[Entity],
        owner: &str,
    ) {
        let is_wrong = |id: &u64| {
            self.model
                .entity_of(*id)
                .is_some_and(|kind| !allowed.contains(&kind))
        };
        if let Some(item) = items(representation).find(is_wrong) {
            let (name, allowed) = (
                self.name_of(item),
                Vec::from_iter(allowed.iter().map(|it| it.name())),
            );
            let message = format!(
                "Items holds an {name}, but {owner} takes only {}",
                allowed.join(", ")
            );
            self.disagrees(rule, representation.id, "Items", message);
        }
    }

    /// `seen` has a set for the segments that need one item, and one for those that need two.
    fn item_count(&mut self, segment: &Record, seen: &mut [HashSet<u64>; 2]) -> Option<()> {
        shape_of(segment)?;
        let parameters = segment
            .entity("DesignParameters", IfcAlignmentParameterSegment)
            .ok()?;
        let (wanted, owner) = match parameters.enumeration("PredefinedType") {
            Ok("HELMERTCURVE") => (2, "a Helmert curve takes 2"),
            _ => (1, "a segment other than a Helmert curve takes 1"),
        };
        for representation in unseen(segment, &mut seen[wanted - 1]) {
            let count = items(&representation).count();
            if count != wanted {
                let message = format!("Items holds {count}, but {owner}");
                self.disagrees(code::SEGMENT_ITEMS, representation.id, "Items", message);
            }
        }
        None
    }

    /// `known` has the curves of each shape that has been read.
    fn curves_fit_layouts(
        &mut self,
        alignment: &Record,
        layouts: [usize; 3],
        known: &mut HashMap<u64, Curves>,
    ) -> Option<()> {
        let shape = shape_of(alignment).filter(|_| layouts != [0; 3])?;
        let [composite, gradient, reference] = *known.entry(shape).or_insert_with(|| {
            let representations = representations(alignment);
            [
                IfcCompositeCurve,
                IfcGradientCurve,
                IfcSegmentedReferenceCurve,
            ]
            .map(|kind| {
                let counts =
                    |it: &&Record| kind != IfcCompositeCurve || it.text(IDENTIFIER) == Some("Axis");
                let mut items = representations.iter().filter(counts).flat_map(items);
                items.any(|id| self.model.entity_of(id) == Some(kind))
            })
        });
        let [_, vertical, cant] = layouts.map(|count| count > 0);
        let message = if reference && !cant {
            "the alignment has an IfcSegmentedReferenceCurve but nests no cant"
        } else if (gradient || reference) && !vertical {
            "the alignment has a curve with heights but nests no vertical"
        } else if gradient && reference {
            "the alignment nests a cant, so its IfcGradientCurve belongs only in BaseCurve, not among the Items"
        } else if gradient && cant {
            "the alignment nests a cant, but an IfcGradientCurve represents it"
        } else if composite && (vertical || cant) {
            "the alignment nests a vertical or a cant, but its Axis is a plain IfcCompositeCurve"
        } else {
            return None;
        };
        self.disagrees(
            code::CURVE_FOR_LAYOUTS,
            alignment.id,
            "Representation",
            message,
        );
        None
    }
}
