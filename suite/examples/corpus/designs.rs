//! Vendors' exports against the LandXML designs that they came from.

use std::ops::RangeInclusive;
use std::path::Path;

use ifc_gauge_kernel::internal::{Comparison, Quantity};
use ifc_gauge_kernel::{LandXml, Layer, Model, Severity};

use crate::{Result, Tally};

const TOLERANCE: f64 = 0.002;
/// Heights that differ only by rounding: 2e-14 and 3e-13 m in exact arithmetic.
const ROUNDING: RangeInclusive<f64> = 0.0..=1e-11;

/// Each design and export, with the layout's worst departure in plan and in height, in metres, from
/// an independent computation. A coordinate of 4,000 km has a step of 1e-9 m.
const PAIRS: [(&str, &str, [RangeInclusive<f64>; 2]); 3] = [
    (
        "Alignment_exchange",
        "STN01_ACCA",
        [4.5e-9..=7.5e-9, ROUNDING],
    ),
    (
        "BC003_AL01_alignments",
        "BC003_AL01_Reference",
        [2.25e-5..=2.35e-5, 4.5e-6..=5.5e-6],
    ),
    (
        "PR_Twin_Branch_section_alignment",
        "PR_Twin_Branch_section_alignment",
        [1.35e-7..=1.45e-7, ROUNDING],
    ),
];

fn worst(comparisons: &[Comparison], quantity: Quantity) -> Option<f64> {
    let layers = comparisons.iter().flat_map(|it| &it.layers);
    let layouts = layers.filter(|it| it.layer == Layer::Layout);
    layouts
        .filter_map(|it| Some(it.of(quantity).worst?.size))
        .reduce(f64::max)
}

pub fn check(folder: &Path, tally: &mut Tally) -> Result {
    for (design, export, known) in PAIRS {
        let model = Model::open(folder.join(format!("{export}.ifc")))?;
        let text = std::fs::read_to_string(folder.join(format!("{design}.xml")))?;
        let compared = model.compared_with(
            &LandXml::from_bytes(design, text.clone().into())?,
            Some(TOLERANCE),
        );
        let found = compared.findings.len();
        tally.check(
            found == 0,
            format!("{export} keeps {design}: {found} findings"),
        );
        for (quantity, known) in [Quantity::Plan, Quantity::Height].into_iter().zip(known) {
            let worst = worst(&compared.comparisons, quantity).unwrap_or(f64::NAN);
            let name = quantity.name();
            tally.check(
                known.contains(&worst),
                format!("{export}: {worst:.2e} m from its design in {name}"),
            );
        }
        let metres = if text.contains("USSurveyFoot") {
            1200.0 / 3937.0
        } else {
            1.0
        };
        let moved = LandXml::from_bytes(design, moved_east(&text, 0.02 / metres)?.into())?;
        let findings = model.check_against(&moved, Some(TOLERANCE));
        let is_found = findings.len() == compared.comparisons.len()
            && findings.iter().all(|it| {
                (it.rule, it.severity) == ("design-plan", Severity::Error)
                    && it.message.contains("20 mm west")
            });
        tally.check(
            is_found,
            format!("{export}: a design moved by 20 mm is one error for each alignment"),
        );
    }
    Ok(())
}

fn moved_east(text: &str, by: f64) -> Result<String> {
    let part = |part: &str| {
        let point = part
            .split_once('>')
            .filter(|(tag, _)| ["Start", "End", "Center", "PI"].contains(tag));
        let Some((tag, numbers)) = point else {
            return Ok(part.to_owned());
        };
        let numbers: Vec<&str> = numbers.split_whitespace().collect();
        Ok(format!(
            "{tag}>{} {}",
            numbers[0],
            numbers[1].parse::<f64>()? + by
        ))
    };
    Ok(text
        .split('<')
        .map(part)
        .collect::<Result<Vec<_>>>()?
        .join("<"))
}
