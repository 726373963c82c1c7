//! An alignment as it was meant: its segments in map coordinates, and its stations.

use crate::ifc::{Design, written_station};

/// What a file is held to.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct DesignedAlignment {
    /// Its name, which may be empty or repeated.
    pub name: String,
    /// Its segments, in map coordinates. Of the cant, only right minus left counts.
    pub design: Design,
    /// The station at distance 0, in metres.
    pub start_station: f64,
    /// In order of distance.
    pub equations: Vec<StationEquation>,
    /// The size in metres of the foot that its stations are written in, if they are.
    pub foot: Option<f64>,
    /// The name of its profile, if the same plan has others.
    pub profile: Option<String>,
    /// Whether it is the alignment before it again, with another profile. A file need keep only one of them.
    pub is_alternative: bool,
    /// Where `design` only holds a place, since its source does not say enough.
    pub unknown: Vec<Unknown>,
    /// How doubtful parts of its source were read.
    pub assumptions: Vec<String>,
}

/// A place from which the stations count anew. Lengths are in metres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StationEquation {
    /// The distance along the alignment.
    pub distance: f64,
    /// The station from there on.
    pub station: f64,
    /// Whether the stations rise from there on.
    pub is_increasing: bool,
}

/// A stretch over which a quantity of the design is not known.
#[derive(Debug, Clone, PartialEq)]
pub struct Unknown {
    /// Which quantity.
    pub quantity: Quantity,
    /// From and to, in metres along the design.
    pub stretch: [f64; 2],
    /// Why, and where the source says so.
    pub reason: String,
}

/// What is compared.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    /// The position in plan.
    Plan,
    /// The height of the profile.
    Height,
    /// The right rail's height minus the left's.
    Cant,
    /// The station.
    Station,
}

impl Quantity {
    /// All four, in the order of their numbers.
    pub const ALL: [Self; 4] = [Self::Plan, Self::Height, Self::Cant, Self::Station];

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        ["plan", "height", "cant", "stationing"][self as usize]
    }
}

impl DesignedAlignment {
    /// What messages call it.
    pub fn title(&self) -> String {
        match &self.profile {
            Some(profile) => format!("`{}` with the profile `{profile}`", self.name),
            None if self.name.is_empty() => "an unnamed alignment".into(),
            None => format!("`{}`", self.name),
        }
    }

    /// The station at a distance, in metres. At an equation it is the one from there on.
    pub fn station_at(&self, distance: f64) -> f64 {
        let passed = self.equations.partition_point(|it| it.distance <= distance);
        match self.equations[..passed].last() {
            Some(it) if it.is_increasing => it.station + (distance - it.distance),
            Some(it) => it.station - (distance - it.distance),
            None => self.start_station + distance,
        }
    }

    /// The station at a distance as engineers write it, such as `1+234.5`.
    pub fn written_station(&self, distance: f64) -> String {
        written_station(self.station_at(distance), self.foot)
    }
}
