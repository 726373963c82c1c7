//! IfcRepresentationResource: how a model lies on a map.

pub(super) mod ifc_coordinate_reference_system;
pub(super) mod ifc_map_conversion;
mod ifc_map_conversion_scaled;
pub(super) mod ifc_rigid_operation;

pub(crate) use ifc_map_conversion::IfcMapConversion;
pub(crate) use ifc_map_conversion_scaled::IfcMapConversionScaled;
pub(crate) use ifc_rigid_operation::IfcRigidOperation;
