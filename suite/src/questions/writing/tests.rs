use std::sync::LazyLock;

use glam::DVec2;
use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Design, Dialect as Written, HorizontalSegment, PlanShape, Units};

use super::faults::{Draft, FAULTS};
use crate::cases::{Case, Suite};
use crate::judge::strict;
use crate::protocol::{
    Answer, Capabilities, Description, Dialect, Implementation, Part, Question, Reply, Request,
};
use crate::record::{CaseResult, Criterion, EXACT, Flaw, Grade, Outcome};
use crate::{questions, run};

static DESIGNS: LazyLock<Vec<Case>> = LazyLock::new(|| Suite::embedded().unwrap().designs);

/// Gives one answer, whatever it is asked.
struct Writer(Answer);

impl Implementation for Writer {
    fn describe(&self) -> Description {
        let capabilities = Capabilities {
            questions: vec![Question::Writing],
            writes: Part::ALL.into(),
            ..Capabilities::new([Dialect::Layout, Dialect::Geometry], [])
        };
        Description::new("writer", "1", capabilities)
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        assert!(request.file.is_empty(), "the writer was shown the answer");
        self.0.clone().into()
    }
}

fn named(id: &str) -> &'static Case {
    DESIGNS.iter().find(|case| case.row.id == id).unwrap()
}

fn draft(case: &Case) -> Draft {
    Draft::faithful(&case.design().unwrap().unwrap())
}

fn answered(case: &Case, answer: Answer, writes: &[Part]) -> CaseResult {
    let mut writer = Writer(answer);
    let mut capabilities = writer.describe().capabilities;
    capabilities.writes = writes.into();
    run::one_case(case, &mut writer, &capabilities, EXACT).unwrap()
}

fn judged(case: &Case, file: impl Into<Vec<u8>>) -> CaseResult {
    answered(case, Answer::File(file.into()), &Part::ALL)
}

fn criteria(result: &CaseResult, outcome: Outcome) -> Vec<Criterion> {
    let checks = result.written.iter().flat_map(|written| &written.checks);
    let chosen = checks.filter(|check| check.outcome == outcome);
    chosen.map(|check| check.criterion).collect()
}

#[track_caller]
fn assert_exact(result: &CaseResult) {
    let verdict = (result.outcome, result.grade);
    let wanted = (Outcome::Pass, Some(Grade::Exact));
    assert_eq!(verdict, wanted, "{}: {:?}", result.case, result.message);
}

#[test]
fn every_design_has_the_oracles_points() {
    for case in DESIGNS.iter() {
        let request = case.request().unwrap();
        let model = Model::from_bytes("design", request.file.clone()).unwrap();
        let points = questions::of(Question::Writing).answer(&model, &request);
        let reply = points.unwrap().into();
        assert_eq!(strict::check(case, &reply), Ok(()), "{}", case.name);
    }
}

#[test]
fn a_faithful_writer_passes_every_check_of_every_design() {
    for case in DESIGNS.iter() {
        let result = judged(case, draft(case).write());
        assert_exact(&result);
        assert_eq!(criteria(&result, Outcome::Unsupported), [], "{}", case.name);
    }
}

#[test]
fn every_seeded_fault_fails_the_criterion_that_it_breaks() {
    for (mistake, criterion, seed) in FAULTS {
        let shows_it = |case: &Case| {
            let (faithful, mut faulty) = (draft(case), draft(case));
            seed(&mut faulty);
            faulty != faithful && {
                let result = judged(case, faulty.write());
                let failed = criteria(&result, Outcome::Fail);
                let blames_the_layout = failed.iter().any(|it| it.layer() == Some(Dialect::Layout));
                assert!(
                    !(mistake.contains("alone") && blames_the_layout),
                    "{mistake}"
                );
                result.outcome == Outcome::Fail && failed.contains(criterion)
            }
        };
        assert!(
            DESIGNS.iter().any(shows_it),
            "no design shows that it {mistake}"
        );
    }
}

#[test]
fn a_departure_is_measured_and_graded() {
    let case = named("design-whole/road");
    for (shift, grade) in [(0.0005, Grade::Close), (0.02, Grade::Wrong)] {
        let mut draft = draft(case);
        draft.layers(|design| {
            design
                .vertical
                .iter_mut()
                .for_each(|it| it.start_height += shift)
        });
        let result = judged(case, draft.write());
        let failed = [Criterion::LayoutHeight, Criterion::GeometryHeight];
        assert_eq!(criteria(&result, Outcome::Fail), failed);
        assert_eq!(result.grade, Some(grade));
        assert!((result.aspects[0].worst.unwrap() - shift).abs() < 1e-8);
    }
}

/// Cuts each line and arc in two.
fn split(design: &mut Design) {
    let (centreline, mut distance) = (design.centreline().unwrap(), 0.0);
    for segment in std::mem::take(&mut design.horizontal) {
        let (length, cut) = (segment.segment_length, 0.37 * segment.segment_length);
        let at = centreline.at(distance + cut).unwrap();
        distance += length;
        if matches!(segment.shape, PlanShape::Transition(_)) {
            design.horizontal.push(segment);
            continue;
        }
        let rest = HorizontalSegment {
            start_point: [at.x, at.y],
            start_direction: at.ty.atan2(at.tx),
            segment_length: length - cut,
            ..segment.clone()
        };
        let first = HorizontalSegment {
            segment_length: cut,
            ..segment
        };
        design.horizontal.extend([first, rest]);
    }
}

