//! Which alignment is which, when the export is displaced, cut, reversed or one of several.

use glam::DMat2;

use super::*;
use Severity::{Error, Warning};

fn in_plan(export: Design) -> Vec<Finding> {
    findings(&file(&[export]), &landxml(0.0, &[PLAN]))
}

/// A straight of 1 km to the east, that far north of the origin.
fn track(north: f64) -> (String, Design) {
    let northing = ORIGIN.y + north;
    let text = format!(
        "<CoordGeom><Line><Start>{northing} 500000</Start><End>{northing} 501000</End></Line></CoordGeom>"
    );
    let design = Design {
        horizontal: vec![segment([0.0, north], 0.0, 1000.0, 0.0)],
        ..Design::default()
    };
    (text, design)
}

/// For each design, the positions of its partners in the file.
fn partners(model: &Model, design: &LandXml) -> Vec<Vec<usize>> {
    let position = |id: &u64| model.alignments().binary_search(id).unwrap();
    let comparisons = model.compare(design.alignments(), 0.002).unwrap();
    comparisons
        .iter()
        .map(|it| it.partners.iter().map(position).collect())
        .collect()
}

#[test]
fn a_move_is_one_finding_of_its_full_size() {
    for (way, words) in [
        ([0.02, 0.0], "moved as a whole, 20 mm east;"),
        (
            [-0.012, 0.016],
            "moved as a whole, 12 mm west and 16 mm north;",
        ),
        ([30.0, -40.0], "30 m east and 40 m south;"),
    ] {
        let finding = only(
            findings(&file(&[moved(faithful(), way)]), &designed()),
            "design-plan",
        );
        assert_near(finding.size, DVec2::from(way).length(), 1e-8);
        assert_says(&finding, Error, words);
    }
    assert_eq!(in_plan(moved(plan(), [0.0019, 0.0])), []);
    let (text, export) = track(0.0);
    let found = findings(
        &file(&[moved(export, [0.02, 0.0])]),
        &landxml(0.0, &[&text]),
    );
    assert_says(&only(found, "design-plan"), Error, "20 mm east");
}

#[test]
fn a_mistake_in_the_coordinates_is_named() {
    let scaled = |by| DAffine2::from_scale(DVec2::splat(by));
    let about = |angle| DAffine2::from_angle(angle) * DAffine2::from_translation(-ORIGIN);
    for (motion, words) in [
        (
            DAffine2::from_mat2(DMat2::from_cols(DVec2::Y, DVec2::X)),
            "easting and northing are swapped;",
        ),
        (
            scaled(0.3048 * 3937.0 / 1200.0),
            "US survey foot and the international foot",
        ),
        (scaled(1.0 / 0.3048), "feet are taken for metres;"),
        (scaled(0.3048), "metres are taken for feet;"),
        (scaled(1000.0), "millimetres are taken for metres;"),
        (
            about(0.0),
            "in local coordinates, and has no map conversion",
        ),
        (
            about(1.0),
            "in local coordinates, and has no map conversion",
        ),
        (
            DAffine2::from_translation(ORIGIN) * about(-0.001),
            "turned as a whole, 1 mrad clockwise;",
        ),
    ] {
        let found = in_plan(transformed(plan(), motion));
        assert_says(&found[0], Error, words);
    }
    let local = [transformed(plan(), about(0.0))];
    let model = file_with(&local, |it, _| {
        add_conversion(it, "4000000.,500000.,0.,$,$,$")
    });
    let finding = only(findings(&model, &landxml(0.0, &[PLAN])), "design-plan");
    assert_says(&finding, Error, "swapped in the map conversion");
}

#[test]
fn a_local_file_of_another_shape_is_said_to_be_local() {
    let finding = only(
        in_plan(moved(track(0.0).1, (-ORIGIN).into())),
        "design-missing",
    );
    assert_says(&finding, Error, "local coordinates and no map conversion");
    let finding = only(in_plan(track(-50.0).1), "design-missing");
    assert!(finding.message.ends_with("514.159 m long"), "{finding:?}");
}

