//! Redundant values, and buildingSMART's rules on IFC 4.3.

use super::{File, changed, railway, says};
use crate::file::Entity;

fn with_radius(nth: usize, radius: &str) -> File {
    File::layout(&railway()).set(
        Entity::IfcAlignmentVerticalSegment,
        nth,
        "RadiusOfCurvature",
        radius,
    )
}

fn both_layers() -> File {
    File::layers(&railway(), &railway())
}

fn without_last(list: &str) -> String {
    format!("{})", list.rsplit_once(',').unwrap().0)
}

#[test]
fn a_constant_value_must_not_change() {
    for (kind, nth, attribute) in [
        (
            Entity::IfcAlignmentHorizontalSegment,
            0,
            "EndRadiusOfCurvature",
        ),
        (
            Entity::IfcAlignmentHorizontalSegment,
            2,
            "EndRadiusOfCurvature",
        ),
        (Entity::IfcAlignmentVerticalSegment, 0, "EndGradient"),
        (Entity::IfcAlignmentCantSegment, 2, "EndCantRight"),
    ] {
        says(
            &File::layout(&railway())
                .set(kind, nth, attribute, "0.5")
                .gives(&["warning redundant-value"])[0],
            attribute,
        );
    }
}

#[test]
fn the_radius_must_follow_from_the_gradients() {
    with_radius(0, "0.").gives(&["warning vertical-radius ALB012"]);
    with_radius(1, "$").gives(&[]);
    with_radius(1, "-2500.0009").gives(&[]);
    with_radius(1, "-2500.0011").gives(&["warning vertical-radius ALB012"]);
    with_radius(1, "2500.").gives(&["warning radius-sign ALB012"]);
    with_radius(1, "-25.").gives(&["warning k-value ALB012"]);
    // ALB012 says nothing of circles, or of release candidates.
    with_radius(3, "4100.").gives(&["warning vertical-radius"]);
    with_radius(3, "-4000.").gives(&["warning radius-sign"]);
    with_radius(1, "2500.")
        .replace("IFC4X3_ADD2", "IFC4X3_RC4")
        .replace(".REFERENCEMARKER.", ".REFERENCEMARKER.,$")
        .gives(&["warning radius-sign"]);
}

#[test]
fn a_parabola_between_equal_gradients_has_no_radius() {
    let file = with_radius(0, "5000.").set(
        Entity::IfcAlignmentVerticalSegment,
        0,
        "PredefinedType",
        ".PARABOLICARC.",
    );
    says(
        &file.gives(&["warning vertical-radius ALB012"])[0],
        "gradients are equal",
    );
}

#[test]
fn each_layout_ends_without_length() {
    for nth in 0..3 {
        File::layout(&railway())
            .change(Entity::IfcRelNests, nth, "RelatedObjects", without_last)
            .gives(&["warning layout-end ALB015"]);
    }
}

#[test]
fn each_curve_ends_without_length_and_discontinuous() {
    let plan = || {
        File::geometry(&changed(|design| {
            (design.vertical, design.cant) = (Vec::new(), Vec::new())
        }))
    };
    plan()
        .set(
            Entity::IfcCurveSegment,
            6,
            "SegmentLength",
            "IFCLENGTHMEASURE(3.)",
        )
        .gives(&["warning curve-end ALS015"]);
    plan()
        .set(Entity::IfcCurveSegment, 6, "Transition", ".CONTINUOUS.")
        .gives(&["warning curve-end ALS015"]);
    // ALS015 does not follow BaseCurve.
    File::geometry(&railway())
        .set(Entity::IfcCurveSegment, 12, "Transition", ".CONTINUOUS.")
        .gives(&["warning curve-end"]);
}

#[test]
fn the_layers_have_as_many_segments() {
    for nth in 0..3 {
        let file = both_layers().change(Entity::IfcRelNests, nth, "RelatedObjects", without_last);
        file.gives(&["warning layout-end ALB015", "warning segment-count ALB022"]);
    }
    let helmert = changed(|design| design.cant[1].law = Some(crate::geometry::Law::Helmert));
    File::layers(&helmert, &helmert).gives(&[]);
}

#[test]
fn the_layers_have_the_same_types() {
    let file = both_layers().set(
        Entity::IfcAlignmentVerticalSegment,
        0,
        "PredefinedType",
        ".PARABOLICARC.",
    );
    says(
        &file.gives(&["warning segment-type ALB023"])[0],
        "calls for an IfcPolynomialCurve",
    );
}

#[test]
fn linear_ramps_are_all_lines_or_all_clothoids() {
    let line = format!("#{}", both_layers().id(Entity::IfcLine, 0));
    let sloping = both_layers()
        .set(Entity::IfcLine, 0, "Dir", "#9000")
        .with("#9000=IFCVECTOR(#9001,1.);#9001=IFCDIRECTION((1.,0.0012));");
    let mixed = sloping.set(Entity::IfcCurveSegment, 14, "ParentCurve", &line);
    mixed.gives(&["warning segment-type ALB023"]);
    mixed
        .set(Entity::IfcCurveSegment, 16, "ParentCurve", &line)
        .gives(&[]);
}

#[test]
fn trims_are_lengths() {
    for nth in [0, 7, 13] {
        let file = File::geometry(&railway()).set(
            Entity::IfcCurveSegment,
            nth,
            "SegmentStart",
            "IFCPARAMETERVALUE(0.)",
        );
        file.gives(&["warning measure-type ALS012"]);
    }
}
