//! Square matrices of doubles.

use crate::lattice::{dot, vectorised};

/// A product is computed in tiles of so many rows and columns, which fill half the registers of AVX2.
const ROWS: usize = 4;
const COLUMNS: usize = 8;

#[derive(Clone)]
pub(super) struct Real {
    pub size: usize,
    /// The length of a stored row. Zeros fill the matrix up to whole tiles.
    stride: usize,
    entries: Vec<f64>,
}

impl Real {
    fn zero(size: usize) -> Self {
        let stride = size.next_multiple_of(COLUMNS);
        Self { size, stride, entries: vec![0.0; size.next_multiple_of(ROWS) * stride] }
    }

    pub fn from_fn(size: usize, mut entry: impl FnMut(usize, usize) -> f64) -> Self {
        let mut matrix = Self::zero(size);
        for (i, row) in matrix.entries.chunks_mut(matrix.stride).take(size).enumerate() {
            row[..size].iter_mut().enumerate().for_each(|(j, x)| *x = entry(i, j));
        }
        matrix
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.entries[i * self.stride..][..self.size]
    }

    /// The largest absolute value; infinite if an entry is not a number.
    pub fn magnitude(&self) -> f64 {
        self.entries.iter().fold(0.0, |most, x| if x.is_nan() { f64::INFINITY } else { most.max(x.abs()) })
    }

    /// Each entry is summed in the same order, so every instruction set gives the same bits.
    pub fn mul(&self, other: &Self) -> Self {
        let (mut product, stride) = (Self::zero(self.size), self.stride);
        vectorised(
            #[inline(always)]
            || {
                for j in (0..stride).step_by(COLUMNS) {
                    for i in (0..self.size).step_by(ROWS) {
                        let (rows, mut tile) = ([0, 1, 2, 3].map(|r| self.row(i + r)), [[0.0; COLUMNS]; ROWS]);
                        for k in 0..self.size {
                            let right = &other.entries[k * stride + j..][..COLUMNS];
                            for (sums, row) in tile.iter_mut().zip(rows) {
                                sums.iter_mut().zip(right).for_each(|(sum, y)| *sum += row[k] * y);
                            }
                        }
                        for (r, sums) in tile.iter().enumerate() {
                            product.entries[(i + r) * stride + j..][..COLUMNS].copy_from_slice(sums);
                        }
                    }
                }
            },
        );
        product
    }

    /// This symmetric matrix H plus Σ G·H·Gᵀ, scaled so that its first entry is 1.
    pub fn averaged<'a>(&self, matrices: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut sum = self.clone();
        for g in matrices {
            let image = g.mul(self).mul(&Self::from_fn(g.size, |i, j| g.row(j)[i]));
            sum.entries.iter_mut().zip(&image.entries).for_each(|(x, y)| *x += y);
        }
        let scale = 0.5 / sum.entries[0];
        Self::from_fn(self.size, |i, j| (sum.row(i)[j] + sum.row(j)[i]) * scale)
    }

    /// The lower triangular L with L·Lᵀ = self, unless rounding has left too little of some pivot.
    pub fn cholesky(&self) -> Option<Self> {
        let mut lower = Self::zero(self.size);
        for i in 0..self.size {
            for j in 0..=i {
                let rest = self.row(i)[j] - dot(&lower.row(i)[..j], &lower.row(j)[..j]);
                if i == j && !(rest.is_finite() && rest > 1e-13 * self.row(i)[i]) {
                    return None;
                }
                lower.entries[i * self.stride + j] = if i == j { rest.sqrt() } else { rest / lower.row(j)[j] };
            }
        }
        Some(lower)
    }
}
