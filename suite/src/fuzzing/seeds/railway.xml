<?xml version="1.0" encoding="UTF-8"?>
<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2" date="2000-01-01" time="00:00:00">
<Units><Metric linearUnit="meter"/></Units>
<Alignments>
<Alignment name="Main line" length="320" staStart="1000">
<CoordGeom>
<Line><Start>4000000.000000 500000.000000</Start><End>4000000.000000 500100.000000</End></Line>
<Spiral spiType="clothoid" rot="ccw" length="60" radiusStart="INF" radiusEnd="500"><Start>4000000.000000 500100.000000</Start><PI>4000000.000000 500140.007545</PI><End>4000001.199691 500159.978404</End></Spiral>
<Curve rot="ccw" radius="500" length="100"><Start>4000001.199691 500159.978404</Start><Center>4000500.299961 500129.996400</Center><End>4000017.104972 500258.536676</End></Curve>
<Spiral spiType="bloss" rot="ccw" length="60" radiusStart="500" radiusEnd="INF"><Start>4000017.104972 500258.536676</Start><PI>4000021.733976 500275.937537</PI><End>4000034.947862 500315.811733</End></Spiral>
</CoordGeom>
<StaEquation staInternal="1260" staAhead="2000" staIncrement="increasing"/>
<Profile><ProfAlign name="Top of rail">
<PVI>1000 50</PVI>
<CircCurve radius="5000" length="100">1100 51</CircCurve>
<ParaCurve length="60">1250 49.5</ParaCurve>
<PVI>1320 50</PVI>
</ProfAlign></Profile>
<Cant name="Cant" gauge="1.435" rotationPoint="insideRail">
<CantStation station="1000" appliedCant="0" curvature="ccw"/>
<CantStation station="1100" appliedCant="0" curvature="ccw" transitionType="clothoid"/>
<CantStation station="1160" appliedCant="90" curvature="ccw" adverse="false"/>
<CantStation station="1260" appliedCant="90" curvature="ccw" transitionType="bloss"/>
<CantStation station="1320" appliedCant="0" curvature="ccw"/>
</Cant>
</Alignment>
</Alignments>
</LandXML>
