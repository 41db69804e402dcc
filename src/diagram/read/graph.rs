//! Reads the attributes of the graph itself: the page, the spacing and the `mlvo_*` options.

use std::str::FromStr;
use std::time::Duration;

use super::attributes::Reader;
use super::colour::paint;
use super::escapes::Subject;
use super::link;
use super::values::{INCH, leading_number, lookup, truth};
use crate::diagram::{Curves, Diagram, Direction, Page, Ratio, Spacing};
use crate::error::Error;
use crate::options::{InvalidOption, Options};

/// The least `nodesep` and `ranksep`, as in dot.
const LEAST_SEPARATION: f64 = 0.02 * INCH;

pub(super) const DIRECTIONS: [(&str, Direction); 4] =
    [("TB", Direction::Down), ("BT", Direction::Up), ("LR", Direction::Right), ("RL", Direction::Left)];

/// A diagram without nodes, edges and clusters.
pub(super) fn read(reader: Reader) -> Result<Diagram, Error> {
    let subject = Subject { graph: reader.context.graph_name, label: reader.plain_label(), ..Subject::default() };
    let page = page(reader);
    Ok(Diagram {
        label: reader.caption(subject, false)?,
        spacing: spacing(reader),
        direction: reader.choice("rankdir", &DIRECTIONS).unwrap_or_default(),
        curves: curves(reader),
        concentrate: reader.is("concentrate"),
        ratio: ratio(reader, &page),
        options: options(reader),
        page,
        identity: reader.identity(&link::OBJECT, subject),
        ..Diagram::default()
    })
}

fn spacing(reader: Reader) -> Spacing {
    let default = Spacing::default();
    let ranksep = reader.text("ranksep").unwrap_or_default().trim();
    let levels = if ranksep == "equally" { None } else { reader.inches("ranksep") };
    Spacing {
        nodes: reader.inches("nodesep").unwrap_or(default.nodes).max(LEAST_SEPARATION),
        levels: levels.unwrap_or(default.levels).max(LEAST_SEPARATION),
        equal_levels: ranksep.contains("equally"),
    }
}

fn curves(reader: Reader) -> Curves {
    if reader.attributes.get("splines").is_some_and(|value| value.text.is_empty()) {
        return Curves::Hidden;
    }
    let words = [
        ("spline", Curves::Rounded),
        ("curved", Curves::Rounded),
        ("compound", Curves::Rounded),
        ("polyline", Curves::Polyline),
        ("line", Curves::Straight),
        ("ortho", Curves::Orthogonal),
        ("none", Curves::Hidden),
    ];
    let parse = |text: &str| {
        lookup(&words, text.trim_end_matches('s'))
            .or_else(|| truth(text).map(|curved| if curved { Curves::Rounded } else { Curves::Straight }))
    };
    reader.parsed("splines", "true, false, spline, curved, polyline, line, ortho or none", parse).unwrap_or_default()
}

fn ratio(reader: Reader, page: &Page) -> Ratio {
    let size = page.size;
    match reader.text("ratio").map(str::trim) {
        // These two only scale the page, which `size` does anyway.
        None | Some("compress" | "auto") => Ratio::Natural,
        Some("fill") => size.map_or(Ratio::Natural, Ratio::Fill),
        Some("expand") => size.map_or(Ratio::Natural, Ratio::Expand),
        Some(text) if leading_number(text) == Some(0.0) => Ratio::Natural,
        Some(_) => reader.number("ratio", 0.001..=1000.0).map_or(Ratio::Natural, Ratio::Aspect),
    }
}

pub(super) fn dpi(reader: Reader) -> Option<f64> {
    ["dpi", "resolution"].into_iter().find_map(|name| reader.number(name, 0.0..=10_000.0).filter(|&dpi| dpi >= 1.0))
}

fn page(reader: Reader) -> Page {
    let default = Page::default();
    let lengths = |name| reader.pair(name).map(|inches| inches * INCH);
    let orders = [("breadthfirst", false), ("nodesfirst", false), ("edgesfirst", true)];
    let background = |colours: Vec<_>| paint(&colours, reader.gradient_angle(), reader.style().radial);
    Page {
        pad: lengths("pad").unwrap_or(default.pad),
        margin: lengths("margin"),
        size: lengths("size").filter(|size| size.min() > 0.0),
        grows: reader.text("size").is_some_and(|size| size.trim_end().ends_with('!')),
        dpi: dpi(reader),
        landscape: match reader.number("rotate", -360.0..=360.0) {
            Some(angle) => angle == 90.0,
            None => {
                reader.text("orientation").is_some_and(|text| text.starts_with(['l', 'L'])) || reader.is("landscape")
            }
        },
        background: reader.colours("bgcolor").map_or(default.background.clone(), background),
        edges_first: reader.choice("outputorder", &orders).unwrap_or(false),
        stylesheet: reader.value("stylesheet").and_then(|value| reader.address(&value.text, value.line)),
        ..default
    }
}

fn options(reader: Reader) -> Options {
    fn word<T: FromStr<Err = InvalidOption>>(reader: Reader, name: &str) -> Option<T> {
        reader.text(name)?.parse().map_err(|error| reader.complain(name, &format!("{error}; ignored"))).ok()
    }
    let positive =
        |name| reader.parsed(name, "a whole number above 0", |text| text.parse().ok().filter(|&count| count > 0));
    let amount = |name| {
        reader.parsed(name, "a number from 0 to 1e9", |text| {
            text.parse().ok().filter(|number| (0.0..=1e9).contains(number))
        })
    };
    Options {
        style: word(reader, "mlvo_style"),
        align: word(reader, "mlvo_align"),
        objective: word(reader, "mlvo_objective"),
        crossing_weight: amount("mlvo_crossing_weight"),
        effort: word(reader, "mlvo_effort"),
        time_limit: amount("mlvo_time_limit").map(Duration::from_secs_f64),
        untangle: word(reader, "mlvo_untangle"),
        solver: word(reader, "mlvo_solver"),
        coordinates: word(reader, "mlvo_coordinates"),
        bundle: word(reader, "mlvo_bundle"),
        labels: word(reader, "mlvo_labels"),
        levels: word(reader, "mlvo_levels"),
        aspect: reader.parsed("mlvo_aspect", "WIDTH:HEIGHT", |text| crate::options::aspect(text).ok()),
        max_width: positive("mlvo_max_width"),
        reduce: reader.flag("mlvo_reduce"),
        sdp_memory: positive("mlvo_sdp_memory"),
        seed: reader.parsed("mlvo_seed", "a whole number", |text| text.parse().ok()),
        threads: positive("mlvo_threads"),
    }
}
