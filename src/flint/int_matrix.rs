//! Integer matrices. Lattices are spanned by rows.

use super::{Int, enter};
use crate::flint::sys::fmpz_lll::{fmpz_lll, fmpz_lll_struct, gram_type_APPROX, rep_type_Z_BASIS};
use crate::flint::sys::fmpz_mat::*;
use crate::flint::sys::fmpz_types::fmpz_mat_struct;
use crate::flint::sys::nmod_mat::{nmod_mat_clear, nmod_mat_init, nmod_mat_strong_echelon_form};
use std::ops::{Index, IndexMut};

/// A row-major matrix that FLINT reads and writes in place.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct IntMatrix {
    rows: usize,
    columns: usize,
    entries: Vec<Int>,
}

impl IntMatrix {
    pub fn new(rows: usize, columns: usize, entries: Vec<Int>) -> Self {
        assert_eq!(entries.len(), rows * columns);
        Self { rows, columns, entries }
    }

    pub fn zero(rows: usize, columns: usize) -> Self {
        Self::new(rows, columns, vec![Int::ZERO; rows * columns])
    }

    pub fn identity(size: usize) -> Self {
        Self::from_fn(size, size, |i, j| i32::from(i == j).into())
    }

    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> Int) -> Self {
        Self::new(rows, columns, (0..rows * columns).map(|k| entry(k / columns, k % columns)).collect())
    }

    pub fn from_rows(columns: usize, rows: impl IntoIterator<Item = Vec<Int>>) -> Self {
        let mut matrix = Self::zero(0, columns);
        rows.into_iter().for_each(|row| matrix.push_row(row));
        matrix
    }

    pub fn push_row(&mut self, row: Vec<Int>) {
        assert_eq!(row.len(), self.columns);
        self.entries.extend(row);
        self.rows += 1;
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn entries(&self) -> &[Int] {
        &self.entries
    }

    pub fn row(&self, i: usize) -> &[Int] {
        &self.entries[i * self.columns..][..self.columns]
    }

    pub fn row_mut(&mut self, i: usize) -> &mut [Int] {
        &mut self.entries[i * self.columns..][..self.columns]
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)].clone())
    }

    /// The length in bits of the largest entry.
    pub fn bits(&self) -> u64 {
        self.entries.iter().map(Int::bits).max().unwrap_or(0)
    }

    /// A view for FLINT to read.
    pub(super) fn raw(&self) -> fmpz_mat_struct {
        self.view(self.entries.as_ptr().cast_mut())
    }

    /// A view for FLINT to write. Only for functions that swap entries, never the storage itself.
    pub(super) fn raw_mut(&mut self) -> fmpz_mat_struct {
        let entries = self.entries.as_mut_ptr();
        self.view(entries)
    }

    fn view(&self, entries: *mut Int) -> fmpz_mat_struct {
        enter();
        fmpz_mat_struct {
            entries: entries.cast(),
            r: self.rows as i64,
            c: self.columns as i64,
            stride: self.columns as i64,
        }
    }

    /// Lets FLINT fill a matrix of its own, which it may reallocate, and moves the entries out.
    fn filled<T>(rows: usize, columns: usize, fill: impl FnOnce(*mut fmpz_mat_struct) -> T) -> (Self, T) {
        let mut result = Self::zero(rows, columns);
        let mut owned = std::mem::MaybeUninit::uninit();
        // SAFETY: the matrix is initialised before use and cleared once; the swap sees equal shapes.
        let value = unsafe {
            fmpz_mat_init(owned.as_mut_ptr(), rows as i64, columns as i64);
            let value = fill(owned.as_mut_ptr());
            fmpz_mat_swap_entrywise(&mut result.raw_mut(), owned.as_mut_ptr());
            fmpz_mat_clear(owned.as_mut_ptr());
            value
        };
        (result, value)
    }

    pub fn mul(&self, other: &Self) -> Self {
        assert_eq!(self.columns, other.rows);
        // SAFETY: the shapes agree.
        Self::filled(self.rows, other.columns, |out| unsafe { fmpz_mat_mul(out, &self.raw(), &other.raw()) }).0
    }

    pub fn det(&self) -> Int {
        assert_eq!(self.rows, self.columns);
        let mut det = Int::ZERO;
        // SAFETY: the matrix is square.
        unsafe { fmpz_mat_det(det.raw_mut(), &self.raw()) };
        det
    }

    pub fn rank(&self) -> usize {
        // SAFETY: defined for every shape.
        unsafe { fmpz_mat_rank(&self.raw()) as usize }
    }

    fn truncated(mut self, rows: usize) -> Self {
        self.entries.truncate(rows * self.columns);
        Self::new(rows, self.columns, self.entries)
    }

    fn without_zero_rows(self) -> Self {
        let rank = (0..self.rows).take_while(|&i| self.row(i).iter().any(|x| !x.is_zero())).count();
        self.truncated(rank)
    }

    /// The upper triangular Hermite normal form, without its zero rows.
    pub fn hnf(&self) -> Self {
        if self.entries.is_empty() {
            return Self::zero(0, self.columns);
        }
        // SAFETY: the result has the shape of the operand, which is not empty.
        Self::filled(self.rows, self.columns, |out| unsafe { fmpz_mat_hnf(out, &self.raw()) }).0.without_zero_rows()
    }

    /// `(H, U)` with U unimodular and H = U·self in Hermite normal form, zero rows included.
    pub fn hnf_transform(&self) -> (Self, Self) {
        if self.entries.is_empty() {
            return (self.clone(), Self::identity(self.rows));
        }
        Self::filled(self.rows, self.columns, |h| {
            // SAFETY: H has the shape of the operand, and U is square with as many rows.
            Self::filled(self.rows, self.rows, |u| unsafe { fmpz_mat_hnf_transform(h, u, &self.raw()) }).0
        })
    }

    /// The diagonal of the Smith form U·self·V of a square matrix, and V.
    pub fn smith_form(&self) -> (Vec<Int>, Self) {
        let n = self.rows;
        assert!(n == self.columns && n > 0);
        let (form, (_, (columns, ()))) = Self::filled(n, n, |s| {
            // SAFETY: all four matrices are n × n.
            Self::filled(n, n, |u| Self::filled(n, n, |v| unsafe { fmpz_mat_snf_transform(s, u, v, &self.raw()) }))
        });
        ((0..n).map(|i| form[(i, i)].clone()).collect(), columns)
    }

    /// The square Hermite normal form of the lattice spanned by the rows and by `modulus`·Zⁿ.
    pub fn hnf_modular(&self, modulus: &Int) -> Self {
        assert!(*modulus > Int::ZERO);
        let shape = (self.rows.max(self.columns), self.columns);
        let mut reduced =
            Self::from_fn(
                shape.0,
                shape.1,
                |i, j| if i < self.rows { self[(i, j)].rem_euclid(modulus) } else { Int::ZERO },
            );
        if reduced.entries.is_empty() {
            return Self::zero(0, 0);
        }
        // FLINT's own modular Hermite forms ask for full rank. The strong echelon form does not, and differs from the
        // Hermite form only in having zero rows for the multiples of the modulus.
        reduced.make_strong_echelon(modulus);
        let mut form = reduced.truncated(self.columns);
        for i in 0..self.columns {
            if form[(i, i)].is_zero() {
                form[(i, i)] = modulus.clone();
            }
        }
        form
    }

    /// Puts a matrix of residues that is not empty into strong echelon form.
    fn make_strong_echelon(&mut self, modulus: &Int) {
        assert!(self.rows >= self.columns && self.columns > 0 && *modulus > Int::ZERO);
        let (rows, columns) = (self.rows, self.columns);
        // SAFETY: there are no fewer rows than columns, and the modulus is positive. The matrix of words has the same
        // shape, and is initialised before use and cleared once.
        let reduce = |out| unsafe {
            match modulus.to_integer().to_u64() {
                Some(word) => {
                    let mut words = std::mem::zeroed();
                    nmod_mat_init(&mut words, rows as i64, columns as i64, word);
                    fmpz_mat_get_nmod_mat(&mut words, &self.raw());
                    nmod_mat_strong_echelon_form(&mut words);
                    fmpz_mat_set_nmod_mat_unsigned(out, &words);
                    nmod_mat_clear(&mut words);
                }
                None => {
                    fmpz_mat_swap_entrywise(out, &mut self.raw_mut());
                    fmpz_mat_strong_echelon_form_mod(out, modulus.raw());
                }
            }
        };
        *self = Self::filled(rows, columns, reduce).0;
    }

    /// `(X, d)` with self·X = d·`right` and d > 0 least, if this square matrix is not singular.
    pub fn solve(&self, right: &Self) -> Option<(Self, Int)> {
        assert!(self.rows == self.columns && self.rows == right.rows);
        let mut denominator = Int::ZERO;
        // SAFETY: the shapes agree.
        let solve = |out| unsafe { fmpz_mat_solve(out, denominator.raw_mut(), &self.raw(), &right.raw()) };
        let (mut solution, regular) = Self::filled(right.rows, right.columns, solve);
        if regular == 0 {
            return None;
        }
        let common = super::content(&denominator, &solution.entries);
        let common = if denominator.is_negative() { -common } else { common };
        solution.entries.iter_mut().for_each(|x| *x = x.div_exact(&common));
        Some((solution, denominator.div_exact(&common)))
    }

    /// Rows that are a basis over Q of the vectors x with self·x = 0.
    pub fn nullspace(&self) -> Self {
        if self.entries.is_empty() {
            return Self::identity(self.columns);
        }
        // SAFETY: the result is square with as many rows as the operand has columns.
        let (basis, nullity) =
            Self::filled(self.columns, self.columns, |out| unsafe { fmpz_mat_nullspace(out, &self.raw()) });
        basis.transpose().truncated(nullity as usize)
    }

    /// `(B, U)` with U unimodular and B = U·self reduced. Dependent rows become zero rows, which come first.
    pub fn lll(&self) -> (Self, Self) {
        let mut transform = Self::identity(self.rows);
        (self.lll_with(Some(&mut transform)), transform)
    }

    /// The B of [`lll`](Self::lll), which costs less without U.
    pub fn lll_basis(&self) -> Self {
        self.lll_with(None)
    }

    fn lll_with(&self, transform: Option<&mut Self>) -> Self {
        let (mut basis, mut transform) = (self.clone(), transform.map(Self::raw_mut));
        if self.rows > 1 && self.columns > 0 {
            let context = fmpz_lll_struct { delta: 0.99, eta: 0.51, rt: rep_type_Z_BASIS, gt: gram_type_APPROX };
            let transform = transform.as_mut().map_or(std::ptr::null_mut(), std::ptr::from_mut);
            // SAFETY: the transform is null, or square with as many rows as the basis; FLINT swaps their rows entry by
            // entry.
            unsafe { fmpz_lll(&mut basis.raw_mut(), transform, &context) };
        }
        basis
    }
}

