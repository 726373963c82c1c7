//! The coverage of solids, whose entities the kernel has no table of. Each edge is counted in each release that allows it.

use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::Value;

use super::EXAMPLES;
use crate::cases::Case;
use crate::protocol::Dialect;
use crate::record::CoverageRow;

const EXTRUSION: &str = "IfcExtrudedAreaSolid";
const DISK: &str = "IfcSweptDiskSolid";
const PROFILE: &str = "IfcArbitraryClosedProfileDef";

/// An entity, an attribute with its position, and what that may hold.
const EDGES: [(&str, &str, usize, &[&str]); 6] = [
    (
        EXTRUSION,
        "SweptArea",
        0,
        &[
            PROFILE,
            "IfcArbitraryProfileDefWithVoids",
            "IfcCircleProfileDef",
            "IfcEllipseProfileDef",
        ],
    ),
    (
        PROFILE,
        "OuterCurve",
        2,
        &[
            "IfcCircle",
            "IfcEllipse",
            "IfcCompositeCurve",
            "IfcIndexedPolyCurve",
        ],
    ),
    (
        DISK,
        "Directrix",
        0,
        &[
            "IfcCircle",
            "IfcEllipse",
            "IfcLine",
            "IfcTrimmedCurve",
            "IfcPolyline",
            "IfcCompositeCurve",
            "IfcIndexedPolyCurve",
        ],
    ),
    (DISK, "InnerRadius", 2, &["omitted", "positive"]),
    (DISK, "StartParam", 3, &["omitted", "zero", "positive"]),
    (DISK, "EndParam", 4, &["omitted", "positive"]),
];

pub(super) fn rows(cases: &[Case]) -> Vec<CoverageRow> {
    let solids = cases.iter().filter(|case| case.row.solid.is_some());
    let held: Vec<(&Case, Vec<[String; 3]>)> = solids
        .filter_map(|case| Some((case, held(case)?)))
        .collect();
    let mut rows = Vec::new();
    for (entity, attribute, _, edges) in EDGES {
        for (edge, dialect) in edges
            .iter()
            .flat_map(|edge| Dialect::OF_SOLIDS.map(|dialect| (*edge, dialect)))
        {
            let is_since_ifc4 = edge == "IfcIndexedPolyCurve"
                || (edge == "omitted" && attribute.ends_with("Param"));
            if dialect == Dialect::Ifc2x3 && is_since_ifc4 {
                continue;
            }
            let wanted = [entity, attribute, edge].map(str::to_uppercase);
            let reaching = held
                .iter()
                .filter(|(case, held)| case.dialect == dialect && held.contains(&wanted));
            rows.push(CoverageRow {
                entity: entity.into(),
                attribute: attribute.into(),
                edge: format!("{edge} in {}", dialect.name().to_uppercase()),
                count: reaching.clone().count(),
                cases: reaching
                    .take(EXAMPLES)
                    .map(|(case, _)| case.row.id.clone())
                    .collect(),
            });
        }
    }
    rows
}

/// The entity, attribute and edge of all that a case's file holds, in upper case.
fn held(case: &Case) -> Option<Vec<[String; 3]>> {
    let model = Model::from_bytes(&case.name, case.rendered().ok()?.file.clone()).ok()?;
    let edge = |value: &Value| match (value.reference(), value.number()) {
        (Some(id), _) => model.entity_name(id).unwrap_or_default(),
        (_, Some(0.0)) => "zero".into(),
        (_, Some(0.0..)) => "positive".into(),
        (_, Some(_)) => "negative".into(),
        _ => "omitted".into(),
    };
    let mut held = Vec::new();
    for instance in model.instances().flatten() {
        let part = instance.parts.first()?;
        for (entity, attribute, position, _) in EDGES
            .iter()
            .filter(|it| it.0.eq_ignore_ascii_case(&part.name))
        {
            held.push(
                [
                    entity,
                    attribute,
                    edge(part.values.get(*position)?).as_str(),
                ]
                .map(str::to_uppercase),
            );
        }
    }
    Some(held)
}
