//! The finite fields GF(pᵏ).

mod conway;
mod embedding;
mod logarithms;
mod operations;
mod structure;

pub use embedding::FiniteEmbedding;
pub use structure::{FiniteElement, FiniteField};
