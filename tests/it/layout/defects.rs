//! Finds what must never be in a drawing. Labels are expected to be one line of 10-point Courier.

use rstar::{AABB, Envelope};
use serde_json::Value;

use super::picture::{Area, Picture, Point, list, node_box, numbers};

pub fn grown(area: &Area, by: f64) -> Area {
    AABB::from_corners(area.lower().map(|low| low - by), area.upper().map(|high| high + by))
}

pub fn label_box(owner: &Value, text: &str, position: &str) -> Option<Area> {
    let (centre, half_width) = (numbers(owner.get(position)?), 3.0 * owner[text].as_str()?.len() as f64);
    Some(AABB::from_corners([centre[0] - half_width, centre[1] - 5.0], [centre[0] + half_width, centre[1] + 5.0]))
}

/// The edges with a point in `area` for which `inside` holds.
fn edges_in(picture: &Picture, area: &Area, inside: impl Fn(Point) -> bool) -> Vec<usize> {
    let near = picture.lines.pieces.locate_in_envelope_intersecting(*area);
    let meets = |from: Point, to: Point| {
        let steps = (to - from).norm().ceil() as u32 + 1;
        (0..=steps)
            .map(|step| from.lerp(&to, f64::from(step) / f64::from(steps)))
            .any(|p| area.contains_point(&p.into()) && inside(p))
    };
    near.filter(|piece| meets(piece.geom().from.into(), piece.geom().to.into())).map(|piece| piece.data).collect()
}

pub fn find(picture: &Picture) -> Vec<String> {
    let (objects, edges) = (list(&picture.json, "objects"), list(&picture.json, "edges"));
    let (subgraphs, nodes) = objects.split_at(picture.json["_subgraph_cnt"].as_u64().unwrap_or(0) as usize);
    let page = numbers(&picture.json["bb"]);
    let page = grown(&AABB::from_corners([page[0], page[1]], [page[2], page[3]]), 0.1);
    let mut found = Vec::new();
    for node in nodes {
        let (name, core) = (&node["name"], grown(&node_box(node), -0.5));
        if picture.nodes.locate_in_envelope_intersecting(core).count() > 1 || !page.contains_envelope(&core) {
            found.push(format!("node {name} overlaps another or leaves the page"));
        }
        let (centre, half) =
            (Point::from(core.center()), (Point::from(core.upper()) - Point::from(core.lower())) / 2.0);
        let through = edges_in(picture, &core, |point| {
            let offset = (point - centre).component_div(&half);
            match node["shape"].as_str() {
                Some("box" | "record") => true,
                Some("diamond") => offset.abs().sum() < 1.0,
                _ => offset.norm() < 1.0,
            }
        });
        if through.iter().any(|&edge| edges[edge]["tail"] != node["_gvid"] && edges[edge]["head"] != node["_gvid"]) {
            found.push(format!("an edge passes through node {name}"));
        }
    }
    found.extend(cluster_defects(subgraphs, nodes));
    let of_edges = edges.iter().filter_map(|edge| Some((&edge["label"], label_box(edge, "label", "lp")?)));
    let of_nodes = nodes.iter().filter_map(|node| Some((&node["xlabel"], label_box(node, "xlabel", "xlp")?)));
    let labels: Vec<_> = of_edges.chain(of_nodes).collect();
    for (text, area) in &labels {
        let on_label = labels.iter().filter(|other| other.1.intersects(area)).count() > 1;
        if on_label
            || picture.nodes.locate_in_envelope_intersecting(*area).next().is_some()
            || !page.contains_envelope(area)
        {
            found.push(format!("label {text} is on a node or label, or leaves the page"));
        }
        if !edges_in(picture, area, |_| true).is_empty() {
            found.push(format!("an edge passes through label {text}"));
        }
    }
    found
}

fn cluster_defects(subgraphs: &[Value], nodes: &[Value]) -> Vec<String> {
    let frame = |cluster: &Value| {
        let corners = numbers(&cluster["bb"]);
        AABB::from_corners([corners[0], corners[1]], [corners[2], corners[3]])
    };
    let clusters: Vec<_> = subgraphs.iter().filter(|subgraph| subgraph.get("bb").is_some()).collect();
    let mut found = Vec::new();
    for &cluster in &clusters {
        let (name, members) = (&cluster["name"], list(cluster, "nodes"));
        for node in nodes {
            let (area, is_member) = (node_box(node), members.contains(&node["_gvid"]));
            if if is_member { !frame(cluster).contains_envelope(&area) } else { frame(cluster).intersects(&area) } {
                found.push(format!("node {} is on the wrong side of {name}", node["name"]));
            }
        }
        let is_apart = |other: &&&Value| !list(other, "nodes").iter().any(|node| members.contains(node));
        if clusters.iter().filter(is_apart).any(|other| frame(other).intersects(&frame(cluster))) {
            found.push(format!("{name} overlaps another cluster"));
        }
    }
    found
}
