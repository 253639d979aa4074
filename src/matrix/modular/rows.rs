//! Matrices modulo a word-sized prime for the algorithms on modules.

use super::ModMatrix;
use crate::Rng;
use crate::field::FiniteField;
use crate::flint::Int;
use crate::matrix::Rows;
use crate::matrix::simd::Kernel;
use rand::RngExt;

impl Rows for ModMatrix {
    type Factor<'a> = &'a Self;

    /// So many rows of a thousand residues stay in the second-level cache.
    const UNBLOCKED: usize = 16;

    fn scalars(&self) -> FiniteField {
        FiniteField::new(&self.modulus.p.into(), 1).expect("a modulus is prime")
    }

    fn rows(&self) -> usize {
        self.rows()
    }

    fn columns(&self) -> usize {
        self.columns()
    }

    fn number(&self, i: usize, j: usize) -> Int {
        self[(i, j)].into()
    }

    fn is_zero(&self) -> bool {
        self.entries().iter().all(|&x| x == 0)
    }

    fn zeros(&self, rows: usize, columns: usize) -> Self {
        Self::with_shape(self.modulus, rows, columns, vec![0; rows * columns])
    }

    fn unit(&self, size: usize) -> Self {
        Self::identity(self.modulus, size)
    }

    fn filled(&self, rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> Int) -> Self {
        Self::from_fn(self.modulus, rows, columns, |i, j| entry(i, j).rem_u64(self.modulus.p))
    }

    fn random(&self, rows: usize, columns: usize, rng: &mut Rng) -> Self {
        Self::from_fn(self.modulus, rows, columns, |_, _| rng.random_range(0..self.modulus.p))
    }

    fn select_rows(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        let rows = rows.into_iter();
        let mut entries = Vec::with_capacity(rows.size_hint().0 * self.columns());
        let count = rows.map(|i| entries.extend_from_slice(self.row(i))).count();
        Self::with_shape(self.modulus, count, self.columns(), entries)
    }

    fn select_columns(&self, columns: &[usize]) -> Self {
        Self::from_fn(self.modulus, self.rows(), columns.len(), |i, j| self[(i, columns[j])])
    }

    fn append(&mut self, other: &Self) {
        self.push_rows(other);
    }

    fn transpose(&self) -> Self {
        self.transpose()
    }

    fn add_scaled(&mut self, c: &Int, other: &Self) {
        self.add_multiple(c.rem_u64(self.modulus.p), other);
    }

    fn subtract(&mut self, other: &Self) {
        self.add_multiple(self.modulus.neg(1), other);
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        let negated = a.entries().iter().map(|&x| a.modulus.neg(x)).collect();
        self.add_product(&Self::with_shape(a.modulus, a.rows(), a.columns(), negated), b);
    }

    fn prepare(&self) -> &Self {
        self
    }

    fn times(&self, factor: &&Self) -> Self {
        self.mul(factor)
    }

    fn inverse(&self) -> Option<Self> {
        self.inverse()
    }

    fn eliminate(mut self) -> (Self, Vec<usize>, Vec<usize>) {
        let (modulus, kernel, columns) = (self.modulus, Kernel::best(), self.columns());
        let (mut pivots, mut profile, mut scaled) = (Vec::new(), Vec::new(), vec![0; columns]);
        for i in 0..self.rows() {
            let Some(pivot) = self.row(i).iter().position(|&x| x != 0) else { continue };
            scaled.fill(0);
            kernel.add_multiple(modulus, &mut scaled, modulus.inv(self[(i, pivot)]).unwrap_or(0), self.row(i));
            for (k, row) in self.entries_mut().chunks_mut(columns).enumerate() {
                if k == i {
                    row.copy_from_slice(&scaled);
                } else if row[pivot] != 0 {
                    let factor = modulus.neg(row[pivot]);
                    kernel.add_multiple(modulus, &mut row[pivot..], factor, &scaled[pivot..]);
                }
            }
            pivots.push(pivot);
            profile.push(i);
        }
        let basis = if profile.len() == self.rows() { self } else { self.select_rows(profile.iter().copied()) };
        (basis, pivots, profile)
    }
}
