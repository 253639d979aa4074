//! An integral basis of an abelian field, made of Gaussian periods.
//!
//! The conjugates of the traces of ζ_d, for the divisors d of the conductor that all its odd primes divide, span the
//! ring of integers (Leopoldt's theorem, in Lettl's form). Elimination in Zumbroich coordinates leaves a basis, whose
//! pivots read off the coordinates of any element.

use super::zumbroich::{Terms, Zumbroich};
use crate::flint::{Int, word};
use std::collections::BTreeMap;

/// Rows of pairs (column, entry).
pub(crate) type SparseRows = Vec<Vec<(usize, i64)>>;

type Sum = BTreeMap<u64, i64>;

pub(super) struct Basis {
    /// Each element in the Zumbroich basis.
    pub elements: Vec<Vec<(u64, i64)>>,
    /// For each element, an exponent that no later element has, and its coefficient.
    pub pivots: Vec<(u64, i64)>,
    /// For each element, its coefficients at the pivots of later elements.
    pub tails: SparseRows,
    /// For each pivot, how to read its coefficient off a sum that is not reduced.
    pub functionals: Vec<Vec<(u64, i64)>>,
    /// The coordinates of 1.
    pub one: Vec<Int>,
    /// Coordinates of a product exceed those of the factors, multiplied, by at most so many bits.
    pub growth: u64,
}

/// The periods in the Zumbroich basis, the shortest first.
fn periods(n: u64, stabiliser: &[u64], zumbroich: &Zumbroich) -> Vec<Sum> {
    if stabiliser.len() == 1 {
        return (0..n).filter(|&t| zumbroich.contains(t)).map(|t| Sum::from([(t, 1)])).collect();
    }
    let odd_radical: u64 = zumbroich.primes().filter(|&p| p > 2).product();
    let mut seen = vec![false; n as usize];
    let mut periods = Vec::new();
    for t in 0..n {
        if seen[t as usize] {
            continue;
        }
        let order = n / word::gcd(t, n);
        if order.is_multiple_of(odd_radical) && order % 4 != 2 {
            let orbit =
                stabiliser.iter().map(|h| h * t % n).filter(|&s| !std::mem::replace(&mut seen[s as usize], true));
            let period = zumbroich.reduce(orbit.map(|s| (s, Int::ONE)).collect());
            periods.push(period.into_iter().filter_map(|(s, c)| Some((s, c.small()?))).collect::<Sum>());
        }
    }
    periods.sort_by_key(Sum::len);
    periods
}

fn subtract(sum: &mut Sum, factor: i64, other: &Sum) {
    other.iter().for_each(|(&t, c)| *sum.entry(t).or_default() -= factor * c);
    sum.retain(|_, c| *c != 0);
}

fn echelonise(periods: Vec<Sum>, degree: usize) -> Vec<(u64, Sum)> {
    let mut rows: Vec<(u64, Sum)> = Vec::new();
    for mut period in periods {
        // With unit pivots the lattice is saturated, so it is complete once it has full rank.
        if rows.len() == degree && rows.iter().all(|(pivot, row)| row[pivot].abs() == 1) {
            break;
        }
        for (pivot, row) in &mut rows {
            while let Some(&c) = period.get(pivot) {
                subtract(&mut period, c / row[pivot], row);
                if period.contains_key(pivot) {
                    std::mem::swap(&mut period, row);
                }
            }
        }
        if let Some((&pivot, _)) = period.iter().min_by_key(|(_, c)| c.abs()) {
            rows.push((pivot, period));
        }
    }
    rows
}

impl Basis {
    /// For the field of conductor n that these residues fix.
    pub fn new(n: u64, stabiliser: &[u64], zumbroich: &Zumbroich) -> Self {
        let rows = echelonise(periods(n, stabiliser, zumbroich), word::totient(n) as usize / stabiliser.len());
        let index: BTreeMap<u64, usize> = rows.iter().enumerate().map(|(i, row)| (row.0, i)).collect();
        let tail = |(pivot, row): &(u64, Sum)| {
            row.iter().filter(|(t, _)| *t != pivot).filter_map(|(t, &c)| Some((*index.get(t)?, c))).collect()
        };
        let mut basis = Self {
            elements: rows.iter().map(|row| row.1.iter().map(|(&t, &c)| (t, c)).collect()).collect(),
            pivots: rows.iter().map(|(pivot, row)| (*pivot, row[pivot])).collect(),
            tails: rows.iter().map(tail).collect(),
            functionals: rows.iter().map(|row| zumbroich.functional(row.0)).collect(),
            one: Vec::new(),
            growth: 0,
        };
        basis.one = basis.coordinates_of_sum(|t| i64::from(t == 0).into());
        basis.growth = basis.product_growth(n);
        basis
    }

