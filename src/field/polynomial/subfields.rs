//! Subfields, as subspaces that are closed under products.

use super::PolynomialField;
use super::field::Shared;
use super::linear::{LinearMap, integer_kernel, saturation, span_modulo_prime};
use super::model::{Draft, Model, monic};
use super::places::ComplexRoots;
use super::reduction::small_generator;
use crate::field::order::combination;
use crate::field::{DivisionRing, Number};
use crate::flint::{Int, IntMatrix};
use crate::{Control, Error, Result};
use std::sync::{Arc, PoisonError};

/// A field with more subfields than this does not list them.
const MAX_SUBFIELDS: usize = 4096;

fn stacked(a: &IntMatrix, b: &IntMatrix) -> IntMatrix {
    IntMatrix::new(a.rows() + b.rows(), a.columns(), [a.entries(), b.entries()].concat())
}

/// The integer vectors in both row spaces.
fn meet(a: &IntMatrix, b: &IntMatrix) -> IntMatrix {
    integer_kernel(&stacked(&a.nullspace(), &b.nullspace()))
}

impl PolynomialField {
    /// The subfield that these elements generate; Q if there are none. A single element becomes its generator, unless
    /// it generates this whole field.
    ///
    /// # Errors
    ///
    /// One of them is no element.
    pub fn subfield(&self, elements: &[Number]) -> Result<Self> {
        self.check(elements)?;
        let subfield = self.generated_by(elements);
        match (elements, subfield.degree() < self.degree()) {
            ([a], true) => {
                let generator =
                    subfield.coerce(self, a).ok_or_else(|| Error::internal("a subfield lacks its generator"))?;
                Ok(Self::named(subfield.shared, generator, None, Some(self.ambient().clone())))
            }
            _ => Ok(subfield),
        }
    }

    /// All subfields, by increasing degree.
    ///
    /// # Errors
    ///
    /// There are more than 4096, the field's polynomial is too large to [factor](Self::factor) over the field, or
    /// `control` stops the work.
    pub fn subfields(&self, control: &Control) -> Result<Vec<Self>> {
        self.subfields_above(&self.generated_by([]), control)
    }

    /// The fields between a subfield and this field, by increasing degree.
    pub(crate) fn subfields_above(&self, bottom: &Self, control: &Control) -> Result<Vec<Self>> {
        let (n, model, inclusion) = (self.degree(), self.model(), self.require_inclusion(bottom)?);
        if n == bottom.degree() {
            return Ok(vec![self.clone()]);
        }
        if crate::flint::word::is_prime((n / bottom.degree()) as u64) {
            return Ok(vec![bottom.clone(), self.clone()]);
        }
        // Van Hoeij, Klüners and Novocin: each factor f of θ's polynomial gives the subfield of the g(θ) with
        // g(y) ≡ g(θ) modulo f, and every subfield is an intersection of those.
        let minimal: Vec<_> =
            self.minimal_polynomial(bottom, &model.theta)?.iter().map(|c| inclusion.apply(c)).collect();
        let mut spaces = vec![IntMatrix::identity(n)];
        for f in self.simple_factors(&minimal, control)? {
            let mut power: Vec<_> = (1..f.len()).map(|i| if i == 1 { self.one() } else { self.zero() }).collect();
            let mut differences = Vec::new();
            for k in 0..n {
                let mut difference = power.clone();
                difference[0] = self.sub(&power[0], &Number::integral(model.powers.row(k).to_vec()));
                differences.push(super::factors::joined(&difference));
                power = self.times_linear(&power, &self.zero(), &f);
            }
            let equations = model.polynomials.matrix.mul(&LinearMap::from_images(&differences).matrix);
            let principal = integer_kernel(&equations.transpose());
            for i in 0..if spaces.contains(&principal) { 0 } else { spaces.len() } {
                control.check()?;
                let space = meet(&spaces[i], &principal);
                if !spaces.contains(&space) {
                    spaces.push(space);
                }
            }
            if spaces.len() > MAX_SUBFIELDS {
                return Err(Error::limit(format!("{self} has more than {MAX_SUBFIELDS} subfields")));
            }
        }
        spaces.sort_by_key(IntMatrix::rows);
        let field = |space: IntMatrix| if space.rows() == bottom.degree() { bottom.clone() } else { self.cut(space) };
        spaces.into_iter().map(|space| control.check().map(|()| field(space))).collect()
    }

