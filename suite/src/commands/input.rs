//! The files and the numbers that a command was given.

use std::io;
use std::path::Path;

use ifc_gauge_kernel::{Error, LandXml, Model};

/// The file at `path`, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Model, Error> {
    if path == Path::new("-") {
        Model::from_reader("<stdin>", io::stdin().lock())
    } else {
        Model::open(path)
    }
}

/// The LandXML file at `path`, or standard input for `-`.
pub(crate) fn design(path: &Path) -> Result<LandXml, Error> {
    if path == Path::new("-") {
        LandXml::from_reader("<stdin>", io::stdin().lock())
    } else {
        LandXml::open(path)
    }
}

pub(crate) fn finite(word: &str) -> Result<f64, &'static str> {
    word.trim()
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or("it must be a number")
}

pub(crate) fn positive(word: &str) -> Result<f64, &'static str> {
    finite(word)
        .ok()
        .filter(|number| *number > 0.0)
        .ok_or("it must be a number above 0")
}
