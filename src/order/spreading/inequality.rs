//! Quadratic inequalities that every placement keeps. Each constructor checks its premise and works
//! out the constant, so a value of this type is true whoever proposed it.

use super::model::Model;
use super::vector::Vector;

/// The orders of up to this many siblings are enumerated.
pub(super) const MOST_WIDE_BLOCKS: usize = 5;

/// Compares Σ size · (mean − centre)², over blocks of points, with a limit.
#[derive(Clone, Debug)]
pub(super) struct Inequality {
    points: Vec<u32>,
    /// The sizes of the blocks, or empty if each point is one.
    sizes: Vec<u32>,
    centre: Centre,
    limit: f64,
    /// 1 if the sum is at least the limit, −1 if it is at most the limit.
    sign: f64,
}

#[derive(Clone, Copy, Debug, Hash)]
enum Centre {
    Mean,
    Node(u32),
    Middle,
}

/// The least sum of squares of `count` different whole numbers about their mean.
pub(super) fn least_spread(count: usize) -> f64 {
    let count = count as f64;
    count * (count * count - 1.0) / 12.0
}

/// The same about a whole number.
pub(super) fn least_star(count: usize) -> f64 {
    least_spread(count) + if count.is_multiple_of(2) { count as f64 / 4.0 } else { 0.0 }
}

/// The least Σ size · (mean − centre)² of blocks inside siblings, each given as `(size, width)`, over
/// all orders of those from `first` on.
fn least_in_any_order(shapes: &mut [(usize, usize)], first: usize) -> f64 {
    if first + 1 >= shapes.len() {
        // The mirror image is as good.
        return if shapes[0] <= shapes[first] { least_in_a_row(shapes) } else { f64::INFINITY };
    }
    let mut least = f64::INFINITY;
    for next in first..shapes.len() {
        if !shapes[first..next].contains(&shapes[next]) {
            shapes.swap(first, next);
            least = least.min(least_in_any_order(shapes, first + 1));
            shapes.swap(first, next);
        }
    }
    least
}

/// The siblings touch, and each block is as near to the centre as its sibling allows.
fn least_in_a_row(shapes: &[(usize, usize)]) -> f64 {
    let mut wall = 0.0;
    // The size of each block, and the range of its mean.
    let mut blocks = [(0.0, 0.0, 0.0); MOST_WIDE_BLOCKS];
    for (block, &(size, width)) in blocks.iter_mut().zip(shapes) {
        *block = (size as f64, wall + size as f64 / 2.0, wall + width as f64 - size as f64 / 2.0);
        wall += width as f64;
    }
    let blocks = &blocks[..shapes.len()];
    let offsets =
        |centre: f64| blocks.iter().map(move |&(size, first, last)| (size, centre - centre.clamp(first, last)));
    let slope = |centre: f64| offsets(centre).map(|(size, offset)| size * offset).sum::<f64>();
    // The slope rises linearly between the ends of the ranges, and the least sum is where it is zero.
    let (mut below, mut centre) = ((0.0, slope(0.0)), wall);
    for end in blocks.iter().flat_map(|block| [block.1, block.2]) {
        let above = (end, slope(end));
        if above.1 >= 0.0 {
            centre = below.0 + (above.0 - below.0) * below.1 / (below.1 - above.1);
            break;
        }
        below = above;
    }
    offsets(centre).map(|(size, offset)| size * offset * offset).sum::<f64>() * (1.0 - 1e-9)
}

impl Inequality {
    fn new(points: Vec<u32>, centre: Centre, limit: f64, sign: f64) -> Self {
        Self { points, sizes: Vec::new(), centre, limit, sign }
    }

    /// Nodes with different columns are spread about their mean.
    pub fn spread(model: &Model, mut nodes: Vec<u32>) -> Option<Self> {
        nodes.sort_unstable();
        let limit = least_spread(nodes.len());
        (limit > 0.0 && model.are_apart(&nodes)).then(|| Self::new(nodes, Centre::Mean, limit, 1.0))
    }

    /// They are spread a little more about any node, whose column is whole.
    pub fn star(model: &Model, centre: usize, mut nodes: Vec<u32>) -> Option<Self> {
        nodes.sort_unstable();
        let limit = least_star(nodes.len());
        (limit > 0.0 && model.are_apart(&nodes)).then(|| Self::new(nodes, Centre::Node(centre as u32), limit, 1.0))
    }

