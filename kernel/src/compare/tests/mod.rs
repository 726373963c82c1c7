//! Exports with known faults against a design of lines and an arc, whose departures have closed forms.

mod departures;
mod pairs;

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DAffine2, DVec2};

use super::*;
use crate::file::{Entity, Finding, Schema, Severity};
use crate::ifc::testing::ramp;
use crate::ifc::{
    ArcParameter, Design, HorizontalSegment, PlanShape, ProfileShape, Units, VerticalSegment,
};
use crate::landxml::LandXml;
use crate::write::{Dialect, FileBuilder, Id};

const ORIGIN: DVec2 = DVec2::new(500_000.0, 4_000_000.0);
/// 100 m east, a quarter turn to the left with R = 200, and 100 m north.
const LENGTH: f64 = 200.0 + 100.0 * PI;

const PLAN: &str = "<CoordGeom>
<Line><Start>4000000 500000</Start><End>4000000 500100</End></Line>
<Curve rot='ccw'><Start>4000000 500100</Start><Center>4000200 500100</Center><End>4000200 500300</End></Curve>
<Line><Start>4000200 500300</Start><End>4000300 500300</End></Line>
</CoordGeom>";
const PROFILE: &str =
    "<Profile><ProfAlign name='P'><PVI>0 10</PVI><PVI>600 16</PVI></ProfAlign></Profile>";
const CANT: &str = "<Cant gauge='1.435'>
<CantStation station='0' appliedCant='0' curvature='ccw' transitionType='clothoid'/>
<CantStation station='100' appliedCant='80' curvature='ccw'/>
<CantStation station='600' appliedCant='80' curvature='ccw'/></Cant>";

/// A design with one alignment for each of these contents.
fn landxml(start_station: f64, contents: &[&str]) -> LandXml {
    let alignment = |it| format!("<Alignment name='A' staStart='{start_station}'>{it}</Alignment>");
    let alignments: String = contents.iter().map(alignment).collect();
    let text = format!(
        "<LandXML><Units><Metric linearUnit='meter'/></Units><Alignments>{alignments}</Alignments></LandXML>"
    );
    LandXml::from_bytes("design.xml", text.into()).unwrap()
}

fn designed() -> LandXml {
    landxml(0.0, &[&[PLAN, PROFILE, CANT].concat()])
}

/// `start` counts from the origin, and a radius of 0 is a line.
fn segment(start: [f64; 2], direction: f64, length: f64, radius: f64) -> HorizontalSegment {
    HorizontalSegment {
        start_point: (ORIGIN + DVec2::from(start)).into(),
        start_direction: direction,
        segment_length: length,
        shape: match radius {
            0.0 => PlanShape::Line,
            _ => PlanShape::Arc { radius },
        },
        ..HorizontalSegment::default()
    }
}

fn grade(start: f64, length: f64, height: f64, gradient: f64) -> VerticalSegment {
    VerticalSegment {
        start_dist_along: start,
        horizontal_length: length,
        start_height: height,
        start_gradient: gradient,
        ..VerticalSegment::default()
    }
}

fn plan() -> Design {
    Design {
        horizontal: vec![
            segment([0.0, 0.0], 0.0, 100.0, 0.0),
            segment([100.0, 0.0], 0.0, 100.0 * PI, 200.0),
            segment([300.0, 200.0], FRAC_PI_2, 100.0, 0.0),
        ],
        ..Design::default()
    }
}

fn faithful() -> Design {
    Design {
        vertical: vec![grade(0.0, LENGTH, 10.0, 0.01)],
        cant: vec![
            ramp(0.0, 100.0, [0.0, 0.08]),
            ramp(100.0, LENGTH - 100.0, [0.08; 2]),
        ],
        rail_head_distance: Some(1.5),
        ..plan()
    }
}

/// The plan under a motion that keeps shapes, and may enlarge or mirror them.
fn transformed(mut design: Design, motion: DAffine2) -> Design {
    let scale = motion.matrix2.x_axis.length();
    for it in &mut design.horizontal {
        it.start_point = motion.transform_point2(it.start_point.into()).into();
        it.start_direction = motion
            .transform_vector2(DVec2::from_angle(it.start_direction))
            .to_angle();
        it.segment_length *= scale;
        if let PlanShape::Arc { radius } = &mut it.shape {
            *radius *= scale * motion.matrix2.determinant().signum();
        }
    }
    design
}

fn moved(design: Design, way: [f64; 2]) -> Design {
    transformed(design, DAffine2::from_translation(way.into()))
}

/// A file with each design as a layout. `more` adds to it, given the alignments.
fn file_with(designs: &[Design], more: impl FnOnce(&mut FileBuilder, &[Id])) -> Model {
    let mut file = FileBuilder::new(Schema::Ifc4x3, designs[0].units);
    let write = |it: &Design| {
        it.write_into(&mut file, Dialect::Layout, None)
            .unwrap()
            .alignment
    };
    let alignments: Vec<Id> = designs.iter().map(write).collect();
    more(&mut file, &alignments);
    Model::from_bytes("export.ifc", file.text().into()).unwrap()
}

fn file(designs: &[Design]) -> Model {
    file_with(designs, |_, _| {})
}

/// One alignment with a layout and the curve that `curve` writes.
fn with_both_layers(layout: &Design, curve: impl FnOnce(&mut FileBuilder) -> Id) -> Model {
    let mut file = FileBuilder::new(Schema::Ifc4x3, layout.units);
    let bare = layout
        .write_into(&mut file, Dialect::Layout, None)
        .unwrap()
        .alignment;
    let drawn = curve(&mut file);
    let text = file
        .text()
        .replace(&format!(",{bare},("), &format!(",{drawn},("));
    Model::from_bytes("export.ifc", text.into()).unwrap()
}

/// `values` are the attributes after the two coordinate systems.
fn add_conversion(file: &mut FileBuilder, values: &str) {
    let bare = Model::from_bytes("bare", file.text().into()).unwrap();
    let context = bare
        .ids_of(Entity::IfcGeometricRepresentationContext)
        .next()
        .unwrap();
    let map = file.add("IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$)");
    file.add(format_args!("IFCMAPCONVERSION(#{context},{map},{values})"));
}

fn findings(model: &Model, design: &LandXml) -> Vec<Finding> {
    model.check_against(design, Some(0.002))
}

/// The one finding, which must be of that rule.
#[track_caller]
fn only(mut findings: Vec<Finding>, rule: &str) -> Finding {
    assert!(
        findings.len() == 1 && findings[0].rule == rule,
        "{findings:#?}"
    );
    findings.remove(0)
}

#[track_caller]
fn assert_says(finding: &Finding, severity: Severity, words: &str) {
    let is_right = finding.severity == severity && finding.message.contains(words);
    assert!(is_right, "not `{words}`: {finding:#?}");
}

#[track_caller]
fn assert_near(found: Option<f64>, wanted: f64, within: f64) {
    assert!(
        found.is_some_and(|it| (it - wanted).abs() <= within),
        "{found:?} is not {wanted}"
    );
}
