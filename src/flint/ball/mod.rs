//! FLINT wrappers: ball.
