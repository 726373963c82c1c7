//! IfcSegmentedReferenceCurve: cant over a BaseCurve. It is in IFC 4.3, and adds no WHERE rule to
//! those of IfcCompositeCurve.
//!
//! A segment's Location is (distance, rise of the track centre), and its Axis is (0, sin ψ, cos ψ).

use std::collections::HashSet;

use glam::DAffine3;

use super::ifc_curve_segment::ParentCurve;
use super::ifc_direction::direction;
use super::ifc_gradient_curve::{SegmentWithEnd, read_segments};
use crate::file::{Entity, ErrorKind, Record, Result};
use crate::geometry::{Cant, Centreline, Chain, HeightReference, Law, Segment};
use crate::ifc::kernel::represented_by;
use crate::ifc::reader::Reader;
use crate::numerics::{Ramp, Series};

/// The BaseCurve may be any curve, so the caller reads it.
pub(crate) struct IfcSegmentedReferenceCurve<'m> {
    record: Record<'m>,
    segments: Vec<SegmentWithEnd<'m>>,
}

impl<'m> IfcSegmentedReferenceCurve<'m> {
    pub fn read(record: &Record<'m>, reader: &mut Reader) -> Result<Self> {
        let segments = read_segments(record, reader)?;
        let is_tipped = |it: &&SegmentWithEnd| {
            let axis = it.segment.placement.matrix3.z_axis;
            axis.y.abs() > axis.z
        };
        if let Some(tipped) = segments.iter().find(is_tipped) {
            let message =
                "the Axis banks the track by more than 45°; an upright track has the Axis (0,0,1)";
            reader.assume(&tipped.record, "Placement", message);
        }
        Ok(Self {
            record: record.clone(),
            segments,
        })
    }

    /// Each level segment after which the track centre jumps, with the distance and the jump.
    /// The next must start within `reach` of its end, or the two do not meet at all.
    pub fn steps(&self, reach: f64, reader: &mut Reader) -> Vec<(u64, f64, f64)> {
        let step = |it: &SegmentWithEnd| {
            let distance = it.segment.placement.translation.x + it.segment.length();
            ((it.end?.translation.x - distance).abs() <= reach).then_some(())?;
            Some((it.record.id, distance, it.step(reader)?))
        };
        self.segments.iter().filter_map(step).collect()
    }

    // There is no printed form. The page says that the rise is in proportion to the parent's
    // curvature, and gives no factor (U15).

    /// Rise and bank go to those of the next placement in step with the parent's curvature:
    /// w = (κ(s) − κ(0))/(κ(L) − κ(0)), which needs no factor.
    pub fn exact(
        self,
        base: Centreline,
        rail_head_distance: Option<f64>,
        reader: &mut Reader,
    ) -> Result<Centreline> {
        let distance = rail_head_distance.unwrap_or(1.0);
        let rails = |at: DAffine3| Cant::rails(at.translation.y, at.matrix3.z_axis.y, distance);
        let mut cant = Vec::new();
        for it in &self.segments {
            let SegmentWithEnd {
                record,
                segment,
                end,
            } = it;
            let (start, length) = (segment.placement, segment.length());
            let Some(ramp) = segment.curvature(length).map(normalised) else {
                let message = "a polynomial as the parent of a cant segment is not supported";
                reader.leave_out(
                    &self.record,
                    record.error(ErrorKind::Unsupported, "ParentCurve", message),
                );
                continue;
            };
            if end.is_none() && ramp.is_some() {
                let message = "neither a next segment nor an EndPoint says where this ramp leads; the cant is held";
                reader.assume(record, "", message);
            }
            let is_level = it.step(reader).is_some();
            let end = end.filter(|_| !is_level);
            let ramp = ramp.unwrap_or(Law::Linear.ramp());
            cant.push(Segment {
                start: start.translation.x,
                length,
                instance: Some(record.id),
                geometry: Cant::new(rails(start), rails(end.unwrap_or(start)), ramp),
            });
        }
        Ok(Centreline {
            height_reference: HeightReference::TrackCentre,
            cant: Chain::new(cant),
            rail_head_distance,
            ..base
        })
    }
}

impl SegmentWithEnd<'_> {
    /// How far above a level IfcLine the next placement lies, unless the line is a ramp to it.
    ///
    /// Older files write a linear ramp as a sloping line. A ramp about the track centre is level
    /// whoever writes it, and so is no step either.
    fn step(&self, reader: &mut Reader) -> Option<f64> {
        let (start, length) = (self.segment.placement, self.segment.length());
        let rise = self.end?.translation.y - start.translation.y;
        let is_line = matches!(self.segment.parent_curve, ParentCurve::Line);
        (is_line && rise.abs() > reader.precision).then_some(())?;
        let own_slope = || {
            let line = self.record.entity("ParentCurve", Entity::IfcLine).ok()?;
            let vector = line.entity("Dir", Entity::IfcVector).ok()?;
            Some(direction(&vector, "Orientation").ok()?.y)
        };
        let slope = start
            .matrix3
            .x_axis
            .y
            .abs()
            .max(own_slope().unwrap_or(0.0).abs());
        (slope * length <= reader.precision).then_some(())?;
        if length > 0.0 && represents_ramp(&self.record) {
            let message = "this level IfcLine represents a LINEARTRANSITION, and is read as a ramp to the next placement";
            reader.assume(&self.record, "ParentCurve", message);
            return None;
        }
        Some(rise)
    }
}

/// Whether a curve segment is in the representation of a cant segment that is a linear ramp.
fn represents_ramp(segment: &Record) -> bool {
    struct Ramps(HashSet<u64>);
    let model = segment.model;
    let is_ramp = |wrapper: &Record| {
        let parameters = wrapper.entity("DesignParameters", Entity::IfcAlignmentCantSegment);
        parameters.is_ok_and(|it| it.enumeration("PredefinedType") == Ok("LINEARTRANSITION"))
    };
    let ramps = model.cache.get_or_init(|| {
        let wrappers = model
            .ids_of(Entity::IfcAlignmentSegment)
            .filter_map(|id| model.record(id).ok());
        Ramps(
            wrappers
                .filter(is_ramp)
                .flat_map(|it| represented_by(&it))
                .collect(),
        )
    });
    ramps.0.contains(&segment.id)
}

/// w(t), unless the curvature ends where it starts.
fn normalised(mut curvature: Series) -> Option<Ramp> {
    // The constant cancels, and would only cost digits.
    curvature.powers[0] = 0.0;
    let [start, middle, end] = [0.0, 0.5, 1.0].map(|t| curvature.at(t).0);
    let changes = (end - start).abs() > 1e-12 * start.abs().max(middle.abs());
    changes.then(|| curvature.plus(&[-start]).times(1.0 / (end - start)).into())
}
