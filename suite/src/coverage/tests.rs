use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

use ifc_gauge_kernel::internal::Entity;

use super::edge::SCHEMA;
use super::special::SIDES;
use super::table::{self, IN_DEPTH, OTHERS};
use super::{EXAMPLES, rows, tally};
use crate::cases::{Case, Suite, Verdict};
use crate::protocol::Dialect;
use crate::record::CoverageRow;

pub(super) static SUITE: LazyLock<Suite> = LazyLock::new(|| Suite::embedded().unwrap());

fn holes(rows: &[CoverageRow]) -> Vec<String> {
    let holes = rows.iter().filter(|row| row.count == 0);
    holes
        .map(|row| format!("{}.{}: {}", row.entity, row.attribute, row.edge))
        .collect()
}

fn cases_where(wanted: impl Fn(&Case) -> bool) -> Vec<Case> {
    SUITE
        .cases
        .iter()
        .filter(|case| wanted(case))
        .cloned()
        .collect()
}

fn ids(cases: impl Iterator<Item = &'static Case>) -> BTreeSet<&'static str> {
    cases.map(|case| case.row.id.as_str()).collect()
}

#[test]
fn the_table_has_no_hole() {
    let rows = rows(&SUITE.cases);
    let holes = holes(&rows);
    assert!(holes.is_empty(), "no case reaches:\n{}", holes.join("\n"));
    assert!(
        rows.iter()
            .all(|row| row.cases.len() == row.count.min(EXAMPLES))
    );
}

#[test]
fn a_case_reaches_only_the_edges_that_its_file_holds() {
    let rows = rows(&cases_where(|case| {
        case.name == "horizontal-arc/direction-minus-360-degrees@legacy"
    }));
    let reached = rows
        .iter()
        .filter(|row| row.entity == "IfcCircularArcSegment2D" && row.count > 0);
    let reached: Vec<String> = reached
        .map(|row| format!("{} {}", row.attribute, row.edge))
        .collect();
    let expected = [
        "StartPoint origin",
        "StartDirection negative",
        "StartDirection exactly -360°",
        "SegmentLength positive",
        "Radius positive",
        "Radius 100 m to 10 km",
        "IsCCW false",
        "LayerAssignment none",
        "StyledByItem none",
        "(angle unit) degree",
        "Dim 2",
        "(length unit) metre",
        "(schema) IFC4X1",
    ];
    assert_eq!(reached, expected);
}

#[test]
fn an_invalid_case_reaches_only_what_is_forbidden() {
    let rows = rows(&cases_where(|case| {
        case.row.id == "invalid/circle/radius-zero"
    }));
    let reached: Vec<_> = rows
        .iter()
        .filter(|row| row.count > 0)
        .map(|row| (&*row.entity, &*row.attribute, &*row.edge))
        .collect();
    assert_eq!(
        reached,
        [
            ("IfcCircle", "Radius", "not positive"),
            ("IfcCircle", "Radius", "zero")
        ]
    );
}

#[test]
fn every_curve_and_segment_that_the_kernel_reads_is_in_the_table() {
    let families = [
        Entity::IfcCurve,
        Entity::IfcCurveSegment,
        Entity::IfcAlignment2DSegment,
        Entity::IfcAlignmentParameterSegment,
    ];
    for &kind in Entity::ALL
        .iter()
        .filter(|kind| families.iter().any(|family| kind.is_a(*family)))
    {
        let is_abstract =
            kind.is_abstract_in(kind.nearest_schema(ifc_gauge_kernel::internal::Schema::Ifc4x3));
        let is_of_a_draft = [
            Entity::IfcCosine,
            Entity::IfcSine,
            Entity::IfcSeriesParameterCurve,
        ]
        .contains(&kind);
        assert!(
            is_abstract || is_of_a_draft || IN_DEPTH.contains(&kind) || OTHERS.contains(&kind),
            "{} is missing",
            kind.name()
        );
    }
}

#[test]
fn no_edge_is_listed_twice() {
    let mut seen = BTreeSet::new();
    for row in rows(&[]) {
        assert!(
            seen.insert((row.entity.clone(), row.attribute.clone(), row.edge.clone())),
            "{row:?}"
        );
    }
}

#[test]
fn every_edge_covered_in_depth_is_also_asked_in_both_layers_of_ifc_4_3() {
    let in_dialect = |dialect| ids(SUITE.cases.iter().filter(|case| case.dialect == dialect));
    let in_both = &in_dialect(Dialect::Layout) & &in_dialect(Dialect::Geometry);
    let mut table = table::entities();
    table.retain(|entity| {
        !entity.kind.is_a(Entity::IfcConic) && IN_DEPTH.iter().any(|kind| entity.kind.is_a(*kind))
    });
    let mut missing = Vec::new();
    for cell in tally(&table, &SUITE.cases) {
        // IFC 4.3 has no such inverse attributes on its segments, and no cubic cant.
        let is_legacy_only = [
            SCHEMA,
            "LayerAssignment",
            "StyledByItem",
            "PositioningElement",
        ]
        .contains(&cell.attribute)
            || cell.edge.name == "CUBICPARABOLA";
        let is_asked = cell
            .cases
            .iter()
            .any(|case| in_both.contains(case.row.id.as_str()));
        if !is_asked && !is_legacy_only && !cell.edge.is_forbidden {
            missing.push(format!(
                "{}.{}: {}",
                cell.entity.kind.name(),
                cell.attribute,
                cell.edge.name
            ));
        }
    }
    assert!(
        missing.is_empty(),
        "not asked in both layers:\n{}",
        missing.join("\n")
    );
}

#[test]
fn every_side_of_every_transition_is_also_asked_as_geometry() {
    let as_geometry = ids(SUITE
        .cases
        .iter()
        .filter(|it| it.dialect == Dialect::Geometry));
    let table = table::entities();
    let mut cells = tally(&table, &SUITE.cases);
    cells.retain(|cell| SIDES.iter().any(|side| side.name == cell.edge.name));
    assert!(!cells.is_empty());
    for cell in cells {
        let is_asked = cell
            .cases
            .iter()
            .any(|it| as_geometry.contains(&*it.row.id));
        assert!(is_asked, "{}: {}", cell.attribute, cell.edge.name);
    }
}

#[test]
fn no_two_cases_have_the_same_file() {
    let mut seen = HashMap::new();
    let mut twins = Vec::new();
    for case in &SUITE.cases {
        let rendered = case.rendered().unwrap();
        if let Some(twin) = seen.insert((&rendered.file, rendered.curve, case.dialect), &case.name)
        {
            twins.push(format!("{twin} and {}", case.name));
        }
    }
    assert!(
        twins.is_empty(),
        "the same file and curve:\n{}",
        twins.join("\n")
    );
}

#[test]
fn no_two_one_segment_cases_catch_the_same_mistake() {
    let mut seen = HashMap::new();
    for row in SUITE
        .cases
        .iter()
        .map(|case| &case.row)
        .filter(|row| row.file.is_none())
    {
        assert_eq!(
            *seen.entry(&row.catches).or_insert(&row.id),
            &row.id,
            "{}",
            row.catches
        );
    }
}

#[test]
fn there_are_900_cases_before_dialects_and_250_on_the_entities_covered_in_depth() {
    assert!(ids(SUITE.cases.iter()).len() >= 900);
    let is_in_depth = |name: &str| {
        IN_DEPTH
            .iter()
            .any(|kind| Entity::named(name.as_bytes()).is_a(*kind))
    };
    assert!(
        ids(SUITE
            .cases
            .iter()
            .filter(|case| case.row.entity().is_some_and(is_in_depth)))
        .len()
            >= 250
    );
}

#[test]
fn every_doubt_has_a_case() {
    let cited: BTreeSet<&str> = SUITE
        .cases
        .iter()
        .filter_map(|case| case.doubt.as_deref())
        .collect();
    let declared: BTreeSet<&str> = SUITE.doubts.iter().map(|doubt| doubt.id.as_str()).collect();
    assert_eq!(cited, declared);
}

#[test]
fn an_open_doubt_has_a_case_that_tells_its_readings_apart() {
    let open = || {
        SUITE
            .cases
            .iter()
            .filter(|case| case.verdict == Verdict::Open)
    };
    let doubts = |case: &'static Case| case.doubt.as_deref();
    let shown: BTreeSet<_> = open()
        .filter(|case| case.readings.len() > 1)
        .map(doubts)
        .collect();
    assert_eq!(shown, open().map(doubts).collect());
}
