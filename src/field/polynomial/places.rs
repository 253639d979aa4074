//! The complex roots of an irreducible polynomial, in a fixed order and to any precision.

use crate::field::Number;
use crate::flint::ball::{Ball, ComplexBall};
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, IntMatrix};
use std::sync::{Arc, Mutex, PoisonError};

/// The precision at which roots are first isolated.
const FIRST_BITS: i64 = 128;

/// The real roots in increasing order, then each root above the real axis followed by its conjugate.
pub(crate) struct ComplexRoots {
    pub polynomial: RationalPolynomial,
    pub real: usize,
    /// Disjoint balls, which fix the order.
    isolated: Vec<ComplexBall>,
    best: Mutex<(i64, Arc<Vec<ComplexBall>>)>,
}

/// Working precisions that grow without end, from at least this many bits.
pub(super) fn precisions(bits: u64) -> impl Iterator<Item = i64> {
    std::iter::successors(Some((bits as i64).max(FIRST_BITS)), |bits| Some(2 * bits))
}

/// The position of the only ball that may hold the number.
fn only_overlap(balls: &[ComplexBall], number: &ComplexBall) -> Option<usize> {
    let mut overlapping = (0..balls.len()).filter(|&i| balls[i].overlaps(number));
    overlapping.next().filter(|_| overlapping.next().is_none())
}

impl ComplexRoots {
    pub fn new(polynomial: RationalPolynomial) -> Self {
        let isolated = ComplexBall::roots(&polynomial, FIRST_BITS);
        let real = isolated.iter().take_while(|root| root.is_real()).count();
        Self { polynomial, real, best: Mutex::new((FIRST_BITS, Arc::new(isolated.clone()))), isolated }
    }

    pub fn degree(&self) -> usize {
        self.isolated.len()
    }

    /// The largest real root, or else the root above the axis that lies furthest right, and then highest. So x² − 2
    /// gets √2, and a cyclotomic polynomial gets exp(2πi/n).
    pub fn preferred(&self) -> usize {
        let beats = |a: &ComplexBall, b: &ComplexBall| {
            let right = a.real.sub(&b.real, FIRST_BITS);
            right.is_positive() || !right.neg().is_positive() && a.imaginary.sub(&b.imaginary, FIRST_BITS).is_positive()
        };
        let better = |best: usize, i: usize| if beats(&self.isolated[i], &self.isolated[best]) { i } else { best };
        self.real.checked_sub(1).unwrap_or_else(|| (0..self.degree()).step_by(2).fold(0, better))
    }

    /// All roots, with at least this many correct bits.
    pub fn at(&self, bits: i64) -> Arc<Vec<ComplexBall>> {
        let mut best = self.best.lock().unwrap_or_else(PoisonError::into_inner);
        while best.0 < bits {
            best.0 = bits.max(2 * best.0);
            let ordered = precisions(best.0 as u64).find_map(|bits| {
                let roots = ComplexBall::roots(&self.polynomial, bits);
                self.isolated.iter().map(|ball| Some(roots[only_overlap(&roots, ball)?].clone())).collect()
            });
            best.1 = Arc::new(ordered.expect("the precisions never end"));
        }
        best.1.clone()
    }

    /// Which root a number is, given that it is one, from its value at any working precision.
    pub fn locate(&self, value: impl Fn(i64) -> ComplexBall) -> usize {
        precisions(0).find_map(|bits| only_overlap(&self.isolated, &value(bits))).expect("the precisions never end")
    }

    /// The real and the imaginary parts of the powers of one root below the degree.
    fn powers(&self, root: usize, bits: i64) -> (Vec<Ball>, Vec<Ball>) {
        let roots = self.at(bits);
        let powers = std::iter::successors(Some(ComplexBall::integer(1)), |power| Some(power.mul(&roots[root], bits)));
        powers.take(self.degree()).map(|power| (power.real, power.imaginary)).unzip()
    }

    /// The value at one root of the polynomial with these coefficients.
    pub fn evaluate(&self, coefficients: &Number, root: usize, bits: i64) -> ComplexBall {
        let ((real, imaginary), denominator) =
            (self.powers(root, bits), Ball::integer(coefficients.denominator().clone()));
        let part = |powers: &[Ball]| Ball::dot(powers, coefficients.numerator(), bits).div(&denominator, bits);
        ComplexBall { real: part(&real), imaginary: part(&imaginary) }
    }

    /// The polynomials in the rows, over their denominator, at the infinite places: times 2^`bits`, within 1 of the
    /// truth, with one column for a real place and two for a complex one.
    pub fn fixed_point(&self, rows: &IntMatrix, denominator: &Int, bits: u64) -> IntMatrix {
        let (n, denominator) = (self.degree(), Ball::integer(denominator.clone()));
        let attempt = |working: i64| {
            let mut table = IntMatrix::zero(rows.rows(), n);
            for root in (0..self.real).chain((self.real..n).step_by(2)) {
                let (real, imaginary) = self.powers(root, working);
                for (column, powers) in (root..).zip([real, imaginary]).take(if root < self.real { 1 } else { 2 }) {
                    for i in 0..rows.rows() {
                        let value = Ball::dot(&powers, rows.row(i), working).div(&denominator, working);
                        table[(i, column)] = value.scaled(bits as i64).nearby_integer()?;
                    }
                }
            }
            Some(table)
        };
        precisions(bits + rows.bits() + 2 * n as u64 + 16).find_map(attempt).expect("the precisions never end")
    }
}
