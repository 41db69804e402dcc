//! The components of a report, each ordered on its own grid and under its own constraints.

use std::collections::HashMap;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::sheet::Sheet;
use crate::order::{LevelGraph, Orders, Placement};
use crate::report::ClusterMembers;
use crate::{Align, Error, Monitor, Options, Progress, Status, report};

/// What a report says of the problem of one component.
#[derive(Clone, Deserialize, Serialize)]
pub(super) struct Grid {
    pub nodes: Vec<String>,
    pub first_column: usize,
    pub width: usize,
    #[serde(deserialize_with = "super::json_input::word")]
    pub align: Align,
    pub pinned: Vec<String>,
    pub left_of: Vec<[String; 2]>,
    pub clusters: Vec<ClusterMembers>,
}

pub(super) struct Part {
    pub grid: Grid,
    /// The sheet's numbers of the graph's nodes and edges.
    items: Vec<usize>,
    relations: Vec<usize>,
    graph: LevelGraph,
}

/// `None` if the grids do not describe the sheet, as after an edit of its nodes or edges.
pub(super) fn of(sheet: &Sheet, grids: Vec<Grid>, reported: &Reported) -> Option<Vec<Part>> {
    let numbers: HashMap<_, _> = sheet.items.iter().map(|item| item.name.as_str()).zip(0..).collect();
    let mut places = vec![None; sheet.items.len()];
    let mut parts = Vec::new();
    for (index, mut grid) in grids.into_iter().enumerate() {
        let items: Vec<usize> = grid.nodes.iter().map(|name| numbers.get(&**name).copied()).collect::<Option<_>>()?;
        let mut graph = LevelGraph::new();
        graph.set_min_width(grid.width);
        for &item in &items {
            let node = graph.add_node(sheet.items[item].level);
            places[item].replace((index, node)).is_none().then_some(())?;
            let name = &sheet.items[item].name;
            if sheet.items[item].pin.is_some() && !grid.pinned.contains(name) {
                grid.pinned.push(name.clone());
            }
        }
        let node = |name: &String| Some(places[*numbers.get(&**name)?].filter(|place| place.0 == index)?.1);
        for pinned in grid.pinned.iter().map(node) {
            let item = items[pinned?];
            graph.pin(pinned?, sheet.items[item].pin.or(reported.nodes[item])?.checked_sub(grid.first_column)?);
        }
        for [left, right] in &grid.left_of {
            graph.keep_left_of(node(left)?, node(right)?);
        }
        for (index, cluster) in grid.clusters.iter().enumerate() {
            cluster.parent.is_none_or(|parent| parent < index).then_some(())?;
            graph.add_cluster(cluster.parent, &cluster.nodes.iter().map(node).collect::<Option<Vec<_>>>()?);
        }
        parts.push(Part { grid, items, relations: Vec::new(), graph });
    }
    places.iter().all(Option::is_some).then_some(())?;
    for (index, relation) in sheet.relations.iter().enumerate() {
        let (one, other) = (places[relation.0]?, places[relation.1]?);
        let part = (one.0 == other.0).then(|| &mut parts[one.0])?;
        let edge = part.graph.add_edge(one.1, other.1, relation.2);
        part.relations.push(index);
        if sheet.invisible.contains(&index) {
            part.graph.hide(edge);
        }
    }
    for Part { grid, items, relations, graph } in &mut parts {
        let own = |column: usize| column.saturating_sub(grid.first_column);
        graph.start_from(Placement {
            nodes: items.iter().map(|&item| own(reported.nodes[item].unwrap_or(0))).collect(),
            edges: relations.iter().map(|&edge| reported.edges[edge].iter().copied().map(own).collect()).collect(),
        });
    }
    Some(parts)
}

/// The columns that a report gives.
pub(super) struct Reported {
    pub nodes: Vec<Option<usize>>,
    pub edges: Vec<Vec<usize>>,
}

/// The orders of each part, on at least `positions` columns.
pub(super) fn order(
    parts: &[Part],
    options: &Options,
    positions: usize,
    monitor: Monitor,
) -> Result<Vec<Orders>, Error> {
    let started = Instant::now();
    let mut items_left: usize = parts.iter().map(|part| part.items.len()).sum();
    let (mut all, mut done) = (Vec::new(), (0.0, 0.0));
    for part in parts {
        let share = part.items.len() as f64 / items_left.max(1) as f64;
        items_left -= part.items.len();
        let own = Options {
            align: options.align.or(Some(part.grid.align)),
            time_limit: options
                .time_limit
                .map(|limit| limit.saturating_sub(started.elapsed()).mul_f64(share.min(0.99))),
            ..options.clone()
        };
        let tell = |now: Progress| {
            monitor.tell(Progress { value: done.0 + now.value, lower_bound: done.1 + now.lower_bound, ..now });
        };
        let mut graph = part.graph.clone();
        graph.set_min_width(part.grid.width.max(positions));
        let orders = graph.order_with(&own, monitor.on_progress(&tell))?;
        done = (done.0 + orders.value, done.1 + orders.lower_bound);
        all.push(orders);
    }
    Ok(all)
}

/// The orders of all parts, with their grids side by side.
pub(super) fn joined(sheet: &Sheet, parts: &[Part], all: &[Orders]) -> Orders {
    let sum = |of: fn(&Orders) -> f64| all.iter().fold(0.0, |sum, orders| sum + of(orders));
    let mut whole = Orders {
        levels: vec![Vec::new(); all.iter().map(|orders| orders.levels.len()).max().unwrap_or(0)],
        columns: vec![0; sheet.items.len()],
        edge_columns: vec![Vec::new(); sheet.relations.len()],
        width: 0,
        align: if all.iter().all(|orders| orders.align == Align::Narrow) { Align::Narrow } else { Align::Wide },
        value: sum(|orders| orders.value),
        lower_bound: sum(|orders| orders.lower_bound),
        bound_source: report::decisive_source(all.iter().map(|orders| (orders.status, orders.bound_source))),
        status: all.iter().map(|orders| orders.status).max().unwrap_or(Status::Proved),
        non_verticality: sum(|orders| orders.non_verticality),
        crossings: all.iter().map(|orders| orders.crossings).sum(),
        warnings: all.iter().flat_map(|orders| orders.warnings.clone()).collect(),
    };
    for (part, orders) in parts.iter().zip(all) {
        for (level, nodes) in whole.levels.iter_mut().zip(&orders.levels) {
            level.extend(nodes.iter().map(|&node| part.items[node]));
        }
        for (&item, column) in part.items.iter().zip(&orders.columns) {
            whole.columns[item] = whole.width + column;
        }
        for (&relation, columns) in part.relations.iter().zip(&orders.edge_columns) {
            whole.edge_columns[relation] = columns.iter().map(|column| whole.width + column).collect();
        }
        whole.width += orders.width;
    }
    whole
}
