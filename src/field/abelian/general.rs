//! An abelian field as a number field among others.

use super::{AbelianField, Inclusion, Root};
use crate::field::{Modulus, Number, NumberField, Residue};
use crate::flint::{Int, IntMatrix};
use crate::{Control, Result, Rng};

/// The map that applies ζ ↦ ζ^`automorphism` and then reads roots of unity as powers of `root`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AbelianResidue {
    pub root: Root,
    pub automorphism: u64,
}

impl Residue for AbelianResidue {
    fn modulus(&self) -> Modulus {
        self.root.modulus
    }
}

impl Root {
    /// The residue map that follows each of these automorphisms.
    pub fn residues(&self, automorphisms: &[u64]) -> Vec<AbelianResidue> {
        automorphisms.iter().map(|&automorphism| AbelianResidue { root: *self, automorphism }).collect()
    }
}

impl NumberField for AbelianField {
    type Residue = AbelianResidue;

    fn degree(&self) -> usize {
        self.degree()
    }

    fn mul_integral(&self, a: &[Int], b: &[Int]) -> Vec<Int> {
        self.mul_integral(a, b)
    }

    fn real_places(&self) -> usize {
        if self.is_real() { self.degree() } else { 0 }
    }

    fn embeddings(&self, bits: u64) -> IntMatrix {
        self.fixed_point_table(bits)
    }

    fn random_residue(&self, rng: &mut Rng) -> AbelianResidue {
        AbelianResidue { root: Root::random(self.conductor(), rng), automorphism: 1 }
    }

    /// The result has a meaning only for this field and its subfields.
    fn residue_after(&self, residue: &AbelianResidue, alpha: &u64) -> AbelianResidue {
        AbelianResidue {
            automorphism: crate::field::Automorphisms::compose(self, &residue.automorphism, alpha),
            ..*residue
        }
    }

    fn evaluation(&self, residues: &[AbelianResidue]) -> Vec<u64> {
        let automorphisms: Vec<_> = residues.iter().map(|residue| residue.automorphism).collect();
        residues.first().map_or_else(Vec::new, |first| first.root.evaluation(self, &automorphisms))
    }

    fn prime_field(&self) -> Self {
        Self::rationals()
    }

    fn is_subfield_of(&self, other: &Self) -> bool {
        self.is_subfield_of(other)
    }

    fn compositum(&self, other: &Self) -> Result<Self> {
        self.compositum(other)
    }

    fn intersection(&self, other: &Self) -> Self {
        self.intersection(other)
    }

    fn subfield_generated_by<'a>(&self, elements: impl IntoIterator<Item = &'a Number>) -> Self {
        self.subfield_generated_by(elements)
    }

    fn fields_above(&self, bottom: &Self, _: &Control) -> Result<Vec<Self>> {
        Ok(self.subgroups(&self.automorphisms_over(bottom)).iter().map(|group| self.fixed_field(group)).collect())
    }

    fn coercion(&self, source: &Self) -> impl Fn(&Number) -> Option<Number> + Send + Sync + use<> {
        let common = self.intersection(source);
        let into =
            |field: &Self| Some(field).filter(|field| **field != common).and_then(|f| Inclusion::new(&common, f).ok());
        let (down, up) = (into(source), into(self));
        move |x| match (&down, &up) {
            (None, None) => Some(x.clone()),
            (None, Some(up)) => Some(up.embed(x)),
            (Some(down), None) => down.restrict(x),
            (Some(down), Some(up)) => Some(up.embed(&down.restrict(x)?)),
        }
    }

    fn automorphisms_over(&self, subfield: &Self) -> Vec<u64> {
        self.automorphisms_over(subfield)
    }

    fn fixed_field(&self, automorphisms: &[u64]) -> Self {
        self.fixed_field(automorphisms)
    }

    fn automorphism_power(&self, alpha: u64, exponent: u64) -> u64 {
        self.automorphism_power(alpha, exponent)
    }
}
