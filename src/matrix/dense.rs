//! The matrix type, and the trait by which a ring plugs in its own algorithms.

use super::classical;
use crate::field::{Automorphisms, DivisionRing};
use crate::{Error, Result, Rng};
use std::fmt::Display;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

/// A dense matrix over a division ring. Matrices act on columns, from the left.
///
/// [`new`](Self::new) checks that the entries belong to the ring; [`from_fn`](Self::from_fn), [`map`](Self::map) and
/// assignment to an index cannot. So every function that takes a matrix and returns a `Result` checks them again, and
/// the others may panic on an entry of another ring.
///
/// ```
/// use hilbert90::field::{AbelianField, DivisionRing};
/// use hilbert90::matrix::Matrix;
///
/// let field = AbelianField::cyclotomic(5)?;
/// let (zeta, one, zero) = (field.root_of_unity(5)?, field.one(), field.zero());
/// let a = Matrix::new(&field, 2, 2, vec![zeta, one.clone(), zero, one])?;
/// assert_eq!(a.mul(&a.inverse().unwrap())?, Matrix::identity(&field, 2));
/// assert!(a.mul(&Matrix::identity(&field, 3)).is_err());
/// # Ok::<(), hilbert90::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<R: Scalars> {
    ring: R,
    rows: usize,
    columns: usize,
    /// Shared between clones until one is changed.
    entries: Arc<Vec<R::Element>>,
}

/// A division ring that matrices can have entries in. The classical algorithms are the defaults.
///
/// Call the methods of [`Matrix`], which check shapes and rings first.
///
/// ```
/// use hilbert90::field::FiniteField;
/// use hilbert90::matrix::{Matrix, Scalars};
///
/// fn commute<R: Scalars>(a: &Matrix<R>, b: &Matrix<R>) -> hilbert90::Result<bool> {
///     Ok(a.mul(b)? == b.mul(a)?)
/// }
///
/// let field = FiniteField::of_order(&9.into())?;
/// let a = Matrix::random(&field, 3, 3, &mut hilbert90::Control::new().rng(0));
/// assert!(commute(&a, &a.mul(&a)?)?);
/// # Ok::<(), hilbert90::Error>(())
/// ```
pub trait Scalars: DivisionRing {
    /// a·b, for matrices over this ring whose shapes agree.
    fn matrix_product(a: &Matrix<Self>, b: &Matrix<Self>) -> Matrix<Self> {
        product_classical(a, b)
    }

    /// a⁻¹·b for a square a with as many rows as b, or `None` if a is singular.
    fn matrix_solve(a: &Matrix<Self>, b: &Matrix<Self>) -> Option<Matrix<Self>> {
        solve_classical(a, b)
    }

    /// The rank.
    fn matrix_rank(a: &Matrix<Self>) -> usize {
        classical::eliminate(a.ring(), &mut a.to_rows()).0.len()
    }
}

pub(crate) fn product_classical<R: Scalars>(a: &Matrix<R>, b: &Matrix<R>) -> Matrix<R> {
    let entries = classical::product(a.ring(), [a.entries(), b.entries()], [a.rows, a.columns, b.columns]);
    Matrix::from_entries(a.ring(), a.rows, b.columns, entries)
}

pub(super) fn solve_classical<R: Scalars>(a: &Matrix<R>, b: &Matrix<R>) -> Option<Matrix<R>> {
    let (d, mut rows) = (a.rows, Vec::from_iter((0..a.rows).map(|i| [a.row(i), b.row(i)].concat())));
    let is_regular = classical::eliminate(a.ring(), &mut rows).0.into_iter().eq(0..d);
    is_regular.then(|| Matrix::from_fn(a.ring(), d, b.columns, |i, j| rows[i][d + j].clone()))
}

/// The number of entries. A product that wrapped around would give a matrix with too few.
#[track_caller]
fn area(rows: usize, columns: usize) -> usize {
    rows.checked_mul(columns).unwrap_or_else(|| panic!("a {rows} × {columns} matrix has too many entries"))
}

impl<R: Scalars> Matrix<R> {
    /// The matrix with these entries, row by row.
    ///
    /// # Errors
    ///
    /// Fails if their number is wrong, or if one belongs to another ring.
    pub fn new(ring: &R, rows: usize, columns: usize, entries: Vec<R::Element>) -> Result<Self> {
        if rows.checked_mul(columns) != Some(entries.len()) {
            return Err(Error::invalid(format!("{} entries do not fill a {rows} × {columns} matrix", entries.len())));
        }
        let matrix = Self::from_entries(ring, rows, columns, entries);
        matrix.check_entries("the matrix").map(|()| matrix)
    }

