//! Tests of the `ifc-gauge` binary, one module per topic.

mod certify;
mod check;
mod export;
mod formats;
mod help;
mod report;
mod support;
