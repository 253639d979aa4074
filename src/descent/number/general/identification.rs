//! An isomorphism between an abelian field and the field of a polynomial.
//!
//! It need not respect the embeddings in C. Complex conjugation commutes with it all the same.

use super::M;
use crate::descent::number::model::Model;
use crate::field::{AbelianField, Automorphisms, DivisionRing, Number, NumberField, PolynomialField, recognise};
use crate::flint::IntMatrix;
use crate::matrix::Matrix;
use crate::{Control, Error, Result};

pub(super) struct Identification {
    pub abelian: AbelianField,
    pub polynomial: PolynomialField,
    /// The images of the abelian field's integral basis.
    forward: IntMatrix,
    /// The images of the other's.
    backward: IntMatrix,
}

/// A generator of an abelian field over Q, and its minimal polynomial over a subfield, constant term first.
fn generator(field: &AbelianField, subfield: &AbelianField) -> Result<(Number, Vec<Number>)> {
    let (theta, mut product) = (field.normal_basis_generator(&AbelianField::rationals())?, vec![field.one()]);
    for k in field.automorphisms_over(subfield) {
        let root = field.apply(&k, &theta);
        product.insert(0, field.zero());
        for i in 1..product.len() {
            product[i - 1] = field.sub(&product[i - 1], &field.mul(&root, &product[i]));
        }
    }
    let coefficients = Matrix::from_entries(field, 1, product.len(), product).moved(subfield)?;
    Ok((theta, coefficients.entries().to_vec()))
}

fn powers<N: NumberField>(field: &N, x: &Number) -> IntMatrix {
    let powers = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, x)));
    IntMatrix::from_rows(field.degree(), powers.take(field.degree()).map(|power| power.numerator().to_vec()))
}

fn image(x: &Number, basis: &IntMatrix) -> Number {
    let row = IntMatrix::from_rows(basis.rows(), [x.numerator().to_vec()]);
    Number::new(row.mul(basis).row(0).to_vec(), x.denominator().clone())
}

impl Identification {
    /// `None` unless the field is abelian, with a conductor within the limit.
    pub fn of(field: &PolynomialField, control: &Control) -> Result<Option<Self>> {
        let (polynomial, theta) = field.reduced_polynomial();
        let found = if field.degree() == 1 {
            Some((AbelianField::rationals(), AbelianField::rationals().one()))
        } else if field.automorphisms().len() == field.degree() {
            recognise(&Vec::from_iter(polynomial.into_iter().map(Into::into)), AbelianField::MAX_CONDUCTOR, control)?
        } else {
            None
        };
        found.map(|(abelian, root)| Self::by_generators((abelian, &root), (field.clone(), theta))).transpose()
    }

    fn by_generators(
        (abelian, theta): (AbelianField, &Number),
        (polynomial, root): (PolynomialField, &Number),
    ) -> Result<Self> {
        let (left, right) = (powers(&abelian, theta), powers(&polynomial, root));
        let quotient = |a: &IntMatrix, b| a.solve(b).filter(|found| found.1.is_one()).map(|found| found.0);
        let maps = quotient(&left, &right).zip(quotient(&right, &left));
        let (forward, backward) = maps.ok_or_else(|| Error::internal("two rings of integers differ"))?;
        Ok(Self { abelian, polynomial, forward, backward })
    }

    /// The isomorphism that extends this one to a larger abelian field.
    pub fn extended(&self, field: &AbelianField, control: &Control) -> Result<Self> {
        let (theta, coefficients) = generator(field, &self.abelian)?;
        let coefficients: Vec<_> = coefficients.iter().map(|c| image(c, &self.forward)).collect();
        let primes: Vec<_> = field.ramified_primes().into_iter().map(Into::into).collect();
        let (polynomial, root) = self.polynomial.extension(&coefficients, None, &primes, control)?;
        Self::by_generators((field.clone(), &theta), (polynomial, &root))
    }

    /// The image of a matrix over a subfield of the abelian field.
    pub fn to_polynomial(&self, matrix: &Matrix<AbelianField>) -> Result<M> {
        Ok(matrix.moved(&self.abelian)?.map(&self.polynomial, |x| image(x, &self.forward)))
    }

    /// The image of a matrix, if it lies over the polynomial's field.
    pub fn to_abelian(&self, matrix: &M) -> Option<Matrix<AbelianField>> {
        Some(matrix.coerced(&self.polynomial)?.map(&self.abelian, |x| image(x, &self.backward)))
    }

    /// The image of a model that is known to lie over the polynomial's field.
    pub fn abelian_model(&self, model: &super::Model) -> Result<Model<AbelianField>> {
        let generators = model.generators.iter().map(|g| self.to_abelian(g)).collect::<Option<_>>();
        Ok(Model { generators: generators.ok_or_else(|| Error::internal("a model lies outside its field"))? })
    }
}
