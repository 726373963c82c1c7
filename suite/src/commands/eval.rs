//! `ifc-gauge eval`: points along the curves of a file.

use std::collections::HashSet;
use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use ifc_gauge_kernel::{Curve, Model, Sample};

use super::Status;
use super::input::{self, finite, positive};
use crate::error::{Error, Result};
use crate::{output, text};

const COLUMNS: [&str; 12] = [
    "distance",
    "x",
    "y",
    "z",
    "tx",
    "ty",
    "tz",
    "curvature",
    "gradient",
    "cant_left",
    "cant_right",
    "bank",
];
const USUAL_STEP: f64 = 10.0;
/// Points in one call: a 1000 km line every 10 cm.
const MOST_POINTS: f64 = 1e7;
/// A step this close to a joint, in metres, is that joint.
const SAME_DISTANCE: f64 = 1e-9;

/// Print exact points along the alignments or curves of an IFC file
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ifc-gauge eval road.ifc                           every alignment, every 10 m and at every joint
  ifc-gauge eval road.ifc --curve A1 --at 0,250.5   two points of the alignment named A1
  ifc-gauge eval rail.ifc --layer geometry --step 1 the IFC 4.3 geometry layer, every metre
  ifc-gauge eval plan.ifc --curve 60 --param 0,1.5  a conic by its own parameter

Numbers are in metres and radians, whatever the file's units. What the file does not define is left empty.")]
pub(crate) struct Args {
    /// An .ifc, .ifcXML or .ifczip file, or - for standard input
    file: PathBuf,
    /// An instance number (24 or #24), GlobalId or name [default: every alignment]
    #[arg(long, value_name = "ID")]
    curve: Option<String>,
    /// Distances in metres from the start
    #[arg(long, value_name = "D,...", group = "where", value_delimiter = ',', allow_hyphen_values = true, value_parser = finite)]
    at: Vec<f64>,
    /// A point every D metres, and at every joint and end [default: 10]
    #[arg(long, value_name = "D", group = "where", allow_negative_numbers = true, value_parser = positive)]
    step: Option<f64>,
    /// Values of a conic's own parameter u, in radians
    #[arg(long, value_name = "U,...", group = "where", value_delimiter = ',', allow_hyphen_values = true, value_parser = finite)]
    param: Vec<f64>,
    /// The IFC 4.3 layer of an alignment [default: the layout, where there is one]
    #[arg(long, value_enum)]
    layer: Option<Layer>,
    /// The form of the output
    #[arg(long, value_enum, default_value = "csv")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Layer {
    Layout,
    Geometry,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Csv,
    Json,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let model = input::open(&args.file).map_err(Error::new)?;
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
    let mut table = Table {
        out: output::stdout(),
        format: args.format,
        rows: 0,
    };
    let (mut failures, mut warned) = (0, HashSet::new());
    for (position, &id) in ids.iter().enumerate() {
        match prepare(&model, id, &args, table.rows, &mut warned) {
            Ok((curve, places)) => places
                .into_iter()
                .try_for_each(|place| table.row(id, &sample(&curve, place, &args)?))?,
            Err(error) if failures == position && position + 1 == ids.len() => return Err(error),
            Err(error) => {
                output::message(format_args!("error: {error}"));
                failures += 1;
            }
        }
    }
    table.finish()?;
    Ok(if failures == 0 {
        Status::Fine
    } else {
        Status::FaultsFound
    })
}

/// The curve and where to sample it. Every point is tried first, so that a curve is printed
/// whole or not at all.
fn prepare(
    model: &Model,
    id: u64,
    args: &Args,
    rows: usize,
    warned: &mut HashSet<String>,
) -> Result<(Curve, Vec<f64>)> {
    let layer = args.layer.map(|layer| match layer {
        Layer::Layout => ifc_gauge_kernel::Layer::Layout,
        Layer::Geometry => ifc_gauge_kernel::Layer::Geometry,
    });
    let curve = model.curve(id, layer).map_err(Error::new)?;
    for warning in curve.warnings() {
        let instance = warning
            .entity
            .map(|id| format!(" #{id}:"))
            .unwrap_or_default();
        let line = format!(
            "warning: {}:{}:{instance} {}",
            model.name(),
            warning.line,
            warning.message
        );
        if warned.insert(line.clone()) {
            output::message(line);
        }
    }
    let step = args.step.unwrap_or(USUAL_STEP);
    let places = match [&args.at, &args.param]
        .into_iter()
        .find(|given| !given.is_empty())
    {
        Some(given) => given.clone(),
        None if rows as f64 + curve.length() / step > MOST_POINTS => {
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
        .try_for_each(|place| sample(&curve, *place, args).map(drop))?;
    Ok((curve, places))
}

fn sample(curve: &Curve, place: f64, args: &Args) -> Result<Sample> {
    if args.param.is_empty() {
        curve.at(place)
    } else {
        curve.at_parameter(place)
    }
    .map_err(Error::new)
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

struct Table<W> {
    out: W,
    format: Format,
    rows: usize,
}

impl<W: Write> Table<W> {
    fn row(&mut self, curve: u64, sample: &Sample) -> Result<()> {
        let Sample {
            distance,
            x,
            y,
            z,
            tx,
            ty,
            tz,
            curvature,
            gradient,
            cant_left,
            cant_right,
            bank,
            ..
        } = *sample;
        let values = [
            Some(distance),
            Some(x),
            Some(y),
            z,
            Some(tx),
            Some(ty),
            tz,
            Some(curvature),
            gradient,
            cant_left,
            cant_right,
            bank,
        ];
        // Adding zero turns −0 into 0.
        let cells = values.map(|value| value.map(|number| text::number(number + 0.0)));
        if self.format == Format::Csv {
            if self.rows == 0 {
                writeln!(self.out, "curve,{}", COLUMNS.join(","))?;
            }
            writeln!(
                self.out,
                "{curve},{}",
                cells.map(Option::unwrap_or_default).join(",")
            )?;
        } else {
            write!(
                self.out,
                "{}\n{{\"curve\":{curve}",
                if self.rows == 0 { '[' } else { ',' }
            )?;
            for (column, cell) in COLUMNS.iter().zip(cells) {
                write!(
                    self.out,
                    ",\"{column}\":{}",
                    cell.as_deref().unwrap_or("null")
                )?;
            }
            write!(self.out, "}}")?;
        }
        self.rows += 1;
        Ok(())
    }

    fn finish(mut self) -> Result<()> {
        if self.format == Format::Json {
            writeln!(self.out, "\n]")?;
        }
        Ok(self.out.flush()?)
    }
}
