//! `eval --placement`, `--station` and `--map`, against sums done by hand.

use crate::eval::assert_column;
use crate::support::{Run, Scratch};

/// In millimetres: the alignment #10 runs 100 m north from (1000, 0). Its stations start at −50 m,
/// skip from −10 to 1200 at 40 m, and fall back from 1240 to 1230 at 80 m. The signal #23 stands
/// 3 m to its left, and #26 beyond its end. The map is in metres, and the model's x axis points north.
const FILE: &str = "ISO-10303-21;
HEADER;FILE_SCHEMA(('IFC4X3_ADD2'));ENDSEC;
DATA;
#1=IFCPROJECT('0000000000000000000001',$,'P',$,$,$,$,(#4),#2);
#2=IFCUNITASSIGNMENT((#3,#8));
#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#5,$);
#5=IFCAXIS2PLACEMENT3D(#6,$,$);#6=IFCCARTESIANPOINT((0.,0.,0.));
#7=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#8=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);
#10=IFCALIGNMENT('0000000000000000000010',$,'Main',$,$,#11,#14,$);
#11=IFCLOCALPLACEMENT($,#12);#12=IFCAXIS2PLACEMENT3D(#13,$,$);#13=IFCCARTESIANPOINT((1000000.,0.,0.));
#14=IFCPRODUCTDEFINITIONSHAPE($,$,(#15));#15=IFCSHAPEREPRESENTATION(#4,'Axis','Curve3D',(#16));
#16=IFCPOLYLINE((#6,#17));#17=IFCCARTESIANPOINT((0.,100000.,0.));
#20=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(25000.),3000.,2500.,$,#16);
#21=IFCAXIS2PLACEMENTLINEAR(#20,$,$);#22=IFCLINEARPLACEMENT(#11,#21,$);
#23=IFCSIGNAL('0000000000000000000023',$,'=1+1, \"home\"',$,$,#22,$,$,$);
#24=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(110000.),$,$,$,#16);
#25=IFCAXIS2PLACEMENTLINEAR(#24,$,$);#26=IFCLINEARPLACEMENT(#11,#25,$);
#27=IFCRELNESTS('0000000000000000000027',$,$,$,#10,(#50,#30,#40));
#90=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#7);
#91=IFCMAPCONVERSION(#4,#90,500000.,6000000.,100.,0.,2.,0.001);
ENDSEC;
END-ISO-10303-21;
";

fn file() -> String {
    let referents = [
        (3, 0, -50, "$"),
        (4, 40, 1200, "IFCLENGTHMEASURE(-10000.)"),
        (5, 80, 1230, "IFCLENGTHMEASURE(1240000.)"),
    ];
    let referents = referents.map(|(n, distance, station, incoming)| format!(
        "#{n}0=IFCREFERENT('',$,$,$,$,#{n}1,$,$);#{n}1=IFCLINEARPLACEMENT(#11,#{n}2,$);#{n}2=IFCAXIS2PLACEMENTLINEAR(#{n}3,$,$);
         #{n}3=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({distance}000.),$,$,$,#16);
         #{n}4=IFCRELDEFINESBYPROPERTIES('',$,$,$,(#{n}0),#{n}5);#{n}5=IFCPROPERTYSET('',$,'Pset_Stationing',$,(#{n}6,#{n}7));
         #{n}6=IFCPROPERTYSINGLEVALUE('Station',$,IFCLENGTHMEASURE({station}000.),$);#{n}7=IFCPROPERTYSINGLEVALUE('IncomingStation',$,{incoming},$);\n"
    ));
    FILE.replace("#90=", &(referents.concat() + "#90="))
}

fn eval_in(file: &str, args: &[&str]) -> Run {
    let scratch = Scratch::new();
    scratch.write("a.ifc", file);
    scratch.run(&[&["eval", "a.ifc"], args].concat())
}

fn eval(args: &[&str]) -> Run {
    eval_in(&file(), args)
}

