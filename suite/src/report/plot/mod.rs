//! Line plots as SVG.

mod axis;
mod figure;

pub(super) use axis::{Axis, Percent};
pub(super) use figure::{ASPECT, Pin, Plot, Series, Style};
