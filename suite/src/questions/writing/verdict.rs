//! The verdict on a written file: what its checks add up to.

use std::collections::BTreeSet;

use ifc_gauge_kernel::internal::DesignedAlignment;
use ifc_gauge_kernel::{Finding, Severity};

use super::inspection::Inspection;
use super::trial::{Trial, bank_readings_apart, is_beyond_the_kernel, quantity_of, thinned};
use crate::judgement::{Judgement, Terms, allowed};
use crate::protocol::design::Entries;
use crate::protocol::{Capabilities, Dialect, FileFormat, Part, Point, Quantity, Sample};
use crate::record::{Aspect, Check, Criterion, Flaw, IfcFile, Outcome, Written};

/// The rules of `check` by which the two layers differ.
const LAYER_RULES: [&str; 2] = ["layer-mismatch", "footprint-mismatch"];

/// A larger file stays out of the record, as one with a whole corridor would swamp it.
const LARGEST_KEPT: usize = 100_000;

pub(super) fn judge(
    design: &DesignedAlignment,
    expected: &[Sample],
    bytes: &[u8],
    terms: Terms,
) -> Judgement {
    let allowed = allowed(terms.tolerance, expected);
    let mut judgement = match Inspection::new(design, bytes, allowed) {
        Ok(Inspection {
            comparison: Err(why),
            ..
        })
        | Err(why)
            if is_beyond_the_kernel(&why) =>
        {
            let why = format!("the file cannot be judged: {why}");
            Judgement {
                written: Some(unanswered(design, Outcome::Unsupported, terms.capabilities)),
                ..Judgement::new(Outcome::Unsupported, Some(why))
            }
        }
        Ok(file) => Trial {
            design,
            file: &file,
            capabilities: terms.capabilities,
            allowed,
            checks: Vec::new(),
            flaws: Vec::new(),
            errors: Vec::new(),
            chord_stray: None,
        }
        .run(expected),
        Err(why) => Judgement {
            written: Some(unanswered(design, Outcome::Fail, terms.capabilities)),
            ..Judgement::failed(Flaw::InvalidFile, format!("the file cannot be read: {why}"))
        },
    };
    let is_kept = bytes.len() <= LARGEST_KEPT && !bytes.contains(&0);
    if let (Some(written), true) = (&mut judgement.written, is_kept) {
        let is_xml = bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<');
        let format = if is_xml {
            FileFormat::Xml
        } else {
            FileFormat::Spf
        };
        written.file = Some(IfcFile::new(format, bytes));
    }
    judgement
}

/// The record of a design of which there is no file to judge. All that the writer offers has the case's outcome.
pub(crate) fn unanswered(
    design: &DesignedAlignment,
    outcome: Outcome,
    capabilities: &Capabilities,
) -> Written {
    let check = |criterion| Check {
        criterion,
        outcome: match is_offered(criterion, capabilities) {
            true => outcome,
            false => Outcome::Unsupported,
        },
        worst: None,
    };
    let applies = |it: &Criterion| it.part().is_none_or(|part| part.is_in(design));
    let table = Entries::of(design).to_csv().unwrap_or_default();
    Written {
        design: String::from_utf8_lossy(&table).into_owned(),
        file: None,
        checks: Criterion::ALL
            .into_iter()
            .filter(applies)
            .map(check)
            .collect(),
        agreements_broken: Vec::new(),
    }
}

fn is_offered(criterion: Criterion, capabilities: &Capabilities) -> bool {
    let has = |layer| {
        let mut dialects = capabilities.dialects.iter();
        dialects.any(|it| *it == layer || (*it, layer) == (Dialect::Legacy, Dialect::Layout))
    };
    let has_both = has(Dialect::Layout) && has(Dialect::Geometry);
    criterion.part().is_none_or(|it| capabilities.writes(it))
        && criterion.layer().is_none_or(has)
        && (criterion != Criterion::LayersAgree || has_both)
}

