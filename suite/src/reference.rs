//! The kernel as an implementation like any other.

use ifc_gauge_kernel::{Curve, Error, ErrorKind, Layer, Model, Sample, Severity};

use crate::protocol::{
    Answer, Capabilities, Description, Dialect, FileFormat, Implementation, Point, Quantity, Reply,
    Request,
};

/// The suite's own kernel. Each violation begins with the code of its rule and a colon.
#[derive(Debug, Clone, Copy)]
pub struct Reference;

impl Reference {
    pub(crate) const NAME: &str = "reference";
}

impl Implementation for Reference {
    fn describe(&self) -> Description {
        let capabilities = Capabilities {
            validates: true,
            formats: vec![FileFormat::Spf, FileFormat::Xml],
            ..Capabilities::new(Dialect::ALL, Quantity::ALL)
        };
        Description {
            language: Some("Rust".into()),
            notes: vec![
                "The suite's own kernel. The expected values come from a separate oracle.".into(),
            ],
            ..Description::new(Self::NAME, env!("CARGO_PKG_VERSION"), capabilities)
        }
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        let model = match Model::from_bytes("case", request.file.clone()) {
            Ok(model) => model,
            Err(error) => {
                let malformed = error.kind() == ErrorKind::Malformed;
                let violations = malformed.then(|| format!("syntax: {error}"));
                return Reply {
                    violations: violations.into_iter().collect(),
                    ..refusal(&error).into()
                };
            }
        };
        let errors = model
            .validate()
            .into_iter()
            .filter(|f| f.severity == Severity::Error);
        let points = curve(&model, request).and_then(|curve| {
            let at = |&distance| curve.at(distance).map(|sample| point(&sample));
            request.distances.iter().map(at).collect()
        });
        Reply {
            violations: errors
                .map(|f| format!("{}: {}", f.rule, f.message))
                .collect(),
            ..points
                .map_or_else(|error| refusal(&error), Answer::Points)
                .into()
        }
    }
}

/// The curve that a request asks about.
pub(crate) fn curve(model: &Model, request: &Request) -> Result<Curve, Error> {
    model.curve(request.curve, layer(request.dialect))
}

pub(crate) fn layer(dialect: Dialect) -> Option<Layer> {
    match dialect {
        Dialect::Layout => Some(Layer::Layout),
        Dialect::Geometry => Some(Layer::Geometry),
        Dialect::Legacy | Dialect::Curve => None,
    }
}

pub(crate) fn point(sample: &Sample) -> Point {
    Point {
        z: sample.z,
        tx: Some(sample.tx),
        ty: Some(sample.ty),
        tz: sample.tz,
        curvature: Some(sample.curvature),
        gradient: sample.gradient,
        cant_left: sample.cant_left,
        cant_right: sample.cant_right,
        bank: sample.bank,
        ..Point::new(sample.x, sample.y)
    }
}

pub(crate) fn refusal(error: &Error) -> Answer {
    match error.kind() {
        ErrorKind::Malformed | ErrorKind::Invalid => Answer::Rejected(error.to_string()),
        ErrorKind::Unsupported | ErrorKind::Limit => Answer::Unsupported(error.to_string()),
        _ => Answer::Error(error.to_string()),
    }
}
