//! Segments without length, inside others or broken, in every way that an alignment is written.

use ifc_gauge_kernel::internal::{
    ArcParameter, CantSegment, Design, Dialect, HorizontalSegment, Law, ProfileShape,
    VerticalSegment,
};
use ifc_gauge_kernel::{Curve, Model, Severity};

const DIALECTS: [Dialect; 3] = [Dialect::Legacy, Dialect::Layout, Dialect::Geometry];

fn grade(start: f64, length: f64) -> VerticalSegment {
    VerticalSegment {
        start_dist_along: start,
        horizontal_length: length,
        start_height: 10.0 + 0.02 * start,
        start_gradient: 0.02,
        ..VerticalSegment::default()
    }
}

fn cant(start: f64, length: f64, right: f64) -> CantSegment {
    CantSegment {
        start_dist_along: start,
        horizontal_length: length,
        start_cant: [0.0, right],
        law: Some(Law::Linear),
        ..CantSegment::default()
    }
}

/// 300 m along x at 2 %. The middle segments are 101, 102 and 103 m long in plan, profile and cant.
fn straight() -> Design {
    let line = |(x, segment_length)| HorizontalSegment {
        start_point: [x, 0.0],
        segment_length,
        ..HorizontalSegment::default()
    };
    Design {
        horizontal: [(0.0, 100.0), (100.0, 101.0), (201.0, 99.0)]
            .map(line)
            .into(),
        vertical: vec![grade(0.0, 100.0), grade(100.0, 102.0), grade(202.0, 98.0)],
        cant: vec![
            cant(1.0, 99.0, 0.1),
            cant(100.0, 103.0, 0.1),
            cant(203.0, 97.0, 0.1),
        ],
        rail_head_distance: Some(1.5),
        ..Design::default()
    }
}

fn read(file: String) -> (Model, Curve) {
    let model = Model::from_bytes("test", file.into()).unwrap();
    let curve = model.curve(model.alignments()[0], None).unwrap();
    (model, curve)
}

fn written(design: &Design, dialect: Dialect) -> String {
    design.write(dialect).unwrap().0
}

#[track_caller]
fn assert_near(got: Option<f64>, wanted: f64) {
    assert!(
        got.is_some_and(|got| (got - wanted).abs() < 1e-9),
        "{got:?}, not {wanted}"
    );
}

#[test]
fn a_conic_by_parameter_has_the_placement_and_height_of_its_alignment() {
    let file = "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4X1'));ENDSEC;DATA;
        #1=IFCALIGNMENT('',$,$,$,$,#2,$,#6,$);#2=IFCLOCALPLACEMENT($,#3);#3=IFCAXIS2PLACEMENT2D(#4,#5);
        #4=IFCCARTESIANPOINT((1000.,2000.));#5=IFCDIRECTION((0.,1.));#6=IFCCIRCLE(#7,50.);
        #7=IFCAXIS2PLACEMENT3D(#8,$,$);#8=IFCCARTESIANPOINT((0.,0.,7.));ENDSEC;END-ISO-10303-21;";
    let (model, alignment) = read(file.into());
    let (sample, (sin, cos)) = (alignment.at_parameter(1.0).unwrap(), 1f64.sin_cos());
    assert_near(Some(sample.x), 1000.0 - 50.0 * sin);
    assert_near(Some(sample.y), 2000.0 + 50.0 * cos);
    assert_near(sample.z, 7.0);
    assert_near(Some(sample.tx), -cos);
    let alone = model.curve(6, None).unwrap().at_parameter(1.0).unwrap();
    assert_near(Some(alone.x), 50.0 * cos);
}

#[test]
fn a_vertical_clothoid_starts_with_the_curvature_of_the_last_segment_that_has_a_length() {
    let arc = VerticalSegment {
        shape: ProfileShape::Circle(ArcParameter::Radius(4000.0)),
        ..grade(0.0, 80.0)
    };
    let clothoid = VerticalSegment {
        shape: ProfileShape::Clothoid { end_gradient: 0.05 },
        ..grade(80.0, 80.0)
    };
    let vertical = vec![arc, grade(80.0, 0.0), grade(80.0, 0.0), clothoid];
    let (_, curve) = read(written(
        &Design {
            vertical,
            ..straight()
        },
        Dialect::Layout,
    ));
    let (clothoid, _) = curve.centreline().profile.find(100.0, 0.0).unwrap();
    assert_near(Some(1e6 * clothoid.geometry.curvature(0.0)), 1e6 / 4000.0);
}

