//! How an image is fitted into its node or cell.

use std::sync::Arc;

use super::text::aligned;
use super::values::{lookup, truth};
use crate::diagram::{Image, Mark};
use crate::support::geometry::{Rect, Vector};

/// How an image fills its room: `imagescale`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Scale {
    #[default]
    Natural,
    Evenly,
    Width,
    Height,
    Both,
}

impl Scale {
    pub fn parse(text: &str) -> Option<Self> {
        lookup(&[("width", Self::Width), ("height", Self::Height), ("both", Self::Both)], text)
            .or_else(|| truth(text).map(|scaled| if scaled { Self::Evenly } else { Self::Natural }))
    }

    /// An image never leaves its room: one that is too large shrinks.
    pub fn place(self, image: Arc<Image>, room: Rect, shares: Vector) -> Mark {
        let space = room.size().sup(&Vector::zeros());
        let fit = space.component_div(&image.size).min();
        let size = match self {
            Self::Natural => image.size * fit.min(1.0),
            Self::Evenly => image.size * fit,
            Self::Width => Vector::new(space.x, image.size.y.min(space.y)),
            Self::Height => Vector::new(image.size.x.min(space.x), space.y),
            Self::Both => space,
        };
        Mark::Image { frame: aligned(size, room, shares), image }
    }
}
