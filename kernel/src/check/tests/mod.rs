//! Each test spoils a sound railway in one way, and says all that must be found.

mod agreements;
mod candidates;
mod causes;
mod forms;
mod joints;
mod placements;
mod products;
mod repairs;
mod work;
mod xml;

use crate::file::{Entity, Finding, Model, Schema, Severity, code};
use crate::geometry::{Law, TransitionType};
use crate::ifc::testing::ramp;
use crate::ifc::{
    ArcParameter, Design, HorizontalSegment, PlanShape, ProfileShape, Transition, VerticalSegment,
};
use crate::write::{Dialect, FileBuilder};

/// 500 m: a left and a right curve, a crest and a sag, and cant on the first curve.
fn railway() -> Design {
    let clothoid = |start_radius, end_radius| {
        PlanShape::Transition(Transition {
            transition_type: TransitionType::Spiral(Law::Linear),
            start_radius,
            end_radius,
        })
    };
    let mut design = Design {
        rail_head_distance: Some(1.5),
        ..Design::default()
    };
    let mut plan = HorizontalSegment {
        start_point: [1000.0, 2000.0],
        start_direction: 0.7,
        ..HorizontalSegment::default()
    };
    for (length, shape) in [
        (100.0, PlanShape::Line),
        (50.0, clothoid(0.0, 400.0)),
        (100.0, PlanShape::Arc { radius: 400.0 }),
        (50.0, clothoid(400.0, 0.0)),
        (100.0, PlanShape::Arc { radius: -900.0 }),
        (100.0, PlanShape::Line),
    ] {
        (plan.segment_length, plan.shape) = (length, shape);
        design.horizontal.push(plan.clone());
        let end = plan.geometry(design.units, 0.0).unwrap().at(length);
        (plan.start_point, plan.start_direction) = (end.point.into(), end.tangent.to_angle());
    }
    let mut profile = VerticalSegment {
        horizontal_length: 100.0,
        start_height: 50.0,
        start_gradient: 0.02,
        ..VerticalSegment::default()
    };
    let (crest, sag) = (
        ProfileShape::Parabola(ArcParameter::Radius(-2500.0)),
        ProfileShape::Circle(ArcParameter::Radius(4000.0)),
    );
    for shape in [
        ProfileShape::Line,
        crest,
        ProfileShape::Line,
        sag,
        ProfileShape::Line,
    ] {
        profile.shape = shape;
        design.vertical.push(profile.clone());
        let end = profile.geometry(design.units, || 0.0).unwrap().at(100.0);
        (profile.start_height, profile.start_gradient) = (end.height, end.gradient);
        profile.start_dist_along += 100.0;
    }
    for (start, length, from, to) in [
        (0.0, 100.0, 0.0, 0.0),
        (100.0, 50.0, 0.0, 0.12),
        (150.0, 100.0, 0.12, 0.12),
        (250.0, 50.0, 0.12, 0.0),
        (300.0, 200.0, 0.0, 0.0),
    ] {
        design.cant.push(ramp(start, length, [from, to]));
    }
    design
}

/// The text of a file.
#[derive(Clone)]
struct File(String);

impl File {
    /// Without cant, which in the legacy entities cannot start at 0.
    fn legacy(design: &Design) -> Self {
        Self(
            Design {
                cant: Vec::new(),
                ..design.clone()
            }
            .write(Dialect::Legacy)
            .unwrap()
            .0,
        )
    }

    /// One of kernel/tests/files.
    fn sample(name: &str) -> Self {
        let path = format!("{}/tests/files/{name}.ifc", env!("CARGO_MANIFEST_DIR"));
        Self(std::fs::read_to_string(path).unwrap())
    }

    fn layout(design: &Design) -> Self {
        Self(design.write(Dialect::Layout).unwrap().0)
    }

    fn geometry(design: &Design) -> Self {
        Self(design.write(Dialect::Geometry).unwrap().0)
    }

    /// One alignment with both layers.
    fn layers(layout: &Design, geometry: &Design) -> Self {
        let mut file = FileBuilder::new(Schema::Ifc4x3, layout.units);
        let [spare, kept] =
            [(layout, Dialect::Layout), (geometry, Dialect::Geometry)].map(|(design, dialect)| {
                design
                    .write_into(&mut file, dialect, None)
                    .unwrap()
                    .alignment
            });
        let text = file
            .text()
            .replace(&format!(",{spare},("), &format!(",{kept},("));
        let is_of_spare = |line: &str| {
            line.starts_with(&format!("{spare}=")) || line.contains(&format!("({spare})"))
        };
        Self(
            text.split_inclusive('\n')
                .filter(|line| !is_of_spare(line))
                .collect(),
        )
    }

    fn model(&self) -> Model {
        Model::from_bytes("test.ifc", self.0.clone().into_bytes()).unwrap()
    }

    fn id(&self, kind: Entity, nth: usize) -> u64 {
        let model = self.model();
        model
            .ids_of(kind)
            .filter(|id| model.entity_of(*id) == Some(kind))
            .nth(nth)
            .unwrap()
    }

