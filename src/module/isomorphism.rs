//! Whether two modules over a finite field are isomorphic, by cancelling common summands.
//!
//! Over a small field a random homomorphism is seldom invertible. But if f·g is not nilpotent for homomorphisms f and g
//! in opposite directions, Fitting's lemma splits a common summand off both modules, and by the theorem of Krull and
//! Schmidt it may be cancelled. This follows Brooksbank and Luks, *Testing isomorphism of modules*.

use super::hom::CHEAP_UNKNOWNS;
use super::{Hom, Module};
use crate::matrix::{RowSpace, Rows, null_rows};
use crate::{Control, Error, Result, Rng};

/// If there is a common summand, a random product finds one with a probability of at least 1/4.
const ATTEMPTS: usize = 120;

/// So many homomorphisms are tested for being invertible before any in the other direction is computed.
const DIRECT_ATTEMPTS: usize = 4;

/// So many small submodules in a row may fail to give a common summand, and so many products for each of them.
const SMALL_ATTEMPTS: usize = 6;

/// Two modules as U ⊕ V′ and U ⊕ W′.
pub(crate) struct Cancellation<M> {
    /// For each module, rows that are a basis of U in which it has the same matrices.
    pub common: [M; 2],
    /// Rows that are bases of V′ and of W′.
    pub complements: [M; 2],
    /// V′ and W′ in those bases.
    pub rests: [Module<M>; 2],
}

/// A power whose image and kernel no further power changes.
fn stable_power<M: Rows>(mut x: M) -> M {
    let mut rank = x.rows();
    loop {
        let next = RowSpace::new(x.clone()).rank();
        if next == rank || next == 0 {
            return x;
        }
        (x, rank) = (x.mul(&x), next);
    }
}

impl<M: Rows> Cancellation<M> {
    /// Cancels until nothing is left, or until the images of one rest's homomorphisms do not span the other, which
    /// proves that they are not isomorphic.
    pub fn deciding(first: &Module<M>, second: &Module<M>, rng: &mut Rng, control: &Control) -> Result<Self> {
        Self::new(first, second).finish(false, rng, control)
    }

    /// Cancels until very probably no common summand is left.
    pub fn complete(first: &Module<M>, second: &Module<M>, rng: &mut Rng, control: &Control) -> Result<Self> {
        Self::new(first, second).finish(true, rng, control)
    }

    fn new(first: &Module<M>, second: &Module<M>) -> Self {
        Self {
            common: [first, second].map(|module| module.like().zeros(0, module.dimension())),
            complements: [first, second].map(|module| module.like().unit(module.dimension())),
            rests: [first.clone(), second.clone()],
        }
    }

    fn has_rests(&self) -> bool {
        self.rests.iter().all(|rest| rest.dimension() > 0)
    }

    /// The homomorphisms grow as the square of the number of summands, so where they are many, small summands go first.
    fn finish(mut self, complete: bool, rng: &mut Rng, control: &Control) -> Result<Self> {
        while self.has_rests() {
            let forward = match self.rests[0].cheap_hom(&self.rests[1], rng, control)? {
                Some(hom) => hom,
                None if self.cancel_small(rng, control)? => continue,
                None => self.rests[0].hom(&self.rests[1], rng, control)?,
            };
            if !self.step(&forward, complete, ATTEMPTS, rng, control)? {
                break;
            }
        }
        Ok(self)
    }

