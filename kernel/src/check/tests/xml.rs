//! ifcXML gives the same curves and findings as SPF, and resolves nothing from outside.

use super::forms::{points, utf16, zipped};
use super::summary;
use crate::{ErrorKind, Model};

const XML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<ifcXML xmlns="http://www.buildingsmart-tech.org/ifcXML/IFC4x1/final" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<IfcCartesianPoint id="start" Coordinates="10 20"/>
<IfcAlignment id="i5" GlobalId="0000000000000000000001" Name="Süd">
<ObjectPlacement xsi:type="IfcLocalPlacement"><RelativePlacement><IfcAxis2Placement3D><Location Coordinates="0 0 0"/></IfcAxis2Placement3D></RelativePlacement></ObjectPlacement>
<Axis xsi:type="IfcAlignmentCurve"><Horizontal><Segments>
<IfcAlignment2DHorizontalSegment><CurveGeometry xsi:type="IfcLineSegment2D" StartDirection="0" SegmentLength="30">
<StartPoint ref="start" xsi:nil="true"/></CurveGeometry></IfcAlignment2DHorizontalSegment>
<IfcAlignment2DHorizontalSegment><CurveGeometry id="i9" xsi:type="IfcCircularArcSegment2D" StartDirection="0" SegmentLength="70" Radius="100" IsCCW="true">
<StartPoint Coordinates="40 20"/></CurveGeometry></IfcAlignment2DHorizontalSegment>
</Segments></Horizontal></Axis></IfcAlignment>
</ifcXML>"#;

fn read(bytes: impl Into<Vec<u8>>) -> crate::file::Result<Model> {
    Model::from_bytes("a.ifcXML", bytes.into())
}

fn with(from: &str, to: &str) -> String {
    assert!(XML.contains(from), "{from}");
    XML.replace(from, to)
}

#[test]
fn every_form_gives_the_same_curve() {
    let clean = points(&read(XML).unwrap());
    assert!((clean[10].x - (40.0 + 100.0 * 0.7f64.sin())).abs() < 1e-12);
    let wide = format!("\u{feff}{}", with("UTF-8", "UTF-16"));
    let forms: [Vec<u8>; 11] = [
        with("ref=\"start\"", "href=\"#start\"").into(),
        with("Süd", "S&#252;d").into(),
        with("\n", "\r\n").into(),
        with("\n", "<!-- <IfcAlignment/> -->").into(),
        with(
            "Radius=\"100\" IsCCW=\"true\">",
            "IsCCW='1'><Radius><![CDATA[ 1E2 ]]></Radius>",
        )
        .into(),
        with("<Ifc", "<i:Ifc")
            .replace("</Ifc", "</i:Ifc")
            .replace("xmlns=", "xmlns:i=")
            .into(),
        format!("\u{feff}{XML}").into(),
        utf16(&wide, u16::to_le_bytes),
        utf16(&wide, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252
            .encode(&with("UTF-8", "ISO-8859-1"))
            .0
            .into_owned(),
        zipped(&[("a.ifcXML", XML.as_bytes())]),
    ];
    for (position, transition_type) in forms.into_iter().enumerate() {
        let model = read(transition_type).unwrap();
        assert_eq!(
            (points(&model), model.find("Süd")),
            (clean.clone(), Ok(5)),
            "form {position}"
        );
        assert_eq!(
            summary(&model.check(None)),
            ["warning units"; 2],
            "form {position}"
        );
    }
}

#[test]
fn a_finding_marks_the_attribute() {
    let text = with("Radius=\"100\"", "Radius=\"-100\"");
    let finding = read(&*text).unwrap().validate().remove(0);
    assert_eq!(
        (
            finding.rule,
            finding.entity,
            finding.line,
            &text[finding.span]
        ),
        ("positive-measure", Some(9), 9, "-100")
    );
    let findings = read(with("40 20", "40 20.5")).unwrap().check(None);
    assert_eq!((findings[2].rule, findings[2].line), ("position-gap", 10));
}

#[test]
fn nothing_outside_the_file_is_resolved() {
    let declared = with(
        "<ifcXML ",
        "<!DOCTYPE ifcXML [<!ENTITY x SYSTEM \"other.txt\">]><ifcXML ",
    )
    .replace("Süd", "&x;");
    assert!(read(declared).unwrap_err().message().contains("DOCTYPE"));
    assert_eq!(
        read(with("Süd", "&x;")).unwrap_err().kind(),
        ErrorKind::Malformed
    );
    let model = read(with("ref=\"start\"", "href=\"other.ifcXML#start\"")).unwrap();
    let finding = model.validate().remove(0);
    assert_eq!((finding.rule, finding.line), ("dangling-reference", 8));
    assert!(!model.curve(5, None).unwrap().left_out.is_empty());
}

#[test]
fn what_is_not_ifcxml_is_refused() {
    for (text, cause) in [
        (XML[..400].to_owned(), "malformed"),
        (with("</ifcXML>", ""), "cut short"),
        (with("</Axis>", "</Axes>"), "malformed"),
        (format!("{XML}<ifcXML/>"), "after its root"),
        ("<LandXML/>".to_owned(), "root is <LandXML>"),
        (format!("<ifcXML>{}", "<a>".repeat(1000)), "nested"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
    for number in ["1E999", "NaN", "1,5"] {
        let findings = read(with("Radius=\"100\"", &format!("Radius=\"{number}\"")))
            .unwrap()
            .validate();
        assert_eq!(summary(&findings), ["error attribute-type"]);
    }
}
