//! Points along curves, by distance, parameter or station.

use ifc_gauge_kernel::{Curve, Sample};

use super::args::Args;
use super::job::Job;
use super::table::Cell;
use crate::commands::Status;
use crate::error::{Error, Result};
use crate::text;

const USUAL_STEP: f64 = 10.0;
/// Points in one call: a 1000 km line every 10 cm.
const MOST_POINTS: f64 = 1e7;
/// A step this close to a joint, in metres, is that joint.
const SAME_DISTANCE: f64 = 1e-9;

pub(super) fn print(mut job: Job, args: &Args) -> Result<Status> {
    let model = job.model;
    let ids = match &args.curve {
        Some(key) => vec![model.find(key).map_err(Error::new)?],
        None => model.alignments(),
    };
    if ids.is_empty() {
        return Err(Error::new(format!(
            "{}: {}",
            model.name(),
            model.no_alignment()
        )));
    }
    for id in ids {
        match prepare(&mut job, id, args) {
            Ok(Points {
                curve,
                places,
                stations,
            }) => {
                for (position, place) in places.into_iter().enumerate() {
                    let sample = sample(&job, &curve, place, args)?;
                    let station = stations
                        .get(position)
                        .map(|it| ("station", Cell::from(*it)));
                    job.table
                        .row(cells(id, &sample).into_iter().chain(station))?;
                }
            }
            Err(error) => job.fail(error),
        }
    }
    job.finish()
}

struct Points {
    curve: Curve,
    /// Distances or parameters.
    places: Vec<f64>,
    /// One for each place, if stations were asked for.
    stations: Vec<f64>,
}

/// Every point is tried first, so that a curve is printed whole or not at all.
fn prepare(job: &mut Job, id: u64, args: &Args) -> Result<Points> {
    let model = job.model;
    let curve = model
        .curve(id, args.layer.map(Into::into))
        .map_err(Error::new)?;
    job.warn(curve.warnings());
    let (step, mut stations) = (args.step.unwrap_or(USUAL_STEP), Vec::new());
    let places = match [&args.at, &args.param]
        .into_iter()
        .find(|given| !given.is_empty())
    {
        Some(given) => given.clone(),
        None if !args.station.is_empty() => {
            let stationing = model.stationing(id).map_err(Error::new)?;
            job.warn(stationing.warnings());
            let parsed = args.station.iter().map(|text| stationing.parse(text));
            stations = parsed.collect::<Result<_, _>>().map_err(Error::new)?;
            let distances = stations
                .iter()
                .map(|station| stationing.distance_at(*station));
            distances.collect::<Result<_, _>>().map_err(Error::new)?
        }
        None if job.table.rows as f64 + curve.length() / step > MOST_POINTS => {
            let (step, length) = (text::number(step), text::number(curve.length()));
            let limit = format!(
                "more than the limit of {MOST_POINTS} points in one call; choose a larger --step, or use --at"
            );
            return Err(Error::new(format!(
                "{}: #{id}: a step of {step} m over {length} m gives {limit}",
                model.name()
            )));
        }
        None => outside_holes(&curve, steps_and_joints(&curve, step)),
    };
    places
        .iter()
        .try_for_each(|place| sample(job, &curve, *place, args).map(drop))?;
    Ok(Points {
        curve,
        places,
        stations,
    })
}

fn sample(job: &Job, curve: &Curve, place: f64, args: &Args) -> Result<Sample> {
    let sample = if args.param.is_empty() {
        curve.at(place)
    } else {
        curve.at_parameter(place)
    };
    let sample = sample.map_err(Error::new)?;
    let sample = job.map.as_ref().map_or(sample, |map| map.sample(sample));
    job.require_finite([sample.x, sample.y, sample.z.unwrap_or(0.0)])?;
    Ok(sample)
}

fn cells(curve: u64, sample: &Sample) -> [(&'static str, Cell); 13] {
    [
        ("curve", Cell::Instance(curve)),
        ("distance", sample.distance.into()),
        ("x", sample.x.into()),
        ("y", sample.y.into()),
        ("z", sample.z.into()),
        ("tx", sample.tx.into()),
        ("ty", sample.ty.into()),
        ("tz", sample.tz.into()),
        ("curvature", sample.curvature.into()),
        ("gradient", sample.gradient.into()),
        ("cant_left", sample.cant_left.into()),
        ("cant_right", sample.cant_right.into()),
        ("bank", sample.bank.into()),
    ]
}

/// The distances that are not on a broken segment, of which a warning tells.
fn outside_holes(curve: &Curve, mut distances: Vec<f64>) -> Vec<f64> {
    let is_hole =
        |error: ifc_gauge_kernel::Error| error.kind() == ifc_gauge_kernel::ErrorKind::Invalid;
    if !curve.warnings().is_empty() {
        distances.retain(|distance| !curve.at(*distance).is_err_and(is_hole));
    }
    distances
}

fn steps_and_joints(curve: &Curve, step: f64) -> Vec<f64> {
    // 3/10 is the 0.3 that a user expects, and 3 × 0.1 is not.
    let per_metre = Some((1.0 / step).round()).filter(|count| 1.0 / count == step);
    let nth = |count: u32| {
        per_metre.map_or(f64::from(count) * step, |per_metre| {
            f64::from(count) / per_metre
        })
    };
    let mut steps = (0..).map(nth).peekable();
    let mut places = Vec::new();
    for joint in curve.joints() {
        let near = SAME_DISTANCE.min(0.5 * step);
        while let Some(place) = steps.next_if(|place| *place <= joint + near) {
            places.extend((place < joint - near).then_some(place));
        }
        places.push(joint);
    }
    places
}
