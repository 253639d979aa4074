//! Small entries: a better basis for the F-space that the columns of A span.

use super::GaloisMatrix;
use super::lattice::{integer_span, integral_points, small_multiple};
use super::modular::shadow;
use super::scalars::{conjugate, is_integral, size, submatrix};
use crate::field::GaloisField;
use crate::matrix::Matrix;
use crate::{Control, Result};

/// How often the lattice is enlarged by its images. An infinite group need not leave any lattice invariant.
const ROUNDS: usize = 6;

/// A conjugator A, and the matrices A⁻¹·ρ·A.
pub(super) struct Form {
    pub conjugator: GaloisMatrix,
    pub generators: Vec<GaloisMatrix>,
}

impl Form {
    pub fn new(rho: &[GaloisMatrix], conjugator: GaloisMatrix, control: &Control) -> Result<Self> {
        Ok(Self { generators: conjugate(rho, &conjugator, control)?, conjugator })
    }

    /// The smallest of several forms over the same field as A⁻¹·ρ·A. The entries of A stay inside `top`.
    pub fn reduced(
        rho: &[GaloisMatrix],
        a: &GaloisMatrix,
        (top, base): (&GaloisField, &GaloisField),
        control: &Control,
    ) -> Result<Self> {
        let a = small_multiple(a, top, control)?;
        let all: Vec<_> = (0..a.rows()).collect();
        let columns: Vec<_> = all.iter().map(|&j| submatrix(&a, &all, &[j])).collect();
        let mut lattice = integral_points(&columns, base, control)?;
        let mut best = Self::new(rho, basis_among(&lattice).unwrap_or(a), control)?;
        for _ in 0..ROUNDS {
            if best.generators.iter().all(is_integral) {
                break;
            }
            let images = rho.iter().flat_map(|g| lattice.iter().map(|v| g.mul(v))).collect::<Result<Vec<_>>>()?;
            lattice = integer_span(&[lattice, images].concat(), control)?;
            let Some(basis) = basis_among(&lattice) else { break };
            let form = Self::new(rho, basis, control)?;
            if form.size() > 2 * best.size() {
                break;
            }
            if form.size() < best.size() {
                best = form;
            }
        }
        Ok(best)
    }

    fn size(&self) -> u64 {
        self.generators.iter().map(size).sum()
    }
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