    /// Rewrites one attribute of the `nth` instance of `kind`.
    fn change(
        mut self,
        kind: Entity,
        nth: usize,
        attribute: &str,
        change: impl FnOnce(&str) -> String,
    ) -> Self {
        let span = self
            .model()
            .record(self.id(kind, nth))
            .unwrap()
            .span_of(attribute)
            .range();
        let changed = change(&self.0[span.clone()]);
        self.0.replace_range(span, &changed);
        self
    }

    fn set(self, kind: Entity, nth: usize, attribute: &str, value: &str) -> Self {
        self.change(kind, nth, attribute, |_| value.to_owned())
    }

    fn replace(self, from: &str, to: &str) -> Self {
        assert!(self.0.contains(from), "no {from} in {}", self.0);
        Self(self.0.replace(from, to))
    }

    /// Asserts all findings, each as `error rule`, `warning rule` or `warning rule BSI`.
    #[track_caller]
    fn gives(&self, expected: &[&str]) -> Vec<Finding> {
        self.within(None, expected)
    }

    #[track_caller]
    fn within(&self, tolerance: Option<f64>, expected: &[&str]) -> Vec<Finding> {
        let findings = self.model().check(tolerance);
        assert_eq!(summary(&findings), expected, "{findings:#?}");
        findings
    }
}

fn summary(findings: &[Finding]) -> Vec<String> {
    let line = |finding: &Finding| {
        let severity = if finding.severity == Severity::Error {
            "error"
        } else {
            "warning"
        };
        format!(
            "{severity} {} {}",
            finding.rule,
            finding.bsi.unwrap_or_default()
        )
        .trim_end()
        .to_owned()
    };
    findings.iter().map(line).collect()
}

fn changed(change: impl FnOnce(&mut Design)) -> Design {
    let mut design = railway();
    change(&mut design);
    design
}

#[track_caller]
fn says(finding: &Finding, words: &str) {
    assert!(
        finding.message.contains(words),
        "no `{words}` in `{}`",
        finding.message
    );
}

#[test]
fn a_sound_railway_has_no_findings_in_any_dialect() {
    let design = railway();
    for file in [
        File::legacy(&design),
        File::layout(&design),
        File::geometry(&design),
        File::layers(&design, &design),
    ] {
        file.gives(&[]);
    }
}

#[test]
fn every_rule_has_its_entry_in_the_manual() {
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/rules.md")).unwrap();
    let entries: Vec<&str> = manual
        .lines()
        .filter(|line| line.starts_with("| `"))
        .collect();
    for rule in code::RULES {
        let entry = entries
            .iter()
            .find(|line| line.starts_with(&format!("| `{}` |", rule.code)));
        assert!(
            entry.is_some_and(|entry| entry.contains(rule.bsi.unwrap_or_default())),
            "{}",
            rule.code
        );
    }
    assert_eq!(entries.len(), code::RULES.len());
}

#[test]
fn an_alignment_that_cannot_be_evaluated_is_named_once_and_stops_no_other() {
    let mut file = FileBuilder::new(Schema::Ifc4x3, railway().units);
    for design in [
        railway(),
        changed(|design| design.vertical[4].start_height += 0.002),
    ] {
        design.write_into(&mut file, Dialect::Layout, None).unwrap();
    }
    let file = File(file.text()).set(
        Entity::IfcAlignmentHorizontalSegment,
        2,
        "SegmentLength",
        "-100.",
    );
    let findings = file.gives(&[
        "warning not-evaluated",
        "error non-negative-measure",
        "warning height-gap",
    ]);
    says(
        &findings[0],
        &format!("alignment #{}", file.id(Entity::IfcAlignment, 0)),
    );
    assert_eq!(
        findings[2].alignment,
        Some(file.id(Entity::IfcAlignment, 1))
    );
}

#[test]
fn a_fault_that_no_schema_rule_covers_is_an_error_but_an_unsupported_curve_is_not() {
    File::layout(&railway())
        .set(
            Entity::IfcAlignmentHorizontalSegment,
            1,
            "EndRadiusOfCurvature",
            "1.E-9",
        )
        .gives(&["error not-evaluated"]);
    let file = File::geometry(&railway()).replace("IFCCIRCLE(", "IFCPCURVE(");
    says(&file.gives(&["warning not-evaluated"])[0], "IFCPCURVE");
}

#[test]
fn a_file_without_an_alignment_lists_its_curves() {
    let mut file = FileBuilder::new(Schema::Ifc4x3, railway().units);
    let position = file.placement_2d([0.0; 2], [1.0, 0.0]);
    let circle = file.add(format_args!("IFCCIRCLE({position},5.)"));
    says(
        &File(file.text()).gives(&["warning no-alignment"])[0],
        &format!("{circle} IfcCircle"),
    );
}

#[test]
fn a_doubtful_reading_is_told_unless_another_finding_tells_it() {
    let bend = |design: &mut Design| {
        design.horizontal.drain(2..);
        design.horizontal[1].shape = PlanShape::Transition(Transition {
            transition_type: TransitionType::Spiral(Law::Viennese),
            start_radius: 0.0,
            end_radius: 400.0,
        });
    };
    says(
        &File::layout(&changed(bend)).gives(&["warning assumption"])[0],
        "GravityCenterLineHeight",
    );
    File::legacy(&railway())
        .replace("((1000.,2000.))", "((1000.,2000.,7.))")
        .gives(&["error dimension"]);
}
