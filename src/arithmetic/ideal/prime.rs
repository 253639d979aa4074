//! Prime ideals and valuations.

use super::integral::Integral;
use super::{Ideal, Module, Residues, Splitting, check_invertible, check_prime};
use crate::field::{AbelianField, AbelianNumber, DivisionRing};
use crate::flint::{Int, residue};
use crate::{Control, Error, Result};
use rug::Integer;
use rug::ops::Pow;
use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A non-zero prime ideal of the integers of an abelian field.
///
/// ```
/// use hilbert90::arithmetic::PrimeIdeal;
/// use hilbert90::field::{AbelianField, DivisionRing};
/// use hilbert90::Control;
///
/// let field = AbelianField::cyclotomic(20)?;
/// let primes = PrimeIdeal::above(&field, &5.into(), &Control::new())?;
/// assert_eq!((primes.len(), primes[0].ramification_index(), primes[0].residue_degree()), (2, 4, 1));
/// assert_eq!(primes[1].valuation(&field.integer(&50.into()))?, 8);
/// assert!(PrimeIdeal::above(&field, &6.into(), &Control::new()).is_err());
/// # Ok::<(), hilbert90::Error>(())
/// ```
#[derive(Clone)]
pub struct PrimeIdeal {
    splitting: Arc<Splitting>,
    index: usize,
}

impl PrimeIdeal {
    /// The primes over a rational prime p, in an order that depends on nothing else.
    ///
    /// Fails unless p passes the Baillie–PSW test; beyond that, a p above 2⁶⁴ is taken on trust.
    pub fn above(field: &AbelianField, p: &Integer, control: &Control) -> Result<Vec<Self>> {
        check_prime(&p.into())?;
        Ok(Self::all(&Splitting::new(field, &p.into(), control)?))
    }

    /// The prime (p, `generator`). Fails unless the generator is integral and lies in exactly one prime over p.
    pub fn new(field: &AbelianField, p: &Integer, generator: &AbelianNumber, control: &Control) -> Result<Self> {
        if !field.contains(generator) || !generator.is_integral() {
            return Err(Error::invalid(format!("the generator of a prime must be an integer of {field}")));
        }
        let mut primes = Self::above(field, p, control)?;
        if !generator.is_zero() {
            let valuations = primes[0].splitting.valuations(generator);
            primes.retain(|prime| valuations[prime.index] > 0);
        }
        match &primes[..] {
            [prime] => Ok(prime.clone()),
            _ => Err(Error::invalid(format!("the generator lies in {} primes over {p}, not in one", primes.len()))),
        }
    }

    pub(crate) fn all(splitting: &Arc<Splitting>) -> Vec<Self> {
        (0..splitting.representatives.len()).map(|index| Self { splitting: splitting.clone(), index }).collect()
    }

    pub(crate) fn splitting(&self) -> &Arc<Splitting> {
        &self.splitting
    }

    /// The position in the list that [`above`](Self::above) returns.
    pub(crate) fn index(&self) -> usize {
        self.index
    }

    /// The field.
    pub fn field(&self) -> &AbelianField {
        &self.splitting.field
    }

    /// The rational prime p below.
    pub fn characteristic(&self) -> Integer {
        self.splitting.p.to_integer()
    }

    /// The valuation e of p.
    pub fn ramification_index(&self) -> usize {
        self.splitting.e()
    }

    /// The degree f of the residue field over F_p.
    pub fn residue_degree(&self) -> usize {
        self.splitting.f()
    }

    /// The size p^f of the residue field.
    pub fn norm(&self) -> Integer {
        self.characteristic().pow(self.residue_degree() as u32)
    }

    /// An integer that generates the prime together with p.
    pub fn generator(&self) -> AbelianNumber {
        let ring = Residues { field: self.field(), modulus: &self.splitting.p };
        AbelianNumber::integral(ring.apply(self.splitting.representatives[self.index], &self.splitting.generator()))
    }

    /// The image under the automorphism ζ ↦ ζᵏ.
    #[must_use]
    pub fn conjugate(&self, k: u64) -> Self {
        Self { splitting: self.splitting.clone(), index: self.splitting.image(k, self.index) }
    }

    /// The exponent of this prime in a non-zero element.
    pub fn valuation(&self, x: &AbelianNumber) -> Result<i64> {
        check_invertible(self.field(), x)?;
        Ok(self.splitting.valuations(x)[self.index])
    }

    /// The prime as a fractional ideal.
    pub fn to_ideal(&self) -> Ideal {
        let (field, p) = (self.field(), &self.splitting.p);
        Ideal::from_parts(field, 1.into(), Integral::generated(field, p.clone(), self.generator().numerator()))
    }
}

