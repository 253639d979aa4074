//! Matrices modulo a word prime.

mod rows;

use super::simd::Kernel;
use super::{RowSpace, Rows};
use crate::field::Modulus;
use rayon::prelude::*;
use std::ops::{Index, IndexMut, Range};

/// From this size on, elimination by halves beats elimination row by row, whose rows no longer stay in the cache.
const BLOCKED_SIZE: usize = 96;

/// A term costs the product kernels about a tenth of what it costs row by row, from this many columns on.
const SPARSE_RATIO: usize = 10;
const SPARSE_SIZE: usize = 48;

/// So many rows of a product repay a thread's own packing of the other factor.
const BAND: usize = 48;

/// From so many multiplications on, half of a product is handed to another thread.
const SHARED_WORK: usize = 40_000;

/// A row-major matrix of residues.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ModMatrix {
    pub modulus: Modulus,
    rows: usize,
    columns: usize,
    entries: Vec<u64>,
}

impl ModMatrix {
    pub fn new(modulus: Modulus, columns: usize, entries: Vec<u64>) -> Self {
        Self::with_shape(modulus, entries.len().checked_div(columns).unwrap_or(0), columns, entries)
    }

    /// As [`new`](Self::new), but a matrix without columns keeps its number of rows.
    pub fn with_shape(modulus: Modulus, rows: usize, columns: usize, entries: Vec<u64>) -> Self {
        debug_assert_eq!(entries.len(), rows * columns);
        Self { modulus, rows, columns, entries }
    }

