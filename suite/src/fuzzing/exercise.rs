//! Whatever a file holds, the kernel gives a finite answer or a typed error.

use std::io;

use ifc_gauge_kernel::{Curve, Error, Finding, Layer, Model, Sample};

use crate::findings::write_every_form;

/// A few curves of a file reach all that many would, and keep each run short.
const CURVES: usize = 6;
const JOINTS: usize = 8;

/// Far above rounding, and far below what a direction that lost its digits is off by.
const UNIT_LENGTH: f64 = 1e-6;

/// Applies every rule and evaluates the curves. Returns whether any gave a point.
pub(super) fn model(model: &Model) -> bool {
    let findings = model.check(None);
    for finding in &findings {
        assert_in_file(model, finding);
    }
    // Showing findings costs more than all the rest, so most runs leave it out.
    if model.source().len().is_multiple_of(4) {
        write_every_form(&mut io::sink(), model, findings).expect("findings can be shown");
    }
    let layers = [None, Some(Layer::Layout), Some(Layer::Geometry)];
    let alignments = model.alignments().into_iter().take(CURVES);
    let alignments = alignments.flat_map(|id| layers.map(|layer| (id, layer)));
    let curves = model.curves().into_iter().rev().take(CURVES);
    let mut gave_a_point = false;
    for (id, layer) in alignments.chain(curves.map(|id| (id, None))) {
        _ = model.label(id).map(|label| model.find(&label));
        match model.curve(id, layer) {
            Ok(curve) => gave_a_point |= evaluate(model, &curve),
            Err(error) => assert_explained(&error),
        }
    }
    gave_a_point
}

fn evaluate(model: &Model, curve: &Curve) -> bool {
    let (length, joints) = (curve.length(), curve.joints());
    assert!(length.is_finite() && length >= 0.0, "length {length}");
    assert!(joints.is_sorted(), "joints {joints:?}");
    for warning in curve.warnings() {
        assert_in_file(model, warning);
    }
    let between = joints.windows(2).map(|pair| pair[0].midpoint(pair[1]));
    let distances = (joints.iter().copied().take(JOINTS))
        .chain(between.take(JOINTS))
        .chain([length, -f64::MIN_POSITIVE, f64::MAX, f64::NAN]);
    let by_parameter = [0.0, 1.0, -1e300].map(|u| curve.at_parameter(u));
    let mut gave_a_point = false;
    for answer in distances.map(|at| curve.at(at)).chain(by_parameter) {
        gave_a_point |= answer.is_ok();
        answer.map_or_else(|error| assert_explained(&error), assert_sound);
    }
    gave_a_point
}

fn assert_sound(sample: Sample) {
    let s = sample;
    let optional = [s.z, s.tz, s.gradient, s.cant_left, s.cant_right, s.bank];
    let always = [s.distance, s.x, s.y, s.tx, s.ty, s.curvature];
    let mut numbers = optional.into_iter().flatten().chain(always);
    assert!(numbers.all(f64::is_finite), "not finite: {s:?}");
    let norm = s.tx.hypot(s.ty).hypot(s.tz.unwrap_or(0.0));
    assert!((norm - 1.0).abs() <= UNIT_LENGTH, "no unit tangent: {s:?}");
}

pub(super) fn assert_explained(error: &Error) {
    assert!(!error.message().is_empty(), "no cause: {error:?}");
    assert_printable(&error.to_string());
}

/// A finding is shown with its source line, so its span must be there.
fn assert_in_file(model: &Model, finding: &Finding) {
    let is_in_file = model.source().get(finding.span.clone()).is_some();
    assert!(is_in_file && finding.line > 0, "misplaced: {finding:?}");
    assert_printable(&finding.message);
}

fn assert_printable(message: &str) {
    assert!(!message.contains(char::is_control), "raw text: {message:?}");
}
