//! The placement, map and station questions, from `export` to the verdict. The values are worked out by hand:
//! the alignment is a straight along (0.8, 0.6).

use serde_json::Value;

use crate::support::Scratch;

/// Exports one case, appends `cells` to the given part of each row, and certifies the folder.
fn result(case: &str, table: &str, cells: &[&str]) -> (Scratch, Value) {
    let scratch = Scratch::new();
    scratch.run(&["export", "out", "--filter", case]).exits(0);
    let blank = scratch.read(&format!("out/{table}"));
    let mut lines = blank.lines();
    let mut filled = format!("{}\n", lines.next().unwrap());
    assert_eq!(lines.clone().count(), cells.len());
    for (line, cells) in lines.zip(cells) {
        filled += &format!("{},{cells}\n", line.trim_end_matches(','));
    }
    scratch.write(&format!("out/{table}"), filled);
    let certify = [
        "certify",
        "--results",
        "out",
        "--filter",
        case,
        "--format",
        "json",
    ];
    let result = scratch.run(&certify).json()["results"][0].take();
    (scratch, result)
}

#[test]
fn a_placement_is_judged_on_its_origin_and_on_the_axes_that_are_given() {
    let judged = |cells| result("placement/left@", "placements.csv", &[cells]);
    for (cells, outcome, grade) in [
        ("147.8,234.6,35", "pass", "exact"),
        ("147.8,234.6,35,4,3,0,0,0,1", "pass", "exact"),
        ("147.8,234.6,35,1,0,0,0,0,1", "fail", "exact"),
        ("147.8,234.6,35,4,3,0,0,1,0", "fail", "exact"),
        ("147.8,234.6,35.0005", "fail", "close"),
        ("147.8,234.6", "fail", "wrong"),
    ] {
        let (_, result) = judged(cells);
        assert_eq!(
            [&result["outcome"], &result["grade"]],
            [outcome, grade],
            "{cells}"
        );
    }
    let (scratch, result) = judged("151.4,229.8,35");
    assert_eq!(result["message"], "position is 6 m off");
    assert_eq!(
        result["cause"],
        "Takes OffsetLateral as positive to the right"
    );
    let page = scratch.read("reports/pages/cases/placement.left.html");
    assert!(page.contains("Origin and X axis in plan"));
}

#[test]
fn a_map_placement_counts_in_its_own_subject() {
    let (_, result) = result(
        "map/north-east@",
        "map.csv",
        &["512675.678,5412405.678,322.5"],
    );
    assert_eq!([&result["outcome"], &result["topic"]], ["pass", "map"]);
}

#[test]
fn a_station_is_a_distance_or_a_point_and_a_skipped_one_has_no_place() {
    let judged = |cells: [&str; 5]| result("station/within-a-gap@", "stations.csv", &cells).1;
    assert_eq!(
        judged(["39", "", "", "", ",152.8,234.6"])["outcome"],
        "pass"
    );
    assert_eq!(
        judged(["39", "", "", "", "101"])["message"],
        "position is 60 m off at station 1301 m"
    );
    assert_eq!(judged(["39", "", "", "", ""])["outcome"], "fail");
    let invented = judged(["39", "", "70", "", "41"]);
    assert_eq!(
        [&invented["message"], &invented["grade"]],
        ["gives a place for station 1270 m, which has none", "wrong"]
    );
}
