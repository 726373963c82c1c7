//! IfcCurveSegment: a stretch of a parent curve.
//!
//! With Q(σ) the parent by signed arc length, φ(σ) its heading, σ₀ = SegmentStart and
//! e = sign(SegmentLength), the segment is e·(Q(σ₀ + e·s) − Q(σ₀)), turned by −φ(σ₀) and then
//! placed. So the parent's own Position cancels out, and RefDirection is the direction of travel (U11).

use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::Lowering;
use crate::error::{ErrorKind, Result};
use crate::geometry::{Degenerate, Polynomial, Series, Shape, Wave};
use crate::model::record::Record;
use crate::schema::Entity;

/// The attributes of a spiral's polynomial terms, lowest order first.
pub(crate) const TERMS: [&str; 8] = [
    "ConstantTerm",
    "LinearTerm",
    "QuadraticTerm",
    "CubicTerm",
    "QuarticTerm",
    "QuinticTerm",
    "SexticTerm",
    "SepticTerm",
];
const MOST_COEFFICIENTS: usize = 32;

pub(super) enum Parent {
    /// A line, circle or spiral: κ as a function of σ.
    Curvature(Series),
    Polynomial(Polynomial),
}

pub(super) struct Stretch {
    pub parent: Parent,
    /// σ₀, or the parameter on a polynomial.
    pub start: f64,
    /// e
    pub sense: f64,
    pub length: f64,
}

impl Stretch {
    /// κ(t) = e·κ_parent(σ₀ + e·L·t) for L = `length`, unless the parent is a polynomial.
    pub fn curvature(&self, length: f64) -> Option<Series> {
        let Parent::Curvature(series) = self.parent else {
            return None;
        };
        Some(
            series
                .substitute(self.start, self.sense * length)
                .times(self.sense),
        )
    }

