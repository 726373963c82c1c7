use std::collections::{BTreeMap, BTreeSet};

use ifc_gauge_kernel::Model;

use super::{Suite, Verdict};

/// The file of a circle whose row has one more column.
fn file_with(column: &str, cell: &str) -> Result<Vec<u8>, String> {
    let table = format!(
        "id,verdict,dialects,entity,Radius,{column}\nc/a,valid,curve,IfcCircle,2.5,{cell}\n"
    );
    let suite = Suite::from_files(&[("t.csv", table.as_bytes())]).unwrap();
    let rendered = suite.cases[0].rendered().map_err(|why| why.to_string())?;
    Ok(rendered.file.clone())
}

#[test]
fn remarks_leave_the_file_as_it_is() {
    let plain = file_with("remarks", "").unwrap();
    for column in ["remarks", "Remarks", "note", "Comments"] {
        assert_eq!(file_with(column, "\"1,5 m; ask\"").unwrap(), plain);
    }
}

#[test]
fn a_misspelt_attribute_is_refused() {
    let why = file_with("Raduis", "3").unwrap_err();
    assert!(why.contains("column raduis is filled"), "{why}");
}

/// The rules that a `bsi` cell names, each of which must come with a reason.
fn excused(cell: &str) -> BTreeSet<&str> {
    let rules = cell.split(';').map(|entry| match entry.split_once(':') {
        Some((rules, why)) if !why.trim().is_empty() => rules,
        _ => panic!("`{entry}` is not like `GEM111: why`"),
    });
    rules.flat_map(str::split_whitespace).collect()
}

#[test]
fn every_file_keeps_buildingsmarts_rules_or_its_case_says_why_not() {
    let suite = Suite::embedded().unwrap();
    let mut rows = BTreeMap::new();
    for case in suite
        .cases
        .iter()
        .filter(|case| case.verdict != Verdict::Invalid)
    {
        let model = Model::from_bytes(&case.name, case.rendered().unwrap().file.clone()).unwrap();
        let (_, broken) = rows
            .entry(&case.row.id)
            .or_insert((&case.row, BTreeSet::new()));
        broken.extend(model.check(None).iter().filter_map(|finding| finding.bsi));
    }
    let faults: Vec<String> = rows
        .into_values()
        .filter_map(|(row, broken)| {
            let named = row
                .cells
                .get("bsi")
                .map(|cell| excused(cell))
                .unwrap_or_default();
            (named != broken).then(|| {
                format!(
                    "{}: {} breaks {broken:?}, and its `bsi` names {named:?}",
                    row.place, row.id
                )
            })
        })
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_row_makes_each_solid_in_the_releases_that_can_hold_it() {
    let table =
        "id,verdict,dialects,solids,entity,Radius\nc/a,valid,curve,disk parametric,IfcCircle,2\n";
    let suite = Suite::from_files(&[("t.csv", table.as_bytes())]).unwrap();
    let names: Vec<&str> = suite.cases.iter().map(|case| case.name.as_str()).collect();
    let wanted = "c/a@curve solid-parametric/c-a@ifc2x3 solid-parametric/c-a@ifc4 solid-parametric/c-a@ifc4x3 solid-disk/c-a@ifc4 solid-disk/c-a@ifc4x3";
    assert_eq!(names.join(" "), wanted);
    assert!(suite.cases.iter().all(|case| case.rendered().is_ok()));
}

#[test]
fn a_solid_that_is_not_sound_is_refused() {
    for (form, points, words) in [
        ("extruded", "0 0|21 20|21 0|0 20", "meet itself"),
        ("extruded", "0 0|5 0", "meet itself"),
        ("extruded", "0 0|0 -10|0 -100", "meet itself"),
        ("void", "0 0|9 0|5 0|5 5", "meet itself"),
        ("extruded", "0 0 0|5 0 0|5 5 1", "two dimensions"),
        ("parametric", "0 0|5 0|5 5", "whole circle or ellipse"),
        ("disk", "0 0|5 0|5 5", "has a corner"),
        ("disk-kinked", "0 0|5 0|0 1", "a right angle at most"),
        ("disk-kinked", "0 0|9 0|9 5|4 5|4 -5", "meet itself"),
        ("disk-trimmed", "0 0|5 0", "needs an IfcTrimmedCurve"),
    ] {
        let table = format!(
            "id,verdict,dialects,solids,entity,Points\nc/a,valid,curve,{form},IfcPolyline,{points}\n"
        );
        let suite = Suite::from_files(&[("t.csv", table.as_bytes())]).unwrap();
        let why = suite.cases[1].rendered().unwrap_err().to_string();
        assert!(why.contains(words) && why.contains("t.csv:2"), "{why}");
    }
}

#[test]
fn a_profile_is_refused_if_an_edge_crosses_an_arc_between_its_chords() {
    for cells in [
        // The corner is 9.976 m from the centre of an arc of 10 m, and its chords come as near as 9.952 m.
        "10 0|0 10|-10 0|-12 14|0.978 9.928|12 14,IfcArcIndex(1 2 3)|IfcLineIndex(3 4 5 6)",
        // The arc leaves the short edge backwards, through the edge before it.
        "0 0|-140 200|-130 200|0 -100|100 100,IfcLineIndex(1 2 3)|IfcArcIndex(3 4 5)",
    ] {
        let table = format!(
            "id,verdict,dialects,solids,entity,Points.CoordList,Segments\n\
            c/a,valid,curve,extruded,IfcIndexedPolyCurve,{cells}\n"
        );
        let suite = Suite::from_files(&[("t.csv", table.as_bytes())]).unwrap();
        let why = suite.cases[1].rendered().unwrap_err().to_string();
        assert!(why.contains("meet itself"), "{why}");
    }
}

#[test]
fn a_disk_is_a_fifth_as_wide_as_the_tip_of_its_ellipse() {
    // The tip has the radius b²/a = 0.11 m.
    let table = "id,verdict,dialects,solids,entity,BasisCurve,BasisCurve.SemiAxis1,BasisCurve.SemiAxis2,Trim1,Trim2,SenseAgreement,MasterRepresentation\n\
        c/a,valid,curve,disk,IfcTrimmedCurve,IfcEllipse,9,1,1,5.05,true,PARAMETER\n";
    let suite = Suite::from_files(&[("t.csv", table.as_bytes())]).unwrap();
    let file = String::from_utf8_lossy(&suite.cases[1].rendered().unwrap().file).into_owned();
    assert!(file.contains(",0.02,$,$,$);"), "{file}");
}

#[test]
fn a_closing_chord_has_the_very_numbers_of_the_ends_that_it_joins() {
    let table = "id,verdict,dialects,solids,entity,length_unit,Points\n\
        c/a,valid,curve,extruded,IfcPolyline,millimetre,-1000000 0|-999000 0|-1003560 -10000\n";
    let suite = Suite::from_files(&[("t.csv", table.as_bytes())]).unwrap();
    let file = String::from_utf8_lossy(&suite.cases[1].rendered().unwrap().file).into_owned();
    assert_eq!(file.matches("((-1003560.,-10000.))").count(), 2, "{file}");
}
