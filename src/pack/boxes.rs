//! Packs boxes without overlap, in their order: side by side if that page can be read, and else row by row.

use crate::level::{FEWEST_IN_A_BLOCK, Screen};
use crate::support::geometry::{Point, Vector};

/// How many lengths of rows are tried.
const TRIES: u32 = 24;

/// The top left corners for boxes of `sizes`, in the layout's frame. The boxes that `is_loose` marks form a
/// block, if they are many.
pub(super) fn pack(sizes: &[Vector], is_loose: &[bool], screen: Screen) -> Vec<Point> {
    let (loose, mut others): (Vec<_>, Vec<_>) = (0..sizes.len()).partition(|&index| is_loose[index]);
    if loose.len() < FEWEST_IN_A_BLOCK {
        return arranged(sizes, screen);
    }
    let loose_sizes: Vec<_> = loose.iter().map(|&index| sizes[index]).collect();
    let in_block = block(&loose_sizes, screen);
    // The block takes the place of its first node.
    let place = others.partition_point(|&index| index < loose[0]);
    let mut outer: Vec<_> = others.iter().map(|&index| sizes[index]).collect();
    outer.insert(place, extent(&in_block, &loose_sizes));
    others.insert(place, loose[0]);
    let mut corners = vec![Point::origin(); sizes.len()];
    others.into_iter().zip(arranged(&outer, screen)).for_each(|(index, corner)| corners[index] = corner);
    let origin = corners[loose[0]].coords;
    loose.into_iter().zip(in_block).for_each(|(index, corner)| corners[index] = corner + origin);
    corners
}

fn extent(corners: &[Point], sizes: &[Vector]) -> Vector {
    corners.iter().zip(sizes).fold(Vector::zeros(), |page, (corner, size)| page.sup(&(corner.coords + size)))
}

/// A table that is filled row by row, with each box in the middle of its cell.
fn block(sizes: &[Vector], screen: Screen) -> Vec<Point> {
    let mean = sizes.iter().sum::<Vector>() / sizes.len() as f64;
    let rows = (sizes.len() as f64 * mean.x / mean.y / screen.aspect).sqrt().round().max(1.0) as usize;
    let columns = sizes.len().div_ceil(rows);
    let (mut widths, mut heights) = (vec![0.0f64; columns], vec![0.0f64; rows]);
    for (index, size) in sizes.iter().enumerate() {
        widths[index % columns] = widths[index % columns].max(size.x);
        heights[index / columns] = heights[index / columns].max(size.y);
    }
    let middles = |lengths: Vec<f64>| -> Vec<f64> {
        lengths
            .into_iter()
            .scan(0.0, |end, length| Some(std::mem::replace(end, *end + length) + length / 2.0))
            .collect()
    };
    let (x, y) = (middles(widths), middles(heights));
    sizes
        .iter()
        .enumerate()
        .map(|(index, size)| Point::new(x[index % columns], y[index / columns]) - size / 2.0)
        .collect()
}

fn arranged(sizes: &[Vector], screen: Screen) -> Vec<Point> {
    let total_width: f64 = sizes.iter().map(|size| size.x).sum();
    let in_a_row = in_rows(sizes, f64::INFINITY);
    if total_width <= screen.readable && !screen.is_asked_for {
        return in_a_row;
    }
    let span = |corners: &[Point]| screen.span(extent(corners, sizes).x, extent(corners, sizes).y);
    let widest = sizes.iter().map(|size| size.x).fold(1.0, f64::max);
    let lengths = (0..TRIES).rev().map(|step| widest * (total_width / widest).powf(f64::from(step) / f64::from(TRIES)));
    let wrapped = lengths.map(|length| in_rows(sizes, length + 1.0));
    wrapped.fold(in_a_row, |best, next| if span(&next) < span(&best) { next } else { best })
}

/// Fills rows of at most `length`, with the tops of each row in line.
fn in_rows(sizes: &[Vector], length: f64) -> Vec<Point> {
    let (mut next, mut bottom) = (Point::origin(), 0.0f64);
    let place = |size: &Vector| {
        let corner = if next.x + size.x > length { Point::new(0.0, bottom) } else { next };
        (next, bottom) = (corner + Vector::new(size.x, 0.0), bottom.max(corner.y + size.y));
        corner
    };
    sizes.iter().map(place).collect()
}
