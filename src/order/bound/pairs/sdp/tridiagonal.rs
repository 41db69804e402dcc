//! The positive eigenpairs of a symmetric tridiagonal matrix, a group of them at a time in vector lanes.
//!
//! Bisection separates the eigenvalues, and twisted factorisations give the vectors. The matrix comes
//! from f32 and is treated in f64, which keeps the vectors orthogonal without further work. A poor
//! result can only slow ADMM down: bounds do not rest on it.

use faer::Mat;

use super::dense::vectorised;

const LANES: usize = 16;
type Lanes = [f64; LANES];

/// Rayleigh quotient steps take over once an interval is this much shorter than its distance to the next.
const ISOLATION: f64 = 8.0;

/// V with VVᵀ the positive part, longest columns first. `None` unless all entries are numbers.
pub(super) fn positive_factor(diagonal: &[f64], beside: &[f64]) -> Option<Mat<f32>> {
    let size = |entries: &[f64]| entries.iter().fold(0.0, |size: f64, entry| size.max(entry.abs()));
    let radius = size(diagonal) + 2.0 * size(beside) + 1e-30;
    if !diagonal.iter().chain(beside).all(|entry| entry.is_finite()) {
        return None;
    }
    // Exactly equal eigenvalues would get the same vector; a nudge below f32's precision parts them.
    let nudge = |row: usize| 1e-8 * radius * (row as f64 * 0.618_033_988_749_895).fract();
    let matrix = Tridiagonal {
        diagonal: diagonal.iter().enumerate().map(|(row, entry)| entry + nudge(row)).collect(),
        beside: beside.iter().copied().chain([0.0]).collect(),
        squares: [0.0].into_iter().chain(beside.iter().map(|entry| entry * entry + 1e-40 * radius * radius)).collect(),
    };
    Some(vectorised(
        #[inline(always)]
        || matrix.factor(1e-6 * radius, 1.001 * radius),
    ))
}

struct Tridiagonal {
    diagonal: Vec<f64>,
    /// The entry below each diagonal entry.
    beside: Vec<f64>,
    /// The square of the entry above each diagonal entry.
    squares: Vec<f64>,
}

/// Holds the eigenvalues whose index, counted from the least, is in `first..end`.
#[derive(Clone, Copy)]
struct Interval {
    low: f64,
    high: f64,
    first: usize,
    end: usize,
}

impl Interval {
    fn middle(&self) -> f64 {
        if self.high > 4.0 * self.low { (self.low * self.high).sqrt() } else { (self.low + self.high) / 2.0 }
    }
}

impl Tridiagonal {
    #[inline(always)]
    fn factor(&self, least: f64, most: f64) -> Mat<f32> {
        let order = self.diagonal.len();
        let values = self.separate(least, most);
        let mut factor = Mat::zeros(order, values.len());
        let mut work = [(); 3].map(|()| vec![[0.0; LANES]; order]);
        for (group, values) in values.chunks(LANES).enumerate() {
            let mut shifts: Lanes = std::array::from_fn(|lane| values[lane.min(values.len() - 1)]);
            let mut squares = [1.0; LANES];
            for _ in 0..3 {
                squares = self.refine(&mut shifts, &mut work);
            }
            for lane in 0..values.len() {
                let scale = (shifts[lane].max(0.0) / squares[lane]).sqrt();
                for (entry, vector) in factor.col_as_slice_mut(group * LANES + lane).iter_mut().zip(&work[2]) {
                    // Tiny entries would become subnormal numbers, which are slow.
                    let scaled = (scale * vector[lane]) as f32;
                    *entry = if scaled.abs() > 1e-12 { scaled } else { 0.0 };
                }
            }
        }
        factor
    }

