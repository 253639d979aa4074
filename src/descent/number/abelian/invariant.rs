//! The invariant forms of an absolutely irreducible representation, and its Frobenius–Schur indicator.

use super::Model;
use super::unitary::is_definite;
use crate::descent::number::character::Traces;
use crate::descent::number::forms::invariant::{bilinear_form, unique_form};
use crate::field::AbelianField;
use crate::matrix::Matrix;
use crate::{Control, Result};

/// The non-zero forms that an absolutely irreducible representation keeps. Each is unique up to a scalar.
///
/// [`invariant_forms`] has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InvariantForms {
    /// A Hermitian H with ḡᵀ·H·g = H for each generator, if there is one.
    pub hermitian: Option<Matrix<AbelianField>>,
    /// Whether a multiple of H is positive definite at every place, as for every finite group. H is then such a multiple.
    pub is_definite: bool,
    /// A symmetric or alternating B with gᵀ·B·g = B for each generator, if there is one.
    pub bilinear: Option<Matrix<AbelianField>>,
    /// The Frobenius–Schur indicator: 1 if B is symmetric, −1 if it is alternating, and 0 if there is none.
    pub indicator: i8,
}

/// The invariant Hermitian and bilinear forms of an absolutely irreducible representation, checked exactly.
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) unless the matrices are square, of one size and over one field;
/// [`Error::Undecided`](crate::Error::Undecided) unless they are absolutely irreducible, or if the time passes.
///
/// ```
/// use hilbert90::field::{AbelianField, DivisionRing};
/// use hilbert90::{Control, descent::invariant_forms, matrix::Matrix};
///
/// // The quaternion group is unitary and symplectic.
/// let e = AbelianField::cyclotomic(4)?;
/// let (zero, one, i) = (e.zero(), e.one(), e.root_of_unity(4)?);
/// let a = Matrix::new(&e, 2, 2, vec![zero.clone(), one.clone(), e.neg(&one), zero.clone()])?;
/// let b = Matrix::new(&e, 2, 2, vec![i.clone(), zero.clone(), zero, e.neg(&i)])?;
/// let forms = invariant_forms(&[a, b], &Control::new())?;
/// assert_eq!((forms.indicator, forms.hermitian), (-1, Some(Matrix::identity(&e, 2))));
/// # Ok::<(), hilbert90::Error>(())
/// ```
pub fn invariant_forms(generators: &[Matrix<AbelianField>], control: &Control) -> Result<InvariantForms> {
    let model = Model::of_input(generators)?;
    AbelianField::character_field(&model, control)?;
    let (field, bar) = (model.field(), model.field().complex_conjugation());
    let (bilinear, indicator) = bilinear_form(&model, control)?;
    let hermitian =
        if field.is_real() { bilinear.clone().filter(|_| indicator == 1) } else { unique_form(&model, &bar, control)? };
    let is_definite = hermitian.as_ref().map_or(Ok(false), |form| is_definite(form, control))?;
    Ok(InvariantForms { hermitian, is_definite, bilinear, indicator })
}
