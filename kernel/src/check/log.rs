//! The findings of a check, gathered so that each fault is told once.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use super::{RESOLUTION, words};
use crate::file::{Error, ErrorKind, Finding, Findings, Model, Occurrence, Severity, Span, code};
use crate::geometry::Segment;

const REPAIRABLE: [&str; 4] = [
    code::POSITION_GAP,
    code::DIRECTION_GAP,
    code::HEIGHT_GAP,
    code::STATION_GAP,
];

/// A gap in metres as the file has it, and with its cause put right.
#[derive(Debug, Clone, Copy)]
pub(super) struct Closing {
    pub before: f64,
    pub after: f64,
}

/// One mistake, made in several places.
struct Habit {
    /// The first or, where the messages differ, the worst.
    told: Finding,
    places: BTreeMap<u64, Occurrence>,
    worst: Option<Closing>,
}

pub(super) struct Log<'m> {
    model: &'m Model,
    /// The alignment that findings now belong to.
    pub alignment: Option<u64>,
    schema: Vec<Finding>,
    /// The instances that break a schema rule.
    invalid: HashSet<u64>,
    found: Findings,
    told: HashSet<(Range<usize>, String)>,
    habits: BTreeMap<(&'static str, String), Habit>,
    readings: Vec<Finding>,
    /// Places whose reading another finding accounts for.
    settled: HashSet<Range<usize>>,
    /// The alignment that each segment is part of, and where it starts.
    places: HashMap<u64, (Option<u64>, f64)>,
    /// A repair that was tried, for the joint before each of these segments.
    repairs: HashMap<u64, &'static str>,
}

impl<'m> Log<'m> {
    pub fn new(model: &'m Model, schema: Vec<Finding>) -> Self {
        let errors = schema
            .iter()
            .filter(|finding| finding.severity == Severity::Error);
        Self {
            model,
            alignment: None,
            invalid: errors.filter_map(|finding| finding.entity).collect(),
            schema,
            found: Findings::default(),
            told: HashSet::new(),
            habits: BTreeMap::new(),
            readings: Vec::new(),
            settled: HashSet::new(),
            places: HashMap::new(),
            repairs: HashMap::new(),
        }
    }

    /// A warning that marks an attribute of an instance, or for `""` all of it.
    pub fn warning(
        &self,
        rule: &'static str,
        instance: Option<u64>,
        attribute: &str,
        message: impl Into<String>,
    ) -> Finding {
        let span = instance.map_or(Span::default(), |id| self.span(id, attribute));
        Finding {
            alignment: self.alignment,
            ..self
                .model
                .finding(rule, instance, span, message)
                .into_warning()
        }
    }

    fn span(&self, id: u64, attribute: &str) -> Span {
        match (self.model.record(id), self.model.index.numbered(id)) {
            (Ok(record), _) => record.span_of(attribute),
            (_, [entry, ..]) => self.model.start_of(entry),
            _ => Span::default(),
        }
    }

    pub fn add(&mut self, finding: Finding) {
        if self.is_new(&finding) {
            self.found.add(finding);
        }
    }

    fn is_new(&mut self, finding: &Finding) -> bool {
        self.told
            .insert((finding.span.clone(), finding.message.clone()))
    }

    /// Counts `place` towards the one finding that has this rule and message.
    pub fn add_once(&mut self, place: u64, finding: Finding, gap: Option<Closing>) {
        self.count((finding.rule, finding.message.clone()), place, finding, gap);
    }

    /// Counts `place` towards the worst finding of this rule.
    pub fn add_worst(&mut self, place: u64, finding: Finding) {
        self.count((finding.rule, String::new()), place, finding, None);
    }

