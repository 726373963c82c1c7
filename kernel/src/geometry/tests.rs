//! The solvers against closed forms.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, DVec3};
use proptest::prelude::*;

use super::projection::project;
use super::*;

fn segment<T>(start: f64, length: f64, segment: T) -> Segment<T> {
    Segment {
        start,
        length,
        instance: None,
        geometry: segment,
    }
}

#[test]
fn a_clothoid_meets_the_fresnel_integrals() {
    // θ = πs²/2, so the point at s = 1 is (C(1), S(1)): Abramowitz and Stegun, table 7.7.
    let pose = TransitionType::Spiral(Law::Linear)
        .shape([0.0, PI], 1.0, 0.0)
        .unwrap()
        .at(1.0);
    assert!(pose.point.distance(DVec2::new(0.779_893_4, 0.438_259_1)) < 1e-7);
    assert!(pose.tangent.distance(DVec2::Y) < 1e-14);
}

#[test]
fn a_spiral_reaches_the_turn_limit_and_is_refused_beyond_it() {
    let spiral =
        |turns: f64| TransitionType::Spiral(Law::Viennese).shape([0.0, 2.0 * TAU], turns, 0.0);
    assert!(spiral(999.0).unwrap().at(999.0).tangent.distance(DVec2::X) < 1e-9);
    assert_eq!(spiral(1001.0).unwrap_err(), Degenerate::TooManyTurns);
}

#[test]
fn a_quarter_ellipse_has_the_length_of_the_elliptic_integral() {
    // E(m = 3/4), from Abramowitz and Stegun, table 17.1.
    let quarter = Conic::new(DVec2::new(1.0, 0.5), 0.0, FRAC_PI_2).unwrap();
    assert!((quarter.length() - 1.211_056_027_568_459_5).abs() < 1e-15);
    let (distance, pose) = quarter.at_parameter(1.0, 1e-5).unwrap();
    assert!(quarter.at(distance).point.distance(pose.point) < 1e-15);
    assert!(quarter.at_parameter(2.0, 1e-5).is_none());
}

#[test]
fn the_later_segment_applies_at_a_joint_and_none_in_a_gap() {
    let summed = Chain::end_to_end(vec![
        segment(0.0, 0.1, 'a'),
        segment(0.0, 0.2, 'b'),
        segment(0.0, 1.0, 'c'),
        segment(0.0, 0.0, 'd'),
    ]);
    assert_eq!(
        [0.3, 1.3].map(|at| summed.find(at, 1e-9).unwrap().0.geometry),
        ['c', 'c']
    );
    let gapped = Chain::new(vec![segment(20.0, 10.0, 'b'), segment(0.0, 10.0, 'a')]);
    let found = [-1.0, 10.05, 15.0, 19.95, f64::NAN].map(|at| {
        gapped
            .find(at, 0.1)
            .map(|(segment, s)| (segment.geometry, s))
    });
    assert_eq!(
        found,
        [None, Some(('a', 10.0)), None, Some(('b', 0.0)), None]
    );
}

#[test]
fn an_arc_in_any_plane_projects_onto_itself() {
    let through = |middle: DVec3, end: DVec3| {
        PlacedShape::arc_through([DVec3::new(0.0, 0.0, 5.0), middle, end], false).unwrap()
    };
    let tilted = through(DVec3::new(50.0, 10.0, 7.0), DVec3::new(100.0, 0.0, 6.0));
    let plumb = through(DVec3::new(50.0, 0.0, 7.0), DVec3::new(100.0, 0.0, 6.0));
    let backwards = (tilted.0.clone().reversed(tilted.1), tilted.1);
    for (placed, length) in [tilted, plumb, backwards] {
        let (plan, profile, width) = project(&placed, length).unwrap();
        for (s, x) in [(0.0, 0.0), (length, width)] {
            let (point, tangent) = placed.place(placed.shape.at(s));
            assert!(
                plan.at(x)
                    .point
                    .extend(profile.at(x).height)
                    .distance(point)
                    < 1e-11
            );
            assert!((profile.at(x).direction.y - tangent.z).abs() < 1e-13);
        }
    }
}

proptest! {



    #[test]
    fn a_parabola_has_its_closed_form_length(c in 1e-4..1.0f64, x in -100.0..100.0f64) {
        let parabola = Polynomial::new(vec![DVec2::ZERO, DVec2::X, DVec2::new(0.0, c)]);
        let slope = 2.0 * c * x;
        let length = (slope * slope.hypot(1.0) + slope.asinh()) / (4.0 * c);
        prop_assert!((parabola.length(0.0, x).unwrap() - length).abs() < 1e-10);
        prop_assert!((parabola.parameter_at(length).unwrap() - x).abs() < 1e-11);
    }
}
