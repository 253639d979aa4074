//! Quaternion and cyclic division algebras over number fields.

mod automorphism;
mod structure;

pub use automorphism::AlgebraAutomorphism;
pub use structure::{AlgebraElement, DivisionAlgebra};
