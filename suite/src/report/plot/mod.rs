//! Line plots as SVG.

mod axis;
pub(super) mod diagram;
mod figure;

pub(super) use axis::{Axis, Percent};
pub(super) use figure::{Pin, Plot, Series, Style};
