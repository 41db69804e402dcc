//! Reads an edge: its part in the layout, its ports, arrows, labels and links.

use std::collections::HashMap;
use std::sync::Arc;

use super::attributes::Reader;
use super::escapes::Subject;
use super::link::{LinkAttributes, hand_down};
use super::node::Ports;
use super::style::Style;
use super::subgraphs::Clusters;
use super::values::{lookup, quoted};
use crate::diagram::arrow::Arrow;
use crate::diagram::marks::{Anchor, centred};
use crate::diagram::{Edge, EdgeLook, End, Label, Mark, Port};
use crate::dot;
use crate::error::Error;
use crate::support::geometry::Vector;

const MAX_WEIGHT: f64 = 1e6;
const MAX_MIN_LENGTH: usize = 10_000;
const USUAL_RADIUS: f64 = 12.0;

const LINE: LinkAttributes = LinkAttributes {
    address: &["edgehref", "edgeURL", "href", "URL"],
    tooltip: &["tooltip", "edgetooltip"],
    target: &["edgetarget", "target"],
};
const LABEL: LinkAttributes = LinkAttributes {
    address: &["labelhref", "labelURL", "href", "URL"],
    tooltip: &["labeltooltip"],
    target: &["labeltarget", "target"],
};

/// The attributes of one end.
struct EndAttributes {
    port: &'static str,
    clip: &'static str,
    cluster: &'static str,
    label: &'static str,
    link: LinkAttributes,
}

const TAIL: EndAttributes = EndAttributes {
    port: "tailport",
    clip: "tailclip",
    cluster: "ltail",
    label: "taillabel",
    link: LinkAttributes {
        address: &["tailhref", "tailURL", "href", "URL"],
        tooltip: &["tailtooltip"],
        target: &["tailtarget", "target"],
    },
};
const HEAD: EndAttributes = EndAttributes {
    port: "headport",
    clip: "headclip",
    cluster: "lhead",
    label: "headlabel",
    link: LinkAttributes {
        address: &["headhref", "headURL", "href", "URL"],
        tooltip: &["headtooltip"],
        target: &["headtarget", "target"],
    },
};

const COMPASS: [(&str, Option<Vector>); 10] = [
    ("n", Some(Vector::new(0.0, -1.0))),
    ("ne", Some(Vector::new(1.0, -1.0))),
    ("e", Some(Vector::new(1.0, 0.0))),
    ("se", Some(Vector::new(1.0, 1.0))),
    ("s", Some(Vector::new(0.0, 1.0))),
    ("sw", Some(Vector::new(-1.0, 1.0))),
    ("w", Some(Vector::new(-1.0, 0.0))),
    ("nw", Some(Vector::new(-1.0, -1.0))),
    ("c", None),
    ("_", None),
];

pub(super) struct EdgeReader<'a> {
    pub graph: &'a dot::Graph,
    /// Of the nodes that have any.
    pub ports: &'a HashMap<usize, Ports>,
    pub clusters: &'a Clusters,
    pub compound: bool,
    /// Shared with the next edge if that looks the same, as most do.
    pub last_look: Arc<EdgeLook>,
}

