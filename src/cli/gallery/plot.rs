//! Crossings against non-verticality, each relative to the MLCM drawing of the same graph.

use svg::node::element::{Circle, Group, Line, Rectangle, Text};
use svg::{Document, Node};

use super::exhibit::{Gallery, Picture};
use super::paradigm::PARADIGMS;
use crate::Style;
use crate::support::geometry::{Point, Rect};

pub(super) const CAPTION: &str = "A small mark for each drawing and a large one for each geometric mean; lower left \
    is better. Both figures are raised by 1, so that 0 has a place. Hollow marks are non-proper: their \
    non-verticality is counted differently, and part of their lead comes from that.";

const FRAME: Rect = Rect { min: Point::new(58.0, 12.0), max: Point::new(468.0, 290.0) };
const SIZE: (u32, u32) = (480, 424);

/// A drawing's place, as binary logarithms of its two ratios.
struct Sample {
    at: Point,
    hollow: bool,
}

pub(super) fn write(gallery: &Gallery) -> String {
    let series: Vec<Vec<Sample>> = (0..PARADIGMS.len()).map(|column| samples(gallery, column)).collect();
    let around_mlcm = Rect::spanning(Point::new(-1.0, -0.5), Point::new(0.0, 1.0));
    let range =
        series.iter().flatten().fold(around_mlcm, |range, sample| range.union(&Rect::spanning(sample.at, sample.at)));
    let range = range.grown(0.25);
    let place = |at: Point| {
        let share = (at - range.min).component_div(&range.size());
        Point::new(FRAME.min.x + share.x * FRAME.size().x, FRAME.max.y - share.y * FRAME.size().y).map(f64::round)
    };
    let mut plot = Document::new()
        .set("viewBox", (0, 0, SIZE.0, SIZE.1))
        .set("width", SIZE.0)
        .set("height", SIZE.1)
        .set("font-family", "Helvetica,Arial,sans-serif")
        .set("font-size", 13)
        .add(Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "white"))
        .add(axes(range, place));
    let mut means = Group::new();
    for (index, (paradigm, samples)) in
        PARADIGMS.iter().zip(&series).enumerate().filter(|(_, (_, all))| !all.is_empty())
    {
        for sample in samples {
            plot.append(mark(place(sample.at), 3.0, paradigm.colour, sample.hollow).set("opacity", 0.55));
        }
        let mean = samples.iter().fold(Point::origin(), |sum, sample| sum + sample.at.coords) / samples.len() as f64;
        means.append(mark(place(mean), 7.0, paradigm.colour, samples[0].hollow));
        let key =
            Point::new(FRAME.min.x + 8.0 + 200.0 * (index / 4) as f64, FRAME.max.y + 62.0 + 20.0 * (index % 4) as f64);
        plot.append(mark(key, 5.0, paradigm.colour, samples[0].hollow));
        plot.append(text(paradigm.name, key.x + 12.0, key.y + 4.0, "start"));
    }
    plot.add(means).to_string()
}

fn samples(gallery: &Gallery, column: usize) -> Vec<Sample> {
    let position = |picture: &Picture| {
        let figures = Point::new(picture.report.as_ref()?.non_verticality, picture.crossings as f64);
        Some(figures.map(|figure| (figure + 1.0).log2()))
    };
    let sample = |exhibit: &super::Exhibit| {
        let [own, base] = [column, 0].map(|column| exhibit.pictures.get(column)?.1.as_ref().ok());
        let hollow = own?.report.as_ref()?.style != Style::Proper;
        Some(Sample { at: (position(own?)? - position(base?)?).into(), hollow })
    };
    gallery.exhibits.iter().filter_map(sample).collect()
}

/// Lines and labels at the powers of two, and the two titles.
fn axes(range: Rect, place: impl Fn(Point) -> Point) -> Group {
    let mut axes = Group::new();
    for axis in 0..2 {
        let stride = (range.size()[axis] / 8.0).ceil() as i32;
        for power in
            (range.min[axis].ceil() as i32..=range.max[axis].floor() as i32).filter(|power| power % stride == 0)
        {
            let (mut from, mut to) = (range.min, range.max);
            (from[axis], to[axis]) = (power.into(), power.into());
            let (from, to) = (place(from), place(to));
            let line = Line::new().set("x1", from.x).set("y1", from.y).set("x2", to.x).set("y2", to.y);
            axes.append(line.set("stroke", if power == 0 { "#999999" } else { "#e3e3e3" }));
            let ratio = format!("{}{}", if power < 0 { "1/" } else { "" }, 2f64.powi(power.abs()));
            axes.append(match axis {
                0 => text(&ratio, from.x, from.y + 17.0, "middle"),
                _ => text(&ratio, from.x - 7.0, from.y + 4.0, "end"),
            });
        }
    }
    let upright =
        text("Crossings, relative to MLCM", -FRAME.centre().y, 18.0, "middle").set("transform", "rotate(-90)");
    axes.add(upright).add(text("Non-verticality, relative to MLCM", FRAME.centre().x, FRAME.max.y + 37.0, "middle"))
}

fn mark(at: Point, radius: f64, colour: &str, hollow: bool) -> Circle {
    let circle = Circle::new().set("cx", at.x).set("cy", at.y).set("r", radius);
    circle.set("fill", if hollow { "none" } else { colour }).set("stroke", colour).set("stroke-width", radius / 2.5)
}

fn text(words: &str, x: f64, y: f64, anchor: &str) -> Text {
    Text::new(words).set("x", x).set("y", y).set("text-anchor", anchor).set("fill", "#222222")
}
