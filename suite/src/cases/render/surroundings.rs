//! The surroundings that make one segment a complete file.

use ifc_gauge_kernel::Model;
use ifc_gauge_kernel::internal::{
    CantSegment, Design, Entity, FileBuilder, HorizontalSegment, Id, Law, SegmentHeader,
    VerticalSegment,
};

use super::cells::Cells;

/// In metres.
const USUAL_RAIL_HEAD_DISTANCE: f64 = 1.5;

/// The file so far, for reading back what a row has put in it.
fn probe(file: &FileBuilder) -> Option<Model> {
    Model::from_bytes("case", file.text().into_bytes()).ok()
}

/// The design around the alignment segment `id`, which is already in the file.
pub(super) fn design(cells: &Cells, file: &FileBuilder, kind: Entity, id: Id) -> Design {
    let read = probe(file).and_then(|model| {
        let mut design = Design {
            units: file.units,
            ..Design::default()
        };
        design
            .add(&model.record(id.0).ok()?, None, &mut Vec::new())
            .ok()?;
        design.centreline().is_ok().then_some(design)
    });
    let mut design = read.unwrap_or_else(|| stand_in(cells, file, kind, id));
    if let (Some(plan), true) = (design.horizontal.first(), cells.has_within("Cant")) {
        let rail = |name: &str| cells.number(&format!("Cant.{name}"));
        design.cant.push(CantSegment {
            horizontal_length: plan.segment_length,
            start_cant: ["StartCantLeft", "StartCantRight"].map(|name| rail(name).unwrap_or(0.0)),
            end_cant: ["EndCantLeft", "EndCantRight"].map(rail),
            law: Some(Law::Viennese),
            ..CantSegment::default()
        });
    }
    if let Some(first) = design
        .vertical
        .first()
        .filter(|first| first.start_dist_along > 0.0)
    {
        let lead_in = VerticalSegment {
            horizontal_length: first.start_dist_along,
            start_height: first.start_height - first.start_gradient * first.start_dist_along,
            start_gradient: first.start_gradient,
            ..VerticalSegment::default()
        };
        design.vertical.insert(0, lead_in);
    }
    if let Some(cant) = design.cant.first() {
        let end = (cant.start_dist_along + cant.horizontal_length).max(0.0);
        design.vertical.push(VerticalSegment {
            horizontal_length: end,
            ..VerticalSegment::default()
        });
        let stated = cells
            .number("RailHeadDistance")
            .filter(|distance| *distance > 0.0);
        design.rail_head_distance = stated.or(Some(USUAL_RAIL_HEAD_DISTANCE / file.units.metres));
    }
    if let (Some(last), true) = (design.vertical.last(), design.horizontal.is_empty()) {
        let segment_length = (last.start_dist_along + last.horizontal_length).max(0.0);
        design.horizontal.push(HorizontalSegment {
            segment_length,
            ..HorizontalSegment::default()
        });
    }
    design
}

/// A plain segment in place of one that is invalid on purpose, so that the rest of the file is sound.
fn stand_in(cells: &Cells, file: &FileBuilder, kind: Entity, id: Id) -> Design {
    let header = SegmentHeader {
        instance: Some(id.0),
        ..SegmentHeader::default()
    };
    let positive = |column, otherwise| {
        cells
            .number(column)
            .filter(|value| *value > 0.0)
            .unwrap_or(otherwise)
    };
    let (start_dist_along, horizontal_length) = (
        positive("StartDistAlong", 0.0),
        positive("HorizontalLength", 100.0),
    );
    let mut design = Design {
        units: file.units,
        ..Design::default()
    };
    if kind.name().contains("Cant") {
        design.cant.push(CantSegment {
            header,
            start_dist_along,
            horizontal_length,
            ..CantSegment::default()
        });
    } else if kind.name().contains("Ver") {
        design.vertical.push(VerticalSegment {
            header,
            start_dist_along,
            horizontal_length,
            ..VerticalSegment::default()
        });
    } else {
        design.horizontal.push(HorizontalSegment {
            header,
            segment_length: positive("SegmentLength", 100.0),
            ..HorizontalSegment::default()
        });
    }
    design
}

/// Holds the first cant from distance 0 on. Legacy cant cannot start there, and IFC 4.3 should.
pub(super) fn lead_cant_in(design: &mut Design) {
    if let Some(first) = design
        .cant
        .first()
        .filter(|first| first.start_dist_along > 0.0)
    {
        let (horizontal_length, start_cant) = (first.start_dist_along, first.start_cant);
        let lead_in = CantSegment {
            horizontal_length,
            start_cant,
            end_cant: start_cant.map(Some),
            ..CantSegment::default()
        };
        design.cant.insert(0, lead_in);
    }
}

/// An alignment whose composite curve is the IfcCurveSegment `id` and its closing segment.
pub(super) fn composite_curve(file: &mut FileBuilder, id: Id) -> Id {
    let curve = probe(file).and_then(|model| model.curve(id.0, None).ok());
    let end = curve.and_then(|curve| curve.at(curve.length()).ok());
    let metres = file.units.metres;
    let (point, tangent) = end.map_or(([0.0; 2], [1.0, 0.0]), |end| {
        ([end.x / metres, end.y / metres], [end.tx, end.ty])
    });
    let (placement, line) = (file.placement_2d(point, tangent), file.unit_line());
    let closing = file.add(format_args!("IFCCURVESEGMENT(.DISCONTINUOUS.,{placement},IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(0.),{line})"));
    let curve = file.add(format_args!("IFCCOMPOSITECURVE(({id},{closing}),.F.)"));
    file.alignment(&[("Axis", 2, curve)]);
    curve
}

/// A product that the curve `id` represents.
pub(super) fn product(file: &mut FileBuilder, id: Id) {
    let dimension = probe(file).and_then(|model| model.dimension(id.0));
    file.product(id, dimension.unwrap_or(2));
}
