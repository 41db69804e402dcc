//! Large drawings are folded towards a screen, and keep what the input asks of their levels.

use std::collections::BTreeMap;

use mlvo_layout::{Bundle, Context, Effort, Layout, Levels, Options, dot};
use rand::RngExt;

use super::{by_turns, centre, dependencies, lay_out, level, options, random, statements};

fn shortest() -> Options {
    options(|options| options.levels = Some(Levels::Shortest))
}

fn levels(layout: &Layout) -> Vec<usize> {
    layout.report().nodes.iter().map(|node| node.level).collect()
}

/// The width of the smallest 16:10 screen that shows it all.
fn span(layout: &Layout) -> f64 {
    layout.size()[0].max(1.6 * layout.size()[1])
}

fn names(prefix: &str, count: usize) -> String {
    (0..count).map(|index| format!("{prefix}{index} ")).collect()
}

fn ribbon(seed: u64) -> String {
    format!("node [shape=box width=1.5] {}", statements(&dependencies(&mut random(seed), 150, 90)))
}

#[test]
fn ribbons_of_every_kind_are_folded() {
    let clusters: String = (0..16)
        .map(|c| format!("subgraph cluster{c} {{ c{c} -> {{ {} }} }} root -> c{c} ", names(&format!("c{c}_"), 4)))
        .collect();
    let ribbons = [
        ribbon(1),
        format!("hub -> {{ {} }}", names("leaf", 80)),
        format!("{{ {} }} -> hub", names("source", 80)),
        format!("rankdir=LR hub -> {{ {} }}", names("leaf", 80)),
        format!("start -> {{ {} }} -> end", names("job", 60)),
        statements(&(2..128).map(|node| (node / 2, node)).collect::<Vec<_>>()),
        clusters,
    ];
    for (kind, body) in ribbons.iter().enumerate() {
        let (folded, plain) = (lay_out(body, &Options::default()), lay_out(body, &shortest()));
        assert!(span(&folded) < 0.6 * span(&plain), "kind {kind}: {:?}, {:?}", folded.size(), plain.size());
        assert!(kind == 0 || folded.report().crossings == 0, "kind {kind}");
    }
}

#[test]
fn small_graphs_and_exact_effort_keep_the_shortest_levels() {
    for seed in 0..12 {
        let body = statements(&dependencies(&mut random(seed), 6 + seed as usize, 6));
        assert_eq!(levels(&lay_out(&body, &Options::default())), levels(&lay_out(&body, &shortest())), "seed {seed}");
    }
    let exact = options(|options| options.effort = Some(Effort::Exact));
    let fan = lay_out(&format!("hub -> {{ {} }}", names("leaf", 40)), &exact);
    assert_eq!(levels(&fan).into_iter().max(), Some(1));
}

#[test]
fn folding_keeps_ranks_least_lengths_and_the_limit_on_a_level() {
    let mut folded = 0;
    for seed in 0..16 {
        let random = &mut random(seed);
        let edges = dependencies(random, 90, 20 * (seed as usize % 3));
        let lengths: Vec<_> =
            edges.iter().map(|_| if random.random_ratio(1, 8) { random.random_range(0..4) } else { 1 }).collect();
        let mut body = String::from(
            "node [width=2] { rank=same a b } { rank=sink last } { rank=source first } n1 -> a n2 -> b n0 -> last ",
        );
        body += if seed % 4 < 2 { "" } else { "subgraph cluster { n5 n6 n7 n8 subgraph cluster_in { n20 n21 n22 } } " };
        body.extend(
            edges.iter().zip(&lengths).map(|((tail, head), length)| format!("n{tail} -> n{head} [minlen={length}] ")),
        );
        let mut options = by_turns(seed);
        options.max_width = (seed >= 8).then_some(7);
        let layout = lay_out(&body, &options);
        let at = |node: usize| level(&layout, &format!("n{node}"));
        assert!(edges.iter().zip(&lengths).all(|(&(tail, head), length)| at(head) >= at(tail) + length), "seed {seed}");
        assert_eq!(level(&layout, "a"), level(&layout, "b"), "seed {seed}");
        let mut crowds = BTreeMap::<usize, usize>::new();
        levels(&layout).into_iter().for_each(|level| *crowds.entry(level).or_default() += 1);
        assert_eq!(crowds.first_key_value(), Some((&level(&layout, "first"), &1)), "seed {seed}");
        assert_eq!(crowds.last_key_value(), Some((&level(&layout, "last"), &1)), "seed {seed}");
        assert!(crowds.values().all(|&crowd| crowd <= options.max_width.unwrap_or(usize::MAX)), "seed {seed}");
        folded += usize::from(levels(&layout) != levels(&lay_out(&body, &shortest())));
    }
    assert!(folded >= 14, "{folded}");
}

