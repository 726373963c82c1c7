//! The implementations that the flags ask for.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use super::Args;
use crate::adapter::{self, Adapter};
use crate::cases::Case;
use crate::diagnosis::Deviations;
use crate::error::{Error, Result};
use crate::install::{self, Library};
use crate::printed::Printed;
use crate::protocol::{Capabilities, Description, Implementation};
use crate::record::CaseResult;
use crate::reference::Reference;
use crate::results_table::{ResultsTable, Tables};
use crate::written_files::WrittenFiles;
use crate::{output, run};

/// An implementation that is set up, but not yet started.
pub(super) struct Candidate {
    pub launch: Launch,
    /// Its manifest, if it is a known library.
    pub library: Option<&'static Library>,
    /// The name that the user knows it by, which names its files.
    pub known_as: Option<String>,
    /// The name from `--name`, which replaces its own.
    pub title: Option<String>,
    /// The words that select it on a command line.
    pub words: Vec<String>,
}

impl Candidate {
    /// Its known faults.
    pub(super) fn deviations(&self) -> Result<Deviations> {
        match (&self.launch, self.library) {
            (Launch::Printed, _) => Printed::deviations(),
            (_, Some(library)) => Deviations::of(library),
            _ => Ok(Deviations::default()),
        }
    }
}

pub(super) enum Launch {
    Reference,
    Printed,
    Command(Box<Command>),
    Table(ResultsTable),
    Files(WrittenFiles),
}

impl Launch {
    pub(super) fn start(self, timeout: Duration) -> Result<Started> {
        Ok(Started::Asked(match self {
            Self::Reference => Box::new(Reference),
            Self::Printed => Box::new(Printed),
            Self::Command(command) => Box::new(Adapter::start(*command, timeout)?),
            Self::Files(files) => Box::new(files),
            Self::Table(table) => return Ok(Started::Table(table)),
        }))
    }
}

/// An implementation that answers what it is asked, or a table, which has stations of its own.
pub(super) enum Started {
    Asked(Box<dyn Implementation>),
    Table(ResultsTable),
}

impl Started {
    pub(super) fn describe(&self) -> Description {
        match self {
            Self::Asked(implementation) => implementation.describe(),
            Self::Table(table) => table.describe(),
        }
    }

    pub(super) fn one_case(
        &mut self,
        case: &Case,
        capabilities: &Capabilities,
        tolerance: f64,
    ) -> Result<CaseResult> {
        match self {
            Self::Asked(it) => run::one_case(case, &mut **it, capabilities, tolerance),
            Self::Table(table) => table.one_case(case, tolerance),
        }
    }
}

/// Sets up each implementation. One that cannot be set up does not keep the others from running.
pub(super) fn prepare(
    args: &Args,
    all: &[Case],
    tables: Option<Result<Tables>>,
) -> Result<Vec<Result<Candidate>>> {
    let has_own = args.cmd.is_some() || args.results.is_some() || args.written.is_some();
    let mut names: Vec<String> = Vec::new();
    for name in args.names.iter().flat_map(|name| spelled_out(name)) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if names.is_empty() && !has_own {
        names.push(Reference::NAME.into());
    }
    if args.source.is_some()
        && names
            .iter()
            .filter(|name| ![Reference::NAME, Printed::NAME].contains(&name.as_str()))
            .count()
            != 1
    {
        return Err(Error::new("--source needs the name of exactly one library"));
    }
    if args.name.is_some() && !has_own && names.len() > 1 {
        return Err(Error::new("--name needs a single implementation"));
    }
    let one_file = args.baseline.as_ref().is_some_and(|path| !path.is_dir());
    if one_file && names.len() + usize::from(has_own) > 1 {
        return Err(Error::new(
            "with several implementations, --baseline must be a folder that holds each NAME.baseline.csv",
        ));
    }

    let mut candidates: Vec<_> = names
        .iter()
        .map(|name| named(name, args.source.as_deref()))
        .collect();
    candidates.extend(args.cmd.as_deref().map(command));
    let results = args.results.as_deref().zip(tables);
    candidates.extend(results.map(|(path, tables)| table(path, &tables?, all, args.tolerance())));
    candidates.extend(args.written.as_deref().map(|path| written(path, all)));
    if let (Some(name), Some(Ok(last))) = (&args.name, candidates.last_mut()) {
        (last.known_as, last.title) = (Some(name.clone()), Some(name.clone()));
    }
    Ok(candidates)
}

/// The names that a word of the command line stands for.
fn spelled_out(word: &str) -> Vec<String> {
    let libraries = install::libraries().iter();
    let name = |library: &Library| library.name.clone();
    match word.to_lowercase().as_str() {
        "all" => libraries.map(name).collect(),
        "quick" => libraries.filter(|it| it.quick).map(name).collect(),
        other => vec![other.into()],
    }
}

fn named(name: &str, source: Option<&Path>) -> Result<Candidate> {
    let mut words = vec![name.to_owned()];
    let launch = if name == Reference::NAME {
        Launch::Reference
    } else if name == Printed::NAME {
        Launch::Printed
    } else {
        words.extend(
            source
                .iter()
                .flat_map(|path| ["--source".into(), path.display().to_string()]),
        );
        Launch::Command(Box::new(install::command(name, source)?))
    };
    Ok(Candidate {
        launch,
        library: Library::named(name),
        known_as: Some(name.to_owned()),
        title: None,
        words,
    })
}

fn command(line: &str) -> Result<Candidate> {
    let launch = Launch::Command(Box::new(adapter::parse_command(line)?));
    Ok(Candidate {
        launch,
        library: None,
        known_as: None,
        title: None,
        words: vec!["--cmd".into(), line.into()],
    })
}

fn written(folder: &Path, all: &[Case]) -> Result<Candidate> {
    let files = WrittenFiles::open(folder, all)?;
    for name in &files.strays {
        output::message(format_args!(
            "warning: {name} is named after no design, and is left out"
        ));
    }
    Ok(Candidate {
        launch: Launch::Files(files),
        library: None,
        known_as: None,
        title: None,
        words: vec!["--written".into(), folder.display().to_string()],
    })
}

/// `path` is where the tables were found.
fn table(path: &Path, tables: &Tables, all: &[Case], tolerance: f64) -> Result<Candidate> {
    let whole = std::path::absolute(path).unwrap_or_default();
    let name = whole.file_stem().unwrap_or_default().to_string_lossy();
    let table = ResultsTable::read(&name, tables, all, tolerance)?;
    table.remarks().iter().for_each(output::message);
    let file = path.display().to_string();
    let launch = Launch::Table(table);
    Ok(Candidate {
        launch,
        library: None,
        known_as: None,
        title: None,
        words: vec!["--results".into(), file],
    })
}
