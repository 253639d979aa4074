//! Descent over number fields that are given by a polynomial.

mod scalars;
