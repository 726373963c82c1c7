//! Finding the case tables, in the binary or in a folder, and joining them with their expected values.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;
use std::{fs, io};

use super::expected::{Expected, FORMAT, NO_VALUES};
use super::{Case, Row, Verdict, by_kernel};
use crate::cases::{Doubt, DoubtReading};
use crate::embedded;
use crate::error::{Error, Result};
use crate::sheet::Sheet;

const READINGS: &str = "readings.csv";

/// The built-in folder that holds the course, which is no part of the suite.
const COURSE: &str = "course/";

/// Deeper than any real folder of cases; links that loop end here.
const FOLDER_DEPTH: usize = 16;

/// All the cases of a folder, in the order of their tables.
pub(crate) struct Suite {
    /// Those for readers.
    pub cases: Vec<Case>,
    /// Those for writers.
    pub designs: Vec<Case>,
    pub doubts: Vec<Doubt>,
}

impl Suite {
    pub(crate) fn embedded() -> Result<Self> {
        Self::load(None)
    }

    /// The cases below a folder, or else the embedded ones.
    pub(crate) fn load(folder: Option<&Path>) -> Result<Self> {
        match folder {
            Some(folder) => Self::read(Source::Folder(folder)),
            None => Self::built_in(false),
        }
    }

    /// The few alignments that the user of a closed program imports (docs/closed-programs.md).
    pub(crate) fn course() -> Result<Self> {
        let mut suite = Self::built_in(true)?;
        suite
            .cases
            .iter_mut()
            .for_each(|case| case.is_of_course = true);
        Ok(suite)
    }

    fn built_in(is_course: bool) -> Result<Self> {
        let mut files = embedded::CASES.to_vec();
        files.retain(|(path, _)| path.starts_with(COURSE) == is_course);
        Self::from_files(&files)
    }

    /// The cases of files in memory, each given with its path.
    pub(crate) fn from_files(files: &[(&str, &[u8])]) -> Result<Self> {
        Self::read(Source::Files(files))
    }

    fn read(source: Source) -> Result<Self> {
        let files = source.list()?;
        let (mut cases, mut solids) = (Vec::new(), Vec::new());
        for table in files.iter().filter(|name| is_case_table(name)) {
            let wanted = format!("{}.expected.csv", &table[..table.len() - ".csv".len()]);
            let expected = match files.iter().find(|name| name.eq_ignore_ascii_case(&wanted)) {
                Some(name) => Expected::parse(&source.show(name), &source.read(name)?)?,
                None => Expected::default(),
            };
            let is_own = matches!(source, Source::Folder(_));
            for row in rows(source, table)? {
                let of_row = in_each_dialect(row, &expected, &source.show(&wanted), is_own);
                solids.extend(as_solids(&of_row[0]));
                cases.extend(of_row);
            }
        }
        solids.sort_by_key(|case| case.row.solid);
        cases.extend(solids);
        if cases.is_empty() {
            return Err(Error::new(format!(
                "{} holds no case table with a row",
                source.show("")
            )));
        }
        check_ids(&cases)?;
        let has_readings = files.iter().any(|name| name == READINGS);
        let doubts = doubts(if has_readings { source } else { EMBEDDED })?;
        let (designs, cases) = cases.into_iter().partition(Case::is_design);
        Ok(Self {
            cases,
            designs,
            doubts,
        })
    }
}

fn is_case_table(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path).to_ascii_lowercase();
    name.ends_with(".csv") && !name.ends_with(".expected.csv") && name != READINGS
}

fn rows(source: Source, table: &str) -> Result<Vec<Row>> {
    let sheet = Sheet::parse(
        &source.show(table),
        &source.read(table)?,
        &["id", "verdict"],
    )?;
    sheet.check_format(FORMAT)?;
    let read_file = |name: &str| source.read(&beside(table, name));
    sheet
        .lines()
        .map(|line| Row::parse(line, read_file))
        .collect()
}

