//! IfcLinearPlacement: a frame at a distance along a curve. It is in every release since IFC4X1,
//! and has no WHERE rule.
//!
//! | Release | The curve | The point | The axes |
//! |---|---|---|---|
//! | IFC4X1 | PlacementRelTo | Distance | Orientation |
//! | IFC4X2, RC1 | PlacementMeasuredAlong | Distance | Orientation |
//! | since RC2 | the point's BasisCurve | RelativePlacement.Location | RelativePlacement |
//!
//! RC1 and RC2 have two subtypes. IfcLinearSpanPlacement starts at the same frame, and
//! IfcLinearPlacementWithInclination rolls it with a cant.

use glam::{DAffine3, DVec3};

use crate::file::{Entity, ErrorKind, Record, Result, Type};
use crate::ifc::formulas::AxesFormulas;
use crate::ifc::geometry_resource::{
    Basis, IfcAxis2PlacementLinear, IfcDistanceExpression, IfcOrientationExpression,
    IfcPointByDistanceExpression, PointFormulas, T_N_U,
};
use crate::ifc::reader::Reader;

/// CartesianPosition is not here: it is only a stored copy of the frame.
pub(crate) struct IfcLinearPlacement<'m> {
    record: Record<'m>,
    /// The distance expression.
    pub location: Record<'m>,
    pub point: Box<dyn PointFormulas>,
    axes: Box<dyn AxesFormulas>,
    /// The IfcAlignment2DCant.
    pub inclinating: Option<u64>,
}

impl<'m> IfcLinearPlacement<'m> {
    pub fn read(record: &Record<'m>, reader: &mut Reader) -> Result<Self> {
        let cant = (record.entity == Entity::IfcLinearPlacementWithInclination)
            .then(|| inclinating(record));
        let (location, inclinating) = (Self::location(record)?, cant.transpose()?);
        let (point, axes): (Box<dyn PointFormulas>, Box<dyn AxesFormulas>);
        if let Some(relative) = relative_placement(record)? {
            point = Box::new(IfcPointByDistanceExpression::read(&location, reader)?);
            axes = Box::new(IfcAxis2PlacementLinear::read(&relative)?);
            if record
                .get("Distance")
                .is_some_and(|it| it.reference() != Some(location.id))
            {
                let message =
                    "Distance is not the Location of RelativePlacement; the Location is used";
                reader.assume(record, "Distance", message);
            }
        } else {
            let distance = IfcDistanceExpression::read(&location, reader)?;
            let orientation = record.optional("Orientation", |record, name| {
                IfcOrientationExpression::read(
                    &record.entity(name, Entity::IfcOrientationExpression)?,
                )
            })?;
            let default;
            (point, default) = match inclinating {
                Some(_) => (
                    Box::new(distance.inclined()) as _,
                    IfcOrientationExpression::INCLINED,
                ),
                None => (Box::new(distance) as _, IfcOrientationExpression::UPRIGHT),
            };
            axes = Box::new(orientation.unwrap_or(default));
        }
        Ok(Self {
            record: record.clone(),
            location,
            point,
            axes,
            inclinating,
        })
    }

    fn location(record: &Record<'m>) -> Result<Record<'m>> {
        match relative_placement(record)? {
            Some(relative) => relative.entity("Location", Entity::IfcPointByDistanceExpression),
            None => record.entity("Distance", Entity::IfcDistanceExpression),
        }
    }

    /// The instance and attribute that name the curve.
    pub fn curve(&self) -> (&Record<'m>, &'static str) {
        match self.location.entity {
            Entity::IfcPointByDistanceExpression => (&self.location, "BasisCurve"),
            _ if self.has_no_parent_attribute() => (&self.record, "PlacementRelTo"),
            _ => (&self.record, "PlacementMeasuredAlong"),
        }
    }

    /// In IFC4X1, PlacementRelTo is the curve.
    pub fn has_no_parent_attribute(&self) -> bool {
        self.record.attributes[0].of == Type::Entity(Entity::IfcCurve)
    }

    /// The pages print no formula. In their words, M has the columns X, Y, Z and P, which come
    /// from the point C of the curve, its tangent T and its bank ψ.
    pub fn printed(&self, C: DVec3, T: DVec3, ψ: f64) -> DAffine3 {
        let [X, Y, Z] = self.axes.printed(T_N_U(T, ψ));
        DAffine3::from_cols(X, Y, Z, self.point.printed(C, T_N_U(T, ψ)))
    }

    /// M at `distance`, in the curve's own coordinates. The exact form refuses what fixes no frame.
    pub fn exact(&self, basis: &Basis, distance: f64) -> Result<DAffine3> {
        let frame = basis.frame(&self.location, distance)?;
        let axes = self.axes.exact(&frame.matrix3).map_err(|cause| {
            let message = format!("{cause}, so the two fix no frame");
            self.record
                .error(ErrorKind::Invalid, "RelativePlacement", message)
        })?;
        Ok(DAffine3::from_mat3_translation(
            axes,
            self.point.exact().point(&frame),
        ))
    }
}

/// The IfcAxis2PlacementLinear, or `None` in the legacy form.
fn relative_placement<'m>(record: &Record<'m>) -> Result<Option<Record<'m>>> {
    let read = || record.entity("RelativePlacement", Entity::IfcAxis2PlacementLinear);
    record.has("RelativePlacement").then(read).transpose()
}

