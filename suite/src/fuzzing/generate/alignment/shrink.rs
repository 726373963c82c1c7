//! What an alignment consists of, and the alignments that consist of less.

use ifc_gauge_kernel::internal::{Law, PlanShape, ProfileShape, TransitionType};

use super::{Alignment, CLOTHOID, PlanSegment, ProfileSegment, plan_radii, profile_radii};
use crate::fuzzing::generate::{Features, Number, edits, those};

impl Alignment {
    pub(crate) fn features(&self) -> Features {
        let mut features = Features::new();
        for element in &self.plan {
            features.extend(match element.shape {
                PlanShape::Line => None,
                PlanShape::Arc { .. } => Some("arc"),
                PlanShape::Transition(transition) => Some(match transition.transition_type {
                    TransitionType::Spiral(law) => names(law)[0],
                    _ => "cubic",
                }),
            });
        }
        if features.is_empty() && self.grades.is_empty() {
            features.insert("line");
        }
        let ramps = self.plan.iter().filter_map(|element| element.ramp);
        features.extend(ramps.map(|(law, _)| names(law)[1]));
        features.extend(self.grades.iter().filter_map(|grade| match grade.shape {
            ProfileShape::Line => None,
            ProfileShape::Circle(_) => Some("vertical-arc"),
            ProfileShape::Parabola(_) => Some("vertical-parabola"),
            _ => Some("vertical-transition"),
        }));
        features.extend(those([
            ("profile", !self.grades.is_empty()),
            ("cant", self.cant.is_some()),
            ("joint", self.plan.len().max(self.grades.len()) > 1),
            ("long", self.repeats > 1),
            ("kink", self.plan.iter().any(|element| element.kink != 0.0)),
            ("late-profile", self.has_late_profile),
            ("end-cant-omitted", self.omits_end_cant),
            ("moved", self.start != [0.0; 2]),
            ("turned", self.direction != 0.0),
        ]));
        features
    }

    pub(crate) fn simpler(&self) -> Vec<Self> {
        let mut simpler = edits(
            self,
            &[
                &|it| it.repeats = 1,
                &|it| {
                    it.remove_cant();
                    it.grades.clear();
                    it.has_late_profile = false;
                },
                &|it| it.repeats = it.repeats.div_ceil(2),
                &Self::repeat_one_segment,
                &|it| it.repeats -= it.repeats / 10,
                &|it| it.has_late_profile = false,
                &|it| it.omits_end_cant = false,
                &Self::remove_cant,
                &|it| {
                    let ramp = it.plan.iter().find_map(|element| element.ramp);
                    let (length, shape) = (it.length(), PlanShape::Line);
                    it.plan = vec![PlanSegment {
                        length,
                        shape,
                        ramp,
                        kink: 0.0,
                    }];
                },
                &|it| {
                    let (length, shape) = (it.length(), ProfileShape::Line);
                    it.grades.truncate(1);
                    it.grades.fill(ProfileSegment { length, shape });
                },
                &|it| it.start = [0.0; 2],
                &|it| it.direction = 0.0,
            ],
        );
        for position in (0..self.plan.len()).rev() {
            simpler.extend(edits(
                self,
                &[
                    &|it| it.remove_leg(position),
                    &|it| it.plan[position].shape = PlanShape::Line,
                    &|it| it.plan[position].ramp = None,
                    &|it| it.plan[position].kink = 0.0,
                    &|it| it.plan[position].simplify_ramp(),
                    &|it| it.plan[position].make_arc(),
                    &|it| it.plan[position].make_clothoid(),
                    &|it| it.join_lines(position),
                ],
            ));
        }
        for position in (0..self.grades.len()).rev() {
            simpler.extend(edits(
                self,
                &[&|it| it.remove_grade(position), &|it| {
                    it.grades[position].shape = ProfileShape::Line
                }],
            ));
        }
        simpler
            .iter_mut()
            .for_each(|alignment| alignment.refit(self));
        simpler
    }

    /// As many segments as before, and all of them like the first.
    fn repeat_one_segment(&mut self) {
        if self.repeats > 1 {
            self.repeats *= self.plan.len();
            self.plan.truncate(1);
        }
    }

