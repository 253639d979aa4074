//! Checks the certificates over the field of a polynomial. The local indices are computed anew from the input, at the
//! places and on the eigenspace that the certificate names.

use super::corner::Projected;
use super::splitting::{index, least_inside};
use super::{Algebra, Model, PolynomialObstruction};
use crate::arithmetic::local::Reach;
use crate::descent::number::reducible;
use crate::descent::number::verify::{self, Certificates, are_primes, require, require_verified};
use crate::descent::{Among, Corner, Least, ModuleObstruction, Verification};
use crate::field::{NumberField, PolynomialField};
use crate::{Control, Error, Result};

/// Checks that the corner is one and has its traces in `field`, and goes on to check something of its algebra.
fn with_algebra(
    input: &Model,
    corner: Option<&Corner>,
    field: &PolynomialField,
    control: &Control,
    check: impl FnOnce(&Projected, &Algebra) -> Result<Verification>,
) -> Result<Verification> {
    require_verified!(verify::absolutely_irreducible(input, control)?);
    let Some(projected) = Projected::new(input, corner)? else {
        return Ok(Verification::Rejected("the corner names no eigenspace with a complement".into()));
    };
    let algebra = projected.algebra(&input.field().prime_field(), control)?;
    require!(algebra.centre().is_subfield_of(field), "the local indices belong to a field that is not in {field}");
    check(&projected, &algebra)
}

/// Fails unless an obstruction that the search found holds.
pub(super) fn confirm(
    input: &Model,
    field: &PolynomialField,
    found: &PolynomialObstruction,
    control: &Control,
) -> Result<()> {
    match PolynomialField::check_obstruction(input, field, found, control)? {
        Verification::Verified => Ok(()),
        Verification::Rejected(reason) => Err(Error::internal(reason)),
    }
}

impl Certificates for PolynomialField {
    type Obstruction = PolynomialObstruction;

    fn module_obstruction(reason: ModuleObstruction<Self>) -> PolynomialObstruction {
        PolynomialObstruction::Module(reason)
    }

    fn as_module_obstruction(obstruction: &PolynomialObstruction) -> Option<&ModuleObstruction<Self>> {
        if let PolynomialObstruction::Module(reason) = obstruction { Some(reason) } else { None }
    }

    fn check_obstruction(
        input: &Model,
        field: &Self,
        obstruction: &PolynomialObstruction,
        control: &Control,
    ) -> Result<Verification> {
        match obstruction {
            PolynomialObstruction::Module(reason) => reducible::check_obstruction(input, field, reason, control),
            PolynomialObstruction::Trace { word, field: own, trace } => {
                verify::trace_outside(input, field, word, input.field().coerce(own, trace).as_ref())
            }
            PolynomialObstruction::Form(_) => Ok(crate::descent::number::refinement::misplaced()),
            PolynomialObstruction::Scalings(_) => {
                Ok(Verification::Rejected("the result names no field of scalars".into()))
            }
            PolynomialObstruction::Cyclic { prime, conjugator, generator, image, intertwiner } => {
                require_verified!(are_primes(prime, control)?);
                super::cyclic::check(
                    input,
                    field,
                    prime.as_ref(),
                    [conjugator, intertwiner],
                    [generator, image],
                    control,
                )
            }
            PolynomialObstruction::Local { prime, index, corner } => {
                require_verified!(are_primes(prime, control)?);
                require!(*index > 1, "a local index of {index} is no obstruction");
                with_algebra(input, corner.as_ref(), field, control, |_, algebra| {
                    let found = algebra.index_at(field, prime.as_ref(), control)?;
                    require!(found == *index, "the local index is {found}");
                    Ok(Verification::Verified)
                })
            }
        }
    }

    fn check_degree(
        input: &Model,
        field: &Self,
        base: &Self,
        _: &Self,
        proof: &Least,
        control: &Control,
    ) -> Result<Verification> {
        require_verified!(are_primes(&proof.primes, control)?);
        let places: Vec<_> = proof.primes.iter().cloned().map(Some).chain([None]).collect();
        with_algebra(input, proof.corner.as_ref(), base, control, |_, algebra| {
            let mut least = index(algebra, base, &places, control)? * base.degree();
            if proof.among == Among::Subfields {
                require!(field.is_subfield_of(input.field()), "{field} is not a subfield of the entries' field");
                if least < field.degree() {
                    least = least_inside(algebra, [base, input.field()], &places, control)?.degree();
                }
            }
            require!(least == field.degree(), "the local indices do not show that {field} has the least degree");
            Ok(Verification::Verified)
        })
    }

    /// By the theorem of Albert, Brauer, Hasse and Noether, an algebra that splits at every place is split.
    fn check_splitting(
        input: &Model,
        field: &Self,
        _: &Self,
        proof: &Least,
        control: &Control,
    ) -> Result<Verification> {
        with_algebra(input, proof.corner.as_ref(), field, control, |projected, algebra| {
            require!(proof.corner.is_none() || projected.has_traces_in(field, control)?, "{field} lacks a trace");
            let left = algebra.ramification(field, Reach::Easy, control)?;
            require!(left.is_empty(), "{field} does not work: it leaves a local index above 1");
            Ok(Verification::Verified)
        })
    }
}
