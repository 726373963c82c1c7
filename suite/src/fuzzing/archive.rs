//! Files that are zip archives.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// An archive of these paths and contents.
pub(super) fn zipped(members: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let pack = || {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for (path, content) in members {
            archive.start_file(path.as_ref(), SimpleFileOptions::default())?;
            archive.write_all(content.as_ref())?;
        }
        archive.finish()
    };
    pack().expect("an archive fits in memory").into_inner()
}

/// The XML of a sheet with the cells of a plain CSV table, as numbers wherever they can be.
pub fn worksheet(table: &str) -> Vec<u8> {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(number) => format!("<c><v>{number}</v></c>"),
        Err(_) => format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let row = |line: &str| {
        format!(
            "<row>{}</row>",
            String::from_iter(line.split(',').map(cell))
        )
    };
    let rows = String::from_iter(table.lines().map(row));
    format!("<worksheet><sheetData>{rows}</sheetData></worksheet>").into()
}

/// An .xlsx file with these names and XML texts as its sheets.
pub fn workbook(sheets: &[(&str, &[u8])]) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut names, mut targets) = (String::new(), String::new());
    let mut members: Vec<(String, Vec<u8>)> = Vec::new();
    for (n, (name, xml)) in sheets.iter().enumerate() {
        members.push((format!("xl/worksheets/{n}.xml"), xml.to_vec()));
        names += &format!("<sheet name='{name}' r:id='r{n}'/>");
        targets += &format!(
            "<Relationship Id='r{n}' Type='{RELATIONS}/worksheet' Target='worksheets/{n}.xml'/>"
        );
    }
    let main = format!(
        "<Relationship Id='r' Type='{RELATIONS}/officeDocument' Target='xl/workbook.xml'/>"
    );
    let list = format!("<workbook xmlns:r='{RELATIONS}'><sheets>{names}</sheets></workbook>");
    let [main, targets] = [main, targets].map(|it| format!("<Relationships>{it}</Relationships>"));
    let index = [
        ("_rels/.rels", main),
        ("xl/workbook.xml", list),
        ("xl/_rels/workbook.xml.rels", targets),
    ];
    members.extend(index.map(|(path, xml)| (path.into(), xml.into())));
    zipped(&members)
}
