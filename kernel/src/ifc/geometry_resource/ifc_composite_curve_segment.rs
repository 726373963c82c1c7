//! IfcCompositeCurveSegment: a bounded curve as a part of an IfcCompositeCurve, run forwards or
//! backwards. All releases have it. The property test is that of IfcCompositeCurve.

use glam::DVec3;

use super::ifc_composite_curve::ReadCurve;
use crate::file::{Entity, Record, Result, code};
use crate::geometry::Degenerate;
use crate::ifc::formulas::{CurveFormulas, Path};
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;

pub(super) struct IfcCompositeCurveSegment {
    same_sense: bool,
    parent_curve: Box<dyn CurveFormulas>,
}

impl IfcCompositeCurveSegment {
    pub fn read(record: &Record, reader: &mut Reader, read_curve: ReadCurve) -> Result<Self> {
        Ok(Self {
            parent_curve: read_curve(&record.entity("ParentCurve", Entity::IfcCurve)?, reader)?,
            same_sense: record.boolean("SameSense")?,
        })
    }
}

/// ParentIsBoundedCurve
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    let parent = rules.entity_in("ParentCurve")?;
    (parent.is_a(Entity::IfcCurve) && !parent.is_a(Entity::IfcBoundedCurve)).then_some(())?;
    let message = format!(
        "ParentCurve must be a bounded curve, not an {}",
        parent.name()
    );
    rules.broken(code::ATTRIBUTE_TYPE, "ParentCurve", message)
}

impl CurveFormulas for IfcCompositeCurveSegment {
    fn printed_length(&self) -> Option<f64> {
        self.parent_curve.printed_length()
    }

    fn printed(&self, distance: f64) -> Option<DVec3> {
        if self.same_sense {
            self.parent_curve.printed(distance)
        } else {
            self.parent_curve.printed(self.printed_length()? - distance)
        }
    }

    fn exact(&self, path: &mut Path) -> Result<(), Degenerate> {
        let (first, instance) = (path.segments.len(), path.instance);
        self.parent_curve.exact(path)?;
        path.instance = instance;
        if self.same_sense {
            path.segments[first..]
                .iter_mut()
                .for_each(|segment| segment.instance = instance);
            return Ok(());
        }
        let mut own = path.segments.split_off(first).into_iter().rev();
        own.try_for_each(|it| path.push((it.geometry.reversed(it.length), it.length)))
    }
}
