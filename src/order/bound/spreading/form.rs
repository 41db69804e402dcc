//! A quadratic form over sets of points: its value and gradient at vectors, and its terms for a matrix.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::vector::Vector;

/// The sum of three kinds of squares: of each set's points about its mean, of those means about a centre,
/// and of the distances between some of the means.
#[derive(Clone, Debug, Default)]
pub(super) struct Form {
    points: Vec<u32>,
    sets: Vec<Set>,
    /// Two sets and a weight.
    distances: Vec<(u32, u32, f64)>,
    /// Otherwise the centre is the mean of the means, by their masses.
    is_about_the_middle: bool,
    mass: f64,
}

#[derive(Clone, Copy, Debug)]
struct Set {
    start: u32,
    end: u32,
    /// The weight of its points' squares about its mean.
    spread: f64,
    /// The weight of its mean's square about the centre.
    mass: f64,
}

/// What [`Form::measure`] leaves for [`Form::pull`]: each set's mean, and half the gradient there.
pub(super) type Means = Vec<(Vector, Vector)>;

impl Form {
    pub fn spread(points: &[u32]) -> Self {
        let mut form = Self::default();
        form.add_set(points, 1.0, 0.0);
        form
    }

    pub fn about_the_middle(points: &[u32]) -> Self {
        let mut form = Self { is_about_the_middle: true, ..Self::default() };
        form.add_set(points, 1.0, points.len() as f64);
        form
    }

    /// Returns the number of the set.
    pub fn add_set(&mut self, points: &[u32], spread: f64, mass: f64) -> u32 {
        let start = self.points.len() as u32;
        self.points.extend_from_slice(points);
        let spread = if points.len() > 1 { spread } else { 0.0 };
        self.sets.push(Set { start, end: self.points.len() as u32, spread, mass });
        self.mass += mass;
        self.sets.len() as u32 - 1
    }

    pub fn add_distance(&mut self, one: u32, other: u32, weight: f64) {
        self.distances.push((one, other, weight));
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// The time that it takes to measure and pull, in nanoseconds.
    pub fn work(&self) -> usize {
        12 + 3 * self.points.len() + 6 * self.sets.len() + 3 * self.distances.len()
    }

    pub fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        (&self.points, self.is_about_the_middle).hash(&mut hasher);
        self.sets.iter().for_each(|set| (set.end, set.spread.to_bits()).hash(&mut hasher));
        self.distances.iter().for_each(|distance| distance.2.to_bits().hash(&mut hasher));
        hasher.finish()
    }

    #[inline(always)]
    fn points(&self, set: &Set) -> &[u32] {
        &self.points[set.start as usize..set.end as usize]
    }

    /// The sets whose spread counts.
    pub fn crowds(&self) -> impl Iterator<Item = &[u32]> {
        self.sets.iter().filter(|set| set.spread > 0.0 && set.mass == 0.0).map(|set| self.points(set))
    }

    /// Hands out the form as weighted squares of linear forms, each given by points and their factors.
    pub fn squares(&self, mut square: impl FnMut(f64, &mut dyn Iterator<Item = (u32, f64)>)) {
        let mean = |set: &Set, factor: f64| {
            let points = self.points(set);
            points.iter().map(move |&point| (point, factor / points.len() as f64))
        };
        for set in &self.sets {
            for &point in self.points(set).iter().filter(|_| set.spread > 0.0) {
                square(set.spread, &mut std::iter::once((point, 1.0)));
            }
            let weight = set.mass - set.spread * self.points(set).len() as f64;
            if weight != 0.0 {
                square(weight, &mut mean(set, 1.0));
            }
        }
        if self.mass > 0.0 && !self.is_about_the_middle {
            square(-self.mass.recip(), &mut self.sets.iter().flat_map(|set| mean(set, set.mass)));
        }
        for &(one, other, weight) in &self.distances {
            square(weight, &mut mean(&self.sets[one as usize], 1.0).chain(mean(&self.sets[other as usize], -1.0)));
        }
    }

    pub fn value(&self, at: &[Vector]) -> f32 {
        self.measure(at, &mut Means::new())
    }

    /// The value where the points are `at` vectors.
    #[inline(always)]
    pub fn measure(&self, at: &[Vector], means: &mut Means) -> f32 {
        let (mut squares, mut centre) = (Vector::ZERO, Vector::ZERO);
        means.clear();
        for set in &self.sets {
            let points = self.points(set);
            let mean = if let [point] = points { at[*point as usize] } else { Vector::mean(at, points) };
            if set.spread > 0.0 {
                let mut own = Vector::ZERO;
                for &point in points {
                    own += (at[point as usize] - mean).squares();
                }
                squares += own * set.spread as f32;
            }
            centre += mean * set.mass as f32;
            means.push((mean, Vector::ZERO));
        }
        if self.mass > 0.0 {
            let centre = if self.is_about_the_middle { Vector::ZERO } else { centre * (self.mass as f32).recip() };
            for (set, (mean, pull)) in self.sets.iter().zip(means.iter_mut()) {
                squares += (*mean - centre).squares() * set.mass as f32;
                *pull = (*mean - centre) * set.mass as f32;
            }
        }
        for &(one, other, weight) in &self.distances {
            let difference = means[one as usize].0 - means[other as usize].0;
            squares += difference.squares() * weight as f32;
            means[one as usize].1 += difference * weight as f32;
            means[other as usize].1 -= difference * weight as f32;
        }
        squares.sum()
    }

    /// Adds `factor` times half the gradient to `pulls`.
    #[inline(always)]
    pub fn pull(&self, at: &[Vector], means: &Means, factor: f32, pulls: &mut [Vector]) {
        for (set, &(mean, pull)) in self.sets.iter().zip(means) {
            let points = self.points(set);
            let (shared, own) = (pull * (factor / points.len() as f32), factor * set.spread as f32);
            for &point in points {
                pulls[point as usize] += shared + (at[point as usize] - mean) * own;
            }
        }
    }
}
