//! One proper divisor of a composite number.

use super::abandonable;
use crate::flint::Int;
use crate::flint::factor::{elliptic_curve, quadratic_sieve};
use crate::{Control, Result};
use rand::RngExt;

/// The size in bits of the factors sought, the first-stage bound, and the number of curves.
const CURVES: [(u64, u64, u64); 7] = [
    (24, 150, 6),
    (33, 500, 10),
    (42, 1200, 18),
    (50, 2500, 30),
    (66, 11_000, 100),
    (83, 50_000, 300),
    (100, 250_000, 700),
];
/// Beyond this size the sieve takes more than some minutes.
const SIEVE_BITS: u64 = 250;
/// The limit on bound × curves × words² for one size of factor: about a minute.
const EFFORT: u64 = 1 << 31;

/// A proper divisor of a composite n ≥ 2⁶⁴ that has no small factor and is no perfect power.
pub(super) fn divisor(n: &Int, control: &Control) -> Result<Option<Int>> {
    let mut rng = control.rng(n.rem_u64(u64::MAX));
    let (bits, mut sieve) = (n.bits(), n.bits() <= SIEVE_BITS);
    let cost = bits.div_ceil(64).pow(2);
    for (size, bound, curves) in CURVES {
        if sieve && size > 42 && 3 * size > bits {
            let n = n.clone();
            control.report("factoring by the quadratic sieve", 0, None);
            if let Some(divisor) = abandonable(control, move || quadratic_sieve(&n))? {
                return Ok(Some(divisor));
            }
            sieve = false;
        }
        let curves = curves.min(EFFORT / (bound * cost));
        for curve in 0..curves {
            control.check()?;
            control.report("factoring by elliptic curves", curve, Some(curves));
            if let Some(divisor) = elliptic_curve(n, bound, rng.random()) {
                return Ok(Some(divisor));
            }
        }
    }
    Ok(None)
}
