//! The general method: a small element y of an ideal of norm (a), and S-units for what is left of a/N(y).

use super::extension::Extension;
use super::relations::{Candidate, Candidates, Divisor, Relations, SUnit, Saturation, batch_size};
use super::system::complete;
use crate::arithmetic::lattice::Embeddings;
use crate::field::{AbelianNumber, DivisionRing};
use crate::{Control, Result};

/// Beyond so many prime ideals in S the lattice of relations is too large to reduce.
const PRIMES: usize = 260;
/// The most candidates for one size of S.
const EFFORT: usize = 20_000_000;
/// A solution with so many bits more than a is worth two more attempts with a larger S.
const EXCESS: u64 = 48;

/// A larger a/N(y) would spoil the precision of the lattice.
const REST_BITS: u64 = 256;

pub(super) struct Search<'a> {
    pub extension: &'a Extension,
    pub embeddings: &'a Embeddings,
    pub a: &'a AbelianNumber,
    pub control: &'a Control,
}

impl Search<'_> {
    /// A solution that is y times a product of the known S-units.
    pub fn complete(&self, relations: &Relations, y: &AbelianNumber) -> Result<Option<AbelianNumber>> {
        let [a, start] = [self.a, y].map(|x| Divisor::new(self.embeddings, x, relations.orbits()));
        let field = &self.extension.field;
        // As a generator, the rest r = a/N(y) has norm rᵐ: then only the primes of m need to be saturated.
        let rest = field.div(self.a, &self.extension.norm(y)).filter(|rest| rest.bits() <= REST_BITS);
        let rest =
            rest.map(|number| SUnit { divisor: Divisor::new(self.embeddings, &number, relations.orbits()), number });
        let units: Vec<_> = relations.units().iter().chain(&rest).collect();
        let unit = complete(self.extension, self.embeddings, relations.orbits(), &units, (&a, &start), self.control)?;
        Ok(unit.map(|unit| field.mul(y, &unit)).filter(|x| self.extension.norm(x) == *self.a))
    }

    pub fn is_small(&self, x: &AbelianNumber) -> bool {
        x.bits() <= self.a.bits() + EXCESS
    }

    /// A solution, from the elements of an ideal of norm (a), or none within the limits.
    pub fn run(&self, mut candidates: Candidates) -> Result<Option<AbelianNumber>> {
        let (field, control) = (&self.extension.field, self.control);
        let mut rng = control.rng(3);
        let mut pool: Vec<Candidate> = candidates.batch(0, &mut rng);
        let generators = pool.iter().take_while(|candidate| candidate.cofactor == 1).take(4);
        let mut signed = generators.map(|candidate| candidates.element(candidate)).flat_map(|y| [field.neg(&y), y]);
        if let Some(x) = signed.find(|x| self.extension.norm(x) == *self.a) {
            return Ok(Some(x));
        }
        let mut relations = Relations::cyclotomic(self.embeddings, control)?;
        let (mut found, mut start, mut saturation, mut drawn) = (Vec::new(), None, None, 0);
        for level in 0.. {
            let rank = relations.prime_count() + 2 * field.degree();
            let last = relations.prime_count() >= PRIMES;
            let effort = match level {
                0 => 0,
                _ if last => EFFORT,
                _ => (rank.pow(4) / 2000 + 4000).min(EFFORT),
            };
            let (mut checked, limit) = (0, drawn + effort);
            while start.is_none() {
                let smooth = pool[checked..].iter().find(|candidate| relations.is_smooth(candidate.cofactor));
                start = smooth.map(|candidate| candidates.element(candidate));
                if start.is_some() || drawn >= limit {
                    break;
                }
                control.check()?;
                // The first candidates are the smallest, and may be smooth once S is larger.
                checked = pool.len().min(4096);
                pool.truncate(checked);
                pool.extend(candidates.batch(batch_size(drawn), &mut rng));
                drawn += batch_size(drawn);
            }
            if let Some(y) = &start {
                let mut ready = level == 0 || last;
                if level > 0 {
                    let test = saturation.get_or_insert_with(|| Saturation::new(field, self.extension.degree() as u64));
                    let saturated = relations.saturate(test, effort, control)?;
                    // What is missing at the other primes only makes the solution larger, and more relations mend that.
                    ready |= relations.collect(1 + 2 * found.len(), effort / 4, control)? || saturated;
                }
                if ready {
                    found.extend(self.complete(&relations, y)?);
                }
            }
            if last || found.len() == 3 || found.last().is_some_and(|x| self.is_small(x)) {
                break;
            }
            let wanted = (relations.prime_count() * 4 / 3 + 2).min(PRIMES);
            while relations.prime_count() < wanted {
                relations.enlarge(control)?;
            }
        }
        Ok(found.into_iter().min_by_key(AbelianNumber::bits))
    }
}
