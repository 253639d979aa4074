//! From the crossed product of a form to the verdicts that its local indices give, each with its certificate.

use super::certificate::with_lifts;
use super::crossed::{CrossedProduct, Proofs};
use super::splitting::{self, local_degree};
use super::{AbelianObstruction, Job, Lift, Model};
use crate::arithmetic::local::LocalIndex;
use crate::arithmetic::local::Reach;
use crate::descent::number::character::Traces;
use crate::descent::number::intertwiner::intertwiner;
use crate::descent::number::kind::Kind;
use crate::descent::number::shortcut::small_form;
use crate::descent::{Among, Impossible, Intertwiners, Least, Verification};
use crate::field::AbelianField;
use crate::{Error, Result, Undecided};

/// A field is suggested only if no prime of the discriminant has more bits, since `verify` must prove each prime.
const SUGGESTION_PRIME_BITS: u32 = 1024;

/// From this degree over the traces on, a norm equation over a target costs more than the local indices that avoid it.
const LARGE_TARGET: usize = 12;

/// Very probably the crossed product of a form, over a field `centre` between the character field and its own.
pub(super) fn crossed_product(job: &Job, model: &Model, centre: &AbelianField) -> Result<CrossedProduct> {
    let factors = model.field().cyclic_factors(&model.field().automorphisms_over(centre));
    let lift = |&(k, _): &(u64, u64)| Ok(Lift::new(AbelianField::galois_intertwiner(job, model, &k)?, k));
    CrossedProduct::new(model.clone(), factors.iter().map(lift).collect::<Result<_>>()?)
}

/// The certificate of a crossed product, checked exactly.
pub(super) fn certify(job: &Job, algebra: &CrossedProduct) -> Result<Intertwiners> {
    let (model, centre) = (Some(&algebra.model).filter(|model| **model != job.input), algebra.system.base_field());
    let proof = Intertwiners {
        centre: centre.clone(),
        model: model.map_or_else(Vec::new, |model| model.generators.clone()),
        conjugator: model.map(|model| intertwiner(&job.input, model, &job.characters, job.control)).transpose()?,
        lifts: algebra.lifts.iter().map(|lift| (lift.automorphism, lift.matrix.clone())).collect(),
    };
    match with_lifts(&job.input, Some(&proof), centre, job.control, |_, _| Ok(Verification::Verified))? {
        Verification::Verified => Ok(proof),
        Verification::Rejected(reason) => Err(Error::internal(reason)),
    }
}

/// "Impossible", if `field` does not remove the index at one of these places.
pub(super) fn refusal(
    job: &Job,
    algebra: &CrossedProduct,
    field: &AbelianField,
    reach: Reach,
) -> Result<Option<Impossible<AbelianField, AbelianObstruction>>> {
    let centre = algebra.system.base_field();
    let top = field.compositum(centre)?;
    let obstructs = |(prime, index): LocalIndex| {
        let degree = local_degree(&top, centre, &prime);
        (!degree.is_multiple_of(index)).then_some((prime, index, degree))
    };
    let Some((prime, index, local_degree)) = algebra.find(reach, Proofs::Obstructing, job.control, obstructs)? else {
        return Ok(None);
    };
    let proof = certify(job, algebra)?;
    let mut suggestion = suggestion(job, field, (*centre == job.characters).then_some((algebra, &proof)))?;
    if let Some((_, least)) = &mut suggestion {
        // The result need not hold the same intertwiners twice.
        least.algebra.take_if(|own| *own == proof);
    }
    let Intertwiners { centre, model, conjugator, lifts: intertwiners } = proof;
    let obstruction = AbelianObstruction::Local { prime, index, local_degree, centre, model, conjugator, intertwiners };
    Ok(Some(Impossible::new(field.clone(), obstruction).suggesting(suggestion)))
}

fn primes(indices: &[LocalIndex]) -> Vec<rug::Integer> {
    indices.iter().filter_map(|entry| entry.0.clone()).collect()
}

