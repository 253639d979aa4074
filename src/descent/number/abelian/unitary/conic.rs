//! The equation a·x² + b·y² = 1 in a real abelian field, for totally positive a and b.

use super::M;
use super::space::with_i;
use crate::arithmetic::division::conic_point;
use crate::arithmetic::simple::SimpleAlgebra;
use crate::arithmetic::units::square_root;
use crate::arithmetic::{NormOutcome, norm_equation, ramified_places};
use crate::field::{AbelianField, Automorphisms, DivisionRing, Number};
use crate::flint::Int;
use crate::{Control, Result};

/// The lengths for which a maximal order is reduced, in the search for a zero divisor.
const REDUCTIONS: usize = 24;

/// An x in a complex field with x·x̄ = a, for a in its real subfield.
pub(super) fn norm_root(
    field: &AbelianField,
    real: &AbelianField,
    a: &Number,
    control: &Control,
) -> Result<Option<Number>> {
    if *a == real.one() {
        return Ok(Some(field.one()));
    }
    Ok(if let NormOutcome::Solved(x) = norm_equation(field, real, a, control)? { Some(x) } else { None })
}

/// A solution, if the conic is rational or a circle and has one. Both take an abelian norm equation at most.
pub(super) fn easy_point(field: &AbelianField, [a, b]: &[Number; 2], control: &Control) -> Result<Option<[Number; 2]>> {
    if let Some((a, b)) = field.to_rational(a).zip(field.to_rational(b))
        && let Some([z, x, y]) = conic_point(&a, &b, control)?
    {
        return Ok(Some([x, y].map(|t| field.rational(&(t / &z)))));
    }
    // If a·b = r², then s² + t² = a gives x = s/a and y = t/r.
    let Some(r) = square_root(field, &field.mul(a, b), control)? else { return Ok(None) };
    let top = with_i(field)?;
    let Some(z) = norm_root(&top, field, a, control)? else { return Ok(None) };
    let part = |z: &Number, divisor: &Number| {
        let twice = top.add(z, &top.apply(&top.complex_conjugation(), z));
        field.div(&field.coerce(&top, &twice)?.scaled(&Int::ONE, &2.into()), divisor)
    };
    Ok(part(&z, a).zip(part(&top.mul(&z, &top.root_of_unity(4)?), &r)).map(Into::into))
}

/// Whether there is a solution.
pub(super) fn has_point(field: &AbelianField, [a, b]: &[Number; 2], control: &Control) -> Result<bool> {
    Ok(ramified_places(field, a, b, control)?.is_empty())
}

/// A solution that is known to exist, if the quaternion algebra (a, b) shows a zero divisor.
pub(super) fn point(field: &AbelianField, [a, b]: &[Number; 2], control: &Control) -> Result<Option<[Number; 2]>> {
    let (one, mul) = (field.one(), |x: &Number, y: &Number| field.mul(x, y));
    // The products from the left with i and j, on the basis 1, i, j, ij.
    let matrix = |columns: [(usize, Number); 4]| {
        M::from_fn(field, 4, 4, |i, j| if columns[j].0 == i { columns[j].1.clone() } else { field.zero() })
    };
    let i = matrix([(1, one.clone()), (0, a.clone()), (3, one.clone()), (2, a.clone())]);
    let j = matrix([(2, one.clone()), (3, field.neg(&one)), (0, b.clone()), (1, field.neg(b))]);
    let order = SimpleAlgebra::new(&[i, j], field, control)?.maximal_order(control)?;
    let Some(divisor) = order.zero_divisor(|_| true, REDUCTIONS, control)? else { return Ok(None) };
    // Its norm is zero, so (q₀ + q₁·√a)/(q₂ + q₃·√a) = (s + t·√a)/n has the norm b.
    let q = |k: usize| &divisor[(k, 0)];
    let n = field.sub(&mul(q(2), q(2)), &mul(a, &mul(q(3), q(3))));
    let s = field.sub(&mul(q(0), q(2)), &mul(a, &mul(q(1), q(3))));
    let t = field.sub(&mul(q(1), q(2)), &mul(q(0), q(3)));
    let solves = |(x, y): &(Number, Number)| field.add(&mul(a, &mul(x, x)), &mul(b, &mul(y, y))) == one;
    Ok(field.div(&t, &s).zip(field.div(&n, &s)).filter(solves).map(Into::into))
}
