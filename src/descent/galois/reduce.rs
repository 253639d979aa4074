//! Small entries: a better basis for the F-space that the columns of A span.

use super::GaloisMatrix;
use super::lattice::{integer_span, integral_points, small_multiple};
use super::modular::shadow;
use super::representation::{product, words};
use super::scalars::{conjugate, is_integral, primitive, size, submatrix};
use crate::descent::{Descent, Options, Target, descend_abelian};
use crate::field::{AbelianField, Basis, GaloisField};
use crate::matrix::Matrix;
use crate::{Control, Error, Result};

/// How often the lattice is enlarged by its images. An infinite group need not leave any lattice invariant.
const ROUNDS: usize = 8;

/// The words whose images measure a column.
const WORDS: usize = 14;

/// A conjugator A, and the matrices A⁻¹·ρ·A.
pub(super) struct Form {
    pub conjugator: GaloisMatrix,
    pub generators: Vec<GaloisMatrix>,
}

impl Form {
    pub fn new(rho: &[GaloisMatrix], conjugator: GaloisMatrix, control: &Control) -> Result<Self> {
        Ok(Self { generators: conjugate(rho, &conjugator, control)?, conjugator })
    }

    /// A small form over the same field as A⁻¹·ρ·A. The entries of A stay inside `top`.
    pub fn reduced(
        rho: &[GaloisMatrix],
        a: &GaloisMatrix,
        (top, base): (&GaloisField, &GaloisField),
        control: &Control,
    ) -> Result<Self> {
        let a = small_multiple(a, top, control)?;
        let lattice = integral_points(&columns(&a), base, control)?;
        let first = Self::new(rho, basis_among(&lattice).unwrap_or(a), control)?;
        let second = match base.degree() {
            1 => reduced_over_q(&first.generators, control)?,
            _ => reduced_by_words(&first.generators, base, control)?,
        };
        let conjugator = first.conjugator.mul(&second.conjugator)?;
        Ok(Self { conjugator: primitive(&conjugator), generators: second.generators })
    }

    pub fn unchanged(rho: &[GaloisMatrix]) -> Self {
        Self { conjugator: Matrix::identity(rho[0].ring(), rho[0].rows()), generators: rho.to_vec() }
    }

    fn size(&self) -> u64 {
        self.generators.iter().map(size).sum()
    }
}

/// Q is an abelian field, whose descent knows invariant forms.
fn reduced_over_q(rho: &[GaloisMatrix], control: &Control) -> Result<Form> {
    let (field, q) = (rho[0].ring(), AbelianField::rationals());
    let down = |g: &GaloisMatrix| g.try_map(&q, |x| Some(q.rational(&x.to_rational()?)));
    let up = |g: &Matrix<AbelianField>| g.try_map(field, |x| Some(field.rational(&g.ring().to_rational(x)?)));
    let irrational = || Error::internal("a form over Q has an irrational entry");
    let rational = rho.iter().map(down).collect::<Option<Vec<_>>>().ok_or_else(irrational)?;
    match descend_abelian(&rational, &Target::Field(q.clone()), &Options::default(), control)? {
        Descent::Written(written) => Ok(Form {
            conjugator: up(&written.conjugator).ok_or_else(irrational)?,
            generators: written.generators.iter().map(up).collect::<Option<_>>().ok_or_else(irrational)?,
        }),
        Descent::Impossible(_) => Err(irrational()),
    }
}

/// Enlarges a lattice by its images, and reduces it for the sum of the lengths of a column's images under words.
fn reduced_by_words(rho: &[GaloisMatrix], base: &GaloisField, control: &Control) -> Result<Form> {
    let mut best = Form::unchanged(rho);
    let words = words(rho.len()).take(WORDS).map(|word| product(rho, &word, control));
    let words = std::iter::once(Ok(best.conjugator.clone())).chain(words).collect::<Result<Vec<_>>>()?;
    let mut lattice: Vec<_> = base.basis().iter().flat_map(|b| columns(&words[0].scale_left(b))).collect();
    for round in 0..ROUNDS {
        let images = |v: &GaloisMatrix| Ok(side_by_side(&words.iter().map(|w| w.mul(v)).collect::<Result<Vec<_>>>()?));
        let stacked = integer_span(&lattice.iter().map(images).collect::<Result<Vec<_>>>()?, control)?;
        lattice = stacked.iter().map(|m| columns(m).swap_remove(0)).collect();
        let Some(basis) = basis_among(&lattice) else { break };
        let form = Form::new(rho, basis, control)?;
        match form.size() {
            size if size < best.size() => best = form,
            _ if round > 2 => break,
            _ => {}
        }
        if best.generators.iter().all(is_integral) {
            break;
        }
        let images = rho.iter().flat_map(|g| lattice.iter().map(|v| g.mul(v))).collect::<Result<Vec<_>>>()?;
        lattice = integer_span(&[lattice, images].concat(), control)?;
    }
    Ok(best)
}

fn columns(m: &GaloisMatrix) -> Vec<GaloisMatrix> {
    let rows: Vec<_> = (0..m.rows()).collect();
    (0..m.columns()).map(|j| submatrix(m, &rows, &[j])).collect()
}

/// Columns side by side.
pub(super) fn side_by_side(columns: &[GaloisMatrix]) -> GaloisMatrix {
    Matrix::from_fn(columns[0].ring(), columns[0].rows(), columns.len(), |i, j| columns[j][(i, 0)].clone())
}

/// The columns that a prime shows to be independent of those before them, over the whole field.
pub(super) fn independent(columns: &[GaloisMatrix]) -> Vec<GaloisMatrix> {
    let pivots = shadow(&side_by_side(columns)).row_space().pivots();
    (0..columns.len()).filter(|j| pivots.contains(j)).map(|j| columns[j].clone()).collect()
}

/// The first basis among these columns.
fn basis_among(columns: &[GaloisMatrix]) -> Option<GaloisMatrix> {
    Some(independent(columns)).filter(|kept| kept.len() == columns[0].rows()).map(|kept| side_by_side(&kept))
}
