//! IfcConic: a plane curve that is given by its own properties in a placement coordinate system.
//!
//! All releases have it. It is abstract, and its subtypes are IfcCircle and IfcEllipse.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec2, DVec3};

use super::ifc_placement::frame;
use crate::file::{Record, Result};
use crate::geometry::{Conic, Degenerate, PlacedShape, Shape};
use crate::ifc::formulas::{CurveFormulas, Path};
use crate::ifc::reader::Reader;
use crate::numerics::ArcLength;

#[derive(Default)]
pub(super) struct IfcConic {
    /// An IfcAxis2Placement2D or IfcAxis2Placement3D, in metres.
    pub position: DAffine3,
}

impl IfcConic {
    pub fn read(record: &Record, reader: &mut Reader) -> Result<Self> {
        let position = frame(record, "Position", reader)?;
        Ok(Self { position })
    }

    // The entity has no WHERE rule. Its derived Dim is that of Position.

    /// The page prints no formula, only that the subtypes are parameterised in this coordinate
    /// system. These are their C, x and y: Position.Location, Position.P[1] and Position.P[2].
    pub fn C_x_y(&self) -> [DVec3; 3] {
        let axes = self.position.matrix3;
        [self.position.translation, axes.x_axis, axes.y_axis]
    }
}

/// What a subtype supplies.
pub(super) trait ConicFormulas {
    fn conic(&self) -> &IfcConic;
    /// The printed point at the parameter u, in radians.
    fn λ(&self, u: f64) -> DVec3;
    /// The a and b of the exact form, `Conic`, which serves both subtypes.
    fn semi_axes(&self) -> DVec2;
}

/// A conic from the parameter `start` through the signed angle `sweep`.
pub(super) struct ConicArc {
    pub conic: Box<dyn ConicFormulas>,
    pub start: f64,
    pub sweep: f64,
}

impl ConicArc {
    /// The parameter range is 0 ≤ u ≤ 2π.
    pub fn whole(conic: impl ConicFormulas + 'static) -> Self {
        Self {
            conic: Box::new(conic),
            start: 0.0,
            sweep: TAU,
        }
    }

    /// The parameter after turning by v from `start`.
    fn u(&self, start: f64, v: f64) -> f64 {
        start + v.copysign(self.sweep)
    }

    /// |dλ/du|, whose integral is the arc length. The pages give points by parameter alone.
    fn speed(&self, u: f64) -> f64 {
        let DVec2 { x: a, y: b } = self.conic.semi_axes();
        (a * u.sin()).hypot(b * u.cos())
    }

    /// The printed point at `distance` from the parameter `start`, in the sense of the sweep.
    pub fn printed_from(&self, start: f64, distance: f64) -> Option<DVec3> {
        let speed = |v| self.speed(self.u(start, v));
        let v = ArcLength::new(speed, TAU)
            .ok()?
            .parameter_at(speed, distance);
        Some(self.conic.λ(self.u(start, v)))
    }
}

impl CurveFormulas for ConicArc {
    fn printed_length(&self) -> Option<f64> {
        let lengths = ArcLength::new(|v| self.speed(self.u(self.start, v)), self.sweep.abs());
        Some(lengths.ok()?.total())
    }

    fn printed(&self, distance: f64) -> Option<DVec3> {
        self.printed_from(self.start, distance)
    }

    /// `Conic` lies in its own plane and is placed afterwards. It turns from the start rather than
    /// adding to its parameter, which keeps the digits of a short arc on a large conic.
    fn exact(&self, path: &mut Path) -> Result<(), Degenerate> {
        let conic = Conic::new(self.conic.semi_axes(), self.start, self.sweep)?;
        let (length, shape) = (conic.length(), Shape::Conic(Box::new(conic)));
        path.push((
            PlacedShape::in_frame(self.conic.conic().position, shape),
            length,
        ))
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::Forms;

    proptest::proptest! {
        #[test]
        fn the_forms_agree_in_any_position([x, y, z] in [-1.0..1.0f64, -1.0..1.0f64, 0.1..1.0f64]) {
            let circle = format!(
                "#1=IFCCIRCLE(#2,10.);#2=IFCAXIS2PLACEMENT3D(#94,#3,#4);
                 #3=IFCDIRECTION(({x:?},{y:?},{z:?}));#4=IFCDIRECTION((1.,1.,0.));"
            );
            assert!(Forms::of(&circle).gap() < 1e-12);
        }
    }
}
