//! One place on an alignment: the values that `eval` prints, rounded for reading, and its diagrams.

use askama::Template;
use ifc_gauge_kernel::{Curve, Finding, MapConversion, Model, Sample};

use crate::error::{Error, Result};
use crate::plot::diagram::View;
use crate::plot::{Plot, Series, Style};
use crate::questions::curve::sampling;
use crate::text;

const STEPS: f64 = 400.0;
const MOST_WARNINGS: usize = 3;
/// A smaller curvature, in 1/m, is rounding.
const STRAIGHT: f64 = 1e-12;

pub(super) enum At<'a> {
    Station(&'a str),
    Distance(f64),
}

#[derive(Template)]
#[template(path = "lookup.html")]
struct Place {
    station: Option<String>,
    values: Vec<(&'static str, String)>,
    caveats: Vec<String>,
    plots: Vec<Plot>,
}

/// The place's `html` and `distance`, and the alignment's `length`.
pub(super) fn json(model: &Model, alignment: &str, at: At) -> Result<String> {
    let id = model.find(alignment).map_err(Error::new)?;
    let curve = model.curve(id, None).map_err(Error::new)?;
    let (stationing, map) = (model.stationing(id), model.map_conversion());
    let (distance, station) = match at {
        At::Station(text) => {
            let stationing = stationing.as_ref().map_err(Error::new)?;
            let station = stationing.parse(text).map_err(Error::new)?;
            let distance = stationing.distance_at(station).map_err(Error::new)?;
            (distance, Some(station))
        }
        At::Distance(distance) => {
            let station = stationing.as_ref().map(|it| it.station_at(distance).ok());
            (distance, station.unwrap_or_default())
        }
    };
    let sample = curve.at(distance).map_err(Error::new)?;

    let failures = [stationing.as_ref().err(), map.as_ref().err()];
    let mut caveats: Vec<String> = failures.iter().flatten().map(|it| it.to_string()).collect();
    let (stationing, map) = (stationing.ok(), map.unwrap_or_default());
    let warnings = curve
        .warnings()
        .iter()
        .chain(stationing.iter().flat_map(|it| it.warnings()))
        .chain(map.iter().flat_map(MapConversion::warnings));
    caveats.extend(worded(warnings.collect()));
    let place = Place {
        station: stationing.zip(station).map(|(all, it)| all.describe(it)),
        values: values(sample, map.as_ref()),
        caveats,
        plots: plots(&curve, distance),
    };
    let (html, length) = (place.render()?, curve.length());
    Ok(serde_json::json!({ "html": html, "distance": distance, "length": length }).to_string())
}

fn worded(warnings: Vec<&Finding>) -> impl Iterator<Item = String> {
    let more = warnings.len().saturating_sub(MOST_WARNINGS);
    let first = warnings.into_iter().take(MOST_WARNINGS);
    first
        .map(|warning| format!("Line {}: {}", warning.line, warning.message))
        .chain((more > 0).then(|| format!("And {}.", text::count(more, "more warning"))))
}

fn values(sample: Sample, map: Option<&MapConversion>) -> Vec<(&'static str, String)> {
    let metres = |value: Option<f64>| value.map(|value| fixed(value, 4, " m"));
    let millimetres = |value: Option<f64>| value.map(|value| fixed(1000.0 * value, 1, " mm"));
    let mapped = map.map(|map| map.sample(sample));
    let Sample { tx, ty, .. } = mapped.unwrap_or(sample);
    let bearing = tx.atan2(ty).to_degrees().rem_euclid(360.0);
    let north = match map {
        Some(_) => "Bearing from grid north",
        None => "Bearing from +y",
    };
    let radius = match sample.curvature {
        curvature if curvature.abs() < STRAIGHT => "straight".into(),
        curvature if curvature > 0.0 => fixed(1.0 / curvature, 3, " m, left"),
        curvature => fixed(-1.0 / curvature, 3, " m, right"),
    };
    let gradient = sample.gradient.map(|it| fixed(100.0 * it, 4, " %"));
    let all = [
        ("Easting", metres(mapped.map(|it| it.x))),
        ("Northing", metres(mapped.map(|it| it.y))),
        ("Height", metres(mapped.and_then(|it| it.z))),
        ("Project x", metres(Some(sample.x))),
        ("Project y", metres(Some(sample.y))),
        ("Project z", metres(sample.z)),
        ("Distance from the start", metres(Some(sample.distance))),
        (north, Some(fixed(bearing, 5, "°"))),
        ("Radius", Some(radius)),
        ("Gradient", gradient),
        ("Cant, left rail", millimetres(sample.cant_left)),
        ("Cant, right rail", millimetres(sample.cant_right)),
    ];
    all.into_iter()
        .filter_map(|(name, value)| Some((name, value?)))
        .collect()
}

/// What rounds to zero has no sign.
fn fixed(value: f64, decimals: usize, unit: &str) -> String {
    let digits = format!("{value:.decimals$}");
    if digits.parse() == Ok(0.0) {
        format!("{:.decimals$}{unit}", 0.0)
    } else {
        digits + unit
    }
}

fn plots(curve: &Curve, distance: f64) -> Vec<Plot> {
    let samples = sampling::between(curve, 0.0, curve.length(), STEPS);
    let here = sampling::sample(curve, distance);
    let series = |style, line, points| Series {
        name: String::new(),
        style,
        line,
        points,
    };
    let plot = |view: View| {
        view.plot(vec![
            series(Style::Expected, view.places(&samples), Vec::new()),
            series(Style::Run(0), Vec::new(), view.places(here.as_slice())),
        ])
    };
    let views = [View::Plan, View::Profile].into_iter();
    views
        .filter(|view| view.shows(&samples))
        .map(plot)
        .collect()
}
