//! Whether triangles in a plane cover a region, and no more. Lines across the region show where they differ.

use glam::DVec2;

use crate::vector::off_segment;

/// About how often lines may cross triangles in a search for a hole, and the most lines.
const CROSSINGS: f64 = 200_000.0;
const LINES: f64 = 509.0;

/// So many of the longest differences are measured.
const MEASURED: usize = 6;

pub(super) type Triangle = [DVec2; 3];

/// A place, and its distance from what should be there.
pub(super) type Miss = (DVec2, f64);

#[derive(Default)]
pub(super) struct Differences {
    /// The place of the region that is farthest from any triangle.
    pub uncovered: Option<Miss>,
    /// The place of a triangle that is farthest outside the region.
    pub excess: Option<Miss>,
}

/// The region is inside the first of the polygons `rims`, and outside the others. Differences within `slack` do not count.
/// `repeated` is the area that is among the triangles twice, on either side of a seam.
pub(super) fn compare(
    triangles: &[Triangle],
    repeated: f64,
    rims: &[Vec<DVec2>],
    slack: f64,
) -> Differences {
    let edges: Vec<[DVec2; 2]> = rims.iter().flat_map(|rim| sides(rim)).collect();
    let heights = edges.iter().map(|edge| edge[0].y);
    let (low, high) = (
        heights.clone().fold(f64::INFINITY, f64::min),
        heights.fold(f64::NEG_INFINITY, f64::max),
    );
    if low >= high {
        return Differences::default();
    }
    let count = line_count(triangles, area(triangles) - repeated, rims, high - low);
    let spacing = (high - low) / count as f64;
    // Off the middle, where the diagonals of a quadrilateral would meet.
    let first = low + 0.382 * spacing;
    let mut lines: Vec<Vec<[f64; 2]>> = vec![Vec::new(); count];
    for triangle in triangles {
        let [a, b, c] = by_height(*triangle);
        let mut line = ((a.y - first) / spacing).ceil().max(0.0) as usize;
        while line < count && first + line as f64 * spacing < c.y {
            let y = first + line as f64 * spacing;
            let (long, short) = (
                crossing(a, c, y),
                if y < b.y {
                    crossing(a, b, y)
                } else {
                    crossing(b, c, y)
                },
            );
            lines[line].push([long.min(short), long.max(short)]);
            line += 1;
        }
    }
    let (mut bare, mut outside) = (Vec::new(), Vec::new());
    for (line, mut covered) in lines.into_iter().enumerate() {
        let y = first + line as f64 * spacing;
        let crossed = edges.iter().filter(|[a, b]| (a.y <= y) != (b.y <= y));
        let mut borders: Vec<f64> = crossed.map(|&[a, b]| crossing(a, b, y)).collect();
        borders.sort_by(f64::total_cmp);
        let inside = borders.as_chunks::<2>().0;
        merge(&mut covered, slack);
        let middle = |[from, to]: [f64; 2]| {
            (to - from > 2.0 * slack).then(|| (DVec2::new((from + to) / 2.0, y), to - from))
        };
        bare.extend(without(inside, &covered).into_iter().filter_map(middle));
        outside.extend(without(&covered, inside).into_iter().filter_map(middle));
    }
    let off_rims = |place| {
        edges.iter().fold(f64::INFINITY, |least, edge| {
            least.min(off_edge(place, edge))
        })
    };
    let off_triangles = |place: DVec2| match triangles {
        [] => off_rims(place),
        _ => triangles.iter().fold(f64::INFINITY, |least, triangle| {
            nearer(place, triangle, least)
        }),
    };
    Differences {
        uncovered: farthest(bare, off_triangles, slack),
        excess: farthest(outside, off_rims, slack),
    }
}

