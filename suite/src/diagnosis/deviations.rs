//! The confirmed deviations of a known library, and which failures belong to each.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::mistakes::compare;
use super::observation::{Explanation, Observation, Symptom};
use super::traits::{Condition, Test, Traits};
use crate::error::{Error, Result};
use crate::faults::SeededFault;
use crate::install::Library;
use crate::judgement::Judgement;
use crate::protocol::{Capabilities, Dialect, Quantity, Request};
use crate::record::{EXACT, Evidence, Outcome, Reproduction};
use crate::text;

const FILE: &str = "deviations.toml";

/// A library's `deviations.toml`. docs/deviations.md explains the fields.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Deviations {
    /// The command that starts the direct call.
    run: String,
    #[serde(rename = "deviation")]
    all: Vec<Deviation>,
    /// The name and the text of the direct call.
    #[serde(skip)]
    program: [String; 2],
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Deviation {
    name: String,
    summary: String,
    remedy: Option<String>,
    confirm: Vec<Confirmation>,
    explains: Vec<Failures>,
}

/// A direct call that shows a deviation. `just confirm` reads its other fields.
#[derive(Deserialize)]
struct Confirmation {
    case: String,
    call: String,
    #[serde(flatten)]
    _others: BTreeMap<String, IgnoredAny>,
}

/// The failures that meet every condition that is given.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Failures {
    cases: Vec<String>,
    dialects: Vec<Dialect>,
    symptoms: Vec<Symptom>,
    with: Vec<String>,
    with_any: Vec<String>,
    without: Vec<String>,
    at_least: BTreeMap<String, f64>,
    at_most: BTreeMap<String, f64>,
    /// A part of the result's message.
    message: Option<String>,
    /// The largest error that the deviation can cause, in metres or radians.
    largest: Option<f64>,
    /// What `largest` is multiplied with.
    per: Option<Scale>,
    /// Whether `largest` need not hold at the end of the curve.
    except_at_the_end: bool,
    /// The cause of a seeded fault that must give the same answer.
    mistake: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Scale {
    /// The greatest size of this trait.
    Size(String),
    /// The greatest product that sizes of these traits can have, each to its power.
    Powers(BTreeMap<String, i32>),
}

impl Scale {
    /// It is 0 if a trait is lacking.
    fn of(&self, traits: &Traits) -> f64 {
        let factor = |name: &str, power: i32| {
            let ends = traits.range(name).into_iter().flatten();
            ends.map(|size| size.powi(power)).fold(0.0, f64::max)
        };
        match self {
            Self::Size(name) => factor(name, 1),
            Self::Powers(all) => all.iter().map(|(name, n)| factor(name, *n)).product(),
        }
    }
}

impl Deviations {
    pub(crate) fn of(library: &Library) -> Result<Self> {
        let (Some(file), Some((path, source))) = (library.file(FILE), library.direct_call()) else {
            return Ok(Self::default());
        };
        let mut deviations = Self::parse(file)
            .map_err(|why| Error::new(format!("{}/{FILE}: {why}", library.name)))?;
        let name = path.rsplit('/').next().unwrap_or(path);
        deviations.program = [name.into(), String::from_utf8_lossy(source).into()];
        Ok(deviations)
    }

    pub(crate) fn parse(file: &[u8]) -> Result<Self, String> {
        let deviations: Self = toml::from_slice(file).map_err(|why| why.to_string())?;
        let mut explains = deviations
            .all
            .iter()
            .flat_map(|deviation| &deviation.explains);
        match explains.find(|failures| failures.mistake.is_some() && failures.seeded().is_none()) {
            Some(Failures { mistake, .. }) => {
                Err(format!("no seeded fault has the cause {mistake:?}"))
            }
            None => Ok(deviations),
        }
    }

