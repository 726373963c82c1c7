//! The folder of findings.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::fuzzing::differential::Finding;
use crate::output::{self, File, Folder};
use crate::sheet::{self, Line, Sheet};

const LIST: &str = "findings.csv";
/// For a run whose `--known` is [`LIST`].
const OTHER_LIST: &str = "latest-findings.csv";
pub(super) const CASE_TABLE: &str = "cases/found.csv";
const MANIFEST: &str = ".ifc-gauge-fuzz";

pub(super) struct Findings {
    out: PathBuf,
    folder: Folder,
    /// The name of this run's list.
    pub list: &'static str,
    /// Whether `--known` is an earlier list here. It then stays, and so do the files that it names.
    holds_known: bool,
}

impl Findings {
    /// Fails if a file that the run would replace is somebody's work.
    pub(super) fn open(out: &Path, known: Option<&Path>) -> Result<Self> {
        let mut folder = Folder::open(out, MANIFEST)?;
        adopt_without_manifest(&mut folder, out);
        let is_known =
            |name: &str| known.is_some_and(|it| output::is_same_file(it, &out.join(name)));
        let list = if is_known(LIST) { OTHER_LIST } else { LIST };
        output::check_writable(&out.join(list))?;
        let listed = folder.listed();
        let earlier = listed.iter().map(String::as_str);
        for path in earlier
            .filter(|path| !is_known(path))
            .chain([list, CASE_TABLE])
        {
            folder.check(path)?;
        }
        Ok(Self {
            out: out.into(),
            holds_known: is_known(LIST) || known.is_some_and(|known| folder.lists(known)),
            folder,
            list,
        })
    }

    pub(super) fn write(mut self, files: &[File]) -> Result<()> {
        // Only now are the names of the findings known, and a long search must not be lost over one.
        if let Err(refusal) = self.folder.check_all(files) {
            let spare = tempfile::Builder::new()
                .prefix("findings-")
                .tempdir_in(&self.out)?
                .keep();
            Folder::open(&spare, MANIFEST)?.add(files)?;
            let spare = spare.display();
            return Err(Error::new(format!(
                "{refusal}\nThis run's findings are in {spare}"
            )));
        }
        if self.holds_known {
            return self.folder.add(files);
        }
        self.folder.replace(files)?;
        match files {
            [_empty_list] => self.folder.remove_manifest(),
            _ => Ok(()),
        }
    }
}

/// Knows the files of an earlier run by their agreeing with one another.
fn adopt_without_manifest(folder: &mut Folder, out: &Path) {
    const LIST_HEADER: &str = "kind,known,inputs,file,seed,first_input,format,note";
    const CASE_HEADER: &str = "id,verdict,catches,clause,dialects,at,file,curve";
    let bytes = fs::read(out.join(LIST)).unwrap_or_default();
    let Ok(list) = Sheet::parse(LIST, &bytes, &["kind", "file"]) else {
        return;
    };
    let read = |name: &str| fs::read_to_string(out.join(name)).ok();
    for name in list.lines().map(|line| line.text("file")) {
        let Some(annotated) = read(name).filter(|it| it.contains("disagrees with ifc-gauge"))
        else {
            continue;
        };
        let plain = annotated
            .split_once("/*\n")
            .and_then(|(head, rest)| Some(format!("{head}{}", rest.split_once("*/\n")?.1)));
        folder.adopt(name, |_| true);
        folder.adopt(&format!("cases/{name}"), |bytes| {
            plain.is_some_and(|plain| plain.as_bytes() == bytes)
        });
    }

    let letters = |text: &str| -> String {
        let text = text.replace('µ', "u");
        text.chars().filter(char::is_ascii_alphanumeric).collect()
    };
    let has_our_note = |line: Line| {
        read(line.text("file")).is_none_or(|it| letters(&it).contains(&letters(line.text("note"))))
    };
    folder.adopt(LIST, |bytes| {
        // An empty list is written without a manifest to this day.
        sheet::is_as_written(bytes, LIST_HEADER, has_our_note)
            || sheet::is_as_written(bytes, &Finding::LIST_COLUMNS.join(","), has_our_note)
    });
    let is_finding = |line: Line| {
        let file = line.text("file");
        let id = file.strip_suffix(".ifc").map(|kind| format!("fuzz/{kind}"));
        id.as_deref() == Some(line.text("id")) && list.lines().any(|it| it.text("file") == file)
    };
    folder.adopt(CASE_TABLE, |bytes| {
        sheet::is_as_written(bytes, CASE_HEADER, is_finding)
    });
}