    /// The first `length` of the stretch, which may run on beyond its own.
    pub fn shape(&self, length: f64) -> Result<Shape, Degenerate> {
        match &self.parent {
            Parent::Polynomial(polynomial) => polynomial.shape(self.start, self.sense, length),
            Parent::Curvature(_) => {
                Shape::spiral(self.curvature(length).unwrap_or_default().into(), length)
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Measure {
    Metres(f64),
    Parameter(f64),
}

impl Lowering {
    pub(super) fn stretch(&mut self, segment: &Record) -> Result<Stretch> {
        let parent = segment.entity("ParentCurve", Entity::IfcCurve)?;
        let measures = [
            self.measure(segment, "SegmentStart")?,
            self.measure(segment, "SegmentLength")?,
        ];
        if parent.entity == Entity::IfcPolynomialCurve {
            return self.polynomial_stretch(&parent, measures);
        }
        let mut lengths = [0.0; 2];
        for (length, measure) in lengths.iter_mut().zip(measures) {
            *length = match measure {
                Measure::Metres(metres) | Measure::Parameter(metres @ 0.0) => metres,
                Measure::Parameter(u) => u * self.metres_per_parameter(segment, &parent)?,
            };
        }
        let [start, length] = lengths;
        let series = match parent.entity {
            Entity::IfcLine => Series::default(),
            Entity::IfcCircle => {
                Series::polynomial(&[1.0 / self.units.length(parent.positive("Radius")?)])
            }
            kind if kind.is_a(Entity::IfcSpiral) && kind != Entity::IfcSpiral => {
                self.spiral_curvature(&parent, length.abs())?
            }
            kind => {
                return Err(segment.error(
                    ErrorKind::Unsupported,
                    "ParentCurve",
                    format!("an {} as ParentCurve is not supported", kind.name()),
                ));
            }
        };
        Ok(Stretch {
            parent: Parent::Curvature(series),
            start,
            sense: sense(length),
            length: length.abs(),
        })
    }

    fn measure(&mut self, segment: &Record, attribute: &str) -> Result<Measure> {
        let number = segment.number(attribute)?;
        match segment.required(attribute)?.type_name() {
            Some("IFCPARAMETERVALUE") => return Ok(Measure::Parameter(number)),
            Some(
                "IFCLENGTHMEASURE" | "IFCNONNEGATIVELENGTHMEASURE" | "IFCPOSITIVELENGTHMEASURE",
            ) => {}
            Some(_) => {
                return Err(segment.invalid(
                    attribute,
                    "must be an IfcLengthMeasure or an IfcParameterValue",
                ));
            }
            None => self.warnings.push(segment.assumption(
                attribute,
                format!("{attribute} has no type and is read as a length"),
            )),
        }
        Ok(Measure::Metres(self.units.length(number)))
    }

    fn metres_per_parameter(&mut self, segment: &Record, parent: &Record) -> Result<f64> {
        Ok(self.units.length(match parent.entity {
            Entity::IfcLine => parent
                .entity("Dir", Entity::IfcVector)?
                .non_negative("Magnitude")?,
            Entity::IfcCircle => self.units.angle(parent.positive("Radius")?),
            Entity::IfcClothoid => self.clothoid_scale(segment, parent)?,
            _ => 1.0,
        }))
    }

    /// The page has σ = |A|·√π·u, but exporters wrote plain lengths until ADD2 (U12).
    fn clothoid_scale(&mut self, segment: &Record, clothoid: &Record) -> Result<f64> {
        let name = segment.model.schema_name().unwrap_or_default();
        let (scale, message) = if name.to_ascii_uppercase().ends_with("ADD2") {
            (
                clothoid.number("ClothoidConstant")?.abs() * PI.sqrt(),
                "every IfcParameterValue u on a clothoid is read as the length |A|·√π·u (U12)",
            )
        } else {
            (
                1.0,
                "every IfcParameterValue on a clothoid is read as a plain length, as files before IFC4X3_ADD2 mean it (U12)",
            )
        };
        if !std::mem::replace(&mut self.has_told_of_clothoid_parameter, true) {
            self.warnings.push(segment.assumption("", message));
        }
        Ok(scale)
    }

    /// A term Aₙ adds sign(Aₙ)·σⁿ/|Aₙ|ⁿ⁺¹ to κ. A cosine term adds cos(πσ/L)/A, and a sine term
    /// sin(2πσ/L)/A, where L is the length of the segment that uses the spiral (U13).
    fn spiral_curvature(&mut self, spiral: &Record, length: f64) -> Result<Series> {
        let mut coefficient = |attribute: &str, order: usize| -> Result<f64> {
            let is_required = spiral
                .attributes
                .get(1)
                .is_some_and(|first| first.name == attribute);
            let term = if is_required {
                Some(spiral.number(attribute)?)
            } else {
                spiral.optional(attribute, Record::number)?
            };
            if term == Some(0.0) && length > 0.0 {
                self.warnings.push(spiral.assumption(
                    attribute,
                    format!("{attribute} is 0, which is read as adding no curvature"),
                ));
            }
            let metres = term
                .filter(|term| *term != 0.0)
                .map(|term| self.units.length(term));
            Ok(metres.map_or(0.0, |term| {
                term.signum() / term.abs().powi(order as i32 + 1)
            }))
        };
        let mut series = Series::default();
        for (order, attribute) in TERMS.into_iter().enumerate() {
            series.powers[order] = coefficient(attribute, order)?;
        }
        series.powers[1] += coefficient("ClothoidConstant", 1)?;
        let (cosine, sine) = (coefficient("CosineTerm", 0)?, coefficient("SineTerm", 0)?);
        if cosine != 0.0 || sine != 0.0 {
            let period = if spiral.entity == Entity::IfcSineSpiral {
                TAU
            } else {
                PI
            };
            series.wave = Some(Wave {
                cosine,
                sine,
                frequency: if length > 0.0 { period / length } else { 1.0 },
            });
        }
        Ok(series)
    }

    /// Lengths are arc lengths from u = 0 (U14). Scaling the coefficients to metres leaves u as
    /// the file has it.
    fn polynomial_stretch(
        &mut self,
        parent: &Record,
        [start, extent]: [Measure; 2],
    ) -> Result<Stretch> {
        let axis = |name| {
            Ok::<_, crate::Error>(parent.optional(name, Record::numbers)?.unwrap_or_default())
        };
        let (x, y) = (axis("CoefficientsX")?, axis("CoefficientsY")?);
        if axis("CoefficientsZ")?
            .iter()
            .skip(1)
            .any(|coefficient| *coefficient != 0.0)
        {
            return Err(parent.error(
                ErrorKind::Unsupported,
                "CoefficientsZ",
                "a polynomial that leaves its xy plane is not supported",
            ));
        }
        let count = x.len().max(y.len());
        if count > MOST_COEFFICIENTS {
            return Err(parent.error(
                ErrorKind::Limit,
                "",
                format!("more than {MOST_COEFFICIENTS} coefficients"),
            ));
        }
        let metres =
            |axis: &[f64], n: usize| self.units.length(axis.get(n).copied().unwrap_or(0.0));
        let polynomial = Polynomial::new(
            (0..count)
                .map(|n| DVec2::new(metres(&x, n), metres(&y, n)))
                .collect(),
        );
        let blame = |cause: Degenerate| cause.at(parent);
        let start = match start {
            Measure::Parameter(u) => u,
            Measure::Metres(distance) => polynomial.parameter_at(distance).map_err(blame)?,
        };
        let length = match extent {
            Measure::Parameter(extent) => polynomial.length(start, extent).map_err(blame)?,
            Measure::Metres(length) => length,
        };
        Ok(Stretch {
            parent: Parent::Polynomial(polynomial),
            start,
            sense: sense(length),
            length: length.abs(),
        })
    }
}

fn sense(length: f64) -> f64 {
    if length < 0.0 { -1.0 } else { 1.0 }
}
