//! SPF as it is really saved: the same points as the clean file, and a word on what is forbidden.

use std::io::{Cursor, Write};

use super::{File, changed, railway, says, summary};
use crate::file::Entity;
use crate::ifc::ProfileShape;
use crate::{ErrorKind, Model, Sample};

pub(super) fn points(model: &Model) -> Vec<Sample> {
    let curve = model.curve(model.alignments()[0], None).unwrap();
    (0..=10)
        .map(|tenth| curve.at(curve.length() * f64::from(tenth) / 10.0).unwrap())
        .collect()
}

#[track_caller]
fn reads_as(clean: &File, saved: impl Into<Vec<u8>>, expected: &[&str]) -> Model {
    let model = Model::from_bytes("saved.ifc", saved.into()).unwrap();
    assert_eq!(points(&model), points(&clean.model()));
    let findings = model.check(None);
    assert_eq!(summary(&findings), expected, "{findings:#?}");
    model
}

pub(super) fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

pub(super) fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn line_ends_spaces_and_comments_are_free() {
    let clean = File::layout(&railway());
    for (from, to) in [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", ""),
        (",", " ,\n\t"),
        (";\n#", "; /* #1=IFCLINE(); it's */\n#"),
    ] {
        reads_as(&clean, clean.0.replace(from, to), &[]);
    }
}

#[test]
fn encodings() {
    let clean = File::layout(&railway()).set(Entity::IfcAlignment, 0, "Name", "'Süd'");
    let ascii = clean.0.replace('ü', "\\X2\\00FC\\X0\\");
    let marked = format!("\u{feff}{ascii}");
    assert_eq!(
        reads_as(&clean, ascii.clone(), &[]).find("Süd"),
        Ok(clean.id(Entity::IfcAlignment, 0))
    );
    let windows = encoding_rs::WINDOWS_1252.encode(&clean.0).0.into_owned();
    let wide = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&ascii, u16::to_le_bytes),
    ];
    for saved in [marked.into_bytes(), clean.0.clone().into_bytes(), windows]
        .into_iter()
        .chain(wide)
    {
        assert!(
            reads_as(&clean, saved, &["warning encoding"])
                .find("Süd")
                .is_ok()
        );
    }
}

#[test]
fn notation_and_schema_names() {
    let clean = File::legacy(&railway());
    for (from, to, expected) in [
        ("IFCLINESEGMENT2D", "IfcLineSegment2D", "warning notation"),
        ("100.,", "100,", "warning notation"),
        (
            ",400.,.T.)",
            ",IFCPOSITIVELENGTHMEASURE(400.),.T.)",
            "warning notation",
        ),
        (
            ",400.,.T.)",
            ",IFCPLANEANGLEMEASURE(400.),.T.)",
            "error attribute-type",
        ),
        ("'IFC4X1'", "'IFC4x1'", "warning schema-name"),
        ("'IFC4X1'", "'IFC4x3'", "warning schema-name"),
        ("'IFC4X1'", "'IFC4X3RC1'", "warning schema-name"),
        ("'IFC4X1'", "'IFC4'", "error entity-not-in-schema"),
    ] {
        reads_as(&clean, clean.clone().replace(from, to).0, &[expected]);
    }
}

#[test]
fn zero_for_an_infinite_radius() {
    let clean = File::legacy(&railway());
    let saved = clean
        .clone()
        .set(Entity::IfcTransitionCurveSegment2D, 0, "StartRadius", "0.");
    says(
        &reads_as(&clean, saved.0, &["warning positive-measure"]).check(None)[0],
        "read as infinite",
    );
}

#[test]
fn only_the_projects_units_count() {
    let clean = File::layout(&railway());
    let stray =
        "DATA;\n#900=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);\n#901=IFCUNITASSIGNMENT((#900));";
    reads_as(&clean, clean.clone().replace("DATA;", stray).0, &[]);
    reads_as(
        &clean,
        clean
            .clone()
            .set(Entity::IfcProject, 0, "UnitsInContext", "$")
            .0,
        &["warning units"; 2],
    );
}

#[test]
fn faults_in_instances_that_are_not_needed() {
    let clean = File::layout(&railway());
    let with = |lines: &str| clean.clone().replace("DATA;", &format!("DATA;\n{lines}")).0;
    reads_as(
        &clean,
        with("#900=IFCMATERIAL('a',$,$);\n#900=IFCMATERIAL('b',$,$);"),
        &["error duplicate-id"],
    );
    reads_as(
        &clean,
        with("#900=IFCVECTOR(#999,1.);"),
        &["error dangling-reference"],
    );
    reads_as(
        &clean,
        with("#900=IFCCARTESIANPOINTLIST2D(((0.,0.),(1.,1.)));"),
        &["warning attribute-count"],
    );
}

#[test]
fn layouts_that_are_aggregated_or_from_a_draft() {
    let clean = File::layout(&railway());
    reads_as(
        &clean,
        clean.clone().replace("IFCRELNESTS", "IFCRELAGGREGATES").0,
        &[
            "warning aggregated-layout ALB002",
            "warning decomposition ALB002",
        ],
    );
    let draft = clean
        .clone()
        .replace("IFC4X3_ADD2", "IFC4X3_RC3")
        .replace(".REFERENCEMARKER.", ".REFERENCEMARKER.,$")
        .set(Entity::IfcAlignmentHorizontal, 0, "Representation", "$,0.");
    reads_as(&clean, draft.0.clone(), &[]);
    let later = draft.replace("IFC4X3_RC3", "IFC4X3_RC4");
    reads_as(&clean, later.0, &["warning attribute-count"]);
}

#[test]
fn negative_stations_and_directions_beyond_a_turn() {
    let early = changed(|design| {
        let first = &mut design.vertical[0];
        assert_eq!(first.shape, ProfileShape::Line);
        (
            first.start_dist_along,
            first.horizontal_length,
            first.start_height,
        ) = (-50.0, 150.0, 49.0);
    });
    File::layout(&early).gives(&[]);
    File::layout(&changed(|design| {
        design.horizontal[2].start_direction += std::f64::consts::TAU
    }))
    .gives(&["error direction-range"]);
}

#[test]
fn archives() {
    let clean = File::layout(&railway());
    let text = clean.0.as_bytes();
    reads_as(
        &clean,
        zipped(&[
            ("notes.txt", b"x"),
            ("a/Model.IFC", text),
            ("__MACOSX/a/._Model.IFC", b"x"),
        ]),
        &[],
    );
    let refusal = |bytes| {
        Model::from_bytes("a.ifczip", bytes)
            .unwrap_err()
            .to_string()
    };
    assert!(
        refusal(zipped(&[("a.ifc", text), ("b.ifc", text)])).contains("more than one IFC file")
    );
    assert!(refusal(zipped(&[("a.txt", text)])).contains("holds no .ifc"));
    assert!(refusal(zipped(&[("a.ifc", text)])[..200].to_vec()).contains("cannot be read"));
}

#[test]
fn an_archive_is_never_unpacked_beyond_the_limit_or_its_stated_size() {
    let stating = |size: u32| {
        let mut archive = zipped(&[("a.ifc", &[b' '; 100_000])]);
        let directory = memchr::memmem::find(&archive, b"PK\x01\x02").unwrap();
        archive[directory + 24..][..4].copy_from_slice(&size.to_le_bytes());
        Model::from_bytes("a.ifczip", archive).unwrap_err()
    };
    assert_eq!(stating(3 << 30).kind(), ErrorKind::Limit);
    assert_eq!(stating(20 << 20).kind(), ErrorKind::Limit);
    assert!(stating(10).message().contains("cannot be read"));
}