/// A few lines through each triangle, and as many as can be afforded if the areas say that something is amiss.
fn line_count(triangles: &[Triangle], area: f64, rims: &[Vec<DVec2>], height: f64) -> usize {
    let mut per_line = 1.0;
    for &[a, b, c] in triangles {
        per_line += (a.y.max(b.y).max(c.y) - a.y.min(b.y).min(c.y)) / height;
    }
    let mut areas = rims
        .iter()
        .map(|rim| sides(rim).map(|[a, b]| a.perp_dot(b)).sum::<f64>().abs() / 2.0);
    let wanted = areas.next().unwrap_or(0.0) - areas.sum::<f64>();
    let few = 2.0 * triangles.len() as f64;
    let crossings = if (area - wanted).abs() <= 1e-7 * wanted {
        few
    } else {
        few.max(CROSSINGS)
    };
    (crossings / per_line).clamp(3.0, LINES) as usize
}

pub(super) fn area(triangles: &[Triangle]) -> f64 {
    let twice =
        |[a, b, c]: &Triangle| ((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)).abs();
    triangles.iter().map(twice).sum::<f64>() / 2.0
}

fn sides(polygon: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> {
    (0..polygon.len()).map(|n| [polygon[n], polygon[(n + 1) % polygon.len()]])
}

fn by_height([a, b, c]: Triangle) -> Triangle {
    let (a, b) = if a.y <= b.y { (a, b) } else { (b, a) };
    match (c.y < a.y, c.y < b.y) {
        (true, _) => [c, a, b],
        (_, true) => [a, c, b],
        _ => [a, b, c],
    }
}

fn crossing(from: DVec2, to: DVec2, y: f64) -> f64 {
    let share = if from.y == to.y {
        0.0
    } else {
        (y - from.y) / (to.y - from.y)
    };
    from.x + (to.x - from.x) * share.clamp(0.0, 1.0)
}

fn merge(intervals: &mut Vec<[f64; 2]>, slack: f64) {
    intervals.sort_by(|a, b| a[0].total_cmp(&b[0]));
    intervals.dedup_by(|later, earlier| {
        let joins = later[0] <= earlier[1] + slack;
        if joins {
            earlier[1] = earlier[1].max(later[1]);
        }
        joins
    });
}

/// What is left of some intervals without others. Both are in order.
fn without(intervals: &[[f64; 2]], others: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut left = Vec::new();
    for &[mut from, to] in intervals {
        let ahead = &others[others.partition_point(|other| other[1] <= from)..];
        for other in ahead.iter().take_while(|other| other[0] < to) {
            left.push([from, other[0]]);
            from = other[1];
        }
        left.push([from, to]);
    }
    left
}

fn off_edge(place: DVec2, [from, to]: &[DVec2; 2]) -> f64 {
    off_segment(place.extend(0.0), from.extend(0.0), to.extend(0.0))
}

/// The distance of a place from a triangle that it is not in, or `least` if that is less.
fn nearer(place: DVec2, triangle @ [a, b, c]: &Triangle, least: f64) -> f64 {
    let is_far = |at: f64, a: f64, b: f64, c: f64| {
        at + least < a.min(b).min(c) || at - least > a.max(b).max(c)
    };
    if is_far(place.x, a.x, b.x, c.x) || is_far(place.y, a.y, b.y, c.y) {
        return least;
    }
    sides(triangle).fold(least, |least, side| least.min(off_edge(place, &side)))
}

/// `places` have the length of their stretch of line, which a sliver along the line makes look large.
fn farthest(mut places: Vec<Miss>, distance: impl Fn(DVec2) -> f64, slack: f64) -> Option<Miss> {
    places.sort_by(|a, b| b.1.total_cmp(&a.1));
    let spread = places
        .iter()
        .step_by(places.len().div_ceil(MEASURED).max(1));
    let measured = places
        .iter()
        .take(MEASURED)
        .chain(spread)
        .map(|&(place, _)| (place, distance(place)));
    measured
        .filter(|miss| miss.1 > slack)
        .max_by(|a, b| a.1.total_cmp(&b.1))
}
