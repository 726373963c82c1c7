//! The segments of an alignment's horizontal, vertical and cant, in any release.

use super::design::{CantSegment, Design, HorizontalSegment, SegmentHeader, VerticalSegment};
use super::formulas::{CantFormulas, Hole, HorizontalFormulas, VerticalFormulas};
use super::geometric_constraint_resource::{
    IfcAlignmentCantSegment, IfcAlignmentHorizontalSegment, IfcAlignmentVerticalSegment, header,
    ifc_alignment_2d_cant, ifc_alignment_2d_horizontal, ifc_alignment_2d_vertical,
};
use super::measure_resource::Units;
use super::product_extension::{
    AlignmentParts, Stretch, design_parameters, nested_segments, origins, rail_head_distance,
};
use super::reader::Reader;
use crate::file::{Entity, ErrorKind, Finding, Model, Record, Result};

/// A segment whose length is below 0 by no more than this many metres was meant to have none.
const ROUNDED_ZERO: f64 = 0.01;

#[derive(Default)]
pub(crate) struct Layouts {
    pub horizontal: Vec<(SegmentHeader, Box<dyn HorizontalFormulas>)>,
    pub vertical: Vec<(SegmentHeader, Box<dyn VerticalFormulas>)>,
    pub cant: Vec<(SegmentHeader, Box<dyn CantFormulas>)>,
    pub rail_head_distance: Option<f64>,
    /// The StartDistAlong that the vertical and the cant have where the plan starts.
    pub origins: [f64; 2],
}

impl Layouts {
    /// Reads all that is sound, and tells `reader` what is not.
    pub fn read(parts: &AlignmentParts, owner: &Record, reader: &mut Reader) -> Result<Self> {
        let (model, mut layouts) = (owner.model, Self::default());
        let horizontal = model.record(parts.horizontal.unwrap_or(owner.id))?;
        let listed = if let Some(length) = reader.straight_length(horizontal.id) {
            let straight = Box::new(Hole(length / reader.units.metres));
            layouts
                .horizontal
                .push((SegmentHeader::default(), straight));
            Vec::new()
        } else {
            segments(&horizontal)?
        };
        for segment in listed {
            let added = segment
                .clone()
                .and_then(|segment| layouts.add_listed(&horizontal, &segment, reader));
            if reader.or_leave_out_of_plan(owner, added)?.is_none() {
                let length = segment.ok().and_then(|segment| stated_length(&segment));
                let Some(length) =
                    length.filter(|length| reader.units.length(*length) >= -ROUNDED_ZERO)
                else {
                    break;
                };
                layouts
                    .horizontal
                    .push((SegmentHeader::default(), Box::new(Hole(length.max(0.0)))));
            }
        }
        if layouts.horizontal.is_empty() {
            let empty = horizontal.error(ErrorKind::Invalid, "", "the horizontal has no segments");
            return Err(reader.plan_error.take().unwrap_or(empty));
        }
        for id in [parts.vertical, parts.cant].into_iter().flatten() {
            let added = model.record(id).and_then(|layout| {
                if Some(id) == parts.cant {
                    layouts.rail_head_distance = Some(rail_head_distance(&layout)?);
                }
                for segment in segments(&layout)? {
                    let added =
                        segment.and_then(|segment| layouts.add_listed(&layout, &segment, reader));
                    reader.or_leave_out(owner, added)?;
                }
                Ok(())
            });
            reader.or_leave_out(owner, added)?;
        }
        if horizontal.get("StartDistAlong").is_some() {
            layouts.origins = layouts.origins(&horizontal, reader);
        }
        Ok(layouts)
    }

    fn origins(&self, horizontal: &Record, reader: &mut Reader) -> [f64; 2] {
        let units = reader.units;
        let length = self
            .horizontal
            .iter()
            .map(|(_, it)| it.exact().segment_length);
        let vertical = self.vertical.iter().map(|(_, it)| it.exact());
        let vertical = vertical.map(|it| [it.start_dist_along, it.horizontal_length]);
        let cant = self.cant.iter().map(|(_, it)| it.exact());
        let cant = cant.map(|it| [it.start_dist_along, it.horizontal_length]);
        let metres = |values: [f64; 2]| values.map(|value| units.length(value));
        let stretches = [
            Stretch::over(vertical.map(metres)),
            Stretch::over(cant.map(metres)),
        ];
        origins(horizontal, units.length(length.sum()), stretches, reader)
    }

    fn add_listed(&mut self, layout: &Record, segment: &Record, reader: &mut Reader) -> Result<()> {
        match design_parameters(layout, segment)? {
            Some(parameters) => self.add(&parameters, Some(segment.id), &mut reader.warnings),
            None => self.add(segment, None, &mut reader.warnings),
        }
    }

