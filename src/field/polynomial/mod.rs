//! Number fields that are named by a polynomial, Galois or not.

mod abelian;
mod arithmetic;
mod automorphisms;
mod construction;
mod extension;
mod factors;
mod field;
mod general;
mod inclusion;
mod linear;
mod model;
mod places;
mod reduction;
mod roots;
mod subfields;
#[cfg(test)]
mod tests;

pub use automorphisms::PolynomialAutomorphism;
pub(in crate::field) use construction::check_polynomial;
pub use field::PolynomialField;
pub(crate) use linear::integer_kernel;
pub(crate) use places::ComplexRoots;
