//! `certify printed`: where the standard's own formulas fail, and why.

use serde_json::Value;

use crate::support::Scratch;

#[test]
fn the_report_says_which_printed_formulas_fail_and_why() {
    let wanted = [
        (
            "vertical-arc/crest-level-start@legacy",
            "fail",
            "Stands under the wrong heading",
        ),
        ("horizontal-arc/radius-1e12@legacy", "fail", "Loses digits"),
        (
            "cosine/entry-left@legacy",
            "fail",
            "Is approximate: IfcTransitionCurveType",
        ),
        (
            "alignment/layout-road@layout",
            "fail",
            "Is approximate: IFC 4.3",
        ),
        (
            "trimmed-circle/half-backwards@curve",
            "fail",
            "Names the wrong trim",
        ),
        ("cosine/entry-left@layout", "pass", ""),
        // It has a transition that leads out of an arc, for which the legacy page has no formula.
        ("alignment/legacy-road@legacy", "unsupported", ""),
    ];
    let mut args = vec!["certify", "printed", "--out", "out"];
    args.extend(wanted.iter().flat_map(|(case, ..)| ["--case", case]));
    let scratch = Scratch::new();
    assert_eq!(scratch.run(&args).status, Some(1));
    let record: Value = serde_json::from_str(&scratch.read("out/printed.json")).unwrap();
    let results = record["results"].as_array().unwrap();
    for (case, outcome, cause) in wanted {
        let result = results.iter().find(|it| it["case"] == case).unwrap();
        assert_eq!(result["outcome"], outcome, "{case}");
        let found = result["cause"].as_str().unwrap_or_default();
        assert!(found.starts_with(cause), "{case}: {found}");
    }
}
