//! How large a departure is, where it lies, and what is no departure.

use super::*;
use crate::file::spf::write::Real;
use crate::geometry::Law;
use Severity::{Error, Warning};

#[test]
fn a_faithful_export_agrees_in_every_quantity() {
    let compared = file(&[faithful()]).compared_with(&designed(), Some(1e-7));
    assert_eq!(compared.findings, []);
    for quantity in Quantity::ALL {
        let worst = compared.comparisons[0].layers[0].of(quantity).worst;
        assert_near(worst.map(|it| it.size), 0.0, 1e-8);
    }
}

#[test]
fn a_legacy_file_is_compared_and_a_bare_bank_angle_is_not() {
    let written = |design: Design, dialect| {
        Model::from_bytes("a", design.write(dialect).unwrap().0.into()).unwrap()
    };
    let legacy = written(plan(), Dialect::Legacy);
    assert_eq!(findings(&legacy, &landxml(0.0, &[PLAN])), []);
    let found = findings(&written(faithful(), Dialect::Geometry), &designed());
    assert_says(
        &only(found, "design-not-compared"),
        Warning,
        "it is a bank angle",
    );
}

#[test]
fn another_split_other_units_and_a_map_conversion_are_no_fault() {
    let mut split = plan();
    let (sine, cosine) = 0.5_f64.sin_cos();
    let rest = segment(
        [100.0 + 200.0 * sine, 200.0 - 200.0 * cosine],
        0.5,
        100.0 * PI - 100.0,
        200.0,
    );
    split.horizontal[1].segment_length = 100.0;
    split.horizontal.insert(2, rest);
    let design = landxml(0.0, &[PLAN]);
    assert_eq!(findings(&file(&[split.clone()]), &design), []);

    let mut in_feet = transformed(
        split.clone(),
        DAffine2::from_scale(DVec2::splat(1.0 / 0.3048)),
    );
    in_feet.units = Units {
        metres: 0.3048,
        radians: 1.0,
    };
    assert_eq!(findings(&file(&[in_feet]), &design), []);

    let onto_map =
        DAffine2::from_scale_angle_translation(DVec2::splat(0.9996), 0.8_f64.atan2(0.6), ORIGIN);
    let local = [transformed(split, onto_map.inverse())];
    let model = file_with(&local, |it, _| {
        add_conversion(it, "500000.,4000000.,0.,0.6,0.8,0.9996")
    });
    assert_eq!(findings(&model, &design), []);
}

#[test]
fn a_placement_is_applied() {
    let text = moved(faithful(), [-7.0, -3.0])
        .write(Dialect::Layout)
        .unwrap()
        .0;
    let text = text.replace(
        "=IFCLOCALPLACEMENT($,",
        "=IFCLOCALPLACEMENT($,#9000);#9002=IFCLOCALPLACEMENT($,",
    );
    let axes = "DATA;#9000=IFCAXIS2PLACEMENT3D(#9001,$,$);#9001=IFCCARTESIANPOINT((7.,3.,0.));";
    let model = Model::from_bytes("a", text.replace("DATA;", axes).into()).unwrap();
    assert_eq!(findings(&model, &designed()), []);
}

#[test]
fn a_wrong_radius_is_found_at_its_end_and_has_no_cause() {
    let mut export = faithful();
    export.horizontal[1].shape = PlanShape::Arc { radius: 200.1 };
    let (sine, cosine) = (100.0 * PI / 200.1).sin_cos();
    let gap = (200.1 * sine - 200.0).hypot(200.1 * (1.0 - cosine) - 200.0);
    let model = file(&[export]);
    let finding = only(findings(&model, &designed()), "design-plan");
    assert_near(finding.size, gap, 1e-7);
    assert_says(
        &finding,
        Error,
        "in plan, at station 0+414.159; 2 mm is allowed",
    );
    let segment = model.record(finding.entity.unwrap()).unwrap();
    assert_eq!(segment.number("StartRadiusOfCurvature"), Ok(200.1));
}

