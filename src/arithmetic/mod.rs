//! Number theory: ideals, local symbols, units, norm equations and unit equations.

pub(crate) mod division;
pub(crate) mod factor;
pub(crate) mod finite;
pub(crate) mod ideal;
pub(crate) mod lattice;
pub(crate) mod local;
pub(crate) mod norm;
pub(crate) mod units;

pub use finite::*;
pub use ideal::*;
pub use local::*;
pub use norm::*;
pub use units::*;
