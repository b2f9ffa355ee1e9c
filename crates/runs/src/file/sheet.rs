//! A workbook's sheet, as `motorbench-workbook` hands it over.

use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub name: String,
    /// A line for each row, with tabs between the cells.
    pub text: String,
    /// The hidden rows, by their numbers from 1.
    pub hidden_rows: Hidden,
    /// The hidden columns, by their indices from 0.
    pub hidden_columns: Hidden,
}

/// Rows or columns that a spreadsheet does not show.
#[derive(Clone, Debug, Default)]
pub struct Hidden(Vec<Range<usize>>);

impl FromIterator<Range<usize>> for Hidden {
    fn from_iter<T: IntoIterator<Item = Range<usize>>>(ranges: T) -> Self {
        let mut ranges = Vec::from_iter(ranges);
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|later, earlier| {
            let is_joined = later.start <= earlier.end;
            if is_joined {
                earlier.end = earlier.end.max(later.end);
            }
            is_joined
        });
        Self(ranges)
    }
}

impl Hidden {
    pub(super) fn contains(&self, place: usize) -> bool {
        let started = &self.0[..self.0.partition_point(|range| range.start <= place)];
        started.last().is_some_and(|range| range.contains(&place))
    }
}
