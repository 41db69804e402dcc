//! Where the drawing lies on the page: `pad`, `margin`, `size` and landscape.

use crate::diagram::Page;
use crate::support::geometry::{Point, Vector};

/// Lengths are in points on the page, before any `dpi`.
pub(super) struct Viewport {
    pub size: Vector,
    pub zoom: f64,
    landscape: bool,
    /// Where the drawing's origin lands.
    origin: Point,
}

impl Viewport {
    pub fn new(page: &Page, drawing: Vector) -> Self {
        let padded = (drawing + 2.0 * page.pad).sup(&Vector::repeat(1.0));
        let turned = if page.landscape { padded.yx() } else { padded };
        let (zoom, margin) = (Self::zoom(page, padded), page.margin.unwrap_or_default());
        let corner = if page.landscape { Vector::new(page.pad.y, padded.x - page.pad.x) } else { page.pad };
        let origin = Point::from(margin + corner * zoom);
        Self { size: turned * zoom + 2.0 * margin, zoom, landscape: page.landscape, origin }
    }

    /// As in dot, `size` applies before the drawing is turned.
    pub fn zoom(page: &Page, drawing: Vector) -> f64 {
        let fit = page.size.map_or(1.0, |size| size.component_div(&drawing.sup(&Vector::repeat(1.0))).min());
        if page.grows { fit } else { fit.min(1.0) }
    }

    pub fn on_page(&self, point: Point) -> Point {
        self.origin + self.zoom * if self.landscape { Vector::new(point.y, -point.x) } else { point.coords }
    }
}
