//! Products and row operations modulo a 50-bit prime, with the instruction set chosen at run time.

use crate::field::Modulus;
use crate::instructions::InstructionSet;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod rows;
#[cfg(target_arch = "x86_64")]
mod tiles;

/// So few rows do not repay packing the other factor.
#[cfg(target_arch = "x86_64")]
const FEW_ROWS: usize = 4;

/// With so few columns, or so few entries in the product, AVX2 loses to scalar code on Zen 3.
#[cfg(target_arch = "x86_64")]
const FEW_COLUMNS: usize = 2;
#[cfg(target_arch = "x86_64")]
const FEW_ENTRIES: usize = 25;

/// So many products of residues fit into each kernel's accumulators.
const DEPTH: usize = 1024;

/// A value exists only if the processor has the instructions that it names.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kernel(Instructions);

#[derive(Clone, Copy, Debug)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// The operands of c += a·b: `rows` × `depth` times `depth` × `columns`, row-major, a with its own stride.
#[derive(Clone, Copy)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "only the vector kernels read the shape"))]
struct Product<'a> {
    a: &'a [u64],
    a_stride: usize,
    b: &'a [u64],
    rows: usize,
    depth: usize,
    columns: usize,
    modulus: Modulus,
    /// 2⁵² modulo p.
    radix: u64,
}

impl Product<'_> {
    /// c + low + 2⁵²·high modulo p.
    #[inline(always)]
    fn fold(&self, c: u64, low: u64, high: u64) -> u64 {
        let m = self.modulus;
        m.add(m.reduce((c + low) as i64), m.mul(m.reduce(high as i64), self.radix))
    }

    #[inline(always)]
    fn fold_wide(&self, c: u64, sum: u128) -> u64 {
        self.fold(c, sum as u64 & ((1 << 52) - 1), (sum >> 52) as u64)
    }
}

impl Kernel {
    /// The processor must have the set.
    fn of(set: InstructionSet) -> Self {
        Self(match set {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512
                if is_x86_feature_detected!("avx512ifma") && is_x86_feature_detected!("avx512dq") =>
            {
                Instructions::Avx512
            }
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 | InstructionSet::Avx512 if is_x86_feature_detected!("fma") => Instructions::Avx2,
            _ => Instructions::Portable,
        })
    }

    #[cfg(test)]
    fn available() -> impl Iterator<Item = Self> {
        InstructionSet::available().map(Self::of)
    }

    #[inline]
    pub fn best() -> Self {
        Self::of(InstructionSet::chosen())
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Instructions::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => "AVX2",
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => "AVX-512",
        }
    }

    /// c += a·b for row-major matrices of residues, where b and c have `columns` columns. The prime exceeds 2¹³.
    pub fn add_product(self, modulus: Modulus, c: &mut [u64], a: &[u64], b: &[u64], columns: usize) {
        if c.is_empty() || b.is_empty() {
            return;
        }
        let (rows, inner) = (c.len() / columns, b.len() / columns);
        assert!(c.len() == rows * columns && b.len() == inner * columns && a.len() == rows * inner);
        let radix = modulus.reduce(1 << 52);
        for (start, b) in (0..inner).step_by(DEPTH).zip(b.chunks(DEPTH * columns)) {
            let product =
                Product { a: &a[start..], a_stride: inner, b, rows, depth: b.len() / columns, columns, modulus, radix };
            match self.0 {
                Instructions::Portable => product_portable(product, c),
                // SAFETY: the value names only instructions that the processor has.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 if rows <= FEW_ROWS && columns >= 8 => unsafe { rows::product_avx2(product, c) },
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 if columns <= FEW_COLUMNS || c.len() <= FEW_ENTRIES => product_narrow(product, c),
                // SAFETY: the value names only instructions that the processor has.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 => unsafe { tiles::product_avx2(product, c) },
                // SAFETY: the value names only instructions that the processor has.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512 => unsafe { product_avx512(product, c) },
            }
        }
    }

    /// y += factor·x.
    #[inline]
    pub fn add_multiple(self, modulus: Modulus, y: &mut [u64], factor: u64, x: &[u64]) {
        #[cfg(target_arch = "x86_64")]
        if matches!(self.0, Instructions::Avx2) && y.len() > 7 {
            // SAFETY: the processor has AVX2 and FMA.
            return unsafe { rows::add_multiple_avx2(modulus, y, factor, x) };
        }
        #[cfg(target_arch = "x86_64")]
        if matches!(self.0, Instructions::Avx512) && y.len() > 3 {
            // SAFETY: the value names only instructions that the processor has.
            return unsafe { add_multiple_avx512(modulus, y, factor, x) };
        }
        for (y, &x) in y.iter_mut().zip(x) {
            *y = modulus.add(*y, modulus.mul(factor, x));
        }
    }
}

