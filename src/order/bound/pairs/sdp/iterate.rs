//! The state that engines hand to each other, to the certificate and from a branch to its children.

use faer::{Accum, Mat, MatRef};
use rand::RngExt;

use super::Random;
use super::dense::{add_scaled, dot, lower_product, mirror, parallelism};
use super::form::{Constraint, Form};
use super::model::Model;

/// A vector for each row or atom; their inner products are the matrix Z.
#[derive(Clone)]
pub(super) struct Vectors {
    pub rank: usize,
    pub entries: Vec<f32>,
}

impl Vectors {
    pub fn zeros(count: usize, rank: usize) -> Self {
        Self { rank, entries: vec![0.0; count * rank] }
    }

    pub fn from_rows(matrix: MatRef<'_, f32>) -> Self {
        let mut vectors = Self::zeros(matrix.nrows(), matrix.ncols().max(1));
        for (index, row) in matrix.row_iter().enumerate() {
            vectors.get_mut(index).iter_mut().zip(row.iter()).for_each(|(entry, value)| *entry = *value);
        }
        vectors
    }

    pub fn count(&self) -> usize {
        self.entries.len() / self.rank
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> &[f32] {
        &self.entries[index * self.rank..][..self.rank]
    }

    #[inline(always)]
    pub fn get_mut(&mut self, index: usize) -> &mut [f32] {
        &mut self.entries[index * self.rank..][..self.rank]
    }

    pub fn as_matrix(&self) -> MatRef<'_, f32> {
        MatRef::from_row_major_slice(&self.entries, self.count(), self.rank)
    }

    /// Unit vectors with the first `rank` coordinates of these, shaken by up to `noise`.
    pub fn resized(&self, rank: usize, noise: f32, random: &mut Random) -> Self {
        let mut resized = Self::zeros(self.count(), rank);
        let noise = noise / (rank as f32).sqrt();
        for index in 0..self.count() {
            let vector = resized.get_mut(index);
            vector.fill_with(|| noise * random.random_range(-1.0..1.0));
            add_scaled(vector, 1.0, self.get(index));
            let length = dot(vector, vector).sqrt();
            vector.iter_mut().for_each(|entry| *entry /= length);
        }
        resized
    }

    /// These vectors of the rows, followed by those of the slants.
    pub fn with_slants(&self, model: &Model) -> Self {
        let mut atoms = Self::zeros(model.atoms(), self.rank);
        atoms.entries[..self.entries.len()].copy_from_slice(&self.entries);
        for slant in 0..model.slants.len() {
            for (row, coefficient) in model.slant_terms(slant) {
                add_scaled(atoms.get_mut(model.rows + slant), coefficient, self.get(row));
            }
        }
        atoms
    }

    /// All inner products.
    pub fn gram(&self) -> Mat<f32> {
        let mut gram = Mat::zeros(self.count(), self.count());
        lower_product(
            gram.as_mut(),
            Accum::Replace,
            self.as_matrix(),
            self.as_matrix(),
            1.0,
            parallelism(self.count()),
        );
        mirror(&mut gram);
        gram
    }
}

/// A guess at the relaxation's solution and at its multipliers.
#[derive(Clone)]
pub(in crate::order) struct Iterate {
    /// For the rows.
    pub(super) vectors: Vectors,
    /// The model's equations in their order, and then the cuts in use.
    pub(super) constraints: Vec<Constraint>,
    /// The multipliers of the unit diagonal.
    pub(super) diagonal: Vec<f64>,
    /// The step size that ADMM has settled on, if it has run.
    pub(super) admm_penalty: Option<f32>,
}

impl Iterate {
    /// Knows nothing yet.
    pub fn blank(model: &Model) -> Self {
        Self {
            vectors: Vectors::zeros(model.rows, 1),
            constraints: model.cycles.iter().map(|&form| Constraint::equation(form)).collect(),
            diagonal: vec![0.0; model.rows],
            admm_penalty: None,
        }
    }

    pub(super) fn is_blank(&self) -> bool {
        self.diagonal.iter().all(|&multiplier| multiplier == 0.0)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.vectors.entries[..]) + size_of_val(&self.constraints[..]) + size_of_val(&self.diagonal[..])
    }

    /// This iterate of `parent` as one of `child`, which has more pairs decided. Their rows merge into
    /// the constant row, so the multipliers prove at least what they proved before.
    pub fn inherited(&self, parent: &Model, child: &Model) -> Self {
        let image = |atom: usize| match atom {
            0 => (0, 1),
            _ if atom < parent.rows => child.row_of_pair[parent.pair(atom)],
            _ => (atom - parent.rows + child.rows, 1),
        };
        let rescale = parent.unit / child.unit;
        let mut vectors = Vectors::zeros(child.rows, self.vectors.rank);
        let mut diagonal = vec![0.0; child.rows];
        for (row, (target, sign)) in (0..parent.rows).map(image).enumerate() {
            add_scaled(vectors.get_mut(target), f32::from(sign), self.vectors.get(row));
            diagonal[target] += rescale * self.diagonal[row];
        }
        // Products of decided rows have left the matrix for the constant.
        diagonal[0] -= child.constant - rescale * parent.constant;
        let length = dot(vectors.get(0), vectors.get(0)).sqrt().max(1e-6);
        vectors.get_mut(0).iter_mut().for_each(|entry| *entry /= length);

        let mut constraints: Vec<_> = child.cycles.iter().map(|&form| Constraint::equation(form)).collect();
        for old in &self.constraints {
            let form = Form::new(old.form.terms().map(|(atom, factor)| (image(atom).0, image(atom).1 * factor)));
            let multiplier = rescale as f32 * old.multiplier;
            if form.len() == 1 {
                diagonal[form.term(0).0] += f64::from(multiplier) * f64::from(form.term(0).1).powi(2);
            } else if let Ok(equation) = child.cycles.binary_search(&form) {
                constraints[equation].multiplier += multiplier;
            } else if multiplier > 0.0 {
                constraints.push(Constraint { multiplier, least: old.least, ..Constraint::cut(form) });
            }
        }
        Self { vectors, constraints, diagonal, admm_penalty: self.admm_penalty }
    }
}