    pub(crate) fn from_entries(ring: &R, rows: usize, columns: usize, entries: Vec<R::Element>) -> Self {
        debug_assert_eq!(entries.len(), rows * columns);
        Self { ring: ring.clone(), rows, columns, entries: Arc::new(entries) }
    }

    /// The matrix whose entry in row i and column j is `entry(i, j)`, counting from 0.
    ///
    /// # Panics
    ///
    /// If that many entries cannot be addressed.
    pub fn from_fn(ring: &R, rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> R::Element) -> Self {
        Self::from_entries(
            ring,
            rows,
            columns,
            (0..area(rows, columns)).map(|k| entry(k / columns, k % columns)).collect(),
        )
    }

    /// The zero matrix.
    ///
    /// # Panics
    ///
    /// If that many entries cannot be addressed.
    pub fn zero(ring: &R, rows: usize, columns: usize) -> Self {
        Self::from_entries(ring, rows, columns, vec![ring.zero(); area(rows, columns)])
    }

    /// λ·I.
    ///
    /// # Panics
    ///
    /// If that many entries cannot be addressed.
    pub fn scalar(ring: &R, size: usize, lambda: &R::Element) -> Self {
        let zero = ring.zero();
        Self::from_fn(ring, size, size, |i, j| if i == j { lambda.clone() } else { zero.clone() })
    }

    /// I.
    ///
    /// # Panics
    ///
    /// If that many entries cannot be addressed.
    pub fn identity(ring: &R, size: usize) -> Self {
        Self::scalar(ring, size, &ring.one())
    }

    /// A matrix of the ring's [random elements](crate::field::DivisionRing::random).
    ///
    /// # Panics
    ///
    /// If that many entries cannot be addressed.
    pub fn random(ring: &R, rows: usize, columns: usize, rng: &mut Rng) -> Self {
        Self::from_fn(ring, rows, columns, |_, _| ring.random(rng))
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Whether there are as many rows as columns.
    pub fn is_square(&self) -> bool {
        self.rows == self.columns
    }

    /// The entries, row by row.
    pub fn entries(&self) -> &[R::Element] {
        &self.entries
    }

    /// Fails if an entry does not have the form of an element of the ring. The message calls the matrix `name`.
    pub(crate) fn check_entries(&self, name: impl Display) -> Result<()> {
        let Some(k) = self.entries.iter().position(|x| !self.ring.contains(x)) else { return Ok(()) };
        let (row, column) = (k / self.columns + 1, k % self.columns + 1);
        Err(Error::invalid(format!("the entry in row {row}, column {column} of {name} belongs to another ring")))
    }

    /// The matrix, for a function that cannot return an error and must not give a false answer.
    #[track_caller]
    pub(crate) fn checked(&self) -> &Self {
        self.check_entries("the matrix").unwrap_or_else(|error| panic!("{error}"));
        self
    }

    pub(crate) fn row(&self, i: usize) -> &[R::Element] {
        assert!(i < self.rows, "row {i} is out of range");
        &self.entries[i * self.columns..][..self.columns]
    }

    pub(super) fn to_rows(&self) -> Vec<Vec<R::Element>> {
        (0..self.rows).map(|i| self.row(i).to_vec()).collect()
    }

    /// The matrix over `ring` with f applied to each entry.
    pub fn map<S: Scalars>(&self, ring: &S, f: impl FnMut(&R::Element) -> S::Element) -> Matrix<S> {
        Matrix::from_entries(ring, self.rows, self.columns, self.entries.iter().map(f).collect())
    }

    /// As [`map`](Self::map), but `None` as soon as f gives `None`.
    pub(crate) fn try_map<S: Scalars>(
        &self,
        ring: &S,
        f: impl FnMut(&R::Element) -> Option<S::Element>,
    ) -> Option<Matrix<S>> {
        Some(Matrix::from_entries(ring, self.rows, self.columns, self.entries.iter().map(f).collect::<Option<_>>()?))
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        Self::from_fn(&self.ring, self.columns, self.rows, |i, j| self[(j, i)].clone())
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.entries.iter().all(|x| self.ring.is_zero(x))
    }

    /// λ, if the matrix is λ·I.
    pub fn as_scalar(&self) -> Option<&R::Element> {
        let lambda = self.entries.first().filter(|_| self.is_square())?;
        let fits =
            |(k, x): (usize, &R::Element)| if k % (self.rows + 1) == 0 { x == lambda } else { self.ring.is_zero(x) };
        self.entries.iter().enumerate().all(fits).then_some(lambda)
    }

    /// The sum of the diagonal.
    pub fn trace(&self) -> R::Element {
        (0..self.rows.min(self.columns)).fold(self.ring.zero(), |sum, i| self.ring.add(&sum, &self[(i, i)]))
    }

    fn check(&self, other: &Self, shapes_agree: bool, operation: &str) -> Result<()> {
        if self.ring != other.ring {
            return Err(Error::invalid(format!("cannot {operation} matrices over different rings")));
        }
        if !shapes_agree {
            let shapes = format!("{} × {} and {} × {}", self.rows, self.columns, other.rows, other.columns);
            return Err(Error::invalid(format!("cannot {operation} matrices of shapes {shapes}")));
        }
        self.check_entries("the first matrix")?;
        other.check_entries("the second matrix")
    }

    fn entrywise(
        &self,
        other: &Self,
        operation: &str,
        f: impl Fn(&R, &R::Element, &R::Element) -> R::Element,
    ) -> Result<Self> {
        self.check(other, (self.rows, self.columns) == (other.rows, other.columns), operation)?;
        let entries = self.entries.iter().zip(other.entries()).map(|(a, b)| f(&self.ring, a, b)).collect();
        Ok(Self::from_entries(&self.ring, self.rows, self.columns, entries))
    }

    /// self + other.
    ///
    /// # Errors
    ///
    /// Fails if the shapes do not fit, or if the matrices or their entries belong to different rings.
    pub fn add(&self, other: &Self) -> Result<Self> {
        self.entrywise(other, "add", R::add)
    }

    /// self − other.
    ///
    /// # Errors
    ///
    /// Fails if the shapes do not fit, or if the matrices or their entries belong to different rings.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.entrywise(other, "subtract", R::sub)
    }

