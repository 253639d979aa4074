//! A small basis of an invariant lattice that is free, in which the entries are integers.

use super::greedy::polished;
use super::lattice::{kept_lattice, trace_denominator};
use super::pseudo::PseudoBasis;
use super::unimodular::rebalanced;
use crate::descent::number::model::Model;
use crate::matrix::{Matrix, NumberScalars};
use crate::{Control, Result};

/// Without being asked for, an integral form is sought up to this rank over Z. Above it the search doubles the cost of
/// the groups of the corpus, and nearly always ends in longer entries.
const CHEAP_RANK: usize = 32;

/// A model with entries of more bits than this is in a bad basis, or has long entries in every basis.
pub(crate) const SHORT_BITS: u64 = 32;

/// The basis of the same free lattice that makes the entries small.
pub(crate) fn balanced<N: NumberScalars>(model: &Model<N>, basis: Matrix<N>, control: &Control) -> Result<Matrix<N>> {
    basis.mul(&rebalanced(&model.conjugated(&basis, model.field(), control)?, control)?)
}

/// An integral form of a reduced model, if one is found without a class group and is no longer.
pub(crate) fn cheaply_integral<N: NumberScalars>(model: &Model<N>, control: &Control) -> Result<Option<Model<N>>> {
    let (field, d) = (model.field(), model.dimension());
    if model.is_integral()
        || d * field.degree() > CHEAP_RANK
        || model.bits() > SHORT_BITS
        || !trace_denominator(model)?.is_one()
    {
        return Ok(None);
    }
    let Some(hermite) = kept_lattice(model, 1, control)? else { return Ok(None) };
    let mut lattice = PseudoBasis::new(field, &hermite, control)?;
    if !lattice.normalise(control)? {
        return Ok(None);
    }
    let found = polished(model.conjugated(&balanced(model, lattice.matrix(), control)?, field, control)?);
    Ok(Some(found).filter(|found| found.bits() <= model.bits()))
}
