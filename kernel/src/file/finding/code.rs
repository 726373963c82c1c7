//! Every rule: its permanent code, its buildingSMART counterpart and its hint. docs/rules.md explains each.

pub(crate) struct Rule {
    pub code: &'static str,
    pub bsi: Option<&'static str>,
    pub hint: &'static str,
}

macro_rules! rules {
    ($($name:ident = $code:literal $(like $bsi:literal)?: $hint:literal,)*) => {
        $(pub const $name: &str = $code;)*
        pub const RULES: &[Rule] = &[$(Rule { code: $code, bsi: rules!(@bsi $($bsi)?), hint: $hint }),*];
    };
    (@bsi) => { None };
    (@bsi $bsi:literal) => { Some($bsi) };
}

rules! {
    // The form of the file
    SYNTAX = "syntax": "export the file again; if it was copied or downloaded, check that it is whole",
    ENCODING = "encoding": "save as ASCII without a byte-order mark, and write other characters as \\X2\\ escapes",
    NOTATION = "notation": "strict readers refuse this; write names in upper case and reals with a point",
    SCHEMA_NAME = "schema-name": "give FILE_SCHEMA the published name of the release, such as 'IFC4X3_ADD2'",
    UNITS = "units": "give one IfcProject an IfcUnitAssignment with a length unit and a plane angle unit",
    // References
    DUPLICATE_ID = "duplicate-id": "give each instance a number of its own",
    DANGLING_REFERENCE = "dangling-reference": "write the missing instance, or remove the reference",
    REFERENCE_CYCLE = "reference-cycle": "nothing may be defined in terms of itself; break the chain",
    INVERSE_CARDINALITY = "inverse-cardinality": "give each owner parts of its own, and leave out parts that nothing uses",
    // Attributes
    ENTITY_NOT_IN_SCHEMA = "entity-not-in-schema": "declare the release that the file is written in",
    ABSTRACT_ENTITY = "abstract-entity": "write one of the entity's subtypes",
    ATTRIBUTE_COUNT = "attribute-count": "the exporter may follow another release than the one that it declares",
    REQUIRED_ATTRIBUTE = "required-attribute": "only an optional attribute may be $",
    ATTRIBUTE_TYPE = "attribute-type": "check the order of the attributes and the spelling of enumeration items",
    LIST_SIZE = "list-size": "omit an optional list rather than leave it empty, and keep within its bounds",
    DUPLICATE_ITEM = "duplicate-item": "list each member once",
    LABEL_LENGTH = "label-length": "shorten the text, or move it to a Description",
    POSITIVE_MEASURE = "positive-measure": "a size has no sign: say which way a curve turns with its flag, and omit an infinite radius",
    NON_NEGATIVE_MEASURE = "non-negative-measure": "work the value out again from the design; dropping the sign alone may move the curve",
    // Constraints
    DIRECTION_RANGE = "direction-range": "take whole turns off the angle, and check the plane angle unit",
    DIMENSION = "dimension": "use 2D points and directions together, and 3D ones together",
    ZERO_DIRECTION = "zero-direction": "give the direction a ratio other than 0",
    PLACEMENT_AXES = "placement-axes": "give both Axis and RefDirection, square to each other, or neither",
    MISSING_PLACEMENT = "missing-placement": "add an IfcLocalPlacement, even if it moves nothing; a part of an alignment can share that of the alignment",
    TRIM_VALUES = "trim-values": "trim a line or a conic, by one point, one parameter or one of each",
    POLY_CURVE_INDICES = "poly-curve-indices": "count points from 1, and start each segment on the last point of the one before",
    TRANSITION_CODE = "transition-code": "Transition says how a segment meets the next: write CONTINUOUS where they meet, and split the curve where they do not",
    POLYNOMIAL_COEFFICIENTS = "polynomial-coefficients": "for y = f(x), write CoefficientsX as (0.,1.)",
    VERTICAL_TANGENT = "vertical-tangent": "the radius is too small for this length; compare both with the design",
    // Reading
    NO_ALIGNMENT = "no-alignment": "if there should be one, export as IFC 4.3 with alignments switched on",
    NOT_EVALUATED = "not-evaluated": "until this is settled, only part of the checks can be applied here",
    ASSUMPTION = "assumption": "other software may read this differently",
    AGGREGATED_LAYOUT = "aggregated-layout" like "ALB002": "use IfcRelNests, which keeps the order and is where readers look",
    // Joints
    POSITION_GAP = "position-gap" like "ALS016": "compute each start from the end of the segment before, and write all digits",
    DIRECTION_GAP = "direction-gap" like "ALS016": "if the kink is meant, drop the claim of tangency; if not, compare both directions with the design, since turning a segment moves its end",
    CURVATURE_GAP = "curvature-gap": "where the radius jumps, the Transition is CONTSAMEGRADIENT",
    HEIGHT_GAP = "height-gap" like "ALS017": "compute each start height from the end of the segment before, and write all digits",
    GRADIENT_GAP = "gradient-gap" like "ALS017": "if the break is meant, drop the claim of tangency; if not, compare both gradients with the design, since changing one moves the heights",
    STATION_GAP = "station-gap" like "ALS017": "make the length of the earlier segment reach exactly to the station where the later one starts",
    CANT_GAP = "cant-gap": "lead from one cant to the next with a ramp; an omitted end cant keeps the start value",
    // Values that are given twice
    REDUNDANT_VALUE = "redundant-value": "if the next segment follows on from the start value, repeat that; if there is a gap, the PredefinedType is wrong",
    VERTICAL_RADIUS = "vertical-radius" like "ALB012": "only arcs have a radius: length/(g1 - g0) on a parabola, length/(sin a1 - sin a0) on a circle",
    COVERAGE = "coverage": "lengthen it, unless that stretch is meant to have none",
    LAYER_MISMATCH = "layer-mismatch": "see which of `eval --layer layout` and `eval --layer geometry` gives the design, and derive the other layer from it",
    FOOTPRINT_MISMATCH = "footprint-mismatch": "use one curve for the plan: as the FootPrint, and as the BaseCurve of the Axis",
    // Placements and stations
    PLACEMENT_OFF_CURVE = "placement-off-curve": "DistanceAlong counts from 0 at the start of the curve, and is no station; readers differ on what lies beyond an end",
    CARTESIAN_POSITION = "cartesian-position" like "LIP002": "readers that cannot follow the curve use it; compute it from RelativePlacement, before PlacementRelTo is applied",
    STATION_MISMATCH = "station-mismatch": "a station is the one before plus the distance between them; where it jumps, IncomingStation holds that sum and Station the new value",
    // Points
    POLYLINE_POINTS = "polyline-points" like "GEM111": "list each point once; a closed polyline ends on the instance that it starts with",
    POLY_CURVE_POINTS = "poly-curve-points" like "GEM112": "leave out one of the two points",
    COLLINEAR_ARC = "collinear-arc" like "GEM113": "write a straight as an IfcLineIndex, and put the middle point of an arc halfway along it",
    // Agreements among implementers of IFC 4.3
    LAYOUT_END = "layout-end" like "ALB015": "close each layout with a segment of length 0 that states where it ends",
    CURVE_END = "curve-end" like "ALS015": "close the curve with a DISCONTINUOUS segment of length 0",
    SEGMENT_COUNT = "segment-count" like "ALB022": "write one curve segment for each segment of the layout, and two for a Helmert curve",
    SEGMENT_TYPE = "segment-type" like "ALB023": "use the parent curve that belongs to the PredefinedType",
    MEASURE_TYPE = "measure-type" like "ALS012": "write SegmentStart and SegmentLength as IFCLENGTHMEASURE with their signs; a parameter must be converted, on a circle to radius times angle",
    DECOMPOSITION = "decomposition" like "ALB002": "an alignment nests its layouts and referents, and each layout its own kind of segments",
    NESTED_ENTITY = "nested-entity" like "ALB003": "attach a child alignment by IfcRelAggregates, and any other product by IfcRelPositions",
    NOT_IN_PROJECT = "not-in-project" like "ALB004": "add it to an IfcRelAggregates whose RelatingObject is the IfcProject",
    NO_REFERENT = "no-referent" like "ALB010": "it is usual to nest an IfcReferent at the start, whose Pset_Stationing gives the first station",
    CURVE_FOR_LAYOUTS = "curve-for-layouts" like "ALB021": "the Axis is a composite curve for a horizontal alone, a gradient curve with a vertical, and a reference curve with a cant too",
    ALIGNMENT_PLACEMENT = "alignment-placement" like "ALB030": "place the alignment by an IfcLocalPlacement",
    LAYOUT_SET = "layout-set" like "ALB031": "nest one horizontal, one vertical if there is a profile or a cant, and at most one cant; further verticals go in child alignments",
    PARENT_LAYOUTS = "parent-layouts" like "ALB032": "a parent nests only the horizontal; each child nests one vertical and at most one cant, and has no children",
    SEGMENT_REPRESENTATION = "segment-representation" like "ALS004": "represent a segment by its IfcCurveSegment, as 'Axis' and 'Segment'",
    ALIGNMENT_REPRESENTATION = "alignment-representation" like "ALS005": "a plan is an 'Axis' or 'FootPrint' in 'Curve2D', and a curve with heights an 'Axis' in 'Curve3D'",
    HORIZONTAL_REPRESENTATION = "horizontal-representation" like "ALS006": "represent a horizontal by its plan, as 'Axis' and 'Curve2D'",
    VERTICAL_REPRESENTATION = "vertical-representation" like "ALS007": "represent a vertical by its IfcGradientCurve, as 'Axis' and 'Curve3D'",
    CANT_REPRESENTATION = "cant-representation" like "ALS008": "represent a cant by its IfcSegmentedReferenceCurve, as 'Axis' and 'Curve3D'",
    SEGMENT_ITEMS = "segment-items" like "ALS010": "list the segment's own IfcCurveSegment, or both halves of a Helmert curve",
    MIXED_SEGMENTS = "mixed-segments" like "ALS011": "write every segment of an alignment's curves as an IfcCurveSegment",
    MIXED_PRODUCT_SEGMENTS = "mixed-product-segments" like "GEM011": "write all segments of a curve as one entity, which in a gradient or reference curve is IfcCurveSegment",
    // Causes
    ANGLE_UNIT = "angle-unit": "convert the directions, or declare the unit that they are in",
    ROUNDED_ANGLE_FACTOR = "rounded-angle-factor": "write the conversion factor with all its digits",
    FLIPPED_TURN = "flipped-turn": "a left turn is counter-clockwise and has a positive radius",
    INVERTED_CONVEXITY = "inverted-convexity": "IsConvex is true on a crest and false in a sag",
    K_VALUE = "k-value" like "ALB012": "K is the length for each per cent of change in gradient; multiply it by 100",
    RADIUS_SIGN = "radius-sign" like "ALB012": "RadiusOfCurvature is positive in a sag and negative on a crest",
    CANT_UNIT = "cant-unit": "cant and RailHeadDistance are in the project's length unit, like every other length",
    CANT_TYPE = "cant-type": "give the segment the PredefinedType of its ramp, such as LINEARTRANSITION, and keep its end values",
    SEGMENT_ORDER = "segment-order": "list the segments in that order, and leave their numbers as they are",
    CLOSING_SEGMENT = "closing-segment": "start the closing segment where the one before ends, in the same direction",
    CLOTHOID_PARAMETER = "clothoid-parameter": "readers differ on this, and `eval` breaks the curve too; export as IFC4X3_ADD2, with the distance along the clothoid as IFCLENGTHMEASURE",
    PLAN_LENGTH = "plan-length" like "ALS017": "in an IfcGradientCurve, SegmentLength is measured along the slope",
    // Against a design
    DESIGN_PLAN = "design-plan": "compare this segment's type, start, direction, length and radii with the design, and check that both files are of the same revision",
    DESIGN_HEIGHT = "design-height": "compare this segment with the design's profile, and check the OrthogonalHeight and which profile was exported",
    DESIGN_CANT = "design-cant": "cant is the right rail's height minus the left's, in the project's length unit; compare this segment's ends and type with the design",
    DESIGN_STATION = "design-station": "give the start station and each station equation as an IfcReferent with a Pset_Stationing",
    DESIGN_MISSING = "design-missing": "check which alignments, which range of stations and which of profile and cant were chosen for the export",
    DESIGN_CHORDS = "design-chords": "export the curves themselves, or divide the polyline more finely",
    DESIGN_REVERSED = "design-reversed": "distances, left and right are the other way round for everything that is placed along it",
    DESIGN_NOT_COMPARED = "design-not-compared": "nothing is known of this part, so check it by other means",
    DESIGN_ASSUMPTION = "design-assumption": "the program that wrote the design may mean something else",
}

pub(crate) fn named(code: &str) -> Option<&'static Rule> {
    RULES.iter().find(|rule| rule.code == code)
}
