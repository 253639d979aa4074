//! Small entries: a basis of short vectors in an invariant lattice, for a length that the generators distort little.
//!
//! Floating point only chooses the basis. The new matrices are computed exactly, and kept only if they are smaller.

mod basis;
mod form;
mod lattice;
mod real;

use super::model::{M, Model};
use crate::arithmetic::lattice::{Strength, reduce_integer};
use crate::field::AbelianNumber;
use crate::flint::{Int, IntMatrix};
use crate::{Control, Result};

/// Entries of so many bits are left as they are.
const SMALL_ENOUGH: u64 = 2;

/// What reduction lowers, most important first: denominators over Q, the largest entry, the sum of all lengths.
fn size(model: &Model, integrable: bool) -> (bool, u64, u64) {
    let entries = || model.generators.iter().flat_map(M::entries);
    let length =
        |x: &AbelianNumber| x.numerator().iter().map(Int::bits).sum::<u64>() + 4 * (x.denominator().bits() - 1);
    (integrable && !entries().all(AbelianNumber::is_integral), model.bits(), entries().map(length).sum())
}

/// A form over the same field with entries as small as could be found.
pub(super) fn reduce(model: Model, control: &Control) -> Result<Model> {
    let scale = lattice::trace_denominator(&model)?;
    let integrable = model.field().degree() == 1 && scale.is_one();
    let done = |model: &Model| size(model, integrable) < (false, SMALL_ENOUGH + 1, 0);
    let mut best = model;
    let mut current = best.clone();
    let mut failures = 0;
    for round in 0..8 {
        if done(&best) || best.dimension() == 1 {
            break;
        }
        control.report("making entries small", round, None);
        let Some(next) = improve(&current, &scale, round, control)? else { break };
        let (old, new) = (size(&best, integrable), size(&next, integrable));
        if std::env::var("H90").is_ok() {
            eprintln!("round {round} rank {} {old:?} -> {new:?}", best.dimension() * best.field().degree());
        }
        if new < old {
            best = next.clone();
        }
        failures = if (new.0, new.1) < (old.0, old.1) { 0 } else { failures + 1 };
        let patience = if best.dimension() * best.field().degree() > 100 { 1 } else { 2 };
        if failures >= patience || (patience == 1 && new.1 <= 16) {
            break;
        }
        current = next;
    }
    Ok(best)
}

/// One round: lattice, length, reduction, basis.
fn improve(model: &Model, scale: &Int, round: u64, control: &Control) -> Result<Option<Model>> {
    let mut rng = control.rng(5 + round);
    let lattice = lattice::invariant_lattice(model, scale, control)?;
    let basis = match form::invariant_embedding(model, &mut rng) {
        Some(embedding) => {
            let strength = if round == 0 { Strength::Lll } else { Strength::Bkz(10) };
            let reduced = reduce_integer(&lattice.mul(&embedding), strength, control)?;
            basis::orthogonal(model, reduced.transform.mul(&lattice), &reduced.basis, control)?
        }
        None => {
            let Some(embedding) = form::word_embedding(model, &mut rng)? else { return Ok(None) };
            let reduced = reduce_integer(&lattice.mul(&embedding), Strength::Lll, control)?;
            basis::first_independent(model, &reduced.transform.mul(&lattice))
        }
    };
    basis.map(|basis| model.conjugated(&columns(model, &basis), model.field(), control)).transpose()
}

/// The matrix whose columns have these rows as coordinates over Z.
fn columns(model: &Model, rows: &IntMatrix) -> M {
    let f = model.field().degree();
    M::from_fn(model.field(), model.dimension(), rows.rows(), |i, j| {
        AbelianNumber::integral(rows.row(j)[i * f..][..f].to_vec())
    })
}
