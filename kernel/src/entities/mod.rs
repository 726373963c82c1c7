//! Reading entities by their IFC attribute names, in the file's own units.

pub(crate) mod alignment;
pub(crate) mod layout;
pub(crate) mod legacy;
pub(crate) mod placement;
pub(crate) mod relations;
pub(crate) mod units;
