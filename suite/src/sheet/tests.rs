use super::*;

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<(String, Option<f64>)>> {
    let sheet = Sheet::parse("t.csv", bytes.as_ref(), &["case", "x"])?;
    let row = |line: Line| Ok((line.text("case").to_owned(), line.value("x")?));
    sheet.lines().map(row).collect()
}

fn values(table: &str) -> Vec<f64> {
    read(table)
        .unwrap()
        .into_iter()
        .filter_map(|(_, x)| x)
        .collect()
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    read(bytes).unwrap_err().to_string()
}

#[test]
fn every_saved_form_gives_the_same_table() {
    let clean = "case,x\nBö,-1234.5\nb,\n";
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let forms: [Vec<u8>; 13] = [
        "\u{feff}case,x\r\nBö,-1234.5\r\nb,\r\n".into(),
        "case;x\rBö;-1234,5\rb;".into(),
        "sep=;\ncase;x\nBö;-1.234,5\nb;\n".into(),
        "X\tCASE\n−1 234,5\t Bö \n\tb\n".into(),
        "Results, day 2\n,\n\n Case ,x,,\n,,,\nBö,\"-1,234.5\",,\n\nb,,,\n".into(),
        "case,x\n# a note, with a comma, or two\nBö,\"-1234,5\"\ncase,x\nb\n\u{1a}".into(),
        ",case,x\n0,Bö,-1.2345E+03\n1,b,\n".into(),
        "case,x\nBö,-1234.5,\nb,,\n".into(),
        "case|x\nBö|-1'234.5\nb|\n".into(),
        b"case;x\nB\xf6;-1234,5\nb;\n".into(),
        utf16(
            "\u{feff}case\tx\r\nBö\t-1234,5\r\nb\t\r\n",
            u16::to_le_bytes,
        ),
        utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
    ];
    let wanted = vec![("Bö".to_owned(), Some(-1234.5)), ("b".to_owned(), None)];
    assert_eq!(read(clean).unwrap(), wanted);
    for form in forms {
        assert_eq!(
            read(&form).unwrap(),
            wanted,
            "{}",
            String::from_utf8_lossy(&form)
        );
    }
}

#[test]
fn three_digits_after_a_mark_follow_the_rest_of_the_table() {
    assert_eq!(values("case,x\na,1.250\n"), [1.25]);
    assert_eq!(values("case;x\na;1,250\nb;0,125\n"), [1.25, 0.125]);
    assert_eq!(values("case;x\n0+020,000;1,250\n"), [1.25]);
    assert_eq!(values("case;x\n0+020.000;1,250\nb;0,5\n"), [1.25, 0.5]);
    assert_eq!(values("case;x\na;1.250\nb;2.5\n"), [1.25, 2.5]);
    assert_eq!(values("case;x\na;1.250\nb;2.000,5\n"), [1250.0, 2000.5]);
    assert_eq!(values("case;x\na;1,250\nb;2,000,000\n"), [1250.0, 2e6]);
}

#[test]
fn what_could_mean_two_things_is_refused_with_its_line() {
    for table in [
        "case;x\n\na;1.250\n",
        "case;x\nb;2,5\na;1.250\n",
        "case,x\nb,1\na,\"1,250\"\n",
    ] {
        let message = refusal(table);
        assert!(message.starts_with("t.csv:3:"), "{message}");
        assert!(message.contains("may be 1.250 or 1250"), "{message}");
    }
}

#[test]
fn a_broken_table_is_refused_with_its_cause() {
    for (table, cause) in [
        (&b""[..], "no header row with the column `case`, `x`"),
        (b"case,y\n", "no header row with the column `x`"),
        (b"case,x,X\n", "`x` appears twice"),
        (b"case,x\na,1,5\n", "t.csv:2: the row has 3 cells"),
        (b"case,x,y\na,1,\nb,1,5,\n", "t.csv:3: the row has 4 cells"),
        (
            b"case,x\n\"a,1\nb,2\n",
            "t.csv:2: a quotation mark is never closed",
        ),
        (
            b"case,x\na,12 m\n",
            "`12 m` in the column `x` is not a number",
        ),
        (b"x,case\n#REF!,a\n", "`#REF!` in the column `x`"),
        (b"case,x\na,1.2.3\n", "is not a number"),
        (b"PK\x03\x04", "save the sheet as CSV"),
        (b"\xff\xfe\0\0c\0\0\0", "save it as CSV in UTF-8"),
    ] {
        assert!(refusal(table).contains(cause), "{}", refusal(table));
    }
}

#[test]
fn lists_of_numbers_are_rewritten_and_text_is_not() {
    let table = "a;b;c;d\n0,5 -1|1,250 2e3;IfcParameterValue(0,5);Km 3,2;!(1,2)\n";
    let sheet = Sheet::parse("t.csv", table.as_bytes(), &["a", "b"]).unwrap();
    let line = sheet.lines().next().unwrap();
    let cells = ["a", "b", "c", "d"].map(|column| line.with_plain_numbers(column).unwrap());
    assert_eq!(
        cells,
        [
            "0.5 -1|1.250 2e3",
            "IfcParameterValue(0.5)",
            "Km 3,2",
            "!(1,2)"
        ]
    );
}
