//! Coordinates that were rounded when the file was written, and the small gaps that they leave.

use crate::file::{Entity, Finding, Model, code};

/// Nobody rounds an alignment more coarsely than this, in metres.
const COARSEST: f64 = 0.0101;
/// With more decimals than this, any number of a national grid looks rounded.
const MOST_DECIMALS: i32 = 7;

impl Model {
    /// The step in metres that the file's points are rounded to, if that accounts for several
    /// of the gaps among `findings`.
    #[doc(hidden)]
    pub fn rounding(&self, findings: &[Finding]) -> Option<f64> {
        let metres = self.project().ok()?.units.metres;
        let step = |decimals: i32| metres * 10f64.powi(-decimals);
        let is_gap =
            |finding: &&Finding| [code::POSITION_GAP, code::HEIGHT_GAP].contains(&finding.rule);
        let gaps = findings.iter().filter(is_gap).filter_map(|finding| {
            let start = self.stated_start(finding.entity?, finding.rule == code::HEIGHT_GAP)?;
            let fits = |decimals: &i32| start.iter().all(|value| is_rounded(*value, *decimals));
            Some(((0..=MOST_DECIMALS).find(fits), finding.size?))
        });
        let gaps: Vec<(Option<i32>, f64)> = gaps.collect();
        // Most numbers need all the decimals, and the others happen to end in 0.
        let needing = |decimals: &i32| {
            gaps.iter()
                .filter(|(needed, _)| *needed == Some(*decimals))
                .count()
        };
        let decimals = (0..=MOST_DECIMALS)
            .filter(|decimals| step(*decimals) <= COARSEST)
            .max_by_key(needing)?;
        let is_explained = |(needed, gap): &&(Option<i32>, f64)| {
            needed.is_some_and(|needed| needed <= decimals) && *gap <= 2.0 * step(decimals)
        };
        let explained = gaps.iter().filter(is_explained).count();
        (explained >= 2 && 4 * needing(&decimals) >= gaps.len()).then(|| step(decimals))
    }

    /// The coordinates or the height that a segment of any kind starts at, as they are written.
    fn stated_start(&self, id: u64, is_height: bool) -> Option<Vec<f64>> {
        let segment = self.record(id).ok()?;
        if let Ok(height) = segment.number("StartHeight") {
            return Some(vec![height]);
        }
        let point = segment
            .entity("StartPoint", Entity::IfcCartesianPoint)
            .or_else(|_| {
                segment
                    .entity("Placement", Entity::IfcPlacement)?
                    .entity("Location", Entity::IfcCartesianPoint)
            });
        let coordinates = point.ok()?.numbers("Coordinates").ok()?;
        Some(coordinates.get(usize::from(is_height)..2)?.to_vec())
    }
}

fn is_rounded(value: f64, decimals: i32) -> bool {
    let scaled = value * 10f64.powi(decimals);
    (scaled - scaled.round()).abs() <= 4.0 * f64::EPSILON * scaled.abs()
}