#[test]
fn a_move_with_a_fault_of_its_own_size_has_no_cause() {
    let mut export = moved(plan(), [0.02, 0.0]);
    export.horizontal[1].start_point[1] += 0.015;
    let finding = only(in_plan(export), "design-plan");
    assert_near(finding.size, 0.025, 1e-8);
    assert!(!finding.message.contains("moved"), "{finding:?}");
}

#[test]
fn a_straight_is_given_no_cause_that_fits_by_chance() {
    let (text, straight) = track(0.0);
    // From the origin, it lies on itself at any scale.
    let local = text
        .replace("4000000 500000", "0 0")
        .replace("4000000 501000", "0 1000");
    let export = moved(straight.clone(), [-ORIGIN.x, 0.02 - ORIGIN.y]);
    let finding = only(
        findings(&file(&[export]), &landxml(0.0, &[&local])),
        "design-plan",
    );
    assert_says(&finding, Error, "moved as a whole, 20 mm north;");
    // Turned half round, it fits as well as it does now.
    let mut export = straight;
    export.horizontal = vec![
        segment([0.0, 0.0], 0.0, 400.0, 0.0),
        segment([400.0, 0.01], 0.0, 200.0, 0.0),
        segment([600.0, 0.0], 0.0, 400.0, 0.0),
    ];
    let finding = only(
        findings(&file(&[export]), &landxml(0.0, &[&text])),
        "design-plan",
    );
    assert_near(finding.size, 0.01, 1e-8);
    assert!(!finding.message.contains("whole"), "{finding:?}");
}

#[test]
fn a_missing_stretch_is_named_wherever_it_lies() {
    let without = |position| {
        let mut export = plan();
        export.horizontal.remove(position);
        export
    };
    let finding = only(in_plan(without(2)), "design-missing");
    assert_says(
        &finding,
        Error,
        "is missing over 100 m, from station 0+414.159 to 0+514.159",
    );
    assert_says(
        &in_plan(without(0))[0],
        Error,
        "over 100 m, from station 0+000 to 0+100",
    );
    assert_says(
        &in_plan(without(1))[0],
        Error,
        "over 314.159 m, from station 0+100 to 0+414.159",
    );

    let found = in_plan(moved(without(2), [12.0, 5.0]));
    assert_says(
        &found[0],
        Error,
        "moved as a whole, 12 m east and 5 m north",
    );
    assert_says(&found[1], Error, "is missing over 100 m");
}

#[test]
fn a_shortened_straight_is_not_taken_for_a_moved_one() {
    let (text, mut export) = track(0.0);
    export.horizontal = vec![segment([78.0, 0.02], 0.0, 900.0, 0.0)];
    let found = findings(&file(&[export]), &landxml(0.0, &[&text]));
    assert_near(found[0].size, 0.02, 1e-8);
    assert!(!found[0].message.contains("moved"), "{found:?}");
    assert_says(
        &found[1],
        Error,
        "over 100 m, from station 0+000 to 0+078 and from station 0+978 to 1+000",
    );
}

#[test]
fn a_longer_export_is_compared_where_the_design_is() {
    let mut export = plan();
    // The joints of a very short segment leave nothing missing between them.
    export.horizontal[2].segment_length = 0.003;
    let rest = segment([300.0, 200.003], FRAC_PI_2, 129.997, 0.0);
    export.horizontal.push(rest);
    let finding = only(in_plan(export), "design-not-compared");
    assert_says(&finding, Warning, "runs on for 30 m");
}

