//! Centres parents over children that have no other parent, and children under parents that have
//! no other child.

use crate::level::LevelGraph;
use crate::place::layers::Layers;
use crate::support::lists::Lists;
use crate::support::simplex::Arc;

/// Against the weight of one edge of the fan.
const CENTRING_WEIGHT: f64 = 1.5;

/// A piece of an edge that is vertical when `lower` is `offset` beyond `upper`.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub upper: usize,
    pub lower: usize,
    pub offset: f64,
    pub weight: f64,
}

/// A node with all its neighbours on one side, each with the offset at which its link is vertical.
struct Fan {
    hub: usize,
    spokes: Vec<(usize, f64)>,
    weight: f64,
}

/// The fans that open downwards and upwards, each after the fans of its spokes.
pub(super) struct Fans([Vec<Fan>; 2]);

impl Fans {
    /// Takes the links of all downward edges, edge by edge.
    pub fn new(graph: &LevelGraph, layers: &Layers, mut links: &[Link]) -> Self {
        let mut edges = Vec::new();
        for (edge, path) in graph.edges.iter().zip(layers.paths.iter()).filter(|(_, path)| !path.is_empty()) {
            let pieces;
            (pieces, links) = links.split_at(path.len() - 1);
            if graph.is_return(edge) {
                continue;
            }
            let offset = pieces.iter().map(|link| link.offset).sum();
            edges.push((
                Link { upper: edge.upper, lower: edge.lower, offset, weight: pieces[0].weight },
                graph.span(edge),
            ));
        }
        let down = Lists::new(graph.nodes.len(), edges.iter().map(|&edge| (edge.0.upper, edge)));
        let up = Lists::new(graph.nodes.len(), edges.iter().map(|&edge| (edge.0.lower, edge)));
        Self([(&down, &up, 1), (&up, &down, -1)].map(|(own, opposite, sign)| {
            let fan = |(hub, edges): (usize, &[(Link, usize)])| {
                let (spoke, weight) = (|link: &Link| link.upper + link.lower - hub, edges.first()?.0.weight);
                let is_fan = edges
                    .iter()
                    .all(|(link, span)| *span == 1 && opposite[spoke(link)].len() == 1 && link.weight == weight);
                let spokes = || edges.iter().map(|(link, _)| (spoke(link), sign as f64 * link.offset)).collect();
                is_fan.then(|| Fan { hub, spokes: spokes(), weight: CENTRING_WEIGHT * weight })
            };
            let mut fans: Vec<_> = own.iter().enumerate().filter_map(fan).collect();
            fans.sort_by_key(|fan| -sign * graph.nodes[fan.hub].level as i64);
            fans
        }))
    }

    /// Arcs that hold each hub over the middle of its spokes, once those are centred too.
    pub fn centring(&self, x: &[f64]) -> Vec<Arc> {
        let mut arcs = Vec::new();
        for fans in &self.0 {
            let mut centred = x.to_vec();
            for fan in fans {
                let mut spokes = fan.spokes.clone();
                spokes.sort_by(|a, b| x[a.0].total_cmp(&x[b.0]));
                let place = |spoke: (usize, f64)| centred[spoke.0] - spoke.1;
                let (first, middle, last) = (spokes[0], spokes[spokes.len() / 2], spokes[spokes.len() - 1]);
                let half = (place(last) - place(first)) / 2.0;
                // A vertical edge to the middle spoke looks more centred than the exact centre next to it.
                let takes_middle =
                    spokes.len() % 2 == 1 && (place(middle) - place(first) - half).abs() <= 0.35 * half.abs();
                let holds = if takes_middle { [(middle, 0.0); 2] } else { [(first, -half), (last, half)] };
                centred[fan.hub] = place(holds[0].0) - holds[0].1;
                let arc = |(spoke, distance): ((usize, f64), f64)| {
                    Arc::spring(fan.hub, spoke.0, spoke.1 + distance, fan.weight, 0.02 * fan.weight)
                };
                arcs.extend(holds.into_iter().filter(|_| spokes.len() > 1).map(arc));
            }
        }
        arcs
    }
}
