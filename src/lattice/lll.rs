//! LLL on the triangular factor of a basis: a swap is one plane rotation, and no inner product is ever recomputed.

use super::Orthogonal;
use super::simd::{add_multiple, combination, dot, vectorised};
use crate::{Control, Result};

/// How far to reduce.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strength {
    /// LLL with δ = 0.75 where that is safe, for intermediate steps.
    Rough,
    /// LLL with δ = 0.99.
    Lll,
    /// A few tours of BKZ with this block size. Blocks of 10 to 20 cost a small multiple of LLL.
    Bkz(usize),
}

/// For each row, a swap and the scans around it cost as much as so many operations inside a vector.
const SCALAR_COST: u64 = 12;

/// Doubles hold the integers below this exactly.
const EXACT: f64 = (1u64 << 52) as f64;

/// Above this rank a weakly reduced basis is too skew for doubles.
const HIGH_RANK: usize = 100;

/// A basis in the coordinates of its own Gram–Schmidt frame, with the transformation that led to it.
pub(super) struct Triangle {
    pub rank: usize,
    stride: usize,
    entries: Vec<f64>,
    /// The reciprocals of the diagonal.
    reciprocals: Vec<f64>,
    transform: Vec<Vec<f64>>,
    /// Upper bounds for the entries in each row of the transformation.
    bounds: Vec<f64>,
    /// Set once a step was refused because the transformation would no longer be exact.
    pub exhausted: bool,
    swaps: u64,
    /// The operations since they were last counted against the control.
    work: u64,
}

impl Triangle {
    fn identity(rank: usize) -> Self {
        // An odd stride keeps a column from falling into a few cache sets.
        let stride = rank | 1;
        Self {
            rank,
            stride,
            entries: vec![0.0; rank * stride],
            reciprocals: vec![0.0; rank],
            transform: (0..rank).map(|i| (0..rank).map(|j| f64::from(i == j)).collect()).collect(),
            bounds: vec![1.0; rank],
            exhausted: false,
            swaps: 0,
            work: 0,
        }
    }

    fn load(&mut self, orthogonal: &Orthogonal) {
        for (i, row) in orthogonal.triangle.iter().enumerate() {
            self.entries[i * self.stride..][..=i].copy_from_slice(row);
            self.reciprocals[i] = 1.0 / row[i];
        }
    }

    #[inline(always)]
    pub fn entry(&self, i: usize, j: usize) -> f64 {
        self.entries[i * self.stride + j]
    }

    #[cold]
    fn tighten_bound(&mut self, i: usize) {
        self.bounds[i] = self.transform[i].iter().fold(0.0, |bound, x| x.abs().max(bound));
    }

    /// Adds an integer multiple of row j to the later row k.
    #[inline(always)]
    pub fn add_row(&mut self, k: usize, factor: f64, j: usize) {
        let mut bound = self.bounds[k] + factor.abs() * self.bounds[j];
        if bound >= EXACT {
            self.tighten_bound(k);
            self.tighten_bound(j);
            bound = self.bounds[k] + factor.abs() * self.bounds[j];
            if bound >= EXACT {
                self.exhausted = true;
                return;
            }
        }
        self.bounds[k] = bound;
        self.work += (j + self.rank) as u64;
        let (earlier, later) = self.entries.split_at_mut(k * self.stride);
        add_multiple(&mut later[..=j], factor, &earlier[j * self.stride..][..=j]);
        let (earlier, later) = self.transform.split_at_mut(k);
        add_multiple(&mut later[0], factor, &earlier[j]);
    }

    /// Reduces row k against row j if their Gram–Schmidt coefficient exceeds `slack`.
    #[inline(always)]
    fn shorten(&mut self, k: usize, j: usize, slack: f64) {
        let coefficient = self.entry(k, j) * self.reciprocals[j];
        if coefficient.abs() > slack {
            self.add_row(k, -coefficient.round_ties_even(), j);
        }
    }

    /// Exchanges rows k − 1 and k.
    #[inline(always)]
    pub fn swap(&mut self, k: usize) {
        let (earlier, later) = self.entries.split_at_mut(k * self.stride);
        let (upper, (lower, rest)) = (&mut earlier[(k - 1) * self.stride..], later.split_at_mut(self.stride));
        upper[..k - 1].swap_with_slice(&mut lower[..k - 1]);
        let (old, x, y) = (upper[k - 1], lower[k - 1], lower[k]);
        let length = (x * x + y * y).sqrt();
        let reciprocal = 1.0 / length;
        let (cos, sin) = (x * reciprocal, y * reciprocal);
        (upper[k - 1], lower[k - 1], lower[k]) = (length, cos * old, sin * old);
        (self.reciprocals[k - 1], self.reciprocals[k]) = (reciprocal, 1.0 / lower[k]);
        for row in rest.chunks_exact_mut(self.stride) {
            let (x, y) = (row[k - 1], row[k]);
            (row[k - 1], row[k]) = (cos * x + sin * y, sin * x - cos * y);
        }
        self.transform.swap(k - 1, k);
        self.bounds.swap(k - 1, k);
        self.swaps += 1;
        self.work += SCALAR_COST * self.rank as u64;
    }

