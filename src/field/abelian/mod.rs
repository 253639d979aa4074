//! Fields: abelian.