    /// Appends a segment of any release to the list that it belongs in.
    fn add(
        &mut self,
        segment: &Record,
        wrapper: Option<u64>,
        warnings: &mut Vec<Finding>,
    ) -> Result<()> {
        let header = SegmentHeader {
            wrapper,
            ..header(segment)
        };
        match segment.entity {
            Entity::IfcAlignment2DHorizontalSegment => self
                .horizontal
                .push(ifc_alignment_2d_horizontal::segment(segment, warnings)?),
            Entity::IfcAlignmentHorizontalSegment => {
                let segment = IfcAlignmentHorizontalSegment::read(segment, warnings)?;
                self.horizontal.push((header, Box::new(segment)));
            }
            Entity::IfcAlignmentVerticalSegment => {
                let segment = IfcAlignmentVerticalSegment::read(segment, warnings)?;
                self.vertical.push((header, Box::new(segment)));
            }
            Entity::IfcAlignmentCantSegment => {
                let segment = IfcAlignmentCantSegment::read(segment, warnings)?;
                self.cant.push((header, Box::new(segment)));
            }
            entity if entity.is_a(Entity::IfcAlignment2DCantSegment) => self
                .cant
                .push((header, ifc_alignment_2d_cant::segment(segment)?)),
            _ => self.vertical.push((
                header,
                ifc_alignment_2d_vertical::segment(segment, warnings)?,
            )),
        }
        Ok(())
    }

    /// The exact forms of the segments.
    pub fn design(self, units: Units) -> Design {
        let mut design = Design {
            units,
            rail_head_distance: self.rail_head_distance,
            ..Design::default()
        };
        self.append_to(&mut design);
        design
    }

    fn append_to(self, design: &mut Design) {
        for (header, segment) in self.horizontal {
            let exact = segment.exact();
            design
                .horizontal
                .push(HorizontalSegment { header, ..exact });
        }
        for (header, segment) in self.vertical {
            let exact = segment.exact();
            design.vertical.push(VerticalSegment {
                header,
                start_dist_along: exact.start_dist_along - self.origins[0],
                ..exact
            });
        }
        for (header, segment) in self.cant {
            let exact = segment.exact();
            design.cant.push(CantSegment {
                header,
                start_dist_along: exact.start_dist_along - self.origins[1],
                ..exact
            });
        }
    }
}

/// What a layout lists, in order.
fn segments<'m>(layout: &Record<'m>) -> Result<Vec<Result<Record<'m>>>> {
    let listed = match layout.entity {
        Entity::IfcAlignment2DHorizontal => Entity::IfcAlignment2DHorizontalSegment,
        Entity::IfcAlignment2DVertical => Entity::IfcAlignment2DVerticalSegment,
        Entity::IfcAlignment2DCant => Entity::IfcAlignment2DCantSegment,
        _ => return Ok(nested_segments(layout)),
    };
    Ok(layout.entities("Segments", listed)?.collect())
}

/// The SegmentLength of a horizontal segment, whatever else is wrong with it.
fn stated_length(segment: &Record) -> Option<f64> {
    let inner = segment
        .get("DesignParameters")
        .or(segment.get("CurveGeometry"));
    let id = inner.map_or(Some(segment.id), |inner| inner.reference())?;
    segment.model.record(id).ok()?.number("SegmentLength").ok()
}

impl Design {
    /// Appends a segment of any release to the list that it belongs in.
    pub fn add(
        &mut self,
        segment: &Record,
        wrapper: Option<u64>,
        warnings: &mut Vec<Finding>,
    ) -> Result<()> {
        let mut layouts = Layouts::default();
        layouts.add(segment, wrapper, warnings)?;
        layouts.append_to(self);
        Ok(())
    }
}

impl AlignmentParts {
    /// The segments, all of which must be sound, or `None` if there is no horizontal.
    pub(crate) fn design(&self, model: &Model, mut reader: Reader) -> Result<Option<Design>> {
        let Some(horizontal) = self.horizontal else {
            return Ok(None);
        };
        let layouts = Layouts::read(self, &model.record(horizontal)?, &mut reader)?;
        let error = reader.left_out.into_iter().next();
        error.map_or(Ok(Some(layouts.design(reader.units))), Err)
    }
}

impl Model {
    /// The segments of an alignment, unless it has only a geometry layer.
    #[doc(hidden)]
    pub fn design(&self, id: u64) -> Result<Option<Design>> {
        self.parts(id)?.design(self, Reader::new(self)?)
    }
}
