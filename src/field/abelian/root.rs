//! Primes that split completely. Modulo such a prime the field is a product of copies of F_p, one for each
//! automorphism, and the Galois group permutes them.

use crate::field::{AbelianNumber, Modulus};
use crate::flint::{Int, word};

/// A root of unity modulo a prime. It fixes one image in F_p for every field whose conductor divides its order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    pub modulus: Modulus,
    value: u64,
    order: u64,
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
}

/// Component i sends x to the image of σ(x), where σ is automorphism i of the field.
#[derive(Debug)]
pub(crate) struct SplitPrime {
    pub modulus: Modulus,
    pub root: Root,
    pub(super) degree: usize,
    pub(super) evaluation: Vec<u64>,
    pub(super) interpolation: Vec<u64>,
}

impl SplitPrime {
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
