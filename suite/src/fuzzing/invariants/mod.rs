//! What must hold of every curve that is valid by construction.

mod bounds;
mod cant;
mod chords;
mod conic;
mod dialects;
mod placed;
mod poly_curve;
mod reverse;
mod split;
mod symmetry;

use ifc_gauge_kernel::internal::{self, Centreline, Design};
use ifc_gauge_kernel::{Curve, Model, Severity};

use super::generate::{Alignment, Conic, Draw, PolyCurve, Scope};
use super::{random_bytes, show, spf};
use crate::protocol::{Dialect, Point};
use crate::text;
use bounds::Bounds;

/// An alignment in metres and radians, and what the kernel makes of it.
struct Original {
    design: Design,
    centreline: Centreline,
    bounds: Bounds,
    /// The distances that it is compared at, each with its point.
    probed: Vec<(f64, Point)>,
}

/// Returns whether the generator made a curve.
pub fn run(bytes: &[u8]) -> bool {
    let draw = &mut Draw::new(bytes);
    let scope = draw.pick(&[&Scope::REALISTIC, &Scope::WIDE]);
    let dialect = draw.pick(&Dialect::OF_CURVES);
    if dialect == Dialect::Curve && draw.one_in(3) {
        poly_curve::check(&PolyCurve::draw(draw), draw);
        return true;
    }
    if dialect == Dialect::Curve {
        let conic = Conic::draw(draw, scope);
        show(format_args!("{conic:#?}"));
        conic::check(&conic, draw);
        return true;
    }
    let alignment = Alignment::draw(draw, scope, dialect, true);
    show(format_args!("{alignment:#?}"));
    let original = Original::new(
        alignment
            .design()
            .expect("a generated alignment is a curve"),
    );
    chords::check(&original, draw);
    cant::check(&original);
    symmetry::check(&original, draw);
    reverse::check(&original);
    split::check(&original, draw);
    let was_written = dialects::check(&original, draw);
    placed::check(&original, draw);
    was_written
}

/// Random bytes, since the generators need no example.
pub fn seeds() -> Vec<Vec<u8>> {
    (0..256).map(|index| random_bytes(0, index)).collect()
}

impl Original {
    fn new(design: Design) -> Self {
        let centreline = centreline_of(&design);
        let bounds = Bounds::of_design(&design, &centreline);
        Self {
            probed: probed(&centreline),
            design,
            centreline,
            bounds,
        }
    }

    /// Legacy cant cannot start at distance 0 (U2).
    fn as_written_in(&self, dialect: internal::Dialect) -> Design {
        let mut design = self.design.clone();
        if dialect == internal::Dialect::Legacy {
            design.cant.retain(|segment| segment.start_dist_along > 0.0);
        }
        design
    }

    /// Asserts that `changed` is the same curve, but for what `expect` does to each point.
    fn assert_maps(&self, what: &str, changed: &Design, expect: impl Fn(Point) -> Point) {
        let changed = centreline_of(changed);
        let bounds = self.bounds.reaching(&changed);
        for &(distance, point) in &self.probed {
            bounds.assert_close(what, distance, expect(point), at(&changed, distance));
        }
    }
}

fn centreline_of(design: &Design) -> Centreline {
    design.centreline().expect("a sound design is a curve")
}

/// The curve of a file that must break no rule.
fn read(file: &[u8], curve: u64) -> Curve {
    let model: Model = spf::open(file).expect("a generated file opens");
    let findings = model.check(None);
    let error = findings.iter().find(|it| it.severity == Severity::Error);
    assert!(
        error.is_none(),
        "{error:?}\n{}",
        String::from_utf8_lossy(file)
    );
    model.curve(curve, None).expect("a generated curve is read")
}

fn at(centreline: &Centreline, distance: f64) -> Point {
    let sample = centreline.at(distance);
    let sample = sample.unwrap_or_else(|| panic!("no point at {}", text::number(distance)));
    Point::of(&sample)
}

/// Both ends, and three distances between any two joints. Curvature may jump at a joint.
fn probes(centreline: &Centreline) -> Vec<f64> {
    /// Joints that are closer may change places by rounding.
    const APART: f64 = 1e-4;
    let joints = centreline.joints();
    let stretches = joints.windows(2).filter(|pair| pair[1] - pair[0] > APART);
    let inner =
        stretches.flat_map(|pair| [0.001, 0.4, 0.999].map(|t| pair[0] + t * (pair[1] - pair[0])));
    inner.chain([0.0, centreline.length()]).collect()
}

fn probed(centreline: &Centreline) -> Vec<(f64, Point)> {
    let distances = probes(centreline).into_iter();
    distances
        .map(|distance| (distance, at(centreline, distance)))
        .collect()
}

fn negated(value: Option<f64>) -> Option<f64> {
    value.map(|value| -value)
}
