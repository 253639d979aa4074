//! An endless stream of small elements y of an ideal I, each with its cofactor N(y)/N(I).
//!
//! A round weights the places at random, reduces the ideal, and takes the sums of short vectors that have the least
//! norms. When rounds repeat themselves the weights spread, and after that the rounds search random sublattices.

use super::pool::{Element, NormModulo, Pool, fingerprint};
use crate::arithmetic::Ideal;
use crate::field::{AbelianNumber, Modulus, NumberField};
use crate::flint::{Int, IntMatrix, content};
use crate::lattice::{Embeddings, Orthogonal, Shortened, Strength, combination, ln, place_of_coordinate, reduce_f64};
use crate::{Control, Error, Result, Rng};
use rand::RngExt;

/// An estimate and one residue determine a cofactor up to about this size.
const LARGEST: f64 = (1u128 << 90) as f64;
/// The first and the last bound on the logarithms of the random weights.
const SPREADS: [f64; 2] = [0.8, 2.0];
/// The number of norms that are remembered.
const MEMORY: usize = 1 << 13;

/// Up to this degree LLL is enough. Above it the blocks are a third of the degree, up to a size that is still quick.
const LLL_DEGREE: usize = 36;
const LARGEST_BLOCK: usize = 26;

/// The most elements whose sums are estimated in one round, which costs the square of their number.
const LARGEST_POOL: usize = 512;

pub(crate) struct Candidate {
    /// In the reduced basis.
    coefficients: Vec<i64>,
    pub cofactor: u128,
}

#[derive(Clone)]
pub(crate) struct Candidates {
    lattice: Shortened,
    denominator: Int,
    /// The number of real places.
    real: usize,
    /// The residues of the basis at a prime, and the inverse there of the norm of the ideal.
    residues: Vec<Vec<u64>>,
    inverse_norm: u64,
    norm: NormModulo,
    /// The weights and the index of the sublattice for the next round. The first round has no weights.
    spread: f64,
    index: i64,
    recent: Vec<u32>,
    /// The work so far, in units of one exact norm.
    pub(super) effort: usize,
    control: Control,
}

/// How far an ideal is worth reducing: in high degree a shorter basis gives far smaller norms.
pub(crate) fn strength(degree: usize) -> Strength {
    if degree <= LLL_DEGREE { Strength::Lll } else { Strength::Bkz((degree / 3).min(LARGEST_BLOCK)) }
}

impl Candidates {
    /// The elements whose size at place i is near exp(`sizes[i]`), up to a common factor.
    pub fn new(embeddings: &Embeddings, ideal: &Ideal, sizes: &[f64], control: &Control) -> Result<Self> {
        let (field, (basis, denominator)) = (embeddings.field(), ideal.basis_matrix());
        let mut index = 0;
        while (0..basis.rows()).any(|i| basis[(i, i)].rem_u64(field.split_prime(index).modulus.p) == 0) {
            index += 1;
        }
        let prime = field.split_prime(index);
        let norm = NormModulo { modulus: prime.modulus, polynomial: None };
        Self::in_any_field(embeddings, (&basis, denominator), sizes, norm, |x| prime.evaluate_integral(x), control)
    }

    /// As [`new`](Self::new), for an ideal with this triangular basis and denominator.
    pub fn in_any_field<K: NumberField>(
        embeddings: &Embeddings<K>,
        (basis, denominator): (&IntMatrix, Int),
        sizes: &[f64],
        norm: NormModulo,
        residues: impl Fn(&[Int]) -> Vec<u64>,
        control: &Control,
    ) -> Result<Self> {
        let (n, real) = (basis.rows(), embeddings.real_places());
        let index = (0..n).fold(Int::ONE, |index, i| index * &basis[(i, i)]);
        let mut lattice = embeddings.reduce(basis, sizes, strength(n), control)?;
        let scale = (lattice.scale + mean(sizes, real) - ln(&index) / n as f64).exp();
        lattice.vectors.iter_mut().flatten().for_each(|x| *x *= scale);
        let inverse_norm = norm.modulus.inv(index.rem_u64(norm.modulus.p));
        Ok(Self {
            residues: (0..n).map(|i| residues(lattice.basis.row(i))).collect(),
            lattice,
            denominator,
            real,
            inverse_norm: inverse_norm
                .ok_or_else(|| Error::limit("a random prime divides an ideal: try another seed"))?,
            norm,
            spread: 0.0,
            index: 1,
            recent: Vec::new(),
            effort: 0,
            control: control.clone(),
        })
    }