    pub fn from_fn(modulus: Modulus, rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> u64) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        (0..rows).for_each(|i| entries.extend((0..columns).map(|j| entry(i, j))));
        Self::with_shape(modulus, rows, columns, entries)
    }

    pub fn identity(modulus: Modulus, size: usize) -> Self {
        Self::from_fn(modulus, size, size, |i, j| u64::from(i == j))
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn entries(&self) -> &[u64] {
        &self.entries
    }

    pub fn entries_mut(&mut self) -> &mut [u64] {
        &mut self.entries
    }

    /// Puts the rows of another matrix below these.
    pub fn push_rows(&mut self, other: &Self) {
        assert_eq!(self.columns, other.columns);
        self.entries.extend_from_slice(&other.entries);
        self.rows += other.rows;
    }

    pub fn into_entries(self) -> Vec<u64> {
        self.entries
    }

    pub fn row(&self, i: usize) -> &[u64] {
        &self.entries[i * self.columns..][..self.columns]
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.modulus, self.columns, self.rows(), |i, j| self[(j, i)])
    }

    /// The rows, laid end to end, times this matrix.
    pub fn act(&self, rows: &[u64]) -> Vec<u64> {
        let mut product = vec![0; rows.len() / self.rows() * self.columns];
        Kernel::best().add_product(self.modulus, &mut product, rows, &self.entries, self.columns);
        product
    }

    /// Whether skipping the zeros beats the product kernel.
    fn is_sparse(&self) -> bool {
        let most = self.entries.len() / SPARSE_RATIO;
        self.columns >= SPARSE_SIZE && self.entries.iter().filter(|&&x| x != 0).nth(most).is_none()
    }

    /// The sum of the products of corresponding entries: the trace of self times the transpose of `other`.
    pub fn dot(&self, other: &Self) -> u64 {
        let modulus = self.modulus;
        let part = |(a, b): (&[u64], &[u64])| {
            let sum: u128 = a.iter().zip(b).map(|(&x, &y)| u128::from(x) * u128::from(y)).sum();
            (sum % u128::from(modulus.p)) as u64
        };
        self.entries.chunks(1 << 20).zip(other.entries.chunks(1 << 20)).map(part).fold(0, |sum, x| modulus.add(sum, x))
    }

    pub fn mul(&self, other: &Self) -> Self {
        let mut product = Self::with_shape(self.modulus, self.rows, other.columns, vec![0; self.rows * other.columns]);
        if !self.is_sparse() {
            product.add_product(self, other);
        } else if !product.entries.is_empty() {
            let kernel = Kernel::best();
            let sums = product.entries.par_chunks_mut(other.columns);
            sums.zip(self.entries.par_chunks(self.columns)).with_min_len(BAND).for_each(|(sum, row)| {
                for (k, &factor) in row.iter().enumerate().filter(|(_, factor)| **factor != 0) {
                    kernel.add_multiple(self.modulus, sum, factor, other.row(k));
                }
            });
        }
        product
    }

    /// Adds a·b. Threads share the rows of a or, where those are few, the rows of b.
    pub fn add_product(&mut self, a: &Self, b: &Self) {
        let (modulus, columns) = (self.modulus, self.columns);
        let add = |c: &mut [u64], a: &[u64], b: &[u64]| Kernel::best().add_product(modulus, c, a, b, columns);
        // Work that is waiting will keep the other threads busy at no cost.
        if a.rows * b.entries.len() < SHARED_WORK
            || rayon::current_num_threads() == 1
            || rayon_core::current_thread_has_pending_tasks() == Some(true)
        {
            add(&mut self.entries, &a.entries, &b.entries);
        } else if 3 * a.rows >= b.rows.min(6 * BAND) {
            let height = a.rows.div_ceil(2 * (a.rows / (4 * BAND)).max(1));
            let bands = self.entries.par_chunks_mut(height * columns).zip(a.entries.par_chunks(height * a.columns));
            bands.for_each(|(c, a)| add(c, a, &b.entries));
        } else {
            let half = b.rows / 2;
            let part = |c: &mut [u64], inner: Range<usize>| {
                let left = Vec::from_iter((0..a.rows).map(|i| &a.row(i)[inner.clone()])).concat();
                add(c, &left, &b.entries[inner.start * columns..inner.end * columns]);
            };
            let mut rest = vec![0; self.entries.len()];
            rayon::join(|| part(&mut self.entries, 0..half), || part(&mut rest, half..b.rows));
            self.entries.iter_mut().zip(rest).for_each(|(x, y)| *x = modulus.add(*x, y));
        }
    }

    /// Adds factor·other.
    pub fn add_multiple(&mut self, factor: u64, other: &Self) {
        Kernel::best().add_multiple(self.modulus, &mut self.entries, factor, &other.entries);
    }

    /// self − λ·I.
    pub fn shifted(&self, lambda: u64) -> Self {
        let mut result = self.clone();
        (0..self.columns).for_each(|i| result[(i, i)] = self.modulus.sub(self[(i, i)], lambda));
        result
    }

    pub fn trace(&self) -> u64 {
        (0..self.columns).fold(0, |sum, i| self.modulus.add(sum, self[(i, i)]))
    }

    /// The span of the rows.
    pub fn row_space(&self) -> Echelon {
        let mut echelon = Echelon::new(self.modulus, self.columns);
        self.entries.chunks(self.columns.max(1)).for_each(|row| {
            echelon.insert(row.to_vec());
        });
        echelon
    }

    pub fn rank(&self) -> usize {
        if self.rows < BLOCKED_SIZE { self.row_space().rank() } else { RowSpace::new(self.clone()).rank() }
    }

    /// Rows that are a basis of the x with x·self = 0.
    pub fn left_kernel(&self) -> Vec<Vec<u64>> {
        let mut echelon = Echelon::new(self.modulus, self.columns);
        let tagged =
            |i: usize| self.row(i).iter().copied().chain((0..self.rows()).map(|j| u64::from(i == j))).collect();
        (0..self.rows()).filter_map(|i| Some(echelon.insert(tagged(i))?.split_off(self.columns))).collect()
    }

    /// self⁻¹·right and the determinant, unless this square matrix is singular.
    pub fn solve(&self, right: &Self) -> Option<(Self, u64)> {
        let (d, modulus, kernel) = (self.columns, self.modulus, Kernel::best());
        let mut rows: Vec<Vec<u64>> = (0..d).map(|i| [self.row(i), right.row(i)].concat()).collect();
        let mut det = 1;
        for column in 0..d {
            let found = (column..d).find(|&i| rows[i][column] != 0)?;
            rows.swap(found, column);
            let unscaled = std::mem::take(&mut rows[column]);
            det = modulus.mul(if found == column { det } else { modulus.neg(det) }, unscaled[column]);
            let mut pivot = vec![0; unscaled.len()];
            kernel.add_multiple(modulus, &mut pivot, modulus.inv(unscaled[column])?, &unscaled);
            for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|&x| x != 0)) {
                let factor = modulus.neg(row[column]);
                kernel.add_multiple(modulus, &mut row[column..], factor, &pivot[column..]);
            }
            rows[column] = pivot;
        }
        Some((Self::new(modulus, right.columns, rows.iter().flat_map(|row| &row[d..]).copied().collect()), det))
    }

    pub fn inverse(&self) -> Option<Self> {
        let d = self.columns;
        if d < BLOCKED_SIZE {
            return Some(self.solve(&Self::identity(self.modulus, d))?.0);
        }
        let joined =
            Self::from_fn(self.modulus, d, 2 * d, |i, j| if j < d { self[(i, j)] } else { u64::from(j == d + i) });
        let RowSpace { basis, pivots } = RowSpace::new(joined).sorted();
        (pivots[d - 1] < d).then(|| basis.select_columns(&Vec::from_iter(d..2 * d)))
    }
}

