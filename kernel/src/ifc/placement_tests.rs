//! Placements in the forms and releases that no case has.

use super::testing::{CANTED_CURVE, model};
use crate::file::{ErrorKind, Model};

/// ifcXML writes the relations of referents and maps from their other end.
const FILE: &str = r#"<ifcXML xmlns="https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/ADD2" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<IfcGeometricRepresentationContext id="i1" ContextType="Model" CoordinateSpaceDimension="3">
  <WorldCoordinateSystem><IfcAxis2Placement3D><Location xsi:type="IfcCartesianPoint" Coordinates="0 0 0"/></IfcAxis2Placement3D></WorldCoordinateSystem>
  <HasCoordinateOperation xsi:type="IfcMapConversion" Eastings="1000" Northings="2000" OrthogonalHeight="30">
    <TargetCRS xsi:type="IfcProjectedCRS" Name="EPSG:25832"/>
  </HasCoordinateOperation>
</IfcGeometricRepresentationContext>
<IfcPolyline id="i2"><Points><IfcCartesianPoint Coordinates="0 0"/><IfcCartesianPoint Coordinates="0 100"/></Points></IfcPolyline>
<IfcLinearPlacement id="i3"><RelativePlacement>
  <Location xsi:type="IfcPointByDistanceExpression" OffsetLateral="3">
    <DistanceAlong><IfcLengthMeasure-wrapper>40</IfcLengthMeasure-wrapper></DistanceAlong><BasisCurve ref="i2" xsi:nil="true"/>
  </Location>
</RelativePlacement></IfcLinearPlacement>
<IfcSignal id="i4" GlobalId="0000000000000000000004" Name="Home"><ObjectPlacement ref="i3" xsi:nil="true"/></IfcSignal>
<IfcAlignment id="i5" GlobalId="0000000000000000000005">
  <IsNestedBy><IfcRelNests GlobalId="0000000000000000000006"><RelatedObjects>
    <IfcReferent id="i7" GlobalId="0000000000000000000007">
      <IsDefinedBy><IfcRelDefinesByProperties GlobalId="0000000000000000000008"><RelatingPropertyDefinition>
        <IfcPropertySet GlobalId="0000000000000000000009" Name="Pset_Stationing"><HasProperties>
          <IfcPropertySingleValue Name="Station"><NominalValue><IfcLengthMeasure-wrapper>1240</IfcLengthMeasure-wrapper></NominalValue></IfcPropertySingleValue>
        </HasProperties></IfcPropertySet>
      </RelatingPropertyDefinition></IfcRelDefinesByProperties></IsDefinedBy>
      <ObjectPlacement ref="i3" xsi:nil="true"/>
    </IfcReferent>
  </RelatedObjects></IfcRelNests></IsNestedBy>
  <ObjectPlacement xsi:type="IfcLocalPlacement"><RelativePlacement><IfcAxis2Placement3D>
    <Location xsi:type="IfcCartesianPoint" Coordinates="0 0 5"/>
  </IfcAxis2Placement3D></RelativePlacement></ObjectPlacement>
  <Representation xsi:type="IfcProductDefinitionShape"><Representations>
    <IfcShapeRepresentation RepresentationIdentifier="Axis"><ContextOfItems ref="i1" xsi:nil="true"/><Items><IfcPolyline ref="i2" xsi:nil="true"/></Items></IfcShapeRepresentation>
  </Representations></Representation>
</IfcAlignment>
</ifcXML>"#;

#[test]
fn ifcxml_has_products_stations_and_a_map() {
    let model = Model::from_bytes("a.ifcXML", FILE.into()).unwrap();
    assert_eq!(model.validate(), []);
    assert_eq!(model.placed_products(3), [4, 7]);
    let placement = model.placement(model.find_placed("Home").unwrap()).unwrap();
    assert_eq!(placement.origin, [-3.0, 40.0, 5.0]);
    assert!(
        placement
            .warnings
            .iter()
            .any(|it| it.message.contains("that of alignment #5 is used"))
    );
    assert_eq!(model.stationing(5).unwrap().distance_at(1210.0), Ok(10.0));
    let map = model.map_conversion().unwrap().unwrap();
    assert_eq!(map.placement(placement).origin, [997.0, 2040.0, 35.0]);
}

