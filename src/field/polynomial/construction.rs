//! From a polynomial to its field.

use super::PolynomialField;
use super::field::Shared;
use super::linear::{LinearMap, vector};
use super::model::{Draft, Model};
use super::places::ComplexRoots;
use crate::field::order::Order;
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, IntMatrix, factor};
use crate::{Control, Error, Result};
use rug::{Integer, Rational};
use std::sync::Arc;

/// An order's table has the cube of this many entries, and lattices of this rank are reduced in one call.
pub(super) const MAX_DEGREE: usize = 128;

/// The degree times the length in bits of the coefficients, which is about the length of the discriminant.
const MAX_SIZE: u64 = 1 << 18;

pub(super) fn check_degree(n: usize) -> Result<()> {
    if n > MAX_DEGREE {
        return Err(Error::limit(format!(
            "a field given by a polynomial may have degree at most {MAX_DEGREE}, and this one has degree {n}"
        )));
    }
    Ok(())
}

/// Fails unless the polynomial is irreducible and within the limit on the degree.
pub(in crate::field) fn check_polynomial(given: &RationalPolynomial) -> Result<()> {
    if given.len() <= 1 {
        return Err(Error::invalid("a constant polynomial defines no field"));
    }
    check_degree(given.len() - 1)?;
    let (factor, _) = given.factor().swap_remove(0);
    if factor.len() < given.len() {
        return Err(Error::invalid(format!("the polynomial is not irreducible: it has the factor {factor:?}")));
    }
    Ok(())
}

impl PolynomialField {
    /// The field of the polynomial with these coefficients, constant term first.
    ///
    /// Its generator x is the largest real root, or if there is none, the root above the real axis that lies furthest
    /// right.
    ///
    /// # Errors
    ///
    /// The polynomial is constant or reducible; its degree exceeds 128, or its degree times the length of its
    /// coefficients exceeds 2¹⁸ bits; or `control` stops the work.
    pub fn new(polynomial: &[Rational], control: &Control) -> Result<Self> {
        Self::of(RationalPolynomial::from_coefficients(polynomial), control)
    }

    /// Q, as the field of the polynomial x.
    #[expect(clippy::missing_panics_doc, reason = "x is irreducible")]
    pub fn rationals() -> Self {
        Self::of(RationalPolynomial::variable(), &Control::new()).expect("x is irreducible")
    }

    pub(crate) fn of(given: RationalPolynomial, control: &Control) -> Result<Self> {
        let primitive = given.primitive();
        let (f, n) = (primitive.numerator(), given.len().saturating_sub(1));
        let bits = f.iter().map(Int::bits).max().unwrap_or(0);
        if n <= MAX_DEGREE && n as u64 * bits > MAX_SIZE {
            return Err(Error::limit(format!(
                "a polynomial of degree {n} may have coefficients of at most {} bits, and this one has {bits}",
                MAX_SIZE / n as u64
            )));
        }
        check_polynomial(&given)?;
        let polynomials = LinearMap::integral(IntMatrix::from_fn(n, n, |k, j| match j {
            0 => i32::from(k == 0).into(),
            _ if j <= k => f[n - k + j].clone(),
            _ => Int::ZERO,
        }));
        let x = polynomials.preimage(&vector(&RationalPolynomial::variable().rem(&given), n));
        let (order, roots) = (Order::of_polynomial(f), ComplexRoots::new(primitive.clone()));
        let draft = Draft { order, polynomials, roots: &roots, root: roots.preferred(), primes: &[] };
        let (model, map) = Model::new(draft, control)?;
        let x = map.apply(&x.expect("the order spans the field"));
        Ok(Self::named(Shared::new(model, None, Vec::new()), x, Some(given), None))
    }

    /// The same field with the same generator, and a basis that is maximal at these primes too. Move elements to it
    /// with [`coerce`](Self::coerce).
    ///
    /// # Errors
    ///
    /// One of the numbers shares a factor with the [unfactored part](Self::unfactored_discriminant) of the
    /// discriminant and is not prime, or `control` stops the work.
    pub fn maximal_at(&self, primes: &[Integer], control: &Control) -> Result<Self> {
        let old = self.model();
        let mut primes: Vec<_> = primes.iter().map(Int::from).filter(|p| !p.gcd(&old.unfactored).is_one()).collect();
        if let Some(composite) = primes.iter().find(|p| !factor::is_proved_prime(p)) {
            return Err(Error::invalid(format!("{composite} is not prime")));
        }
        if primes.is_empty() {
            return Ok(self.clone());
        }
        primes.extend_from_slice(&old.primes);
        let (order, polynomials) = (old.order.clone(), old.polynomials.clone());
        let (model, map) =
            Model::new(Draft { order, polynomials, roots: &old.roots, root: old.root, primes: &primes }, control)?;
        let (x, parent) = (map.apply(self.generator()), (self.clone(), Arc::new(map.inverse())));
        let shared = Shared::new(model, Some(parent), vec![(self.clone(), Arc::new(map))]);
        let ambient = (!std::ptr::eq(self.ambient(), self)).then(|| self.ambient().clone());
        Ok(Self::named(shared, x, Some(self.given().clone()), ambient))
    }
}
