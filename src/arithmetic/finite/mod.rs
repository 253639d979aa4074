//! Section 6 of the paper: Las Vegas algorithms in finite fields. None takes a discrete logarithm in the whole
//! multiplicative group or factors its order.

mod norm;
mod probability;
mod roots;
mod splitting;

pub use norm::{norm_equation_by_powers, norm_equation_by_roots, norm_equation_finite};
pub use probability::{invertible_probability, normal_basis_probability};
pub use roots::{LasVegas, norm_one_root};
pub(crate) use roots::{hilbert90_root, root_in_subgroup};
pub use splitting::{commutator_equation_finite, norm_equation_by_splitting};

use crate::field::{DivisionRing, FiniteElement, FiniteField};
use crate::{Error, Result};

/// Checks that F is a subfield of E and that a is an element of E.
fn check_arguments(field: &FiniteField, subfield: &FiniteField, a: &FiniteElement) -> Result<()> {
    field.check_subfield(subfield)?;
    if !field.contains(a) {
        return Err(Error::invalid(format!("the element does not belong to {field}")));
    }
    Ok(())
}