#[test]
fn a_pin_keeps_its_level_in_a_ribbon_that_is_folded_around_it() {
    let body = format!("n40 [mlvo_level=9] {}", ribbon(2));
    let (layout, plain) = (lay_out(&body, &by_turns(1)), lay_out(&body, &shortest()));
    assert_eq!(level(&layout, "n40"), 9);
    assert!(layout.size()[0] < 0.7 * plain.size()[0], "{:?}, {:?}", layout.size(), plain.size());
}

#[test]
fn a_lower_max_width_narrows_the_page() {
    for seed in 0..3 {
        let width = |most| lay_out(&ribbon(seed), &options(|options| options.max_width = most)).size()[0];
        let widths = [None, Some(8), Some(4)].map(width);
        assert!(widths[1] < 0.9 * widths[0] && widths[2] < 0.9 * widths[1], "seed {seed}: {widths:?}");
    }
}

#[test]
fn an_aspect_is_approached() {
    for body in [
        ribbon(3),
        format!("hub -> {{ {} }}", names("leaf", 50)),
        format!("rankdir=LR hub -> {{ {} }}", names("leaf", 50)),
        names("loose", 60),
    ] {
        for wanted in [0.6, 1.0, 3.0] {
            let [width, height] = lay_out(&body, &options(|options| options.aspect = Some(wanted))).size();
            assert!((width / height / wanted).ln().abs() < 0.45, "{width} by {height} for {wanted}");
        }
    }
    let graph = &dot::read("digraph { a }").unwrap().graphs[0];
    assert!(mlvo_layout::lay_out(graph, &options(|options| options.aspect = Some(f64::NAN))).is_err());
}

#[test]
fn many_loose_nodes_form_a_block_in_their_order_also_in_a_cluster() {
    for count in [9, 12, 31, 100] {
        let body = format!("a -> b {} subgraph cluster {{ {} }}", names("free", count), names("held", count));
        let layout = lay_out(&body, &Options::default());
        for prefix in ["free", "held"] {
            let places: Vec<_> = (0..count)
                .map(|index| centre(&layout, &format!("{prefix}{index}")))
                .map(|[x, y]| (y.round(), x))
                .collect();
            let rows = places.chunk_by(|a, b| a.0 == b.0).count();
            assert!(places.is_sorted() && (2..=count / 3).contains(&rows), "{count} {prefix}: {rows} rows");
        }
    }
    let few = lay_out("subgraph cluster { a b c d e }", &Options::default());
    assert_eq!(levels(&few), [0; 5]);
    let row = lay_out("a b c", &Options::default());
    assert!(row.nodes().all(|node| node.centre[1] == centre(&row, "a")[1]));
}

#[test]
fn an_earlier_report_keeps_its_folded_levels() {
    let before = lay_out(&ribbon(4), &Options::default());
    let mut context = Context::default();
    context.previous = &before.report().nodes;
    let edited = dot::read(format!("digraph {{ {} n3 -> new }}", ribbon(4))).unwrap();
    let after = mlvo_layout::lay_out_with(&edited.graphs[0], &Options::default(), &context).unwrap();
    assert_eq!(levels(&after)[..150], levels(&before));
}

