//! What the descent has only over abelian fields: crossed products, roots of unity and Gaussian periods.

mod analysis;
mod certificate;
mod components;
mod contents;
mod crossed;
mod entry;
mod forms;
mod indices;
mod invariant;
mod kind;
mod modules;
mod monomial;
mod obstruction;
mod splitting;
pub(super) mod unitary;

pub use analysis::{Analysis, analyse};
pub use entry::{descend_abelian, verify_abelian};
pub use invariant::{InvariantForms, invariant_forms};
pub use modules::{
    decompose_abelian, enlarge_abelian, equivalent_abelian, verify_decomposition_abelian, verify_enlargement_abelian,
    verify_equivalence_abelian,
};
pub use obstruction::AbelianObstruction;

type M = crate::matrix::Matrix<crate::field::AbelianField>;
type Model = super::model::Model<crate::field::AbelianField>;
type Job<'a> = super::job::Job<'a, crate::field::AbelianField>;
type Lift = crate::cocycle::Semilinear<crate::field::AbelianField>;
