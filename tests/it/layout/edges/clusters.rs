//! Edges at the frames and titles of clusters.

use super::*;

/// Chains in titled clusters, and edges among them and some free nodes. With `compound`, many end at frames.
fn clustered(random: &mut Random, direction: &str, compound: bool) -> String {
    let (count, mut text) = (random.random_range(1..4), format!("digraph {{ compound=true {direction} {COURIER}\n"));
    for cluster in 0..count {
        let title = pick(random, &["part", "a_longer_title"]);
        writeln!(text, "subgraph cluster_{cluster} {{ label={title} n{cluster}_0 -> n{cluster}_1 n{cluster}_2 }}")
            .unwrap();
    }
    let mut joined = std::collections::BTreeSet::new();
    for _ in 0..random.random_range(2..10) {
        let groups = [(); 2].map(|()| random.random_range(0..count + 2));
        if groups[0] >= groups[1] || !joined.insert(groups) {
            continue;
        }
        // The first and the last group are no cluster.
        let [tail, head] = groups.map(|group| (1..=count).contains(&group).then(|| group - 1));
        let mut end = |cluster: Option<usize>, free: &str, attribute: &str| match cluster {
            Some(cluster) if compound && random.random() => {
                (format!("n{cluster}_{}", random.random_range(0..3)), format!("{attribute}=cluster_{cluster}"))
            }
            Some(cluster) => (format!("n{cluster}_{}", random.random_range(0..3)), String::new()),
            None => (free.to_owned(), String::new()),
        };
        let (tail, head) = (end(tail, "source", "ltail"), end(head, "sink", "lhead"));
        let (label, length) = (pick(random, &["", "label=words"]), pick(random, &["1", "1", "3"]));
        writeln!(text, "{} -> {} [{} {} {label} minlen={length}]", tail.0, head.0, tail.1, head.1).unwrap();
    }
    text + "}"
}

fn frame(cluster: &Value) -> Rect {
    let corners = numbers(&cluster["bb"]);
    Rect::spanning(Point::from_slice(&corners[..2]), Point::from_slice(&corners[2..]))
}

fn clusters(drawn: &Drawn) -> impl Iterator<Item = &Value> {
    list(&drawn.picture.json, "objects").iter().filter(|object| object.get("bb").is_some())
}

fn compound_faults(drawn: &Drawn) -> Vec<String> {
    let mut found = Vec::new();
    for line in &lines(drawn) {
        for (end, attribute) in ["ltail", "lhead"].into_iter().enumerate() {
            let Some(frame) = line.json[attribute].as_str().map(|name| frame(drawn.object(name))) else { continue };
            let (point, way) = line.end(end);
            let is_on_frame = frame.grown(0.05).contains(point) && !line.enters(&frame.grown(-0.1));
            let is_fair = !frame.grown(20f64.to_radians().sin()).contains(point + way);
            let is_astray = letters(line.json, "label", "lp")
                .is_some_and(|label| frame.overlaps(&label) || !line.enters(&label.grown(12.0)));
            let is_short = line.tips[1].is_some_and(|tip| (tip - line.points[line.points.len() - 1]).norm() < 9.9);
            let faults = [
                (!is_on_frame, "misses the frame"),
                (!is_fair, "grazes"),
                (is_astray, "has its label astray"),
                (is_short, "is too short"),
            ];
            found.extend(faults.iter().filter(|fault| fault.0).map(|fault| format!("{} {}", line.name(), fault.1)));
        }
    }
    found
}

#[test]
fn compound_edges_end_at_the_frame_with_their_labels_outside() {
    let graph = |random: &mut Random| {
        let direction = any_direction(random);
        clustered(random, &direction, true)
    };
    for_all(150, &[], graph, compound_faults);
}

#[test]
fn a_flat_compound_edge_has_room_between_the_frames() {
    for ends in ["ltail=cluster_a", "lhead=cluster_b", "ltail=cluster_a lhead=cluster_b"] {
        let clusters = "subgraph cluster_a { a -> b } subgraph cluster_b { c -> d }";
        let source = format!(
            "digraph {{ compound=true newrank=true {COURIER} {clusters} {{ rank=same a c }} a -> c [{ends} label=some_words] }}"
        );
        assert_eq!(compound_faults(&draw(&source, &[])), [""; 0], "{ends}");
    }
}

#[test]
fn no_edge_runs_through_a_title_or_along_a_frame_and_no_label_lies_on_one() {
    let graph = |random: &mut Random| {
        let direction = any_direction(random);
        clustered(random, &direction, false)
    };
    for_all(150, &[], graph, |drawn| {
        let mut found = Vec::new();
        for (cluster, line) in
            clusters(drawn).flat_map(|cluster| lines(drawn).into_iter().map(move |line| (cluster, line)))
        {
            let (frame, title) = (frame(cluster), letters(cluster, "label", "lp").unwrap());
            let on_frame: Vec<_> = line
                .samples()
                .into_iter()
                .map(|p| frame.grown(1.5).contains(p) && !frame.grown(-1.5).contains(p))
                .collect();
            let runs_along = on_frame.split(|on| !on).any(|run| run.len() > 25);
            let is_covered = letters(line.json, "label", "lp").is_some_and(|label| {
                title.overlaps(&label)
                    || (frame.overlaps(&label) && !(frame.contains(label.min) && frame.contains(label.max)))
            });
            let faults =
                [(line.enters(&title), "strikes"), (runs_along, "runs along"), (is_covered, "has its label on")];
            found.extend(
                faults
                    .iter()
                    .filter(|fault| fault.0)
                    .map(|fault| format!("{} {} {}", line.name(), fault.1, cluster["name"])),
            );
        }
        found
    });
}

#[test]
fn a_chain_through_titled_frames_strikes_no_title() {
    let graph = |random: &mut Random| {
        let tier = |(side, at): (usize, usize)| {
            let title = ["public_subnet", "application_subnet", "data_subnet"][at];
            format!("subgraph cluster_{side}{at} {{ label={title} n{side}{at} }} ")
        };
        let zone = |side: usize| {
            format!(
                "subgraph cluster_{side} {{ label=zone {} }} n{side}2 -> n{side}1 -> n{side}0 -> gate ",
                (0..3).map(|at| tier((side, at))).collect::<String>()
            )
        };
        let (direction, link) = (pick(random, &["TB", "BT"]), pick(random, &["", "n02 -> n12 [constraint=false]"]));
        format!("digraph {{ rankdir={direction} {COURIER} node [shape=box] {} {} {link} }}", zone(0), zone(1))
    };
    for_all(12, &[], graph, |drawn| {
        let is_struck =
            |cluster: &&Value| lines(drawn).iter().any(|line| line.enters(&letters(cluster, "label", "lp").unwrap()));
        clusters(drawn).filter(is_struck).map(|cluster| cluster["name"].to_string()).collect()
    });
}
