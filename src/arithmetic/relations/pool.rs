//! Short elements of an ideal, and the sums of two of them that have the least norms.

use crate::field::Modulus;
use crate::flint::resultant::resultant;
use crate::lattice::{dot, vectorised};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// So many elements are estimated side by side, in two vectors of AVX2.
const LANES: usize = 8;
type Lanes = [f64; LANES];
/// Below this a norm is nearly always the integer nearest to its estimate.
const ROUNDABLE: f64 = (1u64 << 40) as f64;

/// How the residues of an element give its norm modulo a prime.
#[derive(Clone)]
pub(crate) struct NormModulo {
    pub modulus: Modulus,
    /// The monic polynomial of a generator of the field, if the residues are coefficients at its powers. Otherwise
    /// the prime splits completely, and they are the components.
    pub polynomial: Option<Arc<[u64]>>,
}

/// An element, in the forms that its norm needs.
pub(super) struct Element {
    pub coefficients: Vec<i64>,
    /// Its embeddings, scaled so that their product is its cofactor.
    pub values: Vec<f64>,
    /// See [`NormModulo`].
    pub residues: Vec<u64>,
}

/// The sum of two elements of the pool, or their difference if the sign is −1, with its squared length or its norm.
#[derive(Clone, Copy)]
pub(super) struct Sum {
    pub size: f64,
    terms: [u16; 2],
    sign: i8,
}

/// Equal for sizes that differ only by rounding errors, as those of associates do.
pub(super) fn fingerprint(size: f64) -> u64 {
    (size.to_bits() + (1 << 21)) >> 22
}

pub(super) struct Pool {
    /// Zero, a basis, and then short vectors.
    elements: Vec<Element>,
    /// The number of real places, whose coordinates come first.
    real: usize,
    norm: NormModulo,
}

impl Pool {
    pub fn new(basis: Vec<Element>, real: usize, norm: NormModulo) -> Self {
        let n = basis.len();
        let zero = Element { coefficients: vec![0; n], values: vec![0.0; n], residues: vec![0; n] };
        Self { elements: std::iter::once(zero).chain(basis).collect(), real, norm }
    }

    /// Adds the shortest sums, a generation at a time, up to about `size` elements.
    pub fn grow(&mut self, size: usize) {
        let mut known: FxHashSet<u64> = self.elements.iter().map(|x| fingerprint(dot(&x.values, &x.values))).collect();
        while self.elements.len() < size {
            let count = (size - self.elements.len()).min(2 * self.elements.len());
            let sums = self.least(count, f64::MIN_POSITIVE, known.clone(), squares);
            if sums.is_empty() {
                break;
            }
            for sum in &sums {
                known.insert(fingerprint(sum.size));
                let ([x, y], sign) = (self.terms(sum), f64::from(sum.sign));
                let values = x.values.iter().zip(&y.values).map(|(x, y)| x + sign * y).collect();
                let element =
                    Element { coefficients: self.coefficients(sum), values, residues: self.residues(sum).collect() };
                self.elements.push(element);
            }
        }
    }

    /// At most `count` sums with the least norms, all different, in increasing order.
    pub fn least_norms(&self, count: usize) -> Vec<Sum> {
        match self.real {
            0 => self.least(count, 0.5, FxHashSet::default(), complex_norms),
            real if real == self.elements[0].values.len() => self.least(count, 0.5, FxHashSet::default(), real_norms),
            real => self.least(
                count,
                0.5,
                FxHashSet::default(),
                #[inline(always)]
                |vector, block| mixed_norms(real, vector, block),
            ),
        }
    }

    /// `measure` gives the sizes of the sums and the differences of one vector with several. Sizes below `floor` or
    /// among the `known` are passed over.
    fn least(
        &self,
        count: usize,
        floor: f64,
        mut known: FxHashSet<u64>,
        measure: impl Fn(&[f64], &[Lanes]) -> [Lanes; 2],
    ) -> Vec<Sum> {
        let n = self.elements[0].values.len();
        let block = |chunk: &[Element]| -> Vec<Lanes> {
            (0..n).map(|c| std::array::from_fn(|lane| chunk.get(lane).map_or(0.0, |x| x.values[c]))).collect()
        };
        let blocks: Vec<_> = self.elements.chunks(LANES).map(block).collect();
        let (mut best, mut bound) = (Vec::<Sum>::with_capacity(2 * count + 2 * LANES), f64::INFINITY);
        let order = |sum: &Sum| sum.size.to_bits();
        vectorised(
            #[inline(always)]
            || {
                for (i, element) in self.elements.iter().enumerate() {
                    for (first, block) in (0..i).step_by(LANES).zip(&blocks) {
                        let sizes = measure(&element.values, block);
                        let below = sizes.as_flattened().iter().enumerate();
                        let mut mask = below.fold(0u32, |mask, (bit, &size)| mask | u32::from(size < bound) << bit);
                        while mask != 0 {
                            let bit = mask.trailing_zeros() as usize;
                            mask &= mask - 1;
                            let (j, size) = (first + bit % LANES, sizes.as_flattened()[bit]);
                            if j < i && size >= floor && known.insert(fingerprint(size)) {
                                best.push(Sum {
                                    size,
                                    terms: [i as u16, j as u16],
                                    sign: if bit < LANES { 1 } else { -1 },
                                });
                            }
                        }
                        if best.len() > 2 * count {
                            bound = best.select_nth_unstable_by_key(count, order).1.size;
                            best.truncate(count);
                        }
                    }
                }
            },
        );
        best.sort_unstable_by_key(order);
        best.truncate(count);
        best
    }

