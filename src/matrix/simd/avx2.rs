//! What the AVX2 kernels share. AVX2 multiplies only 32 bits by 32, so products split residues into halves, and
//! reductions are made in doubles.

use super::Product;
use std::arch::x86_64::*;

/// The low half of a residue.
pub(super) const HALF: u64 = (1 << 25) - 1;

/// A residue is the mantissa of this double plus it.
const SHIFT: f64 = (1u64 << 52) as f64;

#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn load(x: &[u64; 4]) -> __m256i {
    // SAFETY: the array has the 32 bytes that are read.
    unsafe { _mm256_loadu_si256(x.as_ptr().cast()) }
}

/// The first four numbers, and zeros where there are fewer.
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn load_some(x: &[u64]) -> __m256i {
    match *x {
        [a, b, c, d, ..] => load(&[a, b, c, d]),
        [a, b, c] => load(&[a, b, c, 0]),
        [a, b] => load(&[a, b, 0, 0]),
        [a] => load(&[a, 0, 0, 0]),
        [] => _mm256_setzero_si256(),
    }
}

#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn store(y: &mut [u64; 4], value: __m256i) {
    // SAFETY: the array has the 32 bytes that are written.
    unsafe { _mm256_storeu_si256(y.as_mut_ptr().cast(), value) }
}

/// Numbers below 2⁵² as doubles.
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn double(x: __m256i) -> __m256d {
    let shift = _mm256_set1_pd(SHIFT);
    _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(x), shift), shift)
}

/// Brings doubles in (−p, p) into [0, p).
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn lifted(r: __m256d, p: __m256d) -> __m256d {
    _mm256_blendv_pd(r, _mm256_add_pd(r, p), _mm256_cmp_pd::<_CMP_LT_OQ>(r, _mm256_setzero_pd()))
}

/// The residues of doubles in (−p, p).
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn residues(r: __m256d, p: __m256d) -> __m256i {
    let shift = _mm256_set1_pd(SHIFT);
    _mm256_castpd_si256(_mm256_xor_pd(_mm256_add_pd(lifted(r, p), shift), shift))
}

/// Doubles in (−p, p) that are x·`factor` modulo p, for x in [0, 2⁵⁰) and `ratio` = `factor`/p. A fused product gives
/// the rounding error of another exactly, and the quotient is within 1 of the truth.
#[target_feature(enable = "avx2,fma")]
#[inline]
pub(super) fn times(x: __m256d, [factor, ratio]: [__m256d; 2], p: __m256d) -> __m256d {
    let shift = _mm256_set1_pd(SHIFT);
    let (rounded, quotient) = (_mm256_mul_pd(x, factor), _mm256_sub_pd(_mm256_fmadd_pd(x, ratio, shift), shift));
    _mm256_add_pd(_mm256_fnmadd_pd(quotient, p, rounded), _mm256_fmsub_pd(x, factor, rounded))
}

/// Reduces the sums of a product, four at a time.
pub(super) struct Folder {
    p: __m256d,
    reciprocal: __m256d,
    /// 2⁵⁰ and 2⁸¹ modulo p, each with its ratio to p.
    radices: [[__m256d; 2]; 2],
}

impl Folder {
    #[target_feature(enable = "avx2")]
    #[inline]
    pub fn new(product: &Product<'_>) -> Self {
        let modulus = product.modulus;
        let factor = |r: u64| [_mm256_set1_pd(r as f64), _mm256_set1_pd(r as f64 * modulus.reciprocal)];
        let radices = [factor(modulus.reduce(1 << 50)), factor(modulus.mul(product.radix, modulus.reduce(1 << 29)))];
        Self { p: _mm256_set1_pd(modulus.p as f64), reciprocal: _mm256_set1_pd(modulus.reciprocal), radices }
    }

    /// Adds low + 2²⁵·middle + 2⁵⁰·high to at most four residues, for sums of at most 2⁶¹.
    #[target_feature(enable = "avx2,fma")]
    #[inline]
    pub fn add(&self, c: &mut [u64], [low, middle, high]: [__m256i; 3]) {
        let below = |x, bits: u32| _mm256_and_si256(x, _mm256_set1_epi64x((1 << bits) - 1));
        let low = _mm256_add_epi64(_mm256_add_epi64(low, load_some(c)), _mm256_slli_epi64::<25>(below(middle, 25)));
        let high =
            _mm256_add_epi64(_mm256_add_epi64(high, _mm256_srli_epi64::<25>(middle)), _mm256_srli_epi64::<50>(low));
        let first = times(double(below(high, 31)), self.radices[0], self.p);
        let second = times(double(_mm256_srli_epi64::<31>(high)), self.radices[1], self.p);
        let sum = _mm256_add_pd(double(below(low, 50)), _mm256_add_pd(first, second));
        let quotient =
            _mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(_mm256_mul_pd(sum, self.reciprocal));
        let mut new = [0; 4];
        store(&mut new, residues(_mm256_fnmadd_pd(quotient, self.p, sum), self.p));
        match c.first_chunk_mut() {
            Some(whole) => *whole = new,
            None => c.copy_from_slice(&new[..c.len()]),
        }
    }
}
