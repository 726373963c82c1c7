//! buildingSMART's rules on relations, representations and points, and curves that lie apart.

use super::{File, railway, says};
use crate::Layer;
use crate::file::Entity::{self, *};

impl File {
    pub(super) fn with(self, instances: &str) -> Self {
        self.replace(
            "ENDSEC;\nEND-ISO",
            &format!("{instances}\nENDSEC;\nEND-ISO"),
        )
    }

    /// Asserts which of buildingSMART's rules fail.
    #[track_caller]
    pub(super) fn fails(&self, expected: &[&str]) {
        let findings = self.model().check(None);
        let mut codes: Vec<&str> = findings.iter().filter_map(|finding| finding.bsi).collect();
        codes.sort_unstable();
        codes.dedup();
        assert_eq!(codes, expected, "{findings:#?}");
    }

    /// The first instance of `kind`, as a reference.
    fn first(&self, kind: Entity) -> String {
        format!("#{}", self.id(kind, 0))
    }

    /// Gives the first `product` a representation, whose labels and items are given as text.
    fn represent(self, product: Entity, representation: &str) -> Self {
        let (context, placement) = (
            self.first(IfcGeometricRepresentationContext),
            self.first(IfcLocalPlacement),
        );
        self.set(product, 0, "Representation", "#9000").set(product, 0, "ObjectPlacement", &placement).with(&format!(
            "#9000=IFCPRODUCTDEFINITIONSHAPE($,$,(#9001));#9001=IFCSHAPEREPRESENTATION({context},{representation});"
        ))
    }
}

/// Its relations 0 to 2 nest the segments, 3 the layouts and 4 the referent.
fn layout() -> File {
    File::layout(&railway())
}

fn layers() -> File {
    File::layers(&railway(), &railway())
}

fn nesting(file: File, layouts: &[Entity]) -> File {
    let listed: Vec<String> = layouts.iter().map(|kind| file.first(*kind)).collect();
    file.set(
        IfcRelNests,
        3,
        "RelatedObjects",
        &format!("({})", listed.join(",")),
    )
}

/// `layout()` with a child #9010 that nests `nested`, beside a parent that nests `kept`.
fn family(kept: &[Entity], nested: &[Entity]) -> File {
    let file = nesting(layout(), kept);
    let (parent, placement) = (file.first(IfcAlignment), file.first(IfcLocalPlacement));
    let nested: Vec<String> = nested.iter().map(|kind| file.first(*kind)).collect();
    file.with(&format!(
        "#9010=IFCALIGNMENT('',$,$,$,$,{placement},$,$);#9011=IFCRELAGGREGATES('',$,$,$,{parent},(#9010));
         #9012=IFCRELNESTS('',$,$,$,#9010,({}));",
        nested.join(",")
    ))
}

const H: Entity = IfcAlignmentHorizontal;
const V: Entity = IfcAlignmentVertical;
const C: Entity = IfcAlignmentCant;

#[test]
fn an_alignment_holds_only_its_own_kinds_of_parts() {
    for (relation, whole, rule) in [
        ("AGGREGATES", IfcAlignment, "ALB002"),
        ("NESTS", H, "ALB002"),
        ("NESTS", IfcAlignment, "ALB003"),
    ] {
        let whole = layout().first(whole);
        let file = layout().with(&format!(
            "#9000=IFCWALL('',$,$,$,$,$,$,$,$);#9001=IFCREL{relation}('',$,$,$,{whole},(#9000));"
        ));
        file.fails(&[rule]);
        file.replace("IFC4X3_ADD2", "IFC4X3_RC4").fails(&[]);
    }
    let cant = layout().first(IfcAlignmentCantSegment);
    layout()
        .set(IfcAlignmentSegment, 7, "DesignParameters", &cant)
        .fails(&["ALB002"]);
}

#[test]
fn an_alignment_is_in_the_project_with_a_referent_and_a_local_placement() {
    let (project, alignment) = (layout().first(IfcProject), layout().first(IfcAlignment));
    let on_site = layout()
        .set(IfcRelAggregates, 0, "RelatingObject", "#9000")
        .with("#9000=IFCSITE();");
    on_site.gives(&["warning not-in-project ALB004"]);
    on_site
        .with(&format!(
            "#9001=IFCRELAGGREGATES('',$,$,$,{project},(#9000));"
        ))
        .gives(&[]);
    layout()
        .set(IfcRelAggregates, 0, "RelatingObject", &alignment)
        .fails(&["ALB004", "ALB032"]);
    layout()
        .set(IfcRelNests, 4, "RelatingObject", &project)
        .gives(&["warning no-referent ALB010"]);
    layout()
        .set(IfcAlignment, 0, "ObjectPlacement", "#9000")
        .with("#9000=IFCGRIDPLACEMENT();")
        .fails(&["ALB030"]);
}

