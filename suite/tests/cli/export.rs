//! `export`, and `certify --results` on what it wrote.

use std::fs;

use crate::support::{Run, Scratch, package_path};

fn filled() -> String {
    fs::read_to_string(package_path("tests/formats/v1/results.csv")).unwrap()
}

fn certify(table: impl AsRef<[u8]>) -> Run {
    let scratch = Scratch::with_cases();
    scratch.write("filled.csv", table);
    scratch.run(&[
        "certify",
        "--cases",
        "cases",
        "--results",
        "filled.csv",
        "--format",
        "json",
    ])
}

/// The outcomes of the four valid cases.
fn outcomes(table: impl AsRef<[u8]>) -> Vec<String> {
    let results = certify(table).json()["results"].take();
    (0..4)
        .map(|n| results[n]["outcome"].as_str().unwrap().to_owned())
        .collect()
}

/// The filled table with `change` applied to the cells of each row of a case.
fn changed(case: &str, change: impl Fn(&mut Vec<&str>)) -> String {
    let row = |line: &str| {
        let mut cells: Vec<&str> = line.split(',').collect();
        if cells[0] == case {
            change(&mut cells);
        }
        cells.join(",") + "\n"
    };
    filled().lines().map(row).collect()
}

#[test]
fn a_table_filled_from_eval_passes() {
    let scratch = Scratch::with_cases();
    scratch
        .run(&["export", "out", "--cases", "cases"])
        .exits(0)
        .says("5 IFC files");
    assert!(
        scratch
            .read("out/cases.csv")
            .contains(",invalid,positive-measure,curve,IFC4X3_ADD2,\n")
    );
    let blank = scratch.read("out/results.csv");
    let (header, rows) = blank.split_once('\n').unwrap();
    assert_eq!(
        header,
        "case,file,curve,distance,x,y,z,cant_left,cant_right,name"
    );
    let results = [
        "certify",
        "--cases",
        "cases",
        "--results",
        "out/results.csv",
        "--name",
        "Road CAD",
    ];
    scratch
        .run(&results)
        .exits(1)
        .prints("not shown to conform");

    let mut table = format!("{header}\n");
    for row in rows.lines() {
        let cells: Vec<&str> = row.split(',').collect();
        let eval = [
            "eval",
            &format!("out/{}", cells[1]),
            "--curve",
            cells[2],
            "--at",
            cells[3],
        ];
        let output = scratch.run(&eval).exits(0).stdout;
        let values: Vec<&str> = output.lines().nth(1).unwrap().split(',').collect();
        table += &([&cells[..4], &values[2..5], &values[10..12]]
            .concat()
            .join(",")
            + "\n");
    }
    scratch.write("out/results.csv", &table);
    scratch
        .run(&results)
        .exits(0)
        .prints("Road CAD passes every valid case that was run.")
        .prints("direction and bank not judged");
    assert!(scratch.path("reports/road-cad.json").exists());

    scratch
        .run(&["export", "out", "--cases", "cases"])
        .exits(2)
        .says("holds somebody's work");
    assert_eq!(scratch.read("out/results.csv"), table);
}

#[test]
fn a_spreadsheet_may_have_saved_the_table() {
    let reversed = |line: &str| line.rsplit(',').collect::<Vec<_>>().join("\t") + "\r\n";
    let tabs: String = filled().to_uppercase().lines().map(reversed).collect();
    let utf16 = format!("\u{feff}{tabs}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let semicolons = filled().replace(',', ";").replace('.', ",");
    let rounded = filled()
        .replace("3.141592653589793", "3.141592654")
        .into_bytes();
    for table in [
        utf16,
        [b"Pr\xfcfung\n;;\n", semicolons.as_bytes()].concat(),
        rounded,
    ] {
        assert_eq!(outcomes(table), ["pass"; 4]);
    }
}

#[test]
fn a_blank_case_is_unsupported_and_a_partly_blank_one_does_not_pass() {
    let cant = |change: fn(&mut Vec<&str>)| outcomes(changed("cant/ramp@legacy", change)).remove(3);
    assert_eq!(cant(|cells| cells[4..].fill("")), "unsupported");
    assert_eq!(cant(|cells| cells[7..].fill("")), "unsupported");
    assert_eq!(cant(|cells| cells[6] = ""), "fail");
    assert_eq!(cant(|cells| cells[8] = ""), "fail");
    assert_eq!(cant(|cells| cells[4..].fill("NaN")), "fail");
    assert_eq!(
        cant(|cells| cells.retain({
            let keep = cells[3] != "35";
            move |_| keep
        })),
        "fail"
    );
}

#[test]
fn a_bad_row_costs_its_case_and_not_the_run() {
    let cant = |change: fn(&mut Vec<&str>)| {
        let table = changed("cant/ramp@legacy", change);
        let outcomes = outcomes(&table);
        assert_eq!(outcomes[..3], ["pass"; 3]);
        (outcomes[3].clone(), certify(table))
    };
    let (outcome, run) = cant(|cells| cells[0] = "cant/other@legacy");
    assert_eq!(outcome, "unsupported");
    run.says("filled.csv:10: `cant/other@legacy`");
    assert_eq!(cant(|cells| cells[3] = "11").0, "fail");
    assert_eq!(cant(|cells| cells[3] = "10").0, "fail");
    let (outcome, run) = cant(|cells| cells[5] = "#REF!");
    assert_eq!(outcome, "error");
    run.exits(1)
        .prints("filled.csv:10: `#REF!` in the column `y` is not a number");
}
