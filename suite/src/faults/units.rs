//! Mistakes with units.

use std::f64::consts::TAU;

use ifc_gauge_kernel::internal::{Data, Design, Entity, List, Real, Record, Units, Value};

use super::conics::Trimmed;
use super::{Rewrite, SeededFault};

const FOOT: f64 = 0.3048;

pub(super) const FAULTS: &[SeededFault] = &[
    SeededFault::in_file(
        "Reads angles as radians, whatever the file's unit",
        |file| {
            if file.units().radians != 1.0 {
                assign(file, "PLANEANGLEUNIT", None);
            }
        },
    ),
    SeededFault::in_file(
        "Reads the trims of a conic as degrees, whatever the file's unit",
        |file| {
            Trimmed::each(file, |file, arc| {
                arc.set_angles(file, arc.written?.map(f64::to_radians))
            });
        },
    ),
    SeededFault::in_file(
        "Guesses from their size whether trims are degrees or radians",
        |file| {
            Trimmed::each(file, |file, arc| {
                let trims = arc.written?;
                let look_like_degrees = trims.iter().any(|trim| trim.abs() > TAU + 0.01);
                arc.set_angles(
                    file,
                    if look_like_degrees {
                        trims.map(f64::to_radians)
                    } else {
                        trims
                    },
                )
            });
        },
    ),
    SeededFault::in_file(
        "Reads lengths as metres, whatever the file's unit",
        |file| {
            if file.units().metres != 1.0 {
                assign(file, "LENGTHUNIT", None);
            }
        },
    ),
    SeededFault::in_file(
        "Takes the first length unit in the file, not the one that the project assigns",
        |file| {
            let model = file.model;
            let is_length = |id: &u64| {
                model
                    .record(*id)
                    .is_ok_and(|unit| is_of_type(&unit, "LENGTHUNIT"))
            };
            // A unit that only serves to define another is not one that a reader would pick.
            let defines_another = |id: &u64| {
                let mut factors = model
                    .ids_of(Entity::IfcMeasureWithUnit)
                    .filter_map(|id| model.record(id).ok());
                factors.any(|factor| {
                    factor.get("UnitComponent").and_then(Value::reference) == Some(*id)
                })
            };
            if let Some(first) = model
                .ids_of(Entity::IfcNamedUnit)
                .filter(is_length)
                .find(|id| !defines_another(id))
            {
                assign(file, "LENGTHUNIT", Some(first));
            }
        },
    ),
    SeededFault::in_file(
        "Takes the US survey foot for the international foot",
        |file| {
            file.each(Entity::IfcMeasureWithUnit, |file, factor| {
                file.map(factor, "ValueComponent", |size| {
                    if (size - FOOT).abs() < 1e-5 {
                        FOOT
                    } else {
                        size
                    }
                })
            });
        },
    ),
    SeededFault::in_file(
        "Reads a conversion factor as metres or radians, whatever unit it is given in",
        |file| {
            let Units { metres, radians } = file.units();
            take_factor_as_si(file, "LENGTHUNIT", metres);
            take_factor_as_si(file, "PLANEANGLEUNIT", radians);
        },
    ),
    SeededFault::in_file(
        "Does not apply the length unit to polynomial coefficients",
        |file| {
            let metres = file.units().metres;
            file.each(Entity::IfcPolynomialCurve, |file, curve| {
                // y = Σ cₙxⁿ read in metres is y = Σ cₙmⁿ⁻¹xⁿ in a unit of m metres.
                let coefficients = curve.numbers("CoefficientsY").ok()?.into_iter().zip(-1..);
                let seen: Vec<Real> = coefficients
                    .map(|(c, power)| Real(c * metres.powi(power)))
                    .collect();
                file.set(curve, "CoefficientsY", List(&seen))
            });
        },
    ),
    SeededFault::in_file("Knows no SI prefix but milli, centi and kilo", |file| {
        file.each(Entity::IfcSIUnit, |file, unit| {
            let prefix = unit.enumeration("Prefix").ok()?;
            (!["MILLI", "CENTI", "KILO"].contains(&prefix))
                .then(|| file.set(unit, "Prefix", "$"))?
        });
    }),
    SeededFault::in_file("Ignores the prefix of the length unit", |file| {
        file.each(Entity::IfcSIUnit, |file, unit| {
            is_of_type(unit, "LENGTHUNIT").then(|| file.set(unit, "Prefix", "$"))?
        });
    }),
    SeededFault::in_file("Ignores the prefix of the angle unit", |file| {
        file.each(Entity::IfcSIUnit, |file, unit| {
            is_of_type(unit, "PLANEANGLEUNIT").then(|| file.set(unit, "Prefix", "$"))?
        });
    }),
    SeededFault::in_file(
        "Takes a converted unit by its name, not by its factor",
        |file| {
            file.each(Entity::IfcConversionBasedUnit, |file, unit| {
                let name = unit.text("Name")?.to_lowercase();
                let known = [
                    ("foot", FOOT),
                    ("inch", FOOT / 12.0),
                    ("degree", TAU / 360.0),
                ];
                let (_, size) = known.into_iter().find(|(known, _)| name.contains(known))?;
                let factor = unit
                    .entity("ConversionFactor", Entity::IfcMeasureWithUnit)
                    .ok()?;
                let base = factor.entity("UnitComponent", Entity::IfcSIUnit).ok()?;
                base.get("Prefix")
                    .is_none()
                    .then(|| file.map(&factor, "ValueComponent", |_| size))?
            });
        },
    ),
    SeededFault::in_design("Scales StartGradient by the length unit", |design| {
        for segment in &mut design.vertical {
            segment.start_gradient *= design.units.metres;
        }
    }),
    SeededFault::in_design("Does not apply the length unit to cant", cant_in_metres),
];

fn is_of_type(unit: &Record, unit_type: &str) -> bool {
    unit.enumeration("UnitType")
        .is_ok_and(|stated| stated == unit_type)
}

/// Puts another unit in place of the assigned one. With none, the kernel takes the SI unit.
fn assign(file: &mut Rewrite, unit_type: &str, other: Option<u64>) {
    file.each(Entity::IfcUnitAssignment, |file, assignment| {
        let seen = |item: &Value| match assignment.follow("Units", item, Entity::IfcNamedUnit) {
            Ok(unit) if is_of_type(&unit, unit_type) => other.map(|id| Value {
                data: Data::Reference(id),
                ..*item
            }),
            _ => Some(item.clone()),
        };
        let units: Vec<Value> = assignment
            .items("Units")
            .ok()?
            .iter()
            .filter_map(seen)
            .collect();
        file.set(assignment, "Units", List(&units))
    });
}

/// `size` is what the assigned unit really is, in SI units.
fn take_factor_as_si(file: &mut Rewrite, unit_type: &str, size: f64) {
    file.each(Entity::IfcUnitAssignment, |file, assignment| {
        let mut units = assignment
            .entities("Units", Entity::IfcConversionBasedUnit)
            .ok()?
            .flatten();
        let unit = units.find(|unit| is_of_type(unit, unit_type))?;
        let factor = unit
            .entity("ConversionFactor", Entity::IfcMeasureWithUnit)
            .ok()?;
        file.map(&factor, "ValueComponent", |stated| stated * (stated / size))
    });
}

fn cant_in_metres(design: &mut Design) {
    let unscaled = |height: f64| height / design.units.metres;
    for segment in &mut design.cant {
        segment.start_cant = segment.start_cant.map(unscaled);
        segment.end_cant = segment.end_cant.map(|height| height.map(unscaled));
    }
}
