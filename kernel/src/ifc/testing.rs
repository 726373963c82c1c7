//! One entity, written as in a file, evaluated in both of its forms.

use glam::DVec3;

use super::{CantSegment, Curve, PrintedCurve};
use crate::file::Model;
use crate::geometry::Law;

/// The instances that every test may refer to: #90 is a point, #91 and #92 are placements.
const SHARED: &str = "#90=IFCCARTESIANPOINT((30.,-40.));#91=IFCAXIS2PLACEMENT2D(#90,#93);
    #92=IFCAXIS2PLACEMENT3D(#94,#95,$);#93=IFCDIRECTION((3.,4.));
    #94=IFCCARTESIANPOINT((1.,2.,3.));#95=IFCDIRECTION((1.,2.,2.));";

pub(super) fn model(instances: &str) -> Model {
    let file = format!(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4X3_ADD2'));ENDSEC;DATA;{instances}{SHARED}ENDSEC;END-ISO-10303-21;"
    );
    Model::from_bytes("test", file.into()).unwrap()
}

pub(super) struct Forms {
    pub printed: PrintedCurve,
    pub exact: Curve,
}

impl Forms {
    /// The curve #1.
    pub fn of(instances: &str) -> Self {
        let model = model(instances);
        Self {
            printed: PrintedCurve::of(&model, 1, None).unwrap(),
            exact: model.curve(1, None).unwrap(),
        }
    }

    /// `length` of a parent curve, from `start` on.
    pub fn of_parent(parent: &str, start: f64, length: f64) -> Self {
        Self::of(&format!(
            "#1=IFCCURVESEGMENT(.CONTINUOUS.,#91,IFCLENGTHMEASURE({start:?}),IFCLENGTHMEASURE({length:?}),#2);#2={parent};"
        ))
    }

    /// A legacy vertical or cant segment, beside a straight of 100 m.
    pub fn of_legacy(segment: &str) -> Self {
        let owner = if segment.contains("CANT") {
            "#1=IFCLINEARAXISWITHINCLINATION(#2,#3);#2=IFCALIGNMENTCURVE(#4,$,$);#3=IFCALIGNMENT2DCANT((#7),1.5);"
        } else {
            "#1=IFCALIGNMENTCURVE(#4,#3,$);#3=IFCALIGNMENT2DVERTICAL((#7));"
        };
        Self::of(&format!(
            "{owner}#4=IFCALIGNMENT2DHORIZONTAL($,(#5));#5=IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,#6);#6=IFCLINESEGMENT2D(#90,0.,100.);#7={segment};"
        ))
    }

