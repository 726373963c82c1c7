//! The tolerance that suits a file whose small gaps would hide its faults.

use std::fmt;

use ifc_gauge_kernel::{Finding, LandXml, Model, internal};
use serde::Serialize;

use crate::text::count;

/// What points that are given to the millimetre can miss by, in metres.
const SMALL: f64 = 0.002;
/// Fewer small findings hide nothing.
const MANY: usize = 10;

#[derive(Serialize)]
pub(crate) struct Suggestion {
    tolerance: f64,
    /// The step that the points are rounded to.
    #[serde(skip_serializing_if = "Option::is_none")]
    rounding: Option<f64>,
    findings_left: usize,
    #[serde(skip)]
    findings: usize,
}

impl Suggestion {
    /// It is tried on the file, and made only if it leaves fewer findings. Those against a design
    /// are counted, but are never the reason for it.
    pub(super) fn new(
        model: &Model,
        (findings, against): (&[Finding], &[Finding]),
        used: Option<f64>,
        design: Option<&LandXml>,
    ) -> Option<Self> {
        let rounding = model.rounding(findings);
        let sizes = findings.iter().filter_map(|finding| finding.size);
        let small: Vec<f64> = sizes.filter(|size| *size <= SMALL).collect();
        let for_noise = small.iter().copied().filter(|_| small.len() >= MANY);
        let needed = for_noise
            .chain(rounding.map(|step| 2.0 * step))
            .reduce(f64::max)?;
        let tolerance =
            round_up(needed).filter(|tolerance| used.is_none_or(|used| used < *tolerance))?;
        let left_against = design.map_or(0, |it| model.check_against(it, Some(tolerance)).len());
        let findings_left = model.check(Some(tolerance)).len() + left_against;
        let findings = findings.len() + against.len();
        (findings_left < findings).then_some(Self {
            tolerance,
            rounding,
            findings_left,
            findings,
        })
    }
}

/// The next of 0.000001, 0.000002, 0.000005, 0.00001 and so on.
fn round_up(metres: f64) -> Option<f64> {
    let steps = (1..=6)
        .rev()
        .flat_map(|decimals| [1.0, 2.0, 5.0].map(|digit| digit / 10f64.powi(decimals)));
    steps
        .into_iter()
        .find(|step| *step >= metres * (1.0 - 1e-9))
}

impl fmt::Display for Suggestion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.rounding.map(internal::length).as_deref() {
            Some("1 mm") => write!(f, "The points are rounded to the millimetre")?,
            Some(step) => write!(f, "The points are rounded to {step}")?,
            None => write!(f, "Many findings are tiny")?,
        }
        let left = match self.findings_left {
            0 => "no finding".into(),
            left => format!("{left} of the {}", count(self.findings, "finding")),
        };
        let size = internal::length(self.tolerance);
        write!(
            f,
            ". `--tolerance {}` lets gaps of up to {size} pass, and leaves {left}.",
            self.tolerance
        )
    }
}
