//! Roots of units.

use super::power_residue::split_primes;
use crate::arithmetic::ideal::{Splitting, Sublattice, dot};
use crate::arithmetic::lattice::{Strength, reduce_integer};
use crate::arithmetic::norm::relations::from_components;
use crate::field::{AbelianField, AbelianNumber, DivisionRing};
use crate::flint::{Int, IntMatrix, residue, word};
use crate::{Control, Error, Result};
use std::f64::consts::LN_2;

/// A power of a prime of degree 1 with a reduced basis, which finds a small integer from its residue.
struct Decoder {
    q: u64,
    modulus: Int,
    /// The residues of the integral basis.
    map: Vec<Int>,
    basis: IntMatrix,
    /// The coefficients of 1 in the basis, and their denominator.
    one: (IntMatrix, Int),
}

impl Decoder {
    fn new(field: &AbelianField, bits: u64, control: &Control) -> Result<Self> {
        // The prime must differ from those whose roots are taken, which are 2 or divide the conductor.
        let q = split_primes(field, 2).next().ok_or_else(|| Error::internal("no prime splits"))?;
        let digits = (bits as f64 / (q as f64).log2()).ceil() as u32;
        let (modulus, n) = (Int::from(q).pow(digits), field.degree());
        let lift = Splitting::new(field, &q.into(), control)?.lift(digits.into());
        let map: Vec<_> = lift.traces.row(0).iter().map(|x| x.rem_euclid(&modulus)).collect();
        let mut conditions = Sublattice::multiples(n, modulus.clone());
        conditions.insert(map.iter().rev().cloned().collect());
        let basis = reduce_integer(conditions.reversed_dual().basis(), Strength::Lll, control)?.basis;
        let one = basis.transpose().solve(&IntMatrix::new(n, 1, field.one().numerator().to_vec()));
        Ok(Self { q, modulus, map, basis, one: one.ok_or_else(|| Error::internal("an ideal is singular"))? })
    }

    /// Newton's lift of a p-th root of x modulo q.
    fn lift(&self, root: u64, x: &Int, p: u64) -> Option<Int> {
        let (mut root, mut modulus) = (Int::from(root), Int::from(self.q));
        while modulus < self.modulus {
            modulus = modulus.pow(2).min(self.modulus.clone());
            let power = residue::power(&root, &(p - 1).into(), &modulus);
            let step = (&power * &root - x) * residue::inverse(&(power * Int::from(p)), &modulus)?;
            root = (root - step).rem_euclid(&modulus);
        }
        Some(root)
    }

    fn decode(&self, field: &AbelianField, residue: &Int) -> AbelianNumber {
        let (numerators, denominator) = &self.one;
        let nearest =
            IntMatrix::from_fn(1, field.degree(), |_, j| (&numerators[(j, 0)] * residue).div_round(denominator));
        let (one, nearest) = (field.one(), nearest.mul(&self.basis));
        AbelianNumber::integral(one.numerator().iter().zip(nearest.row(0)).map(|(a, b)| a * residue - b).collect())
    }
}

#[derive(Default)]
pub(super) struct Roots {
    decoder: Option<Decoder>,
    /// Bits of precision beyond the usual, for a caller who believes that a root was missed.
    pub slack: u64,
}

impl Roots {
    /// A p-th root of a unit whose conjugates are below exp(`size`), if one is found.
    pub fn find(
        &mut self,
        field: &AbelianField,
        x: &AbelianNumber,
        size: f64,
        p: u64,
        control: &Control,
    ) -> Result<Option<AbelianNumber>> {
        let size = size / p as f64;
        let is_root = |y: &AbelianNumber| {
            y.bits() <= (size / LN_2) as u64 + field.product_growth() + 4 && field.pow(y, &p.into()).as_ref() == Some(x)
        };
        if p != 2 && !field.conductor().is_multiple_of(p) {
            // Roots are unique modulo the split primes that are not 1 modulo p.
            let root = from_components(field, size, control, |prime| {
                let exponent = word::inv_mod(p, prime.modulus.p - 1)?;
                Some(prime.evaluate(x)?.into_iter().map(|value| prime.modulus.pow(value, exponent)).collect())
            })?;
            return Ok(Some(AbelianNumber::integral(root)).filter(is_root));
        }
        let n = field.degree() as u64;
        let bits = n * ((size / LN_2) as u64 + 4 + n / 12 + self.slack);
        let decoder = match self.decoder.take() {
            Some(decoder) if decoder.modulus.bits() >= bits => self.decoder.insert(decoder),
            _ => self.decoder.insert(Decoder::new(field, bits + bits / 4, control)?),
        };
        let (q, image) = (decoder.q, dot(&decoder.map, x.numerator()).rem_euclid(&decoder.modulus));
        let residue = image.rem_u64(q);
        let roots = (1..q).filter(|&root| word::pow_mod(root, p, q) == residue);
        Ok(roots.filter_map(|root| Some(decoder.decode(field, &decoder.lift(root, &image, p)?))).find(is_root))
    }
}
