//! Finding the tables that the user hands in.

use std::fs;
use std::path::{Path, PathBuf};

use super::columns;
use crate::error::{Error, Result};
use crate::protocol::Question;
use crate::sheet::{Sheet, workbook};
use crate::{mesh_files, questions};

/// What `export` writes beside the tables to fill in.
pub(crate) const INDEX: &str = "cases.csv";
pub(crate) const GUIDE: &str = "guide.txt";

/// With those that are refused by name, so that none is passed over in silence.
const EXTENSIONS: [&str; 7] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"];

/// Deeper than an export; links that loop end here.
const FOLDER_DEPTH: usize = 4;

/// A file, or one sheet of a workbook.
pub(super) struct Table {
    pub sheet: Sheet,
    /// Its sheet's name and its file's, either of which may name an alignment.
    pub labels: Vec<String>,
    /// Whether it has the name of a table that `export` writes.
    pub is_exported: bool,
}

/// The tables in a file or below a folder.
#[derive(Default)]
pub(crate) struct Tables {
    pub(super) tables: Vec<Table>,
    /// Why a file or a sheet was not read.
    pub(super) unread: Vec<String>,
    /// The same file or folder, if it holds meshes.
    pub(super) meshes: Option<PathBuf>,
}

impl Tables {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let mut files = Vec::new();
        let meshes = mesh_files::are_in(path)?.then(|| path.to_owned());
        if path.is_dir() {
            walk(path, 0, &mut files)?;
        } else if meshes.is_none() {
            files.push(path.to_owned());
        }
        let forms = Question::ALL.map(|question| questions::of(question).form());
        let is_exported = |file: &Path| forms.iter().any(|form| file == path.join(form.table));
        files.sort_by_key(|file| (!is_exported(file), file.clone()));
        let mut tables = Self {
            meshes,
            ..Self::default()
        };
        for file in &files {
            let bytes = fs::read(file).map_err(|e| Error::io("read", file, e))?;
            let within = file.strip_prefix(path).ok().filter(|_| file != path);
            let label = within.unwrap_or(file).display().to_string();
            match tables.add(
                &file.display().to_string(),
                &label,
                &bytes,
                is_exported(file),
            ) {
                Err(why) if file == path || is_exported(file) => return Err(why),
                Err(why) => tables.unread.push(why.to_string()),
                Ok(()) => {}
            }
        }
        if tables.tables.is_empty() && tables.meshes.is_none() {
            let none = format!("{} holds no table of results", path.display());
            return Err(Error::new(
                [vec![none], tables.unread].concat().join("\n  "),
            ));
        }
        Ok(tables)
    }

    /// Adds a file, which `name` stands for in messages. Fails if it holds no table.
    pub(crate) fn add(
        &mut self,
        name: &str,
        label: &str,
        bytes: &[u8],
        is_exported: bool,
    ) -> Result<()> {
        let table = |name: &str, bytes: &[u8], labels: &[&str]| -> Result<Table> {
            Ok(Table {
                sheet: Sheet::parse_report(name, bytes, &["x", "y"], columns::names)?,
                labels: labels.iter().copied().map(String::from).collect(),
                is_exported,
            })
        };
        if !workbook::is_workbook(bytes) {
            self.tables.push(table(name, bytes, &[label])?);
            return Ok(());
        }
        let (before, mut unread) = (self.tables.len(), Vec::new());
        for (title, text) in workbook::sheets(name, bytes)? {
            match table(&format!("{name}[{title}]"), &text, &[&title, label]) {
                Ok(table) => self.tables.push(table),
                Err(_) if text.is_empty() => {}
                Err(why) => unread.push(why.to_string()),
            }
        }
        if self.tables.len() == before {
            let empty = || format!("{name}: the workbook is empty");
            return Err(Error::new(unread.into_iter().next().unwrap_or_else(empty)));
        }
        self.unread.append(&mut unread);
        Ok(())
    }
}

fn walk(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> Result<()> {
    let failed = |e| Error::io("read the folder", folder, e);
    for entry in fs::read_dir(folder).map_err(failed)? {
        let path = entry.map_err(failed)?.path();
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let extension = name.rsplit_once('.').map_or("", |(_, it)| it);
        let is_ours = [INDEX, GUIDE, mesh_files::NOTE_FILE, "manifest.txt"]
            .contains(&name.as_str())
            || name.ends_with(".baseline.csv");
        // Spreadsheets leave lock files beside a table that is open.
        if name.starts_with(['.', '~']) || is_ours {
            continue;
        }
        if path.is_dir() && depth < FOLDER_DEPTH {
            walk(&path, depth + 1, files)?;
        } else if path.is_file() && EXTENSIONS.contains(&extension) {
            files.push(path);
        }
    }
    Ok(())
}