fn in_feet_and_degrees(design: &mut Design) {
    design.units = Units {
        metres: 0.3048,
        radians: 1_f64.to_radians(),
    };
    let mut lengths = Vec::from_iter(&mut design.rail_head_distance);
    for segment in &mut design.horizontal {
        segment.start_direction = segment.start_direction.to_degrees();
        lengths.extend(&mut segment.start_point);
        lengths.push(&mut segment.segment_length);
        match &mut segment.shape {
            PlanShape::Line => {}
            PlanShape::Arc { radius } => lengths.push(radius),
            PlanShape::Transition(it) => lengths.extend([&mut it.start_radius, &mut it.end_radius]),
        }
    }
    for it in &mut design.vertical {
        lengths.extend([
            &mut it.start_dist_along,
            &mut it.horizontal_length,
            &mut it.start_height,
        ]);
    }
    for it in &mut design.cant {
        lengths.extend([&mut it.start_dist_along, &mut it.horizontal_length]);
        lengths.extend(
            it.start_cant
                .iter_mut()
                .chain(it.end_cant.iter_mut().flatten()),
        );
    }
    lengths.into_iter().for_each(|length| *length /= 0.3048);
}

fn in_local_coordinates(draft: &mut Draft) {
    let (origin, height, turn) = (DVec2::new(452_000.0, 4_539_000.0), 30.0, 0.4);
    draft.map = Some([origin.x, origin.y, height, turn]);
    draft.plan(|segment| {
        let local = DVec2::from_angle(-turn).rotate(DVec2::from(segment.start_point) - origin);
        (segment.start_point, segment.start_direction) =
            (local.into(), segment.start_direction - turn);
    });
    draft.layers(|design| {
        design
            .vertical
            .iter_mut()
            .for_each(|it| it.start_height -= height)
    });
}

#[test]
fn other_segments_units_and_coordinates_are_no_fault() {
    let changes: [fn(&mut Draft); 4] = [
        |draft| draft.layers(split),
        |draft| draft.geometry.iter_mut().for_each(split),
        |draft| draft.layers(in_feet_and_degrees),
        in_local_coordinates,
    ];
    for id in ["design-whole/road", "design-whole/railway"] {
        for change in changes {
            let mut draft = draft(named(id));
            change(&mut draft);
            assert_exact(&judged(named(id), draft.write()));
        }
    }
}

#[test]
fn one_layer_is_judged_alone() {
    let case = named("design-profile/circle-crest");
    let design = case.design().unwrap().unwrap().design;
    for (dialect, absent) in [
        (Written::Legacy, Dialect::Geometry),
        (Written::Layout, Dialect::Geometry),
        (Written::Geometry, Dialect::Layout),
    ] {
        let result = judged(case, design.write(dialect).unwrap().0);
        assert_exact(&result);
        let unsupported = criteria(&result, Outcome::Unsupported);
        assert_eq!(
            Vec::from_iter(unsupported.iter().map(|it| it.layer())),
            [Some(absent), Some(absent), None]
        );
    }
}

#[test]
fn a_part_that_is_not_offered_is_unsupported_and_the_rest_is_judged() {
    let case = named("design-whole/railway");
    let mut draft = draft(case);
    draft.geometry = None;
    draft.layers(|design| (design.vertical, design.cant) = Default::default());
    let result = answered(case, Answer::File(draft.write().into()), &[]);
    assert_eq!(result.outcome, Outcome::Unsupported);
    assert_eq!(
        criteria(&result, Outcome::Pass),
        [Criterion::Valid, Criterion::LayoutPlan]
    );
    assert!(
        result
            .message
            .unwrap()
            .ends_with("no profile or cant or stationing")
    );

    draft.plan(|segment| segment.start_point[0] += 0.02);
    let result = answered(case, Answer::File(draft.write().into()), &[]);
    assert_eq!(criteria(&result, Outcome::Fail), [Criterion::LayoutPlan]);
}

#[test]
fn nothing_but_a_file_of_the_design_passes() {
    let case = named("design-arc/east-left");
    let own = draft(case).write();
    let files = [
        String::new(),
        "<LandXML/>".into(),
        own[..own.len() / 2].into(),
        draft(named("design-whole/road")).write(),
        draft(named("design-arc/east-right")).write(),
    ];
    for file in files {
        let result = judged(case, file);
        assert_eq!(
            (result.outcome, result.grade),
            (Outcome::Fail, Some(Grade::Wrong))
        );
    }
    let points = case.readings[0].samples.iter().map(|sample| sample.point);
    let result = answered(case, Answer::Points(points.collect()), &Part::ALL);
    assert_eq!(result.flaw, Some(Flaw::PointCount));
}

#[test]
fn a_mistake_in_a_design_is_named() {
    for (plan, wanted) in [
        ("LINE", "`LINE` is not a segment's type, its length"),
        (
            "LINE 10 | CIRCULARARC 20",
            "`CIRCULARARC 20` is no segment like",
        ),
        ("SPIRAL 10 0 300", "`SPIRAL 10 0 300` is no segment like"),
        ("", "needs a `plan`"),
    ] {
        let table = format!(
            "id,verdict,question,dialects,start,direction,plan\na/b,valid,writing,layout,0 0,0,{plan}\n"
        );
        let suite = Suite::from_files(&[("t.csv", table.as_bytes())]).unwrap();
        let why = suite.designs[0].design().err().unwrap().to_string();
        assert!(
            why.contains("t.csv:2: case a/b@layout") && why.contains(wanted),
            "{why}"
        );
    }
}
