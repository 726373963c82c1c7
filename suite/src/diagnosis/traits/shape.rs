//! Traits of the curve itself, which are the same in every dialect.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DAffine3, DVec3};
use ifc_gauge_kernel::internal::{Entity, Segment};
use ifc_gauge_kernel::{Curve, Model, Sample};

use super::set::{Traits, Unit};
use crate::record::EXACT;
use crate::vector::angle;

/// A part of a segment's type or entity, and what to call it. The first that fits applies.
const SEGMENT_TYPES: [(&[&str], &str); 11] = [
    (&["CLOTHOID"], "a clothoid"),
    (&["BLOSS", "THIRDORDER"], "a Bloss curve"),
    (&["COSINE"], "a cosine curve"),
    (&["SINE"], "a sine curve"),
    (
        &["HELMERT", "BIQUADRATIC", "SECONDORDER"],
        "a Helmert curve",
    ),
    (&["VIENNESE", "SEVENTHORDER"], "a Viennese bend"),
    (&["CUBIC"], "a cubic parabola"),
    (&["PARABOL", "POLYNOMIAL"], "a parabola or polynomial"),
    (&["CIRC"], "a circular arc"),
    (&["LINEARTRANSITION"], "a linear ramp"),
    (&["LINE", "CONSTANT"], "a straight"),
];

/// Values closer than this are equal.
const ROUNDING: f64 = 1e-12;

pub(super) fn add(traits: &mut Traits, model: &Model, curve: &Curve, asked: &[f64]) {
    let centreline = curve.centreline();
    traits.add_size("a whole length", curve.length(), Unit::Metre);
    let joints = curve.joints();
    let inner = joints
        .get(1..joints.len().saturating_sub(1))
        .unwrap_or_default();
    let is_at_joint = |distance: &f64| inner.iter().any(|it| (it - distance).abs() <= EXACT);
    traits.add_if(asked.iter().any(is_at_joint), "a distance asked at a joint");
    if let (Ok(first), Ok(last)) = (curve.at(0.0), curve.at(curve.length())) {
        let place = |at: Sample| DVec3::new(at.x, at.y, at.z.unwrap_or_default());
        let gap = place(first).distance(place(last));
        let share = gap / curve.length();
        traits.add_if((1e-7..0.005).contains(&share), "ends that all but meet");
        add_corners(traits, curve, gap < 1e-6);
    }
    let first_grade = centreline.profile.segments().first();
    traits.add_if(
        first_grade.is_some_and(|it| it.start.abs() > EXACT),
        "a profile that does not start with the plan",
    );
    if let Some(placement) = centreline.placement {
        add_placement(traits, placement);
    }
    let mut layout = Layout {
        traits,
        model,
        curve,
    };
    layout.add("in plan", centreline.path.segments(), in_plan);
    layout.add("in the profile", centreline.profile.segments(), in_profile);
    layout.add("in the cant", centreline.cant.segments(), in_cant);
}

/// How nearly the two sides of each corner lie on one line, be it onwards or back.
fn add_corners(traits: &mut Traits, curve: &Curve, is_closed: bool) -> Option<()> {
    let tangent = |at: Sample| DVec3::new(at.tx, at.ty, at.tz.unwrap_or(0.0));
    let joints = curve.joints();
    for pair in joints.windows(2).rev().skip(usize::from(!is_closed)) {
        let arriving = curve.at(pair[1] - 1e-9 * (pair[1] - pair[0])).ok()?;
        let leaving = curve.at(pair[1] % curve.length()).ok()?;
        let turn = angle(tangent(arriving), tangent(leaving));
        let mut add = |name, size| traits.add_size(name, size, Unit::Radian);
        if turn > 1e-6 {
            add(
                "a corner that is off a line by an angle",
                turn.min(PI - turn),
            );
        }
        if turn > FRAC_PI_2 {
            // A size of 0 would be left out.
            let opening = (PI - turn).max(ROUNDING);
            add("a corner that turns back to within an angle", opening);
        }
    }
    Some(())
}

