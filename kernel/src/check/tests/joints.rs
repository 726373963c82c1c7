//! Gaps, coverage, and one layer against the other.

use super::{File, changed, railway, says};
use crate::file::Entity;
use crate::ifc::{Design, PlanShape};

fn shifted(metres: f64) -> Design {
    changed(|design| design.horizontal[5].start_point[1] += metres)
}

#[test]
fn a_position_gap_is_graded_by_its_size() {
    for write in [File::legacy, File::layout] {
        write(&shifted(0.9e-5)).gives(&[]);
        let file = write(&shifted(0.004));
        let findings = file.gives(&["warning position-gap"]);
        says(&findings[0], "jumps by 4 mm");
        says(&findings[0], "0.01 mm is allowed");
        assert_eq!(findings[0].distance, Some(400.0));
        assert!(file.0[findings[0].span.clone()].starts_with('#'));
        write(&shifted(0.011)).gives(&["error position-gap"]);
    }
    File::geometry(&shifted(0.011)).gives(&["error position-gap ALS016"]);
}

#[test]
fn the_tolerance_replaces_the_precision() {
    File::layout(&shifted(0.05)).within(Some(0.06), &[]);
    File::layout(&shifted(0.05)).within(Some(0.04), &["error position-gap"]);
    File::geometry(&shifted(5e-6)).within(Some(1e-6), &["warning position-gap"]);
    File::layout(&shifted(0.004))
        .set(
            Entity::IfcGeometricRepresentationContext,
            0,
            "Precision",
            "0.005",
        )
        .gives(&[]);
}

#[test]
fn gaps_are_metric_whatever_the_unit() {
    let in_feet = Design {
        units: crate::ifc::Units {
            metres: 0.3048,
            radians: 1.0,
        },
        ..shifted(0.1)
    };
    says(
        &File::layout(&in_feet).gives(&["error position-gap"])[0],
        "30.5 mm",
    );
}

#[test]
fn a_kink_counts_only_against_a_claim() {
    let kinked = |claim| {
        changed(|design| {
            design.horizontal[5].start_direction += 0.001;
            design.vertical[4].start_gradient += 0.002;
            design.horizontal[5].header.tangential_continuity = claim;
            design.vertical[4].header.tangential_continuity = claim;
        })
    };
    File::legacy(&kinked(None)).gives(&[]);
    File::legacy(&kinked(Some(false))).gives(&[]);
    let findings =
        File::legacy(&kinked(Some(true))).gives(&["warning direction-gap", "warning gradient-gap"]);
    says(&findings[0], "1 mrad");
    says(&findings[1], "200 mm in 100 m");
    let file = File::geometry(&kinked(None));
    file.gives(&[]);
    file.replace(".CONTINUOUS.", ".CONTSAMEGRADIENT.").gives(&[
        "warning direction-gap ALS016",
        "warning gradient-gap ALS017",
    ]);
}

#[test]
fn a_jump_in_radius_counts_only_against_a_claim_and_once() {
    let file =
        File::geometry(&railway()).replace(".CONTSAMEGRADIENT.", ".CONTSAMEGRADIENTSAMECURVATURE.");
    says(&file.gives(&["warning curvature-gap"])[0], "5 more places");
}

#[test]
fn height_and_station_are_told_apart() {
    let higher = changed(|design| design.vertical[4].start_height += 0.02);
    File::legacy(&higher).gives(&["error height-gap"]);
    File::geometry(&higher).gives(&["error height-gap ALS017"]);
    let later = changed(|design| design.vertical[4].start_dist_along += 0.5);
    says(
        &File::layout(&later).gives(&["error station-gap"])[0],
        "ahead by 500 mm",
    );
    File::geometry(&later).gives(&["error station-gap ALS017"]);
    says(
        &File::layout(&changed(|design| {
            design.vertical[0].horizontal_length += 0.005
        }))
        .gives(&["warning station-gap"])[0],
        "back by 5 mm",
    );
}

#[test]
fn cant_must_not_jump() {
    let file = File::layout(&changed(|design| design.cant[1].end_cant[1] = Some(0.1)));
    says(
        &file.gives(&["warning cant-gap"])[0],
        "right rail jumps by 20 mm",
    );
    let short = changed(|design| design.cant[0].horizontal_length = 99.0);
    File::layout(&short).gives(&["warning station-gap"]);
    File::geometry(&short).gives(&["warning station-gap"]);
}

#[test]
fn profile_and_cant_must_cover_the_plan_but_may_overhang() {
    let bare = changed(|design| {
        design.vertical.remove(0);
        design.cant.pop();
    });
    for write in [File::layout, File::geometry] {
        let findings = write(&bare).gives(&["warning coverage"; 2]);
        says(&findings[0], "vertical starts at 100 m");
        says(&findings[1], "cant ends at 300 m");
    }
    File::layout(&changed(|design| _ = design.horizontal.pop())).gives(&[]);
}

#[test]
fn the_layers_are_compared_between_their_joints_too() {
    let differing = |change: fn(&mut Design)| File::layers(&railway(), &changed(change));
    let moved = differing(|design| {
        design
            .horizontal
            .iter_mut()
            .for_each(|segment| segment.start_point[0] += 0.02)
    });
    says(
        &moved.gives(&["error layer-mismatch"])[0],
        "20 mm from the layout in plan",
    );
    let raised = differing(|design| {
        design
            .vertical
            .iter_mut()
            .for_each(|segment| segment.start_height += 0.003)
    });
    says(
        &raised.gives(&["warning layer-mismatch"])[0],
        "3 mm from the layout in height",
    );
    says(
        &differing(|design| design.horizontal[5].segment_length = 90.0)
            .gives(&["error layer-mismatch"])[0],
        "10 m shorter",
    );
    let eased = differing(|design| design.cant[1].law = Some(crate::geometry::Law::Bloss));
    let findings = eased.gives(&["error layer-mismatch", "warning segment-type ALB023"]);
    says(&findings[0], "11.3 mm from the layout in cant");
}

#[test]
fn a_polyline_is_held_to_the_layout_at_its_vertices_only() {
    let mut arc = changed(|design| design.horizontal.truncate(1));
    (arc.vertical, arc.cant) = (Vec::new(), Vec::new());
    (
        arc.horizontal[0].start_point,
        arc.horizontal[0].start_direction,
    ) = ([0.0; 2], 0.0);
    arc.horizontal[0].shape = PlanShape::Arc { radius: 50.0 };
    let with_polyline = |vertices: &str| {
        let added = format!(
            "#900=IFCCARTESIANPOINTLIST2D(({vertices}),$);\n#901=IFCINDEXEDPOLYCURVE(#900,$,$);\n#902=IFCSHAPEREPRESENTATION(#7,'Axis','Curve2D',(#901));\n#903=IFCPRODUCTDEFINITIONSHAPE($,$,(#902));\nENDSEC;\nEND"
        );
        File::layout(&arc).replace("ENDSEC;\nEND", &added).set(
            Entity::IfcAlignment,
            0,
            "Representation",
            "#903",
        )
    };
    with_polyline("(0.,0.),(30.,10.),(50.,50.)").gives(&[]);
    says(
        &with_polyline("(0.,0.),(30.,10.),(50.25,50.)").gives(&["error layer-mismatch"])[0],
        "250 mm",
    );
}
