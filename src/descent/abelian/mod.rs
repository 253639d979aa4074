//! Descent over abelian number fields. docs/algorithms.md gives the route and what each verdict proves.

mod analysis;
mod bimodule;
mod character;
mod conjugation;
mod crossed;
mod descend;
mod eigenspace;
mod intertwiner;
mod model;
mod monomial;
mod obstruction;
mod reduce;
mod relations;
mod shortcut;
mod splitting;
mod tower;
mod verify;

pub use analysis::{Analysis, analyse};
pub use descend::descend_abelian;
pub use obstruction::AbelianObstruction;
pub use verify::verify_abelian;
