//! IfcTrimmedCurve: the part of a line or a conic between two trims, each a point or a parameter.
//! All releases have it.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

use super::ifc_cartesian_point::coordinates;
use super::ifc_circle::IfcCircle;
use super::ifc_conic::{ConicArc, ConicFormulas};
use super::ifc_ellipse::IfcEllipse;
use super::ifc_line::IfcLine;
use crate::file::{Entity, ErrorKind, Record, Result, Value, code};
use crate::geometry::{Conic, Degenerate, PlacedShape};
use crate::ifc::formulas::{CurveFormulas, Path};
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;

pub(super) struct IfcTrimmedCurve {
    basis_curve: BasisCurve,
    /// In radians on a conic, and in metres on a line.
    trim1: f64,
    trim2: f64,
    sense_agreement: bool,
}

enum BasisCurve {
    Line(IfcLine),
    Conic(ConicArc),
}

/// IfcTrimmingSelect
#[derive(Clone, Copy)]
enum Trim {
    Parameter(f64),
    Point(DVec3),
}

impl IfcTrimmedCurve {
    pub fn read(record: &Record, reader: &mut Reader) -> Result<Self> {
        let basis = record.entity("BasisCurve", Entity::IfcCurve)?;
        let trims = [
            trim(record, "Trim1", reader)?,
            trim(record, "Trim2", reader)?,
        ];
        let conic: Box<dyn ConicFormulas> = match basis.entity {
            Entity::IfcCircle => Box::new(IfcCircle::read(&basis, reader)?),
            Entity::IfcEllipse => Box::new(IfcEllipse::read(&basis, reader)?),
            Entity::IfcLine => {
                return Self::on_line(record, IfcLine::read(&basis, reader)?, trims, reader);
            }
            entity => {
                let message = format!("trimming an {} is not supported", entity.name());
                return Err(record.error(ErrorKind::Unsupported, "BasisCurve", message));
            }
        };
        let (frame, semi_axes) = (conic.conic().position, conic.semi_axes());
        let [trim1, trim2] = trims.map(|trim| match trim {
            Trim::Parameter(u) => reader.units.angle(u),
            Trim::Point(point) => {
                let local = frame.matrix3.transpose() * (point - frame.translation);
                Conic::parameter_of(semi_axes, local.truncate())
            }
        });
        let sense_agreement = record.boolean("SenseAgreement")?;
        let same_angle = Conic::same_angle(semi_axes, reader.precision);
        let sweep = sweep(trim2 - trim1, sense_agreement, same_angle);
        // Informal proposition 4: the trims differ, also by whole turns.
        if sweep.abs() >= TAU - same_angle {
            let message = "the two trims are the same point; a full turn is taken (U17)";
            reader.assume(record, "Trim2", message);
        }
        let basis_curve = BasisCurve::Conic(ConicArc {
            conic,
            start: trim1,
            sweep,
        });
        Ok(Self {
            basis_curve,
            trim1,
            trim2,
            sense_agreement,
        })
    }

    fn on_line(
        record: &Record,
        line: IfcLine,
        trims: [Trim; 2],
        reader: &mut Reader,
    ) -> Result<Self> {
        let [trim1, trim2] = trims.map(|trim| match trim {
            Trim::Parameter(u) => reader.units.length(u * line.magnitude),
            Trim::Point(point) => (point - line.pnt).dot(line.orientation),
        });
        let mut sense_agreement = record.boolean("SenseAgreement")?;
        // Informal proposition 3: on an open curve the sense is that of the trims.
        if trim1 != trim2 && sense_agreement != (trim1 < trim2) {
            let message = "SenseAgreement contradicts the trims; the line runs from Trim1 to Trim2";
            reader.assume(record, "SenseAgreement", message);
            sense_agreement = trim1 < trim2;
        }
        Ok(Self {
            basis_curve: BasisCurve::Line(line),
            trim1,
            trim2,
            sense_agreement,
        })
    }
}

/// The form that MasterRepresentation prefers, if the trim has it.
fn trim(curve: &Record, attribute: &str, reader: &Reader) -> Result<Trim> {
    let items = curve.items(attribute)?;
    let prefers_point = curve.enumeration("MasterRepresentation") == Ok("CARTESIAN");
    let point = items.iter().find(|item| item.reference().is_some());
    match (point, items.iter().find_map(Value::number)) {
        (Some(point), parameter) if prefers_point || parameter.is_none() => {
            let point = coordinates(&curve.follow(attribute, point, Entity::IfcCartesianPoint)?)?;
            Ok(Trim::Point(point.map(|value| reader.units.length(value))))
        }
        (_, Some(parameter)) => Ok(Trim::Parameter(parameter)),
        _ => Err(curve.invalid(attribute, "must hold a parameter or a point")),
    }
}

/// The signed angle from Trim1 to Trim2 on a conic, where they differ by `difference`. Trims
/// within `same_angle` of each other give a full turn, and so does a turn that was rounded (U17).
fn sweep(difference: f64, sense_agreement: bool, same_angle: f64) -> f64 {
    /// A full turn written as 6.2832 overshoots by less than this.
    const ROUNDED_TURN: f64 = 1e-4;
    let sense = if sense_agreement { 1.0 } else { -1.0 };
    let onwards = sense * difference;
    let sweep = onwards.rem_euclid(TAU);
    let is_rounded_up =
        (TAU..TAU + ROUNDED_TURN).contains(&onwards) || (onwards > PI && sweep < 1e-9);
    // From 6.283185307 to 0 is a turn too, however large the radius makes the missing digits.
    let is_cut_short = (9..=15)
        .map(|digits| 10f64.powi(digits))
        .any(|scale| onwards == -(TAU * scale).floor() / scale);
    let is_whole = sweep <= same_angle || is_rounded_up || is_cut_short;
    sense * if is_whole { TAU } else { sweep }
}

