//! Descent: abelian.