    fn remove_cant(&mut self) {
        (self.cant, self.omits_end_cant) = (None, false);
        self.plan.iter_mut().for_each(|element| element.ramp = None);
    }

    /// The next plan segment starts with the same cant as before, if it becomes the first.
    fn remove_leg(&mut self, position: usize) {
        if let (Some((_, end)), 0) = (self.plan.remove(position).ramp, position) {
            self.cant = Some(end);
        }
    }

    /// The next grade starts with the same gradient as before, if it becomes the first.
    fn remove_grade(&mut self, position: usize) {
        let removed = self.grades.remove(position);
        if let (Ok((_, end)), 0) = (removed.laid([self.height, self.gradient]), position) {
            [self.height, self.gradient] = end;
        }
    }

    fn join_lines(&mut self, position: usize) {
        if position > 0 && self.plan[position].shape == PlanShape::Line {
            self.plan[position - 1].length += self.plan.remove(position).length;
        }
    }

    /// Makes plan and profile equally long again, after one of them was changed from `before`.
    pub(crate) fn refit(&mut self, before: &Self) {
        let profile: f64 = self.grades.iter().map(|grade| grade.length).sum();
        let plan = self.length();
        if self.grades.is_empty() || (plan - profile).abs() < 1e-9 {
            return;
        }
        if (plan - before.length()).abs() < 1e-9 {
            cut_or_stretch(&mut self.plan, profile, |element| &mut element.length);
        } else {
            cut_or_stretch(&mut self.grades, plan, |grade| &mut grade.length);
        }
    }

    pub(crate) fn numbers(&mut self) -> Vec<Number<'_>> {
        let mut lengths: Vec<&mut f64> = self.start.iter_mut().collect();
        let mut numbers = vec![Number::Angle(&mut self.direction)];
        for element in &mut self.plan {
            numbers.push(Number::Angle(&mut element.kink));
            lengths.push(&mut element.length);
            lengths.extend(plan_radii(&mut element.shape));
            lengths.extend(element.ramp.iter_mut().flat_map(|(_, end)| end));
        }
        if !self.grades.is_empty() {
            lengths.push(&mut self.height);
            numbers.push(Number::Ratio(&mut self.gradient));
        }
        for grade in &mut self.grades {
            lengths.push(&mut grade.length);
            lengths.extend(profile_radii(&mut grade.shape));
        }
        lengths.extend(self.cant.iter_mut().flatten());
        numbers.extend(lengths.into_iter().map(Number::Length));
        numbers
    }
}

impl PlanSegment {
    fn simplify_ramp(&mut self) {
        self.ramp = self.ramp.map(|(_, end)| (Law::Linear, end));
    }

    fn make_arc(&mut self) {
        if let Some(radius) = self.radii().into_iter().find(|radius| *radius != 0.0) {
            self.shape = PlanShape::Arc { radius };
        }
    }

    pub(super) fn make_clothoid(&mut self) {
        if let PlanShape::Transition(transition) = &mut self.shape {
            transition.transition_type = CLOTHOID;
        }
    }
}

fn cut_or_stretch<T>(segments: &mut Vec<T>, total: f64, length: impl Fn(&mut T) -> &mut f64) {
    let (count, mut left) = (segments.len(), total);
    for position in 0..count {
        let own = length(&mut segments[position]);
        if *own >= left - 1e-9 || position + 1 == count {
            *own = left;
            return segments.truncate(position + 1);
        }
        left -= *own;
    }
}

/// Of the curve, and of the cant ramp.
fn names(law: Law) -> [&'static str; 2] {
    match law {
        Law::Linear => ["clothoid", "linear-ramp"],
        Law::Bloss => ["bloss", "bloss-ramp"],
        Law::Cosine => ["cosine", "cosine-ramp"],
        Law::Sine => ["sine", "sine-ramp"],
        Law::Helmert => ["helmert", "helmert-ramp"],
        Law::Viennese => ["viennese", "viennese-ramp"],
    }
}
