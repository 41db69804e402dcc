//! The rows and columns of a table: which of them each cell takes, and how large they are.

use std::ops::Range;

use crate::diagram::read::picture::Fault;

/// Of columns, and of slots that cells take. Spans could otherwise ask for billions in a few bytes.
const MAX_SLOTS: usize = 1 << 20;

/// The columns and the rows of a cell.
pub(super) type Area = [Range<usize>; 2];

/// Puts each cell, given by its spans, into the first columns of its row that no cell above reaches into.
pub(super) fn arrange(rows: &[Vec<[usize; 2]>]) -> Result<Vec<Area>, Fault> {
    // For each column, the first row in which it is free.
    let mut free_from: Vec<usize> = Vec::new();
    let mut areas = Vec::new();
    let mut slots = 0;
    for (row, cells) in rows.iter().enumerate() {
        let mut column = 0;
        for &[width, height] in cells {
            let height = height.min(rows.len() - row);
            slots = width.saturating_mul(height).saturating_add(slots);
            if slots > MAX_SLOTS {
                return Err(Fault::Malformed(format!("its cells span more than {MAX_SLOTS} slots")));
            }
            while free_from.get(column).is_some_and(|&free| free > row) {
                column += 1;
            }
            free_from.resize(free_from.len().max(column + width), 0);
            free_from[column..column + width].iter_mut().for_each(|free| *free = (*free).max(row + height));
            areas.push([column..column + width, row..row + height]);
            column += width;
        }
    }
    Ok(areas)
}

/// Sizes of tracks (columns or rows) that give each range of them the room it needs.
pub(super) fn track_sizes(mut needs: Vec<(Range<usize>, f64)>, spacing: f64) -> Vec<f64> {
    let mut sizes = vec![0.0; needs.iter().map(|(tracks, _)| tracks.end).max().unwrap_or(0)];
    needs.sort_by_key(|(tracks, _)| tracks.len());
    for (tracks, need) in needs {
        let count = tracks.len() as f64;
        let lack = need - sizes[tracks.clone()].iter().sum::<f64>() - spacing * (count - 1.0);
        sizes[tracks].iter_mut().for_each(|size| *size += lack.max(0.0) / count);
    }
    sizes
}

/// The length of tracks with spacing before, between and after them.
pub(super) fn extent(sizes: &[f64], spacing: f64) -> f64 {
    sizes.iter().map(|size| size + spacing).sum::<f64>() + spacing
}

/// Where each track starts, and one more would, when together they fill `room`.
pub(super) fn track_starts(sizes: &[f64], spacing: f64, room: Range<f64>) -> Vec<f64> {
    let extra = (room.end - room.start - extent(sizes, spacing)) / sizes.len() as f64;
    let mut starts = vec![room.start + spacing];
    for size in sizes {
        starts.push(starts[starts.len() - 1] + (size + extra).max(0.0) + spacing);
    }
    starts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_step_around_those_from_above() {
        let areas = arrange(&[vec![[1, 1], [1, 9], [1, 1]], vec![[1, 1], [2, 1]]]).unwrap();
        assert_eq!(areas[1], [1..2, 0..2]);
        assert_eq!(areas[4], [2..4, 1..2]);
    }

    #[test]
    fn a_spanning_cell_adds_only_what_is_lacking() {
        assert_eq!(track_sizes(vec![(0..2, 52.0), (0..1, 10.0), (1..2, 30.0)], 2.0), [15.0, 35.0]);
    }
}
