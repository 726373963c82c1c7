//! Conformance suite for software that reads IFC road and railway alignments.

// Without the command line, the helpers that only it calls have no caller.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod cases;
mod embedded;
mod error;
#[cfg(feature = "cli")]
mod install;
mod output;
mod protocol;
mod record;
#[cfg(feature = "cli")]
mod report;
mod sheet;
mod text;

#[cfg(feature = "cli")]
mod adapter;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod commands;

pub use cases::Dialect;
pub use protocol::{
    Answer, Capabilities, Description, FileFormat, Height, Implementation, Point, Polyline,
    Quantity, Reply, Request,
};
