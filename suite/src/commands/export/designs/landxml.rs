//! A design as LandXML 1.2, in metres. Directions are left out, since programs count them in different ways.

use ifc_gauge_kernel::internal::{
    DesignedAlignment, HorizontalSegment, Law, PlanShape, Transition,
};

use crate::protocol::design::{CantEntry, Entries, PlanEntry, ProfileEntry};
use crate::text::without_noise;

/// What a design has and LandXML lacks.
type Inexpressible = &'static str;

const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2" date="2000-01-01" time="00:00:00">
  <Units>
    <Metric linearUnit="meter" areaUnit="squareMeter" volumeUnit="cubicMeter" temperatureUnit="celsius" pressureUnit="HPA"/>
  </Units>
  <Application name="ifc-gauge"/>
  <Alignments>
"#;

/// Between the rails' inner faces, in metres.
const STANDARD_GAUGE: f64 = 1.435;

/// The file, unless it would not be exactly the design. The name is a case's id, and needs no escaping.
pub(super) fn write(alignment: &DesignedAlignment) -> Result<String, Inexpressible> {
    let entries = Entries::of(&split_at_inflections(alignment));
    let (name, start) = (&entries.name, alignment.start_station);
    let mut lines = vec!["<CoordGeom>".to_owned()];
    for entry in &entries.plan {
        lines.extend(plan(entry)?.into_iter().map(|line| format!("  {line}")));
    }
    lines.push("</CoordGeom>".into());
    for equation in &entries.stationing {
        if let Some(back) = equation.incoming_station {
            let [back, ahead, internal] =
                [back, equation.station, start + equation.distance].map(without_noise);
            lines.push(format!(
                r#"<StaEquation staBack="{back}" staAhead="{ahead}" staInternal="{internal}"/>"#
            ));
        }
    }
    if !entries.profile.is_empty() {
        lines.push(format!(r#"<Profile name="{name}">"#));
        lines.push(format!(r#"  <ProfAlign name="{name}">"#));
        lines.extend(profile(&entries.profile, start).map(|line| format!("    {line}")));
        lines.extend(["  </ProfAlign>".into(), "</Profile>".into()]);
    }
    if !entries.cant.is_empty() {
        lines.extend(cant(&entries.cant, name, start)?);
    }
    let length = without_noise(entries.plan.iter().map(|entry| entry.length).sum());
    let body: String = lines.iter().map(|line| format!("      {line}\n")).collect();
    Ok(format!(
        "{HEAD}    <Alignment name=\"{name}\" length=\"{length}\" staStart=\"{start}\">\n{body}    </Alignment>\n  </Alignments>\n</LandXML>\n"
    ))
}

/// A Spiral turns to one side. Only of a clothoid are the two halves again clothoids.
fn split_at_inflections(alignment: &DesignedAlignment) -> DesignedAlignment {
    let centreline = alignment.design.centreline().ok();
    let mut split = alignment.clone();
    split.design.horizontal.clear();
    let mut distance = 0.0;
    for segment in &alignment.design.horizontal {
        let halves = match segment.shape {
            PlanShape::Transition(whole) if is_reversing_clothoid(whole) => {
                let share = whole.end_radius / (whole.end_radius - whole.start_radius);
                let first = share * segment.segment_length;
                let middle = centreline.as_ref().and_then(|it| it.at(distance + first));
                middle.map(|middle| {
                    let half = |start_radius, end_radius, segment_length| HorizontalSegment {
                        segment_length,
                        shape: PlanShape::Transition(Transition {
                            start_radius,
                            end_radius,
                            ..whole
                        }),
                        ..segment.clone()
                    };
                    let second = HorizontalSegment {
                        start_point: [middle.x, middle.y],
                        start_direction: middle.ty.atan2(middle.tx),
                        ..half(0.0, whole.end_radius, segment.segment_length - first)
                    };
                    vec![half(whole.start_radius, 0.0, first), second]
                })
            }
            _ => None,
        };
        let parts = halves.unwrap_or_else(|| vec![segment.clone()]);
        split.design.horizontal.extend(parts);
        distance += segment.segment_length;
    }
    split
}

fn is_reversing_clothoid(transition: Transition) -> bool {
    use ifc_gauge_kernel::internal::TransitionType::Spiral;
    transition.transition_type == Spiral(Law::Linear)
        && transition.start_radius * transition.end_radius < 0.0
}

fn plan(entry: &PlanEntry) -> Result<Vec<String>, Inexpressible> {
    let point = |tag: &str, point: [f64; 2]| {
        let [easting, northing] = point.map(without_noise);
        format!("  <{tag}>{northing} {easting}</{tag}>")
    };
    let radius = |signed: f64| match signed {
        0.0 => "INF".into(),
        _ => signed.abs().to_string(),
    };
    let rot = side(entry.start_radius + entry.end_radius);
    let (tag, attributes, middle) = match (entry.r#type, entry.centre) {
        ("LINE", _) => ("Line", String::new(), None),
        (_, Some(centre)) => (
            "Curve",
            format!(
                r#" crvType="arc" rot="{rot}" radius="{}""#,
                radius(entry.start_radius)
            ),
            Some(point("Center", centre)),
        ),
        (kind, None) => {
            let kind = spiral_type(kind)?;
            let [start, end] = [entry.start_radius, entry.end_radius].map(radius);
            let pi = (entry.pi).ok_or("a transition through an inflection, or of half a turn")?;
            (
                "Spiral",
                format!(r#" spiType="{kind}" rot="{rot}" radiusStart="{start}" radiusEnd="{end}""#),
                Some(point("PI", pi)),
            )
        }
    };
    let length = without_noise(entry.length);
    let mut lines = vec![format!(r#"<{tag}{attributes} length="{length}">"#)];
    lines.push(point("Start", entry.start));
    lines.extend(middle);
    lines.extend([point("End", entry.end), format!("</{tag}>")]);
    Ok(lines)
}

fn side(to_the_left: f64) -> &'static str {
    if to_the_left < 0.0 { "cw" } else { "ccw" }
}

fn spiral_type(predefined_type: &str) -> Result<&'static str, Inexpressible> {
    match predefined_type {
        "CLOTHOID" | "LINEARTRANSITION" => Ok("clothoid"),
        "BLOSSCURVE" => Ok("bloss"),
        "COSINECURVE" => Ok("cosine"),
        "SINECURVE" => Ok("sinusoid"),
        "HELMERTCURVE" => Ok("biquadratic"),
        _ => Err("a Viennese bend's centre of gravity"),
    }
}

/// A point of intersection at each end, at each vertical curve, and wherever the gradient jumps.
fn profile(entries: &[ProfileEntry], start: f64) -> impl Iterator<Item = String> {
    let element = move |tag: &str, attributes: String, [distance, height]: [f64; 2]| {
        let [station, height] = [start + distance, height].map(without_noise);
        format!("<{tag}{attributes}>{station} {height}</{tag}>")
    };
    entries.iter().enumerate().flat_map(move |(index, entry)| {
        let pvi = |point| element("PVI", String::new(), point);
        let curve = entry.pvi.zip(entry.radius).map(|(point, radius)| {
            if entry.r#type == "PARABOLICARC" {
                return element("ParaCurve", format!(r#" length="{}""#, entry.length), point);
            }
            let turn = entry.end_gradient.atan() - entry.start_gradient.atan();
            let [length, radius] = [radius * turn, radius.abs()].map(without_noise);
            element(
                "CircCurve",
                format!(r#" length="{length}" radius="{radius}""#),
                point,
            )
        });
        let next = entries.get(index + 1);
        let jumps = next.is_none_or(|it| (it.start_gradient - entry.end_gradient).abs() > 1e-12);
        let first = (index == 0).then(|| pvi([entry.distance, entry.start_height]));
        let last = jumps.then(|| pvi([entry.distance + entry.length, entry.end_height]));
        [first, curve, last].into_iter().flatten()
    })
}

fn cant(entries: &[CantEntry], name: &str, start: f64) -> Result<Vec<String>, Inexpressible> {
    let ends = |it: &CantEntry| [it.start_right - it.start_left, it.end_right - it.end_left];
    if entries
        .windows(2)
        .any(|it| ends(&it[0])[1] != ends(&it[1])[0])
    {
        return Err("a step in the cant");
    }
    let has_lowered_rail = |it: &CantEntry| it.end_left.min(it.end_right) < 0.0;
    let about = match entries.iter().any(has_lowered_rail) {
        true => "center",
        false => "insideRail",
    };
    let mut lines = vec![format!(
        r#"<Cant name="{name}" gauge="{STANDARD_GAUGE}" rotationPoint="{about}">"#
    )];
    let starts = entries.iter().map(|it| (it.distance, ends(it), it.r#type));
    let end =
        (entries.last()).map(|it| (it.distance + it.length, [ends(it)[1]; 2], "CONSTANTCANT"));
    let mut before = 0.0;
    for (distance, [here, next], kind) in starts.chain(end) {
        // A station without cant takes the side of the curve that it begins or ends.
        let canted = [here, next, before].into_iter().find(|cant| *cant != 0.0);
        let curvature = side(canted.unwrap_or_default());
        let ramp = match kind {
            "CONSTANTCANT" => String::new(),
            ramp => format!(r#" transitionType="{}""#, spiral_type(ramp)?),
        };
        let [station, applied] = [start + distance, 1000.0 * here.abs()].map(without_noise);
        lines.push(format!(
            r#"  <CantStation station="{station}" appliedCant="{applied}" curvature="{curvature}"{ramp}/>"#
        ));
        before = here;
    }
    lines.push("</Cant>".into());
    Ok(lines)
}

#[cfg(test)]
mod tests {
    use ifc_gauge_kernel::LandXml;

    use super::*;
    use crate::cases::Suite;

    #[test]
    fn a_design_reads_back_with_the_oracles_points_or_is_not_written() {
        let mut refused = Vec::new();
        for case in Suite::embedded().unwrap().designs {
            let design = case.design().unwrap().unwrap();
            let Ok(text) = write(&design) else {
                refused.push(design.name);
                continue;
            };
            let file = LandXml::from_bytes(&design.name, text.into_bytes()).unwrap();
            let [read] = file.alignments() else {
                panic!("{} has not one alignment", design.name);
            };
            let stations = |it: &DesignedAlignment| {
                let equations = it.equations.iter().map(|it| [it.distance, it.station]);
                (it.start_station, Vec::from_iter(equations))
            };
            assert_eq!(stations(read), stations(&design));
            let centreline = read.design.centreline().unwrap();
            for sample in &case.readings[0].samples {
                let (wanted, got) = (sample.point, centreline.at(sample.distance).unwrap());
                let wanted = [
                    wanted.x,
                    wanted.y,
                    wanted.z,
                    wanted.cant_left,
                    wanted.cant_right,
                ];
                let got = [
                    Some(got.x),
                    Some(got.y),
                    got.z,
                    got.cant_left,
                    got.cant_right,
                ];
                for (wanted, got) in wanted.into_iter().zip(got) {
                    let gap = wanted.zip(got).map(|(a, b)| (a - b).abs());
                    let is_same = gap.map_or(wanted == got, |gap| gap < 1e-7);
                    assert!(is_same, "{}: {wanted:?} became {got:?}", design.name);
                }
            }
        }
        let inexpressible = [
            "design-transition-bloss-through-inflection",
            "design-cant-viennese-left",
            "design-cant-viennese-right",
        ];
        assert_eq!(refused, inexpressible);
    }
}
