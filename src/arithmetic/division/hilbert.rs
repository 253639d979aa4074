//! The quadratic Hilbert symbol at a prime of an abelian field, for any two elements.

use crate::arithmetic::ideal::{Residues, Splitting};
use crate::field::{AbelianField, AbelianNumber, Automorphisms, DivisionRing};
use crate::flint::{Int, residue};
use crate::{Control, Result};

/// An element of valuation 0 or 1 is known up to squares once it is known modulo p⁴.
const DIGITS: i64 = 4;

/// Whether the quaternion algebra (a, b) is ramified at some prime over p.
pub(super) fn ramifies_over(
    field: &AbelianField,
    (a, b): (&AbelianNumber, &AbelianNumber),
    p: &Int,
    control: &Control,
) -> Result<bool> {
    let splitting = Splitting::new(field, p, control)?;
    let pi = AbelianNumber::integral(splitting.uniformiser().clone());
    let local = Completion { field, splitting: &splitting, pi, control };
    for &k in &splitting.representatives {
        let back = field.automorphism_inverse(k);
        if local.is_ramified(&field.apply(&back, a), &field.apply(&back, b))? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The field at the first prime P over p.
struct Completion<'a> {
    field: &'a AbelianField,
    splitting: &'a Splitting,
    pi: AbelianNumber,
    control: &'a Control,
}

impl Completion<'_> {
    fn is_ramified(&self, a: &AbelianNumber, b: &AbelianNumber) -> Result<bool> {
        let field = self.field;
        // Since (a, −a) = 1, the first entry can be made a unit.
        let (unit, other, odd) = match (self.up_to_squares(a), self.up_to_squares(b)) {
            ((a, false), (b, odd)) | ((b, odd), (a, false)) => (a, b, odd),
            ((a, true), (b, true)) => (self.up_to_squares(&field.neg(&field.mul(&a, &b))).0, b, true),
        };
        if self.splitting.p == Int::from(2) {
            return self.is_ramified_dyadic(unit, other, odd);
        }
        let half = &self.splitting.p.pow(self.splitting.f() as u32) >> 1;
        Ok(odd && self.valuation(&field.sub(&self.power(&unit, &half)?, &field.one())) == 0)
    }

    /// Multiplies the unit a by squares and by norms from the field of √b, until it is 1 modulo 4.
    fn is_ramified_dyadic(&self, mut a: AbelianNumber, mut b: AbelianNumber, mut odd: bool) -> Result<bool> {
        let (field, one, limit) = (self.field, self.field.one(), 2 * self.splitting.e() as i64);
        let quotient = |x: &AbelianNumber, y: &AbelianNumber| field.div(x, y).expect("the divisor is not zero");
        let square = |x: &AbelianNumber| field.mul(x, x);
        let root = |x: &AbelianNumber| self.power(x, &(&Int::ONE << (self.splitting.f() as u64 - 1)));
        a = self.approximate(&quotient(&a, &square(&root(&a)?)));
        loop {
            let c = field.sub(&a, &one);
            let k = self.valuation(&c);
            if k >= limit {
                // The field of √(1 + 4t) is unramified, and is quadratic when t has trace 1 in the residue field.
                let (mut t, mut trace) = (quotient(&c, &field.integer(&4.into())), field.zero());
                for _ in 0..self.splitting.f() {
                    t = self.power(&t, &Int::from(2))?;
                    trace = field.add(&trace, &t);
                }
                return Ok(odd && self.valuation(&trace) == 0);
            }
            if k % 2 == 1 && !odd {
                // (a, 1 − a) = 1.
                (b, odd) = self.up_to_squares(&field.neg(&field.mul(&b, &c)));
            }
            let (shift, rest) = (self.shifted(&one, k / 2), self.shifted(&c, -2 * (k / 2)));
            let factor = if k % 2 == 0 {
                square(&field.add(&one, &field.mul(&shift, &root(&rest)?)))
            } else {
                field.sub(&one, &field.mul(&b, &square(&field.mul(&shift, &root(&quotient(&rest, &b))?))))
            };
            a = self.approximate(&field.mul(&a, &factor));
        }
    }

    /// An integer of valuation 0 or 1 in the square class of x, and whether it is 1.
    fn up_to_squares(&self, x: &AbelianNumber) -> (AbelianNumber, bool) {
        let v = self.valuation(x);
        (self.approximate(&self.shifted(x, -2 * v.div_euclid(2))), v % 2 != 0)
    }

    /// x·πᵏ.
    fn shifted(&self, x: &AbelianNumber, k: i64) -> AbelianNumber {
        self.field.mul(x, &self.field.pow(&self.pi, &k.into()).expect("a uniformiser is not zero"))
    }

    fn valuation(&self, x: &AbelianNumber) -> i64 {
        if x.is_zero() { i64::MAX } else { self.splitting.valuations(x)[0] }
    }

    /// An integer that is close to x at P, where x has no pole.
    fn approximate(&self, x: &AbelianNumber) -> AbelianNumber {
        let p = &self.splitting.p;
        let (poles, cofactor) = residue::remove(x.denominator(), p);
        let (lift, modulus, scale) = (self.splitting.lift(DIGITS + poles), p.pow(DIGITS as u32), p.pow(poles as u32));
        let inverse = residue::inverse(&cofactor, &modulus).expect("p has been removed");
        let local = self.field.mul_integral(x.numerator(), &lift.idempotent);
        AbelianNumber::integral(
            local.iter().map(|c| (c.div_exact(&scale) * &inverse).rem_symmetric(&modulus)).collect(),
        )
    }

    /// xⁿ modulo P.
    fn power(&self, x: &AbelianNumber, n: &Int) -> Result<AbelianNumber> {
        let ring = Residues { field: self.field, modulus: &self.splitting.p };
        Ok(AbelianNumber::integral(ring.pow(&self.approximate(x).numerator().to_vec(), n, self.control)?))
    }
}
