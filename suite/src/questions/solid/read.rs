//! Reading the solid of a case's product. The kernel gives its curves.
//!
//! The kernel has no table of these entities, so their attributes are taken by position, which is the same in every release.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec3};
use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Entity, Record, Units, Value};

use super::path::{self, Path, Pose};
use super::surface::{Solid, Sweep};

/// What the StartParam and EndParam of a composite directrix mean (doubt U35).
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Parameters {
    Accumulated,
    Ignored,
    Length,
}

impl Parameters {
    pub(super) fn under(reading: &str) -> Self {
        match reading {
            "ignored" => Self::Ignored,
            "length" => Self::Length,
            _ => Self::Accumulated,
        }
    }
}

/// The one item of a product's one representation.
pub(crate) fn item(model: &Model, product: u64) -> Option<Record<'_>> {
    let shape = follow(&model.record(product).ok()?, 6)?;
    match only(&only(&shape, 2)?, 3)? {
        item if name(&item).ends_with("SOLID") => Some(item),
        _ => None,
    }
}

/// `None` for any solid of a kind that no case holds.
pub(super) fn solid(model: &Model, product: u64, parameters: Parameters) -> Option<Solid> {
    let placement = follow(&model.record(product).ok()?, 5)?;
    let reader = Reader {
        model,
        units: model.project().ok()?.units,
        parameters,
    };
    let is_unmoved = follow(&placement, 0).is_none()
        && reader.position(follow(&placement, 1))? == DAffine3::IDENTITY;
    let item = item(model, product).filter(|_| is_unmoved)?;
    match name(&item).as_str() {
        "IFCEXTRUDEDAREASOLID" => reader.extruded_area_solid(&item),
        "IFCSWEPTDISKSOLID" => reader.swept_disk_solid(&item),
        _ => None,
    }
}

fn name(record: &Record) -> String {
    record
        .model
        .entity_name(record.id)
        .unwrap_or_default()
        .to_uppercase()
}

fn follow<'m>(record: &Record<'m>, position: usize) -> Option<Record<'m>> {
    record
        .model
        .record(record.values.get(position)?.reference()?)
        .ok()
}

fn listed<'m>(record: &Record<'m>, position: usize) -> Option<Vec<Record<'m>>> {
    let items = record.values.get(position)?.items()?.iter();
    items
        .map(|item| record.model.record(item.reference()?).ok())
        .collect()
}

fn only<'m>(record: &Record<'m>, position: usize) -> Option<Record<'m>> {
    let [only] = listed(record, position)?.try_into().ok()?;
    Some(only)
}

fn number(record: &Record, position: usize) -> Option<f64> {
    record.values.get(position)?.number()
}

/// The numbers of the point or direction that an attribute refers to.
fn vector(record: &Record, position: usize) -> Option<DVec3> {
    let target = follow(record, position)?;
    let part = |index: usize| target.values.first()?.items()?.get(index)?.number();
    Some(DVec3::new(part(0)?, part(1)?, part(2).unwrap_or(0.0)))
}

struct Reader<'m> {
    model: &'m Model,
    units: Units,
    parameters: Parameters,
}

