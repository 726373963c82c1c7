//! What is said of each layer against the design. What holds for both is said once.

use crate::check::RESOLUTION;
use crate::compare::{Comparison, DesignedAlignment, LayerComparison, Quantity, Worst};
use crate::file::{Severity, code, words};
use crate::ifc::Layer;

/// Stands in a message for the layer, until it is known whether the other says the same.
const SUBJECT: &str = "\0";

/// A finding before it has its place in the file.
pub(super) struct Remark {
    pub rule: &'static str,
    pub severity: Severity,
    pub message: String,
    pub size: Option<f64>,
    pub worst: Option<Worst>,
    pub hint: Option<&'static str>,
}

impl Remark {
    pub fn new(rule: &'static str, severity: Severity, message: String) -> Self {
        Self {
            rule,
            severity,
            message,
            size: None,
            worst: None,
            hint: None,
        }
    }

    /// Whether it says what the other does, but for where exactly an even departure peaks.
    fn repeats(&self, other: &Self, tolerance: f64) -> bool {
        let worst = self.worst.zip(other.worst);
        let is_as_large = worst.is_some_and(|(own, other)| {
            (own.size - other.size).abs() <= tolerance.min(0.01 * own.size)
        });
        (self.rule, self.severity) == (other.rule, other.severity)
            && (is_as_large || self.message == other.message)
    }
}

pub(super) fn remarks(
    design: &DesignedAlignment,
    comparison: &Comparison,
    tolerance: f64,
) -> Vec<Remark> {
    let mut all: Vec<(Remark, &str)> = Vec::new();
    for layer in &comparison.layers {
        let subject = match layer.layer {
            _ if comparison.layers.len() == 1 => "the export",
            Layer::Layout => "the layout",
            Layer::Geometry => "the geometry",
        };
        let words = Words {
            design,
            comparison,
            layer,
            tolerance,
        };
        let earlier = all.len();
        for remark in words.remarks() {
            let mut others = all[..earlier].iter_mut();
            match others.find(|(it, _)| remark.repeats(it, tolerance)) {
                Some((_, subject)) => *subject = "the export",
                None => all.push((remark, subject)),
            }
        }
    }
    let named = all.into_iter().map(|(remark, subject)| Remark {
        message: remark.message.replace(SUBJECT, subject),
        ..remark
    });
    named.collect()
}

/// `over 78 m, from station 1+200 to 1+278`
pub(super) fn stretches(design: &DesignedAlignment, stretches: &[[f64; 2]]) -> String {
    const MOST_LISTED: usize = 5;
    let listed = stretches.iter().take(MOST_LISTED).map(|[from, to]| {
        // An equation at the end belongs to what follows.
        let [from, to] = [from + 1e-7, to - 1e-7].map(|it| design.written_station(it));
        format!("from station {from} to {to}")
    });
    let mut listed: Vec<String> = listed.collect();
    let more = stretches.len() - listed.len();
    listed.extend((more > 0).then(|| format!("in {more} more places")));
    let length = words::length(total(stretches));
    format!("over {length}, {}", listed.join(" and "))
}

fn total(stretches: &[[f64; 2]]) -> f64 {
    stretches.iter().map(|[from, to]| to - from).sum()
}

struct Words<'a> {
    design: &'a DesignedAlignment,
    comparison: &'a Comparison,
    layer: &'a LayerComparison,
    tolerance: f64,
}

