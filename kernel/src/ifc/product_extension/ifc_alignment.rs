//! IfcAlignment: a road or railway, described by layouts, by a curve, or by both. It is in every
//! release since IFC4X1. Until IFC4X3_RC1 its Axis holds the layouts; later it nests them.

use crate::file::{Entity, Error, ErrorKind, Finding, Record, Result, Value, limits};
use crate::ifc::geometric_constraint_resource::IfcAlignmentCurve;
use crate::ifc::kernel::{own_values, representations};
use crate::ifc::reader::Reader;

/// One of the two descriptions that IFC 4.3 gives of an alignment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layer {
    /// The design parameters: IfcAlignmentHorizontalSegment and its like, or the legacy segments.
    Layout,
    /// The curves that represent the alignment: IfcCompositeCurve and its subtypes, or a polyline.
    Geometry,
}

/// What an instance that stands for a curve is evaluated from.
pub(crate) enum Description<'m> {
    Layouts(AlignmentParts),
    Curve(Record<'m>),
}

pub(crate) struct IfcAlignment<'m> {
    pub parts: AlignmentParts,
    /// The layer that was asked for.
    pub description: Description<'m>,
}

impl<'m> IfcAlignment<'m> {
    /// Without a `layer`, the layout is taken where there is one.
    pub fn read(alignment: &Record<'m>, layer: Option<Layer>, reader: &mut Reader) -> Result<Self> {
        let model = alignment.model;
        let parts = AlignmentParts::of(alignment, &mut reader.warnings)?;
        let syntax =
            model.index.loss.as_ref().map(|problem| {
                format!("line {}: {}", model.line_at(problem.span), problem.message)
            });
        let relation = model.relations().unreadable.as_ref().map(Error::to_string);
        if let Some(unreadable) = relation.or(syntax) {
            let message = format!(
                "something that may belong to this alignment cannot be read ({unreadable})"
            );
            reader.assume(alignment, "", message);
        }
        let lacks =
            |kind, what| Err(alignment.error(kind, "", format!("the alignment has {what}")));
        let description = match (layer, parts.horizontal, parts.geometry) {
            (None | Some(Layer::Layout), Some(_), _) => Description::Layouts(parts),
            (None | Some(Layer::Geometry), _, Some(curve)) => {
                Description::Curve(model.record(curve)?)
            }
            (_, None, None) => {
                return lacks(
                    ErrorKind::Invalid,
                    "neither a horizontal layout nor a curve",
                );
            }
            (_, None, _) => return lacks(ErrorKind::NotFound, "no layout, only a geometry layer"),
            _ => return lacks(ErrorKind::NotFound, "no geometry layer, only a layout"),
        };
        Ok(Self { parts, description })
    }
}

/// The alignment whose ObjectPlacement applies: a child without one lies where its parent does.
pub(crate) fn placed_alignment<'m>(alignment: &Record<'m>) -> Result<Record<'m>> {
    match alignment.model.parent_alignment(alignment.id) {
        Some(parent) if alignment.get("ObjectPlacement").is_none() => {
            alignment.model.record(parent)
        }
        _ => Ok(alignment.clone()),
    }
}

/// The instances that an alignment is made of.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct AlignmentParts {
    /// IfcAlignment2DHorizontal or IfcAlignmentHorizontal
    pub horizontal: Option<u64>,
    /// IfcAlignment2DVertical or IfcAlignmentVertical
    pub vertical: Option<u64>,
    /// IfcAlignment2DCant or IfcAlignmentCant
    pub cant: Option<u64>,
    /// The richest curve that represents it or its layouts, or a legacy Axis that is a plain curve.
    pub geometry: Option<u64>,
}

impl AlignmentParts {
    /// Whether instances of `entity` hold layouts without being an alignment.
    pub(crate) fn are_held_by(entity: Entity) -> bool {
        matches!(
            entity,
            Entity::IfcAlignmentCurve
                | Entity::IfcAlignment2DHorizontal
                | Entity::IfcAlignmentHorizontal
                | Entity::IfcLinearAxisWithInclination
        )
    }

    /// The parts of an IfcAlignment, or of a container that stands for a part of one.
    pub(crate) fn of(record: &Record, warnings: &mut Vec<Finding>) -> Result<Self> {
        let mut parts = Self::default();
        match record.entity {
            Entity::IfcAlignment2DHorizontal | Entity::IfcAlignmentHorizontal => {
                parts.horizontal = Some(record.id)
            }
            Entity::IfcLinearAxisWithInclination | Entity::IfcAlignmentCurve => {
                let curve = IfcAlignmentCurve::read(record, warnings)?;
                (parts.horizontal, parts.vertical, parts.cant) =
                    (Some(curve.horizontal), curve.vertical, curve.cant);
            }
            _ => {
                parts.add_legacy(record, warnings)?;
                parts.add_layouts(record, warnings)?;
            }
        }
        Ok(parts)
    }

