//! Points of polylines, loops and poly curves that coincide or lie in line (GEM111 to GEM113).

use std::collections::HashMap;

use glam::DVec3;

use super::Check;
use crate::file::{Entity, Record, Value, code, words};

/// Up to this many points, comparing every pair is faster than a grid.
const FEW: usize = 24;

/// In the file's units.
fn point(coordinates: &Value) -> Option<DVec3> {
    let numbers = coordinates.items()?;
    let at = |n: usize| numbers.get(n).map_or(Some(0.0), Value::number);
    Some(DVec3::new(at(0)?, at(1)?, at(2)?))
}

/// The positions of the first two points that are closer than `limit`.
///
/// Until there are such, a cube of that side holds only a few points, so the work is linear.
fn close_pair(points: &[DVec3], limit: f64) -> Option<[usize; 2]> {
    let is_close = |[i, j]: &[usize; 2]| points[*i].distance(points[*j]) < limit;
    if points.len() <= FEW {
        return (0..points.len())
            .flat_map(|j| (0..j).map(move |i| [i, j]))
            .find(is_close);
    }
    let mut cubes: HashMap<[u64; 3], Vec<usize>> = HashMap::new();
    for (j, point) in points.iter().enumerate() {
        let cube = |step: [i32; 3]| {
            [0, 1, 2].map(|axis| {
                let index = (point[axis] / limit).floor() + f64::from(step[axis]);
                if index.is_finite() {
                    index
                } else {
                    point[axis]
                }
                .to_bits()
            })
        };
        let around = (0..27).map(|n| cube([n % 3 - 1, n / 3 % 3 - 1, n / 9 - 1]));
        let near = around.filter_map(|key| cubes.get(&key)).flatten();
        if let Some(pair) = near.map(|i| [*i, j]).find(is_close) {
            return Some(pair);
        }
        cubes.entry(cube([0; 3])).or_default().push(j);
    }
    None
}

impl Check<'_, '_> {
    pub(super) fn points(&mut self) {
        for (kind, attribute) in [
            (Entity::IfcPolyline, "Points"),
            (Entity::IfcPolyLoop, "Polygon"),
        ] {
            self.all(kind)
                .for_each(|it| _ = self.repeated_point(&it, attribute));
        }
        // Many curves may index one long list, which is read once.
        let mut lists = HashMap::new();
        for curve in self.all(Entity::IfcIndexedPolyCurve) {
            let id = curve.get("Points").and_then(Value::reference);
            let list = lists.entry(id).or_insert_with(|| {
                let list = curve.entity("Points", Entity::IfcCartesianPointList).ok()?;
                let points: Vec<DVec3> = list
                    .items("CoordList")
                    .ok()?
                    .iter()
                    .map(point)
                    .collect::<Option<_>>()?;
                let repeat = self.first_repeat(&Vec::from_iter((1..).zip(points.iter().copied())));
                Some((points, repeat))
            });
            if let Some((points, repeat)) = list {
                self.poly_curve(&curve, points, repeat.clone());
            }
        }
    }

    /// In the file's units.
    fn precision(&self) -> f64 {
        self.project.precision / self.project.units.metres
    }

    /// Ends a message on a distance in the file's units that is below the precision.
    fn too_close(&self, distance: f64, relation: &str) -> String {
        let [distance, precision] =
            [self.project.units.length(distance), self.project.precision].map(words::length);
        format!("{distance} {relation}, and the precision is {precision}")
    }

    fn coincide(&self, [first, second]: [usize; 2], distance: f64) -> String {
        let how = if distance == 0.0 {
            "the same".into()
        } else {
            self.too_close(distance, "apart")
        };
        format!("points {first} and {second} are {how}")
    }

    fn report_points(
        &mut self,
        rule: &'static str,
        curve: &Record,
        attribute: &str,
        message: String,
    ) {
        self.log.add(
            curve
                .finding(rule, attribute, message)
                .into_warning()
                .with_bsi(true),
        );
    }

    fn repeated_point(&mut self, curve: &Record, attribute: &str) -> Option<()> {
        let records = curve.entities(attribute, Entity::IfcCartesianPoint).ok()?;
        let points = records.map(|record| point(record.ok()?.get("Coordinates")?));
        let points: Vec<DVec3> = points.collect::<Option<_>>()?;
        let (last, rest) = points.split_last()?;
        let is_closed =
            curve.entity == Entity::IfcPolyline && last.distance(*rest.first()?) < self.precision();
        let ids = curve.items(attribute).ok()?;
        let message = match close_pair(if is_closed { rest } else { &points }, self.precision()) {
            Some([i, j]) => self.coincide([i + 1, j + 1], points[i].distance(points[j])),
            None if is_closed && ids.first() != ids.last() => format!(
                "the polyline is closed, but ends on {} and not on {}, which it starts with",
                ids.last()?,
                ids.first()?
            ),
            None => return None,
        };
        self.report_points(code::POLYLINE_POINTS, curve, attribute, message);
        None
    }

    /// Says which two of these numbered points follow one another too closely.
    fn first_repeat(&self, points: &[(usize, DVec3)]) -> Option<String> {
        points.windows(2).find_map(|pair| {
            let distance = pair[0].1.distance(pair[1].1);
            (distance < self.precision()).then(|| self.coincide([pair[0].0, pair[1].0], distance))
        })
    }

    /// `repeat` is what holds for a curve that takes all the points in their order.
    fn poly_curve(&mut self, curve: &Record, points: &[DVec3], mut repeat: Option<String>) {
        let mut flat = None;
        if let Ok(segments) = curve.items("Segments") {
            repeat = None;
            for segment in segments {
                let indices = segment
                    .items()
                    .unwrap_or_default()
                    .iter()
                    .filter_map(Value::number);
                let numbered = |index: f64| {
                    Some((
                        index as usize,
                        *points.get((index as usize).checked_sub(1)?)?,
                    ))
                };
                let chosen: Vec<(usize, DVec3)> = indices.filter_map(numbered).collect();
                repeat = repeat.or_else(|| self.first_repeat(&chosen));
                if segment.type_name() == Some("IFCARCINDEX") {
                    flat = flat.or_else(|| self.flat_arc(&chosen));
                }
            }
        }
        if let Some(message) = repeat {
            self.report_points(code::POLY_CURVE_POINTS, curve, "Points", message);
        }
        if let Some(message) = flat {
            self.report_points(code::COLLINEAR_ARC, curve, "Segments", message);
        }
    }

    fn flat_arc(&self, points: &[(usize, DVec3)]) -> Option<String> {
        let &[(i, start), (j, middle), (k, end)] = points else {
            return None;
        };
        let rise = (middle - start)
            .cross((end - start).normalize_or_zero())
            .length();
        (rise < self.precision()).then(|| {
            let how = if rise == 0.0 {
                "in line with the other two".into()
            } else {
                self.too_close(rise, "from the chord")
            };
            format!("in the arc through points {i}, {j} and {k}, the middle point is {how}")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    proptest::proptest! {
        #[test]
        fn the_grid_finds_a_pair_whenever_there_is_one(
            points in proptest::collection::vec([-9.0..9.0f64, -9.0..9.0f64, -1.0..1.0f64], FEW + 1..40),
        ) {
            let points: Vec<DVec3> = points.into_iter().map(DVec3::from).collect();
            let first = (0..points.len()).find(|j| points[..*j].iter().any(|it| it.distance(points[*j]) < 0.7));
            assert_eq!(close_pair(&points, 0.7).map(|[_, j]| j), first);
        }
    }
}
