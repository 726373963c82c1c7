//! An input of the differential fuzzer: a curve, what is asked about it, and how its file is put together.

mod draw;
mod habits;
mod instances;
mod product;
mod stations;

use std::f64::consts::TAU;

use ifc_gauge_kernel::internal::Units;

use super::frame::Frame;
use super::{Alignment, Cells, Features, Geometry, Number, Scope, Specimen, edits, in_unit, those};
use crate::cases::render::{self, Rendered};
use crate::cases::{Level, SolidForm, design};
use crate::protocol::{Dialect, Question};
use habits::Habit;
use instances::Instances;
use product::Product;
use stations::Stations;

/// The features that real files hold only now and then, whatever their numbers (docs/levels.md).
const RARE: [&str; 13] = [
    "across-seam",
    "almost-a-turn",
    "at-joint",
    "end-cant-omitted",
    "falling",
    "given-axes",
    "kink",
    "late-profile",
    "longitudinal-offset",
    "magnitude",
    "object-slanted",
    "object-tilted",
    "unequal-factors",
];

/// The longest semi-axis of a solid's conic, in metres. A fine mesh of a wider one takes seconds.
const WIDEST_SOLID: f64 = 500.0;

/// The same for the length of an elliptic pipe, which takes far longer than a round one.
const LONGEST_ELLIPTIC_PIPE: f64 = 300.0;

/// The greatest ratio of its semi-axes. Beyond it the pipe is thinner than the facets that adapters ask for.
const SLENDEREST_ELLIPTIC_PIPE: f64 = 4.0;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Input {
    pub dialect: Dialect,
    units: Units,
    /// `None` under a product that stands on no alignment.
    geometry: Option<Geometry>,
    asked: Asked,
    /// The ObjectPlacement of the alignment, or of a product without one, and then its parents.
    placements: Vec<Frame>,
    habits: Vec<Habit>,
}

#[derive(Debug, Clone, PartialEq)]
enum Asked {
    Points,
    Product(Product),
    Stations(Stations),
    Solid(SolidForm),
    /// For a writer.
    Design(Stations),
}

impl Input {
    pub(crate) fn question(&self) -> Question {
        match &self.asked {
            Asked::Points => Question::Curve,
            Asked::Product(product) => product.question(),
            Asked::Stations(_) => Question::Station,
            Asked::Solid(_) => Question::Solid,
            Asked::Design(_) => Question::Writing,
        }
    }

    fn alignment(&self) -> Option<&Alignment> {
        match &self.geometry {
            Some(Geometry::Alignment(alignment)) => Some(alignment),
            _ => None,
        }
    }

    /// The stations to ask for, if that is the question.
    pub(crate) fn stations(&self) -> Option<Vec<f64>> {
        match &self.asked {
            Asked::Stations(stations) => Some(stations.asked(self.alignment()?)),
            _ => None,
        }
    }

    /// The form of a solid, and the input that asks about its curve alone.
    pub(crate) fn solid(&self) -> Option<(SolidForm, Self)> {
        let Asked::Solid(form) = self.asked else {
            return None;
        };
        let curve = Self {
            dialect: Dialect::Curve,
            asked: Asked::Points,
            ..self.clone()
        };
        Some((form, curve))
    }

    /// Its cells in a case table, if its question cannot be asked of a file.
    pub(crate) fn row(&self) -> Option<Cells> {
        if let (Asked::Design(stations), Some(alignment)) = (&self.asked, self.alignment()) {
            let mut cells = alignment.cells();
            cells.insert("stations".into(), stations.cell(alignment));
            return Some(cells);
        }
        let (form, curve) = self.solid()?;
        let mut cells = curve.geometry?.cells(self.units);
        cells.insert("solids".into(), form.name().into());
        Some(cells)
    }

    pub(crate) fn is_asked_backwards(&self) -> bool {
        self.habits.contains(&Habit::AskedBackwards)
    }

