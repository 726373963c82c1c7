//! The segments of a curve: whether a report has a row in each, and in which one a departure begins.

use ifc_gauge_kernel::internal::{Entity, Record, Segment};
use ifc_gauge_kernel::{Curve, Model};

use super::right::Right;
use crate::judgement::{difference, metres};
use crate::protocol::{Point, Sample};

/// A row this near to a joint, in metres, shows nothing of the segment on either side.
const AT_A_JOINT: f64 = 0.005;

/// A segment with a length.
struct Stretch {
    layout: Layout,
    /// Counted from 1 within its layout.
    number: usize,
    from: f64,
    to: f64,
    instance: Option<u64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Horizontal,
    Vertical,
    Cant,
}

fn stretches(curve: &Curve) -> Vec<Stretch> {
    fn of<T>(layout: Layout, segments: &[Segment<T>]) -> impl Iterator<Item = Stretch> {
        let numbered = segments.iter().zip(1..).filter(|(it, _)| it.length > 0.0);
        numbered.map(move |(segment, number)| Stretch {
            layout,
            number,
            from: segment.start,
            to: segment.end(),
            instance: segment.instance,
        })
    }
    let line = curve.centreline();
    of(Layout::Horizontal, line.path.segments())
        .chain(of(Layout::Vertical, line.profile.segments()))
        .chain(of(Layout::Cant, line.cant.segments()))
        .collect()
}

impl Stretch {
    fn holds(&self, distance: f64) -> bool {
        self.from + AT_A_JOINT < distance && distance < self.to - AT_A_JOINT
    }

    /// Such as `horizontal segment 2 (CLOTHOID #31, from 120 m to 260 m)`.
    fn describe(&self, model: Option<&Model>) -> String {
        let layout = match self.layout {
            Layout::Horizontal => "horizontal",
            Layout::Vertical => "vertical",
            Layout::Cant => "cant",
        };
        let record = self.instance.and_then(|id| model?.record(id).ok());
        let kind = record.map_or(String::new(), |it| format!("{} #{}, ", kind(&it), it.id));
        let [from, to] = [self.from, self.to].map(millimetres);
        format!(
            "{layout} segment {} ({kind}from {from} to {to})",
            self.number
        )
    }
}

/// The type of a segment, in the words of its file.
fn kind(record: &Record) -> String {
    /// Segments wrap their curves only a few deep.
    const DEPTH: usize = 6;
    let inner = |record: &Record<'_>| -> Option<u64> {
        let names = [
            "DesignParameters",
            "CurveGeometry",
            "ParentCurve",
            "BasisCurve",
        ];
        names
            .into_iter()
            .find_map(|name| record.get(name)?.reference())
    };
    let mut record = record.clone();
    for _ in 0..DEPTH {
        match inner(&record).and_then(|id| record.model.record(id).ok()) {
            Some(next) if next.entity != Entity::Other => record = next,
            _ => break,
        }
    }
    let names = ["PredefinedType", "TransitionCurveType"];
    let stated = names
        .into_iter()
        .find_map(|name| record.enumeration(name).ok());
    stated.unwrap_or(record.entity.name()).to_owned()
}

fn millimetres(distance: f64) -> String {
    metres((distance * 1e3).round() / 1e3)
}

/// How a report falls short of the whole curve.
pub(super) enum Shortfall {
    /// It stops more than one of its own intervals from this end.
    End(f64),
    /// Its rows are too far apart to pass, as these words say.
    Sparse(String),
}

/// A report stands for the distances asked if it has a row in every segment that they reach, and no
/// gap wider than `widest`. `given` ascends.
pub(super) fn shortfall(given: &[f64], right: &Right, widest: f64) -> Option<Shortfall> {
    let [from, to] = right.range();
    let (first, last) = (*given.first()?, *given.last()?);
    let gaps = given.windows(2).map(|pair| (pair[1] - pair[0], pair[0]));
    let (gap, after) = gaps
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or((0.0, first));
    for (end, left) in [(to, to - last), (from, first - from)] {
        if left > gap + AT_A_JOINT {
            return Some(Shortfall::End(end));
        }
    }
    let is_skipped = |it: &Stretch| {
        right.asked.iter().any(|asked| it.holds(asked.distance))
            && !given.iter().any(|distance| it.holds(*distance))
    };
    let why = match stretches(right.curve.as_ref()?)
        .into_iter()
        .find(is_skipped)
    {
        Some(skipped) => format!("none lies in {}", skipped.describe(right.model.as_ref())),
        None if gap > widest + AT_A_JOINT => {
            let [from, to] = [after, after + gap].map(millimetres);
            format!("none lies between {from} and {to}")
        }
        None => return None,
    };
    Some(Shortfall::Sparse(why))
}

/// Where the first point that is off by more than `allowed` lies, as a part of a sentence.
pub(super) fn departure(
    expected: &[Sample],
    got: &[Sample],
    right: &Right,
    allowed: f64,
) -> Option<String> {
    let mut pairs: Vec<(&Sample, &Sample)> = expected.iter().zip(got).collect();
    pairs.sort_by(|a, b| a.0.distance.total_cmp(&b.0.distance));
    let off = |(index, (wanted, got)): (usize, &(&Sample, &Sample))| {
        Some((index, layout_off(&wanted.point, &got.point, allowed)?))
    };
    let (index, layout) = pairs.iter().enumerate().find_map(off)?;
    let distance = pairs[index].0.distance;
    let all = stretches(right.curve.as_ref()?);
    let at = |distance: f64| {
        let mut own = all.iter().filter(|it| it.layout == layout);
        let started = own.clone().rfind(|it| it.from <= distance + AT_A_JOINT);
        // A curve in space has its heights in its path.
        started
            .or(own.next())
            .or(all.iter().rfind(|it| it.from <= distance))
    };
    let (here, model) = (at(distance)?, right.model.as_ref());
    let Some(before) = index.checked_sub(1).map(|it| pairs[it].0.distance) else {
        return Some(format!(
            "it is off from the first row on, in {}",
            here.describe(model)
        ));
    };
    let mut words = format!(
        "the departure begins between {} and {}, in {}",
        millimetres(before),
        millimetres(distance),
        here.describe(model)
    );
    // A program that chains its segments carries an error at the end of one into the next.
    if let Some(earlier) = at(before).filter(|it| it.number != here.number) {
        words += &format!(" or at the end of {}", earlier.describe(model));
    }
    Some(words)
}

fn layout_off(wanted: &Point, got: &Point, allowed: f64) -> Option<Layout> {
    let apart =
        |value: fn(&Point) -> Option<f64>| difference(value(wanted), value(got)).unwrap_or(0.0);
    let (plan, height) = (apart(|it| it.x).hypot(apart(|it| it.y)), apart(|it| it.z));
    let cant = apart(|it| it.cant_left).max(apart(|it| it.cant_right));
    if plan.hypot(height) <= allowed {
        (cant > allowed).then_some(Layout::Cant)
    } else if plan > allowed || plan > height && height <= allowed {
        Some(Layout::Horizontal)
    } else {
        Some(Layout::Vertical)
    }
}
