//! A design is a valid file in every dialect that can express it, in any units, and reads back as itself.

use glam::DVec2;
use ifc_gauge_kernel::internal::{Dialect, Units, Unwritable};

use super::{Original, at, centreline_of, probed, read};
use crate::fuzzing::generate::in_units;
use crate::fuzzing::show;
use crate::protocol::Point;

pub(super) const ALL: [Dialect; 3] = [Dialect::Legacy, Dialect::Layout, Dialect::Geometry];

/// Returns whether the dialect could express the design.
pub(super) fn check(original: &Original, dialect: Dialect, units: Units) -> bool {
    let design = original.as_written_in(dialect);
    let own;
    let probed = if design.cant.len() == original.design.cant.len() {
        &original.probed
    } else {
        own = probed(&centreline_of(&design));
        &own
    };
    let (file, written) = match in_units(design, units).write(dialect) {
        Err(Unwritable::Inexpressible(_)) => return false,
        written => written.expect("a sound design can be written"),
    };
    show(&file);
    let (curve, what) = (
        read(file.as_bytes(), written.curve.0),
        format!("{dialect:?}"),
    );
    for &(distance, point) in probed {
        let expected = match dialect {
            Dialect::Geometry => at_track_centre(point),
            _ => point,
        };
        let got = at(curve.centreline(), distance);
        original.bounds.assert_close(&what, distance, expected, got);
    }
    true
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
