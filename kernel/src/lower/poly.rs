//! IfcPolyline and IfcIndexedPolyCurve.

use glam::DVec3;

use super::Lowering;
use super::path::Path;
use crate::entities::placement::{coordinates, triple};
use crate::error::Result;
use crate::geometry::PlacedShape;
use crate::instance::Value;
use crate::model::record::Record;
use crate::schema::Entity;

impl Lowering {
    pub(super) fn polyline(&mut self, path: &mut Path, polyline: &Record) -> Result<()> {
        let points = polyline
            .entities("Points", Entity::IfcCartesianPoint)?
            .map(|point| self.point(&point?));
        let points: Vec<DVec3> = points.collect::<Result<_>>()?;
        self.spend(points.len(), polyline)?;
        self.lines(path, polyline, &points)
    }

    pub(super) fn indexed_poly_curve(&mut self, path: &mut Path, curve: &Record) -> Result<()> {
        let list = curve.entity("Points", Entity::IfcCartesianPointList)?;
        let mut points = Vec::new();
        for item in list.items("CoordList")? {
            let numbers: Option<Vec<f64>> = item
                .items()
                .and_then(|values| values.iter().map(Value::number).collect());
            let point = numbers.and_then(|numbers| triple(&numbers));
            points.push(self.in_metres(point.ok_or_else(|| {
                list.invalid("CoordList", "must hold lists of two or three numbers")
            })?));
        }
        self.spend(points.len(), curve)?;
        let Some(segments) = curve.optional("Segments", Record::items)? else {
            return self.lines(path, curve, &points);
        };
        for segment in segments {
            let point = |index: &Value| {
                let index = index.number().filter(|index| index.fract() == 0.0)?;
                points.get((index as usize).checked_sub(1)?).copied()
            };
            let chosen: Option<Vec<DVec3>> = segment
                .items()
                .and_then(|indices| indices.iter().map(point).collect());
            let chosen = chosen.ok_or_else(|| {
                curve.invalid(
                    "Segments",
                    format_args!("must hold lists of indices from 1 to {}", points.len()),
                )
            })?;
            match (segment.type_name(), chosen.as_slice()) {
                (Some("IFCLINEINDEX"), _) => self.lines(path, curve, &chosen)?,
                // The standard makes three points in line a polyline.
                (Some("IFCARCINDEX"), &[start, middle, end]) => {
                    match PlacedShape::arc_through([start, middle, end], !self.is_3d) {
                        Some(arc) => self.append(path, curve, arc)?,
                        None => self.lines(path, curve, &chosen)?,
                    }
                }
                _ => {
                    return Err(curve.invalid(
                        "Segments",
                        "must hold IfcLineIndex lists, or IfcArcIndex lists of three",
                    ));
                }
            }
        }
        Ok(())
    }

    fn lines(&mut self, path: &mut Path, source: &Record, points: &[DVec3]) -> Result<()> {
        let mut lines = points
            .windows(2)
            .filter_map(|pair| PlacedShape::line(pair[0], pair[1]));
        lines.try_for_each(|line| self.append(path, source, line))
    }

    /// An IfcCartesianPoint in metres.
    pub(super) fn point(&mut self, point: &Record) -> Result<DVec3> {
        Ok(self.in_metres(coordinates(point)?))
    }

    fn in_metres(&mut self, (point, is_3d): (DVec3, bool)) -> DVec3 {
        self.is_3d |= is_3d;
        point.map(|value| self.units.length(value))
    }
}
