//! IfcAlignmentHorizontal: the plan of IFC 4.3. Until RC3 it has a StartDistAlong, the station of
//! its start, as IfcAlignment2DHorizontal does. Vertical and cant should count from 0 all the same,
//! but some exporters count them from that station (U16).

use crate::file::{Record, words};
use crate::ifc::reader::Reader;

/// The distances that a vertical or a cant covers, in metres.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    start: f64,
    end: f64,
}

impl Stretch {
    /// Each segment is a start and a length.
    pub fn over(segments: impl Iterator<Item = [f64; 2]>) -> Option<Self> {
        let stretches = segments.map(|[start, length]| Self {
            start,
            end: start + length,
        });
        stretches.reduce(|all, next| Self {
            start: all.start.min(next.start),
            end: all.end.max(next.end),
        })
    }
}

/// What the vertical and the cant count from, in the file's units, beside a plan of that `length`.
///
/// One that starts at the very station counts from it, unless it ends with the plan as it is. A
/// cant that starts later follows the vertical.
pub(crate) fn origins(
    horizontal: &Record,
    length: f64,
    [vertical, cant]: [Option<Stretch>; 2],
    reader: &mut Reader,
) -> [f64; 2] {
    let stated = horizontal.number("StartDistAlong").unwrap_or(0.0);
    let station = reader.units.length(stated);
    let is_same = |first: f64, second: f64| (first - second).abs() <= reader.precision;
    let may_move = |it: &Stretch| !is_same(it.start, 0.0) && !is_same(it.end, length);
    let [vertical, cant] = [vertical, cant].map(|it| it.filter(may_move));
    let moves_vertical = vertical.is_some_and(|it| is_same(it.start, station));
    let moves_cant =
        cant.is_some_and(|it| is_same(it.start, station) || (moves_vertical && it.start > station));
    let moved = match (moves_vertical, moves_cant) {
        (false, false) => return [0.0; 2],
        (true, false) => "the vertical starts",
        (false, true) => "the cant starts",
        (true, true) => "the vertical and the cant start",
    };
    let message = format!(
        "{moved} at this StartDistAlong, {}, so distances there are read as stations that count from it (U16)",
        words::station(station)
    );
    reader.assume(horizontal, "StartDistAlong", message);
    [moves_vertical, moves_cant].map(|moves| if moves { stated } else { 0.0 })
}
