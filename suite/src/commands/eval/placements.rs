//! Where products stand.

use std::collections::HashSet;

use super::job::Job;
use super::table::Cell;
use crate::commands::Status;
use crate::error::{Error, Result};

pub(super) fn print(mut job: Job, key: &str) -> Result<Status> {
    let model = job.model;
    let first_product = |placement| model.placed_products(placement).first().copied();
    let rows: Vec<(u64, Option<u64>)> = if key == "all" {
        let placements = model.linear_placements().into_iter();
        placements.map(|id| (id, first_product(id))).collect()
    } else {
        let id = model.find_placed(key).map_err(Error::new)?;
        let placement = model.object_placement(id).map_err(Error::new)?.id;
        vec![(
            placement,
            if placement == id {
                first_product(id)
            } else {
                Some(id)
            },
        )]
    };
    if rows.is_empty() {
        return Err(Error::new(format!(
            "{}: the file has no IfcLinearPlacement; --placement takes any product too, by its number, GlobalId or name",
            model.name()
        )));
    }
    let mut curves = HashSet::new();
    for (id, product) in rows {
        let name = product.and_then(|id| model.label(id));
        match evaluate(&mut job, id, &mut curves) {
            Ok(numbers) => {
                let labels = [
                    ("placement", Cell::Instance(id)),
                    ("product", product.map_or(Cell::Empty, Cell::Instance)),
                    ("name", name.map_or(Cell::Empty, Cell::Text)),
                ];
                let columns = ["x", "y", "z", "xx", "xy", "xz", "zx", "zy", "zz"];
                let numbers = numbers.into_iter().flatten().map(Cell::from);
                job.table
                    .row(labels.into_iter().chain(columns.into_iter().zip(numbers)))?;
            }
            Err(error) => {
                let owner = product
                    .map(|id| format!(" of product #{id}"))
                    .unwrap_or_default();
                job.fail(Error::new(format!("{error} (placement #{id}{owner})")));
            }
        }
    }
    job.finish()
}

/// The origin, X axis and Z axis. `curves` are those whose warnings have been given.
fn evaluate(job: &mut Job, id: u64, curves: &mut HashSet<u64>) -> Result<[[f64; 3]; 3]> {
    let mut placement = job.model.placement(id).map_err(Error::new)?;
    job.warn(&placement.warnings);
    if let Some(curve) = placement.curve.filter(|curve| curves.insert(*curve)) {
        job.warn(job.model.curve(curve, None).map_err(Error::new)?.warnings());
    }
    if let Some(map) = &job.map {
        placement = map.placement(placement);
    }
    job.require_finite(placement.origin)?;
    Ok([placement.origin, placement.x_axis, placement.z_axis])
}
