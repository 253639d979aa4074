//! What the algorithms on modules ask of a matrix over a finite field.

use crate::Rng;
use crate::field::FiniteField;
use crate::flint::Int;

/// A matrix over a finite field, stored by rows. A scalar is given by its number, as in `FiniteElement`.
///
/// The constructors take `self` only to know the field and the storage.
pub(crate) trait Rows: Clone + PartialEq + Send + Sync {
    /// A matrix made ready to multiply others from the right.
    type Factor<'a>
    where
        Self: 'a;

    /// Up to so many rows are eliminated one by one, and more by halves.
    const UNBLOCKED: usize;

    /// The field of the entries.
    fn scalars(&self) -> FiniteField;
    fn rows(&self) -> usize;
    fn columns(&self) -> usize;
    fn number(&self, i: usize, j: usize) -> Int;
    fn is_zero(&self) -> bool;

    fn zeros(&self, rows: usize, columns: usize) -> Self;
    /// The identity matrix of this size.
    fn unit(&self, size: usize) -> Self;
    fn filled(&self, rows: usize, columns: usize, entry: impl FnMut(usize, usize) -> Int) -> Self;
    fn random(&self, rows: usize, columns: usize, rng: &mut Rng) -> Self;

    fn select_rows(&self, rows: impl IntoIterator<Item = usize>) -> Self;
    fn select_columns(&self, columns: &[usize]) -> Self;
    /// Puts the rows of another matrix below these.
    fn append(&mut self, other: &Self);
    fn transpose(&self) -> Self;

    /// self += c·other.
    fn add_scaled(&mut self, c: &Int, other: &Self);
    /// self −= other.
    fn subtract(&mut self, other: &Self);
    /// self −= a·b.
    fn subtract_product(&mut self, a: &Self, b: &Self);
    fn prepare(&self) -> Self::Factor<'_>;
    fn times(&self, factor: &Self::Factor<'_>) -> Self;
    fn inverse(&self) -> Option<Self>;

    /// The reduced echelon form of at most [`UNBLOCKED`](Self::UNBLOCKED) rows, not all zero, with its pivots and the
    /// rows that do not depend on earlier ones.
    fn eliminate(self) -> (Self, Vec<usize>, Vec<usize>);

    fn mul(&self, other: &Self) -> Self {
        self.times(&other.prepare())
    }

    /// The value at this square matrix of a polynomial that is not zero. Constant term first.
    fn substituted(&self, polynomial: &[Int]) -> Self {
        let (d, degree) = (self.rows(), polynomial.len() - 1);
        // Paterson and Stockmeyer's rule takes twice the root of the degree in products.
        let step = degree.isqrt().max(1);
        let mut powers = vec![self.unit(d), self.clone()];
        (1..step).for_each(|i| powers.push(powers[i].mul(self)));
        let chunks = degree.div_ceil(step).max(1);
        let mut value = self.zeros(d, d);
        for chunk in (0..chunks).rev() {
            let last = chunk + 1 == chunks;
            if !last {
                value = value.mul(&powers[step]);
            }
            let terms = polynomial[chunk * step..].iter().zip(&powers).take(step + usize::from(last));
            terms.for_each(|(c, power)| value.add_scaled(c, power));
        }
        value
    }
}