fn add_placement(traits: &mut Traits, placement: DAffine3) {
    let axes = placement.matrix3;
    let differs = |own: DVec3, usual: DVec3| own.distance(usual) > ROUNDING;
    let moves = [
        (differs(placement.translation, DVec3::ZERO), "shifts it"),
        (placement.translation.z != 0.0, "raises or lowers it"),
        (differs(axes.x_axis, DVec3::X), "turns it"),
        (differs(axes.z_axis, DVec3::Z), "tilts it"),
    ];
    for (_, how) in moves.iter().filter(|(holds, _)| *holds) {
        traits.add("an alignment whose ObjectPlacement moves it");
        traits.add(format!("an alignment whose ObjectPlacement {how}"));
    }
}

struct Layout<'a> {
    traits: &'a mut Traits,
    model: &'a Model,
    curve: &'a Curve,
}

/// Adds the traits of a segment with these ends, and returns what the segment does.
type Describe = fn(&mut Traits, [Sample; 2], f64) -> Vec<(bool, &'static str)>;

impl Layout<'_> {
    fn add<T>(&mut self, place: &str, segments: &[Segment<T>], describe: Describe) {
        let has_length = |segment: &&Segment<T>| segment.length > 0.0;
        let count = segments.iter().filter(has_length).count();
        self.traits.add_size(
            "segments in plan, profile or cant",
            count as f64,
            Unit::Count,
        );
        self.traits
            .add_size(format!("segments {place}"), count as f64, Unit::Count);
        if segments
            .iter()
            .rev()
            .skip(1)
            .any(|segment| segment.length == 0.0)
        {
            self.traits
                .add(format!("a segment of length 0 before the last {place}"));
        }
        let mut arriving: Option<Sample> = None;
        for segment in segments.iter().filter(has_length) {
            let at = |distance: f64| self.curve.at(distance.clamp(0.0, self.curve.length()));
            // Just short of the joint, where the next segment applies.
            let end = segment.start + segment.length * (1.0 - 1e-9);
            let (Ok(first), Ok(last)) = (at(segment.start), at(end)) else {
                continue;
            };
            if segment.start == 0.0 && place == "in plan" {
                self.traits
                    .add_if(first.curvature.abs() > ROUNDING, "a start on a radius");
            }
            let is_first = arriving.is_none() && count > 1;
            let kink = |before: Sample| (before.tx - first.tx).hypot(before.ty - first.ty) > 1e-4;
            self.traits.add_if(
                arriving.replace(last).is_some_and(kink),
                "a kink at a joint",
            );
            self.traits.add_size(
                format!("a segment {place} with a length"),
                segment.length,
                Unit::Metre,
            );
            let mut deeds = describe(self.traits, [first, last], segment.length);
            deeds.push((is_first, "is the first of several"));
            let name = segment.instance.and_then(|id| type_name(self.model, id));
            for subject in name.into_iter().chain(["a segment"]) {
                self.traits.add(format!("{subject} {place}"));
                for (_, deed) in deeds.iter().filter(|(holds, _)| *holds) {
                    self.traits.add(format!("{subject} {place} that {deed}"));
                }
            }
        }
    }
}

fn type_name(model: &Model, id: u64) -> Option<&'static str> {
    let record = model.record(id).ok()?;
    let mut items = record.values.iter().filter_map(|value| value.enumeration());
    let named = |words: &str| {
        let fits = |(parts, _): &&(&[&str], &str)| parts.iter().any(|part| words.contains(part));
        SEGMENT_TYPES.iter().find(fits).map(|(_, name)| *name)
    };
    let parent = record.entity("ParentCurve", Entity::IfcCurve);
    let entity = parent.map_or(record.entity, |parent| parent.entity);
    items
        .find_map(named)
        .or_else(|| named(&entity.name().to_uppercase()))
}

/// How a signed value changes along a segment: growing, shrinking, changing sign, and between two values other than 0.
fn changes(values: [f64; 2]) -> [bool; 4] {
    let largest = values[0].abs().max(values[1].abs());
    let [first, last] = values.map(|value| {
        if value.abs() > 1e-6 * largest {
            value
        } else {
            0.0
        }
    });
    let differs = (last - first).abs() > 1e-6 * largest;
    [
        last.abs() > first.abs(),
        last.abs() < first.abs(),
        first * last < 0.0,
        first * last > 0.0,
    ]
    .map(|holds| differs && holds)
}

