//! Each mistake is named once, in place of its gaps.

use std::f64::consts::PI;

use super::{File, changed, railway, says};
use crate::file::Entity;
use crate::ifc::{ArcParameter, Design, PlanShape, ProfileShape};

/// Writes the directions in one unit and declares another.
fn angles(design: &mut Design, written: f64, declared: f64) {
    design
        .horizontal
        .iter_mut()
        .for_each(|segment| segment.start_direction /= written);
    design.units.radians = declared;
}

fn scale_radii(design: &mut Design, factor: f64) {
    for segment in &mut design.vertical {
        if let ProfileShape::Circle(ArcParameter::Radius(radius))
        | ProfileShape::Parabola(ArcParameter::Radius(radius)) = &mut segment.shape
        {
            *radius *= factor;
        }
    }
}

fn mirror_turns(design: &mut Design) {
    for segment in &mut design.horizontal {
        match &mut segment.shape {
            PlanShape::Line => {}
            PlanShape::Arc { radius } => *radius = -*radius,
            PlanShape::Transition(curve) => {
                (curve.start_radius, curve.end_radius) = (-curve.start_radius, -curve.end_radius)
            }
        }
    }
}

#[test]
fn angles_in_another_unit() {
    let (degree, gon) = (PI / 180.0, PI / 200.0);
    for (written, declared, words) in [
        (1.0, degree, "in radians"),
        (degree, 1.0, "in degrees"),
        (gon, degree, "in gons"),
        (degree, gon, "is the gon"),
    ] {
        let file = File::legacy(&changed(|design| angles(design, written, declared)));
        says(&file.gives(&["error angle-unit"])[0], words);
    }
    File::legacy(&changed(|design| angles(design, degree, degree))).gives(&[]);
    let layout = File::layers(
        &changed(|design| angles(design, degree, degree)),
        &railway(),
    );
    layout
        .change(Entity::IfcMeasureWithUnit, 0, "ValueComponent", |_| {
            "IFCPLANEANGLEMEASURE(1.)".into()
        })
        .gives(&["error angle-unit"]);
}

#[test]
fn a_rounded_degree() {
    let file = File::legacy(&changed(|design| angles(design, PI / 180.0, 0.01745)));
    let findings = file.gives(&["error rounded-angle-factor"]);
    says(&findings[0], "explains 5 gaps");
    assert!(file.0[findings[0].span.clone()].contains("0.01745"));
    // A factor that the directions really use is odd, but right.
    File::legacy(&changed(|design| angles(design, 0.01745, 0.01745))).gives(&[]);
}

#[test]
fn flipped_turns() {
    says(
        &File::legacy(&changed(mirror_turns)).gives(&["error flipped-turn"])[0],
        "explains 4 gaps",
    );
    let one = changed(|design| design.horizontal[4].shape = PlanShape::Arc { radius: 900.0 });
    says(
        &File::layers(&one, &railway()).gives(&["error flipped-turn"])[0],
        "sign of its radius",
    );
}

#[test]
fn inverted_convexity_and_k_values() {
    says(
        &File::legacy(&changed(|design| scale_radii(design, -1.0)))
            .gives(&["error inverted-convexity"])[0],
        "2 gaps of up to 4 m",
    );
    let parabola = |radius| {
        changed(|design| {
            design.vertical[1].shape = ProfileShape::Parabola(ArcParameter::Radius(radius))
        })
    };
    File::legacy(&parabola(-25.0)).gives(&["error k-value"]);
    File::legacy(&parabola(25.0)).gives(&["error k-value", "error inverted-convexity"]);
    File::legacy(&parabola(-2400.0)).gives(&["error height-gap"]);
}

#[test]
fn a_k_value_that_leaves_no_circle() {
    let file =
        File::legacy(&railway()).set(Entity::IfcAlignment2DVerSegCircularArc, 0, "Radius", "40.");
    file.gives(&[
        "warning not-evaluated",
        "error vertical-tangent",
        "error k-value",
    ]);
}

#[test]
fn cant_in_millimetres() {
    let file = File::layout(&railway()).replace("0.12", "120.");
    file.gives(&["error cant-unit"]);
    File::layout(&railway())
        .set(Entity::IfcAlignmentCant, 0, "RailHeadDistance", "1500.")
        .gives(&["error cant-unit"]);
    file.set(Entity::IfcSIUnit, 0, "Prefix", ".MILLI.")
        .set(Entity::IfcAlignmentCant, 0, "RailHeadDistance", "1500.")
        .gives(&[]);
}

#[test]
fn length_in_plan_for_length_along_the_slope() {
    let file = File::geometry(&changed(|design| design.cant.clear()));
    let spoilt = (7..12).fold(file, |file, nth| {
        file.set(
            Entity::IfcCurveSegment,
            nth,
            "SegmentLength",
            "IFCLENGTHMEASURE(100.)",
        )
    });
    says(
        &spoilt.gives(&["error plan-length ALS017"])[0],
        "5 gaps of up to 20 mm",
    );
}

#[test]
fn several_causes_and_a_plain_gap_in_one_file() {
    let design = changed(|design| {
        mirror_turns(design);
        angles(design, PI / 180.0, 0.01745);
        scale_radii(design, -1.0);
        design.horizontal[0].start_point[0] += 0.3;
    });
    let findings = File::legacy(&design).gives(&[
        "error rounded-angle-factor",
        "error position-gap",
        "error flipped-turn",
        "error inverted-convexity",
    ]);
    says(&findings[1], "300 mm");
}

#[test]
fn rounding_suggests_no_cause() {
    let to_millimetres = |value: &mut f64| *value = (*value * 1e3).round() / 1e3;
    let design = changed(|design| {
        design
            .horizontal
            .iter_mut()
            .flat_map(|segment| &mut segment.start_point)
            .for_each(to_millimetres);
        design
            .vertical
            .iter_mut()
            .map(|segment| &mut segment.start_height)
            .for_each(to_millimetres);
    });
    let findings = File::legacy(&design).model().check(None);
    assert!(
        findings.len() > 4
            && findings
                .iter()
                .all(|finding| finding.rule.ends_with("-gap")),
        "{findings:#?}"
    );
}
