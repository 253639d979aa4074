//! The fundamental unit of a real quadratic field, from a continued fraction.

use crate::field::{AbelianField, AbelianNumber, Cyclotomic, DivisionRing};
use crate::flint::Int;
use crate::{Error, Result};

/// ω = (b + √D)/2, for the discriminant D and the largest b < √D of its parity, has a purely periodic continued
/// fraction. The denominators of the last two convergents in a period are the coordinates of the unit in ω and 1.
pub(super) fn fundamental_unit(field: &AbelianField) -> Result<AbelianNumber> {
    let (discriminant, floor) = (field.conductor(), field.conductor().isqrt());
    let b = floor - (floor + discriminant) % 2;
    // The complete quotient is (p + √D)/q.
    let (mut p, mut q, mut last, mut before) = (b, 2, Int::ZERO, Int::ONE);
    while q != 2 || last.is_zero() {
        let a = (p + floor) / q;
        p = a * q - p;
        q = (discriminant - p * p) / q;
        before.add_mul_i64(&last, a as i64);
        std::mem::swap(&mut last, &mut before);
    }
    let root = field.element(&Cyclotomic::sqrt(&discriminant.into())?);
    let root = root.ok_or_else(|| Error::internal("a quadratic field lacks its square root"))?;
    let omega = field.add(&field.integer(&b.into()), &root).scaled(&last, &2.into());
    Ok(field.add(&omega, &field.fraction(&before, &Int::ONE)))
}
