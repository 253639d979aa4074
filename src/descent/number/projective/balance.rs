//! The factors from the target field F that the traces leave open, chosen to make the entries small.

use crate::arithmetic::radicals::{power, prime_factors, roots};
use crate::descent::number::reduce::shortest_scalar;
use crate::field::Number;
use crate::flint::{Int, IntMatrix};
use crate::matrix::{Matrix, NumberScalars};
use crate::{Control, Error, Result};

/// So many entries stand for a matrix when its common factor is sought.
const SAMPLE: usize = 48;

/// Roots of a determinant are sought while the polynomial to factor has at most this degree.
const FACTORED_DEGREE: usize = 400;

/// A factor f in F for which a sample of the entries of f·g is integral and short.
pub(super) fn shortening<N: NumberScalars>(g: &Matrix<N>, target: &N, control: &Control) -> Result<Number> {
    let (field, nonzero) = (g.ring(), Vec::from_iter(g.entries().iter().filter(|x| !x.is_zero())));
    let sample = Vec::from_iter(nonzero.iter().copied().step_by(1 + nonzero.len() / SAMPLE));
    if sample.is_empty() {
        return Ok(target.one());
    }
    let basis = Matrix::from_entries(target, 1, target.degree(), target.integral_basis()).moved(field)?;
    let denominator = Number::common_denominator(sample.iter().copied());
    let row = |b: &Number| sample.iter().flat_map(|x| field.mul(b, x).numerator_over(&denominator)).collect();
    let multiples = IntMatrix::from_rows(sample.len() * field.degree(), basis.entries().iter().map(row));
    Ok(shortest_scalar(&multiples, &multiples.column_lattice(), control)?.scaled(&denominator, &Int::ONE))
}

/// A generator of the roots of unity whose orders are powers of a prime.
fn root_of_unity<N: NumberScalars>(field: &N, ell: u64, control: &Control) -> Result<Number> {
    let mut zeta = field.one();
    while let Some(root) = roots(field, &zeta, ell, control)?.into_iter().find(|root| *root != field.one()) {
        zeta = root;
    }
    Ok(zeta)
}

/// A factor f in F for which det(f·g) is a root of unity, if one is found. Then f·g has finite order if its image in
/// the projective group has.
fn normalising<N: NumberScalars>(g: &Matrix<N>, target: &N, control: &Control) -> Result<Option<Number>> {
    let primes = Vec::from_iter(prime_factors(g.rows() as u64));
    if primes.iter().any(|&ell| ell as usize * target.degree() > FACTORED_DEGREE) || !g.has_full_rank_modulo_p() {
        return Ok(None);
    }
    let Some(mut radicand) = target.coercion(g.ring())(&g.probable_det(control)?) else { return Ok(None) };
    'primes: for ell in primes {
        let zeta = root_of_unity(target, ell, control)?;
        for _ in 0..if zeta == target.one() { 1 } else { ell } {
            let found = roots(target, &radicand, ell, control)?;
            if let Some(root) = found.into_iter().min_by_key(|root| (*root != target.one(), root.bits())) {
                radicand = root;
                continue 'primes;
            }
            radicand = target.mul(&radicand, &zeta);
        }
        return Ok(None);
    }
    power(target, &radicand, &(-1).into()).map(Some)
}

/// A row of scalars times factors from F that make the multiples of the generators small, and for each generator
/// whether its determinant is now a root of unity. The scalars' field holds the generators and F.
pub(super) fn balanced<N: NumberScalars>(
    generators: &[Matrix<N>],
    scalars: &Matrix<N>,
    target: &N,
    control: &Control,
) -> Result<(Matrix<N>, Vec<bool>)> {
    let (field, mut scalars, mut normalised) = (scalars.ring(), scalars.clone(), Vec::new());
    let embed = field.coercion(target);
    let embed = |f: Number| embed(&f).ok_or_else(|| Error::internal("the scalars' field lacks the target"));
    for (i, g) in generators.iter().enumerate() {
        let g = g.moved(field)?;
        let t = field.mul(&scalars[(0, i)], &embed(shortening(&g.scale_left(&scalars[(0, i)]), target, control)?)?);
        let factor = normalising(&g.scale_left(&t), target, control)?;
        normalised.push(factor.is_some());
        scalars[(0, i)] = factor.map(embed).transpose()?.map_or_else(|| t.clone(), |f| field.mul(&t, &f));
    }
    Ok((scalars, normalised))
}
