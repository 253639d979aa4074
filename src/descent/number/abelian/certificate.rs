//! Checks the certificates over abelian fields: a crossed product, and what its local indices imply.

use super::crossed::{CrossedProduct, Proofs};
use super::splitting::{least_inside, local_degree, possible_degrees, remaining};
use super::{AbelianObstruction, Lift, Model};
use crate::arithmetic::local::LocalIndex;
use crate::arithmetic::local::Reach;
use crate::descent::number::reducible;
use crate::descent::number::verify::{self, Certificates, are_primes, require, require_verified};
use crate::descent::{Among, Intertwiners, Least, ModuleObstruction, Verification};
use crate::field::{AbelianField, Automorphisms};
use crate::matrix::common_field;
use crate::module::check_generators;
use crate::{Control, Result};
use rug::Integer;

impl Certificates for AbelianField {
    type Obstruction = AbelianObstruction;

    fn module_obstruction(reason: ModuleObstruction<Self>) -> AbelianObstruction {
        AbelianObstruction::Module(reason)
    }

    fn as_module_obstruction(obstruction: &AbelianObstruction) -> Option<&ModuleObstruction<Self>> {
        if let AbelianObstruction::Module(reason) = obstruction { Some(reason) } else { None }
    }

    fn check_obstruction(
        input: &Model,
        field: &Self,
        obstruction: &AbelianObstruction,
        control: &Control,
    ) -> Result<Verification> {
        match obstruction {
            AbelianObstruction::Module(reason) => reducible::check_obstruction(input, field, reason, control),
            AbelianObstruction::Trace { word, trace } => {
                verify::trace_outside(input, field, word, input.field().element(trace).as_ref())
            }
            AbelianObstruction::Scalings(_) => {
                Ok(Verification::Rejected("the result names no field of scalars".into()))
            }
            AbelianObstruction::Form(_) => Ok(crate::descent::number::refinement::misplaced()),
            AbelianObstruction::Local { prime, index, local_degree: degree, centre, .. } => {
                require_verified!(are_primes(prime, control)?);
                with_algebra(input, obstruction.intertwiners().as_ref(), centre, control, |algebra| {
                    let found = (
                        algebra.local_index(prime.as_ref(), control)?,
                        local_degree(&field.compositum(centre)?, centre, prime),
                    );
                    require!(
                        found == (*index, *degree),
                        "the local index is {} and the local degree is {}",
                        found.0,
                        found.1
                    );
                    require!(
                        !degree.is_multiple_of(*index),
                        "the local index divides the local degree, so it is no obstruction"
                    );
                    Ok(Verification::Verified)
                })
            }
        }
    }

    fn check_degree(
        input: &Model,
        field: &Self,
        base: &Self,
        traces: &Self,
        proof: &Least,
        control: &Control,
    ) -> Result<Verification> {
        require_verified!(are_primes(&proof.primes, control)?);
        with_algebra(input, proof.algebra.as_ref(), traces, control, |algebra| {
            let index = |prime: Option<&Integer>| Ok((prime.cloned(), algebra.local_index(prime, control)?));
            let places = proof.primes.iter().map(Some).chain([None]);
            let indices = remaining(&places.map(index).collect::<Result<Vec<LocalIndex>>>()?, traces, base);
            let least = match proof.among {
                Among::Subfields => {
                    require!(field.is_subfield_of(input.field()), "{field} is not a subfield of the entries' field");
                    least_inside(&indices, base, input.field()).first().map(|least| least.degree())
                }
                Among::Fields => possible_degrees(&indices, base).next().map(|degree| degree as usize * base.degree()),
            };
            require!(least == Some(field.degree()), "the local indices do not show that {field} has the least degree");
            Ok(Verification::Verified)
        })
    }

    /// By the theorem of Albert, Brauer, Hasse and Noether, an algebra that splits at every place is split.
    fn check_splitting(
        input: &Model,
        field: &Self,
        traces: &Self,
        proof: &Least,
        control: &Control,
    ) -> Result<Verification> {
        with_algebra(input, proof.algebra.as_ref(), traces, control, |algebra| {
            let left = remaining(&algebra.local_indices(Reach::Easy, Proofs::All, control)?, traces, field);
            require!(left.is_empty(), "{field} does not work: it leaves a local index of {}", left[0].1);
            Ok(Verification::Verified)
        })
    }
}

/// Checks that the intertwiners describe the algebra of the input over `centre`, and goes on to check something of it.
fn with_algebra(
    input: &Model,
    proof: Option<&Intertwiners>,
    centre: &AbelianField,
    control: &Control,
    check: impl FnOnce(CrossedProduct) -> Result<Verification>,
) -> Result<Verification> {
    with_lifts(input, proof, centre, control, |model, lifts| check(CrossedProduct::new(model, lifts)?))
}

/// The same before the relations of the algebra are computed.
pub(super) fn with_lifts(
    input: &Model,
    proof: Option<&Intertwiners>,
    centre: &AbelianField,
    control: &Control,
    check: impl FnOnce(Model, Vec<Lift>) -> Result<Verification>,
) -> Result<Verification> {
    let Some(proof) = proof.filter(|proof| proof.centre == *centre) else {
        return Ok(Verification::Rejected(format!("the result has no intertwiners over {centre}")));
    };
    let stated = if proof.model.is_empty() { &input.generators } else { &proof.model };
    let mut matrices = stated.iter().chain(&proof.conjugator).chain(proof.lifts.iter().map(|pair| &pair.1));
    matrices.try_for_each(|matrix| matrix.check_entries("a matrix of the proof"))?;
    let top = common_field(centre, stated.iter().chain(proof.lifts.iter().map(|pair| &pair.1)))?;
    let model = Model { generators: stated.iter().map(|g| g.moved(&top)).collect::<Result<_>>()? };
    let has_shape =
        stated.len() == input.generators.len() && check_generators(&model.generators) == Ok(input.dimension());
    require!(has_shape, "the model has another shape than the input");
    let model = model.over_entries_field()?;
    if !proof.model.is_empty() {
        let conjugation = proof.conjugator.as_ref().map(|a| verify::conjugation(input, a, &model.generators, None));
        require!(
            conjugation.transpose()? == Some(Verification::Verified),
            "the model is not shown to be equivalent to the input"
        );
    }
    let (top, mut lifts, mut group) = (model.field(), Vec::new(), vec![1]);
    for (k, matrix) in &proof.lifts {
        let Some(matrix) = matrix.over(top).filter(|_| top.is_automorphism(k)) else {
            return Ok(Verification::Rejected("an intertwiner does not belong to the model's field".into()));
        };
        let (k, order) = (top.restrict_automorphism(*k), top.automorphism_order(*k));
        require!(order > 1 && top.order_modulo(k, &group) == order, "the automorphisms are not independent");
        let conjugation = verify::conjugation(&model, &matrix, &model.generators, Some(&k))?;
        require!(conjugation == Verification::Verified, "an intertwiner does not take the model to its conjugate");
        group = top.join(&group, k);
        lifts.push(Lift::new(matrix, k));
    }
    require!(top.fixed_field(&group) == *centre, "the automorphisms fix another field than the centre");
    require_verified!(verify::absolutely_irreducible(input, control)?);
    check(model, lifts)
}
