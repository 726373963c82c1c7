//! The table of entities. `just corpus` holds it against the published EXPRESS schemas.

use super::Schema::*;
use super::Type::{AnyValue, Boolean, Enumeration, Integer, Logical, OtherEntity, Text};
use super::types::*;
use super::{Attribute, Definition, Inverse, Schemas, Type};
use Entity::*;

const NONE: Schemas = Schemas::NONE;
const ALL: Schemas = Schemas::ALL;
const SINCE_4: Schemas = Schemas::since(Ifc4);
const SINCE_4X1: Schemas = Schemas::since(Ifc4x1);
const LEGACY: Schemas = Schemas::between(Ifc4x1, Ifc4x3Rc1);
const UNTIL_RC1: Schemas = Schemas::between(Ifc2x3, Ifc4x3Rc1);
const RC1: Schemas = Schemas::only(Ifc4x3Rc1);
const RC2: Schemas = Schemas::only(Ifc4x3Rc2);
const RC3: Schemas = Schemas::only(Ifc4x3Rc3);
const RC2_RC3: Schemas = RC2.and(RC3);
const RC3_RC4: Schemas = Schemas::between(Ifc4x3Rc3, Ifc4x3Rc4);
const UNTIL_RC2: Schemas = UNTIL_RC1.and(RC2);
const SINCE_RC2: Schemas = Schemas::since(Ifc4x3Rc2);
const SINCE_RC3: Schemas = Schemas::since(Ifc4x3Rc3);
const SINCE_RC4: Schemas = Schemas::since(Ifc4x3Rc4);
const FINAL: Schemas = Schemas::only(Ifc4x3);
const BEFORE_FINAL: Schemas = Schemas::between(Ifc2x3, Ifc4x3Rc4);

const CRS_SELECT: Type = Type::Select(
    "IfcCoordinateReferenceSystemSelect",
    &[
        entity(IfcCoordinateReferenceSystem),
        entity(IfcGeometricRepresentationContext),
    ],
);

const AXIS2_PLACEMENT: Type = Type::Select(
    "IfcAxis2Placement",
    &[entity(IfcAxis2Placement2D), entity(IfcAxis2Placement3D)],
);

const TRIMMING: Type = Type::Select("IfcTrimmingSelect", &[entity(IfcCartesianPoint), PARAMETER]);

const fn entity(entity: Entity) -> Type {
    Type::Entity(entity)
}

const fn required(name: &'static str, of: Type) -> Attribute {
    Attribute {
        name,
        later_name: None,
        of,
        optional_in: NONE,
        schemas: ALL,
    }
}

const fn optional(name: &'static str, of: Type) -> Attribute {
    Attribute {
        name,
        later_name: None,
        of,
        optional_in: ALL,
        schemas: ALL,
    }
}

impl Attribute {
    const fn only_in(self, schemas: Schemas) -> Self {
        Self { schemas, ..self }
    }

    const fn later_named(self, name: &'static str) -> Self {
        Self {
            later_name: Some(name),
            ..self
        }
    }

    const fn optional_in(self, optional_in: Schemas) -> Self {
        Self {
            optional_in,
            ..self
        }
    }
}

/// Each line is `Entity: Supertype in SCHEMAS, abstract SCHEMAS [own attributes];`.
macro_rules! entities {
    ($($name:ident: $supertype:ident in $schemas:expr $(, abstract $abstract_in:expr)? => [$($attribute:expr),* $(,)?];)*) => {
        /// An entity that the kernel knows, under its IFC name.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Entity {
            $(#[doc = stringify!($name)] $name,)*
            /// Any entity that is not in the table.
            Other,
        }

        static DEFINITIONS: &[Definition] = &[
            $(Definition {
                name: stringify!($name),
                supertype: $supertype,
                schemas: $schemas,
                abstract_in: [$($abstract_in,)? NONE][0],
                attributes: &[$($attribute),*],
            },)*
            Definition { name: "", supertype: Other, schemas: ALL, abstract_in: NONE, attributes: &[] },
        ];

        impl Entity {
            /// Every entity in the table.
            pub const ALL: &[Entity] = &[$($name),*];

            pub(super) fn definition(self) -> &'static Definition {
                &DEFINITIONS[self as usize]
            }
        }
    };
}

