//! Eigenvalues and eigenvectors modulo a word prime.

use super::Krylov;
use crate::Control;
use crate::matrix::simd::Kernel;
use crate::matrix::{Echelon, ModMatrix, Rows, null_rows};

/// From this dimension on, a kernel is found sooner by halves than by rows.
const BLOCKED_DIMENSION: usize = 64;

/// From this dimension on, the same holds for the orbit of a vector. Measured on random matrices, with AVX2 and AVX-512.
const KRYLOV_DIMENSION: usize = 400;

impl ModMatrix {
    /// The row x with x·self = λ·x, if there is exactly one up to scalars.
    pub fn eigenvector(&self, lambda: u64) -> Option<Vec<u64>> {
        if self.rows() < BLOCKED_DIMENSION {
            return self.transpose().shifted(lambda).row_space().normal();
        }
        Some(null_rows(&self.shifted(lambda))).filter(|space| space.rows() == 1).map(Self::into_entries)
    }

    /// The characteristic polynomial, with its constant term first.
    ///
    /// The orbit of each unit vector closes, modulo the orbits before it, by a polynomial. This is their product.
    /// On random matrices of dimension 32 to 400 that is 1.5 to 10 times as fast as FLINT's, with AVX2 or AVX-512.
    pub fn characteristic_polynomial(&self) -> Vec<u64> {
        let (d, modulus) = (self.columns(), self.modulus);
        let (mut span, mut product) = (Echelon::new(modulus, d), vec![1]);
        let unit = |length: usize, i: usize| (0..length).map(move |j| u64::from(j == i));
        for start in 0..d {
            let (before, mut vector) = (span.rank(), Vec::from_iter(unit(d, start)));
            if before == d {
                break;
            }
            // Each vector carries its number past column d, so a dependent one comes back with its relation there.
            let relation = loop {
                match span.insert(vector.iter().copied().chain(unit(span.rank() + 1, span.rank())).collect()) {
                    Some(reduced) => break reduced,
                    None => vector = self.act(&vector),
                }
            };
            let mut next = vec![0; span.rank() + 1];
            for (shift, &c) in relation[d + before..].iter().enumerate() {
                Kernel::best().add_multiple(modulus, &mut next[shift..][..product.len()], c, &product);
            }
            product = next;
        }
        product
    }

    /// The same for a matrix under which a random vector is likely to generate the whole space.
    pub fn cyclic_polynomial(&self) -> Vec<u64> {
        let whole = (self.rows() >= KRYLOV_DIMENSION).then(|| self.order_of_cyclic_vector()).flatten();
        whole.unwrap_or_else(|| self.characteristic_polynomial())
    }

    /// The order of a random vector, if that vector generates the whole space.
    pub(super) fn order_of_cyclic_vector(&self) -> Option<Vec<u64>> {
        let (field, control) = (self.scalars(), Control::new());
        let vector = self.random(1, self.rows(), &mut control.stream("a cyclic vector"));
        let krylov =
            Krylov::new(self, vector, &field, &control).ok().filter(|krylov| krylov.length() == self.rows())?;
        Some(krylov.order.coefficients().iter().map(|c| c.rem_u64(self.modulus.p)).collect())
    }
}