    pub(crate) fn write(&self) -> Result<Rendered, String> {
        let (dialect, units) = (self.dialect, self.units);
        let plain = match (&self.asked, self.alignment(), self.geometry.clone()) {
            (Asked::Product(product), alignment, _) => product.write(alignment, dialect, units),
            (Asked::Stations(stations), Some(alignment), _) => stations.write(alignment, units),
            (Asked::Points, _, Some(geometry)) => Specimen {
                dialect,
                units,
                geometry,
            }
            .write(),
            (Asked::Solid(form), _, Some(curve)) => {
                render::solid::render(&curve.cells(units), *form, dialect)
            }
            (Asked::Design(_), ..) => design::render("design", &self.row().unwrap_or_default()),
            _ => Err("there is no curve to ask about".into()),
        }?;
        if self.placements.is_empty() && self.habits.is_empty() {
            return Ok(plain);
        }
        let mut instances = Instances::read(&plain);
        let placed = instances.place(&self.placements, units);
        let changed = self
            .habits
            .iter()
            .try_for_each(|it| it.apply(&mut instances));
        placed
            .and(changed)
            .ok_or("the file lacks an instance to change")?;
        Ok(instances.write())
    }

    /// Whether the standard gives it one answer, and it has no more than that level's inputs may have.
    /// A shrinker's edits need not keep it so.
    pub(crate) fn is_within(&self, level: Level) -> bool {
        let scope = Scope::of(level);
        let is_scored = || match (&self.asked, self.alignment()) {
            (Asked::Product(product), alignment) => product.is_scored(alignment, self.dialect),
            (Asked::Stations(stations) | Asked::Design(stations), Some(alignment)) => {
                stations.is_scored(alignment)
            }
            (Asked::Solid(form), _) => self.is_solid(*form),
            _ => true,
        };
        (self.geometry.iter()).all(|geometry| geometry.is_within(&scope, self.dialect))
            && self.placements.iter().all(Frame::is_sound)
            && is_scored()
    }

    /// Whether its curve makes a valid solid of that form, which its release can hold.
    fn is_solid(&self, form: SolidForm) -> bool {
        let is_small = match &self.geometry {
            Some(Geometry::Conic(conic)) => {
                let [a, b] = conic.semi_axes();
                let longest = a.max(b) * conic.trim.map_or(TAU, |trim| trim.sweep());
                // A hollow one can take a sound library nearly all of a reply's time.
                let is_fair_pipe = longest <= LONGEST_ELLIPTIC_PIPE
                    && a.max(b) <= SLENDEREST_ELLIPTIC_PIPE * a.min(b)
                    && form != SolidForm::DiskHollow;
                a.max(b) <= WIDEST_SOLID && (a == b || form.is_extruded() || is_fair_pipe)
            }
            _ => true,
        };
        // Coarse chords would leave nothing of a profile between a short arc and its own chord.
        let has_area = match &self.geometry {
            Some(Geometry::Conic(conic)) => conic.trim.is_none_or(|trim| trim.sweep() >= 2.0),
            _ => self.features().contains("joint"),
        };
        let row = self.row().unwrap_or_default();
        let entity = row.get("entity").map_or("", String::as_str);
        is_small
            && (has_area || !form.is_extruded())
            && form.dialects(entity).contains(&self.dialect)
            && self.write().is_ok()
    }

    /// Whether it has something that makes it an edge case, though all its numbers be usual.
    pub(crate) fn is_rare(&self) -> bool {
        let features = self.features();
        !self.habits.is_empty() || RARE.iter().any(|word| features.contains(word))
    }

