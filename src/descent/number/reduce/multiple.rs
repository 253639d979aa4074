//! A short multiple of a matrix that matters only up to a scalar, such as a conjugator.

use crate::field::Number;
use crate::flint::{Int, IntMatrix};
use crate::lattice::{Strength, reduce_integer};
use crate::matrix::{Matrix, NumberScalars};
use crate::{Control, Error, Result};
use rand::RngExt;

/// Entries of so few bits are left as they are.
const SHORT: u64 = 3;

/// The random sums of entries that stand for all of them. A prime divides each only by chance.
const SAMPLES: usize = 6;

/// The most entries in one such sum.
const TERMS: usize = 64;

/// The lattice has the degree f as its rank, and numbers of f·b bits. It is reduced while f⁴·b is at most this much
/// for each entry, or for 64 entries. That keeps it a small part of the descent on the corpus.
const WORK_PER_ENTRY: u64 = 4000;

/// The shortest multiple with integral entries that lattice reduction finds, for a matrix with integral entries.
///
/// The scalars that keep the entries integral are an ideal, and the length of the multiple is a length on it.
pub(crate) fn short_multiple<N: NumberScalars>(a: Matrix<N>, control: &Control) -> Result<Matrix<N>> {
    let (field, bits, mut rng) = (a.ring(), a.bits(), control.stream("a short multiple"));
    let (f, entries) = (field.degree(), Vec::from_iter(a.entries().iter().filter(|x| !x.is_zero())));
    let work = (f as u64).saturating_pow(4).saturating_mul(bits);
    if f == 1 || bits <= SHORT || work > WORK_PER_ENTRY * a.entries().len().max(TERMS) as u64 {
        return Ok(a);
    }
    let mut sample = || {
        let terms =
            (0..TERMS.min(2 * entries.len())).map(|_| (entries[rng.random_range(0..entries.len())], rng.random()));
        terms.fold(field.zero(), |sum, (x, plus)| if plus { field.add(&sum, x) } else { field.sub(&sum, x) })
    };
    let blocks: Vec<_> = (0..SAMPLES).map(|_| field.multiplication_matrix(sample().numerator())).collect();
    let norm = blocks.iter().take(2).fold(Int::ZERO, |common, block| common.gcd(&block.det()));
    if norm.is_zero() {
        return Ok(a);
    }
    // Row j holds the samples times basis element j.
    let products = IntMatrix::from_fn(f, SAMPLES * f, |j, k| blocks[k / f][(j, k % f)].clone());
    let scalar = shortest_scalar(&products, &products.transpose().hnf_modular(&norm).transpose(), control)?;
    // The scalar 1 or a root of unity gains nothing, and a few entries show that before all are multiplied.
    let few = || entries.iter().step_by(entries.len().div_ceil(TERMS));
    if few().map(|x| field.mul(x, &scalar).bits()).max() >= few().map(|x| x.bits()).max() {
        return Ok(a);
    }
    let multiple = a.probable_multiple(&scalar, control)?.primitive();
    Ok(if multiple.bits() < bits { multiple } else { a })
}

/// The rational combination of independent rows that is integral and shortest, as far as lattice reduction sees.
///
/// The combinations that are integral are dual to the lattice of the columns, of which `columns` is a basis.
pub(crate) fn shortest_scalar(rows: &IntMatrix, columns: &IntMatrix, control: &Control) -> Result<Number> {
    let dual = columns.solve(&IntMatrix::identity(rows.rows()));
    let (scalars, denominator) = dual.ok_or_else(|| Error::internal("the multiples of a number are dependent"))?;
    let cleared = scalars.mul(rows);
    let multiples = IntMatrix::from_fn(rows.rows(), rows.columns(), |i, k| cleared[(i, k)].div_exact(&denominator));
    let reduced = reduce_integer(&multiples, Strength::Lll, control)?;
    let length = |i: &usize| reduced.basis.row(*i).iter().fold(Int::ZERO, |sum, x| sum + x * x);
    let shortest = (0..rows.rows()).min_by_key(length).unwrap_or(0);
    Ok(Number::new(reduced.transform.mul(&scalars).row(shortest).to_vec(), denominator))
}
