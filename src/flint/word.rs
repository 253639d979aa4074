//! Number theory on machine words.

use crate::flint::sys::nmod_mat::{nmod_mat_clear, nmod_mat_init, nmod_mat_rank, nmod_mat_set_entry};
use crate::flint::sys::ulong_extras::{n_factor, n_is_prime, n_sqrtmod};

/// A proved answer: FLINT's test has no exception below 2⁶⁴.
pub(crate) fn is_prime(n: u64) -> bool {
    super::enter();
    // SAFETY: defined for every word.
    unsafe { n_is_prime(n) != 0 }
}

/// The primes of n in increasing order, with their exponents; none for 0 and 1.
pub(crate) fn factor(n: u64) -> Vec<(u64, u32)> {
    if n < 2 {
        return Vec::new();
    }
    super::enter();
    // SAFETY: all zeros is the empty factorisation, and n is positive.
    let found = unsafe {
        let mut found = std::mem::zeroed();
        n_factor(&mut found, n, 1);
        found
    };
    let mut factors: Vec<_> = (0..found.num as usize).map(|i| (found.p[i], found.exp[i] as u32)).collect();
    factors.sort_unstable();
    factors
}

pub(crate) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// Saturates, so that a limit on the result catches an overflow.
pub(crate) fn lcm(a: u64, b: u64) -> u64 {
    if a == 0 { 0 } else { (a / gcd(a, b)).saturating_mul(b) }
}

pub(crate) fn mul_mod(a: u64, b: u64, n: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(n)) as u64
}

pub(crate) fn pow_mod(mut base: u64, mut exponent: u64, n: u64) -> u64 {
    let mut power = 1 % n;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = mul_mod(power, base, n);
        }
        base = mul_mod(base, base, n);
        exponent >>= 1;
    }
    power
}

pub(crate) fn inv_mod(a: u64, n: u64) -> Option<u64> {
    let (mut r, mut next_r, mut t, mut next_t) = (n, a % n, 0i128, 1i128);
    while next_r != 0 {
        let q = r / next_r;
        (r, next_r, t, next_t) = (next_r, r - q * next_r, next_t, t - i128::from(q) * next_t);
    }
    (r == 1).then(|| t.rem_euclid(n.into()) as u64)
}

/// A square root of a modulo a prime p, if there is one.
pub(crate) fn sqrt_mod(a: u64, p: u64) -> Option<u64> {
    assert!(is_prime(p));
    // SAFETY: p is prime and the residue is reduced. FLINT gives 0 for a number that is no square.
    let root = unsafe { n_sqrtmod(a % p, p) };
    (root != 0 || a.is_multiple_of(p)).then_some(root)
}

/// The residue modulo m·n that is a modulo m and b modulo n, for coprime m and n.
pub(crate) fn crt(a: u64, m: u64, b: u64, n: u64) -> u64 {
    let step = inv_mod(m, n).expect("the moduli are coprime");
    a % m + m * mul_mod((b % n + n - a % m % n) % n, step, n)
}

/// The largest divisor of n whose primes all divide k.
pub(crate) fn shared_part(n: u64, k: u64) -> u64 {
    factor(n).iter().filter(|f| k.is_multiple_of(f.0)).map(|&(p, e)| p.pow(e)).product()
}

/// Euler's φ.
pub(crate) fn totient(n: u64) -> u64 {
    factor(n).iter().fold(n, |phi, &(p, _)| phi / p * (p - 1))
}

/// The roots modulo a prime p that a polynomial has exactly once, in increasing order. Constant terms come first.
pub(crate) fn simple_roots(coefficients: &[u64], p: u64) -> Vec<u64> {
    use crate::flint::sys::{nmod_poly::*, nmod_poly_factor::*};
    assert!(is_prime(p));
    if coefficients.iter().all(|c| c % p == 0) {
        return Vec::new();
    }
    super::enter();
    // SAFETY: both structs are initialised before use and cleared once; the polynomial is not zero and p is prime.
    // Each factor is monic and linear, so it has a constant term to read.
    let mut roots: Vec<u64> = unsafe {
        let (mut polynomial, mut factors) = (std::mem::zeroed(), std::mem::zeroed());
        nmod_poly_init(&mut polynomial, p);
        nmod_poly_factor_init(&mut factors);
        (0..).zip(coefficients).for_each(|(i, c)| nmod_poly_set_coeff_ui(&mut polynomial, i, c % p));
        nmod_poly_roots(&mut factors, &polynomial, 1);
        let simple = (0..factors.num as usize).filter(|&i| *factors.exp.add(i) == 1);
        let roots = simple.map(|i| (p - nmod_poly_get_coeff_ui(factors.p.add(i), 0)) % p).collect();
        nmod_poly_factor_clear(&mut factors);
        nmod_poly_clear(&mut polynomial);
        roots
    };
    roots.sort_unstable();
    roots
}

/// Whether a square matrix of residues is invertible modulo the prime p.
pub(crate) fn is_regular(size: usize, p: u64, entry: impl Fn(usize, usize) -> u64) -> bool {
    assert!(is_prime(p));
    let entries: Vec<_> = (0..size * size).map(|k| entry(k / size, k % size) % p).collect();
    super::enter();
    // SAFETY: the matrix is initialised before use and cleared once; the indices are in range, and p is prime.
    unsafe {
        let mut matrix = std::mem::zeroed();
        nmod_mat_init(&mut matrix, size as i64, size as i64, p);
        for (k, &x) in entries.iter().enumerate() {
            nmod_mat_set_entry(&mut matrix, (k / size) as i64, (k % size) as i64, x);
        }
        let rank = nmod_mat_rank(&matrix);
        nmod_mat_clear(&mut matrix);
        rank == size as i64
    }
}
