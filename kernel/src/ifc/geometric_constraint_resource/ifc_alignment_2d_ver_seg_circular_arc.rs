//! IfcAlignment2DVerSegCircularArc: a crest or a sag that is a circular arc in the plane of
//! distance and height.
//!
//! It is in IFC4X1, IFC4X2 and IFC4X3_RC1. Its successor is an IfcAlignmentVerticalSegment of the
//! type CIRCULARARC.

use super::ifc_alignment_2d_vertical_segment::{IfcAlignment2DVerticalSegment, short_of_vertical};
use crate::file::{Record, Result};
use crate::ifc::design::{ArcParameter, ProfileShape, VerticalSegment};
use crate::ifc::formulas::VerticalFormulas;
use crate::ifc::rules::Rules;

pub(crate) struct IfcAlignment2DVerSegCircularArc {
    /// StartDistAlong, HorizontalLength, StartHeight and StartGradient.
    supertype: IfcAlignment2DVerticalSegment,
    radius: f64,
    /// True on a crest, where the gradient falls, and false in a sag.
    is_convex: bool,
}

impl IfcAlignment2DVerSegCircularArc {
    pub fn read(record: &Record) -> Result<Self> {
        Ok(Self {
            radius: record.positive("Radius")?,
            is_convex: record.boolean("IsConvex")?,
            supertype: IfcAlignment2DVerticalSegment::read(record)?,
        })
    }
}

/// The entity has no WHERE rule. Its types make Radius and HorizontalLength positive, and its
/// inverse ToVertical puts it in exactly one vertical. The root below adds a condition of its own.
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let arc = IfcAlignment2DVerSegCircularArc::read(rules.record).ok()?;
    short_of_vertical(arc.exact(), rules)
}

impl VerticalFormulas for IfcAlignment2DVerSegCircularArc {
    /// The page's two formulas for y, the elevation relative to StartHeight, each under the
    /// heading where it stands. Both are exact circles, but the first bends upwards and the
    /// second downwards: the headings are swapped (U1).
    #[rustfmt::skip]
    fn printed(&self, x: f64) -> Option<f64> {
        let (R, g1, sqrt) = (self.radius, self.supertype.start_gradient, f64::sqrt);
        let y = if self.is_convex {
            // The heading says crest.
            -sqrt(R * R - (x + g1 * R / sqrt(1.0 + g1 * g1)).powi(2)) + R / sqrt(1.0 + g1 * g1)
        } else {
            // The heading says sag.
            sqrt(R * R - (x - g1 * R / sqrt(1.0 + g1 * g1)).powi(2)) - R / sqrt(1.0 + g1 * g1)
        };
        Some(self.supertype.start_height + y)
    }

    /// Convex is a crest, as the page's own words have it, and so has the negative radius.
    ///
    /// The printed formulas subtract two numbers near R, and lose a digit for every factor of ten
    /// in it. With α the slope angle, sin α = sin α₀ + x/R, and they equal
    /// y = x·(sin α₀ + sin α)/(cos α₀ + cos α), which loses none. That is `Profile::circle`.
    fn exact(&self) -> VerticalSegment {
        let sign = if self.is_convex { -1.0 } else { 1.0 };
        let radius = ArcParameter::Radius(sign * self.radius);
        self.supertype.with_shape(ProfileShape::Circle(radius))
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::{Forms, flag};

    proptest::proptest! {
        #[test]
        fn each_printed_formula_is_the_exact_form_of_the_other_heading(
            R in 500.0..1e4f64, g1 in -1.0..1.0f64, is_convex: bool,
        ) {
            let arc = |is_convex| Forms::of_legacy(&format!(
                "IFCALIGNMENT2DVERSEGCIRCULARARC($,$,$,0.,100.,50.,{g1:?},{R:?},{})", flag(is_convex)
            ));
            let swapped = Forms { printed: arc(is_convex).printed, exact: arc(!is_convex).exact };
            assert!(swapped.gap() < 1e-10);
            assert!(arc(is_convex).gap() > 0.9);
        }
    }
}