#[test]
fn layouts_come_in_three_sets_or_are_shared_with_children() {
    for layouts in [&[H][..], &[H, V], &[C, V, H]] {
        nesting(layout(), layouts).fails(&[]);
    }
    for layouts in [&[V][..], &[C], &[H, C], &[V, C]] {
        nesting(layout(), layouts).fails(&["ALB031"]);
    }
    let second = layout().with("#9000=IFCALIGNMENTVERTICAL('',$,$,$,$,$,$);");
    second
        .change(IfcRelNests, 4, "RelatedObjects", |list| {
            list.replace(')', ",#9000)")
        })
        .fails(&["ALB031"]);
    family(&[H], &[V]).fails(&[]);
    family(&[H], &[V, C]).fails(&[]);
    family(&[H, V], &[V]).fails(&["ALB032"]);
    family(&[H], &[C]).fails(&["ALB032"]);
    let grandchild =
        "#9020=IFCALIGNMENT('',$,$,$,$,$,$,$);#9021=IFCRELAGGREGATES('',$,$,$,#9010,(#9020));";
    family(&[H], &[V]).with(grandchild).fails(&["ALB032"]);
}

#[test]
fn the_curve_fits_the_layouts() {
    let curves = [
        ("Curve2D", IfcCompositeCurve),
        ("Curve3D", IfcGradientCurve),
        ("Curve3D", IfcSegmentedReferenceCurve),
    ];
    for (fitting, (type_name, curve)) in (1..).zip(curves) {
        let file = layers().represent(
            IfcAlignment,
            &format!("'Axis','{type_name}',({})", layers().first(curve)),
        );
        for count in 1..=3 {
            let expected: &[&str] = if count == fitting { &[] } else { &["ALB021"] };
            nesting(file.clone(), &[H, V, C][..count]).fails(expected);
        }
    }
}

#[test]
fn each_part_has_its_own_labels_and_items() {
    for (product, rule, type_name, item, wrong_item) in [
        (
            IfcAlignmentSegment,
            "ALS004",
            "Segment",
            IfcCurveSegment,
            IfcLine,
        ),
        (
            IfcAlignment,
            "ALS005",
            "Curve3D",
            IfcSegmentedReferenceCurve,
            IfcLine,
        ),
        (H, "ALS006", "Curve2D", IfcCompositeCurve, IfcGradientCurve),
        (V, "ALS007", "Curve3D", IfcGradientCurve, IfcCompositeCurve),
        (
            C,
            "ALS008",
            "Curve3D",
            IfcSegmentedReferenceCurve,
            IfcGradientCurve,
        ),
    ] {
        let file = |identifier, type_name, item| {
            layers().represent(
                product,
                &format!("'{identifier}','{type_name}',({})", layers().first(item)),
            )
        };
        let other_type = if type_name == "Curve2D" {
            "Curve3D"
        } else {
            "Curve2D"
        };
        file("Axis", type_name, item).fails(&[]);
        file("Body", type_name, item).fails(&[rule]);
        file("Axis", other_type, item).fails(&[rule]);
        file("Axis", type_name, wrong_item).fails(&[rule]);
    }
    layers()
        .replace("'FootPrint','Curve2D'", "'FootPrint','Curve3D'")
        .fails(&["ALS005"]);
}

#[test]
fn a_segment_has_one_item_and_a_helmert_curve_two() {
    let [first, second] = [0, 5].map(|nth| layers().id(IfcCurveSegment, nth));
    let one = layers().represent(IfcAlignmentSegment, &format!("'Axis','Segment',(#{first})"));
    let two = layers().represent(
        IfcAlignmentSegment,
        &format!("'Axis','Segment',(#{first},#{second})"),
    );
    let has_als010 = |file: File| {
        file.model()
            .check(None)
            .iter()
            .any(|it| it.bsi == Some("ALS010"))
    };
    let helmert = |file: &File| {
        file.clone().set(
            IfcAlignmentHorizontalSegment,
            0,
            "PredefinedType",
            ".HELMERTCURVE.",
        )
    };
    assert_eq!(
        [helmert(&one), helmert(&two), one, two].map(has_als010),
        [true, false, false, true]
    );
}

#[test]
fn the_segments_of_a_curve_are_of_one_entity() {
    let file = File::geometry(&railway());
    let segment = format!(
        "#9000=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{});",
        file.first(IfcLine)
    );
    let shape = file.first(IfcProductDefinitionShape);
    for curve in [
        IfcCompositeCurve,
        IfcGradientCurve,
        IfcSegmentedReferenceCurve,
    ] {
        let mixed = file
            .clone()
            .with(&segment)
            .change(curve, 0, "Segments", |list| list.replace('(', "(#9000,"));
        mixed.fails(&["ALS011"]);
        mixed
            .with(&format!("#9001=IFCWALL('',$,$,$,$,$,{shape},$,$);"))
            .fails(&["ALS011", "GEM011"]);
    }
}