/// The cant is not decoded here, since it may be long and is shared.
fn inclinating(record: &Record) -> Result<u64> {
    let id = record.required("Inclinating")?.reference();
    let found = id.filter(|id| record.model.entity_of(*id) == Some(Entity::IfcAlignment2DCant));
    found.map_or_else(
        || Ok(record.entity("Inclinating", Entity::IfcAlignment2DCant)?.id),
        Ok,
    )
}

#[cfg(test)]
mod tests {
    use crate::file::{ErrorKind, Model};
    use crate::ifc::testing::model;

    /// The placement #1 on 40 m due east and 30 m due north, from (30, −40).
    fn placed(parent: &str, distance: &str, axes: &str) -> Model {
        model(&format!(
            "#1=IFCLINEARPLACEMENT({parent},#2,$);#2=IFCAXIS2PLACEMENTLINEAR(#3,{axes});
             #3=IFCPOINTBYDISTANCEEXPRESSION({distance},2.,$,$,#4);#4=IFCPOLYLINE((#90,#90,#5,#6));
             #5=IFCCARTESIANPOINT((70.,-40.));#6=IFCCARTESIANPOINT((70.,-10.));#7=IFCLOCALPLACEMENT(#1,#91);
             #8=IFCDIRECTION((2.,0.,0.));#9=IFCSIGNAL('id',$,'Home',$,$,#7,$,$,$);"
        ))
    }

    #[test]
    fn at_a_kink_the_earlier_segment_gives_the_axes() {
        let at = |distance: &str| placed("$", distance, "$,$").placement(1).unwrap();
        assert_eq!(at("40.").origin, [70.0, -38.0, 0.0]);
        assert_eq!(at("40.000009").x_axis, [1.0, 0.0, 0.0]);
        assert_eq!(at("40.000011").x_axis, [0.0, 1.0, 0.0]);
    }

    #[test]
    fn a_parameter_counts_the_points_of_a_polyline() {
        let placement = placed("$", "IFCPARAMETERVALUE(2.5)", "$,$")
            .placement(1)
            .unwrap();
        assert_eq!(
            (placement.origin, placement.distance),
            ([68.0, -25.0, 0.0], Some(55.0))
        );
    }

    #[test]
    fn a_product_of_any_entity_rests_on_its_parents() {
        let model = placed("$", "50.", "$,$");
        assert_eq!(
            (model.find_placed("Home"), model.placed_products(7)),
            (Ok(9), &[9][..])
        );
        let placement = model.placement(9).unwrap();
        assert_eq!(
            (placement.origin, placement.curve),
            ([108.0, 0.0, 0.0], Some(4))
        );
        assert_eq!(model.placement(4).unwrap_err().kind(), ErrorKind::NotFound);
    }

    #[test]
    fn what_fixes_no_frame_is_refused_with_its_cause() {
        for (parent, distance, axes, kind, cause) in [
            ("#7", "10.", "$,$", ErrorKind::Invalid, "cycle"),
            ("#1", "10.", "$,$", ErrorKind::Invalid, "cycle"),
            (
                "$",
                "70.001",
                "$,$",
                ErrorKind::OutOfRange,
                "runs from 0 to 70.0 m",
            ),
            (
                "$",
                "-0.001",
                "$,$",
                ErrorKind::OutOfRange,
                "not on the curve #4",
            ),
            (
                "$",
                "IFCPARAMETERVALUE(3.1)",
                "$,$",
                ErrorKind::OutOfRange,
                "parameter 3.1",
            ),
            (
                "$",
                "50.",
                "#8,#8",
                ErrorKind::Invalid,
                "RefDirection is parallel to Axis",
            ),
            (
                "$",
                "10.",
                "#8,$",
                ErrorKind::Invalid,
                "Axis is parallel to the tangent",
            ),
        ] {
            let error = placed(parent, distance, axes).placement(1).unwrap_err();
            assert!(
                error.kind() == kind && error.message().contains(cause),
                "{error}"
            );
        }
    }
}
