//! Converts between the page and the layout's frame, in which levels always run downwards.

use super::model::{Direction, End, Node};
use crate::support::geometry::{Point, Rect, Vector};

impl Direction {
    pub fn is_sideways(self) -> bool {
        matches!(self, Self::Right | Self::Left)
    }

    pub fn to_page(self, v: Vector) -> Vector {
        match self {
            Self::Down => v,
            Self::Up => Vector::new(v.x, -v.y),
            Self::Right => Vector::new(v.y, v.x),
            Self::Left => Vector::new(-v.y, v.x),
        }
    }

    pub fn to_frame(self, v: Vector) -> Vector {
        match self {
            Self::Left => Vector::new(v.y, -v.x),
            _ => self.to_page(v),
        }
    }

    /// Converts a width and height, either way.
    pub fn turn(self, size: Vector) -> Vector {
        self.to_page(size).abs()
    }

    /// The part of `node` that `end` attaches to, relative to its centre and in the frame.
    pub fn port_cell(self, node: &Node, end: &End) -> Rect {
        let cell = end.port.cell.unwrap_or(Rect::around(Point::origin(), node.size));
        Rect::around(self.to_frame(cell.centre().coords).into(), self.turn(cell.size()))
    }

    /// The compass point of `end` in the frame, or zero.
    pub fn port_compass(self, end: &End) -> Vector {
        self.to_frame(end.port.compass.unwrap_or_default())
    }
}
