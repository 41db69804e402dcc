//! The ordering problem of a level graph, and the way from an arrangement back to its columns.
//!
//! Cells are the first blocks: the nodes, and in the proper style the runs as well.

use super::arrangement::Arrangement;
use super::blocks::{Blocks, Kind};
use super::draft::Draft;
use super::network::Network;
use super::rules::Rules;
use super::{rows, starts, trunks};
use crate::diagram::{Diagram, TrunkKey};
use crate::error::{Error, Warning};
use crate::level::{Context, LevelGraph, Step};
use crate::options::{Align, Style};
use crate::order::{self, Problem};
use crate::support::lists::Lists;
use crate::support::simplex::{self, Arc};

const MOST_COLUMNS: usize = 2_000_000;
const MOST_DUMMIES: usize = 5_000_000;
/// Many clusters on a tight grid cannot pass each other, so a large one gets spare columns. In a small
/// one they would only make the proof harder.
const FEWEST_NODES_FOR_ROOM: usize = 100;
/// Up to this many, one track for each hub is plain enough, and stays put after an edit.
const FEW_CROSSINGS_AN_EDGE: u64 = 2;

pub(crate) struct Grid {
    pub graph: LevelGraph,
    pub network: Network,
    /// For the upper and the lower end of each edge, what it has in common with the ends that it may join.
    pub trunk_keys: Vec<[Option<TrunkKey>; 2]>,
    pub problem: Problem,
    pub warning: Option<Warning>,
    /// The edges that the network ignores. Empty if there are none.
    pub(super) overlay: Vec<bool>,
    /// The arrangement of the problem's start.
    pub(super) draft: Arrangement,
    reference: Vec<u32>,
}

impl Grid {
    pub fn new(context: &Context, draft: Draft) -> Result<Self, Error> {
        let Draft { graph, trunk_keys, mut network, overlay, arrangement: mut draft, reference, precedences } = draft;
        let mut homes: Vec<_> = graph.nodes.iter().map(|node| node.cluster).collect();
        if context.settings.style == Style::Proper {
            (network, draft) = subdivide(context, &graph, &network, &overlay, &draft)?;
            homes.extend(network.list[homes.len()..network.first_wall].iter().map(|dummy| home(&graph, dummy.kind)));
            if homes != draft.homes(&network) {
                let keys: Vec<_> = draft.rank.iter().map(|&rank| f64::from(rank)).collect();
                draft = starts::by_keys(&graph, &network, &keys, &precedences);
            }
        }
        let problem = Problem {
            edges: cell_edges(context.diagram, &graph, &network, homes.len()),
            nodes: (homes.iter().zip(&network.list))
                .map(|(&cluster, block)| order::Node { level: block.top as usize, pin: None, cluster })
                .collect(),
            align: if graph.clusters.is_empty() { context.settings.align } else { Align::Wide },
            objective: context.settings.objective,
            crossing_weight: context.settings.crossing_weight,
            clusters: graph.clusters.iter().map(|cluster| cluster.parent).collect(),
            precedences,
            ..Problem::default()
        };
        let mut grid = Self { graph, trunk_keys, network, overlay, reference, problem, warning: None, draft };
        grid.problem.width = grid.cell_rows(&grid.draft).iter().map(<[u32]>::len).max().unwrap_or(0);
        grid.pin(context)?;
        grid.choose_start();
        Ok(grid)
    }

    /// Whether the page is too wide to read, and has so many crossings that nobody sees a single one.
    pub(super) fn is_mesh(&self) -> bool {
        self.graph.step > Step::Plain
            && self.draft.crossings(&self.network) > FEW_CROSSINGS_AN_EDGE * self.graph.edges.len() as u64
    }

