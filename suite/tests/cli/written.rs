//! `export --designs` and `certify --written`, with the kernel as the program that imports and exports.

use std::fs;
use std::io::{Cursor, Write};

use ifc_gauge_kernel::LandXml;
use ifc_gauge_kernel::internal::{Design, Dialect};
use serde_json::Value;

use crate::support::{Scratch, package_path};

fn exported() -> Scratch {
    let scratch = Scratch::new();
    let run = scratch.run(&["export", "d", "--designs"]).exits(0);
    run.says("certify --written d");
    scratch
}

/// The IFC layout of an exported design, after a change.
fn converted(scratch: &Scratch, name: &str, change: impl Fn(&mut Design)) -> String {
    let xml = scratch.read(&format!("d/design-{name}.xml"));
    let file = LandXml::from_bytes(name, xml.into_bytes()).unwrap();
    let mut design = file.alignments()[0].design.clone();
    change(&mut design);
    design.write(Dialect::Layout).unwrap().0
}

fn hand_in(scratch: &Scratch, name: &str, change: impl Fn(&mut Design)) {
    let file = converted(scratch, name, change);
    scratch.write(&format!("d/design-{name}.ifc"), file);
}

fn outcome<'a>(record: &'a Value, id: &str) -> &'a str {
    let mut results = record["results"].as_array().unwrap().iter();
    let result = results.find(|it| it["id"] == format!("design-{id}"));
    result.unwrap()["outcome"].as_str().unwrap()
}

const CERTIFY: [&str; 5] = ["certify", "--written", "d", "--format", "json"];

#[test]
fn an_export_holds_no_answer_and_no_file_is_no_pass() {
    let scratch = exported();
    assert!(scratch.read("d/README.txt").contains("--written"));
    let index = scratch.read("d/designs.csv");
    assert!(index.contains("design-cant/viennese-left@layout,core,,design-cant-viennese-left.csv"));
    assert!(index.contains("LandXML cannot express a Viennese bend"));
    let table = scratch.read("d/design-arc-north-right.csv");
    assert!(
        table.contains("plan,CIRCULARARC,100,270,1200,3500,1.570796326795,0,-300,-300,"),
        "{table}"
    );

    let record = scratch.run(&CERTIFY).exits(1).json();
    assert_eq!(record["summary"]["unsupported"], index.lines().count() - 1);
    assert_eq!(record["conformity"], "unproven");
    scratch
        .run(&["certify", "--written", "e"])
        .exits(2)
        .says("folder e");
}

#[test]
fn files_come_back_as_people_save_them_and_a_bad_one_costs_its_case() {
    let scratch = exported();
    let file = |name| converted(&scratch, name, |_| ());
    scratch.write("d/Design-Arc-East-Left.IFC", file("arc-east-left"));
    let windows = format!("\u{feff}{}", file("arc-east-right").replace('\n', "\r\n"));
    scratch.write("d/design-arc-east-right.xml.ifc", windows);
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("model.ifc", zip::write::SimpleFileOptions::default())
        .unwrap();
    zip.write_all(file("cant-linear-left").as_bytes()).unwrap();
    scratch.write(
        "d/design-cant-linear-left.ifczip",
        zip.finish().unwrap().into_inner(),
    );
    scratch.write("d/design-arc-west-left.ifc", "");
    scratch.write("d/design-arc-west-right.ifc", [0xff, 0xd8, 0, 1]);
    scratch.write("d/design-arc-south-left.ifc", file("arc-south-right"));
    let other = fs::read(package_path("../cases/alignments/both-layers.ifc")).unwrap();
    scratch.write("d/design-arc-south-right.ifc", other);
    scratch.write("d/design-plan-hairpin.ifc", file("plan-hairpin"));
    scratch.write("d/design-plan-hairpin.ifczip", "");
    let xml = fs::read(package_path("../cases/ifcxml/layout-nested.ifcXML")).unwrap();
    scratch.write("d/design-plan-loop-ramp.ifcxml", xml);
    scratch.write("d/Untitled.ifc", file("plan-straight"));

    let run = scratch.run(&CERTIFY).exits(1);
    let record = run.says("Untitled.ifc is named after no design").json();
    let results = record["results"].as_array().unwrap();
    let in_xml = results
        .iter()
        .find(|it| it["id"] == "design-plan/loop-ramp");
    assert_eq!(in_xml.unwrap()["written"]["checks"][0]["outcome"], "pass");
    for (id, wanted) in [
        ("arc/east-left", "pass"),
        ("arc/east-right", "pass"),
        ("cant/linear-left", "pass"),
        ("arc/west-left", "fail"),
        ("arc/west-right", "fail"),
        ("arc/south-left", "fail"),
        ("arc/south-right", "fail"),
        ("plan/loop-ramp", "fail"),
        ("plan/hairpin", "error"),
        ("plan/straight", "unsupported"),
    ] {
        assert_eq!(outcome(&record, id), wanted, "{id}");
    }
}

