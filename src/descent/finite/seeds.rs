//! Vectors that may span a form over a subfield F: those killed by f(a), for an algebra element a and f irreducible over F.
//!
//! If the kernel of f(a) is as small as the endomorphisms allow, they permute its generators transitively. Each of those
//! then lies in some F-form of the module, so no norm equation arises.

use crate::field::{DivisionRing, FiniteElement};
use crate::flint::Int;
use crate::flint::finite::Polynomial;
use crate::matrix::Matrix;
use crate::matrix::packed::{Echelon, Packed, Residues};
use crate::{Control, Result, Rng};

/// Up to this degree, factors are sought one degree at a time.
pub(super) const SMALL_DEGREE: usize = 8;

/// The vectors v, v·a, v·a², … for a random v, and the least polynomial in a that kills v.
pub(super) struct Krylov<'a, R: Residues> {
    vectors: Packed<R>,
    order: Polynomial<'a>,
    element: &'a Packed<R>,
}

impl<'a, R: Residues> Krylov<'a, R> {
    pub fn new(element: &'a Packed<R>, rng: &mut Rng, control: &Control) -> Result<Self> {
        let (field, d, factor) = (element.field(), element.rows(), element.prepare());
        let mut vector = element.packing().pack(&Matrix::random(field, 1, d, rng));
        let mut vectors = vector.clone();
        for _ in 0..d {
            control.check()?;
            vector = vector.times(&factor);
            vectors.append(&vector);
        }
        drop(factor);
        // The first column without a pivot expresses the first dependent vector by the earlier ones.
        let relations = Echelon::new(vectors.transpose()).sorted();
        let degree = relations.rows();
        let order: Vec<Int> = (0..degree).map(|i| field.neg(&relations.entry(i, degree)).0).chain([Int::ONE]).collect();
        Ok(Self { vectors, order: Polynomial::new(field.context(), &order), element })
    }

    /// Factors of the order that are irreducible over the subfield of this degree, the smallest first.
    ///
    /// For a `bound` up to [`SMALL_DEGREE`] these are the ones of least degree within it, and otherwise all.
    pub fn factors(&self, degree: usize, bound: usize) -> Vec<Polynomial<'a>> {
        let field = self.element.field();
        if bound > SMALL_DEGREE || self.order.degree() < Some(2) {
            return self.factors_within(&self.order, degree);
        }
        let (x, q) = (Polynomial::new(field.context(), [&Int::ZERO, &Int::ONE]), field.prime().pow(degree as u32));
        let powers = (0..bound).scan(None, |power: &mut Option<Polynomial>, _| {
            Some(power.insert(power.as_ref().unwrap_or(&x).pow_mod(&q, &self.order)).sub(&x))
        });
        let mut batches = powers.map(|power| self.factors_within(&self.order.gcd(&power), degree));
        batches.find(|factors| !factors.is_empty()).unwrap_or_default()
    }

    fn factors_within(&self, divisor: &Polynomial<'a>, degree: usize) -> Vec<Polynomial<'a>> {
        let field = self.element.field();
        let conjugate = |f: &[Int]| f.iter().map(|c| field.frobenius(&FiniteElement(c.clone()), degree).0).collect();
        let orbit_product = |mut product: Polynomial<'a>| {
            let first = product.coefficients();
            let mut next: Vec<Int> = conjugate(&first);
            while next != first {
                // An orbit is reported by its least member only.
                if next < first {
                    return None;
                }
                product = product.mul(&Polynomial::new(field.context(), &next));
                next = conjugate(&next);
            }
            divisor.divide(&product).map(|_| product)
        };
        let mut factors: Vec<_> = divisor.factors().into_iter().filter_map(orbit_product).collect();
        factors.sort_by_key(Polynomial::degree);
        factors
    }

    /// A vector whose order is this factor.
    pub fn seed(&self, factor: &Polynomial<'a>) -> Packed<R> {
        let cofactor = self.order.divide(factor).map(|f| f.coefficients()).unwrap_or_default();
        let coefficient = |_, j: usize| FiniteElement(cofactor.get(j).cloned().unwrap_or_default());
        let row = Matrix::from_fn(self.element.field(), 1, self.vectors.rows(), coefficient);
        self.element.packing().pack(&row).mul(&self.vectors)
    }
}