#[test]
fn a_short_bump_is_found_with_its_exact_top() {
    // A parabola 8 cm long that rises 5 mm above the grade, 3.7 cm in and so between any probes.
    let mut export = faithful();
    let (rise, top) = (0.005, 0.037);
    let bump = VerticalSegment {
        shape: ProfileShape::Parabola(ArcParameter::Radius(-top * top / (2.0 * rise))),
        ..grade(250.0, 0.08, 12.5, 0.01 + 2.0 * rise / top)
    };
    export.vertical = vec![
        grade(0.0, 250.0, 10.0, 0.01),
        bump,
        grade(250.08, LENGTH - 250.08, 12.5008, 0.01),
    ];
    let finding = only(findings(&file(&[export]), &designed()), "design-height");
    assert_near(finding.size, rise, 1e-9);
    assert_near(finding.distance, 250.0 + top, 1e-5);
}

#[test]
fn a_spike_in_plan_is_found_though_it_makes_the_export_longer() {
    let mut export = plan();
    let spike = [
        segment([0.0, 0.0], 0.0, 40.0, 0.0),
        segment([40.0, 0.0], FRAC_PI_2, 0.5, 0.0),
        segment([40.0, 0.5], -FRAC_PI_2, 0.5, 0.0),
        segment([40.0, 0.0], 0.0, 60.0, 0.0),
    ];
    export.horizontal.splice(..1, spike);
    let found = findings(&file(&[export]), &landxml(0.0, &[PLAN]));
    let sizes: Vec<_> = found
        .iter()
        .map(|it| (it.rule, it.size.map(|it| (it * 1e6).round())))
        .collect();
    assert_eq!(
        sizes,
        [("design-plan", Some(5e5)), ("design-station", Some(1e6))]
    );
}

#[test]
fn a_wrong_cant_law_is_found_where_it_differs_most() {
    let mut export = faithful();
    export.cant[0].law = Some(Law::Bloss);
    let finding = only(findings(&file(&[export]), &designed()), "design-cant");
    // t − 3t² + 2t³ peaks at 1/(6√3).
    assert_near(finding.size, 0.08 / (6.0 * 3.0_f64.sqrt()), 1e-10);
    assert!(!finding.message.contains("rail"), "{finding:?}");
}

#[test]
fn a_mistake_in_every_cant_or_height_is_named() {
    let with_cant = |by: f64| {
        let mut export = faithful();
        export.cant = vec![
            ramp(0.0, 100.0, [0.0, 0.08 * by]),
            ramp(100.0, 500.0, [0.08 * by; 2]),
        ];
        only(findings(&file(&[export]), &designed()), "design-cant")
    };
    assert_says(
        &with_cant(1e3),
        Error,
        "the cant is in millimetres where metres are declared",
    );
    assert_says(&with_cant(-1.0), Error, "160 mm from the design in cant");
    assert_says(&with_cant(-1.0), Error, "raises the wrong rail");
    for by in [0.0, 900.0] {
        assert_eq!(
            with_cant(by).message.matches(':').count(),
            1,
            "{by} has no cause"
        );
    }
    let mut export = faithful();
    export.vertical[0].start_height -= 0.02;
    let finding = only(findings(&file(&[export]), &designed()), "design-height");
    assert_says(&finding, Error, "it lies 20 mm lower everywhere");
}

#[test]
fn a_step_that_is_out_of_place_by_less_than_the_tolerance_passes() {
    let cant = CANT.replace(
        "transitionType='clothoid'/>",
        "/><CantStation station='100' appliedCant='0'/>",
    );
    let design = landxml(0.0, &[&[PLAN, PROFILE, &cant].concat()]);
    let stepping_at = |at: f64| {
        let mut export = faithful();
        export.cant = vec![ramp(0.0, at, [0.0; 2]), ramp(at, 500.0, [0.08; 2])];
        findings(&file(&[export]), &design)
    };
    assert_eq!(stepping_at(100.001), []);
    assert_near(only(stepping_at(100.003), "design-cant").size, 0.08, 1e-12);
}

