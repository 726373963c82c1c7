//! Reference evaluation and checking of IFC alignment geometry.
