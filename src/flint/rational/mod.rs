//! FLINT wrappers: rational.