    /// The Axis or, in the drafts of 2015, the horizontal and vertical themselves.
    fn add_legacy(&mut self, alignment: &Record, warnings: &mut Vec<Finding>) -> Result<()> {
        for value in own_values(alignment)
            .iter()
            .filter(|value| value.reference().is_some())
        {
            let part = alignment.follow("Axis", value, Entity::IfcGeometricRepresentationItem)?;
            match part.entity {
                Entity::IfcAlignment2DHorizontal => self.horizontal = Some(part.id),
                Entity::IfcAlignment2DVertical => self.vertical = Some(part.id),
                Entity::IfcAlignmentCurve | Entity::IfcLinearAxisWithInclination => {
                    *self = Self::of(&part, warnings)?
                }
                _ => self.geometry = Some(alignment.follow("Axis", value, Entity::IfcCurve)?.id),
            }
        }
        Ok(())
    }

    fn add_layouts(&mut self, alignment: &Record, warnings: &mut Vec<Finding>) -> Result<()> {
        let model = alignment.model;
        for child in model.children(alignment.id) {
            let (slot, id, kind) = match child {
                Ok((id, kind @ Entity::IfcAlignmentHorizontal)) => (&mut self.horizontal, id, kind),
                Ok((id, kind @ Entity::IfcAlignmentVertical)) => (&mut self.vertical, id, kind),
                Ok((id, kind @ Entity::IfcAlignmentCant)) => (&mut self.cant, id, kind),
                Ok(_) => continue,
                Err(error) => {
                    warnings.push(alignment.assumption(
                        "",
                        format!(
                            "a part of the alignment may be missing: {}",
                            error.message()
                        ),
                    ));
                    continue;
                }
            };
            let first = *slot.get_or_insert(id);
            if first != id {
                warnings.push(alignment.assumption(
                    "",
                    format!("#{id} is a second {}; #{first} is used", kind.name()),
                ));
            }
        }
        let owners = [
            Some(alignment.id),
            self.cant,
            self.vertical,
            self.horizontal,
        ]
        .into_iter()
        .flatten();
        let curves = owners
            .filter_map(|owner| model.record(owner).ok())
            .flat_map(|owner| representing_curves(&owner));
        self.geometry = self
            .geometry
            .or(curves.min_by_key(|(_, rank)| *rank).map(|(id, _)| id));
        self.inherit(alignment);
        Ok(())
    }

    /// A child alignment that has only a vertical or a cant shares the rest with its parent.
    fn inherit(&mut self, alignment: &Record) {
        let model = alignment.model;
        let ancestors = std::iter::successors(model.parent_alignment(alignment.id), |id| {
            model.parent_alignment(*id)
        });
        for ancestor in ancestors.take(limits::REFERENCE_DEPTH) {
            if self.horizontal.is_some() || self.vertical.or(self.cant).is_none() {
                return;
            }
            let first = |wanted| model.first_layout(ancestor, wanted);
            self.horizontal = first(Entity::IfcAlignmentHorizontal);
            self.vertical = self.vertical.or(first(Entity::IfcAlignmentVertical));
        }
    }
}

/// The curves in a product's representations, each with a rank: the lowest says the most.
fn representing_curves(product: &Record) -> Vec<(u64, u8)> {
    let mut curves = Vec::new();
    for representation in representations(product) {
        let is = |attribute, wanted: &str| {
            representation
                .text(attribute)
                .is_some_and(|text| text.eq_ignore_ascii_case(wanted))
        };
        let (is_axis, is_3d) = (
            is("RepresentationIdentifier", "Axis"),
            is("RepresentationType", "Curve3D"),
        );
        for id in representation
            .items("Items")
            .unwrap_or_default()
            .iter()
            .filter_map(Value::reference)
        {
            // An unknown or missing item counts where a curve must be, so that it gets named.
            let rank = match product.model.entity_of(id).unwrap_or(Entity::Other) {
                Entity::IfcSegmentedReferenceCurve => 0,
                Entity::IfcGradientCurve => 1,
                kind if kind.is_a(Entity::IfcCurve) || (kind == Entity::Other && is_axis) => {
                    5 - 2 * u8::from(is_3d) - u8::from(is_axis)
                }
                _ => continue,
            };
            curves.push((id, rank));
        }
    }
    curves
}