impl Trial<'_> {
    fn run(mut self, expected: &[Sample]) -> Judgement {
        let lenient = self.allowed + bank_readings_apart(self.design);
        let findings = self.file.model.check(Some(lenient));
        let (mismatches, others): (Vec<&Finding>, Vec<_>) =
            (findings.iter()).partition(|finding| LAYER_RULES.contains(&finding.rule));
        self.validity(&others);
        let mut written = unanswered(self.design, Outcome::Fail, self.capabilities);
        if self.file.layers().is_empty() {
            self.lost();
            self.checks.extend(written.checks.iter().skip(1));
        } else {
            for criterion in Criterion::ALL {
                self.departure(criterion);
            }
            self.agreement(&mismatches);
        }
        let broken = others.iter().filter(|it| it.severity != Severity::Error);
        let broken: BTreeSet<&str> = broken.filter_map(|finding| finding.bsi).collect();
        written.agreements_broken = broken.into_iter().map(String::from).collect();
        written.checks.clone_from(&self.checks);
        Judgement {
            expected: expected.to_vec(),
            got: self.points(expected),
            chord_stray: self.chord_stray,
            aspects: self.aspects(),
            written: Some(written),
            ..self.conclusion()
        }
    }

    fn outcomes(&self, part: Part) -> impl Iterator<Item = Outcome> {
        let checks = self.checks.iter();
        let of_part = checks.filter(move |check| check.criterion.part() == Some(part));
        of_part.map(|check| check.outcome)
    }

    fn conclusion(&self) -> Judgement {
        if let Some((first, _)) = self.flaws.first() {
            let all: Vec<&str> = self.flaws.iter().map(|(_, why)| why.as_str()).collect();
            return Judgement::failed(*first, all.join("\n"));
        }
        let is_unjudged = |part: &Part| {
            part.is_in(self.design) && !self.outcomes(*part).any(|it| it == Outcome::Pass)
        };
        match Vec::from_iter(Part::ALL.into_iter().filter(is_unjudged).map(Part::name)) {
            none if none.is_empty() => Judgement::new(Outcome::Pass, None),
            parts => {
                let why = format!("nothing is wrong, but it gives no {}", parts.join(" or "));
                Judgement::new(Outcome::Unsupported, Some(why))
            }
        }
    }

    /// The checks as the quantities by which every case is graded. A station counts as a position.
    fn aspects(&self) -> Vec<Aspect> {
        let aspect = |(quantity, allowed)| {
            let parts = Part::ALL
                .into_iter()
                .filter(|it| quantity_of(*it) == quantity);
            let outcomes: Vec<Outcome> = parts.flat_map(|it| self.outcomes(it)).collect();
            let ranked = [Outcome::Fail, Outcome::Pass, Outcome::Unsupported];
            let errors = self.errors.iter().filter(|(of, _)| *of == quantity);
            let errors: Vec<[f64; 2]> = errors
                .map(|(_, [at, size])| [*at, size.min(f64::MAX)])
                .collect();
            Some(Aspect {
                quantity,
                outcome: ranked.into_iter().find(|it| outcomes.contains(it))?,
                allowed,
                worst: errors.iter().map(|[_, size]| *size).reduce(f64::max),
                missing: self
                    .flaws
                    .iter()
                    .any(|(it, _)| *it == Flaw::Missing(quantity)),
                errors: thinned(&errors),
            })
        };
        let is_off =
            |it: &Check| it.criterion == Criterion::LayoutCant && it.outcome == Outcome::Fail;
        let for_cant = match self.checks.iter().any(is_off) {
            true => self.allowed,
            false => self.allowed + bank_readings_apart(self.design),
        };
        let quantities = [
            (Quantity::Position, self.allowed),
            (Quantity::Cant, for_cant),
        ];
        quantities.into_iter().filter_map(aspect).collect()
    }

    /// For the plots: the first layer that fails, at the distances of the expected points.
    fn points(&self, expected: &[Sample]) -> Vec<Sample> {
        let failed = self.checks.iter().filter(|it| it.outcome == Outcome::Fail);
        let layer = failed.filter_map(|it| it.criterion.layer()).next();
        let layer = layer
            .filter(|it| *it == Dialect::Geometry)
            .and_then(Dialect::layer);
        let distances = || expected.iter().map(|sample| sample.distance);
        let got = self.file.points(layer, |length| {
            distances().map(|it| it.min(length)).collect()
        });
        let sample = |(distance, got): (f64, Option<ifc_gauge_kernel::Sample>)| {
            let mut point = got.as_ref().map(Point::of).unwrap_or_default().finite();
            // A reference curve lies above the profile.
            point.z = point
                .z
                .filter(|_| point.bank.is_none() || point.cant_left.is_some());
            Sample { distance, point }
        };
        distances()
            .zip(got.unwrap_or_default())
            .map(sample)
            .collect()
    }
}
