//! Everything that can be held against a file: its schema, and whether its curves hold together.

mod agreements;
mod alignment;
mod cant_steps;
mod causes;
mod curves;
mod design;
mod ends;
mod footprint;
mod joints;
mod layers;
mod log;
mod placements;
mod points;
mod radii;
mod relations;
mod representation;
mod rounding;
mod schema;
mod segment_entities;
mod shapes;

#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};

use crate::file::words::{self, digits, station};
use crate::file::{Entity, Finding, Model, Schema, Severity, Span, code};
use crate::geometry::{Centreline, limits};
use crate::ifc::{AlignmentParts, Project};
pub use design::Compared;
use log::Log;

/// A gap in position beyond this many metres is an error, unless the tolerance is wider still.
const SERIOUS: f64 = 0.01;
/// The kernel's own accuracy in metres. No smaller gap can be laid at the file's door.
const RESOLUTION: f64 = 1e-9;

/// Pieces that one check may build beyond `PIECES_PER_CURVE`, for each instance of the file. Only
/// curves that use the same parts over and over come near it.
const CHECKED_PIECES_PER_INSTANCE: usize = 50;

impl Model {
    /// Applies [`Model::validate`] and every rule on geometry. The findings are in order of line.
    ///
    /// A gap is reported if it exceeds `tolerance`, in metres; `None` is the file's own precision.
    /// Where one mistake explains the gaps, it is reported once in their place.
    pub fn check(&self, tolerance: Option<f64>) -> Vec<Finding> {
        let mut log = Log::new(self, self.validate());
        let alignments = self.alignments();
        if alignments.is_empty() {
            log.add(
                self.finding(
                    code::NO_ALIGNMENT,
                    None,
                    Span::default(),
                    self.no_alignment(),
                )
                .into_warning(),
            );
        }
        match self.project() {
            Ok(project) => Check::new(self, project, tolerance, &mut log).run(&alignments),
            Err(error) => log.not_evaluated("the file's units", &error),
        }
        log.finish()
    }

    /// Says that the file has no alignment, and what could be evaluated instead.
    #[doc(hidden)]
    pub fn no_alignment(&self) -> String {
        const MOST_LISTED: usize = 20;
        let curves = self.curves();
        if curves.is_empty() {
            return "the file has no alignment, and no curve that --curve could take".into();
        }
        let named = |id: &u64| format!("#{id} {}", self.entity_name(*id).unwrap_or_default());
        let listed: Vec<String> = curves.iter().take(MOST_LISTED).map(named).collect();
        let more = match curves.len() - listed.len() {
            0 => String::new(),
            more => format!(" and {more} more"),
        };
        format!(
            "the file has no alignment; `eval --curve` could take {}{more}",
            listed.join(", ")
        )
    }
}

struct Check<'a, 'm> {
    model: &'m Model,
    project: &'m Project,
    log: &'a mut Log<'m>,
    /// The largest gap that passes, in metres, with `RESOLUTION` added.
    allowed: f64,
    /// Whether the user chose `allowed`.
    has_tolerance: bool,
    /// Whether buildingSMART's rules apply, which are for the final IFC 4.3 alone.
    is_final: bool,
    /// What some IfcRelNests nests. buildingSMART's rules follow no other relation.
    nested: HashSet<u64>,
    /// The layouts and curves that have been checked; alignments may share them.
    seen: HashSet<u64>,
    seen_together: HashSet<AlignmentParts>,
    /// Each layout and curve that have been held against each other.
    paired: HashSet<[u64; 2]>,
    /// Each horizontal and curve in plan that have been checked together, with their lengths.
    plans: HashMap<[Option<u64>; 2], Vec<(u64, f64)>>,
    /// The segments of curves that are out of order, which would differ from any layout.
    disordered: HashSet<u64>,
    /// The cant segments whose course we had to assume.
    assumed: HashSet<u64>,
    /// Whether the file has shown that it means the other reading of U12.
    has_other_clothoid_parameter: bool,
    /// How often that may still be tried. A trial that fails can be costly.
    clothoid_trials: usize,
    /// The pieces that may still be built.
    budget: usize,
}

