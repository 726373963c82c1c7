//! A curve that runs beside another, by the distance d along that other one.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::{Cant, Centreline, HeightReference, Offset, Pose, Sample, frame};
use crate::numerics::derivatives;

/// Offsets at ascending distances: linear between them, and constant beyond. There is at least one.
#[derive(Debug, Clone)]
pub struct OffsetValues(pub Vec<(f64, Offset)>);

impl OffsetValues {
    /// The offset and its change per metre. At a value the later stretch applies, unless the curve
    /// ends there.
    fn at(&self, distance: f64, end: f64) -> [Offset; 2] {
        let is_passed = |(at, _): &(f64, Offset)| *at < distance || (*at == distance && *at < end);
        let next = self.0.partition_point(is_passed);
        match (self.0.get(next.wrapping_sub(1)), self.0.get(next)) {
            (Some((from, start)), Some((to, end))) => {
                start.towards(*end, distance - from, to - from)
            }
            (before, after) => [
                before.or(after).map_or_else(Offset::default, |it| it.1),
                Offset::default(),
            ],
        }
    }
}

/// A centreline and the offsets from it. Without any, it is the centreline itself.
#[derive(Debug, Clone)]
pub struct OffsetCurve {
    /// Its placement is applied after the offsets.
    pub basis: Centreline,
    /// Each is measured from the curve that those before it make.
    pub offsets: Vec<OffsetValues>,
}

impl From<Centreline> for OffsetCurve {
    fn from(basis: Centreline) -> Self {
        Self {
            basis,
            offsets: Vec::new(),
        }
    }
}

impl OffsetCurve {
    /// `None` off the ends of the basis.
    #[inline(always)]
    pub fn at(&self, distance: f64) -> Option<Sample> {
        if self.offsets.is_empty() {
            self.basis.at(distance)
        } else {
            self.beside(distance)
        }
    }

    /// The distances of the offset values.
    pub fn value_distances(&self) -> impl Iterator<Item = f64> {
        let values = self.offsets.iter().flat_map(|values| &values.0);
        values.map(|(distance, _)| *distance)
    }

    /// The joints of the basis, and the offset values between its ends.
    pub fn joints(&self) -> Vec<f64> {
        let (mut joints, length) = (self.basis.joints(), self.basis.length());
        let is_new = |at: &f64| {
            let next = joints.partition_point(|joint| *joint < at - 1e-9);
            *at > 0.0 && *at < length && joints.get(next).is_none_or(|joint| *joint > at + 1e-9)
        };
        let added: Vec<f64> = self.value_distances().filter(is_new).collect();
        joints.extend(added);
        joints.sort_by(f64::total_cmp);
        joints.dedup();
        joints
    }

    #[inline(never)]
    fn beside(&self, distance: f64) -> Option<Sample> {
        let (basis, length) = (&self.basis, self.basis.length());
        let (mut motion, has_height) = Motion::along(basis, distance)?;
        for values in &self.offsets {
            motion = motion.offset(values.at(distance.max(0.0).min(length), length));
        }
        let (in_plan, speed) = (motion.velocity.xy().length(), motion.velocity.length());
        let is_path = basis.height_reference == HeightReference::Path;
        let placement = basis.placement.unwrap_or_default();
        let point = placement.transform_point3(motion.point);
        let mut tangent = placement.transform_vector3(motion.velocity / speed);
        if !has_height {
            tangent /= tangent.xy().length();
        }
        Some(Sample {
            distance,
            x: point.x,
            y: point.y,
            z: has_height.then_some(point.z),
            tx: tangent.x,
            ty: tangent.y,
            tz: has_height.then_some(tangent.z),
            curvature: if is_path {
                motion.velocity.cross(motion.acceleration).length() / speed.powi(3)
            } else {
                turning(motion.velocity, motion.acceleration).x / in_plan
            },
            gradient: (has_height && !is_path).then(|| motion.velocity.z / in_plan),
            ..Sample::default()
        })
    }
}

/// A point that moves with d. Every derivative is by d.
#[derive(Default)]
struct Motion {
    point: DVec3,
    velocity: DVec3,
    acceleration: DVec3,
    /// (θ″, α″), from differences. An offset curve takes those of its basis, which is exact for a
    /// parallel. They move no point before a fourth offset curve is laid beside the third.
    turning_rate: DVec2,
    /// ψ, ψ′ and ψ″
    bank: [f64; 3],
}

