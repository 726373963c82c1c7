//! What findings are grouped by, and the list of kinds that are already known.

use std::fmt;
use std::fs;
use std::path::Path;

use crate::diagnosis::Deviations;
use crate::error::{Error, Result};
use crate::fuzzing::generate::Input;
use crate::judgement::Judgement;
use crate::record::{Flaw, Outcome};
use crate::sheet::Sheet;

/// The newest version of `findings.csv`, and so of a list of known kinds.
pub(super) const FORMAT: u32 = 1;

/// A file's name may have 255 bytes.
const LONGEST_SLUG: usize = 200;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FindingKind {
    /// The dialect, the features that shrinking could not remove, and the symptom, each in a word.
    words: Vec<String>,
    /// The name of the confirmed deviation that explains it.
    pub deviation: Option<String>,
}

impl FindingKind {
    pub(super) fn of(input: &Input, judgement: &Judgement, deviation: Option<String>) -> Self {
        let words = [input.dialect.name()].into_iter().chain(input.features());
        Self {
            words: words.map(String::from).chain(symptom(judgement)).collect(),
            deviation,
        }
    }

    /// For a file name or a case id.
    pub(crate) fn slug(&self) -> String {
        let parts = self.deviation.iter().chain(&self.words).map(String::as_str);
        let mut slug = parts.collect::<Vec<_>>().join("-");
        slug.truncate(LONGEST_SLUG);
        slug
    }

    /// Whether it has the other's deviation, or else all of its words.
    pub(super) fn may_shrink_to(&self, other: &Self) -> bool {
        // Every curve can be shrunk to a line, and only then has that word.
        let has = |word: &String| word == "line" || self.words.contains(word);
        self.deviation == other.deviation
            && (self.deviation.is_some() || other.words.iter().all(has))
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.words.join(" "))
    }
}

/// `None` unless the judgement counts against the implementation.
pub(super) fn symptom(judgement: &Judgement) -> Option<String> {
    let word = match (judgement.outcome, judgement.flaw) {
        (Outcome::Error | Outcome::Timeout, _) => judgement.outcome.name(),
        (_, None) => return None,
        (_, Some(Flaw::Off(quantity))) => return Some(format!("wrong-{}", quantity.name())),
        (_, Some(Flaw::Missing(quantity))) => return Some(format!("no-{}", quantity.name())),
        (_, Some(Flaw::PointCount)) => "wrong-count",
        (_, Some(Flaw::WrongEnds)) => "wrong-ends",
        (_, Some(Flaw::Backwards | Flaw::DoublesBack)) => "wrong-sense",
        (_, Some(Flaw::SinglePrecision)) => "single-precision",
        (_, Some(Flaw::Uncovered)) => "uncovered",
        (_, Some(Flaw::OpenEnds)) => "open-ends",
        (_, Some(Flaw::StrayTriangles)) => "stray-triangles",
        (_, Some(Flaw::TooFewChords)) => "few-chords",
        (_, Some(Flaw::RejectsValid | Flaw::FalseAlarm | Flaw::AcceptsInvalid)) => "rejected",
        (_, Some(Flaw::InvalidFile | Flaw::LayersDisagree)) => "written",
    };
    Some(word.into())
}

/// The rows of a table of known findings.
#[derive(Debug, Default)]
pub(crate) struct Known {
    /// Names, each with its place in the table. One covers the findings that it explains, and no other.
    deviations: Vec<(String, String)>,
    /// Each covers every kind that has all of its words.
    kinds: Vec<Vec<String>>,
}

impl Known {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|e| Error::io("read", path, e))?;
        Self::parse(&path.display().to_string(), &bytes)
    }

    pub(crate) fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        let sheet = Sheet::parse(name, bytes, &["kind"])?;
        sheet.check_format(FORMAT)?;
        let mut known = Self::default();
        for line in sheet.lines() {
            match (line.text("deviation"), line.text("kind")) {
                ("", "") => {
                    let why =
                        "the row has no `kind` and no `deviation`, and would cover every finding";
                    return Err(line.error(why));
                }
                ("", kind) => {
                    let words = kind.split_whitespace().map(str::to_lowercase);
                    known.kinds.push(words.collect());
                }
                (name, _) => known.deviations.push((name.to_lowercase(), line.place())),
            }
        }
        Ok(known)
    }

    pub(crate) fn has_deviation(&self, name: &str) -> bool {
        self.deviations.iter().any(|(known, _)| known == name)
    }

    /// Fails on a row that names a deviation which is not among these.
    pub(crate) fn check(&self, confirmed: &Deviations) -> Result<()> {
        let mut rows = self.deviations.iter();
        match rows.find(|(name, _)| confirmed.summary(name).is_none()) {
            Some((name, place)) => Err(Error::new(format!(
                "{place}: `{name}` is no confirmed deviation of this implementation; \
                 empty the cell to go by the row's `kind`"
            ))),
            None => Ok(()),
        }
    }

    pub(crate) fn covers(&self, kind: &FindingKind) -> bool {
        let has_all = |words: &Vec<String>| words.iter().all(|word| kind.words.contains(word));
        self.kinds.iter().any(has_all) || kind.deviation.iter().any(|it| self.has_deviation(it))
    }
}
