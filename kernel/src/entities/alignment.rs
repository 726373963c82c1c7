//! Finding the parts of an alignment, and reading its segments.

use super::{layout, legacy};
use crate::design::{Design, SegmentHeader};
use crate::error::{ErrorKind, Result};
use crate::finding::Finding;
use crate::instance::Value;
use crate::limits;
use crate::model::{Model, record::Record};
use crate::schema::Entity;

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

/// The attributes after those of IfcProduct, which drafts of the standard filled in different ways.
fn own_values<'a>(product: &'a Record) -> &'a [Value] {
    product
        .values
        .get(Entity::IfcProduct.attributes(product.model.schema()).len()..)
        .unwrap_or_default()
}

impl AlignmentParts {
    /// The parts of an IfcAlignment, or of a container that stands for a part of one.
    pub(crate) fn of(record: &Record, warnings: &mut Vec<Finding>) -> Result<Self> {
        let mut parts = Self::default();
        match record.entity {
            Entity::IfcAlignment2DHorizontal | Entity::IfcAlignmentHorizontal => {
                parts.horizontal = Some(record.id)
            }
            Entity::IfcLinearAxisWithInclination => {
                parts.add_axis(
                    &record.entity("Directrix", Entity::IfcAlignmentCurve)?,
                    &mut Vec::new(),
                )?;
                parts.cant = Some(record.entity("Inclinating", Entity::IfcAlignment2DCant)?.id);
            }
            Entity::IfcAlignmentCurve => parts.add_axis(record, warnings)?,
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

    fn add_axis(&mut self, curve: &Record, warnings: &mut Vec<Finding>) -> Result<()> {
        self.horizontal = Some(
            curve
                .entity("Horizontal", Entity::IfcAlignment2DHorizontal)?
                .id,
        );
        self.vertical = curve.optional("Vertical", |curve, name| {
            Ok(curve.entity(name, Entity::IfcAlignment2DVertical)?.id)
        })?;
        if let [first, others @ ..] = curve.model.inclinations(curve.id) {
            self.cant = Some(
                curve
                    .model
                    .record(*first)?
                    .entity("Inclinating", Entity::IfcAlignment2DCant)?
                    .id,
            );
            if !others.is_empty() {
                warnings.push(curve.assumption(
                    "",
                    format!("several cants have this curve as Directrix; that of #{first} is used"),
                ));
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

    /// The segments, or `None` if there is no horizontal.
    pub(crate) fn design(
        &self,
        model: &Model,
        warnings: &mut Vec<Finding>,
    ) -> Result<Option<Design>> {
        let Some(horizontal) = self.horizontal else {
            return Ok(None);
        };
        let mut design = Design {
            units: model.project()?.units,
            ..Design::default()
        };
        for container in [Some(horizontal), self.vertical, self.cant]
            .into_iter()
            .flatten()
        {
            add_segments(&mut design, &model.record(container)?, warnings)?;
        }
        if design.horizontal.is_empty() {
            return Err(model.record(horizontal)?.error(
                ErrorKind::Invalid,
                "",
                "the horizontal has no segments",
            ));
        }
        design.rail_head_distance = self.rail_head_distance(model);
        if let (Some(cant), None) = (self.cant, design.rail_head_distance) {
            return Err(model
                .record(cant)?
                .invalid("RailHeadDistance", "must be a number above 0"));
        }
        Ok(Some(design))
    }

    /// In the file's units.
    pub(crate) fn rail_head_distance(&self, model: &Model) -> Option<f64> {
        let cant = model.record(self.cant?).ok()?;
        let stated = cant
            .number("RailHeadDistance")
            .ok()
            .or_else(|| own_values(&cant).iter().find_map(Value::number));
        stated.filter(|distance| *distance > 0.0)
    }
}

/// The curves in a product's representations, each with a rank: the lowest says the most.
fn representing_curves(product: &Record) -> Vec<(u64, u8)> {
    let Ok(shape) = product.entity("Representation", Entity::IfcProductRepresentation) else {
        return Vec::new();
    };
    let mut curves = Vec::new();
    for representation in shape
        .entities("Representations", Entity::IfcRepresentation)
        .into_iter()
        .flatten()
        .flatten()
    {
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

fn add_segments(
    design: &mut Design,
    container: &Record,
    warnings: &mut Vec<Finding>,
) -> Result<()> {
    let legacy_segment = match container.entity {
        Entity::IfcAlignment2DHorizontal => Entity::IfcAlignment2DHorizontalSegment,
        Entity::IfcAlignment2DVertical => Entity::IfcAlignment2DVerticalSegment,
        Entity::IfcAlignment2DCant => Entity::IfcAlignment2DCantSegment,
        Entity::IfcAlignmentHorizontal => {
            return add_nested(
                design,
                container,
                Entity::IfcAlignmentHorizontalSegment,
                warnings,
            );
        }
        Entity::IfcAlignmentVertical => {
            return add_nested(
                design,
                container,
                Entity::IfcAlignmentVerticalSegment,
                warnings,
            );
        }
        _ => return add_nested(design, container, Entity::IfcAlignmentCantSegment, warnings),
    };
    container
        .entities("Segments", legacy_segment)?
        .try_for_each(|segment| design.add(&segment?, None, warnings))
}

fn add_nested(
    design: &mut Design,
    layout: &Record,
    parameters: Entity,
    warnings: &mut Vec<Finding>,
) -> Result<()> {
    let mut wrappers = Vec::new();
    for child in layout.model.children(layout.id) {
        let (id, kind) = child?;
        wrappers.extend((kind == Entity::IfcAlignmentSegment).then_some(id));
    }
    // Early release candidates list the segments in an attribute instead.
    if wrappers.is_empty() {
        let listed = own_values(layout)
            .iter()
            .find_map(Value::items)
            .unwrap_or_default();
        wrappers.extend(listed.iter().filter_map(Value::reference));
    }
    for id in wrappers {
        let wrapper = layout.model.record(id)?;
        if wrapper.entity == parameters {
            design.add(&wrapper, None, warnings)?;
        } else {
            design.add(
                &wrapper.entity("DesignParameters", parameters)?,
                Some(id),
                warnings,
            )?;
        }
    }
    Ok(())
}

impl Design {
    /// Appends a segment of any kind and dialect to the list that it belongs in.
    pub fn add(
        &mut self,
        segment: &Record,
        wrapper: Option<u64>,
        warnings: &mut Vec<Finding>,
    ) -> Result<()> {
        fn push<T>(
            list: &mut Vec<T>,
            segment: T,
            header: fn(&mut T) -> &mut SegmentHeader,
        ) -> &mut SegmentHeader {
            header(list.push_mut(segment))
        }
        let header = match segment.entity {
            Entity::IfcAlignment2DHorizontalSegment => push(
                &mut self.horizontal,
                legacy::horizontal_segment(segment, warnings)?,
                |s| &mut s.header,
            ),
            Entity::IfcAlignmentHorizontalSegment => push(
                &mut self.horizontal,
                layout::horizontal_segment(segment, warnings)?,
                |s| &mut s.header,
            ),
            Entity::IfcAlignmentVerticalSegment => push(
                &mut self.vertical,
                layout::vertical_segment(segment, warnings)?,
                |s| &mut s.header,
            ),
            Entity::IfcAlignmentCantSegment => push(
                &mut self.cant,
                layout::cant_segment(segment, warnings)?,
                |s| &mut s.header,
            ),
            kind if kind.is_a(Entity::IfcAlignment2DCantSegment) => {
                push(&mut self.cant, legacy::cant_segment(segment)?, |s| {
                    &mut s.header
                })
            }
            _ => push(
                &mut self.vertical,
                legacy::vertical_segment(segment, warnings)?,
                |s| &mut s.header,
            ),
        };
        header.wrapper = header.wrapper.or(wrapper);
        Ok(())
    }
}
