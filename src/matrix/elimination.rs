//! Echelon forms, kernels and determinants.

use super::classical::eliminate;
use super::{Matrix, Scalars};
use crate::field::Field;
use crate::{Error, Result};

impl<R: Scalars> Matrix<R> {
    /// The reduced row echelon form and its pivot columns.
    pub(crate) fn echelon_form(&self) -> (Self, Vec<usize>) {
        let mut rows = self.to_rows();
        let pivots = eliminate(self.ring(), &mut rows).0;
        (Self::from_entries(self.ring(), self.rows(), self.columns(), rows.into_iter().flatten().collect()), pivots)
    }

    /// A matrix whose columns are a basis of the columns x with self·x = 0.
    ///
    /// # Panics
    ///
    /// If an entry belongs to another ring.
    pub fn kernel(&self) -> Self {
        let ring = self.ring();
        let (echelon, pivots) = self.checked().echelon_form();
        let free: Vec<_> = (0..self.columns()).filter(|j| !pivots.contains(j)).collect();
        Self::from_fn(ring, self.columns(), free.len(), |i, j| match pivots.binary_search(&i) {
            Ok(row) => ring.neg(&echelon[(row, free[j])]),
            Err(_) if i == free[j] => ring.one(),
            Err(_) => ring.zero(),
        })
    }
}

impl<R: Scalars + Field> Matrix<R> {
    /// The determinant of a square matrix.
    ///
    /// # Errors
    ///
    /// Fails if the matrix is not square, or if an entry belongs to another ring.
    pub fn det(&self) -> Result<R::Element> {
        if !self.is_square() {
            return Err(Error::invalid("only a square matrix has a determinant"));
        }
        self.check_entries("the matrix")?;
        let (pivots, product) = eliminate(self.ring(), &mut self.to_rows());
        Ok(if pivots.len() == self.rows() { product } else { self.ring().zero() })
    }
}
