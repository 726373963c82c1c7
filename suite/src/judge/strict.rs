//! The bar for the suite's own kernel, far above the one for other implementations.

use std::collections::BTreeSet;

use super::allowed;
use crate::cases::{Case, Verdict};
use crate::protocol::{Answer, Point, Reply};
use crate::record::Sample;

/// In metres, before the units in the last place are added.
const LENGTH: f64 = 1e-9;

/// In radians.
const ANGLE: f64 = 1e-12;

/// Holds a reply to every expected value of the first reading, and to exactly the rule that the case names.
pub(crate) fn check(case: &Case, reply: &Reply) -> Result<(), String> {
    let broken: BTreeSet<&str> = reply
        .violations
        .iter()
        .filter_map(|violation| violation.split(':').next())
        .collect();
    let named: BTreeSet<&str> = case.row.rule.as_deref().into_iter().collect();
    let first = case.readings.first();
    match (case.verdict, &reply.answer) {
        (Verdict::Invalid, _) if broken == named => Ok(()),
        (Verdict::Invalid, _) => Err(format!(
            "expected the rule {named:?} alone, got {:#?}",
            reply.violations
        )),
        (Verdict::Valid, _) if !broken.is_empty() => {
            Err(format!("a valid file got {:#?}", reply.violations))
        }
        (_, answer) if first.is_some_and(|reading| reading.rejects()) => {
            let objects = !broken.is_empty() || matches!(answer, Answer::Rejected(_));
            objects
                .then_some(())
                .ok_or_else(|| "expected the file to be rejected".into())
        }
        (_, Answer::Points(got)) => compare(first.map_or(&[], |reading| &reading.samples), got),
        (_, other) => Err(format!("expected points, got {other:?}")),
    }
}

fn compare(expected: &[Sample], got: &[Point]) -> Result<(), String> {
    if expected.len() != got.len() {
        return Err(format!(
            "expected {} points, got {}",
            expected.len(),
            got.len()
        ));
    }
    let length = allowed(LENGTH, expected);
    let mut misses = Vec::new();
    for (
        Sample {
            distance,
            point: wanted,
        },
        got,
    ) in expected.iter().zip(got)
    {
        let size = |value: Option<f64>| value.map_or(0.0, f64::abs);
        let values = [
            ("x", wanted.x, got.x, length),
            ("y", wanted.y, got.y, length),
            ("z", wanted.z, got.z, length),
            ("tx", wanted.tx, got.tx, ANGLE),
            ("ty", wanted.ty, got.ty, ANGLE),
            ("tz", wanted.tz, got.tz, ANGLE),
            (
                "curvature",
                wanted.curvature,
                got.curvature,
                ANGLE * size(wanted.curvature).max(1.0),
            ),
            // A gradient is tan θ, whose derivative is 1 + tan² θ.
            (
                "gradient",
                wanted.gradient,
                got.gradient,
                ANGLE * (1.0 + size(wanted.gradient).powi(2)),
            ),
            ("cant_left", wanted.cant_left, got.cant_left, LENGTH),
            ("cant_right", wanted.cant_right, got.cant_right, LENGTH),
            ("bank", wanted.bank, got.bank, ANGLE),
        ];
        for (name, wanted, got, limit) in values {
            let Some(wanted) = wanted else { continue };
            let gap = got.map_or(f64::NAN, |got| (got - wanted).abs());
            if gap.is_nan() || gap > limit {
                misses.push(format!(
                    "at {distance}: {name} should be {wanted:?}, is {got:?} (off by {gap:.1e}, allowed {limit:.1e})"
                ));
            }
        }
    }
    if misses.is_empty() {
        Ok(())
    } else {
        Err(misses.join("\n"))
    }
}
