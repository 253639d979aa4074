//! An algebraic integer from its image in the p-adic numbers.
//!
//! For an integer β of `Q[x]/(T)`, β·T′(x) is the sum of the σ(β)·T(x)/(x − σ(x)). That is an integer polynomial g,
//! with coefficients no larger than n·max|σ(β)|·Σ|tᵢ|. At a p-adic root r of T the value of β gives g(r), and a
//! closest vector then gives g.

use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, IntMatrix};
use crate::{Control, Result};
use rug::Integer;
use rug::ops::Pow;

pub(super) struct Recogniser {
    /// A power of p, and the root of T modulo it.
    pub modulus: Integer,
    pub root: Integer,
    /// T′ at that root.
    slope: Integer,
    /// The length in bits of the coefficients of g.
    bound: u64,
    /// A reduced basis of the integer polynomials of degree below n that vanish at the root.
    basis: IntMatrix,
    /// The coordinates of the polynomial 1 in that basis, over their denominator.
    one: (Vec<Int>, Int),
}

impl Recogniser {
    /// For the integers whose conjugates have at most `height` bits, at a simple root of the integer polynomial T.
    pub fn new(t: &RationalPolynomial, (p, root): (u64, u64), height: u64, control: &Control) -> Result<Self> {
        let n = t.len() - 1;
        let sum = t.numerator().iter().fold(Int::ZERO, |sum, c| sum + c.abs());
        let bound = height + (sum * Int::from(n as u64)).bits();
        let mut bits = n as u64 * (bound + n as u64 / 16 + 10);
        loop {
            control.check()?;
            let modulus = Integer::from(p).pow(bits.div_ceil(p.ilog2().into()) as u32);
            let root = t.lift_root(root, &modulus);
            let basis = vanishing(&root, &modulus, n);
            let (inverse, denominator) = basis.solve(&IntMatrix::identity(n)).expect("the lattice has full rank");
            // Babai's rounding is right for each g whose coordinates in the basis lie below 1/2.
            if inverse.bits() + bound + u64::from(n.ilog2()) + 3 <= denominator.bits() {
                let slope = t.derivative().numerator_at(&root, &modulus);
                return Ok(Self { modulus, root, slope, bound, basis, one: (inverse.row(0).to_vec(), denominator) });
            }
            bits += bits / 8;
        }
    }

    /// β·T′(x) for the only β within the height that can have this value. `None` proves that there is no such β.
    pub fn recognise(&self, value: Integer) -> Option<RationalPolynomial> {
        let (value, (coordinates, denominator)) = (Int::from(value * &self.slope % &self.modulus), &self.one);
        let nearest =
            IntMatrix::from_fn(1, self.basis.rows(), |_, j| (&coordinates[j] * &value).div_round(denominator));
        let vanishing = RationalPolynomial::new(nearest.mul(&self.basis).entries(), &Int::ONE);
        let g = RationalPolynomial::constant(value).sub(&vanishing);
        g.numerator().iter().all(|c| c.bits() <= self.bound).then_some(g)
    }
}

fn vanishing(root: &Integer, modulus: &Integer, n: usize) -> IntMatrix {
    let mut basis = IntMatrix::identity(n);
    basis[(0, 0)] = modulus.into();
    let mut power = Integer::from(-1);
    for i in 1..n {
        power = power * root % modulus;
        basis[(i, 0)] = Int::from(&power);
    }
    basis.lll_basis()
}
