//! The general method: a small element y of an ideal of norm (a), and S-units for what is left of a/N(y).

use super::extension::Extension;
use super::relations::{Candidate, Candidates, Divisor, Relations, batch_size};
use super::system::complete;
use crate::arithmetic::lattice::Embeddings;
use crate::field::{AbelianNumber, DivisionRing};
use crate::{Control, Result};

/// Beyond so many prime ideals in S the lattice of relations is too large to reduce.
const PRIMES: usize = 260;
/// The most candidates for one size of S.
const EFFORT: usize = 40_000_000;
/// A solution with so many bits more than a is worth two more attempts with a larger S.
const EXCESS: u64 = 48;

/// The relations wanted beyond one for each orbit. Each costs as many rows as the degree.
fn surplus(level: usize, degree: usize) -> usize {
    (level * (1 + 8 / degree)).min(3 + 160 / degree)
}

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
        let unit = complete(self.extension, self.embeddings, relations, (&a, &start), self.control)?;
        Ok(unit.map(|unit| self.extension.field.mul(y, &unit)).filter(|x| self.extension.norm(x) == *self.a))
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
        let (mut found, mut start, mut drawn) = (Vec::new(), None, 0);
        for level in 0.. {
            let rank = relations.prime_count() + 2 * field.degree();
            let effort = if level == 0 { 0 } else { (rank.pow(4) / 2000 + 1000).min(EFFORT) };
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
            let last = relations.prime_count() >= PRIMES;
            if let Some(y) = &start
                && (level == 0 || relations.collect(surplus(level, field.degree()), effort, control)? || last)
            {
                found.extend(self.complete(&relations, y)?);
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