impl<'a, 'm> Check<'a, 'm> {
    fn new(
        model: &'m Model,
        project: &'m Project,
        tolerance: Option<f64>,
        log: &'a mut Log<'m>,
    ) -> Self {
        let mut nested = HashSet::new();
        for relation in model
            .ids_of(Entity::IfcRelNests)
            .filter_map(|id| model.record(id).ok())
        {
            let children = relation.items("RelatedObjects").unwrap_or_default();
            nested.extend(children.iter().filter_map(|child| child.reference()));
        }
        Self {
            model,
            project,
            log,
            allowed: tolerance.unwrap_or(project.precision).max(0.0) + RESOLUTION,
            has_tolerance: tolerance.is_some(),
            is_final: model.schema() == Schema::Ifc4x3,
            nested,
            seen: HashSet::new(),
            seen_together: HashSet::new(),
            paired: HashSet::new(),
            plans: HashMap::new(),
            disordered: HashSet::new(),
            assumed: HashSet::new(),
            has_other_clothoid_parameter: false,
            clothoid_trials: 3,
            budget: limits::PIECES_PER_CURVE
                + CHECKED_PIECES_PER_INSTANCE * model.index.entries.len(),
        }
    }

    fn run(&mut self, alignments: &[u64]) {
        for &id in alignments {
            self.log.alignment = Some(id);
            if self.has_budget(id) {
                self.alignment(id);
            }
        }
        self.log.alignment = None;
        let model = self.model;
        for id in model
            .ids_of(Entity::IfcLinearElement)
            .chain(model.ids_of(Entity::IfcCompositeCurve))
        {
            if model
                .entity_of(id)
                .is_some_and(|kind| kind.is_a(Entity::IfcCompositeCurve))
            {
                self.curve_joints(id, false);
            } else {
                self.layout_rules(id);
            }
        }
        self.agreements();
        self.cant_steps();
        self.footprints();
        self.points();
        self.placements();
    }

    fn spend(&mut self, pieces: usize) {
        self.budget = self.budget.saturating_sub(pieces);
    }

    /// Reports, once, where the work stopped.
    fn has_budget(&mut self, id: u64) -> bool {
        if self.budget == 0 {
            let message = "this and later curves are not checked: the file's curves need more pieces than the limit";
            let finding = self.log.warning(code::NOT_EVALUATED, Some(id), "", message);
            self.log.add_once(id, finding.into_error(), None);
        }
        self.budget > 0
    }

    /// The largest gap that is no error, in metres.
    fn serious(&self) -> f64 {
        self.allowed.max(SERIOUS + RESOLUTION)
    }

    /// A finding on a gap in position, as severe as its size makes it.
    fn graded(&self, finding: Finding, gap: f64) -> Finding {
        let severity = if gap > self.serious() {
            Severity::Error
        } else {
            Severity::Warning
        };
        Finding {
            severity,
            ..finding.sized(gap)
        }
    }

    /// Whether to report something that exceeds our own limit, or buildingSMART's where the user has set none.
    fn is_reported(&self, size: f64, fails_bsi: bool) -> bool {
        size > self.allowed || (fails_bsi && !self.has_tolerance)
    }

    /// Ends a message that has given a measure.
    fn limit(&self) -> String {
        format!("{} is allowed", words::length(self.allowed - RESOLUTION))
    }
}

/// What a centreline counts towards the limit on work.
fn weight(centreline: &Centreline) -> usize {
    let plan: usize = centreline
        .path
        .segments()
        .iter()
        .map(|segment| segment.geometry.shape.weight())
        .sum();
    plan + centreline.profile.segments().len() + centreline.cant.segments().len()
}
