//! Places, norm residue symbols, and local indices of crossed products.

mod approximate;
mod cohomology;
mod completion;
mod multiplicative;
mod periods;
mod place;
mod presentation;
mod symbol;
mod system;
mod tower;
mod walk;

pub(crate) use periods::Periods;
pub use place::Place;
pub(crate) use presentation::{Presentation, coboundary_matrix, pairs};
pub use symbol::norm_residue_symbol;
pub(crate) use symbol::{obstruction_above, real_obstruction};
pub use system::FactorSystem;
pub(crate) use walk::{LocalIndex, Reach, Walk, walk_places};

#[cfg(test)]
pub(crate) mod tests;
