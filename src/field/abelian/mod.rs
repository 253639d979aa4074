//! Abelian number fields: the subfields of the cyclotomic fields.

mod basis;
mod conjugates;
mod cyclotomic;
mod embeddings;
mod field;
mod general;
mod group;
mod inclusion;
mod number;
mod product;
mod root;
mod split;
mod subfields;
mod zumbroich;

pub use cyclotomic::Cyclotomic;
pub use field::AbelianField;
pub(crate) use inclusion::Inclusion;
pub(crate) use root::{Root, SplitPrime};

use super::AbelianNumber;

#[cfg(test)]
pub(crate) mod tests;
