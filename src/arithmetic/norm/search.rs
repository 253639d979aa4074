//! The general method: a small element y of an ideal of norm (a), and S-units for what is left of a/N(y).
//!
//! In a cyclic extension a local norm is a norm, and it is the norm of an S-unit once S generates the class group. So
//! S and the effort grow until a solution is found, and only the [`Control`] ends the search before that.

use super::balance::balance;
use super::extension::Extension;
use super::relations::{Divisor, Relations, SUnit, Saturation, SmoothElements};
use super::system::complete;
use crate::arithmetic::lattice::Embeddings;
use crate::field::{AbelianNumber, DivisionRing};
use crate::{Control, Result};

/// Beyond so many primes of the base the system is slow to solve, and S grows more slowly than the effort.
const BASE_PRIMES: usize = 160;
/// The same for primes of the top field, and the test of saturation.
const PRIMES: usize = 1000;
/// A solution with so many bits more than a is worth reducing.
const EXCESS: u64 = 8;
/// In an extension that is not cyclic there may be no solution. The search ends after failing so often with saturated
/// S-units and at least so many primes.
const FAILURES: usize = 3;
const AMPLE_PRIMES: usize = 120;

pub(super) struct Search<'a> {
    pub extension: &'a Extension,
    pub embeddings: &'a Embeddings,
    pub a: &'a AbelianNumber,
    pub control: &'a Control,
}

impl Search<'_> {
    /// A solution that is y times a product of the known S-units, whose divisor is at most `longest`.
    pub fn complete(&self, relations: &Relations, y: &AbelianNumber, longest: f64) -> Result<Option<AbelianNumber>> {
        let (field, orbits) = (&self.extension.field, relations.orbits());
        let divisor = |x: &AbelianNumber| Divisor::new(self.embeddings, x, orbits);
        // As a generator, the rest r = a/N(y) has norm rᵐ: then only the primes of m need to be saturated.
        let rest = self.rest(y).map(|number| SUnit { divisor: divisor(&number), number });
        let units: Vec<_> = relations.units().iter().chain(&rest).collect();
        let divisors = (&divisor(self.a), &divisor(y));
        let unit = complete(self.extension, self.embeddings, orbits, &units, divisors, longest, self.control)?;
        Ok(unit.map(|unit| field.mul(y, &unit)).filter(|x| self.extension.norm(x) == *self.a))
    }

    fn rest(&self, y: &AbelianNumber) -> Option<AbelianNumber> {
        self.extension.field.div(self.a, &self.extension.norm(y))
    }

    /// A solution, from the elements of an ideal of norm (a). `None` only if the extension is not cyclic.
    pub fn run(&self, mut elements: SmoothElements) -> Result<Option<AbelianNumber>> {
        let (field, control, m) = (&self.extension.field, self.control, self.extension.degree());
        let mut relations = Relations::cyclotomic(self.embeddings, control)?;
        let (mut start, mut saturation, mut rng) = (None, None, control.rng(3));
        let (mut effort, mut failures, mut late_failures) = (1, 0, 0);
        loop {
            let limit = elements.effort + effort;
            while start.is_none() && elements.effort < limit {
                control.report("reducing an ideal", elements.effort as u64, None);
                start = elements.next(relations.orbits(), &mut rng, control)?.map(|smooth| smooth.number);
            }
            if let Some(y) = &start {
                // The first attempt has only the cyclotomic numbers.
                let (mut ready, mut saturated) = (effort == 1, false);
                if !ready {
                    let test = saturation.get_or_insert_with(|| Saturation::new(field, m as u64));
                    saturated = relations.saturate(test, effort, control)?;
                    // What is missing at the other primes only makes the solution longer, and more relations mend that.
                    let surplus = (1 + failures) * (1 + relations.orbits().len() / 8);
                    ready = relations.collect(surplus, effort / 4, control)? || saturated;
                }
                let longest = (4000 * (1 + failures) * field.degree().isqrt()) as f64;
                if ready && let Some(x) = self.complete(&relations, y, longest)? {
                    return self.reduced(&relations, x).map(Some);
                }
                failures += usize::from(saturated);
                late_failures += usize::from(saturated && relations.prime_count() >= AMPLE_PRIMES);
                if late_failures == FAILURES && !self.extension.is_cyclic() {
                    return Ok(None);
                }
            }
            effort = self.widen(&mut relations, effort)?;
        }
    }

    /// Enlarges S, and returns the effort to spend on it: about what its system will cost.
    fn widen(&self, relations: &mut Relations, effort: usize) -> Result<usize> {
        let (n, most) = (self.extension.field.degree(), (BASE_PRIMES * self.extension.degree()).min(PRIMES));
        let count = relations.prime_count();
        let wanted = (count * 3 / 2 + 2).min(most).max(count + 1);
        while relations.prime_count() < wanted {
            relations.enlarge(self.control)?;
        }
        let usual = (relations.prime_count() + 2 * n).pow(2) + 1000;
        Ok(if count >= most { usual.max(effort.saturating_mul(4).min(1 << 48)) } else { usual })
    }

    fn reduced(&self, relations: &Relations, x: AbelianNumber) -> Result<AbelianNumber> {
        if x.bits() <= self.a.bits() + EXCESS {
            return Ok(x);
        }
        balance(self.extension, self.embeddings, relations.orbits(), x, self.control)
    }
}
