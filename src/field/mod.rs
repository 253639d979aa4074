//! Fields and division rings, with their automorphisms.
//!
//! A ring object owns the context and is cheap to clone; elements are plain data, and the ring does the arithmetic.

pub(crate) mod abelian;
pub(crate) mod algebra;
mod element;
pub(crate) mod finite;
pub(crate) mod galois;
pub(crate) mod group;
mod modulus;
mod number;
pub(crate) mod order;
mod padic;
pub(crate) mod polynomial;
mod recognition;
mod ring;

pub use abelian::{AbelianField, Cyclotomic};
pub(crate) use abelian::{Inclusion, Root, SplitPrime};
pub use algebra::{AlgebraAutomorphism, AlgebraElement, DivisionAlgebra};
pub use element::AbelianNumber;
pub use finite::{FiniteElement, FiniteEmbedding, FiniteField};
pub(crate) use galois::ResidueField;
pub use galois::{GaloisAutomorphism, GaloisField, GaloisNumber};
pub use group::AutomorphismGroup;
pub(crate) use group::{Chain, Subgroup, Transversal, spell};
pub(crate) use modulus::Modulus;
pub(crate) use number::{Number, NumberField, Residue};
pub use polynomial::{PolynomialAutomorphism, PolynomialField};
pub(crate) use recognition::recognise;
pub(crate) use ring::Member;
pub use ring::{Automorphisms, Basis, DivisionRing, Field};
