//! Segments in a row, found by distance.

use crate::numerics::{Starts, Sum};

/// A segment with its range of distance.
#[derive(Debug, Clone)]
pub struct Segment<T> {
    /// The distance at its start, in metres.
    pub start: f64,
    /// In metres.
    pub length: f64,
    /// The number of the instance that it was made from.
    pub instance: Option<u64>,
    /// Its shape, by distance from its start.
    pub geometry: T,
}

impl<T> Segment<T> {
    /// A segment of that length, whose start a [`Chain`] will set.
    pub(crate) fn of_length(length: f64, instance: Option<u64>, geometry: T) -> Self {
        Self {
            start: 0.0,
            length,
            instance,
            geometry,
        }
    }

    /// The distance at its end.
    pub fn end(&self) -> f64 {
        self.start + self.length
    }

    /// How far into the segment `distance` is, kept within it.
    #[inline]
    fn offset(&self, distance: f64) -> f64 {
        (distance - self.start).max(0.0).min(self.length)
    }
}

/// A joint given as a sum and the same joint given as a number differ by rounding.
fn early(distance: f64) -> f64 {
    distance - 4.0 * f64::EPSILON * distance.abs()
}

/// Segments by distance. Where several overlap, the one that started last applies.
#[derive(Debug, Clone)]
pub struct Chain<T> {
    segments: Vec<Segment<T>>,
    /// The distance from which each segment applies, ascending, and its position in `segments`.
    order: Vec<(f64, usize)>,
    starts: Starts,
}

impl<T> Default for Chain<T> {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl<T> Chain<T> {
    /// Segments that state their own starts.
    pub(crate) fn new(segments: Vec<Segment<T>>) -> Self {
        let mut by_start: Vec<usize> = (0..segments.len())
            .filter(|position| segments[*position].length > 0.0)
            .collect();
        if by_start.is_empty() && !segments.is_empty() {
            by_start.push(0);
        }
        by_start.sort_by(|a, b| segments[*a].start.total_cmp(&segments[*b].start));
        let end = |position: &usize| segments[*position].end();
        let (mut order, mut unfinished) = (Vec::new(), Vec::new());
        for next in by_start.into_iter().map(Some).chain([None]) {
            let start = next.map_or(f64::MAX, |position| segments[position].start);
            // After a segment that lies inside another, the outer one applies again.
            while let Some(reached) = unfinished.last().map(end).filter(|end| *end < early(start)) {
                unfinished.pop();
                while unfinished
                    .pop_if(|outer| early(end(outer)) <= reached)
                    .is_some()
                {}
                order.extend(unfinished.last().map(|outer| (reached, *outer)));
            }
            order.extend(next.map(|position| (start, position)));
            unfinished.extend(next);
        }
        let starts = Starts::new(order.iter().map(|(start, _)| early(*start)).collect());
        Self {
            segments,
            order,
            starts,
        }
    }

    /// Segments that each start where the one before ends.
    pub(crate) fn end_to_end(mut segments: Vec<Segment<T>>) -> Self {
        let mut distance = Sum::default();
        for segment in &mut segments {
            segment.start = distance.total();
            distance.add(segment.length);
        }
        Self::new(segments)
    }

    /// The chain with a hole in place of each segment that `is_kept` rejects.
    pub(crate) fn filtered(mut self, is_kept: impl Fn(&Segment<T>) -> bool) -> Self {
        self.segments.retain(is_kept);
        Self::new(self.segments)
    }

    /// All segments in the order given, those without length too.
    pub fn segments(&self) -> &[Segment<T>] {
        &self.segments
    }

    /// The segment at `distance` and how far into it that is. At a joint the later one applies.
    /// Where there is none, one within `tolerance` serves with its nearest end.
    #[inline(always)]
    pub fn find(&self, distance: f64, tolerance: f64) -> Option<(&Segment<T>, f64)> {
        let started = match self.order.len() {
            0 => return None,
            1 => 1,
            _ => self.starts.count_up_to(distance),
        };
        let near = |rank: usize| {
            self.segments
                .get(self.order.get(rank)?.1)
                .filter(|segment| {
                    (segment.start - tolerance..=segment.end() + tolerance).contains(&distance)
                })
        };
        let found = near(started.wrapping_sub(1)).or_else(|| near(started))?;
        Some((found, found.offset(distance)))
    }

    /// Every distance from which a segment applies, and every end that no other comes within
    /// `tolerance` of.
    pub fn joints(&self, tolerance: f64) -> impl Iterator<Item = f64> {
        self.order
            .iter()
            .enumerate()
            .flat_map(move |(rank, (start, position))| {
                let end = self.segments[*position].end();
                let next = self.order.get(rank + 1);
                let is_followed = next.is_some_and(|(next, _)| *next <= end + tolerance);
                [*start].into_iter().chain((!is_followed).then_some(end))
            })
    }
}
