//! Leads the edges that leave a panel from their nodes to its frame.
//!
//! A leg is straight or has one right angle. It passes no node, text, arrowhead or foreign frame, and runs along no line.

use std::iter::once;

use crate::diagram::{Caption, Diagram, Direction, End, Justify, Label};
use crate::label::caption_centre;
use crate::pack::Drawing;
use crate::place::{Outline, TRACK_SPACING};
use crate::support::bezier::flatten;
use crate::support::geometry::{Point, Rect, Vector};

const AXES: [Vector; 4] =
    [Vector::new(0.0, 1.0), Vector::new(0.0, -1.0), Vector::new(1.0, 0.0), Vector::new(-1.0, 0.0)];
/// What a leg keeps from all else.
const AIR: f64 = 4.0;
/// A line that stays this long within that air does not cross the leg but runs along it.
const MOST_ALONG: f64 = 20.0;
/// The most that the rounding of a corner takes of each piece.
pub(super) const ROUNDING: f64 = 8.0;
/// How many places a leg tries on either side of the middle, and for its corner.
const STEPS: i32 = 6;
/// A corner or a crossing is as bad as this much length.
const BLEMISH: f64 = 40.0;
const MOVED_TITLE: f64 = 10.0;

/// From its node to the frame.
pub(super) type Leg = Vec<Point>;

/// An end inside the panel, and the way in which its edge should leave.
pub(super) struct Exit<'a> {
    pub end: &'a End,
    pub way: Vector,
}

/// A leg for each exit, or the index of one that finds none. The panel's title moves aside where that helps.
pub(super) fn find(diagram: &Diagram, drawing: &mut Drawing, exits: &[Exit]) -> Result<Vec<Leg>, usize> {
    let (ground, panel) = (Ground::new(diagram, drawing), &drawing.clusters[0]);
    let (Some(caption), Some(given)) = (&diagram.clusters[0].label, panel.label) else {
        return Ok(ground.legs(exits)?.0);
    };
    let with_title = |centre: Point| {
        let mut ground = ground.clone();
        ground.solids.push((Rect::around(centre, caption.label.size + Vector::x() * 2.0 * AIR), None));
        ground.legs(exits).map(|(legs, cost)| (legs, cost, centre))
    };
    let mut best = with_title(given);
    for justify in [Justify::Left, Justify::Right] {
        let centre = caption_centre(&Caption { justify, ..caption.clone() }, &panel.frame);
        if ground.is_free(&Rect::around(centre, caption.label.size))
            && let Ok((legs, cost, _)) = with_title(centre)
            && best.as_ref().ok().is_none_or(|best| cost + MOVED_TITLE < best.1)
        {
            best = Ok((legs, cost + MOVED_TITLE, centre));
        }
    }
    let (legs, _, title) = best?;
    drawing.clusters[0].label = Some(title);
    Ok(legs)
}

/// What is drawn in a panel, but for its title.
#[derive(Clone)]
struct Ground<'a> {
    diagram: &'a Diagram,
    drawing: &'a Drawing,
    /// Each with its node, if it is one.
    solids: Vec<(Rect, Option<usize>)>,
    lines: Vec<Vec<Point>>,
}

impl<'a> Ground<'a> {
    fn new(diagram: &'a Diagram, drawing: &'a Drawing) -> Self {
        let mut ground = Self { diagram, drawing, solids: Vec::new(), lines: Vec::new() };
        let mut texts = Vec::new();
        for (index, (node, placed)) in diagram.nodes.iter().zip(&drawing.nodes).enumerate() {
            ground.solids.extend(node.visible.then(|| (Rect::around(placed.centre, node.size), Some(index))));
            texts.push((placed.outer_label, node.outer_label.as_ref()));
        }
        for (edge, placed) in diagram.edges.iter().zip(&drawing.edges).filter(|(edge, _)| edge.visible) {
            let centres = [placed.label, placed.outer_label, placed.tail_label, placed.head_label];
            let labels = [&edge.label, &edge.outer_label, &edge.tail.label, &edge.head.label];
            texts.extend(centres.into_iter().zip(labels.map(Option::as_ref)));
            for (end, tip) in [(placed.curve.first(), placed.tail_tip), (placed.curve.last(), placed.head_tip)] {
                ground.solids.extend(end.map(|&end| arrowhead(end, tip.unwrap_or(end))));
            }
            ground.lines.push(flatten(&placed.curve));
        }
        for (cluster, placed) in diagram.clusters.iter().zip(&drawing.clusters) {
            let title = cluster.label.as_ref().filter(|_| cluster.parent.is_some());
            texts.push((placed.label, title.map(|title| &title.label)));
            ground.lines.push(placed.frame.corners().into_iter().chain(once(placed.frame.min)).collect());
        }
        let area = |(centre, label): (Option<Point>, Option<&Label>)| Some((Rect::around(centre?, label?.size), None));
        ground.solids.extend(texts.into_iter().filter_map(area));
        ground
    }

    fn is_free(&self, area: &Rect) -> bool {
        let mut pieces = self.lines.iter().flat_map(|line| line.windows(2));
        !self.solids.iter().any(|solid| solid.0.overlaps(area))
            && pieces.all(|ends| area.clip(ends[0], ends[1]).is_none())
    }

