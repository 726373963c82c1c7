//! The files that every side is timed on.

use std::fmt::Write;

use ifc_gauge_kernel::internal::{
    ArcParameter, CantSegment, Design, HorizontalSegment, Law, PlanShape, ProfileShape, Transition,
    TransitionType, VerticalSegment,
};

pub const SEGMENT_LENGTH: f64 = 100.0;

/// Which goal a workload counts towards.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Arcs,
    Spirals,
}

pub struct Workload {
    pub name: &'static str,
    pub family: Family,
    pub design: Design,
}

/// Each workload as an alignment of that many segments.
pub fn all(segments: usize) -> Vec<Workload> {
    let workload = |name, family, design| Workload {
        name,
        family,
        design,
    };
    let spiral = |name, law| workload(name, Family::Spirals, spirals(law, segments));
    vec![
        workload("arcs", Family::Arcs, arcs(segments)),
        workload("gradient curve", Family::Arcs, with_profile(arcs(segments))),
        spiral("clothoids", Law::Linear),
        spiral("Bloss curves", Law::Bloss),
        spiral("Helmert curves", Law::Helmert),
        spiral("cosine spirals", Law::Cosine),
        spiral("sine spirals", Law::Sine),
        workload(
            "canted clothoids",
            Family::Spirals,
            with_cant(with_profile(spirals(Law::Linear, segments)), Law::Linear),
        ),
        workload(
            "canted Viennese bends",
            Family::Spirals,
            with_cant(
                with_profile(spirals(Law::Viennese, segments)),
                Law::Viennese,
            ),
        ),
    ]
}

/// Lines, clothoids and arcs in turn, under a profile.
pub fn road(segments: usize) -> Design {
    with_profile(plan(segments, |position| match position % 4 {
        0 => PlanShape::Line,
        1 => transition(Law::Linear, 0.0, radius(position / 4)),
        2 => PlanShape::Arc {
            radius: radius(position / 4),
        },
        _ => transition(Law::Linear, radius(position / 4), 0.0),
    }))
}

/// 300 to 900 m, left and right in turn.
fn radius(position: usize) -> f64 {
    let size = 300.0 + 100.0 * (position / 2 % 7) as f64;
    if position.is_multiple_of(2) {
        size
    } else {
        -size
    }
}

fn transition(law: Law, start_radius: f64, end_radius: f64) -> PlanShape {
    PlanShape::Transition(Transition {
        transition_type: TransitionType::Spiral(law),
        start_radius,
        end_radius,
    })
}

fn arcs(segments: usize) -> Design {
    plan(segments, |position| PlanShape::Arc {
        radius: radius(position),
    })
}

/// Into a curve and out of it again.
fn spirals(law: Law, segments: usize) -> Design {
    plan(segments, |position| match position % 2 {
        0 => transition(law, 0.0, radius(position / 2)),
        _ => transition(law, radius(position / 2), 0.0),
    })
}

fn plan(segments: usize, shape: impl Fn(usize) -> PlanShape) -> Design {
    let segment = |position| HorizontalSegment {
        segment_length: SEGMENT_LENGTH,
        shape: shape(position),
        ..HorizontalSegment::default()
    };
    joined(Design {
        horizontal: (0..segments).map(segment).collect(),
        ..Design::default()
    })
}

/// Moves each horizontal segment to where the one before ends.
fn joined(mut design: Design) -> Design {
    design
        .horizontal
        .iter_mut()
        .for_each(|segment| (segment.start_point, segment.start_direction) = ([0.0; 2], 0.0));
    let centreline = design.centreline().expect("the workloads are valid");
    let (mut point, mut direction) = (glam::DVec2::ZERO, 0.0);
    for (segment, built) in design.horizontal.iter_mut().zip(centreline.path.segments()) {
        (segment.start_point, segment.start_direction) = (point.into(), direction);
        let end = built.geometry.at(built.length);
        point += glam::DVec2::from_angle(direction).rotate(end.point);
        direction += end.tangent.to_angle();
    }
    design
}

/// Crests and sags between grades of ±2 %.
fn with_profile(mut design: Design) -> Design {
    let (mut height, mut gradient) = (100.0, 0.02);
    for position in 0..design.horizontal.len() {
        let end = if position.is_multiple_of(2) {
            -gradient
        } else {
            gradient
        };
        design.vertical.push(VerticalSegment {
            start_dist_along: position as f64 * SEGMENT_LENGTH,
            horizontal_length: SEGMENT_LENGTH,
            start_height: height,
            start_gradient: gradient,
            shape: if end == gradient {
                ProfileShape::Line
            } else {
                ProfileShape::Parabola(ArcParameter::EndGradient(end))
            },
            ..VerticalSegment::default()
        });
        height += 0.5 * (gradient + end) * SEGMENT_LENGTH;
        gradient = end;
    }
    design
}

/// The outer rail rises by 100 mm into each curve.
pub fn with_cant(mut design: Design, law: Law) -> Design {
    design.rail_head_distance = Some(1.5);
    for (position, plan) in design.horizontal.iter_mut().enumerate() {
        let raised = if radius(position / 2) > 0.0 {
            [0.0, 0.1]
        } else {
            [0.1, 0.0]
        };
        let (start_cant, end_cant) = if position.is_multiple_of(2) {
            ([0.0; 2], raised)
        } else {
            (raised, [0.0; 2])
        };
        plan.gravity_center_line_height = (law == Law::Viennese).then_some(1.8);
        design.cant.push(CantSegment {
            start_dist_along: position as f64 * SEGMENT_LENGTH,
            horizontal_length: SEGMENT_LENGTH,
            start_cant,
            end_cant: end_cant.map(Some),
            law: Some(law),
            ..CantSegment::default()
        });
    }
    joined(design)
}

/// `file` grown to `bytes` with what fills real models: faceted geometry and properties.
pub fn padded(file: &str, bytes: usize) -> String {
    let (head, tail) = file.rsplit_once("ENDSEC;").expect("the file is complete");
    let (mut text, mut id) = (head.to_owned(), file.lines().count());
    let mut random = Random::default();
    while text.len() < bytes {
        for corner in 1..=3 {
            let [x, y, z] = [1e4, 1e4, 1e2].map(|range| range * random.unit());
            _ = writeln!(
                text,
                "#{}=IFCCARTESIANPOINT(({x:.9},{y:.9},{z:.9}));",
                id + corner
            );
        }
        _ = writeln!(
            text,
            "#{}=IFCPOLYLOOP((#{},#{},#{}));",
            id + 4,
            id + 1,
            id + 2,
            id + 3
        );
        _ = writeln!(
            text,
            "#{}=IFCFACEOUTERBOUND(#{},.T.);\n#{}=IFCFACE((#{}));",
            id + 5,
            id + 4,
            id + 6,
            id + 5
        );
        _ = writeln!(
            text,
            "#{}=IFCPROPERTYSINGLEVALUE('Material',$,IFCLABEL('Concrete C30/37; batch {id}'),$);",
            id + 7
        );
        id += 7;
    }
    text + "ENDSEC;" + tail
}

/// Knuth's linear congruential generator, so that every run asks the same distances.
#[derive(Default)]
pub struct Random(u64);

impl Random {
    pub fn unit(&mut self) -> f64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }
}
