//! The indecomposable module over a field F that lies under an indecomposable module over a larger one.
//!
//! Restriction of scalars gives a multiple of it. The descent comes first and makes that multiple small, often 1.

use super::isomorphism::{Effort, embedding};
use super::stable::{conjugate, is_galois, is_stable};
use super::summand::{Shape, Summand};
use crate::cocycle::Semilinear;
use crate::descent::number::job::Job;
use crate::descent::number::kind::Kind;
use crate::descent::number::model::Model;
use crate::descent::number::{reduce::reduce, tower};
use crate::descent::{Descent, Options};
use crate::flint::Int;
use crate::matrix::Matrix;
use crate::{Control, Error, Result};

/// A step lengthens the entries, so entries of more bits than this are shortened first…
const LONG_ENTRIES: u64 = 24;

/// …if the lattice has at most this rank over Z.
const CHEAP_RANK: usize = 64;

/// A form of a summand over a field whose compositum with `field` is as small as could be found. Also tells whether no
/// smaller one holds the field of moduli, in which case restriction of scalars gives an indecomposable module.
pub(super) fn lowered<N: Kind>(part: &Summand<N>, field: &N, control: &Control) -> Result<(Model<N>, bool)> {
    let model = part.model.clone().over_entries_field()?;
    match part.shape {
        Shape::Relative => Ok((model, false)),
        _ if model.field().is_subfield_of(field) => Ok((model, true)),
        Shape::AbsolutelyIrreducible => irreducible(model, field, control),
        Shape::AbsolutelyIndecomposable => indecomposable(model, field, control),
    }
}

fn irreducible<N: Kind>(model: Model<N>, field: &N, control: &Control) -> Result<(Model<N>, bool)> {
    let job =
        Job { characters: N::character_field(&model, control)?, input: model, options: &Options::default(), control };
    let (verdict, is_split) = match job.descend_to(field.compositum(&job.characters)?)? {
        Descent::Impossible(refusal) => match refusal.suggestion {
            Some(larger) => (job.descend_to(larger)?, false),
            None => return Ok((job.input, false)),
        },
        written => (written, true),
    };
    let Descent::Written(written) = verdict else { return Err(Error::internal("a suggested field does not work")) };
    Ok((Model { generators: written.generators }.over_entries_field()?, is_split))
}

fn indecomposable<N: Kind>(model: Model<N>, field: &N, control: &Control) -> Result<(Model<N>, bool)> {
    let (own, top) = (model.field(), model.field().compositum(field)?);
    if !is_galois(own, field)? {
        return Ok((model, false));
    }
    let mut moduli = own.clone();
    for candidate in own.fields_above(&own.intersection(field), control)? {
        if is_stable(&model, &candidate, control)? {
            moduli = candidate;
            break;
        }
    }
    let base = moduli.compositum(field)?;
    let job = Job { input: model.clone(), characters: moduli, options: &Options::default(), control };
    for target in top.fields_above(&base, control)? {
        if let Some(form) = down_to(&job, &target)? {
            return Ok((form, target.degree() == base.degree()));
        }
    }
    Ok((model, false))
}

/// The tower of cyclic steps for an absolutely indecomposable module; `None` if a place forbids one.
fn down_to<N: Kind>(job: &Job<N>, target: &N) -> Result<Option<Model<N>>> {
    let mut model = job.input.clone();
    while !model.field().is_subfield_of(target) {
        if model.dimension() * model.field().degree() <= CHEAP_RANK && model.bits() > LONG_ENTRIES {
            model = reduce(model, job.control)?;
        }
        let lift = |model: &Model<N>, alpha: &N::Automorphism| scalar_lift(model, alpha, job.control);
        let Some(next) = tower::step_with(job, model, target, lift)? else { return Ok(None) };
        model = next.over_entries_field()?;
    }
    Ok(Some(model))
}

/// An intertwiner D with the conjugate under α, such that the power of D∘α that is linear is a scalar.
///
/// For any intertwiner that power is λ·(1 + n) with a nilpotent n, and the binomial series gives a root of 1 + n.
fn scalar_lift<N: Kind>(model: &Model<N>, alpha: &N::Automorphism, control: &Control) -> Result<Matrix<N>> {
    let (field, d, m) = (model.field(), model.dimension(), model.field().automorphism_order(alpha));
    let lift = Semilinear::new(embedding(&conjugate(model, alpha), model, Effort::Short, control)?, alpha.clone());
    let power = lift.pow(m as usize).matrix;
    let scale = field.inv(&power.trace().scaled(&Int::ONE, &Int::from(d as u64)));
    let scale = scale.ok_or_else(|| Error::internal("an intertwiner is singular"))?;
    let nilpotent = power.scale_left(&scale).sub(&Matrix::identity(field, d))?;
    let (mut term, mut sum) = (lift.matrix.clone(), lift.matrix);
    for k in 1..d as u64 {
        let ratio = field.fraction(&-Int::from(1 + m * (k - 1)), &Int::from(m * k));
        term = nilpotent.mul(&term)?.scale_left(&ratio);
        if term.is_zero() {
            break;
        }
        sum = sum.add(&term)?;
    }
    Ok(sum.primitive())
}