#[test]
fn a_reversed_export_is_compared_at_the_same_places() {
    let mut export = Design {
        horizontal: vec![
            segment([300.0, 300.0], -FRAC_PI_2, 100.0, 0.0),
            segment([300.0, 200.0], -FRAC_PI_2, 100.0 * PI, -200.0),
            segment([100.0, 0.0], PI, 100.0, 0.0),
        ],
        vertical: vec![grade(0.0, LENGTH, 10.0 + 0.01 * LENGTH, -0.01)],
        cant: vec![
            ramp(0.0, LENGTH - 100.0, [-0.08; 2]),
            ramp(LENGTH - 100.0, 100.0, [-0.08, 0.0]),
        ],
        ..faithful()
    };
    let rules = |export: &Design| -> Vec<_> {
        let found = findings(&file(std::slice::from_ref(export)), &designed());
        found.iter().map(|it| it.rule).collect()
    };
    assert_eq!(rules(&export), ["design-reversed", "design-not-compared"]);
    export.horizontal[2].segment_length = 60.0;
    assert_eq!(
        rules(&export),
        ["design-reversed", "design-missing", "design-not-compared"]
    );
}

#[test]
fn parallel_tracks_of_one_name_keep_their_partners() {
    let [(first, south), (second, north)] = [0.0, 4.0].map(track);
    let design = landxml(0.0, &[&first, &second]);
    let model = file(&[north.clone(), track(8.0).1, south.clone()]);
    assert_eq!(partners(&model, &design), [[2], [0]]);
    assert_eq!(findings(&model, &design), []);
    // Moved by most of their spacing, one lies nearer to the other's design.
    let model = file(&[&north, &south].map(|it| moved(it.clone(), [0.0, 3.0])));
    assert_eq!(partners(&model, &design), [[1], [0]]);
    let model = file(&[north]);
    assert_eq!(partners(&model, &design), [vec![], vec![0]]);
    only(findings(&model, &design), "design-missing");
}

#[test]
fn an_alignment_may_be_exported_in_parts_or_joined_with_the_next() {
    let part = |range: std::ops::Range<usize>| Design {
        horizontal: plan().horizontal[range].to_vec(),
        ..Design::default()
    };
    let is_sound = |found: Vec<Finding>| {
        found
            .iter()
            .all(|it| it.message.contains("stationing is not compared"))
    };
    assert!(is_sound(findings(
        &file(&[part(2..3), part(0..2)]),
        &landxml(0.0, &[PLAN])
    )));
    let lines: Vec<&str> = PLAN.lines().collect();
    let parts =
        [&lines[1..2], &lines[2..4]].map(|it| format!("<CoordGeom>{}</CoordGeom>", it.concat()));
    assert!(is_sound(findings(
        &file(&[plan()]),
        &landxml(0.0, &[&parts[0], &parts[1]])
    )));
}

#[test]
fn of_several_profiles_the_one_that_was_exported_is_compared() {
    let draft = PROFILE.replace("'P'", "'Draft'").replace("0 10", "0 12");
    let design = landxml(0.0, &[&[PLAN, &draft, PROFILE, CANT].concat()]);
    let finding = only(
        findings(&file(&[plan(), faithful()]), &design),
        "design-not-compared",
    );
    assert_says(
        &finding,
        Warning,
        "`A` with the profile `Draft`: this profile is not compared",
    );
}

#[test]
fn a_helix_is_followed_turn_by_turn() {
    let length = 2.5 * 2.0 * PI * 20.0;
    let text = format!(
        "<CoordGeom><Curve rot='ccw' length='{length}'><Start>4000000 500000</Start>\
         <Center>4000020 500000</Center><End>4000040 500000</End></Curve></CoordGeom>{PROFILE}"
    );
    let export = Design {
        horizontal: vec![segment([0.0, 0.0], 0.0, length - 10.0, 20.0)],
        vertical: vec![grade(0.0, length, 10.0, 0.01)],
        ..Design::default()
    };
    let finding = only(
        findings(&file(&[export]), &landxml(0.0, &[&text])),
        "design-missing",
    );
    assert_near(finding.size, 10.0, 1e-6);
}
