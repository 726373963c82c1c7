//! A long railway against its LandXML design.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use glam::DVec2;
use ifc_gauge_kernel::internal::{Design, Dialect, Law, PlanShape, ProfileShape};

use crate::workloads::{self, SEGMENT_LENGTH};
use crate::{ROUNDS, Result, verdict};

/// 100 km.
const SEGMENTS: usize = 1000;

pub fn report(folder: &Path) -> Result {
    let design = workloads::with_cant(workloads::road(SEGMENTS), Law::Linear);
    let (xml, ifc) = (folder.join("design.xml"), folder.join("export.ifc"));
    std::fs::write(&xml, landxml(&design)?)?;
    let mut moved = design.clone();
    for segment in &mut moved.horizontal {
        segment.start_point[0] += 0.02;
    }
    let mut shortened = design.clone();
    shortened.horizontal.pop();
    println!("| `check --against` on 100 km | Seconds | Goal |\n|---|---|---|");
    for (name, export, rules) in [
        ("a faithful export", &design, &[][..]),
        ("one that is moved by 20 mm", &moved, &["design-plan"]),
        ("one that lacks 100 m", &shortened, &["design-missing"]),
    ] {
        std::fs::write(&ifc, export.write(Dialect::Layout)?.0)?;
        let mut best = f64::INFINITY;
        for _ in 0..ROUNDS {
            let clock = Instant::now();
            let output = Command::new(env!("CARGO_BIN_EXE_ifc-gauge"))
                .args(["check", "--format", "json", "--against"])
                .args([&xml, &ifc])
                .output()?;
            best = best.min(clock.elapsed().as_secs_f64());
            let document: serde_json::Value = serde_json::from_slice(&output.stdout)?;
            let findings = document["files"][0]["findings"].as_array();
            let found = findings.ok_or("no findings are listed")?.iter();
            let found = found.filter_map(|it| it["rule"].as_str());
            if !found
                .filter(|it| it.starts_with("design-"))
                .eq(rules.iter().copied())
            {
                return Err(format!("{name} does not give the findings {rules:?}").into());
            }
        }
        println!("| {name} | {best:.3} | under 1 s {} |", verdict(best < 1.0));
    }
    Ok(())
}

/// The workload as LandXML. Its transitions are clothoids, and its vertical curves are parabolas.
fn landxml(design: &Design) -> Result<String> {
    let centreline = design.centreline()?;
    let mut text = String::from(
        "<LandXML><Units><Metric linearUnit='meter'/></Units><Alignments>\
         <Alignment name='Railway' staStart='0'><CoordGeom>\n",
    );
    let point = |name, at: DVec2| format!("<{name}>{} {}</{name}>", at.y, at.x);
    let rot = |radius: f64| if radius > 0.0 { "ccw" } else { "cw" };
    for (segment, built) in design.horizontal.iter().zip(centreline.path.segments()) {
        let [start, end] = [0.0, built.length].map(|it| built.geometry.at(it));
        let ends = point("Start", start.point) + &point("End", end.point);
        match segment.shape {
            PlanShape::Line => writeln!(text, "<Line>{ends}</Line>"),
            PlanShape::Arc { radius } => {
                let centre = point("Center", start.point + radius * start.tangent.perp());
                writeln!(text, "<Curve rot='{}'>{ends}{centre}</Curve>", rot(radius))
            }
            PlanShape::Transition(it) => {
                let chord = end.point - start.point;
                let ahead = chord.perp_dot(end.tangent) / start.tangent.perp_dot(end.tangent);
                let meeting = point("PI", start.point + ahead * start.tangent);
                let [first, last] = [it.start_radius, it.end_radius].map(|it| {
                    if it == 0.0 {
                        "INF".into()
                    } else {
                        it.abs().to_string()
                    }
                });
                writeln!(
                    text,
                    "<Spiral spiType='clothoid' rot='{}' length='{SEGMENT_LENGTH}' radiusStart='{first}' radiusEnd='{last}'>{ends}{meeting}</Spiral>",
                    rot(it.start_radius + it.end_radius)
                )
            }
        }?;
    }
    let length = centreline.length();
    let end = |distance| {
        Some(format!(
            "<PVI>{distance} {}</PVI>",
            centreline.at(distance)?.z?
        ))
    };
    let [first, last] = [0.0, length].map(|it| end(it).unwrap_or_default());
    writeln!(text, "</CoordGeom><Profile><ProfAlign>{first}")?;
    for it in design
        .vertical
        .iter()
        .filter(|it| it.shape != ProfileShape::Line)
    {
        let half = 0.5 * SEGMENT_LENGTH;
        let (station, height) = (
            it.start_dist_along + half,
            it.start_height + half * it.start_gradient,
        );
        writeln!(
            text,
            "<ParaCurve length='{SEGMENT_LENGTH}'>{station} {height}</ParaCurve>"
        )?;
    }
    writeln!(text, "{last}</ProfAlign></Profile><Cant gauge='1.435'>")?;
    let starts = design
        .cant
        .iter()
        .map(|it| (it.start_dist_along, it.start_cant));
    for (station, [left, right]) in
        starts.chain(design.cant.last().map(|it| (length, it.reached_cant())))
    {
        let (cant, side) = (1e3 * (right - left).abs(), rot(right - left));
        writeln!(
            text,
            "<CantStation station='{station}' appliedCant='{cant}' curvature='{side}' transitionType='clothoid'/>"
        )?;
    }
    Ok(text + "</Cant></Alignment></Alignments></LandXML>\n")
}
