//! The public functions over the field of a polynomial.

use super::{Model, PolynomialObstruction};
use crate::descent::number::entry;
use crate::descent::number::projective::{Projective, Proof};
use crate::descent::{Descent, Options, Target, Verification};
use crate::field::PolynomialField;
use crate::matrix::Matrix;
use crate::{Control, Result};

/// Finds A with A⁻¹ρA over the target field, or proves that there is none, over any number field.
///
/// [`Target::Minimal`] compares all number fields. Its answer, like any other target, need not lie in the entries'
/// field; the conjugator then lies over their compositum.
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) unless the matrices are square, of one size and over one field;
/// [`Error::Undecided`](crate::Error::Undecided) if the time passes before a form is found, or the question is past the
/// limits that docs/number-fields.md states.
///
/// ```
/// use hilbert90::descent::{Descent, Options, Target, descend_polynomial};
/// use hilbert90::field::{DivisionRing, PolynomialField};
/// use hilbert90::{Control, Rational, matrix::Matrix};
///
/// // Two matrices over the field of the cube root of 2, which has no automorphism.
/// let e = PolynomialField::new(&[-2, 0, 0, 1].map(Rational::from), &Control::new())?;
/// let (zero, one, x) = (e.zero(), e.one(), e.generator().clone());
/// let rho = [
///     Matrix::new(&e, 2, 2, vec![one.clone(), x.clone(), zero.clone(), one.clone()])?,
///     Matrix::new(&e, 2, 2, vec![one.clone(), zero, e.mul(&x, &x), one])?,
/// ];
/// let verdict = descend_polynomial(&rho, &Target::Subfield, &Options::default(), &Control::new())?;
/// assert!(matches!(verdict, Descent::Written(w) if w.field.degree() == 1));
/// # Ok::<(), hilbert90::Error>(())
/// ```
pub fn descend_polynomial(
    generators: &[Matrix<PolynomialField>],
    target: &Target<PolynomialField>,
    options: &Options,
    control: &Control,
) -> Result<Descent<PolynomialField, PolynomialObstruction>> {
    entry::descend(generators, target, options, control)
}

/// Checks a verdict about these matrices exactly: the form or the obstruction, the suggested field, and that a field is
/// least if the verdict says so. It seeks no zero divisor and does no hard factoring.
///
/// # Errors
///
/// As [`descend_polynomial`]. A verdict that is neither proved nor refuted is undecided, and never rejected.
///
/// ```
/// use hilbert90::descent::{Descent, Options, PolynomialObstruction, Target, Verification};
/// use hilbert90::descent::{descend_polynomial, verify_polynomial};
/// use hilbert90::{Control, Rational, field::PolynomialField, matrix::Matrix};
///
/// let control = Control::new();
/// let e = PolynomialField::new(&[-2, 0, 0, 1].map(Rational::from), &control)?;
/// let rho = [Matrix::scalar(&e, 1, e.generator())];
/// let verdict = descend_polynomial(&rho, &Target::Field(e.subfield(&[])?), &Options::default(), &control)?;
/// assert!(matches!(&verdict, Descent::Impossible(p) if matches!(p.obstruction, PolynomialObstruction::Trace { .. })));
/// assert_eq!(verify_polynomial(&rho, &verdict, &control)?, Verification::Verified);
/// assert_ne!(verify_polynomial(&[Matrix::identity(&e, 1)], &verdict, &control)?, Verification::Verified);
/// # Ok::<(), hilbert90::Error>(())
/// ```
pub fn verify_polynomial(
    generators: &[Matrix<PolynomialField>],
    verdict: &Descent<PolynomialField, PolynomialObstruction>,
    control: &Control,
) -> Result<Verification> {
    entry::check(&Model::of_input(generators)?, verdict, control)
}

impl Projective for PolynomialField {
    fn obstruction(proof: Proof<Self>) -> PolynomialObstruction {
        PolynomialObstruction::Scalings(proof)
    }

    fn proof(obstruction: &PolynomialObstruction) -> Option<&Proof<Self>> {
        if let PolynomialObstruction::Scalings(proof) = obstruction { Some(proof) } else { None }
    }
}
