//! IfcSegmentedReferenceCurve: cant over a base curve.
//!
//! A segment's Location is (station, rise of the track centre), and its Axis is (0, sin ψ, cos ψ).
//! Both go to those of the next placement in step with the parent's curvature:
//! w = (κ(s) − κ(0))/(κ(L) − κ(0)). The standard gives the curvature no scale, and w needs none (U15).

use glam::DAffine3;

use super::Lowering;
use super::profile::Stationed;
use crate::error::{ErrorKind, Result};
use crate::geometry::{Cant, Centreline, Chain, HeightReference, Law, Ramp, Segment, Series};
use crate::model::record::Record;

impl Lowering {
    pub(super) fn reference_curve(
        &mut self,
        curve: &Record,
        rail_head_distance: Option<f64>,
    ) -> Result<Centreline> {
        let base = self.base_curve(curve)?;
        let segments = self.stationed(curve)?;
        let is_tipped = |segment: &&Stationed| {
            segment.start.matrix3.z_axis.y.abs() > segment.start.matrix3.z_axis.z
        };
        if let Some(Stationed { record, .. }) = segments.iter().find(is_tipped) {
            self.warnings.push(record.assumption(
                "Placement",
                "the Axis banks the track by more than 45°; an upright track has the Axis (0,0,1)",
            ));
        }
        let rails = |frame: DAffine3| {
            Cant::rails(
                frame.translation.y,
                frame.matrix3.z_axis.y,
                rail_head_distance.unwrap_or(1.0),
            )
        };
        let mut links = Vec::new();
        for Stationed {
            record,
            start,
            end,
            stretch,
        } in &segments
        {
            let Some(curvature) = stretch.curvature(stretch.length) else {
                return Err(record.error(
                    ErrorKind::Unsupported,
                    "ParentCurve",
                    "a polynomial as the parent of a cant segment is not supported",
                ));
            };
            let ramp = normalised(curvature);
            if end.is_none() && ramp.is_some() {
                self.warnings.push(record.assumption("", "neither a next segment nor an EndPoint says where this ramp leads; the cant is held"));
            }
            let segment = Cant::new(
                rails(*start),
                rails(end.unwrap_or(*start)),
                ramp.unwrap_or(Law::Linear.ramp()),
            );
            links.push(Segment {
                start: start.translation.x,
                length: stretch.length,
                instance: Some(record.id),
                geometry: segment,
            });
        }
        Ok(Centreline {
            height_reference: HeightReference::TrackCentre,
            cant: Chain::new(links),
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
