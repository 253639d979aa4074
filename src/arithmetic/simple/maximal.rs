//! A maximal order of the algebra, and its elements as matrices.

use super::SimpleAlgebra;
use super::algebra::quotient;
use super::indices::primes_above;
use crate::arithmetic::local::Reach;
use crate::field::Number;
use crate::field::order::{Hereditary, Order};
use crate::flint::{Int, IntMatrix};
use crate::lattice::{Strength, reduce_integer};
use crate::matrix::{Matrix, NumberScalars};
use crate::{Control, Result};

/// A maximal order that contains the generators.
pub(crate) struct MaximalOrder<N: NumberScalars> {
    pub(super) order: Order,
    pub(super) centre: N,
    /// The coordinates of the words times the integral basis of the centre, whose own coordinates come first.
    pub(super) words: IntMatrix,
    /// The entries of each basis element in a row.
    pub(super) matrices: Matrix<N>,
}

impl<N: NumberScalars> SimpleAlgebra<N> {
    /// Factors the discriminant, and enlarges the order of the generators at each prime.
    pub fn maximal_order(&self, control: &Control) -> Result<MaximalOrder<N>> {
        let (mut order, mut words) = self.order(control)?.clone();
        self.walk(Reach::All, control, |p| {
            if let Some(p) = p {
                let primes = primes_above(self.centre(), p, control)?.len();
                let larger = Hereditary::new(order.clone(), &p.into(), control)?.maximal(primes, control)?;
                (order, words) = (larger.order, words.mul(&larger.inclusion));
            }
            Ok(None::<()>)
        })?;
        let basis = quotient(&(IntMatrix::identity(self.rank()), Int::ONE), &(words.clone(), Int::ONE));
        let matrices = self.matrices(&basis.expect("the words are a basis"))?;
        Ok(MaximalOrder { order, centre: self.centre().clone(), words, matrices })
    }
}

impl<N: NumberScalars> MaximalOrder<N> {
    /// The element with these coordinates.
    pub(super) fn matrix(&self, x: &[Int]) -> Matrix<N> {
        let (field, size) = (self.matrices.ring(), self.matrices.columns().isqrt());
        Matrix::from_fn(field, size, size, |i, j| {
            let terms = x.iter().enumerate().map(|(k, c)| self.matrices[(k, i * size + j)].scaled(c, &Int::ONE));
            terms.fold(field.zero(), |sum, term| field.add(&sum, &term))
        })
    }

    /// A basis over Z of matrices with short entries, roughly the shortest first.
    pub fn short_elements(&self, control: &Control) -> Result<Vec<Matrix<N>>> {
        let (matrices, denominator) = (&self.matrices, Number::common_denominator(self.matrices.entries()));
        let row = |i: usize| matrices.row(i).iter().flat_map(|x| x.numerator_over(&denominator)).collect();
        let rows = IntMatrix::from_rows(matrices.columns() * matrices.ring().degree(), (0..matrices.rows()).map(row));
        let transform = reduce_integer(&rows, Strength::Lll, control)?.transform;
        Ok((0..transform.rows()).map(|i| self.matrix(transform.row(i))).collect())
    }
}
