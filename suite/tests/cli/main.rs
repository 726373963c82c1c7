//! Tests of the `ifc-gauge` binary, one module per topic.

mod against;
mod baselines;
mod certify;
mod check;
mod eval;
mod eval_placed;
mod export;
mod formats;
mod help;
mod libraries;
mod printed;
mod questions;
mod report;
mod solids;
mod station_reports;
mod support;
mod users_files;
mod verdicts;
mod written;
