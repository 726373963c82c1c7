//! Conformance suite for software that reads IFC road and railway alignments.
//!
//! To run the cases in your own `cargo test`, implement [`Implementation`] and hand it to a [`Harness`].

// Without the command line, the helpers that only it calls have no caller.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod baseline;
mod cases;
mod coverage;
#[cfg(feature = "cli")]
mod diagnosis;
mod embedded;
mod error;
#[cfg(feature = "page")]
mod excerpt;
#[cfg(feature = "cli")]
mod faults;
#[cfg(feature = "page")]
mod findings;
#[cfg(not(target_os = "unknown"))]
mod harness;
#[cfg(feature = "cli")]
mod install;
mod judge;
mod judgement;
#[cfg(feature = "cli")]
mod mesh_files;
mod output;
#[cfg(feature = "page")]
mod page;
#[cfg(feature = "page")]
mod plot;
#[cfg(feature = "cli")]
mod printed;
mod protocol;
mod questions;
#[cfg(feature = "page")]
mod ranking;
mod record;
mod reference;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod results_table;
mod run;
mod sheet;
mod text;
mod vector;
#[cfg(feature = "cli")]
mod wire;
#[cfg(feature = "cli")]
mod written_files;

#[cfg(feature = "cli")]
mod adapter;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod commands;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod fuzzing;

#[cfg(not(target_os = "unknown"))]
pub use harness::Harness;
pub use protocol::{
    Answer, Capabilities, Description, Dialect, FileFormat, Height, Implementation, Mesh, Part,
    Point, Polyline, Quantity, Question, Reply, Request,
};
pub use reference::Reference;

/// Runs the guide's example of the trait.
#[cfg(doctest)]
#[doc = include_str!("../../docs/protocol.md")]
struct Guide;
