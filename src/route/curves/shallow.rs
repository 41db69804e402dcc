//! Takes the lines across one gap, and finds those that cross at so shallow an angle that they seem to merge.
//! The steeper of two crosses the other squarely instead, if it stays on its track for longer. That adds no bend.

use crate::route::plan::SHALLOW;
use crate::support::geometry::Point;

/// How far beyond the other line a line turns, so that its curve begins after the crossing.
const PAST_A_LINE: f64 = 12.0;
/// Among more lines over one another, there is no room for that.
const MOST_OPEN: usize = 40;

/// The upper (0) or lower (1) `end` of a `line` is to stay vertical up to `y`.
pub(super) struct LateTurn {
    pub line: usize,
    pub end: usize,
    pub y: f64,
}

/// Each line goes from its upper point to its lower. `is_on_track` takes a line and one of its ends.
pub(super) fn late_turns(lines: &[[Point; 2]], is_on_track: impl Fn(usize, usize) -> bool) -> Vec<LateTurn> {
    let [left, right] = [f64::min, f64::max].map(|pick| move |line: usize| pick(lines[line][0].x, lines[line][1].x));
    let mut sorted: Vec<_> = (0..lines.len()).collect();
    sorted.sort_by(|&a, &b| left(a).total_cmp(&left(b)));
    let (mut open, mut turns) = (Vec::new(), Vec::new());
    for line in sorted {
        open.retain(|&outer| right(outer) > left(line));
        if open.len() > MOST_OPEN {
            return Vec::new();
        }
        for &outer in open.iter().filter(|&&outer| right(outer) > right(line)) {
            let Some(passed) = shallow_crossing(lines[line], lines[outer]) else { continue };
            let distance = |&end: &usize| (passed[end] - lines[line][end].y).abs();
            let end = (0..2).filter(|&end| is_on_track(line, end)).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            turns.extend(end.map(|end| LateTurn { line, end, y: passed[end] + [PAST_A_LINE, -PAST_A_LINE][end] }));
        }
        open.push(line);
    }
    turns
}

/// The y of `outer` at the x of either end of `inner`, which it reaches beyond, if the two cross at a shallow angle.
fn shallow_crossing(inner: [Point; 2], outer: [Point; 2]) -> Option<[f64; 2]> {
    let [own, other] = [inner, outer].map(|[upper, lower]| (lower - upper).normalize());
    let passed = inner.map(|end| outer[0].y + (end.x - outer[0].x) * other.y / other.x);
    let is_shallow = own.dot(&other) > 0.0 && own.perp(&other).abs() < SHALLOW;
    (is_shallow && inner[0].y <= passed[0] && passed[1] <= inner[1].y).then_some(passed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::route::curves::taut::crosses;
    use crate::support::random::Random;

    /// The sine of the angle at which two lines cross, if they do.
    fn crossing([a, b]: [[Point; 2]; 2]) -> Option<f64> {
        crosses(a, b).then(|| (a[1] - a[0]).normalize().perp(&(b[1] - b[0]).normalize()).abs())
    }

    #[test]
    fn only_a_shallow_crossing_moves_onto_a_track() {
        let mut moved = 0;
        for seed in 0..600 {
            let random = &mut Random::new(seed);
            let (way, end) = ([-1.0, 1.0][random.below(2)], random.below(2));
            let mut point = |x: f64, y: f64| Point::new(way * (x + 150.0 * random.fraction()), y);
            let mut lines = [(); 2].map(|()| [point(0.0, 0.0), point(200.0, 120.0)]);
            let turns = late_turns(&lines, |_, own| own == end);
            assert_eq!(turns.len(), usize::from(crossing(lines).is_some_and(|sine| sine < SHALLOW)), "seed {seed}");
            for turn in turns {
                lines[turn.line][turn.end].y = turn.y;
                assert!(turn.end == end && crossing(lines).is_none(), "seed {seed}");
                moved += 1;
            }
        }
        assert!(moved > 50, "{moved}");
    }
}
