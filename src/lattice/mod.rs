//! Lattice reduction. Floating point only chooses the transformations, which are always exactly unimodular.

mod bkz;
mod embeddings;
mod integer;
mod lll;
mod orthogonal;
mod rounding;
mod rounds;
mod saturation;
mod separate;
mod simd;
mod sublattice;

pub(crate) use embeddings::{Embeddings, Logarithm, Shortened, ln, place_of_coordinate};
pub(crate) use integer::reduce_integer;
pub(crate) use lll::{Strength, reduce_f64};
pub(crate) use orthogonal::Orthogonal;
pub(crate) use rounding::round_to_span;
pub(crate) use saturation::{independent_columns, saturation};
pub(crate) use separate::{Separated, separate};
pub(crate) use simd::{combination, dot, vectorised};
pub(crate) use sublattice::Sublattice;
