//! A design is a valid file in every dialect that can express it, in any units, and reads back as itself.

use glam::DVec2;
use ifc_gauge_kernel::internal::{Dialect, Unwritable};

use super::{Original, at, centreline_of, probes, read};
use crate::fuzzing::generate::{Draw, draw_units, in_units};
use crate::fuzzing::show;
use crate::protocol::Point;

/// Returns whether any dialect could express the design.
pub(super) fn check(original: &Original, draw: &mut Draw) -> bool {
    let mut was_written = false;
    for dialect in [Dialect::Legacy, Dialect::Layout, Dialect::Geometry] {
        let mut design = original.design.clone();
        if dialect == Dialect::Legacy {
            // Legacy cant cannot start at distance 0 (U2).
            design.cant.retain(|segment| segment.start_dist_along > 0.0);
        }
        let unwritten = centreline_of(&design);
        let (file, written) = match in_units(design, draw_units(draw)).write(dialect) {
            Err(Unwritable::Inexpressible(_)) => continue,
            written => written.expect("a sound design can be written"),
        };
        show(&file);
        let (centreline, what) = (
            read(file.as_bytes(), written.curve.0),
            format!("{dialect:?}"),
        );
        for distance in probes(&unwritten) {
            let expected = match at(&unwritten, distance) {
                point if dialect == Dialect::Geometry => at_track_centre(point),
                point => point,
            };
            original
                .bounds
                .assert_close(&what, distance, expected, at(&centreline, distance));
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
