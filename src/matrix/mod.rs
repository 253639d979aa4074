//! Dense matrices over any division ring, and the kernels behind them.

mod abelian;
mod classical;
mod dense;
mod elimination;
mod identities;
mod lifting;
mod modular;
mod multimodular;
mod number;
pub(crate) mod packed;
mod polynomial;
mod reconstruction;
mod residues;
mod row_space;
mod rows;
pub(crate) mod simd;

pub(crate) use dense::product_classical;
use dense::solve_classical;
pub use dense::{Matrix, Scalars};
pub(crate) use modular::{Echelon, ModMatrix};
pub(crate) use multimodular::tabulate;
pub(crate) use number::{Components, NumberScalars, common_field};
pub(crate) use reconstruction::reconstruct;
pub(crate) use row_space::{RowSpace, null_rows};
pub(crate) use rows::Rows;
