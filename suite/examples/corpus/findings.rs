//! What `check` says of files whose verdict or fault is known.

use std::collections::BTreeSet;
use std::path::Path;

use ifc_gauge_kernel::{Finding, Model, Severity};

use crate::{Result, Tally, ifc_files, stem};

const CAUSES: [&str; 10] = [
    "angle-unit",
    "rounded-angle-factor",
    "flipped-turn",
    "inverted-convexity",
    "k-value",
    "cant-unit",
    "cant-type",
    "segment-order",
    "closing-segment",
    "clothoid-parameter",
];

/// The legacy files that are faulty, with their causes in alphabetical order.
const FAULTY: [(&str, &[&str]); 3] = [
    ("vertical-alignment-2015", &["inverted-convexity"]),
    ("ramp", &["k-value"]),
    (
        "RWR_Rail_Phase2_UT_SAS_1",
        &["inverted-convexity", "rounded-angle-factor"],
    ),
];

/// In the second half of its Helmert ramp, the Axis of the geometry has the wrong sign.
const BANKED_THE_WRONG_WAY: &str = "TS6_Helmert_100.0_-1000_-300_-0.03_-0.1_1_Meter";

/// Exports with over a thousand findings, and an error that each must have among them.
const NOISY: [(&str, &str, &str); 2] = [
    (
        "noisy/BC001_AL01_OpenDesignAlliance.ifc",
        "position-gap",
        "537.7 mm",
    ),
    (
        "ifc4x3/BC001_AL01_Railcomplete.ifc",
        "layer-mismatch",
        "#4731 banks the track by 84°",
    ),
];

pub fn check(corpus: &Path, tally: &mut Tally) -> Result {
    for file in [
        ifc_files(&corpus.join("bsi-rules"))?,
        ifc_files(&corpus.join("more-bsi-rules"))?,
    ]
    .concat()
    {
        let name = stem(&file);
        let (verdict, rest) = name
            .split_once('-')
            .ok_or("a file of bsi-rules is not named VERDICT-RULE-…")?;
        let rule = rest.split('-').next().unwrap_or(rest).to_uppercase();
        let fails = Model::open(&file)?
            .check(None)
            .iter()
            .any(|finding| finding.bsi == Some(&rule));
        tally.check(
            fails == (verdict == "fail"),
            format!("{name}: {rule} {}", if fails { "fails" } else { "holds" }),
        );
    }
    for file in [
        ifc_files(&corpus.join("legacy"))?,
        ifc_files(&corpus.join("rail-tables"))?,
    ]
    .concat()
    {
        let (name, findings) = (stem(&file), Model::open(&file)?.check(None));
        let rules = findings.iter().map(|finding| finding.rule);
        let causes = Vec::from_iter(
            rules
                .filter(|rule| CAUSES.contains(rule))
                .collect::<BTreeSet<_>>(),
        );
        let errors = || {
            findings
                .iter()
                .filter(|finding| finding.severity == Severity::Error)
        };
        let is_gap = |finding: &Finding| finding.rule.ends_with("-gap");
        let holds = match FAULTY.iter().find(|(faulty, _)| *faulty == name) {
            Some((_, known)) => causes == *known && !errors().any(is_gap),
            None if name == BANKED_THE_WRONG_WAY => {
                causes.is_empty() && errors().map(|finding| finding.rule).eq(["layer-mismatch"])
            }
            None => causes.is_empty() && errors().count() == 0,
        };
        tally.check(
            holds,
            format!("{name}: {} errors, causes {causes:?}", errors().count()),
        );
    }
    for (name, rule, words) in NOISY {
        let findings = Model::open(corpus.join(name))?.check(None);
        let errors = || {
            findings
                .iter()
                .filter(|finding| finding.severity == Severity::Error)
        };
        let is_named =
            errors().any(|finding| finding.rule == rule && finding.message.contains(words));
        let is_whole = errors().all(|finding| finding.rule != "not-evaluated");
        tally.check(
            is_named && is_whole,
            format!("{name}: checked to its end, with the error {rule} ({words})"),
        );
    }
    Ok(())
}
