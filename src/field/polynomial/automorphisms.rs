//! The automorphisms of a field, which are the roots of its polynomial in it.

use super::PolynomialField;
use super::linear::{LinearMap, integer_kernel};
use crate::field::{Automorphisms, Number};
use crate::flint::{Int, IntMatrix};
use crate::{Control, Error, Result};
use std::sync::OnceLock;

/// An automorphism of a [`PolynomialField`]. It has a meaning only in the field that gave it out, and in equal ones.
///
/// ```
/// use hilbert90::field::{Automorphisms, DivisionRing, PolynomialField};
///
/// let field = PolynomialField::new(&[-2, 0, 0, 0, 1].map(hilbert90::Rational::from), &hilbert90::Control::new())?;
/// let opposite = field.neg(field.generator());
/// let sigma = field.automorphism(&opposite).unwrap();
/// assert_eq!(field.apply(&sigma, &opposite), *field.generator());
/// # Ok::<(), hilbert90::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PolynomialAutomorphism(usize);

impl PolynomialField {
    fn listed(&self) -> &[(Number, OnceLock<LinearMap>)] {
        self.shared.automorphisms.get_or_init(|| {
            let model = self.model();
            let mut images = match self.degree() {
                1 => vec![model.theta.clone()],
                _ => (self.simple_roots(&self.lifted(&model.roots.polynomial), &Control::new()))
                    .expect("nothing stops the work"),
            };
            images.sort_by_cached_key(|a| (*a != model.theta, a.numerator().to_vec(), a.denominator().clone()));
            images.into_iter().map(|image| (image, OnceLock::new())).collect()
        })
    }

    pub(super) fn action(&self, alpha: PolynomialAutomorphism) -> &LinearMap {
        let (image, map) = &self.listed()[alpha.0];
        map.get_or_init(|| self.substitution(self, image))
    }

    /// All automorphisms, the identity first. They are as many as the degree exactly when the field is Galois over Q.
    pub fn automorphisms(&self) -> Vec<PolynomialAutomorphism> {
        (0..self.listed().len()).map(PolynomialAutomorphism).collect()
    }

    /// The automorphism that takes the [`generator`](Self::generator) to this element, if there is one.
    pub fn automorphism(&self, image: &Number) -> Option<PolynomialAutomorphism> {
        self.automorphisms().into_iter().find(|alpha| self.apply(alpha, self.generator()) == *image)
    }

    /// The automorphisms that fix the part of another field that lies in this one, the identity first.
    #[expect(clippy::missing_panics_doc, reason = "an intersection is a subfield")]
    pub fn automorphisms_over(&self, subfield: &Self) -> Vec<PolynomialAutomorphism> {
        let common = self.intersection(subfield);
        if common.degree() == self.degree() {
            return vec![self.identity()];
        }
        let theta = self.coerce(&common, &common.model().theta).expect("the intersection lies in the field");
        self.automorphisms().into_iter().filter(|alpha| self.apply(alpha, &theta) == theta).collect()
    }

    /// The subfield that these automorphisms fix.
    ///
    /// # Errors
    ///
    /// One of them is no automorphism of this field.
    pub fn fixed_field(&self, automorphisms: &[PolynomialAutomorphism]) -> Result<Self> {
        if !automorphisms.iter().all(|alpha| self.is_automorphism(alpha)) {
            return Err(Error::invalid(format!("an automorphism does not belong to {self}")));
        }
        let n = self.degree();
        let equations = automorphisms.iter().filter(|alpha| alpha.0 != 0).flat_map(|&alpha| {
            let LinearMap { matrix, denominator, .. } = self.action(alpha);
            let entry = move |i, j| if i == j { &matrix[(i, j)] - denominator } else { matrix[(i, j)].clone() };
            (0..n).map(move |j| (0..n).map(|i| entry(i, j)).collect::<Vec<Int>>())
        });
        Ok(self.cut(integer_kernel(&IntMatrix::from_rows(n, equations))))
    }
}

impl Automorphisms for PolynomialField {
    type Automorphism = PolynomialAutomorphism;

    fn identity(&self) -> PolynomialAutomorphism {
        PolynomialAutomorphism(0)
    }

    fn compose(&self, alpha: &PolynomialAutomorphism, beta: &PolynomialAutomorphism) -> PolynomialAutomorphism {
        if alpha.0 == 0 || beta.0 == 0 {
            return PolynomialAutomorphism(alpha.0 + beta.0);
        }
        let image = self.apply(alpha, &self.listed()[beta.0].0);
        PolynomialAutomorphism(
            self.listed().iter().position(|(root, _)| *root == image).expect("a root maps to a root"),
        )
    }

    fn apply(&self, alpha: &PolynomialAutomorphism, a: &Number) -> Number {
        if alpha.0 == 0 { a.clone() } else { self.action(*alpha).apply(a) }
    }

    fn is_automorphism(&self, alpha: &PolynomialAutomorphism) -> bool {
        alpha.0 == 0 || alpha.0 < self.listed().len()
    }
}
