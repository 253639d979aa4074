//! The tables of a field at a prime that splits completely.

use super::{AbelianField, Root, SplitPrime};
use crate::field::Modulus;
use std::sync::{Arc, PoisonError};

fn add_multiple(modulus: Modulus, sum: u64, value: u64, c: i64) -> u64 {
    modulus.add(sum, if c == 1 { value } else { modulus.mul(value, modulus.reduce(c)) })
}

impl Root {
    /// For each automorphism in turn, the images of the field's basis under it.
    pub fn evaluation(&self, field: &AbelianField, automorphisms: &[u64]) -> Vec<u64> {
        let (n, elements) = (field.conductor(), &field.basis().elements);
        let powers = self.powers(n);
        let value = |element: &[(u64, i64)], k: u64| {
            element.iter().fold(0, |sum, &(t, c)| add_multiple(self.modulus, sum, powers[(t * k % n) as usize], c))
        };
        automorphisms.iter().flat_map(|&k| elements.iter().map(move |element| value(element, k % n))).collect()
    }

    /// The prime with the tables of a field.
    pub fn split_prime(&self, field: &AbelianField) -> SplitPrime {
        SplitPrime::new(field, *self)
    }
}

impl SplitPrime {
    fn new(field: &AbelianField, root: Root) -> Self {
        let (n, degree, basis, modulus) = (field.conductor(), field.degree(), field.basis(), root.modulus);
        let (group, powers) = (field.galois_group(), root.powers(n));
        let weighted = |sum, value, c| add_multiple(modulus, sum, value, c);

        // The inverse Fourier transform of a component gives a sum of roots, and the basis reads its coordinates.
        let mut periods = vec![None; n as usize];
        let mut period = |t: u64| {
            periods[t as usize].unwrap_or_else(|| {
                let orbit = || field.stabiliser().iter().map(|h| (h * t % n) as usize);
                let sum = orbit().fold(0, |sum, s| modulus.add(sum, powers[s]));
                orbit().for_each(|s| periods[s] = Some(sum));
                sum
            })
        };
        let mut interpolation = Vec::with_capacity(degree * degree);
        for functional in &basis.functionals {
            interpolation.extend(
                group
                    .iter()
                    .map(|k| functional.iter().fold(0, |sum, &(t, sign)| weighted(sum, period((n - t) * k % n), sign))),
            );
        }
        for (i, (&(_, pivot), tail)) in basis.pivots.iter().zip(&basis.tails).enumerate() {
            let (row, rest) = interpolation[i * degree..].split_at_mut(degree);
            let scale = modulus.inv(modulus.reduce(pivot)).unwrap_or(0);
            row.iter_mut().for_each(|x| *x = modulus.mul(*x, scale));
            for &(j, c) in tail {
                rest[(j - i - 1) * degree..].iter_mut().zip(&*row).for_each(|(y, &x)| *y = weighted(*y, x, -c));
            }
        }
        let scale = modulus.inv(n).unwrap_or(0);
        interpolation.iter_mut().for_each(|x| *x = modulus.mul(*x, scale));
        Self { modulus, root, degree, evaluation: root.evaluation(field, group), interpolation }
    }
}

impl AbelianField {
    /// Split prime number `index`, counting down from 2⁵⁰.
    pub(crate) fn split_prime(&self, index: usize) -> Arc<SplitPrime> {
        let mut primes = self.0.split_primes.lock().unwrap_or_else(PoisonError::into_inner);
        while primes.len() <= index {
            let bound = primes.last().map_or(1 << Modulus::BITS, |prime| prime.modulus.p);
            primes.push(Arc::new(Root::below(self.conductor(), bound).split_prime(self)));
        }
        primes[index].clone()
    }
}