#[test]
fn long_edges_stay_near_their_ends_and_share_tracks_where_allowed() {
    let body = statements(&dependencies(&mut random(5), 200, 350));
    let layout = lay_out(&format!("node [width=1.5] {body}"), &Options::default());
    let detour = |curve: &[[f64; 2]]| {
        let ends = [curve[0][0], curve[curve.len() - 1][0]];
        curve
            .iter()
            .map(|point| (ends[0].min(ends[1]) - point[0]).max(point[0] - ends[0].max(ends[1])))
            .fold(0.0, f64::max)
    };
    let worst = layout.edges().map(|edge| detour(&edge.curve)).fold(0.0, f64::max);
    assert!(worst < layout.size()[0] / 4.0, "{worst} on a page of {:?}", layout.size());
    let apart = lay_out(&format!("node [width=1.5] {body}"), &options(|options| options.bundle = Some(Bundle::Off)));
    let crossings = [layout, apart].map(|layout| layout.report().crossings);
    assert!(3 * crossings[0] < 2 * crossings[1], "{crossings:?}");
}

/// The places of `names` as rows are read: from the first level on, and each from its beginning.
fn reading_order(layout: &Layout, names: impl Iterator<Item = String>, axis: usize) -> Vec<(usize, i64)> {
    names.map(|name| (level(layout, &name), centre(layout, &name)[axis] as i64)).collect()
}

#[test]
fn a_level_that_wraps_is_read_row_by_row() {
    for seed in 0..16 {
        let count = random(seed).random_range(50..120);
        let (direction, axis) = [("TB", 0), ("LR", 1)][seed as usize / 2 % 2];
        let jobs = names("job", count);
        let body = match seed / 4 {
            0 => format!("start -> {{ {jobs} }}"),
            1 => format!("{{ {jobs} }} -> end"),
            2 => format!("start -> {{ {jobs} }} -> end"),
            _ => (0..count).map(|job| format!("start -> job{job} -> {{ a{job} b{job} }} ")).collect(),
        };
        let layout = lay_out(&format!("rankdir={direction} node [shape=box width=1 height=1] {body}"), &by_turns(seed));
        let places = reading_order(&layout, (0..count).map(|job| format!("job{job}")), axis);
        let rows: Vec<_> = places.chunk_by(|a, b| a.0 == b.0).map(|row| row[0].0).collect();
        let step = if seed / 4 == 3 { 2 } else { 1 };
        assert!(places.is_sorted() && rows.len() > 1, "seed {seed}: {places:?}");
        assert!(rows.windows(2).all(|pair| pair[1] - pair[0] == step), "seed {seed}: {rows:?}");
        assert_eq!(layout.report().crossings, 0, "seed {seed}");
    }
}

#[test]
fn a_page_is_folded_only_if_it_cannot_be_read_and_gets_much_narrower() {
    let mut folded = 0;
    for seed in 0..24 {
        let random = &mut random(seed);
        let (count, (direction, axis)) = (10 + 5 * seed as usize, [("TB", 0), ("LR", 1)][seed as usize % 2]);
        let body = format!(
            "rankdir={direction} node [shape=box width=1.5 height=1.2] {}",
            statements(&dependencies(random, count, count / 3))
        );
        let (default, plain) = (lay_out(&body, &Options::default()), lay_out(&body, &shortest()));
        if levels(&default) != levels(&plain) {
            assert!(plain.size()[axis] > 2000.0 && plain.size()[axis] > 1.3 * default.size()[axis], "seed {seed}");
            folded += 1;
        }
    }
    assert!(folded >= 6, "{folded}");
}

#[test]
fn the_count_of_nodes_does_not_decide() {
    let few = format!("node [width=6] hub -> {{ {} }}", names("wide", 12));
    let many = format!("node [shape=point] hub -> {{ {} }}", names("dot", 80));
    assert_eq!([few, many].map(|body| levels(&lay_out(&body, &Options::default())).contains(&2)), [true, false]);
}

