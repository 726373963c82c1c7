//! An alignment as the row of a design (docs/exporters.md).

use ifc_gauge_kernel::internal::{PlanShape, ProfileShape, TransitionType};

use super::{Alignment, GRAVITY_CENTER_LINE_HEIGHT, VIENNESE};
use crate::fuzzing::generate::{Cells, cell, row, to_digits};
use crate::protocol::design::name_of;

impl Alignment {
    /// A row holds no kink, and no profile that starts late.
    pub(crate) fn cells(&self) -> Cells {
        let whole = self.unrolled();
        let step = |kind: &str, values: &[f64]| format!("{kind} {}", cell(values, 1.0));
        let (mut plan, mut profile, mut cant) = (Vec::new(), Vec::new(), Vec::new());
        let mut rails = Vec::from_iter(self.cant);
        for element in &whole.plan {
            let (length, [start, end]) = (element.length, element.radii());
            plan.push(match (element.shape, element.transition_type()) {
                (PlanShape::Line, _) => step("LINE", &[length]),
                (_, Some(VIENNESE)) => step(
                    "VIENNESEBEND",
                    &[length, start, end, GRAVITY_CENTER_LINE_HEIGHT],
                ),
                (_, Some(TransitionType::Spiral(law))) => {
                    step(name_of(law, "CLOTHOID"), &[length, start, end])
                }
                _ => step("CIRCULARARC", &[length, start]),
            });
            rails.extend(element.ramp.map(|(_, end)| end));
            if let Some([left, right]) = rails.last() {
                let law = element
                    .ramp
                    .map(|(law, _)| name_of(law, "LINEARTRANSITION"));
                cant.push(step(law.unwrap_or("CONSTANTCANT"), &[length, right - left]));
            }
        }
        let mut reached = [self.height, self.gradient];
        for grade in &whole.grades {
            reached = grade.laid(reached).map_or(reached, |(_, end)| end);
            let values = [grade.length, to_digits(reached[1], 12)];
            profile.push(match grade.shape {
                ProfileShape::Circle(_) => step("CIRCULARARC", &values),
                ProfileShape::Parabola(_) => step("PARABOLICARC", &values),
                _ => step("CONSTANTGRADIENT", &values[..1]),
            });
        }
        let of_profile = |value| cell(&[value][..profile.len().min(1)], 1.0);
        let is_lowered = rails.as_flattened().iter().any(|height| *height < 0.0);
        let mut cells = row([
            ("start", cell(&self.start, 1.0)),
            (
                "direction",
                cell(&[to_digits(self.direction.to_degrees(), 12)], 1.0),
            ),
            ("plan", plan.join(" | ")),
            ("height", of_profile(self.height)),
            ("gradient", of_profile(self.gradient)),
            ("profile", profile.join(" | ")),
            ("cant", cant.join(" | ")),
            ("rotation", if is_lowered { "centre" } else { "" }.into()),
        ]);
        cells.retain(|_, cell| !cell.is_empty());
        cells
    }
}
