//! Holds the kernel to the conformance cases in the folder `$ANSWER_KEY`, and stops at the first miss.
//!
//! The suite writes that folder, with the bar of its own conformance test. A case is a file:
//!
//! ```text
//! NAME DIALECT QUESTION ID DEMAND  DEMAND is valid, open, rejected, or the one rule that is broken
//! AT FIELD VALUE LIMIT …           a line for each distance or station; `length` is the curve's
//!                                  an empty line, and then the IFC file
//! ```

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

use ifc_gauge_kernel::{Curve, Error, Layer, Model, Placement, Severity};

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
    let [name, dialect, question, id, demand] = lines.next().unwrap()[..] else {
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
    let id = id.parse().unwrap();
    let curve = model.curve(id, layer);
    let placement = || {
        let placement = model.placement(id)?;
        let map = model.map_conversion()?.filter(|_| question == "map");
        Ok::<_, Error>(match map {
            Some(map) => map.placement(placement),
            None => placement,
        })
    };
    let is_about_a_product = ["placement", "map"].contains(&question);
    match demand {
        // Validating these too would take most of the time, and geometry has no say in it.
        "valid" | "open" => {}
        "rejected" => {
            let is_refused = if is_about_a_product {
                placement().is_err()
            } else {
                curve.is_err()
            };
            assert!(is_refused || !broken().is_empty(), "{name} is accepted");
        }
        rule => assert_eq!(broken(), BTreeSet::from([rule]), "{name}"),
    }
    let number = |word: &str| word.parse::<f64>().unwrap();
    for words in lines {
        let values = if is_about_a_product {
            of_placement(&placement().unwrap(), words.contains(&"tz"))
        } else {
            let (curve, at) = (curve.as_ref().unwrap(), number(words[0]));
            let distance = match question {
                "station" => model.stationing(id).unwrap().distance_at(at).ok(),
                _ => Some(at),
            };
            assert_eq!(distance.is_some(), words.len() > 1, "{name} at {at}");
            distance.map_or(Vec::new(), |distance| of_curve(curve, distance))
        };
        for [field, wanted, limit] in words[1..].as_chunks().0 {
            let got = values
                .iter()
                .find(|(name, _)| name == field)
                .and_then(|(_, value)| *value);
            let is_close = got.is_some_and(|got| (got - number(wanted)).abs() <= number(limit));
            assert!(
                is_close,
                "{name} at {}: {field} is {got:?}, not {wanted}",
                words[0]
            );
        }
    }
}

type Values = Vec<(&'static str, Option<f64>)>;

fn of_curve(curve: &Curve, distance: f64) -> Values {
    let sample = curve.at(distance).unwrap();
    assert_eq!(sample.distance, distance);
    vec![
        ("length", Some(curve.length())),
        ("distance", Some(distance)),
        ("x", Some(sample.x)),
        ("y", Some(sample.y)),
        ("z", sample.z),
        ("tx", Some(sample.tx)),
        ("ty", Some(sample.ty)),
        ("tz", sample.tz),
        ("curvature", Some(sample.curvature)),
        ("gradient", sample.gradient),
        ("cant_left", sample.cant_left),
        ("cant_right", sample.cant_right),
        ("bank", sample.bank),
    ]
}

/// Unless `in_space`, the X axis is taken in plan.
fn of_placement(placement: &Placement, in_space: bool) -> Values {
    let [tx, ty, _] = placement.x_axis;
    let length = if in_space { 1.0 } else { tx.hypot(ty) };
    let values = [
        placement.origin,
        placement.x_axis.map(|part| part / length),
        placement.z_axis,
    ];
    let names = ["x", "y", "z", "tx", "ty", "tz", "zx", "zy", "zz"];
    names
        .into_iter()
        .zip(values.concat().into_iter().map(Some))
        .collect()
}
