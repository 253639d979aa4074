//! One proper divisor of a composite number.

use crate::flint::Int;
use crate::flint::factor::{CURVES, elliptic_curve, quadratic_sieve};
use crate::{Control, Result};
use rand::RngExt;

/// Beyond this size the sieve takes more than some minutes.
const SIEVE_BITS: u64 = 250;
/// The limit on bound × curves × words² for one size of factor: about a minute.
const EFFORT: u64 = 1 << 31;

/// Factors of up to so many bits are sought by elliptic curves before the sieve is tried.
const SMALL_FACTOR: u64 = 42;

/// A proper divisor of a composite n ≥ 2⁶⁴ that has no small factor and is no perfect power.
pub(super) fn divisor(n: &Int, control: &Control) -> Result<Option<Int>> {
    let mut rng = control.stream("factoring");
    let (bits, mut may_sieve) = (n.bits(), n.bits() <= SIEVE_BITS);
    let cost = bits.div_ceil(64).pow(2);
    for (size, bound, curves) in CURVES {
        if may_sieve && size > SMALL_FACTOR && 3 * size > bits {
            if let Some(divisor) = quadratic_sieve(&n.to_integer(), &mut rng, control)? {
                return Ok(Some(divisor.into()));
            }
            may_sieve = false;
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
