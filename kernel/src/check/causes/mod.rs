//! Hypotheses: change the design as a known mistake suggests, build it again, and see whether the gaps close.

mod cant;
mod curves;
mod layers;
mod order;
mod plan;
mod profile;
mod readings;

pub(super) use layers::Pair;
use order::Listing;

use super::ends::{Ends, Part};
use super::joints::Explained;
use super::log::Closing;
use super::{Check, SERIOUS};
use crate::ifc::{AlignmentParts, Design};

impl Check<'_, '_> {
    /// Reports each mistake that the design shows and puts it right, so that what it hides can be found.
    pub(super) fn correct(&mut self, design: &mut Design, parts: &AlignmentParts) -> Explained {
        let mut explained = Explained::default();
        // Cant comes first, since a Viennese bend depends on it.
        self.correct_cant(design, parts.cant);
        self.correct_lists(design, parts);
        self.correct_cant_types(design);
        self.correct_plan(design, &mut explained);
        self.correct_profile(design, &mut explained);
        explained
    }

    fn correct_lists(&mut self, design: &mut Design, parts: &AlignmentParts) -> Option<()> {
        fn rearrange<T: Clone>(list: &mut Vec<T>, order: &[usize]) {
            *list = order
                .iter()
                .map(|position| list[*position].clone())
                .collect();
        }
        let centreline = design.centreline().ok()?;
        let owners = [parts.horizontal, parts.vertical, parts.cant];
        for (part, owner) in Part::ALL.into_iter().zip(owners) {
            let listing = Listing {
                owner: owner.unwrap_or_default(),
                part,
                segments: &Ends::of(&centreline, part),
                bsi: None,
            };
            match (self.correct_order(&listing), part) {
                (Some(order), Part::Plan) => rearrange(&mut design.horizontal, &order),
                (Some(order), Part::Profile) => rearrange(&mut design.vertical, &order),
                (Some(order), Part::Cant) => rearrange(&mut design.cant, &order),
                (None, _) => {}
            }
        }
        None
    }

    /// Whether a change closes a gap too well for chance: at least tenfold, and either to what
    /// rounded numbers leave or a thousandfold.
    pub(super) fn closes(&self, Closing { before, after }: Closing) -> bool {
        let is_closed =
            after <= SERIOUS.max(self.allowed) || (before.is_finite() && after <= 1e-3 * before);
        before > self.allowed && after <= 0.1 * before && is_closed
    }
}
