//! Holds the levels of the built-in cases to `cases/levels.json`.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use ifc_gauge_kernel::Model;

use super::ranges::{self, Levels, Measures, is_within};
use super::tests::SUITE;
use crate::cases::{Case, Level, Verdict};
use crate::embedded;
use crate::protocol::{Dialect, Question};

static LEVELS: LazyLock<Levels> = LazyLock::new(|| {
    let file = embedded::CASES.iter().find(|it| it.0 == "levels.json");
    serde_json::from_slice(file.unwrap().1).unwrap()
});

struct Measured {
    case: &'static Case,
    measures: Measures,
    forms: BTreeSet<String>,
}

static MEASURED: LazyLock<Vec<Measured>> = LazyLock::new(|| valid().map(measure).collect());

fn valid() -> impl Iterator<Item = &'static Case> {
    // A solid has the level of its curve.
    SUITE
        .cases
        .iter()
        .filter(|it| it.verdict == Verdict::Valid && it.row.solid.is_none())
}

fn measure(case: &'static Case) -> Measured {
    let request = case.request().unwrap();
    let model = Model::from_bytes(&case.name, request.file.clone()).unwrap();
    let curve = match request.question {
        question if !question.is_about_a_product() => Some(request.curve_in(&model).unwrap()),
        _ => {
            let basis = model.placement(request.curve).unwrap().curve;
            basis.map(|id| model.curve(id, case.dialect.layer()).unwrap())
        }
    };
    let mut measures = curve.map_or_else(Measures::new, |curve| match case.dialect {
        Dialect::Curve => ranges::of_curve(&curve),
        _ => ranges::of_alignment(&curve),
    });
    if request.question != Question::Curve {
        let points = case.readings[0].samples.iter().map(|sample| &sample.point);
        let sizes = points.filter_map(|point| Some(point.x?.abs().max(point.y?.abs())));
        measures.extend(sizes.map(|size| ("coordinate", size)));
    }
    Measured {
        case,
        measures,
        forms: ranges::forms(&model),
    }
}

fn at(level: Level) -> impl Iterator<Item = &'static Measured> {
    MEASURED
        .iter()
        .filter(move |it| it.case.level() == Some(level))
}

fn strays(level: Level, bounds: fn(&ranges::Range) -> [f64; 2]) -> Vec<String> {
    let stray = |it: &Measured| {
        let mut measures = it.measures.iter();
        let (name, value) =
            measures.find(|(name, value)| !is_within(*value, bounds(&LEVELS.ranges[*name])))?;
        Some(format!("{}: {name} {value}", it.case.name))
    };
    at(level).filter_map(stray).collect()
}

#[test]
fn every_valid_case_states_its_level() {
    let silent = valid().filter(|case| !case.row.cells.contains_key("level"));
    assert_eq!(silent.map(|case| &*case.name).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn no_core_case_leaves_the_core_ranges() {
    let mut strays = strays(Level::Core, |range| range.core);
    for it in at(Level::Core) {
        let rare = it.forms.difference(&LEVELS.forms);
        strays.extend(rare.map(|form| format!("{}: {form}", it.case.name)));
    }
    assert!(strays.is_empty(), "not core:\n{}", strays.join("\n"));
}

#[test]
fn what_strains_arithmetic_is_extreme() {
    let strays = strays(Level::Edge, |range| range.edge);
    assert!(strays.is_empty(), "extreme:\n{}", strays.join("\n"));
}

#[test]
fn core_cases_come_within_a_factor_of_two_of_each_end_and_have_every_form() {
    let mut missing = Vec::new();
    for (name, range) in &LEVELS.ranges {
        for end in range.core.into_iter().filter(|end| *end != 0.0) {
            let mut measures = at(Level::Core).flat_map(|it| &it.measures);
            if !measures.any(|it| it.0 == name && is_within(it.1 / end, [0.5, 2.0])) {
                missing.push(format!("{name} near {end}"));
            }
        }
    }
    let held: BTreeSet<String> = at(Level::Core).flat_map(|it| it.forms.clone()).collect();
    missing.extend(LEVELS.forms.difference(&held).cloned());
    // A vertical clothoid is open under U7, and a cubic under U5.
    missing.retain(|it| !it.ends_with("VerticalSegment CLOTHOID") && !it.ends_with(" CUBIC"));
    assert!(missing.is_empty(), "no core case:\n{}", missing.join("\n"));
}
