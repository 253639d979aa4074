//! Small entries: a basis of short vectors in an invariant lattice, for a length that the generators distort little.
//!
//! Floating point only chooses the basis. The new matrices are computed exactly, and kept only if they are smaller.

mod basis;
mod fixed;
mod form;
mod free;
mod greedy;
mod lattice;
mod multiple;
mod places;
mod pseudo;
mod radius;
mod real;
mod seysen;
mod unimodular;

use super::model::Model;
use crate::field::Number;
use crate::flint::Int;
use crate::lattice::{Strength, reduce_integer};
use crate::matrix::{Matrix, NumberScalars};
use crate::{Control, Error, Result, Undecided};
pub(crate) use fixed::short_fixed_basis;
pub(crate) use free::{SHORT_BITS, balanced, cheaply_integral};
pub(crate) use lattice::{columns_of, kept_lattice, rows_of};
pub(crate) use multiple::{short_multiple, shortest_scalar};
use places::Places;
pub(crate) use pseudo::PseudoBasis;

/// Entries of so many bits are left as they are.
const SMALL_ENOUGH: u64 = 2;

/// From this rank over Z on, a round is the main cost of a descent.
const HIGH_RANK: usize = 48;

/// The rounds at most. On the corpus nearly all the gain comes in the first three.
const ROUNDS: u64 = 8;

/// The word operations that the default effort allows: about half a minute on one core of 2021.
const WORK: u64 = 100_000_000_000;

/// Where eigenvalues or the traces' denominators have more bits, entries stay long whatever the basis.
const INTRINSIC_BITS: u64 = 32;

/// The block size of the rounds after the first. LLL falls further behind as the rank grows, so high ranks get more.
const BLOCK: usize = 10;
const WIDE_BLOCK: usize = 20;
const WIDE_RANK: usize = 64;

/// What reduction lowers, most important first: denominators over Q, the largest entry, the sum of all lengths.
fn size<N: NumberScalars>(model: &Model<N>, integrable: bool) -> (bool, u64, u64) {
    let entries = || model.generators.iter().flat_map(Matrix::entries);
    let length = |x: &Number| x.numerator().iter().map(Int::bits).sum::<u64>() + 4 * (x.denominator().bits() - 1);
    (integrable && !entries().all(Number::is_integral), model.bits(), entries().map(length).sum())
}

/// A form over the same field with entries as small as could be found.
pub(crate) fn reduce<N: NumberScalars>(mut model: Model<N>, control: &Control) -> Result<Model<N>> {
    improve(&mut model, control)?;
    Ok(model)
}

/// The operations of one round apart from lattice reduction, which counts its own: the invariant lattice, the forms,
/// the choice of a basis over the field, and the new matrices.
fn fixed_work<N: NumberScalars>(model: &Model<N>) -> u64 {
    let (d, f, words) = (model.dimension() as f64, model.field().degree() as f64, 1.0 + model.bits() as f64 / 64.0);
    let choice = if f > 1.0 { d } else { 0.0 };
    ((d * f).powi(3) * (choice + 20.0 * words) + 300.0 * d.powi(3) * f) as u64
}

/// Replaces a form by ever smaller ones. After an error, such as the end of the time, it is the best so far.
///
/// Tells whether it ended by itself, and not at the bound that the effort sets on its work.
pub(crate) fn improve<N: NumberScalars>(best: &mut Model<N>, control: &Control) -> Result<bool> {
    let control = control.with_allowance(WORK);
    match improve_by_rounds(best, &control) {
        Err(Error::Undecided(Undecided::Limit(_))) if control.is_spent() => Ok(false),
        outcome => {
            outcome?;
            *best = greedy::polished(best.clone());
            Ok(true)
        }
    }
}

