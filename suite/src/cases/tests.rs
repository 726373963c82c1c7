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
