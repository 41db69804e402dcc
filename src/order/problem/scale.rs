//! Prices as whole multiples of their common divisor.
//!
//! Problems whose prices differ by a factor have the same whole form, so they are solved alike, and
//! equally good placements get the same value to the last bit.

use crate::order::Problem;

/// The most by which the divisor may be smaller than the least price.
const MOST_DENOMINATOR: f64 = 1e6;
/// Whole numbers up to this are exact, with room to spare.
pub(in crate::order) const MOST_EXACT: f64 = (1u64 << 52) as f64;

/// A problem with whole prices, unless they have no common divisor.
pub(crate) struct Scaled {
    pub(in crate::order) problem: Problem,
    /// The divisor is `least_price / denominator`.
    least_price: f64,
    denominator: f64,
    /// The cost of the edges between pinned nodes. They weigh nothing in `problem`, so that they
    /// cannot drown the rest.
    fixed: f64,
}

impl Scaled {
    pub fn new(original: &Problem) -> Self {
        let mut scaled = Self { problem: original.clone(), least_price: 1.0, denominator: 1.0, fixed: 0.0 };
        let (slant_price, crossing_price) = original.prices();
        let weights = original.edges.iter().map(|edge| edge.weight).filter(|_| slant_price > 0.0);
        let prices: Vec<f64> = weights.chain([crossing_price]).filter(|&price| price > 0.0).collect();
        let Some((least_price, denominator)) = divisor(&prices).filter(|_| slant_price > 0.0) else { return scaled };
        (scaled.least_price, scaled.denominator) = (least_price, denominator);
        let whole = |price: f64| (price / least_price * denominator).round();
        scaled.problem.crossing_weight = whole(crossing_price);
        for edge in &mut scaled.problem.edges {
            edge.weight = whole(edge.weight);
            if let Some((a, b)) = original.nodes[edge.upper].pin.zip(original.nodes[edge.lower].pin) {
                scaled.fixed += std::mem::take(&mut edge.weight) * (a.abs_diff(b) as f64).powi(2);
            }
        }
        scaled
    }

    /// A value or bound of the whole form as one of the original. It never falls as `figure` rises.
    pub(in crate::order) fn restored(&self, figure: f64) -> f64 {
        // Dividing by ten gives 0.3 where multiplying by a tenth does not.
        let inverse = (1.0 / self.least_price).round();
        if inverse < MOST_EXACT && 1.0 / inverse == self.least_price {
            (figure + self.fixed) / (inverse * self.denominator)
        } else {
            (figure + self.fixed) / self.denominator * self.least_price
        }
    }

    /// The value that a placement could have which is nearest to a roughly computed one.
    pub fn nearest_value(&self, rough: f64) -> f64 {
        let whole = (rough / self.least_price * self.denominator).round();
        let nearest = self.restored(whole - self.fixed);
        if (nearest - rough).abs() <= 1e-12 * rough { nearest } else { rough }
    }

    /// The original's value, computed as that of a solution is.
    pub fn value(&self, columns: &[usize]) -> f64 {
        self.restored(self.problem.value(columns))
    }
}

/// Counts how often the common divisor of the positive `prices` goes into one of them. If they have
/// none, it leaves them as they are.
pub(crate) fn in_common_divisors(prices: &[f64]) -> impl Fn(f64) -> f64 + use<> {
    let divisor = divisor(prices);
    move |price| divisor.map_or(price, |(least, denominator)| (price / least * denominator).round())
}

/// The greatest common divisor of positive prices, as a price and what to divide it by.
fn divisor(prices: &[f64]) -> Option<(f64, f64)> {
    let least = prices.iter().copied().reduce(f64::min)?;
    if prices.iter().all(|&price| price.fract() == 0.0 && price < MOST_EXACT) {
        return Some((prices.iter().map(|&price| price as u64).fold(0, common_divisor) as f64, 1.0));
    }
    let mut denominator = 1.0;
    for price in prices {
        denominator *= denominator_of(price / least * denominator)?;
        (denominator <= MOST_DENOMINATOR).then_some(())?;
    }
    prices.iter().all(|price| price / least * denominator < 1e14).then_some((least, denominator))
}

/// The least factor that makes `ratio` whole but for the rounding of its terms, by continued fractions.
fn denominator_of(ratio: f64) -> Option<f64> {
    let (mut rest, mut earlier, mut factor) = (ratio, 0.0, 1.0);
    while factor <= MOST_DENOMINATOR {
        let multiple = ratio * factor;
        if (multiple - multiple.round()).abs() <= 4.0 * f64::EPSILON * multiple {
            return Some(factor);
        }
        rest = rest.fract().recip();
        (earlier, factor) = (factor, earlier + factor * rest.floor());
    }
    None
}

pub(in crate::order) fn common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::divisor;

    #[test]
    fn common_divisors_are_found_at_any_scale() {
        let cases: [(&[f64], f64); 5] = [
            (&[6.0, 15.0], 3.0),
            (&[0.00001, 0.00003], 0.00001),
            (&[0.25, 1.7, 10.0], 0.05),
            (&[1.0 / 3.0, 2.0 / 7.0], 1.0 / 21.0),
            (&[2.0 * std::f64::consts::PI, 3.0 * std::f64::consts::PI], std::f64::consts::PI),
        ];
        for (prices, expected) in cases {
            let (price, denominator) = divisor(prices).unwrap();
            assert!((price / denominator / expected - 1.0).abs() < 1e-14, "{prices:?}");
        }
        assert_eq!(divisor(&[1.0, 2f64.sqrt()]), None);
    }
}
