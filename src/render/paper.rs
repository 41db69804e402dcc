//! A drawing on the page of PDF or PostScript, in points with y growing upwards.

use resvg::usvg;

use super::areas::{self, Shape};
use super::markup::as_uri;
use super::picture::{Kept, Picture};
use super::viewport::Viewport;
use crate::diagram::Diagram;
use crate::error::{Error, Warning};
use crate::pack::Drawing;
use crate::support::geometry::{Point, Rect, Vector};

/// What dot leaves around a drawing on paper, unless the graph has a `margin`.
pub(super) const PRINT_MARGIN: f64 = 36.0;
/// Links are rectangles here, so that of an edge is a chain of them, each about this thin.
const LINK_THICKNESS: f64 = 8.0;

pub(super) struct Paper {
    pub tree: usvg::Tree,
    pub warnings: Vec<Warning>,
    pub size: Vector,
    /// Where the tree belongs.
    pub frame: Rect,
    /// Of those that overlap, the later counts.
    pub links: Vec<(Rect, String)>,
}

impl Paper {
    pub fn new(diagram: &Diagram, drawing: &Drawing, default_margin: f64, kept: Kept) -> Result<Self, Error> {
        let Picture { tree, warnings } = Picture::new(diagram, drawing, kept)?;
        // A `dpi` has scaled the SVG, but does not change the size on paper.
        let size = Vector::new(tree.size().width().into(), tree.size().height().into()) * 72.0
            / diagram.page.dpi.unwrap_or(72.0);
        // A margin that the graph asks for is part of the SVG.
        let margin = Vector::repeat(if diagram.page.margin.is_some() { 0.0 } else { default_margin });
        let frame = Rect { min: margin.into(), max: (margin + size).into() };

        let viewport = Viewport::new(&diagram.page, drawing.size);
        let on_paper = |point| {
            let on_page = viewport.on_page(point);
            Point::new(frame.min.x + on_page.x, frame.max.y - on_page.y)
        };
        let mut links = Vec::new();
        for area in areas::find(diagram, drawing).into_iter().rev() {
            let Some(address) = &area.link.address else { continue };
            let boxes = rectangles(area.shape).into_iter();
            links.extend(boxes.map(|area| (Rect::spanning(on_paper(area.min), on_paper(area.max)), as_uri(address))));
        }
        Ok(Self { tree, warnings, size: size + 2.0 * margin, frame, links })
    }
}

fn rectangles(shape: Shape) -> Vec<Rect> {
    match shape {
        Shape::Rectangle(frame) => vec![frame],
        Shape::Polygon(corners) => corners
            .into_iter()
            .map(|corner| Rect::spanning(corner, corner))
            .reduce(|a, b| a.union(&b))
            .into_iter()
            .collect(),
        Shape::Band { line, width } => {
            let mut chain: Vec<Rect> = Vec::new();
            for piece in line.windows(2).map(|ends| Rect::spanning(ends[0], ends[1]).grown(width / 2.0)) {
                match chain.last_mut() {
                    Some(last) if last.union(&piece).size().min() <= width + LINK_THICKNESS => {
                        *last = last.union(&piece)
                    }
                    _ => chain.push(piece),
                }
            }
            chain
        }
    }
}