#[test]
fn a_placement_is_named_by_itself_or_by_its_product() {
    for key in ["22", "#23", "0000000000000000000023", "=1+1, \"home\""] {
        assert_eq!(
            eval(&["--placement", key]).exits(0).stdout,
            "placement,product,name,x,y,z,xx,xy,xz,zx,zy,zz\n22,23,\"'=1+1, \"\"home\"\"\",997,25,2.5,0,1,0,0,0,1\n"
        );
    }
    eval(&["--placement", "Main"])
        .exits(0)
        .prints("11,10,Main,1000,0,0,1,0,0,0,0,1");
    eval(&["--placement", "16"])
        .exits(2)
        .says("#16 IfcPolyline: this is not a linear or local placement");
    eval(&["--placement", "Distant"])
        .exits(2)
        .says("no product the GlobalId or name, `Distant`");
    eval(&["--placement", "all", "--at", "1"]).exits(2);
}

#[test]
fn one_bad_placement_does_not_stop_the_rest() {
    let run = eval(&["--placement", "all", "--format", "json"]).exits(1);
    let rows = run.json();
    let placements: Vec<_> = rows
        .as_array()
        .unwrap()
        .iter()
        .map(|row| &row["placement"])
        .collect();
    assert_eq!(placements, [22, 31, 41, 51]);
    assert_eq!(rows[0]["name"], "=1+1, \"home\"");
    assert!(rows[1]["name"].is_null());
    run.says(
        "distance 110.0 is not on the curve #16, which runs from 0 to 100.0 m (placement #26)",
    );
    assert_eq!(eval(&["--placement", "26"]).exits(2).stdout, "");
}

#[test]
fn stations_are_taken_in_metres_or_as_written() {
    let run = eval(&["--station", "-0+050,-10,1+200,1+245.5"]).exits(0);
    assert!(
        run.stdout
            .lines()
            .next()
            .unwrap()
            .ends_with(",bank,station")
    );
    assert_column(&run, "station", &[-50.0, -10.0, 1200.0, 1245.5]);
    assert_column(&run, "y", &[0.0, 40.0, 40.0, 95.5]);
    eval(&["--station", "1+2345"])
        .exits(2)
        .says("`1+2345` is not a station");
}

#[test]
fn a_file_in_feet_counts_its_stations_in_hundreds() {
    let feet = file().replace(
        "#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);",
        "#3=IFCCONVERSIONBASEDUNIT(*,.LENGTHUNIT.,'foot',#9);#9=IFCMEASUREWITHUNIT(IFCREAL(0.3048),#7);",
    );
    let run = eval_in(&feet, &["--station", "-499+00,-15209.52"]).exits(0);
    assert_column(&run, "distance", &[30.48, 30.48]);
}

#[test]
fn a_skipped_or_repeated_station_names_the_equation_and_the_choices() {
    let skipped = eval(&["--station", "-20,0+100"]).exits(2);
    assert_eq!(skipped.stdout, "");
    skipped.says("equation #40 at distance 40 m goes from -10 (-0+010) to 1200 (1+200)");
    eval(&["--station", "1+235"])
        .exits(2)
        .says("equation #50")
        .says("distance 75 m and at 85 m");
}

#[test]
fn map_coordinates_are_given_only_when_asked_for() {
    let plain = eval(&["--at", "25"]).exits(0).says("add --map");
    assert_column(&plain, "x", &[1000.0]);
    for place in [["--at", "25"], ["--station", "-25"]] {
        let run = eval(&[place[0], place[1], "--map"]).exits(0);
        assert_eq!(run.stderr, "");
        run.prints("10,25,499975,6001000,100,-1,0,0,");
    }
    assert_column(
        &eval(&["--step", "50", "--map"]),
        "x",
        &[500000.0, 499950.0, 499900.0],
    );
    eval(&["--placement", "23", "--map"]).prints(",499975,6000997,102.5,-1,0,0,0,0,1");
    let unmapped = file().replace("#91=IFCMAPCONVERSION", "#91=IFCOTHER");
    eval_in(&unmapped, &["--map"])
        .exits(2)
        .says("has no map conversion");
    assert_eq!(eval_in(&unmapped, &[]).exits(0).stderr, "");
}
