//! IfcKernel: the project, products and their relations.

pub(super) mod ifc_product;
mod ifc_project;
mod ifc_property_set;
mod ifc_rel_decomposes;

pub(crate) use ifc_product::{own_values, representations, represented_by};
pub(crate) use ifc_project::{DEFAULT_PRECISION, Project};
pub(crate) use ifc_property_set::single_values;
