//! Making a basis and its dual short together. An entry pairs one vector of each, and LLL looks at one side only.

use super::places::{Local, Places, add_row, inner};
use crate::descent::number::model::Model;
use crate::matrix::{Matrix, NumberScalars};
use crate::{Control, Result};
use num_complex::Complex64;

/// The sweeps over all pairs at most. The bound only guards against steps that rounding errors undo.
const SWEEPS: usize = 60;

/// The coefficients of each vector on the orthogonalised ones.
fn gram_schmidt(mut rows: Vec<Vec<Complex64>>) -> Vec<Vec<Complex64>> {
    let d = rows.len();
    let mut mu = vec![vec![Complex64::ZERO; d]; d];
    for j in 0..d {
        let pivot = rows[j].clone();
        let length = inner(&pivot, &pivot);
        for (row, mu) in rows.iter_mut().zip(&mut mu).skip(j) {
            mu[j] = inner(row, &pivot) / length;
            row.iter_mut().zip(&pivot).for_each(|(x, y)| *x -= mu[j] * y);
        }
    }
    mu
}

/// Seysen's size reduction: each half on its own, then the second by rounding its coordinates in the first.
fn reduce_block<N: NumberScalars>(places: &Places<N>, mu: &mut Local, transform: &mut Local, start: usize, end: usize) {
    if end - start < 2 {
        return;
    }
    let middle = start.midpoint(end);
    reduce_block(places, mu, transform, start, middle);
    reduce_block(places, mu, transform, middle, end);
    for i in middle..end {
        let mut rest: Vec<_> = mu.iter().map(|rows| rows[i].clone()).collect();
        for j in (start..middle).rev() {
            let target: Vec<_> = rest.iter().map(|row| -row[j]).collect();
            for ((row, rows), x) in rest.iter_mut().zip(&*mu).zip(&target) {
                row[start..j].iter_mut().zip(&rows[j][start..j]).for_each(|(y, z)| *y += x * z);
            }
            if let Some(x) = places.nearest(&target) {
                add_row(mu, i, &x, j);
                add_row(transform, i, &x, j);
            }
        }
    }
}

/// A unimodular change of basis, by columns, after which these vectors and their duals are both nearly orthogonal.
pub(super) fn balance<N: NumberScalars>(places: &Places<N>, vectors: &[Vec<f64>]) -> Option<Matrix<N>> {
    let (d, block) = (vectors.len(), vectors.len() * places.width());
    let at = |place: usize| vectors.iter().map(|v| places.complex(&v[place * block..][..block]).collect()).collect();
    let mut mu: Local = (0..places.count()).map(|place| gram_schmidt(at(place))).collect();
    let mut transform = places.identity(d);
    reduce_block(places, &mut mu, &mut transform, 0, d);
    places.exact_columns(&transform)
}

/// A unimodular change of basis from steps bⱼ += x·bᵢ that each lower the sum of the squares of all entries.
pub(super) fn polish<N: NumberScalars>(
    places: &Places<N>,
    model: &Model<N>,
    control: &Control,
) -> Result<Option<Matrix<N>>> {
    let d = model.dimension();
    let mut rows: Vec<Local> = model.generators.iter().map(|g| places.local(g)).collect();
    let transpose = |rows: &Vec<Vec<Complex64>>| (0..d).map(|j| rows.iter().map(|row| row[j]).collect()).collect();
    let mut columns: Vec<Local> = rows.iter().map(|local| local.iter().map(transpose).collect()).collect();
    let (mut transform, mut changed) = (places.identity(d), false);
    for _ in 0..SWEEPS {
        control.check()?;
        let mut steps = 0;
        for (i, j) in (0..d * d).map(|k| (k / d, k % d)).filter(|(i, j)| i != j) {
            // Column j gains x times column i, and row i loses x times row j: nearly a quadratic in x at each place.
            let terms = |place: usize| {
                rows.iter().zip(&columns).map(|(r, c)| (&r[place], &c[place])).fold(
                    (0.0, Complex64::ZERO),
                    |(weight, slope), (r, c)| {
                        (
                            weight + (inner(&c[i], &c[i]) + inner(&r[j], &r[j])).re,
                            slope + inner(&c[j], &c[i]) - inner(&r[i], &r[j]),
                        )
                    },
                )
            };
            let terms: Vec<_> = (0..places.count()).map(terms).collect();
            let target: Vec<_> = terms.iter().map(|(weight, slope)| -slope / (weight + 1e-9)).collect();
            let Some(x) = places.nearest(&target) else { continue };
            let (mut change, mut scale) = (0.0, 0.0);
            for (place, (x, (weight, slope))) in x.iter().zip(&terms).enumerate() {
                change += weight * x.norm_sqr() + 2.0 * (slope * x.conj()).re;
                scale += weight;
                for r in rows.iter().map(|r| &r[place]) {
                    // The entry (i, j) takes both changes at once.
                    let (old, gain, loss) = (r[i][j], x * r[i][i], x * r[j][j]);
                    let new = old + gain - loss - x * x * r[j][i];
                    change += new.norm_sqr() + old.norm_sqr() - (old + gain).norm_sqr() - (old - loss).norm_sqr();
                }
            }
            if change < -1e-6 * scale {
                let minus: Vec<_> = x.iter().map(|x| -x).collect();
                for (r, c) in rows.iter_mut().zip(&mut columns) {
                    add_mirrored(c, r, j, &x, i);
                    add_mirrored(r, c, i, &minus, j);
                }
                add_row(&mut transform, j, &x, i);
                steps += 1;
            }
        }
        if steps == 0 {
            break;
        }
        changed = true;
    }
    Ok(if changed { places.exact_columns(&transform) } else { None })
}

/// A row operation, kept in step with a stored transpose.
fn add_mirrored(matrix: &mut Local, transpose: &mut Local, to: usize, x: &[Complex64], from: usize) {
    add_row(matrix, to, x, from);
    for (rows, columns) in matrix.iter().zip(transpose) {
        columns.iter_mut().zip(&rows[to]).for_each(|(column, z)| column[to] = *z);
    }
}
