//! Short elements of ideals: generators, coprime pairs and Bézout's identity.

use super::{Ideal, absolute_norm};
use crate::field::{Number, NumberField};
use crate::flint::{Int, IntMatrix};
use crate::lattice::{Embeddings, Strength};
use crate::{Control, Error, Result, Rng};
use rand::RngExt;
use rug::{Integer, Rational};

/// The reductions, each for other weights at the places, in which a generator is sought.
const WEIGHTINGS: usize = 12;

/// Non-zero elements without end: a reduced basis, and then ever longer random sums of it.
fn short_elements<N: NumberField>(
    ideal: &Ideal<N>,
    mut rng: Rng,
    control: &Control,
) -> Result<impl Iterator<Item = Number> + use<N>> {
    let (field, basis) = (ideal.field().clone(), ideal.reduced_basis(control)?);
    let sums = basis.clone().into_iter().chain((0..).map(move |count: usize| {
        (0..2 + count / 8).fold(field.zero(), |sum, _| {
            let x = &basis[rng.random_range(0..basis.len())];
            if rng.random() { field.add(&sum, x) } else { field.sub(&sum, x) }
        })
    }));
    Ok(sums.filter(|x| !x.is_zero()))
}

/// A generator, if one is among the short elements. This needs no class group, and `None` proves nothing.
pub(crate) fn short_generator<N: NumberField>(ideal: &Ideal<N>, control: &Control) -> Result<Option<Number>> {
    let (field, norm, minimum) = (ideal.field(), ideal.norm(), ideal.minimum());
    let generates = |x: &Number| {
        let (numerator, denominator) = absolute_norm(field, x);
        Rational::from((numerator.abs().to_integer(), denominator.to_integer())) == norm
    };
    let rational = field.fraction(&minimum.numer().into(), &minimum.denom().into());
    if generates(&rational) {
        return Ok(Some(rational));
    }
    let (embeddings, mut rng) = (Embeddings::new(field), control.stream("generators of ideals"));
    let ((mut basis, denominator), places) = (ideal.basis_matrix(), embeddings.place_count());
    for round in 0..if places == 1 { 1 } else { WEIGHTINGS } {
        let sizes: Vec<_> = (0..places).map(|_| rng.random_range(-0.2..0.2) * round as f64).collect();
        basis = embeddings.reduce(&basis, &sizes, Strength::Lll, control)?.basis;
        let mut elements = (0..basis.rows()).map(|i| Number::new(basis.row(i).to_vec(), denominator.clone()));
        if let Some(x) = elements.find(generates) {
            return Ok(Some(x));
        }
    }
    Ok(None)
}

/// A short x in the first of two coprime integral ideals for which 1 − x lies in the second.
pub(crate) fn bezout<N: NumberField>(first: &Ideal<N>, second: &Ideal<N>, control: &Control) -> Result<Number> {
    let (field, not_coprime) = (first.field(), || Error::internal("two ideals are not coprime"));
    if first.is_one() || second.is_one() {
        return Ok(if first.is_one() { field.one() } else { field.zero() });
    }
    let (f, left, right) = (field.degree(), first.basis(), second.basis());
    let rows = |elements: &[Number]| IntMatrix::from_rows(f, elements.iter().map(|x| x.numerator().to_vec()));
    // The ideals span everything, so the Hermite form is the identity.
    let transform = rows(&[left.clone(), right].concat()).hnf_transform().1;
    let x = rows(&[field.one()]).mul(&IntMatrix::from_fn(f, f, |i, j| transform[(i, j)].clone())).mul(&rows(&left));
    let x = remainder(&Number::integral(x.row(0).to_vec()), &first.mul(second)?, control)?;
    Some(x).filter(|x| second.contains(&field.sub(&field.one(), x))).ok_or_else(not_coprime)
}

/// A short number that differs from x by an element of the ideal.
pub(crate) fn remainder<N: NumberField>(x: &Number, ideal: &Ideal<N>, control: &Control) -> Result<Number> {
    let (field, basis) = (ideal.field(), ideal.reduced_basis(control)?);
    let denominator = Number::common_denominator(basis.iter().chain([x]));
    let columns = |elements: &[Number]| {
        IntMatrix::from_rows(field.degree(), elements.iter().map(|x| x.numerator_over(&denominator))).transpose()
    };
    let solution = columns(&basis).solve(&columns(std::slice::from_ref(x)));
    let (coordinates, scale) = solution.ok_or_else(|| Error::internal("the basis of an ideal is dependent"))?;
    let nearest = basis.iter().zip(coordinates.entries()).map(|(b, c)| b.scaled(&c.div_round(&scale), &Int::ONE));
    Ok(nearest.fold(x.clone(), |rest, term| field.sub(&rest, &term)))
}

/// α in the first ideal and β in the second, with γ and δ in the inverses of the second and the first, such that
/// α·δ − β·γ = 1.
pub(crate) fn unimodular<N: NumberField>(a: &Ideal<N>, b: &Ideal<N>, control: &Control) -> Result<[Number; 4]> {
    let (field, stream) = (a.field(), |number| control.numbered_stream("coprime elements", number));
    let cofactor = |x: Number, inverse: &Ideal<N>| Ok::<_, Error>((Ideal::principal(field, &x)?.mul(inverse)?, x));
    let (inverses, mut lefts) = ([a.inverse(), b.inverse()], Vec::new());
    for (x, y) in short_elements(a, stream(0), control)?.zip(short_elements(b, stream(1), control)?) {
        control.check()?;
        lefts.push(cofactor(x, &inverses[0])?);
        let (right, beta) = cofactor(y, &inverses[1])?;
        for (left, alpha) in &lefts {
            if left.add(&right)?.is_one() {
                let x = bezout(left, &right, control)?;
                let quotients = field.div(&field.sub(&x, &field.one()), &beta).zip(field.div(&x, alpha));
                let (gamma, delta) = quotients.ok_or_else(|| Error::internal("a short element is zero"))?;
                return Ok([alpha.clone(), beta, gamma, delta]);
            }
        }
    }
    Err(Error::internal("an ideal ran out of elements"))
}

/// An integral ideal of small norm in the same class, and the factor that gives it.
pub(crate) fn shortened<N: NumberField>(ideal: &Ideal<N>, control: &Control) -> Result<(Ideal<N>, Number)> {
    let x = ideal.inverse().reduced_basis(control)?.swap_remove(0);
    Ok((ideal.mul(&Ideal::principal(ideal.field(), &x)?)?, x))
}

/// A small ideal in the class of a power.
pub(crate) fn power<N: NumberField>(ideal: &Ideal<N>, exponent: &Integer, control: &Control) -> Result<Ideal<N>> {
    (0..exponent.significant_bits()).rev().try_fold(Ideal::one(ideal.field()), |power, bit| {
        let square = power.mul(&power)?;
        Ok(shortened(&if exponent.get_bit(bit) { square.mul(ideal)? } else { square }, control)?.0)
    })
}
