//! The isomorphism between two forms of an absolutely irreducible representation: (9), and the final conjugator.

use super::model::{M, Model};
use crate::descent::{Verification, check_conjugation};
use crate::field::{AbelianField, AbelianNumber, DivisionRing};
use crate::flint::{Int, content};
use crate::matrix::{ModMatrix, reconstruct, tabulate};
use crate::{Control, Result};

/// Very probably an A with `source`·A = A·`target`, over the compositum of their fields. Both have their traces in
/// `characters`.
///
/// Each component matches two standard bases, which fixes A only up to a scalar. Multiplying A by one entry of its
/// inverse removes that freedom without a division, which would multiply the length of the numbers by the degree.
pub(super) fn intertwiner(source: &Model, target: &Model, characters: &AbelianField, control: &Control) -> Result<M> {
    let (field, d) = (source.field().compositum(target.field())?, source.dimension());
    let (group, work) = (field.galois_group(), 4 * d.pow(3) + 1000);
    let mut position = None;
    let entries = reconstruct(&field, 1, control, |prime| {
        let modules = |model: &Model| model.modules(&prime.root, model.field().galois_group());
        let (sources, targets) = (modules(source)?, modules(target)?);
        let target_group = target.field().galois_group();
        // Components that agree on the traces are isomorphic, so they share the search for a standard basis.
        let standards = tabulate(characters.degree(), work + 20_000, |class| {
            let leader = target_group.iter().position(|&k| characters.automorphism_index(k) == class)?;
            Some(targets[leader].standardise(&mut control.rng(prime.modulus.p)).ok()?.0)
        });
        let standard = |k: u64| standards[characters.automorphism_index(k)].as_ref();
        let bases = tabulate(targets.len(), work, |i| {
            let basis = targets[i].standard_basis(standard(target_group[i])?)?;
            Some((basis.inverse()?, basis))
        });
        let pair = |k: u64| {
            let from = sources[source.field().automorphism_index(k)].standard_basis(standard(k)?)?;
            Some((from, bases[target.field().automorphism_index(k)].as_ref()?))
        };
        // Modules that are not isomorphic would otherwise be lifted for ever.
        let (from, (_, to)) = pair(1)?;
        if sources[0].in_basis(&from)? != targets[0].in_basis(to)? {
            return None;
        }
        if position.is_none() {
            position = from.solve(to)?.0.entries().iter().position(|&x| x != 0);
        }
        let (row, column) = (position? / d, position? % d);
        let component = |i: usize| {
            let (from, (inverse, to)) = pair(group[i])?;
            let entry = from.solve(&ModMatrix::from_fn(prime.modulus, d, 1, |t, _| to[(t, column)]))?.0[(row, 0)];
            let mut image = ModMatrix::new(prime.modulus, d, vec![0; d * d]);
            image.add_multiple(entry, &inverse.mul(&from).transpose());
            Some(image.into_entries())
        };
        tabulate(group.len(), work, component).into_iter().collect()
    })?;
    Ok(primitive(&simplified(M::from_entries(&field, d, d, entries))))
}

/// The matrix divided by its first entry, where that is cheap to try and shortens the numbers.
fn simplified(a: M) -> M {
    let field = a.ring();
    let nonzero: Vec<_> = a.entries().iter().filter(|x| !x.is_zero()).collect();
    let cheap = field.degree() as u64 * a.bits() <= 4000;
    let Some(inverse) = nonzero.first().filter(|_| cheap).and_then(|x| field.inv(x)) else { return a };
    let size = |x: &AbelianNumber| x.numerator().iter().map(Int::bits).max().unwrap_or(0) + x.denominator().bits();
    let mut sample = nonzero.iter().rev().step_by(1 + nonzero.len() / 23);
    if sample.any(|x| size(&field.mul(x, &inverse)) > size(x) + 1) { a } else { a.scale_left(&inverse) }
}

/// The rational multiple with coprime integer coordinates.
pub(super) fn primitive(a: &M) -> M {
    let denominator = AbelianNumber::common_denominator(a.entries());
    let common = content(&Int::ZERO, a.entries().iter().flat_map(AbelianNumber::numerator));
    if common.is_zero() {
        return a.clone();
    }
    let entries = tabulate(a.entries().len(), 10 * a.ring().degree(), |k| a.entries()[k].scaled(&denominator, &common));
    M::from_entries(a.ring(), a.rows(), a.columns(), entries)
}

/// D_α with ρ·D_α = D_α·α(ρ), for an automorphism that fixes the traces.
pub(super) fn galois_intertwiner(model: &Model, alpha: u64, characters: &AbelianField, control: &Control) -> Result<M> {
    intertwiner(model, &model.try_map(|g| Ok(g.apply(&alpha)))?, characters, control)
}

/// Whether an absolutely irreducible model is equivalent to another of the same shape. `true` is proved exactly.
pub(super) fn are_equivalent(
    source: &Model,
    target: &Model,
    characters: &AbelianField,
    control: &Control,
) -> Result<bool> {
    let a = match intertwiner(source, target, characters, control) {
        Err(crate::Error::Internal(_)) => return Ok(false),
        other => other?,
    };
    let verification = check_conjugation(&source.over(a.ring())?.generators, &a, &target.over(a.ring())?.generators)?;
    Ok(verification == Verification::Verified)
}
