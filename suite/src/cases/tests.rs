use super::Suite;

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
