//! Mistakes with circles, ellipses and their trims.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};
use ifc_gauge_kernel::internal::{Entity, Real, Record, Value};

use super::rewrite::{logical, vector};
use super::{Rewrite, SeededFault};

/// The shortest sweep, in radians, that the kernel does not take for a full turn.
const NEXT_TO_NOTHING: f64 = 2e-9;

pub(super) const FAULTS: &[SeededFault] = &[
    SeededFault::in_file("Ignores SenseAgreement", |file| {
        Trimmed::each(file, |file, arc| arc.set_sense(file, true));
    }),
    SeededFault::in_file(
        "Draws the shorter of the two arcs between the trims",
        |file| {
            Trimmed::each(file, |file, arc| {
                let [first, second] = arc.angles;
                arc.set_sense(file, (second - first).rem_euclid(TAU) <= PI)
            });
        },
    ),
    SeededFault::in_file(
        "Sweeps from one trim to the other without crossing the seam of the conic",
        |file| {
            Trimmed::each(file, |file, arc| {
                arc.set_sense(file, arc.angles[0] < arc.angles[1])
            });
        },
    ),
    SeededFault::in_file("Swaps the trims when SenseAgreement is false", |file| {
        Trimmed::each(file, |file, arc| {
            let [first, second] = (!arc.sense).then_some(arc.angles)?;
            arc.set_angles(file, [second, first])
        });
    }),
    SeededFault::in_file("Takes a full turn for an empty arc", |file| {
        Trimmed::each(file, |file, arc| {
            let [first, second] = arc.angles;
            let is_full_turn = ((second - first).abs() - TAU).abs() < 1e-4;
            let sweep = if arc.sense {
                NEXT_TO_NOTHING
            } else {
                -NEXT_TO_NOTHING
            };
            arc.set_angles(file, is_full_turn.then_some([first, first + sweep])?)
        });
    }),
    SeededFault::in_file(
        "Ignores trims that are points, and draws the whole conic",
        |file| {
            Trimmed::each(file, |file, arc| {
                arc.set_angles(file, arc.written.is_none().then_some([0.0, TAU])?)
            });
        },
    ),
    SeededFault::in_file(
        "Measures trim points from the x axis, not from the conic's RefDirection",
        |file| {
            Trimmed::each(file, |file, arc| {
                let points = arc.points.filter(|_| arc.written.is_none())?;
                arc.set_angles(
                    file,
                    points.map(|point| (arc.x_axis.rotate(point) / arc.semi_axes).to_angle()),
                )
            });
        },
    ),
    SeededFault::in_file(
        "Takes the polar angle of a trim point for the parameter of the ellipse",
        |file| {
            Trimmed::each(file, |file, arc| {
                let points = arc
                    .points
                    .filter(|_| arc.written.is_none() && arc.is_ellipse())?;
                arc.set_angles(file, points.map(DVec2::to_angle))
            });
        },
    ),
    SeededFault::in_file(
        "Takes the parameter of an ellipse for the polar angle",
        |file| {
            Trimmed::each(file, |file, arc| {
                arc.written.filter(|_| arc.is_ellipse())?;
                arc.set_angles(
                    file,
                    arc.angles
                        .map(|u| (DVec2::from_angle(u) / arc.semi_axes).to_angle()),
                )
            });
        },
    ),
    SeededFault::in_file("Swaps the semi-axes of an ellipse", |file| {
        file.each(Entity::IfcEllipse, |file, ellipse| {
            file.set(ellipse, "SemiAxis1", ellipse.get("SemiAxis2")?)?;
            file.set(ellipse, "SemiAxis2", ellipse.get("SemiAxis1")?)
        });
    }),
    SeededFault::in_file("Ignores the RefDirection of a conic", |file| {
        omit_from_position(file, "RefDirection")
    }),
    SeededFault::in_file("Ignores the Axis of a conic", |file| {
        omit_from_position(file, "Axis")
    }),
];

fn omit_from_position(file: &mut Rewrite, attribute: &str) {
    file.each(Entity::IfcConic, |file, conic| {
        file.set(
            &conic.entity("Position", Entity::IfcPlacement).ok()?,
            attribute,
            "$",
        )
    });
}

/// An IfcTrimmedCurve of a conic.
pub(super) struct Trimmed<'m> {
    curve: Record<'m>,
    semi_axes: DVec2,
    x_axis: DVec2,
    sense: bool,
    /// The parameters as the file gives them, if both trims have one.
    pub written: Option<[f64; 2]>,
    /// The trim points in the conic's own axes, if both trims have one and the conic lies in plan.
    points: Option<[DVec2; 2]>,
    /// The parameters in radians.
    angles: [f64; 2],
}

impl<'m> Trimmed<'m> {
    pub(super) fn each(
        file: &mut Rewrite<'m>,
        misread: impl Fn(&mut Rewrite, &Self) -> Option<()>,
    ) {
        file.each(Entity::IfcTrimmedCurve, |file, curve| {
            let arc = Self::read(curve, file.units().radians)?;
            misread(file, &arc)
        });
    }

    fn read(curve: &Record<'m>, radians: f64) -> Option<Self> {
        let conic = curve.entity("BasisCurve", Entity::IfcConic).ok()?;
        let semi_axis = |name| conic.number(name).or(conic.number("Radius")).ok();
        let semi_axes = DVec2::new(semi_axis("SemiAxis1")?, semi_axis("SemiAxis2")?);
        let position = conic.entity("Position", Entity::IfcPlacement).ok()?;
        let of_position = |name| vector(&position, position.get(name)?);
        let x_axis =
            of_position("RefDirection").map_or(DVec2::X, |x| x.truncate().normalize_or(DVec2::X));
        let is_in_plan = of_position("Axis").is_none_or(|axis| axis.normalize() == DVec3::Z);
        let centre = of_position("Location").filter(|_| is_in_plan);

        let trims = [curve.items("Trim1").ok()?, curve.items("Trim2").ok()?];
        let written = both(trims.map(|trim| trim.iter().find_map(Value::number)));
        let points = both(trims.map(|trim| {
            let offset = (trim.iter().find_map(|item| vector(curve, item))? - centre?).truncate();
            Some(DVec2::new(x_axis.dot(offset), x_axis.perp_dot(offset)))
        }));
        let angles = match written {
            Some(parameters) => parameters.map(|u| u * radians),
            None => points?.map(|point| (point / semi_axes).to_angle().rem_euclid(TAU)),
        };
        let sense = curve.boolean("SenseAgreement").ok()?;
        Some(Self {
            curve: curve.clone(),
            semi_axes,
            x_axis,
            sense,
            written,
            points,
            angles,
        })
    }

    fn is_ellipse(&self) -> bool {
        self.semi_axes.x != self.semi_axes.y
    }

    fn set_sense(&self, file: &mut Rewrite, sense: bool) -> Option<()> {
        file.set(&self.curve, "SenseAgreement", logical(sense))
    }

    /// Trims the conic at these parameters, in radians.
    pub(super) fn set_angles(&self, file: &mut Rewrite, angles: [f64; 2]) -> Option<()> {
        let [first, second] = angles.map(|u| Real(u / file.units().radians));
        file.set(
            &self.curve,
            "Trim1",
            format_args!("(IFCPARAMETERVALUE({first}))"),
        )?;
        file.set(
            &self.curve,
            "Trim2",
            format_args!("(IFCPARAMETERVALUE({second}))"),
        )
    }
}

fn both<T>([first, second]: [Option<T>; 2]) -> Option<[T; 2]> {
    Some([first?, second?])
}
