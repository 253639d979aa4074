//! Finds the roots of T in `Q[x]/(T)`, or proves that some are missing.
//!
//! With T integral and a its leading coefficient, a·σ(x) is an algebraic integer. At a prime where T splits, σ takes
//! one p-adic root to another, and that value is enough to recognise it.

use super::substitution::{Substitution, evaluate};
use crate::field::padic::Recogniser;
use crate::flint::rational::RationalPolynomial;
use crate::flint::word;
use crate::{Control, Error, Result};

/// The primes with a root that are examined before each attempt. Outside a Galois field, half of them give that away.
const WITNESSES: usize = 12;

/// The images of x under the automorphisms, x itself first, and the table whose entry (i, j) is σ_i∘σ_j.
pub(super) fn automorphisms(
    t: &RationalPolynomial,
    control: &Control,
) -> Result<(Vec<RationalPolynomial>, Vec<Vec<usize>>)> {
    let mut primes = (1 << 20..).filter(|&p| word::is_prime(p));
    loop {
        let mut split = split_prime(t, &mut primes, control)?;
        for _ in 1..WITNESSES {
            split = split_prime(t, &mut primes, control)?;
        }
        let (p, roots) = split;
        if let Some(images) = images(t, p, &roots, control)? {
            let position = |image, root| roots.binary_search(&residue(image, root, p)).expect("a root maps to a root");
            let table = roots.iter().map(|&root| images.iter().map(|image| position(image, root)).collect()).collect();
            return Ok((images, table));
        }
    }
}

/// The next prime at which T has a simple root, with all the roots.
fn split_prime(
    t: &RationalPolynomial,
    primes: &mut impl Iterator<Item = u64>,
    control: &Control,
) -> Result<(u64, Vec<u64>)> {
    for p in primes {
        control.check()?;
        match t.simple_roots_mod(p).unwrap_or_default() {
            roots if roots.is_empty() => {}
            roots if roots.len() == t.len() - 1 => return Ok((p, roots)),
            roots => {
                return Err(Error::invalid(format!(
                    "the field is not Galois over Q: modulo {p} its polynomial of degree {} has some roots, but only {}",
                    t.len() - 1,
                    roots.len()
                )));
            }
        }
    }
    Err(Error::internal("the primes ran out"))
}

/// g(r) modulo p, for g with a denominator prime to p.
fn residue(g: &RationalPolynomial, r: u64, p: u64) -> u64 {
    let value = g.numerator().iter().rev().fold(0, |value, c| (word::mul_mod(value, r, p) + c.rem_u64(p)) % p);
    let inverse = word::inv_mod(g.denominator().rem_u64(p), p).expect("p does not divide the discriminant");
    word::mul_mod(value, inverse, p)
}

/// For each j the root of T that is `roots[j]` at `roots[0]`, unless one is missing.
fn images(t: &RationalPolynomial, p: u64, roots: &[u64], control: &Control) -> Result<Option<Vec<RationalPolynomial>>> {
    let n = roots.len();
    let mut images = vec![None; n];
    images[0] = Some(RationalPolynomial::variable().rem(t));
    let (coefficients, a) = (t.numerator(), &t.numerator()[n]);
    // Fujiwara's bound on the roots of the monic polynomial of a·x.
    let height = |i: usize| (&coefficients[n - i] * &a.pow(i as u32 - 1)).bits().div_ceil(i as u64) + 1;
    let recogniser = Recogniser::new(t, (p, roots[0]), (1..=n).map(height).max().unwrap_or(0), control)?;
    let unscale =
        t.derivative().mul(&RationalPolynomial::constant(a.clone())).inverse_mod(t).expect("T is irreducible");
    let mut generators: Vec<Substitution> = Vec::new();
    while let Some(j) = images.iter().position(Option::is_none) {
        control.check()?;
        let value = t.lift_root(roots[j], &recogniser.modulus) * a.to_integer();
        let Some(g) = recogniser.recognise(value) else { return Ok(None) };
        let image = g.mul(&unscale).rem(t);
        if !evaluate(t, &image, t).is_zero() {
            return Ok(None);
        }
        generators.push(Substitution::new(&image, t));
        let mut pending: Vec<_> = images.iter().flatten().cloned().collect();
        while let Some(known) = pending.pop() {
            for product in generators.iter().map(|sigma| sigma.apply(&known)) {
                let k = roots.binary_search(&residue(&product, roots[0], p)).expect("a root maps to a root");
                if images[k].is_none() {
                    images[k] = Some(product.clone());
                    pending.push(product);
                }
            }
        }
    }
    Ok(images.into_iter().collect())
}
