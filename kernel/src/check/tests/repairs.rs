//! Causes that hold in any layer, gaps of our own making, and hints that were tried first.

use super::{File, changed, railway, says};
use crate::file::{Entity, Finding};
use crate::geometry::{Law, TransitionType};
use crate::ifc::{Design, HorizontalSegment, PlanShape, ProfileShape, Transition};

#[track_caller]
fn hints(finding: &Finding, words: &str) {
    assert!(finding.hint().contains(words), "{}", finding.hint());
}

/// A list with its second and third items swapped.
fn swapped(list: &str) -> String {
    let mut items: Vec<&str> = list.split(',').collect();
    items.swap(1, 2);
    items.join(",")
}

/// 80 m of a transition from a straight into a radius of 400 m, with 120 mm of cant, and an arc
/// that starts at `end`.
fn transition(transition_type: TransitionType, end: [f64; 2]) -> Design {
    changed(|design| {
        let shape = PlanShape::Transition(Transition {
            transition_type,
            start_radius: 0.0,
            end_radius: 400.0,
        });
        let segment = |start_point, start_direction, segment_length, shape| HorizontalSegment {
            start_point,
            start_direction,
            segment_length,
            shape,
            ..HorizontalSegment::default()
        };
        design.horizontal = vec![
            segment([0.0; 2], 0.0, 80.0, shape),
            segment(end, 0.1, 20.0, PlanShape::Arc { radius: 400.0 }),
        ];
        design.cant = design.cant[1..3].to_vec();
        (
            design.cant[0].start_dist_along,
            design.cant[0].horizontal_length,
        ) = (0.0, 80.0);
        design.cant[0].law = Some(Law::Viennese);
        design.cant[1].start_dist_along = 80.0;
    })
}

#[test]
fn segments_out_of_order_are_one_finding_in_every_list() {
    let file = File::layout(&railway());
    let findings = file
        .clone()
        .change(Entity::IfcRelNests, 0, "RelatedObjects", swapped)
        .gives(&["error segment-order"]);
    let order: Vec<String> = (0..7)
        .map(|nth| format!("#{}", file.id(Entity::IfcAlignmentHorizontalSegment, nth)))
        .collect();
    says(&findings[0], &order.join(", "));
    says(&findings[0], "leaves no gap");
    assert_eq!(findings[0].occurrences.len(), 3);
    file.clone()
        .change(Entity::IfcRelNests, 1, "RelatedObjects", swapped)
        .gives(&["error segment-order"]);
    file.change(Entity::IfcRelNests, 2, "RelatedObjects", swapped)
        .gives(&["warning segment-order"]);
    for kind in [
        Entity::IfcAlignment2DHorizontal,
        Entity::IfcAlignment2DVertical,
    ] {
        File::legacy(&railway())
            .change(kind, 0, "Segments", swapped)
            .gives(&["error segment-order"]);
    }
    for (kind, finding) in [
        (Entity::IfcCompositeCurve, "error segment-order ALS016"),
        (Entity::IfcGradientCurve, "error segment-order ALS017"),
        (Entity::IfcSegmentedReferenceCurve, "warning segment-order"),
    ] {
        File::geometry(&railway())
            .change(kind, 0, "Segments", swapped)
            .gives(&[finding]);
    }
    File::legacy(&changed(|design| design.horizontal.reverse())).gives(&["error segment-order"]);
}

#[test]
fn a_closing_segment_left_at_the_origin() {
    let design = changed(|design| {
        design.horizontal.truncate(2);
        design.horizontal[0].start_direction = 0.0;
        design.horizontal[1] = HorizontalSegment::default();
    });
    for (file, finding) in [
        (File::layout(&design), "error closing-segment"),
        (File::geometry(&design), "error closing-segment ALS016"),
    ] {
        says(&file.gives(&[finding])[0], "belongs at (1100, 2000)");
    }
    let vertical = |attribute| {
        File::layout(&railway()).set(Entity::IfcAlignmentVerticalSegment, 5, attribute, "0.")
    };
    for attribute in ["StartDistAlong", "StartHeight"] {
        says(
            &vertical(attribute).gives(&["error closing-segment"])[0],
            "belongs at distance 500",
        );
    }
}

