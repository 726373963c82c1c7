//! The tables of the IFC Rail project's domain experts: `s x y` in plan, `s D` in cant.

use std::path::Path;

use ifc_gauge_kernel::{Layer, Model, Sample};

use crate::{Result, Tally, ifc_files, stem};

const BOUND: f64 = 1e-9;

pub fn check(folder: &Path, tally: &mut Tally) -> Result {
    let plan =
        |sample: Sample, row: &[f64]| Some((sample.x - row.first()?).hypot(sample.y - row.get(1)?));
    let cant = |sample: Sample, row: &[f64]| {
        Some((sample.cant_right? - sample.cant_left? - row.first()?).abs())
    };
    for file in ifc_files(folder)? {
        let model = Model::open(&file)?;
        let mut compare =
            |table: &str, layer, error: &dyn Fn(Sample, &[f64]) -> Option<f64>| -> Result {
                let worst = worst_error(
                    &model,
                    layer,
                    &file.with_extension(format!("{table}.txt")),
                    error,
                )?;
                tally.check(
                    worst <= BOUND,
                    format!(
                        "{}: {table} table through {layer:?}, worst {worst:.1e} m",
                        stem(&file)
                    ),
                );
                Ok(())
            };
        compare("plan", Layer::Layout, &plan)?;
        compare("plan", Layer::Geometry, &plan)?;
        if file.with_extension("cant.txt").exists() {
            compare("cant", Layer::Layout, &cant)?;
        }
    }
    Ok(())
}

fn worst_error(
    model: &Model,
    layer: Layer,
    table: &Path,
    error: &dyn Fn(Sample, &[f64]) -> Option<f64>,
) -> Result<f64> {
    let curve = model.curve(
        *model.alignments().first().ok_or("no alignment")?,
        Some(layer),
    )?;
    let text =
        std::fs::read_to_string(table).map_err(|cause| format!("{}: {cause}", table.display()))?;
    let mut worst = None;
    for line in text.lines() {
        let row: Vec<f64> = line
            .split_whitespace()
            .map(str::parse)
            .collect::<std::result::Result<_, _>>()?;
        if let [distance, values @ ..] = row.as_slice() {
            let error = error(curve.at(*distance)?, values).unwrap_or(f64::INFINITY);
            worst = Some(error.max(worst.unwrap_or(0.0)));
        }
    }
    Ok(worst.ok_or(format!("{} is empty", table.display()))?)
}
