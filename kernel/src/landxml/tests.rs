//! Each element against a closed form, and each kind of bad file against its message.

use std::f64::consts::PI;

use super::*;
use crate::compare::Quantity;
use crate::geometry::Sample;

const METRES: &str = "<Metric linearUnit='meter'/>";
const STRAIGHT: &str = "<CoordGeom><Line><Start>0 0</Start><End>0 1000</End></Line></CoordGeom>";

/// The contents start on line 2.
fn text(units: &str, start_station: f64, contents: &str) -> String {
    format!(
        "<LandXML><Alignments><Alignment name='A' length='1' staStart='{start_station}'>\n{contents}\
         </Alignment></Alignments><Units>{units}</Units><CgPoints><CgPoints>\
         <CgPoint name='p'>3 4</CgPoint><CgPoint name='q'>3 14 99</CgPoint><CgPoint name='r' pntRef='r'/>\
         </CgPoints></CgPoints></LandXML>"
    )
}

fn parsed(bytes: impl Into<Vec<u8>>) -> Result<DesignedAlignment> {
    Ok(LandXml::from_bytes("d.xml", bytes.into())?
        .alignments
        .remove(0))
}

fn read(contents: &str) -> DesignedAlignment {
    parsed(text(METRES, 0.0, contents)).unwrap()
}

fn plan(elements: &str) -> DesignedAlignment {
    read(&format!("<CoordGeom>{elements}</CoordGeom>"))
}

fn profile(points: &str) -> DesignedAlignment {
    let contents = format!(
        "<Profile><ProfSurf/><ProfAlign>{points}<Feature/></ProfAlign></Profile>{STRAIGHT}"
    );
    parsed(text(METRES, -100.0, &contents)).unwrap()
}

fn at(alignment: &DesignedAlignment, distance: f64) -> Sample {
    alignment.design.centreline().unwrap().at(distance).unwrap()
}

fn length(alignment: &DesignedAlignment) -> f64 {
    alignment.design.centreline().unwrap().length()
}

#[track_caller]
fn assert_near<const N: usize>(found: [f64; N], wanted: [f64; N]) {
    let is_near = found
        .iter()
        .zip(wanted)
        .all(|(found, wanted)| (found - wanted).abs() < 1e-9);
    assert!(is_near, "{found:?} is not {wanted:?}");
}

#[test]
fn a_point_is_northing_then_easting_in_any_unit() {
    let line = "<CoordGeom><Line dir='9' length='9'><Start>3937 0 5</Start><End>3937 7874</End></Line></CoordGeom>";
    for (unit, metres) in [
        ("USSurveyFoot", 1200.0),
        ("foot", 1199.9976),
        ("inch", 99.9998),
        ("mile", 6_335_987.328),
        ("millimeter", 3.937),
        ("centimeter", 39.37),
        ("kilometer", 3_937_000.0),
    ] {
        let units = format!("<Imperial linearUnit='{unit}' elevationUnit='meter'/>");
        let alignment = parsed(text(&units, 3937.0, line)).unwrap();
        let start = at(&alignment, 0.0);
        let found = [start.y, length(&alignment), alignment.start_station].map(|it| it / metres);
        assert_near(found, [1.0, 2.0, 1.0]);
        assert_near([start.x, start.tx], [0.0, 1.0]);
    }
}

#[test]
fn an_arc_takes_its_sweep_from_its_points_and_rot() {
    let arc = |attributes: &str, end: &str| {
        plan(&format!(
            "<Curve {attributes}><Start>0 0</Start><Center>10 0</Center><End>{end}</End></Curve>"
        ))
    };
    let (left, right) = (
        arc("rot='ccw' dirStart='3'", "10 10"),
        arc("rot='cw'", "10 10"),
    );
    assert_near([length(&left), length(&right)], [5.0 * PI, 15.0 * PI]);
    let top = at(&right, 10.0 * PI);
    assert_near([top.x, top.y, top.curvature], [0.0, 20.0, -0.1]);
    assert_near([length(&arc("rot='ccw' length='0'", "0 -0.00001"))], [0.0]);
    assert_near(
        [length(&arc("rot='ccw' length='62.832'", "0 0"))],
        [20.0 * PI],
    );
    assert!(left.assumptions.is_empty());
    assert!(arc("rot='ccw'", "10 10.1").assumptions[0].contains("ends 100 mm from its own End"));
}

