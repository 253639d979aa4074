//! The Galois correspondence.

use super::ambient::Layer;
use super::{GaloisAutomorphism, GaloisField, GaloisNumber};
use crate::field::{AutomorphismGroup, DivisionRing, Subgroup};
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, IntMatrix};
use crate::{Error, Result};
use std::sync::Arc;

impl GaloisField {
    /// The whole of `Q[x]/(T)`.
    pub fn whole_field(&self) -> Self {
        self.fixed_by(vec![0])
    }

    /// The subfield that these elements generate; Q if there are none.
    ///
    /// # Errors
    ///
    /// Fails if an element belongs to another field.
    pub fn subfield(&self, elements: &[GaloisNumber]) -> Result<Self> {
        if let Some(a) = elements.iter().find(|a| !self.contains(a)) {
            return Err(Error::invalid(format!("{a} does not lie in {self}")));
        }
        let subfield = self.fixed_by(self.stabiliser_of(elements));
        if let ([a], 2..) = (elements, subfield.degree()) {
            subfield.layer.generator.get_or_init(|| a.clone());
        }
        Ok(subfield)
    }

    /// All subfields, by increasing degree.
    pub fn subfields(&self) -> Vec<Self> {
        self.subfields_above(&self.fixed_by((0..self.ambient.degree()).collect()))
    }

    /// The subfield that these automorphisms fix.
    ///
    /// # Errors
    ///
    /// Fails if an automorphism belongs to another field.
    pub fn fixed_field(&self, automorphisms: &[GaloisAutomorphism]) -> Result<Self> {
        let group = AutomorphismGroup::new(self, automorphisms)?;
        let coset = |alpha: &GaloisAutomorphism| {
            let row = &self.ambient.table[alpha.0];
            self.layer.stabiliser.iter().map(|&h| row[h])
        };
        Ok(self.fixed_by(group.elements().iter().flat_map(coset).collect()))
    }

    /// Whether this field lies in another with the same T.
    pub fn is_subfield_of(&self, other: &Self) -> bool {
        self.shares_polynomial(other) && other.layer.stabiliser.iter().all(|&h| self.layer.least[h] == 0)
    }

    /// The Galois group of this field over a subfield.
    ///
    /// # Errors
    ///
    /// Fails if `subfield` is no subfield, or if the extension is not normal.
    pub fn galois_group(&self, subfield: &Self) -> Result<AutomorphismGroup<Self>> {
        if !subfield.is_subfield_of(self) {
            return Err(Error::invalid(format!("{subfield} is not a subfield of {self}")));
        }
        let mut elements = self.automorphisms();
        elements.retain(|alpha| subfield.layer.least[alpha.0] == 0);
        if elements.len() * subfield.degree() != self.degree() {
            return Err(Error::invalid(format!("{self} is not Galois over {subfield}")));
        }
        // Elements of large order first: few generators, and a single one for a cyclic group.
        let listed = AutomorphismGroup::new(self, &elements)?;
        let mut positions: Vec<_> = (0..listed.order()).collect();
        positions.sort_by_cached_key(|&x| std::cmp::Reverse(Subgroup::generated(&listed, [x]).order()));
        Ok(listed.restrict(&Subgroup::generated(&listed, positions)))
    }

    /// A small element that generates this field over Q: x for the whole field, and 1 for Q.
    #[expect(clippy::missing_panics_doc, reason = "the search has no end")]
    pub fn generator(&self) -> &GaloisNumber {
        self.layer.generator.get_or_init(|| {
            let mut generator = self.one();
            let mut stabiliser = self.ambient.degree();
            let order = |elements: &[GaloisNumber]| self.stabiliser_of(elements).len();
            let basis = self.reduced_basis();
            let alone = basis.iter().filter(|b| order(std::slice::from_ref(b)) == self.layer.stabiliser.len());
            for b in alone.take(1).chain(basis) {
                let together = order(&[generator.clone(), b.clone()]);
                if together < stabiliser {
                    // All but finitely many b + k·θ generate Q(b, θ).
                    let sums = std::iter::successors(Some(b.clone()), |sum| Some(self.add(sum, &generator)));
                    let sum = { sums }.find(|sum| order(std::slice::from_ref(sum)) == together);
                    (generator, stabiliser) = (sum.expect("the sums never end"), together);
                }
            }
            generator
        })
    }

    /// The fields between `bottom` and this one, by increasing degree.
    pub(crate) fn subfields_above(&self, bottom: &Self) -> Vec<Self> {
        let whole = self.whole_field();
        let group = whole.galois_group(bottom).expect("the whole field is Galois over each subfield");
        let position = |&h: &usize| group.position(&GaloisAutomorphism(h));
        let mut subgroups = vec![Subgroup::generated(&group, self.layer.stabiliser.iter().filter_map(position))];
        let mut next = 0;
        while let Some(lower) = subgroups.get(next).cloned() {
            for x in Subgroup::whole(&group).transversal(&group, &lower) {
                let larger = lower.with(&group, x);
                if !subgroups.contains(&larger) {
                    subgroups.push(larger);
                }
            }
            next += 1;
        }
        subgroups.sort_by_key(|subgroup| std::cmp::Reverse(subgroup.order()));
        let field =
            |subgroup: &Subgroup| self.fixed_by(subgroup.members().iter().map(|&x| group.elements()[x].0).collect());
        subgroups.iter().map(field).collect()
    }

    /// A reduced basis of the elements with integer coefficients.
    pub(super) fn reduced_basis(&self) -> &[GaloisNumber] {
        self.layer.basis.get_or_init(|| {
            let n = self.ambient.degree();
            let powers = GaloisNumber::unflatten(IntMatrix::identity(n).entries(), &Int::ONE, n);
            if self.degree() == n {
                return powers;
            }
            let conjugates = |a: &GaloisNumber| {
                let images = self.layer.stabiliser.iter().map(|&h| self.ambient.apply(h, &a.0));
                GaloisNumber(images.fold(RationalPolynomial::zero(), |sum, image| sum.add(&image)))
            };
            let traces: Vec<_> = powers.iter().map(conjugates).collect();
            let basis = IntMatrix::new(n, n, GaloisNumber::flatten(&traces, n).0).hnf().saturated().lll_basis();
            let mut basis = GaloisNumber::unflatten(basis.entries(), &Int::ONE, n);
            for b in basis.iter_mut().filter(|b| b.0.numerator().last().is_some_and(Int::is_negative)) {
                *b = self.neg(b);
            }
            basis
        })
    }

    pub(crate) fn shares_polynomial(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.ambient, &other.ambient) || self.modulus() == other.modulus()
    }

    pub(super) fn stabiliser_of(&self, elements: &[GaloisNumber]) -> Vec<usize> {
        (0..self.ambient.degree()).filter(|&h| elements.iter().all(|a| self.ambient.apply(h, &a.0) == a.0)).collect()
    }

    fn fixed_by(&self, mut stabiliser: Vec<usize>) -> Self {
        stabiliser.sort_unstable();
        Self { ambient: self.ambient.clone(), layer: Arc::new(Layer::new(&self.ambient, stabiliser)) }
    }
}
