//! Any bytes as a LandXML design: a typed error, or a comparison in finite numbers that can be shown.

use std::io;
use std::sync::LazyLock;

use ifc_gauge_kernel::internal::{Dialect, Quantity};
use ifc_gauge_kernel::{LandXml, Model};

use super::exercise;
use crate::findings::{Checked, write_every_form};

const SEEDS: [&str; 2] = [
    include_str!("seeds/railway.xml"),
    include_str!("seeds/road.xml"),
];

/// The first alignment of each seed as IFC, so that a mutation is a near miss.
static EXPORTS: LazyLock<Vec<Model>> = LazyLock::new(|| {
    let export = |(seed, dialect): (&str, Dialect)| {
        let seed = LandXml::from_bytes("seed.xml", seed.into()).expect("the seeds are read");
        let written = seed.alignments()[0].design.write(dialect);
        let (text, _) = written.expect("the seeds can be written");
        Model::from_bytes("export.ifc", text.into()).expect("what is written is read")
    };
    let seeds = SEEDS.into_iter().zip([Dialect::Layout, Dialect::Geometry]);
    seeds.map(export).collect()
});

/// Returns whether the design was read and paired with an alignment.
pub fn run(bytes: &[u8]) -> bool {
    let design = LandXml::from_bytes("design.xml", bytes.into());
    let Ok(design) = design.inspect_err(exercise::assert_explained) else {
        return false;
    };
    let mut is_paired = false;
    for model in EXPORTS.iter() {
        let compared = model.compared_with(&design, None);
        for finding in &compared.findings {
            exercise::assert_in_file(model, finding);
        }
        for layer in compared.comparisons.iter().flat_map(|it| &it.layers) {
            is_paired = true;
            for departure in Quantity::ALL.map(|it| layer.of(it)) {
                let worst = departure.worst.iter().flat_map(|it| [it.size, it.station]);
                let mut numbers = worst.chain(departure.missing.concat());
                assert!(numbers.all(f64::is_finite), "not finite: {departure:?}");
            }
        }
        // Showing findings costs more than all the rest, so most runs leave it out.
        if bytes.len().is_multiple_of(4) {
            let checked = Checked::of(model.name().into(), model, None, Some(&design));
            write_every_form(&mut io::sink(), model, checked).expect("findings can be shown");
        }
    }
    is_paired
}

/// A railway in metres and a road in feet, which between them have every element that is read.
pub fn seeds() -> Vec<Vec<u8>> {
    SEEDS.map(Vec::from).into()
}
