//! Seeded random numbers in the forms that annealing needs millions of times a second.

use std::sync::LazyLock;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt, SeedableRng};

const QUANTILES: usize = 1024;

/// Quantiles of the exponential and the Gumbel distribution, shuffled. They save a logarithm a move.
static TABLES: LazyLock<[[f32; QUANTILES]; 2]> = LazyLock::new(|| {
    let mut exponential = std::array::from_fn(|index| -((index as f32 + 0.5) / QUANTILES as f32).ln());
    exponential.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(0));
    [exponential, exponential.map(|value| -value.ln())]
});

pub(crate) struct Random {
    rng: Xoshiro256PlusPlus,
    tables: &'static [[f32; QUANTILES]; 2],
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self { rng: Xoshiro256PlusPlus::seed_from_u64(seed), tables: &TABLES }
    }

    /// An independent stream, for another thread.
    pub fn split(&mut self) -> Self {
        Self::new(self.rng.next_u64())
    }

    /// Uniform in `0..limit`, or 0 if that is empty.
    #[inline]
    pub fn below(&mut self, limit: usize) -> usize {
        ((u64::from(self.rng.next_u32()) * limit as u64) >> 32) as usize
    }

    /// Uniform among the numbers from `-reach` to `reach` other than 0.
    #[inline]
    pub fn offset(&mut self, reach: i32) -> i32 {
        let offset = self.below(2 * reach as usize) as i32 - reach;
        offset + i32::from(offset >= 0)
    }

    /// Uniform between 0 and 1.
    pub fn fraction(&mut self) -> f64 {
        self.rng.random()
    }

    /// How much worse a move may be under the Metropolis rule.
    #[inline]
    pub fn allowance(&mut self, temperature: f64) -> f64 {
        temperature * f64::from(self.tables[0][self.below(QUANTILES)])
    }

    /// The least of several costs, each less this noise times the temperature, is a Boltzmann draw.
    #[inline]
    pub fn gumbel_noise(&mut self) -> impl FnMut() -> f64 + use<> {
        let (table, mut index) = (&self.tables[1], self.below(QUANTILES));
        move || {
            index += 1;
            f64::from(table[index % QUANTILES])
        }
    }
}
