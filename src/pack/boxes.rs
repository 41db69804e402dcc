//! Packs boxes without overlap, in their order.

use crate::support::geometry::{Point, Vector};
use crate::support::skyline::Skyline;

/// Components stay side by side, as their readers expect, unless stacking saves this part of the page.
const WORTH_STACKING: f64 = 0.15;

/// The top left corners for boxes of `sizes`, in the layout's frame.
pub(super) fn pack(sizes: &[Vector]) -> Vec<Point> {
    let total_width: f64 = sizes.iter().map(|size| size.x).sum();
    let in_a_row = stack(sizes, total_width + 1.0);
    if sizes.len() < 3 {
        return in_a_row;
    }
    // Area alone would favour long strips.
    let waste = |corners: &[Point]| {
        let page =
            corners.iter().zip(sizes).fold(Vector::zeros(), |page, (corner, size)| page.sup(&(corner.coords + size)));
        page.x * page.y * (page.x.max(1200.0) / page.y / 3.0).max(page.y / page.x / 1.5).max(1.0).powf(0.3)
    };
    let widest = sizes.iter().map(|size| size.x).fold(0.0, f64::max);
    let tries = if sizes.len() > 1000 { 6 } else { 24 };
    let widths = (0..tries).map(|step| widest * (total_width / widest).powf(f64::from(step) / f64::from(tries)) + 1.0);
    let stacked = widths.map(|width| stack(sizes, width)).min_by(|a, b| waste(a).total_cmp(&waste(b)));
    stacked.filter(|stacked| waste(stacked) < (1.0 - WORTH_STACKING) * waste(&in_a_row)).unwrap_or(in_a_row)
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
