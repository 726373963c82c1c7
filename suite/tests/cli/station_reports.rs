//! `certify --results` on station reports as programs and spreadsheets write them.
//!
//! The values are worked out by hand: the road is 100 m of straight along (0.8, 0.6), from (500000, 4000000).

use ifc_gauge::fuzzing::archive::{workbook, worksheet};
use serde_json::Value;

use crate::support::{Run, Scratch};

const ROAD: &str = "\
id,verdict,dialects,entity,StartPoint,StartDirection,SegmentLength,at
road/a,valid,legacy,IfcLineSegment2D,500000 4000000,0.6435011087932844,100,0 6.283185307179586 50 100
road/b,valid,legacy,IfcLineSegment2D,500000 4000000,0.6435011087932844,100,0 50 100
";

fn point(distance: f64) -> [f64; 2] {
    [500_000.0 + 0.8 * distance, 4_000_000.0 + 0.6 * distance]
}

/// A folder with the two roads exported to `out`, and their names.
fn exported() -> (Scratch, [String; 2]) {
    let scratch = Scratch::new();
    scratch.write("cases/roads.csv", ROAD);
    scratch.run(&["export", "out", "--cases", "cases"]).exits(0);
    let index = scratch.read("out/cases.csv");
    let name = |line| {
        index
            .lines()
            .nth(line)
            .unwrap()
            .rsplit(',')
            .next()
            .unwrap()
            .to_owned()
    };
    (scratch, [name(1), name(2)])
}

fn certify(scratch: &Scratch) -> Run {
    let words = "certify --cases cases --results out --tolerance 0.001 --format json";
    scratch.run(&Vec::from_iter(words.split(' ')))
}

fn rows(distances: &[f64], row: impl Fn(f64, [f64; 2]) -> String) -> String {
    distances
        .iter()
        .map(|it| row(*it, point(*it)) + "\r\n")
        .collect()
}

fn plain(distances: &[f64]) -> String {
    let rows = rows(distances, |s, [e, n]| format!("{s:.3},{e:.3},{n:.3}"));
    format!("Station,Easting,Northing\n{rows}")
}

const EVERY_20: [f64; 6] = [0.0, 20.0, 40.0, 60.0, 80.0, 100.0];

/// The result of the first road, from a report that is named after it.
fn judged(report: impl AsRef<[u8]>) -> (Value, Run) {
    let (scratch, [name, _]) = exported();
    scratch.write(&format!("out/{name} report.csv"), report);
    let run = certify(&scratch);
    (run.json()["results"][0].take(), run)
}

#[track_caller]
fn assert_result(result: &Value, outcome: &str, words: &str) {
    let message = result["message"].as_str().unwrap_or_default();
    assert!(
        result["outcome"] == outcome && message.contains(words),
        "{}: {message}",
        result["outcome"]
    );
}

#[test]
fn reports_are_read_as_they_come() {
    let feet = |metres: f64| metres / 0.3048;
    let with = |header: &str, row: &dyn Fn(f64, [f64; 2]) -> String| {
        format!("{header}\r\n{}", rows(&EVERY_20, row))
    };
    let reports = [
        with(
            "Alignment report\r\nDate: 3/4/2026\r\n\r\nNORTHING,Type,easting,STATION",
            &|s, [e, n]| format!("\"{n:.4}m\",Line,{e:.4}m,0+{s:06.2}"),
        ) + "\r\nLength:,100\r\nPage 1 of 1",
        with("Chainage;X;Y\r\n[m];[m];[m]", &|s, [e, n]| {
            format!("km 0+{s:07.3};{e:.3};{n:.3}").replace('.', ",")
        }),
        with("Station\tEasting (ft)\tNorthing (ft)", &|s, [e, n]| {
            let station = (feet(s) * 100.0).round() / 100.0;
            format!(
                "{}+{:05.2}\t{:.4}\t{:.4}",
                (station / 100.0).floor(),
                station % 100.0,
                feet(e),
                feet(n)
            )
        }),
    ];
    for report in &reports {
        assert_result(&judged(report).0, "pass", "");
    }
    let utf16: Vec<u8> = format!("\u{feff}{}", reports[0])
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    judged(utf16)
        .1
        .exits(0)
        .says("Ignored the filled columns `Type`");
}

