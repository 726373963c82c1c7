//! Linear placements, stations and map conversions.

use super::{File, says};
use crate::file::Entity::*;

/// Two referents, at 0 and at 150, on a straight of 200.
fn stationed() -> File {
    File::sample("wrong-incoming-station").replace("(1175.)", "(1150.)")
}

#[test]
fn a_placement_lies_on_its_curve() {
    let findings = File::sample("placement-beyond-the-end").model().check(None);
    let finding = findings
        .iter()
        .find(|it| it.rule == "placement-off-curve")
        .unwrap();
    says(finding, "250 m is 50 m beyond the end of the curve #27");
    assert_eq!(
        (finding.entity, finding.size, finding.alignment),
        (Some(33), Some(50.0), Some(30))
    );

    let early = |distance: &str| {
        stationed()
            .replace("IFCLENGTHMEASURE(1150.)", "$")
            .replace("(2000.)", "(1150.)")
            .set(
                IfcPointByDistanceExpression,
                0,
                "DistanceAlong",
                &format!("IFCLENGTHMEASURE({distance})"),
            )
    };
    says(
        &early("-0.0005").gives(&["warning placement-off-curve"])[0],
        "0.5 mm before the start",
    );
    early("-0.0005").within(Some(0.001), &[]);
    early("-3.").gives(&["error placement-off-curve", "warning station-mismatch"]);
}

#[test]
fn a_legacy_placement_lies_on_its_curve_too() {
    let file = File::legacy(&super::railway());
    let curve = file.id(IfcAlignmentCurve, 0);
    let placed = |distance| {
        file.clone().with(&format!("#9000=IFCLINEARPLACEMENT(#{curve},#9001,$,$);#9001=IFCDISTANCEEXPRESSION({distance},$,$,$,.T.);"))
    };
    placed("500.").gives(&[]);
    says(
        &placed("520.").gives(&["error placement-off-curve"])[0],
        "20 m beyond the end",
    );
}

#[test]
fn an_incoming_station_is_the_one_that_is_reached() {
    stationed().gives(&[]);
    let file = File::sample("wrong-incoming-station");
    let finding = &file.gives(&["warning station-mismatch"])[0];
    says(
        finding,
        "IncomingStation is 1175 (1+175), but the stations before it reach 1150",
    );
    assert_eq!(
        (finding.entity, finding.distance, finding.size),
        (Some(47), Some(150.0), Some(25.0))
    );
    stationed()
        .replace("(1150.)", "(1150.002)")
        .within(Some(0.003), &[]);
}

#[test]
fn a_cartesian_position_is_given_and_right() {
    let moved = |point| stationed().replace("((150.,0.,0.))", point);
    moved("((150.00009,0.,0.))").gives(&[]);
    says(
        &moved("((150.,0.0002,0.))").gives(&["warning cartesian-position LIP002"])[0],
        "0.2 mm",
    );
    moved("((150.,0.,2.))").gives(&["warning cartesian-position"]);
    stationed()
        .set(IfcLinearPlacement, 1, "CartesianPosition", "$")
        .gives(&["warning cartesian-position LIP002"]);
}

#[test]
fn doubtful_readings_of_placements_and_of_the_map_are_told() {
    let moved = stationed().set(IfcLocalPlacement, 0, "RelativePlacement", "#44");
    says(&moved.gives(&["warning assumption"])[0], "U26");
    let parameter = stationed().set(
        IfcPointByDistanceExpression,
        1,
        "DistanceAlong",
        "IFCPARAMETERVALUE(150.)",
    );
    says(&parameter.gives(&["warning assumption"])[0], "U27");
    let scaled = stationed().with("#9000=IFCMAPCONVERSION(#5,#9001,0.,0.,0.,$,$,1000.);#9001=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$);");
    says(&scaled.gives(&["warning assumption"])[0], "U31");
}
