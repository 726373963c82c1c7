//! What an edge is.

use super::file::Probe;

// Headings for the edges that belong to no single attribute.
pub(super) const SHAPE: &str = "(shape)";
pub(super) const ANGLE_UNIT: &str = "(angle unit)";
pub(super) const LENGTH_UNIT: &str = "(length unit)";
pub(super) const SCHEMA: &str = "(schema)";

/// A value, or a class of values, at which software tends to go wrong.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub name: &'static str,
    /// Whether the standard forbids it, so that it takes an invalid or open case to reach it.
    pub is_forbidden: bool,
    test: Test,
}

#[derive(Clone, Copy)]
enum Test {
    Holds(fn(&Probe) -> bool),
    /// Holds for the attribute's number, in metres or radians.
    Number(fn(f64) -> bool),
    /// Finds the edge's own name.
    Names(for<'a> fn(&Probe<'a>) -> Option<&'a str>),
}

impl Edge {
    pub const fn when(name: &'static str, holds: fn(&Probe) -> bool) -> Self {
        Self {
            name,
            is_forbidden: false,
            test: Test::Holds(holds),
        }
    }

    pub const fn number(name: &'static str, holds: fn(f64) -> bool) -> Self {
        Self {
            name,
            is_forbidden: false,
            test: Test::Number(holds),
        }
    }

    /// `find` gives this name.
    pub const fn named(
        name: &'static str,
        find: for<'a> fn(&Probe<'a>) -> Option<&'a str>,
    ) -> Self {
        Self {
            name,
            is_forbidden: false,
            test: Test::Names(find),
        }
    }

    /// The attribute is this item of its enumeration.
    pub const fn item(name: &'static str) -> Self {
        Self::named(name, |probe| probe.value?.enumeration())
    }

    /// The attribute refers to an instance of exactly this entity.
    pub const fn target(name: &'static str) -> Self {
        Self::named(name, |probe| Some(probe.target()?.entity.name()))
    }

    /// The file is of this release.
    pub const fn schema(name: &'static str) -> Self {
        Self::named(name, |probe| Some(probe.record.model.schema().name()))
    }

    pub const fn forbidden(self) -> Self {
        Self {
            is_forbidden: true,
            ..self
        }
    }

    pub fn is_reached(&self, probe: &Probe) -> bool {
        match self.test {
            Test::Holds(holds) => holds(probe),
            Test::Number(holds) => probe.number.is_some_and(holds),
            Test::Names(name) => name(probe) == Some(self.name),
        }
    }
}

/// Equal but for the rounding of a unit's factor.
pub(super) fn near(value: f64, wanted: f64) -> bool {
    (value - wanted).abs() <= 1e-12 * wanted.abs()
}
