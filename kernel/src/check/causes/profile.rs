//! Legacy vertical curves whose IsConvex is inverted, or whose radius is a K value.

use crate::check::Check;
use crate::check::joints::Explained;
use crate::check::joints::Miss;
use crate::check::log::Closing;
use crate::file::code;
use crate::geometry::ProfilePoint;
use crate::ifc::{ArcParameter, Design, ProfileShape, Units, VerticalSegment};

/// What the signed radius may have to be multiplied by: for the flag, for a K value, for both.
const FACTORS: [f64; 3] = [-1.0, 100.0, -100.0];
/// How far heights that are rounded to the millimetre can miss, in metres.
const ROUNDING: f64 = 1e-3;

fn scaled(segment: &VerticalSegment, factor: f64) -> Option<VerticalSegment> {
    let shape = match segment.shape {
        ProfileShape::Circle(ArcParameter::Radius(radius)) => {
            ProfileShape::Circle(ArcParameter::Radius(radius * factor))
        }
        ProfileShape::Parabola(ArcParameter::Radius(radius)) => {
            ProfileShape::Parabola(ArcParameter::Radius(radius * factor))
        }
        _ => return None,
    };
    Some(VerticalSegment {
        shape,
        ..segment.clone()
    })
}

/// A circle that passes the vertical misses by any amount.
fn miss(segment: &VerticalSegment, next: &VerticalSegment, units: Units) -> Miss {
    let Ok(profile) = segment.geometry(units, || 0.0) else {
        return Miss {
            gap: f64::INFINITY,
            kink: f64::INFINITY,
        };
    };
    let slip =
        units.length(next.start_dist_along - segment.start_dist_along - segment.horizontal_length);
    let start = ProfilePoint::new(units.length(next.start_height), next.start_gradient);
    Miss::in_profile(
        profile.at(units.length(segment.horizontal_length)),
        start,
        slip,
    )
}

/// A segment that meets the next one better with another radius.
struct Suspect {
    position: usize,
    factor: f64,
    corrected: VerticalSegment,
    gap: Closing,
    /// Whether it has a gap that would be reported and that the change narrows.
    is_witness: bool,
}

impl Check<'_, '_> {
    pub(super) fn correct_profile(&mut self, design: &mut Design, explained: &mut Explained) {
        let suspect = |(position, pair): (usize, &[VerticalSegment])| {
            FACTORS
                .into_iter()
                .find_map(|factor| self.suspect(position, factor, pair, design.units))
        };
        let suspects: Vec<Suspect> = design
            .vertical
            .windows(2)
            .enumerate()
            .filter_map(suspect)
            .collect();
        let proven: Vec<f64> = FACTORS
            .into_iter()
            .filter(|factor| {
                suspects
                    .iter()
                    .any(|suspect| suspect.factor == *factor && suspect.is_witness)
            })
            .collect();
        for suspect in suspects
            .into_iter()
            .filter(|suspect| proven.contains(&suspect.factor))
        {
            self.blame(&suspect, design.units);
            explained.ends.extend(suspect.corrected.header.instance);
            design.vertical[suspect.position] = suspect.corrected;
        }
    }

    /// On a short curve the heights are lost in rounding, but the next gradient still tells.
    fn suspect(
        &self,
        position: usize,
        factor: f64,
        pair: &[VerticalSegment],
        units: Units,
    ) -> Option<Suspect> {
        let (segment, next) = (&pair[0], &pair[1]);
        let corrected = scaled(segment, factor)?;
        let (before, after) = (miss(segment, next, units), miss(&corrected, next, units));
        let gap = Closing {
            before: before.gap,
            after: after.gap,
        };
        let length = units.length(segment.horizontal_length);
        let closes_height = self.closes(gap) && (before.gap > ROUNDING || after.kink < before.kink);
        let closes_gradient =
            after.kink < 0.01 * before.kink && after.gap <= ROUNDING.max(self.allowed);
        let breaks_claim =
            next.header.tangential_continuity == Some(true) && before.kink * length > self.allowed;
        let is_witness = breaks_claim || (before.gap > self.allowed && after.gap < before.gap);
        (closes_height || closes_gradient).then_some(Suspect {
            position,
            factor,
            corrected,
            gap,
            is_witness,
        })
    }

    fn blame(
        &mut self,
        Suspect {
            factor,
            corrected,
            gap,
            ..
        }: &Suspect,
        units: Units,
    ) {
        let id = corrected.header.instance;
        let radius = if matches!(corrected.shape, ProfileShape::Circle(_)) {
            "Radius"
        } else {
            "ParabolaConstant"
        };
        let mistakes = [
            (
                *factor < 0.0,
                code::INVERTED_CONVEXITY,
                "IsConvex",
                "IsConvex is inverted, so crest and sag are swapped".to_owned(),
            ),
            (
                factor.abs() > 1.0,
                code::K_VALUE,
                radius,
                format!("{radius} holds a K value, a hundredth of the radius"),
            ),
        ];
        for (_, rule, attribute, message) in mistakes.into_iter().filter(|(is_made, ..)| *is_made) {
            let finding = self
                .log
                .warning(rule, id, attribute, message)
                .at_distance(units.length(corrected.start_dist_along));
            self.log.add_once(
                id.unwrap_or_default(),
                self.graded(finding, gap.before),
                Some(*gap),
            );
        }
    }
}