/// (θ′, α′)
fn turning(velocity: DVec3, acceleration: DVec3) -> DVec2 {
    let (plan, in_plan) = (velocity.xy(), velocity.xy().length());
    let speeding = plan.dot(acceleration.xy()) / in_plan;
    DVec2::new(
        plan.perp_dot(acceleration.xy()) / (in_plan * in_plan),
        (in_plan * acceleration.z - velocity.z * speeding) / velocity.length_squared(),
    )
}

impl Motion {
    /// The motion along `basis`, before its placement, and whether the height is known there. A
    /// curve without any profile lies at z = 0.
    fn along(basis: &Centreline, distance: f64) -> Option<(Self, bool)> {
        let (segment, s) = basis.path.find(distance, basis.tolerance)?;
        let placed = &segment.geometry;
        let in_space = |s| {
            let pose = placed.shape.at(s);
            let tangent = pose.tangent.perp() * pose.curvature;
            (placed.place(pose), placed.place(Pose { tangent, ..pose }).1)
        };
        let ((point, velocity), acceleration) = in_space(s);
        let rate = |axis: usize| {
            let turning = |s| {
                let ((_, velocity), acceleration) = in_space(s);
                turning(velocity, acceleration)[axis]
            };
            derivatives(turning, s, segment.length)[0]
        };
        let mut motion = Self {
            point,
            velocity,
            acceleration,
            turning_rate: DVec2::new(rate(0), rate(1)),
            ..Self::default()
        };
        let has_height =
            basis.profile.segments().is_empty() || motion.raise(basis, distance).is_some();
        Some((motion, has_height))
    }

    /// Lifts a motion in plan to the profile and, on a reference curve, to the banked track centre.
    fn raise(&mut self, basis: &Centreline, distance: f64) -> Option<()> {
        let (segment, x) = basis.profile.find(distance, basis.tolerance)?;
        let profile = &segment.geometry;
        let bend = |x| profile.curvature(x) / profile.at(x).direction.x.powi(3);
        // z and its first three derivatives.
        let mut z = [
            profile.at(x).height,
            profile.at(x).gradient,
            bend(x),
            derivatives(bend, x, segment.length)[0],
        ];
        if basis.height_reference == HeightReference::TrackCentre
            && let Some((ramp, x)) = basis.cant.find(distance, basis.tolerance)
        {
            let per_metre = if ramp.length > 0.0 {
                1.0 / ramp.length
            } else {
                0.0
            };
            let cant = |x: f64| ramp.geometry.at(x * per_metre);
            let slope = |x| cant(x).1 * per_metre;
            let [second, third] = derivatives(slope, x, ramp.length);
            let rise = [Cant::centre(cant(x).0), slope(x), second, third];
            z = [0, 1, 2, 3].map(|order| z[order] + rise[order]);
            let bank =
                |x| Cant::bank_sine(cant(x).0, basis.rail_head_distance.unwrap_or(1.0)).asin();
            let [first, second] = derivatives(bank, x, ramp.length);
            self.bank = [bank(x), first, second];
        }
        (self.point.z, self.velocity.z, self.acceleration.z) = (z[0], z[1], z[2]);
        let squared = 1.0 + z[1] * z[1];
        self.turning_rate.y = (z[3] - 2.0 * z[1] * z[2] * z[2] / squared) / squared;
        Some(())
    }

    /// The motion of the point at `offset`, which changes at `rate`.
    ///
    /// The frame spins at ω = θ′k − α′N − ψ′T, so a vector W that is fixed in it has W′ = ω × W.
    fn offset(self, [offset, rate]: [Offset; 2]) -> Self {
        let tangent = self.velocity.normalize();
        // Where there is no frame, NaN tells the caller so.
        let frame = frame(self.point, tangent, self.bank[0]).unwrap_or(glam::DAffine3::NAN);
        let (left, turning) = (
            DVec3::Z.cross(tangent).normalize(),
            turning(self.velocity, self.acceleration),
        );
        let spin_of =
            |turning: DVec2, roll: f64| turning.x * DVec3::Z - turning.y * left - roll * tangent;
        let spin = spin_of(turning, self.bank[1]);
        let spin_rate = spin_of(self.turning_rate, self.bank[2])
            - turning.x * turning.y * DVec3::Z.cross(left)
            - self.bank[1] * spin.cross(tangent);
        let [arm, growth] = [offset, rate].map(|it| frame.transform_vector3(it.in_frame));
        Self {
            point: offset.point(&frame),
            velocity: self.velocity + rate.vector(&frame) + spin.cross(arm),
            acceleration: self.acceleration
                + spin_rate.cross(arm)
                + spin.cross(2.0 * growth + spin.cross(arm)),
            turning_rate: self.turning_rate,
            bank: [0.0; 3],
        }
    }
}
