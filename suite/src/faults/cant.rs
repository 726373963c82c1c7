//! Mistakes with cant.

use ifc_gauge_kernel::internal::{CantSegment, Design, HeightReference, Law};

use super::SeededFault;
use crate::protocol::Point;

/// The standard gauge in metres, which is measured between the rails' inner faces.
const GAUGE: f64 = 1.435;

pub(super) const FAULTS: &[SeededFault] = &[
    SeededFault::in_design("Swaps the left and right rail", |design| {
        each(design, |segment| {
            segment.start_cant.reverse();
            segment.end_cant.reverse();
        });
    }),
    SeededFault::in_design(
        "Ramps cant linearly, whatever the transition's law",
        |design| {
            each(design, |segment| {
                segment.law = segment.law.and(Some(Law::Linear))
            });
        },
    ),
    SeededFault::in_design("Holds the start cant throughout a segment", |design| {
        each(design, |segment| segment.law = None);
    }),
    SeededFault::in_design("Reads an omitted end cant as zero", |design| {
        each(design, |segment| {
            if segment.end_cant.contains(&None) {
                segment.end_cant = segment.end_cant.map(|end| end.or(Some(0.0)));
                segment.law = segment.law.or(Some(Law::Linear));
            }
        });
    }),
    SeededFault::in_design(
        "Spreads cant evenly about the centre line, whichever rail is raised",
        |design| {
            let spread = |[left, right]: [f64; 2]| [0.5 * (left - right), 0.5 * (right - left)];
            each(design, |segment| {
                segment.end_cant = spread(segment.reached_cant()).map(Some);
                segment.start_cant = spread(segment.start_cant);
            });
        },
    ),
    SeededFault::in_design("Takes the standard gauge for RailHeadDistance", |design| {
        design.rail_head_distance = design
            .rail_head_distance
            .and(Some(GAUGE / design.units.metres));
    }),
    SeededFault::in_point(
        "Leaves the rise of the track centre out of a reference curve",
        |original, distance, point| {
            let centreline = Some(&original.centreline)
                .filter(|centreline| centreline.height_reference == HeightReference::TrackCentre)?;
            let (built, x) = centreline.profile.find(distance, centreline.tolerance)?;
            Some(Point {
                z: Some(built.geometry.at(x).height),
                ..point
            })
        },
    ),
    SeededFault::in_point("Banks the track the wrong way", |_, _, point| {
        Some(Point {
            bank: Some(-point.bank?),
            ..point
        })
    }),
];

fn each(design: &mut Design, misread: impl Fn(&mut CantSegment)) {
    design.cant.iter_mut().for_each(misread);
}
