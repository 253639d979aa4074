//! Finite groups of automorphisms, their subgroups and chains of subgroups.

mod automorphism_group;
mod chain;
mod subgroup;

pub use automorphism_group::AutomorphismGroup;
pub(crate) use automorphism_group::spell;
pub(crate) use chain::{Chain, Transversal};
pub(crate) use subgroup::Subgroup;
