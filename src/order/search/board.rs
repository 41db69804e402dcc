//! A placement under change. A move is a series of cell swaps that is then committed or taken back;
//! between moves the placement keeps every constraint and `value` is its cost.

use super::cells::Cells;
use super::graph::Graph;
use super::rectangles::Rectangles;

/// A node's share of the non-verticality is `weight·x² − 2·pull·x` plus a constant, at column `x`.
#[derive(Clone, Copy, Default)]
pub(super) struct Spring {
    pub weight: f64,
    pub pull: f64,
}

impl Spring {
    /// What moving the node costs while its neighbours stay.
    #[inline]
    pub fn change(self, from: i32, to: i32) -> f64 {
        f64::from(to - from) * (self.weight * f64::from(from + to) - 2.0 * self.pull)
    }
}

/// Two cells of a level that changed contents.
#[derive(Clone, Copy)]
pub(super) struct Swap {
    pub level: usize,
    pub columns: [i32; 2],
    /// What was in each cell before.
    pub nodes: [usize; 2],
}

pub(super) struct Board<'a> {
    pub graph: &'a Graph<'a>,
    pub columns: Vec<i32>,
    pub cells: Cells,
    pub springs: Vec<Spring>,
    pub rectangles: Option<Rectangles<'a>>,
    pub value: f64,
    /// Estimated nanoseconds spent.
    pub work: u64,
    journal: Vec<Swap>,
    sorted_ends: Vec<i32>,
}

impl<'a> Board<'a> {
    pub fn new(graph: &'a Graph<'a>, columns: &[usize], value: f64) -> Self {
        let spring = |node| {
            graph.neighbours[node].iter().fold(Spring::default(), |sum, neighbour| Spring {
                weight: sum.weight + neighbour.weight,
                pull: sum.pull + neighbour.weight * columns[neighbour.node as usize] as f64,
            })
        };
        Self {
            graph,
            columns: columns.iter().map(|&column| column as i32).chain([0]).collect(),
            cells: Cells::new(graph, columns),
            springs: (0..=columns.len()).map(spring).collect(),
            rectangles: (!graph.problem.clusters.is_empty()).then(|| Rectangles::new(graph, columns)),
            value,
            work: graph.pass_work(),
            journal: Vec::new(),
            sorted_ends: Vec::new(),
        }
    }

    /// The number of swaps in the open move.
    pub fn swaps(&self) -> usize {
        self.journal.len()
    }

    /// Swaps two cells, and returns what that adds to the priced non-verticality.
    #[inline]
    pub fn swap(&mut self, level: usize, a: i32, b: i32) -> f64 {
        let nodes = [self.cells.get(level, a), self.cells.get(level, b)];
        self.journal.push(Swap { level, columns: [a, b], nodes });
        self.graph.slant_price * (self.put(nodes[0], level, a, b) + self.put(nodes[1], level, b, a))
    }

    /// Swaps two cells, and returns what that adds to the value.
    pub fn priced_swap(&mut self, level: usize, a: i32, b: i32) -> f64 {
        self.crossing_change(level, a, b) + self.swap(level, a, b)
    }

    #[inline]
    fn put(&mut self, node: usize, level: usize, from: i32, to: i32) -> f64 {
        self.cells.set(level, to, node);
        self.columns[node] = to;
        let neighbours = &self.graph.neighbours[node];
        for neighbour in neighbours {
            self.springs[neighbour.node as usize].pull += neighbour.weight * f64::from(to - from);
        }
        self.work += 20 + 2 * self.cells.access_work() + 3 * neighbours.len() as u64;
        self.springs[node].change(from, to)
    }

    /// Takes back all but the first `kept` swaps of the open move.
    pub fn rewind(&mut self, kept: usize) {
        for index in (kept..self.journal.len()).rev() {
            let Swap { level, columns: [a, b], nodes } = self.journal[index];
            self.put(nodes[0], level, b, a);
            self.put(nodes[1], level, a, b);
        }
        self.journal.truncate(kept);
    }

    /// Ends the open move, which adds `change` to the value. It is taken back if it breaks a constraint.
    #[inline]
    pub fn commit(&mut self, change: f64) {
        if self.keeps_constraints() {
            self.value += change;
            self.journal.clear();
        } else {
            self.rewind(0);
        }
    }

    #[inline]
    fn keeps_constraints(&mut self) -> bool {
        let (graph, columns) = (self.graph, &self.columns);
        let mut moved = self.journal.iter().flat_map(|swap| swap.nodes);
        if moved.clone().any(|node| graph.pinned[node]) {
            return false;
        }
        let in_order = |node: usize| {
            let [before, after] = [&graph.precedences[0][node], &graph.precedences[1][node]];
            self.work += 6 + (before.len() + after.len()) as u64;
            before.iter().all(|&other| columns[other as usize] < columns[node])
                && after.iter().all(|&other| columns[other as usize] > columns[node])
        };
        (graph.problem.precedences.is_empty() || moved.all(in_order))
            && (self.rectangles.as_mut())
                .is_none_or(|rectangles| rectangles.follow(&self.journal, columns, &self.cells, &mut self.work))
    }

    /// What swapping two cells would add to the priced crossings.
    #[inline]
    pub fn crossing_change(&mut self, level: usize, a: i32, b: i32) -> f64 {
        if self.graph.crossing_price == 0.0 {
            return 0.0;
        }
        let (a, b) = (a.min(b), a.max(b));
        let (left, right) = (self.cells.get(level, a), self.cells.get(level, b));
        let mut change = self.passing(left, right);
        for column in a + 1..b {
            let between = self.cells.get(level, column);
            if between != self.graph.vacancy() {
                change += self.passing(left, between) + self.passing(between, right);
            }
        }
        self.work += (b - a) as u64 * self.cells.access_work();
        self.graph.crossing_price * change as f64
    }

    /// The crossings gained when `left` goes from the left of `right` to its right.
    #[inline]
    pub fn passing(&mut self, left: usize, right: usize) -> i64 {
        let mut change = 0;
        for side in &self.graph.crossers {
            let (ours, theirs) = (&side[left], &side[right]);
            if ours.len().min(theirs.len()) > 24 {
                change += self.passing_of_hubs(ours, theirs);
                continue;
            }
            for &our in ours {
                let column = self.columns[our as usize];
                change += theirs
                    .iter()
                    .map(|&their| i64::from((self.columns[their as usize] - column).signum()))
                    .sum::<i64>();
            }
            self.work += (9 + ours.len() * (4 + theirs.len())) as u64;
        }
        change
    }

    #[cold]
    fn passing_of_hubs(&mut self, ours: &[u32], theirs: &[u32]) -> i64 {
        let sorted = &mut self.sorted_ends;
        sorted.clear();
        sorted.extend(ours.iter().map(|&node| self.columns[node as usize]));
        sorted.sort_unstable();
        self.work += 20 * (ours.len() + theirs.len()) as u64;
        let balance = |column| {
            let (before, up_to) =
                (sorted.partition_point(|&end| end < column), sorted.partition_point(|&end| end <= column));
            before as i64 - (sorted.len() - up_to) as i64
        };
        theirs.iter().map(|&node| balance(self.columns[node as usize])).sum()
    }
}
