//! `ifc-gauge eval`, against closed forms.

use std::f64::consts::{FRAC_PI_2, PI};
use std::process::Stdio;

use crate::support::{Run, Scratch};

/// In millimetres and degrees: 25 m north and a quarter turn right with R = 10 m, under a 2 %
/// grade from 10 m to 30 m. #40 is a broken alignment and #52 an ellipse.
const FILE: &str = "ISO-10303-21;
HEADER;FILE_SCHEMA(('IFC4X1'));ENDSEC;
DATA;
#1=IFCPROJECT('0000000000000000000001',$,'P',$,$,$,$,$,#2);
#2=IFCUNITASSIGNMENT((#3,#6));
#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#4=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);
#5=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.017453292519943295),#4);
#6=IFCCONVERSIONBASEDUNIT($,.PLANEANGLEUNIT.,'degree',#5);
#10=IFCCARTESIANPOINT((0.,0.));
#11=IFCLINESEGMENT2D(#10,90.,25000.);
#12=IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,#11);
#13=IFCCARTESIANPOINT((0.,25000.));
#14=IFCCIRCULARARCSEGMENT2D(#13,90.,15707.963267948966,10000.,.F.);
#15=IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,#14);
#16=IFCALIGNMENT2DHORIZONTAL(500000.,(#12,#15));
#17=IFCALIGNMENT2DVERSEGLINE($,$,$,10000.,20000.,5000.,0.02);
#18=IFCALIGNMENT2DVERTICAL((#17));
#19=IFCALIGNMENTCURVE(#16,#18,$);
#20=IFCCARTESIANPOINT((1000000.,0.,0.));
#21=IFCAXIS2PLACEMENT3D(#20,$,$);
#22=IFCLOCALPLACEMENT($,#21);
#24=IFCALIGNMENT('0000000000000000000024',$,'=Main line',$,$,#22,$,#19,$);
#40=IFCALIGNMENT('0000000000000000000040',$,'Siding',$,$,#22,$,#99,$);
#51=IFCAXIS2PLACEMENT2D(#10,$);
#52=IFCELLIPSE(#51,40000.,20000.);
ENDSEC;
END-ISO-10303-21;
";

fn eval(args: &[&str]) -> Run {
    let scratch = Scratch::new();
    scratch.write("a.ifc", FILE);
    scratch.run(&[&["eval", "a.ifc"], args].concat())
}

fn column(run: &Run, name: &str) -> Vec<Option<f64>> {
    let mut lines = run.stdout.lines().map(|line| line.split(','));
    let position = lines
        .next()
        .unwrap()
        .position(|heading| heading == name)
        .unwrap();
    lines
        .map(|mut cells| cells.nth(position).unwrap().parse().ok())
        .collect()
}

#[track_caller]
pub fn assert_column(run: &Run, name: &str, wanted: &[f64]) {
    let got = column(run, name);
    let is_close = |(got, wanted): (&Option<f64>, &f64)| (got.unwrap() - wanted).abs() < 1e-12;
    assert!(
        got.len() == wanted.len() && got.iter().zip(wanted).all(is_close),
        "{name}: {got:?}"
    );
}

#[test]
fn steps_joints_and_ends_come_in_metres_and_undefined_values_are_empty() {
    let run = eval(&["--curve", "24"]).exits(0);
    assert!(run.stdout.starts_with(
        "curve,distance,x,y,z,tx,ty,tz,curvature,gradient,cant_left,cant_right,bank\n24,0,1000,0,,"
    ));
    assert_column(
        &run,
        "distance",
        &[0.0, 10.0, 20.0, 25.0, 30.0, 40.0, 25.0 + 5.0 * PI],
    );
    assert_column(&run, "curvature", &[0.0, 0.0, 0.0, -0.1, -0.1, -0.1, -0.1]);
    assert_eq!(
        column(&run, "z"),
        [None, Some(5.0), Some(5.2), Some(5.3), Some(5.4), None, None]
    );
    assert_eq!(column(&run, "bank"), [None; 7]);
}

#[test]
fn an_alignment_is_placed_and_its_curve_is_not() {
    let end = (25.0 + 5.0 * PI).to_string();
    for (key, x) in [
        ("#24", 1010.0),
        ("=Main line", 1010.0),
        ("0000000000000000000024", 1010.0),
        ("19", 10.0),
    ] {
        let run = eval(&["--curve", key, "--at", &end]).exits(0);
        assert_column(&run, "x", &[x]);
        assert_column(&run, "y", &[35.0]);
    }
}

#[test]
fn an_overshoot_is_answered_only_within_the_precision() {
    assert_column(
        &eval(&["--curve", "24", "--at", "-0.000009"]).exits(0),
        "y",
        &[0.0],
    );
    let run = eval(&["--curve", "24", "--at", "5,-0.00002"])
        .exits(2)
        .says("a.ifc:23: #24 IfcAlignment: distance -2e-5");
    assert_eq!(run.stdout, "");
}

#[test]
fn a_conic_takes_its_own_parameter_in_radians() {
    let run = eval(&["--curve", "52", "--param", &format!("1,{FRAC_PI_2}")]).exits(0);
    assert_column(&run, "x", &[40.0 * 1f64.cos(), 0.0]);
    assert_column(&run, "y", &[20.0 * 1f64.sin(), 20.0]);
    eval(&["--curve", "24", "--param", "1"])
        .exits(2)
        .says("only a circle or an ellipse");
}

#[test]
fn a_broken_alignment_does_not_stop_the_other() {
    let run = eval(&["--at", "20", "--format", "json"])
        .exits(1)
        .says("a.ifc:24: #40 IfcAlignment: Axis refers to #99");
    let rows = run.json();
    assert_eq!(
        (&rows[0]["curve"], &rows[0]["z"]),
        (&24.into(), &5.2.into())
    );
    assert!(rows[0]["bank"].is_null() && rows[1].is_null());
}

#[test]
fn what_cannot_be_done_says_why() {
    eval(&["--curve", "24", "--step", "1e-15"])
        .exits(2)
        .says("choose a larger --step");
    eval(&["--step", "0"]).exits(2).says("above 0");
    eval(&["--curve", "Nowhere"]).exits(2).says("`Nowhere`");
    eval(&["--curve", "10"])
        .exits(2)
        .says("not an alignment or a curve");
    eval(&["--curve", "24", "--layer", "geometry"])
        .exits(2)
        .says("no geometry layer");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let scratch = Scratch::new();
    scratch.write("a.ifc", FILE);
    let mut command = scratch.command(&["eval", "a.ifc", "--curve", "24", "--step", "0.01"]);
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_large_file_gives_what_the_small_one_does() {
    let scratch = Scratch::new();
    let padding = format!("DATA;\n/*{}*/\n", " ".repeat(9 << 20));
    scratch.write("a.ifc", FILE.replace("DATA;\n", &padding));
    scratch
        .run(&["eval", "a.ifc", "--curve", "24"])
        .exits(0)
        .prints(&eval(&["--curve", "24"]).exits(0).stdout);
}
