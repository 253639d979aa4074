//! The lattice of abelian fields: fixed fields, composita, and the field that some numbers generate.

use super::field::{adjoin, check_conductor, span};
use super::{AbelianField, AbelianNumber, Cyclotomic};
use crate::field::{Automorphisms, Modulus};
use crate::flint::word;
use crate::{Control, Error, Result};
use rand::RngExt;

impl AbelianField {
    /// The subfield that these automorphisms fix.
    pub fn fixed_field(&self, automorphisms: &[u64]) -> Self {
        let generators = automorphisms.iter().map(|&k| self.restrict_automorphism(k));
        let (stabiliser, member) = span(self.conductor(), self.stabiliser().iter().copied().chain(generators));
        Self::with_stabiliser(self.conductor(), stabiliser, &member)
    }

    /// The largest real subfield.
    pub fn real_subfield(&self) -> Self {
        self.fixed_field(&[self.complex_conjugation()])
    }

    /// All subfields, by increasing degree.
    pub fn subfields(&self) -> Vec<Self> {
        self.subgroups(self.galois_group()).iter().map(|subgroup| self.fixed_field(subgroup)).collect()
    }

    /// Whether this field lies in the other.
    pub fn is_subfield_of(&self, other: &Self) -> bool {
        other.conductor().is_multiple_of(self.conductor())
            && other.stabiliser().iter().all(|&k| self.automorphism_index(k) == 0)
    }

    /// The least field that contains both.
    ///
    /// # Errors
    ///
    /// Fails past [`MAX_CONDUCTOR`](Self::MAX_CONDUCTOR) or [`MAX_DEGREE`](Self::MAX_DEGREE).
    pub fn compositum(&self, other: &Self) -> Result<Self> {
        if let Some((_, large)) =
            [(self, other), (other, self)].into_iter().find(|(small, large)| small.is_subfield_of(large))
        {
            return Ok(large.clone());
        }
        let (m, n) = (self.conductor(), check_conductor(word::lcm(self.conductor(), other.conductor()))?);
        let lifts = self.stabiliser().iter().flat_map(|&h| (h..n).step_by(m as usize));
        Self::new(n, &lifts.filter(|&k| word::gcd(k, n) == 1 && other.automorphism_index(k) == 0).collect::<Vec<_>>())
    }

    /// The largest field that lies in both.
    pub fn intersection(&self, other: &Self) -> Self {
        let n = word::gcd(self.conductor(), other.conductor());
        let (stabiliser, member) = span(n, self.stabiliser().iter().chain(other.stabiliser()).copied());
        Self::with_stabiliser(n, stabiliser, &member)
    }

    /// The least field that contains the numbers.
    ///
    /// # Errors
    ///
    /// Fails past [`MAX_CONDUCTOR`](Self::MAX_CONDUCTOR) or [`MAX_DEGREE`](Self::MAX_DEGREE).
    pub fn generated_by(numbers: &[Cyclotomic]) -> Result<Self> {
        let n = check_conductor(numbers.iter().fold(1, |n, x| word::lcm(n, x.conductor())))?;
        // A fingerprint can only make the stabiliser too large, and the membership test would show that.
        let mut p = 1 << Modulus::BITS;
        for _ in 0..64 {
            p = (2..p).rev().find(|&p| word::is_prime(p)).unwrap_or(2);
            let field = Self::new(n, &symmetries(&fingerprint(numbers, n, Modulus::new(p))))?;
            if field.stabiliser().len() == 1 && field.conductor() == n
                || numbers.iter().all(|x| field.element(x).is_some())
            {
                return Ok(field);
            }
        }
        Err(Error::internal("no fingerprint told the conjugates apart"))
    }

    /// The least subfield that contains these elements.
    pub fn subfield_generated_by<'a>(&self, elements: impl IntoIterator<Item = &'a AbelianNumber>) -> Self {
        let mut group = self.galois_group().to_vec();
        let mut generators = self.cyclic_factors(&group);
        let elements: Vec<_> = elements.into_iter().collect();
        // The last element is likely to come from another matrix than the first, and may end the search at once.
        for &x in elements.last().into_iter().chain(&elements) {
            if generators.iter().any(|(k, _)| self.apply(k, x) != *x) {
                // Only an automorphism that fixes the components can fix the element.
                let values = self.split_prime(0).evaluate_integral(x.numerator());
                let mut fixers = vec![1];
                for &k in &group {
                    if values[self.automorphism_index(k)] == values[0]
                        && fixers.binary_search(&k).is_err()
                        && self.apply(&k, x) == *x
                    {
                        fixers = self.join(&fixers, k);
                    }
                }
                group = fixers;
                generators = self.cyclic_factors(&group);
            }
        }
        self.fixed_field(&group)
    }
}

/// A random combination of the numbers modulo p, as coefficients of 1, ζ, …, ζⁿ⁻¹ that the Galois group permutes.
fn fingerprint(numbers: &[Cyclotomic], n: u64, modulus: Modulus) -> Vec<u64> {
    let mut rng = Control::new().numbered_stream("fingerprints", modulus.p);
    let mut sum = vec![0; n as usize];
    for x in numbers {
        let (weight, step) = (rng.random_range(1..modulus.p), n / x.conductor());
        for (t, c) in x.integer_terms() {
            let slot = &mut sum[(t * step) as usize];
            *slot = modulus.add(*slot, modulus.mul(weight, c.rem_u64(modulus.p)));
        }
    }
    // Making every block add up to zero removes the choice of representative.
    for (p, _) in word::factor(n) {
        let step = (n / p) as usize;
        for start in 0..step {
            let total = sum[start..].iter().step_by(step).fold(0, |total, &x| modulus.add(total, x));
            sum[start..].iter_mut().step_by(step).for_each(|x| *x = modulus.sub(modulus.mul(*x, p), total));
        }
    }
    sum
}

/// The units k with a[t·k] = a[t] for all t.
fn symmetries(a: &[u64]) -> Vec<u64> {
    let n = a.len() as u64;
    // Rare values first, so that a wrong k fails at once.
    let mut positions: Vec<u64> = (0..n).collect();
    positions.sort_unstable_by_key(|&t| a[t as usize]);
    let mut classes: Vec<_> = positions.chunk_by(|&s, &t| a[s as usize] == a[t as usize]).collect();
    classes.sort_by_key(|class| class.len());
    let (mut elements, mut member) = span(n, []);
    let mut excluded = vec![false; n as usize];
    for k in 2..n {
        if member[k as usize] || excluded[k as usize] || word::gcd(k, n) != 1 {
            continue;
        }
        if classes.iter().copied().flatten().all(|&t| a[(t * k % n) as usize] == a[t as usize]) {
            adjoin(n, &mut elements, &mut member, k);
        } else {
            elements.iter().for_each(|h| excluded[(h * k % n) as usize] = true);
        }
    }
    elements
}
