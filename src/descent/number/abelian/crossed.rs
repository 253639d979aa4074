//! The crossed product that commutes with a representation. It has the local indices of the representation's algebra.

use super::contents::contents;
use super::{Lift, M, Model};
use crate::arithmetic::factor::{Factorisation, prove_prime};
use crate::arithmetic::local::LocalIndex;
use crate::arithmetic::local::{Reach, Walk, walk_places};
use crate::arithmetic::{FactorSystem, Ideal, pairs};
use crate::field::{AbelianNumber, DivisionRing};
use crate::flint::word;
use crate::{Control, Error, Result, Undecided};
use rug::Integer;

/// Scalars whose norms have about this many bits or fewer are left as they are in unit equations.
const SMALL_NORM: u64 = 64;

/// Norms of up to this many bits are tried for an easy factorisation, before the contents are divided out.
const FACTORED_NORM: u64 = 400;

/// Which primes are proved prime when a walk over the places meets them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Proofs {
    /// None, but the walk fails at a prime of more bits than this.
    Later(u32),
    /// Those with an index above 1.
    Obstructing,
    All,
}

/// The semilinear maps u = D∘α that commute with a model, and the scalars of their relations (10) and (11).
pub(super) struct CrossedProduct {
    pub model: Model,
    pub lifts: Vec<Lift>,
    powers: Vec<AbelianNumber>,
    commutators: Vec<AbelianNumber>,
    pub system: FactorSystem,
}

/// λ with a = λ·b, for columns that are known to be proportional.
fn ratio([a, b]: [M; 2]) -> Result<AbelianNumber> {
    let shortest = a.entries().iter().zip(b.entries()).filter(|(_, y)| !y.is_zero()).min_by_key(|(_, y)| y.bits());
    let ratio = shortest.and_then(|(x, y)| a.ring().div(x, y));
    ratio.filter(|ratio| !ratio.is_zero()).ok_or_else(|| Error::internal("an intertwiner is singular"))
}

impl CrossedProduct {
    /// For an absolutely irreducible model, and the lifts of independent automorphisms.
    pub fn new(model: Model, lifts: Vec<Lift>) -> Result<Self> {
        let power = |lift: &Lift| lift.scalar_power(model.field().automorphism_order(lift.automorphism));
        let powers: Vec<_> = lifts.iter().map(power).collect();
        let commutators: Vec<_> =
            pairs(lifts.len()).map(|(i, j)| ratio(lifts[i].commutator_columns(&lifts[j]))).collect::<Result<_>>()?;
        let automorphisms: Vec<_> = lifts.iter().map(|lift| lift.automorphism).collect();
        let system = FactorSystem::trusted(model.field(), &automorphisms, &powers, &commutators)?;
        Ok(Self { model, lifts, powers, commutators, system })
    }

    /// The same algebra with lifts scaled so that the norms of the scalars are small, whatever the basis brought in.
    pub fn without_contents(self, control: &Control) -> Result<Self> {
        let degree = self.model.field().degree() as u64;
        if self.powers.iter().chain(&self.commutators).all(|x| x.bits() * degree <= SMALL_NORM) {
            return Ok(self);
        }
        let scaled = |(lift, content): (&Lift, Ideal)| {
            let factor = content.inverse().reduced_basis(control)?.swap_remove(0);
            Ok(Lift::new(lift.matrix.scale_left(&factor), lift.automorphism))
        };
        let lifts = self.lifts.iter().zip(contents(&self.model, &self.lifts, control)?).map(scaled);
        let lifts = lifts.collect::<Result<_>>()?;
        Self::new(self.model, lifts)
    }

    /// The least common multiple of the indices at the places above a prime, or at the real places.
    pub fn local_index(&self, prime: Option<&Integer>, control: &Control) -> Result<u64> {
        let indices = match prime {
            Some(p) => self.system.local_indices(p, control)?,
            None => self.system.real_indices(),
        };
        Ok(indices.iter().fold(1, |m, entry| word::lcm(m, entry.1)))
    }

    /// Integers whose primes include every unramified one with an index above 1.
    ///
    /// There the index depends only on valuations, and only up to coboundaries. So any ideals may be divided out,
    /// and the contents of the lifts remove what the basis brought in.
    fn support(&self, control: &Control) -> Result<Vec<Integer>> {
        let field = self.model.field();
        let scalars = || self.powers.iter().chain(&self.commutators);
        if scalars().all(|x| x.bits() * field.degree() as u64 <= FACTORED_NORM) {
            let norm = |x: &AbelianNumber| field.absolute_norm(&AbelianNumber::integral(x.numerator().to_vec())).0;
            let numbers: Vec<_> =
                scalars().flat_map(|x| [norm(x).to_integer(), x.denominator().to_integer()]).collect();
            if Factorisation::start(&numbers)?.is_complete() {
                return Ok(numbers);
            }
        }
        let ideals = contents(&self.model, &self.lifts, control)?;
        let mut rest = Vec::new();
        for ((lift, ideal), power) in self.lifts.iter().zip(&ideals).zip(&self.powers) {
            let norm = (1..field.automorphism_order(lift.automorphism))
                .try_fold(ideal.clone(), |product, _| ideal.mul(&product.conjugate(lift.automorphism)))?;
            rest.push(Ideal::principal(field, power)?.div(&norm)?);
        }
        for ((i, j), commutator) in pairs(self.lifts.len()).zip(&self.commutators) {
            control.check()?;
            let product = |i: usize, j: usize| ideals[i].mul(&ideals[j].conjugate(self.lifts[i].automorphism));
            rest.push(Ideal::principal(field, commutator)?.mul(&product(i, j)?)?.div(&product(j, i)?)?);
        }
        let parts = rest.iter().map(Ideal::numerator_and_denominator).collect::<Result<Vec<_>>>()?;
        Ok(parts.into_iter().flat_map(|(a, b)| [a, b]).map(|part| part.minimum().into_numer_denom().0).collect())
    }

    /// Passes each local index above 1 to `visit`, the cheapest places first, until it returns something.
    pub fn find<T>(
        &self,
        reach: Reach,
        proofs: Proofs,
        control: &Control,
        mut visit: impl FnMut(LocalIndex) -> Option<T>,
    ) -> Result<Option<T>> {
        if self.lifts.is_empty() {
            return Ok(None);
        }
        let ramified = Vec::from_iter(self.model.field().ramified_primes().into_iter().map(Integer::from));
        let walk = walk_places(
            &ramified,
            || self.support(control),
            reach,
            control,
            |prime| {
                let index = self.local_index(prime, control)?;
                if let Some(p) = prime {
                    let is_accepted = match proofs {
                        Proofs::Later(bits) => p.significant_bits() <= bits,
                        Proofs::Obstructing if index == 1 => true,
                        _ => prove_prime(p, control)?,
                    };
                    if !is_accepted {
                        return Err(Undecided::Unfactored(p.clone()).into());
                    }
                }
                Ok(if index > 1 { visit((prime.cloned(), index)) } else { None })
            },
        );
        Ok(if let Walk::Stopped(found) = walk? { Some(found) } else { None })
    }

    /// The local indices above 1, by increasing prime, with infinity last.
    pub fn local_indices(&self, reach: Reach, proofs: Proofs, control: &Control) -> Result<Vec<LocalIndex>> {
        let mut found = Vec::new();
        self.find(reach, proofs, control, |entry| {
            found.push(entry);
            None::<()>
        })?;
        found.sort_by_key(|entry| (entry.0.is_none(), entry.0.clone()));
        Ok(found)
    }
}