fn in_plan(traits: &mut Traits, ends: [Sample; 2], length: f64) -> Vec<(bool, &'static str)> {
    for end in ends {
        traits.add_size("a coordinate", end.x.abs().max(end.y.abs()), Unit::Metre);
        traits.add_if(end.x < -1e-6, "a negative x");
        traits.add_if(end.y < -1e-6, "a negative y");
        traits.add_if(end.z.is_some(), "heights");
        traits.add_if(end.z.is_some_and(|z| z < -1e-6), "a height below 0");
        traits.add_size("a height", end.z.unwrap_or_default(), Unit::Metre);
    }
    let curvatures = ends.map(|end| end.curvature);
    let sharpest = curvatures[0].abs().max(curvatures[1].abs());
    let mean = (curvatures[0] + curvatures[1]) / 2.0;
    traits.add_size("a radius in plan", 1.0 / sharpest, Unit::Metre);
    traits.add_size("a segment with a turn", mean * length, Unit::Radian);
    let [tightens, eases, reverses, joins] = changes(curvatures);
    let heading = ends[0].ty.atan2(ends[0].tx);
    let farthest = heading.abs().max((heading + mean * length).abs());
    vec![
        (farthest > PI - 1e-6, "heads due west at some point"),
        (
            mean != 0.0 && (ends[1].y - ends[0].y).abs() <= 1e-8 * length,
            "bends and ends at the y of its start",
        ),
        (mean > 0.0, "turns left"),
        (mean < 0.0, "turns right"),
        (ends[0].tx < -ROUNDING, "starts towards −x"),
        (ends[0].ty < -ROUNDING, "starts towards −y"),
        (ends[0].tx < 1.0 - ROUNDING, "does not start along +x"),
        (tightens || eases || reverses, "is a transition curve"),
        (tightens, "tightens"),
        (eases, "eases"),
        (eases && mean < 0.0, "eases out of a right turn"),
        (eases && mean > 0.0, "eases out of a left turn"),
        (reverses, "changes from one side to the other"),
        (joins, "joins two radii"),
        (
            eases || reverses || joins,
            "is a transition that starts on a radius",
        ),
    ]
}

fn in_profile(traits: &mut Traits, ends: [Sample; 2], length: f64) -> Vec<(bool, &'static str)> {
    let [first, last] = ends.map(|end| end.gradient.unwrap_or_default());
    traits.add_size("a gradient", first.abs().max(last.abs()), Unit::Ratio);
    let bends = (last - first).abs() > ROUNDING;
    if bends {
        traits.add_size("a vertical radius", length / (last - first), Unit::Metre);
    }
    vec![
        (first > ROUNDING, "starts uphill"),
        (first < -ROUNDING, "starts downhill"),
        (bends, "is curved"),
        (bends && last < first, "is a crest"),
        (bends && last > first, "is a sag"),
        (first * last < 0.0, "holds a high or low point"),
    ]
}

fn in_cant(traits: &mut Traits, ends: [Sample; 2], length: f64) -> Vec<(bool, &'static str)> {
    let banks = ends.map(|end| end.bank.unwrap_or_default());
    let rails = ends.map(|end| [end.cant_left, end.cant_right].map(Option::unwrap_or_default));
    let raises = |rail: usize| rails.iter().any(|heights| heights[rail].abs() > 1e-9);
    for [left, right] in rails {
        traits.add_size("a cant", (1e9 * (right - left)).round() / 1e9, Unit::Metre);
    }
    for (first, last) in rails[0].into_iter().zip(rails[1]) {
        let rise = (1e9 * (last - first)).round() / 1e9;
        traits.add_size("a rail's mean slope", rise / length, Unit::Ratio);
    }
    let [grows, shrinks, reverses, joins] = changes(banks);
    vec![
        (
            banks.iter().any(|bank| bank.abs() > 1e-9),
            "banks the track",
        ),
        (
            banks.iter().any(|bank| *bank > 1e-9),
            "has the right rail higher",
        ),
        (
            banks.iter().any(|bank| *bank < -1e-9),
            "has the left rail higher",
        ),
        (
            rails.as_flattened().iter().any(|height| *height < -1e-9),
            "lowers a rail",
        ),
        (raises(0) && raises(1), "moves both rails"),
        (
            (rails[1][0] + rails[1][1] - rails[0][0] - rails[0][1]).abs() < 1e-9,
            "keeps the centre level",
        ),
        (grows || shrinks || reverses, "ramps"),
        (grows, "ramps up"),
        (shrinks, "ramps down"),
        (reverses, "changes from one side to the other"),
        (joins, "joins two cants"),
    ]
}
