//! One call of `eval`: its table, its coordinates, and what it says on standard error.

use std::collections::{BTreeMap, HashSet};

use ifc_gauge_kernel::{Finding, MapConversion, Model};

use super::args::Args;
use super::table::Table;
use crate::commands::Status;
use crate::error::{Error, Result};
use crate::output;

/// Instances that get a line each for the very same warning.
const MOST_ALIKE: usize = 3;

pub(super) struct Job<'m> {
    pub model: &'m Model,
    /// Present with `--map`.
    pub map: Option<MapConversion>,
    pub table: Table,
    /// The instances and lines that each warning was given for.
    warned: BTreeMap<String, HashSet<(Option<u64>, usize)>>,
    /// Held back, since it is the error of the whole call if nothing can be printed.
    last_failure: Option<Error>,
}

impl<'m> Job<'m> {
    pub fn new(model: &'m Model, args: &Args) -> Result<Self> {
        let mut job = Self {
            model,
            map: None,
            table: Table::new(args.format),
            warned: BTreeMap::new(),
            last_failure: None,
        };
        if args.map {
            let map = model.map_conversion().map_err(Error::new)?.ok_or_else(|| {
                Error::new(format!(
                    "{}: the file has no map conversion (IfcMapConversion or IfcRigidOperation); without --map you get its project coordinates",
                    model.name()
                ))
            })?;
            job.warn(map.warnings());
            job.map = Some(map);
        }
        Ok(job)
    }

    pub fn warn(&mut self, warnings: &[Finding]) {
        for warning in warnings {
            let places = self.warned.entry(warning.message.clone()).or_default();
            if places.insert((warning.entity, warning.line)) && places.len() <= MOST_ALIKE {
                let instance = warning
                    .entity
                    .map(|id| format!(" #{id}:"))
                    .unwrap_or_default();
                let (file, line) = (self.model.name(), warning.line);
                output::message(format_args!(
                    "warning: {file}:{line}:{instance} {}",
                    warning.message
                ));
            }
        }
    }

    /// Notes that one curve or placement cannot be evaluated.
    pub fn fail(&mut self, error: Error) {
        if let Some(earlier) = self.last_failure.replace(error) {
            output::message(format_args!("error: {earlier}"));
        }
    }

    /// The kernel's numbers are finite, but a map conversion can take them out of range.
    pub fn require_finite(&self, point: [f64; 3]) -> Result<()> {
        if point.into_iter().all(f64::is_finite) {
            return Ok(());
        }
        Err(Error::new(format!(
            "{}: the map coordinates are too large to compute with",
            self.model.name()
        )))
    }

    pub fn finish(self) -> Result<Status> {
        let file = self.model.name();
        for (message, places) in self.warned.iter().filter(|(_, it)| it.len() > MOST_ALIKE) {
            let more = places.len() - MOST_ALIKE;
            output::message(format_args!(
                "warning: {file}: and for {more} more: {message}"
            ));
        }
        let status = match self.last_failure {
            Some(error) if self.table.rows == 0 => return Err(error),
            Some(error) => {
                output::message(format_args!("error: {error}"));
                Status::FaultsFound
            }
            None => Status::Fine,
        };
        self.table.finish()?;
        let advice = match self.model.map_conversion() {
            _ if self.map.is_some() => return Ok(status),
            Ok(None) => return Ok(status),
            Ok(Some(_)) => "add --map for easting, northing and height".to_owned(),
            Err(error) => format!("--map cannot apply it: {}", error.message()),
        };
        output::message(format_args!(
            "note: {file} has a map conversion, and these are project coordinates; {advice}"
        ));
        Ok(status)
    }
}
