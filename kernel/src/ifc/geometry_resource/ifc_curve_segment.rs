//! IfcCurveSegment: a part of a ParentCurve, moved to a Placement. It is in IFC 4.3, and has no
//! WHERE rule.

use glam::{DAffine3, DVec2, DVec3};

use super::draft_terms::{DraftPolynomial, has_draft_terms};
use super::ifc_circle::IfcCircle;
use super::ifc_clothoid::IfcClothoid;
use super::ifc_conic::ConicFormulas;
use super::ifc_cosine::IfcCosine;
use super::ifc_cosine_spiral::IfcCosineSpiral;
use super::ifc_placement::frame;
use super::ifc_polynomial_curve::IfcPolynomialCurve;
use super::ifc_polynomial_spirals::{POLYNOMIAL_SPIRALS, PolynomialSpiral};
use super::ifc_sine::IfcSine;
use super::ifc_sine_spiral::IfcSineSpiral;
use super::ifc_spiral::IfcSpiral;
use crate::file::{Entity, ErrorKind, Record, Result};
use crate::geometry::{Degenerate, PlacedShape, Shape};
use crate::ifc::formulas::{CurveFormulas, Path};
use crate::ifc::reader::Reader;
use crate::numerics::Series;

/// In metres.
pub(super) struct IfcCurveSegment {
    pub placement: DAffine3,
    /// The arc length along the parent or, on a polynomial, its parameter.
    pub segment_start: f64,
    /// Negative where the parent is run backwards.
    segment_length: f64,
    pub parent_curve: ParentCurve,
}

pub(super) enum ParentCurve {
    Line,
    Circle(IfcCircle),
    Spiral(Box<dyn IfcSpiral>),
    Polynomial(IfcPolynomialCurve),
}

/// IfcCurveMeasureSelect
#[derive(Clone, Copy)]
enum CurveMeasure {
    Metres(f64),
    Parameter(f64),
}

impl IfcCurveSegment {
    pub fn read(record: &Record, reader: &mut Reader) -> Result<Self> {
        let placement = frame(record, "Placement", reader)?;
        let parent = record.entity("ParentCurve", Entity::IfcCurve)?;
        let start = if record.has("SegmentStart") {
            measure(record, "SegmentStart", reader)?
        } else {
            if !matches!(parent.entity, Entity::IfcLine | Entity::IfcCircle) {
                let message = "RC2 has no SegmentStart; the segment is read from the origin of its ParentCurve";
                reader.assume(record, "ParentCurve", message);
            }
            CurveMeasure::Parameter(0.0)
        };
        let extent = measure(record, "SegmentLength", reader)?;
        let (parent_curve, [segment_start, segment_length]) = if matches!(
            parent.entity,
            Entity::IfcPolynomialCurve | Entity::IfcSeriesParameterCurve
        ) {
            let curve = IfcPolynomialCurve::read(&parent, reader)?;
            let trims =
                polynomial_trims(&curve, start, extent).map_err(|cause| cause.at(&parent))?;
            (ParentCurve::Polynomial(curve), trims)
        } else {
            let mut metres = |measure| arc_length(measure, record, &parent, reader);
            let [start, length] = [metres(start)?, metres(extent)?];
            (
                parent_curve(record, &parent, length.abs(), reader)?,
                [start, length],
            )
        };
        Ok(Self {
            placement,
            segment_start,
            segment_length,
            parent_curve,
        })
    }

    pub fn length(&self) -> f64 {
        self.segment_length.abs()
    }

    /// 1 along the parent, and −1 against it.
    pub fn sense(&self) -> f64 {
        if self.segment_length < 0.0 { -1.0 } else { 1.0 }
    }
}

fn measure(segment: &Record, attribute: &str, reader: &mut Reader) -> Result<CurveMeasure> {
    let number = segment.number(attribute)?;
    match segment.required(attribute)?.type_name() {
        Some("IFCPARAMETERVALUE") => return Ok(CurveMeasure::Parameter(number)),
        Some("IFCLENGTHMEASURE" | "IFCNONNEGATIVELENGTHMEASURE" | "IFCPOSITIVELENGTHMEASURE") => {}
        Some(_) => {
            let complaint = "must be an IfcLengthMeasure or an IfcParameterValue";
            return Err(segment.invalid(attribute, complaint));
        }
        None => {
            let message = format!("{attribute} has no type and is read as a length");
            reader.assume(segment, attribute, message);
        }
    }
    Ok(CurveMeasure::Metres(reader.units.length(number)))
}

fn arc_length(
    measure: CurveMeasure,
    segment: &Record,
    parent: &Record,
    reader: &mut Reader,
) -> Result<f64> {
    let u = match measure {
        CurveMeasure::Metres(metres) | CurveMeasure::Parameter(metres @ 0.0) => return Ok(metres),
        CurveMeasure::Parameter(u) => u,
    };
    let scale = match parent.entity {
        Entity::IfcLine => parent
            .entity("Dir", Entity::IfcVector)?
            .non_negative("Magnitude")?,
        Entity::IfcCircle => reader.units.angle(parent.positive("Radius")?),
        Entity::IfcClothoid => IfcClothoid::length_per_parameter(parent, segment, reader)?,
        _ => 1.0,
    };
    Ok(u * reader.units.length(scale))
}

