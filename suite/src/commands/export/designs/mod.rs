//! `ifc-gauge export --designs`: each design as LandXML and as a plain table, with an index and a guide.

mod landxml;

use std::path::Path;

use crate::cases::Case;
use crate::error::{Error, Result};
use crate::output::{self, File, Folder};
use crate::protocol::Question;
use crate::protocol::design::Entries;
use crate::{questions, sheet, text};

const GUIDE: &str = "README.txt";
const MANIFEST: &str = ".ifc-gauge-designs";
const INDEX_COLUMNS: [&str; 6] = ["case", "level", "landxml", "table", "save_as", "note"];

pub(super) fn write(designs: &[Case], out: &Path) -> Result<()> {
    if designs.is_empty() {
        return Err(Error::new("the case tables hold no design"));
    }
    let (mut files, mut index) = (Vec::new(), Vec::new());
    for case in designs {
        case.check()?;
        let Some(design) = case.design()? else {
            continue;
        };
        let [xml, table, ifc] = ["xml", "csv", "ifc"].map(|it| format!("{}.{it}", design.name));
        files.push(File::new(&table, Entries::of(&design).to_csv()?));
        let (xml, note) = match landxml::write(&design) {
            Ok(text) => {
                files.push(File::new(&xml, text));
                (xml, String::new())
            }
            Err(what) => {
                let note = format!("LandXML cannot express {what}; enter it from the table");
                (String::new(), note)
            }
        };
        let level = case.row.level.name().to_owned();
        index.push([case.name.clone(), level, xml, table, ifc, note]);
    }
    let without_xml = index.iter().filter(|row| row[2].is_empty()).count();
    let index_name = questions::of(Question::Writing).form().table;
    files.push(File::new(index_name, sheet::write(INDEX_COLUMNS, index)?));
    files.push(File::new(GUIDE, include_str!("guide.txt")));
    Folder::open(out, MANIFEST)?.add(&files)?;
    let exception = match without_xml {
        0 => String::new(),
        some => format!(" LandXML cannot express {some} of them, which come as tables alone."),
    };
    output::message(format_args!(
        "Wrote {} to {}.{exception} {GUIDE} says what to do. Save an IFC file beside each, and run\n  ifc-gauge certify --written {}",
        text::count(designs.len(), "design"),
        out.display(),
        text::shell_word(&out.display().to_string())
    ));
    Ok(())
}
