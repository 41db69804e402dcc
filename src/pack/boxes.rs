//! Packs boxes without overlap, in their order.

use crate::level::{FEWEST_IN_A_BLOCK, Screen};
use crate::support::geometry::{Point, Vector};
use crate::support::skyline::Skyline;

/// Components stay side by side, as their readers expect, unless stacking saves this part of the page.
const WORTH_STACKING: f64 = 0.15;
/// The same for a page that is larger than a screen anyway.
const WORTH_FOLDING: f64 = 0.03;

/// The top left corners for boxes of `sizes`, in the layout's frame. With a `screen` to fold towards,
/// the many boxes that `is_loose` marks form a block, and a large page takes the screen's shape.
pub(super) fn pack(sizes: &[Vector], is_loose: &[bool], screen: Option<Screen>) -> Vec<Point> {
    let (loose, mut others): (Vec<_>, Vec<_>) = (0..sizes.len()).partition(|&index| is_loose[index]);
    let Some(screen) = screen.filter(|_| loose.len() >= FEWEST_IN_A_BLOCK) else { return arranged(sizes, screen) };
    let loose_sizes: Vec<_> = loose.iter().map(|&index| sizes[index]).collect();
    let in_block = block(&loose_sizes, screen);
    // The block takes the place of its first node.
    let place = others.partition_point(|&index| index < loose[0]);
    let mut outer: Vec<_> = others.iter().map(|&index| sizes[index]).collect();
    outer.insert(place, extent(&in_block, &loose_sizes));
    others.insert(place, loose[0]);
    let mut corners = vec![Point::origin(); sizes.len()];
    others.into_iter().zip(arranged(&outer, Some(screen))).for_each(|(index, corner)| corners[index] = corner);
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

fn arranged(sizes: &[Vector], screen: Option<Screen>) -> Vec<Point> {
    let total_width: f64 = sizes.iter().map(|size| size.x).sum();
    let in_a_row = stack(sizes, total_width + 1.0);
    let screen = screen.filter(|screen| total_width > screen.widest_plain);
    if sizes.len() < if screen.is_some() { 2 } else { 3 } {
        return in_a_row;
    }
    let waste = |corners: &[Point]| match (extent(corners, sizes), screen) {
        (page, Some(screen)) => screen.cost(page.x, page.y).exp(),
        // Area alone would favour long strips.
        (page, None) => {
            page.x * page.y * (page.x / page.y.max(400.0) / 3.0).max(page.y / page.x / 1.5).max(1.0).powf(0.3)
        }
    };
    let widest = sizes.iter().map(|size| size.x).fold(0.0, f64::max);
    let tries = if sizes.len() > 1000 { 6 } else { 24 };
    let widths = (0..tries).map(|step| widest * (total_width / widest).powf(f64::from(step) / f64::from(tries)) + 1.0);
    let area: f64 = sizes.iter().map(|size| size.x * size.y).sum();
    let fitting = screen.map(|screen| (1.05 * area * screen.aspect).sqrt().max(widest + 1.0));
    let stacked = widths.chain(fitting).map(|width| stack(sizes, width)).min_by(|a, b| waste(a).total_cmp(&waste(b)));
    let worth = if screen.is_some() { WORTH_FOLDING } else { WORTH_STACKING };
    stacked.filter(|stacked| waste(stacked) < (1.0 - worth) * waste(&in_a_row)).unwrap_or(in_a_row)
}

/// Puts each box in turn as high as it goes on a page of `width`.
fn stack(sizes: &[Vector], width: f64) -> Vec<Point> {
    // Among many boxes, only the place after the last one and the start of a new row are tried.
    let thorough = sizes.len() <= 200;
    let (mut skyline, mut after_last) = (Skyline::default(), 0.0);
    let place = |size: &Vector| {
        let steps = skyline.steps().take(if thorough { usize::MAX } else { 0 });
        let lefts = [after_last, 0.0].into_iter().chain(steps).filter(|left| left + size.x <= width);
        let corners = lefts
            .take(if thorough { usize::MAX } else { 1 })
            .map(|left| Point::new(left, skyline.height(left, left + size.x)));
        let corner = corners.min_by(|a, b| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x))).unwrap_or_default();
        after_last = corner.x + size.x;
        skyline.set(corner.x, after_last, corner.y + size.y);
        corner
    };
    sizes.iter().map(place).collect()
}
