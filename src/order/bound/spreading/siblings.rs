//! How far apart the widths of clusters keep the nodes in them, whatever their order.
//!
//! A *sibling* is a cluster or a node directly inside a *scope*, which is a cluster or the whole graph.
//! Siblings that share a level stand side by side, each at least as wide as its fullest level.

use std::ops::Range;

use super::model::Model;

/// The orders of up to this many siblings are enumerated.
pub(super) const MOST_SIBLINGS: usize = 7;
/// Well above the rounding errors of a square in f32.
const ROUNDING: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sibling {
    Cluster(usize),
    Node(usize),
}

impl Sibling {
    /// `node` and the clusters around it, from the inside out, each with its scope.
    pub fn around(model: &Model, node: usize) -> impl Iterator<Item = (Self, Option<usize>)> + Clone {
        let problem = model.problem;
        let clusters = problem.ancestry(node).map(|cluster| (Self::Cluster(cluster), problem.clusters[cluster]));
        std::iter::once((Self::Node(node), problem.nodes[node].cluster)).chain(clusters)
    }

    /// The one in `scope` that holds `node`.
    pub fn of(model: &Model, node: usize, scope: Option<usize>) -> Option<Self> {
        Self::around(model, node).find(|around| around.1 == scope).map(|around| around.0)
    }

    fn levels(self, model: &Model) -> Range<usize> {
        match self {
            Self::Cluster(cluster) => model.heights[cluster].clone(),
            Self::Node(node) => model.problem.nodes[node].level..model.problem.nodes[node].level + 1,
        }
    }

    pub fn width(self, model: &Model) -> usize {
        match self {
            Self::Cluster(cluster) => model.least_widths[cluster],
            Self::Node(_) => 1,
        }
    }

    pub fn shares_a_level(self, other: Self, model: &Model) -> bool {
        let (own, other) = (self.levels(model), other.levels(model));
        own.start < other.end && other.start < own.end
    }
}

/// Nodes that need different columns, and how near to a wall around them they can all get.
#[derive(Clone, Default)]
pub(super) struct Pile {
    nodes: Vec<u32>,
    /// The siblings that hold some of the nodes, each with its scope and their number.
    holders: Vec<(Sibling, Option<usize>, usize)>,
    /// The least sum of the columns between each node and the wall.
    depth: usize,
}

impl Pile {
    pub fn of(model: &Model, node: usize) -> Self {
        let mut pile = Self::default();
        pile.add(model, node);
        pile
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
        self.holders.clear();
        self.depth = 0;
    }

    /// Adds `node`, unless it could share a column with one of the others. Returns whether it did.
    pub fn add(&mut self, model: &Model, node: usize) -> bool {
        let mut deeper = 0;
        for (own, scope) in Sibling::around(model, node) {
            let held = self.holders.iter().find(|holder| holder.0 == own).map_or(0, |holder| holder.2);
            if own == Sibling::Node(node) && held > 0 {
                return false;
            }
            for &(other, _, count) in self.holders.iter().filter(|holder| holder.1 == scope && holder.0 != own) {
                if !own.shares_a_level(other, model) {
                    return false;
                }
                // Of two siblings, the nodes of one lie behind the whole of the other.
                let behind = |held: usize| (held * other.width(model)).min(count * own.width(model));
                deeper += behind(held + 1) - behind(held);
            }
        }
        for (own, scope) in Sibling::around(model, node) {
            match self.holders.iter_mut().find(|holder| holder.0 == own) {
                Some(holder) => holder.2 += 1,
                None => self.holders.push((own, scope, 1)),
            }
        }
        self.nodes.push(node as u32);
        self.depth += deeper;
        true
    }

    pub fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    /// The least distance of their mean from a wall, which stands half a column beyond the nearest cell.
    pub fn inset(&self) -> f32 {
        self.depth as f32 / self.nodes.len() as f32 + 0.5
    }

    /// The sibling in `scope` that holds them all.
    fn holder(&self, scope: Option<usize>) -> Option<Sibling> {
        self.holders.iter().find(|holder| holder.1 == scope && holder.2 == self.nodes.len()).map(|holder| holder.0)
    }
}

/// Piles in two siblings. Its length is the distance of their means.
pub(super) type Link = [Pile; 2];

/// The least square of the length of some links, in each order of the siblings that they join.
pub(super) struct Orders {
    links: Vec<Link>,
    /// For each link, one for each order. Of two mirror images only one is listed.
    squares: Vec<Vec<f32>>,
}

