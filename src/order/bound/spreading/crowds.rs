//! Finds inequalities that the vectors violate: nodes that crowd together, or stray from the grid.

use rand::seq::SliceRandom;

use super::across_clusters::Tree;
use super::inequality::{Inequality, least_spread};
use super::model::Model;
use super::over_siblings::Families;
use super::vector::Vector;
use super::whole_columns;
use crate::order::bound::pairs::sdp::{Random, vectorised};

/// As a part of the limit.
pub(super) const LEAST_VIOLATION: f32 = 0.01;
/// The most nodes of a row around which crowds are looked for in one round.
const MOST_SEEDS: usize = 24;

pub(super) struct Finder<'a> {
    model: &'a Model<'a>,
    /// The nodes of each level that springs hold together, cut up where they are too many.
    rows: Vec<Vec<u32>>,
    largest_set: usize,
    clusters: Option<Tree<'a>>,
    families: Option<Families<'a>>,
}

impl<'a> Finder<'a> {
    /// `columns` is a good placement.
    pub fn new(model: &'a Model, columns: &[usize], largest_set: usize) -> Self {
        let key = |&node: &u32| (model.problem.nodes[node as usize].level, model.piece[node as usize]);
        let mut nodes: Vec<u32> = (0..model.unit() as u32).collect();
        nodes.sort_by_key(|node| (key(node), columns[*node as usize]));
        let rows = nodes.chunk_by(|a, b| key(a) == key(b)).flat_map(|row| row.chunks(largest_set));
        let clusters = (!model.problem.clusters.is_empty()).then(|| Tree::new(model, largest_set));
        let families = clusters.is_some().then(|| Families::new(model));
        Self { model, rows: rows.filter(|row| row.len() > 1).map(Vec::from).collect(), largest_set, clusters, families }
    }

    pub fn whole_rows(&self) -> Vec<Inequality> {
        self.rows.iter().filter_map(|row| Inequality::spread(self.model, row.clone())).collect()
    }

    /// Some inequalities of every kind, and the work spent. `crowds` are the sets that are known to be tight.
    pub fn violated(&mut self, at: &[Vector], crowds: &[&[u32]], random: &mut Random) -> (Vec<Inequality>, u64) {
        let (model, mut found) = (self.model, Vec::new());
        found.extend(Inequality::unit(model).into_iter().filter(|_| !model.pins.is_empty()));
        let work = on_levels(model, &mut self.rows, at, random, &mut found)
            + whole_columns::around_nodes(model, at, self.largest_set, &mut found)
            + whole_columns::between_crowds(model, at, crowds, &mut found)
            + self.families.as_mut().map_or(0, |families| families.violated(at, random, &mut found))
            + off_the_grid(model, at, &mut found)
            + self.clusters.as_ref().map_or(0, |clusters| clusters.crowds(at, random, &mut found));
        (found, work)
    }
}

/// Sorts `nodes` by their distance from `centre`, and keeps its square in the upper half.
#[inline(always)]
pub(super) fn by_distance(at: &[Vector], centre: Vector, nodes: impl Iterator<Item = u32>, sorted: &mut Vec<u64>) {
    sorted.clear();
    for node in nodes {
        sorted.push(u64::from((at[node as usize] - centre).square().to_bits()) << 32 | u64::from(node));
    }
    sorted.sort_unstable();
}

pub(super) fn distance(entry: u64) -> f32 {
    f32::from_bits((entry >> 32) as u32)
}

pub(super) fn nodes(sorted: &[u64]) -> Vec<u32> {
    sorted.iter().map(|&entry| entry as u32).collect()
}

/// Among the nearest neighbours of some nodes of each row, the most crowded set of each size class.
/// Returns the work spent.
fn on_levels(
    model: &Model,
    rows: &mut [Vec<u32>],
    at: &[Vector],
    random: &mut Random,
    found: &mut Vec<Inequality>,
) -> u64 {
    // The size classes in which a node is part of a set already.
    let (mut covered, mut sorted, mut work) = (vec![0u32; at.len()], Vec::new(), 0);
    for row in rows {
        row.shuffle(random);
        for &seed in row.iter().take(MOST_SEEDS.min(row.len().div_ceil(4))) {
            work += 40 * row.len() as u64;
            let mut best = [(1.0 - LEAST_VIOLATION, 0); 32];
            vectorised(
                #[inline(always)]
                || {
                    by_distance(at, at[seed as usize], row.iter().copied(), &mut sorted);
                    let (mut sum, mut squares) = (Vector::ZERO, 0.0);
                    for (count, &entry) in (1usize..).zip(&sorted) {
                        sum += at[entry as u32 as usize] - at[seed as usize];
                        squares += distance(entry);
                        let ratio = (squares - sum.square() / count as f32) / least_spread(count) as f32;
                        if count > 1 && ratio < best[(count - 1).ilog2() as usize].0 {
                            best[(count - 1).ilog2() as usize] = (ratio, count);
                        }
                    }
                },
            );
            for (class, &(_, count)) in best.iter().enumerate() {
                if count > 0 && covered[seed as usize] >> class & 1 == 0 {
                    sorted[..count].iter().for_each(|&entry| covered[entry as u32 as usize] |= 1 << class);
                    found.extend(Inequality::spread(model, nodes(&sorted[..count])));
                }
            }
        }
    }
    work
}

/// The nodes of each level that are furthest beyond its columns. Returns the work spent.
fn off_the_grid(model: &Model, at: &[Vector], found: &mut Vec<Inequality>) -> u64 {
    let mut sorted = Vec::new();
    for (level, row) in model.levels.iter().enumerate() {
        by_distance(at, Vector::ZERO, row.iter().map(|&node| node as u32), &mut sorted);
        sorted.reverse();
        let (mut best, mut excess, mut limit) = ((0.0, 0), 0.0, 0.0);
        for ((count, &entry), square) in (1..).zip(&sorted).zip(model.outer_squares(level)) {
            (excess, limit) = (excess + distance(entry) - square as f32, limit + square as f32);
            best = if excess > best.0 && excess > LEAST_VIOLATION * limit { (excess, count) } else { best };
        }
        found.extend(Inequality::within_grid(model, nodes(&sorted[..best.1])));
    }
    40 * at.len() as u64
}