#[test]
fn what_the_export_lacks_is_missing_and_what_the_design_lacks_is_not_compared() {
    let mut export = faithful();
    export.vertical[0].horizontal_length = 400.0;
    let finding = only(findings(&file(&[export]), &designed()), "design-missing");
    assert_says(
        &finding,
        Error,
        "height over 114.159 m, from station 0+400 to 0+514.159",
    );
    let found = findings(&file(&[plan()]), &designed());
    assert_says(&found[0], Error, "lacks the design's height over 514.159 m");
    assert_says(&found[1], Error, "lacks the design's cant over 514.159 m");

    let found = findings(&file(&[faithful()]), &landxml(0.0, &[PLAN]));
    assert_says(
        &found[0],
        Warning,
        "the height of the export is not compared over 514.159 m",
    );
    assert_says(&found[1], Warning, "the cant of the export is not compared");
}

#[test]
fn an_unsure_spiral_is_named_and_the_rest_is_compared() {
    let spiral = "<Spiral spiType='radioid' rot='cw' length='100' radiusStart='INF' radiusEnd='300'>\
        <Start>4000000 500000</Start><PI>4000000 500060</PI><End>4000000 500100</End></Spiral>";
    let plan = PLAN.replacen(PLAN.lines().nth(1).unwrap(), spiral, 1);
    let design = landxml(0.0, &[&[&plan, PROFILE, CANT].concat()]);
    let compared = file(&[faithful()]).compared_with(&design, None);
    let departure = compared.comparisons[0].layers[0].of(Quantity::Plan);
    assert_eq!(departure.uncompared, [[0.0, 100.0]]);
    assert_near(departure.worst.map(|it| it.size), 0.0, 1e-8);
    let finding = only(compared.findings, "design-not-compared");
    assert_says(
        &finding,
        Warning,
        "0+000 to 0+100: the Spiral at design.xml:2 has spiType=\"radioid\"",
    );
}

#[test]
fn a_segment_that_cannot_be_evaluated_is_not_compared_and_is_not_missing() {
    let with_broken_arc = |export: Design| {
        let text = export.write(Dialect::Layout).unwrap().0;
        let text = text.replace(".CIRCULARARC.", ".CUBICSPIRAL.");
        let model = Model::from_bytes("a", text.into()).unwrap();
        findings(&model, &landxml(0.0, &[PLAN]))
    };
    let finding = only(with_broken_arc(plan()), "design-not-compared");
    assert_says(
        &finding,
        Warning,
        "over 314.159 m, from station 0+100 to 0+414.159: in #",
    );
    let mut export = plan();
    export.horizontal[0] = segment([30.0, 0.0], 0.0, 70.0, 0.0);
    assert_says(&with_broken_arc(export)[1], Error, "is missing over 30 m,");
    let mut export = plan();
    export.horizontal = vec![export.horizontal.remove(1)];
    let finding = only(with_broken_arc(export), "design-missing");
    assert_says(&finding, Error, "might, but cannot be evaluated");
}

#[test]
fn each_layer_is_judged_by_itself() {
    let drawn = |geometry: Design| {
        let curve = |file: &mut FileBuilder| {
            geometry
                .write_into(file, Dialect::Geometry, None)
                .unwrap()
                .alignment
        };
        findings(&with_both_layers(&faithful(), curve), &designed())
    };
    assert_eq!(drawn(faithful()), []);
    let finding = only(drawn(moved(faithful(), [0.0, 0.03])), "design-plan");
    assert_says(&finding, Error, "the geometry is up to 30 mm");
    let uncanted = Design {
        cant: Vec::new(),
        ..faithful()
    };
    assert_says(
        &only(drawn(uncanted), "design-missing"),
        Warning,
        "the geometry lacks the design's cant",
    );
}

