//! The integers of a p-adic field modulo a power of p, as an Eisenstein extension of an unramified ring.

use crate::flint::Int;

/// (Z/`modulus`)[ω, π]. An element lists its coefficients of ωʲπⁱ at position i·f + j.
pub(super) struct Tower {
    pub p: u64,
    pub modulus: u64,
    /// ω^f in the lower powers of ω.
    pub unramified: Vec<u64>,
    /// π^e.
    pub eisenstein: Vec<u64>,
}

impl Tower {
    pub fn f(&self) -> usize {
        self.unramified.len()
    }

    pub fn e(&self) -> usize {
        self.eisenstein.len() / self.f()
    }

    pub fn residue_field(&self) -> Self {
        let unramified = self.unramified.iter().map(|x| x % self.p).collect();
        Self { p: self.p, modulus: self.p, unramified, eisenstein: vec![0; self.f()] }
    }

    /// ωʲπⁱ at the given position.
    pub fn monomial(&self, position: usize) -> Vec<u64> {
        (0..self.eisenstein.len()).map(|k| u64::from(k == position)).collect()
    }

    pub fn one(&self) -> Vec<u64> {
        self.monomial(0)
    }

    pub fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        // A sum has fewer than 4ef terms. Products of half words are vectorised.
        if self.modulus < 1 << 20 && self.eisenstein.len() < 1 << 22 {
            self.mul_with(a, b, |x, y| u64::from(x as u32) * u64::from(y as u32), |sum| sum % self.modulus)
        } else {
            self.mul_with(a, b, |x, y| u128::from(x) * u128::from(y), |sum| (sum % u128::from(self.modulus)) as u64)
        }
    }

    fn mul_with<Sum: Copy + Default + std::ops::AddAssign>(
        &self,
        a: &[u64],
        b: &[u64],
        times: impl Fn(u64, u64) -> Sum,
        reduce: impl Fn(Sum) -> u64,
    ) -> Vec<u64> {
        let (e, f) = (self.e(), self.f());
        let width = 2 * f - 1;
        let add = |sums: &mut [Sum], x: u64, element: &[u64]| {
            for (row, block) in sums.chunks_mut(width).zip(element.chunks(f)) {
                row.iter_mut().zip(block).for_each(|(sum, &y)| *sum += times(x, y));
            }
        };
        let mut sums = vec![Sum::default(); (2 * e - 1) * width];
        for (k, &x) in a.iter().enumerate().filter(|(_, x)| **x != 0) {
            add(&mut sums[k / f * width + k % f..], x, b);
        }
        let mut product = vec![0; e * f];
        for i in (0..2 * e - 1).rev() {
            for j in (0..width).rev() {
                match reduce(sums[i * width + j]) {
                    0 => {}
                    x if j >= f => add(&mut sums[i * width + j - f..], x, &self.unramified),
                    x if i >= e => add(&mut sums[(i - e) * width + j..], x, &self.eisenstein),
                    x => product[i * f + j] = x,
                }
            }
        }
        product
    }

    pub fn pow(&self, a: &[u64], exponent: &Int) -> Vec<u64> {
        let exponent = exponent.to_integer();
        (0..exponent.significant_bits()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.get_bit(bit) { self.mul(a, &square) } else { square }
        })
    }

    /// The image of u − 1 in P^level/P^(level + 1), for a unit u that is 1 modulo P^level.
    pub fn digit(&self, unit: &[u64], level: usize) -> Vec<u64> {
        let scale = self.p.pow((level / self.e()) as u32);
        unit[level % self.e() * self.f()..][..self.f()].iter().map(|x| x / scale % self.p).collect()
    }
}
