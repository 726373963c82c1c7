//! Stations: the labels S that engineers give to the distances d along an alignment.

mod notation;
mod referents;

#[cfg(test)]
mod tests;

use super::product_extension::ifc_referent;
use super::reader::Reader;
use crate::file::{Error, ErrorKind, Finding, Model, Place, Result, code, excerpt};
use crate::geometry::Degenerate;
use notation::rounded;
pub(crate) use notation::{foot, written_station};
use referents::{SAME, Start};

/// A referent that gives a station. Lengths are in metres.
#[derive(Debug, Clone, Copy)]
pub struct Referent {
    pub id: u64,
    pub distance: f64,
    pub station: f64,
    pub incoming_station: Option<f64>,
    /// The station that the run before gives at this distance. The first referent has none.
    pub reached: Option<f64>,
    /// Whether it starts a run, or only marks a place.
    pub is_equation: bool,
}

/// A stretch over which the station keeps step with the distance, up to the next run.
#[derive(Debug, Clone, Copy)]
struct Run {
    referent: Option<u64>,
    distance: f64,
    station: f64,
    /// 1 for rising stations, and −1 for falling ones.
    sense: f64,
    incoming_station: Option<f64>,
}

impl Run {
    fn station_at(&self, distance: f64) -> f64 {
        self.station + self.sense * (distance - self.distance)
    }

    fn distance_at(&self, station: f64) -> f64 {
        self.distance + self.sense * (station - self.station)
    }
}

/// The stations of an alignment, in metres. It does not borrow from its [`Model`].
///
/// ```no_run
/// let model = ifc_gauge_kernel::Model::open("railway.ifc")?;
/// let id = model.find("Main line")?;
/// let stationing = model.stationing(id)?;
/// let distance = stationing.distance_at(stationing.parse("1+250")?)?;
/// println!("{:?}", model.curve(id, None)?.at(distance)?);
/// # Ok::<(), ifc_gauge_kernel::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Stationing {
    /// In order of distance. There is at least one, and the first reaches back to 0.
    runs: Vec<Run>,
    /// In order of distance.
    #[doc(hidden)]
    pub referents: Vec<Referent>,
    length: f64,
    tolerance: f64,
    foot: Option<f64>,
    place: Place,
    warnings: Vec<Finding>,
}

impl Stationing {
    /// The station at `distance` metres from the start. At an equation it is the one from there on.
    pub fn station_at(&self, distance: f64) -> Result<f64> {
        if !(-self.tolerance..=self.length + self.tolerance).contains(&distance) {
            let message = format!(
                "distance {distance:?} is not on the curve, which runs from 0 to {:?} m",
                self.length
            );
            return Err(self.error(ErrorKind::OutOfRange, message));
        }
        let started = self.runs.partition_point(|run| run.distance <= distance);
        Ok(self.runs[started.saturating_sub(1)].station_at(distance))
    }

    /// The distance in metres at which the alignment has `station`.
    ///
    /// A station that lies off the ends, or that an equation skips or repeats, is an error of kind
    /// [`ErrorKind::OutOfRange`]. Its message names the equation and the choices.
    pub fn distance_at(&self, station: f64) -> Result<f64> {
        let found = self.places(station);
        let cause = match found[..] {
            [(distance, _)] => return Ok(distance),
            [] => self.why_missing(station),
            _ => self.why_repeated(station, &found),
        };
        Err(self.error(
            ErrorKind::OutOfRange,
            format!("station {} {cause}", self.describe(station)),
        ))
    }

    /// Whether an equation jumps over the station, and it occurs nowhere else.
    #[doc(hidden)]
    pub fn is_skipped(&self, station: f64) -> bool {
        let skips = |pair: &[Run]| {
            let between = pair[1].distance_at(station)..pair[0].distance_at(station);
            between.contains(&pair[1].distance)
        };
        self.places(station).is_empty() && self.runs.windows(2).any(skips)
    }

    /// Whether an equation goes on from a station that lies before the one it has reached.
    #[doc(hidden)]
    pub fn steps_back(&self) -> bool {
        let is_back = |pair: &[Run]| pair[0].distance_at(pair[1].station) < pair[1].distance - SAME;
        self.runs.windows(2).any(is_back)
    }

