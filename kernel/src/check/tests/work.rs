//! The work of a check grows with the size of the file, however its alignments share their parts.

use super::File;
use crate::file::{DECODED_BYTES, Entity};
use crate::ifc::{Design, HorizontalSegment, VerticalSegment};

const SEGMENTS: usize = 400;
const ALIGNMENTS: u64 = 200;

fn long_road() -> Design {
    let straight = |nth| HorizontalSegment {
        start_point: [10.0 * nth as f64, 0.0],
        segment_length: 10.0,
        ..HorizontalSegment::default()
    };
    Design {
        horizontal: (0..SEGMENTS).map(straight).collect(),
        vertical: vec![VerticalSegment {
            horizontal_length: 10.0 * SEGMENTS as f64,
            ..VerticalSegment::default()
        }],
        ..Design::default()
    }
}

impl File {
    /// Adds copies of the first instances of `kinds`, which refer to each other as those do and
    /// share everything else.
    fn with_copies(self, kinds: &[(Entity, usize)]) -> Self {
        let model = self.model();
        let ids: Vec<u64> = kinds
            .iter()
            .map(|(kind, nth)| self.id(*kind, *nth))
            .collect();
        let lines: String = ids
            .iter()
            .map(|id| format!("{}\n", &self.0[model.record(*id).unwrap().span.range()]))
            .collect();
        let copy = |copy: u64| {
            let renumber = |text: String, (id, end): (&u64, char)| {
                text.replace(
                    &format!("#{id}{end}"),
                    &format!("#{}{end}", 100_000 * copy + id),
                )
            };
            let places = ids
                .iter()
                .flat_map(|id| ['=', ',', ')'].map(|end| (id, end)));
            places.fold(lines.clone(), renumber)
        };
        let copies: String = (1..ALIGNMENTS).map(copy).collect();
        self.replace("ENDSEC;\nEND", &format!("{copies}ENDSEC;\nEND"))
    }

    /// Asserts that each copy costs what a short alignment does, and not what the long plan does.
    #[track_caller]
    fn costs_linear_work(self, kinds: &[(Entity, usize)]) {
        let work = |file: &File| {
            let model = file.model();
            DECODED_BYTES.set(0);
            let findings = model.check(None);
            assert!(
                findings
                    .iter()
                    .all(|finding| !["not-evaluated", "syntax"].contains(&finding.rule)),
                "{findings:#?}"
            );
            (DECODED_BYTES.get(), model.alignments().len())
        };
        let copied = self.clone().with_copies(kinds);
        let ((alone, _), (shared, alignments)) = (work(&self), work(&copied));
        assert_eq!(alignments as u64, ALIGNMENTS);
        let per_byte = (shared - alone) / (copied.0.len() - self.0.len());
        assert!(
            per_byte < 35,
            "{per_byte} bytes are decoded for each that is added"
        );
    }
}

#[test]
fn alignments_that_share_an_axis() {
    for file in [File::legacy(&long_road()), File::geometry(&long_road())] {
        file.costs_linear_work(&[(Entity::IfcAlignment, 0)]);
    }
    File::layers(&long_road(), &long_road())
        .costs_linear_work(&[(Entity::IfcAlignment, 0), (Entity::IfcRelNests, 2)]);
}

#[test]
fn poly_curves_that_share_a_list_of_points() {
    let points: Vec<String> = (0..10 * SEGMENTS).map(|x| format!("({x}.,0.)")).collect();
    let file = File::geometry(&long_road()).with(&format!(
        "#9000=IFCCARTESIANPOINTLIST2D(({}),$);#9001=IFCINDEXEDPOLYCURVE(#9000,(IFCLINEINDEX((1,2))),$);",
        points.join(",")
    ));
    file.costs_linear_work(&[(Entity::IfcAlignment, 0), (Entity::IfcIndexedPolyCurve, 0)]);
}

#[test]
fn profiles_that_share_a_plan() {
    use Entity::*;
    File::legacy(&long_road()).costs_linear_work(&[
        (IfcAlignment, 0),
        (IfcAlignmentCurve, 0),
        (IfcAlignment2DVertical, 0),
    ]);
    File::layers(&long_road(), &long_road()).costs_linear_work(&[
        (IfcAlignment, 0),
        (IfcAlignmentVertical, 0),
        (IfcRelNests, 1),
        (IfcRelNests, 2),
        (IfcProductDefinitionShape, 0),
        (IfcShapeRepresentation, 1),
        (IfcGradientCurve, 0),
    ]);
}