    /// Siblings do not interleave, so the means of their nodes are at least as far apart as those of
    /// solid blocks in a row. The rest of a sibling in the middle pushes the outer ones further apart.
    pub fn blocks(model: &Model, nodes: &[u32]) -> Option<Self> {
        let blocks = model.blocks(nodes).filter(|blocks| blocks.len() > 1)?;
        blocks.iter().all(|block| model.are_apart(&block.nodes)).then_some(())?;
        let solid = least_spread(nodes.len()) - blocks.iter().map(|block| least_spread(block.nodes.len())).sum::<f64>();
        let mut shapes: Vec<_> =
            blocks.iter().map(|block| (block.nodes.len(), block.width.max(block.nodes.len()))).collect();
        let has_margins =
            (3..=MOST_WIDE_BLOCKS).contains(&blocks.len()) && shapes.iter().any(|shape| shape.0 < shape.1);
        let limit = if has_margins { solid.max(least_in_any_order(&mut shapes, 0)) } else { solid };
        let sizes =
            blocks.iter().map(|block| block.nodes.len() as u32).filter(|_| blocks.len() < nodes.len()).collect();
        let points = blocks.into_iter().flat_map(|block| block.nodes).collect();
        Some(Self { sizes, ..Self::new(points, Centre::Mean, limit, 1.0) })
    }

    /// Nodes of one level are no further from the middle than its outermost columns.
    pub fn within_grid(model: &Model, mut nodes: Vec<u32>) -> Option<Self> {
        nodes.sort_unstable();
        let level = |node: &u32| model.problem.nodes[*node as usize].level;
        let limit = model.outermost(level(nodes.first()?), nodes.len());
        nodes.is_sorted_by(|a, b| a < b && level(a) == level(b)).then(|| Self::new(nodes, Centre::Middle, limit, -1.0))
    }

    /// The square of the unit is 1.
    pub fn unit(model: &Model) -> [Self; 2] {
        [1.0, -1.0].map(|sign| Self::new(vec![model.unit() as u32], Centre::Middle, 1.0, sign))
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn limit(&self) -> f64 {
        self.limit
    }

    pub fn sign(&self) -> f64 {
        self.sign
    }

    pub fn fingerprint(&self) -> u64 {
        use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
        BuildHasherDefault::<DefaultHasher>::new().hash_one((&self.points, &self.sizes, self.centre))
    }

    fn each_block(&self) -> impl Iterator<Item = &[u32]> {
        let (mut rest, mut sizes) = (&self.points[..], self.sizes.iter());
        std::iter::from_fn(move || rest.split_off(..sizes.next().map_or(1, |&size| size as usize)))
    }

    /// Hands out the sum as weighted squares: of the sum of some points, less perhaps one point.
    pub fn squares(&self, mut square: impl FnMut(f64, &[u32], Option<u32>)) {
        let less = if let Centre::Node(node) = self.centre { Some(node) } else { None };
        self.each_block().for_each(|block| square((block.len() as f64).recip(), block, less));
        if let Centre::Mean = self.centre {
            square(-(self.len() as f64).recip(), &self.points, None);
        }
    }

    /// The sum where the points are `at` vectors, and its centre.
    #[inline(always)]
    pub fn measure(&self, at: &[Vector]) -> (f32, Vector) {
        let centre = match self.centre {
            Centre::Mean => Vector::mean(at, &self.points),
            Centre::Node(node) => at[node as usize],
            Centre::Middle => Vector::ZERO,
        };
        let mut squares = Vector::ZERO;
        if self.sizes.is_empty() {
            for &point in &self.points {
                squares += (at[point as usize] - centre).squares();
            }
        } else {
            for block in self.each_block() {
                squares += (Vector::mean(at, block) - centre).squares() * block.len() as f32;
            }
        }
        (squares.sum(), centre)
    }

    /// Adds `factor` times half the gradient of the sum to `pulls`.
    #[inline(always)]
    pub fn pull(&self, at: &[Vector], centre: Vector, factor: f32, pulls: &mut [Vector]) {
        if self.sizes.is_empty() {
            let mut total = Vector::ZERO;
            for &point in &self.points {
                let pull = (at[point as usize] - centre) * factor;
                pulls[point as usize] += pull;
                total += pull;
            }
            if let Centre::Node(node) = self.centre {
                pulls[node as usize] -= total;
            }
        } else {
            for block in self.each_block() {
                let pull = (Vector::mean(at, block) - centre) * factor;
                for &point in block {
                    pulls[point as usize] += pull;
                }
            }
        }
    }
}
