//! The route from matrices and a target to a verdict modulo scalars.

use super::conditions::Conditions;
use super::search::{Projective, Search};
use super::verify;
use crate::descent::number::model::Model;
use crate::descent::number::verify::Verdict;
use crate::descent::{Descent, Impossible, Options, Target, Verification};
use crate::matrix::Matrix;
use crate::{Control, Error, Result};

/// Finds scalars tᵢ and A with tᵢ·A⁻¹·gᵢ·A over the target field, or proves that there are none. The scalars come from
/// the compositum of that field and the entries' field.
pub(crate) fn descend<N: Projective>(
    generators: &[Matrix<N>],
    target: &Target<N>,
    options: &Options,
    control: &Control,
) -> Result<Verdict<N>> {
    if options.integral || options.unitary {
        return Err(Error::limit("integral and unitary forms are not sought modulo scalars"));
    }
    let (input, options) = (Model::of_input(generators)?, Options { mod_scalars: false, ..options.clone() });
    let mut search = Search { conditions: Conditions::of_short_words(&input, control)?, options, control };
    let mut named = |field: N| search.decide(&field).map(|outcome| (field, outcome));
    let (field, outcome) = match target {
        Target::Field(field) => named(field.clone())?,
        Target::Real => named(input.field().real_subfield()?)?,
        Target::Character => search.least_subfield(true)?,
        Target::Subfield => search.least_subfield(false)?,
        Target::Minimal => search.least_field().map(|form| (form.field.clone(), Ok(form)))?,
    };
    let scalar_field = Some(input.field().compositum(&field)?);
    let (verdict, control) = match outcome {
        // A form in hand is not lost to the time limit.
        Ok(form) => (Descent::Written(form), control.without_limits()),
        Err(proof) => (Descent::Impossible(Impossible::new(field, N::obstruction(proof))), control.clone()),
    };
    let verdict = verdict.with_scalar_field(scalar_field);
    control.report("checking the result", 0, None);
    match verify::check(&input, &verdict, &control)? {
        Verification::Verified => Ok(verdict),
        Verification::Rejected(reason) => Err(Error::internal(reason)),
    }
}
