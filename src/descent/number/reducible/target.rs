//! From any module and a target to a verdict.

use super::descend::Reducible;
use crate::descent::number::character::{character_field, trace_field, word_outside};
use crate::descent::number::job::Job;
use crate::descent::number::kind::Kind;
use crate::descent::number::model::Model;
use crate::descent::number::route;
use crate::descent::number::verify::Verdict;
use crate::descent::{Among, Descent, Impossible, Least, Options, Target, Written};
use crate::matrix::Matrix;
use crate::{Control, Result};

/// Finds A with A⁻¹ρA over the target field, or proves that there is none.
pub(crate) fn descend<N: Kind>(
    generators: &[Matrix<N>],
    target: &Target<N>,
    options: &Options,
    control: &Control,
) -> Result<Verdict<N>> {
    let input = Model::of_input(generators)?;
    let named = match target {
        Target::Field(field) => Some(field.clone()),
        Target::Real => Some(input.field().real_subfield()?),
        _ => None,
    };
    match character_field(&input, control)? {
        Some(characters) => route::descend(&Job { input, characters, options, control }, target, named),
        None => by_summands(&Reducible::new(input, options, control), target, named),
    }
}

/// The verdict for a module that is not absolutely irreducible. `named` is the target, if that names a field.
fn by_summands<N: Kind>(module: &Reducible<N>, target: &Target<N>, named: Option<N>) -> Result<Verdict<N>> {
    let control = module.control;
    let verdict = |field: N, least: Option<Least>| {
        Ok(match module.attempt(&field, false)? {
            Ok(written) => Descent::Written(Written { least, ..written }),
            Err(mut found) => Descent::Impossible(Impossible::new(field, N::module_obstruction(found.swap_remove(0)))),
        })
    };
    if let Some(field) = named {
        let Some((word, trace)) = word_outside(&module.input, &field, control)? else { return verdict(field, None) };
        return Ok(Descent::Impossible(Impossible::new(field, module.input.field().trace_obstruction(word, &trace))));
    }
    let (traces, words) = trace_field(&module.input, None, control)?;
    let (written, least) = match target {
        Target::Character => return verdict(traces, Some(Least::by_traces(words))),
        Target::Minimal => module.least(&traces, Among::Fields)?,
        _ => module.least(&traces, Among::Subfields)?,
    };
    Ok(Descent::Written(Written { least: Some(Least { words, ..least }), ..written }))
}
