//! Norms, traces and normal bases.

use super::{AbelianField, Inclusion};
use crate::field::{AbelianNumber, Automorphisms, DivisionRing, Member};
use crate::flint::{Int, word};
use crate::{Error, Result};

type Operation = fn(&AbelianField, &AbelianNumber, &AbelianNumber) -> AbelianNumber;

impl AbelianField {
    /// a ∘ k(a) ∘ … ∘ k^(count − 1)(a) for an associative operation and count ≥ 1, by doubling.
    pub(crate) fn fold_conjugates(&self, a: &AbelianNumber, k: u64, count: u64, operation: Operation) -> AbelianNumber {
        let (mut result, mut length) = (a.clone(), 1);
        for bit in (0..count.ilog2()).rev() {
            result = operation(self, &result, &self.apply(&self.automorphism_power(k, length), &result));
            length *= 2;
            if count >> bit & 1 == 1 {
                result = operation(self, a, &self.apply(&k, &result));
                length += 1;
            }
        }
        result
    }

    fn fold_over(&self, subfield: &Self, a: &AbelianNumber, operation: Operation) -> Result<AbelianNumber> {
        self.check_element(a)?;
        let inclusion = Inclusion::new(subfield, self)?;
        let factors = self.cyclic_factors(&self.automorphisms_over(subfield));
        let result = factors.iter().fold(a.clone(), |x, &(k, order)| self.fold_conjugates(&x, k, order, operation));
        let result =
            inclusion.restrict(&result).ok_or_else(|| Error::internal("a norm or trace lies outside the subfield"))?;
        Ok(subfield.marked(result))
    }

    /// The norm of a, as an element of a subfield.
    ///
    /// # Errors
    ///
    /// Fails if `subfield` is no subfield, or if a belongs to another field.
    pub fn norm(&self, subfield: &Self, a: &AbelianNumber) -> Result<AbelianNumber> {
        self.fold_over(subfield, a, Self::mul)
    }

    /// The trace of a, as an element of a subfield.
    ///
    /// # Errors
    ///
    /// Fails if `subfield` is no subfield, or if a belongs to another field.
    pub fn trace(&self, subfield: &Self, a: &AbelianNumber) -> Result<AbelianNumber> {
        self.fold_over(subfield, a, Self::add)
    }

    /// The norm down to Q, as a numerator and a positive denominator.
    pub(crate) fn absolute_norm(&self, a: &AbelianNumber) -> (Int, Int) {
        let factors = self.cyclic_factors(self.galois_group());
        let norm = factors.iter().fold(a.clone(), |x, &(k, order)| self.fold_conjugates(&x, k, order, Self::mul));
        self.as_fraction(&norm).expect("the whole Galois group fixes a norm")
    }

    /// An integer whose conjugates over a subfield are a basis over that subfield.
    ///
    /// # Errors
    ///
    /// Fails if `subfield` is no subfield.
    pub fn normal_basis_generator(&self, subfield: &Self) -> Result<AbelianNumber> {
        Inclusion::new(subfield, self)?;
        let (group, prime) = (self.automorphisms_over(subfield), self.split_prime(0));
        let mut rng = crate::Control::new().stream("normal bases");
        let mut candidate = self.basis_element(0);
        // The conjugates are independent if the group determinant is not zero, and one prime shows that.
        loop {
            let values = prime.evaluate_integral(&candidate.numerator);
            let entry = |i: usize, j: usize| values[self.automorphism_index(group[i] * group[j])];
            if word::is_regular(group.len(), prime.modulus.p, entry) {
                return Ok(candidate);
            }
            candidate = self.random(&mut rng);
        }
    }
}
