//! The crossed product that commutes with a representation. It has the local indices of the representation's algebra.

use super::AbelianObstruction;
use super::intertwiner::{are_equivalent, galois_intertwiner};
use super::model::Model;
use super::relations::{Lift, contents};
use super::splitting::{LocalIndex, local_degree};
use crate::arithmetic::factor::{Factorisation, prove_prime};
use crate::arithmetic::{FactorSystem, Ideal, pairs};
use crate::field::{AbelianField, AbelianNumber};
use crate::flint::word;
use crate::{Control, Error, Result, Undecided};
use rug::Integer;

/// Which finite places to examine, beside the real ones.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Primes {
    None,
    /// Those that ramify in the model's field.
    Ramified,
    /// All, unless that takes hard factoring.
    Easy,
    All,
    /// All, each proved prime even where the index is 1.
    Proved,
}

pub(super) struct CrossedProduct {
    model: Model,
    pub lifts: Vec<Lift>,
    powers: Vec<AbelianNumber>,
    commutators: Vec<AbelianNumber>,
    pub system: FactorSystem,
}

impl CrossedProduct {
    /// For an absolutely irreducible model, over a field `centre` between its character field and its own.
    pub fn new(model: Model, centre: &AbelianField, characters: &AbelianField, control: &Control) -> Result<Self> {
        let factors = model.field().cyclic_factors(&model.field().automorphisms_over(centre));
        let lift = |&(k, _): &(u64, u64)| Ok(Lift::new(k, galois_intertwiner(&model, k, characters, control)?));
        let lifts = factors.iter().map(lift).collect::<Result<_>>()?;
        Self::from_lifts(model, lifts)
    }

    pub fn from_lifts(model: Model, lifts: Vec<Lift>) -> Result<Self> {
        let powers: Vec<_> = lifts.iter().map(Lift::power).collect::<Result<_>>()?;
        let commutators: Vec<_> =
            pairs(lifts.len()).map(|(i, j)| lifts[i].commutator(&lifts[j])).collect::<Result<_>>()?;
        let automorphisms: Vec<_> = lifts.iter().map(|lift| lift.automorphism).collect();
        let system = FactorSystem::trusted(model.field(), &automorphisms, &powers, &commutators)?;
        Ok(Self { model, lifts, powers, commutators, system })
    }

    /// The same algebra with lifts scaled so that the norms of the scalars are small, whatever the basis brought in.
    pub fn without_contents(self, control: &Control) -> Result<Self> {
        let degree = self.model.field().degree() as u64;
        if self.powers.iter().chain(&self.commutators).all(|x| x.bits() * degree <= 64) {
            return Ok(self);
        }
        let scaled = |(lift, content): (&Lift, Ideal)| {
            let factor = content.inverse().reduced_basis(control)?.swap_remove(0);
            Ok(Lift::new(lift.automorphism, lift.matrix.scale_left(&factor)))
        };
        let lifts = self.lifts.iter().zip(contents(&self.model, &self.lifts, control)?).map(scaled);
        let lifts = lifts.collect::<Result<_>>()?;
        Self::from_lifts(self.model, lifts)
    }

    /// Checks exactly that the lifts belong to the model, and the model to the input.
    pub fn certify(&self, input: &Model, control: &Control) -> Result<()> {
        let mut sound = self.model == *input || are_equivalent(input, &self.model, self.system.base_field(), control)?;
        for lift in &self.lifts {
            sound = sound && lift.intertwines(&self.model)?;
        }
        if sound { Ok(()) } else { Err(Error::internal("an intertwiner failed its exact check")) }
    }

    /// The least common multiple of the indices at the places above a prime, or at the real places.
    pub fn local_index(&self, prime: &Option<Integer>, control: &Control) -> Result<u64> {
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
        if scalars().all(|x| x.bits() * field.degree() as u64 <= 400) {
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
            let norm = (1..lift.order)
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

    /// Passes each local index above 1 to `visit`, the cheapest places first, until it answers `true`.
    fn search(&self, primes: Primes, control: &Control, mut visit: impl FnMut(LocalIndex) -> bool) -> Result<()> {
        let ramified = self.model.field().ramified_primes();
        let mut stops = |prime: Option<Integer>| -> Result<bool> {
            let index = self.local_index(&prime, control)?;
            if let Some(p) =
                prime.as_ref().filter(|_| (index > 1 && primes != Primes::Easy) || primes == Primes::Proved)
                && !prove_prime(p, control)?
            {
                return Err(Undecided::Unfactored(p.clone()).into());
            }
            Ok(index > 1 && visit((prime, index)))
        };
        if self.lifts.is_empty() || stops(None)? || primes == Primes::None {
            return Ok(());
        }
        for &p in &ramified {
            if stops(Some(p.into()))? {
                return Ok(());
            }
        }
        if primes == Primes::Ramified {
            return Ok(());
        }
        let support = self.support(control)?;
        let mut factorisation = Factorisation::start(&support)?;
        loop {
            for p in factorisation.take_new().into_iter().filter(|p| !ramified.iter().any(|q| p == q)) {
                if stops(Some(p))? {
                    return Ok(());
                }
            }
            if primes == Primes::Easy && !factorisation.is_complete() {
                return Err(Error::limit("the discriminant is hard to factor"));
            }
            if !factorisation.advance(control)? {
                return Ok(());
            }
        }
    }

    /// The local indices above 1, by increasing prime, with infinity last.
    pub fn local_indices(&self, primes: Primes, control: &Control) -> Result<Vec<LocalIndex>> {
        let mut found = Vec::new();
        self.search(primes, control, |entry| {
            found.push(entry);
            false
        })?;
        found.sort_by_key(|entry| (entry.0.is_none(), entry.0.clone()));
        Ok(found)
    }

    /// A certified place whose index an extension of the centre by `field` does not remove.
    pub fn obstruction(
        &self,
        input: &Model,
        field: &AbelianField,
        primes: Primes,
        control: &Control,
    ) -> Result<Option<AbelianObstruction>> {
        let centre = self.system.base_field();
        let (top, mut found) = (field.compositum(centre)?, None);
        self.search(primes, control, |(prime, index)| {
            let degree = local_degree(&top, centre, &prime);
            found = (!degree.is_multiple_of(index)).then_some((prime, index, degree));
            found.is_some()
        })?;
        let Some((prime, index, local_degree)) = found else { return Ok(None) };
        self.certify(input, control)?;
        let model = if self.model == *input { Vec::new() } else { self.model.generators.clone() };
        let intertwiners = self.lifts.iter().map(|lift| (lift.automorphism, lift.matrix.clone())).collect();
        Ok(Some(AbelianObstruction::Local { prime, index, local_degree, centre: centre.clone(), model, intertwiners }))
    }
}
