//! IfcCompositeCurve: Segments that follow one another. All releases have it.

use glam::DVec3;

use crate::file::{Entity, Record, Result, code};
use crate::geometry::Degenerate;
use crate::ifc::formulas::{CurveFormulas, Hole, Path, part_at};
use crate::ifc::reader::Reader;
use crate::ifc::rules::Rules;

/// Reads any curve. A composite curve may hold another, so this is handed to it.
pub(super) type ReadCurve = fn(&Record, &mut Reader) -> Result<Box<dyn CurveFormulas>>;

#[derive(Default)]
pub(super) struct IfcCompositeCurve {
    /// Each with its instance number.
    segments: Vec<(u64, Box<dyn CurveFormulas>)>,
}

impl IfcCompositeCurve {
    /// A broken segment leaves a hole if its length is known, and ends the curve otherwise.
    pub fn read(record: &Record, reader: &mut Reader, read_curve: ReadCurve) -> Result<Self> {
        let is_composite = |id: &u64| record.model.entity_of(*id) == Some(record.entity);
        let is_nested = reader.open.iter().any(is_composite);
        reader.within(record, |reader| {
            let mut curve = Self::default();
            for segment in record.entities("Segments", Entity::IfcSegment)? {
                let hole = segment
                    .as_ref()
                    .ok()
                    .and_then(|segment| hole(segment, reader));
                let read =
                    segment.and_then(|segment| Ok((segment.id, read_curve(&segment, reader)?)));
                // Within another curve, it is that one's segment that is broken.
                let read = if is_nested {
                    Some(read?)
                } else {
                    reader.or_leave_out_of_plan(record, read)?
                };
                match (read, hole) {
                    (Some(segment), _) => curve.segments.push(segment),
                    (None, Some(hole)) => curve.push(record.id, hole),
                    (None, None) => break,
                }
            }
            Ok(curve)
        })
    }

    pub fn push(&mut self, instance: u64, segment: impl CurveFormulas + 'static) {
        self.segments.push((instance, Box::new(segment)));
    }

    fn lengths(&self) -> impl Iterator<Item = Option<f64>> {
        self.segments.iter().map(|(_, it)| it.printed_length())
    }
}

fn hole(segment: &Record, reader: &Reader) -> Option<Hole> {
    let stated = segment.get("SegmentLength");
    let length = stated.filter(|length| length.type_name() != Some("IFCPARAMETERVALUE"))?;
    Some(Hole(reader.units.length(length.number()?.abs())))
}

/// SameDim, and CurveContinuous, which comes to this: only the last segment may be discontinuous.
pub(crate) fn rules(rules: &mut Rules) -> Option<()> {
    if let Some(wanted) = rules.dimension("Segments") {
        rules.require_dimension("Segments", wanted);
    }
    let curve = rules.record;
    let (_, inner) = curve.items("Segments").ok()?.split_last()?;
    let segment = inner
        .iter()
        .filter_map(|item| curve.follow("Segments", item, Entity::IfcSegment).ok())
        .find(|segment| segment.enumeration("Transition") == Ok("DISCONTINUOUS"))?;
    let message = format!(
        "only the last segment of #{} may be DISCONTINUOUS",
        curve.id
    );
    rules
        .findings
        .add(segment.finding(code::TRANSITION_CODE, "Transition", message));
    None
}

impl CurveFormulas for IfcCompositeCurve {
    fn printed_length(&self) -> Option<f64> {
        self.lengths().sum()
    }

    /// The page adds up the ranges of the segments, and takes the one in whose range a value lies.
    fn printed(&self, distance: f64) -> Option<DVec3> {
        let (i, along) = part_at(self.lengths(), distance)?;
        self.segments[i].1.printed(along)
    }

    /// A `Chain` of all segments finds one without a search through them, and sums their lengths
    /// without rounding errors that pile up.
    fn exact(&self, path: &mut Path) -> Result<(), Degenerate> {
        self.segments.iter().try_for_each(|(instance, segment)| {
            path.instance = Some(*instance);
            segment.exact(path)
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::ifc::testing::{Forms, flag};

    proptest::proptest! {
        #[test]
        fn the_forms_agree(R in 1.0..100.0f64, inner: bool, outer: bool) {
            let curve = format!(
                "#1=IFCCOMPOSITECURVE((#2,#3),.F.);#2=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,{},#4);
                 #3=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,{},#6);#4=IFCCOMPOSITECURVE((#3,#5),.F.);
                 #5=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#7);#6=IFCCIRCLE(#91,{R:?});#7=IFCCIRCLE(#91,7.);",
                flag(outer), flag(inner)
            );
            assert!(Forms::of(&curve).gap() < 1e-11);
        }
    }
}
