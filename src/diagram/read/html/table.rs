//! Measures and draws the tables of HTML-like labels.

use std::sync::Arc;

use super::grid::{self, Area};
use crate::diagram::look::Surface;
use crate::diagram::marks::{Anchor, corners};
use crate::diagram::read::image_scale::Scale;
use crate::diagram::read::picture::{Fault, Picture};
use crate::diagram::read::text::{Paragraph, aligned};
use crate::diagram::{Figure, Image, Justify, Link, Mark, Paint, Pen};
use crate::support::geometry::{Point, Rect, Vector};

/// What a label or a cell holds.
pub(in crate::diagram) enum Content {
    Text(Paragraph),
    Table(Box<Table>),
}

impl Content {
    pub fn size(&self) -> Vector {
        match self {
            Self::Text(paragraph) => paragraph.size(),
            Self::Table(table) => table.size,
        }
    }

    /// Text is justified between the sides of `frame`; a table fills it.
    pub fn draw(self, frame: Rect, justify: Justify, picture: &mut Picture) {
        match self {
            Self::Text(paragraph) => paragraph.draw(frame, justify, &mut picture.marks),
            Self::Table(table) => table.draw(frame, picture),
        }
    }
}

pub(in crate::diagram) struct Table {
    pub size: Vector,
    properties: Properties,
    spacing: f64,
    cells: Vec<(Cell, Area)>,
    /// The widths of the columns and the heights of the rows.
    tracks: [Vec<f64>; 2],
    ruled_rows: Vec<bool>,
}

pub(super) struct Row {
    pub cells: Vec<Cell>,
    /// Whether a rule follows it.
    pub ruled: bool,
}

pub(super) struct Cell {
    pub properties: Properties,
    pub padding: f64,
    /// In columns and rows.
    pub span: [usize; 2],
    pub lines_fill_width: bool,
    /// For lines that have no justification of their own.
    pub justify: Justify,
    /// Whether a rule follows it.
    pub ruled: bool,
    pub filling: Filling,
}

pub(super) enum Filling {
    Content(Content),
    Image(Arc<Image>, Scale),
}

/// What tables and cells have in common. The pen's width is that of the border.
pub(super) struct Properties {
    pub surface: Surface,
    pub invisible: bool,
    /// Whether the right, bottom, left and top borders are drawn.
    pub sides: [bool; 4],
    pub least: Vector,
    pub fixed: bool,
    /// The shares of spare room to the left and above.
    pub alignment: Vector,
    pub port: Option<String>,
    pub id: Option<String>,
    pub link: Option<Box<Link>>,
}

impl Properties {
    fn border(&self) -> f64 {
        self.surface.pen.width
    }

    fn is_fixed(&self) -> bool {
        self.fixed && self.least.min() > 0.0
    }

    fn size_around(&self, content: Vector) -> Vector {
        if self.is_fixed() { self.least } else { content.add_scalar(2.0 * self.border()).sup(&self.least) }
    }

    /// Draws background, inside and border in `room`; `inside` is given the space within the border.
    fn draw(self, room: Rect, picture: &mut Picture, inside: impl FnOnce(Rect, &mut Picture)) {
        let frame = if self.is_fixed() { aligned(self.least.inf(&room.size()), room, self.alignment) } else { room };
        let first = picture.marks.len();
        picture.ports.extend(self.port.clone().map(|name| (name, frame)));
        let line = corners(frame.grown(-self.border() / 2.0));
        if self.surface.fill != Paint::NONE {
            let area = if self.surface.rounded { Figure::rounded(&line) } else { Figure::rectangle(frame) };
            picture.marks.push(area.painted(Pen::NONE, self.surface.fill.clone()));
        }
        inside(frame.grown(-self.border()), picture);
        if self.border() > 0.0 && self.sides == [true; 4] {
            picture.marks.push(self.surface.polygon(line).stroked(self.surface.pen));
        } else if self.border() > 0.0 {
            for side in (0..4).filter(|&side| self.sides[side]) {
                // It reaches the corners of the frame, and so joins the side of the next cell.
                let [from, to] = [line[side], line[(side + 1) % 4]];
                let beyond = (to - from).try_normalize(1e-9).unwrap_or_default() * self.border() / 2.0;
                picture.marks.push(Figure::Polyline(vec![from - beyond, to + beyond]).stroked(self.surface.pen));
            }
        }
        if self.invisible {
            picture.marks.truncate(first);
        } else if let Some(link) = self.link {
            let marks = picture.marks.split_off(first);
            picture.marks.push(Mark::Anchor(Box::new(Anchor {
                link: *link,
                id: self.id,
                part: None,
                area: frame,
                marks,
            })));
        }
    }
}

