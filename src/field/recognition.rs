//! Recognises a field given by a polynomial as a subfield of a cyclotomic field.
//!
//! The primes of the discriminant give the candidates for the conductor f. The Frobenius elements give the map from
//! the units modulo f to the Galois group, and so the roots of T modulo a split prime in their right order. Lifting
//! them gives a root of T in the abelian field, which is checked exactly; a wrong guess only costs time.

use super::{AbelianField, AbelianNumber, Automorphisms, DivisionRing, GaloisAutomorphism, GaloisField, GaloisNumber};
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, word};
use crate::{Control, Error, Result, Undecided};
use rug::{Integer, Rational};

/// The primes that are 1 modulo f and must split. For a wrong f, each fails with probability at least 1/2.
const WITNESSES: usize = 24;
/// Trial division pauses at these bounds, since most conductors are small and most discriminants are not.
const STAGES: [u64; 3] = [1 << 10, 1 << 15, u64::MAX];

/// An abelian field with a root of the irreducible T that generates it, if the field of T is abelian, its conductor is
/// within the bound and its degree within the limits.
pub(crate) fn recognise(
    polynomial: &[Rational],
    max_conductor: u64,
    control: &Control,
) -> Result<Option<(AbelianField, AbelianNumber)>> {
    let field = &match GaloisField::new(polynomial, control) {
        Err(Error::Invalid(_) | Error::Undecided(Undecided::Limit(_))) => return Ok(None),
        galois => galois?,
    };
    let (group, t) = (field.automorphisms(), field.modulus());
    if group.iter().any(|a| group.iter().any(|b| field.compose(a, b) != field.compose(b, a))) {
        return Ok(None);
    }
    let (n, bound) = (group.len() as u64, max_conductor.min(AbelianField::MAX_CONDUCTOR));
    let mut cofactor = discriminant_multiple(field, &group);
    let (mut candidates, mut tried, mut p) = (vec![1u64], Vec::new(), 2);
    for stage in STAGES {
        while p <= stage.min(bound) && !cofactor.is_one() {
            if cofactor.rem_u64(p) == 0 {
                control.check()?;
                cofactor = cofactor.to_integer().remove_factor(&Integer::from(p)).0.into();
                admit_prime(&mut candidates, p, n, bound);
            }
            p += 1 + p % 2;
        }
        candidates.sort_unstable();
        for &f in candidates.iter().filter(|&&f| f % 4 != 2 && word::totient(f).is_multiple_of(n)) {
            if tried.binary_search(&f).is_ok() {
                continue;
            }
            control.check()?;
            if splits_in_principal_class(t, f)
                && let Some(found) = embed(field, &group, f, control)?
            {
                return Ok(Some(found));
            }
        }
        tried.clone_from(&candidates);
    }
    Ok(None)
}

/// A positive integer that every ramified prime divides.
fn discriminant_multiple(field: &GaloisField, group: &[GaloisAutomorphism]) -> Int {
    let different = field.reduced(field.modulus().derivative());
    let norm = group.iter().fold(field.one(), |norm, sigma| field.mul(&norm, &field.apply(sigma, &different)));
    (&norm.0.numerator()[0] * &field.modulus().numerator()[group.len()]).abs()
}

/// Extends the candidates by each power of p that the conductor of a field of degree n can have.
fn admit_prime(candidates: &mut Vec<u64>, p: u64, n: u64, bound: u64) {
    let highest = word::shared_part(n, p) * if p == 2 { 4 } else { p };
    if word::gcd(n, p * (p - 1)) > 1 {
        let powers = std::iter::successors(Some(p), |q| q.checked_mul(p)).take_while(|&q| q <= highest);
        let products = powers.flat_map(|q| candidates.iter().map(move |f| f.saturating_mul(q)));
        let products: Vec<u64> = products.filter(|&f| f <= bound).collect();
        candidates.extend(products);
    }
}

/// The primes above 2²⁰ that are k modulo f and at which T has no repeated factor, with the roots of T there.
fn primes_in_class(t: &RationalPolynomial, k: u64, f: u64) -> impl Iterator<Item = (u64, Vec<u64>)> {
    let class = ((1 << 20) / f + 1..).map(move |i| i * f + k);
    class.filter(|&q| word::is_prime(q)).filter_map(|q| Some((q, t.simple_roots_mod(q)?)))
}

fn splits_in_principal_class(t: &RationalPolynomial, f: u64) -> bool {
    primes_in_class(t, 1, f).take(WITNESSES).all(|(_, roots)| !roots.is_empty())
}

/// The coefficients modulo q, unless q divides the denominator.
fn residues(g: &RationalPolynomial, q: u64) -> Option<Vec<u64>> {
    let scale = word::inv_mod(g.denominator().rem_u64(q), q)?;
    Some(g.numerator().iter().map(|c| word::mul_mod(c.rem_u64(q), scale, q)).collect())
}

fn value_at(g: &[u64], r: u64, q: u64) -> u64 {
    g.iter().rev().fold(0, |value, c| (word::mul_mod(value, r, q) + c) % q)
}

