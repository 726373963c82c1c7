//! Plan, profile and cant together.

use glam::{DAffine3, DVec3};

use super::{Cant, Chain, PlacedShape, Pose, Profile, ProfilePoint, Segment, Shape};

/// A curve at one distance, in metres and radians. What the file does not define there is `None`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// Distance in plan along an alignment, gradient curve or reference curve; otherwise arc length.
    pub distance: f64,
    /// The x coordinate.
    pub x: f64,
    /// The y coordinate.
    pub y: f64,
    /// The z coordinate. On an alignment it is the height of the profile, without cant.
    pub z: Option<f64>,
    /// The x component of the unit tangent.
    pub tx: f64,
    /// The y component of the unit tangent.
    pub ty: f64,
    /// The z component of the unit tangent, wherever there is a `z`.
    pub tz: Option<f64>,
    /// Curvature, positive to the left: in plan on an alignment, and otherwise in the curve's own plane.
    pub curvature: f64,
    /// Rise over run of the profile.
    pub gradient: Option<f64>,
    /// Height of the left rail head above the profile.
    pub cant_left: Option<f64>,
    /// Height of the right rail head above the profile.
    pub cant_right: Option<f64>,
    /// Bank angle, positive when the right rail is the higher.
    pub bank: Option<f64>,
}

/// What the z of a centreline is the height of.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum HeightReference {
    /// An alignment or a curve in plan. z is the height of the profile, if there is one.
    #[default]
    Profile,
    /// IfcSegmentedReferenceCurve: the profile raised to the centre between the rails.
    TrackCentre,
    /// A path in space, by arc length.
    Path,
}

/// Any curve that the kernel evaluates.
#[derive(Debug, Clone, Default)]
pub struct Centreline {
    /// What z means.
    pub height_reference: HeightReference,
    /// The plan, or a curve in space.
    pub path: Chain<PlacedShape>,
    /// Heights by distance along the path.
    pub profile: Chain<Profile>,
    /// Rail heights by distance along the path.
    pub cant: Chain<Cant>,
    /// Where it is unknown, `cant` is that of rails 1 m apart and yields only rise and bank.
    pub rail_head_distance: Option<f64>,
    /// The ObjectPlacement of an alignment.
    pub placement: Option<DAffine3>,
    /// How far a distance may overshoot a segment that no other continues.
    pub tolerance: f64,
}

impl Centreline {
    /// The distance at the end of the path.
    pub fn length(&self) -> f64 {
        self.path
            .segments()
            .last()
            .map_or(0.0, |segment| segment.end())
    }

    /// `None` off the ends of the path.
    #[inline(always)]
    pub fn at(&self, distance: f64) -> Option<Sample> {
        let (Segment { geometry, .. }, s) = self.path.find(distance, self.tolerance)?;
        Some(self.sample(distance, geometry, geometry.shape.at(s)))
    }

    /// `None` unless the path is one conic or part of one. Then the sample at its parameter u, if
    /// that lies on it.
    pub(crate) fn at_parameter(&self, u: f64) -> Option<Option<Sample>> {
        let [
            Segment {
                start, geometry, ..
            },
        ] = self.path.segments()
        else {
            return None;
        };
        let Shape::Conic(conic) = &geometry.shape else {
            return None;
        };
        let found = conic.at_parameter(u, self.tolerance);
        Some(found.map(|(s, pose)| self.sample(start + s, geometry, pose)))
    }

    /// Adds profile, cant and placement to a pose of the path.
    #[inline(always)]
    fn sample(&self, distance: f64, placed: &PlacedShape, pose: Pose) -> Sample {
        if self.height_reference == HeightReference::Path {
            return in_space(distance, placed, pose);
        }
        let Pose {
            point,
            tangent,
            curvature,
        } = placed.seen_from_above(pose);
        let mut sample = Sample {
            distance,
            x: point.x,
            y: point.y,
            tx: tangent.x,
            ty: tangent.y,
            curvature,
            ..Sample::default()
        };
        let mut in_profile = self
            .profile
            .find(distance, self.tolerance)
            .map(|(segment, x)| segment.geometry.at(x));
        if let Some((segment, x)) = self.cant.find(distance, self.tolerance) {
            let per_metre = if segment.length > 0.0 {
                1.0 / segment.length
            } else {
                0.0
            };
            let (rails, centre_slope) = segment.geometry.at(x * per_metre);
            let sine = Cant::bank_sine(rails, self.rail_head_distance.unwrap_or(1.0));
            sample.bank = (sine.abs() <= 1.0).then(|| sine.asin());
            if self.height_reference == HeightReference::TrackCentre {
                in_profile = in_profile.map(|base| {
                    ProfilePoint::new(
                        base.height + Cant::centre(rails),
                        base.gradient + centre_slope * per_metre,
                    )
                });
            } else if self.rail_head_distance.is_some() {
                [sample.cant_left, sample.cant_right] = rails.map(Some);
            }
        }
        if let Some(ProfilePoint {
            height,
            gradient,
            direction,
        }) = in_profile
        {
            (sample.z, sample.gradient) = (Some(height), Some(gradient));
            (sample.tx, sample.ty, sample.tz) = (
                tangent.x * direction.x,
                tangent.y * direction.x,
                Some(direction.y),
            );
        }
        if let Some(placement) = &self.placement {
            place(&mut sample, placement);
        }
        sample
    }

    /// Both ends and every joint of plan, profile and cant, ascending.
    pub fn joints(&self) -> Vec<f64> {
        /// Stations that were summed in another order differ by less.
        const SAME: f64 = 1e-9;
        let end = self.length();
        let all = self
            .path
            .joints(self.tolerance)
            .chain(self.profile.joints(self.tolerance))
            .chain(self.cant.joints(self.tolerance));
        let mut joints: Vec<f64> = all
            .filter(|joint| (SAME..end - SAME).contains(joint))
            .chain([end, 0.0])
            .collect();
        // Of near twins the last stays, so that the later segment applies in every layer.
        joints.sort_by(|a, b| b.total_cmp(a));
        joints.dedup_by(|earlier, later| {
            *later - *earlier < SAME && (*earlier > 0.0 || *later == 0.0)
        });
        joints.reverse();
        joints
    }
}

fn in_space(distance: f64, placed: &PlacedShape, pose: Pose) -> Sample {
    let (point, tangent) = placed.place(pose);
    Sample {
        distance,
        x: point.x,
        y: point.y,
        z: Some(point.z),
        tx: tangent.x,
        ty: tangent.y,
        tz: Some(tangent.z),
        curvature: pose.curvature,
        ..Sample::default()
    }
}

/// Moves point and tangent. Without a profile, the plan is taken at its own z = 0.
fn place(sample: &mut Sample, placement: &DAffine3) {
    let point = placement.transform_point3(DVec3::new(sample.x, sample.y, sample.z.unwrap_or(0.0)));
    let mut tangent =
        placement.transform_vector3(DVec3::new(sample.tx, sample.ty, sample.tz.unwrap_or(0.0)));
    if sample.z.is_none() && tangent.z != 0.0 {
        tangent /= tangent.truncate().length();
    }
    (sample.x, sample.y, sample.z) = (point.x, point.y, sample.z.and(Some(point.z)));
    (sample.tx, sample.ty, sample.tz) = (tangent.x, tangent.y, sample.tz.and(Some(tangent.z)));
}
