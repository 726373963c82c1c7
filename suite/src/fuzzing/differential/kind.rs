//! What findings are grouped by, and the list of kinds that are already known.

use std::fmt;
use std::fs;
use std::path::Path;

use crate::error::{Error, Result};
use crate::fuzzing::generate::Specimen;
use crate::judgement::Judgement;
use crate::record::{Flaw, Outcome};
use crate::sheet::Sheet;

/// The newest version of `findings.csv`, and so of a list of known kinds.
pub(super) const FORMAT: u32 = 1;

/// The dialect, the features that shrinking could not remove, and the symptom, each in a word.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FindingKind(Vec<String>);

impl FindingKind {
    pub(super) fn of(specimen: &Specimen, judgement: &Judgement) -> Self {
        let words = [specimen.dialect.name()]
            .into_iter()
            .chain(specimen.features());
        Self(words.map(String::from).chain(symptom(judgement)).collect())
    }

    /// For a file name or a case id.
    pub(crate) fn slug(&self) -> String {
        self.0.join("-")
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.join(" "))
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
        (
            _,
            Some(Flaw::SinglePrecision | Flaw::Uncovered | Flaw::OpenEnds | Flaw::StrayTriangles),
        ) => "wrong-mesh",
        (_, Some(Flaw::TooFewChords)) => "few-chords",
        (_, Some(Flaw::RejectsValid | Flaw::FalseAlarm | Flaw::AcceptsInvalid)) => "rejected",
        (_, Some(Flaw::InvalidFile | Flaw::LayersDisagree)) => "written",
    };
    Some(word.into())
}

/// Each entry covers every kind that has all of its words.
#[derive(Debug, Default)]
pub(crate) struct Known(Vec<Vec<String>>);

impl Known {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|e| Error::io("read", path, e))?;
        Self::parse(&path.display().to_string(), &bytes)
    }

    pub(crate) fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        let sheet = Sheet::parse(name, bytes, &["kind"])?;
        sheet.check_format(FORMAT)?;
        let entries = sheet.lines().map(|line| match line.text("kind") {
            "" => Err(line.error("the row has no `kind`, and would cover every finding")),
            kind => Ok(kind.split_whitespace().map(str::to_lowercase).collect()),
        });
        entries.collect::<Result<_>>().map(Self)
    }

    pub(crate) fn covers(&self, kind: &FindingKind) -> bool {
        let has_all = |words: &Vec<String>| words.iter().all(|word| kind.0.contains(word));
        self.0.iter().any(has_all)
    }
}
