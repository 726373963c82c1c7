//! One row of a case table.

use std::collections::BTreeMap;

use super::render::ABOUT_THE_CASE;
use super::{Dialect, Level, SolidForm, Verdict};
use crate::error::Result;
use crate::protocol::{FileFormat, Question};
use crate::sheet::Line;

/// The file that a row names.
#[derive(Clone)]
pub(crate) struct CaseFile {
    pub bytes: Vec<u8>,
    pub format: FileFormat,
    pub curve: u64,
}

/// A case as it is written, before it is rendered in its dialects.
#[derive(Clone)]
pub(crate) struct Row {
    /// `table:line`, for messages.
    pub place: String,
    pub id: String,
    pub verdict: Verdict,
    pub question: Question,
    pub level: Level,
    pub catches: String,
    pub mistake: String,
    pub clause: String,
    pub tags: Vec<String>,
    pub rule: Option<String>,
    pub doubt: Option<String>,
    /// The first is the one that the case is written in.
    pub dialects: Vec<Dialect>,
    /// The doubt that leaves the case open in a dialect.
    pub open_in: BTreeMap<Dialect, String>,
    pub at: Vec<f64>,
    /// Every cell that is not empty, by lower-case column, with numbers in plain notation.
    pub cells: BTreeMap<String, String>,
    /// The cells that describe the file, by their titles as written.
    pub attributes: BTreeMap<String, String>,
    pub file: Option<CaseFile>,
    /// The solids to make of its curve. Each gets a row of its own, which has it as `solid`.
    pub solids: Vec<SolidForm>,
    pub solid: Option<SolidForm>,
}

impl Row {
    /// `read_file` fetches a file that the row names.
    pub(super) fn parse(line: Line, read_file: impl Fn(&str) -> Result<Vec<u8>>) -> Result<Self> {
        let mut cells = BTreeMap::new();
        let mut attributes = BTreeMap::new();
        for (column, title) in line.filled() {
            let is_about_the_case = ABOUT_THE_CASE.contains(&column);
            let cell = if is_about_the_case && column != "at" {
                line.text(column).to_owned()
            } else {
                line.with_plain_numbers(column)?
            };
            if !is_about_the_case {
                attributes.insert(title.to_owned(), cell.clone());
            }
            cells.insert(column.to_owned(), cell);
        }
        let text = |column| line.text(column).to_owned();
        let tags: Vec<String> = line
            .text("tags")
            .split_whitespace()
            .map(String::from)
            .collect();
        let row = Self {
            place: line.place(),
            id: id(line)?,
            verdict: verdict(line)?,
            catches: text("catches"),
            mistake: text("mistake").to_lowercase(),
            clause: text("clause"),
            question: question(line)?,
            level: level(line, &tags)?,
            tags,
            rule: cells.get("rule").cloned(),
            doubt: cells.get("doubt").cloned(),
            dialects: dialects(line)?,
            open_in: open_in(line)?,
            at: distances(line, cells.get("at"))?,
            file: file(line, read_file)?,
            solids: solids(line)?,
            solid: None,
            cells,
            attributes,
        };
        row.check()
            .map_err(|why| line.error(format_args!("case {} {why}", row.id)))?;
        Ok(row)
    }

    fn check(&self) -> Result<(), &'static str> {
        let is_plain = self.verdict == Verdict::Valid && self.open_in.is_empty();
        match self.verdict {
            _ if self.question == Question::Writing => {
                (is_plain && self.file.is_none() && self.dialects == [Dialect::Layout])
                    .then_some(())
                    .ok_or("is a design, so it is valid, in the dialect layout, and has no `file`")
            }
            _ if self.file.is_none() && self.entity().is_none() => {
                Err("needs an `entity` or a `file`")
            }
            _ if self
                .open_in
                .keys()
                .any(|dialect| !self.dialects.contains(dialect)) =>
            {
                Err("is `open_in` a dialect that is not among its `dialects`")
            }
            _ if self.question == Question::Solid => {
                Err("cannot ask for a solid; name its forms in the column `solids`")
            }
            _ if !self.solids.is_empty()
                && (self.verdict != Verdict::Valid
                    || self.file.is_some()
                    || self.dialects != [Dialect::Curve]) =>
            {
                Err("has `solids`, and so must be a valid `entity` in the dialect `curve` alone")
            }
            _ if self.question != Question::Curve
                && (self.file.is_none() || self.dialects.len() > 1) =>
            {
                Err("asks about more than a curve, and needs a `file` and one dialect")
            }
            Verdict::Invalid if self.rule.is_none() => Err("is invalid, and needs a `rule`"),
            Verdict::Open if self.doubt.is_none() => Err("is open, and needs a `doubt`"),
            _ => Ok(()),
        }
    }

    pub(crate) fn entity(&self) -> Option<&str> {
        self.cells.get("entity").map(String::as_str)
    }
}