fn product_portable(product: Product<'_>, c: &mut [u64]) {
    let mut sums = vec![0u128; product.columns];
    for (i, c) in c.chunks_mut(product.columns).enumerate() {
        let terms = product.a[i * product.a_stride..].iter().zip(product.b.chunks(product.columns));
        for (&x, b) in terms.filter(|term| *term.0 != 0) {
            sums.iter_mut().zip(b).for_each(|(sum, &y)| *sum += u128::from(x) * u128::from(y));
        }
        c.iter_mut().zip(&mut sums).for_each(|(c, sum)| *c = product.fold_wide(*c, std::mem::take(sum)));
    }
}

/// One inner product after the other.
#[cfg(target_arch = "x86_64")]
fn product_narrow(product: Product<'_>, c: &mut [u64]) {
    for (i, c) in c.chunks_mut(product.columns).enumerate() {
        let a = &product.a[i * product.a_stride..][..product.depth];
        for (j, c) in c.iter_mut().enumerate() {
            let term = |(k, &x): (usize, &u64)| u128::from(x) * u128::from(product.b[k * product.columns + j]);
            *c = product.fold_wide(*c, a.iter().enumerate().map(term).sum());
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
#[inline]
fn load(x: &[u64]) -> __m512i {
    // SAFETY: the mask covers only lanes inside the slice.
    unsafe { _mm512_maskz_loadu_epi64(((1u32 << x.len().min(8)) - 1) as u8, x.as_ptr().cast()) }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
#[inline]
fn store(y: &mut [u64], value: __m512i) {
    // SAFETY: the mask covers only lanes inside the slice.
    unsafe { _mm512_mask_storeu_epi64(y.as_mut_ptr().cast(), ((1u32 << y.len().min(8)) - 1) as u8, value) }
}

/// [`Product::fold`] in each lane.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq")]
#[inline]
fn fold_avx512(product: &Product<'_>, c: __m512i, low: __m512i, high: __m512i) -> __m512i {
    let (p, reciprocal) = (_mm512_set1_epi64(product.modulus.p as i64), _mm512_set1_pd(product.modulus.reciprocal));
    // x is exact modulo 2⁶⁴, and the result lies in (−p, p).
    let reduce = |x, estimate| {
        _mm512_sub_epi64(x, _mm512_mullo_epi64(_mm512_cvtpd_epi64(_mm512_mul_pd(estimate, reciprocal)), p))
    };
    let (high, radix) = (reduce(high, _mm512_cvtepi64_pd(high)), _mm512_set1_epi64(product.radix as i64));
    let estimate = _mm512_mul_pd(_mm512_cvtepi64_pd(high), _mm512_cvtepi64_pd(radix));
    let sum = _mm512_add_epi64(_mm512_add_epi64(c, low), reduce(_mm512_mullo_epi64(high, radix), estimate));
    let sum = reduce(sum, _mm512_cvtepi64_pd(sum));
    _mm512_min_epu64(sum, _mm512_add_epi64(sum, p))
}

/// Shoup's product: with ⌊2⁵²·factor/p⌋ at hand, the quotient is at most 1 short.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512ifma")]
fn add_multiple_avx512(modulus: Modulus, y: &mut [u64], factor: u64, x: &[u64]) {
    let ratio = ((u128::from(factor) << 52) / u128::from(modulus.p)) as u64;
    let splat = |x: u64| _mm512_set1_epi64(x as i64);
    let (factor, ratio, zero) = (splat(factor), splat(ratio), splat(0));
    let (p, minus_p, mask) = (splat(modulus.p), splat((1 << 52) - modulus.p), splat((1 << 52) - 1));
    let step = |y: &mut [u64], x: &[u64]| {
        let quotient = _mm512_madd52hi_epu64(zero, load(x), ratio);
        let sum = _mm512_madd52lo_epu64(_mm512_madd52lo_epu64(load(y), load(x), factor), quotient, minus_p);
        let settle = |r| _mm512_min_epu64(r, _mm512_sub_epi64(r, p));
        store(y, settle(settle(_mm512_and_si512(sum, mask))));
    };
    let length = y.len().min(x.len());
    let ((whole, rest), (x_whole, x_rest)) = (y[..length].as_chunks_mut::<8>(), x[..length].as_chunks::<8>());
    for (y, x) in whole.iter_mut().zip(x_whole) {
        step(y, x);
    }
    if !rest.is_empty() {
        step(rest, x_rest);
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
fn product_avx512(product: Product<'_>, c: &mut [u64]) {
    for j in (0..product.columns).step_by(16) {
        let wide = product.columns - j > 8;
        let whole = product.rows / 4 * 4;
        for i in (0..whole).step_by(4) {
            if wide { tile::<4, 2>(&product, c, i, j) } else { tile::<4, 1>(&product, c, i, j) }
        }
        for i in whole..product.rows {
            if wide { tile::<1, 2>(&product, c, i, j) } else { tile::<1, 1>(&product, c, i, j) }
        }
    }
}

/// The block of c with `ROWS` rows and `VECTORS` vectors whose corner is (i, j).
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
#[inline]
fn tile<const ROWS: usize, const VECTORS: usize>(product: &Product<'_>, c: &mut [u64], i: usize, j: usize) {
    let a: [&[u64]; ROWS] = std::array::from_fn(|r| &product.a[(i + r) * product.a_stride..][..product.depth]);
    let mut sums = [[[_mm512_setzero_si512(); 2]; VECTORS]; ROWS];
    for (k, b) in (0..product.depth).zip(product.b.chunks_exact(product.columns)) {
        let mut y = [_mm512_setzero_si512(); VECTORS];
        for (v, y) in y.iter_mut().enumerate() {
            *y = load(&b[j + 8 * v..]);
        }
        for (sums, a) in sums.iter_mut().zip(a) {
            let x = _mm512_set1_epi64(a[k] as i64);
            for ([low, high], y) in sums.iter_mut().zip(y) {
                *low = _mm512_madd52lo_epu64(*low, x, y);
                *high = _mm512_madd52hi_epu64(*high, x, y);
            }
        }
    }
    for (r, sums) in sums.into_iter().enumerate() {
        let row = &mut c[(i + r) * product.columns..][..product.columns];
        for (v, [low, high]) in sums.into_iter().enumerate() {
            let lanes = &mut row[j + 8 * v..];
            store(lanes, fold_avx512(product, load(lanes), low, high));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flint::word::mul_mod;
    use rand::RngExt;

    #[test]
    fn every_kernel_agrees_with_the_definition() {
        let mut rng = crate::Control::new().rng(0);
        for (rows, inner, columns) in [
            (1, 1, 1),
            (4, 7, 16),
            (5, 3, 9),
            (9, 20, 41),
            (2, 2500, 3),
            (3, 1100, 13),
            (6, 1030, 14),
            (7, 5, 6),
            (30, 4, 2),
            (9, 2, 3),
        ] {
            for (p, extreme) in [8209, (1 << 31) - 1, (1 << 50) - 27].into_iter().flat_map(|p| [(p, false), (p, true)])
            {
                let mut residues = |n: usize| {
                    (0..n).map(|_| if extreme { p - 1 } else { rng.random_range(0..p) }).collect::<Vec<u64>>()
                };
                let (a, b, start) = (residues(rows * inner), residues(inner * columns), residues(rows * columns));
                let entry = |k: usize| {
                    (0..inner).fold(start[k], |sum, t| {
                        (sum + mul_mod(a[k / columns * inner + t], b[t * columns + k % columns], p)) % p
                    })
                };
                for kernel in Kernel::available() {
                    let mut c = start.clone();
                    kernel.add_product(Modulus::new(p), &mut c, &a, &b, columns);
                    assert_eq!(c, (0..rows * columns).map(entry).collect::<Vec<_>>(), "{kernel:?}");
                    let mut y = start.clone();
                    kernel.add_multiple(Modulus::new(p), &mut y, a[0], &c);
                    assert!((0..y.len()).all(|k| y[k] == (start[k] + mul_mod(a[0], c[k], p)) % p), "{kernel:?}");
                }
            }
        }
    }
}