impl Reader<'_> {
    fn length(&self, record: &Record, position: usize) -> Option<f64> {
        Some(number(record, position)? * self.units.metres)
            .filter(|length| length.is_normal() && *length > 0.0)
    }

    /// An IfcAxis2Placement2D or 3D, which may be omitted.
    fn position(&self, record: Option<Record>) -> Option<DAffine3> {
        let Some(record) = record else {
            return Some(DAffine3::IDENTITY);
        };
        let last = record.values.len().checked_sub(1)?;
        let z = vector(&record, 1)
            .filter(|_| last == 2)
            .unwrap_or(DVec3::Z)
            .try_normalize()?;
        let x = vector(&record, last)
            .unwrap_or(DVec3::X)
            .reject_from_normalized(z)
            .try_normalize()?;
        Some(DAffine3::from_cols(
            x,
            z.cross(x),
            z,
            vector(&record, 0)? * self.units.metres,
        ))
    }

    /// SweptArea, Position, ExtrudedDirection, Depth.
    fn extruded_area_solid(&self, solid: &Record) -> Option<Solid> {
        let (profile, position) = (follow(solid, 0)?, self.position(follow(solid, 1))?);
        vector(solid, 2)?
            .try_normalize()
            .filter(|direction| *direction == DVec3::Z)?;
        // After ProfileType and ProfileName come Position and the sizes, or OuterCurve and InnerCurves.
        let conic = |second| {
            let axes = position * self.position(follow(&profile, 2))?;
            Some(vec![conic(
                axes,
                [self.length(&profile, 3)?, self.length(&profile, second)?],
                [0.0, TAU],
            )?])
        };
        let curves = match name(&profile).as_str() {
            "IFCCIRCLEPROFILEDEF" => conic(3)?,
            "IFCELLIPSEPROFILEDEF" => conic(4)?,
            "IFCARBITRARYCLOSEDPROFILEDEF" | "IFCARBITRARYPROFILEDEFWITHVOIDS" => {
                let all = [follow(&profile, 2)?]
                    .into_iter()
                    .chain(listed(&profile, 3).unwrap_or_default());
                all.map(|curve| self.curve(&curve, position, [0.0, f64::INFINITY]))
                    .collect::<Option<_>>()?
            }
            _ => return None,
        };
        let sweep = Sweep::Extrusion {
            axis: position.matrix3.z_axis,
            depth: self.length(solid, 3)?,
        };
        Some(Solid { curves, sweep })
    }

    /// Directrix, Radius, InnerRadius, StartParam, EndParam.
    fn swept_disk_solid(&self, solid: &Record) -> Option<Solid> {
        let directrix = follow(solid, 0)?;
        let paths = match (number(solid, 3), number(solid, 4)) {
            (None, None) => self.curve(&directrix, DAffine3::IDENTITY, [0.0, f64::INFINITY])?,
            (start, end) => self.between(&directrix, [start?, end?])?,
        };
        let radii = [self.length(solid, 1)?]
            .into_iter()
            .chain(self.length(solid, 2));
        Some(Solid {
            curves: vec![paths],
            sweep: Sweep::Disk(radii.collect()),
        })
    }

    fn between(&self, curve: &Record, range: [f64; 2]) -> Option<Vec<Path>> {
        let distances = match curve.entity {
            Entity::IfcCircle | Entity::IfcEllipse => {
                let sizes = [
                    self.length(curve, 1)?,
                    self.length(curve, curve.values.len() - 1)?,
                ];
                let [start, end] = range.map(|u| u * self.units.radians);
                return conic(
                    self.position(follow(curve, 0))?,
                    sizes,
                    [start, end.min(start + TAU)],
                );
            }
            Entity::IfcLine => {
                let (point, step) = (vector(curve, 0)? * self.units.metres, follow(curve, 1)?);
                let (tangent, speed) = (vector(&step, 0)?.try_normalize()?, self.length(&step, 1)?);
                return path::trace(|u| Some([point + tangent * (u * speed), tangent]), &range);
            }
            Entity::IfcCompositeCurve if self.parameters == Parameters::Ignored => {
                [0.0, f64::INFINITY]
            }
            Entity::IfcCompositeCurve if self.parameters == Parameters::Length => {
                range.map(|u| u * self.units.metres)
            }
            _ => {
                let joints = self.joints(curve)?;
                let at = |u: f64| {
                    joints
                        .iter()
                        .find(|joint| (joint[0] - u).abs() < 1e-9)
                        .map(|joint| joint[1])
                };
                [at(range[0])?, at(range[1])?]
            }
        };
        self.curve(curve, DAffine3::IDENTITY, distances)
    }

    /// The parameter and the distance at each joint of a bounded curve.
    fn joints(&self, record: &Record) -> Option<Vec<[f64; 2]>> {
        let distances = || Some(self.model.curve(record.id, None).ok()?.joints());
        match record.entity {
            Entity::IfcPolyline => Some(
                (0..)
                    .zip(distances()?)
                    .map(|(n, distance)| [f64::from(n), distance])
                    .collect(),
            ),
            Entity::IfcTrimmedCurve => {
                let trim = |name| record.items(name).ok()?.iter().find_map(Value::number);
                Some(vec![
                    [0.0; 2],
                    [
                        (trim("Trim2")? - trim("Trim1")?).abs(),
                        *distances()?.last()?,
                    ],
                ])
            }
            Entity::IfcCompositeCurve => {
                let mut joints = vec![[0.0; 2]];
                for segment in listed(record, 0)? {
                    let parent =
                        follow(&segment, 2).filter(|parent| parent.entity != record.entity)?;
                    let (own, before) = (*self.joints(&parent)?.last()?, *joints.last()?);
                    joints.push([before[0] + own[0], before[1] + own[1]]);
                }
                Some(joints)
            }
            _ => None,
        }
    }

    /// The part of a curve between two distances, moved into place.
    fn curve(
        &self,
        record: &Record,
        position: DAffine3,
        [start, end]: [f64; 2],
    ) -> Option<Vec<Path>> {
        let curve = self.model.curve(record.id, None).ok()?;
        let end = end.min(curve.length());
        let inner = curve
            .joints()
            .into_iter()
            .filter(|joint| start + 1e-9 < *joint && *joint < end - 1e-9);
        let joints: Vec<f64> = [start].into_iter().chain(inner).chain([end]).collect();
        let at = |distance| -> Option<Pose> {
            let at = curve.at(distance).ok()?;
            Some([
                position.transform_point3(DVec3::new(at.x, at.y, at.z.unwrap_or(0.0))),
                position.transform_vector3(DVec3::new(at.tx, at.ty, at.tz.unwrap_or(0.0))),
            ])
        };
        path::trace(at, &joints)
    }
}

/// C + a·cos u·x + b·sin u·y, between two values of u.
fn conic(axes: DAffine3, [a, b]: [f64; 2], range: [f64; 2]) -> Option<Vec<Path>> {
    let at = |u: f64| {
        let (sin, cos) = u.sin_cos();
        Some([
            axes.transform_point3(DVec3::new(a * cos, b * sin, 0.0)),
            axes.transform_vector3(DVec3::new(-a * sin, b * cos, 0.0))
                .try_normalize()?,
        ])
    };
    path::trace(at, &range)
}