    /// self·other.
    ///
    /// # Errors
    ///
    /// Fails if the shapes do not fit, or if the matrices or their entries belong to different rings.
    pub fn mul(&self, other: &Self) -> Result<Self> {
        self.check(other, self.columns == other.rows, "multiply")?;
        Ok(R::matrix_product(self, other))
    }

    /// λ·self.
    pub fn scale_left(&self, lambda: &R::Element) -> Self {
        self.map(&self.ring, |x| self.ring.mul(lambda, x))
    }

    /// self·λ.
    pub fn scale_right(&self, lambda: &R::Element) -> Self {
        self.map(&self.ring, |x| self.ring.mul(x, lambda))
    }

    /// self⁻¹·right, or `None` if this square matrix is singular.
    ///
    /// # Errors
    ///
    /// Fails if the shapes do not fit, or if the matrices or their entries belong to different rings.
    pub fn solve(&self, right: &Self) -> Result<Option<Self>> {
        self.check(right, self.is_square() && self.rows == right.rows, "solve with")?;
        Ok(R::matrix_solve(self, right))
    }

    /// The inverse, or `None` if the matrix is singular or not square.
    ///
    /// # Panics
    ///
    /// If an entry belongs to another ring.
    pub fn inverse(&self) -> Option<Self> {
        self.is_square().then(|| R::matrix_solve(self.checked(), &Self::identity(&self.ring, self.rows)))?
    }

    /// The rank.
    ///
    /// # Panics
    ///
    /// If an entry belongs to another ring.
    pub fn rank(&self) -> usize {
        R::matrix_rank(self.checked())
    }

    /// Whether the matrix is square and of full rank.
    ///
    /// # Panics
    ///
    /// If an entry belongs to another ring.
    pub fn is_invertible(&self) -> bool {
        self.is_square() && self.rank() == self.rows
    }
}

impl<R: Scalars + Automorphisms> Matrix<R> {
    /// α(self), entry by entry.
    pub fn apply(&self, alpha: &R::Automorphism) -> Self {
        self.map(&self.ring, |x| self.ring.apply(alpha, x))
    }
}

/// Indexing by (row, column) panics out of range, as it does for slices.
impl<R: Scalars> Index<(usize, usize)> for Matrix<R> {
    type Output = R::Element;
    fn index(&self, (i, j): (usize, usize)) -> &R::Element {
        &self.row(i)[j]
    }
}

impl<R: Scalars> IndexMut<(usize, usize)> for Matrix<R> {
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut R::Element {
        assert!(i < self.rows, "row {i} is out of range");
        &mut Arc::make_mut(&mut self.entries)[i * self.columns..][..self.columns][j]
    }
}
