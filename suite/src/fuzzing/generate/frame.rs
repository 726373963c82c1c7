//! IfcAxis2Placement2D and IfcAxis2Placement3D.

use glam::{DAffine3, DVec3};
use ifc_gauge_kernel::internal::Units;

use super::{Cells, Draw, Features, Number, cell, draw_place, edits, those};

/// Neither direction is a unit vector, and they need not be square to each other.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Frame {
    pub location: [f64; 3],
    pub ref_direction: [f64; 3],
    /// `None` in 2D.
    pub axis: Option<[f64; 3]>,
}

const X: [f64; 3] = [1.0, 0.0, 0.0];
const Z: [f64; 3] = [0.0, 0.0, 1.0];

impl Frame {
    pub(super) const ORIGIN: Self = Self {
        location: [0.0; 3],
        ref_direction: X,
        axis: None,
    };

    pub(super) fn draw(draw: &mut Draw, is_3d: bool) -> Self {
        let [x, y] = draw_place(draw);
        let mut frame = Self {
            location: [x, y, 0.0],
            ref_direction: [draw.within(1.0), draw.within(1.0), 0.0],
            axis: None,
        };
        if is_3d {
            frame.location[2] = draw.within(1000.0);
            frame.ref_direction[2] = draw.within(1.0);
            let any = [(); 3].map(|()| draw.within(1.0));
            frame.axis = Some(draw.pick(&[Z, [0.0, 0.0, -1.0], any]));
        }
        if !frame.is_sound() {
            (frame.ref_direction, frame.axis) = (X, frame.axis.and(Some(Z)));
        }
        frame
    }

    /// Whether the directions are far from zero and from parallel.
    pub(super) fn is_sound(&self) -> bool {
        let axis = DVec3::from(self.axis.unwrap_or(Z));
        axis.cross(self.ref_direction.into()).length() >= 0.2
    }

    /// IfcBuildAxes.
    pub(crate) fn transform(&self) -> DAffine3 {
        let z = DVec3::from(self.axis.unwrap_or(Z)).normalize();
        let y = z.cross(self.ref_direction.into()).normalize();
        DAffine3::from_cols(y.cross(z), y, z, self.location.into())
    }

    pub(super) fn dimension(&self) -> usize {
        if self.axis.is_some() { 3 } else { 2 }
    }

    /// The cells of the placement in the column `name`.
    pub(super) fn cells(&self, name: &str, units: Units) -> Cells {
        let given = [
            ("location", Some(self.location), units.metres),
            ("refdirection", Some(self.ref_direction), 1.0),
            ("axis", self.axis, 1.0),
        ];
        let filled = given.into_iter().filter_map(|(attribute, values, unit)| {
            let values = cell(&values?[..self.dimension()], unit);
            Some((format!("{name}.{attribute}"), values))
        });
        filled.collect()
    }

    pub(super) fn features(&self) -> Features {
        those([
            ("moved", self.location != [0.0; 3]),
            ("turned", self.ref_direction != X),
            ("3d", self.axis.is_some()),
            ("tilted", self.axis.is_some_and(|axis| axis != Z)),
        ])
    }

    pub(super) fn simpler(&self) -> Vec<Self> {
        edits(
            self,
            &[
                &|it| *it = Self::ORIGIN,
                &|it| (it.axis, it.location[2], it.ref_direction[2]) = (None, 0.0, 0.0),
                &|it| it.axis = it.axis.and(Some(Z)),
                &|it| it.location = [0.0; 3],
                &|it| it.ref_direction = X,
            ],
        )
    }

    pub(super) fn numbers(&mut self) -> Vec<Number<'_>> {
        let ratios = self
            .axis
            .iter_mut()
            .flatten()
            .chain(&mut self.ref_direction);
        let lengths = self.location.iter_mut().map(Number::Length);
        lengths.chain(ratios.map(Number::Ratio)).collect()
    }
}