    /// The grid with the long edges of each hub on the tracks that suit `columns`.
    pub(super) fn with_tracks_for(&self, context: &Context, columns: &[usize]) -> Option<Self> {
        let x = self.on_columns(columns).x;
        let leaders = trunks::leaders(context, &self.graph, &self.trunk_keys, &self.overlay, &x);
        let blocks = Blocks::shared(context.diagram, &self.graph, &leaders);
        if blocks.runs == self.network.runs {
            return None;
        }
        let network = Network::new(context.diagram, &self.graph, blocks, self.network.written.clone(), &self.overlay);
        let start = self.problem.start.as_deref().unwrap_or(columns);
        Some(Self {
            draft: starts::on_columns(&self.graph, &network, &self.homes(), start),
            network,
            graph: self.graph.clone(),
            trunk_keys: self.trunk_keys.clone(),
            problem: self.problem.clone(),
            warning: self.warning.clone(),
            overlay: self.overlay.clone(),
            reference: self.reference.clone(),
        })
    }

    /// What the arrangements of `network`, which has the grid's blocks, are judged by.
    pub(super) fn rules(&self, context: &Context, network: &Network) -> Rules {
        Rules::new(context, &self.graph, network, &self.homes(), &self.problem.precedences, &self.reference)
    }

    /// Whether `columns` put the cells of each level in the order of `arrangement`.
    pub(super) fn has_rows(&self, arrangement: &Arrangement, columns: &[usize]) -> bool {
        self.cell_rows(arrangement).iter().all(|row| row.is_sorted_by_key(|&cell| columns[cell as usize]))
    }

    pub(super) fn keeps_clusters(&self, arrangement: &Arrangement) -> bool {
        arrangement.homes(&self.network).into_iter().zip(&self.graph.nodes).all(|(home, node)| home == node.cluster)
    }

    fn homes(&self) -> Vec<Option<usize>> {
        self.problem.nodes.iter().map(|node| node.cluster).collect()
    }

    pub(super) fn on_columns(&self, columns: &[usize]) -> Arrangement {
        starts::on_columns(&self.graph, &self.network, &self.homes(), columns)
    }

    fn cell_rows(&self, arrangement: &Arrangement) -> Lists<u32> {
        let level_of = |&block: &u32| Some((self.problem.nodes.get(block as usize)?.level, block));
        Lists::new(self.graph.level_count, arrangement.order.iter().filter_map(level_of))
    }

    fn pin(&mut self, context: &Context) -> Result<(), Error> {
        let rows = self.cell_rows(&self.draft);
        let mut taken = std::collections::HashMap::new();
        for (index, node) in self.graph.nodes.iter().enumerate() {
            let (name, level) = (&context.diagram.nodes[node.id].name, node.level);
            let Some(column) = context.diagram.nodes[node.id].column else { continue };
            if column >= MOST_COLUMNS {
                return Err(Error::TooLarge(format!(
                    "node {name:?} is pinned to column {column}, and the limit is {MOST_COLUMNS}"
                )));
            }
            if let Some(other) = taken.insert((level, column), name) {
                return Err(Error::Invalid(format!(
                    "nodes {other:?} and {name:?} are both pinned to column {column} of level {level}"
                )));
            }
            if !self.problem.span(rows[level].len()).contains(&column) {
                self.problem.align = Align::Wide;
                self.problem.width = self.problem.width.max(column + 1);
            }
            self.problem.nodes[index].pin = Some(column);
        }
        Ok(())
    }

    /// Sets the start, and widens the grid as far as the clusters in it need.
    fn choose_start(&mut self) {
        if self.start_from_draft() {
            return;
        }
        // Only pins can keep the draft off the grid.
        if let Some(columns) = self.around_pins() {
            let problem = &mut self.problem;
            problem.width = columns.iter().fold(problem.width, |width, column| width.max(column + 1));
            problem.precedences.retain(|&(left, right)| columns[left] < columns[right]);
            self.draft = self.on_columns(&columns);
            self.problem.start = Some(columns);
        } else {
            let message = "mlvo_column is ignored: no place was found for the clusters around the pinned nodes".into();
            self.warning = Some(Warning { line: None, message });
            self.problem.nodes.iter_mut().for_each(|node| node.pin = None);
            self.start_from_draft();
        }
    }

