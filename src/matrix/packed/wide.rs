//! GF(p) for larger primes: a word a residue below 2⁵⁰, and FLINT's integers beyond.

use super::Residues;
use crate::field::Modulus;
use crate::flint::{Int, IntMatrix};
use crate::matrix::simd::Kernel;

pub(crate) struct Words {
    modulus: Modulus,
    kernel: Kernel,
}

impl Residues for Words {
    type Cell = u64;
    type Residue = u64;
    /// The entries and the length of a row.
    type Prepared = (Vec<u64>, usize);

    const ZERO: u64 = 0;
    const WIDTH: usize = 1;
    const BLOCK: usize = 64;

    fn for_prime(p: &Int) -> Option<Self> {
        // Below 2¹³ the kernel is still exact, because a product of residues has no high half.
        let p = p.small().filter(|p| (128..1 << Modulus::BITS).contains(p))?;
        Some(Self { modulus: Modulus::new(p as u64), kernel: Kernel::best() })
    }

    fn residue(value: &Int) -> u64 {
        value.small().unwrap_or(0) as u64
    }

    fn value(residue: u64) -> Int {
        residue.into()
    }

    fn get(vector: &[u64], j: usize) -> u64 {
        vector[j]
    }

    fn fill(vector: &mut [u64], residues: impl Iterator<Item = u64>) {
        vector.iter_mut().zip(residues).for_each(|(x, residue)| *x = residue);
    }

    fn add_multiple(&self, target: &mut [u64], &c: &u64, source: &[u64]) {
        self.kernel.add_multiple(self.modulus, target, c, source);
    }

    fn prepare(&self, matrix: &[u64], stride: usize) -> Self::Prepared {
        (matrix.to_vec(), stride)
    }

    fn multiply(&self, product: &mut [u64], a: &[u64], _: usize, (b, columns): &Self::Prepared) {
        self.kernel.add_product(self.modulus, product, a, b, *columns);
    }
}

pub(crate) struct Integers {
    p: Int,
}

impl Integers {
    pub fn modulo(p: &Int) -> Self {
        Self { p: p.clone() }
    }
}

impl Residues for Integers {
    type Cell = Int;
    type Residue = Int;
    type Prepared = IntMatrix;

    const ZERO: Int = Int::ZERO;
    const WIDTH: usize = 1;
    const BLOCK: usize = 256;

    fn for_prime(p: &Int) -> Option<Self> {
        Some(Self::modulo(p))
    }

    fn residue(value: &Int) -> Int {
        value.clone()
    }

    fn value(residue: Int) -> Int {
        residue
    }

    fn get(vector: &[Int], j: usize) -> Int {
        vector[j].clone()
    }

    fn fill(vector: &mut [Int], residues: impl Iterator<Item = Int>) {
        vector.iter_mut().zip(residues).for_each(|(x, residue)| *x = residue);
    }

    fn add_multiple(&self, target: &mut [Int], c: &Int, source: &[Int]) {
        for (x, y) in target.iter_mut().zip(source) {
            x.add_mul(c, y);
            *x = x.rem_euclid(&self.p);
        }
    }

    fn prepare(&self, matrix: &[Int], stride: usize) -> IntMatrix {
        IntMatrix::new(matrix.len() / stride, stride, matrix.to_vec())
    }

    fn multiply(&self, product: &mut [Int], a: &[Int], stride: usize, b: &IntMatrix) {
        let exact = self.prepare(a, stride).mul(b);
        product.iter_mut().zip(exact.entries()).for_each(|(x, y)| *x = y.rem_euclid(&self.p));
    }
}
