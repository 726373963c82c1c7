//! The kinds of question, each in one module with its request, its right answer, its judgement and its plots.
//!
//! A new kind is a variant of [`Question`], a module here, and a line in [`of`].

pub(crate) mod curve;
mod definition;
mod placement;
pub(crate) mod solid;
mod station;
pub(crate) mod writing;

use crate::protocol::Question;
pub(crate) use definition::{Answered, Definition, Form};

pub(crate) fn of(question: Question) -> &'static dyn Definition {
    match question {
        Question::Curve => &curve::Curve,
        Question::Placement => &placement::IN_PROJECT,
        Question::Map => &placement::ON_MAP,
        Question::Station => &station::Station,
        Question::Solid => &solid::Solid,
        Question::Writing => &writing::Writing,
    }
}
