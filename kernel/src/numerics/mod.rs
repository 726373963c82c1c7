//! Quadrature, roots, series and sums. Nothing here knows of IFC.

mod arc_length;
mod difference;
mod peak;
mod quadrature;
pub(crate) mod root;
mod search;
mod series;
mod sum;
mod trigonometry;

pub(crate) use arc_length::{ArcLength, Overflow};
pub(crate) use difference::derivatives;
pub(crate) use peak::peak;
pub(crate) use quadrature::{integrate, integrate_heading, integrate_in_panels};
pub(crate) use search::Starts;
pub(crate) use series::{Ramp, Series, Wave, polynomial, substitute};
pub(crate) use sum::Sum;
pub(crate) use trigonometry::{unit_direction, unit_vector};
