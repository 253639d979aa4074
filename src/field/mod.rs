//! Fields and division rings, with their automorphisms.
//!
//! A ring object owns the context and is cheap to clone; elements are plain data, and the ring does the arithmetic.

pub(crate) mod abelian;
pub(crate) mod algebra;
pub(crate) mod finite;
pub(crate) mod galois;
pub(crate) mod group;
mod modulus;
mod ring;

pub use abelian::*;
pub use algebra::*;
pub use finite::*;
pub use galois::*;
pub use group::*;
pub(crate) use modulus::Modulus;
pub use ring::{Automorphisms, DivisionRing, Field};
