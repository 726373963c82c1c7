//! What the implementers of IFC 4.3 have agreed on beyond its schema.

use super::relations::Parts;
use super::representation::{LayoutSegment, Reach, layout_segments};
use super::{Check, words};
use crate::file::{Entity, Record, Value, code, excerpt};
use crate::ifc::represented_by;

/// buildingSMART's rules take a shorter length for 0.
const NO_LENGTH: f64 = 1e-12;

/// The parent curves that each PredefinedType may have. A cant ramp takes its law from the
/// parent's curvature, so a linear one is a clothoid; older files have the sloping line itself.
const PARENTS: [(&str, &[Entity]); 13] = [
    ("LINE", &[Entity::IfcLine, Entity::IfcPolyline]),
    ("CONSTANTGRADIENT", &[Entity::IfcLine]),
    ("CONSTANTCANT", &[Entity::IfcLine]),
    ("LINEARTRANSITION", &[Entity::IfcClothoid, Entity::IfcLine]),
    ("CIRCULARARC", &[Entity::IfcCircle]),
    ("CLOTHOID", &[Entity::IfcClothoid]),
    ("CUBIC", &[Entity::IfcPolynomialCurve]),
    ("PARABOLICARC", &[Entity::IfcPolynomialCurve]),
    ("HELMERTCURVE", &[Entity::IfcSecondOrderPolynomialSpiral]),
    ("BLOSSCURVE", &[Entity::IfcThirdOrderPolynomialSpiral]),
    ("VIENNESEBEND", &[Entity::IfcSeventhOrderPolynomialSpiral]),
    ("COSINECURVE", &[Entity::IfcCosineSpiral]),
    ("SINECURVE", &[Entity::IfcSineSpiral]),
];

impl LayoutSegment<'_> {
    fn type_name(&self) -> &str {
        self.parameters
            .enumeration("PredefinedType")
            .unwrap_or_default()
    }

    /// How many curve segments it becomes.
    fn share(&self) -> usize {
        1 + usize::from(self.type_name() == "HELMERTCURVE")
    }
}

