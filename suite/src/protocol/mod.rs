//! What the suite and an implementation say to each other, in Rust and as JSON Lines (docs/protocol.md).

mod answer;
mod description;

pub use answer::{Answer, Point, Polyline};
pub use description::{Capabilities, Description, FileFormat, Height, Quantity};
