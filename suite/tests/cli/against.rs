//! `check --against`, in each form of output.

use crate::check::road;
use crate::support::Scratch;

/// The straight of 150 m that `road` should be, at a northing.
fn design(name: &str, northing: f64) -> String {
    format!(
        "<LandXML><Units><Metric linearUnit='meter'/></Units><Alignments>
<Alignment name='{name}' staStart='0'><CoordGeom>
<Line><Start>{northing} 0</Start><End>{northing} 150</End></Line>
</CoordGeom></Alignment></Alignments></LandXML>"
    )
}

fn files() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("road.ifc", road("100."));
    scratch.write("road.xml", design("Main", 0.0));
    scratch.write("moved.xml", design("&lt;b&gt;", 0.02));
    scratch.write("other.xml", design("Main", 900.0).replace(" 150", " 700"));
    scratch
}

#[test]
fn agreement_is_shown_with_what_was_not_compared() {
    let expected = "\
The worst departures from road.xml, where 1 mm is allowed:
  Design  Alignment  Layer   Plan        Height        Cant          Stationing
  Main    #15        layout  < 0.001 mm  not designed  not designed  < 0.001 mm

road.ifc: 1 alignment, no findings
";
    let run = files().run(&["check", "road.ifc", "--against", "road.xml"]);
    assert_eq!(run.exits(0).stdout, expected);
}

#[test]
fn a_departure_is_an_error_in_every_form() {
    let scratch = files();
    let run = |more: &[&str]| {
        scratch.run(&[&["check", "road.ifc", "--against", "moved.xml"], more].concat())
    };
    run(&["--tolerance", "0.03"]).exits(0).prints("20 mm at 0+");
    run(&["--html", "page.html"])
        .exits(1)
        .prints("error[design-plan]: `<b>`: the export is up to 20 mm from the design in plan")
        .prints("it is moved as a whole, 20 mm south; 1 mm is allowed");
    let page = scratch.read("page.html");
    assert!(page.contains("Departure in plan from") && page.contains("design-plan"));
    assert!(!page.contains("`<b>") && !page.contains("from <b>") && !page.contains("\"><b>"));
    run(&["--format", "junit"])
        .exits(1)
        .prints("type=\"design-plan\"");

    let file = &run(&["--format", "json"]).exits(1).json()["files"][0];
    let (finding, alignment) = (&file["findings"][0], &file["design"]["alignments"][0]);
    assert_eq!(
        (&finding["rule"], &finding["alignment"]),
        (&"design-plan".into(), &15.into())
    );
    assert_eq!(alignment["paired_with"][0], 15);
    let layer = &alignment["layers"][0];
    assert!((layer["plan"]["worst"].as_f64().unwrap() - 0.02).abs() < 1e-9);
    assert!(layer["height"]["worst"].is_null());
}

#[test]
fn a_missing_alignment_is_an_error_and_a_bad_design_stops_the_run() {
    let scratch = files();
    let against = |design| scratch.run(&["check", "road.ifc", "--against", design]);
    against("other.xml")
        .exits(1)
        .prints("error[design-missing]")
        .prints("Main    missing");
    scratch.write("bad.xml", design("Main", 0.0).replace("150", "150,0"));
    against("bad.xml")
        .exits(2)
        .says("bad.xml:3: End holds `150,0`");
    against("none.xml")
        .exits(2)
        .says("none.xml: cannot be read");
    against("road.ifc")
        .exits(2)
        .says("this is an IFC file, and LandXML is needed");
    scratch
        .run(&["check", "road.xml"])
        .exits(2)
        .says("--against");
}
