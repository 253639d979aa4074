//! The AVX2 kernels that work on one row at a time.

use super::Product;
use super::avx2::{Folder, HALF, double, lifted, load, residues, store, times};
use crate::field::Modulus;
use std::arch::x86_64::*;

/// Reads b once for each row of a, in order, and skips the rows that a zero multiplies.
#[target_feature(enable = "avx2,fma")]
pub(super) fn product_avx2(product: Product<'_>, c: &mut [u64]) {
    let (mask, whole) = (_mm256_set1_epi64x(HALF as i64), product.columns / 4);
    let folder = Folder::new(&product);
    for (i, c) in c.chunks_mut(product.columns).enumerate() {
        let (mut sums, mut last) = (vec![[[0u64; 4]; 3]; whole], [0u128; 3]);
        for (&x, b) in product.a[i * product.a_stride..].iter().zip(product.b.chunks(product.columns)) {
            if x == 0 {
                continue;
            }
            let (low, high) = (_mm256_set1_epi64x((x & HALF) as i64), _mm256_set1_epi64x((x >> 25) as i64));
            let (vectors, rest) = b.as_chunks::<4>();
            for ([first, second, third], y) in sums.iter_mut().zip(vectors) {
                let (y_low, y_high) = (_mm256_and_si256(load(y), mask), _mm256_srli_epi64::<25>(load(y)));
                let middle = _mm256_add_epi64(_mm256_mul_epu32(low, y_high), _mm256_mul_epu32(high, y_low));
                store(first, _mm256_add_epi64(load(first), _mm256_mul_epu32(low, y_low)));
                store(second, _mm256_add_epi64(load(second), middle));
                store(third, _mm256_add_epi64(load(third), _mm256_mul_epu32(high, y_high)));
            }
            last.iter_mut().zip(rest).for_each(|(sum, &y)| *sum += u128::from(x) * u128::from(y));
        }
        let (vectors, rest) = c.as_chunks_mut::<4>();
        for (c, [low, middle, high]) in vectors.iter_mut().zip(&sums) {
            folder.add(c, [load(low), load(middle), load(high)]);
        }
        rest.iter_mut().zip(last).for_each(|(c, sum)| *c = product.fold_wide(*c, sum));
    }
}

/// y += factor·x.
#[target_feature(enable = "avx2,fma")]
pub(super) fn add_multiple_avx2(modulus: Modulus, y: &mut [u64], factor: u64, x: &[u64]) {
    let p = _mm256_set1_pd(modulus.p as f64);
    let scale = [_mm256_set1_pd(factor as f64), _mm256_set1_pd(factor as f64 / modulus.p as f64)];
    let length = y.len().min(x.len());
    let ((whole, rest), (x_whole, x_rest)) = (y[..length].as_chunks_mut::<4>(), x[..length].as_chunks::<4>());
    for (y, x) in whole.iter_mut().zip(x_whole) {
        let term = lifted(times(double(load(x)), scale, p), p);
        store(y, residues(_mm256_add_pd(term, _mm256_sub_pd(double(load(y)), p)), p));
    }
    rest.iter_mut().zip(x_rest).for_each(|(y, &x)| *y = modulus.add(*y, modulus.mul(factor, x)));
}