#[test]
fn a_gap_after_a_viennese_bend_is_ours_only_if_a_missing_value_closes_it() {
    // The end with a height of 1.8 m, by numerical integration of the printed curvature.
    let [x, y] = [79.9332086017809, 2.07656900738917];
    let bend = |end| transition(TransitionType::Spiral(Law::Viennese), end);
    let ours = ["warning assumption", "warning position-gap"];
    let findings = File::layout(&bend([x, y])).gives(&ours);
    says(
        &findings[1],
        "a height of 1.8 m closes the gap, at (79.933208602, 2.076569007)",
    );
    let mut without_cant = bend([x, y]);
    without_cant.cant.clear();
    without_cant.horizontal[0].gravity_center_line_height = Some(1.8);
    says(
        &File::layout(&without_cant).gives(&ours)[1],
        "bank of 0.08 rad",
    );
    for end in [[x + 0.1, y], [x, y + 1.0], [x, y - 0.3]] {
        File::layout(&bend(end)).gives(&["warning assumption", "error position-gap"]);
    }
}

#[test]
fn a_gap_after_a_cubic_is_ours_only_if_another_reading_closes_it() {
    // y = x³/(6RL) at x = L.
    let [x, y] = [80.0, 80.0 * 80.0 / (6.0 * 400.0)];
    let cubic = |end| File::layout(&transition(TransitionType::CubicAlongCurve, end));
    says(
        &cubic([x, y]).gives(&["warning position-gap"])[0],
        "along the x axis",
    );
    cubic([x + 0.3, y]).gives(&["error position-gap"]);
}

#[test]
fn a_gap_after_a_vertical_clothoid_is_ours_if_one_that_starts_straight_closes_it() {
    let design = changed(|design| {
        design.vertical.truncate(4);
        design.vertical[2].shape = ProfileShape::Clothoid { end_gradient: 0.0 };
        // From -2 % to level with no curvature at first, it falls by two thirds of 2 % of 100 m.
        design.vertical[3].start_height = design.vertical[2].start_height - 4.0 / 3.0;
        design.vertical[3].start_gradient = 0.0;
        design.horizontal.truncate(5);
    });
    says(
        &File::layout(&design).gives(&["warning height-gap"])[0],
        "starts straight",
    );
}

#[test]
fn a_plain_length_as_the_parameter_of_a_clothoid_is_a_warning() {
    let file = File::layers(&railway(), &railway()).change(
        Entity::IfcCurveSegment,
        3,
        "SegmentStart",
        |value| value.replace("LENGTHMEASURE", "PARAMETERVALUE"),
    );
    file.gives(&[
        "warning assumption",
        "warning clothoid-parameter",
        "warning measure-type ALS012",
    ]);
}

#[test]
fn many_clothoids_that_are_read_too_long_stop_no_check() {
    let mut design = changed(|design| design.horizontal.truncate(4));
    while design.horizontal.len() < 200 {
        let (last, like) = (
            design.horizontal.last().unwrap(),
            design.horizontal.len() - 4,
        );
        let end = last
            .geometry(design.units, 0.0)
            .unwrap()
            .at(last.segment_length);
        design.horizontal.push(HorizontalSegment {
            start_point: end.point.into(),
            start_direction: end.tangent.to_angle(),
            ..design.horizontal[like].clone()
        });
    }
    let file = File::geometry(&design).replace("IFCLENGTHMEASURE(-", "IFCPARAMETERVALUE(-");
    let findings = file.model().check(None);
    assert!(
        findings
            .iter()
            .any(|finding| finding.rule == "clothoid-parameter")
    );
    assert!(
        findings
            .iter()
            .all(|finding| finding.severity == crate::Severity::Warning),
        "{findings:#?}"
    );
}