/// The parameter at the start, and the arc length. A length counts along the curve (U14).
fn polynomial_trims(
    curve: &IfcPolynomialCurve,
    start: CurveMeasure,
    extent: CurveMeasure,
) -> Result<[f64; 2], Degenerate> {
    let start = match start {
        CurveMeasure::Parameter(u) => u,
        CurveMeasure::Metres(distance) => curve.exact().parameter_at(distance)?,
    };
    match extent {
        CurveMeasure::Parameter(extent) => Ok([start, curve.exact().length(start, extent)?]),
        CurveMeasure::Metres(length) => Ok([start, length]),
    }
}

fn parent_curve(
    segment: &Record,
    parent: &Record,
    L: f64,
    reader: &mut Reader,
) -> Result<ParentCurve> {
    Ok(ParentCurve::Spiral(match parent.entity {
        Entity::IfcLine => return Ok(ParentCurve::Line),
        Entity::IfcCircle => {
            return IfcCircle::read_unplaced(parent, reader).map(ParentCurve::Circle);
        }
        Entity::IfcClothoid => Box::new(IfcClothoid::read(parent, L, reader)?),
        Entity::IfcCosine if has_draft_terms(parent) => {
            Box::new(IfcCosine::read(parent, L, reader)?)
        }
        Entity::IfcSine if has_draft_terms(parent) => Box::new(IfcSine::read(parent, L, reader)?),
        Entity::IfcCosineSpiral | Entity::IfcCosine => {
            Box::new(IfcCosineSpiral::read(parent, L, reader)?)
        }
        Entity::IfcSineSpiral | Entity::IfcSine => {
            Box::new(IfcSineSpiral::read(parent, L, reader)?)
        }
        entity if POLYNOMIAL_SPIRALS.contains(&entity) && has_draft_terms(parent) => {
            Box::new(DraftPolynomial::read(parent, reader)?)
        }
        entity if POLYNOMIAL_SPIRALS.contains(&entity) => {
            Box::new(PolynomialSpiral::read(parent, L, reader)?)
        }
        entity => {
            let message = format!("an {} as ParentCurve is not supported", entity.name());
            return Err(segment.error(ErrorKind::Unsupported, "ParentCurve", message));
        }
    }))
}

impl IfcCurveSegment {
    /// The parent's printed point and tangent, a signed arc length beyond SegmentStart.
    fn printed_parent(&self, onwards: f64) -> Option<(DVec2, DVec2)> {
        let s = self.segment_start + onwards;
        Some(match &self.parent_curve {
            ParentCurve::Line => (DVec2::new(s, 0.0), DVec2::X),
            ParentCurve::Circle(circle) => {
                let point = circle.λ(s / circle.radius).truncate();
                (point, IfcCircle::T(point.x, point.y).truncate())
            }
            ParentCurve::Spiral(spiral) => (spiral.λ(s)?, DVec2::from_angle(spiral.θ(s))),
            ParentCurve::Polynomial(curve) => {
                let u = curve.u(self.segment_start, onwards)?;
                (curve.λ(u), curve.tangent(u))
            }
        })
    }

    /// The exact κ at t = s/`length`, unless the parent is a polynomial.
    pub fn curvature(&self, length: f64) -> Option<Series> {
        let parent = match &self.parent_curve {
            ParentCurve::Line => Series::default(),
            ParentCurve::Circle(circle) => Series::polynomial(&[1.0 / circle.radius]),
            ParentCurve::Spiral(spiral) => spiral.exact(),
            ParentCurve::Polynomial(_) => return None,
        };
        let onwards = parent.substitute(self.segment_start, self.sense() * length);
        Some(onwards.times(self.sense()))
    }

    /// The exact form of the first `length` of the segment, which may run on beyond its own.
    pub fn shape(&self, length: f64) -> Result<Shape, Degenerate> {
        if let ParentCurve::Polynomial(curve) = &self.parent_curve {
            return Shape::polynomial(&curve.exact(), self.segment_start, self.sense(), length);
        }
        Shape::spiral(self.curvature(length).unwrap_or_default().into(), length)
    }
}

impl CurveFormulas for IfcCurveSegment {
    fn printed_length(&self) -> Option<f64> {
        Some(self.length())
    }

    /// The page has only words: the parent's point at SegmentStart is moved onto the Placement,
    /// and the direction of travel there is turned onto RefDirection (U11).
    fn printed(&self, s: f64) -> Option<DVec3> {
        if s == 0.0 {
            return Some(self.placement.translation);
        }
        let (start, tangent) = self.printed_parent(0.0)?;
        let (point, _) = self.printed_parent(self.sense() * s)?;
        let x = self.sense() * tangent.normalize();
        let local = DVec3::new((point - start).dot(x), (point - start).dot(x.perp()), 0.0);
        Some(self.placement.transform_point3(local))
    }

    /// That subtracts two points of the parent, which may lie far out. A `Shape` is built from the
    /// curvature or the coefficients at SegmentStart, and so begins at 0.
    fn exact(&self, path: &mut Path) -> Result<(), Degenerate> {
        let shape = self.shape(self.length())?;
        path.push((PlacedShape::in_frame(self.placement, shape), self.length()))
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree_in_either_sense(R in 10.0..1e4f64, start in -500.0..500.0f64, L in -500.0..500.0f64) {
            for parent in [format!("IFCCIRCLE(#92,{R:?})"), "IFCLINE(#90,$)".into()] {
                assert!(Forms::of_parent(&parent, start, L).gap() < 1e-10);
            }
        }
    }
}
