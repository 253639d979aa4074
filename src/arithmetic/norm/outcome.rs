//! The verdicts on a norm equation, and their verification.

use super::extension::Extension;
use super::knot;
use crate::arithmetic::factor::prove_prime;
use crate::arithmetic::{Place, norm_residue_symbol};
use crate::field::{AbelianField, AbelianNumber, DivisionRing};
use crate::{Control, Error, Result};
use std::fmt;

/// The verdict on N(x) = a from E to F.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NormOutcome {
    /// An element of E whose norm is a.
    Solved(AbelianNumber),
    /// The reason that there is none.
    Impossible(NormObstruction),
}

/// Why an element a of F is not a norm from E.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NormObstruction {
    /// It is not a norm in one completion.
    Local {
        /// A place of F.
        place: Place,
        /// The [norm residue symbol](norm_residue_symbol) of a there: an automorphism of E other than 1.
        symbol: u64,
    },
    /// It is a norm in every completion, but not from a subfield whose group over F is a product of two cyclic groups.
    ///
    /// Every element of `cyclic` with norm a is `solution` times z/τ(z), and the reciprocity law shows that none of
    /// these is a norm from `field`.
    Global {
        /// The subfield of E from which a is not a norm.
        field: AbelianField,
        /// A subfield of `field`, cyclic over F.
        cyclic: AbelianField,
        /// An element of `cyclic` whose norm is a.
        solution: AbelianNumber,
    },
}

/// A clause for a person.
impl fmt::Display for NormObstruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Local { place, .. } => write!(f, "it is not a local norm at {place}"),
            Self::Global { field, .. } => {
                write!(f, "it is a local norm everywhere, but reciprocity shows that it is not a norm from {field}")
            }
        }
    }
}

impl NormOutcome {
    /// The verdict on a·N(y), for a non-zero y in the top field.
    pub(super) fn times(self, top: &AbelianField, y: &AbelianNumber) -> Result<Self> {
        Ok(match self {
            Self::Solved(x) => Self::Solved(top.mul(&x, y)),
            Self::Impossible(NormObstruction::Global { field, cyclic, solution }) => {
                let solution = cyclic.mul(&solution, &top.norm(&cyclic, y)?);
                Self::Impossible(NormObstruction::Global { field, cyclic, solution })
            }
            local @ Self::Impossible(_) => local,
        })
    }
}

/// Whether a verdict on N(x) = a from `field` to `subfield` is right, by recomputing a norm or some symbols.
///
/// ```
/// use hilbert90::Control;
/// use hilbert90::arithmetic::{norm_equation, verify_norm};
/// use hilbert90::field::{AbelianField, DivisionRing};
///
/// // Q(√13, √17), from which 25 is a norm in every completion but not a norm.
/// let (field, rationals) = (AbelianField::new(221, &[35, 53])?, AbelianField::rationals());
/// let (a, control) = (rationals.integer(&25.into()), Control::new());
/// let outcome = norm_equation(&field, &rationals, &a, &control)?;
/// assert!(verify_norm(&field, &rationals, &a, &outcome, &control)?);
/// assert!(!verify_norm(&field, &rationals, &rationals.one(), &outcome, &control)?);
/// # Ok::<(), hilbert90::Error>(())
/// ```
pub fn verify_norm(
    field: &AbelianField,
    subfield: &AbelianField,
    a: &AbelianNumber,
    outcome: &NormOutcome,
    control: &Control,
) -> Result<bool> {
    let extension = Extension::containing(field, subfield, a)?;
    let has_norm =
        |extension: &Extension, x| extension.field.contains(x) && extension.norm(x) == extension.inclusion.embed(a);
    match outcome {
        NormOutcome::Solved(x) => Ok(has_norm(&extension, x)),
        NormOutcome::Impossible(_) if a.is_zero() => Ok(false),
        NormOutcome::Impossible(NormObstruction::Local { place, symbol }) => Ok(place.field() == subfield
            && *symbol != 1
            && norm_residue_symbol(field, place, a)? == *symbol
            && place.prime().map_or(Ok(true), |prime| prove_prime(&prime.characteristic(), control))?),
        NormOutcome::Impossible(NormObstruction::Global { field: middle, cyclic, solution }) => {
            let refuted = Extension::new(cyclic, subfield).and_then(|lower| {
                let fits = middle.is_subfield_of(field) && has_norm(&lower, solution);
                Ok(fits && knot::refutes(middle, &lower, solution, &[], control)?)
            });
            // Fields that do not form the right tower make the verdict false, not the question invalid.
            refuted.or_else(|error| if matches!(error, Error::Invalid(_)) { Ok(false) } else { Err(error) })
        }
    }
}