#[test]
fn a_ramp_that_is_called_constant() {
    let file = File::layout(&railway()).set(
        Entity::IfcAlignmentCantSegment,
        1,
        "PredefinedType",
        ".CONSTANTCANT.",
    );
    says(&file.gives(&["error cant-type"])[0], "a gap of 120 mm");
}

#[test]
fn cant_that_differs_between_the_layers_is_graded_and_explained() {
    let geometry = |change: fn([f64; 2]) -> [f64; 2]| {
        let design = changed(|design| {
            for segment in &mut design.cant {
                segment.end_cant = change(segment.reached_cant()).map(Some);
                segment.start_cant = change(segment.start_cant);
            }
        });
        File::layers(&railway(), &design)
    };
    let findings = geometry(|[left, right]| [right, left]).gives(&["error layer-mismatch"]);
    says(
        &findings[0],
        "banks the other way: -0.080086 rad against +0.080086 rad",
    );
    hints(&findings[0], "turn the sign");
    let findings = geometry(|[left, right]| [left - right / 2.0, right / 2.0])
        .gives(&["error layer-mismatch"]);
    says(&findings[0], "raises the track centre by 0 m, not 60 mm");
    let findings = geometry(|[left, right]| [left - 0.69, right + 0.685])
        .gives(&["warning assumption", "error layer-mismatch"]);
    says(&findings[1], "banks the track by 66°, not 0°");
    let by_tangent = geometry(|[_, right]| {
        let half = 0.75 * (right / 1.5).atan().sin();
        [right / 2.0 - half, right / 2.0 + half]
    });
    says(&by_tangent.gives(&["warning layer-mismatch"])[0], "(U8)");
}

#[test]
fn cant_that_we_had_to_assume_is_no_error() {
    let file = ["EndCantLeft", "EndCantRight"]
        .into_iter()
        .fold(File::layers(&railway(), &railway()), |file, attribute| {
            file.set(Entity::IfcAlignmentCantSegment, 1, attribute, "$")
        });
    let findings = file.model().check(None);
    assert!(
        findings
            .iter()
            .any(|finding| finding.message.contains("had to assume"))
    );
    assert!(
        findings
            .iter()
            .all(|finding| finding.severity == crate::Severity::Warning)
    );
}

#[test]
fn a_layer_that_is_moved_as_a_whole() {
    let raised = changed(|design| {
        design
            .vertical
            .iter_mut()
            .for_each(|segment| segment.start_height += 300.0)
    });
    let file = File::layers(&raised, &railway());
    says(
        &file.gives(&["error layer-mismatch"])[0],
        "300 m from the layout in height everywhere",
    );
    let placed = file.replace("((0.,0.,0.))", "((0.,0.,300.))");
    let findings = placed.model().check(None);
    assert!(
        findings.iter().any(|finding| finding
            .message
            .contains("ObjectPlacement of the alignment: the layout")),
        "{findings:#?}"
    );
}

#[test]
fn a_layer_in_map_coordinates() {
    // The map's x axis points north, so (x, y) lies at (500000 - y, 5400000 + x).
    let conversion = |file: File| {
        let context = file.id(Entity::IfcGeometricRepresentationContext, 0);
        let added = format!(
            "#900=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$);\n#901=IFCMAPCONVERSION(#{context},#900,500000.,5400000.,300.,0.,1.,$);\n"
        );
        file.replace("ENDSEC;\nEND", &format!("{added}ENDSEC;\nEND"))
    };
    let on_the_map = changed(|design| {
        for segment in &mut design.horizontal {
            let [x, y] = segment.start_point;
            segment.start_point = [500_000.0 - y, 5_400_000.0 + x];
            segment.start_direction += std::f64::consts::FRAC_PI_2;
        }
        design
            .vertical
            .iter_mut()
            .for_each(|segment| segment.start_height += 300.0);
    });
    for (file, layer) in [
        (File::layers(&on_the_map, &railway()), "layout"),
        (File::layers(&railway(), &on_the_map), "geometry"),
    ] {
        let findings = conversion(file).gives(&["error layer-mismatch"; 2]);
        says(
            &findings[0],
            &format!("map conversion #901: the {layer} has map coordinates"),
        );
        says(
            &findings[1],
            &format!(
                "300 m from the layout in height everywhere, which is the OrthogonalHeight of #901: the {layer} has map heights"
            ),
        );
    }
}