    /// A coefficient of a convolution is at most the product of the Euclidean norms; the functionals and the
    /// triangular solve then enlarge it by a known factor.
    fn product_growth(&self, n: u64) -> u64 {
        let mut weights = vec![0i64; n as usize];
        self.elements.iter().flatten().for_each(|&(t, c)| weights[t as usize] += c.abs());
        let convolution = weights.iter().fold(Int::ZERO, |sum, &w| sum + Int::from(w).pow(2));
        let mut bounds: Vec<Int> = self.functionals.iter().map(|f| &convolution * &(f.len() as u64).into()).collect();
        for (i, tail) in self.tails.iter().enumerate() {
            let bound = bounds[i].clone();
            tail.iter().for_each(|&(j, c)| bounds[j].add_mul_i64(&bound, c.abs()));
        }
        bounds.iter().map(Int::bits).max().unwrap_or(0)
    }

    /// The coordinates of the integer of the field that has these coefficients at the pivots.
    pub fn solve(&self, mut values: Vec<Int>) -> Vec<Int> {
        for (i, (&(_, pivot), tail)) in self.pivots.iter().zip(&self.tails).enumerate() {
            let (done, rest) = values.split_at_mut(i + 1);
            if pivot != 1 {
                done[i] = done[i].div_floor(&pivot.into());
            }
            tail.iter().for_each(|&(j, c)| rest[j - i - 1].add_mul_i64(&done[i], -c));
        }
        values
    }

    /// The coordinates of Σ coefficient(t)·ζ^t, which must lie in the field.
    pub fn coordinates_of_sum(&self, coefficient: impl Fn(u64) -> Int) -> Vec<Int> {
        let read = |functional: &Vec<(u64, i64)>| {
            functional
                .iter()
                .fold(Int::ZERO, |sum, &(t, sign)| if sign > 0 { sum + coefficient(t) } else { sum - coefficient(t) })
        };
        self.solve(self.functionals.iter().map(read).collect())
    }

    /// The coordinates of a reduced sum, if it lies in the field; otherwise of some other number.
    pub fn coordinates_of_reduced(&self, terms: &Terms) -> Vec<Int> {
        let read = |pivot: &(u64, i64)| {
            terms.binary_search_by_key(&pivot.0, |term| term.0).map_or(Int::ZERO, |i| terms[i].1.clone())
        };
        self.solve(self.pivots.iter().map(read).collect())
    }

    /// The terms of the integer with these coordinates. Exponents may repeat.
    pub fn expand(&self, coordinates: &[Int]) -> Terms {
        let used = coordinates.iter().zip(&self.elements).filter(|(x, _)| !x.is_zero());
        used.flat_map(|(x, element)| element.iter().map(move |&(t, c)| (t, x * &c.into()))).collect()
    }
}

/// The non-zero entries of a vector of small integers.
pub(super) fn sparse(vector: &[Int]) -> Vec<(usize, i64)> {
    let small = |x: &Int| x.small().expect("coordinates of periods are far below the conductor's square");
    vector.iter().enumerate().filter(|(_, x)| !x.is_zero()).map(|(j, x)| (j, small(x))).collect()
}

/// The row vector times the matrix.
pub(super) fn combine(vector: &[Int], rows: &SparseRows, length: usize) -> Vec<Int> {
    let mut result = vec![Int::ZERO; length];
    for (x, row) in vector.iter().zip(rows).filter(|(x, _)| !x.is_zero()) {
        row.iter().for_each(|&(j, c)| result[j].add_mul_i64(x, c));
    }
    result
}
