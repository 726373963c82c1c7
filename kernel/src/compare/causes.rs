//! One mistake that accounts for a whole departure in height, cant or stationing.

use super::designed::Quantity;
use crate::file::words;

/// `values` are the design's and the export's at every probe, and `worst` is how far they differ at most.
pub(super) fn cause(
    quantity: Quantity,
    values: &[[f64; 2]],
    worst: f64,
    tolerance: f64,
) -> Option<String> {
    let allowed = tolerance.max(1e-3).min(worst / 10.0);
    let explains = |factor: f64, offset: f64| {
        let mut left = values
            .iter()
            .map(|[design, export]| ((export - offset) / factor - design).abs());
        left.all(|it| it <= allowed)
    };
    let [design, export] = *values.first()?;
    if quantity == Quantity::Cant {
        // An export with hardly any cant fits every small design when it is scaled.
        let largest = values.iter().map(|it| it[0].abs()).fold(0.0, f64::max);
        let mistakes = [
            (1e3, "the cant is in millimetres where metres are declared"),
            (1e-3, "the cant is a thousandth of the design's"),
            (-1.0, "the cant raises the wrong rail"),
        ];
        let found = mistakes.into_iter().find(|(by, _)| explains(*by, 0.0));
        return found
            .filter(|_| largest > 10.0 * allowed)
            .map(|(_, words)| words.into());
    }
    let offset = export - design;
    let subject = match quantity {
        Quantity::Height => "it lies",
        _ => "its stations are",
    };
    explains(1.0, offset).then(|| {
        let way = if offset > 0.0 { "higher" } else { "lower" };
        format!("{subject} {} {way} everywhere", words::length(offset.abs()))
    })
}
