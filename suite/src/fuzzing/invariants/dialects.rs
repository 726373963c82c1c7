//! A design is a valid file in every dialect that can express it, in any units, and reads back as itself.

use glam::DVec2;
use ifc_gauge_kernel::internal::{Dialect, Unwritable};

use super::{Subject, at, lower, probes, read};
use crate::fuzzing::generate::{Draw, draw_units, in_units};
use crate::fuzzing::show;
use crate::protocol::Point;

/// Returns whether any dialect could express the design.
pub(super) fn check(subject: &Subject, draw: &mut Draw) -> bool {
    let mut was_written = false;
    for dialect in [Dialect::Legacy, Dialect::Layout, Dialect::Geometry] {
        let mut design = subject.design.clone();
        if dialect == Dialect::Legacy {
            // Legacy cant cannot start at distance 0 (U2).
            design.cant.retain(|segment| segment.start_dist_along > 0.0);
        }
        let original = lower(&design);
        let (file, written) = match in_units(design, draw_units(draw)).write(dialect) {
            Err(Unwritable::Inexpressible(_)) => continue,
            written => written.expect("a sound design can be written"),
        };
        show(&file);
        let (track, what) = (
            read(file.as_bytes(), written.curve.0),
            format!("{dialect:?}"),
        );
        for distance in probes(&original) {
            let expected = match at(&original, distance) {
                point if dialect == Dialect::Geometry => at_track_centre(point),
                point => point,
            };
            subject
                .bounds
                .assert_close(&what, distance, expected, at(&track, distance));
        }
        was_written = true;
    }
    was_written
}

/// A reference curve runs midway between the rails, so cant changes its height and its slope.
fn at_track_centre(point: Point) -> Point {
    let Some(rails) = point.cant_left.zip(point.cant_right).map(DVec2::from) else {
        return point;
    };
    Point {
        x: point.x,
        y: point.y,
        z: point.z.map(|z| z + rails.element_sum() / 2.0),
        curvature: point.curvature,
        bank: point.bank,
        ..Point::default()
    }
}