entities! {
    // The project, its units and its products.
    IfcRoot: Other in ALL, abstract ALL => [
        required("GlobalId", Text("IfcGloballyUniqueId", Some(22))), optional("OwnerHistory", OtherEntity("IfcOwnerHistory")),
        optional("Name", LABEL), optional("Description", TEXT)];
    IfcObjectDefinition: IfcRoot in ALL, abstract ALL => [];
    IfcContext: IfcObjectDefinition in SINCE_4, abstract ALL => [
        optional("ObjectType", LABEL), optional("LongName", LABEL), optional("Phase", LABEL),
        optional("RepresentationContexts", set(1, None, &entity(IfcRepresentationContext))),
        optional("UnitsInContext", entity(IfcUnitAssignment))];
    IfcProject: IfcContext in ALL => [];
    IfcObject: IfcObjectDefinition in ALL, abstract ALL => [optional("ObjectType", LABEL)];
    IfcProduct: IfcObject in ALL, abstract ALL => [
        optional("ObjectPlacement", entity(IfcObjectPlacement)), optional("Representation", entity(IfcProductRepresentation))];
    IfcRelationship: IfcRoot in ALL, abstract ALL => [];
    IfcRelDecomposes: IfcRelationship in ALL, abstract ALL => [];
    IfcRelNests: IfcRelDecomposes in ALL => [
        required("RelatingObject", entity(IfcObjectDefinition)), required("RelatedObjects", list(1, None, &entity(IfcObjectDefinition)))];
    IfcRelAggregates: IfcRelDecomposes in ALL => [
        required("RelatingObject", entity(IfcObjectDefinition)), required("RelatedObjects", set(1, None, &entity(IfcObjectDefinition)))];
    IfcUnitAssignment: Other in ALL => [required("Units", set(1, None, &OtherEntity("IfcUnit")))];
    IfcNamedUnit: Other in ALL, abstract ALL => [
        required("Dimensions", OtherEntity("IfcDimensionalExponents")), required("UnitType", Enumeration("IfcUnitEnum", &[]))];
    IfcSIUnit: IfcNamedUnit in ALL => [optional("Prefix", SI_PREFIX), required("Name", Enumeration("IfcSIUnitName", &[]))];
    IfcContextDependentUnit: IfcNamedUnit in ALL => [required("Name", LABEL)];
    IfcConversionBasedUnit: IfcNamedUnit in ALL => [required("Name", LABEL), required("ConversionFactor", entity(IfcMeasureWithUnit))];
    IfcConversionBasedUnitWithOffset: IfcConversionBasedUnit in SINCE_4 => [required("ConversionOffset", REAL)];
    IfcMeasureWithUnit: Other in ALL => [required("ValueComponent", AnyValue), required("UnitComponent", OtherEntity("IfcUnit"))];

    // Representations and presentation.
    IfcRepresentationContext: Other in ALL, abstract SINCE_4 => [optional("ContextIdentifier", LABEL), optional("ContextType", LABEL)];
    IfcGeometricRepresentationContext: IfcRepresentationContext in ALL => [
        required("CoordinateSpaceDimension", Integer("IfcDimensionCount")), optional("Precision", REAL),
        required("WorldCoordinateSystem", AXIS2_PLACEMENT), optional("TrueNorth", entity(IfcDirection))];
    IfcProductRepresentation: Other in ALL, abstract SINCE_4 => [
        optional("Name", LABEL), optional("Description", TEXT), required("Representations", list(1, None, &entity(IfcRepresentation)))];
    IfcProductDefinitionShape: IfcProductRepresentation in ALL => [];
    IfcRepresentation: Other in ALL, abstract SINCE_4 => [
        required("ContextOfItems", entity(IfcRepresentationContext)), optional("RepresentationIdentifier", LABEL),
        optional("RepresentationType", LABEL), required("Items", set(1, None, &entity(IfcRepresentationItem)))];
    IfcShapeModel: IfcRepresentation in ALL, abstract ALL => [];
    IfcShapeRepresentation: IfcShapeModel in ALL => [];
    IfcRepresentationItem: Other in ALL, abstract ALL => [];
    IfcGeometricRepresentationItem: IfcRepresentationItem in ALL, abstract ALL => [];
    IfcStyledItem: IfcRepresentationItem in ALL => [
        optional("Item", entity(IfcRepresentationItem)),
        required("Styles", set(1, None, &OtherEntity("IfcStyleAssignmentSelect"))).only_in(UNTIL_RC2),
        required("Styles", set(1, None, &OtherEntity("IfcPresentationStyle"))).only_in(SINCE_RC3), optional("Name", LABEL)];
    IfcPresentationLayerAssignment: Other in ALL => [
        required("Name", LABEL), optional("Description", TEXT), required("AssignedItems", set(1, None, &OtherEntity("IfcLayeredItem"))),
        optional("Identifier", IDENTIFIER)];
    IfcPresentationLayerWithStyle: IfcPresentationLayerAssignment in ALL => [
        required("LayerOn", Logical), required("LayerFrozen", Logical), required("LayerBlocked", Logical),
        required("LayerStyles", set(0, None, &OtherEntity("IfcPresentationStyle")))];

    // Points, directions and placements.
    IfcPoint: IfcGeometricRepresentationItem in ALL, abstract ALL => [];
    IfcCartesianPoint: IfcPoint in ALL => [required("Coordinates", list(1, Some(3), &LENGTH))];
    IfcCartesianPointList: IfcGeometricRepresentationItem in SINCE_4, abstract ALL => [];
    IfcCartesianPointList2D: IfcCartesianPointList in SINCE_4 => [
        required("CoordList", list(1, None, &list(2, Some(2), &LENGTH))), optional("TagList", list(1, None, &LABEL)).only_in(SINCE_4X1)];
    IfcCartesianPointList3D: IfcCartesianPointList in SINCE_4 => [
        required("CoordList", list(1, None, &list(3, Some(3), &LENGTH))), optional("TagList", list(1, None, &LABEL)).only_in(SINCE_4X1)];
    IfcDirection: IfcGeometricRepresentationItem in ALL => [required("DirectionRatios", list(2, Some(3), &REAL))];
    IfcVector: IfcGeometricRepresentationItem in ALL => [required("Orientation", entity(IfcDirection)), required("Magnitude", LENGTH)];
    IfcPlacement: IfcGeometricRepresentationItem in ALL, abstract ALL => [
        required("Location", entity(IfcCartesianPoint)).only_in(UNTIL_RC1), required("Location", entity(IfcPoint)).only_in(SINCE_RC2)];
    IfcAxis2Placement2D: IfcPlacement in ALL => [optional("RefDirection", entity(IfcDirection))];
    IfcAxis2Placement3D: IfcPlacement in ALL => [optional("Axis", entity(IfcDirection)), optional("RefDirection", entity(IfcDirection))];
    IfcObjectPlacement: Other in ALL, abstract ALL => [
        optional("PlacementRelTo", entity(IfcObjectPlacement)).only_in(Schemas::since(Ifc4x2))];
    IfcLocalPlacement: IfcObjectPlacement in ALL => [
        optional("PlacementRelTo", entity(IfcObjectPlacement)).only_in(Schemas::between(Ifc2x3, Ifc4x1)),
        required("RelativePlacement", AXIS2_PLACEMENT)];

    // The one loop whose points are checked.
    IfcTopologicalRepresentationItem: IfcRepresentationItem in ALL, abstract ALL => [];
    IfcLoop: IfcTopologicalRepresentationItem in ALL => [];
    IfcPolyLoop: IfcLoop in ALL => [required("Polygon", list(3, None, &entity(IfcCartesianPoint)))];

    // Curves of every release.
    IfcCurve: IfcGeometricRepresentationItem in ALL, abstract ALL => [];
    IfcLine: IfcCurve in ALL => [required("Pnt", entity(IfcCartesianPoint)), required("Dir", entity(IfcVector))];
    IfcConic: IfcCurve in ALL, abstract ALL => [required("Position", AXIS2_PLACEMENT)];
    IfcCircle: IfcConic in ALL => [required("Radius", POSITIVE)];
    IfcEllipse: IfcConic in ALL => [required("SemiAxis1", POSITIVE), required("SemiAxis2", POSITIVE)];
    IfcBoundedCurve: IfcCurve in ALL, abstract ALL => [];
    IfcPolyline: IfcBoundedCurve in ALL => [required("Points", list(2, None, &entity(IfcCartesianPoint)))];
    IfcIndexedPolyCurve: IfcBoundedCurve in SINCE_4 => [
        required("Points", entity(IfcCartesianPointList)), optional("Segments", list(1, None, &SEGMENT_INDEX)), optional("SelfIntersect", Boolean)];
    IfcTrimmedCurve: IfcBoundedCurve in ALL => [
        required("BasisCurve", entity(IfcCurve)), required("Trim1", set(1, Some(2), &TRIMMING)), required("Trim2", set(1, Some(2), &TRIMMING)),
        required("SenseAgreement", Boolean), required("MasterRepresentation", TRIMMING_PREFERENCE)];
    IfcCompositeCurve: IfcBoundedCurve in ALL => [
        required("Segments", list(1, None, &entity(IfcCompositeCurveSegment))).only_in(UNTIL_RC1),
        required("Segments", list(1, None, &entity(IfcSegment))).only_in(SINCE_RC2), required("SelfIntersect", Logical)];
    IfcSegment: IfcGeometricRepresentationItem in SINCE_RC2, abstract ALL => [required("Transition", TRANSITION_CODE)];
    IfcCompositeCurveSegment: IfcSegment in ALL => [required("SameSense", Boolean), required("ParentCurve", entity(IfcCurve))];
    IfcReparametrisedCompositeCurveSegment: IfcCompositeCurveSegment in SINCE_4 => [required("ParamLength", PARAMETER)];

    // The alignment itself.
    IfcPositioningElement: IfcProduct in SINCE_4X1, abstract ALL => [];
    IfcLinearPositioningElement: IfcPositioningElement in SINCE_4X1, abstract Schemas::only(Ifc4x1) => [
        required("Axis", entity(IfcCurve)).only_in(LEGACY.and(RC2))];
    IfcAlignment: IfcLinearPositioningElement in SINCE_4X1 => [optional("PredefinedType", ALIGNMENT_TYPE)];

    // Legacy alignments.
    IfcAlignmentCurve: IfcBoundedCurve in LEGACY.and(RC2) => [
        required("Horizontal", entity(IfcAlignment2DHorizontal)).only_in(LEGACY), optional("Vertical", entity(IfcAlignment2DVertical)).only_in(LEGACY),
        required("Horizontal", entity(IfcAlignmentHorizontal)).only_in(RC2), optional("Vertical", entity(IfcAlignmentVertical)).only_in(RC2), optional("Tag", LABEL)];
    IfcAlignment2DHorizontal: IfcGeometricRepresentationItem in LEGACY => [
        optional("StartDistAlong", LENGTH), required("Segments", list(1, None, &entity(IfcAlignment2DHorizontalSegment)))];
    IfcAlignment2DSegment: IfcGeometricRepresentationItem in LEGACY, abstract ALL => [
        optional("TangentialContinuity", Boolean), optional("StartTag", LABEL), optional("EndTag", LABEL)];
    IfcAlignment2DHorizontalSegment: IfcAlignment2DSegment in LEGACY => [required("CurveGeometry", entity(IfcCurveSegment2D))];
    IfcCurveSegment2D: IfcBoundedCurve in LEGACY.and(RC2), abstract ALL => [
        required("StartPoint", entity(IfcCartesianPoint)), required("StartDirection", ANGLE), required("SegmentLength", POSITIVE)];
    IfcLineSegment2D: IfcCurveSegment2D in LEGACY.and(RC2) => [];
    IfcCircularArcSegment2D: IfcCurveSegment2D in LEGACY.and(RC2) => [required("Radius", POSITIVE), required("IsCCW", Boolean)];
    IfcTransitionCurveSegment2D: IfcCurveSegment2D in LEGACY.and(RC2) => [
        optional("StartRadius", POSITIVE), optional("EndRadius", POSITIVE), required("IsStartRadiusCCW", Boolean),
        required("IsEndRadiusCCW", Boolean), required("TransitionCurveType", TRANSITION_CURVE)];
    IfcAlignment2DVertical: IfcGeometricRepresentationItem in LEGACY => [required("Segments", list(1, None, &entity(IfcAlignment2DVerticalSegment)))];
    IfcAlignment2DVerticalSegment: IfcAlignment2DSegment in LEGACY, abstract ALL => [
        required("StartDistAlong", LENGTH), required("HorizontalLength", POSITIVE), required("StartHeight", LENGTH), required("StartGradient", RATIO)];
    IfcAlignment2DVerSegLine: IfcAlignment2DVerticalSegment in LEGACY.and(RC2) => [];
    IfcAlignment2DVerSegCircularArc: IfcAlignment2DVerticalSegment in LEGACY.and(RC2) => [required("Radius", POSITIVE), required("IsConvex", Boolean)];
    IfcAlignment2DVerSegParabolicArc: IfcAlignment2DVerticalSegment in LEGACY.and(RC2) => [required("ParabolaConstant", POSITIVE), required("IsConvex", Boolean)];
    IfcAlignment2DVerSegTransition: IfcAlignment2DVerticalSegment in RC1 => [
        optional("StartRadius", POSITIVE), optional("EndRadius", POSITIVE), required("IsStartRadiusCCW", Boolean),
        required("IsEndRadiusCCW", Boolean), required("TransitionCurveType", TRANSITION_CURVE)];
    IfcLinearAxisWithInclination: IfcGeometricRepresentationItem in RC1.and(RC2) => [
        required("Directrix", entity(IfcCurve)), required("Inclinating", entity(IfcAxisLateralInclination))];
    IfcAxisLateralInclination: IfcGeometricRepresentationItem in RC1.and(RC2), abstract RC1 => [];
    IfcAlignment2DCant: IfcAxisLateralInclination in RC1 => [
        required("Segments", list(1, None, &entity(IfcAlignment2DCantSegment))), required("RailHeadDistance", POSITIVE)];
    IfcAlignment2DCantSegment: IfcAlignment2DSegment in RC1, abstract ALL => [
        required("StartDistAlong", POSITIVE), required("HorizontalLength", POSITIVE), required("StartCantLeft", LENGTH),
        optional("EndCantLeft", LENGTH), required("StartCantRight", LENGTH), optional("EndCantRight", LENGTH)];
    IfcAlignment2DCantSegLine: IfcAlignment2DCantSegment in RC1 => [];
    IfcAlignment2DCantSegTransition: IfcAlignment2DCantSegment in RC1 => [
        optional("StartRadius", POSITIVE), optional("EndRadius", POSITIVE), required("IsStartRadiusCCW", Boolean),
        required("IsEndRadiusCCW", Boolean), required("TransitionCurveType", TRANSITION_CURVE)];

    // The IFC 4.3 layout.
    IfcLinearElement: IfcProduct in SINCE_RC2, abstract RC2_RC3 => [];
    IfcAlignmentHorizontal: IfcLinearElement in SINCE_RC2 => [
        optional("StartDistAlong", LENGTH).only_in(RC2_RC3), required("Segments", list(1, None, &entity(IfcAlignmentHorizontalSegment))).only_in(RC2)];
    IfcAlignmentVertical: IfcLinearElement in SINCE_RC2 => [required("Segments", list(1, None, &entity(IfcAlignmentVerticalSegment))).only_in(RC2)];
    IfcAlignmentCant: IfcLinearElement in SINCE_RC2 => [
        required("RailHeadDistance", POSITIVE), required("Segments", list(1, None, &entity(IfcAlignmentCantSegment))).only_in(RC2)];
    IfcAlignmentSegment: IfcLinearElement in SINCE_RC2 => [
        required("GeometricParameters", entity(IfcAlignmentParameterSegment)).only_in(RC2).later_named("DesignParameters"),
        required("DesignParameters", entity(IfcAlignmentParameterSegment)).only_in(SINCE_RC3)];
    IfcAlignmentParameterSegment: Other in SINCE_RC2, abstract ALL => [optional("StartTag", LABEL), optional("EndTag", LABEL)];
    IfcAlignmentHorizontalSegment: IfcAlignmentParameterSegment in SINCE_RC2 => [
        required("StartPoint", entity(IfcCartesianPoint)), required("StartDirection", ANGLE), required("StartRadiusOfCurvature", LENGTH),
        required("EndRadiusOfCurvature", LENGTH), required("SegmentLength", POSITIVE).only_in(RC2), required("SegmentLength", NON_NEGATIVE).only_in(SINCE_RC3),
        optional("GravityCenterLineHeight", POSITIVE), required("PredefinedType", RC2_HORIZONTAL_TYPE).only_in(RC2),
        required("PredefinedType", RC3_HORIZONTAL_TYPE).only_in(RC3), required("PredefinedType", HORIZONTAL_TYPE).only_in(SINCE_RC4)];
    IfcAlignmentVerticalSegment: IfcAlignmentParameterSegment in SINCE_RC2 => [
        required("StartDistAlong", LENGTH), required("HorizontalLength", POSITIVE).only_in(RC2_RC3), required("HorizontalLength", NON_NEGATIVE).only_in(SINCE_RC4),
        required("StartHeight", LENGTH), required("StartGradient", LENGTH).only_in(RC2), required("StartGradient", RATIO).only_in(SINCE_RC3),
        required("EndGradient", LENGTH).only_in(RC2), required("EndGradient", RATIO).only_in(SINCE_RC3),
        optional("RadiusOfCurvature", POSITIVE).only_in(RC2_RC3), optional("RadiusOfCurvature", LENGTH).only_in(SINCE_RC4), required("PredefinedType", VERTICAL_TYPE)];
    IfcAlignmentCantSegment: IfcAlignmentParameterSegment in SINCE_RC2 => [
        required("StartDistAlong", LENGTH), required("HorizontalLength", POSITIVE).only_in(RC2_RC3), required("HorizontalLength", NON_NEGATIVE).only_in(SINCE_RC4),
        required("StartCantLeft", LENGTH), optional("EndCantLeft", LENGTH), required("StartCantRight", LENGTH), optional("EndCantRight", LENGTH),
        optional("SmoothingLength", POSITIVE).only_in(RC2_RC3),
        required("PredefinedType", EARLY_CANT_TYPE).only_in(RC2_RC3), required("PredefinedType", CANT_TYPE).only_in(SINCE_RC4)];

    // The IFC 4.3 geometry.
    IfcCurveSegment: IfcSegment in SINCE_RC2 => [
        required("StartPlacement", entity(IfcPlacement)).only_in(RC2).later_named("Placement"), required("Placement", entity(IfcPlacement)).only_in(SINCE_RC3),
        required("SegmentStart", CURVE_MEASURE).only_in(SINCE_RC3), required("SegmentLength", CURVE_MEASURE), required("ParentCurve", entity(IfcCurve))];
    IfcGradientCurve: IfcCompositeCurve in SINCE_RC2 => [
        required("BaseCurve", entity(IfcBoundedCurve)), required("Segments", list(1, None, &entity(IfcCurveSegment))).only_in(RC2),
        optional("EndPoint", entity(IfcCartesianPoint)).only_in(RC2), optional("EndPoint", entity(IfcPlacement)).only_in(SINCE_RC3)];
    IfcSegmentedReferenceCurve: IfcCompositeCurve in SINCE_RC2 => [
        required("BaseCurve", entity(IfcBoundedCurve)), required("Segments", list(1, None, &entity(IfcCurveSegment))).only_in(RC2),
        optional("EndPoint", entity(IfcPlacement))];
    IfcSeriesParameterCurve: IfcCurve in RC2 => [
        required("Position", entity(IfcPlacement)), required("CoefficientsX", list(2, None, &REAL)), required("CoefficientsY", list(2, None, &REAL))];
    IfcPolynomialCurve: IfcCurve in SINCE_RC3 => [
        required("Position", entity(IfcPlacement)), optional("CoefficientsX", list(2, None, &REAL)),
        optional("CoefficientsY", list(2, None, &REAL)), optional("CoefficientsZ", list(2, None, &REAL))];
    IfcSpiral: IfcCurve in SINCE_RC3, abstract ALL => [required("Position", AXIS2_PLACEMENT).optional_in(RC3_RC4)];
    IfcClothoid: IfcSpiral in SINCE_RC2 => [required("ClothoidConstant", LENGTH)];
    IfcCosine: IfcSpiral in RC3_RC4 => [
        required("CosineTerm", LENGTH), required("ConstantTerm", REAL).only_in(RC3), optional("ConstantTerm", LENGTH).only_in(SINCE_RC4)];
    IfcSine: IfcSpiral in RC3_RC4 => [
        required("SineTerm", LENGTH), required("LinearTerm", LENGTH).optional_in(SINCE_RC4), optional("ConstantTerm", LENGTH).only_in(SINCE_RC4)];
    IfcCosineSpiral: IfcSpiral in FINAL => [required("CosineTerm", LENGTH), optional("ConstantTerm", LENGTH)];
    IfcSineSpiral: IfcSpiral in FINAL => [required("SineTerm", LENGTH), optional("LinearTerm", LENGTH), optional("ConstantTerm", LENGTH)];
    IfcSecondOrderPolynomialSpiral: IfcSpiral in SINCE_RC3 => [
        required("QuadraticTerm", LENGTH), optional("LinearTerm", LENGTH),
        optional("ConstantTerm", REAL).only_in(RC3), optional("ConstantTerm", LENGTH).only_in(SINCE_RC4)];
    IfcThirdOrderPolynomialSpiral: IfcSpiral in SINCE_RC3 => [
        required("QubicTerm", LENGTH).only_in(RC3).later_named("CubicTerm"), required("CubicTerm", LENGTH).only_in(SINCE_RC4),
        optional("QuadraticTerm", LENGTH), optional("LinearTerm", LENGTH), optional("ConstantTerm", LENGTH).only_in(SINCE_RC4)];
    IfcSeventhOrderPolynomialSpiral: IfcSpiral in SINCE_RC4 => [
        required("SepticTerm", LENGTH), optional("SexticTerm", LENGTH), optional("QuinticTerm", LENGTH), optional("QuarticTerm", LENGTH),
        optional("CubicTerm", LENGTH), optional("QuadraticTerm", LENGTH), optional("LinearTerm", LENGTH), optional("ConstantTerm", LENGTH)];

    // Linear placement, stationing and offset curves.
    IfcDistanceExpression: IfcGeometricRepresentationItem in LEGACY => [
        required("DistanceAlong", LENGTH), optional("OffsetLateral", LENGTH), optional("OffsetVertical", LENGTH),
        optional("OffsetLongitudinal", LENGTH), optional("AlongHorizontal", Boolean)];
    IfcOrientationExpression: IfcGeometricRepresentationItem in LEGACY => [
        required("LateralAxisDirection", entity(IfcDirection)), required("VerticalAxisDirection", entity(IfcDirection))];
    IfcPointByDistanceExpression: IfcPoint in SINCE_RC2 => [
        required("DistanceAlong", CURVE_MEASURE), optional("OffsetLateral", LENGTH), optional("OffsetVertical", LENGTH),
        optional("OffsetLongitudinal", LENGTH), required("BasisCurve", entity(IfcCurve))];
    IfcAxis2PlacementLinear: IfcPlacement in SINCE_RC2 => [optional("Axis", entity(IfcDirection)), optional("RefDirection", entity(IfcDirection))];
    IfcLinearPlacement: IfcObjectPlacement in SINCE_4X1 => [
        required("PlacementRelTo", entity(IfcCurve)).only_in(Schemas::only(Ifc4x1)),
        required("PlacementMeasuredAlong", entity(IfcCurve)).only_in(Schemas::between(Ifc4x2, Ifc4x3Rc2)),
        required("Distance", entity(IfcDistanceExpression)).only_in(LEGACY), required("Distance", entity(IfcPointByDistanceExpression)).only_in(RC2),
        optional("Orientation", entity(IfcOrientationExpression)).only_in(LEGACY),
        required("RelativePlacement", entity(IfcAxis2PlacementLinear)).only_in(SINCE_RC2), optional("CartesianPosition", entity(IfcAxis2Placement3D))];
    IfcLinearSpanPlacement: IfcLinearPlacement in RC1.and(RC2) => [required("Span", POSITIVE)];
    IfcLinearPlacementWithInclination: IfcLinearPlacement in RC1.and(RC2) => [required("Inclinating", entity(IfcAxisLateralInclination))];
    IfcOffsetCurve: IfcCurve in SINCE_4X1, abstract ALL => [required("BasisCurve", entity(IfcCurve))];
    IfcOffsetCurveByDistances: IfcOffsetCurve in SINCE_4X1 => [
        required("OffsetValues", list(1, None, &entity(IfcDistanceExpression))).only_in(LEGACY),
        required("OffsetValues", list(1, None, &entity(IfcPointByDistanceExpression))).only_in(SINCE_RC2), optional("Tag", LABEL)];
    IfcReferent: IfcPositioningElement in SINCE_4X1 => [
        optional("PredefinedType", FIRST_REFERENT_TYPE).only_in(Schemas::between(Ifc4x1, Ifc4x2)),
        optional("PredefinedType", RC1_REFERENT_TYPE).only_in(RC1.and(RC2_RC3)),
        optional("PredefinedType", RC4_REFERENT_TYPE).only_in(Schemas::only(Ifc4x3Rc4)), optional("PredefinedType", REFERENT_TYPE).only_in(FINAL),
        optional("RestartDistance", LENGTH).only_in(BEFORE_FINAL)];

    // Property sets, for Pset_Stationing.
    IfcRelDefines: IfcRelationship in ALL, abstract ALL => [];
    IfcRelDefinesByProperties: IfcRelDefines in ALL => [
        required("RelatedObjects", set(1, None, &entity(IfcObjectDefinition))),
        required("RelatingPropertyDefinition", OtherEntity("IfcPropertySetDefinitionSelect"))];
    IfcPropertyDefinition: IfcRoot in ALL, abstract ALL => [];
    IfcPropertySetDefinition: IfcPropertyDefinition in ALL, abstract ALL => [];
    IfcPropertySet: IfcPropertySetDefinition in ALL => [required("HasProperties", set(1, None, &entity(IfcProperty)))];
    IfcPropertyAbstraction: Other in SINCE_4, abstract ALL => [];
    IfcProperty: IfcPropertyAbstraction in ALL, abstract ALL => [
        required("Name", IDENTIFIER), optional("Description", TEXT).only_in(BEFORE_FINAL), optional("Specification", TEXT).only_in(FINAL)];
    IfcSimpleProperty: IfcProperty in ALL, abstract ALL => [];
    IfcPropertySingleValue: IfcSimpleProperty in ALL => [optional("NominalValue", AnyValue), optional("Unit", OtherEntity("IfcUnit"))];

    // Map coordinates.
    IfcCoordinateReferenceSystem: Other in SINCE_4, abstract ALL => [
        required("Name", LABEL).optional_in(FINAL), optional("Description", TEXT), optional("GeodeticDatum", IDENTIFIER),
        optional("VerticalDatum", IDENTIFIER).only_in(BEFORE_FINAL)];
    IfcProjectedCRS: IfcCoordinateReferenceSystem in SINCE_4 => [
        optional("VerticalDatum", IDENTIFIER).only_in(FINAL), optional("MapProjection", IDENTIFIER), optional("MapZone", IDENTIFIER),
        optional("MapUnit", entity(IfcNamedUnit))];
    IfcGeographicCRS: IfcCoordinateReferenceSystem in FINAL => [
        optional("PrimeMeridian", IDENTIFIER), optional("AngleUnit", entity(IfcNamedUnit)), optional("HeightUnit", entity(IfcNamedUnit))];
    IfcCoordinateOperation: Other in SINCE_4, abstract ALL => [
        required("SourceCRS", CRS_SELECT), required("TargetCRS", entity(IfcCoordinateReferenceSystem))];
    IfcMapConversion: IfcCoordinateOperation in SINCE_4 => [
        required("Eastings", LENGTH), required("Northings", LENGTH), required("OrthogonalHeight", LENGTH), optional("XAxisAbscissa", REAL),
        optional("XAxisOrdinate", REAL), optional("Scale", REAL), optional("ScaleY", REAL).only_in(RC3_RC4), optional("ScaleZ", REAL).only_in(RC3_RC4)];
    IfcMapConversionScaled: IfcMapConversion in FINAL => [required("FactorX", REAL), required("FactorY", REAL), required("FactorZ", REAL)];
    IfcRigidOperation: IfcCoordinateOperation in FINAL => [
        required("FirstCoordinate", MEASURE_VALUE), required("SecondCoordinate", MEASURE_VALUE), optional("Height", LENGTH)];
}

