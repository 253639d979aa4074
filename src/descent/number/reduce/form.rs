//! Lengths that the generators distort little, as integer matrices that map coordinates into Euclidean space.

use super::places::Places;
use super::real::Real;
use crate::descent::number::model::Model;
use crate::field::Number;
use crate::flint::{Int, IntMatrix};
use crate::matrix::{Matrix, NumberScalars, tabulate};
use crate::{Result, Rng};
use num_complex::Complex64;
use rand::RngExt;

/// Entries beyond this size at some place leave too few digits of a double.
const MAGNITUDE: f64 = 1e6;

/// The form at one place costs about so many products of matrices of words.
const PRODUCTS: usize = 20;

/// Each average gains about a bit, so these nearly exhaust a double. Above the large size a rougher form must do.
const AVERAGES: usize = 48;
const FEW_AVERAGES: usize = 20;
const LARGE_SIZE: usize = 100;

/// The further steps towards the leading eigenvector, once the group has turned out to be unbounded.
const POWER_STEPS: usize = 10;

/// The real matrix by which a generator acts on rows at one place; real and imaginary parts alternate.
fn realified(rows: &[Vec<Complex64>], width: usize) -> Real {
    Real::from_fn(rows.len() * width, |i, j| {
        let z = rows[j / width][i / width];
        match (i % width, j % width) {
            (0, 1) => z.im,
            (1, 0) => -z.im,
            _ => z.re,
        }
    })
}

/// A positive definite form for one place: invariant if the group is bounded. Otherwise close to the leading
/// eigenvector of H ↦ Σ G·H·Gᵀ, in which no generator is longer than the root of the eigenvalue.
fn form(generators: &[Real], rng: &mut Rng) -> Real {
    let (size, magnitude) = (generators[0].size, generators.iter().map(Real::magnitude).fold(1.0, f64::max));
    let mut start = Real::from_fn(size, |i, j| f64::from(i == j));
    for _ in 0..size.ilog2() + 3 {
        start = start.averaged(generators);
    }
    // Averaging over a random element halves the distance to the invariant form.
    let mut pool: Vec<_> = generators.iter().cycle().take(generators.len().max(4)).cloned().collect();
    let mut invariant = start.clone();
    for _ in 0..if size > LARGE_SIZE { FEW_AVERAGES } else { AVERAGES } {
        let i = rng.random_range(0..pool.len());
        pool[i] = pool[i].mul(&pool[(i + rng.random_range(1..pool.len())) % pool.len()]);
        if !(1e-3..100.0 * size as f64 * magnitude * magnitude).contains(&pool[i].magnitude()) {
            return (0..POWER_STEPS).fold(start, |form, _| form.averaged(generators));
        }
        invariant = invariant.averaged([&pool[i]]);
    }
    invariant
}

/// The length of the forms at all places, in which the first basis vector has length 1 at each; `None` if doubles are
/// too coarse for this basis. The coordinates of one place stay together.
pub(super) fn invariant_embedding<N: NumberScalars>(
    model: &Model<N>,
    places: &Places<N>,
    rng: &Rng,
) -> Option<IntMatrix> {
    let (d, f, width) = (model.dimension(), model.field().degree(), places.width());
    let local: Vec<_> = model.generators.iter().map(|g| places.local(g)).collect();
    let factors = tabulate(places.count(), PRODUCTS * (d * width).pow(3), |place| {
        let generators: Vec<_> = local.iter().map(|g| realified(&g[place], width)).collect();
        generators.iter().all(|g| g.magnitude() <= MAGNITUDE).then(|| form(&generators, &mut rng.clone()).cholesky())?
    });
    let factors = factors.into_iter().collect::<Option<Vec<_>>>()?;
    let least = factors.iter().flat_map(|l| (0..l.size).map(|i| l.row(i)[i])).fold(f64::INFINITY, f64::min);
    let basis = &places.basis;
    let entry = |row: usize, column: usize| {
        let (place, t) = (column / (d * width), column % (d * width));
        let value: f64 = (0..width)
            .map(|part| basis[row % f][place * width + part] * factors[place].row(row / f * width + part)[t])
            .sum();
        Int::from_f64(value / least * 2f64.powi(36))
    };
    let columns = d * width * places.count();
    Some(IntMatrix::new(
        d * f,
        columns,
        (0..d * f * columns).map(|k| entry(k / columns, k % columns)).collect::<Option<_>>()?,
    ))
}

/// The length of (u·w·x) over short words w, for one row u. It is exact, and apart from the choice of u it does not
/// depend on the basis, however bad that is. `None` if the words do not separate vectors.
pub(super) fn word_embedding<N: NumberScalars>(model: &Model<N>, rng: &mut Rng) -> Result<Option<IntMatrix>> {
    let (field, d) = (model.field(), model.dimension());
    let mut level = Matrix::from_fn(field, 1, d, |_, _| field.fraction(&rng.random_range(1..8).into(), &Int::ONE));
    let mut rows = level.entries().to_vec();
    for _ in 0..d {
        let images = model.generators.iter().map(|g| level.mul(g)).collect::<Result<Vec<_>>>()?;
        let interleaved = (0..level.rows()).flat_map(|i| images.iter().flat_map(move |image| image.row(i)));
        let next: Vec<_> = interleaved.take(d * (d + 2)).cloned().collect();
        level = Matrix::from_entries(field, next.len() / d, d, next);
        rows.extend_from_slice(level.entries());
        let stacked = Matrix::from_entries(field, rows.len() / d, d, rows.clone());
        if stacked.rows() >= d && stacked.has_full_rank_modulo_p() {
            let (f, denominator) = (field.degree(), Number::common_denominator(&rows));
            let blocks: Vec<_> =
                rows.iter().map(|x| field.multiplication_matrix(&x.numerator_over(&denominator))).collect();
            return Ok(Some(IntMatrix::from_fn(d * f, stacked.rows() * f, |i, j| {
                blocks[j / f * d + i / f][(i % f, j % f)].clone()
            })));
        }
    }
    Ok(None)
}
