//! A start station and equations, and the stations whose place is beyond doubt.

use ifc_gauge_kernel::internal::{Entity, FileBuilder, Id, Schema, Units};

use super::product::read_back;
use crate::cases::Level;
use crate::cases::render::Rendered;
use crate::fuzzing::generate::placed::{Referent, Writer};
use crate::fuzzing::generate::{
    Alignment, Draw, Features, Number, cell, edits, in_units, those, to_digits,
};

/// How near to each other referents and the stations asked may come, in metres.
const CLEARANCE: f64 = 0.01;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Stations {
    start: f64,
    is_falling: bool,
    /// They divide the alignment evenly. A positive jump skips stations, and a negative one repeats them.
    jumps: Vec<f64>,
}

impl Stations {
    pub(super) fn draw(draw: &mut Draw, level: Level) -> Self {
        let jumps = (0..draw.below(3)).map(|_| draw.sign() * draw.magnitude(&(1.0..=1000.0)));
        Self {
            jumps: jumps.collect(),
            start: draw.pick(&[0.0, 1.0, 1.0, 1.0]) * draw.within(1e5) + 0.0,
            is_falling: level > Level::Core && draw.one_in(3),
        }
    }

    /// From 0, with no equation.
    pub(super) const PLAIN: Self = Self {
        start: 0.0,
        is_falling: false,
        jumps: Vec::new(),
    };

    /// As the row of a design has them.
    pub(super) fn cell(&self, alignment: &Alignment) -> String {
        let runs = self.runs(alignment).into_iter();
        let referents = runs.map(|(it, _)| cell(&[it.distance, it.station], 1.0));
        referents.collect::<Vec<_>>().join(" | ")
    }

    /// Each referent, and the distance at which its run of stations ends.
    fn runs(&self, alignment: &Alignment) -> Vec<(Referent, f64)> {
        let (length, sense) = (
            alignment.whole_length(),
            if self.is_falling { -1.0 } else { 1.0 },
        );
        let step = to_digits(length / (self.jumps.len() + 1) as f64, 2);
        let (mut distance, mut station, mut runs) = (0.0, self.start, Vec::new());
        for jump in &self.jumps {
            runs.push((
                Referent {
                    distance,
                    station,
                    sense,
                },
                distance + step,
            ));
            (distance, station) = (distance + step, station + sense * (step + jump));
        }
        runs.push((
            Referent {
                distance,
                station,
                sense,
            },
            length,
        ));
        runs
    }

    /// Two of each run and one of each gap, but none that occurs twice (U30).
    pub(super) fn asked(&self, alignment: &Alignment) -> Vec<f64> {
        let runs = self.runs(alignment);
        let count = |station: f64, margin: f64| {
            let holds = |(referent, end): &&(Referent, f64)| {
                let along = referent.sense * (station - referent.station);
                (-margin..=end - referent.distance + margin).contains(&along)
            };
            runs.iter().filter(holds).count()
        };
        let within = runs.iter().flat_map(|(referent, end)| {
            [0.3, 0.8]
                .map(|t| referent.station_at(referent.distance + t * (end - referent.distance)))
        });
        let gaps = runs
            .iter()
            .zip(&self.jumps)
            .filter(|(_, jump)| **jump > 0.0);
        let skipped = gaps.map(|((referent, end), jump)| referent.station_at(end + 0.5 * jump));
        let mut asked: Vec<f64> = within.chain(skipped).map(|it| to_digits(it, 9)).collect();
        asked.retain(|it| count(*it, CLEARANCE) <= count(*it, -CLEARANCE).min(1));
        asked
    }

    pub(super) fn is_scored(&self, alignment: &Alignment) -> bool {
        self.jumps.iter().all(|jump| jump.abs() >= 1.0) && !self.asked(alignment).is_empty()
    }

    pub(super) fn write(&self, alignment: &Alignment, units: Units) -> Result<Rendered, String> {
        let design = in_units(alignment.design().map_err(|it| it.to_string())?, units);
        let mut file = FileBuilder::new(Schema::Ifc4x3, units);
        let written = design
            .write_layers_into(&mut file)
            .map_err(|it| it.to_string())?;
        let own_placement = read_back(&file)?.ids_of(Entity::IfcLocalPlacement).next();
        let mut writer = Writer {
            curve: written.curve,
            parent: Id(own_placement.unwrap_or_default()),
            along_horizontal: true,
            file,
        };
        let (referents, _): (Vec<_>, Vec<_>) = self.runs(alignment).into_iter().unzip();
        let referents = writer.referents(&referents);
        writer.nest(written.alignment, &referents);
        Ok(Rendered {
            file: writer.file.text().into_bytes(),
            curve: written.alignment.0,
        })
    }

    pub(super) fn features(&self) -> Features {
        those([
            ("start-station", self.start != 0.0),
            ("falling", self.is_falling),
            ("gap", self.jumps.iter().any(|jump| *jump > 0.0)),
            ("overlap", self.jumps.iter().any(|jump| *jump < 0.0)),
        ])
    }

    pub(super) fn simpler(&self) -> Vec<Self> {
        let mut simpler = edits(self, &[&|it| it.is_falling = false, &|it| it.start = 0.0]);
        for position in 0..self.jumps.len() {
            simpler.extend(edits(self, &[&|it| _ = it.jumps.remove(position)]));
        }
        simpler
    }

    pub(super) fn numbers(&mut self) -> Vec<Number<'_>> {
        let numbers = [&mut self.start].into_iter().chain(&mut self.jumps);
        numbers.map(Number::Length).collect()
    }
}
