//! Checks a verdict over a Galois field, without a search.

use super::intertwiner::is_absolutely_irreducible;
use super::real::square;
use super::representation::product;
use super::scalars::over;
use super::{GaloisMatrix, GaloisObstruction};
use crate::descent::{Descent, Verification, Written, check_conjugation, check_generators};
use crate::field::{Automorphisms, DivisionRing, GaloisField};
use crate::{Control, Result};

/// Checks exactly that a verdict of [`descend_galois`](super::descend_galois) holds for these matrices.
pub fn verify_galois(
    input: &[GaloisMatrix],
    verdict: &Descent<GaloisField, GaloisObstruction>,
    control: &Control,
) -> Result<Verification> {
    check_generators(input)?;
    control.check()?;
    let field = input[0].ring().whole_field();
    let input: Vec<_> = input.iter().map(|g| over(&field, g)).collect();
    let target = match verdict {
        Descent::Written(written) => &written.field,
        Descent::Impossible(impossible) => &impossible.field,
    };
    if !target.is_subfield_of(&field) {
        return Ok(Verification::Rejected("the result's field is defined by another polynomial".into()));
    }
    let flaw = match verdict {
        Descent::Written(written) => return verify_written(&input, written),
        Descent::Impossible(impossible) => flaw(&input, target, &impossible.obstruction, control)?,
    };
    Ok(flaw.map_or(Verification::Verified, |reason| Verification::Rejected(reason.into())))
}

fn verify_written(input: &[GaloisMatrix], written: &Written<GaloisField>) -> Result<Verification> {
    let (field, rejected) = (input[0].ring(), |reason: &str| Ok(Verification::Rejected(reason.into())));
    if written.scalars.is_some() {
        return rejected("scalars are allowed only over finite fields");
    }
    if !written.generators.iter().chain([&written.conjugator]).all(|m| lies_over(m, field)) {
        return rejected("a matrix of the result lies over the field of another polynomial");
    }
    if !written.generators.iter().all(|g| lies_over(g, &written.field)) {
        return rejected("an entry of the result lies outside the claimed field");
    }
    let output: Vec<_> = written.generators.iter().map(|g| over(field, g)).collect();
    check_conjugation(input, &over(field, &written.conjugator), &output)
}

fn lies_over(m: &GaloisMatrix, field: &GaloisField) -> bool {
    m.ring().shares_polynomial(field) && m.entries().iter().all(|x| field.contains(x))
}

/// Why the obstruction proves nothing, if it does not.
fn flaw(
    input: &[GaloisMatrix],
    target: &GaloisField,
    obstruction: &GaloisObstruction,
    control: &Control,
) -> Result<Option<&'static str>> {
    let (field, d) = (input[0].ring(), input[0].rows());
    Ok(match obstruction {
        GaloisObstruction::Trace { word, .. } if word.iter().any(|&i| i >= input.len()) => {
            Some("the word names a matrix that the input does not have")
        }
        GaloisObstruction::Trace { word, trace } if product(input, word, control)?.trace() != *trace => {
            Some("the word has another trace")
        }
        GaloisObstruction::Trace { trace, .. } => target.contains(trace).then_some("the trace lies in the field"),
        GaloisObstruction::Real { conjugation, intertwiner, generator, interval } => {
            let Some(c) = field.automorphism(conjugation) else {
                return Ok(Some("the conjugation is not an automorphism"));
            };
            let fixed = field.fixed_field(&[c])?;
            if 2 * fixed.degree() != field.degree() || !target.is_subfield_of(&fixed) {
                return Ok(Some("the conjugation is not an involution that fixes the field"));
            }
            if field.subfield(std::slice::from_ref(generator)).ok() != Some(fixed)
                || !field.is_conjugation(&c, generator, interval)
            {
                return Ok(Some("the place is not a real place with this complex conjugation"));
            }
            if !lies_over(intertwiner, field) || (intertwiner.rows(), intertwiner.columns()) != (d, d) {
                return Ok(Some("the intertwiner has the wrong shape or field"));
            }
            let intertwiner = over(field, intertwiner);
            for g in input {
                if g.mul(&intertwiner)? != intertwiner.mul(&g.map(field, |x| field.apply(&c, x)))? {
                    return Ok(Some("the intertwiner does not take the matrices to their conjugates"));
                }
            }
            if square(&intertwiner, &c)?.and_then(|lambda| field.sign_at(&lambda, generator, interval)) != Some(-1) {
                return Ok(Some("the intertwiner times its conjugate is not a negative scalar"));
            }
            (!is_absolutely_irreducible(input, control)?)
                .then_some("the matrices were not shown to be absolutely irreducible")
        }
    })
}
