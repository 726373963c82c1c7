//! Searching the ascending starts of intervals.

/// Starts, with a table of equal cells that narrows each binary search to one cell's worth.
///
/// That is a step or two where the intervals are of like size, and never more than searching them all.
#[derive(Debug, Clone)]
pub(crate) struct Starts {
    /// Padded with infinities, so that every search has the same length and no branch to guess.
    starts: Vec<f64>,
    first: f64,
    cells_per_unit: f64,
    /// How many starts lie in earlier cells.
    before_cell: Vec<u32>,
    most_in_a_cell: usize,
}

impl Starts {
    pub fn new(starts: Vec<f64>) -> Self {
        let (first, last) = starts
            .first()
            .zip(starts.last())
            .map_or((0.0, 0.0), |(first, last)| (*first, *last));
        let cells = 2 * starts.len() + 1;
        let cells_per_unit = cells as f64 / (last - first);
        let mut table = Self {
            starts,
            first,
            cells_per_unit,
            before_cell: vec![0; cells],
            most_in_a_cell: 0,
        };
        let mut counts = vec![0; cells];
        table
            .starts
            .iter()
            .for_each(|start| counts[table.cell(*start)] += 1);
        let mut total = 0;
        for (before, count) in table.before_cell.iter_mut().zip(counts) {
            *before = total;
            total += count;
            table.most_in_a_cell = table.most_in_a_cell.max(count as usize);
        }
        table
            .starts
            .extend(std::iter::repeat_n(f64::INFINITY, table.most_in_a_cell));
        table
    }

    /// Never falls as the distance grows, which is all that the search relies on.
    #[inline]
    fn cell(&self, distance: f64) -> usize {
        (((distance - self.first) * self.cells_per_unit) as u32 as usize)
            .min(self.before_cell.len() - 1)
    }

    /// How many starts are at or before `distance`.
    #[inline]
    pub fn count_up_to(&self, distance: f64) -> usize {
        let before = self.before_cell[self.cell(distance)] as usize;
        before
            + self.starts[before..before + self.most_in_a_cell]
                .partition_point(|start| *start <= distance)
    }
}

#[cfg(test)]
proptest::proptest! {
    #[test]
    fn the_cell_table_counts_as_a_plain_search_does(mut starts in proptest::collection::vec(-20..20i32, 1..30), at in -45..45i32) {
        starts.sort_unstable();
        let (starts, at): (Vec<f64>, _) = (starts.into_iter().map(|start| f64::from(start).powi(3)).collect(), (0.5 * f64::from(at)).powi(3));
        let plain = starts.iter().filter(|start| **start <= at).count();
        assert_eq!(Starts::new(starts).count_up_to(at), plain);
    }
}
