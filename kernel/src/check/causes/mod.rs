//! Hypotheses: change the design as a known mistake suggests, build it again, and see whether the gaps close.

mod cant;
mod plan;
mod profile;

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
        self.correct_plan(design, &mut explained);
        self.correct_profile(design, &mut explained);
        explained
    }

    /// Whether a change closes a gap too well for chance: at least tenfold, and either to what
    /// rounded numbers leave or a thousandfold.
    pub(super) fn closes(&self, Closing { before, after }: Closing) -> bool {
        let is_closed =
            after <= SERIOUS.max(self.allowed) || (before.is_finite() && after <= 1e-3 * before);
        before > self.allowed && after <= 0.1 * before && is_closed
    }
}
