//! The isomorphism between two forms of an absolutely irreducible representation: (9), and the final conjugator.

use super::model::Model;
use crate::field::{Number, Residue};
use crate::flint::Int;
use crate::matrix::{Matrix, ModMatrix, NumberScalars, tabulate};
use crate::module::{Module, Standard};
use crate::{Control, Result, Rng};
use std::collections::BTreeMap;

/// Division by an entry is tried while the degree times the length of the entries, in bits, is at most this.
const CHEAP_DIVISION: u64 = 4000;

/// The entries that are sampled to see whether a division shortens the numbers.
const SAMPLE: usize = 23;

/// An A with `source`·A = A·`target` in one component, if the two are isomorphic.
pub(crate) fn matching(source: &Module, target: &Module, rng: &mut Rng) -> Option<ModMatrix> {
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
struct Frames<'a, N> {
    field: &'a N,
    /// By the class of the residue map on that field.
    frames: BTreeMap<u64, Frame>,
}

impl<'a, N: NumberScalars> Frames<'a, N> {
    /// Components that agree on the traces are isomorphic, so they share one entry of `standards`, which is filled on
    /// first use.
    fn new<'r>(
        model: &'a Model<N>,
        residues: impl Iterator<Item = &'r N::Residue>,
        inverted: bool,
        standards: &mut Standards<'_, N>,
    ) -> Option<Self> {
        let field = model.field();
        let distinct: BTreeMap<_, _> =
            residues.map(|residue| (field.residue_class(residue), residue.clone())).collect();
        let (classes, residues): (Vec<_>, Vec<_>) = distinct.into_iter().unzip();
        let modules = model.modules(&residues)?;
        standards.complete(&residues, &modules)?;
        let bases = tabulate(modules.len(), 2 * model.dimension().pow(3) + 1000, |i| {
            let basis = modules[i].standard_basis(standards.get(&residues[i]))?;
            Some((if inverted { Some(basis.inverse()?) } else { None }, basis))
        });
        let frames =
            classes.into_iter().zip(modules).zip(bases).map(|((class, module), basis)| {
                basis.map(|(inverse, basis)| (class, Frame { module, basis, inverse }))
            });
        Some(Self { field, frames: frames.collect::<Option<_>>()? })
    }

    fn get(&self, residue: &N::Residue) -> &Frame {
        &self.frames[&self.field.residue_class(residue)]
    }
}

/// The recipe for a standard basis at each residue map of the character field, at one prime.
struct Standards<'a, N> {
    characters: &'a N,
    control: &'a Control,
    found: BTreeMap<u64, Standard>,
}

impl<N: NumberScalars> Standards<'_, N> {
    fn complete(&mut self, residues: &[N::Residue], modules: &[Module]) -> Option<()> {
        let classes = residues.iter().map(|residue| self.characters.residue_class(residue)).zip(modules);
        let missing = Vec::from_iter(BTreeMap::from_iter(classes.filter(|pair| !self.found.contains_key(&pair.0))));
        let found = tabulate(missing.len(), 4 * modules[0].dimension().pow(3) + 20_000, |i| {
            let (class, module) = missing[i];
            let mut rng = self.control.numbered_stream("standard bases", module.modulus().p);
            Some((class, module.standardise(&mut rng).ok()?.0))
        });
        self.found.extend(found.into_iter().collect::<Option<Vec<_>>>()?);
        Some(())
    }

    fn get(&self, residue: &N::Residue) -> &Standard {
        &self.found[&self.characters.residue_class(residue)]
    }
}

/// Very probably an A with `source`·A = A·α(`target`), over the compositum of their fields. Both have their traces in
/// `characters`, which α fixes.
///
/// Each component matches two standard bases, which fixes A only up to a scalar. Multiplying A by one entry of its
/// inverse removes that freedom without a division, which would multiply the length of the numbers by the degree.
pub(crate) fn twisted<N: NumberScalars>(
    source: &Model<N>,
    target: &Model<N>,
    alpha: &N::Automorphism,
    characters: &N,
    control: &Control,
) -> Result<Matrix<N>> {
    let (field, d) = (source.field().compositum(target.field())?, source.dimension());
    let mut position = None;
    let entries = field.reconstruct(&field, control, |residues| {
        let modulus = residues[0].modulus();
        let turned: Vec<_> = residues.iter().map(|residue| field.residue_after(residue, alpha)).collect();
        let mut standards = Standards { characters, control, found: BTreeMap::new() };
        // The components of a conjugate are those of the model itself, in another order.
        let same = std::ptr::eq(source, target);
        let targets = Frames::new(target, turned.iter().chain(residues.iter().filter(|_| same)), true, &mut standards)?;
        let own = if same { None } else { Some(Frames::new(source, residues.iter(), false, &mut standards)?) };
        let pair = |i: usize| (own.as_ref().unwrap_or(&targets).get(&residues[i]), targets.get(&turned[i]));
        // Modules that are not isomorphic would otherwise be lifted for ever.
        let (from, to) = pair(0);
        if from.module.in_basis(&from.basis)? != to.module.in_basis(&to.basis)? {
            return None;
        }
        if position.is_none() {
            position = from.basis.solve(&to.basis)?.0.entries().iter().position(|&x| x != 0);
        }
        let (row, column) = (position? / d, position? % d);
        let component = |i: usize| {
            let (from, to) = pair(i);
            let right = ModMatrix::from_fn(modulus, d, 1, |t, _| to.basis[(t, column)]);
            let entry = match &from.inverse {
                Some(inverse) => right.act(inverse.row(row))[0],
                None => from.basis.solve(&right)?.0[(row, 0)],
            };
            let mut image = ModMatrix::new(modulus, d, vec![0; d * d]);
            image.add_multiple(entry, &to.inverse.as_ref()?.mul(&from.basis).transpose());
            Some(image.into_entries())
        };
        tabulate(residues.len(), d.pow(3) + 500, component).into_iter().collect()
    })?;
    Ok(simplified(Matrix::from_entries(&field, d, d, entries), control)?.primitive())
}

/// Very probably an A with `source`·A = A·`target`, for models that have their traces in `characters`.
pub(crate) fn intertwiner<N: NumberScalars>(
    source: &Model<N>,
    target: &Model<N>,
    characters: &N,
    control: &Control,
) -> Result<Matrix<N>> {
    twisted(source, target, &source.field().compositum(target.field())?.identity(), characters, control)
}

/// The matrix divided by its first entry, where that is cheap to try and shortens the numbers.
fn simplified<N: NumberScalars>(a: Matrix<N>, control: &Control) -> Result<Matrix<N>> {
    let field = a.ring();
    let nonzero: Vec<_> = a.entries().iter().filter(|x| !x.is_zero()).collect();
    let cheap = field.degree() as u64 * a.bits() <= CHEAP_DIVISION;
    let Some(inverse) = nonzero.first().filter(|_| cheap).and_then(|x| field.inv(x)) else { return Ok(a) };
    let size = |x: &Number| x.numerator().iter().map(Int::bits).max().unwrap_or(0) + x.denominator().bits();
    let mut sample = nonzero.iter().rev().step_by(1 + nonzero.len() / SAMPLE);
    if sample.any(|x| size(&field.mul(x, &inverse)) > size(x) + 1) {
        Ok(a)
    } else {
        a.probable_multiple(&inverse, control)
    }
}