    /// Makes the rows before `end` satisfy Lovász's condition, given that those before `start` do.
    pub fn lll(&mut self, start: usize, end: usize, delta: f64, control: &Control) -> Result<()> {
        // Leaving distant coefficients as large as s saves row operations, and multiplies the rounding errors by
        // about (1 + s²/3)^(rank/2).
        let slack = (3.0 * ((16.0 / self.rank as f64).exp2() - 1.0)).sqrt().clamp(0.501, 2.0);
        vectorised(
            #[inline(always)]
            || {
                let mut k = start.max(1);
                while k < end && !self.exhausted {
                    self.shorten(k, k - 1, 0.501);
                    for j in (0..k - 1).rev() {
                        self.shorten(k, j, slack);
                    }
                    let (old, x, y) = (self.entry(k - 1, k - 1), self.entry(k, k - 1), self.entry(k, k));
                    if x * x + y * y < delta * old * old {
                        self.swap(k);
                        k = (k - 1).max(1);
                        if self.swaps.is_multiple_of(1 << 12) {
                            control.spend(std::mem::take(&mut self.work))?;
                        }
                    } else {
                        k += 1;
                    }
                }
                Ok(())
            },
        )
    }

    fn size_reduce(&mut self) {
        vectorised(
            #[inline(always)]
            || {
                for k in 1..self.rank {
                    for j in (0..k).rev() {
                        self.shorten(k, j, 0.501);
                    }
                }
            },
        );
    }

    fn reduce(&mut self, strength: Strength, control: &Control) -> Result<()> {
        let high = self.rank > HIGH_RANK;
        if !high {
            self.lll(0, self.rank, 0.75, control)?;
        }
        if high || strength != Strength::Rough {
            self.lll(0, self.rank, 0.99, control)?;
        }
        if let Strength::Bkz(block) = strength {
            self.bkz(block, control)?;
        }
        self.size_reduce();
        Ok(())
    }

    fn integer_transform(&self) -> Vec<Vec<i64>> {
        self.transform.iter().map(|row| row.iter().map(|&x| x as i64).collect()).collect()
    }
}

/// One pass of reduction, without a check on the rounding errors.
pub(super) fn reduce_once(rows: &Orthogonal, strength: Strength, control: &Control) -> Result<Vec<Vec<i64>>> {
    let mut triangle = Triangle::identity(rows.triangle.len());
    triangle.load(rows);
    triangle.reduce(strength, control)?;
    Ok(triangle.integer_transform())
}

/// The rows of a unimodular U for which U·`rows` is reduced.
///
/// The rows should be independent, with a condition number below about 2⁴⁰. Otherwise U is still unimodular, but
/// may reduce little; [`reduce_integer`](super::reduce_integer) has no such limit.
pub(crate) fn reduce_f64(rows: &[Vec<f64>], strength: Strength, control: &Control) -> Result<Vec<Vec<i64>>> {
    /// The times at most that the orthogonalisation is computed afresh, to shed its rounding errors.
    const PASSES: usize = 6;
    /// If no row is this much longer than an orthogonal part, doubles were accurate enough for the pass.
    const HARMLESS_SKEW: f64 = (1u64 << 24) as f64;
    let mut triangle = Triangle::identity(rows.len());
    let mut current = rows.to_vec();
    for _ in 0..PASSES {
        let Some(orthogonal) = Orthogonal::new(&current) else { break };
        let longest = current.iter().map(|row| dot(row, row)).fold(0.0, f64::max).sqrt();
        let accurate = orthogonal.profile().all(|length| longest < HARMLESS_SKEW * length);
        let swaps = triangle.swaps;
        triangle.load(&orthogonal);
        triangle.reduce(strength, control)?;
        let swaps = triangle.swaps - swaps;
        if triangle.exhausted || swaps == 0 || (accurate && swaps < 1 << 16) {
            break;
        }
        current = triangle.transform.iter().map(|row| combination(row.iter().copied(), rows)).collect();
    }
    Ok(triangle.integer_transform())
}
