//! A Galois field modulo the primes that split in it, and the way back.

use super::GaloisMatrix;
use crate::field::{GaloisField, GaloisNumber, Modulus};
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Crt, Int};
use crate::matrix::ModMatrix;
use crate::{Control, Error, Result};

/// A residue passes for a small number only if chance would make it so once in 2^MARGIN times.
const MARGIN: u64 = 40;

/// So many bad primes in a row mean that the computation fails over the field itself.
const BAD_PRIMES: usize = 40;

/// The n maps from the field to F_p, at a prime where T has n roots.
pub(super) struct Splitting {
    /// Column j holds the powers of root j.
    powers: ModMatrix,
}

impl Splitting {
    fn new(field: &GaloisField, index: usize) -> Self {
        let (p, roots) = field.split_prime(index);
        let modulus = Modulus::new(p);
        Self { powers: ModMatrix::from_fn(modulus, roots.len(), roots.len(), |i, j| modulus.pow(roots[j], i as u64)) }
    }

    /// The splittings that divide no denominator in these matrices.
    pub fn suited_to(matrices: &[GaloisMatrix]) -> impl Iterator<Item = Self> {
        let entries = || matrices.iter().flat_map(|m| m.entries());
        let splittings = (0..).map(|index| Self::new(matrices[0].ring(), index));
        splittings.filter(move |prime| entries().all(|a| a.0.denominator().rem_u64(prime.modulus().p) != 0))
    }

    pub fn modulus(&self) -> Modulus {
        self.powers.modulus
    }

    /// The images of a matrix, unless the prime divides a denominator.
    pub fn images(&self, m: &GaloisMatrix) -> Option<Vec<ModMatrix>> {
        let (modulus, n) = (self.modulus(), self.powers.rows());
        let mut residues = vec![0; m.entries().len() * n];
        for (a, row) in m.entries().iter().zip(residues.chunks_mut(n)) {
            let scale = modulus.inv(a.0.denominator().rem_u64(modulus.p))?;
            row.iter_mut().zip(a.0.numerator()).for_each(|(r, c)| *r = modulus.mul(c.rem_u64(modulus.p), scale));
        }
        let values = self.powers.act(&residues);
        let image =
            |k| ModMatrix::from_fn(modulus, m.rows(), m.columns(), |i, j| values[(i * m.columns() + j) * n + k]);
        Some((0..n).map(image).collect())
    }

    /// The first of the images.
    pub fn image(&self, m: &GaloisMatrix) -> Option<ModMatrix> {
        Some(self.images(m)?.swap_remove(0))
    }

    /// The coefficients modulo p of some numbers, one after another, from their values at each root.
    fn interpolate(&self, values: &[Vec<u64>]) -> Vec<u64> {
        let by_number = ModMatrix::from_fn(self.modulus(), values[0].len(), values.len(), |i, k| values[k][i]);
        self.powers.inverse().expect("the roots are distinct").act(by_number.entries())
    }
}

/// A matrix modulo one prime. Its rank there is at most its rank, and almost surely equal.
pub(super) fn shadow(m: &GaloisMatrix) -> ModMatrix {
    let image = Splitting::suited_to(std::slice::from_ref(m)).find_map(|prime| prime.image(m));
    image.expect("finitely many primes divide a denominator")
}

/// The numbers whose values at each root `values` computes, or `None` for a bad prime.
///
/// The answer is very probably right; a verdict must still check it. The first `skip` primes are not used.
pub(super) fn reconstruct(
    field: &GaloisField,
    skip: usize,
    control: &Control,
    mut values: impl FnMut(&Splitting) -> Option<Vec<Vec<u64>>>,
) -> Result<Vec<GaloisNumber>> {
    let (mut primes, mut residues, mut next_attempt, mut bad) = (Vec::new(), Vec::new(), 2, 0);
    for prime in (skip..).map(|index| Splitting::new(field, index)) {
        control.check()?;
        match values(&prime) {
            Some(values) => residues.push(prime.interpolate(&values)),
            None if bad == BAD_PRIMES => break,
            None => {
                bad += 1;
                continue;
            }
        }
        bad = 0;
        primes.push(prime.modulus().p);
        if primes.len() >= next_attempt {
            next_attempt += 1 + next_attempt / 4;
            if let Some(numbers) = fractions(&primes, &residues, field.ambient_degree()) {
                return Ok(numbers);
            }
        }
    }
    Err(Error::internal("a modular computation failed at every prime"))
}

/// The numbers of least size with these coefficients, if the primes suffice for all.
fn fractions(primes: &[u64], residues: &[Vec<u64>], degree: usize) -> Option<Vec<GaloisNumber>> {
    let modulus = primes.iter().fold(Int::ONE, |product, &p| product * Int::from(p));
    let (room, mut crt) = (modulus.bits() - MARGIN, Crt::new(primes));
    // Denominators tend to be shared, so each is tried on what follows.
    let mut denominator = Int::ONE;
    let number = |start: usize| {
        let mut numerators: Vec<Int> = Vec::with_capacity(degree);
        for k in start..start + degree {
            let x = crt.lift(&residues.iter().map(|row| row[k]).collect::<Vec<_>>());
            let mut numerator = (x * &denominator).rem_symmetric(&modulus);
            if numerator.bits() > room {
                let factor;
                (numerator, factor) = numerator.rational_reconstruction(&modulus, room / 2)?;
                numerators.iter_mut().chain([&mut denominator]).for_each(|y| *y *= &factor);
            }
            numerators.push(numerator);
        }
        (denominator.bits() <= room).then(|| GaloisNumber(RationalPolynomial::new(&numerators, &denominator)))
    };
    (0..residues[0].len()).step_by(degree).map(number).collect()
}
