//! Lattices in a positive Hermitian space, with reduced bases over Z, and their short vectors.

use super::M;
use super::space::Space;
use crate::arithmetic::Ideal;
use crate::descent::number::reduce::{columns_of, rows_of};
use crate::field::{DivisionRing, Number, NumberField};
use crate::flint::{Int, IntMatrix};
use crate::lattice::{Embeddings, Strength, place_of_coordinate, reduce_integer};
use crate::{Control, Result, Rng};
use rand::RngExt;
use std::f64::consts::LN_2;

/// The bits to which the least direction of the form is known in the reduction.
const PRECISION: u64 = 40;

/// A vector as a sum of basis vectors, each by its number and with a small factor.
pub(super) type Combination = Vec<(usize, i64)>;

/// A module over the integers of the field, of any rank.
pub(super) struct Lattice<'a> {
    pub space: &'a Space,
    /// The map from coordinates to Euclidean space: each row of the triangle at each place, times the pivot's root.
    metric: IntMatrix,
    /// A reduced basis over Z, as columns.
    pub basis: M,
    /// Its images under the metric, up to a common factor.
    images: Vec<Vec<f64>>,
}

fn metric(space: &Space) -> IntMatrix {
    let (field, d) = (space.field(), space.dimension());
    let (f, embeddings) = (field.degree(), Embeddings::new(field));
    let half_bits = |a: &Number| embeddings.at_places(a).iter().map(|log| log.size / LN_2 / 2.0).collect::<Vec<_>>();
    let weights: Vec<_> = space.pivots.iter().map(half_bits).collect();
    let (least, most) = weights.iter().flatten().fold((f64::MAX, f64::MIN), |(a, b), &w| (a.min(w), b.max(w)));
    let excess = space.triangle.entries().iter().map(|x| x.bits() - x.denominator().bits()).max().unwrap_or(0);
    // A short vector of a skew form has large coordinates, which magnify the rounding errors.
    let precision = PRECISION + 2 * excess;
    let bits = precision + excess + (most - least) as u64 + 16;
    let (table, mut metric) = (field.embeddings(bits), IntMatrix::zero(d * f, d * f));
    for (i, j) in (0..d).flat_map(|i| (i..d).map(move |j| (i, j))).filter(|&at| !space.triangle[at].is_zero()) {
        let x = &space.triangle[(i, j)];
        let block = field.multiplication_matrix(x.numerator()).mul(&table);
        for t in 0..f {
            let weight = weights[i][place_of_coordinate(field.real_places(), t)] - least;
            let factor = &Int::from((30.0 + weight.fract()).exp2() as u64) << (weight as u64 + precision);
            for b in 0..f {
                metric[(j * f + b, i * f + t)] = &(&block[(b, t)] * &factor).div_floor(x.denominator()) >> (bits + 30);
            }
        }
    }
    metric
}

impl<'a> Lattice<'a> {
    /// The columns with entries in an ideal.
    pub fn new(space: &'a Space, ideal: &Ideal, control: &Control) -> Result<Self> {
        let (field, d, elements) = (space.field(), space.dimension(), ideal.reduced_basis(control)?);
        let (f, zero) = (field.degree(), field.zero());
        let basis = M::from_fn(field, d, d * f, |i, j| if j / f == i { &elements[j % f] } else { &zero }.clone());
        let mut lattice = Self { space, metric: metric(space), basis: basis.clone(), images: Vec::new() };
        lattice.span(&basis, control)?;
        Ok(lattice)
    }

    /// Becomes the span over Z of some columns.
    fn span(&mut self, columns: &M, control: &Control) -> Result<()> {
        let (field, (rows, denominator)) = (self.space.field(), rows_of(columns));
        let reduced = reduce_integer(&rows.mul(&self.metric), Strength::Lll, control)?;
        let shift = reduced.basis.bits() as i64;
        let image = |i| reduced.basis.row(i).iter().map(|x| x.to_f64_scaled(shift)).collect();
        self.images = (0..reduced.basis.rows()).map(image).collect();
        self.basis = columns_of(field, &reduced.transform.mul(&rows)).map(field, |x| x.scaled(&Int::ONE, &denominator));
        Ok(())
    }