#[test]
fn a_long_segment_applies_again_after_one_inside_it_and_a_hole_stays_empty() {
    let inner = VerticalSegment {
        start_gradient: 0.0,
        ..grade(100.0, 10.0)
    };
    let design = Design {
        vertical: vec![grade(0.0, 250.0), inner, grade(280.0, 20.0)],
        cant: vec![
            cant(1.0, 249.0, 0.1),
            cant(100.0, 10.0, 0.1),
            cant(280.0, 20.0, 0.1),
        ],
        ..straight()
    };
    for dialect in DIALECTS {
        let (model, curve) = read(written(&design, dialect));
        let [inside, after, hole] = [105.0, 200.0, 265.0].map(|at| curve.at(at).unwrap());
        assert_near(inside.z, 12.0);
        assert_near(after.z, 14.0);
        assert_near(after.gradient, 0.02);
        assert_near(after.bank, (0.1f64 / 1.5).asin());
        assert_eq!((hole.z, hole.bank), (None, None));
        assert!(curve.joints().contains(&110.0) && curve.joints().contains(&280.0));
        assert!(model.check(None).iter().any(|it| it.rule == "station-gap"));
    }
}

#[test]
fn a_length_just_below_zero_hides_no_other_segment() {
    for dialect in [Dialect::Legacy, Dialect::Layout] {
        for (length, x) in [(",101.", 251.0), (",102.", 150.0), (",103.", 150.0)] {
            let file = written(&straight(), dialect).replace(length, ",-0.0002");
            let (model, curve) = read(file);
            assert_near(Some(curve.at(150.0).unwrap().x), x);
            let (before, within) = (curve.at(50.0).unwrap(), curve.at(150.0).unwrap());
            assert_near(before.z, 11.0);
            assert_near(before.cant_right, 0.1);
            assert_eq!(within.z.is_none(), length == ",102.");
            assert_eq!(within.bank.is_none(), length == ",103.");
            assert_eq!(curve.warnings().len(), 1);
            assert!(curve.warnings()[0].message.contains("-0.0002"));
            let findings = model.check(None);
            assert!(
                findings
                    .iter()
                    .any(|it| it.severity == Severity::Error && it.rule.ends_with("-measure"))
            );
        }
    }
}

#[test]
fn a_broken_segment_in_plan_leaves_a_hole_and_the_rest_keeps_its_distances() {
    for dialect in DIALECTS {
        let file = written(&straight(), dialect)
            .replace("IFCCARTESIANPOINT((100.,0.))", "IFCCARTESIANPOINT($)");
        let (_, curve) = read(file);
        assert!(curve.at(150.0).unwrap_err().message().contains("broken"));
        assert_near(Some(curve.at(250.0).unwrap().x), 250.0);
        assert_near(curve.at(250.0).unwrap().z, 15.0);
    }
}

#[test]
fn a_plan_ends_where_a_length_is_unknown() {
    let (_, curve) = read(written(&straight(), Dialect::Layout).replace(",101.", ",-101."));
    assert_eq!((curve.length(), curve.warnings().len()), (100.0, 1));
}

#[test]
fn a_broken_vertical_segment_of_the_geometry_is_not_bridged() {
    let file = written(&straight(), Dialect::Geometry)
        .replace("IFCLENGTHMEASURE(102.0", "IFCRATIOMEASURE(102.0");
    let (model, curve) = read(file);
    assert_eq!(curve.at(150.0).unwrap().z, None);
    assert_near(curve.at(250.0).unwrap().z, 15.0);
    assert!(
        model
            .check(None)
            .iter()
            .any(|it| it.rule == "not-evaluated")
    );
}

#[test]
fn what_is_left_out_is_not_reported_as_too_short_as_well() {
    let file = written(&straight(), Dialect::Geometry)
        .replace("IFCLENGTHMEASURE(98.0", "IFCRATIOMEASURE(98.0");
    let findings = read(file).0.check(None);
    assert!(findings.iter().any(|it| it.rule == "not-evaluated"));
    assert!(findings.iter().all(|it| it.rule != "coverage"));
}
