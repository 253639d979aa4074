//! Checks a verdict modulo scalars. The choices of scalars are computed again from the words that it names.

use super::conditions::{Conditions, Solutions, scaled, trace};
use super::search::{Projective, Proof};
use crate::descent::number::character::TraceTest;
use crate::descent::number::intertwiner::intertwiner;
use crate::descent::number::model::Model;
use crate::descent::number::verdict;
use crate::descent::number::verify::{self, Verdict, require, require_verified};
use crate::descent::{Among, Descent, Impossible, Least, Verification, Written};
use crate::matrix::{Matrix, Scalars};
use crate::{Control, Error, Result};
use std::collections::BTreeSet;

/// Whether a verdict is about multiples of the generators.
pub(crate) fn is_modulo_scalars<R: Scalars, O>(verdict: &Descent<R, O>) -> bool {
    verdict.scalar_field().is_some() || matches!(verdict, Descent::Written(Written { scalars: Some(_), .. }))
}

/// Checks everything that a verdict modulo scalars claims about the input.
pub(crate) fn check<N: Projective>(input: &Model<N>, verdict: &Verdict<N>, control: &Control) -> Result<Verification> {
    let scalar_field =
        |field: &N| verdict.scalar_field().map_or_else(|| input.field().compositum(field), |own| Ok(own.clone()));
    match verdict {
        Descent::Written(claim) => check_form(input, claim, &scalar_field(&claim.field)?, control),
        Descent::Impossible(claim) => {
            let proof = N::proof(&claim.obstruction);
            let Some(proof) = proof else {
                return Ok(Verification::Rejected("the obstruction ignores the scalars".into()));
            };
            require_verified!(check_refusal(input, &claim.field, &scalar_field(&claim.field)?, proof, control)?);
            match claim.suggestion {
                Some(_) => Err(Error::limit("the obstruction holds, but the suggested field has no proof")),
                None => Ok(Verification::Verified),
            }
        }
    }
}

fn is_row_of_units<N: Projective>(input: &Model<N>, scalars: &Matrix<N>) -> bool {
    (scalars.rows(), scalars.columns()) == (1, input.generators.len())
        && scalars.entries().iter().all(|t| scalars.ring().contains(t) && !t.is_zero())
}

fn are_words<N: Projective>(input: &Model<N>, words: &[Vec<usize>]) -> bool {
    words.iter().flatten().all(|&g| g < input.generators.len())
}

fn check_form<N: Projective>(
    input: &Model<N>,
    claim: &Written<N>,
    scalar_field: &N,
    control: &Control,
) -> Result<Verification> {
    let ring = claim.conjugator.ring();
    let scalars = claim.scalars.clone().unwrap_or_else(|| vec![ring.one(); input.generators.len()]);
    let scalars = Matrix::from_entries(ring, 1, scalars.len(), scalars);
    require!(is_row_of_units(input, &scalars), "there is not one non-zero scalar for each matrix");
    require!(scalars.coerced(scalar_field).is_some(), "a scalar lies outside the scalars' field, {scalar_field}");
    let multiples = scaled(input, &scalars)?;
    let ordinary = |least| {
        let form = Written { scalars: None, scalar_field: None, least, ..claim.clone() };
        verdict::check(&multiples, &Descent::Written(form), control)
    };
    require_verified!(ordinary(None)?);
    let Some(proof) = &claim.least else { return Ok(Verification::Verified) };
    require!(are_words(input, &proof.words), "a word names a matrix that the input does not have");
    let conditions = Conditions::of_words(input, &proof.words, control)?;
    let (invariants, field) = (conditions.invariants()?, &claim.field);
    if invariants.degree() == field.degree() {
        return Ok(Verification::Verified);
    }
    if proof.among == Among::Subfields || !proof.refusals.list::<N, N::Obstruction>().is_empty() {
        return check_lower_fields(input, (&invariants, field), scalar_field, proof, control);
    }
    // With one choice of scalars, the fields that work are those that work for these multiples.
    require!(conditions.is_rigid(), "the words leave more than one choice of scalars");
    require_verified!(check_free_scalars(&conditions, control)?);
    let inside = invariants.coercion(multiples.field());
    for word in &proof.words {
        require!(inside(&trace(&multiples, word)?).is_some(), "the scalars leave a trace outside {invariants}");
    }
    ordinary(Some(proof.clone()))
}

