//! FLINT wrappers: factor.