impl Cell {
    fn size(&self) -> Vector {
        let content = match &self.filling {
            Filling::Content(content) => content.size(),
            Filling::Image(image, _) => image.size,
        };
        self.properties.size_around(content.add_scalar(2.0 * self.padding))
    }

    fn draw(self, room: Rect, picture: &mut Picture) {
        let alignment = self.properties.alignment;
        self.properties.draw(room, picture, |inside, picture| {
            let room = inside.grown(-self.padding);
            match self.filling {
                Filling::Image(image, scale) => picture.marks.push(scale.place(image, room, alignment)),
                Filling::Content(Content::Table(table)) => table.draw(room, picture),
                Filling::Content(text) => {
                    let mut size = text.size();
                    if self.lines_fill_width {
                        size.x = room.size().x;
                    }
                    text.draw(aligned(size, room, alignment), self.justify, picture);
                }
            }
        });
    }
}

impl Table {
    pub(super) fn new(properties: Properties, spacing: f64, rows: Vec<Row>) -> Result<Self, Fault> {
        let spans: Vec<Vec<_>> = rows.iter().map(|row| row.cells.iter().map(|cell| cell.span).collect()).collect();
        let ruled_rows = rows.iter().map(|row| row.ruled).collect();
        let cells: Vec<_> = rows.into_iter().flat_map(|row| row.cells).zip(grid::arrange(&spans)?).collect();
        let tracks = [0, 1].map(|axis| {
            grid::track_sizes(
                cells.iter().map(|(cell, area)| (area[axis].clone(), cell.size()[axis])).collect(),
                spacing,
            )
        });
        let size = properties.size_around(Vector::from_fn(|axis, _| grid::extent(&tracks[axis], spacing)));
        Ok(Self { size, properties, spacing, cells, tracks, ruled_rows })
    }

    pub fn draw(self, room: Rect, picture: &mut Picture) {
        let pen = Pen::thin(self.properties.surface.pen.colour);
        self.properties.draw(room, picture, |inside, picture| {
            let starts = [0, 1]
                .map(|axis| grid::track_starts(&self.tracks[axis], self.spacing, inside.min[axis]..inside.max[axis]));
            let mut rules = Vec::new();
            for (cell, [columns, rows]) in self.cells {
                let min = Point::new(starts[0][columns.start], starts[1][rows.start]);
                let next = Point::new(starts[0][columns.end], starts[1][rows.end]);
                let frame = Rect::spanning(min, next - Vector::repeat(self.spacing));
                let around = frame.grown(self.spacing / 2.0);
                if cell.ruled && columns.end < self.tracks[0].len() {
                    rules.push(vec![Point::new(around.max.x, around.min.y), around.max]);
                }
                if self.ruled_rows[rows.end - 1] && rows.end < self.tracks[1].len() {
                    rules.push(vec![Point::new(around.min.x, around.max.y), around.max]);
                }
                cell.draw(frame, picture);
            }
            picture.marks.extend(rules.into_iter().map(|ends| Figure::Polyline(ends).stroked(pen)));
        });
    }
}
