//! Dense matrices over any division ring, and the kernels behind them.

mod dense;
mod elimination;
pub(crate) mod packed;
mod scalars;
pub(crate) mod simd;

pub use dense::Matrix;
pub use scalars::Scalars;
pub(crate) use scalars::product_classical;
