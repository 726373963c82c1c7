//! Holding a written file to each criterion in turn.

use ifc_gauge_kernel::internal::{self, DesignedAlignment, LayerComparison, Worst};
use ifc_gauge_kernel::{Error, ErrorKind, Finding, Severity};

use super::inspection::{self, Inspection};
use crate::judgement::metres;
use crate::protocol::{Capabilities, Part, Quantity};
use crate::record::{Check, Criterion, Flaw, Outcome};
use crate::text;

/// How many errors along the line are kept of one layer and part.
const MOST_ERRORS: usize = 40;

pub(super) struct Trial<'a> {
    pub design: &'a DesignedAlignment,
    pub file: &'a Inspection,
    pub capabilities: &'a Capabilities,
    pub allowed: f64,
    pub checks: Vec<Check>,
    /// The first is the case's flaw.
    pub flaws: Vec<(Flaw, String)>,
    /// Pairs of distance and error.
    pub errors: Vec<(Quantity, [f64; 2])>,
    pub chord_stray: Option<f64>,
}

impl Trial<'_> {
    /// Notes a check, which fails if anything has been found since there were `earlier` flaws.
    fn note(&mut self, criterion: Criterion, earlier: usize, worst: Option<f64>) {
        let outcome = match self.flaws.len() > earlier {
            true => Outcome::Fail,
            false => Outcome::Pass,
        };
        self.checks.push(Check {
            criterion,
            outcome,
            worst,
        });
    }

    /// Where the plan is wrong, so is all that goes along it.
    fn has_lost_its_way(&self) -> bool {
        let mut checks = self.checks.iter();
        checks.any(|it| it.outcome == Outcome::Fail && it.criterion.part() == Some(Part::Plan))
    }

    fn pass_over(&mut self, criterion: Criterion, outcome: Outcome) {
        self.checks.push(Check {
            criterion,
            outcome,
            worst: None,
        });
    }

    pub(super) fn validity(&mut self, findings: &[&Finding]) {
        let mut errors = findings.iter().filter(|it| it.severity == Severity::Error);
        if let Some(Finding {
            rule,
            line,
            message,
            ..
        }) = errors.next()
        {
            let more = match errors.count() {
                0 => String::new(),
                more => format!(" (and {} more)", more),
            };
            let why =
                format!("the file is invalid at line {line}, by the rule {rule}: {message}{more}");
            self.flaws.push((Flaw::InvalidFile, why));
        }
        self.note(Criterion::Valid, 0, None);
    }

    pub(super) fn agreement(&mut self, mismatches: &[&Finding]) {
        if self.file.layers().len() < 2 {
            return self.pass_over(Criterion::LayersAgree, Outcome::Unsupported);
        }
        let earlier = self.flaws.len();
        let size = |finding: &Finding| finding.size.unwrap_or_default();
        let worst = mismatches.iter().max_by(|a, b| size(a).total_cmp(&size(b)));
        (self.flaws).extend(worst.map(|it| (Flaw::LayersDisagree, it.message.clone())));
        self.note(
            Criterion::LayersAgree,
            earlier,
            worst.and_then(|it| it.size),
        );
    }

    /// The file has nothing that lies along the design.
    pub(super) fn lost(&mut self) {
        let why = match &self.file.comparison {
            Err(why) => format!("the file cannot be compared with the design: {why}"),
            _ if self.file.model.alignments().is_empty() => "the file has no alignment".into(),
            _ => {
                let ends = self.ends();
                self.errors
                    .extend(ends.iter().map(|it| (Quantity::Position, *it)));
                let start = ends.first().map_or(String::new(), |[_, gap]| {
                    format!("; its start is {} from the design's", text::length(*gap))
                });
                format!("no alignment of the file lies along the design{start}")
            }
        };
        self.flaws.push((Flaw::Missing(Quantity::Position), why));
    }

    /// How far the start and the end lie from the design's, each with its distance along.
    fn ends(&self) -> Vec<[f64; 2]> {
        let got = self.file.points(None, |length| vec![0.0, length]);
        let design = self.design.design.centreline().ok();
        let wanted = design
            .iter()
            .flat_map(|it| [0.0, it.length()].map(|end| it.at(end)));
        let gaps = wanted.zip(got.unwrap_or_default()).filter_map(|(a, b)| {
            let (a, b) = a.zip(b)?;
            Some([a.distance, (a.x - b.x).hypot(a.y - b.y)])
        });
        gaps.collect()
    }

    pub(super) fn departure(&mut self, criterion: Criterion) {
        let Some(part) = criterion.part() else { return };
        let is_its_layer = |it: &&LayerComparison| {
            (criterion.layer()).is_none_or(|layer| layer == inspection::dialect(it.layer))
        };
        let layer = self.file.layers().iter().find(is_its_layer);
        if !part.is_in(self.design) {
            // Stations that the design does not ask for are held to its own, which count from 0.
            let worst = layer.and_then(|it| it.of(internal::Quantity::Station).worst.as_ref());
            if part == Part::Stationing
                && !self.has_lost_its_way()
                && worst.is_some_and(|it| it.size > self.allowed)
            {
                layer.inspect(|layer| self.measure(criterion, part, layer));
            }
            return;
        }
        match layer.filter(|_| self.capabilities.writes(part)) {
            None => self.pass_over(criterion, Outcome::Unsupported),
            Some(layer) => match &layer.unreadable {
                None => self.measure(criterion, part, layer),
                Some(why) if is_beyond_the_kernel(why) => {
                    self.pass_over(criterion, Outcome::Unsupported);
                }
                Some(why) => {
                    let why = format!(
                        "the {} cannot be read: {why}",
                        inspection::dialect(layer.layer)
                    );
                    let flaw = (part == Part::Plan).then_some(Flaw::Missing(Quantity::Position));
                    self.flaws.extend(flaw.map(|flaw| (flaw, why)));
                    self.pass_over(criterion, Outcome::Fail);
                }
            },
        }
    }

    fn measure(&mut self, criterion: Criterion, part: Part, layer: &LayerComparison) {
        let (earlier, departure) = (self.flaws.len(), layer.of(inspection::quantity(part)));
        let (quantity, name) = (quantity_of(part), inspection::quantity(part).name());
        let whose = match criterion.layer() {
            Some(layer) => format!("the {layer}"),
            None => "the file".into(),
        };
        let allowed = match criterion {
            Criterion::GeometryCant => self.allowed + bank_readings_apart(self.design),
            _ => self.allowed,
        };
        let mut errors = thinned(&departure.along);
        if let Some(Worst { size, distance, .. }) = departure.worst {
            errors.push([distance, size]);
            if size > allowed {
                let (size, at) = (text::length(size), metres((distance * 1e3).round() / 1e3));
                let cause = departure.cause.as_ref().map(|it| format!(": {it}"));
                let cause = cause.unwrap_or_default();
                let why = format!("{whose} is {size} off in {name} at distance {at}{cause}");
                self.flaws.push((Flaw::Off(quantity), why));
            }
        }
        if let Some(stretch) = departure.missing.first() {
            let [from, to] = stretch.map(|it| metres((it * 1e3).round() / 1e3));
            let why = format!(
                "{whose} lacks the {} from distance {from} to {to}",
                part.name()
            );
            self.flaws.push((Flaw::Missing(quantity), why));
        }
        if part == Part::Plan {
            errors.extend(self.course(layer, &whose, self.flaws.len() == earlier));
        }
        let worst = errors.iter().map(|[_, size]| *size).reduce(f64::max);
        (self.errors).extend(errors.into_iter().map(|error| (quantity, error)));
        match worst {
            None if self.flaws.len() > earlier => self.pass_over(criterion, Outcome::Fail),
            None if self.has_lost_its_way() => self.pass_over(criterion, Outcome::Fail),
            None => self.pass_over(criterion, Outcome::Unsupported),
            Some(_) => self.note(criterion, earlier, worst),
        }
    }

    /// What can be wrong with a plan whose points all lie on the design. Returns the errors.
    fn course(&mut self, layer: &LayerComparison, whose: &str, is_on_it: bool) -> Vec<[f64; 2]> {
        if layer.is_reversed {
            let why = format!("{whose} runs against the design's direction");
            self.flaws.push((Flaw::Backwards, why));
            return Vec::new();
        }
        if !is_on_it {
            return Vec::new();
        }
        let mut errors = Vec::new();
        if layer.overrun > self.allowed {
            let beyond = text::length(layer.overrun);
            let why = format!("{whose} runs on for {beyond} beyond the design's ends");
            self.flaws.push((Flaw::WrongEnds, why));
            errors.push([0.0, layer.overrun]);
        }
        if let Some(Worst { size, distance, .. }) = layer.chords {
            self.chord_stray = Some(size);
            errors.push([distance, size]);
            if size > self.allowed {
                let why = format!(
                    "{whose} is a polyline whose chords stray by {}",
                    text::length(size)
                );
                self.flaws.push((Flaw::TooFewChords, why));
            }
        }
        errors
    }
}