    /// The summands that a small module has in common with another.
    fn with_small(
        small: &Module<M>,
        other: &Module<M>,
        attempts: usize,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<Self> {
        let mut state = Self::new(small, other);
        while state.has_rests()
            && state.step(&state.rests[0].hom(&state.rests[1], rng, control)?, true, attempts, rng, control)?
        {}
        Ok(state)
    }

    /// Cancels what both rests have in common with a submodule that a few random vectors generate, if anything.
    fn cancel_small(&mut self, rng: &mut Rng, control: &Control) -> Result<bool> {
        'attempts: for attempt in 0..SMALL_ATTEMPTS {
            let source = &self.rests[attempt % 2];
            let (d, mut span) = (source.dimension(), source.zero_space());
            control.report("cancelling summands", self.common[0].rows() as u64, Some(self.common[0].columns() as u64));
            while span.rank() <= (2 * CHEAP_UNKNOWNS / d).min(d / 4) + attempt {
                source.spin_modulo(&mut span, source.like().random(1, d, rng), control)?;
                if 2 * span.rank() > d {
                    continue 'attempts;
                }
            }
            let mut small = source.restricted(&span);
            for rest in &self.rests {
                let rows = &Self::with_small(&small, rest, SMALL_ATTEMPTS, rng, control)?.common[0];
                if rows.rows() == 0 {
                    continue 'attempts;
                }
                small = small.restricted(&RowSpace::new(rows.clone()));
            }
            let mut split = |rest| {
                let Self { common: [own, rows], complements: [_, complement], .. } =
                    Self::with_small(&small, rest, ATTEMPTS, rng, control)?;
                let inverse = (own.rows() == own.columns()).then(|| own.inverse()).flatten();
                Ok::<_, Error>(inverse.map(|inverse| (inverse.mul(&rows), RowSpace::new(complement))))
            };
            if let (Some(first), Some(second)) = (split(&self.rests[0])?, split(&self.rests[1])?) {
                self.cancel([first.0, second.0], [first.1, second.1]);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// An X with g·X = X·h for the generators g of the first module and h of the second, if nothing is left of either.
    pub fn isomorphism(&self) -> Option<M> {
        let done = self.rests.iter().all(|rest| rest.dimension() == 0);
        Some(done.then(|| self.common[0].inverse())??.mul(&self.common[1]))
    }

    /// Cancels one summand, and tells whether it did.
    fn step(
        &mut self,
        forward: &Hom<M>,
        complete: bool,
        attempts: usize,
        rng: &mut Rng,
        control: &Control,
    ) -> Result<bool> {
        let [first, second] = &self.rests;
        let d = first.dimension();
        for _ in 0..if d == second.dimension() && forward.dimension() > 0 { DIRECT_ATTEMPTS } else { 0 } {
            let f = forward.random_element(rng);
            if RowSpace::new(f.clone()).is_whole() {
                let nothing = first.zero_space();
                self.cancel([f.unit(d), f], [nothing.clone(), nothing]);
                return Ok(true);
            }
        }
        if forward.dimension() == 0 || !complete && !forward.trace(second, control)?.is_whole() {
            return Ok(false);
        }
        let backward = second.hom(first, rng, control)?;
        if backward.dimension() == 0 || !complete && !backward.trace(first, control)?.is_whole() {
            return Ok(false);
        }
        for _ in 0..attempts {
            control.check()?;
            let (f, g) = (forward.random_element(rng), backward.random_element(rng));
            let power = stable_power(f.mul(&g));
            if !power.is_zero() {
                // The kernel of (g·f)^(n + 1) in the second module is stable too.
                let kernels = [&power, &g.mul(&power).mul(&f)].map(|x| RowSpace::new(null_rows(x)));
                let summand = RowSpace::new(power).basis;
                self.cancel([summand.clone(), summand.mul(&f)], kernels);
                return Ok(true);
            }
        }
        if complete { Ok(false) } else { Err(Error::limit("no random homomorphism showed a common summand")) }
    }

    fn cancel(&mut self, summands: [M; 2], complements: [RowSpace<M>; 2]) {
        for (i, (summand, complement)) in summands.iter().zip(&complements).enumerate() {
            self.common[i].append(&summand.mul(&self.complements[i]));
            self.complements[i] = complement.basis.mul(&self.complements[i]);
            self.rests[i] = self.rests[i].restricted(complement);
        }
    }
}
