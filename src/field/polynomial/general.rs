//! A polynomial's field as a number field among others.

use super::linear::LinearMap;
use super::{PolynomialAutomorphism, PolynomialField};
use crate::field::{Automorphisms, Modulus, Number, NumberField, Residue};
use crate::flint::{Int, IntMatrix, word};
use crate::{Control, Result, Rng};
use rand::RngExt;
use std::sync::{Arc, PoisonError};

/// The residue map at a prime of degree 1, by the images of one field's basis.
#[derive(Clone)]
pub(crate) struct PolynomialResidue {
    field: PolynomialField,
    modulus: Modulus,
    images: Arc<[u64]>,
}

impl Residue for PolynomialResidue {
    fn modulus(&self) -> Modulus {
        self.modulus
    }
}

impl LinearMap {
    /// The values on the unit vectors of this map followed by a linear form, unless p divides the denominator.
    fn pull_back(&self, form: &[u64], modulus: Modulus) -> Option<Vec<u64>> {
        let inverse = modulus.inv(self.denominator.rem_u64(modulus.p))?;
        let term = |(c, &value): (&Int, &u64)| modulus.mul(c.rem_u64(modulus.p), value);
        let value = |i| self.matrix.row(i).iter().zip(form).map(term).fold(0, |sum, term| modulus.add(sum, term));
        Some((0..self.matrix.rows()).map(|i| modulus.mul(value(i), inverse)).collect())
    }
}

impl PolynomialField {
    /// A residue map of this field or a larger one, on this field's basis.
    fn restricted(&self, residue: &PolynomialResidue) -> Vec<u64> {
        if residue.field == *self {
            return residue.images.to_vec();
        }
        let inclusion = residue.field.inclusion(self).expect("a residue map comes from a larger field");
        inclusion.pull_back(&residue.images, residue.modulus).expect("the prime does not divide the discriminant")
    }

    /// All residue maps at a random prime that has any.
    pub(crate) fn random_residues(&self, rng: &mut Rng) -> Vec<PolynomialResidue> {
        let model = self.model();
        loop {
            let p = rng.random_range(1 << (Modulus::BITS - 1)..1 << Modulus::BITS) | 1;
            let roots = word::is_prime(p).then(|| model.roots.polynomial.simple_roots_mod(p)).flatten();
            let residue = |root: u64| {
                let modulus = Modulus::new(p);
                let powers = std::iter::successors(Some(1), |&power| Some(modulus.mul(power, root)));
                let images = model.polynomials.pull_back(&Vec::from_iter(powers.take(self.degree())), modulus)?;
                Some(PolynomialResidue { field: self.clone(), modulus, images: images.into() })
            };
            let found: Vec<_> = roots.into_iter().flatten().filter_map(residue).collect();
            if !found.is_empty() {
                return found;
            }
        }
    }

    /// The basis as integer polynomials in a generator θ, their denominator, and the coordinates of the powers of θ.
    pub(crate) fn power_tables(&self) -> (&IntMatrix, &Int, &IntMatrix) {
        (&self.model().polynomials.matrix, &self.model().polynomials.denominator, &self.model().powers)
    }
}

impl NumberField for PolynomialField {
    type Residue = PolynomialResidue;

    fn degree(&self) -> usize {
        self.degree()
    }

    fn mul_integral(&self, a: &[Int], b: &[Int]) -> Vec<Int> {
        self.model().mul(a, b)
    }

    fn multiplication_matrix(&self, a: &[Int]) -> IntMatrix {
        self.model().order.left_matrix(a)
    }

    fn is_maximal_at(&self, p: &Int) -> bool {
        !self.model().unfactored.is_divisible(&(p * p))
    }

    fn real_places(&self) -> usize {
        self.signature().0
    }

    fn embeddings(&self, bits: u64) -> IntMatrix {
        let (model, n) = (self.model(), self.degree());
        let mut best = self.shared.embeddings.lock().unwrap_or_else(PoisonError::into_inner);
        let (known, table) = match best.take().filter(|(known, _)| *known >= bits) {
            Some(known) => best.insert(known),
            None => {
                let (LinearMap { matrix, denominator, .. }, bits) = (&model.polynomials, bits + bits / 4 + 64);
                best.insert((bits, model.roots.fixed_point(matrix, denominator, bits)))
            }
        };
        IntMatrix::from_fn(n, n, |i, j| &table[(i, j)] >> (*known - bits))
    }

    fn random_residue(&self, rng: &mut Rng) -> PolynomialResidue {
        let mut all = self.random_residues(rng);
        all.swap_remove(rng.random_range(0..all.len()))
    }

    /// The result has a meaning only for this field and its subfields.
    fn residue_after(&self, residue: &PolynomialResidue, alpha: &PolynomialAutomorphism) -> PolynomialResidue {
        let (mut images, modulus) = (self.restricted(residue), residue.modulus);
        if *alpha != self.identity() {
            images =
                self.action(*alpha).pull_back(&images, modulus).expect("the prime does not divide the discriminant");
        }
        PolynomialResidue { field: self.clone(), modulus, images: images.into() }
    }

    fn evaluation(&self, residues: &[PolynomialResidue]) -> Vec<u64> {
        residues.iter().flat_map(|residue| self.restricted(residue)).collect()
    }

    fn prime_field(&self) -> Self {
        self.generated_by([])
    }

    fn is_subfield_of(&self, other: &Self) -> bool {
        self.is_subfield_of(other)
    }

    fn compositum(&self, other: &Self) -> Result<Self> {
        self.compositum(other, &Control::new())
    }

    fn intersection(&self, other: &Self) -> Self {
        self.intersection(other)
    }

    fn subfield_generated_by<'a>(&self, elements: impl IntoIterator<Item = &'a Number>) -> Self {
        self.generated_by(elements)
    }

    fn fields_above(&self, bottom: &Self, control: &Control) -> Result<Vec<Self>> {
        self.subfields_above(bottom, control)
    }

    fn coercion(&self, source: &Self) -> impl Fn(&Number) -> Option<Number> + Send + Sync + use<> {
        self.converter(source)
    }

    fn automorphisms_over(&self, subfield: &Self) -> Vec<PolynomialAutomorphism> {
        self.automorphisms_over(subfield)
    }

    fn fixed_field(&self, automorphisms: &[PolynomialAutomorphism]) -> Self {
        self.fixed_field(automorphisms).expect("the automorphisms come from this field")
    }
}
