//! Seeded faults: the kernel with one realistic mistake each.
//!
//! They prove that the cases catch such mistakes, and they name the cause when a library's wrong
//! answer is theirs. None alters the kernel: a fault misreads the file or the design before the
//! kernel sees it, or works out a value by a few lines of its own.

mod cant;
mod conics;
mod curves;
mod numerics;
mod placements;
mod plan;
mod profile;
mod rewrite;
mod solids;
mod structure;
#[cfg(test)]
mod tests;
mod units;

use glam::DVec2;
use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{Centreline, Design};

use crate::protocol::{Answer, Dialect, Point, Question, Request};
use crate::questions;
use rewrite::Rewrite;

pub(crate) struct SeededFault {
    /// What a library with this fault does, in the words of a report.
    pub cause: &'static str,
    mistake: Mistake,
}

/// From a distance and the right point there, to the wrong one. `None` where the mistake plays no part.
type Compute = fn(&Original, f64, Point) -> Option<Point>;

#[derive(Clone, Copy)]
enum Mistake {
    /// Reads other values than the file holds.
    File(fn(&mut Rewrite)),
    /// Misunderstands the segments of a legacy or IFC 4.3 layout.
    Design(fn(&mut Design)),
    /// Works out parts of each point by itself.
    Point(Compute),
    /// Moves a product from where it should stand.
    Placement(fn(&Original, Point) -> Option<Point>),
}

impl SeededFault {
    pub(crate) fn all() -> impl Iterator<Item = &'static SeededFault> {
        let topics = [
            units::FAULTS,
            conics::FAULTS,
            curves::FAULTS,
            plan::FAULTS,
            profile::FAULTS,
            cant::FAULTS,
            numerics::FAULTS,
            structure::FAULTS,
            placements::FAULTS,
        ];
        topics.into_iter().flatten()
    }

    const fn in_file(cause: &'static str, misread: fn(&mut Rewrite)) -> Self {
        Self {
            cause,
            mistake: Mistake::File(misread),
        }
    }

    const fn in_design(cause: &'static str, misread: fn(&mut Design)) -> Self {
        Self {
            cause,
            mistake: Mistake::Design(misread),
        }
    }

    const fn in_point(cause: &'static str, compute: Compute) -> Self {
        Self {
            cause,
            mistake: Mistake::Point(compute),
        }
    }

    const fn in_placement(
        cause: &'static str,
        misplace: fn(&Original, Point) -> Option<Point>,
    ) -> Self {
        Self {
            cause,
            mistake: Mistake::Placement(misplace),
        }
    }

    /// The curve as this fault has it. `None` if the mistake leaves no curve at all.
    pub(crate) fn apply<'a>(&self, original: &'a Original) -> Option<Drawn<'a>> {
        let (mut drawn, question) = (original.drawn(), original.request.question);
        match (self.mistake, &original.design) {
            (Mistake::File(misread), _) => {
                let mut rewrite = Rewrite::new(&original.model);
                misread(&mut rewrite);
                if let Some(text) = rewrite.text() {
                    let model = Model::from_bytes("case", text).ok()?;
                    match original.has_centreline {
                        true => drawn.misread = Some(centreline(&model, original.request)?),
                        false => drawn.answer = Some(answer(&model, original.request)?),
                    }
                }
            }
            (Mistake::Design(misread), Some(design)) => {
                let mut misunderstood = design.clone();
                misread(&mut misunderstood);
                if misunderstood != *design {
                    let Centreline {
                        placement,
                        tolerance,
                        ..
                    } = original.centreline;
                    drawn.misread = Some(Centreline {
                        placement,
                        tolerance,
                        ..misunderstood.centreline().ok()?
                    });
                }
            }
            (Mistake::Point(compute), _) if original.has_centreline => {
                drawn.compute = Some(compute)
            }
            (Mistake::Placement(misplace), _) if question == Question::Placement => {
                drawn.answer = drawn
                    .points()
                    .into_iter()
                    .map(|point| misplace(original, point))
                    .collect();
            }
            _ => {}
        }
        Some(drawn)
    }
}

/// `None` for an offset curve too, which is more than a centreline.
fn centreline(model: &Model, request: &Request) -> Option<Centreline> {
    let curve = request.curve_in(model).ok()?;
    (!curve.is_offset()).then(|| curve.centreline().clone())
}

fn answer(model: &Model, request: &Request) -> Option<Vec<Point>> {
    match questions::of(request.question).answer(model, request) {
        Ok(Answer::Points(points)) => Some(points),
        _ => None,
    }
}

/// The file of a request, read rightly.
pub(crate) struct Original<'a> {
    request: &'a Request,
    model: Model,
    design: Option<Design>,
    /// Empty unless `has_centreline`, which is so when a plain curve is asked about.
    centreline: Centreline,
    has_centreline: bool,
}

impl<'a> Original<'a> {
    pub(crate) fn read(request: &'a Request) -> Option<Self> {
        let model = Model::from_bytes("case", request.file.clone()).ok()?;
        let is_curve = request.question == Question::Curve;
        let centreline = is_curve.then(|| centreline(&model, request)).flatten();
        let has_design =
            centreline.is_some() && matches!(request.dialect, Dialect::Legacy | Dialect::Layout);
        let design = has_design
            .then(|| model.design(request.curve).ok()?)
            .flatten();
        Some(Self {
            request,
            model,
            design,
            has_centreline: centreline.is_some(),
            centreline: centreline.unwrap_or_default(),
        })
    }

    /// The curve without any mistake.
    pub(crate) fn drawn(&self) -> Drawn<'_> {
        Drawn {
            original: self,
            misread: None,
            compute: None,
            answer: None,
        }
    }
}

/// A curve as some implementation has it.
pub(crate) struct Drawn<'a> {
    original: &'a Original<'a>,
    misread: Option<Centreline>,
    compute: Option<Compute>,
    /// The wrong answer, where there is no centreline to go by.
    answer: Option<Vec<Point>>,
}

impl Drawn<'_> {
    /// Whether the mistake found nothing to act on, so that this is the right curve.
    pub(crate) fn is_untouched(&self) -> bool {
        self.misread.is_none() && self.compute.is_none() && self.answer.is_none()
    }

    fn centreline(&self) -> &Centreline {
        self.misread.as_ref().unwrap_or(&self.original.centreline)
    }

    pub(crate) fn length(&self) -> f64 {
        self.centreline().length()
    }

    /// Where the file puts the zero-length segment that closes the plan, if it has one.
    pub(crate) fn closing_point(&self) -> Option<DVec2> {
        let last = self
            .centreline()
            .path
            .segments()
            .last()
            .filter(|segment| segment.length == 0.0)?;
        Some(last.geometry.at(0.0).point)
    }

    /// A curve that came out too short gives its end, as most libraries do.
    pub(crate) fn at(&self, distance: f64) -> Point {
        let sample = self.centreline().at(distance.min(self.length()));
        let point = sample.as_ref().map(Point::of).unwrap_or_default();
        let computed = self
            .compute
            .and_then(|compute| compute(self.original, distance, point));
        computed.unwrap_or(point)
    }

    /// The answer to the original's request.
    pub(crate) fn points(&self) -> Vec<Point> {
        let Original { model, request, .. } = self.original;
        match self.original.has_centreline {
            true => request
                .distances
                .iter()
                .map(|distance| self.at(*distance))
                .collect(),
            false => self
                .answer
                .clone()
                .or_else(|| answer(model, request))
                .unwrap_or_default(),
        }
    }
}