    /// Gives each exit in turn its cheapest leg. Returns them with their cost.
    fn legs(mut self, exits: &[Exit]) -> Result<(Vec<Leg>, f64), usize> {
        let (mut legs, mut total) = (Vec::new(), 0.0);
        for (index, exit) in exits.iter().enumerate() {
            let mut choices = self.choices(exit);
            choices.sort_by(|a, b| a.1.total_cmp(&b.1));
            let (mut best, mut least) = (None, f64::INFINITY);
            for (leg, cost) in choices {
                if cost < least
                    && let Some(cost) = self.crossings(&leg, exit.end).map(|count| cost + BLEMISH * count as f64)
                    && cost < least
                {
                    (best, least) = (Some(leg), cost);
                }
            }
            let leg = best.ok_or(index)?;
            let towards = (leg[1] - leg[0]).try_normalize(0.0).unwrap_or_default();
            self.solids.push(arrowhead(leg[0], leg[0] + towards * exit.end.arrow_length));
            self.lines.push(leg.clone());
            legs.push(leg);
            total += least;
        }
        Ok((legs, total))
    }

    /// The legs that an exit could have on an empty ground, with their costs.
    fn choices(&self, exit: &Exit) -> Vec<(Leg, f64)> {
        let (end, frame) = (exit.end, self.drawing.clusters[0].frame);
        let body = match end.cluster {
            Some(cluster) => self.drawing.clusters[cluster].frame,
            None => Rect::around(self.drawing.nodes[end.node].centre, self.diagram.nodes[end.node].size),
        };
        // An edge that leaves on another side must still go round to the one that it should leave on.
        let outside = |gate: Point, way: Vector| match way == exit.way {
            true => 0.0,
            false => 2.0 * BLEMISH * (1.0 - way.dot(&exit.way)) + (on_side(&frame, gate, exit.way) - gate).norm(),
        };
        let mut choices = Vec::new();
        for way in AXES {
            for (start, cost) in self.starts(end, &body, way) {
                let (gate, clear) = (on_side(&frame, start, way), on_side(&body, start, way));
                choices.push((vec![start, gate], cost + (gate - start).norm() + outside(gate, way)));
                let reaches =
                    (0..STEPS).map(|step| end.arrow_length.max(ROUNDING) + ROUNDING + TRACK_SPACING * f64::from(step));
                for corner in reaches.map(|reach| clear + way * reach).filter(|&corner| frame.contains(corner)) {
                    for onward in [way.yx(), -way.yx()] {
                        let gate = on_side(&frame, corner, onward);
                        let length = (gate - start).lp_norm(1);
                        choices.push((vec![start, corner, gate], cost + length + BLEMISH + outside(gate, onward)));
                    }
                }
            }
        }
        choices
    }

    /// Where `end` may leave its `body` along the axis `way`, and how poor a place each is.
    fn starts(&self, end: &End, body: &Rect, way: Vector) -> Vec<(Point, f64)> {
        let port = if end.cluster.is_some() { Default::default() } else { end.port };
        let cell = port.cell.map(|cell| cell.shifted(body.centre().coords));
        let area = cell.unwrap_or(*body);
        let rim = |from: Vector, towards: Vector| match cell.is_none() && end.cluster.is_none() {
            true => Outline::new(&self.diagram.nodes[end.node], Direction::Down).exit(from.into(), towards).coords,
            false => from + towards,
        };
        let half = area.size() / 2.0;
        let offsets = match port.compass {
            Some(compass) if compass.dot(&way) <= 0.0 => Vec::new(),
            Some(compass) => vec![rim(Vector::zeros(), compass.component_mul(&half))],
            None if end.unclipped && end.cluster.is_none() => vec![Vector::zeros()],
            None => {
                let (across, most) = (way.yx().abs(), 0.7 * half.dot(&way.yx().abs()));
                let step = TRACK_SPACING.max(most / f64::from(STEPS));
                let aside = (-STEPS..=STEPS).map(|count| step * f64::from(count)).filter(|aside| aside.abs() <= most);
                aside.map(|aside| rim(across * aside, way.component_mul(&half))).collect()
            }
        };
        let start = |offset: Vector| {
            let start = area.centre() + offset;
            let over_cells = if cell.is_some() { (on_side(body, start, way) - start).norm() } else { 0.0 };
            (start, 2.0 * offset.dot(&way.yx()).abs() + BLEMISH * over_cells)
        };
        offsets.into_iter().map(start).collect()
    }

    /// How many lines a leg of `end` crosses, or `None` if it is in the way of something.
    fn crossings(&self, leg: &[Point], end: &End) -> Option<usize> {
        let around = || self.diagram.ancestry(self.diagram.nodes[end.node].cluster);
        let mut count = 0;
        for piece in leg.windows(2) {
            let (band, axis) = (Rect::spanning(piece[0], piece[1]).grown(AIR), (piece[1] - piece[0]).iamax());
            let is_foreign = |index: usize| around().all(|cluster| cluster != index);
            let mut frames = self.drawing.clusters.iter().enumerate();
            if self.solids.iter().any(|(solid, node)| *node != Some(end.node) && solid.overlaps(&band))
                || frames.any(|(index, cluster)| cluster.frame.overlaps(&band) && is_foreign(index))
            {
                return None;
            }
            for line in &self.lines {
                let within = |ends: &[Point]| {
                    band.clip(ends[0], ends[1]).map(|(from, to)| (to - from) * (ends[1] - ends[0])[axis].abs())
                };
                let Some(along) = line.windows(2).filter_map(within).reduce(|sum, next| sum + next) else { continue };
                if along > MOST_ALONG {
                    return None;
                }
                count += 1;
            }
        }
        Some(count)
    }
}

fn arrowhead(from: Point, to: Point) -> (Rect, Option<usize>) {
    (Rect::spanning(from, to).grown(AIR), None)
}

/// Where the line from `point` along the axis `way` meets that side of `area`.
fn on_side(area: &Rect, point: Point, way: Vector) -> Point {
    let (mut met, axis) = (point, way.iamax());
    met[axis] = if way[axis] > 0.0 { area.max[axis] } else { area.min[axis] };
    met
}
