//! Where the labels of one component lie, each given by its centre.

use crate::diagram::Label;
use crate::place::{LabelSet, Scene};
use crate::route::Routing;
use crate::support::geometry::{Point, Rect};

pub(crate) struct Labels {
    /// The outer label of each node.
    pub nodes: Vec<Option<Point>>,
    pub edges: Vec<EdgeLabels>,
    pub clusters: Vec<Option<Point>>,
    /// Those that found no free place.
    pub crowded: LabelSet,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct EdgeLabels {
    pub label: Option<Point>,
    pub outer_label: Option<Point>,
    pub tail_label: Option<Point>,
    pub head_label: Option<Point>,
}

impl Labels {
    /// The boxes of all labels that have a place.
    pub(super) fn areas<'a>(&'a self, scene: &'a Scene) -> impl Iterator<Item = Rect> + 'a {
        self.all(scene).filter_map(|(centre, label)| Some(Rect::around(centre?, label?.size)))
    }

    pub(super) fn is_complete(&self, scene: &Scene) -> bool {
        self.all(scene).all(|(centre, label)| centre.is_some() || label.is_none())
    }

    /// Every label that there could be, with its centre.
    fn all<'a>(&'a self, scene: &'a Scene) -> impl Iterator<Item = (Option<Point>, Option<&'a Label>)> + 'a {
        let of_nodes =
            self.nodes.iter().enumerate().map(|(node, &centre)| (centre, scene.node(node).outer_label.as_ref()));
        let of_clusters = (self.clusters.iter().enumerate())
            .map(|(cluster, &centre)| (centre, scene.cluster(cluster).label.as_ref().map(|caption| &caption.label)));
        let of_edges = self.edges.iter().enumerate().flat_map(|(edge, placed)| {
            let edge = scene.edge(edge);
            let labels = [&edge.label, &edge.outer_label, &edge.tail.label, &edge.head.label];
            [placed.label, placed.outer_label, placed.tail_label, placed.head_label]
                .into_iter()
                .zip(labels.map(Option::as_ref))
        });
        of_nodes.chain(of_clusters).chain(of_edges)
    }

    /// The box around the component with its labels.
    pub fn bounds(&self, scene: &Scene, routing: &Routing) -> Rect {
        self.areas(scene).fold(routing.bounds(scene), |all, next| all.union(&next))
    }
}
