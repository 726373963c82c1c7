//! One entity, written as in a file, evaluated in both of its forms.

use super::{Curve, PrintedCurve};
use crate::file::Model;

/// The instances that every test may refer to: #90 is a point, #91 and #92 are placements.
const SHARED: &str = "#90=IFCCARTESIANPOINT((30.,-40.));#91=IFCAXIS2PLACEMENT2D(#90,#93);
    #92=IFCAXIS2PLACEMENT3D(#94,#95,$);#93=IFCDIRECTION((3.,4.));
    #94=IFCCARTESIANPOINT((1.,2.,3.));#95=IFCDIRECTION((1.,2.,2.));";

pub(super) struct Forms {
    pub printed: PrintedCurve,
    pub exact: Curve,
}

impl Forms {
    /// The curve #1.
    pub fn of(instances: &str) -> Self {
        let file = format!(
            "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4X3_ADD2'));ENDSEC;DATA;{instances}{SHARED}ENDSEC;END-ISO-10303-21;"
        );
        let model = Model::from_bytes("test", file.into()).unwrap();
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