/// The automorphism that is x ↦ x^q modulo q.
fn frobenius(field: &GaloisField, images: &[GaloisNumber], q: u64) -> Option<usize> {
    let reduce = |g: RationalPolynomial| {
        let coefficients: Vec<Int> = residues(&g.rem(field.modulus()), q)?.into_iter().map(Int::from).collect();
        Some(RationalPolynomial::new(&coefficients, &Int::ONE))
    };
    let x = RationalPolynomial::variable();
    let power = (0..q.ilog2()).rev().try_fold(reduce(x.clone())?, |power, bit| {
        let square = power.mul(&power);
        reduce(if q >> bit & 1 == 1 { square.mul(&x) } else { square })
    })?;
    images.iter().position(|image| reduce(image.0.clone()).is_some_and(|image| image == power))
}

/// The field and its root of T, if f is the conductor.
fn embed(
    field: &GaloisField,
    group: &[GaloisAutomorphism],
    f: u64,
    control: &Control,
) -> Result<Option<(AbelianField, AbelianNumber)>> {
    let (t, x) = (field.modulus(), field.reduced(RationalPolynomial::variable()));
    let images: Vec<GaloisNumber> = group.iter().map(|sigma| field.apply(sigma, &x)).collect();
    let mut artin = vec![None; f as usize];
    artin[(1 % f) as usize] = Some(field.identity());
    let mut known = vec![1 % f];
    for k in 2..f {
        if artin[k as usize].is_some() || word::gcd(k, f) > 1 {
            continue;
        }
        control.check()?;
        let Some(index) = primes_in_class(t, k, f).take(WITNESSES).find_map(|(q, _)| frobenius(field, &images, q))
        else {
            return Ok(None);
        };
        // Each product with k that is new starts another coset of the subgroup found so far.
        let mut next = 0;
        while let Some(&unit) = known.get(next) {
            let product = word::mul_mod(unit, k, f);
            if artin[product as usize].is_none() {
                artin[product as usize] = artin[unit as usize].map(|sigma| field.compose(&sigma, &group[index]));
                known.push(product);
            }
            next += 1;
        }
    }
    known.retain(|&k| artin[k as usize] == Some(field.identity()));
    let abelian = AbelianField::new(f, &known)?;
    if abelian.degree() != group.len() || abelian.conductor() != f {
        return Ok(None);
    }
    let image = |k: &u64| Some(&images[group.iter().position(|sigma| Some(*sigma) == artin[(k % f) as usize])?]);
    let Some(conjugates) = abelian.galois_group().iter().map(image).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    Ok(lift_root(&abelian, t, &conjugates, control)?.map(|root| (abelian, root)))
}

/// The root θ of T whose image under the field's i-th automorphism is `conjugates[i]` at θ.
fn lift_root(
    field: &AbelianField,
    t: &RationalPolynomial,
    conjugates: &[&GaloisNumber],
    control: &Control,
) -> Result<Option<AbelianNumber>> {
    // With a the leading coefficient, y = a·θ is an integer and a root of the monic U(y) = aⁿ⁻¹·T(y/a).
    let n = conjugates.len();
    let a = &t.numerator()[n];
    let monic: Vec<Int> = (0..n).map(|i| &t.numerator()[i] * &a.pow((n - 1 - i) as u32)).chain([Int::ONE]).collect();
    let derivative = RationalPolynomial::new(&monic, &Int::ONE).derivative();
    let start = |index| {
        let prime = field.split_prime(index);
        let q = prime.modulus.p;
        let (r, slope) = (*t.simple_roots_mod(q)?.first()?, residues(&derivative, q)?);
        let value = |g: &&GaloisNumber| Some(word::mul_mod(a.rem_u64(q), value_at(&residues(&g.0, q)?, r, q), q));
        let roots = conjugates.iter().map(value).collect::<Option<Vec<_>>>()?;
        let inverses = roots.iter().map(|&y| word::inv_mod(value_at(&slope, y, q), q)).collect::<Option<Vec<_>>>()?;
        let number = |values| AbelianNumber::integral(prime.interpolate(values).into_iter().map(Int::from).collect());
        Some((Int::from(q), number(&roots), number(&inverses)))
    };
    let Some((q, mut y, step)) = (0..WITNESSES).find_map(start) else { return Ok(None) };
    let bits = monic.iter().map(Int::bits).max().unwrap_or(0) + field.embedding_growth() + 128;
    let mut modulus = q.clone();
    while modulus.bits() < bits {
        control.check()?;
        y = AbelianNumber::integral(y.numerator().iter().map(|c| c.rem_symmetric(&modulus)).collect());
        let horner = |sum, c| field.add(&field.mul(&sum, &y), &field.fraction(c, &Int::ONE));
        let value = monic.iter().rev().fold(field.zero(), horner);
        if value.is_zero() {
            return Ok(Some(y.scaled(&Int::ONE, a)));
        }
        y = field.sub(&y, &field.mul(&value, &step));
        modulus = &modulus * &q;
    }
    Ok(None)
}