impl<'m> Check<'_, 'm> {
    /// The agreements that concern whole products, and not the numbers in them.
    pub(super) fn agreements(&mut self) {
        if self.is_final {
            let nests = Parts::by(Entity::IfcRelNests, self.model);
            self.relations(&nests);
            self.shapes(&nests);
            self.segment_entities();
        }
    }

    /// A broken agreement. An exporter breaks it alike everywhere, so repeats are folded.
    pub(super) fn disagrees(
        &mut self,
        rule: &'static str,
        id: u64,
        attribute: &str,
        message: impl Into<String>,
    ) {
        let finding = self.log.warning(rule, Some(id), attribute, message);
        self.log.add_once(id, finding.with_bsi(true), None);
    }

    /// The instances of `kind` that can be read.
    pub(super) fn all(&self, kind: Entity) -> impl Iterator<Item = Record<'m>> + use<'m> {
        let model = self.model;
        model
            .ids_of(kind)
            .filter_map(move |id| model.record(id).ok())
    }

    pub(super) fn name_of(&self, id: u64) -> String {
        self.model.entity_name(id).unwrap_or_default()
    }

    /// ALB012, ALB015, and ALB023 for segments with a representation of their own.
    pub(super) fn layout_rules(&mut self, layout: u64) {
        let is_layout = matches!(
            self.model.entity_of(layout),
            Some(
                Entity::IfcAlignmentHorizontal
                    | Entity::IfcAlignmentVertical
                    | Entity::IfcAlignmentCant
            )
        );
        if !is_layout || !self.seen.insert(layout) {
            return;
        }
        let segments = layout_segments(self.model, layout).unwrap_or_default();
        for segment in &segments {
            self.note_aggregation(segment.wrapper.id);
            self.vertical_radius(
                &segment.parameters,
                self.is_final && self.nested.contains(&segment.wrapper.id),
            );
            if self.is_final {
                represented_by(&segment.wrapper)
                    .into_iter()
                    .for_each(|item| _ = self.same_type(segment, item));
            }
        }
        let Some(LayoutSegment {
            wrapper,
            parameters,
        }) = segments.last().filter(|_| self.is_final)
        else {
            return;
        };
        for attribute in ["SegmentLength", "HorizontalLength"] {
            if let Some(length) = parameters
                .get(attribute)
                .and_then(Value::number)
                .filter(|length| length.abs() > NO_LENGTH)
            {
                let length = words::length(self.project.units.length(length));
                let message =
                    format!("the last segment of the layout #{layout} is {length} long, not 0");
                let finding =
                    self.log
                        .warning(code::LAYOUT_END, Some(parameters.id), attribute, message);
                self.log
                    .add(finding.with_bsi(self.nested.contains(&wrapper.id)));
            }
        }
    }

    pub(super) fn note_aggregation(&mut self, part: u64) {
        if self.is_final && !self.nested.contains(&part) {
            self.report_aggregation(part, false);
        }
    }

    pub(super) fn report_aggregation(&mut self, part: u64, fails_bsi: bool) {
        let message =
            "this part of an alignment is attached by IfcRelAggregates, not by IfcRelNests";
        let finding = self
            .log
            .warning(code::AGGREGATED_LAYOUT, Some(part), "", message);
        self.log.add_once(part, finding.with_bsi(fails_bsi), None);
    }

    /// ALS012 and ALS015.
    pub(super) fn curve_rules(&mut self, id: u64, reach: Reach) -> Option<()> {
        let curve = self.model.record(id).ok()?;
        let mut last = None;
        for segment in curve.entities("Segments", Entity::IfcCurveSegment).ok()? {
            last = segment.ok();
            last.iter()
                .for_each(|segment| self.measure_types(segment, reach));
        }
        let last = last?;
        let (length, transition) = (
            last.number("SegmentLength").ok()?,
            last.enumeration("Transition").ok()?,
        );
        let (attribute, fault) = if length.abs() > NO_LENGTH {
            (
                "SegmentLength",
                format!("has a SegmentLength of {length:?}, not 0"),
            )
        } else if transition != "DISCONTINUOUS" {
            (
                "Transition",
                format!("is {}, not DISCONTINUOUS", excerpt(transition)),
            )
        } else {
            return None;
        };
        let message = format!("the last segment of the curve #{id} {fault}");
        self.log.add(
            self.log
                .warning(code::CURVE_END, Some(last.id), attribute, message)
                .with_bsi(reach == Reach::Item),
        );
        None
    }

    fn measure_types(&mut self, segment: &Record, reach: Reach) {
        for attribute in ["SegmentStart", "SegmentLength"] {
            if segment
                .get(attribute)
                .is_some_and(|value| value.type_name() != Some("IFCLENGTHMEASURE"))
            {
                let message = format!("{attribute} is not an IfcLengthMeasure");
                let finding =
                    self.log
                        .warning(code::MEASURE_TYPE, Some(segment.id), attribute, message);
                self.log
                    .add_once(segment.id, finding.with_bsi(reach <= Reach::Base), None);
            }
        }
    }

    /// ALB022 and ALB023, for a layout and the curve that represents it.
    pub(super) fn pair_rules(&mut self, layout: u64, id: u64, reach: Reach) -> Option<()> {
        let (segments, curve) = (
            layout_segments(self.model, layout)?,
            self.model.record(id).ok()?,
        );
        let listed = curve
            .items("Segments")
            .ok()?
            .iter()
            .filter_map(Value::reference);
        let written: Vec<u64> = listed
            .filter(|id| self.model.entity_of(*id).is_some())
            .collect();
        self.spend(segments.len() + written.len());
        let expected: usize = segments.iter().map(LayoutSegment::share).sum();
        if expected != written.len() {
            let message = format!(
                "the layout #{layout} calls for {expected} curve segments, but this curve has {}",
                written.len()
            );
            let finding = self
                .log
                .warning(code::SEGMENT_COUNT, Some(id), "Segments", message);
            self.log
                .add(finding.with_bsi(reach <= Reach::Base && self.nested.contains(&layout)));
        }
        let shares = segments
            .iter()
            .flat_map(|segment| std::iter::repeat_n(segment, segment.share()));
        let pairs = || shares.clone().zip(written.iter().copied());
        self.same_ramps(
            pairs()
                .filter(|(segment, _)| segment.type_name() == "LINEARTRANSITION")
                .map(|(_, item)| item)
                .collect(),
        );
        for (segment, item) in pairs() {
            // After a missing segment every pair is out of step, and the first tells where.
            if self.same_type(segment, item) == Some(false) && expected != written.len() {
                break;
            }
        }
        None
    }

    fn parent_curve(&self, segment: u64) -> Option<u64> {
        self.model
            .record(segment)
            .ok()?
            .get("ParentCurve")?
            .reference()
    }

    /// Whichever parent is right for a linear cant ramp, a curve that has both has a wrong one.
    fn same_ramps(&mut self, ramps: Vec<u64>) -> Option<()> {
        let with = |kind| {
            ramps.iter().copied().find(|id| {
                self.parent_curve(*id)
                    .and_then(|parent| self.model.entity_of(parent))
                    == Some(kind)
            })
        };
        let (line, clothoid) = (with(Entity::IfcLine)?, with(Entity::IfcClothoid)?);
        let message = format!(
            "this LINEARTRANSITION has an IfcLine as ParentCurve, but #{clothoid} in the same curve has an IfcClothoid"
        );
        self.log.add(
            self.log
                .warning(code::SEGMENT_TYPE, Some(line), "ParentCurve", message)
                .with_bsi(true),
        );
        None
    }

    /// Whether a curve segment has the parent that belongs to a layout segment. Reports it if not.
    fn same_type(&mut self, segment: &LayoutSegment, item: u64) -> Option<bool> {
        let parent = self.parent_curve(item)?;
        let (type_name, kind) = (segment.type_name(), self.model.entity_of(parent)?);
        let wanted = PARENTS
            .iter()
            .find(|(name, _)| *name == type_name)
            .map_or(&[][..], |(_, kinds)| kinds);
        if wanted.contains(&kind) {
            return Some(true);
        }
        let expected = wanted.first().map_or("no known curve".into(), |kind| {
            format!("an {}", kind.name())
        });
        let message = format!(
            "ParentCurve is an {}, but #{} is a {}, which calls for {expected}",
            self.model.entity_name(parent)?,
            segment.parameters.id,
            excerpt(type_name)
        );
        self.log.add(
            self.log
                .warning(code::SEGMENT_TYPE, Some(item), "ParentCurve", message)
                .with_bsi(true),
        );
        Some(false)
    }
}
