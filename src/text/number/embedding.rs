//! The cyclotomic number that the root of an abelian polynomial stands for.
//!
//! Any root would do, since the others give conjugate matrices. The one with the largest real part, and then the
//! largest imaginary part, is taken: it is the one that people mean, and `verify` finds the same again.

use super::basis::PowerBasis;
use super::kinds::Kind;
use super::presentation::{Ground, Name};
use super::scalar::{ResidueField, Scalar};
use super::table::Numbers;
use super::towers::coefficients;
use crate::field::{AbelianField, AbelianNumber, Automorphisms, Cyclotomic, DivisionRing, recognise};
use crate::flint::rational::RationalPolynomial;
use crate::{Error, Result};
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::sync::Arc;

/// Values that differ by less than this part of the sum of their terms' sizes count as equal. Rounding stays a
/// hundred times below it for the longest sums that the limit on the conductor allows by default.
pub const TOLERANCE: f64 = 1e-8;

/// Up to this degree, units and norms cost less by a polynomial than by roots of unity of an order above the second.
const LOW_DEGREE: usize = 12;
const SMALL_CONDUCTOR: u64 = 5000;

/// A polynomial of a larger conductor keeps its own field: the tables of an abelian field grow with the conductor.
const RECOGNISED_CONDUCTOR: u64 = 1 << 14;

/// The image of x under ζ ↦ ζᵏ, divided by the sum of its terms' sizes.
pub fn direction(x: &Cyclotomic, k: u64) -> Complex64 {
    let (n, shift) = (x.conductor(), x.integer_terms().iter().map(|(_, c)| c.bits()).max().unwrap_or(0) as i64);
    let (mut sum, mut size) = (Complex64::default(), f64::MIN_POSITIVE);
    for (t, c) in x.integer_terms() {
        let c = c.to_f64_scaled(shift);
        (sum, size) = (sum + Complex64::from_polar(c, TAU * (t * k % n) as f64 / n as f64), size + c.abs());
    }
    sum / size
}

