//! The public face of the ordering core: a level graph in, orders with a bound out.

use super::{BoundSource, Bounds, Edge, Node, Problem, Proof, Solution, search};
use crate::error::{Error, Warning};
use crate::monitor::{Monitor, Status, Watch};
use crate::options::{Align, MOST_WEIGHT, Options, Settings, Style, is_weight};

/// The most levels, and the most columns.
const LONGEST_SIDE: usize = 1_000_000;
/// The most nodes, with the dummies of long edges.
const MOST_NODES: usize = 5_000_000;

/// A graph whose nodes have levels, and whose levels are to be ordered.
///
/// Nodes and edges are numbered from 0 in the order in which they are added. All of them share one
/// grid, connected or not. Mistakes are reported by [`order`](Self::order).
///
/// ```
/// use mlvo_layout::order::LevelGraph;
/// use mlvo_layout::{Options, Status};
///
/// let mut graph = LevelGraph::new();
/// let [a, b] = [0, 0].map(|level| graph.add_node(level));
/// let [x, y] = [1, 1].map(|level| graph.add_node(level));
/// graph.add_edge(a, y, 2.0);
/// graph.add_edge(b, x, 2.0);
/// graph.add_edge(a, x, 0.5);
/// graph.keep_left_of(a, b);
///
/// let orders = graph.order(&Options::default())?;
/// assert_eq!(orders.levels, [[a, b], [y, x]]);
/// assert_eq!((orders.value, orders.status), (0.5, Status::Proved));
/// # Ok::<(), mlvo_layout::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct LevelGraph {
    levels: Vec<usize>,
    edges: Vec<(usize, usize, f64)>,
    pins: Vec<(usize, usize)>,
    precedences: Vec<(usize, usize)>,
    min_width: usize,
    /// The parent of each cluster, and nodes with their innermost clusters.
    clusters: Vec<Option<usize>>,
    members: Vec<(usize, usize)>,
    invisible: Vec<usize>,
    start: Option<Placement>,
}

/// Columns as in [`Orders`], which need not fit.
#[derive(Clone, Debug)]
pub(crate) struct Placement {
    pub nodes: Vec<usize>,
    pub edges: Vec<Vec<usize>>,
}

/// What only a report can ask for.
#[cfg(feature = "cli")]
impl LevelGraph {
    pub(crate) fn add_cluster(&mut self, parent: Option<usize>, nodes: &[usize]) {
        self.members.extend(nodes.iter().map(|&node| (node, self.clusters.len())));
        self.clusters.push(parent);
    }

    /// Takes `edge` out of the crossings.
    pub(crate) fn hide(&mut self, edge: usize) {
        self.invisible.push(edge);
    }

    pub(crate) fn start_from(&mut self, placement: Placement) {
        self.start = Some(placement);
    }
}

/// The orders of all levels, their cost, and how far from the optimum that can be.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Orders {
    /// The nodes of each level, from left to right.
    pub levels: Vec<Vec<usize>>,
    /// The column of each node, counted from 0.
    pub columns: Vec<usize>,
    /// The columns of each edge from its upper end to its lower: one for each level in the proper
    /// style, otherwise two. An edge within a level has two in both.
    pub edge_columns: Vec<Vec<usize>>,
    /// The number of columns of the grid.
    pub width: usize,
    /// Whether levels could have empty cells: as asked for, unless a pin needed them.
    pub align: Align,
    /// The objective's value.
    pub value: f64,
    /// No orders on a grid of this width and alignment that keep the constraints have a lower value.
    pub lower_bound: f64,
    /// The argument behind `lower_bound`.
    pub bound_source: BoundSource,
    /// How the solve ended.
    pub status: Status,
    /// The weighted sum of squared column differences.
    pub non_verticality: f64,
    /// Crossings among the edges, or pieces of proper edges, that join adjacent levels.
    pub crossings: u64,
    /// Empty, unless an internal check has failed and `lower_bound` is only that of counting.
    pub warnings: Vec<Warning>,
}

impl LevelGraph {
    /// A graph without nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a node on `level`, counted from 0, and returns its number.
    pub fn add_node(&mut self, level: usize) -> usize {
        self.levels.push(level);
        self.levels.len() - 1
    }

    /// Adds an edge that costs `weight` times the squared difference of its ends' columns, and returns
    /// its number. The ends may be on any two levels, or on one. Crossings do not depend on weights.
    pub fn add_edge(&mut self, one: usize, other: usize, weight: f64) -> usize {
        self.edges.push((one, other, weight));
        self.edges.len() - 1
    }