    /// An IFC 4.3 alignment with one segment in each layout that is given.
    pub fn of_layouts(segments: [&str; 3]) -> Self {
        let mut instances = "#1=IFCALIGNMENT('',$,$,$,$,$,$,$);".to_owned();
        for (n, (layout, segment)) in
            (1..).zip(["HORIZONTAL", "VERTICAL", "CANT"].iter().zip(segments))
        {
            if !segment.is_empty() {
                instances += &format!("#{n}0=IFCALIGNMENT{layout}('',$,$,$,$,$,$,1.5);#{n}1=IFCRELNESTS('',$,$,$,#1,(#{n}0));
                    #{n}2=IFCRELNESTS('',$,$,$,#{n}0,(#{n}3));#{n}3=IFCALIGNMENTSEGMENT('',$,$,$,$,$,$,#{n}4);
                    #{n}4=IFCALIGNMENT{layout}SEGMENT($,$,{segment});");
            }
        }
        Self::of(&instances)
    }

    /// The largest difference between the forms in any coordinate or rail, along the whole curve.
    pub fn gap(&self) -> f64 {
        let gaps = [0.0, 0.13, 0.37, 0.62, 0.88, 1.0].map(|share| {
            let exact = self.exact.at(share * self.exact.length()).unwrap();
            let printed = self.printed.at(exact.distance).unwrap();
            let [left, right] = printed.cant.map_or([None; 2], |rails| rails.map(Some));
            let [x, y] = printed.plan.map(Some);
            [
                (x, Some(exact.x)),
                (y, Some(exact.y)),
                (printed.z, exact.z),
                (left, exact.cant_left),
                (right, exact.cant_right),
                (printed.bank, exact.bank),
            ]
            .map(|pair| match pair {
                (None, None) => 0.0,
                (printed, exact) => (printed.unwrap() - exact.unwrap()).abs(),
            })
        });
        gaps.into_iter().flatten().max_by(f64::total_cmp).unwrap()
    }
}

/// The attributes of a straight IfcAlignmentHorizontalSegment of 100 m.
pub(super) const STRAIGHT: &str = "#90,0.,0.,0.,100.,$,.LINE.";

/// An IfcBoolean.
pub(super) fn flag(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// A clothoid of 100 m: #70 in plan, #71 over a sag, and #72 with a ramp of cant too.
pub(super) const CANTED_CURVE: &str = "#70=IFCCOMPOSITECURVE((#73),.F.);
    #71=IFCGRADIENTCURVE((#75),.F.,#70,$);#72=IFCSEGMENTEDREFERENCECURVE((#80),.F.,#71,#83);
    #73=IFCCURVESEGMENT(.DISCONTINUOUS.,#91,IFCLENGTHMEASURE(20.),IFCLENGTHMEASURE(100.),#74);#74=IFCCLOTHOID(#91,120.);
    #75=IFCCURVESEGMENT(.DISCONTINUOUS.,#76,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(110.),#79);
    #76=IFCAXIS2PLACEMENT2D(#77,#78);#77=IFCCARTESIANPOINT((0.,5.));#78=IFCDIRECTION((1.,0.04));#79=IFCCIRCLE(#91,800.);
    #80=IFCCURVESEGMENT(.DISCONTINUOUS.,#81,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(100.),#74);
    #81=IFCAXIS2PLACEMENT3D(#82,$,$);#82=IFCCARTESIANPOINT((0.,0.,0.));
    #83=IFCAXIS2PLACEMENT3D(#84,#85,$);#84=IFCCARTESIANPOINT((100.,0.075,0.));#85=IFCDIRECTION((0.,0.1,1.));";

/// The largest difference between the forms of the placement #1, in its origin or an axis.
pub(super) fn placement_gap(instances: &str) -> f64 {
    let model = model(instances);
    let [printed, exact] = [model.printed_placement(1), model.placement(1)]
        .map(Result::unwrap)
        .map(|it| [it.origin, it.x_axis, it.z_axis].map(DVec3::from));
    let gaps = (0..3).map(|n| printed[n].distance(exact[n]));
    gaps.max_by(f64::total_cmp).unwrap()
}

/// How far apart the forms of an operation put a point. Its TargetCRS #3 is a map in feet.
pub(super) fn map_gap(operation: &str) -> f64 {
    let model = model(&format!(
        "#1={operation};#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#92,$);#3=IFCPROJECTEDCRS('',$,$,$,$,$,#4);
         #4=IFCCONVERSIONBASEDUNIT(*,.LENGTHUNIT.,'foot',#5);#5=IFCMEASUREWITHUNIT(IFCREAL(0.3048),#6);#6=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);"
    ));
    let point = [120.0, -70.0, 9.0];
    let exact = model.map_conversion().unwrap().unwrap().point(point);
    DVec3::from(exact).distance(model.printed_map_point(point).unwrap().unwrap().into())
}

/// The straight alignment #1 of 100 m, whose referents #100, #200 and so on have a distance, a
/// Station, an IncomingStation and a HasIncreasingStation.
pub(super) fn stationed(referents: &[(f64, f64, Option<f64>, Option<bool>)]) -> Model {
    let mut instances = "#1=IFCALIGNMENT('',$,$,$,$,$,#2,$);#2=IFCPRODUCTDEFINITIONSHAPE($,$,(#3));
        #3=IFCSHAPEREPRESENTATION($,'Axis','Curve2D',(#4));#4=IFCPOLYLINE((#90,#5));#5=IFCCARTESIANPOINT((130.,-40.));".to_owned();
    for (n, (distance, station, incoming, is_increasing)) in (1..).zip(referents) {
        let incoming = incoming.map_or("$".into(), |it| format!("IFCLENGTHMEASURE({it:?})"));
        let is_increasing =
            is_increasing.map_or("$".into(), |it| format!("IFCBOOLEAN({})", flag(it)));
        instances += &format!(
            "#{n}00=IFCREFERENT('',$,$,$,$,#{n}01,$,$);#{n}01=IFCLINEARPLACEMENT($,#{n}02,$);#{n}02=IFCAXIS2PLACEMENTLINEAR(#{n}03,$,$);
             #{n}03=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({distance:?}),$,$,$,#4);#{n}04=IFCRELNESTS('',$,$,$,#1,(#{n}00));
             #{n}05=IFCRELDEFINESBYPROPERTIES('',$,$,$,(#{n}00),#{n}06);#{n}06=IFCPROPERTYSET('',$,'Pset_Stationing',$,(#{n}07,#{n}08,#{n}09));
             #{n}07=IFCPROPERTYSINGLEVALUE('Station',$,IFCLENGTHMEASURE({station:?}),$);#{n}08=IFCPROPERTYSINGLEVALUE('IncomingStation',$,{incoming},$);
             #{n}09=IFCPROPERTYSINGLEVALUE('HasIncreasingStation',$,{is_increasing},$);"
        );
    }
    model(&instances)
}

/// The right rail goes from one height to another.
pub(crate) fn ramp(start: f64, length: f64, [from, to]: [f64; 2]) -> CantSegment {
    CantSegment {
        start_dist_along: start,
        horizontal_length: length,
        start_cant: [0.0, from],
        end_cant: [Some(0.0), Some(to)],
        law: (from != to).then_some(Law::Linear),
        ..CantSegment::default()
    }
}
