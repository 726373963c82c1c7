//! The named types that attributes have.

use super::{Measure, Type};

pub(super) const fn list(least: usize, most: Option<usize>, of: &'static Type) -> Type {
    Type::Aggregate {
        is_set: false,
        least,
        most,
        of,
    }
}

pub(super) const fn set(least: usize, most: Option<usize>, of: &'static Type) -> Type {
    Type::Aggregate {
        is_set: true,
        least,
        most,
        of,
    }
}

pub(super) const LENGTH: Type = Type::Number(Measure::Length);
pub(super) const POSITIVE: Type = Type::Number(Measure::PositiveLength);
pub(super) const NON_NEGATIVE: Type = Type::Number(Measure::NonNegativeLength);
pub(super) const ANGLE: Type = Type::Number(Measure::PlaneAngle);
pub(super) const RATIO: Type = Type::Number(Measure::Ratio);
pub(super) const PARAMETER: Type = Type::Number(Measure::Parameter);
pub(super) const REAL: Type = Type::Number(Measure::Real);
pub(super) const LABEL: Type = Type::Text("IfcLabel", Some(255));
pub(super) const TEXT: Type = Type::Text("IfcText", None);
pub(super) const IDENTIFIER: Type = Type::Text("IfcIdentifier", Some(255));
const INDEX: Type = Type::Integer("IfcPositiveInteger");

/// Releases before ADD2 have the non-negative length, ADD2 the signed one.
pub(super) const CURVE_MEASURE: Type =
    Type::Select("IfcCurveMeasureSelect", &[LENGTH, NON_NEGATIVE, PARAMETER]);
/// Of its many choices, those that IfcRigidOperation allows.
pub(super) const MEASURE_VALUE: Type =
    Type::Select("IfcMeasureValue", &[LENGTH, POSITIVE, NON_NEGATIVE, ANGLE]);
pub(super) const SEGMENT_INDEX: Type = Type::Select(
    "IfcSegmentIndexSelect",
    &[
        Type::Defined("IfcArcIndex", &list(3, Some(3), &INDEX)),
        Type::Defined("IfcLineIndex", &list(2, None, &INDEX)),
    ],
);

pub(super) const SI_PREFIX: Type = Type::Enumeration(
    "IfcSIPrefix",
    &[
        "EXA", "PETA", "TERA", "GIGA", "MEGA", "KILO", "HECTO", "DECA", "DECI", "CENTI", "MILLI",
        "MICRO", "NANO", "PICO", "FEMTO", "ATTO",
    ],
);
pub(super) const TRIMMING_PREFERENCE: Type = Type::Enumeration(
    "IfcTrimmingPreference",
    &["CARTESIAN", "PARAMETER", "UNSPECIFIED"],
);
pub(super) const TRANSITION_CODE: Type = Type::Enumeration(
    "IfcTransitionCode",
    &[
        "CONTINUOUS",
        "CONTSAMEGRADIENT",
        "CONTSAMEGRADIENTSAMECURVATURE",
        "DISCONTINUOUS",
    ],
);
pub(super) const TRANSITION_CURVE: Type = Type::Enumeration(
    "IfcTransitionCurveType",
    &[
        "BIQUADRATICPARABOLA",
        "BLOSSCURVE",
        "CLOTHOIDCURVE",
        "COSINECURVE",
        "CUBICPARABOLA",
        "SINECURVE",
    ],
);
pub(super) const ALIGNMENT_TYPE: Type =
    Type::Enumeration("IfcAlignmentTypeEnum", &["NOTDEFINED", "USERDEFINED"]);
pub(super) const HORIZONTAL_TYPE: Type = Type::Enumeration(
    "IfcAlignmentHorizontalSegmentTypeEnum",
    &[
        "BLOSSCURVE",
        "CIRCULARARC",
        "CLOTHOID",
        "COSINECURVE",
        "CUBIC",
        "HELMERTCURVE",
        "LINE",
        "SINECURVE",
        "VIENNESEBEND",
    ],
);
#[rustfmt::skip]
pub(super) const RC2_HORIZONTAL_TYPE: Type = Type::Enumeration(
    "IfcAlignmentHorizontalSegmentTypeEnum",
    &["BIQUADRATICPARABOLA", "BLOSSCURVE", "CIRCULARARC", "CLOTHOID", "COSINECURVE", "CUBICSPIRAL", "LINE", "SINECURVE", "VIENNESEBEND"],
);
#[rustfmt::skip]
pub(super) const RC3_HORIZONTAL_TYPE: Type = Type::Enumeration(
    "IfcAlignmentHorizontalSegmentTypeEnum",
    &["BIQUADRATICPARABOLA", "BLOSSCURVE", "CIRCULARARC", "CLOTHOID", "COSINECURVE", "CUBIC", "CUBICSPIRAL", "LINE", "SINECURVE", "VIENNESEBEND"],
);
#[rustfmt::skip]
pub(super) const EARLY_CANT_TYPE: Type = Type::Enumeration(
    "IfcAlignmentCantSegmentTypeEnum",
    &["BIQUADRATICPARABOLA", "BLOSSCURVE", "CONSTANTCANT", "COSINECURVE", "LINEARTRANSITION", "SINECURVE", "VIENNESEBEND"],
);
pub(super) const VERTICAL_TYPE: Type = Type::Enumeration(
    "IfcAlignmentVerticalSegmentTypeEnum",
    &[
        "CIRCULARARC",
        "CLOTHOID",
        "CONSTANTGRADIENT",
        "PARABOLICARC",
    ],
);
pub(super) const CANT_TYPE: Type = Type::Enumeration(
    "IfcAlignmentCantSegmentTypeEnum",
    &[
        "BLOSSCURVE",
        "CONSTANTCANT",
        "COSINECURVE",
        "HELMERTCURVE",
        "LINEARTRANSITION",
        "SINECURVE",
        "VIENNESEBEND",
    ],
);

/// Each release adds to the items of the one before.
#[rustfmt::skip]
const REFERENT_TYPES: &[&str] = &[
    "KILOPOINT", "MILEPOINT", "STATION", "USERDEFINED", "NOTDEFINED",
    "REFERENCEMARKER",
    "LANDMARK", "BOUNDARY", "INTERSECTION", "POSITION",
    "SUPERELEVATIONEVENT", "WIDTHEVENT",
];
const fn referent_type(count: usize) -> Type {
    Type::Enumeration("IfcReferentTypeEnum", REFERENT_TYPES.split_at(count).0)
}
pub(super) const FIRST_REFERENT_TYPE: Type = referent_type(5);
pub(super) const RC1_REFERENT_TYPE: Type = referent_type(6);
pub(super) const RC4_REFERENT_TYPE: Type = referent_type(10);
pub(super) const REFERENT_TYPE: Type = referent_type(12);