    /// The elements of the product with a prime of norm p, given by its residue map. `None` if it divides the ideal.
    pub fn times_prime(&self, p: Modulus, residue: impl Fn(&[Int]) -> u64) -> Option<Self> {
        let (n, modulus) = (self.residues.len(), self.norm.modulus);
        let values: Vec<u64> = (0..n).map(|i| residue(self.lattice.basis.row(i))).collect();
        let pivot = values.iter().position(|&value| value != 0)?;
        let scale = p.neg(p.inv(values[pivot])?);
        let mut column: Vec<i64> = values.iter().map(|&value| p.signed(p.mul(value, scale))).collect();
        column[pivot] = p.p as i64 - 1;
        let rows = self.reduced_sublattice(&self.lattice.vectors, pivot, &column);
        let shrink = (p.p as f64).powf(-1.0 / n as f64);
        let vector = |row: &Vec<i64>| combination(row.iter().map(|&c| c as f64 * shrink), &self.lattice.vectors);
        Some(Self {
            lattice: Shortened {
                basis: IntMatrix::from_fn(n, n, |i, j| rows[i][j].into()).mul(&self.lattice.basis),
                vectors: rows.iter().map(vector).collect(),
                scale: 0.0,
            },
            denominator: self.denominator.clone(),
            real: self.real,
            residues: rows.iter().map(|row| self.residues_of(row)).collect(),
            inverse_norm: modulus.mul(self.inverse_norm, modulus.inv(p.p % modulus.p)?),
            norm: self.norm.clone(),
            spread: 0.0,
            index: 1,
            recent: Vec::new(),
            effort: 0,
            control: self.control.clone(),
        })
    }

    /// The element of least norm among the basis and the sums of two of its elements.
    pub fn least(&self) -> AbelianNumber {
        let pool = self.pool(identity(self.residues.len()), &self.lattice.vectors);
        self.number(&pool.least_norms(1).first().map_or_else(|| vec![1], |sum| pool.coefficients(sum)))
    }

    pub fn element(&self, candidate: &Candidate) -> AbelianNumber {
        self.number(&candidate.coefficients)
    }

    fn number(&self, coefficients: &[i64]) -> AbelianNumber {
        let mut numerator = vec![Int::ZERO; self.residues.len()];
        for (i, &c) in coefficients.iter().enumerate().filter(|term| *term.1 != 0) {
            numerator.iter_mut().zip(self.lattice.basis.row(i)).for_each(|(x, y)| x.add_mul_i64(y, c));
        }
        AbelianNumber::new(numerator, self.denominator.clone())
    }

    /// The logarithm of the index by which the first vectors are denser than the last, as those of a subfield may be.
    pub fn skew(&self) -> f64 {
        let profile: Vec<f64> = Orthogonal::new(&self.lattice.vectors).iter().flat_map(Orthogonal::profile).collect();
        (0..profile.len()).map(|i| (profile[i..].iter().copied().fold(0.0, f64::max) / profile[i]).ln()).sum()
    }

    /// The largest rational integer that divides the numerators of all elements.
    pub fn content(&self) -> Int {
        content(&Int::ZERO, self.lattice.basis.entries())
    }

    /// Whether the small elements are used up.
    pub fn is_spent(&self) -> bool {
        self.index > 1
    }

    /// Begins again with the smallest elements.
    pub(super) fn rewind(&mut self) {
        (self.spread, self.index) = (0.0, 1);
        self.recent.clear();
    }

    /// Those of about `count` small elements whose cofactors are accepted, the smallest first.
    pub fn round(&mut self, count: usize, rng: &mut Rng, mut accept: impl FnMut(u128) -> bool) -> Vec<Candidate> {
        let n = self.residues.len();
        // In high degree norms vary so much that it pays to estimate many for each that is kept.
        let ratio = n + n * n / 16;
        let size = (count * ratio).isqrt().min(4 * n + n * n / 2).min(LARGEST_POOL);
        let pool = if self.spread == 0.0 {
            self.pool(identity(n), &self.lattice.vectors)
        } else {
            let mut pool = self.random_pool(rng);
            pool.grow(size);
            pool
        };
        let sums = pool.least_norms((size * size / ratio).max(2 * n));
        self.effort += sums.len() + 16 + n * n / 2;
        self.adapt(sums.iter().map(|sum| fingerprint(sum.size)));
        let candidate = |sum| {
            let cofactor = pool.cofactor(sum, self.inverse_norm);
            (cofactor != 0 && accept(cofactor)).then(|| Candidate { coefficients: pool.coefficients(sum), cofactor })
        };
        sums.iter().take_while(|sum| sum.size < LARGEST).filter_map(candidate).collect()
    }

    /// Widens the search if few of these norms are new.
    fn adapt(&mut self, norms: impl ExactSizeIterator<Item = u64>) {
        if self.spread == 0.0 {
            self.spread = SPREADS[0];
            return;
        }
        self.recent.resize(MEMORY, 0);
        let total = norms.len();
        let is_new = |norm: &u64| {
            let hash = norm.wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let mark = (hash >> 19) as u32;
            std::mem::replace(&mut self.recent[(hash >> (64 - MEMORY.ilog2())) as usize], mark) != mark
        };
        if 3 * norms.filter(is_new).count() > total {
            return;
        }
        if self.spread < SPREADS[1] && self.places() > 1 {
            self.spread *= 1.6;
        } else {
            self.index = (self.index + self.index / 2 + 1).min(1 << 24);
        }
    }

