//! What a case holds, in words that complete "the cases with …".

mod attributes;
mod set;
mod shape;
mod solid;
mod syntax;

use ifc_gauge_kernel::Model;

use crate::protocol::{Question, Request};
use crate::record::EXACT;
pub(super) use set::{Condition, Test, Traits};

impl Traits {
    pub(super) fn of(request: &Request) -> Self {
        let mut traits = Self::default();
        traits.add(format!("the {} dialect", request.dialect));
        traits.add(format!("the {} question", request.question.name()));
        // Those of a solid only say where the oracle's points lie.
        let distances: &[f64] = if request.question == Question::Solid {
            &[]
        } else {
            &request.distances
        };
        traits.add_if(!distances.is_sorted(), "distances asked out of order");
        let repeats = (1..distances.len()).any(|n| distances[..n].contains(&distances[n]));
        traits.add_if(repeats, "a distance asked twice");
        syntax::add(&mut traits, request);
        if let Ok(model) = Model::from_bytes("case", request.file.clone()) {
            add_stationing(&mut traits, &model, request);
            attributes::add(&mut traits, &model, request.curve);
            // A product is shaped by the alignment that it stands on.
            let alignment = || model.curve(*model.alignments().first()?, None).ok();
            if request.question == Question::Solid {
                solid::add(&mut traits, &model, request.curve);
            } else if let Some(curve) = request.curve_in(&model).ok().or_else(alignment) {
                let placed_at = || Some(vec![model.placement(request.curve).ok()?.distance?]);
                let placed_at = request
                    .question
                    .is_about_a_product()
                    .then(placed_at)
                    .flatten();
                let is_at_end = |at: &f64| (at - curve.length()).abs() <= EXACT;
                traits.add_if(
                    placed_at.iter().flatten().any(is_at_end),
                    "a product at the end of its curve",
                );
                shape::add(
                    &mut traits,
                    &model,
                    &curve,
                    placed_at.as_deref().unwrap_or(distances),
                );
            }
        }
        traits
    }
}

fn add_stationing(traits: &mut Traits, model: &Model, request: &Request) {
    let stationing =
        (request.question == Question::Station).then(|| model.stationing(request.curve));
    let steps_back = stationing.is_some_and(|it| it.is_ok_and(|it| it.steps_back()));
    traits.add_if(steps_back, "a station equation that steps back");
}