    /// Takes each failure out of `left` that a deviation explains: the first in the file that does.
    pub(super) fn explain<'o>(
        &self,
        left: &mut Vec<&'o Observation<'o>>,
        all: &[Observation],
    ) -> Vec<Explanation<'o>> {
        let mut explanations = Vec::new();
        for deviation in self
            .all
            .iter()
            .filter(|deviation| !deviation.is_mended(all))
        {
            let is_explained = |case: &mut &Observation| {
                deviation
                    .explains
                    .iter()
                    .any(|failures| failures.hold(case))
            };
            let cases = left.extract_if(.., is_explained).collect();
            let found = Explanation::new(Evidence::Confirmed, deviation.summary.clone(), cases);
            explanations.extend(found.map(|found| self.illustrated(deviation, found)));
        }
        explanations
    }

    /// The name of the first deviation that explains the failure of a valid file that is no case.
    pub(crate) fn explaining(
        &self,
        request: &Request,
        judgement: &Judgement,
        capabilities: &Capabilities,
    ) -> Option<&str> {
        self.all.first()?;
        let result = judgement.clone().into_result(request);
        let failure = Observation::new(0, &result, capabilities);
        let explains = |it: &&Deviation| it.explains.iter().any(|failures| failures.hold(&failure));
        self.all.iter().find(explains).map(|it| it.name.as_str())
    }

    pub(crate) fn summary(&self, name: &str) -> Option<&str> {
        let deviation = self.all.iter().find(|it| it.name == name);
        deviation.map(|it| it.summary.as_str())
    }

    pub(crate) fn retain(&mut self, has_name: impl Fn(&str) -> bool) {
        self.all.retain(|it| has_name(&it.name));
    }

    fn illustrated<'o>(
        &self,
        deviation: &Deviation,
        mut found: Explanation<'o>,
    ) -> Explanation<'o> {
        let confirmed = found
            .cases
            .iter()
            .filter_map(|case| Some((case, deviation.confirmation(case)?)));
        if let Some((case, Confirmation { call, .. })) =
            confirmed.min_by_key(|(case, _)| case.rank())
        {
            let result = case.result;
            let distances = result
                .expected
                .iter()
                .map(|sample| text::number(sample.distance));
            let mut words = vec![self.run.clone(), call.clone()];
            match result.written {
                Some(_) => words.push("case.csv".into()),
                None => words.extend(["case.ifc".into(), result.curve.to_string()]),
            }
            let [program, source] = self.program.clone();
            found.cause.example.clone_from(&result.case);
            found.cause.reproduction = Some(Reproduction {
                program,
                source,
                command: words
                    .into_iter()
                    .chain(distances)
                    .collect::<Vec<_>>()
                    .join(" "),
            });
        }
        found.cause.name = Some(deviation.name.clone());
        found.cause.remedy.clone_from(&deviation.remedy);
        found
    }
}

impl Deviation {
    fn confirmation(&self, case: &Observation) -> Option<&Confirmation> {
        self.confirm
            .iter()
            .find(|call| call.case == case.result.case)
    }

    /// Whether its own cases pass, as in a working copy with a fix. Other failures are then not its own.
    fn is_mended(&self, all: &[Observation]) -> bool {
        let mut own = all
            .iter()
            .filter(|case| self.confirmation(case).is_some())
            .peekable();
        own.peek().is_some() && own.all(|case| case.result.outcome == Outcome::Pass)
    }
}

impl Failures {
    fn seeded(&self) -> Option<&'static SeededFault> {
        SeededFault::all().find(|fault| Some(fault.cause) == self.mistake.as_deref())
    }

    /// The error that `largest` is about.
    fn worst(&self, case: &Observation) -> Option<f64> {
        if !self.except_at_the_end {
            let each = Quantity::ALL
                .into_iter()
                .filter_map(|it| case.result.worst(it));
            return each.reduce(f64::max);
        }
        let [_, length] = case.traits().range("a whole length")?;
        let errors = case.result.aspects.iter().flat_map(|it| &it.errors);
        let before = errors.filter(|[distance, _]| *distance < length - EXACT);
        before.map(|[_, error]| *error).reduce(f64::max)
    }

    fn hold(&self, case: &Observation) -> bool {
        fn allows<T: PartialEq>(choices: &[T], own: &T) -> bool {
            choices.is_empty() || choices.contains(own)
        }
        let result = case.result;
        let meets = |name: &String, test| {
            case.traits().meet(&Condition {
                name: name.clone(),
                test,
            })
        };
        let scale = || self.per.as_ref().map_or(1.0, |it| it.of(case.traits()));
        let message = result.message.as_deref().unwrap_or_default();
        allows(&self.cases, &result.case)
            && allows(&self.dialects, &result.dialect)
            && case
                .symptom
                .is_some_and(|symptom| allows(&self.symptoms, &symptom))
            && self
                .message
                .as_ref()
                .is_none_or(|part| message.contains(part))
            && (self.largest).is_none_or(|most| {
                self.worst(case)
                    .is_some_and(|worst| worst <= most * scale())
            })
            && self.with.iter().all(|name| meets(name, Test::With))
            && (self.with_any.is_empty()
                || self.with_any.iter().any(|name| meets(name, Test::With)))
            && self.without.iter().all(|name| meets(name, Test::Without))
            && self
                .at_least
                .iter()
                .all(|(name, bound)| meets(name, Test::AtLeast(*bound)))
            && self
                .at_most
                .iter()
                .all(|(name, bound)| meets(name, Test::AtMost(*bound)))
            && self
                .seeded()
                .is_none_or(|fault| compare(case).is_some_and(|case| case.is_reproduced_by(fault)))
    }
}
