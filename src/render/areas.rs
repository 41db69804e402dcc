//! The parts of a drawing that have a link or a tooltip. Inner things come before what lies around them.

use super::ids::AnchorIds;
use super::stroke;
use crate::diagram::{Diagram, Identity, Label, Link, Mark, Outline};
use crate::pack::Drawing;
use crate::support::bezier::flatten;
use crate::support::geometry::{Point, Rect, Vector};

const ELLIPSE_CORNERS: u8 = 20;
/// The least width of the band in which an edge can be clicked.
const EDGE_WIDTH: f64 = 5.0;

pub(super) struct Area<'a> {
    pub link: &'a Link,
    pub id: String,
    pub shape: Shape,
}

pub(super) enum Shape {
    Rectangle(Rect),
    Polygon(Vec<Point>),
    Band { line: Vec<Point>, width: f64 },
}

pub(super) fn find<'a>(diagram: &'a Diagram, drawing: &Drawing) -> Vec<Area<'a>> {
    let mut areas = Vec::new();
    let mut add =
        |identity: &'a Identity, kind, number, inside: Vec<(&'a [Mark], Point)>, shape: &dyn Fn() -> Shape| {
            let id = diagram.id_of(identity, kind, number);
            let mut ids = AnchorIds::of(&id);
            inside.into_iter().for_each(|(marks, at)| anchors(marks, at, &mut ids, &mut areas));
            areas.extend(identity.link().map(|link| Area { link, id, shape: shape() }));
        };
    let label =
        |label: Option<&'a Label>, centre: Option<Point>| Vec::from_iter(label.map(|label| &*label.marks).zip(centre));

    for ((node, placed), number) in
        diagram.nodes.iter().zip(&drawing.nodes).zip(1..).filter(|((node, _), _)| node.visible)
    {
        let inside = [vec![(&*node.marks, placed.centre)], label(node.outer_label.as_ref(), placed.outer_label)];
        add(&node.identity, "node", number, inside.concat(), &|| {
            outline(&node.outline, Rect::around(placed.centre, node.size))
        });
    }
    for ((edge, placed), number) in
        diagram.edges.iter().zip(&drawing.edges).zip(1..).filter(|((edge, _), _)| edge.visible)
    {
        let inside = stroke::labels(edge, placed).map(|(label, centre)| (&*label.marks, centre)).collect();
        add(&edge.identity, "edge", number, inside, &|| {
            let line = placed.tail_tip.into_iter().chain(flatten(&placed.curve)).chain(placed.head_tip);
            Shape::Band { line: line.collect(), width: edge.pen_width.max(EDGE_WIDTH) }
        });
    }
    let clusters = diagram.clusters.iter().zip(&drawing.clusters).enumerate();
    for (index, (cluster, placed)) in clusters.rev() {
        let inside = label(cluster.label.as_ref().map(|caption| &caption.label), placed.label);
        add(&cluster.identity, "clust", index + 1, inside, &|| Shape::Rectangle(placed.frame));
    }
    let page = Rect { min: Point::from(-diagram.page.pad), max: Point::from(drawing.size + diagram.page.pad) };
    let inside = label(diagram.label.as_ref().map(|caption| &caption.label), drawing.label);
    add(&diagram.identity, "graph", 0, inside, &|| Shape::Rectangle(page));
    areas.retain(|area| !matches!(&area.shape, Shape::Band { line, .. } if line.is_empty()));
    areas
}

fn anchors<'a>(marks: &'a [Mark], at: Point, ids: &mut AnchorIds, areas: &mut Vec<Area<'a>>) {
    for mark in marks {
        if let Mark::Anchor(anchor) = mark {
            let id = ids.next(anchor);
            anchors(&anchor.marks, at, ids, areas);
            areas.push(Area { link: &anchor.link, id, shape: Shape::Rectangle(anchor.area.shifted(at.coords)) });
        }
    }
}

fn outline(outline: &Outline, frame: Rect) -> Shape {
    let on_ellipse = |step| {
        let (sin, cos) = (f64::from(step) * std::f64::consts::TAU / f64::from(ELLIPSE_CORNERS)).sin_cos();
        frame.centre() + Vector::new(cos, sin).component_mul(&frame.size()) / 2.0
    };
    match outline {
        Outline::Ellipse => Shape::Polygon((0..ELLIPSE_CORNERS).map(on_ellipse).collect()),
        Outline::Polygon(corners) => {
            Shape::Polygon(corners.iter().map(|corner| frame.centre() + corner.coords).collect())
        }
        _ => Shape::Rectangle(frame),
    }
}