/// The entities that had another supertype in RC2 than the table gives them.
pub(super) const SUPERTYPES_IN_RC2: &[(Entity, Entity)] = &[
    (IfcGradientCurve, IfcBoundedCurve),
    (IfcSegmentedReferenceCurve, IfcBoundedCurve),
    (IfcAlignment2DVerSegLine, IfcAlignmentVerticalSegment),
    (IfcAlignment2DVerSegCircularArc, IfcAlignmentVerticalSegment),
    (
        IfcAlignment2DVerSegParabolicArc,
        IfcAlignmentVerticalSegment,
    ),
];

pub(super) const WITH_OTHER_SUBTYPES: &[Entity] = &[
    IfcRoot,
    IfcObjectDefinition,
    IfcContext,
    IfcObject,
    IfcProduct,
    IfcRelationship,
    IfcRelDecomposes,
    IfcRelDefines,
    IfcPropertyDefinition,
    IfcPropertySetDefinition,
    IfcPropertyAbstraction,
    IfcProperty,
    IfcSimpleProperty,
    IfcOffsetCurve,
    IfcPositioningElement,
    IfcRepresentationContext,
    IfcGeometricRepresentationContext,
    IfcProductRepresentation,
    IfcRepresentation,
    IfcShapeModel,
    IfcRepresentationItem,
    IfcGeometricRepresentationItem,
    IfcTopologicalRepresentationItem,
    IfcLoop,
    IfcPoint,
    IfcPlacement,
    IfcObjectPlacement,
    IfcCurve,
    IfcBoundedCurve,
    IfcCompositeCurve,
    IfcSpiral,
];