impl Numbers<'_> {
    /// The field as an abelian one, if it is one within the limit on the conductor.
    pub(super) fn embedding(&mut self, field: &ResidueField) -> Result<Option<Arc<PowerBasis>>> {
        let place = self.presentation.fields.iter().position(|known| known.field.eq(field));
        let Some(place) = place else { return Ok(None) };
        if let Some(known) = &self.presentation.fields[place].embedding {
            return Ok(known.clone());
        }
        self.presentation.fields[place].embedding = Some(None);
        let Some((abelian, root)) = self.recognise(field.given(), RECOGNISED_CONDUCTOR)? else {
            return Ok(None);
        };
        let abelian = self.admit(abelian)?;
        let failure = || Error::internal("the root of a polynomial does not generate its field");
        let any = PowerBasis::new(abelian.clone(), root).ok_or_else(failure)?;
        let k = self.preferred_conjugate(field, &any)?;
        let basis = Arc::new(PowerBasis::new(abelian.clone(), abelian.apply(&k, &any.root)).ok_or_else(failure)?);
        self.presentation.fields[place].embedding = Some(Some(basis.clone()));
        Ok(Some(basis))
    }

    /// The abelian field of an irreducible polynomial with a root in it, if its conductor is within the bound.
    pub(super) fn recognise(
        &self,
        polynomial: &RationalPolynomial,
        bound: u64,
    ) -> Result<Option<(AbelianField, AbelianNumber)>> {
        let is_kept = self.keeps_polynomials && polynomial.len() <= LOW_DEGREE + 1;
        let bound = if is_kept { bound.min(SMALL_CONDUCTOR) } else { bound };
        recognise(&coefficients(polynomial), bound.min(self.limits.conductor), self.control)
    }

    /// The automorphism that moves a root to the preferred one. In a tower, the ground keeps its own place.
    fn preferred_conjugate(&mut self, field: &ResidueField, any: &PowerBasis) -> Result<u64> {
        let (abelian, mut leading) = (&any.field, any.root.clone());
        let mut candidates = abelian.galois_group().to_vec();
        let towers: Vec<_> = self.presentation.towers.iter().filter(|t| t.field.eq(field)).cloned().collect();
        for tower in towers {
            let ground = match &tower.ground {
                Ground::Abelian(basis) => Some(basis.clone()),
                Ground::Residues(lower) => self.embedding(lower)?,
            };
            let (wanted, image) = (ground.and_then(|g| abelian.coerce(&g.field, &g.root)), any.element(&tower.image.0));
            candidates.retain(|k| Some(abelian.apply(k, &image)) == wanted);
            leading = any.element(&tower.root.0);
        }
        let leading = abelian.to_cyclotomic(&leading);
        let mut values: Vec<_> = candidates.into_iter().map(|k| (k, direction(&leading, k))).collect();
        for part in [|z: Complex64| z.re, |z: Complex64| z.im] {
            let largest = values.iter().map(|&(_, z)| part(z)).fold(f64::MIN, f64::max);
            values.retain(|&(_, z)| part(z) > largest - TOLERANCE);
        }
        let best = values.into_iter().map(|(k, _)| k).max_by_key(|k| abelian.apply(k, &any.root).coordinates());
        best.ok_or_else(|| Error::invalid("the text builds this field twice, in ways that do not agree"))
    }

    /// The number as a cyclotomic one, if it is a residue in an abelian field or no residue at all.
    pub(super) fn as_cyclotomic(&mut self, x: &Scalar) -> Result<Option<Scalar>> {
        let Scalar::Residue(own) = x else { return Ok(Some(x.clone())) };
        Ok(self.embedding(&own.0)?.map(|basis| basis.field.scalar(&basis.element(&own.1.0))))
    }

    /// Makes the root of this field's polynomial the variable of the answer.
    pub fn present_residues(&mut self, field: &ResidueField) -> Result<()> {
        let root = Self::generator_of(field);
        let names = &self.presentation.names;
        let own = names
            .iter()
            .rfind(|name| matches!((&name.root, &root), (Scalar::Residue(a), Scalar::Residue(b)) if a == b));
        // The generator of a tower is new, and must not take a name of the text.
        let mut unused = ["x", "t", "u"].map(String::from).into_iter().chain((1..).map(|i| format!("x{i}")));
        let variable = unused.find(|x| names.iter().all(|name| name.variable != *x)).unwrap_or_default();
        self.presentation.chosen = Some(own.cloned().unwrap_or(Name { variable, root, modulus: None }));
        self.presentation.basis = self.embedding(field)?;
        self.presentation.images.clear();
        for Name { variable, root, .. } in self.presentation.names.clone() {
            if let Some(image) = self.lift(&root, field)?.filter(|image| image.0 != RationalPolynomial::variable()) {
                self.presentation.images.push((variable, image.0));
            }
        }
        Ok(())
    }

    /// Makes the first named generator whose field holds this one the variable of the answer.
    pub fn present_abelian(&mut self, field: &AbelianField) {
        let holds = |name: &&Name| match &name.root {
            // Only this root of its polynomial is found again when the answer is read.
            Scalar::Abelian(x) if x.0.degree() == 2 && field.is_subfield_of(&x.0) => {
                let difference = x.0.sub(&x.1, &x.0.apply(&x.0.galois_group()[1], &x.1));
                let value = direction(&x.0.to_cyclotomic(&difference), 1);
                value.re + value.im > TOLERANCE
            }
            root => root.unity_order().is_some_and(|n| n.is_multiple_of(field.conductor())),
        };
        let names = &self.presentation.names;
        let chosen = names.iter().find(holds).or_else(|| names.iter().find(|name| name.root.unity_order().is_some()));
        let basis = |(field, root): &(AbelianField, AbelianNumber)| PowerBasis::new(field.clone(), root.clone());
        if let Some(Scalar::Abelian(root)) = chosen.map(|name| &name.root) {
            self.presentation.basis = basis(root).map(Arc::new);
        }
        self.presentation.chosen = chosen.cloned();
    }
}