#[test]
fn rounded_stations_are_matched_and_extra_ones_are_judged_or_skipped() {
    let asked = [0.0, std::f64::consts::TAU, 50.0, 100.0];
    let (result, run) = judged(plain(&asked));
    assert_result(&result, "pass", "");
    assert_eq!(result["expected"][1]["distance"], std::f64::consts::TAU);
    assert!(!run.stderr.contains("extra"));

    let more = plain(&[&asked[..], &[70.0, 130.0]].concat());
    let (result, run) = judged(&more);
    assert_result(&result, "pass", "");
    run.says("4 at the stations asked; 1 at extra stations, judged against the kernel; 1 at extra");
    let wrong = more.replace("500056.000", "500056.004");
    assert_result(
        &judged(wrong).0,
        "fail",
        "between 50 m and 70 m, in horizontal segment 1 (IfcLineSegment2D #",
    );
}

#[test]
fn only_a_rounded_station_may_slide_along_the_line() {
    let slid = |station: f64, by: f64| {
        let [e, n] = point(station + by);
        judged(plain(&EVERY_20) + &format!("{station},{e:.4},{n:.4}\n")).0["outcome"].take()
    };
    assert_eq!(slid(33.33, 0.004), "pass");
    assert_eq!(slid(33.33, 0.007), "fail");
    assert_eq!(slid(33.333, 0.004), "fail");
    assert_eq!(slid(33.0, 0.004), "fail");
}

#[test]
fn too_few_rows_never_pass() {
    assert_result(
        &judged(plain(&[0.0, 70.0, 100.0])).0,
        "unsupported",
        "none lies between 0 m and 70 m",
    );
    assert_result(
        &judged(plain(&EVERY_20[..4])).0,
        "fail",
        "stop short of the end at 100 m",
    );
    assert_result(&judged(plain(&[30.0])).0, "fail", "stop short");
    assert_result(&judged(plain(&[500.0])).0, "fail", "missing");
}

#[test]
fn swapped_axes_and_feet_are_named() {
    let swapped = plain(&EVERY_20).replace("Easting,Northing", "Northing,Easting");
    let result = judged(swapped).0;
    assert_result(&result, "fail", "has easting and northing swapped");
    assert_eq!(result["cause"], "Has easting and northing swapped");
    for station in [1.0, 0.3048] {
        let row = |s: f64, [e, n]: [f64; 2]| {
            format!("{:.3},{:.3},{:.3}", s / station, e / 0.3048, n / 0.3048)
        };
        let feet = format!("Station,Easting,Northing\n{}", rows(&EVERY_20, row));
        assert_eq!(judged(feet).0["cause"], "Gives feet for metres");
    }
    let shifted = plain(&EVERY_20).replace(",500", ",501");
    assert_result(&judged(shifted).0, "fail", "off from the first row on");
}

#[test]
fn one_table_may_hold_several_alignments_and_a_bad_row_costs_only_its_own() {
    let (scratch, [a, b]) = exported();
    let good = plain(&EVERY_20);
    for bad in ["#REF!", "500016,000"] {
        let bad = good.replace("500016.000", bad);
        scratch.write(
            "out/all.csv",
            format!("Alignment: {a}\n{bad}\nAlignment: {b}\n{good}Alignment: Mine\n{good}"),
        );
        let run = certify(&scratch)
            .exits(1)
            .says("Skipped 6 rows of no known case");
        assert_result(&run.json()["results"][0], "error", "all.csv:4: ");
        assert_result(&run.json()["results"][1], "pass", "");
    }
    scratch.write("out/all.csv", good);
    certify(&scratch)
        .exits(2)
        .says("all.csv:2: nothing says which alignment");
}

#[test]
fn the_name_of_the_drawing_does_not_overrule_that_of_the_file() {
    let (scratch, [a, b]) = exported();
    let title = format!("Drawing: {b}.dwg\n");
    let pages = [
        &title,
        &plain(&EVERY_20[..3]),
        &title,
        &plain(&EVERY_20[3..]),
    ];
    scratch.write(
        &format!("out/{a}.csv"),
        String::from_iter(pages.map(String::as_str)),
    );
    let results = certify(&scratch).json()["results"].take();
    assert_eq!(
        [&results[0]["outcome"], &results[1]["outcome"]],
        ["pass", "unsupported"]
    );
}

#[test]
fn a_workbook_has_a_sheet_for_each_alignment() {
    let (scratch, [a, b]) = exported();
    let good = plain(&[&EVERY_20[..], &[12.345]].concat());
    let bad = good.replace("500016.000", "n/a");
    scratch.write(
        "out/reports.xlsx",
        workbook(&[
            ("Cover", &worksheet("Made today")),
            (&a, &worksheet(&good)),
            (&b, &worksheet(&bad)),
        ]),
    );
    let run = certify(&scratch).says("Did not read out/reports.xlsx[Cover]");
    assert_result(&run.json()["results"][0], "pass", "");
    assert_result(
        &run.json()["results"][1],
        "error",
        &format!("reports.xlsx[{b}]:3: `n/a`"),
    );
}

