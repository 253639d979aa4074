//! Matrices over a Galois field, with their traces and the intertwiners found so far.

use super::GaloisMatrix;
use super::intertwiner::intertwiner;
use super::lattice::small_multiple;
use super::modular::Splitting;
use crate::field::{Automorphisms, DivisionRing, GaloisAutomorphism, GaloisField, GaloisNumber};
use crate::matrix::{Matrix, ModMatrix};
use crate::{Control, Error, Result};
use rand::RngExt;
use std::collections::HashMap;

/// The shortest words whose traces are examined, beyond the generators.
const SHORT_WORDS: usize = 60;

/// The random words of a thorough search, each with all its prefixes.
const WALKS: usize = 200;

pub(super) struct Representation {
    /// Over the whole field.
    pub generators: Vec<GaloisMatrix>,
    /// The field that the entries generate.
    pub entries: GaloisField,
    /// By the restriction of the automorphism to `entries`.
    intertwiners: HashMap<GaloisAutomorphism, GaloisMatrix>,
}

impl Representation {
    pub fn new(generators: Vec<GaloisMatrix>) -> Result<Self> {
        let all: Vec<_> = generators.iter().flat_map(Matrix::entries).cloned().collect();
        Ok(Self { entries: generators[0].ring().subfield(&all)?, generators, intertwiners: HashMap::new() })
    }

    pub fn dimension(&self) -> usize {
        self.generators[0].rows()
    }

    /// The least Galois extension of `base` that holds the entries.
    pub fn top_over(&self, base: &GaloisField) -> GaloisField {
        self.entries.normal_closure(base)
    }

    pub fn is_fixed_by(&self, alpha: &GaloisAutomorphism) -> bool {
        self.entries.is_inner(alpha)
    }

    /// Whether ρ is equivalent to all its conjugates over `base`. A yes is proved.
    pub fn is_invariant_over(&mut self, base: &GaloisField, control: &Control) -> Result<bool> {
        for alpha in self.top_over(base).galois_group(base)?.generators() {
            if self.intertwiner(alpha, control)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A small D_α over the field of the entries of ρ and α(ρ), for an α that is known to fix the traces.
    pub fn known_intertwiner(&mut self, alpha: &GaloisAutomorphism, control: &Control) -> Result<GaloisMatrix> {
        self.intertwiner(alpha, control)?.ok_or_else(|| Error::internal("equal traces gave no intertwiner"))
    }

    fn intertwiner(&mut self, alpha: &GaloisAutomorphism, control: &Control) -> Result<Option<GaloisMatrix>> {
        let (field, key) = (self.generators[0].ring(), self.entries.compose(alpha, &self.entries.identity()));
        if !self.intertwiners.contains_key(&key) {
            control.report("finding intertwiners", self.intertwiners.len() as u64, None);
            let Some(found) = intertwiner(&self.generators, &self.conjugates(alpha), control)? else { return Ok(None) };
            let scalars = field.subfield(found.entries())?;
            self.intertwiners.insert(key, small_multiple(&found, &scalars, control)?);
        }
        Ok(self.intertwiners.get(&key).cloned())
    }

    fn conjugates(&self, alpha: &GaloisAutomorphism) -> Vec<GaloisMatrix> {
        self.generators.iter().map(|g| g.apply(alpha)).collect()
    }

    /// A word whose trace lies outside `base`, among the short ones, and if `thorough` among random ones.
    pub fn trace_outside(
        &self,
        base: &GaloisField,
        thorough: bool,
        control: &Control,
    ) -> Result<Option<(Vec<usize>, GaloisNumber)>> {
        let (count, group) = (self.generators.len(), base.whole_field().galois_group(base)?);
        let conjugates = group.generators().iter().flat_map(|alpha| self.conjugates(alpha));
        let all: Vec<_> = self.generators.iter().cloned().chain(conjugates).collect();
        let prime = Splitting::suited_to(&all).next().expect("finitely many primes divide a denominator");
        let images: Vec<_> = all.iter().filter_map(|g| prime.image(g)).collect();
        // A word is evaluated in ρ and in its conjugates side by side.
        let start = vec![ModMatrix::identity(prime.modulus(), self.dimension()); images.len() / count];
        let extend = |values: &[ModMatrix], i: usize| -> Vec<_> {
            values.iter().zip(images.chunks(count)).map(|(value, rho)| value.mul(&rho[i])).collect()
        };
        let differ = |values: &[ModMatrix]| values.iter().any(|value| value.trace() != values[0].trace());
        let exact = |word: Vec<usize>| {
            let trace = product(&self.generators, &word, control)?.trace();
            Ok((!base.contains(&trace)).then_some((word, trace)))
        };
        for word in words(count).take(count + SHORT_WORDS) {
            control.check()?;
            if differ(&word.iter().fold(start.clone(), |values, &i| extend(&values, i))) {
                return exact(word);
            }
        }
        let mut rng = control.rng(95);
        for walk in 0..if thorough { WALKS } else { 0 } {
            control.check()?;
            let (mut word, mut values) = (Vec::new(), start.clone());
            for _ in 0..8 + walk * self.dimension() / 32 {
                let i = rng.random_range(0..count);
                let longer = extend(&values, i);
                if longer[0].entries().iter().any(|&x| x != 0) {
                    word.push(i);
                    values = longer;
                }
                if differ(&values) {
                    return exact(word);
                }
            }
        }
        Ok(None)
    }
}

/// The non-empty words in so many letters, the shortest first.
pub(super) fn words(letters: usize) -> impl Iterator<Item = Vec<usize>> {
    (1..).map(move |mut number: usize| {
        let mut word = Vec::new();
        while number > 0 {
            word.push((number - 1) % letters);
            number = (number - 1) / letters;
        }
        word.reverse();
        word
    })
}

pub(super) fn product(generators: &[GaloisMatrix], word: &[usize], control: &Control) -> Result<GaloisMatrix> {
    word.iter().try_fold(Matrix::identity(generators[0].ring(), generators[0].rows()), |value, &i| {
        control.check()?;
        value.mul(&generators[i])
    })
}
