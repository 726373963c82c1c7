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

use std::cell::LazyCell;
use std::fmt::Debug;

use ifc_gauge_kernel::internal::{self, Centreline, Design};
use ifc_gauge_kernel::{Curve, Model, Severity};

use super::generate::{Alignment, Conic, Draw, PolyCurve, Scope, draw_units};
use super::repeats::{hash_of, once};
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

/// What holds of every alignment, before it is written.
const OF_A_DESIGN: [fn(&Original, &mut Draw); 8] = [
    chords::check,
    |original, _| cant::check(original),
    symmetry::moved,
    symmetry::turned_once_more,
    |original, _| symmetry::mirrored_in_plan(original),
    |original, _| symmetry::crest_for_sag(original),
    |original, _| reverse::check(original),
    split::check,
];

/// Returns whether the generator made a curve.
pub fn run(bytes: &[u8]) -> bool {
    once(&mut Draw::new(bytes), (), |draw| {
        let scope = draw.pick(&[&Scope::REALISTIC, &Scope::WIDE]);
        match draw.pick(&Dialect::OF_CURVES) {
            Dialect::Curve if draw.one_in(3) => {
                check_curve(PolyCurve::draw(draw), poly_curve::check, draw)
            }
            Dialect::Curve => check_curve(Conic::draw(draw, scope), conic::check, draw),
            dialect => check_alignment(&Alignment::draw(draw, scope, dialect, true), draw),
        }
    })
}

fn check_curve<T: Debug>(curve: T, check: fn(&T, &mut Draw), draw: &mut Draw) -> bool {
    show(format_args!("{curve:#?}"));
    once(draw, format!("{curve:?}"), |draw| {
        check(&curve, draw);
        true
    })
}

fn check_alignment(alignment: &Alignment, draw: &mut Draw) -> bool {
    show(format_args!("{alignment:#?}"));
    let given = hash_of(format!("{alignment:?}"));
    let design = || {
        alignment
            .design()
            .expect("a generated alignment is a curve")
    };
    let original = LazyCell::new(|| Original::new(design()));
    for (number, check) in OF_A_DESIGN.into_iter().enumerate() {
        once(draw, (given, number), |draw| {
            check(&original, draw);
            true
        });
    }
    let mut was_written = false;
    for dialect in dialects::ALL {
        let units = draw_units(draw);
        let written_as = format!("{dialect:?} {units:?}");
        was_written |= once(&mut Draw::new(&[]), (given, written_as), |_| {
            dialects::check(&original, dialect, units)
        });
    }
    once(draw, given, |draw| {
        placed::check(&original, draw);
        true
    });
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
