//! A curve that things are placed along.

use std::sync::OnceLock;

use glam::{DAffine3, DVec3};

use super::{HeightReference, OffsetCurve, Sample, frame};
use crate::numerics::{ArcLength, Sum};

/// Frames whose axes differ by less are the same, and meet without a kink.
const SMOOTH: f64 = 1e-10;

/// Why a curve has no frame at a distance.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NoFrame {
    OffTheCurve,
    /// The curve has a profile, but not there.
    NoHeight,
    /// The tangent is plumb, or there is none.
    NoLeft,
}

#[derive(Debug)]
pub struct BasisCurve {
    pub curve: OffsetCurve,
    /// Whether the frame rolls with the cant.
    is_banked: bool,
    /// Every distance at which the frame may jump, ascending.
    joints: Vec<f64>,
    /// From joint to joint: the distance and the other length at the start, and the table from there.
    other_lengths: OnceLock<Option<Vec<(f64, f64, ArcLength)>>>,
}

impl BasisCurve {
    /// A reference curve is banked in any case.
    pub fn new(curve: OffsetCurve, is_banked: bool) -> Self {
        let (basis, tolerance) = (&curve.basis, curve.basis.tolerance);
        let mut joints: Vec<f64> = (basis.path.joints(tolerance))
            .chain(basis.profile.joints(tolerance))
            .chain(basis.cant.joints(tolerance))
            .chain(curve.value_distances())
            .filter(|joint| *joint > 0.0 && *joint < basis.length())
            .collect();
        joints.sort_by(f64::total_cmp);
        joints.dedup();
        Self {
            is_banked: is_banked || basis.height_reference == HeightReference::TrackCentre,
            curve,
            joints,
            other_lengths: OnceLock::new(),
        }
    }

    pub fn length(&self) -> f64 {
        self.curve.basis.length()
    }

    pub fn is_on(&self, distance: f64) -> bool {
        let tolerance = self.curve.basis.tolerance;
        (-tolerance..=self.length() + tolerance).contains(&distance)
    }

    /// What the curve counts towards `limits::PIECES_PER_CURVE`, at the least.
    pub fn weight(&self) -> usize {
        let path = self.curve.basis.path.segments().iter();
        self.joints.len() + path.map(|it| it.geometry.shape.weight()).sum::<usize>()
    }

    /// The point at `distance`, with tangent, left and up. Within the tolerance after a kink, the
    /// axes are those of the earlier segment.
    pub fn frame(&self, distance: f64) -> Result<DAffine3, NoFrame> {
        let (here, bank) = self.sample(distance)?;
        let (sample, bank) = self.before_kink(distance).unwrap_or((here, bank));
        let point = DVec3::new(here.x, here.y, here.z.unwrap_or(0.0));
        // The tangent loses its length where a square overflows or underflows.
        let tangent = Some(tangent(&sample)).filter(|it| (it.length_squared() - 1.0).abs() <= 1e-9);
        tangent
            .and_then(|tangent| frame(point, tangent, bank))
            .ok_or(NoFrame::NoLeft)
    }

    /// The sample, and the angle by which the frame is rolled.
    fn sample(&self, distance: f64) -> Result<(Sample, f64), NoFrame> {
        let sample = self.curve.at(distance).ok_or(NoFrame::OffTheCurve)?;
        if sample.z.is_none() && !self.curve.basis.profile.segments().is_empty() {
            return Err(NoFrame::NoHeight);
        }
        Ok((
            sample,
            sample.bank.filter(|_| self.is_banked).unwrap_or(0.0),
        ))
    }

    fn before_kink(&self, distance: f64) -> Option<(Sample, f64)> {
        // A chain takes the later segment from a few roundings before a joint.
        let rounding = 16.0 * f64::EPSILON * distance.abs();
        let from = distance - self.curve.basis.tolerance;
        let near = self.joints[self.joints.partition_point(|joint| *joint < from)..].iter();
        // Plan, profile, cant and offsets each have one joint there, unless a segment is shorter than the tolerance.
        let mut near = near
            .take(8)
            .take_while(|joint| **joint <= distance + rounding);
        near.find_map(|joint| {
            let (before, after) = (
                self.sample(joint - rounding).ok()?,
                self.sample(*joint).ok()?,
            );
            let jump = tangent(&before.0).distance(tangent(&after.0)) + (before.1 - after.1).abs();
            (jump > SMOOTH).then_some(before)
        })
    }

    /// The distance at which the curve is `length` long in plan.
    pub fn distance_at_plan_length(&self, length: f64) -> Option<f64> {
        if self.is_path() {
            self.distance_at_other_length(length)
        } else {
            Some(length)
        }
    }

    /// The distance at which the curve is `length` long in space.
    pub fn distance_at_slope_length(&self, length: f64) -> Option<f64> {
        if self.is_path() {
            Some(length)
        } else {
            self.distance_at_other_length(length)
        }
    }

    /// Whether its distance is arc length in space.
    pub fn is_path(&self) -> bool {
        self.curve.basis.height_reference == HeightReference::Path
    }

    /// How fast the length that is not the curve's own distance grows with that distance.
    fn speed(&self, distance: f64) -> f64 {
        match self.curve.basis.at(distance) {
            Some(sample) if self.is_path() => sample.tx.hypot(sample.ty),
            sample => sample
                .and_then(|it| it.gradient)
                .map_or(1.0, |g| g.hypot(1.0)),
        }
    }

    /// Beyond an end the two lengths grow alike. `None` if the numbers overflow.
    fn distance_at_other_length(&self, length: f64) -> Option<f64> {
        let tables = self.other_lengths.get_or_init(|| {
            let (mut start, mut total) = (0.0, Sum::default());
            let ends = self.joints.iter().copied().chain([self.length()]);
            ends.map(|end| {
                let (from, before) = (std::mem::replace(&mut start, end), total.total());
                let table = ArcLength::new(|v| self.speed(from + v), end - from).ok()?;
                total.add(table.total());
                Some((from, before, table))
            })
            .collect()
        });
        let tables = tables.as_ref()?;
        let Some(reached) = tables
            .partition_point(|(_, before, _)| *before < length)
            .checked_sub(1)
        else {
            return Some(length);
        };
        let (from, before, table) = &tables[reached];
        let beyond = length - before - table.total();
        Some(if beyond >= 0.0 {
            self.joints.get(reached).copied().unwrap_or(self.length()) + beyond
        } else {
            from + table.parameter_at(|v| self.speed(from + v), length - before)
        })
    }
}

fn tangent(sample: &Sample) -> DVec3 {
    DVec3::new(sample.tx, sample.ty, sample.tz.unwrap_or(0.0))
}