impl EdgeReader<'_> {
    pub fn read(&mut self, reader: Reader, edge: &dot::Edge) -> Result<Edge, Error> {
        let operator = if self.graph.directed { "->" } else { "--" };
        let subject = Subject {
            graph: reader.context.graph_name,
            node: None,
            edge: Some([&self.graph.nodes[edge.tail].name, operator, &self.graph.nodes[edge.head].name]),
            label: reader.plain_label(),
        };
        let style = reader.style();
        let look = self.look(reader, style);
        if look != *self.last_look {
            self.last_look = Arc::new(look);
        }
        let look = Arc::clone(&self.last_look);
        let label = |name| match reader.value(name) {
            Some(_) => Ok(reader
                .label(name, &reader.font(), subject)?
                .map(|label| linked(label, name, reader, &LABEL, subject))),
            None => Ok::<_, Error>(None),
        };
        Ok(Edge {
            tail: End { arrow_length: look.tail.length(), ..self.end(reader, &TAIL, [edge.tail, edge.head], subject)? },
            head: End { arrow_length: look.head.length(), ..self.end(reader, &HEAD, [edge.head, edge.tail], subject)? },
            weight: reader.number("weight", 0.0..=MAX_WEIGHT).unwrap_or(1.0),
            min_length: reader.count("minlen", 0..=MAX_MIN_LENGTH).unwrap_or(1),
            constraint: reader.flag("constraint").unwrap_or(true),
            pen_width: look.pen.width,
            radius: reader.number("radius", 0.0..=1e4).unwrap_or(if style.rounded { USUAL_RADIUS } else { 0.0 }),
            label: label("label")?,
            outer_label: label("xlabel")?,
            visible: !style.invisible,
            look,
            identity: reader.identity(&LINE, subject),
        })
    }

    fn look(&self, reader: Reader, style: Style) -> EdgeLook {
        let directions =
            [("forward", (false, true)), ("back", (true, false)), ("both", (true, true)), ("none", (false, false))];
        let (at_tail, at_head) = reader.choice("dir", &directions).unwrap_or((false, self.graph.directed));
        let arrow = |name, wanted: bool| {
            let named = || reader.parsed(name, "an arrow shape", Arrow::parse).or_else(|| Some(Arrow::normal()));
            let mut arrow = wanted.then(named).flatten().unwrap_or_default();
            arrow.scale = reader.number("arrowsize", 0.0..=100.0).unwrap_or(1.0);
            arrow.fill = reader.colour("fillcolor");
            arrow
        };
        EdgeLook {
            pen: reader.pen(style),
            colours: reader.colours("color").filter(|colours| colours.len() > 1).unwrap_or_default(),
            taper: style.tapered.then_some([at_tail, at_head]),
            tail: arrow("arrowtail", at_tail),
            head: arrow("arrowhead", at_head),
            decorated: reader.is("decorate"),
        }
    }

    fn end(
        &self,
        reader: Reader,
        names: &EndAttributes,
        [node, other]: [usize; 2],
        subject: Subject,
    ) -> Result<End, Error> {
        let (mut label, mut label_bearing) = (None, None);
        if let Some(value) = reader.value(names.label) {
            let font = reader.font_from(reader.font(), ["labelfontname", "labelfontsize", "labelfontcolor"]);
            let own = Subject { label: Some(&*value.text).filter(|_| !value.html), ..subject };
            label = reader
                .label(names.label, &font, subject)?
                .map(|label| linked(label, names.label, reader, &names.link, own));
            let (angle, distance) =
                (reader.number("labelangle", -360.0..=360.0), reader.number("labeldistance", 0.0..=1000.0));
            label_bearing =
                angle.or(distance).map(|_| (angle.unwrap_or(-25.0).to_radians(), 10.0 * distance.unwrap_or(1.0)));
        }
        Ok(End {
            node,
            port: self.port(reader, names.port, node),
            port_name: reader.value(names.port).map(|value| Arc::clone(&value.text)),
            arrow_length: 0.0,
            unclipped: reader.flag(names.clip) == Some(false),
            cluster: self.cluster(reader, names.cluster, node, other),
            label,
            label_bearing,
            likeness: None,
        })
    }

    /// `cell`, `compass` or `cell:compass`. A cell's name hides the compass point that is spelled alike.
    fn port(&self, reader: Reader, attribute: &str, node: usize) -> Port {
        let Some(text) = reader.text(attribute) else { return Port::default() };
        let cell = |name: &str| self.ports.get(&node)?.get(&name.trim().to_lowercase()).copied();
        if let Some(cell) = cell(text) {
            return Port { cell: Some(cell), compass: None };
        }
        let (name, point) = text.rsplit_once(':').unwrap_or(("", text));
        let (cell, compass) = (cell(name), lookup(&COMPASS, point));
        if compass.is_none() || (cell.is_none() && !name.is_empty()) {
            reader.complain(
                attribute,
                &format!("node {} has no such port; ignored", quoted(&self.graph.nodes[node].name)),
            );
        }
        Port { cell, compass: compass.flatten() }
    }

    fn cluster(&self, reader: Reader, attribute: &str, node: usize, other: usize) -> Option<usize> {
        let name = reader.text(attribute)?;
        if !self.compound {
            reader.quibble(attribute, "needs compound=true on the graph; ignored");
            return None;
        }
        let complaint = match self.clusters.named(name) {
            None => "no cluster has this name",
            Some(cluster) if !self.clusters.holds(cluster, node) => "this end of the edge is not in the cluster",
            Some(cluster) if self.clusters.holds(cluster, other) => "both ends of the edge are in the cluster",
            found => return found,
        };
        reader.complain(attribute, &format!("{complaint}; ignored"));
        None
    }
}

fn linked(mut label: Label, part: &'static str, reader: Reader, names: &LinkAttributes, subject: Subject) -> Label {
    let link = reader.link(names, subject);
    hand_down(&mut label.marks, link.as_ref());
    let Some(link) = link else { return label };
    let anchor = Anchor { link, id: None, part: Some(part), area: centred(label.size), marks: label.marks.into() };
    Label { size: label.size, marks: [Mark::Anchor(Box::new(anchor))].into() }
}