fn improve_by_rounds<N: NumberScalars>(best: &mut Model<N>, control: &Control) -> Result<()> {
    let model = best.clone();
    let (field, d) = (model.field().clone(), model.dimension());
    // Over a larger field than Q, what reduction reaches at a high rank grows with the dimension.
    let rank = d * field.degree();
    let enough = if field.degree() > 1 && rank >= HIGH_RANK {
        SMALL_ENOUGH.max((rank / 6).min(d * d / 20) as u64 / u64::from(control.effort().max(1)))
    } else {
        SMALL_ENOUGH
    };
    if field.degree() > 1 && model.bits() <= enough {
        return Ok(());
    }
    let scale = lattice::trace_denominator(&model)?;
    let size = |model: &Model<N>| size(model, field.degree() == 1 && scale.is_one());
    let done = |model: &Model<N>| d == 1 || size(model) < (false, enough + 1, 0);
    let Some(places) = Some(&field).filter(|_| !done(&model)).and_then(Places::new) else { return Ok(()) };
    control.spend(fixed_work(&model))?;
    control.report("making entries small", 0, None);
    let reduction = Reduction { places, radii: radius::radii(&model, control)?, scale: &scale, control };
    let intrinsic = reduction.radii.iter().fold(scale.bits(), |most, &radius| most.max(radius));
    let (mut current, mut failures, mut was_fine) = (model, 0, false);
    for round in 0..ROUNDS {
        control.report("making entries small", round, None);
        let Some((next, fine)) = reduction.round(&current, round, was_fine)? else { break };
        let (old, new) = (size(best), size(&next));
        if new < old {
            *best = next.clone();
        }
        failures = if (new.0, new.1) < (old.0, old.1) { 0 } else { failures + 1 };
        // A round takes the fourth power of the rank, so high ranks get fewer.
        let patience = if rank >= HIGH_RANK || !fine || intrinsic > INTRINSIC_BITS { 1 } else { 2 };
        if done(best) || failures >= patience {
            break;
        }
        control.spend(fixed_work(&next))?;
        (current, was_fine) = (next, fine);
    }
    Ok(())
}

/// What the rounds share.
struct Reduction<'a, N: NumberScalars> {
    places: Places<N>,
    radii: Vec<u64>,
    scale: &'a Int,
    control: &'a Control,
}

impl<N: NumberScalars> Reduction<'_, N> {
    /// Finds an invariant lattice, reduces it for the invariant form, and returns the model in a short basis.
    ///
    /// Also tells whether doubles sufficed for the form. Once they have, the coarser exact length is no gain.
    fn round(&self, model: &Model<N>, round: u64, was_fine: bool) -> Result<Option<(Model<N>, bool)>> {
        let Self { ref places, ref radii, scale, control } = *self;
        let (tame, mut rng) = (radius::tamed(model, radii), control.numbered_stream("reduction", round));
        let in_basis = |model: &Model<N>, basis: &Matrix<N>| model.conjugated(basis, model.field(), control);
        let lattice = || lattice::invariant_lattice(model, scale, control);
        let Some(embedding) = form::invariant_embedding(&tame, places, &rng) else {
            if was_fine {
                return Ok(None);
            }
            let Some(embedding) = form::word_embedding(&tame, &mut rng)? else { return Ok(None) };
            let lattice = lattice()?;
            let reduced = reduce_integer(&lattice.mul(&embedding), Strength::Lll, control)?;
            let basis = basis::first_independent(model, &reduced.transform.mul(&lattice));
            return basis
                .map(|basis| Ok((in_basis(model, &lattice::columns_of(model.field(), &basis))?, false)))
                .transpose();
        };
        let (lattice, block) = (lattice()?, if embedding.rows() > WIDE_RANK { WIDE_BLOCK } else { BLOCK });
        let strength = if round == 0 { Strength::Lll } else { Strength::Bkz(block) };
        let reduced = reduce_integer(&lattice.mul(&embedding), strength, control)?;
        let chosen = basis::orthogonal(model, reduced.transform.mul(&lattice), &reduced.basis, control)?;
        let Some((basis, images)) = chosen else { return Ok(None) };
        let basis = lattice::columns_of(model.field(), &basis);
        let balanced = seysen::balance(places, &images).map(|change| basis.mul(&change)).transpose()?;
        let next = in_basis(model, &balanced.unwrap_or(basis))?;
        let change = seysen::polish(places, &radius::tamed(&next, radii), control)?;
        let polished = change.map(|change| in_basis(&next, &change)).transpose()?;
        Ok(Some((polished.filter(|polished| polished.bits() <= next.bits()).unwrap_or(next), true)))
    }
}
