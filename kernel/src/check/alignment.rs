//! One alignment: each layer by itself, and then one against the other.

use super::ends::{Ends, Part};
use super::{Check, weight};
use crate::file::{Entity, Error, ErrorKind, code, excerpt, limits::REFERENCE_DEPTH};
use crate::geometry::{Centreline, Law, TransitionType, limits};
use crate::ifc::{AlignmentParts, Design, Layer, PlanShape, Reader};

/// The horizontal of an alignment, and its curve in plan.
type Plan = [Option<u64>; 2];

impl Check<'_, '_> {
    pub(super) fn alignment(&mut self, id: u64) {
        let name = match self.model.label(id) {
            Some(label) => format!("alignment #{id} '{}'", excerpt(&label)),
            None => format!("alignment #{id}"),
        };
        let mut parts = match self.model.parts(id) {
            Ok(parts) => parts,
            Err(error) => return self.log.not_evaluated(&name, &error),
        };
        if parts.horizontal.or(parts.geometry).is_none() {
            let message = format!("{name} has neither a horizontal layout nor a curve");
            return self
                .log
                .add(self.log.warning(code::NOT_EVALUATED, Some(id), "", message));
        }
        self.representation(id, &parts);
        if !self.seen_together.insert(parts) {
            return;
        }
        // An offset curve has no joints of its own, and is not meant to lie on the layout.
        parts.geometry = parts
            .geometry
            .filter(|curve| self.offset_curve(id, *curve).is_none());
        if parts.horizontal.or(parts.geometry).is_none() {
            return;
        }
        // Many alignments may share a plan. Once that is checked, a straight stands in for it.
        let plan = [
            parts.horizontal,
            parts.geometry.map(|curve| self.lowest_base(curve)),
        ];
        let stated = parts
            .horizontal
            .map(|_| self.centreline(id, Layer::Layout, plan));
        let geometry = parts
            .geometry
            .map(|_| self.centreline(id, Layer::Geometry, plan));
        match (&stated, &geometry) {
            (Some(Err(error)), _) | (None, Some(Err(error))) => {
                self.log.not_evaluated(&name, error)
            }
            (_, Some(Err(error))) => self
                .log
                .not_evaluated(&format!("the geometry layer of {name}"), error),
            _ => {}
        }
        let is_too_large = matches!(&stated, Some(Err(error)) if error.kind() == ErrorKind::Limit);
        // The layers are compared in the alignment's own coordinates.
        let (mut geometry, is_whole) = geometry.and_then(Result::ok).unzip();
        let placement = geometry
            .as_mut()
            .and_then(|geometry| geometry.placement.take());
        let (design, layout) = (!is_too_large)
            .then(|| self.layout(&parts, plan, geometry.as_ref()))
            .flatten()
            .unzip();
        // A layer with a part left out would seem too short.
        let whole = geometry.as_ref().filter(|_| is_whole == Some(true));
        if let Some(centreline) = layout.as_ref().or(whole) {
            self.coverage(centreline);
        }
        if let (Some(layout), Some(geometry), Some(curve)) = (&layout, &geometry, parts.geometry) {
            self.compare_layers(layout, geometry, curve, placement, whole.is_some());
        }

        // A curve without a base is more than a plan if it has heights, or cuts corners.
        let is_plan_alone = parts.geometry != plan[1]
            || geometry.as_ref().is_none_or(|geometry| {
                geometry.profile.segments().is_empty()
                    && parts.geometry.and_then(|id| self.model.entity_of(id))
                        == Some(Entity::IfcCompositeCurve)
            });
        if is_plan_alone && is_whole != Some(false) && !design.as_ref().is_some_and(depends_on_cant)
        {
            let layers = plan
                .into_iter()
                .zip([stated.and_then(Result::ok).unzip().0, geometry]);
            let lengths = layers.filter_map(|(id, layer)| Some((id?, layer?.length())));
            self.plans.entry(plan).or_insert(lengths.collect());
        }
    }

