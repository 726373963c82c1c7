//! The bar for the suite's own kernel, far above the one for other implementations.

use std::collections::BTreeSet;

use ifc_gauge_kernel::Model;

use crate::cases::{Case, Verdict};
use crate::judgement::allowed;
use crate::protocol::{Answer, Point, Question, Reply, Request, Sample};
use crate::questions::solid;

/// In metres, before the units in the last place are added.
pub(crate) const LENGTH: f64 = 1e-9;

/// In radians.
pub(crate) const ANGLE: f64 = 1e-12;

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
        (_, Answer::Mesh(got)) => {
            let request = case.request().map_err(|why| why.to_string())?;
            let judgement = first.and_then(|reading| solid::judge(&request, reading, got, LENGTH));
            let judgement =
                judgement.ok_or("the solid does not pass through the expected points")?;
            judgement.message.map_or(Ok(()), Err)
        }
        (_, other) => Err(format!("expected points, got {other:?}")),
    }
}

/// The curve's length and how far it may be off, where the oracle chose the distances: the last is
/// then the end, rounded down to eleven digits.
pub(crate) fn end(case: &Case) -> Option<(f64, f64)> {
    let last = case.readings.first()?.samples.last()?.distance;
    (case.row.at.is_empty() && case.row.question == Question::Curve)
        .then_some((last, LENGTH + 1e-10 * last))
}

/// Holds the kernel's length to the oracle's. No reply states it, but polylines are judged by it.
pub(crate) fn check_end(case: &Case, request: &Request) -> Result<(), String> {
    let Some((wanted, limit)) = end(case) else {
        return Ok(());
    };
    let got = Model::from_bytes(&case.name, request.file.clone())
        .and_then(|model| request.curve_in(&model))
        .map_err(|error| error.to_string())?
        .length();
    ((got - wanted).abs() <= limit)
        .then_some(())
        .ok_or_else(|| format!("the length should be {wanted:?}, is {got:?}"))
}

/// How far a coordinate may be off, in metres.
pub(crate) fn length_limit(expected: &[Sample]) -> f64 {
    allowed(LENGTH, expected)
}

/// Each value of a point by name, and how far from it an answer may be.
pub(crate) fn bounds(point: &Point, length: f64) -> [(&'static str, Option<f64>, f64); 15] {
    let size = |value: Option<f64>| value.map_or(0.0, f64::abs);
    let up = |axis: usize| point.up.map(|up| up[axis]);
    let curvature = ANGLE * size(point.curvature).max(1.0);
    // A gradient is tan θ, whose derivative is 1 + tan² θ.
    let gradient = ANGLE * (1.0 + size(point.gradient).powi(2));
    [
        ("x", point.x, length),
        ("y", point.y, length),
        ("z", point.z, length),
        ("tx", point.tx, ANGLE),
        ("ty", point.ty, ANGLE),
        ("tz", point.tz, ANGLE),
        ("curvature", point.curvature, curvature),
        ("gradient", point.gradient, gradient),
        ("cant_left", point.cant_left, LENGTH),
        ("cant_right", point.cant_right, LENGTH),
        ("bank", point.bank, ANGLE),
        ("zx", up(0), ANGLE),
        ("zy", up(1), ANGLE),
        ("zz", up(2), ANGLE),
        ("distance", point.distance_along, length),
    ]
}

/// Where only the heading in plan is expected, the tangent is taken in plan.
fn as_expected(got: &Point, wanted: &Point) -> Point {
    let run = got.tx.zip(got.ty).map(|(tx, ty)| tx.hypot(ty));
    match run.filter(|_| wanted.tz.is_none() && got.up.is_some()) {
        Some(run) => Point {
            tx: got.tx.map(|tx| tx / run),
            ty: got.ty.map(|ty| ty / run),
            ..*got
        },
        None => *got,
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
    let length = length_limit(expected);
    let mut misses = Vec::new();
    for (
        Sample {
            distance,
            point: wanted,
        },
        got,
    ) in expected.iter().zip(got)
    {
        if *wanted == Point::default() && wanted != got {
            misses.push(format!(
                "at {distance}: there should be nothing, is {got:?}"
            ));
        }
        for ((name, wanted, limit), (_, got, _)) in bounds(wanted, length)
            .into_iter()
            .zip(bounds(&as_expected(got, wanted), length))
        {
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
