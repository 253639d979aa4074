//! Arithmetic in a finite field: by tables in a small one, and by FLINT otherwise.

use super::{FiniteElement, FiniteField};
use crate::Rng;
use crate::field::{Automorphisms, DivisionRing, Field};
use crate::flint::{Int, word};
use rand::RngExt;
use rug::Integer;

impl FiniteField {
    /// a^(pʲ).
    pub fn frobenius(&self, a: &FiniteElement, j: usize) -> FiniteElement {
        match j % self.degree() {
            j if j == 0 || a.0 < *self.prime() => a.clone(),
            j => self.power(a, &self.prime().pow(j as u32)),
        }
    }

    /// The degree over GF(p) of the field that an element generates.
    pub fn degree_of(&self, a: &FiniteElement) -> usize {
        let primes = word::factor(self.degree() as u64);
        primes.iter().fold(self.degree(), |mut degree, &(prime, _)| {
            while degree % prime as usize == 0 && self.frobenius(a, degree / prime as usize) == *a {
                degree /= prime as usize;
            }
            degree
        })
    }

    /// Whether an element lies in the field of this degree over GF(p), be that a subfield or not.
    pub(crate) fn lies_in(&self, a: &FiniteElement, degree: usize) -> bool {
        self.frobenius(a, degree) == *a
    }

    /// aⁿ with 0⁰ = 1. Zero stands in for a negative power of zero.
    pub(crate) fn power(&self, a: &FiniteElement, n: &Int) -> FiniteElement {
        if a.0.is_zero() {
            return FiniteElement(i32::from(n.is_zero()).into());
        }
        if let Some(table) = &self.0.logarithms {
            let period = table.period() as u64;
            let power = |i: usize| table.power((i as u64 * n.rem_u64(period) % period) as usize);
            return FiniteElement::from_index(table.log(a.index()).map_or(0, power));
        }
        FiniteElement(self.context().pow(&a.0, &n.rem_euclid(&self.units())))
    }

    /// The order of the multiplicative group.
    pub(crate) fn units(&self) -> Int {
        &self.0.order - &Int::ONE
    }

    pub(crate) fn random_unit(&self, rng: &mut Rng) -> FiniteElement {
        loop {
            let a = self.random(rng);
            if !a.0.is_zero() {
                return a;
            }
        }
    }

    /// A uniform element of the prime field.
    pub(crate) fn random_residue(&self, rng: &mut Rng) -> FiniteElement {
        FiniteElement(random_below(self.prime(), rng))
    }

    /// Applies f to the pairs of coefficients, and reduces modulo p.
    fn coefficientwise(&self, a: &FiniteElement, b: &FiniteElement, f: impl Fn(Int, Int) -> Int) -> FiniteElement {
        let p = self.prime();
        let reduce = |c: Int| p.small().map_or_else(|| c.rem_euclid(p), |p| c.rem_u64(p as u64).into());
        let digits: Vec<Int> = self.digits(a).zip(self.digits(b)).map(|(a, b)| reduce(f(a, b))).collect();
        self.assemble(digits.into_iter())
    }
}

fn random_below(bound: &Int, rng: &mut Rng) -> Int {
    if let Some(bound) = bound.small() {
        return rng.random_range(0..bound).into();
    }
    let words = bound.bits().div_ceil(64);
    loop {
        let bits = (0..words).fold(Int::ZERO, |high, _| &(&high << 64) + &Int::from(rng.random::<u64>()));
        let candidate = &bits >> (64 * words - bound.bits());
        if candidate < *bound {
            return candidate;
        }
    }
}

impl DivisionRing for FiniteField {
    type Element = FiniteElement;

    fn characteristic(&self) -> Integer {
        self.prime().to_integer()
    }

    fn integer(&self, n: &Integer) -> FiniteElement {
        FiniteElement(Int::from(n).rem_euclid(self.prime()))
    }

    fn zero(&self) -> FiniteElement {
        FiniteElement(Int::ZERO)
    }

    fn one(&self) -> FiniteElement {
        FiniteElement(Int::ONE)
    }

    #[inline]
    fn is_zero(&self, a: &FiniteElement) -> bool {
        a.0.is_zero()
    }

    #[inline]
    fn contains(&self, a: &FiniteElement) -> bool {
        a.0 < self.0.order
    }

    #[inline]
    fn add(&self, a: &FiniteElement, b: &FiniteElement) -> FiniteElement {
        match (self.prime().small(), &self.0.logarithms) {
            (Some(2), _) => FiniteElement(match (a.0.small(), b.0.small()) {
                (Some(a), Some(b)) => (a ^ b).into(),
                _ => (a.0.to_integer() ^ b.0.to_integer()).into(),
            }),
            (_, Some(table)) => FiniteElement::from_index(table.add(a.index(), b.index())),
            _ => self.coefficientwise(a, b, |a, b| a + b),
        }
    }

    fn neg(&self, a: &FiniteElement) -> FiniteElement {
        self.mul(&FiniteElement(self.prime() - &Int::ONE), a)
    }

    #[inline]
    fn mul(&self, a: &FiniteElement, b: &FiniteElement) -> FiniteElement {
        if let Some(table) = &self.0.logarithms {
            return FiniteElement::from_index(table.mul(a.index(), b.index()));
        }
        let (low, high) = if a.0 < b.0 { (a, b) } else { (b, a) };
        if low.0.is_one() {
            high.clone()
        } else if low.0 < *self.prime() {
            self.coefficientwise(high, low, |c, _| &c * &low.0)
        } else {
            FiniteElement(self.context().mul(&a.0, &b.0))
        }
    }

    fn inv(&self, a: &FiniteElement) -> Option<FiniteElement> {
        match &self.0.logarithms {
            Some(table) => table.log(a.index()).map(|i| FiniteElement::from_index(table.power(table.period() - i))),
            None => (!a.0.is_zero() && self.contains(a)).then(|| FiniteElement(self.context().inv(&a.0))),
        }
    }

    fn pow(&self, a: &FiniteElement, n: &Integer) -> Option<FiniteElement> {
        // Powers of z below the degree are basis vectors: GAP spells the elements of large fields with them.
        match n.to_u32() {
            Some(n) if a.0 == *self.prime() && (n as usize) < self.degree() => Some(FiniteElement(a.0.pow(n))),
            _ => (!a.0.is_zero() || !n.is_negative()).then(|| self.power(a, &n.into())),
        }
    }

    fn random(&self, rng: &mut Rng) -> FiniteElement {
        FiniteElement(random_below(&self.0.order, rng))
    }
}

impl Field for FiniteField {}

impl Automorphisms for FiniteField {
    /// j names x ↦ x^(pʲ).
    type Automorphism = usize;

    fn identity(&self) -> usize {
        0
    }

    fn compose(&self, alpha: &usize, beta: &usize) -> usize {
        (alpha % self.degree() + beta % self.degree()) % self.degree()
    }

    fn apply(&self, alpha: &usize, a: &FiniteElement) -> FiniteElement {
        self.frobenius(a, *alpha)
    }
}

impl crate::field::Basis for FiniteField {
    fn basis(&self) -> Vec<Self::Element> {
        FiniteField::basis(self).collect()
    }
}
