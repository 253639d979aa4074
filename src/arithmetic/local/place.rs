//! The places at which a norm equation or an algebra can be obstructed.

use crate::arithmetic::PrimeIdeal;
use crate::field::AbelianField;
use crate::flint::word;
use crate::{Control, Error, Result};
use rug::Integer;
use std::fmt;

/// A prime ideal or a real embedding of an abelian field. Complex places obstruct nothing and have no name here.
///
/// To save a place, keep its field with either its [`embedding`](Self::embedding), or the characteristic and the
/// generator of its [`prime`](Self::prime).
///
/// ```
/// use hilbert90::arithmetic::{Place, PrimeIdeal};
/// use hilbert90::field::AbelianField;
/// use hilbert90::Control;
///
/// let (field, control) = (AbelianField::new(5, &[4])?, Control::new());
/// assert_eq!(Place::all_real(&field).len(), 2);
/// let place = Place::above(&field, &11.into(), &control)?.remove(0);
/// let generator = place.prime().unwrap().generator();
/// assert_eq!(Place::from(PrimeIdeal::new(&field, &11.into(), &generator, &control)?), place);
/// assert!(Place::real(&AbelianField::cyclotomic(5)?, 1).is_err());
/// # Ok::<(), hilbert90::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place(Kind);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Kind {
    Real(AbelianField, u64),
    Finite(PrimeIdeal),
}

impl Place {
    /// The embedding of a real field of conductor n that comes from ζ_n ↦ exp(2πik/n).
    pub fn real(field: &AbelianField, k: u64) -> Result<Self> {
        if !field.is_real() {
            return Err(Error::invalid(format!("{field} has no real place")));
        }
        if word::gcd(k, field.conductor()) != 1 {
            return Err(Error::invalid(format!("{k} is not prime to the conductor, so it is no embedding of {field}")));
        }
        Ok(Self(Kind::Real(field.clone(), field.restrict_automorphism(k))))
    }

    /// The real places, in the order of the Galois group; none if the field is not real.
    pub fn all_real(field: &AbelianField) -> Vec<Self> {
        field.galois_group().iter().filter_map(|&k| Self::real(field, k).ok()).collect()
    }

    /// The places over a rational prime, in the order of [`PrimeIdeal::above`].
    pub fn above(field: &AbelianField, p: &Integer, control: &Control) -> Result<Vec<Self>> {
        Ok(PrimeIdeal::above(field, p, control)?.into_iter().map(Self::from).collect())
    }

    /// The field.
    pub fn field(&self) -> &AbelianField {
        match &self.0 {
            Kind::Real(field, _) => field,
            Kind::Finite(prime) => prime.field(),
        }
    }

    /// The prime ideal, if the place is finite.
    pub fn prime(&self) -> Option<&PrimeIdeal> {
        match &self.0 {
            Kind::Real(..) => None,
            Kind::Finite(prime) => Some(prime),
        }
    }

    /// The least k that names the embedding, if the place is real.
    pub fn embedding(&self) -> Option<u64> {
        match self.0 {
            Kind::Real(_, k) => Some(k),
            Kind::Finite(_) => None,
        }
    }
}

impl From<PrimeIdeal> for Place {
    fn from(prime: PrimeIdeal) -> Self {
        Self(Kind::Finite(prime))
    }
}

/// A phrase for a person. A long generator is left out.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Real(field, _) if field.degree() == 1 => f.write_str("the real place"),
            Kind::Real(field, k) => write!(f, "the real place E({n}) -> exp(2πi·{k}/{n})", n = field.conductor()),
            Kind::Finite(prime) if prime.field().degree() == 1 => write!(f, "the prime {}", prime.characteristic()),
            Kind::Finite(prime) if prime.splitting().representatives.len() == 1 => {
                write!(f, "the prime over {}", prime.characteristic())
            }
            Kind::Finite(prime) => match prime.to_string() {
                name if name.len() <= 60 => write!(f, "the prime {name}"),
                _ => write!(f, "a prime over {}", prime.characteristic()),
            },
        }
    }
}
