//! Quadratic inequalities that every placement keeps. Each constructor checks its premise and works
//! out the constant, so a value of this type is true whoever proposed it.

use super::form::Form;
use super::model::Model;
use super::siblings::Orders;

/// The orders of up to this many siblings are enumerated.
pub(super) const MOST_WIDE_BLOCKS: usize = 5;

/// Compares a form with a limit.
#[derive(Clone, Debug)]
pub(super) struct Inequality {
    form: Form,
    limit: f64,
    /// 1 if the form is at least the limit, −1 if it is at most the limit.
    sign: f64,
}

/// The least sum of squares of `count` different whole numbers about their mean.
pub(super) fn least_spread(count: usize) -> f64 {
    let count = count as f64;
    count * (count * count - 1.0) / 12.0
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

/// The weight of a set's spread in [`Inequality::parity`].
pub(super) fn parity_weight(count: usize) -> f64 {
    4.0 / (count * (count + 1)) as f64
}

impl Inequality {
    fn at_least(limit: f64, form: Form) -> Self {
        Self { form, limit, sign: 1.0 }
    }

    /// Nodes with different columns are spread about their mean.
    pub fn spread(model: &Model, mut nodes: Vec<u32>) -> Option<Self> {
        nodes.sort_unstable();
        let limit = least_spread(nodes.len());
        (limit > 0.0 && model.are_apart(&nodes)).then(|| Self::at_least(limit, Form::spread(&nodes)))
    }

    /// The mean of a solid row of nodes is a whole column if they are odd in number, and else half way
    /// between two. So the means of an even and an odd set are half a column apart, unless the sets have holes.
    ///
    /// Holes that move the mean of k nodes by the fraction f add at least k(k + 1)·f(1 − f) to their spread.
    pub fn parity(model: &Model, mut even: Vec<u32>, mut odd: Vec<u32>) -> Option<Self> {
        even.sort_unstable();
        odd.sort_unstable();
        let have_parities = !even.is_empty() && even.len().is_multiple_of(2) && !odd.len().is_multiple_of(2);
        if !have_parities || !model.are_apart(&even) || !model.are_apart(&odd) {
            return None;
        }
        let (mut form, mut limit) = (Form::default(), 1.0);
        let [one, other] = [even, odd].map(|nodes| {
            limit += parity_weight(nodes.len()) * least_spread(nodes.len());
            form.add_set(&nodes, parity_weight(nodes.len()), 0.0)
        });
        form.add_distance(one, other, 4.0);
        Some(Self::at_least(limit * (1.0 - 1e-12), form))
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
        let mut form = Form::default();
        for block in &blocks {
            form.add_set(&block.nodes, 0.0, block.nodes.len() as f64);
        }
        Some(Self::at_least(limit, form))
    }

    /// Whatever the order of some siblings, some links between them pass over others.
    pub fn over_siblings(orders: &Orders, weights: &[f32]) -> Option<Self> {
        let limit = orders.least(weights).filter(|&limit| limit > 0.0)?;
        let mut form = Form::default();
        for (link, &weight) in orders.links().iter().zip(weights).filter(|link| *link.1 > 0.0) {
            let [one, other] = link.each_ref().map(|pile| form.add_set(pile.nodes(), 0.0, 0.0));
            form.add_distance(one, other, f64::from(weight));
        }
        Some(Self::at_least(limit, form))
    }

    /// Nodes of one level are no further from the middle than its outermost columns.
    pub fn within_grid(model: &Model, mut nodes: Vec<u32>) -> Option<Self> {
        nodes.sort_unstable();
        let level = |node: &u32| model.problem.nodes[*node as usize].level;
        let limit = model.outermost(level(nodes.first()?), nodes.len());
        let is_one_level = nodes.is_sorted_by(|a, b| a < b && level(a) == level(b));
        is_one_level.then(|| Self { form: Form::about_the_middle(&nodes), limit, sign: -1.0 })
    }

    /// The square of the unit is 1.
    pub fn unit(model: &Model) -> [Self; 2] {
        [1.0, -1.0].map(|sign| Self { form: Form::about_the_middle(&[model.unit() as u32]), limit: 1.0, sign })
    }

    pub fn form(&self) -> &Form {
        &self.form
    }

    pub fn limit(&self) -> f64 {
        self.limit
    }

    pub fn sign(&self) -> f64 {
        self.sign
    }
}
