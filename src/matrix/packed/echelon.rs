//! Gauss–Jordan elimination by halves, so that nearly all the work is in products.

use super::{Packed, Residues};
use crate::field::DivisionRing;
use crate::flint::Int;

/// A row space in reduced echelon form, up to the order of the rows: row i has its leading 1 at `pivots[i]`.
pub(crate) struct Echelon<R: Residues> {
    pub basis: Packed<R>,
    pub pivots: Vec<usize>,
}

impl<R: Residues> Echelon<R> {
    pub fn new(matrix: Packed<R>) -> Self {
        Self::with_profile(matrix).0
    }

    /// Also gives the rows that do not depend on earlier ones.
    fn with_profile(matrix: Packed<R>) -> (Self, Vec<usize>) {
        if matrix.is_zero() {
            return (Self { basis: matrix.select_rows([]), pivots: Vec::new() }, Vec::new());
        }
        if matrix.rows == 1 {
            let (pivot, field) = (matrix.leading_column(), matrix.field());
            let scale = field.inv(&matrix.entry(0, pivot)).unwrap_or_else(|| field.one());
            return (Self { basis: matrix.scale(&scale), pivots: vec![pivot] }, vec![0]);
        }
        let half = matrix.rows / 2;
        let (top, bottom) = (matrix.select_rows(0..half), matrix.select_rows(half..matrix.rows));
        drop(matrix);
        let (mut echelon, mut profile) = Self::with_profile(top);
        profile.extend(echelon.extend(bottom).iter().map(|i| half + i));
        (echelon, profile)
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Subtracts from each row the vector of this space that agrees with it at the pivots.
    pub fn reduce(&self, rows: &mut Packed<R>) {
        let coordinates = rows.select_columns(&self.pivots);
        if !coordinates.is_zero() {
            rows.add_product(&(self.basis.field().prime() - &Int::ONE), &coordinates, &self.basis.prepare());
        }
    }

    /// Adds rows to the space, and gives those that enlarged it.
    pub fn extend(&mut self, mut rows: Packed<R>) -> Vec<usize> {
        if self.rank() == rows.columns {
            return Vec::new();
        }
        self.reduce(&mut rows);
        let (new, profile) = Self::with_profile(rows);
        new.reduce(&mut self.basis);
        self.basis.append(&new.basis);
        self.pivots.extend(new.pivots);
        profile
    }

    /// The basis in the order of the pivots.
    pub fn sorted(&self) -> Packed<R> {
        let mut order: Vec<usize> = (0..self.rank()).collect();
        order.sort_unstable_by_key(|&i| self.pivots[i]);
        self.basis.select_rows(order)
    }
}

impl<R: Residues> Packed<R> {
    /// The first column where row 0 is not zero.
    fn leading_column(&self) -> usize {
        let first = |plane: &[R::Cell]| {
            let cell = plane.iter().position(|cell| *cell != R::ZERO)?;
            (cell * R::WIDTH..self.columns).find(|&j| !R::value(R::get(plane, j)).is_zero())
        };
        (0..self.field().degree()).filter_map(|s| first(self.plane(0, s))).min().unwrap_or(0)
    }

    /// self⁻¹·right, or `None` if this square matrix is singular.
    pub fn solve(&self, right: &Self) -> Option<Self> {
        // The right side starts at a whole cell; the zero columns before it do no harm.
        let (width, degree) = (self.width(), self.field().degree());
        let planes = (0..self.rows).flat_map(|i| (0..degree).map(move |s| (i, s)));
        let mut joined = self.packing.zero(self.rows, width * R::WIDTH + right.columns);
        for (i, s) in planes.clone() {
            let (first, second) = joined.plane_mut(i, s).split_at_mut(width);
            first.clone_from_slice(self.plane(i, s));
            second.clone_from_slice(right.plane(i, s));
        }
        let echelon = Echelon::new(joined);
        if echelon.rank() < self.rows || echelon.pivots.iter().any(|&j| j >= self.columns) {
            return None;
        }
        let mut solution = self.packing.zero(self.rows, right.columns);
        for (i, s) in planes {
            solution.plane_mut(echelon.pivots[i], s).clone_from_slice(&echelon.basis.plane(i, s)[width..]);
        }
        Some(solution)
    }

    pub fn inverse(&self) -> Option<Self> {
        self.solve(&self.packing.identity(self.rows))
    }
}