    /// The largest field that lies in both.
    pub fn intersection(&self, other: &Self) -> Self {
        if self.is_subfield_of(other) {
            return self.clone();
        }
        if other.is_subfield_of(self) {
            return other.clone();
        }
        if crate::flint::word::gcd(self.degree() as u64, other.degree() as u64) == 1 {
            return self.generated_by([]);
        }
        if let Some((field, [first, second])) = self.common_field(other) {
            return field.cut(meet(&first.matrix, &second.matrix));
        }
        self.common_subfield(other)
    }

    /// Two fields share the numbers g(θ) = h(θ′), which a lattice of relations between complex numbers would only
    /// suggest. A subfield of the smaller one is tested exactly instead.
    fn common_subfield(&self, other: &Self) -> Self {
        let (large, small) = if self.degree() >= other.degree() { (self, other) } else { (other, self) };
        let subfields = small.subfields(&Control::new()).unwrap_or_default();
        subfields.into_iter().rev().find(|field| field.is_subfield_of(large)).unwrap_or_else(|| self.generated_by([]))
    }

    pub(super) fn generated_by<'a>(&self, elements: impl IntoIterator<Item = &'a Number>) -> Self {
        let (n, order) = (self.degree(), &self.model().order);
        let mut space = IntMatrix::new(1, n, order.one().to_vec());
        let mut equations = space.nullspace().transpose();
        for a in elements {
            if combination(a.numerator(), &equations).iter().all(Int::is_zero) {
                continue;
            }
            let (matrix, mut block) = (order.left_matrix(a.numerator()), space.clone());
            // The space is a field F, and F + Fa + Fa² + … grows by a whole block or not at all.
            loop {
                block = block.mul(&matrix);
                let larger = stacked(&space, &block);
                if span_modulo_prime(&larger, 0).dimension() < larger.rows() && larger.rank() < larger.rows() {
                    break;
                }
                space = larger;
                if 2 * space.rows() > n {
                    return self.clone();
                }
            }
            space = integer_kernel(&space.nullspace());
            equations = space.nullspace().transpose();
        }
        self.cut(saturation(&space))
    }

    /// The subfield whose integers have this basis in Hermite form.
    pub(super) fn cut(&self, space: IntMatrix) -> Self {
        if space.rows() == self.degree() {
            return self.clone();
        }
        let known = || self.shared.subfields.lock().unwrap_or_else(PoisonError::into_inner);
        let found = known().iter().find(|(basis, _)| *basis == space).and_then(|(_, field)| field.upgrade());
        let shared = found.unwrap_or_else(|| {
            let shared = self.model_subfield(&space);
            let mut known = known();
            known.retain(|(_, field)| field.strong_count() > 0);
            known.push((space, Arc::downgrade(&shared)));
            shared
        });
        let theta = shared.model.theta.clone();
        Self::named(shared, theta, None, Some(self.ambient().clone()))
    }

    fn model_subfield(&self, space: &IntMatrix) -> Arc<Shared> {
        let (m, model, basis) = (space.rows(), self.model(), LinearMap::integral(space.lll_basis()));
        let (back, denominator) = basis.section();
        let order = model.order.with_basis((&basis.matrix, &Int::ONE), (back, denominator));
        let generator = Number::integral(small_generator(&order));
        let powers = order.powers(generator.numerator(), m + 1);
        let polynomials = LinearMap::integral(IntMatrix::new(m, m, powers.entries()[..m * m].to_vec())).inverse();
        let roots = ComplexRoots::new(monic(&polynomials.apply(&Number::integral(powers.row(m).to_vec()))));
        let root = roots.locate(|bits| model.value(&basis.apply(&generator), bits));
        let draft = Draft { order, polynomials, roots: &roots, root, primes: &model.primes };
        let (model, map) = Model::new(draft, &Control::new()).expect("nothing stops the work");
        Shared::new(model, Some((self.clone(), Arc::new(map.inverse().then(&basis)))), Vec::new())
    }
}
