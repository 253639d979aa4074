//! The steps of integer factorisation. None can be interrupted.

use super::{Int, enter};
use flint_sys::flint::{flint_rand_clear, flint_rand_init, flint_rand_set_seed};
use flint_sys::fmpz::{fmpz_is_perfect_power, fmpz_is_prime, fmpz_set};
use flint_sys::fmpz_factor::{fmpz_factor_clear, fmpz_factor_ecm, fmpz_factor_init};
use flint_sys::qsieve::qsieve_factor;
use std::mem::MaybeUninit;

/// Whether n is prime, with a proof either way.
pub(crate) fn is_proved_prime(n: &Int) -> bool {
    enter();
    // SAFETY: n is a valid integer.
    *n > Int::ONE && unsafe { fmpz_is_prime(n.raw()) } == 1
}

/// `(r, k)` with rᵏ = n and k > 1, if n > 1 is a perfect power.
pub(crate) fn perfect_power(n: &Int) -> Option<(Int, u32)> {
    assert!(*n > Int::ONE);
    enter();
    let mut root = Int::ZERO;
    // SAFETY: both integers are valid.
    let exponent = unsafe { fmpz_is_perfect_power(root.raw_mut(), n.raw()) };
    (exponent > 1).then_some((root, exponent as u32))
}

fn proper_divisor(candidate: Int, n: &Int) -> Option<Int> {
    Some(candidate.gcd(n)).filter(|divisor| !divisor.is_one() && divisor != n)
}

/// A proper divisor of an odd n ≥ 2⁶⁴, if a random elliptic curve with this first-stage bound finds one.
pub(crate) fn elliptic_curve(n: &Int, bound: u64, seed: [u64; 2]) -> Option<Int> {
    assert!(n.bits() > 64 && n.rem_u64(2) == 1 && bound >= 100);
    enter();
    let (mut divisor, mut state) = (Int::ZERO, MaybeUninit::uninit());
    // SAFETY: the state is initialised before its use and cleared after it; the arguments were checked.
    let found = unsafe {
        flint_rand_init(state.as_mut_ptr());
        flint_rand_set_seed(state.as_mut_ptr(), seed[0], seed[1]);
        let found = fmpz_factor_ecm(divisor.raw_mut(), 1, bound, 50 * bound, state.as_mut_ptr(), n.raw());
        flint_rand_clear(state.as_mut_ptr());
        found
    };
    proper_divisor(divisor, n).filter(|_| found != 0)
}

/// A proper divisor of an odd composite n ≥ 2⁶⁴ that is no perfect power, by the quadratic sieve.
pub(crate) fn quadratic_sieve(n: &Int) -> Option<Int> {
    assert!(n.bits() > 64 && n.rem_u64(2) == 1);
    // FLINT keeps its relations in a file in this directory, and aborts if it cannot.
    if cfg!(unix) && tempfile::tempfile_in("/tmp").is_err() {
        return None;
    }
    enter();
    let (mut divisor, mut factors) = (Int::ZERO, MaybeUninit::uninit());
    // SAFETY: the list is initialised before its use and cleared after it; its first entry is read only if it exists.
    unsafe {
        fmpz_factor_init(factors.as_mut_ptr());
        qsieve_factor(factors.as_mut_ptr(), n.raw());
        if factors.assume_init_ref().num > 0 {
            fmpz_set(divisor.raw_mut(), factors.assume_init_ref().p);
        }
        fmpz_factor_clear(factors.as_mut_ptr());
    }
    proper_divisor(divisor, n)
}
