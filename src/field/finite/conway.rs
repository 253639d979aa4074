//! Conway polynomials: from Lübeck's table, and beyond it from their definition where that is cheap.

use crate::flint::Int;
use crate::flint::finite::{Context, digits, prime_divisors, tabulated_conway};

/// No attempt is made to factor the order of a larger multiplicative group.
const FACTORED_BITS: u64 = 400;

/// The least primitive root modulo the prime p, if p − 1 can be factored.
pub(super) fn primitive_root(p: &Int) -> Option<Int> {
    let order = p - &Int::ONE;
    let (modulus, primes) = (p.to_integer(), prime_divisors(&order)?);
    let exponents: Vec<_> = primes.iter().map(|prime| order.div_exact(prime).to_integer()).collect();
    let generates =
        |&g: &u64| exponents.iter().all(|e| rug::Integer::from(g).pow_mod(e, &modulus).is_ok_and(|x| x != 1));
    (1..).find(generates).map(Int::from)
}

/// The Conway polynomial of a degree above 1, constant term first.
pub(super) fn conway_polynomial(p: &Int, degree: usize) -> Option<Vec<Int>> {
    tabulated_conway(p, degree).or_else(|| search(p, degree))
}

/// In prime degree GF(p) is the only subfield, and compatibility with it fixes the constant term.
fn search(p: &Int, degree: usize) -> Option<Vec<Int>> {
    if !crate::flint::word::is_prime(degree as u64) || p.bits().saturating_mul(degree as u64) > FACTORED_BITS {
        return None;
    }
    let order = &p.pow(degree as u32) - &Int::ONE;
    // The norm is a primitive root, which settles the primes of p − 1.
    let primes = prime_divisors(&order.div_exact(&(p - &Int::ONE)))?;
    let norm = primitive_root(p)?;
    // Conway's order is lexicographic in the coefficients with alternating signs.
    let candidate = |rank: u64| {
        let rank = Int::from(rank);
        let unsigned = [norm.clone()].into_iter().chain(digits(&rank, p, degree - 1)).chain([Int::ONE]);
        unsigned
            .enumerate()
            .map(|(i, c)| if (degree - i) % 2 == 1 { (-c).rem_euclid(p) } else { c })
            .collect::<Vec<_>>()
    };
    (0..).map(candidate).filter(|f| Context::is_irreducible(p, f)).find(|f| {
        let field = Context::new(p, f);
        primes.iter().all(|prime| !field.pow(p, &order.div_exact(prime)).is_one())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_agrees_with_the_table() {
        for (p, degree) in [(2, 2), (2, 13), (3, 7), (5, 5), (7, 3), (101, 2)] {
            let found = search(&p.into(), degree);
            assert!(found.is_some());
            assert_eq!(found, tabulated_conway(&p.into(), degree), "{p}^{degree}");
        }
    }

    #[test]
    fn the_definition_agrees_with_gap_where_the_table_has_gaps() {
        for (p, f) in [(65537, &[3, 65536, 1][..]), (65537, &[65534, 6, 0, 1]), (109987, &[109984, 6, 0, 1])] {
            assert_eq!(search(&p.into(), f.len() - 1), Some(f.iter().map(|&c| c.into()).collect()));
        }
    }
}
