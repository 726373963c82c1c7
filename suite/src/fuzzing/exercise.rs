//! Whatever a file holds, the kernel gives a finite answer or a typed error.

use std::io;

use glam::DVec3;
use ifc_gauge_kernel::{
    Curve, Error, Finding, Layer, MapConversion, Model, Placement, Sample, Stationing,
};

use crate::findings::{Checked, write_every_form};

/// A few curves of a file reach all that many would, and keep each run short.
const CURVES: usize = 6;
const JOINTS: usize = 8;

/// Far above rounding, and far below what a direction that lost its digits is off by.
const UNIT_LENGTH: f64 = 1e-6;

/// Applies every rule and evaluates the curves and what stands on them. Returns whether a curve gave a point.
pub(super) fn model(model: &Model) -> bool {
    let assert_all =
        |findings: &[Finding]| findings.iter().for_each(|it| assert_in_file(model, it));
    // Showing findings costs more than all the rest, so most runs leave it out.
    if model.source().len().is_multiple_of(4) {
        let checked = Checked::of(model.name().into(), model, None, None);
        assert_all(checked.findings.as_ref().expect("the file is open"));
        write_every_form(&mut io::sink(), model, checked).expect("findings can be shown");
    } else {
        assert_all(&model.check(None));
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
        if layer.is_none() {
            explained(model.stationing(id)).inspect(|stationing| stations(model, stationing));
        }
    }
    let map = explained(model.map_conversion()).flatten();
    for warning in map.iter().flat_map(MapConversion::warnings) {
        assert_in_file(model, warning);
    }
    assert!(map.is_none_or(|map| map.point([0.0; 3]).into_iter().all(f64::is_finite)));
    for id in model.linear_placements().into_iter().take(CURVES) {
        let product = model.placed_products(id).first().copied();
        _ = product
            .and_then(|id| model.label(id))
            .map(|name| explained(model.find_placed(&name)));
        explained(model.placement(product.unwrap_or(id))).inspect(|it| assert_placed(model, it));
    }
    gave_a_point
}

fn explained<T>(result: Result<T, Error>) -> Option<T> {
    result.inspect_err(assert_explained).ok()
}

fn stations(model: &Model, stationing: &Stationing) {
    for warning in stationing.warnings() {
        assert_in_file(model, warning);
    }
    let stated = stationing
        .referents
        .iter()
        .take(JOINTS)
        .map(|it| it.station);
    for number in stated.chain([0.0, 1.0, f64::MAX, f64::NAN]) {
        for answer in [
            stationing.distance_at(number),
            stationing.station_at(number),
        ] {
            assert!(
                explained(answer).is_none_or(f64::is_finite),
                "not finite at {number}"
            );
        }
    }
}

fn assert_placed(model: &Model, placement: &Placement) {
    for warning in &placement.warnings {
        assert_in_file(model, warning);
    }
    let [origin, x, z] = [placement.origin, placement.x_axis, placement.z_axis].map(DVec3::from);
    let stray = (x.length() - 1.0).abs() + (z.length() - 1.0).abs() + x.dot(z).abs();
    assert!(
        origin.is_finite() && stray <= UNIT_LENGTH,
        "no frame: {placement:?}"
    );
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
pub(super) fn assert_in_file(model: &Model, finding: &Finding) {
    let is_in_file = model.source().get(finding.span.clone()).is_some();
    assert!(is_in_file && finding.line > 0, "misplaced: {finding:?}");
    assert_printable(&finding.message);
}

fn assert_printable(message: &str) {
    assert!(!message.contains(char::is_control), "raw text: {message:?}");
}
