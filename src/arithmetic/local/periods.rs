//! Conjugates of elements as complex balls, from the Gaussian periods of the field.

use crate::arithmetic::ideal::Cache;
use crate::field::{AbelianField, AbelianNumber};
use crate::flint::Int;
use crate::flint::ball::Ball;
use std::sync::{Arc, Mutex, PoisonError};

/// The orbits of the stabiliser on the powers of ζ. An element is a combination of the means over these orbits, and
/// the Galois group permutes the means.
pub(crate) struct Periods {
    field: AbelianField,
    /// The orbit of each exponent.
    orbit: Vec<u32>,
    /// The least exponent and the size of each orbit.
    orbits: Vec<(u64, u64)>,
    means: Mutex<Vec<Arc<Means>>>,
}

struct Means {
    bits: i64,
    real: Vec<Ball>,
    imaginary: Vec<Ball>,
}

impl Periods {
    pub fn new(field: &AbelianField) -> Arc<Self> {
        static RECENT: Cache<AbelianField, Periods> = Cache::new(8);
        let compute = || {
            let n = field.conductor();
            let (mut orbit, mut orbits) = (vec![u32::MAX; n as usize], Vec::new());
            for t in 0..n {
                if orbit[t as usize] == u32::MAX {
                    let visit = |h: &&u64| {
                        std::mem::replace(&mut orbit[(*h * t % n) as usize], orbits.len() as u32) == u32::MAX
                    };
                    let size = field.stabiliser().iter().filter(visit).count();
                    orbits.push((t, size as u64));
                }
            }
            Ok(Self { field: field.clone(), orbit, orbits, means: Mutex::default() })
        };
        RECENT.get(field.clone(), compute).expect("the computation cannot fail")
    }

    /// The coefficients of the means in an integer.
    fn weights(&self, coordinates: &[Int]) -> Vec<Int> {
        let mut weights = vec![Int::ZERO; self.orbits.len()];
        for (j, x) in coordinates.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            self.field
                .basis_terms(j)
                .iter()
                .for_each(|&(t, c)| weights[self.orbit[t as usize] as usize].add_mul_i64(x, c));
        }
        weights
    }

    /// The orbit to which an automorphism moves each orbit.
    fn permutation(&self, k: u64) -> impl Iterator<Item = usize> {
        self.orbits.iter().map(move |(t, _)| self.orbit[(t * k % self.field.conductor()) as usize] as usize)
    }

    /// The powers ζᵗ for 0 ≤ t < n.
    pub fn roots(n: u64, bits: i64) -> impl Iterator<Item = (Ball, Ball)> {
        let bits = guarded(n, bits);
        let zeta = Ball::root_of_unity(n, bits);
        std::iter::successors(Some((Ball::integer(1), Ball::zero())), move |z| Some(mul(z, &zeta, bits)))
            .take(n as usize)
    }

    /// The sum over each orbit, by Horner's rule on blocks of exponents: most roots of unity then cost no product.
    fn sums(&self, bits: i64) -> Vec<(Ball, Ball)> {
        let n = self.field.conductor();
        let block = (n * self.orbits.len() as u64).isqrt().min(n) as usize;
        let (roots, bits): (Vec<_>, _) = (Self::roots(n, bits).take(block).collect(), guarded(n, bits));
        let step = mul(&roots[block - 1], &Ball::root_of_unity(n, bits), bits);
        let mut sums = vec![(Ball::zero(), Ball::zero()); self.orbits.len()];
        for orbits in self.orbit.chunks(block).rev() {
            sums.iter_mut().for_each(|sum| *sum = mul(sum, &step, bits));
            for ((x, y), &o) in roots.iter().zip(orbits) {
                let sum = &mut sums[o as usize];
                *sum = (sum.0.add(x, bits), sum.1.add(y, bits));
            }
        }
        sums
    }

    fn means(&self, bits: i64) -> Arc<Means> {
        let bits = (bits as u64).next_power_of_two() as i64;
        let mut known = self.means.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(means) = known.iter().find(|means| means.bits == bits) {
            return means.clone();
        }
        let mean = |sum: &Ball, size: u64| sum.div(&Ball::integer(size), bits);
        let sums = self.sums(bits).into_iter().zip(&self.orbits);
        let (real, imaginary) = sums.map(|((x, y), orbit)| (mean(&x, orbit.1), mean(&y, orbit.1))).unzip();
        known.push(Arc::new(Means { bits, real, imaginary }));
        known[known.len() - 1].clone()
    }

    /// The real and imaginary parts of some conjugates of the numerator of x ≠ 0, each with so many right bits.
    pub fn conjugates(&self, x: &AbelianNumber, automorphisms: &[u64], accuracy: i64) -> Vec<(Ball, Ball)> {
        let (weights, is_real) = (self.weights(x.numerator()), self.field.is_real());
        let (mut means, mut moved) = (self.means(accuracy + 16), weights.clone());
        let conjugate = |&k: &u64| {
            self.permutation(k).zip(&weights).for_each(|(o, weight)| moved[o] = weight.clone());
            loop {
                let real = Ball::dot(&means.real, &moved, means.bits);
                let imaginary = if is_real { Ball::zero() } else { Ball::dot(&means.imaginary, &moved, means.bits) };
                if Ball::square_sum(&real, &imaginary, accuracy + 16).accuracy() >= accuracy {
                    return (real, imaginary);
                }
                // The conjugates of a unit cancel about as many bits again as its coordinates have.
                means = self.means((2 * x.bits() as i64 + accuracy).clamp(2 * means.bits, 64 * means.bits));
            }
        };
        automorphisms.iter().map(conjugate).collect()
    }

    /// The argument of a complex number in turns, between −1/2 and 1.
    pub fn turns((x, y): (Ball, Ball)) -> f64 {
        // Turning by a half keeps the ball away from the branch cut.
        let (x, y, half) = if x.is_positive() { (x, y, 0.0) } else { (x.neg(), y.neg(), 0.5) };
        Ball::atan2(&y, &x, 64).div(&Ball::pi(64), 64).scaled(-1).to_f64() + half
    }

    /// The argument of a conjugate of x ≠ 0, where 2⁶⁴ is a full turn, with an error below 2³⁴.
    pub fn argument(&self, x: &AbelianNumber, k: u64) -> i64 {
        argument(self.conjugates(x, &[k], 40).remove(0))
    }

    /// The [arguments](Self::argument) of all conjugates.
    pub fn arguments(&self, x: &AbelianNumber) -> Vec<i64> {
        self.conjugates(x, self.field.galois_group(), 40).into_iter().map(argument).collect()
    }
}

fn argument(z: (Ball, Ball)) -> i64 {
    ((Periods::turns(z) * 2f64.powi(32)) as i64) << 32
}

/// A precision that absorbs the rounding errors of one turn around the circle in n steps.
fn guarded(n: u64, bits: i64) -> i64 {
    bits + 16 + i64::from(n.ilog2())
}

fn mul((x, y): &(Ball, Ball), (c, s): &(Ball, Ball), bits: i64) -> (Ball, Ball) {
    (x.mul(c, bits).sub(&y.mul(s, bits), bits), x.mul(s, bits).add(&y.mul(c, bits), bits))
}