impl Orders {
    /// `None` unless each link joins two siblings in `scope`, and those are few enough.
    pub fn new(model: &Model, scope: Option<usize>, links: Vec<Link>) -> Option<Self> {
        let (mut siblings, mut pairs) = (Vec::new(), Vec::new());
        for link in &links {
            let ends = [link[0].holder(scope)?, link[1].holder(scope)?];
            let pair = ends.map(|end| {
                let known = siblings.iter().position(|&sibling| sibling == end);
                known.unwrap_or_else(|| {
                    siblings.push(end);
                    siblings.len() - 1
                })
            });
            pairs.push(pair);
        }
        if links.is_empty() || siblings.len() > MOST_SIBLINGS || pairs.iter().any(|pair| pair[0] == pair[1]) {
            return None;
        }
        let orders = Walk::all_orders(model, &siblings);
        let squares = |(link, &[one, other]): (&Link, &[usize; 2])| {
            let insets = link[0].inset() + link[1].inset();
            orders.iter().map(|between| (between[one][other] + insets).max(0.0).powi(2)).collect()
        };
        Some(Self { squares: links.iter().zip(&pairs).map(squares).collect(), links })
    }

    pub fn links(&self) -> &[Link] {
        &self.links
    }

    pub fn count(&self) -> usize {
        self.squares[0].len()
    }

    /// The time that it took to list them, in nanoseconds.
    pub fn work(&self) -> u64 {
        (self.count() * (90 + 2 * self.links.len()) + 300 * self.links.len()) as u64
    }

    /// The squares of all links in one order.
    pub fn squares(&self, order: usize) -> impl Iterator<Item = f32> {
        self.squares.iter().map(move |squares| squares[order])
    }

    /// The order with the least weighted sum of squares, and roughly that sum. `sums` is scratch space.
    pub fn cheapest(&self, weights: &[f32], sums: &mut Vec<f32>) -> (usize, f32) {
        sums.clear();
        sums.resize(self.count(), 0.0);
        for (squares, &weight) in self.squares.iter().zip(weights).filter(|link| *link.1 > 0.0) {
            sums.iter_mut().zip(squares).for_each(|(sum, square)| *sum += weight * square);
        }
        // Numbers that are not negative have the order of their bits.
        let least = sums.iter().map(|sum| sum.to_bits() as i32).min().unwrap_or(0);
        (sums.iter().position(|sum| sum.to_bits() as i32 == least).unwrap_or(0), f32::from_bits(least as u32))
    }

    /// No placement has a lower weighted sum of squares. `None` unless each link has a weight from 0 to 1.
    pub fn least(&self, weights: &[f32]) -> Option<f64> {
        if weights.len() != self.links.len() || !weights.iter().all(|weight| (0.0..=1.0).contains(weight)) {
            return None;
        }
        let mut sums = vec![0.0; self.count()];
        for (squares, &weight) in self.squares.iter().zip(weights) {
            sums.iter_mut().zip(squares).for_each(|(sum, &square)| *sum += f64::from(weight) * f64::from(square));
        }
        sums.into_iter().reduce(f64::min).map(|least| least * (1.0 - ROUNDING))
    }
}

/// The least number of columns between each two siblings, or −∞ if nothing keeps them apart.
type Between = [[f32; MOST_SIBLINGS]; MOST_SIBLINGS];

/// Goes through the orders of the siblings' left walls.
#[derive(Default)]
struct Walk {
    widths: Vec<f32>,
    share_a_level: [[bool; MOST_SIBLINGS]; MOST_SIBLINGS],
    order: Vec<usize>,
    /// Among those in the order so far.
    between: Between,
    found: Vec<Between>,
}

impl Walk {
    fn all_orders(model: &Model, siblings: &[Sibling]) -> Vec<Between> {
        let mut walk = Self::default();
        for (one, sibling) in siblings.iter().enumerate() {
            walk.widths.push(sibling.width(model) as f32);
            for (other, &beside) in siblings.iter().enumerate() {
                walk.share_a_level[one][other] = sibling.shares_a_level(beside, model);
            }
        }
        walk.extend(0);
        walk.found
    }

    /// `placed` has a bit for each sibling in the order.
    fn extend(&mut self, placed: u32) {
        if self.order.len() == self.widths.len() {
            self.found.push(self.between);
            return;
        }
        for next in (0..self.widths.len()).filter(|next| placed >> next & 1 == 0) {
            // Reversing an order changes no distance, so the first sibling may come before the second.
            if next == 1 && placed & 1 == 0 {
                continue;
            }
            for (rank, &earlier) in self.order.iter().enumerate() {
                let mut between = if self.share_a_level[earlier][next] { 0.0 } else { f32::NEG_INFINITY };
                for &middle in self.order[rank + 1..].iter().filter(|&&middle| self.share_a_level[middle][next]) {
                    between = between.max(self.between[earlier][middle] + self.widths[middle]);
                }
                (self.between[earlier][next], self.between[next][earlier]) = (between, between);
            }
            self.order.push(next);
            self.extend(placed | 1 << next);
            self.order.pop();
        }
    }
}
