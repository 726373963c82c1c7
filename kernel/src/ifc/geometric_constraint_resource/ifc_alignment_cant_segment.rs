//! IfcAlignmentCantSegment: the heights of the two rails above the profile, over a range of
//! distance along the horizontal. It is in IFC 4.3 from RC2 on, and has no WHERE rule.

use super::ifc_alignment_2d_cant_segment::IfcAlignment2DCantSegment;
use super::ifc_alignment_cant_segment_type_enum::{CANT_TYPES, base_formula};
use super::ifc_alignment_parameter_segment::{EARLY_HELMERT, note_redundant};
use crate::file::{Finding, Record, Result};
use crate::geometry::Law;
use crate::ifc::design::CantSegment;
use crate::ifc::formulas::CantFormulas;

pub(crate) struct IfcAlignmentCantSegment {
    /// StartDistAlong, HorizontalLength and the four cants, which are those of its predecessor.
    cants: IfcAlignment2DCantSegment,
    /// `None` is CONSTANTCANT.
    predefined_type: Option<Law>,
}

impl IfcAlignmentCantSegment {
    pub fn read(record: &Record, warnings: &mut Vec<Finding>) -> Result<Self> {
        let predefined_type = match record.enumeration("PredefinedType")? {
            EARLY_HELMERT => Some(Law::Helmert),
            _ => record.choice("PredefinedType", &CANT_TYPES)?,
        };
        if record.positive("SmoothingLength").is_ok() {
            let message = "SmoothingLength has no formula in the standard, and is not applied";
            warnings.push(record.assumption("SmoothingLength", message));
        }
        let cants = IfcAlignment2DCantSegment::read(record)?;
        if predefined_type.is_none() {
            note_redundant(record, "EndCantLeft", cants.start_cant_left, warnings);
            note_redundant(record, "EndCantRight", cants.start_cant_right, warnings);
        }
        Ok(Self {
            cants,
            predefined_type,
        })
    }
}

impl CantFormulas for IfcAlignmentCantSegment {
    /// D(s) = D₁ + f(ξ)·ΔD for each rail, with f from the page of the enumeration.
    fn printed(&self, s: f64) -> [f64; 2] {
        let f = |ξ| {
            self.predefined_type
                .map_or(0.0, |item| base_formula(item, ξ))
        };
        self.cants.printed(s, f)
    }

    fn exact(&self) -> CantSegment {
        self.cants.exact(self.predefined_type)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ifc::testing::{Forms, STRAIGHT};

    proptest::proptest! {
        #[test]
        fn the_forms_agree(end in -0.2..0.2f64, (name, _) in proptest::sample::select(&CANT_TYPES)) {
            let ramp = format!("0.,100.,0.02,-0.03,0.05,{end:?},.{name}.");
            assert!(Forms::of_layouts([STRAIGHT, "", &ramp]).gap() < 1e-12);
        }
    }
}
