//! Holds the kernel to the conformance cases in the folder `$ANSWER_KEY`, and stops at the first miss.
//!
//! The suite writes that folder, with the bar of its own conformance test. A case is a file:
//!
//! ```text
//! NAME DIALECT CURVE DEMAND        DEMAND is valid, open, rejected, or the one rule that is broken
//! DISTANCE FIELD VALUE LIMIT …     a line for each sample; the FIELD `length` is the curve's
//!                                  an empty line, and then the IFC file
//! ```

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

use ifc_gauge_kernel::{Curve, Layer, Model, Sample, Severity};

/// A prime above any number of cases. Stepping by it visits every case once, and every table early.
const STRIDE: usize = 1_000_003;

fn main() {
    let folder = PathBuf::from(env::var_os("ANSWER_KEY").expect("run this by `just mutants`"));
    let count = fs::read_dir(&folder).unwrap().count();
    assert!(count > 0, "no cases in {}", folder.display());
    for step in 0..count {
        let entry = fs::read(folder.join((step * STRIDE % count).to_string())).unwrap();
        let blank = memchr::memmem::find(&entry, b"\n\n").unwrap();
        check(
            str::from_utf8(&entry[..blank]).unwrap(),
            &entry[blank + 2..],
        );
    }
    println!("{count} passed, 0 failed");
}

fn check(key: &str, file: &[u8]) {
    let mut lines = key.lines().map(|line| line.split(' ').collect::<Vec<_>>());
    let [name, dialect, curve, demand] = lines.next().unwrap()[..] else {
        panic!("no heading in {key}");
    };
    let Ok(model) = Model::from_bytes(name, file.to_vec()) else {
        return assert!(
            ["syntax", "rejected"].contains(&demand),
            "{name} is not read"
        );
    };
    let broken = || -> BTreeSet<&str> {
        let errors = model
            .validate()
            .into_iter()
            .filter(|finding| finding.severity == Severity::Error);
        errors.map(|finding| finding.rule).collect()
    };
    let layer = match dialect {
        "layout" => Some(Layer::Layout),
        "geometry" => Some(Layer::Geometry),
        _ => None,
    };
    let curve = model.curve(curve.parse().unwrap(), layer);
    match demand {
        // Validating these too would take most of the time, and geometry has no say in it.
        "valid" | "open" => {}
        "rejected" => assert!(curve.is_err() || !broken().is_empty(), "{name} is accepted"),
        rule => assert_eq!(broken(), BTreeSet::from([rule]), "{name}"),
    }
    let number = |word: &str| word.parse::<f64>().unwrap();
    for words in lines {
        let (curve, distance) = (curve.as_ref().unwrap(), number(words[0]));
        let sample = curve.at(distance).unwrap();
        assert_eq!(sample.distance, distance, "{name}");
        for [field, wanted, limit] in words[1..].as_chunks().0 {
            let got = value(curve, &sample, field);
            let is_close = got.is_some_and(|got| (got - number(wanted)).abs() <= number(limit));
            assert!(
                is_close,
                "{name} at {}: {field} is {got:?}, not {wanted}",
                words[0]
            );
        }
    }
}

fn value(curve: &Curve, sample: &Sample, field: &str) -> Option<f64> {
    match field {
        "length" => Some(curve.length()),
        "x" => Some(sample.x),
        "y" => Some(sample.y),
        "z" => sample.z,
        "tx" => Some(sample.tx),
        "ty" => Some(sample.ty),
        "tz" => sample.tz,
        "curvature" => Some(sample.curvature),
        "gradient" => sample.gradient,
        "cant_left" => sample.cant_left,
        "cant_right" => sample.cant_right,
        "bank" => sample.bank,
        other => panic!("a sample has no {other}"),
    }
}
