//! The right answers to a case, at the numbers that it asks at and between them.

use glam::{DAffine3, DVec3};
use ifc_gauge_kernel::{Curve, Model, Stationing};

use super::columns::FOOT;
use crate::cases::{self, Case, Verdict};
use crate::error::Result;
use crate::protocol::{Point, Question, Sample};
use crate::questions::curve::sampling;

/// What a spreadsheet's ten digits may lose of a distance.
pub(super) fn digits_lost(distance: f64) -> f64 {
    1e-6 + 1e-9 * distance.abs()
}

pub(super) struct Right<'c> {
    /// The expected values of the first reading that has any.
    pub asked: &'c [Sample],
    pub model: Option<Model>,
    /// The kernel's, if the case has one right curve and the kernel's passes through every expected point.
    pub curve: Option<Curve>,
    /// Unless stations are distances.
    pub stationing: Option<Stationing>,
    /// From map to project coordinates, if a curve's file has a map conversion.
    pub from_map: Option<DAffine3>,
    /// The size of the file's foot, if it is in feet or inches.
    pub foot: Option<f64>,
    joints: Vec<f64>,
    /// The joints at which either side may be given.
    jumps: Vec<f64>,
}

impl<'c> Right<'c> {
    pub(super) fn of(case: &'c Case) -> Result<Self> {
        let request = case.request()?;
        let reading = case.readings.iter().find(|reading| !reading.rejects());
        let asked = reading.map_or(&[][..], |reading| &reading.samples);
        let model = Model::from_bytes(&case.name, request.file.clone()).ok();
        let of_curve = model
            .as_ref()
            .filter(|_| request.question == Question::Curve);
        let curve = of_curve
            .and_then(|model| request.curve_in(model).ok())
            .filter(|curve| case.verdict == Verdict::Valid && sampling::meets(curve, asked));
        let joints = curve.as_ref().map(Curve::joints).unwrap_or_default();
        let mut jumps = joints.clone();
        jumps.retain(|joint| curve.as_ref().is_some_and(|it| cases::jumps(it, *joint)));
        let is_distance = |stationing: &Stationing| {
            joints
                .iter()
                .all(|joint| stationing.station_at(*joint).is_ok_and(|it| it == *joint))
        };
        let metres = model.as_ref().and_then(|it| it.project().ok());
        let metres = metres.map_or(1.0, |project| project.units.metres);
        Ok(Self {
            asked,
            stationing: of_curve
                .and_then(|model| model.stationing(request.curve).ok())
                .filter(|stationing| !is_distance(stationing)),
            from_map: of_curve.and_then(from_map),
            foot: [metres, 12.0 * metres]
                .into_iter()
                .find(|it| (it / FOOT - 1.0).abs() < 1e-4),
            model,
            curve,
            joints,
            jumps,
        })
    }

    /// From the least to the greatest number asked at. Beyond them the oracle says nothing.
    pub(super) fn range(&self) -> [f64; 2] {
        let numbers = || self.asked.iter().map(|sample| sample.distance);
        [numbers().reduce(f64::min), numbers().reduce(f64::max)].map(Option::unwrap_or_default)
    }

    /// The positions among those asked that are within `reach` of a number, the nearest first.
    pub(super) fn asked_near(&self, number: f64, reach: f64) -> Vec<usize> {
        let gap = |index: &usize| (self.asked[*index].distance - number).abs();
        let reach = reach.max(digits_lost(number));
        let mut near: Vec<usize> = (0..self.asked.len())
            .filter(|it| gap(it) <= reach)
            .collect();
        near.sort_by(|a, b| gap(a).total_cmp(&gap(b)));
        near
    }

    pub(super) fn has_joint_near(&self, distance: f64, reach: f64) -> bool {
        self.joints
            .iter()
            .any(|joint| (joint - distance).abs() <= reach)
    }

    /// The kernel's sample that is nearest to `given`, among those within `slack` of the distance.
    pub(super) fn between(&self, distance: f64, slack: f64, given: &Point) -> Option<Sample> {
        let ([from, to], reach) = (self.range(), slack + digits_lost(distance));
        let is_at_a_jump = self
            .jumps
            .iter()
            .any(|jump| (jump - distance).abs() <= reach);
        if is_at_a_jump || !(from - reach..=to + reach).contains(&distance) {
            return None;
        }
        let curve = self.curve.as_ref()?;
        let here = curve.at(distance.clamp(from, to)).ok()?;
        let ahead = given.x.zip(given.y).map_or(0.0, |(x, y)| {
            ((x - here.x) * here.tx + (y - here.y) * here.ty) / here.tx.hypot(here.ty).powi(2)
        });
        let meant = here.distance + if ahead.is_finite() { ahead } else { 0.0 };
        let meant = meant
            .clamp(distance - slack, distance + slack)
            .clamp(from, to);
        let sample = sampling::sample(curve, meant)?;
        Some(Sample {
            point: self.like_those_asked(sample.point),
            ..sample
        })
    }

    /// Without the values that the case does not judge.
    fn like_those_asked(&self, point: Point) -> Point {
        let judged = |value: fn(&Point) -> Option<f64>| {
            value(&point).filter(|_| self.asked.iter().any(|it| value(&it.point).is_some()))
        };
        Point {
            z: judged(|it| it.z),
            cant_left: judged(|it| it.cant_left),
            cant_right: judged(|it| it.cant_right),
            bank: judged(|it| it.bank),
            ..point
        }
    }
}

fn from_map(model: &Model) -> Option<DAffine3> {
    /// Long enough that the large numbers of a map cost the axes no digits.
    const ARM: f64 = 1e6;
    let map = model.map_conversion().ok()??;
    let on_map = |point: DVec3| DVec3::from(map.point(point.into()));
    let origin = on_map(DVec3::ZERO);
    let [x, y, z] = DVec3::AXES.map(|axis| (on_map(axis * ARM) - origin) / ARM);
    Some(DAffine3::from_cols(x, y, z, origin).inverse())
}
