//! Checks a plain verdict over a number field. Nothing here searches, and nothing here is trusted to the search.

use super::model::Model;
use super::reducible::check_least;
use super::verify::{Certificates, Verdict, form, is_word, require, require_verified};
use crate::descent::{Descent, Verification};
use crate::{Control, Result, Undecided};

/// Checks everything that a verdict claims about the input.
pub(crate) fn check<N: Certificates>(
    input: &Model<N>,
    verdict: &Verdict<N>,
    control: &Control,
) -> Result<Verification> {
    require!(verdict.scalar_field().is_none(), "a result over a number field has no scalars");
    let (field, base, proof) = match verdict {
        Descent::Written(claim) => {
            require_verified!(form(input, claim)?);
            let Some(proof) = &claim.least else { return Ok(Verification::Verified) };
            (&claim.field, claim.field.prime_field(), proof)
        }
        Descent::Impossible(claim) => {
            require_verified!(N::check_obstruction(input, &claim.field, &claim.obstruction, control)?);
            let Some(suggestion) = &claim.suggestion else { return Ok(Verification::Verified) };
            let Some(proof) = &claim.least else {
                return Err(
                    Undecided::Limit("the obstruction holds, but the suggested field has no proof".into()).into()
                );
            };
            (suggestion, claim.field.clone(), proof)
        }
    };
    // Every field that works holds the traces.
    require!(proof.words.iter().all(|word| is_word(input, word)), "a word names a matrix that the input does not have");
    let traces = proof.words.iter().map(|word| Ok(input.word(word)?.trace())).collect::<Result<Vec<_>>>()?;
    let traces = input.field().subfield_generated_by(&traces);
    let base = base.compositum(&traces)?;
    require!(base.is_subfield_of(field), "{field} does not contain {base}");
    if let Descent::Impossible(claim) = verdict {
        if !input.field().is_subfield_of(field) {
            require_verified!(N::check_splitting(input, field, &traces, proof, control)?);
        } else if field.degree() == 2 * claim.field.degree() {
            // The obstruction has ruled out the only lower degree.
            return Ok(Verification::Verified);
        }
    }
    if base.degree() == field.degree() {
        return Ok(Verification::Verified);
    }
    if matches!(verdict, Descent::Written(_)) && !proof.refusals.list::<N, N::Obstruction>().is_empty() {
        return check_least(input, field, &traces, proof, control);
    }
    N::check_degree(input, field, &base, &traces, proof, control)
}