impl Words<'_> {
    fn remarks(&self) -> Vec<Remark> {
        let (layer, mut remarks) = (self.layer, Vec::new());
        let not_compared =
            |message| Remark::new(code::DESIGN_NOT_COMPARED, Severity::Warning, message);
        if let Some(error) = &layer.unreadable {
            let culprit = error.entity().map(|id| format!("in #{id}, "));
            let why = culprit.unwrap_or_default() + error.message();
            let stretches = stretches(self.design, &layer.unevaluated);
            let message = format!("{SUBJECT} cannot be evaluated in full {stretches}: {why}");
            remarks.push(not_compared(message));
        }
        if layer.is_reversed {
            let message = format!("{SUBJECT} runs from the design's end to its start");
            remarks.push(Remark::new(
                code::DESIGN_REVERSED,
                Severity::Warning,
                message,
            ));
        }
        for quantity in Quantity::ALL {
            remarks.extend(self.departure(quantity));
            remarks.extend(self.missing(quantity));
            let (name, departure) = (quantity.name(), layer.of(quantity));
            if !departure.undesigned.is_empty() {
                let stretches = stretches(self.design, &departure.undesigned);
                let message = format!(
                    "the {name} of {SUBJECT} is not compared {stretches}, where the design has none"
                );
                remarks.push(not_compared(message));
            }
            if departure.has_only_bank {
                let message = format!(
                    "the cant of {SUBJECT} is not compared: it is a bank angle, and the file has no RailHeadDistance"
                );
                remarks.push(not_compared(message));
            }
        }
        if layer.overrun > self.tolerance {
            let length = words::length(layer.overrun);
            let message = format!(
                "{SUBJECT} runs on for {length} beyond the design's ends, which is not compared"
            );
            remarks.push(Remark {
                size: Some(layer.overrun),
                ..not_compared(message)
            });
        }
        remarks.extend(self.chords());
        remarks
    }

    /// A remark on the worst place, if that is beyond the tolerance. `how` follows its size.
    fn beyond(
        &self,
        rule: &'static str,
        worst: Option<Worst>,
        how: impl Fn(&str, &str) -> String,
    ) -> Option<Remark> {
        let worst = worst.filter(|it| it.size > self.tolerance + RESOLUTION)?;
        let (size, station) = (
            words::length(worst.size),
            self.design.written_station(worst.distance),
        );
        let message = format!(
            "{}; {} is allowed",
            how(&size, &station),
            words::length(self.tolerance)
        );
        Some(Remark {
            size: Some(worst.size),
            worst: Some(worst),
            ..Remark::new(rule, Severity::Error, message)
        })
    }

    fn departure(&self, quantity: Quantity) -> Option<Remark> {
        let rule = match quantity {
            Quantity::Plan => code::DESIGN_PLAN,
            Quantity::Height => code::DESIGN_HEIGHT,
            Quantity::Cant => code::DESIGN_CANT,
            Quantity::Station => code::DESIGN_STATION,
        };
        let (name, departure) = (quantity.name(), self.layer.of(quantity));
        let cause = departure.cause.as_ref().map(|it| format!(": {it}"));
        let cause = cause.unwrap_or_default();
        let mut remark = self.beyond(rule, departure.worst, |size, station| {
            format!(
                "{SUBJECT} is up to {size} from the design in {name}, at station {station}{cause}"
            )
        })?;
        if quantity == Quantity::Plan && departure.cause.is_some() {
            remark.hint =
                Some("check the units, the ObjectPlacement and the IfcMapConversion of the export");
        }
        Some(remark)
    }

    /// Beside a layout, a polyline is only a picture of the alignment.
    fn chords(&self) -> Option<Remark> {
        let vertices = self
            .layer
            .of(Quantity::Plan)
            .worst
            .map_or(0.0, |it| it.size);
        let chords = self
            .layer
            .chords
            .filter(|it| it.size > vertices + self.tolerance);
        let mut remark = self.beyond(code::DESIGN_CHORDS, chords, |size, station| {
            format!("{SUBJECT} is a polyline, whose chords are up to {size} from the design, at station {station}")
        })?;
        if self.comparison.layers.len() > 1 {
            remark.severity = Severity::Warning;
        }
        Some(remark)
    }

    fn missing(&self, quantity: Quantity) -> Option<Remark> {
        let departure = self.layer.of(quantity);
        departure.missing.first()?;
        let stretches = stretches(self.design, &departure.missing);
        let is_in_another_layer = || {
            let mut others = self.comparison.layers.iter().map(|it| it.of(quantity));
            others.any(|it| it.worst.is_some())
        };
        let (severity, message) = match quantity {
            Quantity::Station => {
                let start = self.design.written_station(0.0);
                let message = format!(
                    "the stationing is not compared, since the file gives none that can be read; the design starts at station {start}"
                );
                return Some(Remark {
                    hint: Some(
                        "nest an IfcReferent at the start, whose Pset_Stationing gives the first station",
                    ),
                    ..Remark::new(code::DESIGN_NOT_COMPARED, Severity::Warning, message)
                });
            }
            Quantity::Plan => (Severity::Error, format!("{SUBJECT} is missing {stretches}")),
            _ => {
                // Many exporters draw the geometry without cant, or in plan alone.
                let is_plainer = self.layer.layer == Layer::Geometry && departure.worst.is_none();
                let is_excused = is_plainer && is_in_another_layer();
                let severity = if is_excused {
                    Severity::Warning
                } else {
                    Severity::Error
                };
                (
                    severity,
                    format!(
                        "{SUBJECT} lacks the design's {} {stretches}",
                        quantity.name()
                    ),
                )
            }
        };
        Some(Remark {
            size: Some(total(&departure.missing)),
            ..Remark::new(code::DESIGN_MISSING, severity, message)
        })
    }
}
