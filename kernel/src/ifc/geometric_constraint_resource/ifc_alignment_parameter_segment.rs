//! IfcAlignmentParameterSegment: the supertype of the design parameters of IFC 4.3. Each subtype
//! has start and end values, and some values of its PredefinedType make the end redundant.

use crate::file::{Finding, Record, Value, code};

/// What RC2 and RC3 call HELMERTCURVE, in plan and in cant.
pub(super) const EARLY_HELMERT: &str = "BIQUADRATICPARABOLA";

/// Warns if the attribute `end`, which the segment's type makes redundant, is not `start` again.
pub(super) fn note_redundant(segment: &Record, end: &str, start: f64, warnings: &mut Vec<Finding>) {
    let differs = |stated: &f64| (stated - start).abs() > 1e-6 * start.abs().max(1.0);
    if let Some(stated) = segment.get(end).and_then(Value::number).filter(differs) {
        let type_name = segment.enumeration("PredefinedType").unwrap_or_default();
        let message = format!("{end} is {stated}, but a {type_name} keeps {start}");
        let finding = segment.finding(code::REDUNDANT_VALUE, end, message);
        warnings.push(finding.into_warning());
    }
}
