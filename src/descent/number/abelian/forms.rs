//! What integral and unitary forms ask of an abelian field.

use super::unitary;
use super::{AbelianObstruction, Model};
use crate::arithmetic::{Certainty, ClassGroup, Ideal, UnitGroup};
use crate::descent::Verification;
use crate::descent::number::forms::{FormObstruction, Outcome, Placed};
use crate::descent::number::integral::Classes;
use crate::descent::number::refinement::Refines;
use crate::field::{AbelianField, Number};
use crate::{Control, Result};
use rug::Integer;

impl Classes for AbelianField {
    type Group = ClassGroup;

    fn class_group(&self, control: &Control) -> Result<ClassGroup> {
        ClassGroup::new(&UnitGroup::new(self, control)?, control)
    }

    fn cyclic_factors_of(group: &ClassGroup) -> Result<Vec<(Integer, Ideal)>> {
        Ok(group.invariants().into_iter().zip(group.generators()?).collect())
    }

    fn class_of(group: &ClassGroup, ideal: &Ideal, control: &Control) -> Result<Vec<Integer>> {
        group.log(ideal, control)
    }

    fn generator_of(group: &ClassGroup, ideal: &Ideal, control: &Control) -> Result<Option<Number>> {
        group.principal_generator(ideal, control)
    }

    fn is_proved(group: &mut ClassGroup, _: &Control) -> Result<bool> {
        Ok(group.certainty() == Certainty::Proved)
    }
}

impl Refines for AbelianField {
    fn refusal_of_form(proof: FormObstruction<Self>) -> AbelianObstruction {
        AbelianObstruction::Form(proof)
    }

    fn form_obstruction(obstruction: &AbelianObstruction) -> Option<&FormObstruction<Self>> {
        if let AbelianObstruction::Form(proof) = obstruction { Some(proof) } else { None }
    }

    fn is_unitary(model: &Model, _: &Control) -> Result<Option<bool>> {
        unitary::is_unitary(model).map(Some)
    }

    fn unitary_form(
        input: &Model,
        plain: Placed<Self>,
        field: Option<&Self>,
        control: &Control,
    ) -> Result<Outcome<Self>> {
        match field {
            Some(field) => unitary::over_field(input, plain, field, control),
            None => unitary::over_small_field(input, plain, control),
        }
    }

    fn check_unitary(model: &Model, proof: &FormObstruction<Self>, control: &Control) -> Result<Verification> {
        unitary::check(model, proof, control)
    }
}
