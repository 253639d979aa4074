//! Whether S-units generate all S-units modulo ℓ-th powers, as valuations and power residue symbols show.
//!
//! Small elements are far from random: they favour subfields and products of known elements. This test tells which of
//! them add anything, and when none can.

use super::{Orbit, SUnit, translation};
use crate::field::{AbelianField, Root, SplitPrime};
use crate::flint::word;

pub(crate) struct Saturation {
    field: AbelianField,
    /// Auxiliary primes, each with the roots of unity whose order is the product of the primes ℓ.
    primes: Vec<(SplitPrime, Vec<u64>)>,
    spaces: Vec<Echelon>,
    /// How many of the known S-units have been inserted.
    pub(super) absorbed: usize,
}

/// A subspace over the field of ℓ elements. Rows may be shorter than later ones, as S grows.
struct Echelon {
    prime: u32,
    /// Each row with its pivot, where it has the entry 1.
    rows: Vec<(usize, Vec<u32>)>,
}

impl Echelon {
    fn insert(&mut self, vector: &[i64]) -> bool {
        let prime = self.prime;
        // Sums stay below rank·ℓ², which the limit on the degree keeps within a word.
        let mut rest: Vec<u32> = vector.iter().map(|x| x.rem_euclid(prime.into()) as u32).collect();
        for (pivot, row) in &self.rows {
            let factor = prime - rest[*pivot] % prime;
            if factor != prime {
                rest.iter_mut().zip(row).for_each(|(x, y)| *x = x.wrapping_add(factor.wrapping_mul(*y)));
            }
        }
        let Some(pivot) = rest.iter().rposition(|x| x % prime != 0) else { return false };
        let scale = word::inv_mod(rest[pivot].into(), prime.into()).unwrap_or(1) as u32;
        self.rows.push((pivot, rest[..=pivot].iter().map(|x| x % prime * scale % prime).collect()));
        true
    }
}

impl Saturation {
    /// The test for the primes ℓ that divide m.
    pub fn new(field: &AbelianField, m: u64) -> Self {
        let spaces: Vec<_> =
            word::factor(m).iter().map(|&(l, _)| Echelon { prime: l as u32, rows: Vec::new() }).collect();
        let order: u64 = spaces.iter().map(|space| u64::from(space.prime)).product();
        // One prime sees one simple submodule of the units, and their number grows with the rank of the group.
        let count = 8 + (1 << field.cyclic_factors(field.galois_group()).len().min(4));
        let mut bound = (field.conductor() * order) << 14;
        let next = |_| {
            let root = Root::below(word::lcm(field.conductor(), order), bound);
            let roots = (0..order).map(|e| root.modulus.pow(root.zeta(order), e)).collect();
            bound = root.modulus.p;
            (root.split_prime(field), roots)
        };
        Self { field: field.clone(), primes: (0..count).map(next).collect(), spaces, absorbed: 0 }
    }

    /// Adds the conjugates of an S-unit, and tells whether that enlarged the group modulo some ℓ-th powers.
    pub(super) fn insert(&mut self, unit: &SUnit, orbits: &[Orbit]) -> bool {
        let n = self.field.degree();
        let symbols = |(prime, roots): &(SplitPrime, Vec<u64>)| {
            let (modulus, values) = (prime.modulus, prime.evaluate(&unit.number).unwrap_or_else(|| vec![1; n]));
            let power = |value| modulus.pow(value, (modulus.p - 1) / roots.len() as u64);
            values
                .into_iter()
                .map(power)
                .map(|x| roots.iter().position(|&root| root == x).unwrap_or(0) as i64)
                .collect()
        };
        let mut functions: Vec<Vec<i64>> = self.primes.iter().map(symbols).collect();
        functions.extend(
            orbits.iter().map(|orbit| unit.divisor.valuations.get(&orbit.p).cloned().unwrap_or_else(|| vec![0; n])),
        );
        let mut growing: Vec<&mut Echelon> = self.spaces.iter_mut().collect();
        for index in 0..n {
            let moved = translation(&self.field, index);
            let vector: Vec<i64> = functions.iter().flat_map(|values| moved.iter().map(|&i| values[i])).collect();
            // The span is Galois-stable, so the first conjugate speaks for all.
            growing.retain_mut(|space| space.insert(&vector) || index > 0);
            if growing.is_empty() {
                return false;
            }
        }
        true
    }

    /// The number of generators that are missing, summed over the primes ℓ, if S holds so many prime ideals.
    pub(super) fn defect(&self, primes: usize) -> usize {
        let places = self.field.degree() / if self.field.is_real() { 1 } else { 2 };
        let dimension = |l: u32| primes + places - usize::from(!self.field.torsion_order().is_multiple_of(l.into()));
        self.spaces.iter().map(|space| dimension(space.prime).saturating_sub(space.rows.len())).sum()
    }
}