/// Trim1ValuesConsistent, Trim2ValuesConsistent and NoTrimOfBoundedCurves
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    for attribute in ["Trim1", "Trim2"] {
        if let Ok([first, second]) = rules.record.items(attribute)
            && first.reference().is_some() == second.reference().is_some()
            && (first.reference().is_none() || first != second)
        {
            let message =
                format!("{attribute} may hold one point and one parameter, not two of a kind");
            rules.broken(code::TRIM_VALUES, attribute, message);
        }
    }
    rules
        .entity_in("BasisCurve")
        .filter(|basis| basis.is_a(Entity::IfcBoundedCurve))?;
    let message = "BasisCurve is bounded already and may not be trimmed";
    rules.broken(code::TRIM_VALUES, "BasisCurve", message)
}

impl CurveFormulas for IfcTrimmedCurve {
    fn printed_length(&self) -> Option<f64> {
        match &self.basis_curve {
            BasisCurve::Line(_) => Some((self.trim2 - self.trim1).abs()),
            BasisCurve::Conic(arc) => arc.printed_length(),
        }
    }

    /// The page has s = t − t₁ if SenseAgreement is true, and s = t₂ − t if it is false. So the
    /// basis curve's parameter t rises from t₁, or falls from t₂.
    fn printed(&self, s: f64) -> Option<DVec3> {
        let (t1, t2) = (self.trim1, self.trim2);
        match (&self.basis_curve, self.sense_agreement) {
            (BasisCurve::Line(line), true) => Some(line.λ(t1 + s)),
            (BasisCurve::Line(line), false) => Some(line.λ(t2 - s)),
            (BasisCurve::Conic(arc), true) => arc.printed_from(t1, s),
            (BasisCurve::Conic(arc), false) => arc.printed_from(t2, s),
        }
    }

    /// The page's next sentence puts s = 0 at the first trim, as its figure does. So against the
    /// sense it is s = t₁ − t, and the curve always runs from Trim1 to Trim2 (U17).
    fn exact(&self, path: &mut Path) -> Result<(), Degenerate> {
        match &self.basis_curve {
            BasisCurve::Conic(arc) => arc.exact(path),
            BasisCurve::Line(line) => {
                let sense = if self.sense_agreement { 1.0 } else { -1.0 };
                let ray = PlacedShape::ray(line.λ(self.trim1), sense * line.orientation);
                path.push((ray, (self.trim2 - self.trim1).abs()))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ifc::testing::{Forms, flag};

    fn trimmed(basis: &str, [t1, t2]: [f64; 2], sense: bool) -> Forms {
        let trims = format!("(IFCPARAMETERVALUE({t1:?})),(IFCPARAMETERVALUE({t2:?}))");
        Forms::of(&format!(
            "#1=IFCTRIMMEDCURVE(#2,{trims},{},.PARAMETER.);#2={basis};#3=IFCVECTOR(#93,2.);",
            flag(sense)
        ))
    }

    #[test]
    fn a_full_turn_survives_rounding_and_a_short_arc_stays_short() {
        let length = |radius: f64, trims, sense| {
            trimmed(&format!("IFCCIRCLE(#91,{radius:?})"), trims, sense)
                .exact
                .length()
        };
        for radius in [1.0, 1e12] {
            for rounded in [0.0, TAU, TAU + 4e-15, TAU + 1.5e-5, 2.0 * TAU + 1e-12] {
                assert_eq!(
                    length(radius, [0.0, rounded], true),
                    radius * TAU,
                    "{rounded}"
                );
            }
            assert_eq!(
                length(radius, [(TAU * 1e9).floor() / 1e9, 0.0], true),
                radius * TAU
            );
            assert_eq!(
                length(radius, [0.0, TAU - 2e-10], true),
                radius * (TAU - 2e-10)
            );
        }
        assert_eq!(length(1.0, [0.0, 1e-10], true), TAU);
        for (trims, sense) in [
            ([0.0, 1e-10], true),
            ([1e-10, 0.0], false),
            ([TAU - 5e-11, 5e-11], true),
        ] {
            assert!(
                (length(1e12, trims, sense) - 100.0).abs() < 2e-3,
                "{trims:?}"
            );
        }
        let short = trimmed("IFCCIRCLE(#91,1.E12)", [0.0, 1e-10], true).exact;
        assert!(short.at_parameter(1e-10).is_ok() && short.at_parameter(2e-10).is_err());
    }

    proptest::proptest! {
        #[test]
        fn the_forms_agree_with_the_sense_and_against_it_the_printed_one_starts_at_trim2(t1 in -3.0..3.0f64, more in 0.1..3.0f64) {
            for basis in ["IFCLINE(#90,#3)", "IFCCIRCLE(#91,50.)", "IFCELLIPSE(#92,50.,20.)"] {
                assert!(trimmed(basis, [t1, t1 + more], true).gap() < 1e-11);
                let Forms { printed, exact } = trimmed(basis, [t1 + more, t1], false);
                let (start, end) = (printed.at(0.0).unwrap().plan, exact.at(exact.length()).unwrap());
                assert!((start[0] - end.x).hypot(start[1] - end.y) < 1e-11);
            }
        }
    }
}
