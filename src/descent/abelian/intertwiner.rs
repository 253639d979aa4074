//! The isomorphism between two forms of an absolutely irreducible representation: (9), and the final conjugator.

use super::conjugation;
use super::model::{M, Model};
use super::monomial::Monomial;
use crate::descent::Verification;
use crate::field::{AbelianField, AbelianNumber, DivisionRing, Root};
use crate::flint::{Int, content};
use crate::matrix::spin::{Module, Standard};
use crate::matrix::{ModMatrix, reconstruct, tabulate};
use crate::{Control, Result, Rng};
use std::collections::{BTreeMap, BTreeSet};

/// An A with `source`·A = A·`target` in one component, if the two are isomorphic.
pub(super) fn matching(source: &Module, target: &Module, rng: &mut Rng) -> Option<ModMatrix> {
    let (standard, to) = target.standardise(rng).ok()?;
    Some(to.solve(&source.standard_basis(&standard)?)?.0.transpose())
}

/// One component of a model, with its standard basis.
struct Frame {
    module: Module,
    basis: ModMatrix,
    inverse: Option<ModMatrix>,
}

/// The frames of some components of a model.
struct Frames<'a> {
    field: &'a AbelianField,
    /// By the index of the automorphism.
    frames: BTreeMap<usize, Frame>,
}

impl<'a> Frames<'a> {
    /// Components that agree on the traces are isomorphic, so they share one entry of `standards`, which is filled on
    /// first use.
    fn new(
        model: &'a Model,
        automorphisms: impl Iterator<Item = u64>,
        inverted: bool,
        standards: &mut Standards<'_>,
    ) -> Option<Self> {
        let field = model.field();
        let distinct: BTreeSet<_> = automorphisms.map(|k| field.restrict_automorphism(k)).collect();
        let automorphisms = Vec::from_iter(distinct);
        let modules = model.modules(&standards.root, &automorphisms)?;
        standards.complete(&automorphisms, &modules)?;
        let bases = tabulate(modules.len(), 2 * model.dimension().pow(3) + 1000, |i| {
            let basis = modules[i].standard_basis(standards.get(automorphisms[i]))?;
            Some((if inverted { Some(basis.inverse()?) } else { None }, basis))
        });
        let frames = automorphisms.iter().zip(modules).zip(bases).map(|((&k, module), basis)| {
            basis.map(|(inverse, basis)| (field.automorphism_index(k), Frame { module, basis, inverse }))
        });
        Some(Self { field, frames: frames.collect::<Option<_>>()? })
    }

    fn get(&self, k: u64) -> &Frame {
        &self.frames[&self.field.automorphism_index(k)]
    }
}

/// The recipe for a standard basis at each embedding of the character field into one prime field.
struct Standards<'a> {
    characters: &'a AbelianField,
    root: Root,
    control: &'a Control,
    found: BTreeMap<usize, Standard>,
}

impl Standards<'_> {
    fn complete(&mut self, automorphisms: &[u64], modules: &[Module]) -> Option<()> {
        let classes = automorphisms.iter().map(|&k| self.characters.automorphism_index(k)).zip(modules);
        let missing = Vec::from_iter(BTreeMap::from_iter(classes.filter(|pair| !self.found.contains_key(&pair.0))));
        let found = tabulate(missing.len(), 4 * modules[0].dimension().pow(3) + 20_000, |i| {
            let (class, module) = missing[i];
            Some((class, module.standardise(&mut self.control.rng(self.root.modulus.p)).ok()?.0))
        });
        self.found.extend(found.into_iter().collect::<Option<Vec<_>>>()?);
        Some(())
    }

    fn get(&self, k: u64) -> &Standard {
        &self.found[&self.characters.automorphism_index(k)]
    }
}

/// Very probably an A with `source`·A = A·α(`target`), over the compositum of their fields. Both have their traces in
/// `characters`, which α fixes.
///
/// Each component matches two standard bases, which fixes A only up to a scalar. Multiplying A by one entry of its
/// inverse removes that freedom without a division, which would multiply the length of the numbers by the degree.
fn twisted(source: &Model, target: &Model, alpha: u64, characters: &AbelianField, control: &Control) -> Result<M> {
    let (field, d) = (source.field().compositum(target.field())?, source.dimension());
    let mut position = None;
    let entries = reconstruct(&field, 1, control, |prime, count| {
        let (group, modulus) = (&field.galois_group()[..count], prime.modulus);
        let mut standards = Standards { characters, root: prime.root, control, found: BTreeMap::new() };
        // The components of a conjugate are those of the model itself, in another order.
        let same = std::ptr::eq(source, target);
        let needed = group.iter().map(|k| k * alpha).chain(group.iter().copied().filter(|_| same));
        let targets = Frames::new(target, needed, true, &mut standards)?;
        let own = if same { None } else { Some(Frames::new(source, group.iter().copied(), false, &mut standards)?) };
        let pair = |k: u64| (own.as_ref().unwrap_or(&targets).get(k), targets.get(k * alpha));
        // Modules that are not isomorphic would otherwise be lifted for ever.
        let (from, to) = pair(1);
        if from.module.in_basis(&from.basis)? != to.module.in_basis(&to.basis)? {
            return None;
        }
        if position.is_none() {
            position = from.basis.solve(&to.basis)?.0.entries().iter().position(|&x| x != 0);
        }
        let (row, column) = (position? / d, position? % d);
        let component = |i: usize| {
            let (from, to) = pair(group[i]);
            let right = ModMatrix::from_fn(modulus, d, 1, |t, _| to.basis[(t, column)]);
            let entry = match &from.inverse {
                Some(inverse) => right.act(inverse.row(row))[0],
                None => from.basis.solve(&right)?.0[(row, 0)],
            };
            let mut image = ModMatrix::new(modulus, d, vec![0; d * d]);
            image.add_multiple(entry, &to.inverse.as_ref()?.mul(&from.basis).transpose());
            Some(image.into_entries())
        };
        tabulate(count, d.pow(3) + 500, component).into_iter().collect()
    })?;
    Ok(primitive(&simplified(M::from_entries(&field, d, d, entries))))
}

/// Very probably an A with `source`·A = A·`target`, for models that have their traces in `characters`.
pub(super) fn intertwiner(source: &Model, target: &Model, characters: &AbelianField, control: &Control) -> Result<M> {
    twisted(source, target, 1, characters, control)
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
    match Monomial::intertwiner(model, alpha, control) {
        Some(monomial) => Ok(monomial.matrix()),
        None => twisted(model, model, alpha, characters, control),
    }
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
    Ok(conjugation::check(source, &a, &target.generators, 1)? == Verification::Verified)
}
