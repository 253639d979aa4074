//! Which products of some numbers can be p-th powers, by their residues at split primes.

use crate::arithmetic::ideal::Splitting;
use crate::field::{AbelianField, AbelianNumber, Modulus};
use crate::flint::word;
use crate::{Control, Error, Result};
use std::collections::HashMap;

/// A product of powers of conjugates, as triples: which number, which automorphism, and the exponent.
pub(super) type Terms = Vec<(usize, u64, i64)>;

/// The odd primes that split completely and are 1 modulo p. They must not all be 1 modulo the conductor, or they
/// could not tell the p-th powers of the field from those of the cyclotomic field.
pub(super) fn split_primes(field: &AbelianField, p: u64) -> impl Iterator<Item = u64> + use<> {
    let (field, step) = (field.clone(), word::lcm(p, 2));
    let splits = move |&q: &u64| word::gcd(q, field.conductor()) == 1 && field.automorphism_index(q) == 0;
    (1 + step..1 << Modulus::BITS).step_by(step as usize).filter(splits).filter(|&q| word::is_prime(q))
}

/// The discrete logarithms modulo p of non-zero residues, by baby steps and giant steps.
fn discrete_logs(modulus: Modulus, p: u64, residues: &[u64]) -> Vec<u64> {
    let project = |x: u64| modulus.pow(x, (modulus.p - 1) / p);
    let root = (2..).map(project).find(|&x| x != 1).expect("p divides the order of the group");
    let steps = p.saturating_mul(residues.len() as u64).isqrt().clamp(1, p.min(1 << 22));
    let table: HashMap<u64, u64> =
        std::iter::successors(Some(1), |&x| Some(modulus.mul(x, root))).zip(0..steps).collect();
    let back = modulus.pow(root, p - steps);
    let log = |&x: &u64| {
        let mut walk = std::iter::successors(Some(project(x)), |&x| Some(modulus.mul(x, back))).zip(0..);
        walk.find_map(|(x, giant)| Some(giant * steps + table.get(&x)?)).expect("the root generates") % p
    };
    residues.iter().map(log).collect()
}

pub(super) struct PowerResidues<'a> {
    field: &'a AbelianField,
    p: u64,
    primes: Box<dyn Iterator<Item = u64>>,
    numbers: Vec<&'a AbelianNumber>,
    products: Vec<Terms>,
    /// A basis of the exponents of the products that have passed so far. Each vector has a position where it is 1
    /// and the others are 0.
    pub kernel: Vec<(usize, Vec<u64>)>,
}

impl<'a> PowerResidues<'a> {
    /// The numbers must be integral.
    pub fn new(field: &'a AbelianField, p: u64, numbers: Vec<&'a AbelianNumber>, products: Vec<Terms>) -> Self {
        let n = products.len();
        let kernel = (0..n).map(|i| (i, (0..n).map(|j| u64::from(i == j)).collect())).collect();
        Self { field, p, primes: Box::new(split_primes(field, p)), numbers, products, kernel }
    }

    /// Tries more primes, until no product is left or a wrong one would have survived with probability 2^−`bits`.
    pub fn refine(&mut self, bits: u32, control: &Control) -> Result<()> {
        let mut idle = 0;
        while !self.kernel.is_empty() && idle * self.p.ilog2() < bits {
            control.check()?;
            let limit = || Error::limit(format!("the prime {} is too large for power residues", self.p));
            let (q, before) = (self.primes.next().ok_or_else(limit)?, self.kernel.len());
            if self.test(q, control)? {
                idle = if self.kernel.len() < before { 0 } else { idle + 1 };
            }
        }
        Ok(())
    }

    /// Returns false if q divides one of the numbers.
    fn test(&mut self, q: u64, control: &Control) -> Result<bool> {
        let (splitting, n) = (Splitting::compute(self.field, &q.into(), control)?, self.field.degree());
        let maps: Vec<u64> = splitting.lift(1).traces.entries().iter().map(|x| x.rem_u64(q)).collect();
        let mut residues = Vec::new();
        for number in &self.numbers {
            let coordinates: Vec<_> = number.numerator().iter().map(|x| u128::from(x.rem_u64(q))).collect();
            let image = |map: &[u64]| map.iter().zip(&coordinates).map(|(&a, x)| u128::from(a) * x).sum::<u128>();
            residues.extend(maps.chunks(n).map(|map| (image(map) % u128::from(q)) as u64));
        }
        if residues.contains(&0) {
            return Ok(false);
        }
        let (logs, modulus) = (discrete_logs(Modulus::new(q), self.p, &residues), Modulus::new(self.p));
        let inverses: Vec<_> = self.field.galois_group().iter().map(|&k| self.field.automorphism_inverse(k)).collect();
        for prime in 0..n {
            let add = |sum, &(number, k, exponent): &(usize, u64, i64)| {
                let log = logs[number * n + splitting.image(inverses[self.field.automorphism_index(k)], prime)];
                modulus.add(sum, modulus.mul(log, exponent.rem_euclid(self.p as i64) as u64))
            };
            let character: Vec<_> = self.products.iter().map(|terms| terms.iter().fold(0, add)).collect();
            self.intersect(modulus, &character);
            if self.kernel.is_empty() {
                break;
            }
        }
        Ok(true)
    }

    /// Keeps the vectors on which a character vanishes, giving up the first position that it can.
    fn intersect(&mut self, modulus: Modulus, character: &[u64]) {
        let value =
            |vector: &[u64]| vector.iter().zip(character).fold(0, |sum, (&a, &b)| modulus.add(sum, modulus.mul(a, b)));
        let Some(first) = self.kernel.iter().position(|(_, vector)| value(vector) != 0) else { return };
        let (_, pivot) = self.kernel.remove(first);
        let scale = modulus.inv(value(&pivot)).expect("p is prime");
        for (_, vector) in &mut self.kernel[first..] {
            let factor = modulus.mul(value(vector), scale);
            vector.iter_mut().zip(&pivot).for_each(|(x, &y)| *x = modulus.sub(*x, modulus.mul(factor, y)));
        }
    }
}
