//! Line plots as SVG.

mod axis;
pub(crate) mod diagram;
mod figure;

pub(crate) use axis::{Axis, NEGLIGIBLE, Percent};
pub(crate) use figure::{Pin, Plot, Series, Style};
