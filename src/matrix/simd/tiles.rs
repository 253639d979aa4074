//! The AVX2 kernel for products with many rows. Karatsuba's rule makes it three products of small numbers.

use super::Product;
use super::avx2::{Folder, HALF, load_some};
use std::arch::x86_64::*;

/// The sums of a tile of so many rows and columns fill half the registers.
const ROWS: usize = 4;
const COLUMNS: usize = 8;

/// The low halves of residues, the high halves, and their sums.
#[target_feature(enable = "avx2")]
#[inline]
fn parts(x: __m256i) -> [__m256i; 3] {
    let (low, high) = (_mm256_and_si256(x, _mm256_set1_epi64x(HALF as i64)), _mm256_srli_epi64::<25>(x));
    [low, high, _mm256_add_epi64(low, high)]
}

#[target_feature(enable = "avx2")]
#[inline]
fn tile(left: &[[u32; ROWS]], right: &[[__m256i; 2]]) -> [[__m256i; 2]; ROWS] {
    let mut sums = [[_mm256_setzero_si256(); 2]; ROWS];
    for (x, y) in left.iter().zip(right) {
        for (sums, &x) in sums.iter_mut().zip(x) {
            let x = _mm256_castps_si256(_mm256_set1_ps(f32::from_bits(x)));
            for (sum, &y) in sums.iter_mut().zip(y) {
                *sum = _mm256_add_epi64(*sum, _mm256_mul_epu32(x, y));
            }
        }
    }
    sums
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn product_avx2(product: Product<'_>, c: &mut [u64]) {
    let (Product { rows, depth, columns, .. }, folder) = (product, Folder::new(&product));
    // Each band of rows, like the strip of columns below, holds one part of all its residues after the other.
    let mut left = vec![[0; ROWS]; rows.div_ceil(ROWS) * 3 * depth];
    for i in 0..rows {
        let band = &mut left[i / ROWS * 3 * depth..][..3 * depth];
        for (k, &x) in product.a[i * product.a_stride..][..depth].iter().enumerate() {
            let (low, high, row) = ((x & HALF) as u32, (x >> 25) as u32, i % ROWS);
            (band[k][row], band[depth + k][row], band[2 * depth + k][row]) = (low, high, low + high);
        }
    }
    let mut right = vec![[_mm256_setzero_si256(); 2]; 3 * depth];
    for j in (0..columns).step_by(COLUMNS) {
        for (k, b) in product.b.chunks(columns).enumerate() {
            let (first, second) = (parts(load_some(&b[j..])), parts(load_some(&b[columns.min(j + 4)..])));
            for part in 0..3 {
                right[part * depth + k] = [first[part], second[part]];
            }
        }
        for (band, c) in left.chunks(3 * depth).zip(c.chunks_mut(ROWS * columns)) {
            let sums = |part: usize| tile(&band[part * depth..][..depth], &right[part * depth..][..depth]);
            let (low, high, both) = (sums(0), sums(1), sums(2));
            for (i, c) in c.chunks_mut(columns).enumerate() {
                for (v, c) in c[j..columns.min(j + COLUMNS)].chunks_mut(4).enumerate() {
                    let middle = _mm256_sub_epi64(both[i][v], _mm256_add_epi64(low[i][v], high[i][v]));
                    folder.add(c, [low[i][v], middle, high[i][v]]);
                }
            }
        }
    }
}
