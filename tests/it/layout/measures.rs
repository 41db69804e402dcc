//! The measures that the other tests, the benchmark and the gallery rely on.

use super::picture::{Lines, Point};

fn lines(lines: &[&[(f64, f64)]]) -> Lines {
    Lines::new(lines.iter().map(|line| line.iter().map(|&(x, y)| Point::new(x, y)).collect()).enumerate())
}

#[test]
fn a_crossing_counts_once_and_not_at_a_node() {
    let lines = lines(&[
        &[(0.0, 0.0), (50.0, 50.0), (100.0, 100.0)],
        &[(100.0, 0.0), (50.0, 50.0), (0.0, 100.0)],
        &[(90.0, 0.0), (90.0, 100.0)],
    ]);
    assert_eq!(lines.crossings(std::iter::empty()), 3);
    assert_eq!(lines.crossings([[[92.0, 80.0], [120.0, 120.0]]].into_iter()), 2);
    assert_eq!(lines.travel(0), 200.0);
}

#[test]
fn a_line_over_a_trunk_counts_once() {
    let trunk = |x| [(0.0, 0.0), (0.0, 20.0), (x, 40.0)];
    assert_eq!(lines(&[&trunk(-9.0), &trunk(9.0), &[(-9.0, 10.0), (9.0, 10.0)]]).meetings().len(), 1);
}
