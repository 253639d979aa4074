//! FLINT wrappers: residue.