#[test]
fn a_polyline_is_held_to_the_design_at_its_vertices_and_its_chords_are_shown() {
    let drawn = |radius: f64| {
        let curve = |file: &mut FileBuilder| {
            let on_arc = (0..=10).map(|step| {
                let radius = if step == 5 { radius } else { 200.0 };
                DVec2::new(100.0, 200.0)
                    + radius * DVec2::from_angle((f64::from(step) / 10.0 - 1.0) * FRAC_PI_2)
            });
            let points = [DVec2::ZERO]
                .into_iter()
                .chain(on_arc)
                .chain([DVec2::splat(300.0)]);
            let points: Vec<_> = points
                .map(|it| file.point(&(ORIGIN + it).to_array()).to_string())
                .collect();
            let polyline = file.add(format_args!("IFCPOLYLINE(({}))", points.join(",")));
            file.alignment(&[("Axis", 2, polyline)])
        };
        findings(&with_both_layers(&plan(), curve), &landxml(0.0, &[PLAN]))
    };
    let finding = only(drawn(200.0), "design-chords");
    assert_eq!(finding.severity, Warning);
    assert_near(finding.size, 200.0 * (1.0 - (PI / 40.0).cos()), 1e-4);
    assert_near(drawn(200.05)[0].size, 0.05, 1e-6);
}

/// Each referent is a distance, a station, and perhaps an incoming station.
fn stationed(referents: &[(f64, f64, Option<f64>)]) -> Model {
    file_with(&[plan()], |file, alignments| {
        for &(distance, station, incoming) in referents {
            let (distance, alignment) = (Real(distance), alignments[0]);
            let point = file.add(format_args!(
                "IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({distance}),$,$,$,{alignment})"
            ));
            let axes = file.add(format_args!("IFCAXIS2PLACEMENTLINEAR({point},$,$)"));
            let placement = file.add(format_args!("IFCLINEARPLACEMENT($,{axes},$)"));
            let referent =
                file.rooted("IFCREFERENT", format_args!("$,$,$,{placement},$,.STATION."));
            let values = [("Station", Some(station)), ("IncomingStation", incoming)].into_iter();
            let properties = values.filter_map(|(name, value)| {
                let value = Real(value?);
                Some(
                    file.add(format_args!(
                        "IFCPROPERTYSINGLEVALUE('{name}',$,IFCLENGTHMEASURE({value}),$)"
                    ))
                    .to_string(),
                )
            });
            let properties = properties.collect::<Vec<_>>().join(",");
            let set = file.rooted(
                "IFCPROPERTYSET",
                format_args!("'Pset_Stationing',$,({properties})"),
            );
            file.rooted(
                "IFCRELDEFINESBYPROPERTIES",
                format_args!("$,$,({referent}),{set}"),
            );
            file.rooted("IFCRELNESTS", format_args!("$,$,{alignment},({referent})"));
        }
    })
}

#[test]
fn stations_are_compared_through_equations() {
    let design = landxml(
        1000.0,
        &[&format!(
            "{PLAN}<StaEquation staInternal='1300' staAhead='2000'/>"
        )],
    );
    let (start, equation) = ((0.0, 1000.0, None), (300.0005, 2000.0, Some(1300.0)));
    assert_eq!(findings(&stationed(&[start, equation]), &design), []);
    let finding = only(findings(&stationed(&[start]), &design), "design-station");
    assert_says(
        &finding,
        Error,
        "up to 700 m from the design in stationing, at station 2+",
    );
    let finding = only(findings(&stationed(&[]), &design), "design-not-compared");
    assert_says(&finding, Warning, "the design starts at station 1+000");
    let finding = only(
        findings(&stationed(&[start]), &landxml(0.0, &[PLAN])),
        "design-station",
    );
    assert_says(&finding, Error, "its stations are 1 km higher everywhere");
}
