//! Arithmetic modulo a prime below 2⁵⁰, without branches or divisions, so that loops vectorise.

use crate::flint::word;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Modulus {
    pub p: u64,
    pub reciprocal: f64,
}

/// The nearest integer to x, for |x| < 2⁵¹. Adding 1.5·2⁵² leaves it in the low bits.
#[inline(always)]
fn nearest(x: f64) -> u64 {
    const SHIFT: f64 = 6_755_399_441_055_744.0;
    (x + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits())
}

impl Modulus {
    /// Two spare bits in a double's mantissa keep every estimated quotient within 1 of the true one.
    pub const BITS: u32 = 50;

    pub fn new(p: u64) -> Self {
        assert!(p > 1 && p >> Self::BITS == 0);
        Self { p, reciprocal: 1.0 / p as f64 }
    }

    /// Brings a wrapped value in (−p, p) into [0, p).
    #[inline(always)]
    fn settle(self, r: u64) -> u64 {
        r.min(r.wrapping_add(self.p))
    }

    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.settle((a + b).wrapping_sub(self.p))
    }

    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.settle(a.wrapping_sub(b))
    }

    #[inline(always)]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        let quotient = nearest(a as i64 as f64 * b as i64 as f64 * self.reciprocal);
        self.settle(a.wrapping_mul(b).wrapping_sub(quotient.wrapping_mul(self.p)))
    }

    /// The residue of x, for |x| < 2⁵⁰·p.
    #[inline(always)]
    pub fn reduce(self, x: i64) -> u64 {
        self.settle((x as u64).wrapping_sub(nearest(x as f64 * self.reciprocal).wrapping_mul(self.p)))
    }

    /// The representative of least size.
    #[inline(always)]
    pub fn signed(self, a: u64) -> i64 {
        if a > self.p / 2 { a as i64 - self.p as i64 } else { a as i64 }
    }

    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    pub fn inv(self, a: u64) -> Option<u64> {
        word::inv_mod(a, self.p)
    }
}