    /// The rank over the field.
    pub fn rank(&self) -> usize {
        self.images.len() / self.space.field().degree()
    }

    /// Passes to the complement of a vector e of length 1, in Kneser's neighbour that holds e.
    ///
    /// The neighbour of an integral lattice is integral and has no larger volume, so the lengths stay small.
    pub fn split_off(&mut self, e: &M, control: &Control) -> Result<()> {
        let (field, m) = (self.space.field(), self.images.len());
        let products = self.space.products(e, &self.basis)?;
        let (f, (values, modulus)) = (field.degree(), rows_of(&products));
        let mut projected = self.basis.sub(&e.mul(&products)?)?;
        if !modulus.is_one() {
            let entry = |i, j| if j < f { values[(i, j)].clone() } else { Int::from(i32::from(j == f + i)) };
            let hermite = IntMatrix::from_fn(m, f + m, entry).hnf_modular(&modulus);
            let kernel = IntMatrix::from_fn(m, m, |i, j| hermite[(f + i, f + j)].clone());
            let (rows, denominator) = rows_of(&projected);
            projected = columns_of(field, &kernel.mul(&rows)).map(field, |x| x.scaled(&Int::ONE, &denominator));
        }
        self.span(&projected, control)
    }

    pub fn vector(&self, combination: &[(usize, i64)]) -> M {
        let field = self.space.field();
        M::from_fn(field, self.basis.rows(), 1, |i, _| {
            let terms = combination.iter().map(|&(j, c)| self.basis[(i, j)].scaled(&c.into(), &Int::ONE));
            terms.fold(field.zero(), |sum, x| field.add(&sum, &x))
        })
    }

    /// Vectors that get longer with the round: the basis with its sums and differences, and then random sums.
    pub fn combinations(&self, round: usize, count: usize, rng: &mut Rng) -> Vec<Combination> {
        let m = self.images.len();
        let mut found = Vec::from_iter((0..m).filter(|_| round == 0).map(|i| vec![(i, 1)]));
        if round == 0 {
            let pairs = (0..m).flat_map(|j| (0..j).flat_map(move |i| [1, -1].map(|sign| vec![(i, 1), (j, sign)])));
            found.extend(pairs.take(count));
            return found;
        }
        // In low rank only larger factors give new vectors.
        let (terms, bound) = ((3 + round / 3).min(m), 1 + (1i64 << (2 * round / m).min(20)) / 2);
        let mut term = || (rng.random_range(0..m), rng.random_range(1..=bound) * if rng.random() { 1 } else { -1 });
        (0..count).map(|_| (0..terms).map(|_| term()).collect()).collect()
    }

    /// The logarithm of the norm of a vector's length, up to a constant, with a slight preference for lengths that are
    /// alike at all places. Infinite for zero.
    fn cost(&self, combination: &[(usize, i64)]) -> f64 {
        let field = self.space.field();
        let (f, width) = (field.degree(), if field.is_real() { 1 } else { 2 });
        let mut lengths = vec![0.0; f / width];
        for k in 0..self.images[0].len() {
            let x: f64 = combination.iter().map(|&(j, c)| c as f64 * self.images[j][k]).sum();
            lengths[k % f / width] += x * x;
        }
        let cost = lengths.iter().map(|x| x.ln()).sum::<f64>() + 0.1 * lengths.iter().sum::<f64>().ln();
        let is_zero =
            combination.iter().all(|&(j, _)| combination.iter().filter(|t| t.0 == j).map(|t| t.1).sum::<i64>() == 0);
        if is_zero || !cost.is_finite() { f64::INFINITY } else { cost }
    }

    /// The vectors that are not zero, from the least norm of the length upwards, with about one for each length.
    pub fn ranked(&self, combinations: Vec<Combination>) -> impl Iterator<Item = M> {
        let mut ranked: Vec<_> = combinations.into_iter().map(|c| ((self.cost(&c) * 1e7).round(), c)).collect();
        ranked.retain(|entry| entry.0.is_finite());
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.dedup_by(|a, b| a.0 == b.0);
        ranked.into_iter().map(|entry| self.vector(&entry.1))
    }
}
