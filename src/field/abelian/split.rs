//! Primes that split completely. Modulo such a prime the field is a product of copies of F_p, one for each
//! automorphism, and the Galois group permutes them.

use super::{AbelianField, AbelianNumber};
use crate::field::Modulus;
use crate::flint::{Int, word};
use std::sync::{Arc, PoisonError};

/// Component i sends x to σ(x) at ζ = `root`, where σ is automorphism i of the field.
#[derive(Debug)]
pub(crate) struct SplitPrime {
    pub modulus: Modulus,
    /// A root of unity of order `order`, which the conductor divides.
    root: u64,
    order: u64,
    degree: usize,
    evaluation: Vec<u64>,
    interpolation: Vec<u64>,
}

impl SplitPrime {
    fn new(field: &AbelianField, modulus: Modulus, root: u64, order: u64) -> Self {
        let (n, degree, basis) = (field.conductor(), field.degree(), field.basis());
        let zeta = modulus.pow(root, order / n);
        let powers: Vec<u64> =
            std::iter::successors(Some(1), |&x| Some(modulus.mul(x, zeta))).take(n as usize).collect();
        let weighted = |sum: u64, value: u64, c: i64| match c {
            1 => modulus.add(sum, value),
            _ => modulus.add(sum, modulus.mul(value, modulus.reduce(c))),
        };
        let group = field.galois_group();
        let value = |element: &[(u64, i64)], k: u64| {
            element.iter().fold(0, |sum, &(t, c)| weighted(sum, powers[(t * k % n) as usize], c))
        };
        let evaluation =
            group.iter().flat_map(|&k| basis.elements.iter().map(move |element| value(element, k))).collect();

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
        Self { modulus, root, order, degree, evaluation, interpolation }
    }

    /// The next prime below `bound` that is 1 modulo the conductor and modulo `order`.
    pub fn below(field: &AbelianField, order: u64, bound: u64) -> Self {
        let order = word::lcm(word::lcm(field.conductor(), order), 2);
        let mut p = (bound - 2) / order * order + 1;
        while !word::is_prime(p) {
            p -= order;
        }
        let (modulus, primes) = (Modulus::new(p), word::factor(order));
        let primitive = |&x: &u64| primes.iter().all(|f| modulus.pow(x, order / f.0) != 1);
        let root = (2..p).map(|g| modulus.pow(g, (p - 1) / order)).find(primitive).unwrap_or(1);
        Self::new(field, modulus, root, order)
    }

    /// The same prime for a field whose conductor divides the order of the root, with matching components.
    pub fn for_field(&self, field: &AbelianField) -> Self {
        assert!(self.order.is_multiple_of(field.conductor()));
        Self::new(field, self.modulus, self.root, self.order)
    }

    /// The image of ζ_n in component 0, for n dividing the order of the root.
    pub fn root_of_unity(&self, n: u64) -> u64 {
        assert!(self.order.is_multiple_of(n));
        self.modulus.pow(self.root, self.order / n)
    }

    /// Row i holds the images of the basis in component i.
    pub fn evaluation(&self) -> &[u64] {
        &self.evaluation
    }

    /// The inverse of [`evaluation`](Self::evaluation).
    pub fn interpolation(&self) -> &[u64] {
        &self.interpolation
    }

    fn transform(&self, matrix: &[u64], vector: &[u64]) -> Vec<u64> {
        let dot = |row: &[u64]| row.iter().zip(vector).map(|(&x, &y)| u128::from(x) * u128::from(y)).sum::<u128>();
        matrix.chunks(self.degree).map(|row| (dot(row) % u128::from(self.modulus.p)) as u64).collect()
    }

    /// The components of the integer with these coordinates.
    pub fn evaluate_integral(&self, coordinates: &[Int]) -> Vec<u64> {
        self.transform(&self.evaluation, &coordinates.iter().map(|x| x.rem_u64(self.modulus.p)).collect::<Vec<_>>())
    }

    /// The components of an element, unless the prime divides its denominator.
    pub fn evaluate(&self, x: &AbelianNumber) -> Option<Vec<u64>> {
        let scale = self.modulus.inv(x.denominator().rem_u64(self.modulus.p))?;
        Some(self.evaluate_integral(x.numerator()).into_iter().map(|value| self.modulus.mul(value, scale)).collect())
    }

    /// The coordinates modulo p of the element with these components.
    pub fn interpolate(&self, values: &[u64]) -> Vec<u64> {
        self.transform(&self.interpolation, values)
    }
}

impl AbelianField {
    /// Split prime number `index`, counting down from 2⁵⁰.
    pub(crate) fn split_prime(&self, index: usize) -> Arc<SplitPrime> {
        let mut primes = self.0.split_primes.lock().unwrap_or_else(PoisonError::into_inner);
        while primes.len() <= index {
            let bound = primes.last().map_or(1 << Modulus::BITS, |prime| prime.modulus.p);
            primes.push(Arc::new(SplitPrime::below(self, 1, bound)));
        }
        primes[index].clone()
    }
}
