//! Gauss–Jordan elimination by halves, so that nearly all the work is in products.

use super::Rows;

/// A row space in reduced echelon form, up to the order of the rows: row i has its leading 1 at `pivots[i]`.
#[derive(Clone)]
pub(crate) struct RowSpace<M> {
    pub basis: M,
    pub pivots: Vec<usize>,
}

impl<M: Rows> RowSpace<M> {
    pub fn new(matrix: M) -> Self {
        Self::with_profile(matrix).0
    }

    /// Also gives the rows that do not depend on earlier ones.
    pub fn with_profile(matrix: M) -> (Self, Vec<usize>) {
        if matrix.is_zero() {
            return (Self { basis: matrix.select_rows([]), pivots: Vec::new() }, Vec::new());
        }
        if matrix.rows() <= M::UNBLOCKED {
            let (basis, pivots, profile) = matrix.eliminate();
            return (Self { basis, pivots }, profile);
        }
        let half = matrix.rows() / 2;
        let (top, bottom) = (matrix.select_rows(0..half), matrix.select_rows(half..matrix.rows()));
        drop(matrix);
        let (mut space, mut profile) = Self::with_profile(top);
        profile.extend(space.extend(bottom).iter().map(|i| half + i));
        (space, profile)
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    pub fn is_whole(&self) -> bool {
        self.rank() == self.basis.columns()
    }

    /// Subtracts from each row the vector of this space that agrees with it at the pivots.
    pub fn reduce(&self, rows: &mut M) {
        let coordinates = rows.select_columns(&self.pivots);
        if !coordinates.is_zero() {
            rows.subtract_product(&coordinates, &self.basis);
        }
    }

    /// What is left of some rows modulo this space.
    pub fn remainder(&self, mut rows: M) -> M {
        self.reduce(&mut rows);
        rows
    }

    /// Adds rows to the space, and gives those that enlarged it.
    pub fn extend(&mut self, rows: M) -> Vec<usize> {
        if self.is_whole() {
            return Vec::new();
        }
        let (new, profile) = Self::with_profile(self.remainder(rows));
        new.reduce(&mut self.basis);
        self.basis.append(&new.basis);
        self.pivots.extend(new.pivots);
        profile
    }

    /// The same space with its rows in the order of the pivots, which makes the basis canonical.
    pub fn sorted(&self) -> Self {
        let mut order: Vec<usize> = (0..self.rank()).collect();
        order.sort_unstable_by_key(|&i| self.pivots[i]);
        Self { pivots: order.iter().map(|&i| self.pivots[i]).collect(), basis: self.basis.select_rows(order) }
    }

    /// The columns without a pivot. Their unit vectors are a basis modulo the space.
    pub fn free_columns(&self) -> Vec<usize> {
        let mut free = vec![true; self.basis.columns()];
        self.pivots.iter().for_each(|&j| free[j] = false);
        (0..free.len()).filter(|&j| free[j]).collect()
    }

    /// Rows that are a basis of the vectors orthogonal to the space, with the identity in the free columns.
    pub fn annihilator(&self) -> M {
        let free = self.free_columns();
        let mut stacked = self.basis.zeros(self.rank(), free.len());
        stacked.subtract(&self.basis.select_columns(&free));
        stacked.append(&self.basis.unit(free.len()));
        let mut places = vec![0; self.basis.columns()];
        self.pivots.iter().chain(&free).enumerate().for_each(|(row, &j)| places[j] = row);
        stacked.select_rows(places).transpose()
    }
}

/// Rows that are a basis of the x with x·`matrix` = 0.
pub(crate) fn null_rows<M: Rows>(matrix: &M) -> M {
    RowSpace::new(matrix.transpose()).annihilator()
}
