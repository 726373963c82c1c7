//! How far an answer is off, as a reader is told it.

use std::cmp::Ordering;
use std::fmt;

use crate::plot::NEGLIGIBLE;
use crate::protocol::Quantity;
use crate::record::{CaseResult, Grades};

/// Beyond this many metres, the size of an error says nothing more.
const ABSURD: f64 = 1e6;

/// A length or an angle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct ErrorSize {
    pub quantity: Quantity,
    pub size: f64,
}

impl ErrorSize {
    pub(crate) fn length(size: f64) -> Self {
        Self {
            quantity: Quantity::Position,
            size,
        }
    }

    pub(crate) fn worst_of(grades: &Grades) -> Option<Self> {
        grades.worst.map(Self::length)
    }

    /// What made a result fail, or else its largest error of length. A failure of another kind has none.
    pub(super) fn of(result: &CaseResult) -> Option<Self> {
        let errors = result.aspects.iter().filter_map(|aspect| {
            let error = Self {
                quantity: aspect.quantity,
                size: aspect.worst?,
            };
            let counts = if result.outcome.is_fault() {
                error.size > aspect.allowed
            } else {
                error.is_length()
            };
            counts.then_some(error)
        });
        errors.max_by(Self::order)
    }

    /// Any length outranks any angle, since a reader can picture it.
    pub(super) fn order(&self, other: &Self) -> Ordering {
        self.is_length()
            .cmp(&other.is_length())
            .then(self.size.total_cmp(&other.size))
    }

    fn is_length(&self) -> bool {
        matches!(self.quantity, Quantity::Position | Quantity::Cant)
    }
}

impl fmt::Display for ErrorSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.size.clamp(NEGLIGIBLE, ABSURD);
        let beyond = match self.size {
            size if size < shown => "< ",
            size if size > shown => "> ",
            _ => "",
        };
        write!(f, "{beyond}{}", self.quantity.show(shown))
    }
}
