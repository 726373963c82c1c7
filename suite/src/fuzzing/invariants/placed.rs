//! What is placed on an alignment can be measured back to the numbers that placed it.

use glam::{DAffine3, DVec2, DVec3};
use ifc_gauge_kernel::internal::{Design, Dialect, Schema};
use ifc_gauge_kernel::{Curve, ErrorKind, Model};

use super::Original;
use super::chords::{is_measured_along_curve, point, tangent};
use crate::fuzzing::generate::{Draw, Placed, PlacedFile, Post, draw_units, in_units};
use crate::fuzzing::{show, spf};
use crate::judge::strict::LENGTH;

/// An axis passes through a few rotations, each good to some units in the last place.
const AXIS: f64 = 1e-12;

pub(super) fn check(original: &Original, draw: &mut Draw) {
    let dialect = draw.pick(&[Dialect::Legacy, Dialect::Geometry]);
    let design = in_units(original.as_written_in(dialect), draw_units(draw));
    let mut placed = Placed::draw(draw, &original.centreline.joints(), dialect);
    let Some(file) = placed.write(&design, dialect, true) else {
        return;
    };
    let model = open(&file);
    let curves = [file.curve, file.offset_curve].map(|id| model.curve(id, None).unwrap());
    for (post, product) in placed.posts.iter().zip(&file.products) {
        measure_post(&model, &curves, &placed, post, *product);
    }
    stations(&model, &file, &placed);
    map(&model, &placed);
    if dialect == Dialect::Legacy && design.horizontal.iter().all(is_measured_along_curve) {
        let pair = |post: &Post| {
            [post.distance, post.distance + STEP].map(|distance| Post {
                distance,
                ..post.clone()
            })
        };
        placed.posts = placed.posts.iter().flat_map(pair).collect();
        for &[before, after] in along_slope(&placed, &design).as_chunks().0 {
            // At a radius of 0.1 m, the chord is shorter than the step by 4e-6 of it.
            let (chord, slack) = (
                before.distance(after),
                1e-5 * STEP + 2.0 * original.bounds.position(),
            );
            assert!(
                (chord - STEP).abs() <= slack,
                "a step of {STEP} along the slope is {chord} long"
            );
        }
    }
}

/// In metres.
const STEP: f64 = 0.001;

/// The points of the curve that the posts stand at, if their distances are along the slope.
fn along_slope(placed: &Placed, design: &Design) -> Vec<DVec3> {
    let file = placed
        .write(design, Dialect::Legacy, false)
        .expect("it was written before");
    let model = open(&file);
    let curve = model.curve(file.curve, None).unwrap();
    let distances = file
        .products
        .iter()
        .map(|id| model.placement(*id).unwrap().distance.unwrap());
    distances
        .map(|distance| point(&curve.at(distance).unwrap()))
        .collect()
}

fn open(file: &PlacedFile) -> Model {
    show(&file.text);
    let model = spf::open(file.text.as_bytes()).expect("a generated file opens");
    let findings = model.validate();
    assert!(findings.is_empty(), "{findings:?}\n{}", file.text);
    model
}

/// The kernel's promise, and the rounding of a few moves at that reach.
#[track_caller]
fn assert_near(what: &str, got: DVec3, expected: DVec3, reach: f64) {
    let bound = LENGTH + 16.0 * f64::EPSILON * reach;
    assert!(
        got.distance(expected) <= bound,
        "{what}: {got}, not {expected}"
    );
}

