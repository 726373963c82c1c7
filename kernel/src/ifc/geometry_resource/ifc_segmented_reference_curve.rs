//! IfcSegmentedReferenceCurve: cant over a BaseCurve. It is in IFC 4.3, and adds no WHERE rule to
//! those of IfcCompositeCurve.
//!
//! A segment's Location is (distance, rise of the track centre), and its Axis is (0, sin ψ, cos ψ).

use glam::DAffine3;

use super::ifc_gradient_curve::{SegmentWithEnd, read_segments};
use crate::file::{ErrorKind, Record, Result};
use crate::geometry::{Cant, Centreline, Chain, HeightReference, Law, Segment};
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
        for SegmentWithEnd {
            record,
            segment,
            end,
        } in &self.segments
        {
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

/// w(t), unless the curvature ends where it starts.
fn normalised(mut curvature: Series) -> Option<Ramp> {
    // The constant cancels, and would only cost digits.
    curvature.powers[0] = 0.0;
    let [start, middle, end] = [0.0, 0.5, 1.0].map(|t| curvature.at(t).0);
    let changes = (end - start).abs() > 1e-12 * start.abs().max(middle.abs());
    changes.then(|| curvature.plus(&[-start]).times(1.0 / (end - start)).into())
}
