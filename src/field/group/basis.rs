//! Rings of finite dimension.

use crate::field::DivisionRing;

/// A division ring of finite dimension over its prime field.
///
/// A map that is additive vanishes once it vanishes on the basis, which makes searches deterministic.
pub trait Basis: DivisionRing {
    /// A basis over the prime field.
    fn basis(&self) -> Vec<Self::Element>;
}