#[test]
fn subsystems_do_not_interleave_in_a_folded_graph() {
    for seed in 0..6 {
        let random = &mut random(seed);
        let sizes: Vec<_> = (0..random.random_range(10..16)).map(|_| random.random_range(4..9)).collect();
        let part = |(part, &size): (usize, &usize)| {
            format!("root -> p{part} -> {{ {} }} -> done{part} ", names(&format!("p{part}_"), size))
        };
        let layout = lay_out(&sizes.iter().enumerate().map(part).collect::<String>(), &by_turns(seed));
        let members = layout
            .nodes()
            .filter_map(|node| Some((level(&layout, node.name), node.centre[0] as i64, node.name.split_once('_')?.0)));
        let mut members: Vec<_> = members.collect();
        members.sort_unstable();
        // Each subsystem is one unbroken piece of one row.
        assert_eq!(members.chunk_by(|a, b| (a.0, a.2) == (b.0, b.2)).count(), sizes.len(), "seed {seed}");
        assert!(members.iter().any(|member| member.0 > 2), "seed {seed}");
    }
}

/// A deep spine beside a wide level of jobs, each of which needs two of the libraries on the level below.
fn tangle(seed: u64) -> String {
    let random = &mut random(seed);
    let mut body = String::from("node [shape=box width=1.2] root -> s0 ");
    body.extend((0..16).map(|step| format!("s{step} -> s{} ", step + 1)));
    for job in 0..90 {
        let libraries = [(); 2].map(|()| job / 3 + random.random_range(0..3));
        body += &format!("root -> job{job} -> {{ lib{} lib{} }} ", libraries[0], libraries[1] + 3);
    }
    body + "job7 -> { twin0 twin1 twin2 }"
}

#[test]
fn a_deep_tangle_is_folded_without_new_levels_and_keeps_its_twins_together() {
    for seed in 0..6 {
        let (folded, plain) = (lay_out(&tangle(seed), &by_turns(seed)), lay_out(&tangle(seed), &shortest()));
        assert_eq!(levels(&folded).into_iter().max(), levels(&plain).into_iter().max(), "seed {seed}");
        assert!(folded.size()[0] < 0.4 * plain.size()[0], "seed {seed}: {:?}, {:?}", folded.size(), plain.size());
        let twins = ["twin0", "twin1", "twin2"].map(|twin| level(&folded, twin));
        assert_eq!(twins, [twins[0]; 3], "seed {seed}");
    }
}

#[test]
fn a_tangle_is_folded_no_further_than_its_height_makes_worthwhile() {
    for seed in 0..6 {
        let deeper: String = (16..34).map(|step| format!("s{step} -> {{ s{} end0 end1 }} ", step + 1)).collect();
        let [low, high] = [tangle(seed), deeper + &tangle(seed)].map(|body| lay_out(&body, &by_turns(seed)).size());
        assert!(high[0] > 1.1 * low[0] && high[0] < 2.0 * high[1], "seed {seed}: {low:?}, {high:?}");
    }
}

#[test]
fn hubs_do_not_draw_the_nodes_of_a_wide_tangle_away_from_their_parents() {
    for seed in 0..6 {
        let random = &mut random(seed);
        let parents: Vec<_> = (0..14).flat_map(|step| vec![step; random.random_range(1..4)]).collect();
        let spine = (0..14).map(|step| format!("s{step} -> {{ s{} libc libm }} ", step + 1));
        let users = parents.iter().enumerate().map(|(user, step)| format!("s{step} -> u{user} -> {{ libc libm }} "));
        let layout = lay_out(&format!("node [width=1.5] {}", spine.chain(users).collect::<String>()), &by_turns(seed));
        let levels: Vec<_> = (0..parents.len()).map(|user| level(&layout, &format!("u{user}")) - 1).collect();
        assert_eq!(levels, parents, "seed {seed}");
    }
}

#[test]
fn a_hub_gathers_distant_columns_on_tracks_of_their_own() {
    for columns in [30, 40] {
        let column = |c: usize| -> String {
            (0..8)
                .map(|row| format!("c{c}_{row} -> {{ c{c}_{} hub }} ", row + 1))
                .chain([format!("c{c}_8 -> hub ")])
                .collect()
        };
        let body: String = (0..columns).map(column).collect();
        let layout = lay_out(&format!("node [shape=box width=4] {body}"), &shortest());
        // With one track for all, the edges of the outer columns would pass the inner ones on every level.
        assert!(layout.report().crossings < 8 * columns as u64, "{columns}: {}", layout.report().crossings);
    }
}