/// On a track that runs east from (30, −40) and is level at 0.
const POINT: &str = "#3=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(40.),$,2.,$,#4);#2=IFCAXIS2PLACEMENTLINEAR(#3,$,$);
    #5=IFCPOLYLINE((#90,#6));#6=IFCCARTESIANPOINT((130.,-40.));#7=IFCCARTESIANPOINT((0.,0.));#8=IFCAXIS2PLACEMENT2D(#7,$);
    #9=IFCLINE(#7,#10);#10=IFCVECTOR(#93,1.);#11=IFCCURVESEGMENT(.DISCONTINUOUS.,#8,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(100.),#9);";

#[test]
fn rc2_has_both_a_distance_and_a_relative_placement() {
    for placement in [
        "IFCLINEARPLACEMENT($,#4,#3,#2,$)",
        "IFCLINEARSPANPLACEMENT($,#4,#3,#2,$,5.)",
    ] {
        let file = model(&format!("#1={placement};#4=IFCPOLYLINE((#90,#6));{POINT}"))
            .to_spf()
            .unwrap();
        let model = Model::from_bytes("rc2", file.replace("_ADD2", "_RC2").into()).unwrap();
        assert_eq!(model.placement(1).unwrap().origin, [70.0, -40.0, 2.0]);
    }
}

#[test]
fn a_reference_curve_on_its_side_gives_way_to_the_layout() {
    let model = model(&format!(
        "#1=IFCLINEARPLACEMENT($,#2,$);{POINT}#4=IFCSEGMENTEDREFERENCECURVE((#13),.F.,#12,$);#12=IFCGRADIENTCURVE((#11),.F.,#5,$);
         #13=IFCCURVESEGMENT(.DISCONTINUOUS.,#14,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(100.),#9);
         #14=IFCAXIS2PLACEMENT3D(#15,#16,$);#15=IFCCARTESIANPOINT((0.,0.,0.));#16=IFCDIRECTION((0.,1.,0.));
         #20=IFCALIGNMENT('',$,$,$,$,$,#21,$);#21=IFCPRODUCTDEFINITIONSHAPE($,$,(#22));#22=IFCSHAPEREPRESENTATION($,'Axis',$,(#4));
         #23=IFCRELNESTS('',$,$,$,#20,(#30,#40));
         #30=IFCALIGNMENTHORIZONTAL('',$,$,$,$,$,$);#31=IFCRELNESTS('',$,$,$,#30,(#32));#32=IFCALIGNMENTSEGMENT('',$,$,$,$,$,$,#33);
         #33=IFCALIGNMENTHORIZONTALSEGMENT($,$,#90,0.,0.,0.,100.,$,.LINE.);
         #40=IFCALIGNMENTCANT('',$,$,$,$,$,$,1.5);#41=IFCRELNESTS('',$,$,$,#40,(#42));#42=IFCALIGNMENTSEGMENT('',$,$,$,$,$,$,#43);
         #43=IFCALIGNMENTCANTSEGMENT($,$,0.,100.,-0.21,$,0.21,$,.CONSTANTCANT.);"
    ));
    // sin ψ = 0.28 and cos ψ = 0.96, and the track leans to the left.
    let placement = model.placement(1).unwrap();
    assert!(glam::DVec3::from(placement.origin).distance([70.0, -39.44, 1.92].into()) < 1e-13);
    assert!(
        placement
            .warnings
            .iter()
            .any(|it| it.message.contains("on its side"))
    );
}

#[test]
fn no_height_is_guessed_where_the_profile_ends() {
    let short = CANTED_CURVE.replace("IFCLENGTHMEASURE(110.)", "IFCLENGTHMEASURE(30.)");
    let model = model(&format!(
        "#1=IFCLINEARPLACEMENT($,#2,$);{}{short}",
        POINT.replace("#4)", "#71)")
    ));
    let error = model.placement(1).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Invalid && error.message().contains("no height"),
        "{error}"
    );
}