/// An id becomes a path and a word of a command, so its letters are few.
fn id(line: Line) -> Result<String> {
    let allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-';
    let is_word =
        |part: &str| !part.is_empty() && !part.starts_with('-') && part.chars().all(allowed);
    match line.text("id") {
        "" => Err(line.error("the row has no `id`")),
        id if id.split('/').all(is_word) => Ok(id.to_owned()),
        _ => Err(line.cell_error(
            "id",
            "is not like `group/name`, in lower case, digits and hyphens",
        )),
    }
}

fn verdict(line: Line) -> Result<Verdict> {
    [Verdict::Valid, Verdict::Invalid, Verdict::Open]
        .into_iter()
        .find(|verdict| verdict.name().eq_ignore_ascii_case(line.text("verdict")))
        .ok_or_else(|| line.cell_error("verdict", "is not valid, invalid or open"))
}

fn question(line: Line) -> Result<Question> {
    match line.text("question") {
        "" => Ok(Question::Curve),
        name => Question::ALL
            .into_iter()
            .chain([Question::Writing])
            .find(|question| question.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                line.cell_error(
                    "question",
                    format_args!(
                        "is not one of {}, writing",
                        Question::ALL.map(Question::name).join(", ")
                    ),
                )
            }),
    }
}

fn level(line: Line, tags: &[String]) -> Result<Level> {
    match line.text("level") {
        "" => Ok(Level::of_tags(tags)),
        name => Level::ALL
            .into_iter()
            .find(|level| level.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| line.cell_error("level", "is not core, edge or extreme")),
    }
}

fn dialects(line: Line) -> Result<Vec<Dialect>> {
    let mut dialects = Vec::new();
    for name in line.text("dialects").split_whitespace() {
        let dialect = Dialect::parse(name).map_err(|why| line.error(why))?;
        if !dialects.contains(&dialect) {
            dialects.push(dialect);
        }
    }
    if dialects.is_empty() {
        return Err(line.error("the row has no `dialects`; use legacy, layout, geometry or curve"));
    }
    Ok(dialects)
}

fn solids(line: Line) -> Result<Vec<SolidForm>> {
    let words = line.text("solids").split_whitespace();
    words
        .map(|word| SolidForm::parse(word).map_err(|why| line.error(why)))
        .collect()
}

fn open_in(line: Line) -> Result<BTreeMap<Dialect, String>> {
    let entry = |word: &str| {
        let (dialect, doubt) = word.split_once(':')?;
        Some((Dialect::parse(dialect).ok()?, doubt.to_owned()))
    };
    let entries: Option<_> = line.text("open_in").split_whitespace().map(entry).collect();
    entries.ok_or_else(|| line.cell_error("open_in", "is not like `legacy:U10 geometry:U15`"))
}

fn distances(line: Line, cell: Option<&String>) -> Result<Vec<f64>> {
    let words = cell.into_iter().flat_map(|cell| cell.split_whitespace());
    let finite = |word: &str| word.parse().ok().filter(|value: &f64| value.is_finite());
    let distances: Option<_> = words.map(finite).collect();
    distances.ok_or_else(|| line.cell_error("at", "is not a list of numbers separated by spaces"))
}

fn file(line: Line, read_file: impl Fn(&str) -> Result<Vec<u8>>) -> Result<Option<CaseFile>> {
    let name = line.text("file");
    if name.is_empty() {
        return Ok(None);
    }
    let curve = line.text("curve").trim_start_matches('#').parse();
    let is_xml = name.to_lowercase().ends_with("xml");
    Ok(Some(CaseFile {
        bytes: read_file(name).map_err(|why| line.error(why))?,
        format: if is_xml {
            FileFormat::Xml
        } else {
            FileFormat::Spf
        },
        curve: curve.map_err(|_| line.cell_error("curve", "is not an instance number"))?,
    }))
}
