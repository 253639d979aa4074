//! The submodules that eigenvectors of short words generate. In a finite group these are nearly always irreducible.

use super::polynomial::primary_seed;
use super::submodules::{Basis, examine, generated};
use crate::descent::number::eigenspace::{Candidate, Eigenvalues, Element, all_candidates, elements, value_and_slope};
use crate::descent::number::model::Model;
use crate::field::Residue;
use crate::flint::Int;
use crate::matrix::{Matrix, ModMatrix, RowSpace, Rows};
use crate::module::{Krylov, Module};
use crate::{Control, Result};
use std::collections::HashSet;

/// So many elements with different polynomials are examined before the smallest submodule that they show is taken.
const BATCH: usize = 6;

/// The multiplications modulo a prime that the search may spend on products of words, about two seconds' worth.
const BUDGET: usize = 1 << 31;

/// An eigenvalue outside the field costs a descent, so it pays to look longer for a good one.
const OUTSIDE_BATCH: usize = 5 * BATCH;

/// An eigenvector that generates a proper submodule.
struct Find {
    element: Element,
    candidate: usize,
    seed: ModMatrix,
    shape: (usize, Basis),
}

/// A search modulo one prime, which hands out submodules that lie outside those known.
pub(super) struct Eigenvectors<'a, N: Eigenvalues> {
    model: &'a Model<N>,
    residue: N::Residue,
    module: Module,
    candidates: Vec<Candidate<N>>,
    elements: Box<dyn Iterator<Item = (Element, ModMatrix)>>,
    seen: HashSet<(Vec<Int>, u64)>,
    /// The best comes last.
    finds: Vec<Find>,
    /// The images of the summands that are known.
    known: RowSpace<ModMatrix>,
    batch: usize,
}

impl<'a, N: Eigenvalues> Eigenvectors<'a, N> {
    /// The search for eigenvalues of at most this degree over the model's field.
    pub fn new(model: &'a Model<N>, degree: usize, control: &Control) -> Result<Self> {
        let mut rng = control.stream("eigenvectors of words");
        let (residue, module, candidates) = all_candidates(model, model.field(), degree, &mut rng)?;
        let count = (BUDGET / model.dimension().pow(3)).max(2 * BATCH);
        let elements = Box::new(elements(module.clone(), rng).take(count));
        let batch = if degree == 1 { BATCH } else { OUTSIDE_BATCH };
        let (known, seen, finds) = (module.zero_space(), HashSet::new(), Vec::new());
        Ok(Self { model, residue, module, candidates, elements, seen, finds, known, batch })
    }

    /// Passes over the vectors in the images of a summand from now on.
    pub fn exclude(&mut self, summand: &Model<N>, control: &Control) -> Result<()> {
        if let Some(source) = summand.modules(std::slice::from_ref(&self.residue)).and_then(|mut found| found.pop()) {
            let hom = source.hom(&self.module, &mut control.stream("known summands"), control)?;
            self.known.extend(hom.trace(&self.module, control)?.basis);
        }
        Ok(())
    }

    /// Examines the next few elements, and tells whether there were any.
    fn search(&mut self, control: &Control) -> Result<bool> {
        let (modulus, d, before) = (self.residue.modulus(), self.model.dimension(), self.seen.len());
        let (field, rng) = (self.module.like().scalars(), &mut control.numbered_stream("eigenvectors", before as u64));
        while self.seen.len() < before + self.batch
            && let Some((element, a)) = self.elements.next()
        {
            let first = Krylov::new(&a, a.random(1, d, rng), &field, control)?;
            let order = first.order.coefficients();
            let residues: Vec<_> = order.iter().map(|c| c.rem_u64(modulus.p)).collect();
            if !self.seen.insert((order, a.trace())) {
                continue;
            }
            let second = Krylov::new(&a, a.random(1, d, rng), &field, control)?;
            for (candidate, Candidate { image, .. }) in self.candidates.iter().enumerate() {
                if value_and_slope(&residues, *image, modulus).0 != 0 {
                    continue;
                }
                let seeds = [&first, &second]
                    .map(|krylov| primary_seed(krylov, &field, &[modulus.neg(*image).into(), Int::ONE]));
                if self.known.remainder(seeds[0].clone()).is_zero() {
                    continue;
                }
                if let (seed, Some(shape)) = (seeds[0].clone(), examine(&self.module, seeds, control)?) {
                    self.finds.push(Find { element: element.clone(), candidate, seed, shape });
                }
            }
        }
        let cost = |find: &Find| (find.shape.0, self.candidates[find.candidate].degree, find.shape.1 == Basis::Echelon);
        self.finds.sort_by_key(cost);
        self.finds.reverse();
        Ok(self.seen.len() > before)
    }

    /// Very probably a proper submodule, over the model's field with an eigenvalue adjoined.
    pub fn next(&mut self, control: &Control) -> Result<Option<Model<N>>> {
        loop {
            let Some(Find { element, candidate, seed, shape }) = self.finds.pop() else {
                if self.search(control)? {
                    continue;
                }
                return Ok(None);
            };
            if self.known.remainder(seed.clone()).is_zero() {
                continue;
            }
            let (own, eigenvalue) = (self.candidates[candidate].value)()?;
            let (field, d) = (self.model.field().compositum(&own)?, self.model.dimension());
            let mut a = Matrix::scalar(&own, d, &own.neg(&eigenvalue)).moved(&field)?;
            for (plus, word) in &element {
                let term = self.model.word(word)?.moved(&field)?;
                a = if *plus { a.add(&term) } else { a.sub(&term) }?;
            }
            return generated(self.model, (&a, &[Int::ZERO, Int::ONE]), &shape, control).map(Some);
        }
    }
}