    pub(crate) fn features(&self) -> Features {
        let mut features = Features::from_iter(self.geometry.iter().flat_map(Geometry::features));
        match &self.asked {
            Asked::Points => {}
            Asked::Solid(form) => features.extend([form.name()]),
            Asked::Product(product) => features.extend(product.features()),
            Asked::Stations(stations) => {
                features.extend(stations.features().into_iter().chain(["station"]))
            }
            Asked::Design(stations) => {
                features.extend(stations.features().into_iter().chain(["design"]))
            }
        }
        let any = |word| {
            self.placements
                .iter()
                .any(|it| it.features().contains(word))
        };
        features.extend(those([
            ("length-unit", self.units.metres != 1.0),
            ("angle-unit", self.units.radians != 1.0),
            ("object-moved", any("moved")),
            ("object-turned", any("turned")),
            ("object-tilted", any("tilted")),
            (
                "object-slanted",
                self.placements.iter().any(|it| it.ref_direction[2] != 0.0),
            ),
            ("object-chained", self.placements.len() > 1),
        ]));
        features.extend(self.habits.iter().map(|habit| habit.name()));
        features
    }

    /// The inputs that have one part or one feature less, boldest first.
    pub(crate) fn simpler(&self) -> Vec<Self> {
        let mut simpler = edits(
            self,
            &[
                &|it| it.habits.clear(),
                &|it| it.placements.clear(),
                &|it| it.units.metres = 1.0,
                &|it| it.units.radians = 1.0,
            ],
        );
        let with = |edit: &dyn Fn(&mut Self)| edits(self, &[edit]);
        for geometry in self.geometry.iter().flat_map(Geometry::simpler) {
            simpler.extend(with(&|it| it.geometry = Some(geometry.clone())));
        }
        let questions = match &self.asked {
            Asked::Points => Vec::new(),
            Asked::Solid(form) => {
                let plainer = SolidForm::scored().filter(|it| it < form);
                plainer.map(Asked::Solid).collect()
            }
            Asked::Product(it) => it.simpler().into_iter().map(Asked::Product).collect(),
            Asked::Design(it) => it.simpler().into_iter().map(Asked::Design).collect(),
            Asked::Stations(it) => it.simpler().into_iter().map(Asked::Stations).collect(),
        };
        for asked in questions {
            simpler.extend(with(&|it| it.asked = asked.clone()));
        }
        for position in 0..self.habits.len() {
            simpler.extend(with(&|it| _ = it.habits.remove(position)));
        }
        for (position, placement) in self.placements.iter().enumerate() {
            simpler.extend(with(&|it| _ = it.placements.remove(position)));
            for frame in placement.simpler() {
                simpler.extend(with(&|it| it.placements[position] = frame.clone()));
            }
        }
        simpler
    }

    /// Its numbers, as the file will have them.
    pub(crate) fn numbers(&self) -> Vec<f64> {
        let mut copy = self.clone();
        let numbers = copy.numbers_with_units().into_iter();
        numbers
            .map(|(number, unit)| in_unit(*number, unit))
            .collect()
    }

    /// The input with one of its [`numbers`](Self::numbers) replaced.
    pub(crate) fn with_number(&self, position: usize, written: f64) -> Self {
        let mut changed = self.clone();
        if let Some((number, unit)) = changed.numbers_with_units().into_iter().nth(position) {
            *number = written * unit;
        }
        if let (Some(Geometry::Alignment(alignment)), Some(before)) =
            (&mut changed.geometry, self.alignment())
        {
            alignment.refit(before);
        }
        changed
    }

    fn numbers_with_units(&mut self) -> Vec<(&mut f64, f64)> {
        let mut numbers = Vec::from_iter(self.geometry.iter_mut().flat_map(Geometry::numbers));
        numbers.extend(self.placements.iter_mut().flat_map(Frame::numbers));
        match &mut self.asked {
            Asked::Points | Asked::Solid(_) => {}
            Asked::Product(product) => numbers.extend(product.numbers()),
            Asked::Stations(stations) | Asked::Design(stations) => {
                numbers.extend(stations.numbers())
            }
        }
        let units = self.units;
        let with_unit = |number| match number {
            Number::Length(value) => (value, units.metres),
            Number::Angle(value) => (value, units.radians),
            Number::Ratio(value) => (value, 1.0),
        };
        numbers.into_iter().map(with_unit).collect()
    }
}