#[test]
fn points_keep_the_precision_apart() {
    for (name, finding, words) in [
        (
            "polyline-repeats-a-point",
            "warning polyline-points GEM111",
            "points 2 and 3 are the same",
        ),
        (
            "poly-curve-repeats-a-point",
            "warning poly-curve-points GEM112",
            "points 2 and 3 are 0.001 mm apart, and the precision is 0.01 mm",
        ),
        (
            "arc-through-collinear-points",
            "warning collinear-arc GEM113",
            "0.001 mm from the chord",
        ),
    ] {
        let findings = File::sample(name).model().check(None);
        let findings = Vec::from_iter(findings.into_iter().filter(|it| it.bsi.is_some()));
        assert_eq!(super::summary(&findings), [finding]);
        says(&findings[0], words);
    }
    let points = "#9001=IFCCARTESIANPOINT((0.,0.));#9002=IFCCARTESIANPOINT((1.,0.));#9003=IFCCARTESIANPOINT((1.,2.E-5));
        #9004=IFCCARTESIANPOINT((0.,0.));#9005=IFCCARTESIANPOINTLIST2D(((0.,0.),(1.,0.),(1.,0.),(0.,1.),(2.,0.)),$);";
    for (curve, expected) in [
        ("IFCPOLYLINE((#9001,#9002,#9003,#9001))", &[][..]),
        ("IFCPOLYLINE((#9001,#9002,#9003,#9004))", &["GEM111"]),
        ("IFCPOLYLINE((#9001,#9002,#9003,#9002))", &["GEM111"]),
        ("IFCPOLYLOOP((#9001,#9002,#9003))", &[]),
        ("IFCPOLYLOOP((#9001,#9002,#9003,#9001))", &["GEM111"]),
        ("IFCINDEXEDPOLYCURVE(#9005,$,$)", &["GEM112"]),
        (
            "IFCINDEXEDPOLYCURVE(#9005,(IFCARCINDEX((1,2,4)),IFCLINEINDEX((4,3,1))),$)",
            &[],
        ),
        (
            "IFCINDEXEDPOLYCURVE(#9005,(IFCARCINDEX((1,2,5))),$)",
            &["GEM113"],
        ),
    ] {
        File::legacy(&railway())
            .with(&format!("{points}#9000={curve};"))
            .fails(expected);
    }
}

#[test]
fn a_level_cant_segment_stays_level() {
    let file = File::sample("cant-step-in-geometry");
    let finding = &file.gives(&["warning cant-gap"])[0];
    says(finding, "the track centre jumps by 60 mm at 100 m");
    assert_eq!(finding.entity, Some(31));
    let halfway = |file: &File| file.model().curve(42, None).unwrap().at(50.0).unwrap();
    assert_eq!(
        (halfway(&file).z, halfway(&file).bank),
        (Some(10.0), Some(0.0))
    );
    let by_placement = file
        .clone()
        .replace("#29=IFCDIRECTION((1.,0.,", "#29=IFCDIRECTION((1.,0.0006,");
    let by_parent = file
        .clone()
        .set(IfcCurveSegment, 4, "ParentCurve", "#9000")
        .with("#9000=IFCLINE(#9,#9001);#9001=IFCVECTOR(#9002,1.);#9002=IFCDIRECTION((1.,0.0006));");
    let by_layout = file.with(
        "#9002=IFCALIGNMENTSEGMENT('',$,$,$,$,$,$,#9003);#9003=IFCALIGNMENTCANTSEGMENT($,$,0.,100.,0.,0.,0.,0.12,.LINEARTRANSITION.);",
    ).represent(IfcAlignmentSegment, "'Axis','Segment',(#31)");
    for (ramp, expected) in [
        (by_placement, &[][..]),
        (by_parent, &[]),
        (by_layout, &["warning assumption"]),
    ] {
        ramp.gives(expected);
        assert!((halfway(&ramp).z.unwrap() - 10.03).abs() < 1e-12);
    }
}

#[test]
fn a_footprint_lies_below_the_axis() {
    let file = File::sample("footprint-away-from-axis");
    let findings = file.gives(&["error footprint-mismatch", "warning no-referent ALB010"]);
    says(
        &findings[0],
        "the FootPrint #49 lies up to 30 m from the Axis #42",
    );
    file.replace(",30.))", ",0.))")
        .gives(&["warning no-referent ALB010"]);

    // A polyline is held to the Axis at its vertices alone.
    let polyline = |shift: f64, distances: [f64; 3]| {
        let [a, b, c] = distances.map(|distance| layers().at(Layer::Layout, distance));
        let list = format!(
            "({:?},{:?}),({:?},{:?}),({:?},{:?})",
            a.x,
            a.y,
            b.x + shift,
            b.y,
            c.x,
            c.y
        );
        let curve = format!(
            "#9000=IFCINDEXEDPOLYCURVE(#9001,$,$);#9001=IFCCARTESIANPOINTLIST2D(({list}),$);"
        );
        layers()
            .set(IfcShapeRepresentation, 0, "Items", "(#9000)")
            .with(&curve)
    };
    polyline(0.0, [0.0, 200.0, 500.0]).gives(&[]);
    polyline(0.002, [0.0, 200.0, 500.0]).gives(&["warning footprint-mismatch"]);
    polyline(0.0, [0.0, 200.0, 400.0]).gives(&["error footprint-mismatch"]);
}
