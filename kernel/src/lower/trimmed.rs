//! Conics, and IfcTrimmedCurve, which always runs from Trim1 to Trim2 (U17).

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3};

use super::Lowering;
use super::path::placed;
use crate::entities::placement::{coordinates, direction};
use crate::error::{ErrorKind, Result};
use crate::geometry::{Conic, PlacedShape, SAME_ANGLE, Shape};
use crate::model::record::Record;
use crate::schema::Entity;

#[derive(Clone, Copy)]
enum Trim {
    Parameter(f64),
    Point(DVec3),
}

impl Lowering {
    pub(super) fn whole_conic(&mut self, conic: &Record) -> Result<(PlacedShape, f64)> {
        let (frame, semi_axes) = self.conic(conic)?;
        part_of_conic(conic, frame, semi_axes, 0.0, TAU)
    }

    fn conic(&mut self, conic: &Record) -> Result<(DAffine3, DVec2)> {
        let names = if conic.entity == Entity::IfcCircle {
            ["Radius"; 2]
        } else {
            ["SemiAxis1", "SemiAxis2"]
        };
        let semi_axes = DVec2::new(conic.positive(names[0])?, conic.positive(names[1])?);
        Ok((
            self.frame(conic, "Position")?,
            semi_axes.map(|value| self.units.length(value)),
        ))
    }

    pub(super) fn trimmed(&mut self, curve: &Record) -> Result<(PlacedShape, f64)> {
        let basis = curve.entity("BasisCurve", Entity::IfcCurve)?;
        let trims = [self.trim(curve, "Trim1")?, self.trim(curve, "Trim2")?];
        match basis.entity {
            Entity::IfcCircle | Entity::IfcEllipse => self.trimmed_conic(curve, &basis, trims),
            Entity::IfcLine => self.trimmed_line(curve, &basis, trims),
            kind => Err(curve.error(
                ErrorKind::Unsupported,
                "BasisCurve",
                format!("trimming an {} is not supported", kind.name()),
            )),
        }
    }

    /// The form that MasterRepresentation prefers, if the trim has it.
    fn trim(&self, curve: &Record, attribute: &str) -> Result<Trim> {
        let items = curve.items(attribute)?;
        let parameter = items.iter().find_map(|item| item.number());
        let prefers_point = curve
            .enumeration("MasterRepresentation")
            .is_ok_and(|master| master == "CARTESIAN");
        match (
            items.iter().find(|item| item.reference().is_some()),
            parameter,
        ) {
            (Some(point), _) if prefers_point || parameter.is_none() => {
                let (point, _) =
                    coordinates(&curve.follow(attribute, point, Entity::IfcCartesianPoint)?)?;
                Ok(Trim::Point(point.map(|value| self.units.length(value))))
            }
            (_, Some(parameter)) => Ok(Trim::Parameter(parameter)),
            _ => Err(curve.invalid(attribute, "must hold a parameter or a point")),
        }
    }

    fn trimmed_conic(
        &mut self,
        curve: &Record,
        basis: &Record,
        trims: [Trim; 2],
    ) -> Result<(PlacedShape, f64)> {
        let (frame, semi_axes) = self.conic(basis)?;
        let [first, second] = trims.map(|trim| match trim {
            Trim::Parameter(u) => self.units.angle(u),
            Trim::Point(point) => Conic::parameter_of(
                semi_axes,
                (frame.matrix3.transpose() * (point - frame.translation)).truncate(),
            ),
        });
        let sense_agreement = curve.boolean("SenseAgreement")?;
        let sweep = Conic::sweep(second - first, sense_agreement);
        if sweep.abs() > TAU - SAME_ANGLE {
            self.warnings.push(curve.assumption(
                "Trim2",
                "the two trims are the same point; a full turn is taken (U17)",
            ));
        }
        part_of_conic(curve, frame, semi_axes, first, sweep)
    }

    /// IfcLine: λ(u) = Pnt + u·Dir.
    fn trimmed_line(
        &mut self,
        curve: &Record,
        line: &Record,
        trims: [Trim; 2],
    ) -> Result<(PlacedShape, f64)> {
        let origin = self.point(&line.entity("Pnt", Entity::IfcCartesianPoint)?)?;
        let vector = line.entity("Dir", Entity::IfcVector)?;
        let (along, magnitude) = (
            direction(&vector, "Orientation")?,
            vector.non_negative("Magnitude")?,
        );
        let [first, second] = trims.map(|trim| match trim {
            Trim::Parameter(u) => self.units.length(u * magnitude),
            Trim::Point(point) => (point - origin).dot(along),
        });
        let sense_agreement = curve.boolean("SenseAgreement")?;
        let is_forwards = if first == second {
            sense_agreement
        } else {
            first < second
        };
        if is_forwards != sense_agreement {
            self.warnings.push(curve.assumption(
                "SenseAgreement",
                "SenseAgreement contradicts the trims; the line runs from Trim1 to Trim2",
            ));
        }
        Ok((
            PlacedShape::ray(
                origin + along * first,
                if is_forwards { along } else { -along },
            ),
            (second - first).abs(),
        ))
    }
}

fn part_of_conic(
    source: &Record,
    frame: DAffine3,
    semi_axes: DVec2,
    start: f64,
    sweep: f64,
) -> Result<(PlacedShape, f64)> {
    let conic = Conic::new(semi_axes, start, sweep).map_err(|cause| cause.at(source))?;
    let length = conic.length();
    Ok((placed(frame, Shape::Conic(Box::new(conic))), length))
}