const fn inverse(
    (owner, name): (Entity, &'static str),
    (least, most): (usize, Option<usize>),
    (from, attribute): (Entity, &'static str),
    schemas: Schemas,
) -> Inverse {
    Inverse {
        name,
        owner,
        from,
        attribute,
        least,
        most,
        schemas,
    }
}

impl Inverse {
    /// IFC4X2 declares PositioningElement as exactly one, which no segment of a horizontal can
    /// meet. Its documentation and the next release say at most one, and so does this table.
    #[rustfmt::skip]
    pub const ALL: &[Inverse] = &[
        inverse((IfcRepresentationItem, "LayerAssignment"), (0, Some(1)), (IfcPresentationLayerAssignment, "AssignedItems"), SINCE_4),
        inverse((IfcRepresentationItem, "StyledByItem"), (0, Some(1)), (IfcStyledItem, "Item"), ALL),
        inverse((IfcBoundedCurve, "PositioningElement"), (0, Some(1)), (IfcLinearPositioningElement, "Axis"), Schemas::between(Ifc4x2, Ifc4x3Rc2)),
        inverse((IfcAlignment2DHorizontal, "ToAlignmentCurve"), (1, None), (IfcAlignmentCurve, "Horizontal"), LEGACY),
        inverse((IfcAlignment2DVertical, "ToAlignmentCurve"), (1, Some(1)), (IfcAlignmentCurve, "Vertical"), LEGACY),
        inverse((IfcAlignment2DHorizontalSegment, "ToHorizontal"), (1, Some(1)), (IfcAlignment2DHorizontal, "Segments"), LEGACY),
        inverse((IfcAlignment2DVerticalSegment, "ToVertical"), (1, Some(1)), (IfcAlignment2DVertical, "Segments"), LEGACY),
        inverse((IfcAlignment2DCantSegment, "ToCant"), (1, Some(1)), (IfcAlignment2DCant, "Segments"), RC1),
        inverse((IfcAxisLateralInclination, "ToLinearAxis"), (1, Some(1)), (IfcLinearAxisWithInclination, "Inclinating"), RC1.and(RC2)),
        inverse((IfcGeometricRepresentationContext, "HasCoordinateOperation"), (0, Some(1)), (IfcCoordinateOperation, "SourceCRS"), SINCE_4),
        inverse((IfcSegment, "UsingCurves"), (1, None), (IfcCompositeCurve, "Segments"), UNTIL_RC1.and(SINCE_RC3)),
    ];
}
