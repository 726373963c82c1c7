//! IfcGradientCurve: a profile over a BaseCurve. Its Segments lie in the plane of distance and
//! height. It is in IFC 4.3, and adds no WHERE rule to those of IfcCompositeCurve.

use glam::DAffine3;

use super::ifc_cartesian_point::coordinates;
use super::ifc_curve_segment::{IfcCurveSegment, ParentCurve};
use super::ifc_placement::frame;
use crate::file::{Entity, Record, Result, words};
use crate::geometry::{Centreline, Chain, Degenerate, Profile, ProfilePoint, Segment, Shape};
use crate::ifc::formulas::CurveFormulas;
use crate::ifc::reader::Reader;
use crate::numerics::root;

/// A parabola that its placement turns by less is still upright, to a nanometre in ten kilometres.
const UPRIGHT: f64 = 1e-13;

/// The BaseCurve may be any curve, so the caller reads it.
pub(crate) struct IfcGradientCurve<'m> {
    record: Record<'m>,
    segments: Vec<SegmentWithEnd<'m>>,
}

/// One of the Segments of a gradient or reference curve.
pub(super) struct SegmentWithEnd<'m> {
    pub record: Record<'m>,
    pub segment: IfcCurveSegment,
    /// The Placement of the next segment, or the curve's EndPoint.
    pub end: Option<DAffine3>,
}

/// The sound Segments of a gradient or reference curve.
pub(super) fn read_segments<'m>(
    curve: &Record<'m>,
    reader: &mut Reader,
) -> Result<Vec<SegmentWithEnd<'m>>> {
    let (mut segments, mut follows_sound) = (Vec::<SegmentWithEnd>::new(), false);
    let listed = curve.entities("Segments", Entity::IfcCurveSegment);
    for record in reader.or_leave_out(curve, listed)?.into_iter().flatten() {
        let read = record.clone().and_then(|record| {
            let segment = IfcCurveSegment::read(&record, reader)?;
            Ok(SegmentWithEnd {
                record,
                segment,
                end: None,
            })
        });
        let read = reader.or_leave_out(curve, read)?;
        if let Some(before) = segments.last_mut().filter(|_| follows_sound) {
            // A broken segment may still say where the one before it ends.
            let of_broken = || frame(&record.ok()?, "Placement", reader).ok();
            before.end = read
                .as_ref()
                .map(|next| next.segment.placement)
                .or_else(of_broken);
        }
        follows_sound = read.is_some();
        segments.extend(read);
    }
    if let Some(last) = segments.last_mut().filter(|_| follows_sound) {
        let end = curve.optional("EndPoint", |curve, name| {
            // RC2 ends a gradient curve on a bare point.
            match curve.entity(name, Entity::IfcCartesianPoint) {
                Ok(point) if curve.entity == Entity::IfcGradientCurve => {
                    let location = coordinates(&point)?.map(|value| reader.units.length(value));
                    Ok(DAffine3::from_translation(location))
                }
                _ => frame(curve, name, reader),
            }
        });
        last.end = reader.or_leave_out(curve, end)?.flatten();
    }
    Ok(segments)
}

impl<'m> IfcGradientCurve<'m> {
    pub fn read(record: &Record<'m>, reader: &mut Reader) -> Result<Self> {
        let segments = read_segments(record, reader)?;
        Ok(Self {
            record: record.clone(),
            segments,
        })
    }

    /// The page has only words: the height at a distance along the BaseCurve is the y of the
    /// segment's point whose x is that distance. The inner `None` is where there is no segment.
    pub fn printed(self, tolerance: f64) -> impl Fn(f64) -> Option<Option<f64>> + use<> {
        let segments: Vec<IfcCurveSegment> =
            self.segments.into_iter().map(|it| it.segment).collect();
        move |x| {
            for segment in segments
                .iter()
                .rev()
                .filter(|it| it.length() > 0.0 && it.placement.translation.x <= x + tolerance)
            {
                let (start, end) = (
                    segment.placement.translation.x,
                    segment.printed(segment.length())?.x,
                );
                if x <= end + tolerance {
                    let slope = (end - start) / segment.length();
                    let overshoot = |s| {
                        (
                            segment.printed(s).map_or(f64::NAN, |point| point.x - x),
                            slope,
                        )
                    };
                    let s =
                        root::of_rising(overshoot, [0.0, segment.length()], (x - start) / slope);
                    return Some(Some(segment.printed(s)?.y));
                }
            }
            Some(None)
        }
    }

