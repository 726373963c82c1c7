//! Finding the parts of an alignment, and reading its segments.

use super::{layout, legacy};
use crate::design::{Design, Origin};
use crate::error::{ErrorKind, Result};
use crate::finding::Finding;
use crate::instance::Value;
use crate::limits;
use crate::model::{Model, record::Record};
use crate::schema::Kind;

/// The instances that an alignment is made of.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Parts {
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
        .get(Kind::IfcProduct.attributes(product.model.schema()).len()..)
        .unwrap_or_default()
}

impl Parts {
    /// The parts of an IfcAlignment, or of a container that stands for a part of one.
    pub(crate) fn of(record: &Record, warnings: &mut Vec<Finding>) -> Result<Self> {
        let mut parts = Self::default();
        match record.kind {
            Kind::IfcAlignment2DHorizontal | Kind::IfcAlignmentHorizontal => {
                parts.horizontal = Some(record.id)
            }
            Kind::IfcLinearAxisWithInclination => {
                parts.add_axis(
                    &record.entity("Directrix", Kind::IfcAlignmentCurve)?,
                    &mut Vec::new(),
                )?;
                parts.cant = Some(record.entity("Inclinating", Kind::IfcAlignment2DCant)?.id);
            }
            Kind::IfcAlignmentCurve => parts.add_axis(record, warnings)?,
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
            let part = alignment.follow("Axis", value, Kind::IfcGeometricRepresentationItem)?;
            match part.kind {
                Kind::IfcAlignment2DHorizontal => self.horizontal = Some(part.id),
                Kind::IfcAlignment2DVertical => self.vertical = Some(part.id),
                Kind::IfcAlignmentCurve | Kind::IfcLinearAxisWithInclination => {
                    *self = Self::of(&part, warnings)?
                }
                _ => self.geometry = Some(alignment.follow("Axis", value, Kind::IfcCurve)?.id),
            }
        }
        Ok(())
    }

    fn add_axis(&mut self, curve: &Record, warnings: &mut Vec<Finding>) -> Result<()> {
        self.horizontal = Some(
            curve
                .entity("Horizontal", Kind::IfcAlignment2DHorizontal)?
                .id,
        );
        self.vertical = curve.optional("Vertical", |curve, name| {
            Ok(curve.entity(name, Kind::IfcAlignment2DVertical)?.id)
        })?;
        if let [first, others @ ..] = curve.model.inclinations(curve.id) {
            self.cant = Some(
                curve
                    .model
                    .record(*first)?
                    .entity("Inclinating", Kind::IfcAlignment2DCant)?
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
                Ok((id, kind @ Kind::IfcAlignmentHorizontal)) => (&mut self.horizontal, id, kind),
                Ok((id, kind @ Kind::IfcAlignmentVertical)) => (&mut self.vertical, id, kind),
                Ok((id, kind @ Kind::IfcAlignmentCant)) => (&mut self.cant, id, kind),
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
            self.horizontal = first(Kind::IfcAlignmentHorizontal);
            self.vertical = self.vertical.or(first(Kind::IfcAlignmentVertical));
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
    let Ok(shape) = product.entity("Representation", Kind::IfcProductRepresentation) else {
        return Vec::new();
    };
    let mut curves = Vec::new();
    for representation in shape
        .entities("Representations", Kind::IfcRepresentation)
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
            let rank = match product.model.kind_of(id).unwrap_or(Kind::Other) {
                Kind::IfcSegmentedReferenceCurve => 0,
                Kind::IfcGradientCurve => 1,
                kind if kind.is_a(Kind::IfcCurve) || (kind == Kind::Other && is_axis) => {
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
    let legacy_segment = match container.kind {
        Kind::IfcAlignment2DHorizontal => Kind::IfcAlignment2DHorizontalSegment,
        Kind::IfcAlignment2DVertical => Kind::IfcAlignment2DVerticalSegment,
        Kind::IfcAlignment2DCant => Kind::IfcAlignment2DCantSegment,
        Kind::IfcAlignmentHorizontal => {
            return add_nested(
                design,
                container,
                Kind::IfcAlignmentHorizontalSegment,
                warnings,
            );
        }
        Kind::IfcAlignmentVertical => {
            return add_nested(
                design,
                container,
                Kind::IfcAlignmentVerticalSegment,
                warnings,
            );
        }
        _ => return add_nested(design, container, Kind::IfcAlignmentCantSegment, warnings),
    };
    container
        .entities("Segments", legacy_segment)?
        .try_for_each(|segment| design.add(&segment?, None, warnings))
}

fn add_nested(
    design: &mut Design,
    layout: &Record,
    parameters: Kind,
    warnings: &mut Vec<Finding>,
) -> Result<()> {
    let mut wrappers = Vec::new();
    for child in layout.model.children(layout.id) {
        let (id, kind) = child?;
        wrappers.extend((kind == Kind::IfcAlignmentSegment).then_some(id));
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
        if wrapper.kind == parameters {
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
            origin: fn(&mut T) -> &mut Origin,
        ) -> &mut Origin {
            origin(list.push_mut(segment))
        }
        let origin = match segment.kind {
            Kind::IfcAlignment2DHorizontalSegment => push(
                &mut self.horizontal,
                legacy::horizontal_segment(segment, warnings)?,
                |s| &mut s.origin,
            ),
            Kind::IfcAlignmentHorizontalSegment => push(
                &mut self.horizontal,
                layout::horizontal_segment(segment, warnings)?,
                |s| &mut s.origin,
            ),
            Kind::IfcAlignmentVerticalSegment => push(
                &mut self.vertical,
                layout::vertical_segment(segment, warnings)?,
                |s| &mut s.origin,
            ),
            Kind::IfcAlignmentCantSegment => push(
                &mut self.cant,
                layout::cant_segment(segment, warnings)?,
                |s| &mut s.origin,
            ),
            kind if kind.is_a(Kind::IfcAlignment2DCantSegment) => {
                push(&mut self.cant, legacy::cant_segment(segment)?, |s| {
                    &mut s.origin
                })
            }
            _ => push(
                &mut self.vertical,
                legacy::vertical_segment(segment, warnings)?,
                |s| &mut s.origin,
            ),
        };
        origin.wrapper = origin.wrapper.or(wrapper);
        Ok(())
    }
}
