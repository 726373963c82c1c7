//! IfcAlignment2DCantSegment: the heights of the two rails above the profile, over a range of
//! distance along the horizontal.
//!
//! Only IFC4X3_RC1 has it. It is abstract: IfcAlignment2DCantSegLine and
//! IfcAlignment2DCantSegTransition say how the rails get from start to end. Its successor,
//! IfcAlignmentCantSegment, took over its attributes.

use crate::file::{Record, Result};
use crate::geometry::Law;
use crate::ifc::design::{CantSegment, SegmentHeader};

pub(crate) struct IfcAlignment2DCantSegment {
    pub start_dist_along: f64,
    pub horizontal_length: f64,
    pub start_cant_left: f64,
    pub end_cant_left: Option<f64>,
    pub start_cant_right: f64,
    pub end_cant_right: Option<f64>,
}

impl IfcAlignment2DCantSegment {
    pub fn read(record: &Record) -> Result<Self> {
        Ok(Self {
            start_dist_along: record.number("StartDistAlong")?,
            horizontal_length: record.non_negative("HorizontalLength")?,
            start_cant_left: record.number("StartCantLeft")?,
            end_cant_left: record.optional("EndCantLeft", Record::number)?,
            start_cant_right: record.number("StartCantRight")?,
            end_cant_right: record.optional("EndCantRight", Record::number)?,
        })
    }

    // The entity has no WHERE rule. Its inverse ToCant puts it in exactly one cant. The type of
    // StartDistAlong forbids 0, so such a segment is reported, and evaluated all the same (U2).

    /// The page has only words: each rail is a curve with x as the distance and y as the height,
    /// from its start cant to its end cant. `f` is the subtype's share of that change at
    /// ξ = x/HorizontalLength. The page does not say what an omitted end is; here that rail stays
    /// where it is (U9).
    pub fn printed(&self, x: f64, f: impl Fn(f64) -> f64) -> [f64; 2] {
        let L = self.horizontal_length;
        let ξ = if L > 0.0 { x / L } else { 0.0 };
        let y = |start: f64, end: Option<f64>| start + f(ξ) * (end.unwrap_or(start) - start);
        [
            y(self.start_cant_left, self.end_cant_left),
            y(self.start_cant_right, self.end_cant_right),
        ]
    }

    /// `Cant` is the same formula. It holds f as a series, which gives the slope of the track
    /// centre too. Without a `law` the cant is constant.
    pub fn exact(&self, law: Option<Law>) -> CantSegment {
        CantSegment {
            header: SegmentHeader::default(),
            start_dist_along: self.start_dist_along,
            horizontal_length: self.horizontal_length,
            start_cant: [self.start_cant_left, self.start_cant_right],
            end_cant: [self.end_cant_left, self.end_cant_right],
            law,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree_whichever_ends_are_given(
            [left, right] in [-0.2..0.2f64, -0.2..0.2f64],
            ends in proptest::array::uniform2(proptest::option::of(-0.2..0.2f64)),
        ) {
            let [end_left, end_right] = ends.map(|end| end.map_or("$".into(), |end| format!("{end:?}")));
            let line = format!("IFCALIGNMENT2DCANTSEGLINE($,$,$,10.,80.,{left:?},{end_left},{right:?},{end_right})");
            assert!(Forms::of_legacy(&line).gap() < 1e-13);
        }
    }
}
