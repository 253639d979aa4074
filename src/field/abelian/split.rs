//! Primes that split completely. Modulo such a prime the field is a product of copies of F_p, one for each
//! automorphism, and the Galois group permutes them.

use super::{AbelianField, AbelianNumber};
use crate::field::Modulus;
use crate::flint::{Int, word};
use std::sync::{Arc, PoisonError};

/// A root of unity modulo a prime. It fixes one image in F_p for every field whose conductor divides its order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    pub modulus: Modulus,
    value: u64,
    order: u64,
}

fn add_multiple(modulus: Modulus, sum: u64, value: u64, c: i64) -> u64 {
    modulus.add(sum, if c == 1 { value } else { modulus.mul(value, modulus.reduce(c)) })
}

impl Root {
    /// A root whose order is a multiple of `order`, modulo the next prime below `bound` that has one.
    pub fn below(order: u64, bound: u64) -> Self {
        let order = word::lcm(order, 2);
        let mut p = (bound - 2) / order * order + 1;
        while !word::is_prime(p) {
            p -= order;
        }
        let (modulus, primes) = (Modulus::new(p), word::factor(order));
        let primitive = |&x: &u64| primes.iter().all(|f| modulus.pow(x, order / f.0) != 1);
        let value = (2..p).map(|g| modulus.pow(g, (p - 1) / order)).find(primitive).unwrap_or(1);
        Self { modulus, value, order }
    }

    /// The same modulo a random prime, which no input can have been made to suit.
    pub fn random(order: u64, rng: &mut crate::Rng) -> Self {
        Self::below(order, rand::RngExt::random_range(rng, 1 << (Modulus::BITS - 1)..1 << Modulus::BITS))
    }

    /// The image of ζ_n, for n dividing the order.
    pub fn zeta(&self, n: u64) -> u64 {
        assert!(self.order.is_multiple_of(n));
        self.modulus.pow(self.value, self.order / n)
    }

    /// The images of 1, ζ_n, …, ζ_nⁿ⁻¹.
    pub fn powers(&self, n: u64) -> Vec<u64> {
        let zeta = self.zeta(n);
        std::iter::successors(Some(1), |&x| Some(self.modulus.mul(x, zeta))).take(n as usize).collect()
    }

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

/// Component i sends x to the image of σ(x), where σ is automorphism i of the field.
#[derive(Debug)]
pub(crate) struct SplitPrime {
    pub modulus: Modulus,
    pub root: Root,
    degree: usize,
    evaluation: Vec<u64>,
    interpolation: Vec<u64>,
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

    /// The image of ζ_n in component 0, for n dividing the order of the root.
    pub fn root_of_unity(&self, n: u64) -> u64 {
        self.root.zeta(n)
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
            primes.push(Arc::new(Root::below(self.conductor(), bound).split_prime(self)));
        }
        primes[index].clone()
    }
}
