//! The standard's formulas, as they are printed, as an implementation (docs/printed-formulas.md).

use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::PrintedCurve;

use crate::diagnosis::Deviations;
use crate::error::{Error, Result};
use crate::protocol::{
    Answer, Capabilities, Description, Dialect, FileFormat, Implementation, Point, Quantity,
    Question, Reply, Request,
};
use crate::reference::refusal;

pub(crate) struct Printed;

impl Printed {
    pub(crate) const NAME: &str = "printed";

    /// The known faults of the pages, which its report names as causes.
    pub(crate) fn deviations() -> Result<Deviations> {
        Deviations::parse(include_bytes!("printed.toml")).map_err(Error::new)
    }
}

impl Implementation for Printed {
    fn describe(&self) -> Description {
        let capabilities = Capabilities {
            questions: vec![Question::Curve, Question::Placement, Question::Map],
            formats: vec![FileFormat::Spf, FileFormat::Xml],
            ..Capabilities::new(
                Dialect::OF_CURVES,
                [Quantity::Position, Quantity::Cant, Quantity::Bank],
            )
        };
        let notes = [
            "The formulas of the standard's pages, in double precision and without rearranging. Where a page has only words, it is their plainest statement.",
            "A failure here is a fault of the page, not of a program: its formula loses digits, is approximate or stands under the wrong heading.",
            "What no page gives a formula for is unsupported.",
        ];
        Description {
            language: Some("Rust".into()),
            notes: notes.map(String::from).into(),
            ..Description::new(Self::NAME, env!("CARGO_PKG_VERSION"), capabilities)
        }
    }

    fn evaluate(&mut self, request: &Request) -> Reply {
        let answer = Model::from_bytes("case", request.file.clone())
            .and_then(|model| answer(&model, request));
        answer.unwrap_or_else(|error| refusal(&error)).into()
    }
}

fn answer(model: &Model, request: &Request) -> Result<Answer, ifc_gauge_kernel::Error> {
    let origin = match request.question {
        Question::Placement => Some(model.printed_placement(request.curve)?.origin),
        Question::Map => model.printed_map_point(model.printed_placement(request.curve)?.origin)?,
        _ => {
            let curve = PrintedCurve::of(model, request.curve, request.dialect.layer())?;
            return Ok(points(&curve, &request.distances));
        }
    };
    let point = origin.map(|[x, y, z]| Point {
        z: Some(z),
        ..Point::new(x, y)
    });
    Ok(Answer::Points(vec![point.unwrap_or_default()]))
}

fn points(curve: &PrintedCurve, distances: &[f64]) -> Answer {
    let point = |distance: &f64| {
        let point = curve.at(*distance).ok_or(*distance)?;
        Ok(Point {
            z: point.z,
            cant_left: point.cant.map(|[left, _]| left),
            cant_right: point.cant.map(|[_, right]| right),
            bank: point.bank,
            ..Point::new(point.plan[0], point.plan[1])
        })
    };
    match distances
        .iter()
        .map(point)
        .collect::<std::result::Result<_, f64>>()
    {
        Ok(points) => Answer::Points(points),
        Err(distance) => Answer::Unsupported(format!(
            "no printed formula gives a point at distance {distance}"
        )),
    }
}
