//! Indices over a field given by a polynomial, as far as they can be found without its ring of integers.

use super::primes::{LinearPrime, easy_primes, known_local_indices};
use super::{Index, Indices};
use crate::field::{AutomorphismGroup, Automorphisms, Basis, DivisionRing, GaloisField, GaloisNumber};
use crate::flint::word;
use crate::{Control, Error, Result};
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
        for p in easy_primes(self, &[a, b], control)? {
            if LinearPrime::over(self, p).iter().any(|prime| prime.ramifies(a, b)) {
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
        for (_, local) in known_local_indices(group, a, control)? {
            index = word::lcm(index, local);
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