/// A field of least degree that splits the algebra of a form.
pub(super) fn splitting_field(job: &Job, model: &Model, among: Among) -> Result<(AbelianField, Least)> {
    let (centre, entries) = (&job.characters, job.input.field());
    let algebra = crossed_product(job, model, centre)?;
    let indices = algebra.local_indices(Reach::All, Proofs::Obstructing, job.control)?;
    if indices.is_empty() {
        return Ok((centre.clone(), Least::by_traces(Vec::new())));
    }
    let proof = Least {
        among,
        primes: primes(&indices),
        algebra: Some(certify(job, &algebra)?),
        ..Least::by_traces(Vec::new())
    };
    let field = match among {
        Among::Fields => Some(splitting::least_abelian(&indices, centre, entries, job.control)?),
        Among::Subfields => splitting::least_inside(&indices, centre, entries).into_iter().next(),
    };
    Ok((field.ok_or_else(|| Error::internal("the entries' field does not split"))?, proof))
}

/// A proper subfield of a large target that splits the algebra, of least degree. No hard factoring is tried.
pub(super) fn sufficient_subfield(job: &Job, target: &AbelianField) -> Result<Option<AbelianField>> {
    let (centre, entries) = (&job.characters, job.input.field());
    if target.degree() < LARGE_TARGET * centre.degree()
        || target.is_subfield_of(entries)
        || entries.is_subfield_of(target)
    {
        return Ok(None);
    }
    let algebra = crossed_product(job, &small_form(job)?, centre)?;
    match algebra.local_indices(Reach::Easy, Proofs::Later(u32::MAX), job.control) {
        Ok(indices) => Ok(splitting::least_inside(&indices, centre, target).into_iter().find(|field| field != target)),
        Err(Error::Undecided(Undecided::Unfactored(_) | Undecided::Limit(_))) => Ok(None),
        Err(other) => Err(other),
    }
}

/// An abelian extension of least degree that works, of a field that does not.
pub(super) fn suggestion(
    job: &Job,
    field: &AbelianField,
    known: Option<(&CrossedProduct, &Intertwiners)>,
) -> Result<Option<(AbelianField, Least)>> {
    match field.compositum(job.input.field()) {
        // The entries' field works, and no degree is lower than 2.
        Ok(whole) if whole.degree() == 2 * field.degree() => Ok(Some((whole, Least::by_traces(Vec::new())))),
        _ => suggestion_by_indices(job, field, known),
    }
}

/// The same from the local indices of a crossed product over the character field, which may be known.
///
/// The verdict stands without it, so no hard factoring is tried.
pub(super) fn suggestion_by_indices(
    job: &Job,
    field: &AbelianField,
    known: Option<(&CrossedProduct, &Intertwiners)>,
) -> Result<Option<(AbelianField, Least)>> {
    let search = || {
        let (centre, base) = (&job.characters, field.compositum(&job.characters)?);
        let by_traces = Least::by_traces(AbelianField::generating_words(&job.input, centre, job.control)?);
        if job.input.field().is_subfield_of(&base) {
            return Ok(Some((base, by_traces)));
        }
        let own;
        let algebra = match known {
            Some((algebra, _)) => algebra,
            None => {
                own = crossed_product(job, &small_form(job)?, centre)?;
                &own
            }
        };
        let indices = algebra.local_indices(Reach::Easy, Proofs::Later(SUGGESTION_PRIME_BITS), job.control)?;
        let indices = splitting::remaining(&indices, centre, &base);
        let least = splitting::least_abelian(&indices, &base, &base.compositum(job.input.field())?, job.control)?;
        let proof = known.map_or_else(|| certify(job, algebra), |known| Ok(known.1.clone()))?;
        Ok(Some((least, Least { primes: primes(&indices), algebra: Some(proof), ..by_traces })))
    };
    match search() {
        Err(Error::Undecided(_) | Error::Invalid(_)) => Ok(None),
        other => other,
    }
}
