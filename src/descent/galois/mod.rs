//! Descent: galois.
