//! Cant meets its ends, is halfway at its middle, and banks the track by asin(D/b).

use ifc_gauge_kernel::internal::{Design, HorizontalSegment};

use super::{Original, at, centreline_of};
use crate::protocol::Point;

pub(super) fn check(
    Original {
        design,
        centreline,
        bounds,
        ..
    }: &Original,
) {
    let straight = HorizontalSegment {
        segment_length: centreline.length(),
        ..HorizontalSegment::default()
    };
    for segment in &design.cant {
        // Alone, so that its end is not answered by the next segment's start.
        let alone = centreline_of(&Design {
            cant: vec![segment.clone()],
            horizontal: vec![straight.clone()],
            rail_head_distance: design.rail_head_distance,
            ..Design::default()
        });
        for t in [0.0, 0.5, 1.0] {
            let (start, end) = (segment.start_cant, segment.reached_cant());
            let [left, right] = [0, 1].map(|rail| start[rail] + t * (end[rail] - start[rail]));
            let expected = Point {
                cant_left: Some(left),
                cant_right: Some(right),
                bank: design
                    .rail_head_distance
                    .map(|b| ((right - left) / b).asin()),
                ..Point::default()
            };
            let distance = segment.start_dist_along + t * segment.horizontal_length;
            bounds.assert_close("cant", distance, expected, at(&alone, distance));
        }
    }
}