    /// Columns that keep the pins and clusters, and the precedences too if they all can be kept.
    fn around_pins(&self) -> Option<Vec<usize>> {
        let mut keys = vec![0.0; self.problem.nodes.len()];
        let place = |problem: &Problem, keys: &[f64]| {
            if problem.clusters.is_empty() {
                order::search::from_keys(problem, keys)
            } else {
                order::place_around_pins(problem, keys)
            }
        };
        if self.problem.clusters.is_empty() {
            for row in self.cell_rows(&self.draft).iter() {
                row.iter()
                    .zip(self.problem.span(row.len()))
                    .for_each(|(&cell, column)| keys[cell as usize] = column as f64);
            }
        } else {
            keys.iter_mut().zip(&self.draft.rank).for_each(|(key, &rank)| *key = f64::from(rank));
        }
        place(&self.problem, &keys)
            .or_else(|| place(&Problem { precedences: Vec::new(), ..self.problem.clone() }, &keys))
    }

    fn start_from_draft(&mut self) -> bool {
        if let Some((_, width)) = self.packed(&self.draft).filter(|_| !self.graph.clusters.is_empty()) {
            let room = if self.graph.nodes.len() >= FEWEST_NODES_FOR_ROOM { width / 6 } else { 0 };
            self.problem.width = self.problem.width.max(width + room);
        }
        self.problem.start = self.fit(&self.draft);
        self.problem.start.is_some()
    }

    /// The cells and walls from left to right, each with the columns it takes.
    fn solid<'a>(&'a self, arrangement: &'a Arrangement) -> impl Iterator<Item = (usize, usize)> + 'a {
        let cells = self.problem.nodes.len();
        (arrangement.order.iter().map(|&block| block as usize))
            .filter(move |&block| block < cells || block >= self.network.first_wall)
            .map(move |block| (block, usize::from(block < cells)))
    }

    /// The leftmost columns at or beyond `least` that keep the rows, and the width they take.
    fn pushed(&self, arrangement: &Arrangement, least: impl Fn(usize) -> usize) -> Option<(Vec<usize>, usize)> {
        let mut columns = vec![0; self.network.list.len()];
        let mut fronts = vec![0; self.graph.level_count];
        for (block, width) in self.solid(arrangement) {
            let fronts = &mut fronts[self.network.list[block].levels()];
            let pin = self.problem.nodes.get(block).and_then(|node| node.pin);
            columns[block] =
                fronts.iter().fold(pin.unwrap_or_else(|| least(block)), |column, &front| column.max(front));
            pin.is_none_or(|pin| pin == columns[block]).then_some(())?;
            fronts.fill(columns[block] + width);
        }
        Some((columns, fronts.into_iter().max().unwrap_or(0)))
    }

    fn packed(&self, arrangement: &Arrangement) -> Option<(Vec<usize>, usize)> {
        self.pushed(arrangement, |_| 0)
    }

    /// Columns for the cells that keep the rows of `arrangement` and are close to the most vertical
    /// ones, or `None` when the grid has no room for these rows.
    pub(super) fn fit(&self, arrangement: &Arrangement) -> Option<Vec<usize>> {
        let columns = if self.problem.align == Align::Narrow {
            let mut columns = vec![0; self.problem.nodes.len()];
            for row in self.cell_rows(arrangement).iter() {
                row.iter()
                    .zip(self.problem.span(row.len()))
                    .for_each(|(&cell, column)| columns[cell as usize] = column);
            }
            columns
        } else {
            self.fit_wide(arrangement)?
        };
        self.problem.admits(&columns).then_some(columns)
    }