    /// Each distance at which a station occurs, with the position of its run.
    fn places(&self, station: f64) -> Vec<(f64, usize)> {
        let tolerance = self.tolerance + 4.0 * f64::EPSILON * station.abs();
        let mut found: Vec<(f64, usize)> = Vec::new();
        for (position, run) in self.runs.iter().enumerate().filter(|_| station.is_finite()) {
            let ([from, to], distance) = (self.range(position), run.distance_at(station));
            // An IncomingStation names the equation, though rounding may put it just past its run.
            let next = self
                .runs
                .get(position + 1)
                .filter(|next| next.incoming_station == Some(station));
            let beyond = if next.is_some() {
                tolerance.max(SAME)
            } else {
                tolerance
            };
            if from <= to && (from - tolerance..=to + beyond).contains(&distance) {
                found.pop_if(|(before, _)| (distance - *before).abs() <= SAME);
                found.push((distance.clamp(from, to), position));
            }
        }
        found
    }

    /// A station in metres, from a plain number of metres or from text such as `1+234.5` and
    /// `-0+050`. In a file in feet or inches, `12+34.56` is 1234.56 feet.
    pub fn parse(&self, text: &str) -> Result<f64> {
        notation::parse(text, self.foot).map_err(|hint| {
            let message = format!("`{}` is not a station; {hint}", excerpt(text));
            Error::in_file(ErrorKind::NotFound, &self.place.file, message)
        })
    }

    /// How doubtful referents were read, and which disagree with those before them.
    pub fn warnings(&self) -> &[Finding] {
        &self.warnings
    }

    /// The distances that a run covers. The second is the lower if it lies off the alignment.
    fn range(&self, position: usize) -> [f64; 2] {
        let from = if position == 0 {
            0.0
        } else {
            self.runs[position].distance.max(0.0)
        };
        let next = self.runs.get(position + 1);
        let from = if from <= self.length + self.tolerance {
            from.min(self.length)
        } else {
            from
        };
        [
            from,
            next.map_or(self.length, |next| next.distance.min(self.length)),
        ]
    }

    /// The stations on either side of the equation that starts a run.
    fn jump(&self, position: usize) -> [f64; 2] {
        let run = &self.runs[position];
        [
            self.runs[position - 1].station_at(run.distance),
            run.station,
        ]
    }

    fn spans(&self, position: usize, station: f64) -> bool {
        let [before, after] = self.jump(position);
        (before.min(after)..=before.max(after)).contains(&station)
    }

    fn equation(&self, position: usize) -> String {
        let (run, [before, after]) = (
            &self.runs[position],
            self.jump(position).map(|it| self.describe(it)),
        );
        let id = run.referent.unwrap_or_default();
        format!(
            "the station equation #{id} at distance {} m goes from {before} to {after}",
            rounded(run.distance)
        )
    }

    fn why_missing(&self, station: f64) -> String {
        let is_on = |position: &usize| (0.0..=self.length).contains(&self.runs[*position].distance);
        match (1..self.runs.len())
            .filter(is_on)
            .find(|position| self.spans(*position, station))
        {
            Some(position) => format!(
                "is skipped: {}; either of those names that place",
                self.equation(position)
            ),
            None => {
                let [start, end] =
                    [0.0, self.length].map(|it| self.describe(self.station_at(it).unwrap_or(it)));
                format!(
                    "is not on the alignment, which starts at station {start} and ends at {end}"
                )
            }
        }
    }

    fn why_repeated(&self, station: f64, found: &[(f64, usize)]) -> String {
        const MOST_LISTED: usize = 20;
        let between = found[0].1 + 1..=found[1].1;
        let equation = between
            .clone()
            .find(|position| self.spans(*position, station));
        let mut places: Vec<String> = found
            .iter()
            .take(MOST_LISTED)
            .map(|(it, _)| format!("{} m", rounded(*it)))
            .collect();
        places.extend((found.len() > MOST_LISTED).then(|| "more".to_owned()));
        format!(
            "is repeated: {}; it lies at distance {}; choose one by its distance",
            self.equation(equation.unwrap_or(*between.end())),
            places.join(" and at "),
        )
    }

    /// A station in metres and as it is written, such as `1250 (1+250)`.
    #[doc(hidden)]
    pub fn describe(&self, station: f64) -> String {
        notation::describe(station, self.foot)
    }

    fn error(&self, kind: ErrorKind, message: String) -> Error {
        Error::new(kind, self.place.clone(), message)
    }

