//! Indices over a field given by a polynomial, as far as they can be found without its ring of integers.

use super::{Index, Indices};
use crate::field::{AutomorphismGroup, Automorphisms, Basis, DivisionRing, GaloisField, GaloisNumber};
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, word};
use crate::{Control, Error, Result};
use rug::Integer;
use rug::ops::Pow;
use std::collections::HashMap;

/// The small elements from which a zero divisor is sought.
const GUESSES: usize = 200;

impl Indices for GaloisField {
    fn quaternion_index(&self, a: &GaloisNumber, b: &GaloisNumber, control: &Control) -> Result<Index> {
        let theta = self.generator();
        let definite = |place| [a, b].iter().all(|x| self.sign_at(x, theta, place) == Some(-1));
        if self.minimal(theta).isolate_real_roots().iter().any(definite) {
            return Ok(Index::Local(2));
        }
        let small = small_elements(self, control);
        let squares: Vec<_> = small.iter().map(|x| self.mul(x, x)).collect();
        let right: HashMap<_, _> =
            small.iter().zip(&squares).rev().map(|(z, square)| (self.mul(b, square), z)).collect();
        for (y, square) in small.iter().zip(&squares) {
            control.check()?;
            let term = self.mul(a, square);
            let solves = |(x, square)| Some((x, right.get(&self.sub(square, &term))?));
            if let Some((x, z)) =
                small.iter().zip(&squares).filter(|(x, _)| !(self.is_zero(x) && self.is_zero(y))).find_map(solves)
            {
                return Ok(Index::Split(format!("({x})^2 = a*({y})^2 + b*({z})^2")));
            }
        }
        for prime in LinearPrime::dividing(self, &[a, b], control)?.iter().filter(|prime| prime.p != 2) {
            let ((s, u), (t, v)) = (prime.split(a), prime.split(b));
            let odd = |exponent: i64, unit: Integer| exponent % 2 != 0 && unit.legendre(&prime.p.into()) < 0;
            if odd(s * t, (-1).into()) ^ odd(t, u) ^ odd(s, v) {
                return Ok(Index::Local(2));
            }
        }
        Err(undecided())
    }

    fn cyclic_index(group: &AutomorphismGroup<Self>, a: &GaloisNumber, control: &Control) -> Result<Index> {
        let (field, m, powers) = (group.ring(), group.order(), group.elements());
        let norm =
            |x: &_| powers.iter().fold(field.one(), |product, sigma| field.mul(&product, &field.apply(sigma, x)));
        let small = small_elements(field, control);
        let norms: HashMap<_, _> = small[1..].iter().rev().map(|x| (norm(x), x)).collect();
        if let Some((x, y)) = small[1..].iter().find_map(|y| Some((norms.get(&field.mul(a, &norm(y)))?, y))) {
            return Ok(Index::Split(format!("a is the norm of ({x})/({y})")));
        }
        let mut index = 1;
        if m % 2 == 0 {
            let theta = field.fixed_field(&powers[m / 2..=m / 2])?.generator().clone();
            let ramified = |place| {
                field.is_conjugation(&powers[m / 2], &theta, place) && field.sign_at(a, &theta, place) == Some(-1)
            };
            index += u64::from(field.minimal(&theta).isolate_real_roots().iter().any(ramified));
        }
        if index < m as u64 {
            for prime in LinearPrime::dividing(&field.fixed_field(group.generators())?, &[a], control)? {
                let Some(degree) = prime.local_degree(group)? else { continue };
                index = word::lcm(index, degree / word::gcd(degree, prime.split(a).0.unsigned_abs()));
            }
        }
        if index == m as u64 { Ok(Index::Local(m)) } else { Err(undecided()) }
    }
}

fn undecided() -> Error {
    Error::limit(
        "the algebra was not shown to be a division algebra: the real places and the unramified primes of degree 1 \
         do not prove it, and no zero divisor was found",
    )
}

/// Zero, and then elements that are not zero.
fn small_elements(field: &GaloisField, control: &Control) -> Vec<GaloisNumber> {
    let mut rng = control.rng(96);
    let random = std::iter::repeat_with(|| field.random(&mut rng)).filter(|x| !field.is_zero(x));
    (0..4).map(|n| field.integer(&n.into())).chain(field.basis()).chain(random).take(GUESSES).collect()
}

/// The embedding of a field in Q_p that belongs to a simple root of its generator's minimal polynomial.
struct LinearPrime {
    field: GaloisField,
    minimal: RationalPolynomial,
    p: u64,
    root: u64,
}

impl LinearPrime {
    /// Those over the word-sized primes at which one of the numbers may fail to be a unit.
    fn dividing(field: &GaloisField, numbers: &[&GaloisNumber], control: &Control) -> Result<Vec<Self>> {
        let mut primes = Vec::new();
        for a in numbers {
            let polynomial = field.minimal(a).primitive();
            for end in [polynomial.numerator().first(), polynomial.numerator().last()].into_iter().flatten() {
                let factors = crate::arithmetic::factor::factor(&end.abs().to_integer(), control)?;
                primes.extend(factors.iter().filter_map(|(p, _)| p.to_u64()));
            }
        }
        primes.sort_unstable();
        primes.dedup();
        let minimal = field.minimal(field.generator()).primitive();
        let roots =
            primes.iter().flat_map(|&p| minimal.simple_roots_mod(p).into_iter().flatten().map(move |root| (p, root)));
        Ok(roots.map(|(p, root)| Self { field: field.clone(), minimal: minimal.clone(), p, root }).collect())
    }

    /// The valuation of a non-zero element, and a number with the quadratic character of its unit part.
    fn split(&self, a: &GaloisNumber) -> (i64, Integer) {
        let (f, p) =
            (self.field.express(a, self.field.generator()).expect("a lies in the field"), Integer::from(self.p));
        let mut modulus = p.clone().pow(4);
        loop {
            let value = f.numerator_at(&self.minimal.lift_root(self.root, &modulus), &modulus);
            if !value.is_zero() {
                let ((unit, above), (other, below)) =
                    (value.remove_factor(&p), f.denominator().to_integer().remove_factor(&p));
                return (i64::from(above) - i64::from(below), unit * other);
            }
            modulus.square_mut();
        }
    }

    /// The degree at this prime of the cyclic extension with this group, if simple roots show that it is unramified.
    fn local_degree(&self, group: &AutomorphismGroup<GaloisField>) -> Result<Option<u64>> {
        let (m, p) = (group.order(), Integer::from(self.p));
        // The largest field in which the prime splits has a root that lies over ours.
        for j in (1..=m).rev().filter(|j| m % j == 0) {
            let middle = group.ring().fixed_field(&[group.elements()[j % m]])?;
            let theta = middle.express(self.field.generator(), middle.generator()).expect("the fields are nested");
            let roots = middle.minimal(middle.generator()).primitive().simple_roots_mod(self.p);
            let Some(roots) = roots.filter(|_| theta.denominator().rem_u64(self.p) != 0) else { return Ok(None) };
            let expected = (theta.denominator() * &Int::from(self.root)).rem_u64(self.p);
            if roots.iter().any(|&root| theta.numerator_at(&root.into(), &p) == expected) {
                return Ok(Some((m / j) as u64));
            }
        }
        Ok(None)
    }
}
