//! What the definition of a finite field needs to know about primes.

use crate::flint::{Int, enter, word};
use flint_sys::fmpz::{fmpz_is_prime, fmpz_set};
use flint_sys::fmpz_factor::{fmpz_factor_clear, fmpz_factor_init, fmpz_factor_smooth};
use flint_sys::nmod_poly::_nmod_poly_conway;

/// A proved answer.
pub(crate) fn is_prime(n: &Int) -> bool {
    enter();
    // SAFETY: reads a live fmpz that exceeds 1.
    *n > Int::ONE && unsafe { fmpz_is_prime(n.raw()) } == 1
}

/// The primes of a positive n, or `None` if about a second of elliptic curves does not find them all.
pub(crate) fn prime_divisors(n: &Int) -> Option<Vec<Int>> {
    const FACTOR_BITS: i64 = 50;
    if let Some(n) = n.small() {
        return Some(word::factor(n.unsigned_abs()).iter().map(|&(p, _)| p.into()).collect());
    }
    enter();
    // SAFETY: the factorisation is initialised, read within its length and cleared; n is not zero.
    let factors: Vec<Int> = unsafe {
        let mut found = std::mem::zeroed();
        fmpz_factor_init(&mut found);
        fmpz_factor_smooth(&mut found, n.raw(), FACTOR_BITS, 0);
        let mut factors = vec![Int::ZERO; found.num as usize];
        for (i, factor) in factors.iter_mut().enumerate() {
            fmpz_set(factor.raw_mut(), found.p.add(i));
        }
        fmpz_factor_clear(&mut found);
        factors
    };
    let split = |factor: Int| {
        if is_prime(&factor) { Some(vec![factor]) } else { factor.small().and_then(|_| prime_divisors(&factor)) }
    };
    Some(factors.into_iter().map(split).collect::<Option<Vec<_>>>()?.concat())
}

/// The Conway polynomial for a prime p from Lübeck's table, constant term first.
pub(crate) fn tabulated_conway(p: &Int, degree: usize) -> Option<Vec<Int>> {
    /// FLINT's table ends at degree 409.
    const BEYOND_TABLE: usize = 1024;
    let p = p.small().filter(|_| degree < BEYOND_TABLE)?;
    let mut coefficients = vec![0u64; degree + 1];
    // SAFETY: the vector holds the degree + 1 words that FLINT writes.
    let found = unsafe { _nmod_poly_conway(coefficients.as_mut_ptr(), p as u64, degree as i64) };
    (found != 0).then(|| coefficients.into_iter().map(Int::from).collect())
}