#[test]
fn polylines_and_named_points_become_lines() {
    let alignment = plan(
        "<Chain>p q</Chain><Feature/>\
         <IrregularLine><Start pntRef='q'/><End>9 22</End><PntList3D>3 14 0 9 14 0</PntList3D></IrregularLine>\
         <IrregularLine><PntList2D>9 22 12 26</PntList2D></IrregularLine>",
    );
    let end = at(&alignment, 29.0);
    assert_near([length(&alignment), end.x, end.y], [29.0, 26.0, 12.0]);
}

/// From a straight to R = 1000 on the right over 100 m, along the x axis.
fn spiral(name: &str, [x, y]: [f64; 2]) -> DesignedAlignment {
    plan(&format!(
        "<Spiral {name} rot='cw' length='100' radiusStart='INF' radiusEnd='1000'>\
         <Start>0 0</Start><PI>0 66</PI><End>{y:.6} {x:.6}</End></Spiral>"
    ))
}

/// The end of that spiral by Simpson's rule, where `turn` is the integral of its law.
fn end_of(turn: fn(f64) -> f64) -> [f64; 2] {
    let mut end = glam::DVec2::ZERO;
    for step in 0..100 {
        let heading =
            |part: f64| glam::DVec2::from_angle(-0.1 * turn((f64::from(step) + part) / 100.0));
        end += (heading(0.0) + 4.0 * heading(0.5) + heading(1.0)) / 6.0;
    }
    end.into()
}

#[test]
fn a_spiral_is_known_by_its_name_only_if_it_reaches_its_end() {
    let helmert = |t: f64| (2.0 * t.powi(3) - 4.0 * (t - 0.5).max(0.0).powi(3)) / 3.0;
    let bloss = end_of(|t| t.powi(3) - t.powi(4) / 2.0);
    // The cubic is y = x³/6RL, with x where the arc is 100 m long.
    let cubic = 99.975_039_8_f64;
    for (name, end) in [
        ("clothoid", end_of(|t| t * t / 2.0)),
        ("bloss", bloss),
        ("cosine", end_of(|t| (t - (PI * t).sin() / PI) / 2.0)),
        (
            "sinusoid",
            end_of(|t| t * t / 2.0 + ((2.0 * PI * t).cos() - 1.0) / (4.0 * PI * PI)),
        ),
        ("biquadratic", end_of(helmert)),
        ("biquadraticParabola", end_of(helmert)),
        (
            "weinerBogen",
            end_of(|t| t.powi(5) * (7.0 - 14.0 * t + 10.0 * t * t - 2.5 * t.powi(3))),
        ),
        ("cubicParabola", [cubic, -cubic.powi(3) / 6e5]),
    ] {
        let alignment = spiral(&format!("spiType='{name}'"), end);
        assert!(
            alignment.unknown.is_empty() && alignment.assumptions.is_empty(),
            "{alignment:?}"
        );
        let found = at(&alignment, 100.0);
        assert!(
            (found.x - end[0]).hypot(found.y - end[1]) < 2e-5,
            "{name}: {found:?}"
        );
    }
    for (name, words) in [
        ("spiType='cosine'", "of that name ends 13"),
        (
            "spiType='revBloss'",
            "\"revBloss\", which no IFC type is sure to match",
        ),
        ("spiType='cubic'", "\"cubic\", which no IFC type"),
        ("", "has no spiType"),
    ] {
        let unknown = spiral(name, bloss).unknown.remove(0);
        assert_eq!(
            (unknown.quantity, unknown.stretch),
            (Quantity::Plan, [0.0, 100.0])
        );
        assert!(unknown.reason.contains(words), "{unknown:?}");
    }
}