fn measure_post(
    model: &Model,
    [curve, offset_curve]: &[Curve; 2],
    placed: &Placed,
    post: &Post,
    product: u64,
) {
    let placement = model
        .placement(product)
        .expect("a generated placement is read");
    // The file's unit rounds the distance, and a tight bend far along turns that into an angle.
    let distance = placement.distance.expect("it is placed along a curve");
    assert!(
        (distance - post.distance).abs() <= LENGTH,
        "the distance is {distance}, not {}",
        post.distance
    );
    let sample = curve.at(distance).unwrap();
    let is_legacy = model.schema() != Schema::Ifc4x3;
    let parent = match model.schema() {
        Schema::Ifc4x1 => DAffine3::IDENTITY,
        _ => placed.parent.transform(),
    };
    let back = |vector: DVec3| parent.matrix3.transpose() * vector;
    let origin = back(DVec3::from(placement.origin) - parent.translation);
    let reach = origin.length() + parent.translation.length();

    let tangent = tangent(&sample);
    let roll =
        glam::DQuat::from_axis_angle(tangent, -sample.bank.filter(|_| !is_legacy).unwrap_or(0.0));
    let left = roll * DVec3::new(-sample.ty, sample.tx, 0.0).normalize();
    let (plumb, up) = (
        if is_legacy { post.offset.z } else { 0.0 },
        tangent.cross(left),
    );
    let way = origin - point(&sample) - plumb * DVec3::Z;
    let measured = DVec3::new(way.dot(tangent), way.dot(left), way.dot(up) + plumb);
    assert_near("the offsets", measured, post.offset, reach);

    let [x, z] = match post.axes.as_ref().map(|frame| frame.transform().matrix3) {
        Some(given) => [given.x_axis, given.z_axis],
        None if is_legacy => [tangent.with_z(0.0).normalize(), DVec3::Z],
        None => [tangent, up],
    };
    let stray =
        back(placement.x_axis.into()).distance(x) + back(placement.z_axis.into()).distance(z);
    assert!(
        stray <= AXIS,
        "the axes of {placement:?} are off by {stray}"
    );

    let is_at_post = |joint: &f64| (joint - post.distance).abs() <= 2.0 * LENGTH;
    assert!(
        offset_curve.joints().iter().any(is_at_post),
        "no joint at {post:?}"
    );
    match offset_curve.at(distance) {
        Ok(beside) => assert_near("the offset curve", point(&beside), origin, reach),
        // It has a cusp where it reaches the centre of curvature.
        Err(error) => assert!(
            (sample.curvature * post.offset.length()).abs() > 0.5
                || stalls(placed, post, sample.curvature),
            "{error}"
        ),
    }
}

/// Whether the longitudinal offset falls as fast as the offset curve would advance, which leaves it no direction in plan.
fn stalls(placed: &Placed, post: &Post, curvature: f64) -> bool {
    placed.posts.iter().any(|other| {
        let rate = (other.offset.x - post.offset.x) / (other.distance - post.distance);
        (1.0 - curvature * post.offset.y + rate).abs() <= AXIS
    })
}

fn stations(model: &Model, file: &PlacedFile, placed: &Placed) {
    let stationing = model
        .stationing(file.alignment)
        .expect("generated referents are read");
    assert_eq!(stationing.warnings(), []);
    let length = model.curve(file.alignment, None).unwrap().length();
    let ends = placed.referents[1..]
        .iter()
        .map(|it| it.distance)
        .chain([length]);
    let runs: Vec<_> = placed.referents.iter().zip(ends).collect();
    for (referent, end) in &runs {
        let distance = referent.distance.midpoint(*end);
        let station = referent.station_at(distance);
        assert!((stationing.station_at(distance).unwrap() - station).abs() <= LENGTH);
        // How far the station lies inside each run, which is below 0 outside it.
        let depths = runs.iter().map(|(other, end)| {
            let along = other.sense * (station - other.station);
            along.min(end - other.distance - along)
        });
        let count = |least: f64| depths.clone().filter(|depth| *depth > least).count();
        match stationing.distance_at(station) {
            Ok(found) => assert!(
                count(0.001) <= 1 && (found - distance).abs() <= LENGTH,
                "{station} is at {found}"
            ),
            Err(error) => assert!(
                count(-0.001) > 1 && error.kind() == ErrorKind::OutOfRange,
                "{error}"
            ),
        }
    }
}

fn map(model: &Model, placed: &Placed) {
    /// In metres.
    const ARM: f64 = 1000.0;
    let (map, conversion) = (
        &placed.map,
        model.map_conversion().unwrap().expect("there is one"),
    );
    assert_eq!(conversion.warnings(), []);
    let x = map.x_axis.unwrap_or(DVec2::X).normalize();
    let images = [DVec3::ZERO, x.extend(0.0), x.perp().extend(0.0), DVec3::Z];
    for (axis, image) in [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z]
        .into_iter()
        .zip(images)
    {
        let expected = map.shift + ARM * axis.dot(map.factors) * image;
        assert_near(
            "the map",
            conversion.point((ARM * axis).into()).into(),
            expected,
            map.shift.length() + ARM,
        );
    }
}