    /// Solves for fractional columns. Rounding all at one threshold keeps whole distances.
    fn fit_wide(&self, arrangement: &Arrangement) -> Option<Vec<usize>> {
        let (problem, origin) = (&self.problem, self.network.list.len());
        let (packed, _) = self.packed(arrangement).filter(|&(_, width)| width <= problem.width)?;
        let weights = || problem.edges.iter().map(|edge| edge.weight);
        let heaviest = weights().fold(f64::MIN_POSITIVE, f64::max);
        let mean = (weights().map(|weight| weight / heaviest).sum::<f64>() / problem.edges.len() as f64).max(1e-9);
        let spring = |edge: &order::Edge| Arc::spring(edge.upper, edge.lower, 0.0, 0.0, edge.weight / heaviest / mean);
        let mut arcs: Vec<_> = problem.edges.iter().map(spring).collect();
        let mut fronts = vec![(origin, 0); self.graph.level_count];
        for (block, width) in self.solid(arrangement) {
            for front in &mut fronts[self.network.list[block].levels()] {
                arcs.push(Arc::at_least(front.0, block, front.1 as f64, 0.0));
                *front = (block, width);
            }
            arcs.extend(
                problem.nodes.get(block).and_then(|node| node.pin).map(|pin| Arc::rigid(origin, block, pin as f64)),
            );
        }
        arcs.extend(
            fronts.iter().map(|&(last, width)| Arc::at_least(last, origin, width as f64 - problem.width as f64, 0.0)),
        );
        let mut x: Vec<_> = packed.iter().map(|&column| column as f64).chain([0.0]).collect();
        if problem.width > 1 {
            simplex::minimise(&arcs, &mut x, 0.02, 40 * arcs.len() as u64);
        }
        let rounded = |threshold: f64| self.pushed(arrangement, |block| (x[block] - x[origin] + threshold) as usize);
        let options =
            [0.51, 0.13, 0.31, 0.71, 0.89].into_iter().filter_map(rounded).filter(|&(_, width)| width <= problem.width);
        let measured = options
            .map(|(columns, _)| columns)
            .chain([packed])
            .map(|columns| (problem.non_verticality(&columns), columns));
        let (_, mut columns) = measured.min_by(|a, b| a.0.total_cmp(&b.0))?;
        columns.truncate(problem.nodes.len());
        Some(columns)
    }
}

/// A dummy belongs to the innermost cluster around both ends of its edge, as the report promises.
fn home(graph: &LevelGraph, dummy: Kind) -> Option<usize> {
    let Kind::Run(edge) = dummy else { return None };
    graph.cluster_around(edge)
}

/// The proper blocks, with the pieces of each run where the run was.
fn subdivide(
    context: &Context,
    graph: &LevelGraph,
    whole: &Network,
    overlay: &[bool],
    draft: &Arrangement,
) -> Result<(Network, Arrangement), Error> {
    let dummies: usize = graph.edges.iter().map(|edge| graph.span(edge).saturating_sub(1)).sum();
    if dummies > MOST_DUMMIES {
        return Err(Error::TooLarge(format!(
            "the proper style needs {dummies} dummy nodes, and the limit is {MOST_DUMMIES}; use --style non-proper"
        )));
    }
    let parted = rows::part(context.diagram, graph, whole, draft, true);
    Ok((Network::new(context.diagram, graph, parted.blocks, whole.written.clone(), overlay), parted.arrangement))
}

/// The problem's edges, between the first `cells` blocks.
fn cell_edges(diagram: &Diagram, graph: &LevelGraph, network: &Network, cells: usize) -> Vec<order::Edge> {
    let mut edges = Vec::new();
    for (index, edge) in graph.edges.iter().enumerate().filter(|(_, edge)| !edge.is_loop()) {
        let path = network.path(graph, index).filter(|&block| block < cells);
        let (weight, visible) = (diagram.edges[edge.id].weight, diagram.edges[edge.id].visible);
        edges.extend(path.clone().zip(path.skip(1)).map(|(upper, lower)| order::Edge {
            upper,
            lower,
            weight,
            visible,
        }));
    }
    edges
}