/// Checks that each field of lower degree than `field` that holds the invariants lies in one that is refused.
fn check_lower_fields<N: Projective>(
    input: &Model<N>,
    (invariants, field): (&N, &N),
    scalar_field: &N,
    proof: &Least,
    control: &Control,
) -> Result<Verification> {
    let (refusals, entries) = (proof.refusals.list::<N, N::Obstruction>(), input.field());
    // Among all fields, each is taken with the scalars that it brings itself.
    let scalar_field = if proof.among == Among::Subfields { scalar_field } else { entries };
    for (lower, obstruction) in refusals {
        let Some(proof) = N::proof(obstruction) else {
            return Ok(Verification::Rejected(format!("the obstruction for {lower} ignores the scalars")));
        };
        require_verified!(check_refusal(input, lower, scalar_field, proof, control)?);
    }
    let candidates = if proof.among == Among::Subfields {
        require!(field.is_subfield_of(entries), "{field} is not a subfield of the entries' field");
        entries
            .fields_above(invariants, control)?
            .into_iter()
            .take_while(|lower| lower.degree() < field.degree())
            .collect()
    } else {
        require!(field.degree() == 2 * invariants.degree(), "{field} is not quadratic over {invariants}");
        vec![invariants.clone()]
    };
    for lower in candidates {
        require!(refusals.iter().any(|refusal| lower.is_subfield_of(&refusal.0)), "nothing shows that {lower} fails");
    }
    Ok(Verification::Verified)
}

/// Checks that no multiples of the generators have a form over `field`, for scalars from the least field that holds it,
/// the input and `scalar_field`.
fn check_refusal<N: Projective>(
    input: &Model<N>,
    field: &N,
    scalar_field: &N,
    proof: &Proof<N>,
    control: &Control,
) -> Result<Verification> {
    require!(are_words(input, &proof.words), "a word names a matrix that the input does not have");
    let conditions = Conditions::of_words(input, &proof.words, control)?;
    let top = input.field().compositum(field)?.compositum(scalar_field)?;
    let Solutions::Some(choices) = conditions.solve(field, &top, control)? else { return Ok(Verification::Verified) };
    require!(choices.count() <= proof.cases.len(), "the words leave a choice of scalars that has no obstruction");
    let mut covered = BTreeSet::new();
    for (scalars, obstruction) in &proof.cases {
        require!(is_row_of_units(input, scalars), "a case does not have one non-zero scalar for each matrix");
        covered.extend(choices.number(scalars)?);
        let claim = Descent::Impossible(Impossible::new(field.clone(), obstruction.clone()));
        require_verified!(verdict::check(&scaled(input, scalars)?, &claim, control)?);
    }
    require!(covered.len() == choices.count(), "the words leave a choice of scalars that has no obstruction");
    require_verified!(check_free_scalars(&conditions, control)?);
    choices.check_complete().map(|()| Verification::Verified)
}

/// Checks that the scalars which the words leave free only change the basis.
///
/// The x for which the multiples by x^v are equivalent to the input form an algebraic group. If it holds 2, it holds all.
fn check_free_scalars<N: Projective>(conditions: &Conditions<N>, control: &Control) -> Result<Verification> {
    let (input, field, mut rng) = (conditions.input, conditions.input.field(), control.stream("comparing multiples"));
    for scalars in conditions.free_scalars(field, &field.integer(&2.into()))? {
        let multiples = scaled(input, &scalars)?;
        let components = loop {
            let residue = [field.random_residue(&mut rng)];
            if let Some((first, second)) = input.modules(&residue).zip(multiples.modules(&residue)) {
                break [first, second].concat();
            }
        };
        let differ = TraceTest::comparing(components).is_nonzero(input.dimension());
        require!(!differ, "some traces depend on scalars that the words leave free");
        if verify::absolutely_irreducible(input, control)? != Verification::Verified {
            return Err(Error::limit("the traces of these singular, reducible matrices leave infinitely many scalars"));
        }
        let conjugator = intertwiner(input, &multiples, field, control)?;
        require_verified!(verify::conjugation(input, &conjugator, &multiples.generators, None)?);
    }
    Ok(Verification::Verified)
}
