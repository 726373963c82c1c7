//! The release candidates of IFC 4.3. The values are from the formulas, worked out independently.

use super::{File, says};
use crate::file::Entity::*;
use crate::{Layer, Sample};

impl File {
    pub(super) fn at(&self, layer: Layer, distance: f64) -> Sample {
        let model = self.model();
        model
            .curve(model.alignments()[0], Some(layer))
            .unwrap()
            .at(distance)
            .unwrap()
    }

    #[track_caller]
    fn reaches(&self, layer: Layer, distance: f64, [x, y]: [f64; 2]) {
        let point = self.at(layer, distance);
        assert!((point.x - x).hypot(point.y - y) < 2e-9, "{point:?}");
    }
}

#[test]
fn rc3_is_valid_in_both_of_its_shapes() {
    let early = File::sample("rc3-cant-smoothing-length");
    let late = early.clone().replace("0.12,$,.LINEAR", "0.12,.LINEAR");
    for file in [&early, &late] {
        file.gives(&[]);
        file.reaches(Layer::Layout, 40.0, [39.997500072, 0.333318453]);
        let point = file.at(Layer::Layout, 40.0);
        assert_eq!(point.cant_right, Some(0.06));
        assert!((point.bank.unwrap() - 0.040010674).abs() < 1e-9);
    }
    early
        .clone()
        .replace("0.12,$,", "0.12,5.,")
        .gives(&["warning assumption"]);
    late.replace(".CLOTHOID.", ".HELMERTCURVE.").gives(&[]);
    let findings = early.replace("_RC3", "_RC4").model().validate();
    says(&findings[0], "has 9 attributes in IFC4X3_RC4, not 10");
}

#[test]
fn a_biquadratic_parabola_is_a_helmert_curve() {
    let plan = File::sample("rc3-biquadratic-parabola");
    plan.gives(&[]);
    plan.reaches(Layer::Layout, 80.0, [79.928446975, 2.331595584]);
    let cant = File::sample("rc3-cant-smoothing-length")
        .replace("LINEARTRANSITION", "BIQUADRATICPARABOLA");
    cant.gives(&[]);
    assert_eq!(
        cant.at(Layer::Layout, 20.0).cant_right,
        Some(0.12 * 2.0 * 0.25 * 0.25)
    );
}

#[test]
fn a_vertical_counts_from_the_station_only_if_it_starts_there() {
    let file = File::sample("rc3-horizontal-start-dist-along");
    says(&file.gives(&["warning assumption"])[0], "U16");
    assert_eq!(file.at(Layer::Layout, 50.0).z, Some(11.0));
    let from_zero = file.clone().replace("$,$,1000.,200.", "$,$,0.,200.");
    from_zero.gives(&[]);
    assert_eq!(from_zero.at(Layer::Layout, 50.0).z, Some(11.0));
    let late = file
        .replace("1000.,200.", "50.,150.")
        .replace("1000.", "50.");
    assert_eq!(late.at(Layer::Layout, 50.0).z, Some(10.0));
}

#[test]
fn a_station_applies_to_legacy_layouts_and_to_the_geometry_layer() {
    let from_station = super::changed(|design| {
        design
            .vertical
            .iter_mut()
            .for_each(|it| it.start_dist_along += 700.0)
    });
    let legacy =
        File::legacy(&from_station).set(IfcAlignment2DHorizontal, 0, "StartDistAlong", "700.");
    let layers = File::layers(&from_station, &from_station)
        .replace("IFC4X3_ADD2", "IFC4X3_RC3")
        .set(IfcAlignmentHorizontal, 0, "Representation", "$,700.");
    for (file, layer) in [
        (&legacy, Layer::Layout),
        (&layers, Layer::Layout),
        (&layers, Layer::Geometry),
    ] {
        assert!((file.at(layer, 50.0).z.unwrap() - 51.0).abs() < 1e-12);
    }
    assert_eq!(layers.at(Layer::Layout, 200.0).cant_right, Some(0.12));
}

#[test]
fn the_terms_of_the_rail_samples_are_one_power_lower() {
    for (name, end) in [
        (
            "rc4-spiral-constant-as-curvature",
            [79.755342441, 5.191087820],
        ),
        ("rc4-spiral-without-constant", [79.927018745, 2.398238333]),
        ("rc4-ifccosine", [79.755989110, 5.180541465]),
        ("rc4-ifcsine", [79.759537049, 5.121927006]),
    ] {
        let file = File::sample(name);
        for file in [file.clone(), file.clone().replace("_RC4", "_RC3")] {
            file.reaches(Layer::Geometry, 80.0, end);
            says(&file.gives(&["warning assumption"])[0], "one power lower");
        }
        // Every number keeps its meaning in the file's own unit.
        let millimetres = file.replace(".LENGTHUNIT.,$", ".LENGTHUNIT.,.MILLI.");
        millimetres.reaches(Layer::Geometry, 0.08, end.map(|value| value / 1e3));
    }
}

#[test]
fn a_candidate_that_follows_the_final_standard_is_read_by_it() {
    // The Bloss curve from a straight has A₂³ = L²R/3 and A₃⁴ = L³R/2.
    for radius in [30.0, 400.0, 2e4, 1e6f64] {
        let [a2, a3] = [
            (6400.0 * radius / 3.0).cbrt(),
            (512e3 * radius / 2.0).powf(0.25),
        ];
        File::sample("rc4-spiral-without-constant")
            .replace(
                "-467.842838114058,923.760430703401",
                &format!("{:?},{a2:?}", -a3),
            )
            .replace("0.,400.,", &format!("0.,{radius:?},"))
            .gives(&[]);
    }
    File::sample("rc4-ifccosine")
        .replace("-0.000625,0.001875", "-1600.,533.333333333333")
        .gives(&[]);
}

#[test]
fn a_single_term_is_read_by_the_radius_that_it_gives() {
    // Both give a radius of 400 at 80.
    for term in ["1600.", "136.798075734136"] {
        let file = File::sample("rc4-spiral-without-constant")
            .replace("THIRDORDER", "SECONDORDER")
            .replace("-467.842838114058,923.760430703401", term);
        assert!((file.at(Layer::Geometry, 80.0).curvature * 400.0 - 1.0).abs() < 1e-12);
    }
}

#[test]
fn rc2_lists_its_segments_and_has_an_axis() {
    let curve = File::sample("rc2-alignment");
    let gradient_curve = curve.clone().set(IfcAlignment, 0, "Axis", "#36");
    for (file, layer) in [(&curve, Layer::Layout), (&gradient_curve, Layer::Geometry)] {
        file.gives(&[]);
        file.reaches(
            layer,
            150.0,
            [100.0 + 500.0 * 0.1f64.sin(), 500.0 * (1.0 - 0.1f64.cos())],
        );
        assert!((file.at(layer, 50.0).z.unwrap() - 11.0).abs() < 1e-12);
    }
    let point = curve.at(Layer::Layout, 150.0);
    assert!((point.z.unwrap() - (13.0 - 2500.0 / 1e4)).abs() < 1e-12);
    assert!((point.cant_right.unwrap() - 0.075).abs() < 1e-15);
}