#[test]
fn an_exporter_of_plans_has_that_scope_and_one_that_loses_a_profile_fails() {
    let scratch = exported();
    hand_in(&scratch, "plan-straight", |_| ());
    hand_in(&scratch, "profile-circle-sag", |it| it.vertical.clear());
    let run = scratch.run(&["certify", "--written", "d", "--name", "RoadCAD"]);
    run.exits(0)
        .prints("plan of the layout within 10 µm")
        .prints("profile, cant, stationing and the geometry layer not judged")
        .prints("RoadCAD passes what it supports: 1 of");

    hand_in(&scratch, "profile-circle-crest", |_| ());
    let record = scratch.run(&CERTIFY).exits(1).json();
    assert_eq!(outcome(&record, "profile/circle-crest"), "pass");
    assert_eq!(outcome(&record, "profile/circle-sag"), "fail");
}

#[test]
fn a_writer_has_a_table_and_a_baseline_of_its_own_beside_a_reader() {
    let scratch = exported();
    hand_in(&scratch, "clothoid-through-inflection", |_| ());
    let both = [
        "certify",
        "reference",
        "--written",
        "d",
        "--filter",
        "clothoid/through",
    ];
    let run = scratch.run(&[&both[..], &["--write-baseline"]].concat());
    run.exits(0);
    assert!(
        !scratch
            .read("reports/reference.baseline.csv")
            .contains("design-")
    );
    assert!(!scratch.read("reports/d.baseline.csv").contains('*'));
    let summary = scratch.read("reports/summary.md");
    let (readers, writers) = summary.split_once("### Writers").unwrap();
    assert!(
        !readers.contains("written files") && !readers.contains("same cases"),
        "{readers}"
    );
    assert!(writers.contains("| Layout plan | 1 passed |"), "{writers}");
    assert!(scratch.read("reports/index.html").contains("Layers agree"));

    hand_in(&scratch, "clothoid-through-inflection", |it| {
        it.horizontal[0].start_point[0] += 0.002
    });
    let run = scratch.run(&[&both[..], &["--baseline", "reports"]].concat());
    run.exits(1)
        .prints("the layout is 2 mm off in plan")
        .prints("new failure");
}

#[test]
fn a_writer_whose_files_are_right_but_invalid_can_keep_to_a_baseline() {
    let scratch = exported();
    let file = converted(&scratch, "arc-east-left", |_| ());
    let dangling = "#9000=IFCPOLYLINE((#9001,#9002));\nENDSEC;\nEND";
    let path = "d/design-arc-east-left.ifc";
    scratch.write(path, file.replace("ENDSEC;\nEND", dangling));
    let certify = |more: &[&str]| scratch.run(&[&["certify", "--written", "d"], more].concat());
    certify(&[]).exits(1);
    certify(&["--write-baseline"]).exits(0);
    certify(&["--baseline", "reports"]).exits(0);

    scratch.write(path, "");
    certify(&["--write-baseline"]).exits(1);
}