    /// A reduced basis of a random sublattice, for random weights whose product is 1.
    fn random_pool(&self, rng: &mut Rng) -> Pool {
        let n = self.residues.len();
        let logarithms: Vec<f64> = (0..self.places()).map(|_| self.spread * rng.random_range(-1.0..1.0)).collect();
        let mean = mean(&logarithms, self.real);
        let weights: Vec<f64> = (0..n).map(|i| (logarithms[place_of_coordinate(self.real, i)] - mean).exp()).collect();
        let weighted = |vector: &Vec<f64>| vector.iter().zip(&weights).map(|(x, weight)| x * weight).collect();
        let vectors: Vec<Vec<f64>> = self.lattice.vectors.iter().map(weighted).collect();

        let pivot = rng.random_range(0..n);
        let column: Vec<i64> =
            (0..n).map(|i| if i == pivot { self.index - 1 } else { rng.random_range(0..self.index) }).collect();
        self.pool(self.reduced_sublattice(&vectors, pivot, &column), &vectors)
    }

    /// A reduced basis of the sublattice whose basis is the identity with `column` added to one of its columns.
    fn reduced_sublattice(&self, vectors: &[Vec<f64>], pivot: usize, column: &[i64]) -> Vec<Vec<i64>> {
        let n = vectors.len();
        let row = |(vector, &c): (&Vec<f64>, &i64)| {
            vector.iter().zip(&vectors[pivot]).map(|(x, y)| x + c as f64 * y).collect()
        };
        let rows: Vec<Vec<f64>> = vectors.iter().zip(column).map(row).collect();
        // A time-out is left for the caller to notice; any basis will do until then.
        let mut basis = reduce_f64(&rows, strength(n), &self.control).unwrap_or_else(|_| identity(n));
        for row in &mut basis {
            row[pivot] += row.iter().zip(column).map(|(x, c)| x * c).sum::<i64>();
        }
        basis
    }

    fn places(&self) -> usize {
        (self.residues.len() + self.real) / 2
    }

    fn residues_of(&self, coefficients: &[i64]) -> Vec<u64> {
        let (modulus, mut residues) = (self.norm.modulus, vec![0; coefficients.len()]);
        for (&c, row) in coefficients.iter().zip(&self.residues).filter(|term| *term.0 != 0) {
            let c = modulus.reduce(c);
            residues.iter_mut().zip(row).for_each(|(x, &y)| *x = modulus.add(*x, modulus.mul(c, y)));
        }
        residues
    }

    fn pool(&self, basis: Vec<Vec<i64>>, vectors: &[Vec<f64>]) -> Pool {
        let element = |coefficients: Vec<i64>| Element {
            values: combination(coefficients.iter().map(|&c| c as f64), vectors),
            residues: self.residues_of(&coefficients),
            coefficients,
        };
        Pool::new(basis.into_iter().map(element).collect(), self.real, self.norm.clone())
    }
}

/// The mean over all embeddings of a function on the places.
fn mean(values: &[f64], real: usize) -> f64 {
    (values[..real].iter().sum::<f64>() + 2.0 * values[real..].iter().sum::<f64>()) / (2 * values.len() - real) as f64
}

fn identity(n: usize) -> Vec<Vec<i64>> {
    (0..n).map(|i| (0..n).map(|j| i64::from(i == j)).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::PrimeIdeal;
    use crate::field::AbelianField;
    use std::collections::BTreeSet;

    #[test]
    fn cofactors_are_exact_and_never_run_out() {
        let control = Control::new();
        let mut rng = control.rng(0);
        for (n, residues) in [(4, &[][..]), (5, &[4]), (163, &[5]), (60, &[11, 49]), (23, &[]), (241, &[64])] {
            let field = AbelianField::new(n, residues).unwrap();
            let (embeddings, prime) = (Embeddings::new(&field), PrimeIdeal::above(&field, &47.into(), &control));
            let ideal = prime.unwrap()[0].to_ideal();
            let sizes: Vec<f64> = embeddings.places().iter().map(|_| rng.random_range(-9.0..9.0)).collect();
            let mut candidates = Candidates::new(&embeddings, &ideal, &sizes, &control).unwrap();
            let mut seen = BTreeSet::new();
            while seen.len() < 1000 {
                let round = candidates.round(100, &mut rng, |_| true);
                assert!(candidates.effort < 100_000, "{field}");
                seen.extend(round.iter().map(|candidate| candidate.cofactor));
                for candidate in round.iter().step_by(20) {
                    let norm = field.absolute_norm(&candidates.element(candidate)).0.abs().to_integer();
                    assert_eq!(norm, ideal.norm() * candidate.cofactor, "{field}");
                }
            }
        }
    }
}