    /// Fixes the column of `node`, counted from 0. A pin that the narrow alignment has no cell for
    /// makes the alignment wide.
    pub fn pin(&mut self, node: usize, column: usize) {
        self.pins.push((node, column));
    }

    /// Requires `left` to be somewhere left of `right`, on the same level.
    pub fn keep_left_of(&mut self, left: usize, right: usize) {
        self.precedences.push((left, right));
    }

    /// Gives the grid at least `columns` columns. It always has enough for every level and pin.
    pub fn set_min_width(&mut self, columns: usize) {
        self.min_width = columns;
    }

    /// Orders the levels. The options `untangle`, `coordinates` and `max_width` concern drawings, and
    /// have no effect.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a node number that was not handed out, a weight or crossing weight
    /// outside 0 to 10¹⁵, or constraints that cannot all hold. [`Error::TooLarge`] past a million levels
    /// or columns, or five million nodes and dummies.
    pub fn order(&self, options: &Options) -> Result<Orders, Error> {
        self.order_with(options, Monitor::default())
    }

    /// [`order`](Self::order) with callbacks.
    ///
    /// ```
    /// use mlvo_layout::{Monitor, Options, Progress, order::LevelGraph};
    ///
    /// let mut graph = LevelGraph::new();
    /// let root = graph.add_node(0);
    /// for _ in 0..3 {
    ///     let leaf = graph.add_node(1);
    ///     graph.add_edge(root, leaf, 1.0);
    /// }
    /// let show = |now: Progress| println!("best {}, bound {}", now.value, now.lower_bound);
    /// let orders = graph.order_with(&Options::default(), Monitor::default().on_progress(&show))?;
    /// assert_eq!(orders.columns[root], 1);
    /// # Ok::<(), mlvo_layout::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`order`](Self::order). Being cancelled is no error: the best orders so far are returned.
    pub fn order_with(&self, options: &Options, monitor: Monitor) -> Result<Orders, Error> {
        let settings = options.resolved();
        let watch = Watch::start(monitor, settings.time_limit);
        settings.validate()?;
        self.validate(&settings)?;
        let (problem, paths) = self.problem(&settings)?;
        let solution =
            settings.on_threads(|| super::solve(&problem, &settings, 1.0, Proof::Leading(Bounds::ALL), watch));
        Ok(self.orders(&problem, &paths, &solution))
    }

    pub(super) fn orders(&self, problem: &Problem, paths: &[Vec<usize>], solution: &Solution) -> Orders {
        let columns = &solution.columns;
        let mut levels = problem.levels();
        for level in &mut levels {
            level.retain(|&node| node < self.levels.len());
            level.sort_unstable_by_key(|&node| columns[node]);
        }
        Orders {
            levels,
            columns: columns[..self.levels.len()].to_vec(),
            edge_columns: paths.iter().map(|path| path.iter().map(|&node| columns[node]).collect()).collect(),
            width: problem.width,
            align: problem.align,
            // An empty sum is -0.
            value: solution.value + 0.0,
            lower_bound: solution.lower_bound + 0.0,
            bound_source: solution.bound_source,
            status: solution.status,
            non_verticality: problem.non_verticality(columns) + 0.0,
            crossings: problem.crossings(columns),
            warnings: solution.warning().into_iter().collect(),
        }
    }

    fn validate(&self, settings: &Settings) -> Result<(), Error> {
        let invalid = |cause: String| Err(Error::Invalid(cause));
        let ends = self.edges.iter().map(|edge| (edge.0, edge.1)).chain(self.precedences.iter().copied());
        let mut named = ends.flat_map(<[usize; 2]>::from).chain(self.pins.iter().map(|pin| pin.0));
        if let Some(node) = named.find(|&node| node >= self.levels.len()) {
            return invalid(format!("there is no node {node}: the graph has {}", self.levels.len()));
        }
        if let Some(edge) = self.edges.iter().position(|edge| !is_weight(edge.2)) {
            return invalid(format!(
                "edge {edge} has the weight {}; expected 0 to {MOST_WEIGHT:e}",
                self.edges[edge].2
            ));
        }
        if let Some((left, right)) = self.precedences.iter().find(|pair| self.levels[pair.0] != self.levels[pair.1]) {
            return invalid(format!("node {left} cannot be left of node {right}, which is on another level"));
        }
        let mut coordinates = self.levels.iter().chain(self.pins.iter().map(|pin| &pin.1));
        if coordinates.any(|&place| place >= LONGEST_SIDE) || self.min_width > LONGEST_SIDE {
            return Err(Error::TooLarge(format!("the grid has more than {LONGEST_SIDE} levels or columns")));
        }
        let passed =
            |&(one, other, _): &(usize, usize, f64)| self.levels[one].abs_diff(self.levels[other]).saturating_sub(1);
        let dummies = if settings.style == Style::Proper { self.edges.iter().map(passed).sum() } else { 0 };
        if self.levels.len() + dummies > MOST_NODES {
            let advice = if dummies > 0 { " and dummies; the non-proper style needs no dummies" } else { "" };
            return Err(Error::TooLarge(format!("the graph has more than {MOST_NODES} nodes{advice}")));
        }
        Ok(())
    }

