//! ProfAlign: points of intersection, some with a curve about them.

use super::reader::Reader;
use crate::compare::{DesignedAlignment, Quantity};
use crate::file::{Element, Result, words};
use crate::ifc::{ArcParameter, ProfileShape, Units, VerticalSegment};

/// How far rounding may let neighbouring curves overlap, in metres.
const ROUNDING: f64 = 0.01;

/// A point of intersection.
#[derive(Clone, Copy)]
struct Point<'e> {
    element: &'e Element,
    distance: f64,
    height: f64,
}

impl Point<'_> {
    fn gradient_to(self, next: Self) -> f64 {
        (next.height - self.height) / (next.distance - self.distance)
    }

    /// The segment that starts `before` metres ahead of the point, on a tangent through it.
    fn segment(
        self,
        before: f64,
        gradient: f64,
        length: f64,
        shape: ProfileShape,
    ) -> VerticalSegment {
        VerticalSegment {
            start_dist_along: self.distance - before,
            horizontal_length: length,
            start_height: self.height - gradient * before,
            start_gradient: gradient,
            shape,
            ..VerticalSegment::default()
        }
    }
}

pub(super) fn is_point(element: &Element) -> bool {
    element.name != "Feature"
}

pub(super) fn read(
    reader: &Reader,
    profile: &Element,
    alignment: &mut DesignedAlignment,
) -> Result<()> {
    let points = points(reader, profile, alignment.start_station)?;
    let mut reached = points.first().map_or(0.0, |it| it.distance);
    for (position, &point) in points.iter().enumerate() {
        let neighbour = |at: usize| points.get(at).filter(|it| it.distance != point.distance);
        let (before, after) = (neighbour(position.wrapping_sub(1)), neighbour(position + 1));
        let gradients = [before, after].map(|it| it.map(|it| it.gradient_to(point)));
        let mut doubt = |stretch, remark: &str| {
            let unknown = reader.unknown(Quantity::Height, stretch, point.element, remark);
            alignment.unknown.push(unknown);
        };
        let curve = match gradients {
            [Some(first), Some(second)] => curve(reader, point, [first, second])?,
            _ => {
                let names = ["length", "lengthIn", "lengthOut"];
                let lengths = names.map(|it| reader.optional_length(point.element, it).ok()?);
                let reach = lengths.into_iter().flatten().fold(0.0, f64::max);
                if reach > 0.0 {
                    let stretch = [-reach, reach].map(|it| point.distance + it);
                    doubt(stretch, "has a gradient on one side only");
                }
                Vec::new()
            }
        };
        let start = curve
            .first()
            .map_or(point.distance, |it| it.start_dist_along);
        if reached - start > ROUNDING {
            let remark = format!(
                "overlaps the curve or point before it by {}",
                words::length(reached - start)
            );
            doubt([start, reached], &remark);
        }
        let tangent = gradients[0].filter(|_| start > reached).map(|gradient| {
            point.segment(
                point.distance - reached,
                gradient,
                start - reached,
                ProfileShape::Line,
            )
        });
        let end = |it: &VerticalSegment| it.start_dist_along + it.horizontal_length;
        reached = curve.last().map_or(point.distance, end);
        for segment in tangent.into_iter().chain(curve) {
            let is_finite =
                (segment.start_height + segment.start_gradient + end(&segment)).is_finite();
            if !is_finite || segment.geometry(Units::default(), || 0.0).is_err() {
                return Err(reader.invalid(point.element, "is too steep to compute with"));
            }
            alignment.design.vertical.push(segment);
        }
    }
    Ok(())
}

fn points<'e>(reader: &Reader, profile: &'e Element, start_station: f64) -> Result<Vec<Point<'e>>> {
    let mut points: Vec<Point> = Vec::new();
    for element in profile.children.iter().filter(|it| is_point(it)) {
        if !["PVI", "ParaCurve", "UnsymParaCurve", "CircCurve"].contains(&element.name.as_str()) {
            return Err(reader.invalid(element, "is not an element of a profile"));
        }
        let [station, height] = reader.lengths(element)?[..] else {
            return Err(reader.invalid(element, "must hold a station and a height"));
        };
        let distance = station - start_station;
        if points.last().is_some_and(|it| distance < it.distance) {
            return Err(reader.invalid(element, "has a lower station than the point before it"));
        }
        // Of a point that is given twice, the one with a curve stays.
        let twin = points.pop_if(|it| (it.distance, it.height) == (distance, height));
        let element = twin
            .filter(|_| element.name == "PVI")
            .map_or(element, |it| it.element);
        points.push(Point {
            element,
            distance,
            height,
        });
    }
    Ok(points)
}

/// The segments about a point, between the gradients g₀ and g₁.
fn curve(reader: &Reader, point: Point, [first, second]: [f64; 2]) -> Result<Vec<VerticalSegment>> {
    let element = point.element;
    let parabola = |end| ProfileShape::Parabola(ArcParameter::EndGradient(end));
    let mut segments = match element.name.as_str() {
        "ParaCurve" => {
            let length = reader.size(element, "length")?;
            vec![point.segment(0.5 * length, first, length, parabola(second))]
        }
        "UnsymParaCurve" => {
            let (before, after) = (
                reader.size(element, "lengthIn")?,
                reader.size(element, "lengthOut")?,
            );
            let middle = (first * before + second * after) / (before + after);
            let meeting = Point {
                height: point.height + 0.5 * (middle - first) * before,
                ..point
            };
            vec![
                point.segment(before, first, before, parabola(middle)),
                meeting.segment(0.0, middle, after, parabola(second)),
            ]
        }
        // Its length is along the arc from some exporters, and level from others.
        "CircCurve" => {
            let (from, to) = (first.atan(), second.atan());
            let tangent = reader.radius(element, "radius")? * (0.5 * (to - from).abs()).tan();
            let shape = ProfileShape::Circle(ArcParameter::EndGradient(second));
            let length = tangent * (from.cos() + to.cos());
            vec![point.segment(tangent * from.cos(), first, length, shape)]
        }
        _ => Vec::new(),
    };
    segments.retain(|it| it.horizontal_length > 0.0);
    Ok(segments)
}
