//! An input as a valid case: its request, its level, and the kernel's answer in the oracle's place.

use std::sync::LazyLock;

use ifc_gauge_kernel::{Curve, Model};

use crate::cases::{Level, Reading, design, without_open_axes};
use crate::coverage::ranges::{self, Levels, is_within};
use crate::embedded;
use crate::error::{Error, Result};
use crate::fuzzing::generate::{Draw, Input, to_digits};
use crate::fuzzing::random_bytes;
use crate::protocol::{Answer, Capabilities, Dialect, Request, Sample};
use crate::questions;

/// So many inputs at the start of a run are core, so that the first findings are.
pub(super) const CORE_FIRST: usize = 200;

/// The most stretches between joints that are asked about.
const MOST_STRETCHES: usize = 16;

static LEVELS: LazyLock<Levels> = LazyLock::new(|| {
    let file = embedded::CASES.iter().find(|it| it.0 == "levels.json");
    let levels = file.and_then(|(_, bytes)| serde_json::from_slice(bytes).ok());
    levels.expect("the built-in levels load")
});

pub(super) struct Generated {
    pub input: Input,
    pub level: Level,
    pub request: Request,
    pub reading: Reading,
}

/// The inputs of a run. None depends on what the implementation has answered.
pub(super) struct Inputs<'a> {
    pub seed: u64,
    /// The last level that they reach.
    pub level: Level,
    pub capabilities: &'a Capabilities,
}

impl Inputs<'_> {
    /// They are counted from 1.
    pub(super) fn nth(&self, number: usize) -> Result<Generated> {
        use Level::{Core, Edge, Extreme};
        let Self {
            seed, capabilities, ..
        } = *self;
        let bytes = |attempt: u64| random_bytes(seed, number as u64 + (attempt << 48));
        let first = bytes(0);
        let draw = &mut Draw::new(&first);
        let asked = Input::draw_question(draw, capabilities).ok_or_else(|| {
            Error::new("the implementation declares no question and dialect that can be fuzzed")
        })?;
        let level = match number {
            ..=CORE_FIRST => Core,
            _ => draw.pick(&[Core, Core, Core, Edge, Edge, Edge, Edge, Extreme]),
        };
        let level = level.min(self.level);
        let mut attempts = (1..=1000).map(|attempt| {
            let input = Input::draw(&mut Draw::new(&bytes(attempt)), asked, level, capabilities);
            Generated::within(input, level).transpose()
        });
        let found = attempts
            .find_map(|it| it)
            .unwrap_or(Err("none fits its level".into()));
        found.map_err(|why| {
            Error::new(format!(
                "a fault in ifc-gauge: input {number} of seed {seed} is unsound: {why}"
            ))
        })
    }
}

impl Generated {
    /// `None` if the input goes beyond that level. The error says why it is no valid file.
    pub(super) fn within(input: Input, most: Level) -> Result<Option<Self>, String> {
        if !input.is_within(most) || (most == Level::Core && input.is_rare()) {
            return Ok(None);
        }
        let rendered = input.write()?;
        let model = Model::from_bytes("input", rendered.file.clone()).map_err(|e| e.to_string())?;
        let entity = model.entity_name(rendered.curve).unwrap_or_default();
        let mut request =
            Request::new(rendered.file, rendered.curve, entity, input.dialect, vec![]);
        request.question = input.question();
        if let Some((form, curve)) = input.solid() {
            if let Some(finding) = model.validate().first() {
                return Err(finding.message.clone());
            }
            // A solid has the level of its curve, and is held to its points.
            return Ok(Self::within(curve, most)?.map(|curve| Self {
                input,
                level: curve.level,
                request,
                reading: form.readings(&[curve.reading]).remove(0),
            }));
        }
        // Any other row is that of a design.
        request.design = (input.row().map(|row| design::from_row("design", &row))).transpose()?;
        let curve = curve_of(&model, &request).map_err(|e| e.to_string())?;
        request.distances = match (input.stations(), &curve) {
            (Some(stations), _) => stations,
            (None, Some(curve)) if !request.question.is_about_a_product() => distances(curve),
            _ => vec![0.0],
        };
        if input.is_asked_backwards() {
            request.distances.reverse();
        }
        let reading = reading(&model, &request).map_err(|e| e.to_string())?;
        let level = level(&input, &model, curve.as_ref(), &reading);
        if level > most {
            return Ok(None);
        }
        // A warning of the curve means that the kernel had to choose a reading.
        let warnings = curve.iter().flat_map(Curve::warnings);
        if let Some(finding) = model.validate().iter().chain(warnings).next() {
            return Err(finding.message.clone());
        }
        Ok(Some(Self {
            input,
            level,
            request,
            reading,
        }))
    }
}

/// The curve that is asked about, or that the product stands on.
fn curve_of(model: &Model, request: &Request) -> Result<Option<Curve>, ifc_gauge_kernel::Error> {
    if !request.question.is_about_a_product() {
        return request.curve_in(model).map(Some);
    }
    let basis = model.placement(request.curve)?.curve;
    basis.map(|id| model.curve(id, None)).transpose()
}

fn reading(model: &Model, request: &Request) -> Result<Reading, ifc_gauge_kernel::Error> {
    let points = match questions::of(request.question).answer(model, request)? {
        Answer::Points(points) => points,
        _ => Vec::new(),
    };
    let samples = request
        .distances
        .iter()
        .zip(points)
        .map(|(&distance, point)| Sample {
            distance,
            point: match request.question.is_about_a_product() {
                true => without_open_axes(model, request.question, request.curve, point),
                false => point,
            },
        });
    Ok(Reading {
        name: String::new(),
        samples: samples.collect(),
    })
}

/// By the measures that the cases are held to.
fn level(input: &Input, model: &Model, curve: Option<&Curve>, reading: &Reading) -> Level {
    let mut measures = curve.map_or_else(Vec::new, |curve| match input.dialect {
        Dialect::Legacy | Dialect::Layout | Dialect::Geometry => ranges::of_alignment(curve),
        _ => ranges::of_curve(curve),
    });
    let places = reading
        .samples
        .iter()
        .flat_map(|it| [it.point.x, it.point.y]);
    measures.extend(places.flatten().map(|it| ("coordinate", it.abs())));
    let fits = |bounds: fn(&ranges::Range) -> [f64; 2]| {
        (measures.iter()).all(|(name, value)| is_within(*value, bounds(&LEVELS.ranges[*name])))
    };
    if !fits(|range| range.edge) {
        Level::Extreme
    } else if fits(|range| range.core)
        && !input.is_rare()
        && ranges::forms(model).is_subset(&LEVELS.forms)
    {
        Level::Core
    } else {
        Level::Edge
    }
}

/// Both ends and two distances between any two joints, but no joint, where values may jump, and
/// nothing before the profile.
fn distances(curve: &Curve) -> Vec<f64> {
    /// In metres. Rounding decides which segment lies in a shorter stretch.
    const SHORTEST: f64 = 0.001;
    let first_grade = curve.centreline().profile.segments().first();
    let profile_start = first_grade.map_or(0.0, |grade| grade.start);
    let joints = curve.joints();
    let stretches = joints.windows(2).step_by(joints.len() / MOST_STRETCHES + 1);
    let inner = stretches
        .filter(|pair| pair[1] - pair[0] >= SHORTEST)
        .flat_map(|pair| [0.3, 0.8].map(|t| to_digits(pair[0] + t * (pair[1] - pair[0]), 12)));
    let all = [0.0].into_iter().chain(inner).chain([curve.length()]);
    all.filter(|distance| *distance >= profile_start).collect()
}
