//! The primes of a field given by a polynomial at which local indices are easy to read.

use super::hilbert::ramifies_over;
use crate::arithmetic::factor::Factorisation;
use crate::field::{AbelianField, AutomorphismGroup, Automorphisms, DivisionRing, GaloisField, GaloisNumber};
use crate::flint::rational::RationalPolynomial;
use crate::flint::{Int, word};
use crate::{Control, Result};
use rug::Integer;
use rug::ops::Pow;

/// Longer numbers are only divided by small primes, since nothing promises that their factors would settle anything.
pub(super) const FACTORED_BITS: u32 = 160;

/// The word-sized primes that are quick to find, among those at which one of the numbers is not a unit.
pub(super) fn easy_primes(field: &GaloisField, numbers: &[&GaloisNumber], control: &Control) -> Result<Vec<u64>> {
    let mut primes = Vec::new();
    for a in numbers {
        let polynomial = field.minimal(a).primitive();
        for end in [0, polynomial.len() - 1].map(|i| polynomial.numerator()[i].to_integer()) {
            let mut factors = Factorisation::start(std::slice::from_ref(&end))?;
            if end.significant_bits() <= FACTORED_BITS {
                factors.finish(control)?;
            }
            primes.extend(factors.primes().filter_map(Integer::to_u64));
        }
    }
    primes.sort_unstable();
    primes.dedup();
    Ok(primes)
}

/// Primes p with their [`known_index_over`], where it exceeds 1.
pub(crate) fn known_local_indices(
    group: &AutomorphismGroup<GaloisField>,
    a: &GaloisNumber,
    control: &Control,
) -> Result<Vec<(u64, u64)>> {
    let (field, mut indices) = (group.ring(), Vec::new());
    let (two, root) = (field.integer(&2.into()), square_root(field).unwrap_or_else(|| field.one()));
    for p in easy_primes(field, &[a, &two, &root], control)? {
        indices.extend(Some((p, known_index_over(group, a, p, control)?)).filter(|(_, index)| *index > 1));
    }
    Ok(indices)
}

/// A divisor of the least common multiple of the local indices over a prime p, for the cyclic algebra of a group on
/// one generator and a non-zero element that it fixes.
///
/// It is exact over a quadratic field. Otherwise it takes in the unramified primes of degree 1 of the centre.
pub(crate) fn known_index_over(
    group: &AutomorphismGroup<GaloisField>,
    a: &GaloisNumber,
    p: u64,
    control: &Control,
) -> Result<u64> {
    control.check()?;
    let (field, q) = (group.ring(), AbelianField::rationals());
    let square = square_root(field).and_then(|root| field.mul(&root, &root).to_rational());
    if let (Some(square), Some(a), 2) = (square, a.to_rational(), group.order()) {
        return Ok(1 + u64::from(ramifies_over(&q, (&q.rational(&square), &q.rational(&a)), &p.into(), control)?));
    }
    let mut index = 1;
    for prime in LinearPrime::over(&field.fixed_field(group.generators())?, p) {
        if let Some(degree) = prime.local_degree(group)? {
            index = word::lcm(index, degree / word::gcd(degree, prime.split(a).0.unsigned_abs()));
        }
    }
    Ok(index)
}

/// In a quadratic field, an irrational element whose square is rational.
pub(crate) fn square_root(field: &GaloisField) -> Option<GaloisNumber> {
    (field.degree() == 2)
        .then(|| field.sub(field.generator(), &field.apply(&field.automorphisms()[1], field.generator())))
}

/// The embedding of a field in Q_p that belongs to a simple root of its generator's minimal polynomial.
pub(super) struct LinearPrime {
    field: GaloisField,
    minimal: RationalPolynomial,
    p: u64,
    root: u64,
}

impl LinearPrime {
    /// All of them over p, unless p divides the discriminant of that polynomial.
    pub fn over(field: &GaloisField, p: u64) -> Vec<Self> {
        let minimal = field.minimal(field.generator()).primitive();
        let roots = minimal.simple_roots_mod(p).unwrap_or_default();
        roots.into_iter().map(|root| Self { field: field.clone(), minimal: minimal.clone(), p, root }).collect()
    }

    /// Whether the prime is odd and the Hilbert symbol (a, b) is −1.
    pub fn ramifies(&self, a: &GaloisNumber, b: &GaloisNumber) -> bool {
        let ((s, u), (t, v)) = (self.split(a), self.split(b));
        let odd = |exponent: i64, unit: Integer| exponent % 2 != 0 && unit.legendre(&self.p.into()) < 0;
        self.p != 2 && odd(s * t, (-1).into()) ^ odd(t, u) ^ odd(s, v)
    }

    /// The valuation of a non-zero element, and a number with the quadratic character of its unit part.
    fn split(&self, a: &GaloisNumber) -> (i64, Integer) {
        let (f, p) =
            (self.field.express(a, self.field.generator()).expect("a lies in the field"), Integer::from(self.p));
        let mut modulus = p.clone().pow(4);
        loop {
            let value = f.numerator_at(&self.minimal.lift_root(self.root, &modulus), &modulus);
            if !value.is_zero() {
                let ((unit, above), (other, below)) =
                    (value.remove_factor(&p), f.denominator().to_integer().remove_factor(&p));
                return (i64::from(above) - i64::from(below), unit * other);
            }
            modulus.square_mut();
        }
    }

    /// The degree at this prime of the cyclic extension with this group, if simple roots show that it is unramified.
    fn local_degree(&self, group: &AutomorphismGroup<GaloisField>) -> Result<Option<u64>> {
        let (m, p) = (group.order(), Integer::from(self.p));
        // The largest field in which the prime splits has a root that lies over ours.
        for j in (1..=m).rev().filter(|j| m % j == 0) {
            let middle = group.ring().fixed_field(&[group.elements()[j % m]])?;
            let theta = middle.express(self.field.generator(), middle.generator()).expect("the fields are nested");
            let roots = middle.minimal(middle.generator()).primitive().simple_roots_mod(self.p);
            let Some(roots) = roots.filter(|_| theta.denominator().rem_u64(self.p) != 0) else { return Ok(None) };
            let expected = (theta.denominator() * &Int::from(self.root)).rem_u64(self.p);
            if roots.iter().any(|&root| theta.numerator_at(&root.into(), &p) == expected) {
                return Ok(Some((m / j) as u64));
            }
        }
        Ok(None)
    }
}
