//! Fractional and prime ideals of number fields.

mod arguments;
mod cache;
mod coprime;
mod decomposition;
mod factors;
mod fractional;
mod idempotent;
mod integral;
mod module;
mod prime;
pub(crate) mod short;
mod splitting;

pub(crate) use cache::Cache;
pub use fractional::Ideal;
pub(crate) use module::{Exact, Invertible, Module, Permutations, Residues, chain};
pub use prime::PrimeIdeal;
pub(crate) use splitting::{Splitting, dot};

pub(crate) use arguments::{check_automorphism, check_invertible, check_prime};
pub(crate) use decomposition::{Prime, row_times};
pub(crate) use integral::{absolute_norm, integers_below};
