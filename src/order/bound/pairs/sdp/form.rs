//! The one shape that every constraint of the relaxation has.
//!
//! A form is an integer combination of atoms (see [`super::model`]) with an odd sum of row
//! coefficients. Rows are ±1 and slants are even, so its value is odd and its square at least 1 in
//! every order. Triangle, Lovász–Schrijver, pentagonal and slant cuts all say just that; a 3-cycle
//! equation says that the square is exactly 1.

pub(super) const MOST_TERMS: usize = 7;

/// An atom and its coefficient.
pub(super) type Term = (usize, i8);

/// Atoms rise and the first coefficient is positive, so equal constraints have equal forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Form {
    len: u8,
    atoms: [u32; MOST_TERMS],
    coefficients: [i8; MOST_TERMS],
}

impl Form {
    /// Adds up at most [`MOST_TERMS`] terms.
    pub fn new(terms: impl IntoIterator<Item = Term>) -> Self {
        let (mut sorted, mut count) = ([(0, 0); MOST_TERMS], 0);
        for term in terms {
            sorted[count] = term;
            count += 1;
        }
        sorted[..count].sort_unstable();
        let mut form = Self { len: 0, atoms: [0; MOST_TERMS], coefficients: [0; MOST_TERMS] };
        for same in sorted[..count].chunk_by(|a, b| a.0 == b.0) {
            let coefficient: i8 = same.iter().map(|term| term.1).sum();
            if coefficient != 0 {
                form.atoms[form.len()] = same[0].0 as u32;
                form.coefficients[form.len()] = coefficient;
                form.len += 1;
            }
        }
        if form.coefficients[0] < 0 {
            form.coefficients = form.coefficients.map(|coefficient| -coefficient);
        }
        form
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        usize::from(self.len)
    }

    #[inline(always)]
    pub fn term(&self, index: usize) -> Term {
        (self.atoms[index] as usize, self.coefficients[index])
    }

    #[inline(always)]
    pub fn terms(&self) -> impl Iterator<Item = Term> + Clone + '_ {
        (0..self.len()).map(|index| self.term(index))
    }

    /// The square as `(later atom, earlier atom, coefficient)`: the lower triangle of `b bᵀ`.
    #[inline(always)]
    pub fn square(&self) -> impl Iterator<Item = (usize, usize, f32)> + '_ {
        let (mut later, mut earlier) = (0, 0);
        std::iter::from_fn(move || {
            let ((row, a), (column, b)) = ((later < self.len()).then(|| self.term(later))?, self.term(earlier));
            (later, earlier) = if earlier == later { (later + 1, 0) } else { (later, earlier + 1) };
            Some((row, column, f32::from(a) * f32::from(b)))
        })
    }

    pub fn fingerprint(&self, salt: u64) -> u64 {
        let absorb = |hash: u64, (atom, coefficient): Term| {
            (hash.rotate_left(26) ^ ((atom as u64) << 8) ^ u64::from(coefficient as u8))
                .wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        self.terms().fold(salt, absorb)
    }
}

/// A form whose square is `least` or at least that, with its Lagrange multiplier.
#[derive(Clone, Copy, Debug)]
pub(super) struct Constraint {
    pub form: Form,
    pub is_equation: bool,
    /// 1, except at the walls of clusters.
    pub least: f32,
    /// Never negative for a cut.
    pub multiplier: f32,
}

impl Constraint {
    pub fn equation(form: Form) -> Self {
        Self { form, is_equation: true, least: 1.0, multiplier: 0.0 }
    }

    pub fn cut(form: Form) -> Self {
        Self { is_equation: false, ..Self::equation(form) }
    }

    /// What it adds to the dual value.
    pub fn worth(&self) -> f64 {
        f64::from(self.multiplier) * f64::from(self.least)
    }

    /// The least value that the multiplier may take.
    #[inline(always)]
    pub fn floor(&self) -> f32 {
        if self.is_equation { f32::NEG_INFINITY } else { 0.0 }
    }
}
