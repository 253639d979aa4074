//! Extensions of an abelian group by a module, and their restriction to a subgroup.

use crate::arithmetic::ideal::Invertible;
use crate::field::{AbelianField, Automorphisms};
use crate::flint::{Int, IntMatrix};

/// The pairs i < j below s, in the order in which commutators are stored.
pub(crate) fn pairs(s: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..s).flat_map(move |i| (i + 1..s).map(move |j| (i, j)))
}

/// The relations uᵢ^mᵢ = λᵢ and uⱼuᵢ = λᵢⱼuᵢuⱼ between lifts uᵢ of independent automorphisms αᵢ of orders mᵢ.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Presentation<T> {
    /// The (αᵢ, mᵢ).
    pub generators: Vec<(u64, u64)>,
    /// The λᵢ, then the λᵢⱼ.
    pub scalars: Vec<T>,
}

/// [`Presentation::coboundary`] in a module Zⁿ on whose row vectors the generators act by these matrices.
pub(crate) fn coboundary_matrix(generators: &[(u64, u64)], actions: &[IntMatrix]) -> IntMatrix {
    let (s, n) = (generators.len(), actions.first().map_or(0, IntMatrix::rows));
    let mut matrix = IntMatrix::zero(s * n, s * (s + 1) / 2 * n);
    let mut add = |row: usize, column: usize, block: &IntMatrix, sign: i64| {
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            matrix[(row * n + i, column * n + j)].add_mul(&block[(i, j)], &Int::from(sign));
        }
    };
    let one = IntMatrix::identity(n);
    for (i, (action, &(_, order))) in actions.iter().zip(generators).enumerate() {
        let powers = std::iter::successors(Some(one.clone()), |power| Some(power.mul(action)));
        powers.take(order as usize).for_each(|power| add(i, i, &power, 1));
    }
    for (column, (i, j)) in (s..).zip(pairs(s)) {
        for (row, other, sign) in [(i, j, 1), (j, i, -1)] {
            add(row, column, &actions[other], sign);
            add(row, column, &one, -sign);
        }
    }
    matrix
}

/// scalar·u₁^a₁⋯uₛ^aₛ.
#[derive(Clone)]
struct Word<T> {
    scalar: T,
    exponents: Vec<u64>,
}

impl<T: Clone> Presentation<T> {
    pub fn map<U>(&self, image: impl FnMut(&T) -> U) -> Presentation<U> {
        Presentation { generators: self.generators.clone(), scalars: self.scalars.iter().map(image).collect() }
    }

    pub fn commutator(&self, i: usize, j: usize) -> &T {
        let s = self.generators.len();
        &self.scalars[s + i * (2 * s - i - 1) / 2 + j - i - 1]
    }

    /// The factors by which the scalars change when each uᵢ becomes μᵢuᵢ.
    pub fn coboundary<M: Invertible<Element = T>>(module: &M, generators: &[(u64, u64)], mu: &[T]) -> Vec<T> {
        let powers = generators.iter().zip(mu).map(|(&(alpha, order), mu)| module.partial_norm(alpha, order, mu));
        let twisted = |i: usize, j: usize| module.mul(&mu[i], &module.apply(generators[i].0, &mu[j]));
        powers.chain(pairs(mu.len()).map(|(i, j)| module.mul(&twisted(j, i), &module.inv(&twisted(i, j))))).collect()
    }

    /// Whether the relations define an extension: the products of three lifts associate.
    pub fn is_consistent<M: Invertible<Element = T>>(&self, module: &M) -> bool
    where
        T: PartialEq,
    {
        let (s, lambda) = (self.generators.len(), &self.scalars);
        let image = |i: usize, x: &T| module.apply(self.generators[i].0, x);
        let norm = |i: usize, x: &T| module.norm(&self.generators[i..=i], x);
        let triple = |i, j, k| {
            let (ij, ik, jk) = (self.commutator(i, j), self.commutator(i, k), self.commutator(j, k));
            module.mul(&module.mul(jk, &image(j, ik)), ij) == module.mul(&module.mul(&image(k, ij), ik), &image(i, jk))
        };
        (0..s).all(|i| image(i, &lambda[i]) == lambda[i])
            && pairs(s).all(|(i, j)| {
                image(j, &lambda[i]) == module.mul(&norm(i, self.commutator(i, j)), &lambda[i])
                    && lambda[j] == module.mul(&norm(j, self.commutator(i, j)), &image(i, &lambda[j]))
                    && (j + 1..s).all(|k| triple(i, j, k))
            })
    }

    /// The product of the αᵢ to these powers.
    fn automorphism(&self, exponents: &[u64], field: &AbelianField) -> u64 {
        let powers = self.generators.iter().zip(exponents).map(|(&(alpha, _), &a)| field.automorphism_power(alpha, a));
        powers.fold(1, |product, power| field.compose(&product, &power))
    }

    fn multiply<M: Invertible<Element = T>>(&self, module: &M, left: &Word<T>, right: &Word<T>) -> Word<T> {
        let Word { mut scalar, mut exponents } = left.clone();
        let mut pull = |factor: &T, past: &[u64]| {
            scalar = module.mul(&scalar, &module.apply(self.automorphism(past, module.field()), factor));
        };
        pull(&right.scalar, &exponents);
        for (i, &b) in right.exponents.iter().enumerate().filter(|(_, b)| **b > 0) {
            let (alpha, order) = self.generators[i];
            for j in (i + 1..exponents.len()).filter(|&j| exponents[j] > 0) {
                let steps = [(alpha, b), (self.generators[j].0, exponents[j])];
                pull(&module.norm(&steps, self.commutator(i, j)), &exponents[..j]);
            }
            if exponents[i] + b >= order {
                pull(&self.scalars[i], &exponents[..i]);
            }
            exponents[i] = (exponents[i] + b) % order;
        }
        Word { scalar, exponents }
    }

    fn power<M: Invertible<Element = T>>(&self, module: &M, word: &Word<T>, exponent: u64) -> Word<T> {
        (0..exponent.ilog2()).rev().fold(word.clone(), |power, bit| {
            let square = self.multiply(module, &power, &power);
            if exponent >> bit & 1 == 1 { self.multiply(module, &square, word) } else { square }
        })
    }

    /// The exponents of the αᵢ in an element of their group.
    fn exponents(&self, k: u64, field: &AbelianField) -> Vec<u64> {
        let digits = |mut number: u64| {
            let digit = |&(_, order): &(u64, u64)| {
                let quotient = number / order;
                std::mem::replace(&mut number, quotient) % order
            };
            self.generators.iter().map(digit).collect::<Vec<_>>()
        };
        let found = (0..field.degree() as u64).map(digits).find(|a| self.automorphism(a, field) == k);
        found.expect("the automorphism lies in the group")
    }

    /// The presentation over a subgroup, given by independent generators and their orders.
    pub fn restrict<M: Invertible<Element = T>>(&self, module: &M, basis: &[(u64, u64)]) -> Self {
        let word = |&(k, _): &(u64, u64)| Word { scalar: module.one(), exponents: self.exponents(k, module.field()) };
        let words: Vec<_> = basis.iter().map(word).collect();
        let powers = words.iter().zip(basis).map(|(word, (_, order))| self.power(module, word, *order).scalar);
        let product = |i: usize, j: usize| self.multiply(module, &words[i], &words[j]).scalar;
        let commutators = pairs(words.len()).map(|(i, j)| module.mul(&product(j, i), &module.inv(&product(i, j))));
        Self { generators: basis.to_vec(), scalars: powers.chain(commutators).collect() }
    }
}