    fn add(&mut self, distance: f64, id: u64, referent: ifc_referent::IfcReferent) {
        let before = self.runs.last().copied();
        let were_increasing = before.is_none_or(|run| run.sense > 0.0);
        let is_increasing = referent.has_increasing_station.unwrap_or(were_increasing);
        let run = Run {
            referent: Some(id),
            distance,
            station: referent.station,
            sense: if is_increasing { 1.0 } else { -1.0 },
            incoming_station: referent.incoming_station,
        };
        // An equation with no referent before it says itself what the stations before it are.
        if let (None, Some(station)) = (
            before,
            referent.incoming_station.filter(|_| distance > SAME),
        ) {
            self.runs.push(Run {
                station,
                incoming_station: None,
                ..run
            });
        }
        let is_equation = before.is_none() || referent.is_equation(were_increasing);
        self.runs.extend(is_equation.then_some(run));
        self.referents.push(Referent {
            id,
            distance,
            station: referent.station,
            incoming_station: referent.incoming_station,
            reached: before.map(|run| run.station_at(distance)),
            is_equation,
        });
    }

    /// Notes each referent whose station is not the one that the run before it reaches (U29).
    fn note_disagreements(&self, model: &Model, reader: &mut Reader) -> Result<()> {
        for referent in &self.referents {
            let (name, stated, outcome) = match referent.incoming_station {
                Some(incoming) => ("IncomingStation", incoming, "it is not used"),
                None if referent.is_equation => continue,
                None => (
                    "Station",
                    referent.station,
                    "without an IncomingStation this is no equation, and it is not used",
                ),
            };
            if let Some(reached) = referent.reached.filter(|it| (it - stated).abs() > SAME) {
                let size = reached - stated;
                let [stated, reached] = [stated, reached].map(|it| self.describe(it));
                let message = format!(
                    "{name} is {stated}, but the stations before it reach {reached} here; {outcome} (U29)"
                );
                let finding =
                    model
                        .record(referent.id)?
                        .finding(code::STATION_MISMATCH, "", message);
                reader.warnings.push(
                    finding
                        .into_warning()
                        .sized(size)
                        .at_distance(referent.distance),
                );
            }
        }
        Ok(())
    }
}

impl Model {
    /// The stations of an alignment, or of the alignment that a curve belongs to.
    ///
    /// They come from the referents that it nests. Without any, they start at a legacy
    /// StartDistAlong, or else at 0.
    pub fn stationing(&self, id: u64) -> Result<Stationing> {
        let curve = self.curve(id, None)?;
        let stationing = Stationing {
            length: curve.length(),
            tolerance: curve.centreline().tolerance,
            ..self.stationing_from(id, &|| curve.at(0.0))?
        };
        let mut reach = stationing
            .runs
            .iter()
            .map(|run| run.station.abs() + run.distance.abs() + stationing.length);
        if !reach.all(|it| (4.0 * it).is_finite()) {
            return Err(Degenerate::Overflow.at(&self.record(id)?));
        }
        Ok(stationing)
    }

    /// The referents and their warnings, without building the curve. The length is left at 0.
    pub(crate) fn stationing_from(&self, id: u64, start: Start) -> Result<Stationing> {
        let mut reader = Reader::new(self)?;
        let referents = referents::read(self, id, start, &mut reader)?;
        let mut stationing = Stationing {
            runs: Vec::new(),
            referents: Vec::new(),
            length: 0.0,
            tolerance: 0.0,
            foot: notation::foot(reader.units),
            place: self.place(Some(id), self.record(id)?.span),
            warnings: Vec::new(),
        };
        if referents
            .first()
            .is_none_or(|(distance, _, first)| first.is_restart && *distance > SAME)
        {
            stationing.runs.push(Run {
                referent: None,
                distance: 0.0,
                station: reader.units.length(self.start_dist_along(id)?),
                sense: 1.0,
                incoming_station: None,
            });
        }
        for (distance, id, referent) in referents {
            stationing.add(distance, id, referent);
        }
        stationing.note_disagreements(self, &mut reader)?;
        stationing.warnings = reader.warnings;
        Ok(stationing)
    }

    /// The StartDistAlong that the horizontal has until RC3, in the file's units.
    fn start_dist_along(&self, id: u64) -> Result<f64> {
        let parts = self.parts(referents::alignment_of(self, id).unwrap_or(id));
        let Some(horizontal) = parts.ok().and_then(|parts| parts.horizontal) else {
            return Ok(0.0);
        };
        Ok(self
            .record(horizontal)?
            .number("StartDistAlong")
            .unwrap_or(0.0))
    }

    /// [`Stationing::station_at`] by the printed form.
    #[doc(hidden)]
    pub fn printed_station(&self, id: u64, distance: f64) -> Result<f64> {
        let curve = self.curve(id, None)?;
        let referents = referents::read(self, id, &|| curve.at(0.0), &mut Reader::new(self)?)?;
        let referents: Vec<_> = referents
            .into_iter()
            .map(|(distance, _, it)| (distance, it))
            .collect();
        Ok(ifc_referent::S(&referents, distance))
    }
}
