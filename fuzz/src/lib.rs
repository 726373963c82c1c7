//! What the targets share.

/// Inputs are small and many, so the system's allocator would take an eighth of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

pub use ifc_gauge::fuzzing::*;
