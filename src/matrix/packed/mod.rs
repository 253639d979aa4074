//! Matrices over finite fields.

impl super::Scalars for crate::field::FiniteField {}