    /// One layer of an alignment, and whether it is whole. Notes how its doubtful parts were read.
    fn centreline(
        &mut self,
        id: u64,
        layer: Layer,
        plan: Plan,
    ) -> Result<(Centreline, bool), Error> {
        let curve = self
            .model
            .read_curve(id, Some(layer), self.reader(plan)?)
            .inspect_err(|error| {
                self.spend(if error.kind() == ErrorKind::Limit {
                    limits::PIECES_PER_CURVE / 4
                } else {
                    1
                });
            })?;
        let readings = curve
            .warnings()
            .iter()
            .filter(|warning| warning.rule != code::NOT_EVALUATED);
        self.log
            .note_readings(&readings.cloned().collect::<Vec<_>>());
        // One of each kind says what is wrong, and the schema rules name the rest.
        let mut kinds = Vec::new();
        for error in &curve.left_out {
            if kinds.contains(&error.kind()) {
                continue;
            }
            kinds.push(error.kind());
            self.log
                .not_evaluated(&format!("a part of alignment #{id}"), error);
        }
        let centreline = curve.centreline();
        self.spend(weight(centreline));
        self.log.locate(centreline.path.segments());
        self.log.locate(centreline.profile.segments());
        self.log.locate(centreline.cant.segments());
        let held = curve
            .warnings()
            .iter()
            .filter(|warning| warning.message.ends_with("the cant is held"));
        self.assumed
            .extend(held.filter_map(|warning| warning.entity));
        Ok((centreline.clone(), curve.left_out.is_empty()))
    }

    /// `Some` if the geometry of the alignment is an offset curve that can be evaluated.
    fn offset_curve(&mut self, alignment: u64, curve: u64) -> Option<()> {
        (self.model.entity_of(curve)? == Entity::IfcOffsetCurveByDistances).then_some(())?;
        let base = self.lowest_base(curve);
        let reader = self.reader([None, Some(base)]).ok()?;
        let built = self
            .model
            .read_curve(alignment, Some(Layer::Geometry), reader)
            .ok()?;
        self.spend(weight(built.centreline()));
        // Only a plain plan can be stood in for, since a legacy curve has its profile within it.
        if self.model.entity_of(base)? == Entity::IfcCompositeCurve {
            let lengths = vec![(base, built.centreline().length())];
            self.plans.entry([None, Some(base)]).or_insert(lengths);
        }
        Some(())
    }

    fn reader(&self, plan: Plan) -> Result<Reader, Error> {
        Ok(Reader {
            straightened: self.plans.get(&plan).cloned().unwrap_or_default(),
            reads_other_clothoid_parameter: self.has_other_clothoid_parameter,
            ..Reader::new(self.model)?
        })
    }

    /// The curve at the bottom of a chain of curves that are built on each other.
    fn lowest_base(&self, curve: u64) -> u64 {
        let base = |id: &u64| {
            let curve = self.model.record(*id).ok()?;
            let is_offset = curve.entity == Entity::IfcOffsetCurveByDistances;
            curve
                .get(if is_offset { "BasisCurve" } else { "BaseCurve" })?
                .reference()
        };
        let chain = std::iter::successors(Some(curve), base).take(REFERENCE_DEPTH);
        chain.last().unwrap_or(curve)
    }

    /// Checks the joints of a layout, and returns it with the mistakes that were named put right.
    fn layout(
        &mut self,
        parts: &AlignmentParts,
        plan: Plan,
        geometry: Option<&Centreline>,
    ) -> Option<(Design, Centreline)> {
        // A vertical or a cant that cannot be read whole would show gaps that the file does not have.
        let (vertical, cant) = (parts.vertical, parts.cant);
        let mut design = [
            (vertical, cant),
            (None, cant),
            (vertical, None),
            (None, None),
        ]
        .into_iter()
        .find_map(|(vertical, cant)| {
            AlignmentParts {
                vertical,
                cant,
                ..*parts
            }
            .design(self.model, self.reader(plan).ok()?)
            .ok()
        })??;
        let mut explained = self.correct(&mut design, parts);
        let mut centreline = design.centreline().ok()?;
        self.reread_plan(&design, &mut centreline, geometry, &mut explained);
        self.reread_profile(&design, &mut centreline, &mut explained);
        for part in [Part::Plan, Part::Profile] {
            self.try_repairs(&Ends::of(&centreline, part), part);
        }
        self.layout_joints(&design, &centreline, &explained);
        Some((design, centreline))
    }
}

/// A Viennese bend does.
fn depends_on_cant(design: &Design) -> bool {
    design.horizontal.iter().any(|segment| {
        matches!(segment.shape, PlanShape::Transition(curve) if curve.transition_type == TransitionType::Spiral(Law::Viennese))
    })
}
