//! Eigenvalues and eigenvectors modulo a word prime.

use super::Krylov;
use crate::Control;
use crate::flint::word;
use crate::matrix::{ModMatrix, Rows, null_rows};

/// From this dimension on, the orbit of a vector is quicker than FLINT's characteristic polynomial, and elimination by
/// halves than that by rows.
const KRYLOV_DIMENSION: usize = 64;

impl ModMatrix {
    /// The row x with x·self = λ·x, if there is exactly one up to scalars.
    pub fn eigenvector(&self, lambda: u64) -> Option<Vec<u64>> {
        if self.rows() < KRYLOV_DIMENSION {
            return self.transpose().shifted(lambda).row_space().normal();
        }
        Some(null_rows(&self.shifted(lambda))).filter(|space| space.rows() == 1).map(Self::into_entries)
    }

    /// The constant term comes first.
    pub fn characteristic_polynomial(&self) -> Vec<u64> {
        word::characteristic_polynomial(self.columns(), self.modulus.p, |i, j| self[(i, j)])
    }

    /// The same for a matrix under which a random vector is likely to generate the whole space.
    pub fn cyclic_polynomial(&self) -> Vec<u64> {
        if self.rows() >= KRYLOV_DIMENSION {
            let (field, control) = (self.scalars(), Control::new());
            let vector = self.random(1, self.rows(), &mut control.stream("a cyclic vector"));
            if let Some(krylov) = Krylov::new(self, vector, &field, &control).ok().filter(|k| k.length() == self.rows())
            {
                return krylov.order.coefficients().iter().map(|c| c.rem_u64(self.modulus.p)).collect();
            }
        }
        self.characteristic_polynomial()
    }
}
