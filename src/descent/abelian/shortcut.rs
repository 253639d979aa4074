//! Forms over a smaller field that cost no norm equation.

use super::eigenspace::Eigenspace;
use super::model::Model;
use super::monomial::Monomial;
use super::{bimodule, reduce::reduce, tower};
use crate::descent::Options;
use crate::field::AbelianField;
use crate::flint::word;
use crate::{Control, Error, Result};

/// From this degree on, ideals cost more than the steps that avoid them.
const HIGH_DEGREE: usize = 40;

/// Very probably the form that a line spans or, without one, that an element of rank 1 does.
pub(super) fn spun_form(
    input: &Model,
    line: Option<&Eigenspace>,
    characters: &AbelianField,
    control: &Control,
) -> Result<Option<Model>> {
    match line {
        Some(line) => line.form(input, &line.field(characters)?, control).map(Some),
        None => bimodule::form(input, characters, control),
    }
}

/// Very probably a form of an absolutely irreducible model whose crossed product is cheap.
pub(super) fn small_form(input: &Model, characters: &AbelianField, control: &Control) -> Result<Model> {
    let field = input.field();
    let factors = field.cyclic_factors(&field.automorphisms_over(characters));
    if let [(alpha, _)] = factors[..]
        && Monomial::intertwiner(input, alpha, control).is_some()
    {
        return Ok(input.clone());
    }
    let line = Eigenspace::useful_line(input, characters, control)?;
    if let Some(form) = spun_form(input, line.as_ref(), characters, control)? {
        return Ok(form);
    }
    // Determinants solve the part of the extension whose degree is prime to the dimension.
    let shared = |order: u64| word::shared_part(order, input.dimension() as u64);
    let lower = field.fixed_field(&Vec::from_iter(factors.iter().map(|f| field.automorphism_power(f.0, shared(f.1)))));
    if field.degree() < HIGH_DEGREE || input.bits() <= 2 || lower == *field {
        return Ok(input.clone());
    }
    let form = tower::descend(input, &lower, characters, &Options::default(), control)?;
    reduce(form.ok_or_else(|| Error::internal("a step of coprime degree failed"))?, control)
}
