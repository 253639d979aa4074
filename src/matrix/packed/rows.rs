//! Packed matrices for the algorithms on modules.

use super::{Packed, Residues, RightFactor};
use crate::Rng;
use crate::field::{DivisionRing, FiniteElement, FiniteField};
use crate::flint::Int;
use crate::matrix::{Matrix, Rows};

impl<R: Residues> Rows for Packed<R> {
    type Factor<'a>
        = RightFactor<R>
    where
        R: 'a;

    const UNBLOCKED: usize = 1;

    fn scalars(&self) -> FiniteField {
        self.field().clone()
    }

    fn rows(&self) -> usize {
        self.rows()
    }

    fn columns(&self) -> usize {
        self.columns()
    }

    fn number(&self, i: usize, j: usize) -> Int {
        self.entry(i, j).0
    }

    fn is_zero(&self) -> bool {
        self.is_zero()
    }

    fn zeros(&self, rows: usize, columns: usize) -> Self {
        self.packing().zero(rows, columns)
    }

    fn unit(&self, size: usize) -> Self {
        self.packing().identity(size)
    }

    fn filled(&self, rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> Int) -> Self {
        self.packing().pack(&Matrix::from_fn(self.field(), rows, columns, |i, j| FiniteElement(entry(i, j))))
    }

    fn random(&self, rows: usize, columns: usize, rng: &mut Rng) -> Self {
        self.packing().pack(&Matrix::random(self.field(), rows, columns, rng))
    }

    fn select_rows(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        self.select_rows(rows)
    }

    fn select_columns(&self, columns: &[usize]) -> Self {
        self.select_columns(columns)
    }

    fn append(&mut self, other: &Self) {
        self.append(other);
    }

    fn transpose(&self) -> Self {
        self.transpose()
    }

    fn add_scaled(&mut self, c: &Int, other: &Self) {
        if c >= self.field().prime() {
            self.add_multiple(&Int::ONE, &other.scale(&FiniteElement(c.clone())));
        } else if !c.is_zero() {
            self.add_multiple(c, other);
        }
    }

    fn subtract(&mut self, other: &Self) {
        self.add_multiple(&(other.field().prime() - &Int::ONE), other);
    }

    fn subtract_product(&mut self, a: &Self, b: &Self) {
        self.add_product(&(a.field().prime() - &Int::ONE), a, &b.prepare());
    }

    fn prepare(&self) -> RightFactor<R> {
        self.prepare()
    }

    fn times(&self, factor: &RightFactor<R>) -> Self {
        self.times(factor)
    }

    fn inverse(&self) -> Option<Self> {
        self.inverse()
    }

    fn eliminate(self) -> (Self, Vec<usize>, Vec<usize>) {
        let (pivot, field) = (self.leading_column(), self.field());
        let scale = field.inv(&self.entry(0, pivot)).unwrap_or_else(|| field.one());
        (self.scale(&scale), vec![pivot], vec![0])
    }
}