impl Ideal {
    /// The product of the primes to these powers.
    pub fn from_factors(field: &AbelianField, factors: &[(PrimeIdeal, i64)]) -> Result<Self> {
        let mut groups = BTreeMap::new();
        for (prime, exponent) in factors {
            if prime.field() != field {
                return Err(Error::invalid(format!("the prime belongs to {}, not to {field}", prime.field())));
            }
            let splitting = &prime.splitting;
            super::fractional::check_power(splitting.p.bits(), *exponent)?;
            let group = groups.entry(&splitting.p).or_insert((splitting, vec![0; splitting.representatives.len()]));
            group.1[prime.index] += exponent;
        }
        let (mut scale, mut modulus) = (rug::Rational::from(1), Int::ONE);
        let mut generator = field.zero().numerator().to_vec();
        for (p, (splitting, exponents)) in groups {
            let e = splitting.e() as i64;
            let shift = exponents.iter().min().map_or(0, |least| least.div_euclid(e));
            scale *= rug::Rational::from(p.to_integer()).pow(shift as i32);
            let exponents: Vec<_> = exponents.iter().map(|v| v - shift * e).collect();
            let digits = exponents.iter().max().map_or(0, |most| (most + e - 1) / e);
            let power = p.pow(digits as u32);
            let local = with_valuations(splitting, &exponents, digits)?;
            // Each part is multiplied by a unit at its own primes, which changes no valuation.
            let product = &modulus * &power;
            generator = Residues { field, modulus: &product }.combine(&power, &generator, &modulus, &local);
            modulus = product;
        }
        Ok(Self::from_parts(field, scale, Integral::generated(field, modulus, &generator)))
    }

    /// The exponent of a prime in this ideal.
    pub fn valuation(&self, prime: &PrimeIdeal) -> Result<i64> {
        self.check_field(prime.field())?;
        Ok(self.valuations(&prime.splitting)[prime.index])
    }

    /// The exponents of all primes over p.
    pub(crate) fn valuations(&self, splitting: &Splitting) -> Vec<i64> {
        let (scale, part) = self.parts();
        let order = |x: Int| residue::remove(&x, &splitting.p).0;
        let (e, total) = (splitting.e() as i64, order(part.norm()) / splitting.f() as i64);
        let mut least = vec![e * order(part.minimum().clone()); splitting.representatives.len()];
        for x in part.elements() {
            if least.iter().sum::<i64>() == total {
                break;
            }
            let found = splitting.valuations(&AbelianNumber::integral(x));
            least.iter_mut().zip(found).for_each(|(least, v)| *least = v.min(*least));
        }
        let shift = e * (order(scale.numer().into()) - order(scale.denom().into()));
        least.into_iter().map(|v| v + shift).collect()
    }

    /// The primes of the ideal with their exponents. Ends as undecided if the norm cannot be factored.
    pub fn factor(&self, control: &Control) -> Result<Vec<(PrimeIdeal, i64)>> {
        let (scale, part) = self.parts();
        let numbers = [scale.numer().clone(), scale.denom().clone(), part.minimum().to_integer()];
        let mut factorisation = crate::arithmetic::factor::Factorisation::start(&numbers)?;
        factorisation.finish(control)?;
        let mut factors = Vec::new();
        for p in factorisation.primes() {
            let splitting = Splitting::new(self.field(), &p.into(), control)?;
            factors
                .extend(PrimeIdeal::all(&splitting).into_iter().zip(self.valuations(&splitting)).filter(|f| f.1 != 0));
        }
        Ok(factors)
    }
}

/// An integer with these valuations, as far as they are visible modulo p^`digits`.
fn with_valuations(splitting: &Splitting, exponents: &[i64], digits: i64) -> Result<Vec<Int>> {
    let (field, modulus) = (&splitting.field, splitting.p.pow(digits as u32));
    let ring = Residues { field, modulus: &modulus };
    let idempotent = match digits {
        0 | 1 => splitting.idempotent.clone(),
        _ => ring.reduce(&splitting.lift(digits).idempotent),
    };
    let mut powers = BTreeMap::new();
    let mut sum = field.zero().numerator().to_vec();
    for (&k, &exponent) in splitting.representatives.iter().zip(exponents) {
        if let std::collections::btree_map::Entry::Vacant(slot) = powers.entry(exponent) {
            slot.insert(ring.mul(&idempotent, &ring.pow(splitting.uniformiser(), &exponent.into(), &Control::new())?));
        }
        sum = ring.combine(&Int::ONE, &sum, &Int::ONE, &ring.apply(k, &powers[&exponent]));
    }
    Ok(sum)
}

impl PartialEq for PrimeIdeal {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && self.splitting.p == other.splitting.p && self.field() == other.field()
    }
}

impl Eq for PrimeIdeal {}

impl Hash for PrimeIdeal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.splitting.p, self.index).hash(state);
    }
}

/// The two generators, or p alone if it is inert.
impl fmt::Display for PrimeIdeal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.generator() {
            x if x.is_zero() => write!(f, "({})", self.splitting.p),
            x => write!(f, "({}, {})", self.splitting.p, self.field().to_cyclotomic(&x)),
        }
    }
}

impl fmt::Debug for PrimeIdeal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} in {}", self.field())
    }
}
