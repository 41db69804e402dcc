//! The short vector that stands for a node's position in the relaxation.

use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

use rand::RngExt;
use wide::f32x4;

use crate::order::bound::pairs::sdp::Random;

const RANK: usize = 16;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Vector([f32x4; RANK / 4]);

impl Vector {
    pub const ZERO: Self = Self([f32x4::ZERO; RANK / 4]);

    pub fn on_first_axis(position: f32) -> Self {
        let mut vector = Self::ZERO;
        vector.0[0] = f32x4::from_array([position, 0.0, 0.0, 0.0]);
        vector
    }

    /// Its square is 1 on average.
    pub fn random(random: &mut Random) -> Self {
        let four = |_| f32x4::from_array(std::array::from_fn(|_| random.random_range(-1.0..1.0)));
        Self(std::array::from_fn(four)) * (3.0 / RANK as f32).sqrt()
    }

    #[inline(always)]
    pub fn mean(of: &[Self], indices: &[u32]) -> Self {
        let mut sum = Self::ZERO;
        for &index in indices {
            sum += of[index as usize];
        }
        sum * (indices.len() as f32).recip()
    }

    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(f32x4, f32x4) -> f32x4) -> Self {
        for lane in 0..RANK / 4 {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub fn squares(self) -> Self {
        self.zip(self, |a, b| a * b)
    }

    /// In the same order on every processor.
    #[inline(always)]
    pub fn sum(self) -> f32 {
        let four = self.0[1..].iter().fold(self.0[0], |sum, &part| sum + part).to_array();
        (four[0] + four[2]) + (four[1] + four[3])
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f32 {
        self.zip(other, |a, b| a * b).sum()
    }

    #[inline(always)]
    pub fn square(self) -> f32 {
        self.squares().sum()
    }
}

#[inline(always)]
pub(super) fn dot(a: &[Vector], b: &[Vector]) -> f32 {
    let mut sum = Vector::ZERO;
    for (a, b) in a.iter().zip(b) {
        sum += a.zip(*b, |a, b| a * b);
    }
    sum.sum()
}

#[inline(always)]
pub(super) fn add_scaled(target: &mut [Vector], factor: f32, source: &[Vector]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target += *source * factor;
    }
}

impl Add for Vector {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }
}

impl Sub for Vector {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a - b)
    }
}

impl Mul<f32> for Vector {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        self.zip(self, |a, _| a * factor)
    }
}

impl AddAssign for Vector {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Vector {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}