#[test]
fn the_kernel_supplies_what_a_case_of_your_own_lacks_and_says_so() {
    let (scratch, _) = exported();
    let words = "the expected values of 2 cases are the kernel’s, not the oracle’s";
    scratch
        .run(&["certify", "--cases", "cases"])
        .exits(0)
        .prints(words);
    let record: Value = serde_json::from_str(&scratch.read("reports/reference.json")).unwrap();
    let result = &record["results"][1];
    assert_eq!(result["expected_by_kernel"], true);
    assert!((result["expected"][1]["x"].as_f64().unwrap() - 500_040.0).abs() < 1e-9);
    assert!(scratch.read("reports/index.html").contains(words));

    scratch.write("cases/roads.csv", ROAD.replace(",100,0 50", ",-100,0 50"));
    scratch.run(&["certify", "--cases", "cases"]).exits(2).says("roads.csv:3: case road/b@legacy: it has no expected values, and the kernel can supply none");
}

/// The report of a course's alignment at every 25 m and at its joints, from `eval`.
fn course_report(scratch: &Scratch, name: &str, flags: &[&str]) -> String {
    let file = format!("out/{name}.ifc");
    let table = scratch
        .run(&[&["eval", &file], flags].concat())
        .exits(0)
        .stdout;
    let header: Vec<&str> = table.lines().next().unwrap().split(',').collect();
    let at = |name| header.iter().position(|it| *it == name);
    let columns = [
        at("station").or(at("distance")),
        at("x"),
        at("y"),
        at("z"),
        at("cant_left"),
        at("cant_right"),
    ];
    let row = |line: &str| {
        let cells: Vec<&str> = line.split(',').collect();
        let rounded = |at: Option<usize>| {
            cells[at.unwrap()]
                .parse()
                .map_or(String::new(), |it: f64| format!("{it:.3}"))
        };
        columns.map(rounded).join(",") + "\n"
    };
    format!(
        "Station,Easting,Northing,Elevation,Cant left,Cant right\n{}",
        String::from_iter(table.lines().skip(1).map(row))
    )
}

#[test]
fn the_course_is_known_by_its_reports_and_is_the_scope_of_the_verdict() {
    let scratch = Scratch::new();
    scratch
        .run(&["export", "out", "--course"])
        .exits(0)
        .says("guide.txt");
    assert!(scratch.read("out/guide.txt").lines().count() <= 55);
    let stations = Vec::from_iter(
        (0..8)
            .map(|n| 250 + 50 * n)
            .chain((0..8).map(|n| 1000 + 50 * n))
            .map(|it| it.to_string()),
    )
    .join(",");
    for line in scratch.read("out/cases.csv").lines().skip(1) {
        let flags = match line.rsplit(',').next().unwrap() {
            name if name.starts_with("Post") => continue,
            name @ "Course-Layout-8" => (name, vec!["--station", &stations]),
            name @ "Course-Geometry-10" => (name, vec!["--step", "25", "--map"]),
            name => (name, vec!["--step", "25"]),
        };
        scratch.write(
            &format!("out/{}.csv", flags.0),
            course_report(&scratch, flags.0, &flags.1),
        );
    }
    let run = scratch
        .run(&["certify", "--results", "out", "--name", "Road CAD"])
        .exits(0);
    run.prints("passes what it supports: 27 of 35")
        .prints("Limits of this run: the course, not the whole suite; judged within 1 mm");
    assert!(
        scratch
            .read("reports/index.html")
            .contains("Scope: the course, not the whole suite")
    );
    assert!(
        scratch
            .read("reports/badges/road-cad.svg")
            .contains("the course")
    );

    let coarse = scratch.read("out/Course-Layout-1.csv");
    let shorten = |line: &str| {
        Vec::from_iter(line.split(',').map(|it| {
            it.parse()
                .map_or(it.to_owned(), |it: f64| format!("{it:.2}"))
        }))
        .join(",")
            + "\n"
    };
    scratch.write(
        "course_layout_1.txt",
        String::from_iter(coarse.lines().map(shorten)),
    );
    scratch
        .run(&[
            "certify",
            "--results",
            "course_layout_1.txt",
            "--case",
            "course/1-motorway@layout",
        ])
        .exits(1)
        .prints("report more decimals");
    scratch
        .run(&["certify", "--course"])
        .exits(0)
        .prints("reference passes the course.");
}
