//! The types of attributes.

use std::fmt;

use super::Entity;

/// What a number measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Length,
    PositiveLength,
    NonNegativeLength,
    PlaneAngle,
    Ratio,
    Parameter,
    Real,
}

/// An EXPRESS type. It displays as the schema writes it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Type {
    Number(Measure),
    Integer(&'static str),
    Boolean,
    Logical,
    /// A name and the most characters allowed.
    Text(&'static str, Option<usize>),
    /// A name and its items. With no items listed, any is accepted.
    Enumeration(&'static str, &'static [&'static str]),
    Entity(Entity),
    /// An entity, or a select of entities, that the kernel does not read.
    OtherEntity(&'static str),
    /// IfcValue: any typed value.
    AnyValue,
    Select(&'static str, &'static [Type]),
    /// A named aggregate, which a select writes as a typed value.
    Defined(&'static str, &'static Type),
    Aggregate {
        is_set: bool,
        least: usize,
        most: Option<usize>,
        of: &'static Type,
    },
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::Number(Measure::Length) => "IfcLengthMeasure",
            Self::Number(Measure::PositiveLength) => "IfcPositiveLengthMeasure",
            Self::Number(Measure::NonNegativeLength) => "IfcNonNegativeLengthMeasure",
            Self::Number(Measure::PlaneAngle) => "IfcPlaneAngleMeasure",
            Self::Number(Measure::Ratio) => "IfcRatioMeasure",
            Self::Number(Measure::Parameter) => "IfcParameterValue",
            Self::Number(Measure::Real) => "IfcReal",
            Self::Boolean => "IfcBoolean",
            Self::Logical => "IfcLogical",
            Self::AnyValue => "IfcValue",
            Self::Entity(kind) => kind.name(),
            Self::Integer(name)
            | Self::Text(name, _)
            | Self::Enumeration(name, _)
            | Self::OtherEntity(name)
            | Self::Select(name, _)
            | Self::Defined(name, _) => name,
            Self::Aggregate {
                is_set,
                least,
                most,
                of,
            } => {
                let most = most.map_or("?".into(), |most| most.to_string());
                return write!(
                    f,
                    "{} [{least}:{most}] OF {of}",
                    if is_set { "SET" } else { "LIST" }
                );
            }
        })
    }
}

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
const INDEX: Type = Type::Integer("IfcPositiveInteger");

pub(super) const AXIS2_PLACEMENT: Type = Type::Select(
    "IfcAxis2Placement",
    &[
        Type::Entity(Entity::IfcAxis2Placement2D),
        Type::Entity(Entity::IfcAxis2Placement3D),
    ],
);
pub(super) const TRIMMING: Type = Type::Select(
    "IfcTrimmingSelect",
    &[Type::Entity(Entity::IfcCartesianPoint), PARAMETER],
);
/// Releases before ADD2 have the non-negative length, ADD2 the signed one.
pub(super) const CURVE_MEASURE: Type =
    Type::Select("IfcCurveMeasureSelect", &[LENGTH, NON_NEGATIVE, PARAMETER]);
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
