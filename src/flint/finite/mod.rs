//! FLINT wrappers: finite.