    fn terms(&self, sum: &Sum) -> [&Element; 2] {
        sum.terms.map(|i| &self.elements[usize::from(i)])
    }

    pub fn coefficients(&self, sum: &Sum) -> Vec<i64> {
        let [x, y] = self.terms(sum);
        x.coefficients.iter().zip(&y.coefficients).map(|(x, y)| x + i64::from(sum.sign) * y).collect()
    }

    fn residues(&self, sum: &Sum) -> impl Iterator<Item = u64> {
        let ([x, y], modulus, negate) = (self.terms(sum), self.norm.modulus, sum.sign < 0);
        x.residues
            .iter()
            .zip(&y.residues)
            .map(move |(&x, &y)| if negate { modulus.sub(x, y) } else { modulus.add(x, y) })
    }

    /// The cofactor of a sum: the estimate gives its leading digits, and its residues, times `scale`, the others.
    pub fn cofactor(&self, sum: &Sum, scale: u64) -> u128 {
        // Four products side by side hide the latency of one.
        let (modulus, mut products) = (self.norm.modulus, [scale, 1, 1, 1]);
        match &self.norm.polynomial {
            Some(_) if sum.size < ROUNDABLE => return u128::from((sum.size + 0.5) as u64),
            Some(polynomial) => products[1] = resultant(polynomial, &self.residues(sum).collect::<Vec<_>>(), modulus.p),
            None => self.residues(sum).enumerate().for_each(|(i, x)| products[i % 4] = modulus.mul(products[i % 4], x)),
        }
        let residue = modulus.mul(modulus.mul(products[0], products[1]), modulus.mul(products[2], products[3]));
        let ([x, y], sign) = (self.terms(sum), f64::from(sum.sign));
        let negative =
            x.values[..self.real].iter().zip(&y.values).fold(false, |negative, (x, y)| negative ^ (x + sign * y < 0.0));
        let residue = if negative { modulus.neg(residue) } else { residue };
        let multiple = ((sum.size - residue as f64) / modulus.p as f64 + 0.5) as u64;
        u128::from(multiple) * u128::from(modulus.p) + u128::from(residue)
    }
}

#[inline(always)]
fn squares(vector: &[f64], block: &[Lanes]) -> [Lanes; 2] {
    let [mut sums, mut differences] = [[0.0; LANES]; 2];
    for (x, y) in vector.iter().zip(block) {
        for lane in 0..LANES {
            sums[lane] += (x + y[lane]) * (x + y[lane]);
            differences[lane] += (x - y[lane]) * (x - y[lane]);
        }
    }
    [sums, differences]
}

#[inline(always)]
fn real_norms(vector: &[f64], block: &[Lanes]) -> [Lanes; 2] {
    let [mut sums, mut differences] = [[1.0; LANES]; 2];
    for (x, y) in vector.iter().zip(block) {
        for lane in 0..LANES {
            sums[lane] *= (x + y[lane]).abs();
            differences[lane] *= (x - y[lane]).abs();
        }
    }
    [sums, differences]
}

#[inline(always)]
fn complex_norms(vector: &[f64], block: &[Lanes]) -> [Lanes; 2] {
    let [mut sums, mut differences] = [[1.0; LANES]; 2];
    for ([a, b], [c, d]) in vector.as_chunks::<2>().0.iter().zip(block.as_chunks::<2>().0) {
        for lane in 0..LANES {
            sums[lane] *= (a + c[lane]) * (a + c[lane]) + (b + d[lane]) * (b + d[lane]);
            differences[lane] *= (a - c[lane]) * (a - c[lane]) + (b - d[lane]) * (b - d[lane]);
        }
    }
    [sums, differences]
}

#[inline(always)]
fn mixed_norms(real: usize, vector: &[f64], block: &[Lanes]) -> [Lanes; 2] {
    let (mut norms, rest) = (real_norms(&vector[..real], block), complex_norms(&vector[real..], &block[real..]));
    norms.as_flattened_mut().iter_mut().zip(rest.as_flattened()).for_each(|(x, y)| *x *= y);
    norms
}
