"""The order of the attributes in Part 21, for the entities that the oracle looks at."""

_ROOT = "GlobalId OwnerHistory Name Description"
_PRODUCT = f"{_ROOT} ObjectType ObjectPlacement Representation"
_CURVE_SEGMENT = "StartPoint StartDirection SegmentLength"
_TRANSITION = "StartRadius EndRadius IsStartRadiusCCW IsEndRadiusCCW TransitionCurveType"
_TAGS = "StartTag EndTag"
_LEGACY = f"TangentialContinuity {_TAGS}"
_VERTICAL = "StartDistAlong HorizontalLength StartHeight StartGradient"
_CANT = "StartDistAlong HorizontalLength StartCantLeft EndCantLeft StartCantRight EndCantRight"
_QUADRATIC = "QuadraticTerm LinearTerm ConstantTerm"
_OFFSETS = "DistanceAlong OffsetLateral OffsetVertical OffsetLongitudinal"
_ON_A_CURVE = "PlacementMeasuredAlong Distance Orientation CartesianPosition"
_PROFILE = "ProfileType ProfileName"
_CRS = "SourceCRS TargetCRS"
_MAP = f"{_CRS} Eastings Northings OrthogonalHeight XAxisAbscissa XAxisOrdinate Scale"

_ORDER = {
    "IfcProject": f"{_ROOT} ObjectType LongName Phase RepresentationContexts UnitsInContext",
    "IfcUnitAssignment": "Units",
    "IfcSIUnit": "Dimensions UnitType Prefix Name",
    "IfcConversionBasedUnit": "Dimensions UnitType Name ConversionFactor",
    "IfcConversionBasedUnitWithOffset": "Dimensions UnitType Name ConversionFactor"
    " ConversionOffset",
    "IfcMeasureWithUnit": "ValueComponent UnitComponent",
    "IfcRelNests": f"{_ROOT} RelatingObject RelatedObjects",
    "IfcRelAggregates": f"{_ROOT} RelatingObject RelatedObjects",
    "IfcProductDefinitionShape": "Name Description Representations",
    "IfcShapeRepresentation": "ContextOfItems RepresentationIdentifier RepresentationType Items",
    "IfcLocalPlacement": "PlacementRelTo RelativePlacement",
    "IfcAxis2Placement2D": "Location RefDirection",
    "IfcAxis2Placement3D": "Location Axis RefDirection",
    "IfcCartesianPoint": "Coordinates",
    "IfcCartesianPointList2D": "CoordList",
    "IfcCartesianPointList3D": "CoordList",
    "IfcDirection": "DirectionRatios",
    "IfcVector": "Orientation Magnitude",
    "IfcLine": "Pnt Dir",
    "IfcCircle": "Position Radius",
    "IfcEllipse": "Position SemiAxis1 SemiAxis2",
    "IfcTrimmedCurve": "BasisCurve Trim1 Trim2 SenseAgreement MasterRepresentation",
    "IfcPolyline": "Points",
    "IfcIndexedPolyCurve": "Points Segments",
    "IfcCompositeCurve": "Segments",
    "IfcCompositeCurveSegment": "Transition SameSense ParentCurve",
    # Axis is in the legacy schemas only; in IFC 4.3 that place holds an enumeration item.
    "IfcAlignment": f"{_PRODUCT} Axis",
    "IfcAlignmentCurve": "Horizontal Vertical",
    "IfcLinearAxisWithInclination": "Directrix Inclinating",
    "IfcAlignment2DHorizontal": "StartDistAlong Segments",
    "IfcAlignment2DHorizontalSegment": f"{_LEGACY} CurveGeometry",
    "IfcLineSegment2D": _CURVE_SEGMENT,
    "IfcCircularArcSegment2D": f"{_CURVE_SEGMENT} Radius IsCCW",
    "IfcTransitionCurveSegment2D": f"{_CURVE_SEGMENT} {_TRANSITION}",
    "IfcAlignment2DVertical": "Segments",
    "IfcAlignment2DVerSegLine": f"{_LEGACY} {_VERTICAL}",
    "IfcAlignment2DVerSegCircularArc": f"{_LEGACY} {_VERTICAL} Radius IsConvex",
    "IfcAlignment2DVerSegParabolicArc": f"{_LEGACY} {_VERTICAL} ParabolaConstant IsConvex",
    "IfcAlignment2DVerSegTransition": f"{_LEGACY} {_VERTICAL} {_TRANSITION}",
    "IfcAlignment2DCant": "Segments RailHeadDistance",
    "IfcAlignment2DCantSegLine": f"{_LEGACY} {_CANT}",
    "IfcAlignment2DCantSegTransition": f"{_LEGACY} {_CANT} {_TRANSITION}",
    "IfcAlignmentCant": f"{_PRODUCT} RailHeadDistance",
    "IfcAlignmentSegment": f"{_PRODUCT} DesignParameters",
    "IfcAlignmentHorizontalSegment": f"{_TAGS} StartPoint StartDirection StartRadiusOfCurvature"
    " EndRadiusOfCurvature SegmentLength GravityCenterLineHeight PredefinedType",
    "IfcAlignmentVerticalSegment": f"{_TAGS} {_VERTICAL} EndGradient RadiusOfCurvature"
    " PredefinedType",
    "IfcAlignmentCantSegment": f"{_TAGS} {_CANT} PredefinedType",
    "IfcCurveSegment": "Transition Placement SegmentStart SegmentLength ParentCurve",
    "IfcGradientCurve": "Segments SelfIntersect BaseCurve EndPoint",
    "IfcSegmentedReferenceCurve": "Segments SelfIntersect BaseCurve EndPoint",
    "IfcPolynomialCurve": "Position CoefficientsX CoefficientsY CoefficientsZ",
    "IfcClothoid": "Position ClothoidConstant",
    "IfcCosineSpiral": "Position CosineTerm ConstantTerm",
    "IfcSineSpiral": "Position SineTerm LinearTerm ConstantTerm",
    "IfcSecondOrderPolynomialSpiral": f"Position {_QUADRATIC}",
    "IfcThirdOrderPolynomialSpiral": f"Position CubicTerm {_QUADRATIC}",
    "IfcSeventhOrderPolynomialSpiral": "Position SepticTerm SexticTerm QuinticTerm QuarticTerm"
    f" CubicTerm {_QUADRATIC}",
    "IfcLinearPlacement": f"PlacementRelTo {_ON_A_CURVE}",
    "IfcLinearSpanPlacement": f"PlacementRelTo {_ON_A_CURVE} Span",
    "IfcLinearPlacementWithInclination": f"PlacementRelTo {_ON_A_CURVE} Inclinating",
    "IfcDistanceExpression": f"{_OFFSETS} AlongHorizontal",
    "IfcOrientationExpression": "LateralAxisDirection VerticalAxisDirection",
    "IfcAxis2PlacementLinear": "Location Axis RefDirection",
    "IfcPointByDistanceExpression": f"{_OFFSETS} BasisCurve",
    "IfcOffsetCurveByDistances": "BasisCurve OffsetValues",
    "IfcAlignmentHorizontal": f"{_PRODUCT} StartDistAlong",
    "IfcReferent": f"{_PRODUCT} PredefinedType RestartDistance",
    "IfcRelDefinesByProperties": f"{_ROOT} RelatedObjects RelatingPropertyDefinition",
    "IfcPropertySet": f"{_ROOT} HasProperties",
    "IfcPropertySingleValue": "Name Description NominalValue Unit",
    "IfcGeometricRepresentationContext": "ContextIdentifier ContextType CoordinateSpaceDimension"
    " Precision WorldCoordinateSystem",
    "IfcMapConversion": f"{_MAP} ScaleY ScaleZ",
    "IfcMapConversionScaled": f"{_MAP} FactorX FactorY FactorZ",
    "IfcRigidOperation": f"{_CRS} FirstCoordinate SecondCoordinate Height",
    "IfcProjectedCRS": "Name Description GeodeticDatum VerticalDatum MapProjection MapZone MapUnit",
    "IfcExtrudedAreaSolid": "SweptArea Position ExtrudedDirection Depth",
    "IfcSweptDiskSolid": "Directrix Radius InnerRadius StartParam EndParam",
    "IfcArbitraryClosedProfileDef": f"{_PROFILE} OuterCurve",
    "IfcArbitraryProfileDefWithVoids": f"{_PROFILE} OuterCurve InnerCurves",
    "IfcCircleProfileDef": f"{_PROFILE} Position Radius",
    "IfcEllipseProfileDef": f"{_PROFILE} Position SemiAxis1 SemiAxis2",
    # Supertypes, which hold these attributes in a complex instance.
    "IfcConic": "Position",
    "IfcNamedUnit": "Dimensions UnitType",
    "IfcCurveSegment2D": _CURVE_SEGMENT,
    "IfcAlignment2DVerticalSegment": _VERTICAL,
    "IfcAlignment2DCantSegment": _CANT,
}

ATTRIBUTES = {kind.upper(): names.lower().split() for kind, names in _ORDER.items()}
SUPERTYPES = frozenset(list(ATTRIBUTES)[list(_ORDER).index("IfcConic") :])
#: By their number, in IFC 4.3 and in IFC4X1. The latter calls its curve PlacementRelTo.
_LINEAR_PLACEMENTS = {3: "PlacementRelTo RelativePlacement CartesianPosition", 4: _ON_A_CURVE}


def names_of(kind: str, count: int) -> list[str]:
    """Of an instance with `count` attributes. An unknown entity may be a product."""
    if kind == "IFCLINEARPLACEMENT" and count in _LINEAR_PLACEMENTS:
        return _LINEAR_PLACEMENTS[count].lower().split()
    return ATTRIBUTES.get(kind) or _PRODUCT.lower().split()