/// The path of a file that is named relative to a table.
fn beside(table: &str, file: &str) -> String {
    if Path::new(file).is_absolute() {
        return file.to_owned();
    }
    let mut parts: Vec<&str> = table.split('/').collect();
    parts.pop();
    for part in file.split(['/', '\\']) {
        match part {
            "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// The kernel supplies the values that a valid case of the user's own lacks.
fn in_each_dialect(row: Row, expected: &Expected, expected_name: &str, is_own: bool) -> Vec<Case> {
    let row = Arc::new(row);
    let case = |&dialect| {
        let open_by = row.open_in.get(&dialect);
        let verdict = open_by.map_or(row.verdict, |_| Verdict::Open);
        let readings = match verdict {
            Verdict::Invalid => Ok(Vec::new()),
            _ => expected.readings(&row, dialect, verdict),
        };
        let advice = |why| format!("{why} in {expected_name}; run the oracle (`just oracle`)");
        let is_expected_by_kernel =
            is_own && verdict == Verdict::Valid && readings == Err(NO_VALUES);
        let mut case = Case {
            name: format!("{}@{dialect}", row.id),
            row: Arc::clone(&row),
            dialect,
            verdict,
            doubt: open_by.or(row.doubt.as_ref()).cloned(),
            unready: readings.as_ref().err().map(advice),
            readings: readings.unwrap_or_default(),
            is_expected_by_kernel,
            is_of_course: false,
            rendered: Arc::default(),
        };
        if is_expected_by_kernel {
            let reading = by_kernel::reading(&case);
            let advice = |why| format!("{NO_VALUES}, and the kernel can supply none: {why}");
            case.unready = reading.as_ref().err().map(advice);
            case.readings = Vec::from_iter(reading);
        }
        case
    };
    row.dialects.iter().map(case).collect()
}

/// The solids that are made of a curve, each in every release that can hold it.
fn as_solids(curve: &Case) -> Vec<Case> {
    let mut cases = Vec::new();
    for form in &curve.row.solids {
        let row = Arc::new(form.row(&curve.row));
        cases.extend(row.dialects.iter().map(|&dialect| Case {
            name: format!("{}@{dialect}", row.id),
            row: Arc::clone(&row),
            dialect,
            verdict: row.verdict,
            doubt: row.doubt.clone(),
            unready: curve.unready.clone(),
            readings: form.readings(&curve.readings),
            is_expected_by_kernel: curve.is_expected_by_kernel,
            is_of_course: false,
            rendered: Arc::default(),
        }));
    }
    cases
}

fn check_ids(cases: &[Case]) -> Result<()> {
    let mut rows = HashMap::new();
    for row in cases.iter().map(|case| &case.row) {
        let first = *rows.entry(&row.id).or_insert(row);
        if !Arc::ptr_eq(first, row) {
            let (here, id, there) = (&row.place, &row.id, &first.place);
            return Err(Error::new(format!(
                "{here}: the id {id} is already taken, at {there}"
            )));
        }
    }
    Ok(())
}

fn doubts(source: Source) -> Result<Vec<Doubt>> {
    let sheet = Sheet::parse(
        &source.show(READINGS),
        &source.read(READINGS)?,
        &["doubt", "reading"],
    )?;
    let mut doubts: Vec<Doubt> = Vec::new();
    for line in sheet.lines() {
        let text = |column| line.text(column).to_owned();
        let reading = DoubtReading {
            name: text("reading"),
            description: text("description"),
        };
        match doubts
            .iter_mut()
            .find(|doubt| doubt.id == line.text("doubt"))
        {
            Some(doubt) => doubt.readings.push(reading),
            None => doubts.push(Doubt {
                id: text("doubt"),
                title: text("title"),
                readings: vec![reading],
            }),
        }
    }
    Ok(doubts)
}

/// A folder, or files in memory. Paths are relative and use `/`.
#[derive(Clone, Copy)]
enum Source<'a> {
    Folder(&'a Path),
    Files(&'a [(&'a str, &'a [u8])]),
}

const EMBEDDED: Source = Source::Files(embedded::CASES);

impl Source<'_> {
    fn list(self) -> Result<Vec<String>> {
        let folder = match self {
            Self::Folder(folder) => folder,
            Self::Files(files) => {
                return Ok(files.iter().map(|(name, _)| (*name).to_owned()).collect());
            }
        };
        let mut files = Vec::new();
        walk(folder, "", &mut files).map_err(|e| Error::io("read the folder", folder, e))?;
        files.sort();
        Ok(files)
    }

    fn read(self, name: &str) -> Result<Vec<u8>> {
        match self {
            Self::Folder(folder) => {
                let path = folder.join(name);
                fs::read(&path).map_err(|e| Error::io("read", &path, e))
            }
            Self::Files(files) => {
                let file = files.iter().find(|(path, _)| *path == name);
                let missing = || Error::new(format!("there is no file {}", self.show(name)));
                file.map(|(_, bytes)| bytes.to_vec()).ok_or_else(missing)
            }
        }
    }

    fn show(self, name: &str) -> String {
        let folder = match self {
            Self::Folder(folder) => folder,
            Self::Files(_) => Path::new("cases"),
        };
        folder.join(name).display().to_string()
    }
}

fn walk(folder: &Path, prefix: &str, files: &mut Vec<String>) -> io::Result<()> {
    if prefix.matches('/').count() > FOLDER_DEPTH {
        return Err(io::Error::other(format!(
            "folders nest more than {FOLDER_DEPTH} deep"
        )));
    }
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        // Spreadsheets leave lock files beside a table that is open.
        if name.starts_with(['.', '~']) {
            continue;
        }
        if entry.path().is_dir() {
            walk(&entry.path(), &format!("{prefix}{name}/"), files)?;
        } else {
            files.push(format!("{prefix}{name}"));
        }
    }
    Ok(())
}
