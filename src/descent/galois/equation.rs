//! The norm equation of a cyclic step, and the few ways to solve it here.

use crate::arithmetic::division::{conic_point, square_root};
use crate::field::{Automorphisms, Basis, DivisionRing, GaloisAutomorphism, GaloisField, GaloisNumber};
use crate::{Control, Error, Result};
use rug::{Integer, Rational};
use std::fmt;

/// The small elements whose norms are compared with the right side.
const GUESSES: usize = 300;

/// The equation N(μ) = `value`, for the norm from `extension` to `base`, which is a cyclic extension.
///
/// If it has no solution, the matrices cannot be written over `base`, nor over any smaller field.
/// It prints in PARI/GP syntax.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GaloisNormEquation {
    /// The field in which μ is sought.
    pub extension: GaloisField,
    /// The field that the norm maps to.
    pub base: GaloisField,
    /// A generator of the Galois group of `extension` over `base`.
    pub automorphism: GaloisAutomorphism,
    /// The right side, in `base`.
    pub value: GaloisNumber,
}

impl GaloisNormEquation {
    /// The degree of the extension.
    pub fn degree(&self) -> usize {
        self.extension.degree() / self.base.degree()
    }

    /// N(μ), if μ lies in the extension.
    pub fn norm(&self, mu: &GaloisNumber) -> Option<GaloisNumber> {
        let field = &self.extension;
        let next = |product: GaloisNumber| field.mul(mu, &field.apply(&self.automorphism, &product));
        field.contains(mu).then(|| (1..self.degree()).fold(mu.clone(), |product, _| next(product)))
    }

    /// A solution that is a rational multiple of one of these numbers, or of a small element.
    pub(super) fn guess(&self, given: &[GaloisNumber], control: &Control) -> Result<Option<GaloisNumber>> {
        let (field, mut rng) = (&self.extension, control.rng(93));
        let inverse = field.inv(&self.value).ok_or_else(|| Error::internal("an intertwiner is singular"))?;
        let guesses = std::iter::repeat_with(|| field.random(&mut rng)).take(GUESSES);
        for mu in given.iter().cloned().chain(field.basis()).chain(guesses) {
            control.check()?;
            let ratio = self.norm(&mu).and_then(|norm| field.mul(&norm, &inverse).to_rational());
            if let Some(factor) =
                ratio.filter(|r| *r != 0).and_then(|r| rational_root(&r.recip(), self.degree() as u32))
            {
                return Ok(Some(field.mul(&mu, &field.rational(&factor))));
            }
        }
        Ok(None)
    }

    /// A solution, if the extension is a quadratic field and a point of its conic is found.
    pub(super) fn solve_conic(&self, control: &Control) -> Result<Option<GaloisNumber>> {
        let field = &self.extension;
        let Some(root) = square_root(field) else { return Ok(None) };
        let rational = |x: Option<Rational>| x.ok_or_else(|| Error::internal("a quadratic field lies over another"));
        let (square, value) = (rational(field.mul(&root, &root).to_rational())?, rational(self.value.to_rational())?);
        // z is not zero, because the root is irrational.
        Ok(conic_point(&square, &value, control)?
            .map(|[x, y, z]| field.add(&field.rational(&(x / &z)), &field.mul(&field.rational(&(y / z)), &root))))
    }
}

fn rational_root(x: &Rational, m: u32) -> Option<Rational> {
    let root = |n: &Integer| Some(n.clone().root_rem(Integer::new(), m)).filter(|(_, rest)| rest.is_zero());
    (m % 2 == 1 || *x > 0).then(|| Some((root(x.numer())?.0, root(x.denom())?.0).into()))?
}

impl fmt::Display for GaloisNormEquation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { extension, base, value, .. } = self;
        write!(f, "N(mu) = {value}, for the norm of degree {} from {extension} to {base}", self.degree())
    }
}