impl Index<(usize, usize)> for IntMatrix {
    type Output = Int;
    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &Int {
        &self.row(i)[j]
    }
}

impl IndexMut<(usize, usize)> for IntMatrix {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut Int {
        &mut self.row_mut(i)[j]
    }
}

impl IntMatrix {
    /// A basis of the integer vectors in the rational span of these rows, which are independent.
    pub fn saturated(&self) -> Self {
        self.column_lattice().solve(self).expect("the rows are independent").0
    }

    /// The columns of this square matrix are a basis of the lattice that the columns of a matrix of full rank span.
    pub fn column_lattice(&self) -> Self {
        self.transpose().hnf().transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;

    #[test]
    fn normal_forms_keep_the_determinant_and_solve_inverts() {
        let mut rng = crate::Control::new().rng(1);
        for n in 1..9 {
            let a = IntMatrix::from_fn(n, n, |_, _| &Int::from(rng.random_range(1..1000)) << rng.random_range(0..90));
            let det = a.det().abs();
            assert_eq!(a.hnf().det(), det);
            assert_eq!(a.hnf_modular(&det), a.hnf());
            let (reduced, transform) = a.lll();
            assert_eq!((transform.mul(&a), transform.det().abs()), (reduced, Int::ONE));
            let (inverse, denominator) = a.solve(&IntMatrix::identity(n)).unwrap();
            assert_eq!(
                a.mul(&inverse),
                IntMatrix::from_fn(n, n, |i, j| if i == j { denominator.clone() } else { Int::ZERO })
            );
        }
        assert!(IntMatrix::zero(2, 2).solve(&IntMatrix::identity(2)).is_none());
        assert_eq!(IntMatrix::zero(1, 2).hnf_modular(&3.into()).det(), 9.into());
    }

    #[test]
    fn the_modular_hermite_form_takes_any_rank_and_shape() {
        let mut rng = crate::Control::new().stream("matrices");
        for trial in 0..3000 {
            let [rows, rank, columns] = [0, 0, 1].map(|least| rng.random_range(least..6));
            let modulus = &Int::from(rng.random_range(1..50)) << [0, 3, 58, 70][trial % 4];
            let mut entry = |_, _| &Int::from(rng.random_range(-2..4)) << rng.random_range(0..modulus.bits());
            let a = IntMatrix::from_fn(rows, rank, &mut entry).mul(&IntMatrix::from_fn(rank, columns, &mut entry));
            let mut whole =
                IntMatrix::from_fn(columns, columns, |i, j| if i == j { modulus.clone() } else { Int::ZERO });
            (0..rows).for_each(|i| whole.push_row(a.row(i).to_vec()));
            assert_eq!(a.hnf_modular(&modulus), whole.hnf(), "{a:?} modulo {modulus}");
        }
    }
}
