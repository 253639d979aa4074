//! Fields: galois.