    fn count(
        &mut self,
        key: (&'static str, String),
        place: u64,
        finding: Finding,
        gap: Option<Closing>,
    ) {
        let line = if finding.entity == Some(place) {
            finding.line
        } else {
            self.model.line_at(self.span(place, ""))
        };
        let occurrence = Occurrence {
            entity: place,
            line,
            alignment: finding.alignment,
            distance: finding.distance,
            size: finding.size,
        };
        let habit = self.habits.entry(key).or_insert_with(|| Habit {
            told: finding.clone(),
            places: BTreeMap::new(),
            worst: gap,
        });
        let known = habit.places.entry(place).or_insert(occurrence);
        known.size = larger(known.size, finding.size);
        let told = &mut habit.told;
        told.bsi = told.bsi.or(finding.bsi);
        if finding.message != told.message && finding.worst_first(told).is_lt() {
            *told = Finding {
                bsi: told.bsi,
                ..finding
            };
        } else {
            told.severity = told.severity.max(finding.severity);
            told.size = larger(told.size, finding.size);
        }
        if let (Some(worst), Some(gap)) = (&mut habit.worst, gap) {
            (worst.before, worst.after) =
                (worst.before.max(gap.before), worst.after.max(gap.after));
        }
    }

    /// An error, unless the fault is only beyond the kernel or a schema rule has reported it.
    pub fn not_evaluated(&mut self, what: &str, error: &Error) {
        let culprit = error
            .entity()
            .map(|id| format!("in #{id}, "))
            .unwrap_or_default();
        let message = format!("{what} cannot be evaluated: {culprit}{}", error.message());
        let mut finding = self.warning(
            code::NOT_EVALUATED,
            error.entity().or(self.alignment),
            "",
            message,
        );
        let is_reported = error.entity().is_some_and(|id| self.invalid.contains(&id));
        if !is_reported && error.kind() != ErrorKind::Unsupported {
            finding.severity = Severity::Error;
        }
        self.add(finding);
    }

    /// Keeps the warnings of a curve until it is known what other findings say.
    pub fn note_readings(&mut self, warnings: &[Finding]) {
        for warning in warnings {
            if self.is_new(warning) {
                let alignment = self.alignment.filter(|_| warning.rule != code::UNITS);
                self.readings.push(Finding {
                    alignment,
                    ..warning.clone()
                });
            }
        }
    }

    /// Lets every finding on these segments say where it lies.
    pub fn locate<T>(&mut self, segments: &[Segment<T>]) {
        for segment in segments.iter().filter(|segment| segment.start.is_finite()) {
            if let Some(id) = segment.instance {
                self.locate_at(id, segment.start);
            }
        }
    }

    pub fn locate_at(&mut self, segment: u64, distance: f64) {
        self.places
            .entry(segment)
            .or_insert((self.alignment, distance));
    }

    /// Gives the hint for any gap or kink at the start of a segment.
    pub fn advise(&mut self, segment: u64, hint: &'static str) {
        self.repairs.entry(segment).or_insert(hint);
    }

    /// Drops any note on how this attribute was read.
    pub fn settle(&mut self, id: u64, attribute: &str) {
        self.settled.insert(self.span(id, attribute).range());
    }

    /// Drops the findings of a schema rule that are only the symptom of a cause.
    pub fn withdraw(&mut self, rule: &str, is_explained: impl Fn(u64) -> bool) {
        self.schema
            .retain(|finding| finding.rule != rule || !finding.entity.is_some_and(&is_explained));
    }

    pub fn finish(mut self) -> Vec<Finding> {
        let by_place: HashMap<Range<usize>, &'static str> = self
            .schema
            .iter()
            .map(|finding| (finding.span.clone(), finding.rule))
            .collect();
        let mut forgiven = HashSet::new();
        for reading in std::mem::take(&mut self.readings) {
            let place = reading.entity.unwrap_or_default();
            match by_place
                .get(&reading.span)
                .filter(|_| reading.rule == code::ASSUMPTION)
            {
                // 0 for an infinite radius is a way of writing, with one plain meaning.
                Some(&code::POSITIVE_MEASURE) => {
                    forgiven.insert(reading.span.clone());
                    self.add_once(
                        place,
                        Finding {
                            rule: code::POSITIVE_MEASURE,
                            ..reading
                        },
                        None,
                    );
                }
                Some(&code::DIMENSION | &code::ATTRIBUTE_TYPE) => {}
                _ if self.settled.contains(&reading.span) => {}
                _ if reading.rule == code::REDUNDANT_VALUE => self.found.add(reading),
                _ => self.add_once(place, reading, None),
            }
        }
        let (mut findings, lapses): (Vec<_>, Vec<_>) = std::mem::take(&mut self.schema)
            .into_iter()
            .partition(|finding| finding.severity == Severity::Error);
        lapses
            .into_iter()
            .for_each(|lapse| self.add_once(lapse.entity.unwrap_or_default(), lapse, None));
        findings.retain(|finding| {
            finding.rule != code::POSITIVE_MEASURE || !forgiven.contains(&finding.span)
        });
        self.habits
            .into_values()
            .for_each(|habit| self.found.add(habit.into_finding()));
        findings.append(&mut self.found.list);
        for finding in &mut findings {
            if REPAIRABLE.contains(&finding.rule) {
                let repair = finding.entity.and_then(|id| self.repairs.get(&id));
                finding.hint = repair.copied().or(finding.hint);
            }
            if let Some(&(alignment, start)) = finding.entity.and_then(|id| self.places.get(&id)) {
                finding.alignment = finding.alignment.or(alignment);
                finding.distance.get_or_insert(start);
            }
            for occurrence in &mut finding.occurrences {
                if let Some(&(alignment, start)) = self.places.get(&occurrence.entity) {
                    occurrence.alignment = occurrence.alignment.or(alignment);
                    occurrence.distance.get_or_insert(start);
                }
            }
        }
        findings.sort_by_key(|finding| finding.span.start);
        findings
    }
}

impl Habit {
    fn into_finding(mut self) -> Finding {
        let count = self.places.len();
        self.told.message += &match self.worst {
            Some(Closing { before, after }) => {
                let gaps = match (count, before.is_finite()) {
                    (_, false) => "why there is no curve".to_owned(),
                    (1, _) => format!("a gap of {}", words::length(before)),
                    _ => format!("{count} gaps of up to {}", words::length(before)),
                };
                let rest = if after < RESOLUTION {
                    "no gap".into()
                } else {
                    format!("at most {}", words::length(after))
                };
                format!("; this explains {gaps}, and putting it right leaves {rest}")
            }
            None if count == 2 => " (and in 1 more place)".to_owned(),
            None if count > 2 => format!(" (and in {} more places)", count - 1),
            None => String::new(),
        };
        if count > 1 || self.worst.is_some() {
            self.told.occurrences = self.places.into_values().collect();
        }
        self.told
    }
}

fn larger(first: Option<f64>, second: Option<f64>) -> Option<f64> {
    first.into_iter().chain(second).reduce(f64::max)
}
