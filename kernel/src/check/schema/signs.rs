//! What to do about a number that its type forbids. Dropping a sign can move a curve by metres.

use std::sync::Arc;

use glam::DVec3;

use crate::check::SERIOUS;
use crate::file::spf::write::Real;
use crate::file::{Data, Entity, Finding, Model, Record, Schema, Value, code};
use crate::ifc::{Reader, exact};

/// Fits the hint of a `non-negative-measure` or `positive-measure` finding to its attribute.
pub(super) fn advise(model: &Model, finding: &mut Finding) -> Option<()> {
    [code::NON_NEGATIVE_MEASURE, code::POSITIVE_MEASURE]
        .contains(&finding.rule)
        .then_some(())?;
    let record = model.record(finding.entity?).ok()?;
    let position = record
        .values
        .iter()
        .position(|value| value.span.range().contains(&finding.span.start))?;
    let (attribute, value) = (
        record.attributes.get(position)?.name,
        &record.values[position],
    );
    let (number, units) = (value.number()?, model.project().ok()?.units);
    let is_length = attribute.ends_with("Length");
    let is_nearly_zero = units.length(number).abs() <= SERIOUS;
    let is_add2 = model
        .schema_name()
        .is_some_and(|name| name.to_ascii_uppercase().ends_with("ADD2"));
    finding.hint = Some(match finding.rule {
        code::POSITIVE_MEASURE if is_length && is_nearly_zero => {
            "leave this segment out; the release has no segments without length"
        }
        code::POSITIVE_MEASURE if attribute == "StartDistAlong" => {
            "keep the value, which places the segment; IFC4X3_ADD2 allows it (U2)"
        }
        code::POSITIVE_MEASURE => return None,
        _ if is_length && is_nearly_zero => {
            "write 0 for a length that rounding has put just below it"
        }
        _ if value.type_name().is_none() => return None,
        _ if is_add2 => {
            "keep the sign, which places the segment, and change the type to IFCLENGTHMEASURE"
        }
        _ => {
            let parameter = same_as_parameter(&record, position, number, units.radians)?;
            finding.message += &format!(
                ", but IFCPARAMETERVALUE({}) gives the same curve",
                Real(parameter)
            );
            if model.schema() == Schema::Ifc4x3 {
                "keep the sign, which places the segment, and change the type to IFCPARAMETERVALUE, or export as IFC4X3_ADD2 with IFCLENGTHMEASURE"
            } else {
                "keep the sign, which places the segment, and change the type to IFCPARAMETERVALUE, with the number given above"
            }
        }
    });
    None
}

/// The parameter that leaves the end of an IfcCurveSegment where that length puts it.
fn same_as_parameter(segment: &Record, position: usize, length: f64, radians: f64) -> Option<f64> {
    let parent = segment.entity("ParentCurve", Entity::IfcCurve).ok()?;
    let scale = match parent.entity {
        Entity::IfcCircle => parent.number("Radius").ok()? * radians,
        Entity::IfcLine => parent
            .entity("Dir", Entity::IfcVector)
            .ok()?
            .number("Magnitude")
            .ok()?,
        _ => 1.0,
    };
    let (parameter, mut changed) = (length / scale, segment.clone());
    let value = &mut Arc::make_mut(&mut changed.values)[position];
    let number = Value {
        span: value.span,
        data: Data::Real(parameter),
    };
    value.data = Data::Typed("IFCPARAMETERVALUE".into(), Box::new(number));
    (parameter.is_finite() && end(segment)?.distance(end(&changed)?) < 1e-6).then_some(parameter)
}

fn end(segment: &Record) -> Option<DVec3> {
    let centreline = exact::any_curve(segment, None, &mut Reader::new(segment.model).ok()?)
        .ok()?
        .basis;
    let last = centreline.path.segments().last()?;
    Some(last.geometry.place(last.geometry.shape.at(last.length)).0)
}
