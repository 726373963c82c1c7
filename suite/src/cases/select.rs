//! Choosing some of the cases.

use std::fmt;
use std::str::FromStr;

use super::{Case, Level};
use crate::error::{Error, Result};

/// Which cases to run; by default, all.
#[derive(Debug, Default)]
pub(crate) struct Choice {
    /// A part of `id@dialect`.
    pub filter: Option<String>,
    /// Whole ids, each with or without its dialect.
    pub names: Vec<String>,
    /// This level and those before it. Invalid and open cases have none, and go with the last.
    pub level: Option<Level>,
    pub shard: Option<Shard>,
}

impl Choice {
    /// Keeps the chosen cases. Choosing none is an error, since a run of nothing would look like success.
    pub(crate) fn apply(&self, mut cases: Vec<Case>) -> Result<Vec<Case>> {
        let is_named = |case: &Case, name: &String| case.name == *name || case.row.id == *name;
        if let Some(name) = self
            .names
            .iter()
            .find(|n| !cases.iter().any(|case| is_named(case, n)))
        {
            return Err(Error::new(format!(
                "no case is named `{name}`; --filter takes a part of a name"
            )));
        }
        if !self.names.is_empty() {
            cases.retain(|case| self.names.iter().any(|name| is_named(case, name)));
        }
        if let Some(filter) = &self.filter {
            let part = filter.to_lowercase();
            cases.retain(|case| case.name.contains(&part));
            if cases.is_empty() {
                return Err(Error::new(format!("no case has `{filter}` in its name")));
            }
        }
        if let Some(level) = self.level {
            cases.retain(|case| case.level().unwrap_or(Level::Extreme) <= level);
            if cases.is_empty() {
                let level = level.name();
                return Err(Error::new(format!(
                    "none of the chosen cases is within the {level} level"
                )));
            }
        }
        if let Some(shard) = self.shard {
            let total = cases.len();
            // Dealt out in turn, so that a slow group is spread over all shards.
            cases = cases
                .into_iter()
                .skip(shard.index - 1)
                .step_by(shard.count)
                .collect();
            if cases.is_empty() {
                return Err(Error::new(format!(
                    "shard {shard} gets no case of the {total} chosen"
                )));
            }
        }
        Ok(cases)
    }
}

/// One of several equal parts, counted from 1.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text
            .split_once('/')
            .and_then(|(k, n)| Some((k.parse().ok()?, n.parse().ok()?)));
        match numbers {
            Some((index, count)) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err("expected K/N with K from 1 to N, such as 2/4"),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
