//! Bounds on the work that a file can ask for, each far above real use.

/// Bytes in a file. Offsets are kept in 32 bits, which halves the index.
pub const FILE_BYTES: u64 = u32::MAX as u64;
/// Bytes that an .ifczip may unpack to.
pub const UNPACKED_BYTES: u64 = 1 << 30;
/// How many times its own size an .ifczip may unpack to, beyond `UNPACKED_FREELY`. Real files
/// reach about 10, and only padding comes near the 1032 that deflate allows.
pub const UNPACKED_RATIO: u64 = 200;
/// Bytes that any .ifczip may unpack to.
pub const UNPACKED_FREELY: u64 = 16 << 20;
/// Brackets within brackets. IFC needs four.
pub const NESTING: usize = 64;
/// XML elements within elements.
pub const XML_NESTING: usize = 200;
/// Elements of an XML file, which is held in memory whole.
pub const XML_ELEMENTS: usize = 2_000_000;
/// Values in one instance.
pub const VALUES_PER_INSTANCE: usize = 10_000_000;
/// Curves, units or placements defined in terms of one another.
pub const REFERENCE_DEPTH: usize = 100;
