//! x·x̄ = a in a complex field, without relations.
//!
//! If x generates I, then I with the form Tr(y·z̄/a) is the ring of integers with its trace form, whose shortest vectors
//! are the roots of unity: lattice reduction finds x. Any I with I·Ī = (a) can be made principal by a factor J̄/J, and
//! the relative class number h⁻ says which: if h⁻ is odd, J may be any ideal in the class of I^((h⁻ + 1)/2).

use super::class_number::relative_class_number_multiple;
use super::extension::Extension;
use super::preimage::Preimages;
use super::relations::{Relations, strength};
use crate::arithmetic::Ideal;
use crate::arithmetic::lattice::{Embeddings, Strength, dot};
use crate::field::AbelianNumber;
use crate::{Control, Result};
use rand::RngExt;
use rug::Integer;

/// All ideals of norm (a) are tried if there are at most two to the power of this.
const CHOICES: usize = 5;
/// The number of classes of 2-power order that are tried at most.
const WALK: u32 = 400;

pub(super) struct Polarised<'a> {
    pub extension: &'a Extension,
    pub embeddings: &'a Embeddings,
    pub a: &'a AbelianNumber,
    /// The logarithm of √a at each place.
    pub sizes: &'a [f64],
    pub control: &'a Control,
}

impl Polarised<'_> {
    /// A solution that generates the ideal, sought with blocks of at most this size.
    fn generator(&self, ideal: &Ideal, largest_block: usize) -> Result<Option<AbelianNumber>> {
        let (mut basis, denominator) = ideal.basis_matrix();
        let blocks = (12..=largest_block).step_by(6).map(Strength::Bkz);
        for strength in std::iter::once(Strength::Lll).chain(blocks) {
            let lattice = self.embeddings.reduce(&basis, self.sizes, strength, self.control)?;
            let length = |i: &usize| dot(&lattice.vectors[*i], &lattice.vectors[*i]);
            let shortest = (0..basis.rows()).min_by(|i, j| length(i).total_cmp(&length(j))).unwrap_or(0);
            let x = AbelianNumber::new(lattice.basis.row(shortest).to_vec(), denominator.clone());
            if self.extension.norm(&x) == *self.a {
                return Ok(Some(x));
            }
            basis = lattice.basis;
        }
        Ok(None)
    }

    /// The block size that usually finds a generator if there is one.
    fn usual_block(&self) -> usize {
        if let Strength::Bkz(block) = strength(self.extension.field.degree()) { block } else { 0 }
    }

    /// A solution with no more primes than a has, if one of a few ideals holds it.
    pub fn without_denominator(&self, preimages: &Preimages) -> Result<Option<AbelianNumber>> {
        // The last choice only tells x from x̄.
        let free = preimages.choices().saturating_sub(1);
        for choice in 0..1 << if free <= CHOICES { free } else { 0 } {
            if let Some(x) = self.generator(&preimages.ideal(choice)?, self.usual_block())? {
                return Ok(Some(x));
            }
        }
        Ok(None)
    }

    /// An integral ideal of small norm in the inverse class.
    fn reduced_inverse(&self, ideal: &Ideal) -> Result<Ideal> {
        let (basis, denominator) = ideal.basis_matrix();
        let lattice = self.embeddings.reduce(&basis, &vec![0.0; self.sizes.len()], Strength::Lll, self.control)?;
        Ideal::principal(ideal.field(), &AbelianNumber::new(lattice.basis.row(0).to_vec(), denominator))?.div(ideal)
    }

    fn conjugate(&self, ideal: &Ideal) -> Ideal {
        ideal.conjugate(self.extension.group[1])
    }

    /// A small ideal in the class of a positive power, modulo ideals of the real subfield: there Ī is the inverse of I.
    fn power(&self, ideal: &Ideal, exponent: &Integer) -> Result<Ideal> {
        let inverse = self.reduced_inverse(ideal)?;
        let bases = [self.conjugate(&inverse), inverse];
        let (mut power, mut inverted) = (bases[0].clone(), false);
        let steps = exponent.significant_bits() - 1;
        for bit in (0..steps).rev() {
            self.control.report("powering an ideal class", (steps - bit).into(), Some(steps.into()));
            power = power.mul(&power)?;
            if exponent.get_bit(bit) {
                power = power.mul(&bases[usize::from(inverted)])?;
            }
            (power, inverted) = (self.reduced_inverse(&power)?, !inverted);
        }
        Ok(if inverted { self.conjugate(&power) } else { power })
    }

    /// A solution, from an ideal of norm (a). The part of its class that has 2-power order is met by a random walk.
    pub fn by_class_number(&self, ideal: &Ideal) -> Result<Option<AbelianNumber>> {
        let field = &self.extension.field;
        let (odd, twos) = relative_class_number_multiple(field)?.remove_factor(&2.into());
        let mut factor = self.power(ideal, &((odd.clone() + 1u32) / 2u32))?;
        let attempt = |factor: &Ideal, block| self.generator(&ideal.mul(&self.conjugate(factor).div(factor)?)?, block);
        // With one class to try, the generator exists and is worth a stronger reduction.
        let certain = twos <= 1;
        if let Some(x) = attempt(&factor, self.usual_block() + if certain { field.degree() / 5 } else { 0 })? {
            return Ok(Some(x));
        }
        let (mut small, mut steps, mut rng) =
            (Relations::cyclotomic(self.embeddings, self.control)?, Vec::new(), self.control.rng(2));
        let length = (4 << twos.min(8)).min(WALK);
        for trial in 0..length {
            if steps.len() <= trial.checked_ilog2().unwrap_or(0) as usize {
                steps.push(self.power(&small.enlarge(self.control)?.first(), &odd)?);
            }
            self.control.report("walking in the class group", trial.into(), Some(length.into()));
            let k = field.galois_group()[rng.random_range(0..field.degree())];
            let step = steps[rng.random_range(0..steps.len())].conjugate(k);
            factor = self.conjugate(&self.reduced_inverse(&factor.mul(&step)?)?);
            if let Some(x) = attempt(&factor, self.usual_block())? {
                return Ok(Some(x));
            }
        }
        Ok(None)
    }
}
