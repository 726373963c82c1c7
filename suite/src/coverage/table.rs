//! Which entities the table has, and the edges of each.

use ifc_gauge_kernel::internal::Entity::{self, *};
use ifc_gauge_kernel::internal::Schema;

use super::edge::{Edge, LENGTH_UNIT, SCHEMA};
use super::generic;
use super::placed::{PLACED, WITH_OWN_EDGES_ONLY};
use super::special::SPECIAL;
use super::whole::{AROUND_THE_CURVE, WHOLE};

/// These are also held to every way of breaking their declarations.
pub(super) const IN_DEPTH: &[Entity] = &[
    IfcConic,
    IfcCircle,
    IfcCircularArcSegment2D,
    IfcAlignment2DVerSegCircularArc,
    IfcAlignment2DCantSegment,
];

#[rustfmt::skip]
pub(super) const OTHERS: &[Entity] = &[
    IfcEllipse, IfcLine, IfcTrimmedCurve, IfcPolyline, IfcIndexedPolyCurve, IfcCompositeCurveSegment,
    IfcAlignmentCurve, IfcAlignment2DHorizontal, IfcAlignment2DHorizontalSegment, IfcLineSegment2D, IfcTransitionCurveSegment2D,
    IfcAlignment2DVertical, IfcAlignment2DVerSegLine, IfcAlignment2DVerSegParabolicArc, IfcAlignment2DVerSegTransition,
    IfcLinearAxisWithInclination, IfcAlignment2DCant, IfcAlignment2DCantSegLine, IfcAlignment2DCantSegTransition,
    IfcAlignmentHorizontalSegment, IfcAlignmentVerticalSegment, IfcAlignmentCant, IfcAlignmentCantSegment,
    IfcCurveSegment, IfcCompositeCurve, IfcGradientCurve, IfcSegmentedReferenceCurve, IfcPolynomialCurve, IfcClothoid, IfcCosineSpiral,
    IfcSineSpiral, IfcSecondOrderPolynomialSpiral, IfcThirdOrderPolynomialSpiral, IfcSeventhOrderPolynomialSpiral,
    IfcOffsetCurveByDistances, IfcLinearPlacement, IfcAxis2PlacementLinear, IfcPointByDistanceExpression, IfcDistanceExpression,
    IfcOrientationExpression, IfcReferent, IfcMapConversion, IfcRigidOperation,
];

/// Edges that the declarations suggest and that no case can have.
#[rustfmt::skip]
const UNREACHABLE: &[(Entity, &str, &[&str])] = &[
    // The parent of a segment lies in the plane, and there it needs both x and y.
    (IfcPolynomialCurve, "CoefficientsX", &["omitted"]),
    (IfcPolynomialCurve, "CoefficientsY", &["omitted"]),
    (IfcPolynomialCurve, "CoefficientsZ", &["two items", "more items"]),
    // Unlike a horizontal radius, it has no meaning at zero.
    (IfcAlignmentVerticalSegment, "RadiusOfCurvature", &["zero"]),
    // It is a ratio of units or of lengths.
    (IfcMapConversion, "Scale", &["negative", "zero"]),
];

/// An entity with its edges, each under the name of its attribute. An abstract entity is reached
/// through its subtypes.
pub(super) struct CoveredEntity {
    pub kind: Entity,
    pub edges: Vec<(&'static str, Edge)>,
}

pub(super) fn entities() -> Vec<CoveredEntity> {
    let curves = IN_DEPTH.iter().chain(OTHERS).copied();
    let around = AROUND_THE_CURVE
        .iter()
        .chain(WITH_OWN_EDGES_ONLY)
        .map(|&kind| {
            let mut entity = CoveredEntity {
                kind,
                edges: Vec::new(),
            };
            entity.add_special();
            entity
        });
    curves.map(CoveredEntity::new).chain(around).collect()
}

impl CoveredEntity {
    fn new(kind: Entity) -> Self {
        let mut entity = Self {
            kind,
            edges: Vec::new(),
        };
        let is_in_depth = IN_DEPTH.contains(&kind);
        let newest = kind.nearest_schema(Schema::Ifc4x3);
        // Names and GlobalIds are no part of the geometry.
        let of_a_product = if kind.is_a(IfcProduct) {
            IfcProduct.attributes(newest).len()
        } else {
            0
        };
        for attribute in &kind.attributes(newest)[of_a_product..] {
            entity.add(attribute.name, generic::of_attribute(attribute, newest));
            if is_in_depth {
                entity.add(attribute.name, generic::ways_to_break(attribute, newest));
            }
        }
        for inverse in kind.inverses(kind.nearest_schema(Schema::Ifc4x3Rc1)) {
            entity.add(inverse.name, generic::of_inverse(inverse, is_in_depth));
        }
        entity.add_special();
        entity.add(LENGTH_UNIT, generic::LENGTH_UNITS.iter().copied());
        let schemas = Schema::ALL
            .into_iter()
            .filter(|schema| has_cases_in(kind, *schema));
        entity.add(SCHEMA, schemas.map(|schema| Edge::schema(schema.name())));
        entity
    }

    fn add_special(&mut self) {
        for (kinds, attributes, edges) in SPECIAL.iter().chain(WHOLE).chain(PLACED) {
            if kinds.contains(&self.kind) {
                for attribute in *attributes {
                    self.add(attribute, edges.iter().copied());
                }
            }
        }
    }

    /// Keeps the edges of one attribute together.
    fn add(&mut self, attribute: &'static str, edges: impl IntoIterator<Item = Edge>) {
        let unreachable = UNREACHABLE
            .iter()
            .find(|(kind, name, _)| (*kind, *name) == (self.kind, attribute));
        let edges = edges
            .into_iter()
            .filter(|edge| unreachable.is_none_or(|(.., names)| !names.contains(&edge.name)));
        let last = self.edges.iter().rposition(|(name, _)| *name == attribute);
        let place = last.map_or(self.edges.len(), |last| last + 1);
        self.edges
            .splice(place..place, edges.map(|edge| (attribute, edge)));
    }
}

/// These need no horizontal: a placement or an offset curve can rest on a polyline.
const IN_IFC4X2: &[Entity] = &[
    IfcCircularArcSegment2D,
    IfcLinearPlacement,
    IfcDistanceExpression,
    IfcOrientationExpression,
    IfcOffsetCurveByDistances,
    IfcMapConversion,
];

fn has_cases_in(kind: Entity, schema: Schema) -> bool {
    let can_be_valid = match schema {
        // Its EXPRESS makes every bounded curve the axis of an alignment, which no segment of a
        // horizontal is; so it has no valid alignment.
        Schema::Ifc4x2 => kind.is_a(IfcConic) || IN_IFC4X2.contains(&kind),
        // Drafts of IFC 4.3 are read, and nobody is certified on them.
        Schema::Ifc4x3Rc2 | Schema::Ifc4x3Rc3 | Schema::Ifc4x3Rc4 => false,
        _ => true,
    };
    can_be_valid && kind.exists_in(schema)
}