#[test]
fn vertical_curves_lie_about_their_points() {
    // Grades of +2 % and −2 % meet at distance 500 and height 20.
    let heights = |curve: &str, distances: [f64; 3]| {
        let alignment = profile(&format!("<PVI>-100 10</PVI>{curve}<PVI>900 10</PVI>"));
        assert!(alignment.unknown.is_empty());
        distances.map(|it| at(&alignment, it).z.unwrap())
    };
    assert_near(
        heights("<PVI>400 20</PVI><PVI>400 20</PVI>", [0.0, 500.0, 750.0]),
        [10.0, 20.0, 15.0],
    );
    let parabola = "<ParaCurve length='200'>400 20</ParaCurve>";
    assert_near(
        heights(parabola, [450.0, 500.0, 700.0]),
        [18.75, 19.0, 16.0],
    );
    let unsymmetric = "<UnsymParaCurve lengthIn='100' lengthOut='300'>400 20</UnsymParaCurve>";
    assert_near(
        heights(unsymmetric, [450.0, 500.0, 650.0]),
        [18.625, 18.5, 16.625],
    );
    let centre = 20.0 - 5000.0 * 1.0004_f64.sqrt();
    for radius in ["5000", "-5000"] {
        let circle = format!("<CircCurve length='1' radius='{radius}'>400 20</CircCurve>");
        let wanted = [centre + 5000.0, centre + (25e6_f64 - 8100.0).sqrt(), 16.0];
        assert_near(heights(&circle, [500.0, 590.0, 700.0]), wanted);
    }
}

#[test]
fn a_profile_that_does_not_hold_together_is_unknown_there() {
    let overlapping = |length: f64| {
        let curve = |point| format!("<ParaCurve length='{length}'>{point}</ParaCurve>");
        profile(&format!(
            "<PVI>-100 0</PVI>{}{}<PVI>900 0</PVI>",
            curve("100 1"),
            curve("200 0")
        ))
        .unknown
    };
    assert_eq!(overlapping(100.0008), []);
    assert_eq!(overlapping(110.0)[0].stretch, [245.0, 255.0]);
    let open = profile("<PVI>-100 0</PVI><ParaCurve length='40'>100 1</ParaCurve>");
    assert!(open.unknown[0].reason.contains("on one side only"));
}

#[test]
fn cant_has_its_side_its_unit_and_its_law() {
    let rails = |units: &str, point: &str, attributes: &str, law: &str| {
        let cant = format!(
            "{STRAIGHT}<Cant gauge='1.435' rotationPoint='{point}'><SpeedStation station='0'/>\
             <CantStation station='0' appliedCant='0' curvature='ccw' {law}/>\
             <CantStation station='400' appliedCant='4' {attributes}/></Cant>"
        );
        let alignment = parsed(text(units, 0.0, &cant)).unwrap();
        let sample = at(&alignment, 0.1 * length(&alignment));
        let rails = sample.cant_left.zip(sample.cant_right);
        assert_eq!(rails.is_none(), alignment.unknown.len() == 1);
        rails.map(|(left, right)| [left * 1e3, right * 1e3])
    };
    let linear = "transitionType='clothoid'";
    for (point, attributes, wanted) in [
        ("insideRail", "curvature='ccw'", [0.0, 1.0]),
        ("insideRail", "curvature='cw'", [1.0, 0.0]),
        ("outsideRail", "curvature='ccw'", [-1.0, 0.0]),
        ("center", "curvature='ccw' adverse='true'", [0.5, -0.5]),
        ("leftRail", "curvature='cw'", [0.0, -1.0]),
        ("rightRail", "curvature='cw'", [1.0, 0.0]),
    ] {
        assert_near(rails(METRES, point, attributes, linear).unwrap(), wanted);
    }
    let raised = |units, law| rails(units, "insideRail", "curvature='ccw'", law).map(|it| [it[1]]);
    assert_near(
        raised("<Imperial linearUnit='foot'/>", linear).unwrap(),
        [25.4],
    );
    assert_near(raised(METRES, "transitionType='bloss'").unwrap(), [0.625]);
    assert_near(raised(METRES, "").unwrap(), [1.0]);
    assert_eq!(raised(METRES, "transitionType='radioid'"), None);
    assert_eq!(rails(METRES, "center", "", linear), None);
}