#[test]
fn a_broken_segment_has_its_place_and_moves_no_later_finding() {
    let shifted = changed(|design| design.horizontal[5].start_point[1] += 0.004);
    let file = File::geometry(&shifted).set(Entity::IfcCurveSegment, 1, "SegmentStart", "$");
    let findings = file.model().check(None);
    let distance = |rule| {
        findings
            .iter()
            .find(|finding| finding.rule == rule)
            .unwrap()
            .distance
    };
    assert_eq!(distance("required-attribute"), Some(100.0));
    assert_eq!(distance("position-gap"), Some(400.0));
}

#[test]
fn a_repair_is_offered_only_if_it_closes_the_gaps() {
    let gaps = ["error position-gap"; 2];
    let moved = changed(|design| design.horizontal[2].start_point[0] += 0.5);
    hints(
        &File::legacy(&moved).gives(&gaps)[0],
        "closes the next gap too",
    );
    let turned = changed(|design| design.horizontal[2].start_direction += 0.01);
    hints(
        &File::legacy(&turned).gives(&gaps[1..])[0],
        "in the direction that",
    );
    let longer = changed(|design| design.horizontal[2].segment_length -= 1.0);
    hints(
        &File::legacy(&longer).gives(&gaps[1..])[0],
        "compare both segments",
    );
}

#[test]
fn a_negative_trim_keeps_its_sign_and_takes_a_type_that_its_release_allows() {
    let file = File::geometry(&railway());
    let hint_on = |file: &File, nth, attribute| {
        let retyped = file
            .clone()
            .change(Entity::IfcCurveSegment, nth, attribute, |value| {
                value.replace("IFC", "IFCNONNEGATIVE")
            });
        let findings = retyped.model().validate();
        findings
            .into_iter()
            .find(|finding| finding.rule == "non-negative-measure")
            .unwrap()
    };
    hints(
        &hint_on(&file, 3, "SegmentStart"),
        "keep the sign, which places the segment, and change the type to IFCLENGTHMEASURE",
    );
    let candidate = file.replace("IFC4X3_ADD2", "IFC4X3_RC4");
    let finding = hint_on(&candidate, 3, "SegmentStart");
    says(&finding, "IFCPARAMETERVALUE(-50");
    assert!(!finding.hint().contains("LENGTHMEASURE"));
    // 100 m on a radius of 900 m.
    says(
        &hint_on(&candidate, 4, "SegmentLength"),
        "IFCPARAMETERVALUE(-0.11111",
    );
}

#[test]
fn rounded_points_are_recognised_and_other_small_gaps_are_not() {
    let rounding = |change: fn(f64, usize) -> f64| {
        let design = changed(|design| {
            for (nth, segment) in design.horizontal.iter_mut().enumerate() {
                segment.start_point = segment.start_point.map(|value| change(value, nth));
            }
        });
        let model = File::legacy(&design).model();
        model.rounding(&model.check(None))
    };
    assert_eq!(rounding(|value, _| (value * 1e3).round() / 1e3), Some(1e-3));
    assert_eq!(rounding(|value, _| (value * 1e2).round() / 1e2), Some(1e-2));
    assert_eq!(rounding(|value, nth| value + 5e-4 * nth as f64), None);
}
