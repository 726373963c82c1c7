//! The cases: what is asked of an implementation, and what it should answer.

mod kinds;

pub use kinds::Dialect;
pub(crate) use kinds::{Topic, Verdict};
