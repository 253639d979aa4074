//! Matrices over any number field, and their components modulo primes.

use super::multimodular::{Images, evaluate, tabulate};
use super::{Matrix, ModMatrix, Scalars, lifting};
use crate::field::{Modulus, Number, NumberField, Residue};
use crate::flint::{Int, content};
use crate::{Control, Error, Result};
use std::hash::BuildHasher;

/// From this degree on, the intertwiners of the corpus are scaled faster modulo primes than entry by entry.
const MODULAR_DEGREE: usize = 16;

/// For each residue map, the images of the same list of numbers; `None` if the prime is of no use.
pub(crate) type Components = Option<Vec<Vec<u64>>>;

/// A number field that matrices are computed over by way of primes. The defaults need no prime that splits completely.
pub(crate) trait NumberScalars: NumberField + Scalars {
    /// Very probably the numbers of this field whose images `components` computes; a verdict must still check them.
    ///
    /// The residue maps are defined on `source` too.
    fn reconstruct(
        &self,
        source: &Self,
        control: &Control,
        components: impl FnMut(&[Self::Residue]) -> Components,
    ) -> Result<Vec<Number>> {
        lifting::by_lattice(self, &self.compositum(source)?, control, components)
    }

    /// A prime, and the images of the basis under one residue map there. Each index gives another, always the same.
    fn fixed_residue(&self, index: usize) -> (Modulus, Vec<u64>) {
        let residue = self.random_residue(&mut Control::new().numbered_stream("fixed residues", index as u64));
        (residue.modulus(), self.evaluation(&[residue]))
    }

    /// A number that two residue maps at one prime share if they agree on this field, and very probably only then.
    fn residue_class(&self, residue: &Self::Residue) -> u64 {
        rustc_hash::FxBuildHasher.hash_one(self.evaluation(std::slice::from_ref(residue)))
    }

    /// Whether `left[i]`·A = A·α(`right[i]`) for all i has a proof that is cheaper than the products. The matrices are
    /// square, of one size, and lie over subfields of this field. `false` proves nothing.
    fn proves_intertwining(
        &self,
        _left: &[Matrix<Self>],
        _a: &Matrix<Self>,
        _right: &[Matrix<Self>],
        _alpha: &Self::Automorphism,
    ) -> bool {
        false
    }
}

#[expect(private_bounds, reason = "these methods are private too")]
impl<N: NumberScalars> Matrix<N> {
    /// The image for each row of an evaluation table; `None` if the prime divides a denominator.
    pub(crate) fn images(&self, modulus: Modulus, table: &[u64]) -> Option<Vec<ModMatrix>> {
        let (images, count) = (self.evaluate(modulus, table)?, table.len() / self.ring().degree());
        Some(tabulate(count, self.entries().len(), |i| images.component(i, self.columns())))
    }

    /// The same, not yet gathered into matrices.
    pub(crate) fn evaluate(&self, modulus: Modulus, table: &[u64]) -> Option<Images> {
        evaluate(self.entries(), modulus, table, self.ring().degree())
    }

    /// The image under each of some residue maps at one prime; `None` if the prime divides a denominator.
    pub(crate) fn residues(&self, residues: &[N::Residue]) -> Option<Vec<ModMatrix>> {
        self.images(residues.first()?.modulus(), &self.ring().evaluation(residues))
    }

    /// The image under one of the field's [fixed residue maps](NumberScalars::fixed_residue).
    pub(crate) fn fixed_image(&self, index: usize) -> Option<ModMatrix> {
        let (modulus, table) = self.ring().fixed_residue(index);
        self.images(modulus, &table)?.pop()
    }

    /// A rank can only drop modulo a prime, so `true` is a proof.
    pub(crate) fn has_full_rank_modulo_p(&self) -> bool {
        let full = |index| self.fixed_image(index).is_some_and(|image| image.rank() == self.rows().min(self.columns()));
        self.entries().is_empty() || (0..2).any(full)
    }

    /// The same matrix over another field, if its entries lie there.
    pub(crate) fn coerced(&self, field: &N) -> Option<Self> {
        if field == self.ring() {
            return Some(self.clone());
        }
        let (coerce, work) = (field.coercion(self.ring()), 20 * field.degree().max(self.ring().degree()));
        let entries = tabulate(self.entries().len(), work, |k| coerce(&self.entries()[k]));
        Some(Self::from_entries(field, self.rows(), self.columns(), entries.into_iter().collect::<Option<_>>()?))
    }

    /// The same matrix over another field that is known to hold its entries.
    pub(crate) fn moved(&self, field: &N) -> Result<Self> {
        self.coerced(field).ok_or_else(|| Error::internal(format!("a matrix does not lie over {field}")))
    }

    /// The length in bits of the largest numerator or denominator.
    pub(crate) fn bits(&self) -> u64 {
        let lengths = tabulate(self.entries().len(), self.ring().degree(), |k| self.entries()[k].bits());
        lengths.into_iter().max().unwrap_or(0)
    }

    /// Very probably the multiple by a number. In a high degree it costs what its own length does, however long x is.
    pub(crate) fn probable_multiple(&self, x: &Number, control: &Control) -> Result<Self> {
        let (field, factor) = (self.ring(), Self::scalar(self.ring(), 1, x));
        if field.degree() < MODULAR_DEGREE {
            let work = field.degree().pow(2) * (4 + x.bits() as usize / 16);
            let entries = tabulate(self.entries().len(), work, |k| field.mul(x, &self.entries()[k]));
            return Ok(Self::from_entries(field, self.rows(), self.columns(), entries));
        }
        let entries = field.reconstruct(field, control, |residues| {
            let scaled =
                |(a, x): (ModMatrix, ModMatrix)| a.entries().iter().map(|&y| a.modulus.mul(y, x[(0, 0)])).collect();
            Some(self.residues(residues)?.into_iter().zip(factor.residues(residues)?).map(scaled).collect())
        })?;
        Ok(Self::from_entries(field, self.rows(), self.columns(), entries))
    }

    /// The rational multiple with coprime integer coordinates.
    pub(crate) fn primitive(&self) -> Self {
        let denominator = Number::common_denominator(self.entries());
        let common = content(&Int::ZERO, self.entries().iter().flat_map(Number::numerator));
        if common.is_zero() {
            return self.clone();
        }
        let scaled = |k: usize| self.entries()[k].scaled(&denominator, &common);
        let entries = tabulate(self.entries().len(), 10 * self.ring().degree(), scaled);
        Self::from_entries(self.ring(), self.rows(), self.columns(), entries)
    }

    /// Very probably the determinant of an invertible matrix.
    pub(crate) fn probable_det(&self, control: &Control) -> Result<Number> {
        let det = |x: &ModMatrix| Some(vec![x.solve(&ModMatrix::new(x.modulus, 0, Vec::new()))?.1]);
        let components = |residues: &[N::Residue]| self.residues(residues)?.iter().map(det).collect();
        Ok(self.ring().reconstruct(self.ring(), control, components)?.swap_remove(0))
    }
}

/// The least field that holds `start` and the rings of the matrices.
pub(crate) fn common_field<'a, N: NumberScalars>(
    start: &N,
    matrices: impl IntoIterator<Item = &'a Matrix<N>>,
) -> Result<N> {
    matrices.into_iter().try_fold(start.clone(), |field, matrix| field.compositum(matrix.ring()))
}