    /// A line, a circle and an upright parabola give the height without solving for x.
    pub fn exact(self, base: Centreline, reader: &mut Reader) -> Result<Centreline> {
        let (mut profile, mut covered) = (Vec::new(), f64::NEG_INFINITY);
        for segment in &self.segments {
            let built = segment.profile(covered, reader);
            if let Some(built) = reader.or_leave_out(&self.record, built)? {
                covered = covered.max(built.end());
                profile.push(built);
            }
        }
        Ok(Centreline {
            path: base.path,
            profile: Chain::new(profile),
            ..Centreline::default()
        })
    }
}

impl SegmentWithEnd<'_> {
    /// Many files give the width in plan where the sloping length belongs, so a segment that falls
    /// short is continued to the next (U14), unless earlier ones have `covered` what follows it.
    fn profile(&self, covered: f64, reader: &mut Reader) -> Result<Segment<Profile>> {
        let Self {
            record,
            segment,
            end,
        } = self;
        let (start, axis) = (
            segment.placement.translation,
            segment.placement.matrix3.x_axis,
        );
        let point = ProfilePoint::heading(start.y, axis.truncate().normalize());
        let over = |length, geometry| Segment {
            start: start.x,
            length,
            instance: Some(record.id),
            geometry,
        };
        if segment.length() == 0.0 {
            return Ok(over(0.0, Profile::line(point)));
        }
        let blame = |cause: Degenerate| cause.at(record);
        let shape = segment.shape(segment.length()).map_err(blame)?;
        reader.spend(shape.weight(), record)?;
        let closed_form = |width| closed_form(point, segment, &shape, width);
        let (own, width) = Profile::along(point, shape.clone(), segment.length()).map_err(blame)?;
        let reach = end.map_or(width, |end| end.translation.x - start.x);
        let fitted = || Profile::fitted(point, reach, |length| segment.shape(length)).ok();
        if reach > width
            && covered <= start.x + width
            && let Some(continued) = closed_form(reach).or_else(fitted)
        {
            if reach - width > reader.precision {
                let short = words::length(reach - width);
                let message = format!(
                    "the segment ends {short} short of the next station and is continued to it (U14)"
                );
                reader.assume(record, "SegmentLength", message);
            }
            return Ok(over(reach, continued));
        }
        Ok(over(width, closed_form(width).unwrap_or(own)))
    }
}

fn closed_form(
    start: ProfilePoint,
    segment: &IfcCurveSegment,
    shape: &Shape,
    width: f64,
) -> Option<Profile> {
    match (shape, &segment.parent_curve) {
        (Shape::Line, _) => Some(Profile::line(start)),
        (Shape::Arc { curvature, .. }, _) => Profile::circle(start, *curvature, width).ok(),
        (_, ParentCurve::Polynomial(curve)) => {
            let (gradient, quadratic) = curve
                .exact()
                .as_parabola(segment.segment_start, segment.sense())?;
            let turn = ProfilePoint::new(0.0, gradient)
                .direction
                .perp_dot(start.direction);
            (turn.abs() < UPRIGHT).then(|| Profile::parabola(start, 2.0 * quadratic))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #![proptest_config(proptest::test_runner::Config::with_cases(32))]

        #[test]
        fn the_forms_agree(R in 1e3..1e4f64, g in -0.1..0.1f64) {
            let parabola = format!("IFCPOLYNOMIALCURVE(#91,(0.,1.),(0.,{g:?},{:?}),$)", 0.5 / R);
            for parent in [format!("IFCCIRCLE(#91,{R:?})"), format!("IFCCLOTHOID(#91,{R:?})"), parabola] {
                let curve = format!(
                    "#1=IFCGRADIENTCURVE((#2),.F.,#3,$);#3=IFCLINESEGMENT2D(#90,0.,100.);#4={parent};
                     #2=IFCCURVESEGMENT(.CONTINUOUS.,#5,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(120.),#4);
                     #5=IFCAXIS2PLACEMENT2D(#6,#7);#6=IFCCARTESIANPOINT((0.,50.));#7=IFCDIRECTION((1.,{g:?}));"
                );
                assert!(Forms::of(&curve).gap() < 1e-10);
            }
        }
    }
}
