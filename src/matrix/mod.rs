//! Dense matrices over any division ring, and the kernels behind them.

mod abelian;
mod dense;
mod elimination;
mod modular;
mod multimodular;
pub(crate) mod packed;
mod reconstruction;
mod scalars;
pub(crate) mod simd;
pub(crate) mod spin;

pub(crate) use abelian::det_multimodular;
pub use dense::Matrix;
pub(crate) use modular::{Echelon, ModMatrix};
pub(crate) use multimodular::{Images, tabulate};
pub(crate) use reconstruction::reconstruct;
pub use scalars::Scalars;
pub(crate) use scalars::product_classical;