#[test]
fn equations_move_nothing_and_cant_may_count_from_zero_after_one() {
    let with_cant_at = |start: f64, [first, second]: [f64; 2]| {
        let line = |from, to| format!("<Line><Start>0 {from}</Start><End>0 {to}</End></Line>");
        let station = |at, cant| {
            format!("<CantStation station='{at}' appliedCant='{cant}' curvature='ccw'/>")
        };
        let contents = format!(
            "<x:StaEquation xmlns:x='y' staInternal='{}' staAhead='5000' staIncrement='decreasing'/>\
             <CoordGeom>{}{}</CoordGeom><Cant gauge='1.5'>{}{}{}</Cant>",
            start + 100.0,
            line(0, 300),
            line(300, 400),
            station(start, 0),
            station(first, 0),
            station(second, 50),
        );
        let alignment = parsed(text(METRES, start, &contents)).unwrap();
        assert_near(
            [50.0, 130.0].map(|it| alignment.station_at(it)),
            [start + 50.0, 4970.0],
        );
        let sample = at(&alignment, 350.0);
        assert_near(
            [sample.cant_right.unwrap() - sample.cant_left.unwrap()],
            [0.025],
        );
        alignment.assumptions.len()
    };
    assert_eq!(with_cant_at(-53.0, [247.0, 347.0]), 0);
    assert_eq!(with_cant_at(-53.0, [300.0, 400.0]), 1);
    assert_eq!(with_cant_at(1000.0, [300.0, 400.0]), 1);
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let clean = text(METRES, 0.0, STRAIGHT).replace("'A'", "'線'");
    let wanted = parsed(clean.clone()).unwrap();
    let utf16: Vec<u8> = format!("\u{feff}{clean}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let declared = format!("<?xml version='1.0' encoding='Shift_JIS'?>{clean}");
    let terrain = format!(
        "<Surfaces>{}{}</Surfaces><Units>",
        "<P>".repeat(300),
        "</P>".repeat(300)
    );
    for bytes in [
        format!("\u{feff}{clean}").into(),
        utf16,
        encoding_rs::SHIFT_JIS.encode(&declared).0.into_owned(),
        clean.replace("<", "<im:").replace("<im:/", "</im:").into(),
        clean.replace("<Units>", &terrain).into(),
        clean
            .replace("0 1000", "\r\n\t0.0\r\n1.0E3 <!-- end -->")
            .into(),
    ] {
        assert_eq!(parsed(bytes).unwrap(), wanted);
    }
}

#[test]
fn a_bad_file_is_refused_with_its_line_and_cause() {
    let sound = text(METRES, 0.0, STRAIGHT);
    let with = |old, new| sound.replace(old, new);
    let backwards =
        "</CoordGeom><Profile><ProfAlign><PVI>9 0</PVI>\n<PVI>8 0</PVI></ProfAlign></Profile>";
    let entity = format!("<!DOCTYPE LandXML [<!ENTITY a 'b'>]>{sound}");
    for (text, message) in [
        (
            with("0 1000", "0 1000,5"),
            "d.xml:2: End holds `1000,5`, which is not a number",
        ),
        (with("0 1000", "0 NaN"), "d.xml:2: End holds `NaN`"),
        (
            with("0 1000", "1000"),
            "d.xml:2: End must hold a northing and an easting",
        ),
        (
            with("<Start>0 0</Start>", ""),
            "d.xml:2: Line lacks its Start",
        ),
        (
            with("<Start>0 0", "<Start pntRef='z'>"),
            "d.xml:2: Start names the point `z`, and no CgPoint",
        ),
        (
            with("<Start>0 0", "<Start pntRef='r'>"),
            "d.xml:2: Start has a pntRef that leads round",
        ),
        (
            with("Line>", "Curve>"),
            "d.xml:2: Curve lacks rot, which must be one of ccw, cw",
        ),
        (
            with("Line>", "Bezier>"),
            "d.xml:2: Bezier is not an element of a plan",
        ),
        (
            with("'meter'", "'yard'"),
            "d.xml:2: Metric has linearUnit=\"yard\", which is not one of meter,",
        ),
        (with("Units>", "Unit>"), "d.xml:1: LandXML has no Units"),
        (
            with("'0'", "'1+000'"),
            "d.xml:1: Alignment has staStart=\"1+000\", which is not a number",
        ),
        (
            with("</CoordGeom>", backwards),
            "d.xml:3: PVI has a lower station",
        ),
        (
            with("Alignments>", "Parcels>"),
            "d.xml:1: the file has no Alignment",
        ),
        (
            with("LandXML>", "ifcXML>"),
            "d.xml:1: this XML is not LandXML: its root is <ifcXML>",
        ),
        (with("</LandXML>", ""), "d.xml:2: the file is cut short"),
        (with("0 1000", "&a;"), "d.xml:2: the XML is malformed"),
        (entity, "d.xml:1: a DOCTYPE is refused"),
        (
            "<a>".repeat(201),
            "d.xml:1: more than 2000000 elements, or elements nested",
        ),
        (
            "ISO-10303-21;".into(),
            "d.xml: this is an IFC file, and LandXML is needed",
        ),
        (String::new(), "d.xml: the file is empty"),
    ] {
        let error = parsed(text).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}
