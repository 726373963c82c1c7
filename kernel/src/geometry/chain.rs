//! Segments in a row, found by distance.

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
pub struct Link<T> {
    pub start: f64,
    pub length: f64,
    /// The number of the instance that it was made from.
    pub instance: Option<u64>,
    pub segment: T,
}

impl<T> Link<T> {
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
    links: Vec<Link<T>>,
    /// The starts, ascending, of the links that have a length, each with the link's position.
    starts: Vec<(f64, usize)>,
}

impl<T> Default for Chain<T> {
    fn default() -> Self {
        Self::new(Vec::new())
    }
}

impl<T> Chain<T> {
    /// Links that state their own starts.
    pub fn new(links: Vec<Link<T>>) -> Self {
        let has_length = links.iter().any(|link| link.length > 0.0);
        let used = links
            .iter()
            .enumerate()
            .filter(|(_, link)| link.length > 0.0 || !has_length);
        // A joint given as a sum and the same joint given as a number differ by rounding.
        let early = |start: f64| start - 4.0 * f64::EPSILON * start.abs();
        let mut starts: Vec<_> = used
            .map(|(position, link)| (early(link.start), position))
            .collect();
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { links, starts }
    }

    /// Links that each start where the one before ends.
    pub fn end_to_end(mut links: Vec<Link<T>>) -> Self {
        let mut distance = Sum::default();
        for link in &mut links {
            link.start = distance.total();
            distance.add(link.length);
        }
        Self::new(links)
    }

    /// All links in the order given, those without length too.
    pub fn links(&self) -> &[Link<T>] {
        &self.links
    }

    /// The link at `distance` and how far into it that is. At a joint the later link applies.
    /// Where there is none, one within `slack` serves with its nearest end.
    #[inline]
    pub fn find(&self, distance: f64, slack: f64) -> Option<(&Link<T>, f64)> {
        let started = self.starts.partition_point(|(start, _)| *start <= distance);
        let link = |rank: usize| {
            self.starts
                .get(rank)
                .map(|(_, position)| &self.links[*position])
        };
        let earlier = started
            .checked_sub(1)
            .and_then(link)
            .filter(|link| distance <= link.end() + slack);
        let found =
            earlier.or_else(|| link(started).filter(|link| distance >= link.start - slack))?;
        Some((found, found.offset(distance)))
    }

    /// Every start, and every end that no other link comes within `slack` of.
    pub fn joints(&self, slack: f64) -> impl Iterator<Item = f64> {
        self.starts
            .iter()
            .enumerate()
            .flat_map(move |(rank, (_, position))| {
                let link = &self.links[*position];
                let is_followed = self
                    .starts
                    .get(rank + 1)
                    .is_some_and(|(next, _)| *next <= link.end() + slack);
                [link.start]
                    .into_iter()
                    .chain((!is_followed).then(|| link.end()))
            })
    }
}