    /// The problem, started in input order, and the nodes and dummies along each edge.
    fn problem(&self, settings: &Settings) -> Result<(Problem, Vec<Vec<usize>>), Error> {
        let mut problem = Problem {
            nodes: self.levels.iter().map(|&level| Node { level, ..Node::default() }).collect(),
            align: if self.clusters.is_empty() { settings.align } else { Align::Wide },
            clusters: self.clusters.clone(),
            objective: settings.objective,
            crossing_weight: settings.crossing_weight,
            precedences: self.precedences.clone(),
            ..Problem::default()
        };
        self.members.iter().for_each(|&(node, cluster)| problem.nodes[node].cluster = Some(cluster));
        let mut visible = vec![true; self.edges.len()];
        self.invisible.iter().for_each(|&edge| visible[edge] = false);
        let path = |(&edge, visible)| add_path(&mut problem, edge, visible, settings.style);
        let paths: Vec<_> = self.edges.iter().zip(visible).map(path).collect();
        let levels = problem.levels();
        let needs = levels.iter().map(Vec::len).chain(self.pins.iter().map(|pin| pin.1 + 1));
        problem.width = needs.fold(self.min_width, usize::max);
        for &(node, column) in &self.pins {
            if problem.nodes[node].pin.replace(column).is_some_and(|earlier| earlier != column) {
                return Err(Error::Invalid(format!("node {node} is pinned to two columns")));
            }
            if !problem.span(levels[self.levels[node]].len()).contains(&column) {
                problem.align = Align::Wide;
            }
        }
        let contradiction = || Error::Invalid("the pins and left-of constraints cannot all hold".into());
        let start = self.first_columns(&problem, &paths).ok_or_else(contradiction)?;
        problem.width = start.iter().fold(problem.width, |width, column| width.max(column + 1));
        Ok((Problem { start: Some(start), ..problem }, paths))
    }

    /// Clusters may make them wider than the problem.
    fn first_columns(&self, problem: &Problem, paths: &[Vec<usize>]) -> Option<Vec<usize>> {
        let mut columns = vec![0; problem.nodes.len()];
        for level in problem.levels() {
            level.iter().zip((problem.width - level.len()) / 2..).for_each(|(&node, column)| columns[node] = column);
        }
        if let Some(start) = &self.start {
            for (path, given) in paths.iter().zip(&start.edges) {
                path.iter().zip(given).for_each(|(&node, &column)| columns[node] = column.min(problem.width));
            }
            columns.iter_mut().zip(&start.nodes).for_each(|(column, &given)| *column = given.min(problem.width));
            if problem.admits(&columns) {
                return Some(columns);
            }
        }
        let keys: Vec<_> = columns.iter().map(|&column| column as f64).collect();
        if problem.clusters.is_empty() {
            search::from_keys(problem, &keys)
        } else {
            super::place_around_pins(problem, &keys)
        }
    }
}

/// Adds an edge, subdivided if the style is proper, and returns the nodes along it.
fn add_path(
    problem: &mut Problem,
    (one, other, weight): (usize, usize, f64),
    visible: bool,
    style: Style,
) -> Vec<usize> {
    let (upper, lower) =
        if problem.nodes[one].level <= problem.nodes[other].level { (one, other) } else { (other, one) };
    let mut path = vec![upper];
    if style == Style::Proper {
        let cluster = problem.common_cluster(upper, lower);
        for level in problem.nodes[upper].level + 1..problem.nodes[lower].level {
            path.push(problem.nodes.len());
            problem.nodes.push(Node { level, pin: None, cluster });
        }
    }
    path.push(lower);
    let pieces = path.windows(2).filter(|piece| piece[0] != piece[1]);
    problem.edges.extend(pieces.map(|piece| Edge { upper: piece[0], lower: piece[1], weight, visible }));
    path
}
