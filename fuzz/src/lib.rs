//! What the targets share.

/// The targets make many small allocations, on which the system's allocator is slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

pub use ifc_gauge::fuzzing::*;
