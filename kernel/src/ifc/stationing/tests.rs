use crate::file::ErrorKind;
use crate::ifc::testing::{model, stationed};

const START: (f64, f64, Option<f64>, Option<bool>) = (0.0, 1200.0, None, None);

#[test]
fn a_skipped_station_names_the_equation_and_both_its_stations() {
    let stationing = stationed(&[(40.0, 1300.0, Some(1240.0), None), START])
        .stationing(1)
        .unwrap();
    let distances = [1200.0, 1240.0, 1300.0, 1360.0].map(|it| stationing.distance_at(it).unwrap());
    assert_eq!(distances, [0.0, 40.0, 40.0, 100.0]);
    assert_eq!(stationing.station_at(40.0), Ok(1300.0));
    let error = stationing.distance_at(1250.0).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfRange);
    assert_eq!(
        error.message(),
        "station 1250 (1+250) is skipped: the station equation #100 at distance 40 m goes from 1240 (1+240) to 1300 (1+300); either of those names that place"
    );
    for station in [1199.0, 1361.0, f64::NAN, f64::INFINITY] {
        let error = stationing.distance_at(station).unwrap_err();
        assert!(
            error
                .message()
                .ends_with("starts at station 1200 (1+200) and ends at 1360 (1+360)"),
            "{error}"
        );
    }
    assert!(stationing.station_at(100.1).is_err());
}

#[test]
fn a_repeated_station_names_the_equation_and_each_place() {
    let stationing = stationed(&[START, (40.0, 1230.0, Some(1240.0), None)])
        .stationing(1)
        .unwrap();
    let error = stationing.distance_at(1235.0).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfRange);
    assert!(
        error.message().contains("#200") && error.message().contains("distance 35 m and at 45 m"),
        "{error}"
    );
    assert_eq!(stationing.distance_at(1241.0), Ok(51.0));
}

#[test]
fn an_equation_with_nothing_before_it_reaches_back_by_its_incoming_station() {
    let stationing = stationed(&[(40.0, 1300.0, Some(1240.0), None)])
        .stationing(1)
        .unwrap();
    assert_eq!(
        [0.0, 50.0].map(|it| stationing.station_at(it).unwrap()),
        [1200.0, 1310.0]
    );
}

#[test]
fn a_rounded_incoming_station_still_names_its_equation() {
    let stationing = stationed(&[START, (40.0, 1300.0, Some(1240.0004), None)])
        .stationing(1)
        .unwrap();
    assert_eq!(stationing.distance_at(1240.0004), Ok(40.0));
    assert!(stationing.distance_at(1240.0005).is_err());
}

#[test]
fn referents_that_disagree_are_reported_and_change_nothing() {
    let referents = [
        START,
        (20.0, 1220.002, None, None),
        (30.0, 1230.0005, None, None),
        (40.0, 1300.0, Some(1250.0), None),
    ];
    let stationing = stationed(&referents).stationing(1).unwrap();
    let reported: Vec<_> = stationing
        .warnings()
        .iter()
        .filter(|it| it.rule == "station-mismatch")
        .map(|it| it.entity)
        .collect();
    assert_eq!(reported, [Some(200), Some(400)]);
    assert_eq!(stationing.station_at(35.0), Ok(1235.0));
}

#[test]
fn a_curve_has_the_stations_of_its_alignment() {
    assert_eq!(
        stationed(&[START])
            .stationing(4)
            .unwrap()
            .distance_at(1210.0),
        Ok(10.0)
    );
    let alone = model("#1=IFCCIRCLE(#91,50.);");
    assert_eq!(alone.stationing(1).unwrap().distance_at(10.0), Ok(10.0));
}
