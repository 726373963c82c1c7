//! Conformance suite for software that reads IFC road and railway alignments.