    /// A point for each eigenvalue above `least`, much closer to it than to any other; greatest first.
    #[inline(always)]
    fn separate(&self, least: f64, most: f64) -> Vec<f64> {
        let first = self.count_below(&[least; LANES])[0] as usize;
        let mut intervals = vec![Interval { low: least, high: most, first, end: self.diagonal.len() }];
        loop {
            intervals.retain(|interval| interval.first < interval.end);
            let unfinished = |&index: &usize| {
                let Interval { low, high, first, end } = intervals[index];
                let below = low - index.checked_sub(1).map_or(least, |index| intervals[index].high);
                let above = intervals.get(index + 1).map_or(f64::INFINITY, |next| next.low - high);
                high - low > 1e-14 * most && (end - first > 1 || ISOLATION * (high - low) > below.min(above))
            };
            let open: Vec<usize> = (0..intervals.len()).filter(unfinished).collect();
            if open.is_empty() {
                break;
            }
            for group in open.chunks(LANES) {
                let middles: Lanes = std::array::from_fn(|lane| intervals[group[lane.min(group.len() - 1)]].middle());
                let counts = self.count_below(&middles);
                for (lane, &index) in group.iter().enumerate() {
                    let whole = intervals[index];
                    let split = (counts[lane] as usize).clamp(whole.first, whole.end);
                    intervals[index] = Interval { high: middles[lane], end: split, ..whole };
                    intervals.push(Interval { low: middles[lane], first: split, ..whole });
                }
            }
            intervals.sort_by_key(|interval| interval.first);
        }
        intervals.iter().rev().map(Interval::middle).collect()
    }

    /// Sturm counts. A zero pivot makes the next one infinite and the one after finite, which counts right.
    #[inline(always)]
    fn count_below(&self, shifts: &Lanes) -> Lanes {
        let (mut pivots, mut counts) = ([1.0; LANES], [0.0; LANES]);
        for (diagonal, square) in self.diagonal.iter().zip(&self.squares) {
            for lane in 0..LANES {
                pivots[lane] = diagonal - shifts[lane] - square / pivots[lane];
                counts[lane] += if pivots[lane] < 0.0 { 1.0 } else { 0.0 };
            }
        }
        counts
    }

    /// One Rayleigh quotient step. Leaves the vectors in the last work array and returns their squared lengths.
    #[inline(always)]
    fn refine(&self, shifts: &mut Lanes, [down, up, vectors]: &mut [Vec<Lanes>; 3]) -> Lanes {
        let order = self.diagonal.len();
        let ratio = |beside: f64, pivot: f64| beside / if pivot == 0.0 { 1e-100 } else { pivot };
        let mut carried = [0.0; LANES];
        for row in 0..order {
            let (diagonal, beside) = (self.diagonal[row], self.beside[row]);
            let pivots: Lanes = each(|lane| diagonal - shifts[lane] - carried[lane]);
            let ratios = each(|lane| ratio(beside, pivots[lane]));
            carried = each(|lane| beside * ratios[lane]);
            (vectors[row], down[row]) = (pivots, ratios);
        }
        let (mut residuals, mut twists) = ([f64::INFINITY; LANES], [0.0; LANES]);
        carried = [0.0; LANES];
        for row in (0..order).rev() {
            let (diagonal, beside) = (self.diagonal[row], self.beside[(row + order - 1) % order]);
            let joined = each(|lane| vectors[row][lane] - carried[lane]);
            twists = each(|lane| if joined[lane].abs() < residuals[lane].abs() { row as f64 } else { twists[lane] });
            residuals =
                each(|lane| if joined[lane].abs() < residuals[lane].abs() { joined[lane] } else { residuals[lane] });
            let ratios = each(|lane| ratio(beside, diagonal - shifts[lane] - carried[lane]));
            carried = each(|lane| beside * ratios[lane]);
            up[row] = ratios;
        }
        let mut entries = [0.0; LANES];
        for row in (0..order).rev() {
            let ratios = down[row];
            entries = each(|lane| if twists[lane] == row as f64 { 1.0 } else { -ratios[lane] * entries[lane] });
            vectors[row] = entries;
        }
        let mut squares = [0.0; LANES];
        for row in 0..order {
            let (ratios, above) = (up[row], vectors[row]);
            entries = each(|lane| if twists[lane] < row as f64 { -ratios[lane] * entries[lane] } else { above[lane] });
            squares = each(|lane| squares[lane] + entries[lane] * entries[lane]);
            vectors[row] = entries;
        }
        *shifts = each(|lane| shifts[lane] + residuals[lane] / squares[lane]);
        squares
    }
}

#[inline(always)]
fn each(value: impl Fn(usize) -> f64) -> Lanes {
    let mut lanes = [0.0; LANES];
    for (lane, entry) in lanes.iter_mut().enumerate() {
        *entry = value(lane);
    }
    lanes
}