/// What the kernel cannot evaluate is not the writer's fault.
pub(super) fn is_beyond_the_kernel(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Limit)
}

/// How far a cant may be off because the standard equates the bank angle with its sine and its tangent (U8).
pub(super) fn bank_readings_apart(design: &DesignedAlignment) -> f64 {
    let segments = design.design.cant.iter();
    let rails = segments.flat_map(|it| [it.start_cant, it.reached_cant()]);
    let cant = rails.fold(0.0, |most: f64, [left, right]| {
        most.max((right - left).abs())
    });
    let width = design.design.rail_head_distance.unwrap_or(1.0);
    cant - width * (cant / width).atan().sin()
}

pub(super) fn quantity_of(part: Part) -> Quantity {
    match part {
        Part::Cant => Quantity::Cant,
        _ => Quantity::Position,
    }
}

/// The largest error of each of a few stretches, in order of distance.
pub(super) fn thinned(errors: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut errors = errors.to_vec();
    errors.retain(|pair| pair.iter().all(|it| it.is_finite()));
    errors.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let stretches = errors.chunks(errors.len().div_ceil(MOST_ERRORS).max(1));
    let worst = |near: &[[f64; 2]]| near.iter().copied().max_by(|a, b| a[1].total_cmp(&b[1]));
    stretches.filter_map(worst).collect()
}