impl Index<(usize, usize)> for ModMatrix {
    type Output = u64;
    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &u64 {
        &self.entries[i * self.columns + j]
    }
}

impl IndexMut<(usize, usize)> for ModMatrix {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut u64 {
        &mut self.entries[i * self.columns + j]
    }
}

/// A growing space of rows. Entries past `width` follow the row operations but are never pivots; a row is
/// no shorter than those before it.
#[derive(Clone, Debug)]
pub(crate) struct Echelon {
    modulus: Modulus,
    width: usize,
    /// Each row with its pivot and minus the inverse of the entry there.
    rows: Vec<(usize, u64, Vec<u64>)>,
}

impl Echelon {
    pub fn new(modulus: Modulus, width: usize) -> Self {
        Self { modulus, width, rows: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    pub fn pivots(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row.0).collect()
    }

    /// The vector orthogonal to all rows, if there is exactly one up to scalars.
    pub fn normal(&self) -> Option<Vec<u64>> {
        if self.rank() + 1 != self.width {
            return None;
        }
        let mut normal = vec![1; self.width];
        self.rows.iter().for_each(|row| normal[row.0] = 0);
        // A row vanishes at the pivots of those before it.
        for &(pivot, scale, ref row) in self.rows.iter().rev() {
            let sum: u128 = row.iter().zip(&normal).map(|(&x, &y)| u128::from(x) * u128::from(y)).sum();
            normal[pivot] = self.modulus.mul((sum % u128::from(self.modulus.p)) as u64, scale);
        }
        Some(normal)
    }

    /// Adds an independent row; gives back a dependent one, reduced.
    pub fn insert(&mut self, mut row: Vec<u64>) -> Option<Vec<u64>> {
        let (modulus, kernel) = (self.modulus, Kernel::best());
        for &(pivot, scale, ref known) in &self.rows {
            if row[pivot] != 0 {
                let factor = modulus.mul(row[pivot], scale);
                kernel.add_multiple(modulus, &mut row[pivot..known.len()], factor, &known[pivot..]);
            }
        }
        let Some(pivot) = row[..self.width].iter().position(|&x| x != 0) else { return Some(row) };
        self.rows.push((pivot, modulus.neg(modulus.inv(row[pivot]).unwrap_or(0)), row));
        None
    }
}
