//! The terms of spirals as IFC Rail's samples of 2021 write them, in release candidates of
//! IFC 4.3: each is one power lower than in the final standard, so ConstantTerm is a curvature.
//! Other files of the same releases follow the final standard, and only their numbers tell.

use super::ifc_polynomial_spirals::{POLYNOMIAL_SPIRALS, TERMS};
use super::ifc_spiral::{IfcSpiral, coefficient};
use crate::file::{Entity, Model, Record, Result};
use crate::ifc::reader::Reader;
use crate::numerics::Series;

/// The smallest radius of a real transition lies in this range, in metres.
const RADII: std::ops::Range<f64> = 2.0..5e4;
/// A slope that is this fraction of its terms is 0, rounded.
const LEVEL: f64 = 1e-4;

/// κ = A₀ + Σ sign(Aₙ)·(s/|Aₙ|)ⁿ, in the file's units.
pub(super) struct DraftPolynomial {
    /// An omitted term is 0.
    terms: [f64; 8],
    /// The size of the file's length unit.
    metres: f64,
}

impl DraftPolynomial {
    /// Reads those terms of any spiral that are powers of s, and says that this reading is taken.
    pub fn read(spiral: &Record, reader: &mut Reader) -> Result<Self> {
        if !std::mem::replace(&mut reader.has_told_of_draft_terms, true) {
            let message = "the terms of spirals are read as IFC Rail's samples of 2021 write them, one power lower than in the final standard, with ConstantTerm as a curvature";
            reader.assume(spiral, "", message);
        }
        Ok(Self {
            terms: terms(spiral)?,
            metres: reader.units.metres,
        })
    }
}

fn terms(spiral: &Record) -> Result<[f64; 8]> {
    let mut terms = [0.0; 8];
    for (A, attribute) in terms.iter_mut().zip(TERMS) {
        *A = spiral.optional(attribute, Record::number)?.unwrap_or(0.0);
    }
    Ok(terms)
}

/// The coefficients of κ, in the unit that the terms are in.
fn draft_powers(terms: [f64; 8]) -> [f64; 8] {
    std::array::from_fn(|n| match (n, terms[n]) {
        (0, A) | (_, A @ 0.0) => A,
        (_, A) => coefficient(A, n - 1),
    })
}

fn final_powers(terms: [f64; 8]) -> [f64; 8] {
    std::array::from_fn(|n| {
        if terms[n] == 0.0 {
            0.0
        } else {
            coefficient(terms[n], n)
        }
    })
}

/// Whether a spiral has its terms written so.
pub(super) fn has_draft_terms(spiral: &Record) -> bool {
    struct OfPolynomials(bool);
    let model = spiral.model;
    if POLYNOMIAL_SPIRALS.contains(&spiral.entity) {
        let decide = || OfPolynomials(polynomials_have_draft_terms(model));
        return model.schema().is_candidate() && model.cache.get_or_init(decide).0;
    }
    // No curve has a radius below 1, or a curvature above it.
    let waves = ["CosineTerm", "SineTerm", "ConstantTerm"];
    let given = waves
        .into_iter()
        .filter_map(|name| spiral.number(name).ok());
    { given }.find(|A| *A != 0.0).is_some_and(|A| A.abs() < 1.0)
}

/// One exporter wrote all the spirals of a file, so those that tell decide for the rest.
fn polynomials_have_draft_terms(model: &Model) -> bool {
    let metres = model.project().map_or(1.0, |project| project.units.metres);
    let segments = model.ids_of(Entity::IfcCurveSegment);
    let votes = segments.filter_map(|id| votes(&model.record(id).ok()?, metres));
    votes.fold((0, 0), |sum, vote| (sum.0 + vote.0, sum.1 + vote.1)) > (0, 0)
}

/// What a segment's shape and, less surely, its size speak for: 1 for the samples' reading, −1 for
/// the final one. A Bloss curve, a Viennese bend and the second half of a Helmert curve level off
/// at their end, which several terms do in one reading only.
fn votes(segment: &Record, metres: f64) -> Option<(i64, i64)> {
    let parent = segment.entity("ParentCurve", Entity::IfcSpiral).ok();
    let terms = terms(&parent.filter(|it| POLYNOMIAL_SPIRALS.contains(&it.entity))?).ok()?;
    let start = segment.number("SegmentStart").unwrap_or(0.0);
    let ends = [start, start + segment.number("SegmentLength").ok()?];
    let judge = |powers: [f64; 8]| {
        let (κ, sizes) = (
            Series::polynomial(&powers),
            Series::polynomial(&powers.map(f64::abs)),
        );
        let levels_off = ends
            .iter()
            .any(|s| κ.at(*s).1.abs() < LEVEL * sizes.at(s.abs()).1);
        let radius = metres / κ.at(ends[0]).0.abs().max(κ.at(ends[1]).0.abs());
        (levels_off, RADII.contains(&radius))
    };
    let (draft, published) = (judge(draft_powers(terms)), judge(final_powers(terms)));
    let by_size = if published.1 { -1 } else { i64::from(draft.1) };
    Some((i64::from(draft.0) - i64::from(published.0), by_size))
}

impl IfcSpiral for DraftPolynomial {
    /// No page prints this form. It is the integral of the κ above.
    fn θ(&self, s: f64) -> f64 {
        let s = s / self.metres;
        let given = (0..).zip(self.terms).filter(|(_, A)| *A != 0.0);
        let terms = given.map(|(n, A): (i32, f64)| match n {
            0 => A * s,
            _ => A * (s / A.abs()).powi(n + 1) / f64::from(n + 1),
        });
        terms.sum()
    }

    fn exact(&self) -> Series {
        let κ = Series::polynomial(&draft_powers(self.terms));
        κ.substitute(0.0, 1.0 / self.metres)
            .times(1.0 / self.metres)
    }
}
