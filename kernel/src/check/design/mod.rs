//! Whether a file keeps its design: the findings of a comparison.

mod layer;

use crate::compare::{Comparison, DesignedAlignment};
use crate::file::{Finding, Model, Severity, Span, code, words};
use crate::landxml::LandXml;
use layer::Remark;

/// The largest departure that passes unless the user says otherwise, in metres. A site sets out
/// no finer, and designs are rounded by nearly as much.
const TOLERANCE: f64 = 0.001;

/// A file held against a design.
#[derive(Debug, Clone)]
pub struct Compared {
    /// In metres.
    pub tolerance: f64,
    /// One for each of the design's alignments, or none if the comparison failed.
    pub comparisons: Vec<Comparison>,
    /// Those whose codes begin with `design-`.
    pub findings: Vec<Finding>,
}

impl Model {
    /// Finds where the alignments depart from `design` in plan, height, cant and stationing, and
    /// what they lack. Every rule code begins with `design-`; [`Model::check`] has the others.
    ///
    /// Alignments are paired by their geometry and compared in map coordinates. A departure beyond
    /// `tolerance`, in metres, is an error; `None` is 1 mm.
    ///
    /// ```no_run
    /// use ifc_gauge_kernel::{LandXml, Model};
    ///
    /// let design = LandXml::open("road.xml")?;
    /// for finding in Model::open("road.ifc")?.check_against(&design, None) {
    ///     println!("{}: {}", finding.rule, finding.message);
    /// }
    /// # Ok::<(), ifc_gauge_kernel::Error>(())
    /// ```
    pub fn check_against(&self, design: &LandXml, tolerance: Option<f64>) -> Vec<Finding> {
        self.compared_with(design, tolerance).findings
    }

    /// [`Model::check_against`] with the figures behind it.
    #[doc(hidden)]
    pub fn compared_with(&self, design: &LandXml, tolerance: Option<f64>) -> Compared {
        let tolerance = tolerance.unwrap_or(TOLERANCE);
        let mut findings = Vec::new();
        let comparisons = self.compare(design.alignments(), tolerance);
        let comparisons = comparisons.unwrap_or_else(|error| {
            let message = format!("nothing is compared with the design: {}", error.message());
            let remark = Remark::new(code::DESIGN_NOT_COMPARED, Severity::Error, message);
            findings.push(self.design_finding(remark.message.clone(), &remark, error.entity()));
            Vec::new()
        });
        for (design, comparison) in design.alignments().iter().zip(&comparisons) {
            let first = comparison.partners.first().copied();
            let of_layers = layer::remarks(design, comparison, tolerance);
            for remark in remarks(design, comparison).into_iter().chain(of_layers) {
                let message = format!("{}: {}", design.title(), remark.message);
                let alignment = remark.worst.map(|it| it.alignment).or(first);
                findings.push(Finding {
                    alignment,
                    ..self.design_finding(message, &remark, alignment)
                });
            }
        }
        Compared {
            tolerance,
            comparisons,
            findings,
        }
    }

    /// It marks the segment at the worst place, or else `owner`.
    fn design_finding(&self, message: String, remark: &Remark, owner: Option<u64>) -> Finding {
        let entity = remark.worst.and_then(|it| it.segment).or(owner);
        let record = entity.and_then(|id| self.record(id).ok());
        let span = record.map_or(Span::default(), |it| it.span);
        Finding {
            severity: remark.severity,
            distance: remark.worst.map(|it| it.alignment_distance),
            size: remark.size.filter(|it| it.is_finite()),
            hint: remark.hint,
            ..self.finding(remark.rule, entity, span, message)
        }
    }
}

/// What there is to say of a design whatever the layer.
fn remarks(design: &DesignedAlignment, comparison: &Comparison) -> Vec<Remark> {
    let not_compared = |message| Remark::new(code::DESIGN_NOT_COMPARED, Severity::Warning, message);
    if comparison.length == 0.0 {
        return vec![not_compared("the design has no plan to compare".into())];
    }
    if comparison.partners.is_empty() && comparison.is_plan_kept {
        let message = "this profile is not compared, since the file has the plan with another";
        return vec![not_compared(message.into())];
    }
    if comparison.partners.is_empty() {
        return Vec::from_iter((!design.is_alternative).then(|| missing(comparison)));
    }
    let unknown = design.unknown.iter().map(|it| {
        let stretch = it.stretch.map(|it| it.max(0.0).min(comparison.length));
        let (quantity, stretch) = (it.quantity.name(), layer::stretches(design, &[stretch]));
        not_compared(format!(
            "the {quantity} is not compared {stretch}: {}",
            it.reason
        ))
    });
    let assumed = design.assumptions.iter().cloned();
    let assumed = assumed.map(|it| Remark::new(code::DESIGN_ASSUMPTION, Severity::Warning, it));
    unknown.chain(assumed).collect()
}

fn missing(comparison: &Comparison) -> Remark {
    let length = words::length(comparison.length);
    let mut message = format!("no alignment of the file follows this one, which is {length} long");
    if comparison.is_file_local {
        message += "; the design lies on a map, while the file has local coordinates and no map conversion";
    }
    if let Some(id) = comparison.unreadable {
        message += &format!("; #{id} might, but cannot be evaluated");
    }
    Remark {
        size: Some(comparison.length),
        ..Remark::new(code::DESIGN_MISSING, Severity::Error, message)
    }
}
