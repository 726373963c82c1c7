//! Segments in a row, found by distance.

use super::starts::Starts;

/// A running sum that carries its rounding error along (Kahan), so that a million terms lose no
/// more than one.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sum {
    total: f64,
    excess: f64,
}

impl Sum {
    pub fn add(&mut self, term: f64) {
        let corrected = term - self.excess;
        let total = self.total + corrected;
        *self = Self {
            total,
            excess: (total - self.total) - corrected,
        };
    }

    pub fn total(self) -> f64 {
        self.total
    }
}

/// A segment with its range of distance.
#[derive(Debug, Clone)]
pub struct Segment<T> {
    pub start: f64,
    pub length: f64,
    /// The number of the instance that it was made from.
    pub instance: Option<u64>,
    pub geometry: T,
}

impl<T> Segment<T> {
    pub fn end(&self) -> f64 {
        self.start + self.length
    }

    /// How far into the segment `distance` is, kept within it.
    #[inline]
    fn offset(&self, distance: f64) -> f64 {
        (distance - self.start).max(0.0).min(self.length)
    }
}

#[derive(Debug, Clone)]
pub struct Chain<T> {
    segments: Vec<Segment<T>>,
    /// The positions in `links` of those that have a length, by ascending start.
    order: Vec<usize>,
    starts: Starts,
}

impl<T> Default for Chain<T> {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl<T> Chain<T> {
    /// Links that state their own starts.
    pub fn new(segments: Vec<Segment<T>>) -> Self {
        let mut order: Vec<usize> = (0..segments.len())
            .filter(|position| segments[*position].length > 0.0)
            .collect();
        if order.is_empty() && !segments.is_empty() {
            order.push(0);
        }
        order.sort_by(|a, b| segments[*a].start.total_cmp(&segments[*b].start));
        // A joint given as a sum and the same joint given as a number differ by rounding.
        let early = |start: f64| start - 4.0 * f64::EPSILON * start.abs();
        let starts = Starts::new(
            order
                .iter()
                .map(|position| early(segments[*position].start))
                .collect(),
        );
        Self {
            segments,
            order,
            starts,
        }
    }

    /// Links that each start where the one before ends.
    pub fn end_to_end(mut segments: Vec<Segment<T>>) -> Self {
        let mut distance = Sum::default();
        for segment in &mut segments {
            segment.start = distance.total();
            distance.add(segment.length);
        }
        Self::new(segments)
    }

    /// All links in the order given, those without length too.
    pub fn segments(&self) -> &[Segment<T>] {
        &self.segments
    }

    /// The link at `distance` and how far into it that is. At a joint the later link applies.
    /// Where there is none, one within `slack` serves with its nearest end.
    #[inline(always)]
    pub fn find(&self, distance: f64, tolerance: f64) -> Option<(&Segment<T>, f64)> {
        let started = match self.order.len() {
            0 => return None,
            1 => 1,
            _ => self.starts.count_up_to(distance),
        };
        let near = |rank| {
            self.ranked(rank).filter(|segment| {
                (segment.start - tolerance..=segment.end() + tolerance).contains(&distance)
            })
        };
        let found = near(started.wrapping_sub(1)).or_else(|| near(started))?;
        Some((found, found.offset(distance)))
    }

    #[inline]
    fn ranked(&self, rank: usize) -> Option<&Segment<T>> {
        self.segments.get(*self.order.get(rank)?)
    }

    /// Every start, and every end that no other link comes within `slack` of.
    pub fn joints(&self, tolerance: f64) -> impl Iterator<Item = f64> {
        self.order
            .iter()
            .enumerate()
            .flat_map(move |(rank, position)| {
                let segment = &self.segments[*position];
                let is_followed = self
                    .ranked(rank + 1)
                    .is_some_and(|next| next.start <= segment.end() + tolerance);
                [segment.start]
                    .into_iter()
                    .chain((!is_followed).then(|| segment.end()))
            })
    }
}
