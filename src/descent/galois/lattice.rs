//! Small vectors in rational spaces of matrices. Size is that of the coefficients in x, which is what a reader sees.

use super::GaloisMatrix;
use super::scalars::{is_integral, size};
use crate::arithmetic::lattice::{Strength, reduce_integer};
use crate::field::{Basis, GaloisField, GaloisNumber, Modulus};
use crate::flint::{Int, IntMatrix};
use crate::matrix::{Matrix, ModMatrix};
use crate::{Control, Result};
use rand::RngExt;

/// The coefficients of each matrix as one row, and their common denominator.
fn coefficient_rows(matrices: &[GaloisMatrix]) -> (IntMatrix, Int) {
    let entries: Vec<_> = matrices.iter().flat_map(|m| m.entries()).cloned().collect();
    let (flat, denominator) = GaloisNumber::flatten(&entries, matrices[0].ring().ambient_degree());
    (IntMatrix::new(matrices.len(), flat.len() / matrices.len(), flat), denominator)
}

/// A reduced basis for the span of some rows, as matrices shaped like `model`.
fn reduced(rows: &IntMatrix, denominator: &Int, model: &GaloisMatrix, control: &Control) -> Result<Vec<GaloisMatrix>> {
    let (field, basis) = (model.ring(), reduce_integer(rows, Strength::Lll, control)?.basis);
    let entries = |i| GaloisNumber::unflatten(basis.row(i), denominator, field.ambient_degree());
    let mut matrices: Vec<_> =
        (0..basis.rows()).map(|i| Matrix::from_entries(field, model.rows(), model.columns(), entries(i))).collect();
    matrices.sort_by_cached_key(size);
    Ok(matrices)
}

/// A reduced basis for the integer combinations of some matrices, the smallest first.
pub(super) fn integer_span(matrices: &[GaloisMatrix], control: &Control) -> Result<Vec<GaloisMatrix>> {
    let (rows, denominator) = coefficient_rows(matrices);
    reduced(&rows, &denominator, &matrices[0], control)
}

/// A reduced basis for the combinations with integer coefficients in x, of matrices that are independent over a field.
pub(super) fn integral_points(
    matrices: &[GaloisMatrix],
    field: &GaloisField,
    control: &Control,
) -> Result<Vec<GaloisMatrix>> {
    let basis = field.basis();
    let multiples: Vec<_> = matrices.iter().flat_map(|m| basis.iter().map(|b| m.scale_left(b))).collect();
    let rows = coefficient_rows(&multiples).0;
    let (k, modulus) = (rows.rows(), Modulus::new(field.split_prime(0).0));
    let pivots =
        ModMatrix::from_fn(modulus, k, rows.columns(), |i, j| rows[(i, j)].rem_u64(modulus.p)).row_space().pivots();
    if pivots.len() < k {
        return Ok(multiples);
    }
    // The echelon form depends only on the space, so it has shed whatever made the given matrices large.
    let square = IntMatrix::from_fn(k, k, |i, j| rows[(i, pivots[j])].clone());
    let (echelon, denominator) = square.solve(&rows).expect("it is invertible modulo a prime");
    control.check()?;
    // A few random combinations of the columns nearly always span what all of them span.
    let mut rng = control.rng(91);
    let mixing = IntMatrix::from_fn(k + 16, echelon.columns(), |_, _| Int::from(rng.random_range(-3..=4)));
    let columns = mixing.mul(&echelon.transpose()).hnf_modular(&denominator);
    let (points, _) = columns.transpose().solve(&echelon).expect("the columns have full rank");
    reduced(&points, &Int::ONE, &matrices[0], control)
}

/// A small multiple of a non-zero matrix, by a scalar from this field.
pub(super) fn small_multiple(m: &GaloisMatrix, scalars: &GaloisField, control: &Control) -> Result<GaloisMatrix> {
    let multiple = integral_points(std::slice::from_ref(m), scalars, control)?.swap_remove(0);
    Ok(if is_integral(m) && size(m) <= size(&multiple) { m.clone() } else { multiple })
}
