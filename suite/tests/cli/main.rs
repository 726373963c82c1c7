//! Tests of the `ifc-gauge` binary, one module per topic.

mod help;
mod support;
